import random

import pytest
import sympy

from tropsym.arithmetic.real import approximate, from_sympy
from tropsym.polyhedra.linear import inverse_columns


def scalars(matrix):
    return [[from_sympy(entry) for entry in row] for row in matrix.tolist()]


@pytest.mark.parametrize(("size", "atom"), [(5, 1), (4, sympy.pi), (8, sympy.sqrt(2))])
def test_an_inverse_agrees_with_sympy_and_a_singular_matrix_has_none(size, atom):
    r = random.Random(size)
    matrix = sympy.Matrix(size, size, lambda *_: r.randint(-3, 3) + r.randint(0, 1) * atom)
    entries = [approximate(entry) for column in inverse_columns(scalars(matrix)) for entry in column]
    assert entries == pytest.approx([float(entry) for entry in matrix.evalf(30).inv().T])
    matrix[0, :] = matrix[1, :] * atom - matrix[2, :]
    assert inverse_columns(scalars(matrix)) is None
