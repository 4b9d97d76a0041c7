"""Sparse graphs, large dense matrices and project networks."""

import random
from functools import partial

import sympy

from tests import networks
from tests.benchmarks.rows import Row, Side, pair
from tropsym import MaxPlus, MinPlus, minimize

# The best of one run would be set against the best of sixteen, on a tenth of the size.
_LONG = 15.0


def rows(seeds):
    for seed in seeds:

        def graph(n, seed=seed):
            return lambda: (networks.graph(n, seed),)

        def project(n, seed=seed):
            return partial(networks.project, n, seed)

        def named(title, seed=seed):
            return f"{title}, seed {seed}"

        linprog, table = networks.cycle_mean_by_linprog, partial(square, 600, seed)
        yield pair(named("eigenvalue, Graph 1,000"), eigenvalue, linprog, graph(1000), "linprog", 1)
        sides = Side(cycle_times, graph(100_000), patience=_LONG), Side(cycle_times, graph(10_000))
        yield Row(named("cycle times, Graph 100,000"), *sides, "Graph 10,000", 20, False, megabytes=1000)
        sides = Side(star, table, total), Side(floyd_warshall, table, lambda paths: float(paths.sum()))
        yield Row(named("star, 600×600"), *sides, "floyd_warshall", 3)
        yield pair(named("det, 600×600"), determinant, assignment, table, "linear_sum_assignment", 10)
        stated = partial(as_expressions, project(300))
        sides = (
            Side(shown_with_bounds, lambda stated=stated: (solved(*stated()),)),
            Side(solved, stated, value),
        )
        yield Row(named("Project 300, shown, with the bounds of a task"), *sides, "solving it", 2)
        sides = Side(with_two_symbols, project(300), at_their_values), Side(in_numbers, project(300), value)
        yield Row(named("Project 300, two symbolic durations"), *sides, "in numbers", 5)
        sides = (
            Side(solved_and_shown, project(3000), checked, _LONG),
            Side(solved_and_shown, project(300), checked),
        )
        yield Row(named("Project 3,000, solved and shown"), *sides, "Project 300", 15, False)


def square(size, seed):
    import numpy as np

    return (np.random.default_rng(seed).integers(1, 10**6, (size, size)),)


def eigenvalue(arcs):
    return float(MaxPlus.from_arcs(arcs).eigenvalue())


def cycle_times(arcs):
    A = MaxPlus.from_arcs(arcs)
    mean, times = A.eigenvalue(), A.cycle_times()
    assert times[0] == times[-1] == mean  # the ring joins all nodes
    return float(mean)


def star(table):
    return MinPlus.matrix(table).star()


def total(matrix):
    return float(sum(int(weight.value) for *_, weight in matrix.arcs()))


def floyd_warshall(table):
    from scipy.sparse.csgraph import floyd_warshall

    return floyd_warshall(table)


def determinant(table):
    return float(MaxPlus.matrix(table).det())


def assignment(table):
    from scipy.optimize import linear_sum_assignment

    return float(table[linear_sum_assignment(table, maximize=True)].sum())


def as_expressions(make):
    problem = networks.schedule(*make())
    return problem.objective, dict(problem.bounds), problem.constraints


def solved(objective, bounds, constraints):
    solution = minimize(objective, bounds, subject_to=constraints)
    assert solution.value.is_Integer
    return solution


def value(solution):
    return float(solution.value)


def shown_with_bounds(solution):
    """A task whose start is fixed has an equation for its bounds, which takes no search. So take another."""
    assert str(solution)
    tasks = random.Random(0).sample(solution.unknowns, len(solution.unknowns))
    x = next(x for x in tasks if isinstance(solution.interval(x), sympy.Interval))
    assert solution.bounds[x].upper is not None
    return value(solution)


def in_numbers(durations, pairs):
    return minimize(networks.schedule(durations, pairs))


def with_two_symbols(durations, pairs):
    tasks = dict(zip((100, 200), MaxPlus.symbols("a b"), strict=True))
    solution = minimize(networks.schedule([tasks.get(i, own) for i, own in enumerate(durations)], pairs))
    return solution.minimum, {symbol: durations[i] for i, symbol in tasks.items()}


def at_their_values(result):
    minimum, values = result
    return float(minimum.subs(values))


def solved_and_shown(durations, pairs):
    solution = in_numbers(durations, pairs)
    assert str(solution)
    return solution.value, durations, pairs


def checked(result):
    minimum, *project = result
    assert minimum == networks.earliest_starts(*project)[-1]
    return float(minimum)
