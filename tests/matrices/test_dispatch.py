import numpy as np
import pytest
import sympy

from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes
from tropsym.errors import OperationError

ROWS = [[1, 2], [3, 4]]


@pytest.mark.parametrize("T", [MaxPlus, MinPlus, MaxTimes, MinTimes])
def test_numpy_gives_the_tropical_result(T):
    A, other = T.matrix(ROWS), np.array([[5, 1], [2, 7]])
    assert np.dot(A, A) == np.matmul(A, A) == np.linalg.matrix_power(A, 2) == A @ A
    assert np.dot(other, A) == other @ A == T.matrix(other) @ A
    assert np.linalg.multi_dot([A, other, A]) == A @ T.matrix(other) @ A
    assert np.add(other, A) == A + T.matrix(other)
    assert np.multiply(2, A) == np.int64(2) * A == 2 * A
    assert (np.trace(A), np.transpose(A)) == (A.trace(), A.T)


@pytest.mark.parametrize(
    "call",
    [
        *(np.sum, np.prod, np.cumsum, np.mean, np.exp, np.triu, np.diag, np.add.reduce),
        *(np.linalg.det, np.linalg.inv, np.linalg.eigvals, np.linalg.norm),
        lambda A: np.kron(A, A),
        lambda A: np.einsum("ij,jk", A, A),
        lambda A: np.trace(A, 1),
        lambda A: np.add(A, A, out=np.zeros((2, 2))),
    ],
)
def test_numpy_refuses_ordinary_arithmetic(call):
    with pytest.raises(OperationError, match=r"numpy.array\(A, dtype=float\)"):
        call(MaxPlus.matrix(ROWS))


def test_numpy_still_sees_the_values():
    A = MaxPlus.matrix(ROWS)
    assert np.array(A).tolist() == ROWS == np.asarray(A, dtype=float).tolist()
    assert (np.shape(A), np.size(A), np.max(A)) == ((2, 2), 4, 4)
    assert np.array_equal(A, ROWS)
    assert np.vstack([A, A]).tolist() == ROWS * 2


def test_lambdify_says_what_it_takes():
    x, y = MaxPlus.symbols("x y")
    A = MaxPlus.matrix([[x * y, x + y]])
    with pytest.raises(OperationError, match=r"A\.conventional"):
        sympy.lambdify([x, y], A)
    assert sympy.lambdify([x, y], A.conventional())(1, 2).tolist() == [[3, 2]]
    assert sympy.lambdify([x, y], A.tolist())(1, 2) == [[3, 2]]
