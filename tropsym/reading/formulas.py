"""Read tropical expressions and constraints from text in either notation. Text is never evaluated."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import sympy

from tropsym.algebra.claims import Claim, Conjunction, Disjunction, compared
from tropsym.algebra.conventional import from_conventional
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, TropicalSymbol, is_zero
from tropsym.algebra.protocols import by_name
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.errors import InputError, NotTropicalError, ParseError
from tropsym.reading.latex_names import EPSILON
from tropsym.reading.ordinary import LATTICE, OrdinaryReader
from tropsym.reading.shapes import factors_in, is_irrational_value, is_literal, is_plain_number, names_in
from tropsym.reading.slips import (
    EPSILON_SLIP,
    OTHER_EPSILON_SLIP,
    grouping_slip,
    latex_slips,
    likely_slips,
    warn_of,
)
from tropsym.reading.syntax import Formula, Node, parse

_SIGNS = {"<": [-1], "<=": [-1, 0], "=": [0], ">=": [0, 1], ">": [1]}
_SIGNS |= {"≺": [-1], "⪯": [-1, 0], "⪰": [0, 1], "≻": [1]}
_SHORT = 40
"""The most characters of a name, number or power whose meaning is kept for its next use."""


def read_tropical(
    semifield: Semifield, text: str, *, symbols: Iterable[sympy.Symbol] = (), evaluate: bool = True
) -> Any:
    """The work of `Semifield.parse`."""
    return _read(semifield, text, symbols, "tropical", evaluate=evaluate)


def read_conventional(semifield: Semifield, text: str, *, symbols: Iterable[sympy.Symbol] = ()) -> Any:
    """The work of `Semifield.from_conventional` on text."""
    return _read(semifield, text, symbols, "conventional")


def _read(semifield: Semifield, text: str, symbols: Any, notation: str, *, evaluate: bool = True) -> Any:
    declared = declared_symbols(symbols)
    reader = FormulaReader(semifield, parse(text, declared), declared, notation, evaluate=evaluate)
    result = (
        reader.claim(ordinary=notation == "conventional") if reader.tree.is_claim else reader.expression()
    )
    warn_of([*likely_slips([reader.tree], declared), *reader.slips])
    return result


def declared_symbols(symbols: Any) -> dict[str, sympy.Symbol]:
    """The ordinary symbols for what was given as `symbols`, by their canonical names."""
    if isinstance(symbols, str):
        symbols = symbols.replace(",", " ").split()
    listed = list(symbols) if isinstance(symbols, Iterable) and not hasattr(symbols, "name") else [symbols]
    for symbol in listed:
        if not isinstance(symbol, str | sympy.Symbol | sympy.Indexed):
            raise InputError(f"symbols is a list of symbols, such as sympy.Symbol('p'), but has {symbol!r}.")
    return by_name(sympy.Symbol(s) if isinstance(s, str) else ordinary_symbol(s) for s in listed)


class FormulaReader(OrdinaryReader):
    """Reads one text, in one notation, as tropical expressions and constraints."""

    def __init__(
        self,
        semifield: Semifield,
        formula: Formula,
        declared: Mapping[str, sympy.Symbol],
        notation: str,
        *,
        evaluate: bool = True,
    ) -> None:
        self._is_tropical = notation == "tropical"
        super().__init__(formula, declared, linear=not self._is_tropical and not semifield.is_multiplicative)
        self.slips = list(latex_slips(formula, declared))
        self._semifield = semifield
        self._declared = declared
        self._evaluate = evaluate
        self._brackets: dict[int, TropicalExpr] = {}
        self._known: dict[tuple[str, str], TropicalExpr] = {}

    def expression(self, node: Node | None = None) -> TropicalExpr:
        """What a node means, or else the whole text."""
        node = node or self.tree
        if node.is_claim:
            self.fail(node, "Expected an expression, not a comparison.")
        if not self._is_tropical:
            return self._converted(self.read(node), node)
        if self.is_latex and node is self.tree and is_irrational_value(node):
            node = Node.over("value", node)  # a number that stands alone is typeset without [ ]
        # From the inside out, so that Python's stack does not limit the depth of brackets.
        for bracket in sorted(_tropical_brackets(node), key=lambda group: (group.end, group.depth)):
            self._brackets[id(bracket)] = self._element(bracket.children[0])
        return self._element(node)

    def claim(self, node: Node | None = None, *, ordinary: bool) -> Claim:
        """What a node states, or else the whole text. With `ordinary`, ≤ and ≥ compare ordinary values."""
        node = node or self.tree
        parts = node.children
        if not node.is_claim:
            self.fail(node, "Expected a comparison, such as x <= y.")
        with self.pointing_at(node):
            if node.kind == "chain":
                links = zip(parts[::2], parts[1::2], parts[2::2], strict=False)
                claims = [self._comparison(*link, ordinary=ordinary) for link in links]
            else:
                claims = [self.claim(part, ordinary=ordinary) for part in parts]
        kind = Disjunction if node.kind == "either" else Conjunction
        return kind(self._semifield, *claims) if len(claims) > 1 else claims[0]

    def _comparison(self, left: Node, relation: Node, right: Node, *, ordinary: bool) -> Claim:
        sign = relation.text
        ordinary &= sign[0] in "<=>"
        if ordinary and self._is_open(left, relation, right):
            return sympy.true
        try:
            sides = self.expression(left), self.expression(right)
        except ParseError:
            if self._is_tropical or not ordinary:
                raise
            # A side need not be an element, as in x - y ≤ 0 in max-times.
            whole = sympy.Rel(
                self.read(left), self.read(right), "==" if sign == "=" else sign, evaluate=False
            )
            return self._converted(whole, left)
        direction = self._semifield.direction if ordinary else 1
        return compared(*sides, [direction * each for each in _SIGNS[sign]])

    def _is_open(self, left: Node, relation: Node, right: Node) -> bool:
        """Whether every value meets the comparison, as -∞ ≤ x, or 0 ≤ x in a times semifield."""
        if relation.text[0] not in "<>":
            return False
        small, large = (left, right) if relation.text[0] == "<" else (right, left)
        lowest = (-sympy.oo, 0) if self._semifield.is_multiplicative else (-sympy.oo,)
        for end, other, values in (small, large, lowest), (large, small, (sympy.oo,)):
            if is_literal(end) and self.read(end) in values and not is_literal(other):
                with suppress(ParseError):  # 0 ≤ x - y in max-times is not about an element
                    is_end = is_zero(self.expression(other)) and self._semifield.ends[0] == self.read(end)
                    return "=" in relation.text or not is_end
        return False

    def _converted(self, ordinary: sympy.Basic, node: Node) -> Any:
        with self.pointing_at(node):
            try:
                return from_conventional(self._semifield, ordinary)
            except NotTropicalError as error:
                place = node.start if error.part is None else self.place_of(error.part)
                raise ParseError(str(error), self.text, place) from None

    def _element(self, node: Node) -> TropicalExpr:
        """What a node means in tropical notation. A long text repeats its names, numbers and powers."""
        if node.end - node.start > _SHORT or node.kind not in ("NAME", "NUMBER", "power"):
            return self._new_element(node)
        if (key := (node.text, self.text[node.start : node.end])) not in self._known:
            self._known[key] = self._new_element(node)
        return self._known[key]

    def _new_element(self, node: Node) -> TropicalExpr:
        semifield = self._semifield
        with self.pointing_at(node):
            if node.kind == "value":
                self.slips += grouping_slip(node, self.text, self._declared, is_latex=self.is_latex)
            if is_literal(node):
                return semifield(self.read(node))
            match node.kind, node.children:
                case ("NAME", _) if node.text == EPSILON:
                    self.slips += [EPSILON_SLIP] * (node is not self.tree)
                    return semifield.zero
                case ("NAME" | "QUOTED", _):
                    if self.text.startswith(r"\epsilon", node.start) and node.canonical_name == "ε":
                        self.slips += [OTHER_EPSILON_SLIP] * ("ε" not in self._declared)
                    return TropicalSymbol.lifted(semifield, self.symbol(node))
                case ("NEUTRAL", _):
                    return semifield.zero if node.text == "𝟘" else semifield.one
                case ("group", _):
                    return self._brackets.pop(id(node))
                case ("signed", (Node(kind="PLUS"), inner)):
                    return self._element(inner)
                case ("power", (base, exponent)):
                    return self._raise(self._element(base), self.read(exponent))
                case ("signed", (minus, Node(kind="power", children=(base, exponent)))) if is_literal(base):
                    return self._raise(self._element(Node.over("signed", minus, base)), self.read(exponent))
                case ("signed", _):
                    self.fail(node, "Tropical algebra has no negation. The inverse of x is x^-1.")
                case ("sum", _):
                    return self._tropical_sum(node)
                case ("product", _):
                    return self._tropical_product(node)
                case ("root", (_, _, radicand)) if self._is_tropical_root(radicand):
                    return self._raise(self._element(radicand.children[0]), self.root_exponent(node))
                case ("root", (_, _, _)):
                    self.fail(node, "Write a tropical root as x^{1/2}, and an ordinary one in [ ].")
                case ("call" | "root", (function, argument)) if function.text in ("sqrt", "√"):
                    self.fail(argument, "Write the tropical square root of x as x^(1/2), or a value in [ ].")
        self.fail(
            node,
            "This is conventional notation, which from_conventional (or --notation conventional) reads. "
            "In tropical text, put an ordinary value in [ ].",
        )

    def _is_tropical_root(self, radicand: Node) -> bool:
        """Where ⊗ is +, the root of numbers and declared symbols could also be an ordinary one."""
        names = {name.canonical_name for name in names_in(radicand)}
        has_sign = any(part.kind in ("OPLUS", "OTIMES") for part in radicand.walk())
        return self._semifield.is_multiplicative or has_sign or not names <= self._declared.keys()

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
            if (meaning := LATTICE.get(operator.text, self._semifield.addition)) != self._semifield.addition:
                self.fail(
                    operator,
                    f"This sign is {meaning}, which is not the sum of {self._semifield.name}. "
                    rf"Write \oplus for the sum, or read \{meaning}(a, b) with from_conventional.",
                )
        self.ambiguities.check_sum(node)
        if self._evaluate and is_irrational_value(node):
            text = self.text[node.start : node.end]
            self.slips.append(
                f"In {text}, + is {self._semifield.addition}. For the ordinary sum write [{text}], "
                "and for the tropical one use ⊕."
            )
        return TropicalAdd(self._semifield, *map(self._element, node.children[::2]), evaluate=self._evaluate)

    def _tropical_product(self, node: Node) -> TropicalExpr:
        self.ambiguities.check_product(node, tropical=True, linear=not self._semifield.is_multiplicative)
        operands: list[tuple[bool, Node]] = []
        for factor in factors_in(node):
            if factor.operator and factor.divides and is_plain_number(factor.operand):
                divided, previous = operands[-1]
                if not divided and is_plain_number(previous):
                    fraction = Node.over("product", previous, factor.operator, factor.operand)
                    operands[-1] = False, Node.over("value", fraction)
                    continue
            operands.append((factor.divides, factor.operand))
        factors = (
            self._raise(self._element(operand), sympy.S.NegativeOne) if divides else self._element(operand)
            for divides, operand in operands
        )
        return TropicalMul(self._semifield, *factors, evaluate=self._evaluate)


def _tropical_brackets(node: Node) -> Iterator[Node]:
    """The round brackets outside exponents and ordinary values."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if node.kind == "group":
            yield node
        if node.kind == "root" and len(node.children) == 3 and not is_literal(node):
            waiting += node.children[-1].children
        if node.kind in ("group", "sum", "product", "signed", "power"):
            waiting += node.children[:1] if node.kind == "power" else node.children
