"""The greatest solution of A x ≤ b, where b is a column or a matrix."""

from __future__ import annotations

from collections import Counter
from itertools import chain, product

from tropsym.algebra.assumptions import Assumptions
from tropsym.errors import InputError, UndecidableError
from tropsym.graphs.graph import transposed
from tropsym.matrices.operators import Matrix, MatrixAlgebra


def greatest_solution(matrix: Matrix, target: Matrix) -> Matrix:
    height, width = matrix.shape
    if target.shape[0] != height:
        form = f"be a column of length {height}" if 1 in target.shape else f"have {height} rows"
        raise InputError(f"A is {matrix._size}, so b must {form}, but it is {target._size}.")
    counts = Counter(chain.from_iterable(matrix._rows))
    if free := set(range(width)).difference(counts):
        raise InputError(
            f"Column {min(free) + 1} of A is all 𝟘, so that entry of x is unconstrained and no "
            "solution is the greatest. Solve for the other columns, chosen as in A[:, [0, 2]]."
        )
    # x = (b⁻ A)⁻, except that an entry 𝟘 of b forces 𝟘 on every unknown in its row.
    greatest = (target.conjugate() @ matrix).conjugate()
    if all(len(row) == target.shape[1] for row in target._rows):
        return greatest
    columns = transposed(target._rows, target.shape[1])
    met = [Counter(j for i in column for j in matrix._rows[i]) for column in columns]
    rows = [{k: x for k, x in row.items() if met[k][j] == counts[j]} for j, row in enumerate(greatest._rows)]
    return greatest._rearranged(rows, len(columns))


def reaches_target(matrix: MatrixAlgebra, x: MatrixAlgebra, target: MatrixAlgebra) -> bool:
    """Whether the greatest x with A x ≤ b has A x = b."""
    if matrix._weights is not None and target._weights is not None:
        return (matrix @ x).equals(target)
    known = Assumptions.of(matrix.semifield, (*matrix.conditions, *target.conditions))
    image, open_places = matrix @ x, []
    for place in product(*map(range, target.shape)):
        orders = known.orders(image[place], target[place])
        if 0 not in orders:
            return False
        if -1 in orders:
            open_places.append(place)
    for place in open_places:
        raise UndecidableError(
            f"Whether row {place[0] + 1} of A x = b holds depends on the symbols. Give them values with "
            "subs, or take each case in turn with by_cases(lambda: A.solve(b).solves_equation).",
            (image[place], target[place]),
        )
    return True
