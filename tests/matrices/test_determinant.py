import random
from fractions import Fraction
from itertools import combinations, permutations
from math import inf

import numpy as np
import pytest
import sympy
from scipy.optimize import linear_sum_assignment

from tests.matrices.samples import carried, samples, value, with_symbols
from tropsym import InputError, LimitError, MaxPlus, UndecidableError, limits


def test_the_determinant_is_the_best_permutation(T):
    for seed, rows in enumerate(samples(40)):
        weights = {p: sum(rows[i][j] for i, j in enumerate(p)) for p in permutations(range(len(rows)))}
        best, matrix = max(weights.values()), carried(T, rows)
        assert matrix.det() == T(value(T, best))
        assert best == -inf or weights[matrix.optimal_permutation()] == best
        symbolic, values = with_symbols(T, rows, seed)
        assert symbolic.det().subs(values) == matrix.det()


def test_a_large_determinant_agrees_with_scipy(T):
    rows = np.random.default_rng(0).integers(1, 1000, (60, 60))
    costs = np.log(rows) if T.is_multiplicative else rows
    chosen = rows[linear_sum_assignment(costs, maximize=T.direction > 0)]
    assert T.matrix(rows).det() == T.product(chosen)


def test_a_guess_that_floats_get_wrong_is_repaired(T):
    fine = np.random.default_rng(3).integers(0, 50, (20, 20))
    # Each row has its own large factor, beside which floats lose the small ones.
    rows = [[T(10 ** (30 + i)) * T(1 + Fraction(int(w), 10**25)) for w in row] for i, row in enumerate(fine)]
    best = fine[linear_sum_assignment(fine, maximize=T.direction > 0)].sum()
    assert fine[range(20), T.matrix(rows).optimal_permutation()].sum() == best


def test_a_singular_pattern_has_no_optimal_permutation():
    with pytest.raises(InputError, match="determinant is 𝟘"):
        MaxPlus.matrix([[1, -inf], ["a", -inf]]).optimal_permutation()


def test_a_symbolic_permutation_is_given_only_if_it_is_always_optimal():
    assert MaxPlus.matrix([["a", "1 a"], ["b", "b"]]).optimal_permutation() == (1, 0)
    assert MaxPlus.matrix([["a + b", "a"], [0, 0]]).optimal_permutation() == (0, 1)
    p = sympy.Symbol("p", negative=True)
    assert MaxPlus.matrix([[p, 0], [0, p]]).optimal_permutation() == (1, 0)
    with pytest.raises(UndecidableError, match=r"\(0, 1\) weighs a.*\(1, 0\) weighs 5"):
        MaxPlus.matrix([["a", 2], [3, 0]]).optimal_permutation()


def test_one_symbol_in_a_large_matrix_costs_little():
    rows = np.random.default_rng(1).integers(0, 99, (30, 30)).tolist()
    rows[3][4] = "a"
    matrix = MaxPlus.matrix(rows)
    for a in 0, 500:
        assert matrix.det().subs("a", a) == matrix.subs("a", a).det()


def test_too_many_permutations_meet_the_limit():
    with limits(terms=1000), pytest.raises(LimitError, match="subs"):
        MaxPlus.matrix([MaxPlus.symbols(f"a{i}(:7)") for i in range(7)]).det()


@pytest.mark.parametrize("seed", range(6))
def test_entries_may_have_negative_fractional_and_irrational_exponents(seed):
    r, (a, b), p = random.Random(seed), MaxPlus.symbols("a b"), sympy.Symbol("p", positive=True)
    exponents = [
        0,
        1,
        -1,
        -8,
        7,
        sympy.Rational(-2, 3),
        *([sympy.sqrt(2), -p, 1 / (1 + sympy.pi)] * (seed % 2)),
    ]
    rows = [
        [r.randint(-3, 3) * a ** r.choice(exponents) * b ** r.choice(exponents) for _ in range(4)]
        for _ in range(4)
    ]
    terms = (MaxPlus.product(rows[i][j] for i, j in enumerate(order)) for order in permutations(range(4)))
    assert MaxPlus.matrix(rows).det() == MaxPlus.sum(terms)


def test_known_minors_and_characteristic_polynomial():
    assert [m.value for m in (MaxPlus.matrix([[1, 2], [3, 4]]) ** 0).minors(1)] == [0, -inf, -inf, 0]
    A, x = MaxPlus.matrix([[1, 3, 2], [0, 4, 1], [2, 5, 0]]), MaxPlus.symbols("x")
    assert A.charpoly(x) == A.charpoly(sympy.Symbol("x")) == x**3 + 4 * x**2 + 6 * x + 8
    assert (A.minors(0), A.minors(3), A.charpoly(5).value) == ((MaxPlus.one,), (A.det(),), 15)
    assert MaxPlus.matrix([["a", "b"], ["c", "d"]]).charpoly(x).equals("x^2 + a x + d x + a d + b c")
    with pytest.raises(InputError, match="from 0 to 3, not 4"):
        A.minors(4)


def test_minors_come_in_lexicographic_order(T):
    for rows in samples(10, largest=4, square=False):
        k, (down, across) = min(2, len(rows), len(rows[0])), (range(len(rows)), range(len(rows[0])))
        expected = (
            max(sum(rows[i][j] for i, j in zip(r, p, strict=True)) for p in permutations(c))
            for r in combinations(down, k)
            for c in combinations(across, k)
        )
        assert carried(T, rows).minors(k) == tuple(T(value(T, level)) for level in expected)


def test_the_essential_terms_of_the_characteristic_polynomial_make_the_same_function(T, monkeypatch):
    x = T.symbols("x")
    for rows in samples(20):
        full = carried(T, rows).charpoly(x)
        with monkeypatch.context() as patch:
            patch.setattr("tropsym.matrices.determinant._LARGEST_IN_FULL", 0)
            assert carried(T, rows).charpoly(x).equals(full)


def test_a_large_characteristic_polynomial_has_the_values_of_assignments():
    rows = np.random.default_rng(5).integers(0, 1000, (40, 40))
    polynomial = MaxPlus.matrix(rows).charpoly("x")
    for x in range(700, 1020, 7):
        table = np.where(np.eye(40), np.maximum(rows, x), rows)
        assert polynomial.subs("x", x).value == table[linear_sum_assignment(table, maximize=True)].sum()
