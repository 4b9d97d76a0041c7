"""Determinants, stars, eigenvectors and ratings."""

import math
import random
from fractions import Fraction

import sympy

import tropsym
from tests import oracles
from tests.benchmarks.rows import pair
from tropsym import MaxPlus, MaxTimes


def rows(_):
    dense = lambda: (square(100, 1, 10**6),)  # noqa: E731
    yield pair("det, 100×100", determinant, assignment, dense)
    yield pair("star, 100×100", star, shortest_paths, dense)
    for kind, T, low in (
        ("max-plus", MaxPlus, 1),
        ("max-times", MaxTimes, 1),
        ("max-times near 10⁴⁰", MaxTimes, 10**40),
    ):
        data = lambda T=T, low=low: (T, square(100, low, low + 10**6))  # noqa: E731
        yield pair(f"eigenvectors, 100×100, {kind}", eigenvectors, cycle_mean, data)
    yield pair("rate 15 alternatives", rate, cycle_mean, lambda: (MaxTimes, comparisons(15)))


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
