"""No global setting changes a value, and tropsym changes no global setting."""

import decimal
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

from tropsym import LimitError, MaxPlus, MaxTimes, chebyshev_fit, minimize
from tropsym.arithmetic.real import ball, from_sympy


@contextmanager
def integer_digits(most):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(most)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def settings():
    context = decimal.getcontext()
    return (
        context.prec,
        np.get_printoptions(),
        np.geterr(),
        mpmath.mp.prec,
        flint.ctx.prec,
        sys.get_int_max_str_digits(),
    )


SETTINGS = {
    "none": lambda: decimal.localcontext(),
    "decimal precision": lambda: decimal.localcontext(prec=3, Emax=5, Emin=-5, rounding=decimal.ROUND_UP),
    "decimal traps": lambda: decimal.localcontext(prec=3, traps=list(decimal.getcontext().traps)),
    "numpy printing": lambda: np.printoptions(precision=2, legacy="1.13"),
    "numpy errors": lambda: np.errstate(all="raise"),
    "mpmath low": lambda: mpmath.workprec(8),
    "mpmath high": lambda: mpmath.workprec(500),
    "flint": lambda: flint.ctx.workprec(4),
    "integer digits": lambda: integer_digits(640),
}
with mpmath.workdps(50):
    NUMBERS = [
        (1234567.891, Fraction(1234567891, 1000)),
        (1e300, 10**300),
        (2 / 3, Fraction(2, 3)),
        (np.float64(0.12345678901234), Fraction("0.12345678901234")),
        (np.float32(1234.567), Fraction("1234.567")),
        (decimal.Decimal("1234567.891"), Fraction(1234567891, 1000)),
        (sympy.Float("1234567.891", 30), Fraction(1234567891, 1000)),
        (mpmath.mpf("1234567.891"), Fraction(1234567891, 1000)),
        (mpmath.mpf(1234567.891), Fraction(1234567891, 1000)),
        (mpmath.mpf(2**100 + 1), 2**100 + 1),
        ("1234567.891", Fraction(1234567891, 1000)),
        ("1" + "0" * 1000, 10**1000),
    ]


@pytest.mark.parametrize("setting", SETTINGS)
def test_values_are_the_same_under_any_setting(setting):
    x = MaxTimes.symbols("x")
    with SETTINGS[setting]():
        before = settings()
        assert [MaxPlus(given).value for given, _ in NUMBERS] == [meant for _, meant in NUMBERS]
        solution = minimize(x + 2 / x, {x: (1e-300, 10**1000)})
        assert solution.value == sympy.sqrt(2)
        assert "1.41421" in str(solution)
        assert pickle.loads(pickle.dumps(solution)).verify()
        assert chebyshev_fit([[1], [1]], [1234567.891, 0]).value == Fraction(1234567891, 2000)
        A = MaxPlus.matrix([[-np.inf, 1234567.891], [1e-200, -np.inf]])
        assert 2 * A.eigenvalue().value == Fraction(1234567891, 1000) + Fraction(1, 10**200)
        with pytest.raises(LimitError, match=r"1\.0e\+30 digits"):
            MaxTimes(2) ** (10**35 // 30103)
        assert settings() == before


def test_a_float_beyond_the_doubles_is_not_infinite():
    assert MaxPlus(mpmath.mpf("-1e400")).value == -(10**400)
    if np.finfo(np.longdouble).maxexp > 1024:
        assert MaxPlus(np.longdouble("-1e4000")).value == -(10**4000)


def test_threads_put_the_precision_of_flint_back():
    before, interval = flint.ctx.prec, sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda n: ball(from_sympy(sympy.log(n) - sympy.pi), 60 + n), range(2, 400)))
    finally:
        sys.setswitchinterval(interval)
    assert flint.ctx.prec == before
