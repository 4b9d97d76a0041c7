from itertools import pairwise
from random import Random

import pytest
import sympy

from tests.expressions import element, random_quotient
from tropsym import MaxPlus, NotTropicalError, curve, factor, newton_polygon, piecewise, roots

x, y, a, b = MaxPlus.symbols("x y a b")


def test_a_pole_has_a_negative_multiplicity():
    t = sympy.Symbol("t")
    hat = MaxPlus.from_conventional(sympy.Max(0, t) - 2 * sympy.Max(0, t - 1) + sympy.Max(0, t - 2))
    assert list(roots(hat).items()) == [(0, 1), (1, -2), (2, 1)]
    assert "has 2 roots and 1 pole" in repr(roots(hat))


def test_roots_factors_and_pieces_of_nested_quotients_are_those_of_the_function(T):
    s = T.symbols("s")
    for seed in range(12):
        f, level = random_quotient(T, Random(seed), [s])
        found, pieces = roots(f, s), piecewise(f, s)
        places = [(sympy.log(r, 2).simplify() if T.is_multiplicative else r) * T.direction for r in found]
        assert all((q - p) * T.direction > 0 for p, q in pairwise(places))
        step = sympy.Rational(1, 1000)
        for z, multiplicity in zip(places, found.values(), strict=True):
            assert (level(z + step) - 2 * level(z) + level(z - step)) / step == multiplicity != 0
        assert found.total == level(100) - level(99) - level(-99) + level(-100)
        for z in range(-5, 6, 2):
            value, expected = element(T, z), element(T, level(z))
            assert factor(f, s).subs(s, value).equals(expected)
            assert float(pieces.subs(s.conventional(), value.value)) == pytest.approx(float(expected.value))


def test_a_long_product_is_not_multiplied_out():
    f = MaxPlus.product((x ** sympy.sqrt(k) + k) ** (-1) ** k for k in sympy.primerange(200))
    assert len(roots(f)) == 46 and len(piecewise(f).args) == 47
    assert roots(f + 0).lowest_exponent == 0


def test_a_root_and_a_pole_at_one_point_cancel():
    assert roots((x + 1) / (x**2 + 2)) == {1: -1}
    assert roots((x + a) ** 2 / (x**2 + a**2), x) == {}
    assert roots((x + (1 + sympy.sqrt(2))) / (x + sympy.sqrt(3 + 2 * sympy.sqrt(2))) * (x + 9)) == {9: 1}
    assert roots((x + a) / (x + b), x) == {a.conventional(): 1, b.conventional(): -1}


@pytest.mark.parametrize("function", [curve, newton_polygon])
def test_a_quotient_has_no_curve_and_the_error_says_what_it_has(function):
    with pytest.raises(NotTropicalError, match=r"divides by the sum x ⊕ y.*numerator.*plot\(f\)"):
        function((x + 0) / (x + y))
