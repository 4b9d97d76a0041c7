from collections import Counter
from random import Random

import pytest
import sympy
from sympy import I, Poly, Rational, cos, exp, log, sin, sqrt

from tropsym import InputError, LimitError, MaxPlus, MaxTimes, MinPlus, MinTimes, NotTropicalError
from tropsym.geometry import roots, tropicalize

x, y, t, a = sympy.symbols("x y t a")


@pytest.mark.parametrize(
    ("T", "p_adic", "t_adic"),
    [(MinPlus, 2, 2), (MaxPlus, -2, -2), (MaxTimes, Rational(1, 9), exp(-2)), (MinTimes, 9, exp(2))],
    ids=str,
)
def test_the_sign_convention(T, p_adic, t_adic):
    z = T.symbols("x")
    assert tropicalize(18 * x - 1, T) == z + T.one
    assert tropicalize(18 * x - 1, T, 3) == p_adic * z + T.one
    assert tropicalize(5 * t**2 * x - 1, T, t) == t_adic * z + T.one
    assert tropicalize(x - x, T) == T.zero


@pytest.mark.parametrize(
    ("ordinary", "valuation", "expected"),
    [
        ((x + y) * (x - y), "trivial", "x^2 ⊕ y^2"),
        ((x + I) * (x - I), "trivial", "x^2 ⊕ 0"),
        ((sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6))) * x + 1, "trivial", "0"),
        ((sin(1) ** 2 + cos(1) ** 2 - 1) * x + y, "trivial", "y"),
        ((x**2 - 1) / (x - 1), "trivial", "x ⊕ 0"),
        ((x + 1) ** 2 + (x + 3), 2, "x^2 ⊕ x ⊕ 2"),
        (0.25 * x + Rational(8, 3) / y + sqrt(x), 2, "(-2) x ⊕ 3 y^-1 ⊕ x^(1/2)"),
        (sqrt(2) * x + (1 + I) ** 3, 2, "(1/2) x ⊕ 3/2"),
        ((1 + t) * x - x + t ** Rational(-1, 2), t, "1 x ⊕ (-1/2)"),
        (x / (1 - t) - x * (1 + t) + 1 / (y * (t + t**2)), t, "2 x ⊕ (-1) y^-1"),
        ((sin(t) - t) * x + sqrt(1 + t) - 1, t, "3 x ⊕ 1"),
        (x * (t**2 - 1) / (t - 1) - x * t - x + t, t, "1"),
        (Poly(t * x**2 + t**3 * x**2 + y, x, y, t), t, "1 x^2 ⊕ y"),
        (Poly(a * t * x + 1, x), t, "1 x ⊕ 0"),
        (Poly((x + 1) ** 2, x, modulus=2), "trivial", "x^2 ⊕ 0"),
        (12, 2, "2"),
    ],
    ids=str,
)
def test_terms_cancel_before_valuations_are_taken(ordinary, valuation, expected):
    assert tropicalize(ordinary, MinPlus, valuation) == MinPlus.parse(expected)


def test_symbols_match_by_name_and_the_others_are_indeterminates():
    small = sympy.Symbol("t", positive=True)
    assert tropicalize((a - 1) * small * x + a, MinPlus, t, variables="x") == MinPlus.parse("1 x ⊕ 0")


def test_the_tropical_roots_are_the_valuations_of_the_roots():
    random = Random(10)
    for _ in range(15):
        orders = [random.randint(-2, 2) for _ in range(5)]
        for valuation, base in (3, Rational(3)), (t, t):
            ordinary = sympy.prod(x - random.choice([1, -1, 2, -2]) * base**order for order in orders)
            assert roots(tropicalize(ordinary, MinPlus, valuation)) == Counter(orders)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((x, MinPlus, 6), InputError, "a prime"),
        ((x, MinPlus, "t"), InputError, "sympy.Symbol"),
        ((x, 2), InputError, "is a semifield"),
        (("x + 1", MinPlus), InputError, "not this str"),
        ((MinPlus.symbols("x"), MinPlus), InputError, "not this tropical"),
        ((sin(x) + 1, MinPlus), NotTropicalError, r"sin\(x\)"),
        ((1 / (x + 1), MinPlus), NotTropicalError, "Not a polynomial in x"),
        ((sympy.pi * x, MinPlus, 2), InputError, "no algebraic number"),
        (((2 + I) * x, MinPlus, 5), InputError, "conjugates"),
        ((log(t) * x, MinPlus, t), InputError, "no series"),
        ((exp(1 / t) * x, MinPlus, t), InputError, "no series"),
        ((exp(-1 / t) * x, MinPlus, t), InputError, "no series"),
        ((sin(1 / t) * x, MinPlus, t), InputError, "no series"),
        ((Poly(x + 2, x, modulus=5), MinPlus, 2), InputError, "no 2-adic valuation"),
        (((x + y + 1) ** 100000, MinPlus), LimitError, "Expanding"),
    ],
)
def test_bad_input_is_explained(arguments, error, message):
    with pytest.raises(error, match=message):
        tropicalize(*arguments)
