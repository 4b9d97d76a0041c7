"""All solutions in the form x = S u."""

import pickle

import pytest

from tropsym import GeneralSolution, InputError, MaxPlus, latex

a, x, y = MaxPlus.symbols("a x y")
SOLUTION = GeneralSolution(MaxPlus.matrix([[0, a], [1, 0]]), MaxPlus.matrix([a, 2]), None, (x, y), (a <= -1,))


def test_values_go_into_every_part():
    found = SOLUTION.subs(a, -3)
    assert found == GeneralSolution(MaxPlus.matrix([[0, -3], [1, 0]]), MaxPlus.matrix([-3, 2]), None, (x, y))
    with pytest.raises(InputError, match="right only if a ≤ -1"):
        SOLUTION.subs({a: 0})


def test_it_shows_itself_and_pickles():
    assert "(x, y) = S u for u₀ ≤ u\n" in repr(SOLUTION)
    assert r"u_{0} \le u" in latex(SOLUTION)
    assert pickle.loads(pickle.dumps(SOLUTION)) == SOLUTION
