"""Random problems as plain numbers, and what PPL and HiGHS say about them.

A problem is drawn in max-plus, and carried to another semifield by t ↦ -t, 2^t or 2^-t.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction

import pytest
import sympy

from tropsym import MaxPlus, MaxTimes, MinPlus, Problem


def carried(T, level):
    level = sympy.Rational(level) * (1 if T in (MaxPlus, MaxTimes) else -1)
    return level if T in (MaxPlus, MinPlus) else 2**level


def level_of(T, value):
    if T in (MaxPlus, MinPlus):
        level = Fraction(value.p, value.q)
    else:
        level = Fraction(math.log2(value)).limit_denominator(10**5)
        assert 2 ** sympy.Rational(level) == value
    return level if T in (MaxPlus, MaxTimes) else -level


@dataclass
class Drawn:
    """Minimise the greatest of `monomials` where all of `limits` are ≤ 0. Each is (exponents, constant)."""

    monomials: list
    box: list
    limits: list

    def problem(self, T):
        x = T.symbols(f"x1:{len(self.box) + 1}")

        def monomial(exponents, level):
            return T.polynomial([carried(T, level)], [exponents], x)

        box = [[None if side is None else carried(T, side) for side in pair] for pair in self.box]
        return Problem(
            T.sum(monomial(*each) for each in self.monomials),
            dict(zip(x, box, strict=True)),
            subject_to=[monomial(*each) <= T.one for each in self.limits],
        )

    def rows(self):
        """Rows (a, c) for a·(x, λ) + c ≤ 0."""
        n = len(self.box)
        rows = [([*p, -1], c) for p, c in self.monomials] + [([*p, 0], c) for p, c in self.limits]
        for j, sides in enumerate(self.box):
            for sign, side in zip((-1, 1), sides, strict=True):
                if side is not None:
                    rows.append(([sign * (i == j) for i in range(n + 1)], -sign * side))
        return rows


def draw(seed, *, most_unknowns=3, most_terms=7, constrained=False):
    """Small exponents and coefficients, so that ties, zero exponents, open sides and g = h are common."""
    r = random.Random(seed)
    n = r.randint(1, most_unknowns)

    def exponents():
        return [r.choice([-2, -1, -1, 0, 0, 0, 1, 1, 2, Fraction(1, 2)]) for _ in range(n)]

    def sides():
        g = r.randint(-2, 1)
        return r.choice([g, g, None]), r.choice([g, g + 1, g + 2, g + 3, None, None])

    monomials = [(exponents(), r.randint(-1, 1)) for _ in range(r.randint(1, most_terms))]
    limits = [(p, r.randint(-2, 1)) for _ in range(r.randint(1, 3) * constrained) if any(p := exponents())]
    if limits and r.random() < 0.4:
        limits.append(([-p for p in limits[0][0]], -limits[0][1]))
    return Drawn(monomials, [sides() for _ in range(n)], limits)


def polyhedron(rows, dimension):
    ppl = pytest.importorskip("ppl")
    result = ppl.C_Polyhedron(dimension, "universe")
    for slopes, constant in rows:
        entries = [Fraction(str(entry)) for entry in (*slopes, constant)]
        scale = math.lcm(*(entry.denominator for entry in entries))
        *integers, last = (int(entry * scale) for entry in entries)
        result.add_constraint(ppl.Linear_Expression(integers, last) <= 0)
    return result


def least(region, column, sign=1):
    """The least value of sign × one variable, or None if there is none."""
    ppl = pytest.importorskip("ppl")
    answer = region.minimize(sign * ppl.Variable(column) + 0)
    return Fraction(int(answer["inf_n"]), int(answer["inf_d"])) if answer["bounded"] else None


def at_level(rows, level):
    """The rows with λ fixed."""
    return [(slopes[:-1], constant + slopes[-1] * level) for slopes, constant in rows]


def rows_of(T, expr, symbols):
    """The rows of expr ≤ 𝟙."""
    return [(list(p), level_of(T, c.conventional())) for p, c in expr.terms(*symbols).items()]


def rows_within(T, solution, values=None):
    """The rows that the bounds of a solution state, with values for its parameters."""
    values = values or {}
    known = {**values, solution.mu: solution.minimum.subs(values)}
    sides = [c for bounds in solution.bounds.values() for c in bounds.subs(known).constraints]
    return [row for c in sides for row in rows_of(T, c.lhs / c.rhs, solution.unknowns)]


def highs_minimum(rows):
    from scipy.optimize import linprog

    cost = [0] * (len(rows[0][0]) - 1) + [1]
    matrix, constants = [[float(a) for a in slopes] for slopes, _ in rows], [-float(c) for _, c in rows]
    return linprog(cost, A_ub=matrix, b_ub=constants, bounds=(None, None))
