"""What a beginner types first either works, or raises an error that says what to type."""

import inspect
import random

import pytest
import sympy
from matplotlib.figure import Figure

from tropsym import (
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    TropsymError,
    by_cases,
    maximize,
    minimize,
    plot,
    solve,
)

x, y, a = MaxPlus.symbols("x y a")
f = 2 * x + x**-1
constraint = a / x <= y


def test_an_expression_is_called_at_a_point():
    assert f(2) == f(x=2) == MaxPlus(4)
    assert (x + y**2)(1, 3) == MaxPlus.parse("x2 + x10^2")(1, 3) == MaxPlus(6)
    assert (x * y**2)(x=y, y=x) == y * x**2
    assert MaxPlus(3)(7) == MaxPlus(3)


def test_subs_takes_keywords():
    assert f.subs(x=2) == MaxPlus(4)
    assert constraint.subs(a=1, y=2) == (1 / x <= 2)
    assert MaxPlus.matrix([[x, 1]]).subs(x=2) == MaxPlus.matrix([[2, 1]])
    assert minimize(a / x + x, [x]).subs(a=4).value == 2
    assert solve(a <= x, [x]).subs(a=4).as_set() == sympy.Interval(4, sympy.oo)


@pytest.mark.parametrize("bounds", [(0, 1), [0, 1], [(0, 1)], (x, 0, 1), [("x", 0, 1)]])
def test_bounds_have_short_forms(bounds):
    assert (minimize(f, bounds).value, maximize(f, bounds).value) == (2, 3)


def test_ranges_name_the_unknowns_and_a_tuple_of_symbols_is_no_range():
    assert minimize(a * x * y, [(x, 1, 2), (y, 3, None)]).value == a.conventional() + 4
    assert minimize(x / y + y / a + a / x, (x, y, a)).problem.unknowns == (x, y, a)


def test_a_range_of_a_plot_goes_to_the_axis_of_its_symbol():
    assert plot(f, (x, -3, 4), ax=Figure().add_subplot()).get_xlim() == (-3, 4)
    assert plot(minimize(f), (-3, 4), ax=Figure().add_subplot()).get_xlim() == (-3, 4)
    ax = plot(a * x + y, (y, 0, 2), (x, -1, 1), at={a: 0}, ax=Figure().add_subplot())
    assert (ax.get_xlim(), ax.get_ylim()) == ((-1, 1), (0, 2))


@pytest.mark.parametrize("T", [MaxPlus, MinPlus, MaxTimes, MinTimes])
def test_arithmetic_on_a_constraint_keeps_its_solutions(T):
    rng = random.Random(0)
    u, v = T.symbols("u v")
    p = sympy.Symbol("p", negative=True)
    for c in u + 2 <= v, T.parse("2 v < u"), sympy.Eq(u, v):
        changed = [c * u, 3 * c, sympy.Integer(3) * c, (u + v) * c, c / v, 2 / c, c**2, c**-0.5, c**p]
        for _ in range(12):
            point = {u: rng.randint(1, 4), v: rng.randint(1, 4), p: -2}
            assert {bool(each.subs(point)) for each in changed} == {bool(c.subs(point))}


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        (lambda: 2 * x ^ 2 + 1, "x**2"),
        (lambda: 2 ^ x, "x**2"),
        (lambda: max(x, y), "max(f, g) is f + g"),
        (lambda: max(*MinPlus.symbols("x y")), "max(f, g) is (f**-1 + g**-1)**-1"),
        (lambda: f.diff(x), "f.conventional().diff(x.conventional())"),
        (lambda: sympy.diff(f, x), "f.conventional().diff(x.conventional())"),
        (lambda: (x + 1)(x + 2), "f*(g)"),
        (lambda: x(1), "x1:4"),
        (lambda: (a * x)(1, 2), "f(a=1, x=1)"),
        (lambda: (x * y)(1), "f(x=1, y=1)"),
        (lambda: f(y=1), "no symbol y"),
        (lambda: f.subs(2), "subs(x=2)"),
        (lambda: f.subs(x), "subs(x=2)"),
        (lambda: f.evalf(x=2), "f.subs(x=2)"),
        (lambda: by_cases(f, x), "by_cases(roots, f, x)"),
        (lambda: MaxPlus([[1, 2]]), "MaxPlus.matrix"),
        (lambda: minimize(a * x, (0, 1)), "{x: (0, 1)}"),
        (lambda: minimize(f, (x, 1)), "{x: (0, 1)}"),
        (lambda: minimize(f, [(x, 0, 1), (x, 2, 3)]), "two ranges"),
        (lambda: minimize(f, x >= 0), "subject_to="),
        (lambda: minimize(f, [x >= 0, x <= 1]), "subject_to="),
        (lambda: plot(f, -3, 3), "(x, -3, 3)"),
        (lambda: plot(f, (y, -3, 3)), "symbols are: x"),
        (lambda: plot(f, (x, -3, 3), xlim=(0, 1)), "twice"),
        (lambda: constraint + x, "c.lhs + g"),
        (lambda: constraint * constraint, "c.lhs"),
        (lambda: constraint * MaxPlus.zero, "say nothing"),
        (lambda: constraint**0, "say nothing"),
        (lambda: constraint ** sympy.Symbol("p"), "positive=True"),
    ],
)
def test_a_guess_with_no_clear_meaning_is_told_what_to_type(guess, advice):
    with pytest.raises(TropsymError) as caught:
        guess()
    assert advice in str(caught.value)


def test_the_advice_on_slopes_works():
    assert f.conventional().diff(x.conventional()).subs(x.conventional(), 5) == 1


def test_help_opens_with_what_a_beginner_needs():
    opening = inspect.getdoc(MaxPlus)[:600]
    assert all(word in opening for word in ("symbols", "parse", "minimize", "conventional"))


def test_an_equation_written_with_two_equals_signs_is_not_said_to_have_no_solution():
    with pytest.raises(TropsymError, match=r"Write sympy\.Eq"):
        solve(x + 2 == 2)
