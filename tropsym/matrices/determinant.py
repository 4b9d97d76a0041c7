"""The tropical determinant, and a permutation that attains it."""

from __future__ import annotations

import sympy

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
    leader, best = terms[0]
    for term, permutation in terms:
        if (leader <= term) is sympy.true:
            leader, best = term, permutation
    weight = _weight(matrix, best)
    for term, permutation in terms:
        if permutation != best and (term <= leader) is not sympy.true and not (weight + term).equals(weight):
            raise UndecidableError(
                f"The optimal permutation depends on the symbols: {best} weighs {unicode_text(weight)}, and "
                f"{permutation} weighs {unicode_text(_weight(matrix, permutation))}. "
                "Give them values with subs."
            )
    return best
