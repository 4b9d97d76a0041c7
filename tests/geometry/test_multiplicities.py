from fractions import Fraction

import sympy

from tropsym import MaxPlus, MaxTimes, roots, stable_intersection

x, y = MaxPlus.symbols("x y")


def test_a_point_is_found_however_it_is_written():
    found = roots(x**2 + 1)
    assert found[0.5] == found[Fraction(1, 2)] == found[MaxPlus(0.5)] == 2
    assert found == {0.5: 2} != roots(x**2 + 2)
    assert not any(key in found for key in (0.51, "a", None, -sympy.oo, sympy.Symbol("a"), (0.5, 0)))
    assert (0.5, 0) in stable_intersection(x + 0.5, y + 0)
    t = MaxTimes.symbols("t")
    assert roots(t**2 + (3 + 2 * sympy.sqrt(2)) * MaxTimes.one)[1 + sympy.sqrt(2)] == 2


def test_one_root_written_in_two_ways_does_not_stand_for_two():
    assert roots((x + 0.1) * (x + 5)) != {0.1: 1, Fraction(1, 10): 1}
