from collections import Counter
from itertools import product
from math import comb
from random import Random

import numpy as np
import pytest
import sympy

from tests.convexity.samples import levels, spans, table, values
from tropsym import InputError, LimitError, MaxPlus, MaxTimes, limits, polytope

POINTS = [(0, 0, 0), (0, 2, 5), (0, 3, 1), (0, 2, 1), (0, 1, 3)]


def some_points(random, most, width):
    return [row for row in table(random, random.randint(1, most), width) if set(row) != {None}] or [
        [0] * width
    ]


def test_a_triangle_among_five_points(T):
    hull = polytope(T, values(T, POINTS))
    assert hull.vertices == tuple(values(T, POINTS[:3]))
    outside, nearest = values(T, [(0, 7, -1), (0, 2, 0)])
    assert hull.project(outside) == nearest and hull.contains(nearest) and outside not in hull


def test_vertices_and_membership_are_those_that_z3_finds(T):
    random = Random(T.name)
    for _ in range(8):
        width = random.randint(1, 4)
        points = some_points(random, 6, width)
        hull = polytope(T, values(T, points))
        vertices = levels(T, hull.vertices)
        assert set(hull.vertices) <= set(hull.points)
        assert all(spans(vertices, point) for point in points)
        assert not any(spans(vertices[:k] + vertices[k + 1 :], v) for k, v in enumerate(vertices))
        for x in some_points(random, 3, width):
            assert (values(T, [x])[0] in hull) == spans(points, x)


def test_no_point_is_nearer_than_the_projection():
    random = Random(2)
    for _ in range(10):
        points, x = (
            np.array(random.choices(range(-3, 4), k=9)).reshape(3, 3),
            random.choices(range(-6, 7), k=3),
        )
        grid = [(points + np.array([[0], [a], [b]])).max(axis=0) for a, b in product(range(-7, 8), repeat=2)]
        hull = polytope(MaxPlus, points)
        nearest = hull.project(x)
        assert nearest in hull
        assert np.ptp(np.array(nearest, int) - x) == min(np.ptp(point - x) for point in grid)


def test_the_cells_are_the_covectors_on_a_fine_grid(T):
    """Each cell with integer corners in the plane holds a point whose coordinates are thirds."""
    random = Random(T.name)
    for _ in range(3):
        points = [[random.choice([None, 0, 0, 3, 3]) for _ in range(3)] for _ in range(3)]
        points = [point for point in points if set(point) != {None}]
        expected = {}
        for x in product([None, 0], *[[None, *range(-8, 9)]] * 2):
            rows = np.array([[-np.inf if entry is None else entry for entry in v] for v in [*points, x]])
            with np.errstate(invalid="ignore"):
                gaps = np.nan_to_num(rows[:-1] - rows[-1], nan=-np.inf, posinf=np.inf, neginf=-np.inf)
            covector = tuple(frozenset(np.flatnonzero(c).tolist()) for c in gaps.max(axis=1) == gaps.T)
            if set(x) != {None} and all(s or e is None for s, e in zip(covector, x, strict=True)):
                expected[covector, tuple(entry is None for entry in x)] = values(T, [x])[0]
        hull = polytope(T, values(T, points))
        holes = [
            tuple(set(c) == {T.zero.value} for c in zip(*cell.vertices, strict=True)) for cell in hull.cells
        ]
        keys = [(cell.covector, its_holes) for cell, its_holes in zip(hull.cells, holes, strict=True)]
        assert Counter(keys) == Counter(list(expected))
        for cell, x in zip(hull.cells, map(expected.get, keys), strict=True):
            assert hull.covector(x) == cell.covector and x in polytope(T, cell.vertices)


@pytest.mark.parametrize(("count", "width"), [(3, 3), (6, 3), (4, 4), (3, 5)])
def test_generic_points_have_the_cells_that_develin_and_sturmfels_count(count, width):
    random = Random(3)
    hull = polytope(MaxPlus, [random.sample(range(10**6), width) for _ in range(count)])
    top = count + width - 2
    expected = {k: comb(top - k, k) * comb(top - 2 * k, count - k - 1) for k in range(min(count, width))}
    assert Counter(cell.dimension for cell in hull.cells) == expected


def test_multiples_count_once_even_if_written_differently():
    long, short = sympy.sqrt(3 + 2 * sympy.sqrt(2)), 1 + sympy.sqrt(2)
    hull = polytope(MaxPlus, [(0, short), (1, long + 1), (0, short)])
    assert hull.vertices == ((0, short),) and hull.dimension == 0
    assert (sympy.sqrt(2), 2) in polytope(MaxTimes, [(1, 1), (1, 2)])


def test_points_may_be_rows_of_a_matrix_or_vectors():
    rows = MaxPlus.matrix(POINTS)
    hull = polytope(MaxPlus, rows)
    assert hull == polytope(MaxPlus, map(MaxPlus.matrix, POINTS)) == polytope(MaxPlus, np.array(POINTS))
    assert rows[1, :] in hull and rows[1, :].T in hull and np.array([0.5, 0.5, 0.5]) in hull


def test_a_vector_of_zeros_is_no_point(T):
    hull, zeros = polytope(T, [(1, 2)]), (T.zero.value,) * 2
    assert zeros not in hull and hull.project((1, T.zero)) == zeros
    with pytest.raises(InputError, match="row 2 are 𝟘"):
        polytope(T, [(1, 2), zeros])


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([], "list of points"),
        ((0, 1), "list of points"),
        ([(0, 1), (0,)], "length 1"),
        ([("a", 1)], "Give a"),
    ],
)
def test_bad_points_are_named(points, message):
    with pytest.raises(InputError, match=message):
        polytope(MaxPlus, points)


@pytest.mark.parametrize("point", [(0, 1), 3, "012", POINTS[:3]])
def test_a_point_of_another_length_is_refused(point):
    with pytest.raises(InputError, match="length 3"):
        polytope(MaxPlus, POINTS).project(point)


def test_too_many_cells_stop_at_a_limit():
    random = Random(1)
    hull = polytope(MaxPlus, [random.sample(range(999), 12) for _ in range(12)])
    with limits(terms=20_000), pytest.raises(LimitError, match="The cells would cost"):
        _ = hull.cells


def test_forty_points_in_general_position_have_their_cells_within_the_limits():
    random, n = Random(1), 40
    cells = polytope(MaxPlus, [random.sample(range(10**9), 3) for _ in range(n)]).cells
    counts = [sum(cell.dimension == d for cell in cells) for d in range(3)]
    assert counts == [comb(n + 1, 2), n * (n - 1), comb(n - 1, 2)]


@pytest.mark.parametrize(("count", "width"), [(7, 7), (7, 20), (20, 7), (60, 60)])
def test_the_dimension_needs_no_cells_where_a_largest_minor_is_not_singular(count, width):
    hull = polytope(MaxPlus, [[-((i - j) ** 2) for i in range(width)] for j in range(count)])
    assert hull.dimension == min(count, width) - 1 and "cells" not in vars(hull)


def test_the_dimension_is_that_of_the_highest_cell_also_with_ties_and_zeros(T):
    random, shortfalls = Random(T.name), set()
    for _ in range(150):
        width = random.randint(1, 5)
        hull = polytope(T, values(T, some_points(random, 6, width)))
        dimension = hull.dimension
        assert "cells" not in vars(hull) and dimension == hull.cells[0].dimension
        shortfalls.add(min(len(hull.vertices), width) - 1 - dimension)
    assert shortfalls >= {0, 1}


def test_a_star_has_dimension_one_even_if_the_search_for_its_rank_passes_the_limit(monkeypatch):
    star = [[-sympy.sqrt(2) * int(i == j) for i in range(6)] for j in range(6)]
    assert polytope(MaxPlus, star).dimension == 1

    def too_costly(*_):
        raise LimitError("The rank would cost too much.")

    monkeypatch.setattr("tropsym.convexity.polytopes.rank", too_costly)
    assert polytope(MaxPlus, star).dimension == 1
