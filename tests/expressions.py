"""Random expressions for property tests, and their values by plain float arithmetic."""

import math
from fractions import Fraction

import sympy
from hypothesis import strategies as st

from tropsym import TropicalAdd, TropicalMul, TropicalPow, TropicalSymbol

NAMES = ["x", "y", "x2", "x10", "theta_1"]
VALUES = [1, 2, 3, 6, sympy.Rational(1, 2), sympy.sqrt(2), 1 + sympy.sqrt(3), sympy.pi**2 / 6]
EXPONENTS = [-2, -1, 0, 1, 2, 3, sympy.Rational(1, 2), sympy.Rational(-2, 3), sympy.sqrt(2)]

trees = st.recursive(
    st.sampled_from(NAMES) | st.sampled_from(VALUES) | st.sampled_from(NAMES),
    lambda parts: (
        st.tuples(st.sampled_from(["sum", "product"]), st.lists(parts, min_size=2, max_size=3))
        | st.tuples(st.just("power"), st.tuples(parts, st.sampled_from(EXPONENTS)))
    ),
    max_leaves=7,
)
points = st.fixed_dictionaries({name: st.sampled_from([1, 2, 5, Fraction(1, 3)]) for name in NAMES})


def value_in(T, value):
    """Shift the values in the plus semifields, so that 0 and negative ones occur."""
    return value if T.is_multiplicative else value - 2


def build(T, tree, evaluate=True):
    if isinstance(tree, str):
        return TropicalSymbol(T, tree)
    if not isinstance(tree, tuple):
        return T(value_in(T, tree))
    kind, parts = tree
    if kind == "power":
        return TropicalPow(T, build(T, parts[0], evaluate), parts[1], evaluate=evaluate)
    node = TropicalAdd if kind == "sum" else TropicalMul
    return node(T, *(build(T, part, evaluate) for part in parts), evaluate=evaluate)


def float_value(T, tree, point):
    if isinstance(tree, str):
        return float(point[tree])
    if not isinstance(tree, tuple):
        return float(value_in(T, tree))
    kind, parts = tree
    if kind == "power":
        base = float_value(T, parts[0], point)
        return base ** float(parts[1]) if T.is_multiplicative else base * float(parts[1])
    values = [float_value(T, part, point) for part in parts]
    if kind == "sum":
        return max(values) if T.addition == "max" else min(values)
    return math.prod(values) if T.is_multiplicative else sum(values)


def element(T, level):
    """Each semifield is a copy of max-plus, and the times ones are so by powers of 2."""
    return T(sympy.Integer(2) ** (level * T.direction) if T.is_multiplicative else level * T.direction)


def random_quotient(T, random, symbols, depth=2):
    """Sums, products and powers of either sign, and its level as a function of the levels."""
    if not depth:
        constant, slopes = random.randint(-2, 2), [random.randint(-1, 1) for _ in symbols]
        monomial = T.product([element(T, constant), *map(pow, symbols, slopes)])
        return monomial, lambda *levels: constant + sum(s * z for s, z in zip(slopes, levels, strict=True))
    (f, u), (g, v), (h, w) = (random_quotient(T, random, symbols, depth - 1) for _ in range(3))
    r = random.choice([-2, -1, -1, 1])
    return (f + g) ** r * (g + h), lambda *z: r * max(u(*z), v(*z)) + max(v(*z), w(*z))
