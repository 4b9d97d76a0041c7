from itertools import product

import pytest
import sympy
from sympy import EmptySet, Eq, FiniteSet, Interval, oo

from tropsym import InfeasibleError, InputError, MaxPlus, MinTimes, latex, project, solve

x, y, a, b = MaxPlus.symbols("x y a b")


@pytest.mark.parametrize(("level", "solutions"), [(5, FiniteSet(2)), (2, Interval(-oo, -1)), (1, EmptySet)])
def test_an_equation_in_one_unknown(level, solutions):
    found = solve(Eq(x**2 + 3 * x + 2, level))
    assert (found.as_set(), found.is_empty) == (solutions, solutions is EmptySet)


def test_an_empty_set_has_no_point():
    with pytest.raises(InfeasibleError):
        solve([x <= 0, x >= 1]).point()


def test_a_set_with_parameters():
    found = solve(Eq(a * x + b, 0), [x])
    assert (found.parameters, found.conditions) == ((a, b), (b <= 0,))
    assert found.contains({x: 1, a: -1, b: -5}) and {x: 0, a: -1, b: -5} not in found
    assert found.contains({x: 1, a: -1, b: -oo})
    assert solve(a * x <= b, x).as_set() == Interval(-oo, (b / a).conventional())
    assert "Solutions exist exactly if" in latex(found)


def test_what_is_no_element_is_no_solution():
    t = MinTimes.symbols("t")
    found = solve(t <= 2)
    assert found.as_set() == Interval(2, oo)
    assert [found.contains(value) for value in (2, 1, 0, -3, oo)] == [True, False, False, False, False]


def test_a_projection_is_described_without_the_hidden_symbols():
    shadow = project([Eq(x + y, a), y <= b], [x, a, b])
    assert y not in sympy.And(*shadow.constraints).free_symbols
    assert shadow.constraints[0].equals(Eq(x, a) | ((x <= a) & (a <= b)))


def test_a_call_with_nothing_tropical_goes_to_sympy():
    s, t = sympy.symbols("s t")
    assert solve(s**2 - 4, s) == [-2, 2]
    assert solve([s + t - 3, s - t - 1], s, t, dict=True) == [{s: 2, t: 1}]


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: solve(x + 1, x), "no constraint"),
        (lambda: solve("print(1)"), "semifield"),
        (lambda: solve(sympy.Symbol("s"), ["print(1)"]), "semifield"),
        (lambda: solve(x == y, x), "sympy.Eq"),
        (lambda: solve(x <= y, x, dict=True), "not dict"),
        (lambda: solve(x <= y).as_set(), "one unknown"),
        (lambda: solve(x <= y).contains({x: 1}), "no value for y"),
        (lambda: solve(Eq(x + y, 0)).bounds, "2 convex pieces"),
    ],
)
def test_bad_input_is_named(call, reason):
    with pytest.raises(InputError, match=reason):
        call()


def test_a_false_constraint_does_not_hide_the_unknowns_of_the_others():
    solutions = solve([MaxPlus(2) <= 1, x <= 1])
    assert (solutions.unknowns, solutions.as_set()) == ((x,), EmptySet)


def test_ordinary_relations_may_have_an_infinite_side():
    ordinary = sympy.Symbol("x")
    assert solve([sympy.Lt(ordinary, oo), sympy.Gt(ordinary, -oo), x <= 1]).as_set() == Interval(-oo, 1)
    assert solve([sympy.Gt(ordinary, oo), x <= 1]).as_set() == EmptySet


def test_xor_holds_where_an_odd_number_of_its_parts_do():
    assert solve(sympy.Xor(x <= 1, x <= 3, x <= 5)).as_set() == Interval(-oo, 1) | Interval.Lopen(3, 5)


def test_a_set_with_parameters_keeps_its_condition_and_its_open_end():
    solutions = solve([a <= x, ~(x <= b), x <= 2], [x]).as_set()
    for low, strict, ends in (1, 0, [1, 2]), (1, 1, [2]), (0, 1, [2]), (0, 2, []), (3, 0, []):
        section = solutions.subs({a.conventional(): low, b.conventional(): strict})
        assert [k for k in range(-1, 5) if section.contains(k)] == ends


def test_the_pieces_of_a_choice_between_symbolic_powers_cover_it():
    q = sympy.Symbol("q", positive=True)
    claim = ((x**q <= 1) | (y**q <= x)) & (x <= 3)
    pieces = solve(claim, [x, y]).pieces
    for values in product([sympy.Rational(1, 2), 2], range(-1, 5), range(-1, 4)):
        point = dict(zip((q, x, y), values, strict=True))
        assert any(all(c.subs(point) for c in each.constraints) for each in pieces) == bool(claim.subs(point))
