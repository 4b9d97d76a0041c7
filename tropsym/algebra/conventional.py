"""Conversion between tropical expressions and ordinary SymPy ones."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial, reduce
from typing import TYPE_CHECKING, Any, NoReturn

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from tropsym.algebra.anysize import AnySize, no_fixed_size
from tropsym.algebra.claims import Claim, both, compared, denied, either
from tropsym.algebra.constraints import Statement
from tropsym.algebra.declarations import RELATIONS
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nesting import guarding_depth
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    terms_of,
)
from tropsym.algebra.protocols import by_name, name_of
from tropsym.algebra.symbols import can_be_element, ordinary_symbol, quantities
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Scalar, from_sympy, sign
from tropsym.errors import InputError, NotTropicalError, UndecidableError
from tropsym.limiting import check_limit

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

_EXTREMA = {1: sympy.Max, -1: sympy.Min}
_COST_OF_DOUBLING = 100


def to_conventional(expr: TropicalExpr, *, digits: int | None = None, floating: bool = False) -> sympy.Expr:
    """The ordinary form, exact or with floats of so many digits. `floating` writes x as x**1.0."""
    semifield = expr.semifield
    spelling = {name: ordinary_symbol(symbol) for name, symbol in quantities(expr).items()}

    def respelled(value: sympy.Expr) -> sympy.Expr:
        others = {s: spelling[name_of(s)] for s in value.free_symbols if spelling[name_of(s)] != s}
        return value.xreplace(others) if others else value

    def convert(node: TropicalExpr) -> sympy.Expr:
        if isinstance(node, TropicalSymbol):
            symbol = spelling[name_of(node)]
            return symbol**1.0 if floating else symbol
        if isinstance(node, TropicalConstant):
            value = respelled(node.value)
            return value if digits is None else value.evalf(digits, maxn=10_000)
        if isinstance(node, TropicalAdd):
            return extremum(semifield.direction, node.operands)
        if isinstance(node, TropicalMul):
            return (sympy.Mul if semifield.is_multiplicative else sympy.Add)(*map(convert, node.operands))
        if isinstance(node, AnySize):
            raise no_fixed_size(node)
        if isinstance(node.base, TropicalAdd) and node.exp == -1:
            return extremum(-semifield.direction, [term**-1 for term in node.base.operands])
        exponent = respelled(node.exp if digits is None or node.exp.is_Integer else node.exp.evalf(digits))
        return (
            convert(node.base) ** exponent if semifield.is_multiplicative else convert(node.base) * exponent
        )

    def extremum(direction: int, terms: Collection[TropicalExpr]) -> sympy.Expr:
        # Evaluating Max compares all pairs of terms, which takes seconds for fifty of them.
        return _EXTREMA[direction](*map(convert, terms), evaluate=False)

    # 𝟘 lingers only in unevaluated expressions, where ordinary arithmetic would make 0·∞ of it.
    return convert(expr.doit() if expr.has(semifield.zero) else expr)


def symbolic_level(expr: TropicalExpr) -> Scalar:
    """The level of an expression other than 𝟘, in ordinary symbols.

    Each factor is an element of the semifield, so the level of a b is log a + log b in max-times.
    """
    parts = map(base_and_exponent, factors_of(expr))
    return sum((expr.semifield.level_of(base.conventional()) or 0) * exponent for base, exponent in parts)


@guarding_depth()
def from_conventional(
    semifield: Semifield, expr: Any, *, variables: Collection[sympy.Symbol] | None = None
) -> Any:
    """The tropical form of an ordinary expression or relation.

    `variables` become tropical symbols, and other symbols stay inside constants and exponents.
    By default all symbols are variables, except where they can only be exponents.
    """
    if isinstance(expr, TropicalExpr):
        return semifield(expr)
    if isinstance(expr, Boolean) and not isinstance(expr, sympy.Expr):
        return claim_from_conventional(semifield, expr)
    # Floats are read where they are met: replacing them first would rebuild each Max, which is slow.
    expr = expr if isinstance(expr, sympy.Expr) else exact(expr)
    if variables is not None:
        return _Reader(semifield, variables, lenient=False).read(expr)
    # A negative q is no element of max-times, but q² is: such a symbol stays inside a constant.
    elements = [s for s in expr.free_symbols if s.is_real is False or can_be_element(semifield, s)]
    return _Reader(semifield, elements, lenient=True).read(expr)


@guarding_depth()
def claim_from_conventional(
    semifield: Semifield, given: Any, ordinary: Collection[str] = (), depth: int = 0
) -> Claim:
    """A claim from constraints and ordinary relations, joined by SymPy's And, Or, Not, Implies and the like.

    The symbols named in `ordinary` stay inside constants.
    """
    if isinstance(given, Statement):
        semifield.require_same(given.semifield)
    if isinstance(given, Statement | BooleanAtom):
        return given
    if isinstance(given, Relational):
        return _relation(semifield, given, ordinary)
    join = _CONNECTIVES.get(type(given))
    if join is None:
        raise InputError(f"{mentioned(given)} is no constraint. Write f <= g or sympy.Eq(f, g).")
    check_limit("nesting", depth, "The ands and ors of a claim are nested at least {} deep")
    return join([claim_from_conventional(semifield, part, ordinary, depth + 1) for part in given.args])


def _differ(first: Claim, second: Claim) -> Claim:
    return either([both([first, denied(second)]), both([denied(first), second])])


_CONNECTIVES: dict[type, Callable[[list[Claim]], Claim]] = {
    sympy.And: both,
    sympy.Or: either,
    sympy.Not: lambda parts: denied(parts[0]),
    sympy.Implies: lambda parts: either([denied(parts[0]), parts[1]]),
    sympy.Equivalent: lambda parts: either([both(parts), both(map(denied, parts))]),
    sympy.Xor: lambda parts: reduce(_differ, parts),
    sympy.ITE: lambda parts: either([both(parts[:2]), both([denied(parts[0]), parts[2]])]),
}


def _relation(semifield: Semifield, relation: Relational, ordinary: Collection[str]) -> Claim:
    signs = RELATIONS[relation.rel_op]
    if relation.has(TropicalExpr):
        return compared(semifield(relation.lhs), semifield(relation.rhs), signs)
    lhs, rhs = map(exact, relation.args)
    if lhs.is_infinite or rhs.is_infinite:
        return sympy.true if (1 if lhs == sympy.oo or rhs == -sympy.oo else -1) in signs else sympy.false
    symbols = lhs.free_symbols | rhs.free_symbols
    variables = {s for s in symbols if name_of(s) not in ordinary and can_be_element(semifield, s)}
    if semifield.is_multiplicative and not variables and not (lhs.is_positive and rhs.is_positive):
        # The sides may be negative, as an exponent may. Their difference is still the level of an element.
        return compared(TropicalConstant.at_level(semifield, from_sympy(lhs - rhs)), semifield.one, signs)
    if semifield.is_multiplicative and variables:
        # Each term goes to the side on which it is positive.
        terms = sympy.Add.make_args(lhs) + tuple(-term for term in sympy.Add.make_args(rhs))
        negative = [term for term in terms if term.could_extract_minus_sign() or term.is_negative]
        lhs, rhs = sympy.Add(*(t for t in terms if t not in negative)), -sympy.Add(*negative)
    read = partial(from_conventional, semifield, variables=None if variables == symbols else variables)
    if semifield.is_multiplicative and 0 in (lhs, rhs):
        for term in sympy.Add.make_args(lhs + rhs) if lhs + rhs else ():
            read(term)  # each must be an element, which is positive
        return sympy.true if (lhs != 0) - (rhs != 0) in signs else sympy.false
    return compared(read(lhs), read(rhs), {each * semifield.direction for each in signs})


class _Reader:
    def __init__(self, semifield: Semifield, variables: Collection[sympy.Symbol], lenient: bool) -> None:
        self._semifield = semifield
        self._lenient = lenient
        # A Dummy loses its index on becoming tropical, so here only its name tells it apart.
        distinct = by_name(variables, lambda symbol: name_of(symbol.name)).values()
        self._symbols = {symbol: TropicalSymbol.lifted(semifield, symbol) for symbol in distinct}

    def read(self, expr: sympy.Expr) -> TropicalExpr:
        semifield = self._semifield
        if isinstance(expr, TropicalExpr):
            return semifield(expr)
        if isinstance(expr, sympy.Max | sympy.Min):
            terms = [self.read(argument) for argument in expr.args]
            if isinstance(expr, _EXTREMA[semifield.direction]):
                return semifield.sum(terms)
            return semifield.sum(_raised(term, -1) for term in terms) ** -1
        if not self._varies(expr):
            return semifield(expr)
        if expr in self._symbols:
            return self._symbols[expr]
        return self._read_times(expr) if semifield.is_multiplicative else self._read_plus(expr)

    def _read_plus(self, expr: sympy.Expr) -> TropicalExpr:
        if expr.is_Add:
            return _product(self._semifield, [self.read(term) for term in expr.args])
        if isinstance(expr, sympy.Abs):
            inner = self.read(expr.args[0])
            return self._absolute(inner)
        if expr.is_Mul:
            varying = [factor for factor in expr.args if not self._may_be_exponent(factor)]
            if len(varying := varying or [f for f in expr.args if self._varies(f)]) == 1:
                multiple = sympy.Mul(*(factor for factor in expr.args if factor is not varying[0]))
                return _raised(self.read(varying[0]), multiple)
        self._refuse(expr, "max, min, |·|, sums, and multiples by a number")

    def _read_times(self, expr: sympy.Expr) -> TropicalExpr:
        if expr.is_Mul:
            return _product(self._semifield, [self.read(factor) for factor in expr.args])
        if (expr.is_Pow or isinstance(expr, sympy.exp)) and self._may_be_exponent(expr.exp):
            return _raised(self.read(expr.base), expr.exp)
        self._refuse(expr, "max, min, products, quotients, and powers by a number")

    def _absolute(self, inner: TropicalExpr) -> TropicalExpr:
        """|u| is the greater of u and -u. A polynomial of one sign stays a polynomial."""
        semifield, inverse = self._semifield, _raised(inner, -1)
        size = sum(1 for _ in sympy.preorder_traversal(inner))
        check_limit(
            "terms", _COST_OF_DOUBLING * size, "Doubling the part in |·| would cost as much as {} terms"
        )
        for side in inner, inverse:
            is_polynomial = isinstance(side, TropicalAdd) and all(
                p.base.is_Symbol for p in side.atoms(TropicalPow)
            )
            with suppress(UndecidableError):
                if is_polynomial and (side + semifield.one).equals(side):
                    return side**semifield.direction
        return (inner + inverse) ** semifield.direction

    def _varies(self, expr: sympy.Expr) -> bool:
        return not self._symbols.keys().isdisjoint(expr.free_symbols)

    def _may_be_exponent(self, expr: sympy.Expr) -> bool:
        signed = self._lenient and all(s.is_positive or s.is_negative for s in expr.free_symbols)
        return not expr.has(sympy.Max, sympy.Min, sympy.Abs) if signed else not self._varies(expr)

    def _refuse(self, part: sympy.Expr, allowed: str) -> NoReturn:
        raise NotTropicalError(
            f"{part} has no form in {self._semifield.name}, where symbols combine only by {allowed}. "
            "A symbol may take the place of that number if its sign is declared.",
            part,
        )


def _product(semifield: Semifield, factors: list[TropicalExpr]) -> TropicalExpr:
    """Distribute over a single sum. Over several, the terms would multiply in number."""
    sums = [factor for factor in factors if isinstance(factor, TropicalAdd)]
    if len(sums) != 1:
        return semifield.product(factors)
    rest = semifield.product(factor for factor in factors if factor is not sums[0])
    return semifield.sum(rest * term for term in sums[0].operands)


def _raised(base: TropicalExpr, exponent: Any) -> TropicalExpr:
    """A power, with (a ⊕ b)^r written as a^r ⊕ b^r for positive r."""
    if isinstance(base, TropicalMul):
        return _product(base.semifield, [_raised(factor, exponent) for factor in base.operands])
    result = base**exponent
    if isinstance(result, TropicalPow) and isinstance(result.base, TropicalAdd):
        try:
            direction = sign(from_sympy(result.exp))
        except UndecidableError:
            return result
        terms = (term ** (result.exp * direction) for term in terms_of(result.base))
        return base.semifield.sum(terms) ** direction
    return result
