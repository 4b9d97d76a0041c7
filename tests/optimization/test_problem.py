"""How problems may be stated, and what is said when they cannot be."""

import pickle

import pytest
import sympy
from sympy import Interval, oo
from sympy import Rational as Q

from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    NotTropicalError,
    OperationError,
    Problem,
    TropicalSymbol,
    derive,
    minimize,
)

x, y, a, b, c = MaxPlus.symbols("x y a b c")


def test_unknowns_come_from_the_bounds_and_the_rest_are_parameters():
    f = a * x + y / x
    assert Problem(f).unknowns == (a, x, y)
    problem = Problem(f, [y, "x"])
    assert (problem.unknowns, problem.parameters) == ((y, x), (a,))
    assert Problem(f, {sympy.Symbol("x"): (0, 1)}) == Problem(f, {x: Interval(0, 1)})


def test_an_interval_is_ordinary_in_every_semifield(T):
    t = T.symbols("t")
    assert minimize(t, {t: Interval(2, 5)}).value == (2 if T.addition == "max" else 5)
    assert minimize(t + t**-1, {t: Interval(3, 3)}).point() == {t: 3}
    assert minimize(T(1), {t: Interval(-oo, 5)}).interval(t).sup == 5
    assert minimize(T(1), {t: Interval(2, oo)}).interval(t) == Interval(2, oo)


def test_infinities_and_zero_are_open_sides(T):
    t = T.symbols("t")
    assert Problem(t, {t: T.ends}) == Problem(t, {t: (T.zero, None)}) == Problem(t, [t])


def test_a_reversed_pair_in_a_min_semifield_shows_the_fix():
    t = MinPlus.symbols("t")
    with pytest.raises(InfeasibleError, match=r"reverse of the usual one.*\{t: \(1, 0\)\}"):
        minimize(t, {t: (0, 1)})


@pytest.mark.parametrize(
    ("solve", "error", "reason"),
    [
        (lambda: minimize(sympy.Symbol("x")), InputError, "not tropical"),
        (lambda: minimize("x + y"), InputError, "MaxPlus.parse"),
        (lambda: minimize(x <= y), InputError, "not the constraint"),
        (lambda: minimize(x, {x: 3}), InputError, r"pair \(g, h\)"),
        (lambda: minimize(x, {x: (1, 2, 3)}), InputError, r"pair \(g, h\)"),
        (lambda: minimize(x, {x: (0, float("nan"))}), InputError, "NaN"),
        (lambda: minimize(x, {x: Interval.open(0, 1)}), InputError, "open end"),
        (lambda: minimize(x, {x: (None, MaxPlus.zero)}), InfeasibleError, "other than 𝟘"),
        (lambda: minimize(x, [x, x]), InputError, "twice"),
        (lambda: minimize(x, [2 * x]), InputError, "Expected a symbol"),
        (lambda: minimize(x, [MinPlus.symbols("x")]), OperationError, "MaxPlus.*MinPlus"),
        (lambda: Problem((x + y) ** -1).eliminate(x), NotTropicalError, "divides by the sum x ⊕ y"),
        (lambda: minimize(x ** sympy.Symbol("y") + y), NotTropicalError, "unknown y stands in the exponent"),
        (lambda: minimize(x * sympy.sin(sympy.Symbol("x"))), NotTropicalError, r"sin\(x\)"),
        (lambda: Problem(x, subject_to=[x <= y + 1]).eliminate(x), NotTropicalError, "not convex"),
        (lambda: Problem(x, subject_to=[sympy.Eq(x + y, 1)]).eliminate(x), NotTropicalError, "not convex"),
        (lambda: minimize(x, subject_to=[x == y]), InputError, "sympy.Eq"),
        (lambda: minimize(x, subject_to=[x <= MaxPlus.zero]), InfeasibleError, "x ≤ 𝟘"),
        (lambda: minimize(x, subject_to=[1 * x <= x]), InfeasibleError, "1 x ≤ x"),
        (lambda: minimize(x, subject_to=[1 * x + a <= y, y <= x]), InfeasibleError, "1 x ≤ y\n  y ≤ x"),
        (lambda: derive(x, prune="some"), InputError, "'none', 'like' or 'full'"),
        (lambda: Problem(a * x, [x]).eliminate(a), InputError, "a is not an unknown"),
        (lambda: minimize(a * x + x**-1, [x]).interval(x), InputError, r"subs\(\{a: 1\}\)"),
        (lambda: minimize(a * x + x**-1, [x]).subs({x: 1}), InputError, "x is not a parameter"),
        (lambda: minimize(x + x**-1 + y).contains({x: 0}), InputError, "no value for y"),
    ],
)
def test_bad_input_is_named(solve, error, reason):
    with pytest.raises(error, match=reason):
        solve()


def test_an_equation_of_monomials(T):
    s, t = T.symbols("s t")
    solution = minimize(s + t, subject_to=sympy.Eq(s * t, 4))
    assert solution.minimum == T(4) ** Q(1, 2)
    assert solution.is_unique


def test_feasibility_is_a_closed_form_and_the_minimum_is_simplified_under_it():
    solution = minimize(x / y + c, [x, y], subject_to=[a * y <= x, b * x <= y, c <= a])
    assert set(solution.conditions) == {a * b <= 0, c <= a}
    assert solution.minimum == a
    with pytest.raises(InfeasibleError, match="break the condition a b ≤ 0"):
        solution.subs({a: 1, b: 1, c: 0})


def test_a_condition_can_be_an_equation():
    assert minimize(x, {x: (a, a)}, subject_to=[sympy.Eq(x, b)]).conditions == (sympy.Eq(a, b),)


def test_bounds_and_coefficients_may_be_sums_of_parameters():
    solution = minimize(x**-1 + x / (a + b), {x: (a, a + c)})
    assert solution.conditions == ()
    for values in {a: 1, b: 5, c: 2}, {a: 4, b: 0, c: 9}, {a: -3, b: 0, c: -1}:
        assert solution.minimum.subs(values) == solution.subs(values).minimum


def test_ordinary_symbols_and_expressions_are_parameters_too(T):
    t = T.symbols("t")
    g, u = sympy.symbols("g u", positive=True)
    solution = minimize((u**2 + 1) / t + u * t, {t: (g, None)})
    assert solution.parameters == (g, u)
    for values in {g: 1, u: 2}, {g: 7, u: 3}, {g: Q(1, 9), u: 1}:
        assert solution.minimum.subs(values).equals(solution.subs(values).minimum)


def test_symbolic_exponents_with_a_box_and_numeric_coefficients(T):
    t = T.symbols("t")
    p, q = sympy.symbols("p q", positive=True)
    solution = minimize(5 * t**-p + 2 * t**q + 3, {t: Interval(1, 2)})
    for values in {p: 1, q: 2}, {p: Q(1, 3), q: Q(1, 2)}, {p: 7, q: 1}:
        assert solution.minimum.subs(values) == solution.subs(values).minimum


def test_a_parameter_may_become_zero():
    assert minimize(a / x + x, {x: (1, 2)}).subs({a: MaxPlus.zero}).value == 1


def test_mu_keeps_clear_of_the_users_symbols():
    mu = MaxPlus.symbols("μ")
    solution = minimize(mu * x + x**-1, [x])
    assert solution.mu != mu
    assert solution.bounds[x].upper == solution.mu / mu


def test_results_can_be_looked_up_by_name():
    solution = minimize(MaxTimes.from_conventional("max(2x, 8/x)"))
    assert solution.point()["x"] == solution.point()[sympy.Symbol("x")] == 2
    assert not solution.contains({"x": -2})


def test_what_remains_after_a_step_is_a_problem_of_its_own():
    problem = Problem(
        x + 3 / y + a, {x: (0, 5), y: None, a: (1, None)}, subject_to=[1 * y <= x, a**2 <= y**3]
    )
    rest = problem.eliminate(y).problem
    assert rest.unknowns == (x, a)
    assert minimize(rest).minimum == minimize(problem).minimum
    assert minimize(rest).verify()
    assert Problem(rest.objective, rest.bounds, subject_to=rest.constraints) == rest


def test_results_can_be_pickled():
    derivation = derive(a / x + b * x, {x: (0, c)}, prune="like")
    assert derivation.steps[0].proof.finished
    again = pickle.loads(pickle.dumps(derivation))
    assert (again.problem, again.sizes, again.prune) == (derivation.problem, derivation.sizes, "like")
    assert pickle.loads(pickle.dumps(derivation.solution)).minimum == derivation.solution.minimum
    assert pickle.loads(pickle.dumps(derivation.steps[0])).objective == derivation.steps[0].objective


K, R = sympy.symbols("k r")


@pytest.mark.parametrize(
    "coefficient", [-K, -2 * K, -1 / K, K**2, K * R, (1 - sympy.sqrt(2)) * K, (K + 1) ** -2]
)
@pytest.mark.parametrize("T", [MaxTimes, MinTimes], ids=str)
def test_an_ordinary_symbol_in_a_positive_coefficient_may_be_negative(T, coefficient):
    t, values = T.symbols("t"), {K: -4, R: -9}
    solution, expected = minimize(coefficient * t + t**-1), float(sympy.sqrt(coefficient.subs(values)))
    results = solution.value.subs(values), solution.minimum.subs(values), solution.subs(values).value
    assert list(map(float, results)) == pytest.approx([expected] * 3)
    assert T(coefficient) != T(K)


def test_declared_signs_drop_terms_and_conditions():
    p, t = sympy.Symbol("p", positive=True), MaxTimes.symbols("t")
    solution = minimize(p * x + x + x**-1)
    assert (solution.minimum, solution.conditions) == (MaxPlus(p / 2), ())
    assert (p * x + x).simplify() == p * x
    assert (p * x + x).equals(p * x)
    assert minimize(t, {t: (p, p + 1)}).conditions == ()


def test_indexed_symbols_are_parameters():
    Y = sympy.IndexedBase("Y")
    assert minimize(Y[1] * x + Y[2] / x).subs({Y[1]: 1, Y[2]: 2}).value == Q(3, 2)


def test_a_box_in_many_dimensions_needs_none_of_its_corners():
    many = MaxPlus.symbols("x1:25")
    f = MaxPlus.sum(each + each**-1 for each in many) + a
    assert minimize(f, dict.fromkeys(many, (-1, 1))).minimum == a + 0


def test_uniqueness_does_not_depend_on_the_name_of_a_parameter():
    unknown, value = MaxPlus.symbols("x a")
    for name in "g", "x twin":
        low = TropicalSymbol(MaxPlus, name)
        assert not minimize(value + 0, {unknown: (low, 1 * low)}).is_unique
        assert minimize(value + 0, {unknown: (low, low)}).is_unique
