"""Cycle times, the critical graph, cyclicity and the transient, against powers worked out by brute force."""

from fractions import Fraction
from itertools import count
from math import inf

import pytest

from tests.matrices.samples import carried, cycle_means, samples, series, times, value, with_symbols
from tropsym import InputError, MaxPlus, MaxTimes, UndecidableError, by_cases


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([[-inf, 2, -inf], [0, -inf, -inf], [-inf, -inf, 2]], [1, 1, 2]),
        ([[2, 1], [-inf, 0]], [2, 0]),
        ([[1, 1], [-inf, 2]], [2, 2]),
        ([[1, 1], [-inf, -inf]], [1, -inf]),
    ],
)
def test_known_cycle_times(T, rows, expected):
    assert carried(T, rows).cycle_times() == carried(T, zip(expected))


def test_a_cycle_time_is_the_best_mean_that_a_node_leads_to(T):
    for seed, rows in enumerate(samples(30)):
        means, reach = cycle_means(rows), series(rows)
        expected = [[max((m for c, m in means.items() if row[c[0]] > -inf), default=-inf)] for row in reach]
        symbolic, values = with_symbols(T, rows, seed)
        assert carried(T, rows).cycle_times() == carried(T, expected)
        assert seed % 5 or symbolic.cycle_times().subs(values) == carried(T, expected)


def test_the_critical_graph_holds_the_cycles_of_the_greatest_mean(T):
    for rows in samples(40):
        means = cycle_means(rows)
        best = [cycle for cycle, mean in means.items() if mean == max(means.values())]
        graph = carried(T, rows).critical_graph()
        assert graph.arcs == tuple(sorted({(cycle[-1], cycle[0]) for cycle in best}))
        assert graph.nodes == tuple(sorted({cycle[0] for cycle in best}))
        assert not best or len(graph.components) == len(carried(T, rows).eigenvectors())


@pytest.mark.parametrize(
    ("rows", "mean", "cyclicity", "transient"),
    [([[-1, 11], [1, -inf]], 6, 2, 2), ([[-1, -10], [0, 0]], 0, 1, 10)],
)
def test_known_cyclicities_and_transients(T, rows, mean, cyclicity, transient):
    A = carried(T, rows)
    assert (A.eigenvalue(), A.cyclicity(), A.transient()) == (T(value(T, mean)), cyclicity, transient)


def first_repetition(rows, most=120):
    """The period and the start of the powers of A / λ, or None if none of them comes twice."""
    mean = max(cycle_means(rows).values())
    scaled = [[w - mean for w in row] for row in rows]
    power, seen = [[0 if i == j else -inf for j in range(len(rows))] for i in range(len(rows))], {}
    for k in range(most):
        if (start := seen.setdefault(tuple(map(tuple, power)), k)) < k:
            return k - start, start
        power = times(power, scaled)
    return None


def test_the_powers_repeat_as_cyclicity_and_transient_say(T):
    outcomes = set()
    for rows in samples(45, largest=4):
        if cycle_means(rows):
            A, expected = carried(T, rows), first_repetition(rows)
            outcomes.add(expected and expected[0])
            if expected is None:
                with pytest.raises(InputError, match=r"never become periodic.*have the means"):
                    A.transient()
            else:
                assert (A.cyclicity(), A.transient()) == expected
    assert outcomes >= {None, 1, 2}


def test_cycles_of_one_mean_in_a_reducible_matrix_have_a_common_period():
    arcs = [(0, 1, 1), (1, 0, 1), (2, 3, 0), (3, 4, 0), (4, 2, 3), (1, 2, -4)]
    A = MaxPlus.from_arcs(arcs)
    rows = [[Fraction(str(w)) if w != MaxPlus.zero else -inf for w in row] for row in A.tolist()]
    assert (A.cyclicity(), A.transient()) == first_repetition(rows)
    assert A.cyclicity() == 6


def test_without_a_cycle_the_powers_vanish():
    A = MaxPlus.from_arcs([(0, 1, 5), (1, 2, 1)])
    first = next(k for k in count() if A ** (k + 1) == A.eigenvalue() * A**k)
    assert (A.cyclicity(), A.transient(), A.critical_graph().arcs) == (1, first, ())


def test_a_transient_may_be_astronomical():
    assert MaxPlus.matrix([[-1, -(10**30)], [0, 0]]).transient() == 10**30
    assert MaxTimes.matrix([[Fraction(999, 1000), Fraction(1, 10**9)], [1, 1]]).transient() == 20713


def test_symbols_are_answered_where_they_cannot_change_the_answer():
    swap = MaxPlus.matrix([[-inf, "a"], ["b", -inf]])
    assert (swap.critical_graph().arcs, swap.cyclicity()) == (((0, 1), (1, 0)), 2)
    assert MaxPlus.matrix([["(-1) a", "(-10) a"], ["a", "a"]]).transient() == 10
    with pytest.raises(UndecidableError, match="takes numbers"):
        swap.transient()
    A = MaxPlus.matrix([["a", 1], [1, -inf]])
    with pytest.raises(UndecidableError, match="by_cases"):
        A.critical_graph()
    assert {case.result for case in by_cases(A.cyclicity)} == {1, 2}
    assert {len(case.result.arcs) for case in by_cases(A.critical_graph)} == {1, 2, 3}
