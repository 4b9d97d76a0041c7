"""The networks that the tests and the benchmark share."""

import random

from tropsym import MaxPlus, Problem


def graph(n, seed=1):
    """The arcs (i, j, weight) of Graph n: a ring, and three more arcs from each node."""
    r = random.Random(seed)
    return [
        (i, j, r.randint(1, 60)) for i in range(n) for j in [(i + 1) % n, *(r.randrange(n) for _ in range(3))]
    ]


def project(n, seed=1):
    """The durations of Project n, and its pairs of a task and a successor. The last task follows all."""
    r = random.Random(seed)
    durations = [r.randint(1, 10) for _ in range(n)]
    later = (r.sample(range(i + 1, n), min(17, n - i - 1)) for i in range(n - 1))
    return durations, [(i, j) for i, successors in enumerate(later) for j in sorted({*successors, n - 1})]


def schedule(durations, pairs, T=MaxPlus):
    """The problem of starting the last task as early as possible."""
    x = T.symbols(f"x:{len(durations)}")
    order = [durations[i] * x[i] <= x[j] for i, j in pairs]
    return Problem(x[-1], dict.fromkeys(x, (T.one, None)), subject_to=order)


def earliest_starts(durations, pairs):
    """In plain numbers, by one pass over the tasks."""
    starts = [0] * len(durations)
    for i, j in pairs:
        starts[j] = max(starts[j], starts[i] + durations[i])
    return starts


def cycle_mean_by_linprog(arcs):
    """The least λ with aᵢⱼ + xⱼ - xᵢ ≤ λ, in floats, from sparse rows."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    tails, heads, weights = np.array(arcs).T
    size, count = tails.max() + 1, len(arcs)
    places = np.tile(np.arange(count), 3), np.concatenate([heads, tails, np.full(count, size)])
    rows = coo_array((np.repeat([1.0, -1.0, -1.0], count), places))
    return linprog(np.append(np.zeros(size), 1), A_ub=rows, b_ub=-weights, bounds=(None, None)).fun
