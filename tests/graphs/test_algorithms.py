"""Graphs large enough for the guesses in floats, against SciPy's linear programs and plain recurrences."""

import random
from unittest.mock import patch

import numpy as np
import pytest
from flint import fmpq
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import connected_components

from tests import networks
from tropsym.graphs import assignment, cycles
from tropsym.graphs.graph import Graph
from tropsym.graphs.paths import Paths, potential
from tropsym.graphs.scales import LEVELS, RATIOS
from tropsym.graphs.structure import arcs_of


def random_graph(seed, size, degree, weights=range(-9, 10)):
    r = random.Random(seed)
    return Graph(LEVELS, ({r.randrange(size): r.choice(weights) for _ in range(degree)} for _ in range(size)))


def karp(graph):
    """The greatest mean of a cycle by Karp's formula, in floats."""
    size, table = graph.width, graph.table([float(w) for w in graph.weights()])
    walks = [np.zeros(size)]
    for _ in range(size):
        walks.append((table + walks[-1]).max(axis=1))
    ends = np.isfinite(walks[-1])
    return np.min([(walks[-1][ends] - walks[k][ends]) / (size - k) for k in range(size)], axis=0).max()


@pytest.mark.parametrize("seed", range(6))
def test_strong_components_agree_with_scipy_and_come_after_what_they_lead_to(seed):
    graph = random_graph(seed, 80, 1 + seed % 2)
    _, labels = connected_components(graph.table(1, 0), connection="strong")
    assert sorted(graph.components) == sorted(np.flatnonzero(labels == k).tolist() for k in set(labels))
    place = {node: k for k, component in enumerate(graph.components) for node in component}
    assert all(place[j] <= place[i] for i, row in enumerate(graph.rows) for j in row)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("is_guided", [True, False])
def test_the_heaviest_cycle_has_karps_mean(seed, is_guided):
    graph = random_graph(seed, 150, 2 + seed, [range(-9, 10), range(2), range(1000)][seed % 3])
    with patch.object(cycles, "_FEWEST_GUESSED", 0 if is_guided else 10**9):
        cycle = cycles.heaviest_cycle(graph)
    assert sum(graph.rows[i][j] for i, j in arcs_of(cycle)) / len(cycle) == pytest.approx(karp(graph))


@pytest.mark.parametrize("unit", [1, fmpq(1, 10**40)])
@pytest.mark.parametrize("far", [10**40, 10**400], ids=["far", "beyond floats"])
def test_a_guess_that_floats_cannot_make_is_mended(far, unit):
    """A potential changes no cycle's weight, but leaves nothing of it for floats to see."""
    graph, r = random_graph(1, 120, 5), random.Random(2)
    shifts = [r.randint(-9, 9) * far for _ in graph.rows]
    rows = ({j: w * unit + shifts[i] - shifts[j] for j, w in row.items()} for i, row in enumerate(graph.rows))
    mean = max(each.mean for each in cycles.cycle_means(Graph(LEVELS, rows))) / fmpq(unit)
    assert float(mean) == pytest.approx(karp(graph))


def test_ratios_have_the_cycles_of_their_logarithms():
    graph = random_graph(3, 100, 6, range(1, 30))
    (component,) = cycles.cycle_means(graph.mapped(fmpq, RATIOS))
    assert component.mean.approximate() == pytest.approx(karp(graph.mapped(np.log)))


@pytest.mark.parametrize("seed", range(10))
def test_paths_meet_every_arc_or_name_positive_cycles(seed):
    graph = random_graph(seed, 40, 3, range(-12, 4))
    paths = potential(graph)
    assert bool(paths.cycles) == (karp(graph) > 1e-9)
    assert all(sum(graph.rows[i][j] for i, j in arcs_of(cycle)) > 0 for cycle in paths.cycles)
    arcs = [(i, j, w) for i, row in enumerate(graph.rows) for j, w in row.items()]
    assert paths.cycles or all(paths.labels[i] + w <= paths.labels[j] for i, j, w in arcs)


def test_long_chains_need_no_recursion_and_no_pass_for_each_node():
    size = 20_000
    rows = [{j: w for j, w in ((i + 1, -5), (i - 1, 1)) if 0 <= j < size} for i in range(size)]
    assert potential(Graph(LEVELS, rows)).labels[0] == size - 1
    assert Paths(Graph(LEVELS, rows), {0: 0}).labels[size - 1] == -5 * (size - 1)


def test_graph_1000_has_the_mean_of_a_linear_program():
    arcs = networks.graph(1000)
    rows = [{} for _ in range(1000)]
    for i, j, weight in sorted(arcs):
        rows[i][j] = weight
    (component,) = cycles.cycle_means(Graph(LEVELS, rows))
    assert float(component.mean) == pytest.approx(networks.cycle_mean_by_linprog(arcs))


@pytest.mark.parametrize("seed", range(12))
def test_the_hungarian_method_agrees_with_scipy(seed):
    graph = random_graph(seed, 30, 3 + 2 * seed, [range(3), range(-50, 50)][seed % 2])
    table, columns = graph.table(list(graph.weights()), -1e6), assignment.heaviest_assignment(graph)
    best = table[linear_sum_assignment(table, maximize=True)].sum()
    assert best < -1e5 if columns is None else table[range(30), columns].sum() == best
    assert columns is None or sorted(columns) == list(range(30))


@pytest.mark.parametrize("far", [0, 10**30])
def test_a_guessed_assignment_is_checked(far):
    fine = np.random.default_rng(3).integers(0, 50, (40, 40))
    rows = (
        {j: far * (i * i + j) + fmpq(w, 10**25) for j, w in enumerate(row)}
        for i, row in enumerate(fine.tolist())
    )
    columns = assignment.heaviest_assignment(Graph(LEVELS, rows))
    assert fine[range(40), columns].sum() == fine[linear_sum_assignment(fine, maximize=True)].sum()


def test_a_large_pattern_without_a_permutation_has_no_assignment():
    assert assignment.heaviest_assignment(Graph(LEVELS, [dict.fromkeys(range(39), 1)] * 40)) is None
