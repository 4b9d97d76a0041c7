"""The tropical determinant, and a permutation that attains it."""

from __future__ import annotations

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import unicode_text
from tropsym.errors import InputError, UndecidableError
from tropsym.matrices.assignment import heaviest_assignment
from tropsym.matrices.operators import MatrixAlgebra
from tropsym.matrices.walks import Walks


def determinant(matrix: MatrixAlgebra) -> TropicalExpr:
    if matrix._weights is None:
        return matrix.semifield.sum(term for term, _ in Walks(matrix._entries).permutations())
    best = heaviest_assignment(matrix._weights)
    return matrix.semifield.zero if best is None else _weight(matrix, best)


def optimal_permutation(matrix: MatrixAlgebra) -> tuple[int, ...]:
    best = _for_all_values(matrix) if matrix._weights is None else heaviest_assignment(matrix._weights)
    if best is None:
        raise InputError("No permutation is optimal: each one meets an entry 𝟘, so the determinant is 𝟘.")
    return best


def _weight(matrix: MatrixAlgebra, permutation: tuple[int, ...]) -> TropicalExpr:
    return matrix.semifield.product(matrix[i, j] for i, j in enumerate(permutation))


def _for_all_values(matrix: MatrixAlgebra) -> tuple[int, ...] | None:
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
                "them values with subs, or take each case in turn with by_cases(A.optimal_permutation).",
                (weights[best], others),
            )
        best, *rivals = rivals
    return best
