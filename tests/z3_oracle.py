"""Random piecewise-linear expressions and claims, each built twice: by tropsym, and by Z3 in levels.

A level k stands for the value k, -k, 2^k or 2^-k, by the semifield. Small numbers make many ties.
"""

import math
import operator
from fractions import Fraction
from functools import reduce
from random import Random

import sympy
import z3


class Twins:
    def __init__(self, T, seed, names):
        self.T, self.random = T, Random(seed)
        self.symbols = dict(zip(names, T.symbols(list(names)), strict=True))
        self.reals = {name: z3.Real(name) for name in names}

    def value(self, level):
        level = sympy.Rational(level) * self.T.direction
        return 2**level if self.T.is_multiplicative else level

    def level(self, value):
        """The level of an ordinary value. A prime has one close fraction as its logarithm, so ties stay."""
        if self.T.is_multiplicative:
            powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(value))
            primes = [
                (p, k * exponent) for base, exponent in powers for p, k in sympy.factorrat(base).items()
            ]
            value = sympy.Add(*(k * (1 if p == 2 else sympy.Rational(math.log2(p))) for p, k in primes))
        assert value.is_Rational, value
        return Fraction(value.p, value.q) * self.T.direction

    def constant(self, level):
        return self.T(self.value(level)), z3.RealVal(level)

    def monomial(self):
        ours, theirs = self.constant(self.random.randint(-2, 2))
        for name in self.random.sample(list(self.symbols), self.random.randint(0, min(2, len(self.symbols)))):
            exponent = self.random.choice([-2, -1, -1, 1, 1, 2])
            ours, theirs = ours * self.symbols[name] ** exponent, theirs + exponent * self.reals[name]
        return ours, theirs

    def expression(self, depth=2):
        kind = self.random.choice(["monomial", "sum", "sum", "sum", "product", "quotient"]) if depth else None
        if kind in (None, "monomial"):
            return self.monomial()
        (f, u), (g, v) = self.expression(depth - 1), self.expression(depth - 1)
        if kind == "sum":
            return f + g, z3.If(u >= v, u, v)
        return (f * g, u + v) if kind == "product" else (f / g, u - v)

    def comparison(self, depth=1):
        (f, u), (g, v) = self.expression(depth), self.expression(depth)
        return (sympy.Eq(f, g), u == v) if self.random.random() < 0.2 else (f <= g, u <= v)

    def claim(self, depth=1, *, negations=True):
        kinds = ["comparison"] * 3 + ["and", "or"] + ["not", "implies"] * negations
        kind = self.random.choice(kinds) if depth else "comparison"
        if kind == "comparison":
            return self.comparison(self.random.choice([1, 1, 2]))
        (a, p), (b, q) = (self.claim(depth - 1, negations=negations) for _ in range(2))
        return {
            "and": (a & b, z3.And(p, q)),
            "or": (a | b, z3.Or(p, q)),
            "not": (~a, z3.Not(p)),
            "implies": (a >> b, z3.Implies(p, q)),
        }[kind]

    def claims(self, most, **options):
        pairs = [self.claim(**options) for _ in range(self.random.randint(0, most))]
        return [ours for ours, _ in pairs], [theirs for _, theirs in pairs]

    def box(self, names):
        """Bounds of which a quarter are open."""
        ours, theirs = {}, []
        for name in names:
            low = self.random.randint(-3, 1)
            levels = [
                None if self.random.random() < 0.25 else k for k in (low, low + self.random.randint(0, 4))
            ]
            ours[self.symbols[name]] = [None if k is None else self.value(k) for k in levels]
            pairs = zip((operator.ge, operator.le), levels, strict=True)
            theirs += [compare(self.reals[name], k) for compare, k in pairs if k is not None]
        return ours, theirs

    def draw(self, names):
        """Ordinary values for some symbols, and the same as facts."""
        point = {self.symbols[n]: self.value(Fraction(self.random.randint(-6, 6), 2)) for n in names}
        return point, self.at(point)

    def at(self, point):
        return [self.reals[x.name] == z3.RealVal(self.level(value)) for x, value in point.items()]


def solvable(*facts):
    solver = z3.Solver()
    solver.add(*reduce(operator.add, (each if isinstance(each, list) else [each] for each in facts)))
    verdict = solver.check()
    assert verdict != z3.unknown
    return verdict == z3.sat
