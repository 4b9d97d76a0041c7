"""Random matrices, and brute force on their max-plus images in plain Python numbers."""

import random
from fractions import Fraction
from itertools import permutations
from math import inf

import sympy


def value(T, level):
    """The ordinary value that stands for a max-plus number. The times semifields take powers of 6."""
    if level == -inf:
        return T.zero.value
    level = sympy.Rational(level) * T.direction
    return 2**level * 3**level if T.is_multiplicative else level


def carried(T, rows):
    return T.matrix([[value(T, level) for level in row] for row in rows])


def samples(count, *, largest=5, shift=0, square=True):
    """Small entries make ties, and entries 𝟘 make reducible matrices."""
    draw = random.Random(0)
    for _ in range(count):
        height, density = draw.randint(1, largest), draw.choice([0.25, 0.5, 0.8, 1])
        width, unit = height if square else draw.randint(1, largest), draw.choice([1, 1, Fraction(1, 2)])
        yield [
            [(draw.randint(-3, 2) + shift) * unit if draw.random() < density else -inf for _ in range(width)]
            for _ in range(height)
        ]


def times(left, right):
    columns = list(zip(*right, strict=True))
    return [[max(a + b for a, b in zip(row, column, strict=True)) for column in columns] for row in left]


def series(rows):
    """I ⊕ A ⊕ … ⊕ Aⁿ."""
    step = [[max(a, 0) if i == j else a for j, a in enumerate(row)] for i, row in enumerate(rows)]
    result = step
    for _ in rows:
        result = times(result, step)
    return result


def cycle_weight(rows, cycle):
    return sum(rows[i][j] for i, j in zip(cycle, (*cycle[1:], cycle[0]), strict=True))


def cycle_means(rows):
    cycles = (c for length in range(len(rows)) for c in permutations(range(len(rows)), length + 1))
    return {c: Fraction(w) / len(c) for c in cycles if (w := cycle_weight(rows, c)) > -inf}


def with_symbols(T, rows, seed):
    """A matrix in which symbols hide some entries, and the values that restore them."""
    draw, (a, b) = random.Random(seed), T.symbols("a b")
    values = {a: value(T, 1), b: value(T, -2)}
    disguises = [T.one] * 5 + [a / values[a], b / values[b], values[a] / a, T.one + b]
    return T.matrix([[draw.choice(disguises) * value(T, w) for w in row] for row in rows]), values
