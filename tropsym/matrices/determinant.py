"""The tropical determinant, the permutations that attain it, minors, and the characteristic polynomial."""

from __future__ import annotations

from itertools import combinations
from math import comb
from numbers import Integral
from typing import Any

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.printing.text import unicode_text
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError, UndecidableError
from tropsym.graphs.assignment import assignments_with_loops, exchanges, heaviest_assignment
from tropsym.graphs.paths import potential
from tropsym.graphs.structure import cyclic_components
from tropsym.limiting import check_limit
from tropsym.matrices.cells import Cells
from tropsym.matrices.operators import MatrixAlgebra
from tropsym.matrices.walks import Walks
from tropsym.progress import tracked

# Up to this size the characteristic polynomial has all its coefficients, which takes 2ⁿ assignments.
_LARGEST_IN_FULL = 8


def determinant(matrix: MatrixAlgebra) -> TropicalExpr:
    if matrix._weights is None:
        return matrix.semifield.sum(term for term, _ in Walks(matrix._entries).permutations())
    best = heaviest_assignment(matrix._weights)
    return matrix.semifield.zero if best is None else _weight(matrix, best)


def optimal_permutation(matrix: MatrixAlgebra) -> tuple[int, ...]:
    best = (
        _for_all_values(matrix, "optimal_permutation")
        if matrix._weights is None
        else heaviest_assignment(matrix._weights)
    )
    if best is None:
        raise InputError("No permutation is optimal: each one meets an entry 𝟘, so the determinant is 𝟘.")
    return best


def is_singular(matrix: MatrixAlgebra) -> bool:
    if (weights := matrix._weights) is not None:
        best = heaviest_assignment(weights)
        # Another permutation is as heavy if some cycle of exchanges loses nothing.
        return best is None or bool(cyclic_components(potential(exchanges(weights, best)).tight()))
    if (best := _for_all_values(matrix, "is_singular")) is None:
        return True
    # Any other permutation avoids one of the entries of this one.
    rows, size = matrix._cells
    without = (
        Cells([*rows[:i], {j: e for j, e in rows[i].items() if j != own}, *rows[i + 1 :]], size)
        for i, own in enumerate(best)
    )
    first, second = _weight(matrix, best), matrix.semifield.sum(determinant(matrix._like(c)) for c in without)
    orders = Assumptions.of(matrix.semifield, matrix.conditions).orders(first, second)
    if len(orders) > 1:
        raise UndecidableError(
            f"The matrix is singular only where {unicode_text(first)} equals {unicode_text(second)}. Give "
            "the symbols values with subs, or take each case in turn with by_cases(A.is_singular).",
            (first, second),
        )
    return 0 in orders


def minors(matrix: MatrixAlgebra, k: Any) -> tuple[TropicalExpr, ...]:
    height, width = matrix.shape
    if not isinstance(k, Integral) or isinstance(k, bool) or not 0 <= int(k) <= min(height, width):
        raise InputError(
            f"The minors of a {matrix._size} matrix have sizes from 0 to {min(height, width)}, "
            f"not {mentioned(k)}."
        )
    if not (k := int(k)):
        return (matrix.semifield.one,)
    check_limit(
        "terms", comb(height, k) * comb(width, k) * k * k, "The minors would cost as much as {} terms"
    )
    places = [
        (rows, columns)
        for rows in combinations(range(height), k)
        for columns in combinations(range(width), k)
    ]
    return tuple(determinant(matrix[place]) for place in tracked(places, "finding minors"))


def characteristic_polynomial(matrix: MatrixAlgebra, x: TropicalExpr) -> TropicalExpr:
    semifield, size = matrix.semifield, matrix.shape[0]
    if matrix._weights is None or size <= _LARGEST_IN_FULL:
        return determinant(matrix + x * matrix.identity(semifield, size))
    lines = assignments_with_loops(matrix._weights)
    return semifield.sum(TropicalConstant.at_level(semifield, level) * x**k for k, level in lines.items())


def _weight(matrix: MatrixAlgebra, permutation: tuple[int, ...]) -> TropicalExpr:
    return matrix.semifield.product(matrix[i, j] for i, j in enumerate(permutation))


def _for_all_values(matrix: MatrixAlgebra, method: str) -> tuple[int, ...] | None:
    """The permutation that is optimal whatever the symbols are. `method` is what the user has called."""
    terms = Walks(matrix._entries).permutations()
    if not terms:
        return None
    known = Assumptions.of(matrix.semifield, matrix.conditions)
    weights = {permutation: _weight(matrix, permutation) for _, permutation in terms}
    best, *rivals = weights
    while rivals:
        others = matrix.semifield.sum(weights[rival] for rival in rivals)
        orders = known.orders(weights[best], others)
        if -1 not in orders:
            break
        if 1 in orders:
            rival = next(each for each in rivals if -1 in known.orders(weights[best], weights[each]))
            raise UndecidableError(
                f"The optimal permutation depends on the symbols: {best} weighs "
                f"{unicode_text(weights[best])}, and {rival} weighs {unicode_text(weights[rival])}. Give "
                f"them values with subs, or take each case in turn with by_cases(A.{method}).",
                (weights[best], others),
            )
        best, *rivals = rivals
    return best
