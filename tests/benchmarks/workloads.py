"""The work that is timed. Each function goes from plain Python input to an answer that can be compared."""

import math
import random
from fractions import Fraction
from itertools import combinations

import sympy

import tropsym
from tests import cases, oracles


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


def _sage_ring(names):
    from sage.all__sagemath_categories import QQ, PolynomialRing, TropicalSemiring

    semiring = TropicalSemiring(QQ, use_min=False)
    return PolynomialRing(semiring, names)


def roots(coefficients):
    f = tropsym.MaxPlus.polynomial(coefficients, [[i] for i in range(len(coefficients))], "x")
    return sorted(float(root) for root, count in tropsym.roots(f).items() for _ in range(count))


def sage_roots(coefficients):
    return sorted(float(root) for root in _sage_ring("x")(coefficients).roots())


def dense(degree, seed):
    r = random.Random(seed)
    return {(i, j): r.randint(-99, 99) for i in range(degree + 1) for j in range(degree + 1 - i)}


def concave(degree):
    return {(i, j): -(i * i + i * j + j * j) for i, j in dense(degree, 0)}


def polynomials(*tables):
    return [tropsym.MaxPlus.polynomial(table.values(), table, "x y") for table in tables]


def sage_polynomials(*tables):
    return [_sage_ring("x,y")(table) for table in tables]


def product(f, g):
    return (f * g).expand()


def sage_product(f, g):
    return f * g


def coefficients(f):
    terms = f.terms().items() if isinstance(f, tropsym.TropicalExpr) else f.monomial_coefficients().items()
    return sorted([[int(p) for p in exponents], str(Fraction(str(value)))] for exponents, value in terms)


def curve(table):
    return len(tropsym.curve(*polynomials(table)).vertices)


def triangles(table):
    """A smooth curve of degree d has d² vertices."""
    return max(map(sum, table)) ** 2


def square(size, low, high):
    r = random.Random(1)
    return [[r.randint(low, high) for _ in range(size)] for _ in range(size)]


def comparisons(size):
    draws = square(size, 1, 9)
    return [[Fraction(draws[i][j], draws[j][i]) for j in range(size)] for i in range(size)]


def determinant(rows):
    return float(tropsym.MaxPlus.matrix(rows).det())


def assignment(rows):
    from scipy.optimize import linear_sum_assignment

    return float(sum(rows[i][j] for i, j in zip(*linear_sum_assignment(rows, maximize=True), strict=True)))


def star(rows):
    return float(sum(tropsym.MinPlus.matrix(rows).star().conventional()))


def shortest_paths(rows):
    from scipy.sparse.csgraph import floyd_warshall

    return floyd_warshall(sympy.matrix2numpy(sympy.Matrix(rows), float)).sum()


def eigenvectors(T, rows):
    return float(T.matrix(rows).eigenvectors().eigenvalue)


def rate(_, rows):
    solution = tropsym.rate_alternatives(rows)
    assert len(solution.bounds) == len(rows)
    assert str(solution)
    return float(solution.value)


def cycle_mean(T, rows):
    """The least λ with aᵢⱼ + xⱼ - xᵢ ≤ λ, by HiGHS."""
    size, level = len(rows), math.log if T.is_multiplicative else float
    arcs = [(i, j) for i in range(size) for j in range(size)]
    limits = [([(k == j) - (k == i) for k in range(size)] + [-1], level(rows[i][j])) for i, j in arcs]
    mean = oracles.highs_minimum(limits).fun
    return math.exp(mean) if T.is_multiplicative else mean
