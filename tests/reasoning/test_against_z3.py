"""Claims, solution sets and simplification under assumptions, against Z3."""

import os

import pytest
import sympy
import z3

from tests.z3_oracle import Twins, solvable
from tropsym import InfeasibleError, MaxPlus, MaxTimes, MinPlus, MinTimes, project, prove, solve

SEMIFIELDS = MaxPlus, MinPlus, MaxTimes, MinTimes
SEEDS = range(int(os.environ.get("TROPSYM_SEEDS", "60")))
TRUE = z3.BoolVal(True)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_claim_is_proven_or_refuted(seed):
    twins = Twins(SEMIFIELDS[seed % 4], seed, "xyz"[: 1 + seed % 3])
    for _ in range(4):
        (claim, theirs), (given, facts) = twins.claim(2), twins.claims(3)
        verdict = prove(claim, given=given)
        assert bool(verdict) == (not solvable(facts, z3.Not(theirs)))
        assert verdict.verify()
        assert str(verdict)
        if not verdict:
            assert solvable(facts, z3.Not(theirs), twins.at(verdict.counterexample))


@pytest.mark.parametrize("seed", SEEDS)
def test_equals_and_simplify_respect_what_is_given(seed):
    twins = Twins(SEMIFIELDS[seed % 4], seed, "xy")
    (f, u), (g, v), (given, facts) = twins.expression(), twins.expression(1), twins.claims(3)
    assert (f + g).equals(f, given=given) == (not solvable(facts, v > u))
    if not solvable(facts, TRUE):
        with pytest.raises(InfeasibleError):
            f.simplify(given=given)
        return
    simple = (f + g).simplify(given=given)
    for _ in range(8):
        point, here = twins.draw("xy")
        if solvable(facts, here):
            level = z3.RealVal(twins.level(simple.subs(point).conventional()))
            assert solvable(here, z3.If(u >= v, u, v) == level)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_solution_set_and_its_projection_hold_the_right_points(seed):
    twins = Twins(SEMIFIELDS[seed % 4], seed, "xya")
    x, y, a = twins.symbols.values()
    constraints, facts = map(list, zip(twins.claim(), twins.claim(), strict=True))
    solutions, shadow = solve(constraints, [x, y]), project(constraints, [x])
    assert solutions.is_empty == shadow.is_empty == (not solvable(facts))
    assert str(solutions)
    for _ in range(6):
        point, here = twins.draw("xya")
        inside, given = solvable(facts, here), {a: point[a]}
        own = {symbol: point[symbol] for symbol in (x, y, *solutions.parameters)}
        assert solutions.contains(own) == inside
        assert any(all(c.subs(point) for c in piece.constraints) for piece in solutions.pieces) == inside
        assert (point[x] in shadow.as_set()) == solvable(facts, twins.at({x: point[x]}))
        exists = solvable(facts, twins.at(given))
        assert all(each.subs(given) for each in solutions.conditions) == exists
        if exists:
            found = {s: value.subs(sympy.Symbol("a"), point[a]) for s, value in solutions.point().items()}
            assert solvable(facts, twins.at({**found, **given}))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_claim_in_which_nested_parts_recur(seed):
    twins = Twins(SEMIFIELDS[seed % 2], seed, "xy")
    pool = [twins.monomial() for _ in range(3)]
    for _ in range(7):
        (f, u), (g, v) = twins.random.choices(pool, weights=range(1, len(pool) + 1), k=2)
        total = f + g, z3.If(u >= v, u, v)
        pool.append(twins.random.choice([total, total, total, (f * g, u + v), (f / g, u - v)]))
    for (f, u), (g, v) in (pool[-1], pool[-2]), (pool[-3], pool[-1]), (pool[-2], pool[-4]):
        (h, w), margin = twins.random.choice(pool), twins.random.randint(0, 3)
        verdict = prove(f / h <= twins.constant(margin)[0] * (g + f * g / h))
        assert bool(verdict) == (not solvable(u - w > margin + z3.If(u >= w, u + v - w, v)))
        assert verdict.verify()
