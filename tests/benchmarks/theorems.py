"""Derivations for every size, and their formulas with numbers put in."""

import random

import sympy

import tropsym
from tests.benchmarks.rows import Row, Side, pair
from tests.general.literature import THEOREMS, symbols_of

SYMBOLS = symbols_of(tropsym.MaxPlus)


def rows(_):
    yield pair(f"derive {len(THEOREMS)} theorems for every size", derived, published, tuple)
    ours, peer = Side(by_the_formula, matrices), Side(by_the_solver, matrices)
    yield Row("λ(A B*) with values, 200×200", ours, peer, "minimize on the entries", 1)


def derived():
    return [
        sympy.pretty(tropsym.derive(make(SYMBOLS)).solution.optimum, use_unicode=True)
        for make, _, _ in THEOREMS.values()
    ]


def published():
    return [value for _, value, _ in THEOREMS.values()]


def matrices(size=200):
    r = random.Random(1)
    return [[[r.randint(low, low + 9999) for _ in range(size)] for _ in range(size)] for low in (0, -9999)]


def by_the_formula(A, B):
    theorem = tropsym.minimize(THEOREMS["constrained"][0](SYMBOLS))
    return str(theorem.subs({SYMBOLS.A: A, SYMBOLS.B: B}).value)


def by_the_solver(A, B):
    problem = THEOREMS["constrained"][0](SYMBOLS).subs({SYMBOLS.A: A, SYMBOLS.B: B})
    return str(tropsym.minimize(problem).value)
