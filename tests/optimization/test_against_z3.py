"""Problems of any shape, against Z3."""

import os

import pytest
import z3

from tests.z3_oracle import Twins, solvable
from tropsym import InfeasibleError, MaxPlus, MaxTimes, MinPlus, MinTimes, derive, maximize, minimize

SEMIFIELDS = MaxPlus, MinPlus, MaxTimes, MinTimes
SEEDS = int(os.environ.get("TROPSYM_SEEDS", "80"))
FAR, NEAR = 10**6, z3.RealVal("1/1000000")


def problem(seed, unknowns, parameters=""):
    """A function that solves a random problem, what it minimises, and its constraints."""
    twins = Twins(SEMIFIELDS[seed % 4], seed, unknowns + parameters)
    f, theirs = twins.expression(twins.random.choice([2, 2, 3]) if not parameters else 2)
    box, sides = twins.box(unknowns)
    constraints, facts = twins.claims(1 if parameters else 2, negations=seed % 5 == 0)
    sense = twins.random.choice([1, 1, -1])

    def solve(function=minimize if sense > 0 else maximize, **options):
        return function(f, box, subject_to=constraints, **options)

    return twins, solve, sense, sense * theirs, [*sides, *facts, z3.BoolVal(True)]


def check_optimum(twins, value, sense, cost, facts):
    """Check an optimal value. Its level as a cost, and whether it is attained."""
    if value in twins.T.ends:
        assert value == twins.T.ends[sense < 0]
        assert solvable(facts, cost < -FAR)
        return None, False
    least = z3.RealVal(sense * twins.level(value))
    assert not solvable(facts, cost < least)
    assert solvable(facts, cost < least + NEAR)
    return least, solvable(facts, cost <= least)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_optimum_and_the_optimal_points_of_a_problem_in_numbers(seed):
    twins, solve, sense, cost, facts = problem(seed, "xyz"[: 1 + seed % 3])
    if not solvable(facts):
        with pytest.raises(InfeasibleError):
            solve()
        return
    solution = solve()
    least, attained = check_optimum(twins, solution.value, sense, cost, facts)
    assert solution.attained == attained
    assert solution.verify()
    assert str(solution)
    if not attained:
        return
    optimal, here = [*facts, cost <= least], twins.at(solution.point())
    assert solvable(optimal, here)
    assert solution.is_unique == (not solvable(optimal, z3.Not(z3.And(here))))
    x = solution.unknowns[0]
    interval = solution.interval(x)
    for _ in range(6):
        point, _ = twins.draw(twins.symbols)
        point = {s: twins.random.choice([value, solution.point()[s]]) for s, value in point.items()}
        inside = solvable(optimal, twins.at(point))
        assert solution.contains(point) == inside
        assert any(piece.contains(point) for piece in solution.pieces) == inside
        assert (point[x] in interval) == solvable(optimal, twins.at({x: point[x]}))


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_closed_forms_and_cases_of_a_problem_with_parameters(seed):
    unknowns = "xy"[: 1 + seed % 3 // 2]
    twins, solve, sense, cost, facts = problem(seed, unknowns, "ab")
    if not solvable(facts):
        with pytest.raises(InfeasibleError):
            solve()
        return
    solution = solve()
    assert solution.verify()
    assert str(solution)
    for _ in range(6):
        values, fixed = twins.draw("ab")
        is_feasible = solvable(facts, fixed)
        assert all(each.subs(values) for each in solution.conditions) == is_feasible
        cases = [case for case in solution.cases() if all(each.subs(values) for each in case.conditions)]
        assert bool(cases) == is_feasible
        inner = [c for c in cases if all(e.lhs.subs(values) != e.rhs.subs(values) for e in c.conditions)]
        assert len(inner) <= 1
        for result in [solution] * is_feasible + [case.result for case in cases]:
            ordinary = {symbol.conventional(): value for symbol, value in values.items()}
            least, attained = check_optimum(
                twins, result.value.subs(ordinary).doit(), sense, cost, facts + fixed
            )
            assert attained or not result.attained
            if result.attained:
                point = {x: formula.subs(ordinary) for x, formula in result.point().items()}
                assert solvable(facts, fixed, twins.at(point), cost <= least)


@pytest.mark.parametrize("seed", [seed for seed in range(SEEDS // 2) if seed % 5])
def test_the_best_case_of_a_derivation_is_the_optimum(seed):
    twins, solve, sense, cost, facts = problem(seed, "xy")
    if not solvable(facts):
        with pytest.raises(InfeasibleError):
            solve(derive, maximize=sense < 0)
        return
    derivation = solve(derive, maximize=sense < 0)
    parts = [case.result.solution.minimum for case in derivation.cases]
    if parts:
        least = min(parts, key=lambda part: sum(bool(other <= part) for other in parts))
        value = twins.T.ends[sense < 0] if least == twins.T.zero else (least**sense).conventional()
        check_optimum(twins, value, sense, cost, facts)
    check_optimum(twins, derivation.solution.value, sense, cost, facts)
    assert str(derivation)
