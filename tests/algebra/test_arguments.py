"""A generator or a zip can be read only once, and must give what a list gives."""

from functools import partial

import pytest
import sympy

from tropsym import Bounds, InputError, MaxPlus, MinPlus, Problem, by_cases, minimize, pareto, prove, solve

x, a, b = MaxPlus.symbols("x a b")
p = sympy.Symbol("p", real=True)

SUBSTITUTED = {
    "expression": lambda: a * x + b,
    "constraint": lambda: a * x <= b,
    "bounds": lambda: Bounds(x, a, b),
    "matrix": lambda: MaxPlus.matrix([[a, 0], [b, 0]]),
    "star": lambda: MaxPlus.matrix([[-1, a], [b**-1, -1]]).star(),
    "greatest solution": lambda: MaxPlus.matrix([[a, 1], [2, 3]]).solve([b, 1]),
    "problem": lambda: Problem(x + a / x, {x: (a, b)}),
    "solution": lambda: minimize(x + a / x, {x: (a, b)}),
    "general solution": lambda: minimize(x + a / x, {x: (a, b)}).general_solution,
    "solution set": lambda: solve([a <= x, x <= b], [x]),
    "frontier": lambda: pareto(x, 4 / x, {x: (a, b)}),
}


@pytest.mark.parametrize("kind", SUBSTITUTED)
def test_subs_takes_a_zip(kind):
    subject = SUBSTITUTED[kind]()
    assert repr(subject.subs(zip([a, b], [1, 2], strict=True))) == repr(subject.subs({a: 1, b: 2}))


def test_each_case_gets_all_constraints_of_a_generator():
    constraints = [x >= -2, x <= 1]
    for cases in (
        by_cases(minimize, x**p, [x], subject_to=iter(constraints)),
        by_cases(partial(minimize, subject_to=iter(constraints)), x**p, [x]),
        by_cases(minimize, x**p, iter([x]), subject_to=[iter(constraints)]),
    ):
        assert [case.result.value for case in cases] == [p, 0, -2 * p]


def test_the_values_of_a_dict_tell_their_semifield():
    y = MinPlus.symbols("y")
    assert prove({"absorption": y <= y + 1}.values())
    assert solve({"cap": y <= 1}.values()).as_set() == sympy.Interval(1, sympy.oo)


@pytest.mark.parametrize("kind", SUBSTITUTED)
@pytest.mark.parametrize("family", [MaxPlus.family("c"), sympy.IndexedBase("c", real=True)])
def test_a_list_for_a_family_starts_alike_in_all_parts(kind, family):
    subject = SUBSTITUTED[kind]().subs({a: family[1], b: family[2]})
    assert repr(subject.subs(family, [1, 2])) == repr(SUBSTITUTED[kind]().subs({a: 1, b: 2}))
    with pytest.raises(InputError, match="where the list for c starts"):
        subject.subs({family: [1]})
