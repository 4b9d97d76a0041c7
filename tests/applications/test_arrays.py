import io
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import sparse
from sympy import Rational as R

from tropsym import InputError, LimitError, read_table
from tropsym.applications import chebyshev_fit
from tropsym.applications.arrays import read_matrix
from tropsym.errors import DataWarning

ROWS = [[0.1, 2], [0.3, -4]]


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        np.array(ROWS),
        np.array(ROWS, np.float32),
        np.array(ROWS, np.float16),
        np.array(ROWS, object),
        list(np.array(ROWS, np.float32)),
        sympy.Matrix(ROWS),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS).astype({0: "float32", 1: "Int64"}),
        pd.DataFrame(ROWS).astype("Float32"),
        np.ma.array(ROWS),
        {"a": np.array([0.1, 0.3], np.float32), "b": (2, -4)},
        [(Fraction(1, 10), 2), (Decimal("0.3"), np.int8(-4))],
    ],
)
def test_every_container_gives_the_numbers_as_typed_and_floats_close_to_them(data):
    array = read_matrix(data, "X")
    assert [array.values(0), array.values(1)] == [(R(1, 10), 2), (R(3, 10), -4)]
    assert array.floats.tolist() == ROWS


def test_a_large_integer_beside_floats_is_not_rounded():
    frame = pd.DataFrame({"n": [2**62 + 1], "x": [0.5]})
    assert read_matrix(frame, "X").row(0)[0] == read_matrix([[2**62 + 1, 0.5]], "X").row(0)[0] == 2**62 + 1


def test_numbers_out_of_range_have_no_float():
    for data in [[1e200, 1e-200, 0]], [[10**400, Fraction(1, 10**400), 0]]:
        assert np.isnan(read_matrix(data, "X").floats).tolist() == [[True, True, False]]


def test_truth_values_are_dummy_variables():
    assert read_matrix(pd.get_dummies(["a", "b"]), "X").row(1) == [0, 1]


def test_later_changes_to_the_data_do_not_reach_the_result():
    X, y = np.array([1, 1]), [[0], [2]]
    fit = chebyshev_fit(X, y)
    X[0], y[1][0] = 7, 9
    assert fit.residuals == (-1, 1)


@pytest.mark.parametrize(
    ("X", "y", "message"),
    [
        ([[1, 2], [3]], [1, 2], "Row 2 of X has length 1"),
        ([1, 2], [1, 2, 3], "y has length 3, but X has length 2"),
        ([1, 2], [[1, 2], [3, 4]], "y has 2 columns"),
        ([], [], "X is empty"),
        ("data.csv", [1], "read_table"),
        ({1, 2}, [1, 2], "not set"),
        ({"a": [1], "b": [1, 2]}, [1], "all of one length"),
        (np.ones((1, 1, 1)), [1], "3 dimensions"),
        ([[1, np.nan]], [1], "Row 1, column 2 of X: nan marks a missing value"),
        ([1, 2], np.array([1, np.inf]), "Entry 2 of y: inf is not finite"),
        (np.ma.array([1, 2], mask=[0, 1]), [1, 2], "Row 2, column 1 of X: None marks a missing"),
        (
            pd.DataFrame({"t": [1, "a"]}, ["p", "q"]),
            [1, 2],
            r"Row 2 \('q'\), column 1 \('t'\) of X: 'a' is text",
        ),
        (pd.DataFrame({"t": [1, pd.NA]}), [1, 2], "Row 2, column 1"),
        (pd.DataFrame({"t": [1], "u": pd.to_timedelta([1])}), [1], "durations"),
        ([np.ma.array([1, 2], mask=[0, 1])], [1], "column 2 of X: -- marks a missing"),
        ([1j], [1], "not a real number"),
        ([sympy.I], [1], "not a real number"),
    ],
)
def test_faulty_data_is_named_with_its_cell(X, y, message):
    with pytest.raises(InputError, match=message):
        chebyshev_fit(X, y)


def test_a_negative_weight_is_named():
    with pytest.raises(InputError, match="entry 2 of weights is -1"):
        chebyshev_fit([1, 2], [1, 2], weights=[1, -1])


def test_a_series_in_another_order_gets_a_warning():
    frame = pd.DataFrame({"t": [1, 2, 3], "y": [5, 1, 3]})
    with pytest.warns(DataWarning, match="matched by position"):
        chebyshev_fit(frame[["t"]], frame.y.sort_values())


def test_what_is_absent_from_sparse_data_is_an_ordinary_zero():
    X, y = np.array([[1, 0], [0, 0.1], [1, 1]]), np.array([1, 0, 4])
    for kind in sparse.csr_array, sparse.dok_matrix:
        assert chebyshev_fit(kind(X), kind([y])).residuals == chebyshev_fit(X, y).residuals
    with pytest.raises(LimitError, match="Written out in full"):
        chebyshev_fit(sparse.eye(10**5), y)


def test_columns_in_different_orders_get_a_warning():
    column = pd.Series([3, 1, 2])
    with pytest.warns(DataWarning, match="matched by position"):
        chebyshev_fit({"a": column, "b": column.sort_values()}, [1, 2, 3])


def test_global_settings_change_no_value():
    def solve():
        table = read_table(io.StringIO("x\n1234567.891\n1 234.567891\n1e30\n"))
        X = np.array([1.2345678, 2.3456789, 1 / 3], np.float32)
        return read_matrix(X, "X").floats.tolist(), str(chebyshev_fit(X, table, weights=[0.1234567, 1, 1e-9]))

    expected = solve()
    with localcontext(prec=3, Emax=5), np.printoptions(legacy="1.13", precision=2):
        assert solve() == expected
