import io
import pickle
import random
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import sparse
from scipy.optimize import linprog
from sympy import Rational as R

from tropsym import InputError, MaxTimes, rate_alternatives, read_table

RATINGS = (1, R(1, 2), R(1, 6))
CHAIN = np.array([[1, 2, 0], [0, 1, 3], [0, 0, 1]])
WITH_NAN = np.where(CHAIN, CHAIN, np.nan)


@pytest.mark.parametrize(
    "A",
    [
        [[1, 2, None], [1 / 2, 1, 3], [None, 1 / 3, 1]],
        [[None, 2, ""], [MaxTimes.zero, pd.NA, 3], [None, sympy.nan, None]],
        [[1, 2, 0], [1 / 2, 1, 3], [0, 1 / 3, 1]],
        CHAIN,
        WITH_NAN,
        pd.DataFrame(WITH_NAN).astype("Int64"),
        np.ma.array(CHAIN + 7 * (CHAIN == 0), mask=CHAIN == 0),
        list(np.ma.masked_equal(CHAIN, 0)),
        sparse.csr_array(CHAIN),
        sparse.dok_matrix(CHAIN),
        MaxTimes.matrix(CHAIN),
    ],
)
def test_a_missing_comparison_does_not_count(A):
    rated = rate_alternatives(A)
    assert (rated.error, rated.ratings, rated.uncompared) == (1, RATINGS, (("x1", "x3"),))
    assert rated.verify() and "no comparison for 1 pair" in str(rated)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,1,2,\nb,1/2,1,3\nc,,1/3,1",
        ",a,b,c\na,,2,6\nb,,,3\nc,,,",
        ",a,b,c\na,-,-,-\nb,1/2,-,-\nc,1/6,1/3,-",
        ",a,b,c\n,-,-,-\na,1,2,6\nb,,1,3\nc,,,1",
        ",1,2,3\n1,,2,\n2,,,3\n3,,,",
        "1,2,6\n,1,3\n,,1",
        "1;2;NA\n0,5;1;3\nNA;1/3;1",
        "   a  b  c\na  1  2  6\nb     1  3\nc        1",
        "1\n1/2 1\n1/6 1/3 1",
    ],
)
def test_a_file_may_have_gaps_or_one_triangle(text):
    assert rate_alternatives(read_table(io.StringIO(text), missing=True)).ratings == RATINGS


def test_a_file_with_gaps_names_the_option_that_allows_them():
    with pytest.raises(InputError, match="missing=True"):
        read_table(io.StringIO("a,b\n1,2\n,1\n"))


@pytest.mark.parametrize("seed", range(6))
def test_the_error_and_the_ratios_agree_with_scipy(seed):
    r, A = random.Random(seed), [[None] * 6 for _ in range(6)]
    pairs = [
        r.sample(pair, 2) for pair in combinations(range(6), 2) if pair[1] == pair[0] + 1 or r.random() < 0.3
    ]
    for i, j in pairs:
        A[i][j] = r.randint(1, 9)
    rated, unit = rate_alternatives(A), np.eye(6)
    rows = np.array([s * (unit[j] - unit[i]) for i, j in pairs for s in (1, -1)])
    sides = np.array([-s * np.log(A[i][j]) for i, j in pairs for s in (1, -1)])
    mu = linprog([0] * 6 + [1], np.c_[rows, -np.ones(len(rows))], sides, bounds=(None, None)).fun
    least = linprog(unit[0] - unit[5], rows, sides + mu, bounds=(None, None)).fun
    assert np.log([float(rated.error), float(rated.ratio("x1", "x6")[0])]) == pytest.approx(
        [mu, least], abs=1e-7
    )
    assert rated.contains(rated.ratings)


def test_unconnected_groups_are_named():
    with pytest.raises(InputError, match=r"groups \('a', 'c'\) and \('b'\)"):
        rate_alternatives([[1, None, 2], [None, 1, None], [None, None, 1]], names="a b c")


def test_a_triangle_without_its_diagonal_is_not_taken_for_a_smaller_table():
    with pytest.raises(InputError, match="ones on its diagonal"):
        rate_alternatives(read_table(io.StringIO(",2,6\n,,3\n,,"), missing=True))


def test_gaps_stay_when_parameters_get_values():
    a = sympy.Symbol("a")
    assert rate_alternatives([[1, a, None], [None, 1, 3], [None] * 3]).subs(a, 2).ratings == RATINGS


def test_stored_gaps_open():
    stored = Path(__file__).parents[1] / "data" / "stored" / "gaps.pickle"
    table, rated = pickle.loads(stored.read_bytes())
    assert table.rows[0] == (1, 2, None) and repr(table).splitlines()[1].split() == ["a", "1", "2"]
    assert (rated.ratings, rated.uncompared) == (RATINGS, (("a", "c"),))
