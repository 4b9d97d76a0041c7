"""Programs whose slopes mix algebraic and transcendental numbers, in which quotients tend to swell."""

import random

import pytest
import sympy
from scipy.optimize import linprog
from sympy import E, Eq, Rational, cbrt, log, pi, sqrt

from tropsym import InfeasibleError, LimitError, MaxPlus, chebyshev_fit, limits, minimize
from tropsym.arithmetic.real import approximate, from_sympy, sign
from tropsym.polyhedra.rows import dot
from tropsym.polyhedra.simplex import Optimal, implies, solve
from tropsym.polyhedra.table import RowTable

SLOPES = [sqrt(2), sqrt(3), sqrt(6), pi, 1 / pi, E, cbrt(2), log(2), 1, 1, 2, 0]
x, y, a, b, k = MaxPlus.symbols("x y a b k")


def row(*entries):
    return tuple(from_sympy(sympy.S(entry)) for entry in entries)


@pytest.mark.parametrize("seed", range(12))
def test_programs_agree_with_scipy_and_their_weights_are_exact(seed):
    r = random.Random(seed)
    rows = [
        row(*(r.choice([1, -1]) * r.choice(SLOPES) for _ in range(2)), -1, r.choice(SLOPES)) for _ in range(7)
    ]
    rows += [row(-1, 0, 0, -pi), row(1, 0, 0, -3), row(0, -1, 0, -2), row(0, 1, 0, -E)]
    result = solve(RowTable(rows, 3), [0, 0, 1])
    floats = RowTable(rows, 3).floats
    expected = linprog([0, 0, 1], A_ub=floats[:, :-1], b_ub=-floats[:, -1], bounds=(None, None))
    assert isinstance(result, Optimal)
    assert approximate(result.point[-1]) == pytest.approx(expected.fun, abs=1e-8)
    combined = [sum(weight * rows[i][j] for i, weight in result.weights.items()) for j in range(3)]
    assert [sign(combined[0]), sign(combined[1]), sign(combined[2] + 1)] == [0, 0, 0]
    assert all(sign(dot(each, [*result.point, 1])) <= 0 for each in rows)


@pytest.mark.parametrize(
    ("nudge", "follows"), [(0, True), (Rational(1, 10**300), False), (-Rational(1, 10**300), True)]
)
def test_a_tie_that_rests_on_a_relation_between_roots_is_seen(nudge, follows):
    table = RowTable([row(pi + sqrt(2), sqrt(3), 1)], 2)
    multiple = row((pi + sqrt(2)) * (pi - sqrt(2)), sqrt(3) * pi - sqrt(6), pi - sqrt(2) + nudge)
    assert implies(table, multiple) == follows


def swelling(low):
    f = y / x + 2 * x ** -sqrt(2) * y ** Rational(-3, 2)
    box = {x: (low, (-2) * b**2 * k), y: ((-2) * b**2 / a / k, None)}
    return minimize(f, box, subject_to=[Eq((-1) * a * k * x * y**pi, 2 * x**E)])


def test_a_closed_form_with_three_irrational_exponents_agrees_with_scipy():
    solution, r, feasible = swelling(-1), random.Random(1), 0
    for _ in range(8):
        A, B, K = (r.randint(-2, 4) for _ in range(3))
        expected = linprog(
            [0, 0, 1],
            A_ub=[[-1, 1, -1], [-(2**0.5), -1.5, -1], [1, 0, 0]],
            b_ub=[0, -2, 2 * B + K - 2],
            A_eq=[[float(1 - E), float(pi), 0]],
            b_eq=[3 - A - K],
            bounds=[(-1, None), (2 * B - 2 - A - K, None), (None, None)],
        )
        values = {a: A, b: B, k: K}
        if expected.success:
            feasible += 1
            assert float(solution.minimum.subs(values)) == pytest.approx(expected.fun)
        else:
            with pytest.raises(InfeasibleError):
                solution.subs(values)
    assert 2 < feasible < 8


def test_irrational_work_has_a_limit():
    with limits(terms=3000), pytest.raises(LimitError, match="Round some of them"):
        swelling(-2)


def test_a_fit_whose_exact_error_has_a_term_for_each_permutation_is_refused():
    predictors = [[sympy.sin(i * j + 1) for j in range(8)] for i in range(1, 14)]
    with pytest.raises(LimitError, match="Round some of them"):
        _ = chebyshev_fit(predictors, list(range(13))).value


def test_a_fit_of_irrational_predictors_agrees_with_scipy():
    X = [[1, sqrt(2) * i, pi ** (i % 3), E * i * i + 1, sqrt(3) + pi * (i % 4)] for i in range(1, 12)]
    y = [i % 5 for i in range(11)]
    rows = [[side * float(entry) for entry in each] + [-1] for side in (1, -1) for each in X]
    expected = linprog([0] * 5 + [1], A_ub=rows, b_ub=y + [-each for each in y], bounds=(None, None))
    assert float(chebyshev_fit(X, y).value) == pytest.approx(expected.fun)
