import random
from decimal import Decimal
from fractions import Fraction
from math import gcd, prod

import numpy as np
import pytest
import sympy
from sympy import Rational as Q
from sympy import exp, log, pi, sqrt

from tropsym import InputError, LimitError, OperationError, UndecidableError
from tropsym.arithmetic.coprime import coprime_base, multiplicity
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.logarithms import exponential, logarithm
from tropsym.arithmetic.real import FLOAT_ACCURACY, approximate, divide, from_sympy, sign, to_sympy

P, R = 2**89 - 1, 2**107 - 1  # primes too large to find by trial division


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (0.1, Q(1, 10)),
        (1 / 3, Q(1, 3)),
        (-22 / 7, Q(-22, 7)),
        (0.333333, Q(333333, 10**6)),
        (0.1 + 0.2, Q(30000000000000004, 10**17)),
        (1e-30, Q(1, 10**30)),
        (1e22, 10**22),
        (np.float32(0.1), Q(1, 10)),
        (np.float64(2 / 3), Q(2, 3)),
        (np.int64(7), 7),
        (Decimal("2.50"), Q(5, 2)),
        (Fraction(3, 9), Q(1, 3)),
        (sympy.Float(0.1), Q(1, 10)),
        (sympy.Float("0.1234567890123456789012345"), Q(1234567890123456789012345, 10**25)),
        (0.5 * sympy.Symbol("a"), sympy.Symbol("a") / 2),
        (float("-inf"), -sympy.oo),
    ],
)
def test_a_float_means_what_was_typed(typed, meant):
    assert exact(typed) == meant


@pytest.mark.parametrize(
    ("value", "error"),
    [
        (float("nan"), InputError),
        (sympy.I, InputError),
        (sympy.zoo, InputError),
        (1j, OperationError),
        (True, OperationError),
        ("1", OperationError),
        (Decimal("1e999999999"), LimitError),
    ],
)
def test_what_is_no_real_number_is_refused(value, error):
    with pytest.raises(error):
        exact(value)


@pytest.mark.parametrize("seed", range(30))
def test_field_arithmetic_agrees_with_sympy_at_high_precision(seed):
    r = random.Random(seed)
    atoms = r.sample([1, sqrt(2), sqrt(3), sqrt(6), exp(Q(1, 5)), sympy.E, pi, log(6), 2 ** Q(1, 3)], 3)
    a, b, c = (
        sum(r.randint(1, 4) * r.choice([-1, 1]) * atom for atom in r.sample(atoms, 2)) for _ in range(3)
    )
    result = divide(from_sympy(a), from_sympy(b)) * from_sympy(c) - divide(from_sympy(c), from_sympy(a))
    expected = (a / b * c - c / a).evalf(60)
    assert abs(to_sympy(result).evalf(60) - expected) < Q(1, 10**50)
    assert sign(result) == sympy.sign(expected)
    assert approximate(result) == pytest.approx(float(expected), rel=FLOAT_ACCURACY)
    assert sign(divide(result, from_sympy(b)) * from_sympy(b) - result) == 0


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (sqrt(10**400 + 1) - 10**200, 1),
        (sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2), 0),
        (log(P * R) - log(P) - log(R), 0),
        (log(P * R + 1) - log(P) - log(R), 1),
        (log(1 + sqrt(2)) + log(sqrt(2) - 1), 0),
        (exp(pi * sqrt(163)) - 262537412640768744, -1),
        (sympy.gamma(Q(1, 3)) - 3, -1),
    ],
)
def test_signs_are_exact_on_ties_and_near_ties(value, expected):
    assert sign(from_sympy(value)) == expected


def test_the_sign_of_a_symbol_comes_from_its_assumptions():
    p, q = sympy.symbols("p q", positive=True)
    assert sign(divide(from_sympy(-p), from_sympy(p + q))) == -1
    with pytest.raises(UndecidableError, match="p - q"):
        sign(from_sympy(p - q))


def test_a_square_of_unknown_sign_keeps_its_absolute_value_under_a_root():
    a = sympy.Symbol("a", real=True)
    assert exponential(divide(logarithm((a - 1) ** 2), 2)).subs(a, -2) == 3
    assert exponential(divide(logarithm(a**2), 2)).subs(a, -2) == 2


def test_a_root_of_a_very_long_integer_comes_back():
    n = 10**3000 + 7
    assert (
        sign(logarithm(exponential(divide(logarithm(sympy.Integer(n)), 2))) * 2 - logarithm(sympy.Integer(n)))
        == 0
    )


@pytest.mark.parametrize("seed", range(10))
def test_a_coprime_base_is_coprime_and_generates_its_integers(seed):
    r = random.Random(seed)
    integers = [prod(r.choices([2, 6, 15, P, P * R, 49], k=3)) for _ in range(4)]
    base = coprime_base(integers)
    assert all(gcd(a, b) == 1 for a in base for b in base if a < b)
    assert [prod(b ** multiplicity(b, n) for b in base) for n in integers] == integers


def test_a_near_tie_of_many_roots_is_settled_by_digits():
    roots = sum(map(sympy.cbrt, sympy.primerange(30)))
    below = sympy.floor(roots.evalf(300) * 10**200) / 10**200
    assert sign(from_sympy(roots - below)) == 1


def test_a_quotient_of_a_huge_degree_in_its_generators_is_left_uncancelled():
    first, second = (1 / (sympy.exp(sympy.Rational(1, n)) + sympy.exp(7)) for n in (1000003, 999983))
    assert approximate(from_sympy(first) + from_sympy(second)) == pytest.approx(float(first + second))


def test_numbers_beyond_any_ball_are_undecidable():
    with pytest.raises(UndecidableError, match="too large"):
        sign(
            from_sympy(
                sympy.exp(sympy.exp(sympy.exp(sympy.exp(10))))
                - sympy.exp(sympy.exp(sympy.exp(sympy.exp(11))))
            )
        )
