"""Give a syntax tree its ordinary meaning, as an exact SymPy expression."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal, InvalidOperation
from typing import NoReturn

import sympy

from tropsym.algebra.names import canonical, spelled_out
from tropsym.algebra.protocols import name_of
from tropsym.algebra.vocabulary import CONSTANTS, FUNCTIONS, RESERVED
from tropsym.arithmetic.exact import check_bits, exact, exact_power, from_decimal
from tropsym.errors import InputError, LimitError, ParseError
from tropsym.reading.syntax import Node

_TROPICAL_ONLY = ("OPLUS", "OTIMES", "NEUTRAL")


class OrdinaryReader:
    """Reads the nodes of one text, and remembers where each expression stood."""

    def __init__(self, text: str, symbols: Iterable[sympy.Symbol]) -> None:
        self.text = text
        self._symbols = {name_of(symbol): symbol for symbol in symbols}
        self._places: dict[sympy.Expr, int] = {}

    def read(self, node: Node) -> sympy.Expr:
        with self.pointing_at(node):
            result = getattr(self, f"_{node.kind.lower()}", self._tropical)(node)
            if result.is_number:
                result = exact(result)
        self._places.setdefault(result, node.start)
        return result

    def place_of(self, part: sympy.Expr) -> int:
        """Where a part stood, or else the first piece that holds all its symbols."""
        around = (place for expr, place in self._places.items() if part.free_symbols <= expr.free_symbols)
        return self._places[part] if part in self._places else next(around, 0)

    def fail(self, node: Node, reason: str) -> NoReturn:
        raise ParseError(reason, self.text, node.start) from None

    @contextmanager
    def pointing_at(self, node: Node) -> Iterator[None]:
        """Give the errors of the algebra a caret."""
        try:
            yield
        except ParseError:
            raise
        except InputError as error:
            self.fail(node, str(error))

    def name(self, node: Node) -> str:
        """The name that a NAME or QUOTED token spells."""
        if node.kind == "QUOTED":
            return node.text[1:-1].replace("``", "`")
        called = self.text.startswith("(", node.start + len(node.text))
        if node.text.lower() in RESERVED:
            self.fail(node, f"{node.text} needs brackets, as in {node.text}(...).")
        if called and node.text[:2].isalpha() and len(node.text) > 1:
            self.fail(node, f"There is no function {node.text}. For a product write {node.text}*(...).")
        return spelled_out(node.text)

    def factors(self, node: Node) -> Iterator[tuple[Node | None, Node]]:
        """The operands of a product, each with the operator before it, if there is one."""
        operator = previous = None
        for child in node.children:
            if child.kind in ("TIMES", "SLASH", "OTIMES"):
                operator = child
                continue
            if operator is None and previous and _is_numeral(child, 0) and _is_numeral(previous, -1):
                self.fail(child, "Two numbers stand side by side. Put an operator between them.")
            if child.text.startswith(".") and self.text[: child.start][-1:].isalnum():
                self.fail(child, "A point cannot follow a name. Put an operator before the number.")
            yield operator, child
            operator, previous = None, child

    def _number(self, node: Node) -> sympy.Expr:
        try:
            return from_decimal(Decimal(node.text))
        except InvalidOperation:
            raise LimitError(f"The number {node.text[:40]} has more digits than any memory holds.") from None

    def _vulgar(self, node: Node) -> sympy.Expr:
        return sympy.Rational(*map(int, unicodedata.normalize("NFKD", node.text).split("⁄")))

    def _superscript(self, node: Node) -> sympy.Expr:
        return from_decimal(Decimal(unicodedata.normalize("NFKD", node.text).replace("−", "-")))

    def _name(self, node: Node) -> sympy.Expr:
        if is_constant(node):
            return CONSTANTS[canonical(node.text)]
        name = self.name(node)
        return self._symbols.setdefault(canonical(name), sympy.Symbol(name))

    _quoted = _infinity = _name

    def _group(self, node: Node) -> sympy.Expr:
        return self.read(node.children[0])

    _value = _group

    def _signed(self, node: Node) -> sympy.Expr:
        sign, operand = node.children
        return -self.read(operand) if sign.kind == "MINUS" else self.read(operand)

    def _sum(self, node: Node) -> sympy.Expr:
        terms = [self.read(node.children[0])]
        for operator, operand in zip(node.children[1::2], node.children[2::2], strict=True):
            if operator.kind in _TROPICAL_ONLY:
                self._tropical(operator)
            terms.append(-self.read(operand) if operator.kind == "MINUS" else self.read(operand))
        return sympy.Add(*terms)

    def _product(self, node: Node) -> sympy.Expr:
        factors = []
        for operator, operand in self.factors(node):
            factor = self.read(operand)
            if operator and operator.kind in _TROPICAL_ONLY:
                self._tropical(operator)
            if operator and operator.kind == "SLASH":
                if factor == 0:
                    self.fail(operand, "Division by zero.")
                factor = 1 / factor
            factors.append(factor)
        check_bits(sum(max(abs(f.p), f.q).bit_length() - 1 for f in factors if f.is_Rational))
        return sympy.Mul(*factors)

    def _power(self, node: Node) -> sympy.Expr:
        return exact_power(*map(self.read, node.children))

    def _root(self, node: Node) -> sympy.Expr:
        return exact_power(self.read(node.children[1]), sympy.S.Half)

    def _absolute(self, node: Node) -> sympy.Expr:
        return _applied(sympy.Abs, [self.read(node.children[0])])

    def _call(self, node: Node) -> sympy.Expr:
        name, *arguments = node.children
        function = FUNCTIONS[name.text.lower()]
        if len(arguments) > 1 and function not in (sympy.Max, sympy.Min):
            self.fail(arguments[1], f"{name.text} takes one argument.")
        return _applied(function, [self.read(argument) for argument in arguments])

    def _chain(self, node: Node) -> NoReturn:
        self.fail(node.children[1], "Expected an expression, not a comparison.")

    def _tropical(self, node: Node) -> NoReturn:
        self.fail(node, f"{node.text} is tropical, but here the arithmetic is ordinary.")


def is_constant(node: Node) -> bool:
    """Whether the token is π or an infinity."""
    return node.kind in ("NAME", "INFINITY") and canonical(node.text) in CONSTANTS


def _is_numeral(node: Node, end: int) -> bool:
    """Whether the operand starts (end 0) or ends (end -1) with a number that is no exponent."""
    if node.kind == "signed" or (node.kind == "power" and end == 0):
        return _is_numeral(node.children[end], end)
    return node.kind in ("NUMBER", "VULGAR")


def _applied(function: sympy.FunctionClass, arguments: list[sympy.Expr]) -> sympy.Expr:
    if function is sympy.exp and arguments[0].has(sympy.log):
        check_bits(int(max(map(abs, arguments[0].atoms(sympy.Rational)), default=0)))  # exp(n log 2) is 2ⁿ
    if function in (sympy.factorial, sympy.gamma, sympy.zeta) and arguments[0].is_Rational:
        size = abs(arguments[0].p) // arguments[0].q
        check_bits(size * size.bit_length())
    piecewise = function in (sympy.Max, sympy.Min, sympy.Abs)
    if piecewise and not all(argument.is_number for argument in arguments):
        return function(*arguments, evaluate=False)
    return function(*arguments)
