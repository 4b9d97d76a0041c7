import pickle
import random
import warnings
from itertools import combinations, permutations, product

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy.optimize import linprog
from sympy import Rational as R

from tropsym import InputError, MaxTimes, derive, latex, minimize
from tropsym.applications import rate_alternatives
from tropsym.errors import DataWarning

PUBLISHED = [[1, 3, 4, 2], [1 / 3, 1, 1 / 2, 1 / 3], [1 / 4, 2, 1, 4], [1 / 2, 3, 1 / 4, 1]]


def comparisons(size, seed, largest=9):
    r, A = random.Random(seed), sympy.ones(size)
    for i, j in combinations(range(size), 2):
        A[i, j] = R(r.randint(1, largest)) ** r.choice([1, -1])
        A[j, i] = 1 / A[i, j]
    return A


def errors(A, ratings):
    x = np.log(np.array(ratings, float))
    return np.sort(abs(np.log(np.array(A, float)) - x[:, None] + x).ravel())[::-1]


def test_the_published_comparisons_have_their_ratings():
    rated = rate_alternatives(PUBLISHED, names="a b c d")
    assert rated.error == 2 == derive(rated.problem).solution.value
    assert rated.ratings == tuple(rated.point().values()) == (1, R(1, 6), R(1, 2), R(1, 4))
    assert rated.is_unique and rated.unsettled == () and rated.verify()
    assert rated.ranking == (("a",), ("c",), ("d",), ("b",))
    assert rated.contains([12, 2, 6, 3]) and not rated.contains([12, 2, 6, 4])


@pytest.mark.parametrize(("size", "seed"), [(4, 1), (5, 2), (5, 3), (6, 4), (7, 5)])
def test_error_ratios_and_unsettled_pairs_agree_with_scipy(size, seed):
    A = comparisons(size, seed, largest=4)
    rated, unit, logs = rate_alternatives(A), np.eye(size), np.log(np.array(A, float))
    pairs = list(permutations(range(size), 2))
    rows, sides = np.array([unit[j] - unit[i] for i, j in pairs]), np.array([-logs[pair] for pair in pairs])
    mu = linprog([0] * size + [1], np.c_[rows, -np.ones(len(rows))], sides, bounds=(None, None)).fun
    assert np.log(float(rated.error)) == pytest.approx(mu) == errors(A, rated.ratings)[0]
    least = {(i, j): linprog(unit[i] - unit[j], rows, sides + mu, bounds=(None, None)).fun for i, j in pairs}
    names, unsettled = rated.alternatives, []
    for i, j in combinations(range(size), 2):
        ends = least[i, j], -least[j, i]
        assert np.log(np.array(rated.ratio(names[i], names[j]), float)) == pytest.approx(ends, abs=1e-7)
        if len(set(np.sign(np.round(ends, 6)))) > 1:
            unsettled.append((names[i], names[j]))
    assert list(rated.unsettled) == unsettled
    for i, (low, high) in enumerate(rated.ranges):
        assert low <= rated.ratings[i] <= high
        assert np.log(float(low)) == pytest.approx(
            min(0, *(least[i, j] for j in range(size) if j != i)), abs=1e-7
        )


@pytest.mark.parametrize(("size", "seed"), list(product([3, 4, 5, 6], range(4))))
def test_the_bounds_are_those_of_the_general_solver(size, seed):
    rated = rate_alternatives(comparisons(size, seed, largest=3))
    general, earlier = minimize(rated.problem), {}
    for x, value in rated.point().items():
        ours, theirs = (each.bounds[x].subs(earlier) for each in (rated, general))
        assert all(a == b or a.equals(b) for a, b in zip(ours, theirs, strict=True))
        earlier[x] = value


@pytest.mark.parametrize("seed", range(3))
def test_the_chosen_ratings_do_not_depend_on_the_order_of_the_alternatives(seed):
    A, order = comparisons(6, seed), random.Random(seed).sample(range(6), 6)
    rated, shuffled = rate_alternatives(A), rate_alternatives(A[order, order])
    assert not rated.is_unique
    assert [float(rated.ratings[i]) for i in order] == pytest.approx(list(map(float, shuffled.ratings)))
    vertex = list(minimize(rated.problem).point().values())
    assert errors(A, rated.ratings).round(9).tolist() < errors(A, vertex).round(9).tolist()


def test_fifteen_alternatives_have_optimal_ratings_and_bounds():
    rated = rate_alternatives(comparisons(15, 0))
    assert max(rated.ratings) == 1 and rated.contains(rated.ratings)
    assert len(rated.bounds) == 15 and rated.unsettled


def test_a_matrix_that_is_not_reciprocal_warns_and_counts_errors_both_ways():
    with pytest.warns(DataWarning, match="row 2, column 1 is 1/8, not 1/2"):
        rated = rate_alternatives([[1, 2], [R(1, 8), 1]])
    assert (rated.error, rated.ratings) == (2, (1, R(1, 4)))
    with pytest.warns(DataWarning, match="row 2, column 2 is 3, not 1"):
        assert rate_alternatives([[1, 1], [1, 3]]).error == 3
    with pytest.warns(DataWarning, match="write the fraction"):
        rate_alternatives([[1, 3], [0.33, 1]])


def test_a_reciprocal_computed_in_floats_gets_no_warning():
    with warnings.catch_warnings(action="error"):
        assert float(rate_alternatives([[1, np.pi], [1 / np.pi, 1]]).error) == pytest.approx(1)


def test_equal_alternatives_share_a_place():
    assert rate_alternatives([[1, 1], [1, 1]]).ranking == (("x1", "x2"),)
    assert rate_alternatives([[1]]).ratings == (1,)


def test_columns_are_matched_to_rows_by_name():
    frame = pd.DataFrame([[3, 1], [1, 1 / 3]], index=["tea", "milk"], columns=["Milk", "Tea"])
    assert rate_alternatives(frame).point()["milk"] == R(1, 3)
    with pytest.raises(InputError, match="'tea' is row 1 but column 2"):
        rate_alternatives(frame.set_axis(["mlik", "tea"], axis=1))


def test_symbolic_comparisons_give_the_cycle_mean():
    a, b, c = sympy.symbols("a b c")
    rated = rate_alternatives([[1, a, b], [1 / a, 1, c], [1 / b, 1 / c, 1]])
    assert rated.minimum.equals(MaxTimes.parse("(a c b^-1)^(1/3) + (a^-1 c^-1 b)^(1/3)"))
    assert pickle.loads(pickle.dumps(rated)).subs({a: 2, b: 6, c: 3}).ratings == (1, R(1, 2), R(1, 6))


@pytest.mark.parametrize(
    ("A", "message"),
    [
        ([[1, 0], [1, 1]], "row 1, column 2 .* is 0"),
        ([[1, 1], [-2, 1]], "row 2, column 1"),
        ([[1, 2]], "1 by 2"),
    ],
)
def test_what_is_no_comparison_matrix_is_refused(A, message):
    with pytest.raises(InputError, match=message):
        rate_alternatives(A)


def test_consistent_symbolic_comparisons_have_no_error():
    a, b = sympy.symbols("a b")
    assert rate_alternatives([[1, a, a * b], [1 / a, 1, b], [1 / (a * b), 1 / b, 1]]).value == 1


def test_consistent_symbolic_comparisons_make_a_theorem():
    s = sympy.Symbol("s")
    assert r"\mu = 1" in latex(rate_alternatives([[1, s], [1 / s, 1]]), theorem=True)
