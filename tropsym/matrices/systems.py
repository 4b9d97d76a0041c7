"""The greatest solution of A x ≤ b."""

from __future__ import annotations

import sympy

from tropsym.algebra.nodes import is_zero, terms_of
from tropsym.errors import InputError, UndecidableError
from tropsym.matrices.operators import Matrix, MatrixAlgebra


def greatest_solution(matrix: Matrix, target: Matrix) -> Matrix:
    height, width = matrix.shape
    if target.shape != (height, 1):
        raise InputError(
            f"A is {matrix._size}, so b must be a column of length {height}, but it is {target._size}."
        )
    if free := set(range(width)).difference(*matrix._support):
        raise InputError(
            f"Column {min(free) + 1} of A is all 𝟘, so that entry of x is unconstrained and no "
            "solution is the greatest. Solve for the other columns, chosen as in A[:, [0, 2]]."
        )
    # x = (b⁻ A)⁻, except that an entry 𝟘 of b forces 𝟘 on every unknown in its row.
    forced = {j for row, b in zip(matrix._support, target._support, strict=True) if not b for j in row}
    greatest = (target.conjugate() @ matrix).conjugate()
    entries = [[matrix.semifield.zero if j in forced else entry] for j, entry in enumerate(greatest)]
    return greatest._like(entries)


def reaches_target(matrix: MatrixAlgebra, x: MatrixAlgebra, target: MatrixAlgebra) -> bool:
    """Whether the greatest x with A x ≤ b has A x = b."""
    if matrix._weights is not None and target._weights is not None:
        return (matrix @ x).equals(target)
    verdicts = [_reaches(matrix, x, target, i) for i in range(len(target))]
    if False in verdicts:
        return False
    for i, verdict in enumerate(verdicts):
        if verdict is None and not (matrix[i, :] @ x).as_scalar().equals(target[i]):
            raise UndecidableError(
                f"Whether row {i + 1} of A x = b holds is open until subs gives the symbols values."
            )
    return True


def _reaches(matrix: MatrixAlgebra, x: MatrixAlgebra, target: MatrixAlgebra, row: int) -> bool | None:
    """Whether some aᵢⱼ xⱼ equals bᵢ, where comparing constants tells."""
    goal, one = target[row], x.semifield.one
    if is_zero(goal):
        return True
    verdict: bool | None = False
    for j in matrix._support[row]:
        if not is_zero(x[j]):
            tests = [term * goal / matrix[row, j] <= one for term in terms_of(x[j] ** -1)]
            if all(test is sympy.true for test in tests):
                return True
            if not any(test is sympy.false for test in tests):
                verdict = None
    return verdict
