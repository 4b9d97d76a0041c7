"""The stable intersection of two curves, from the mixed cells of their product."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.polynomial import Exponents
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import is_symbolic, order_key, sign, to_sympy
from tropsym.geometry.curves import Curve, curve, vertex_of
from tropsym.geometry.hulls import upper_cells
from tropsym.geometry.multiplicities import Multiplicities
from tropsym.geometry.newton import Pair
from tropsym.geometry.plane import area
from tropsym.geometry.support import Support
from tropsym.geometry.variables import require_tropical, variables_of
from tropsym.limiting import check_limit
from tropsym.progress import tracked


@dataclass(frozen=True, repr=False, eq=False)
class Intersection(Multiplicities):
    """The result of `stable_intersection`: maps each point, from left to right, to its multiplicity.

    >>> from tropsym import MaxPlus, stable_intersection
    >>> x, y = MaxPlus.symbols("x y")
    >>> dict(stable_intersection(x + y + 0, 1 * x + 2 * y + 0))
    {(0, -1): 1}
    """

    curves: tuple[Curve, Curve]

    @property
    def variables(self) -> tuple[TropicalSymbol, ...]:
        """The two symbols, in the order of the coordinates."""
        return self.curves[0].variables

    @property
    def semifield(self) -> Semifield:
        return self.curves[0].semifield


def stable_intersection(
    first: Curve | TropicalExpr, second: Curve | TropicalExpr, *variables: Any
) -> Intersection:
    """The limit of the points in which two curves cross, as a small shift of one of them tends to nothing.

    It is finite even where the curves overlap. Each of its points is a vertex of the curve of the product.
    The cell there is the Minkowski sum P + Q of a cell of each factor, and the multiplicity is the mixed
    area, area(P + Q) − area(P) − area(Q).
    Give two curves or polynomials, and get an `Intersection`, which maps each point to its multiplicity.

    >>> from tropsym import MaxPlus, MinPlus
    >>> dict(stable_intersection(MaxPlus.parse("x ⊕ y ⊕ 0"), MaxPlus.parse("x ⊕ 2 y ⊕ 1")))
    {(0, -1): 1}
    >>> conic = curve(MinPlus.parse("x^2 ⊕ y^2 ⊕ 0"))
    >>> dict(stable_intersection(conic, conic))
    {(0, 0): 4}
    """
    f, g = _in_one_plane([first, second], variables)
    left, right = (Support.of(each.polynomial, each.variables) for each in (f, g))
    product, origins = _product(left, _corners(left, f), right, _corners(right, g))
    found = {}
    for cell in upper_cells(product):
        # The corners of P + Q split into those of P and of Q, which they pass through in order.
        mixed = (
            area([product.points[index] for index in cell])
            - area([left.points[origins[index][0]] for index in cell])
            - area([right.points[origins[index][1]] for index in cell])
        )
        if sign(mixed):
            found[vertex_of(product, cell)] = to_sympy(mixed)
    ordered = sorted(found, key=lambda point: _place(f.semifield, point))
    return Intersection({point: found[point] for point in ordered}, (f, g))


def _in_one_plane(given: Sequence[Curve | TropicalExpr], named: Sequence[Any]) -> list[Curve]:
    """Both as curves in the same variables. Those of a given curve hold, unless they miss the other's."""
    polynomials = [each.polynomial if isinstance(each, Curve) else each for each in given]
    for polynomial in polynomials:
        require_tropical(polynomial, "stable_intersection")
    curves = [each for each in given if isinstance(each, Curve)]
    symbols = set(tropical_symbols(*polynomials))
    used = {s for each in curves for s in tropical_symbols(each.polynomial) if s in each.variables}
    if len(symbols) == 2 and not any(set(tropical_symbols(c.polynomial)) - set(c.variables) for c in curves):
        # No curve has declared a parameter, so two symbols in all are the two variables.
        used = symbols
    named = named or next((each.variables for each in curves if used <= set(each.variables)), ())
    variables = variables_of(polynomials, named, [2], "stable_intersection")
    return [
        each if isinstance(each, Curve) and each.variables == variables else curve(polynomial, variables)
        for each, polynomial in zip(given, polynomials, strict=True)
    ]


def _corners(support: Support, its_curve: Curve) -> list[int]:
    """The terms that matter."""
    corners = {corner for cell in its_curve.subdivision for corner in cell}
    return [index for index in range(len(support.points)) if support.exponents(index) in corners]


def _product(
    left: Support, rows: list[int], right: Support, columns: list[int]
) -> tuple[Support, list[tuple[int, int]]]:
    """The product of the chosen terms, and for each of its terms the pair that gives it."""
    check_limit("terms", len(rows) * len(columns), "The product of the two polynomials takes {} terms")
    pairs = [(i, k) for i in rows for k in columns]
    every = _pair_terms(left, right, pairs)
    best: dict[Exponents, int] = {}
    for index in tracked(range(len(pairs)), "multiplying out"):
        rival = best.setdefault(every.points[index], index)
        if rival != index:
            gap = (index, 1), (rival, -1)
            if (ahead := every.sign(gap)) is None:
                raise every.undecided(gap)
            if ahead > 0:
                best[every.points[index]] = index
    origins = [pairs[index] for index in best.values()]
    return _pair_terms(left, right, origins), origins


def _pair_terms(left: Support, right: Support, pairs: Sequence[tuple[int, int]]) -> Support:
    def coefficient(index: int) -> TropicalExpr:
        return left.coefficient(pairs[index][0]) * right.coefficient(pairs[index][1])

    points = [
        (left.points[i][0] + right.points[k][0], left.points[i][1] + right.points[k][1]) for i, k in pairs
    ]
    return Support(
        left.semifield, points, [left.heights[i] + right.heights[k] for i, k in pairs], coefficient
    )


def _place(semifield: Semifield, point: Pair) -> list[Any]:
    """Numbers in their exact order, and then what holds parameters."""
    levels = ((semifield.level_of(entry) or 0) * semifield.direction for entry in point)
    return [(1, order_key(level)) if is_symbolic(level) else (0, level) for level in levels]
