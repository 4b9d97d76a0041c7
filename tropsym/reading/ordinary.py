"""Give a syntax tree its ordinary meaning, as an exact SymPy expression."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal, InvalidOperation
from typing import NoReturn

import sympy

from tropsym.algebra.names import canonical, spelled_out
from tropsym.algebra.vocabulary import CONSTANTS, FUNCTIONS, RESERVED
from tropsym.arithmetic.exact import exact, from_decimal
from tropsym.errors import InputError, LimitError, ParseError
from tropsym.reading import numbers
from tropsym.reading.ambiguities import Ambiguities
from tropsym.reading.shapes import factors_in, is_constant, is_tropical_sign
from tropsym.reading.syntax import Formula, Node
from tropsym.reading.tokens import AMBIGUOUS, TOO_DEEP

LATTICE = {"∨": "max", "∧": "min"}


class OrdinaryReader:
    """Reads the nodes of one text, and remembers where each expression stood.

    `declared` has the symbols that the user gave, by their canonical names. `linear` says that symbols can
    only be added, as in the conventional notation of max-plus.
    """

    def __init__(
        self, formula: Formula, declared: Mapping[str, sympy.Symbol], *, linear: bool = False
    ) -> None:
        self.text, self.tree, self.is_latex = formula
        self.ambiguities = Ambiguities(formula, declared)
        self.ambiguities.check_words_and_numbers()
        self._linear = linear
        self._symbols = dict(declared)
        self._places: dict[sympy.Expr, int] = {}

    def read(self, node: Node) -> sympy.Expr:
        """The value of a node, by the method that is named after its kind. Only 𝟘 and 𝟙 have none."""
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
        """Give the errors of the algebra and of SymPy a caret."""
        try:
            yield
        except ParseError:
            raise
        except InputError as error:
            self.fail(node, str(error))
        except RecursionError:
            raise LimitError(TOO_DEEP) from None
        except (ValueError, ArithmeticError):
            self.fail(node, "This is no real number, or too large to compute with.")

    def symbol(self, node: Node) -> sympy.Symbol:
        """The ordinary symbol that a NAME or QUOTED token spells."""
        if node.kind == "NAME" and node.text.lower() in RESERVED:
            self.fail(node, f"{node.text} needs brackets, as in {node.text}(...).")
        name = node.unquoted if node.kind == "QUOTED" else spelled_out(node.text)
        return self._symbols.setdefault(canonical(name), sympy.Symbol(name))

    def _number(self, node: Node) -> sympy.Expr:
        try:
            return from_decimal(Decimal(node.text))
        except InvalidOperation:
            raise LimitError(f"The number {node.text[:40]} has more digits than any memory holds.") from None

    def _vulgar(self, node: Node) -> sympy.Expr:
        top, bottom = map(from_decimal, map(Decimal, unicodedata.normalize("NFKD", node.text).split("⁄")))
        if bottom == 0:
            self.fail(node, "Division by zero.")
        return top / bottom

    def _superscript(self, node: Node) -> sympy.Expr:
        return from_decimal(Decimal(unicodedata.normalize("NFKD", node.text).replace("−", "-")))

    def _name(self, node: Node) -> sympy.Expr:
        return CONSTANTS[node.canonical_name] if is_constant(node) else self.symbol(node)

    _quoted = _name

    def _infinity(self, node: Node) -> sympy.Expr:
        return sympy.oo

    def _group(self, node: Node) -> sympy.Expr:
        return self.read(node.children[0])

    _value = _group

    def _signed(self, node: Node) -> sympy.Expr:
        sign, operand = node.children
        return -self.read(operand) if sign.kind == "MINUS" else self.read(operand)

    def _sum(self, node: Node) -> sympy.Expr:
        signs = node.children[1::2]
        if lattice := next((sign for sign in signs if sign.text in LATTICE), None):
            if other := next((sign for sign in signs if sign.text != lattice.text), None):
                self.fail(other, f"{AMBIGUOUS} Put brackets around one part.")
            return numbers.applied(FUNCTIONS[LATTICE[lattice.text]], list(map(self.read, node.children[::2])))
        terms = [self.read(node.children[0])]
        for operator, operand in zip(signs, node.children[2::2], strict=True):
            if is_tropical_sign(operator):
                self._tropical(operator)
            terms.append(-self.read(operand) if operator.kind == "MINUS" else self.read(operand))
        return numbers.total(terms)

    def _product(self, node: Node) -> sympy.Expr:
        self.ambiguities.check_product(node, tropical=False, linear=self._linear)
        factors = []
        for each in factors_in(node):
            factor = self.read(each.operand)
            if each.operator and is_tropical_sign(each.operator):
                self._tropical(each.operator)
            if each.divides and factor == 0:
                self.fail(each.operand, "Division by zero.")
            factors.append(numbers.power(factor, sympy.S.NegativeOne) if each.divides else factor)
        return numbers.product(factors)

    def _power(self, node: Node) -> sympy.Expr:
        if is_tropical_sign(node):
            self._tropical(node)
        return numbers.power(*map(self.read, node.children))

    def _root(self, node: Node) -> sympy.Expr:
        return numbers.power(self.read(node.children[-1]), self.root_exponent(node))

    def root_exponent(self, root: Node) -> sympy.Expr:
        """The exponent that a root stands for."""
        _, *degrees, _ = root.children
        degree = self.read(degrees[0]) if degrees else sympy.Integer(2)
        if degree == 0:
            self.fail(root, "There is no root of degree 0.")
        return 1 / degree

    def _absolute(self, node: Node) -> sympy.Expr:
        return numbers.applied(sympy.Abs, [self.read(node.children[0])])

    def _call(self, node: Node) -> sympy.Expr:
        name, *arguments = node.children
        function = FUNCTIONS[name.text.lower()]
        if len(arguments) > 1 and function not in (sympy.Max, sympy.Min):
            self.fail(arguments[1], f"{name.text} takes one argument.")
        return numbers.applied(function, [self.read(argument) for argument in arguments])

    def _tropical(self, node: Node) -> NoReturn:
        self.fail(node, f"{node.text} is tropical, but here the arithmetic is ordinary.")
