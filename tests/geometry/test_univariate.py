import pickle
from itertools import combinations
from random import Random

import pytest
import sympy
from sympy import Rational, sqrt

from tests.geometry.samples import polynomial, sparse, value
from tropsym import InputError, MaxPlus, MaxTimes, MinPlus, NotTropicalError, UndecidableError
from tropsym.geometry import factor, newton_polygon, piecewise, roots

x, a, b, c = MaxPlus.symbols("x a b c")
A, B = sympy.symbols("a b")
p, q = sympy.symbols("p q", positive=True)


def brute_force_roots(levels):
    found = {}
    for ((i,), u), ((k,), v) in combinations(levels.items(), 2):
        tie = (u - v) / (k - i)
        values = {e: level + e * tie for (e,), level in levels.items()}
        tight = [e for e in values if values[e] == max(values.values())]
        if len(tight) > 1:
            found[tie] = max(tight) - min(tight)
    return found


@pytest.mark.parametrize(
    ("semifield", "text", "expected"),
    [
        (MinPlus, "1", {}),
        (MinPlus, "x^2", {}),
        (MinPlus, "x^2 ⊕ x", {0: 1}),
        (MinPlus, "x^3 ⊕ 1", {Rational(1, 3): 3}),
        (MaxPlus, "x^3 ⊕ 4x ⊕ 1", {-3: 1, 2: 2}),
        (MaxPlus, "x^(1/2) ⊕ 3 x^-1", {2: Rational(3, 2)}),
        (MaxPlus, "(x ⊕ 1)^1000000 (x ⊕ 2)", {1: 10**6, 2: 1}),
        (MaxTimes, "x^2 ⊕ 2", {sqrt(2): 2}),
    ],
)
def test_known_roots(semifield, text, expected):
    assert roots(semifield.parse(text)) == expected
    assert expected == roots(semifield.parse(text))


def test_roots_factors_and_pieces_agree_with_brute_force(T):
    random = Random(1)
    for _ in range(40):
        levels = sparse(random, 1)
        f, expected = polynomial(T, levels), brute_force_roots(levels)
        found = roots(f)
        assert found == {value(T, root): multiplicity for root, multiplicity in expected.items()}
        assert list(found) == sorted(found)
        assert found.lowest_exponent == min(levels)[0]
        assert factor(f).equals(f)
        pieces = piecewise(f)
        for point in {*expected, random.randint(-20, 20), -99, 99}:
            top = max(level + e * point for (e,), level in levels.items())
            assert pieces.subs("x", value(T, point)) == value(T, top)


def test_degree_200_has_the_odd_numbers_as_roots():
    assert roots(MaxPlus.sum(-i * i * x**i for i in range(201))) == dict.fromkeys(range(1, 400, 2), 1)


def test_roots_that_floats_cannot_tell_apart_stay_apart():
    tiny = Rational(1, 10**40)
    assert roots(x**2 + tiny * x + 0) == {-tiny: 1, tiny: 1}
    assert len(roots(MaxTimes.polynomial([1, 1 + tiny, 1], [2, 1, 0], "x"))) == 2


def test_exponents_of_equal_value_are_one_exponent():
    f = x ** sqrt(3 + 2 * sqrt(2)) + 2 * x ** (1 + sqrt(2)) + 3
    assert roots(f) == {sqrt(2) - 1: 1 + sqrt(2)}


def test_factor_splits_off_the_leading_coefficient_and_the_lowest_power():
    assert factor(5 * x**4 + 9 * x**2 + 6 * x) == 5 * x * (x + -3) * (x + 2) ** 2


def test_the_newton_polygon_keeps_only_corners(T):
    levels = {(0,): 0, (1,): 2, (2,): 4, (3,): 0, (4,): 1}
    expected = tuple((e, value(T, levels[e,])) for e in (0, 2, 4))
    assert newton_polygon(polynomial(T, levels)).vertices == expected


def test_the_zero_has_factors_and_pieces_but_no_list_of_roots(T):
    assert factor(T.zero) == T.zero
    assert piecewise(T.zero) == T.zero.value
    assert newton_polygon(T.zero).vertices == ()
    with pytest.raises(InputError, match="Every point is a root"):
        roots(T.zero)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (a * x + b, {B - A: 1}),
        (((x + a) * (x + 1 * a)).expand(), {A: 1, A + 1: 1}),
        (a * (x + a) * (x + b) ** 2, {A: 1, B: 2}),
        (((x + p) * (x + (p + q))).expand(), {p: 1, p + q: 1}),
        (x**p + 3, {3 / p: p}),
        (x**3 + -p * x**2 + -q * x + 0, {0: 3}),
        (x * (a + b) ** -1 + 2, {sympy.Max(A, B) + 2: 1}),
    ],
    ids=str,
)
def test_roots_with_parameters(f, expected):
    assert roots(f, x) == expected


def test_assumptions_settle_comparisons_in_a_times_semifield():
    z = MaxTimes.symbols("z")
    assert roots(((z + p) * (z + (p + q))).expand(), z) == {p: 1, p + q: 1}


def test_roots_with_parameters_hold_at_all_values_of_them(T):
    x, a, b, c = T.symbols("x a b c")
    f = ((x + a) * (x + b) * (x + c)).expand()
    found = roots(f, "x")
    assert factor(f, x).equals(f)
    for values in (1, 2, 3), (5, 2, 2), (4, 9, 7):
        given = dict(zip("abc", values, strict=True))
        assert sorted(root.subs(given) for root in found) == sorted(values)


@pytest.mark.parametrize("function", [roots, factor, piecewise, newton_polygon])
def test_an_open_comparison_is_named(function):
    with pytest.raises(UndecidableError, match=r"which of a c and b² is greater .*a \+ c and 2\*b"):
        function(a * x**2 + b * x + c, x)


def test_bad_input_is_explained():
    with pytest.raises(InputError, match=r"roots\(f, x\)"):
        roots(a * x + b)
    with pytest.raises(InputError, match="tropicalize"):
        roots(A**2 + 1)
    with pytest.raises(NotTropicalError, match="stands in the exponent"):
        roots((x + 1) ** sympy.Symbol("x"), x)


def test_roots_are_a_value():
    found = roots(x**3 + 4 * x + 1)
    assert pickle.loads(pickle.dumps(found)) == found
    assert found.total == 3
    with pytest.raises(TypeError):
        found[0] = 1
