"""A result with a symbolic exponent must agree with the results for its values."""

from itertools import product
from random import Random

import pytest
import sympy
from sympy import Eq, Rational

from tropsym import (
    InfeasibleError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    Problem,
    by_cases,
    limits,
    maximize,
    minimize,
    prove,
    solve,
)

x, y, a = MaxPlus.symbols("x y a")
p, q, n = sympy.Symbol("p", real=True), sympy.Symbol("q", positive=True), sympy.Symbol("n", negative=True)


def all_hold(claims, values):
    return all(claim.subs(values) for claim in claims)


@pytest.mark.parametrize(("claim", "given"), [(x**q <= 1, ()), (~Eq(x**q, 1), ()), (x**p <= 1, p < 0)])
def test_a_counterexample_has_numbers_for_the_exponent_and_the_base(claim, given):
    verdict = prove(claim, given=given)
    assert not verdict and verdict.verify()
    assert claim.subs(verdict.counterexample) is sympy.false


def test_a_solution_set_does_not_repeat_the_sign_of_an_exponent():
    solutions = solve(x**q >= 1)
    assert not solutions.is_empty
    assert solutions.constraints == (MaxPlus(1 / q) <= x,)


def test_an_empty_piece_does_not_stand_for_all_points():
    u, v, c = MinPlus.symbols("u v c")
    claims = [Eq(2 * c**q + 2 / (u * v) ** q, (-2) * (c / u) ** q + (-2) * c**q), (-2) / v <= 0]
    constraints = solve(claims, [u, v]).constraints
    points = [dict(zip((q, u, v, c), each, strict=True)) for each in product([1, 2], *[range(-2, 5, 2)] * 3)]
    assert [all_hold(constraints, each) for each in points] == [all_hold(claims, each) for each in points]
    assert any(all_hold(claims, each) for each in points)


def test_a_condition_on_the_exponent_alone_is_kept():
    solution = minimize(x, {x: (0, 1), y: (0, 1)}, subject_to=~(y**q <= 1))
    assert [all_hold(solution.conditions, {q: k}) for k in (Rational(1, 2), 1, 2)] == [False, False, True]
    assert solution.attained and solution.minimum == MaxPlus.one


def test_a_maximum_depends_on_which_piece_the_exponent_leaves():
    choice = 2 * x**2 <= (-2) * x**2 * y**n + 2 * x ** (1 + n) * y
    cases = by_cases(maximize, 2 * x, {x: (-2, 2), y: (-2, 2)}, subject_to=choice)
    for value, greatest in (-3, 4), (-2, 4), (-1, 3), (Rational(-1, 2), Rational(10, 3)):
        (case,) = (each for each in cases if all_hold(each.conditions, {n: value}))
        assert case.result.value.subs(n, value) == greatest


@pytest.mark.parametrize("seed", range(8))
def test_the_conditions_of_a_choice_are_those_of_each_value_of_its_exponent(seed):
    r = Random(seed)
    box = {x: (-2, 2), y: (-2, 2)}
    choice = (r.randint(1, 5) <= x**q) | ~(y ** (-q) <= r.randint(0, 4)) & (x <= r.randint(-3, 2))
    cases = by_cases(lambda: minimize(MaxPlus.one, box, subject_to=choice).conditions)
    for value in Rational(1, 3), 1, 2, 3:
        try:
            is_feasible = minimize(MaxPlus.one, box, subject_to=choice.subs(q, value)).attained
        except InfeasibleError:
            is_feasible = False
        (found,) = (case.result for case in cases if all_hold(case.conditions, {q: value}))
        assert (not isinstance(found, InfeasibleError) and all_hold(found, {q: value})) == is_feasible


def test_a_case_that_no_exponent_meets_does_not_stop_the_others():
    """Rows take p² for a free symbol, so only the simplex method meets the clash."""
    u, v, c = MaxTimes.symbols("u v c")
    choice = (v ** (1 + p) + 4 <= 0.5) | (v**p / u <= u ** (1 + p) / 4)
    problem = Problem(c ** (1 + p) * v**p + 2 * u**p * v, {u: (0.5, 2), v: None}, subject_to=choice)
    cases = by_cases(lambda: minimize(problem).conditions)
    assert [(case.conditions, case.result) for case in cases] == [((), ())]


def test_the_pieces_of_a_case_that_no_exponent_meets_are_not_listed_without_end():
    """Rows take p log 2 for a symbol of its own."""
    u, c = MaxTimes.symbols("u c")
    choice = (u ** (1 + p) / c >= 1) | (c**-p / 4 + 1 <= 4)
    with limits(cases=100_000):
        cases = by_cases(minimize, u**-1 / 4 + 1, {u: (0.5, 2)}, subject_to=choice)
    for value in -3, Rational(-1, 2), 2:
        (case,) = (each for each in cases if all_hold(each.conditions, {p: value}))
        assert case.result.subs({p: value, c: 1}).value == 1
