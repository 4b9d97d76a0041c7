"""Convex problems: minima, derivations, fits and closed forms."""

import math
import random
from itertools import combinations

import sympy

import tropsym
from tests import cases, oracles
from tests.benchmarks.rows import Row, Side, pair


def rows(seeds):
    for name, data in ("1", cases.EXAMPLE_1), ("2", cases.EXAMPLE_2):
        yield pair(f"minimize, Example {name}", minimize, lpmin, lambda data=data: data, "lpmin", 1 / 10)
    for seed in seeds:
        for K in 30, 100:
            data = lambda K=K, seed=seed: cases.family(K, 5, seed)  # noqa: E731
            yield pair(f"derive {K}×5, seed {seed}", derive, ppl_projection, data, "PPL", 1 / 10)
        for kind, make in ("random y", cases.family), ("y = Xθ + noise", noisy):
            small, large = (lambda K=K, make=make, seed=seed: make(K, 20, seed) for K in (5000, 50000))
            yield pair(f"fit 5000×20, {kind}, seed {seed}", fit, linprog, small, "linprog", 1.5)
            title = f"fit 50000×20, {kind}, seed {seed}"
            yield Row(title, Side(fit, large), Side(fit, small), "5000×20", 15, compares=False)
    example = lambda: cases.EXAMPLE_2  # noqa: E731
    yield pair("closed form of Example 2", closed_form, ppl_closed_form, example, "PPL", 1 / 5)
    for n in 6, 7:
        yield pair(f"spectral radius, n = {n}", spectral_radius, cycles, lambda n=n: (n,))
    line = [[1, t] for t in range(1, 25)], None, None
    yield pair("line through 24 symbols", closed_form, triples, lambda: line)


def noisy(K, N, seed):
    """The K×N family with y = Xθ + noise, in floats, and the same box."""
    X, _, box = cases.family(K, N, seed)
    r = random.Random(-seed)
    theta = [r.uniform(-4, 4) for _ in range(N)]
    return X, [sum(a * t for a, t in zip(row, theta, strict=True)) + r.gauss(0, 1) for row in X], box


def minimize(X, y, box):
    solution = tropsym.minimize(*cases.chebyshev(X, y, box))
    assert len(solution.bounds) == len(X[0])
    return str(solution.value)


def lpmin(X, y, box):
    from sympy.solvers.simplex import lpmin

    *x, level = sympy.symbols(f"x:{len(X[0]) + 1}")
    residuals = [sum(a * t for a, t in zip(row, x, strict=True)) - v for row, v in zip(X, y, strict=True)]
    sides = [side for t in x for side in (t >= box[0], t <= box[1])]
    return str(lpmin(level, [sign * r <= level for r in residuals for sign in (1, -1)] + sides)[0])


def derive(X, y, box):
    derivation = tropsym.derive(*cases.chebyshev(X, y, box))
    assert all(step.objective is not None and step.bounds for step in derivation.steps)
    return [size + 2 * (len(X[0]) - done) for done, size in enumerate(derivation.sizes)]


def ppl_projection(X, y, box, observations=0):
    """The rows at each level. The variables are λ, any symbolic observations, and the unknowns."""
    n, rows = len(X[0]), []
    for i, row in enumerate(X):
        symbols = [-(i == k) for k in range(observations)]
        rows += [([-1, *(s * a for a in symbols + row)], 0 if observations else -s * y[i]) for s in (1, -1)]
    for j in range(n):
        unit = [0] * (1 + observations) + [int(j == k) for k in range(n)]
        rows += [([-a for a in unit], box[0]), (unit, -box[1])]
    region = oracles.polyhedron(rows, 1 + observations + n)
    counts = [len(region.minimized_constraints())]
    for _ in range(n):
        region.remove_higher_space_dimensions(region.space_dimension() - 1)
        counts.append(len(region.minimized_constraints()))
    return counts


def closed_form(X, _, box):
    solution = tropsym.minimize(*cases.chebyshev(X, tropsym.MaxPlus.symbols(f"Y1:{len(X) + 1}"), box))
    assert len(solution.bounds) == len(X[0])
    return len(solution.minimum.operands)


def ppl_closed_form(X, y, box):
    return ppl_projection(X, y, box, len(X))[-1]


def triples(X, *_):
    return 2 * len(list(combinations(X, 3)))


def spectral_radius(n):
    solution = tropsym.minimize(*cases.spectral_radius(n))
    assert len(solution.bounds) == n
    return len(solution.minimum.operands)


def cycles(n):
    return sum(math.comb(n, k) * math.factorial(k - 1) for k in range(1, n + 1))


def fit(X, y, box):
    solution = tropsym.chebyshev_fit(X, y, bounds=box)
    assert len(solution.bounds) == len(solution.point()) == len(X[0])
    return float(solution.value)


def linprog(X, y, box):
    import numpy as np
    from scipy.optimize import linprog

    X, y, ones = np.array(X, dtype=float), np.array(y, dtype=float), np.ones((len(X), 1))
    rows, n = np.block([[X, -ones], [-X, -ones]]), X.shape[1]
    return linprog(
        [0] * n + [1], A_ub=rows, b_ub=np.concatenate([y, -y]), bounds=[box] * n + [(None, None)]
    ).fun
