"""The greatest solution of A x ≤ b."""

from __future__ import annotations

from tropsym.algebra.assumptions import Assumptions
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
    known = Assumptions.of(matrix.semifield, (*matrix.conditions, *target.conditions))
    image, open_rows = matrix @ x, []
    for i in range(len(target)):
        orders = known.orders(image[i], target[i])
        if 0 not in orders:
            return False
        if -1 in orders:
            open_rows.append(i)
    for i in open_rows:
        raise UndecidableError(
            f"Whether row {i + 1} of A x = b holds depends on the symbols. Give them values with subs, or "
            "take each case in turn with by_cases(lambda: A.solve(b).solves_equation).",
            (image[i], target[i]),
        )
    return True
