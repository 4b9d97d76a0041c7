"""Matrices from arcs and from blocks, and what stays sparse."""

import pickle
from fractions import Fraction
from itertools import count, repeat
from math import inf
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import floyd_warshall

from tests import networks
from tests.matrices.samples import carried, series, times
from tropsym import (
    InputError,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    OperationError,
    latex,
    limits,
    minimize,
)

A = MaxPlus.matrix([[3, 7], [2, 4]])
STORED = Path(__file__).parents[1] / "data" / "stored" / "networks.pickle"


def test_parallel_arcs_are_added_and_absent_ones_are_the_zero(T):
    arcs = [(0, 1, 2), (0, 1, Fraction(7, 2)), (0, 1, 3.0), (1, 0, "a"), (1, 0, 5), (1, 1, T.zero)]
    expected = T.matrix([[T.zero, T(2) + Fraction(7, 2)], [T("a + 5"), T.zero]])
    assert T.from_arcs(arcs) == T.from_arcs(iter(arcs)) == T.from_arcs(expected.arcs(), 2) == expected
    assert T.from_arcs(arcs, size=(2, 3)).shape == (2, 3)
    assert T.from_arcs([], 2) == T.zero * expected


def test_a_weight_of_0_is_the_zero_only_in_max_times():
    assert MaxPlus.from_arcs(np.array([[0, 1, 0.0]])).arcs() == [(0, 1, MaxPlus.one)]
    assert MaxTimes.from_arcs({(0, 1, 0)}).arcs() == []


@pytest.mark.parametrize(
    ("arcs", "size", "words"),
    [
        ([], None, "size=3"),
        ([(0, 1)], None, r"An arc is \(i, j, weight\)"),
        ([("a", "b", 1)], None, "Nodes are numbered"),
        ([(0, 1.5, 1)], None, "Nodes are numbered"),
        ([(0, inf, 1)], None, "Nodes are numbered"),
        ([(0, -1, 1)], None, "does not fit"),
        ([(0, 2, 1)], 2, "does not fit a 2×2"),
        ([(0, 1, 1)], 0, "positive integer"),
        ([(0, 1, None)], None, "Row 1, column 2 is None"),
        ({(0, 1): 2}, None, r"arcs\.items"),
        (5, None, "list of"),
    ],
)
def test_bad_arcs_are_named(arcs, size, words):
    with pytest.raises(InputError, match=words):
        MaxPlus.from_arcs(arcs, size)


@pytest.mark.parametrize("arcs", [[(0, 10**12, 1)], zip(count(), count(), count()), repeat((0, 0, 1))])
def test_arcs_that_would_fill_the_memory_are_refused(arcs):
    with limits(terms=1000), pytest.raises(LimitError):
        MaxPlus.from_arcs(arcs)


def test_a_matrix_far_too_large_to_fill_in_goes_through_products_solving_and_the_spectrum():
    size, arcs = 5000, networks.graph(5000)
    G = MaxPlus.from_arcs(arcs)
    with limits(terms=size * 10):
        (v,) = G.eigenvectors()
        mean = G.eigenvalue()
        assert G @ v == mean * v
        assert set(G.cycle_times()) == {mean}
        assert (G @ G + G**0).T.eigenvalue() == mean**2
        assert G.solve(G @ v).solves_equation
        assert G.eigenvalues() == (mean,)
        assert pickle.loads(pickle.dumps(G)) == G
        assert "in all places but these" in repr(G)
        for filling in G.tolist, G.star, G.conventional:
            with pytest.raises(LimitError, match="room"):
                filling()


def test_the_star_and_the_determinant_of_many_small_parts_stay_sparse(T):
    part = [[-inf, 2, -1], [-3, -inf, -inf], [-inf, -inf, 0]]
    arcs = [(3 * k + i, 3 * k + j, w) for k in range(100) for i, j, w in carried(T, part).arcs()]
    with limits(terms=1000):
        star = T.from_arcs(arcs).star()
        assert T.from_arcs(arcs).det() == carried(T, part).det() ** 100
    assert star[297:, 297:] == carried(T, series(part))
    assert len(star.arcs()) == 100 * len(carried(T, series(part)).arcs())


def test_a_large_scipy_matrix_is_not_filled_in():
    stored = sparse.coo_array(([0, 4], ([0, 99_999], [99_999, 0])))
    assert MinPlus.matrix(stored).eigenvalue() == MinPlus(2)


@pytest.mark.parametrize("unit", [1, Fraction(1, 6), 2**50, 10**20])
@pytest.mark.parametrize("density", [0.04, 0.9])
def test_products_and_stars_are_exact_whichever_way_they_are_computed(unit, density):
    draw = np.random.default_rng(1)
    rows = [
        [(int(draw.integers(-7, 0)) * unit - 1) if draw.random() < density else -inf for _ in range(14)]
        for _ in range(14)
    ]
    assert carried(MaxPlus, rows) @ carried(MaxPlus, rows) == carried(MaxPlus, times(rows, rows))
    assert carried(MinPlus, rows).star() == carried(MinPlus, series(rows))
    assert carried(MaxPlus, rows).plus() == carried(MaxPlus, times(rows, series(rows)))


def test_the_star_of_a_project_holds_its_longest_paths():
    durations, pairs = networks.project(80)
    lags = sparse.coo_array(([-durations[i] for i, _ in pairs], tuple(zip(*pairs, strict=True))), (80, 80))
    assert np.array_equal(np.array(MinPlus.matrix(lags).star(), float), floyd_warshall(lags.tocsr()))


def test_blocks_stand_side_by_side_and_keep_their_conditions(T):
    M = T.matrix([[1, 2, 3], [4, 5, 6], [T.zero, T.zero, 9]])
    for corner in None, T.zero:
        assert T.blocks([[M[:2, :2], [3, 6]], [corner, 9]]) == M
    assert T.blocks([M[:1, :], M[1:, :]]) == M
    star = T.matrix([["a"]]).star()
    assert T.blocks([[star, "b"]]).conditions == star.conditions != ()


@pytest.mark.parametrize(
    ("rows", "error", "words"),
    [
        ([], InputError, "list of rows"),
        ([[A, A], [A]], InputError, "Row 2 has 1 block"),
        ([[A, [1, 2, 3]]], InputError, "row 1 have the heights 2 and 3"),
        ([[A], [1]], InputError, "column 1 have the widths 1 and 2"),
        ([[A, MinPlus.matrix([1, 2])]], OperationError, "min-plus"),
    ],
)
def test_blocks_that_do_not_fit_are_named(rows, error, words):
    with pytest.raises(error, match=words):
        MaxPlus.blocks(rows)


def test_a_sparse_matrix_is_exported_by_its_entries():
    text = latex(MaxPlus.from_arcs([(0, 40, 7), (29, 3, -2)]))
    assert "41" in text
    assert text.count(r"\\") < 3


def test_stored_networks_open():
    """This file is never made again: it stands for what users have stored."""
    stored = pickle.loads(STORED.read_bytes())
    assert stored["sparse"] == MinPlus.from_arcs([(0, 4999, Fraction(1, 3)), (4999, 0, 0)])
    assert stored["symbolic"] == MaxTimes.from_arcs([(0, 1, "a"), (1, 0, 2)]).star()
    assert stored["critical"] == A.critical_graph()
    assert stored["residual"].image == A.solve(A @ A).image
    problem = networks.schedule(*networks.project(12))
    assert (stored["solution"].problem, stored["solution"].value) == (problem, minimize(problem).value)
    assert stored["bounds"] == minimize(problem).bounds
    assert stored["general"] == minimize(problem).general_solution


def test_a_graph_of_very_many_nodes_has_its_components_and_its_positive_cycle():
    size = 10_000
    ring = MaxPlus.from_arcs([(i, (i + 1) % size, i % 2) for i in range(size)])
    chain = MaxPlus.from_arcs([*((i, min(i + 1, size - 1), 1) for i in range(size)), (0, 0, 5)])
    assert ring.eigenvalue().value == Fraction(1, 2)
    assert [chain.cycle_times()[node].value for node in (0, 1)] == [5, 1]
    with pytest.raises(InputError, match="cycle 1 → 2 → 1"):
        MaxPlus.from_arcs([(0, 1, 1), (1, 0, 0)], size).star()
