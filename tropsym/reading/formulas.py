"""Read tropical expressions and constraints from text in either notation. Text is never evaluated."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy

from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.conventional import from_conventional
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.errors import NotTropicalError, ParseError
from tropsym.reading.ordinary import OrdinaryReader, is_constant
from tropsym.reading.syntax import Node, parse

_AT_LEAST = (">=", "≥", "⩾", "⪰")


def read_tropical(
    semifield: Semifield, text: str, *, symbols: Iterable[sympy.Symbol] = (), evaluate: bool = True
) -> Any:
    """The work of `Semifield.parse`."""
    tree = parse(text)
    reader = FormulaReader(semifield, text, symbols, evaluate=evaluate)
    if tree.kind != "chain":
        return reader.tropical(tree)
    if len(tree.children) > 3:
        reader.fail(tree.children[3], "Write one comparison at a time.")
    left, relation, right = tree.children
    return reader.constraint(reader.tropical(left), relation, reader.tropical(right))


def read_conventional(
    semifield: Semifield, text: str, *, symbols: Iterable[sympy.Symbol] = ()
) -> TropicalExpr:
    """The work of `Semifield.from_conventional` on text."""
    tree = parse(text)
    return FormulaReader(semifield, text, symbols).conventional(tree)


def notation_of(tree: Node) -> str | None:
    """The notation that a formula gives away, if any.

    ⊕, ⊗, 𝟘 and 𝟙 are tropical; else max, min, |·| and subtraction are conventional; else powers are tropical.
    """
    if any(node.kind in ("OPLUS", "OTIMES", "NEUTRAL") for node in tree.walk()):
        return "tropical"
    if _has_ordinary_operation(tree):
        return "conventional"
    return "tropical" if any(n.kind == "power" and not _starts_with_number(n) for n in tree.walk()) else None


class FormulaReader(OrdinaryReader):
    """Reads the nodes of one text as tropical expressions."""

    def __init__(
        self, semifield: Semifield, text: str, symbols: Iterable[sympy.Symbol], *, evaluate: bool = True
    ) -> None:
        super().__init__(text, symbols)
        self._semifield = semifield
        self._evaluate = evaluate

    def conventional(self, node: Node) -> TropicalExpr:
        """The expression that a node means in conventional notation."""
        expr = self.read(node)
        with self.pointing_at(node):
            try:
                return from_conventional(self._semifield, expr)
            except NotTropicalError as error:
                raise ParseError(str(error), self.text, self.place_of(error.part)) from None

    def tropical(self, node: Node) -> TropicalExpr:
        """The expression that a node means in tropical notation."""
        semifield = self._semifield
        with self.pointing_at(node):
            if is_literal(node):
                return semifield(self.read(node))
            match node.kind, node.children:
                case ("NAME" | "QUOTED", _):
                    return TropicalSymbol(semifield, self.name(node))
                case ("NEUTRAL", _):
                    return semifield.zero if node.text == "𝟘" else semifield.one
                case ("group", (inner,)) | ("signed", (Node(kind="PLUS"), inner)):
                    return self.tropical(inner)
                case ("power", (base, exponent)):
                    return self._raise(self.tropical(base), self.read(exponent))
                case ("signed", (minus, Node(kind="power", children=(base, exponent)))) if is_literal(base):
                    negative = Node("signed", node.start, children=(minus, base))
                    return self._raise(self.tropical(negative), self.read(exponent))
                case ("signed", _):
                    self.fail(node, "Tropical algebra has no negation. The inverse of x is x^-1.")
                case ("sum", _):
                    return self._tropical_sum(node)
                case ("product", _):
                    return self._tropical_product(node)
                case ("chain", _):
                    self._chain(node)
                case ("call" | "root", (function, argument)) if function.text in ("sqrt", "√"):
                    self.fail(argument, "Write the tropical square root of x as x^(1/2), or a value in [ ].")
        self.fail(
            node,
            "This is conventional notation, which from_conventional (or --notation conventional) reads. "
            "In tropical text, put an ordinary value in [ ].",
        )

    def constraint(
        self, left: TropicalExpr, relation: Node, right: TropicalExpr, ordinary: bool = False
    ) -> Any:
        """The constraint that a relation states. With `ordinary`, ≤ and ≥ compare ordinary values."""
        if relation.text in ("<", ">"):
            self.fail(
                relation, f"Under a strict inequality a minimum need not exist. Write {relation.text}=."
            )
        reversed_order = ordinary and self._semifield.direction < 0 and relation.text not in "⪯⪰"
        if relation.text.startswith("="):
            return Equation.unevaluated(self._semifield, left, right)
        if (relation.text in _AT_LEAST) != reversed_order:
            left, right = right, left
        return Constraint.unevaluated(self._semifield, left, right)

    def _raise(self, base: TropicalExpr, exponent: sympy.Expr) -> TropicalExpr:
        return TropicalPow(self._semifield, base, exponent, evaluate=self._evaluate)

    def _tropical_sum(self, node: Node) -> TropicalExpr:
        for operator in node.children[1::2]:
            if operator.kind == "MINUS":
                self.fail(
                    operator,
                    "Tropical algebra has no subtraction. Put a negative coefficient in brackets, as in "
                    "x ⊕ (-2), and read ordinary formulas with from_conventional.",
                )
        return TropicalAdd(self._semifield, *map(self.tropical, node.children[::2]), evaluate=self._evaluate)

    def _tropical_product(self, node: Node) -> TropicalExpr:
        operands: list[tuple[bool, Node]] = []
        for operator, operand in self.factors(node):
            divides = operator is not None and operator.kind == "SLASH"
            if operator and divides and _starts_with_number(operand):
                divided, previous = operands[-1]
                if not divided and _is_plain_number(previous) and _is_plain_number(operand):
                    fraction = Node("product", previous.start, children=(previous, operator, operand))
                    operands[-1] = False, Node("value", previous.start, children=(fraction,))
                    continue
                self._refuse_ambiguous_quotient(previous, operator)
            operands.append((divides, operand))
        factors = (
            self._raise(self.tropical(operand), sympy.S.NegativeOne) if divides else self.tropical(operand)
            for divides, operand in operands
        )
        return TropicalMul(self._semifield, *factors, evaluate=self._evaluate)

    def _refuse_ambiguous_quotient(self, dividend: Node, slash: Node) -> None:
        """A number after a slash could continue an exponent or an ordinary fraction."""
        if dividend.kind == "power" and _is_plain_number(dividend.children[1]):
            self.fail(
                slash, "This can be read two ways. Write x^(1/2) for a root, or (x^1)/2 for a quotient."
            )
        if _starts_with_number(dividend) and not self._semifield.is_multiplicative:
            self.fail(slash, "This can be read two ways. Put an ordinary quotient in [ ], as in [√6/2].")


def _is_plain_number(node: Node) -> bool:
    return _is_plain_number(node.children[1]) if node.kind == "signed" else node.kind == "NUMBER"


def is_literal(node: Node) -> bool:
    """Whether the node is one value of the semifield, written in ordinary arithmetic."""
    if node.kind == "signed":
        return is_literal(node.children[1])
    if node.kind in ("root", "call"):
        names = (part for part in node.walk() if part.kind in ("NAME", "QUOTED"))
        return all(map(is_constant, names))
    return node.kind in ("NUMBER", "VULGAR", "value") or is_constant(node)


def _starts_with_number(node: Node) -> bool:
    return is_literal(node.children[0] if node.kind == "power" else node)


def _has_ordinary_operation(node: Node) -> bool:
    if is_literal(node):
        return False
    if node.kind in ("absolute", "call", "root", "MINUS"):
        return True
    if node.kind == "signed" and _starts_with_number(node.children[1]):
        return False
    # Exponents are ordinary in both notations.
    return any(map(_has_ordinary_operation, node.children[:1] if node.kind == "power" else node.children))
