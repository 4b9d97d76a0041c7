from math import inf

import numpy as np
import pytest
import sympy
from scipy.sparse.csgraph import floyd_warshall

from tests.matrices.samples import (
    carried,
    cycle_means,
    cycle_weight,
    samples,
    series,
    with_symbols,
)
from tropsym import InputError, MaxPlus, MinPlus
from tropsym.matrices import DivergenceError


def test_the_star_is_the_series_or_names_a_cycle_that_diverges(T):
    for seed, rows in enumerate(samples(50, shift=-1)):
        symbolic, values = with_symbols(T, rows, seed)
        if max(cycle_means(rows).values(), default=0) <= 0:
            assert carried(T, rows).star() == symbolic.star().subs(values) == carried(T, series(rows))
            continue
        with pytest.raises(DivergenceError) as caught:
            carried(T, rows).star()
        assert cycle_weight(rows, caught.value.cycle) > 0
        with pytest.raises(InputError, match=r"diverges|holds only if"):
            symbolic.star().subs(values)


def test_the_min_plus_star_holds_the_shortest_paths():
    rows = np.random.default_rng(0).integers(1, 500, (60, 60))
    assert MinPlus.matrix(rows).star() == MinPlus.matrix(floyd_warshall(rows))


def test_the_error_spells_the_cycle_out():
    with pytest.raises(DivergenceError, match=r"cycle 1 → 1 .* weight 1, which is above"):
        MaxPlus.matrix([[1]]).star()
    with pytest.raises(DivergenceError, match=r"cycle 1 → 2 → 1 .* weight -1, which is below"):
        MinPlus.matrix([[0, "a"], ["(-1)/a", 0]]).star()


def test_conditions_that_clash_are_a_divergence():
    with pytest.raises(DivergenceError, match=r"all values.*1 → 1 needs a ≤ 0, and the cycle 3 → 3 needs"):
        MaxPlus.matrix([["a", -inf, 0], [-inf, "b", 0], [-inf, -inf, "1/a"]]).star()


def test_a_symbolic_star_carries_its_conditions_along():
    a, b, c, d = MaxPlus.symbols("a b c d")
    matrix = MaxPlus.matrix([[a, b], [c, d]])
    star = matrix.star()
    assert star.tolist() == [[MaxPlus.one, b], [c, MaxPlus.one]]
    assert set(star.conditions) == {a <= 0, d <= 0, b * c <= 0}
    assert ([[0, 0]] @ (1 * star.T + matrix))[:, 0].conditions == star.conditions
    assert set(star.subs({a: -1, b: 2}).conditions) == {d <= 0, 2 * c <= 0}
    assert star.equals(matrix**0 + matrix @ star)
    assert (star @ star).simplify() == star
    assert not star.equals(matrix)


def test_ordinary_symbols_bring_their_assumptions():
    p, q = sympy.Symbol("p", positive=True), sympy.Symbol("q")
    assert MinPlus.matrix([[p, 1], [p, p]]).star().conditions == ()
    with pytest.raises(DivergenceError):
        MaxPlus.matrix([[p]]).star()
    with pytest.raises(InputError, match="holds only if"):
        MaxPlus.matrix([[q]]).star().subs(q, 1)
