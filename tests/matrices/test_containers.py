"""Sparse matrices, masked arrays and frames, as matrices and as operands."""

import operator
from itertools import count
from math import inf

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import sparse
from scipy.sparse.csgraph import floyd_warshall

from tropsym import DataWarning, InputError, LimitError, MaxPlus, MinPlus, OperationError, limits

ARCS = ([2, 3], ([0, 1], [1, 2]))
CHAIN = [[inf, 2, inf], [inf, inf, 3], [inf, inf, inf]]
FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]


def containers(rows):
    """The same min-plus matrix, in each container."""
    dense = np.array(rows)
    present = np.nonzero(np.isfinite(dense))
    stored = sparse.coo_array((dense[present], present), shape=dense.shape)
    masked = np.ma.array(np.nan_to_num(dense, posinf=7), mask=np.isinf(dense))
    by_rows = [list(masked), [list(row) for row in masked], list(sparse.csr_matrix(stored))]
    return [
        stored,
        stored.tocsr(),
        stored.todok(),
        sparse.csr_matrix(stored),
        masked,
        pd.DataFrame(dense),
        *by_rows,
    ]


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csr_matrix])
@pytest.mark.parametrize("form", FORMATS)
def test_what_a_sparse_matrix_does_not_store_is_the_zero(kind, form, T):
    A = T.matrix(kind(ARCS, shape=(3, 3)).asformat(form))
    assert A.tolist() == T.matrix([[T.zero, 2, T.zero], [T.zero, T.zero, 3], [T.zero] * 3]).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_the_star_of_a_sparse_matrix_has_scipys_shortest_paths(seed):
    random = np.random.default_rng(seed)
    graph = sparse.coo_array((random.integers(0, 4, 14), random.integers(0, 7, (2, 14))), shape=(7, 7))
    expected = floyd_warshall(graph.tocsr())
    assert np.array_equal(np.array(MinPlus.matrix(graph).star(), dtype=float), expected)
    assert graph.nnz == 14


def test_every_container_gives_the_same_matrix():
    rows = [[0, 2, inf], [inf, inf, 0.5]]
    assert {MinPlus.matrix(each) for each in containers(rows)} == {MinPlus.matrix(rows)}
    assert list(MinPlus.matrix(sparse.coo_array(np.array([0, 4])))) == [MinPlus.zero, MinPlus(4)]
    assert list(MinPlus.matrix(np.ma.array([1, 4], mask=[1, 0]))) == [MinPlus.zero, MinPlus(4)]
    assert MinPlus.matrix(np.ma.array([[1, np.array(4)]])) == MinPlus.matrix([[1, np.array(4)]])


@pytest.mark.parametrize("apply", [operator.add, operator.matmul, operator.le, operator.ge, operator.mul])
def test_an_operand_gives_the_tropical_result_or_says_what_to_type(apply):
    def outcome(left, right):
        try:
            return apply(left, right)
        except OperationError as error:
            return str(error)

    A, B = MinPlus.matrix([[1, 4, 2], [0, 3, 9], [5, 1, 1]]), MinPlus.matrix(CHAIN)
    for each in containers(CHAIN):
        assert outcome(A, each) == outcome(A, B)
        result = outcome(each, A)
        assert "matrix(left)" in str(result) or result == outcome(B, A)


def test_the_right_side_of_a_system_may_be_sparse_or_masked():
    A = MinPlus.matrix([[1, 4], [inf, 3]])
    for b in containers([[5], [inf]]):
        assert A.solve(b) == A.solve([5, inf])


@pytest.mark.parametrize("padded", [sparse.dia_array, lambda rows: sparse.bsr_array(rows, blocksize=(2, 2))])
def test_a_format_that_pads_with_zeros_gets_a_warning(padded):
    with pytest.warns(DataWarning, match="padding"):
        MinPlus.matrix(padded(np.array([[1, 2], [3, 0]])))


def test_each_column_of_a_frame_keeps_its_type():
    frame = pd.DataFrame({"a": [2**60 + 1], "b": np.array([0.1], dtype="float32"), "c": [0.5]})
    expected = [2**60 + 1, sympy.Rational(1, 10), sympy.Rational(1, 2)]
    assert list(MaxPlus.matrix(frame).conventional()) == expected
    assert MaxPlus.matrix([frame["b"]])[0].value == expected[1]
    with pytest.warns(DataWarning, match="different orders"):
        MaxPlus.matrix(pd.DataFrame([[1, 2], [3, 4]], index=["a", "b"], columns=["b", "a"]))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (pd.DataFrame({"a": [1, None]}, dtype="Int64"), "Row 2, column 1 is <NA>. Write MaxPlus.zero"),
        (pd.DataFrame({"a": [1, None]}), "Row 2, column 1 is NaN. Write MaxPlus.zero"),
        (np.array([1, 2], dtype="timedelta64[ns]"), "duration"),
        (type("Graph", (), {"adj": {}, "nodes": [], "__iter__": lambda _: iter([0, 1])})(), "graph"),
    ],
)
def test_what_is_no_table_of_numbers_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        MaxPlus.matrix(given)


@pytest.mark.parametrize("endless", [count(), [range(10**12)], sparse.coo_array((10**6, 10**6))])
def test_a_matrix_that_would_fill_the_memory_is_refused(endless):
    with limits(terms=1000), pytest.raises(LimitError, match="entries"):
        MaxPlus.matrix(endless)


def test_repeated_entries_of_a_narrow_type_do_not_wrap_around():
    twice = sparse.coo_array((np.array([100, 100], dtype="int8"), ([0, 0], [0, 0])))
    assert MaxPlus.matrix(twice)[0, 0] == MaxPlus(200)


def test_a_warning_points_at_the_line_of_the_user():
    with pytest.warns(DataWarning) as caught:
        MaxPlus.matrix(pd.DataFrame([[1, 2], [3, 4]], index=["b", "a"], columns=["a", "b"]))
    assert caught[0].filename == __file__
