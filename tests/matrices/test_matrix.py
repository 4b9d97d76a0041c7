import pickle
import subprocess
import sys
from fractions import Fraction
from math import inf

import numpy as np
import pandas as pd
import pytest
import sympy

from tests.matrices.samples import carried, samples, times, with_symbols
from tropsym import (
    InputError,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    OperationError,
    ParseError,
    TropicalMatrix,
    minimize,
)

A = MaxPlus.matrix([[3, 7], [2, 4]])
WIDE = MaxPlus.matrix([[1, 2, 3], [4, 5, 6]])


@pytest.mark.parametrize("kind", [list, np.array, sympy.Matrix, pd.DataFrame, MaxPlus.matrix])
def test_rows_come_from_any_container(kind):
    matrix = MaxPlus.matrix(kind([[0.1, -inf], [2, 1 / 4]]))
    assert matrix.conventional() == sympy.Matrix([[Fraction(1, 10), -sympy.oo], [2, Fraction(1, 4)]])


def test_a_flat_list_is_a_column_that_yields_its_entries():
    symbols = MaxPlus.symbols("x1:4")
    column = MaxPlus.matrix(symbols)
    assert (column.shape, tuple(column), column[-1], column.T[1]) == ((3, 1), symbols, symbols[2], symbols[1])


def test_slices_and_lists_of_indices_give_matrices():
    assert WIDE[1, 2] == MaxPlus(6)
    assert WIDE[:, 1] == MaxPlus.matrix([2, 5])
    assert WIDE[[1, 0], 1:] == MaxPlus.matrix([[5, 6], [2, 3]])


@pytest.mark.parametrize(
    ("action", "error", "words"),
    [
        (lambda: MaxPlus.matrix([]), InputError, "at least one row"),
        (lambda: MaxPlus.matrix(3), InputError, "list of rows"),
        (lambda: MaxPlus.matrix([[1, 2], [3]]), InputError, "Row 2 has length 1"),
        (lambda: MaxPlus.matrix([[1, 2], 3]), InputError, "Row 2 is 3"),
        (lambda: MaxPlus.matrix([[1, None]]), InputError, "column 2 is None"),
        (lambda: MaxPlus.matrix([[1, inf]]), InputError, "column 2: oo is not an element"),
        (lambda: MaxPlus.matrix([[float("nan")]]), InputError, "NaN"),
        (lambda: MaxPlus.matrix([["x +"]]), ParseError, "Row 1, column 1"),
        (lambda: MaxPlus.matrix([["x <= 1"]]), InputError, "constraint"),
        (lambda: MaxTimes.matrix([[1], [-1]]), InputError, "Row 2, column 1: -1 is not"),
        (lambda: MaxPlus.matrix([MinPlus(1)]), OperationError, "max-plus.*min-plus"),
        (lambda: A @ MinPlus.matrix([1, 2]), OperationError, "max-plus.*min-plus"),
        (lambda: MinPlus(1) * A, OperationError, "max-plus.*min-plus"),
        (lambda: A * A, OperationError, "A @ B"),
        (lambda: A ^ 2, OperationError, r"A\*\*2"),
        (lambda: A - A, OperationError, "no subtraction"),
        (lambda: A + 1, OperationError, "scalar"),
        (lambda: A + WIDE, InputError, "2×2 matrix and a 2×3"),
        (lambda: WIDE @ A, InputError, "2×3 matrix by a 2×2"),
        (lambda: A <= WIDE, InputError, "Cannot compare"),
        (lambda: A**-1, OperationError, "conjugate"),
        (lambda: A**0.5, OperationError, "powers 0, 1, 2"),
        (lambda: A[2, 0], IndexError, "no row 2"),
        (lambda: A[0], IndexError, "two indices"),
        (lambda: minimize(A), OperationError, "1×1"),
        (lambda: MaxTimes.matrix([[2, 1], [1, 3]]) ** 10**9, LimitError, "digits"),
    ],
)
def test_bad_input_is_named(action, error, words):
    with pytest.raises(error, match=words):
        action()


@pytest.mark.parametrize(
    "name", ["trace", "det", "optimal_permutation", "star", "eigenvalue", "eigenvectors"]
)
def test_what_needs_a_square_matrix_says_so(name):
    with pytest.raises(InputError, match=r"square.*2×3"):
        getattr(WIDE, name)()


def test_the_power_zero_is_the_identity():
    assert (A**0).conventional() == sympy.Matrix([[0, -sympy.oo], [-sympy.oo, 0]])
    assert TropicalMatrix.identity(MaxPlus, 2) == A**0


def test_arithmetic_agrees_with_brute_force(T):
    for seed, rows in enumerate(samples(20, largest=4)):
        matrix, turned = carried(T, rows), list(zip(*rows, strict=True))
        cube = carried(T, times(times(rows, rows), rows))
        assert (matrix**3).tolist() == cube.tolist()
        assert matrix + matrix.T == carried(T, map(lambda a, b: map(max, a, b), rows, turned))
        assert matrix.conjugate() == carried(T, [[-w if w > -inf else w for w in row] for row in turned])
        assert matrix.trace() == carried(T, [[max(row[i] for i, row in enumerate(rows))]]).as_scalar()
        symbolic, values = with_symbols(T, rows, seed)
        assert (symbolic**3).subs(values) == cube


@pytest.mark.parametrize(
    ("size", "tiny"),
    [(1, Fraction(1, 10**30)), (1, Fraction(1, 10**400)), (10**400, 1), (1, sympy.sqrt(2) / 10**30)],
    ids=["close", "tiny", "huge", "irrational"],
)
def test_differences_that_floats_cannot_see_decide(T, size, tiny):
    better = size + tiny * T.direction
    matrix = T.matrix([[size, better, size], [size, size, size], [better, size, size]])
    assert (matrix @ ([T.one] * 3))[0] == T(better)
    assert matrix.optimal_permutation() == (1, 2, 0)
    assert (matrix.eigenvalue() ** 3).equals(T(better) ** 2 * size)


@pytest.mark.parametrize("scalar", [2, 2.0, Fraction(2), np.int64(2), sympy.Integer(2), MaxPlus(2)])
def test_a_scalar_of_any_type_multiplies_from_either_side(scalar):
    assert scalar * A == A * scalar == MaxPlus.matrix([[5, 9], [4, 6]])
    assert (A / scalar) * scalar == A


def test_arrays_and_lists_multiply_as_matrices():
    assert np.array([[0, 1]]) @ A == [[0, 1]] @ A == sympy.Matrix([[0, 1]]) @ A == MaxPlus.matrix([[3, 7]])


def test_numpy_and_sympy_see_the_ordinary_values():
    assert np.array(A**0, dtype=float).tolist() == [[0, -inf], [-inf, 0]]
    assert sympy.Matrix(A) == A.conventional()


def test_equal_matrices_hash_alike_and_survive_pickling():
    symbolic = MaxPlus.matrix([["a", 1], [-inf, "b"]])
    for each in A, symbolic, symbolic.star(), A.solve([1, 2]), A.eigenvectors():
        copy = pickle.loads(pickle.dumps(each))
        assert (copy, hash(copy), repr(copy)) == (each, hash(each), repr(each))
    root = MaxTimes.matrix([sympy.sqrt(2)])
    assert len({root @ root, MaxTimes.matrix([2]), MaxPlus.matrix([2])}) == 2
    with pytest.raises(TypeError):
        A[0, 0] = 1


def test_equals_and_simplify_treat_entries_as_functions():
    long, short = MaxPlus.matrix(["(x + 0)^2", 1]), MaxPlus.matrix(["x^2 + 0", 1])
    assert long != short
    assert long.equals(short)
    assert long.simplify() == short
    assert not long.equals(short.T)
    assert not long.equals(["x^2 + 1 x + 0", 1])


def test_the_minimum_of_the_quadratic_form_is_the_eigenvalue(T):
    matrix, x = T.matrix([[3, 7, 1], [2, 4, 9], [5, 8, 6]]), T.matrix(T.symbols("x1:4"))
    assert minimize(x.conjugate() @ matrix @ x, x).minimum == matrix.eigenvalue()


def test_a_one_by_one_matrix_acts_as_a_scalar():
    x = MaxPlus.matrix(MaxPlus.symbols("x1:3"))
    form = x.conjugate() @ A @ x
    assert form.equals(MaxPlus.parse("4 + 7 x2/x1 + 2 x1/x2"))
    assert minimize(1 * form**2 + 3, x).value == 10
    assert float(form.subs({"x1": 0, "x2": 0})) == 7
    third = MaxPlus.matrix([Fraction(1, 10**20 + 1)])
    assert (sympy.Integer(0) * third).as_scalar() == third[0]


def test_a_matrix_inequality_constrains_minimize():
    x = MaxPlus.matrix(MaxPlus.symbols("x1:3"))
    solution = minimize(x.conjugate() @ [0, 0], x, subject_to=[A @ x <= [8, 6], x >= -5])
    assert solution.value == -1
    assert (A <= 7, A <= 6, A >= A) == (True, False, True)


def test_importing_the_reports_loads_no_numpy():
    script = "import sys, tropsym.display.reports.matrices; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_results_open_under_the_names_that_version_0_1_pickled():
    A = MaxPlus.matrix([[3, 7], [2, 4]])
    stored = pickle.dumps(A.solve([8, 6]), protocol=2)
    stored = stored.replace(b"matrix\nGreatestSolution", b"residuation\nGreatestSolution")
    assert b"residuation" in stored
    assert pickle.loads(stored).solves_equation
    assert type(A.solve([8, 6]).T) is type(A)
