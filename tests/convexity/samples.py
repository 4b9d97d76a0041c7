"""Random vectors as max-plus levels, with None for 𝟘, and what Z3 says about them."""

import z3

from tests.geometry.samples import value
from tests.oracles import level_of


def table(random, height, width):
    """Few distinct levels, so that ties and repeated rows are common."""
    spread, holes = random.choice([0, 1, 2, 9]), random.choice([0, 0.2, 0.5])
    return [
        [None if random.random() < holes else random.randint(-spread, spread) for _ in range(width)]
        for _ in range(height)
    ]


def values(T, rows):
    return [tuple(T.zero.value if level is None else value(T, level) for level in row) for row in rows]


def levels(T, points):
    return [[None if entry == T.zero.value else int(level_of(T, entry)) for entry in p] for p in points]


def unknowns(name, count):
    """Each is a pair: whether it differs from 𝟘, and its level if so."""
    return [(z3.Bool(f"has_{name}{i}"), z3.Real(f"{name}{i}")) for i in range(count)]


def known(row):
    return [(z3.BoolVal(level is not None), z3.RealVal(level or 0)) for level in row]


def terms(row, x):
    return [(has, level + a) for a, (has, level) in zip(row, x, strict=True) if a is not None]


def at_most(left, right):
    return z3.And([z3.Implies(has, z3.Or([z3.And(h, a <= b) for h, b in right])) for has, a in left])


def is_combination(generators, x):
    """Each entry of x is reached by a multiple of a generator that stays below x."""

    def reaches(g, i):
        below = [z3.And(has, x[i][1] - g[i] <= level) for has, level in terms([a and -a for a in g], x)]
        return z3.And(below)

    return z3.And(
        [
            z3.Implies(x[i][0], z3.Or([reaches(g, i) for g in generators if g[i] is not None]))
            for i in range(len(x))
        ]
    )


def is_possible(*claims):
    solver = z3.Solver()
    solver.add(*claims)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def spans(generators, point):
    """By the definition: Z3 looks for the factors."""
    factors = unknowns("factor", len(generators))
    sums = [terms([g[i] for g in generators], factors) for i in range(len(point))]
    pairs = zip(sums, known(point), strict=True)
    return is_possible(*(z3.And(at_most(total, [x]), at_most([x], total)) for total, x in pairs))
