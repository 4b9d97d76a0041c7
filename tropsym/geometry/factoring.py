"""Any expression in one variable as a monomial times powers of x ⊕ root. A pole has a negative power.

A product is taken factor by factor, and a sum over the common denominator of its terms. So the work grows
with the number of roots, and not with the number of terms that multiplying out would give.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    power,
)
from tropsym.algebra.protocols import name_of
from tropsym.arithmetic.real import Scalar, divide, sign, to_sympy, whole
from tropsym.errors import NotTropicalError
from tropsym.geometry.hulls import upper_corners
from tropsym.geometry.support import Support, open_comparison
from tropsym.reasoning.cases import TIES_APART

Bend = tuple[TropicalExpr, Scalar]
"""A root and its multiplicity."""


@dataclass(frozen=True)
class Factored:
    """`leading` times x to the `lowest_exponent`, times each x ⊕ root to its multiplicity."""

    variable: TropicalSymbol
    leading: TropicalExpr
    lowest_exponent: Scalar
    roots: dict[TropicalExpr, Scalar]

    def product(self) -> TropicalExpr:
        x = self.variable
        linear = (power(x + root, multiplicity) for root, multiplicity in self.roots.items())
        return x.semifield.product([self.leading, power(x, self.lowest_exponent), *linear])

    def pieces(self) -> tuple[list[TropicalExpr], list[TropicalExpr]]:
        """The monomials that it follows, and the roots between them, upwards in the semifield's order."""
        x, bends = self.variable, sorted(self.roots, key=cmp_to_key(_weak_order))
        coefficient, exponent = self.leading, self.lowest_exponent + sum(self.roots.values())
        terms = [coefficient * power(x, whole(exponent))]
        for root in reversed(bends):
            coefficient, exponent = coefficient * power(root, self.roots[root]), exponent - self.roots[root]
            terms.append(coefficient * power(x, whole(exponent)))
        return terms[::-1], bends


def factored(f: TropicalExpr, x: TropicalSymbol) -> Factored | None:
    """None for 𝟘. Numbers come first among the roots, in the ordinary order."""
    parts = []
    for each in factors_of(f):
        base, times = base_and_exponent(each)
        # The expansion refuses the variable in an exponent.
        if not isinstance(base, TropicalAdd) or not _holds(base, x) or _holds(to_sympy(times), x):
            base, times = each, 1
        if (part := _sum(base, x)) is None:
            return None
        parts.append((part, times))
    return _product(parts, x)


def tie(support: Support, first: int, second: int) -> TropicalExpr:
    """The point at which two terms are equal."""
    run = support.points[second][0] - support.points[first][0]
    if support.written:
        return power(support.coefficient(first) / support.coefficient(second), divide(1, run))
    level = divide(support.heights[first] - support.heights[second], run)
    return TropicalConstant.at_level(support.semifield, level)


def _sum(total: TropicalExpr, x: TropicalSymbol) -> Factored | None:
    """Clear the poles of all terms, factor the polynomial that results, and divide by them again."""
    if not isinstance(total, TropicalAdd) or len(total.atoms(TropicalAdd)) == 1:
        return _polynomial(total, x)
    if total.free_symbols - {x}:
        with suppress(NotTropicalError):  # the roots of one term may be open where those of the sum are not
            return _polynomial(total, x)
    terms = [part for term in total.operands if (part := factored(term, x))]
    poles: dict[TropicalExpr, Scalar] = {}
    for term in terms:
        poles |= {root: -times for root, times in term.roots.items() if -times > poles.get(root, 0)}
    denominator = Factored(x, x.semifield.one, 0, poles)
    cleared = (_product([(term, 1), (denominator, 1)], x) for term in terms)
    numerator = _polynomial(x.semifield.sum(map(_multiplied_out, cleared)), x)
    return numerator and _product([(numerator, 1), (denominator, -1)], x)


def _multiplied_out(polynomial: Factored) -> TropicalExpr:
    """Numbers have an order, which tells the few terms that matter."""
    if any(root.free_symbols for root in polynomial.roots):
        return polynomial.product()
    return polynomial.variable.semifield.sum(polynomial.pieces()[0])


def _polynomial(polynomial: TropicalExpr, x: TropicalSymbol) -> Factored | None:
    support = Support.of(polynomial, [x])
    if not (corners := upper_corners(support)):
        return None
    exponents = [support.points[index][0] for index in corners]
    roots: dict[TropicalExpr, Scalar] = {}
    for pair, (low, high) in zip(pairwise(corners), pairwise(exponents), strict=True):
        root = tie(support, *pair)
        roots[root] = whole(roots.get(root, 0) + high - low)
    return Factored(x, support.coefficient(corners[-1]), exponents[0], roots)


def _product(parts: list[tuple[Factored, Scalar]], x: TropicalSymbol) -> Factored:
    bends = sorted(
        ((root, each * times) for part, times in parts for root, each in part.roots.items()),
        key=lambda bend: _place(bend[0]),
    )
    if sum(1 for part, _ in parts if part.roots) > 1:
        bends = _joined(bends)
    leading = x.semifield.product(power(part.leading, times) for part, times in parts)
    lowest = whole(sum(part.lowest_exponent * times for part, times in parts))
    return Factored(x, leading, lowest, {root: whole(times) for root, times in bends if sign(times)})


def _joined(bends: Iterable[Bend]) -> list[Bend]:
    """Roots of different factors that are one point add their multiplicities."""
    found: dict[TropicalExpr, Scalar] = {}
    for root, times in bends:
        rivals = list(found) if root.free_symbols else list(found)[-1:]
        same = next((rival for rival in rivals if _coincide(rival, root)), root)
        found[same] = found.get(same, 0) + times
    return list(found.items())


def _coincide(first: TropicalExpr, second: TropicalExpr) -> bool:
    """Roots that meet only at special values count as two, unless those values get a case of their own."""
    orders = Assumptions.of(first.semifield).orders(first, second)
    if 0 in orders and len(orders) > 1 and TIES_APART.get():
        raise open_comparison(first, second)
    return orders == {0}


def _weak_order(first: TropicalExpr, second: TropicalExpr) -> int:
    orders = Assumptions.of(first.semifield).orders(first, second)
    if {-1, 1} <= orders:
        raise open_comparison(first, second)
    return sum(orders)


def _holds(expr: Any, x: TropicalSymbol) -> bool:
    return name_of(x) in map(name_of, expr.free_symbols)


def _place(root: TropicalExpr) -> tuple[Any, ...]:
    if isinstance(root, TropicalConstant) and not root.free_symbols:
        return 0, (root.level or 0) * root.semifield.direction
    return 1, str(root.conventional())
