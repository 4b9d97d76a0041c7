"""Problems that are not convex, and sums of maxima that must not be multiplied out."""

import math
import random
from fractions import Fraction
from functools import partial

from tests import cases
from tests.benchmarks.rows import TimedOut, pair
from tropsym import MaxPlus, minimize

TIMEOUT = 60.0
_FEWEST_SEEDS = 5


def rows(seeds):
    """One search can take ten times as long as the next, so each goal is for the total of several seeds."""
    seeds = [*dict.fromkeys([*seeds, *range(1, _FEWEST_SEEDS + 1)])][: max(len(seeds), _FEWEST_SEEDS)]

    def over_seeds(title, make, ours, peer, *more, **options):
        for seed in seeds:
            yield pair(
                f"{title}, seed {seed}", ours, peer, partial(make, seed), *more, total=title, **options
            )

    for N, m in (8, 25), (12, 40):
        data, options = partial(cases.disjunctive, N, m), {"megabytes": 500, "tolerance": 1e-5}
        yield from over_seeds(f"search {N}×{m}", data, search, milp, "milp", 1 / 2, **options)
    data = partial(cases.disjunctive, 6, 15)
    yield from over_seeds(
        "search 6×15", data, partial(search, check=False), z3_optimize, "Z3", 1 / 10, tolerance=0
    )
    for count in 10, 100:
        title, data = f"distances to {count} points", partial(points, count, 6)
        yield from over_seeds(title, data, distances, slack_unknowns, "slack unknowns", 2)


def proven(solution):
    if not solution.verify():
        raise AssertionError("The proof of the minimum fails.")
    assert len(solution.point()) == len(solution.unknowns)
    return solution.value


def search(objective, sums, box, check=True):
    x = MaxPlus.symbols(f"x:{len(objective[0][0])}")
    f, *rest = (MaxPlus.polynomial([c for _, c in s], [p for p, _ in s], x) for s in (objective, *sums))
    solution = minimize(f, dict.fromkeys(x, box), subject_to=[each >= 0 for each in rest])
    return float(proven(solution) if check else solution.value)


def milp(objective, sums, box):
    """The variables are x, λ, and for each term a 0 or 1 that switches it on, with its least valid M."""
    import numpy as np
    from scipy.optimize import Bounds, LinearConstraint, milp

    terms = [term for each in sums for term in each]
    n, k = len(objective[0][0]), len(terms)
    (P, c), (Q, d) = (map(np.array, zip(*each, strict=True)) for each in (objective, terms))
    M = -(np.minimum(Q * box[0], Q * box[1]).sum(axis=1) + d)
    belongs = np.repeat(np.eye(len(sums)), [len(each) for each in sums], axis=1)
    result = milp(
        np.eye(n + 1 + k)[n],
        constraints=[
            LinearConstraint(np.hstack([P, -np.ones((len(P), 1)), np.zeros((len(P), k))]), ub=-c),
            LinearConstraint(np.hstack([Q, np.zeros((k, 1)), -np.diag(M)]), lb=-d - M),
            LinearConstraint(np.hstack([np.zeros((len(sums), n + 1)), belongs]), lb=1),
        ],
        integrality=[0] * (n + 1) + [1] * k,
        bounds=Bounds([box[0]] * n + [-np.inf] + [0] * k, [box[1]] * n + [np.inf] + [1] * k),
        options={"time_limit": TIMEOUT, "mip_rel_gap": 1e-6},
    )
    if result.status == 1:
        low, high = result.mip_dual_bound, result.fun
        raise TimedOut(-math.inf if low is None else low, math.inf if high is None else high)
    return result.fun


def z3_optimize(objective, sums, box):
    import z3

    x, level = z3.RealVector("x", len(objective[0][0])), z3.Real("level")

    def form(exponents, coefficient):
        return z3.Sum([p * each for p, each in zip(exponents, x, strict=True)]) + coefficient

    solver = z3.Optimize()
    solver.set(timeout=round(TIMEOUT * 1000))
    solver.add(*(side for each in x for side in (each >= box[0], each <= box[1])))
    solver.add(*(form(*term) <= level for term in objective))
    solver.add(*(z3.Or([form(*term) >= 0 for term in each]) for each in sums))
    goal = solver.minimize(level)
    if solver.check() == z3.unknown:
        raise TimedOut(-math.inf, math.inf)
    return float(Fraction(str(goal.value())))


def points(count, size, seed):
    r = random.Random(seed)
    return ([[r.randint(-20, 20) for _ in range(size)] for _ in range(count)],)


def differences(places):
    """The unknowns, and for each point the greatest xᵢ - pᵢ and the greatest pᵢ - xᵢ."""
    x = MaxPlus.symbols(f"x:{len(places[0])}")
    ratios = ([each / p for each, p in zip(x, place, strict=True)] for place in places)
    return x, [MaxPlus.sum(each**sign for each in row) for row in ratios for sign in (1, -1)]


def distances(places):
    x, maxima = differences(places)
    return str(proven(minimize(MaxPlus.product(maxima), x)))


def slack_unknowns(places):
    x, maxima = differences(places)
    slacks = MaxPlus.symbols(f"s:{len(maxima)}")
    caps = [each <= slack for each, slack in zip(maxima, slacks, strict=True)]
    return str(proven(minimize(MaxPlus.product(slacks), [*x, *slacks], subject_to=caps)))
