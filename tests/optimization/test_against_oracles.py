"""Seeded comparisons of the solver with PPL (exact) and SciPy's HiGHS (floats)."""

import math
import random
from fractions import Fraction

import pytest
import sympy

from tests import oracles
from tests.oracles import at_level, carried, draw, least, level_of, polyhedron, rows_of, rows_within
from tropsym import InfeasibleError, MaxPlus, MaxTimes, Problem, derive, minimize
from tropsym.polyhedra import projection


def seeds(T, count):
    """Each semifield gets problems of its own."""
    return (f"{T}{number}" for number in range(count))


@pytest.fixture(params=["generators", "one by one"])
def pruning(request, monkeypatch):
    """Both ways to prune, though small problems would only ever take the first."""
    if request.param == "one by one":
        monkeypatch.setattr(projection, "_described", lambda *_: None)
        monkeypatch.setattr(projection, "_FEW_ROWS", 3)


def check_solution(T, drawn, solve):
    n = len(drawn.box)
    region = polyhedron(drawn.rows(), n + 1)
    if region.is_empty():
        with pytest.raises(InfeasibleError):
            solve(drawn.problem(T))
        return None
    solution, minimum = solve(drawn.problem(T)), least(region, n)
    assert solution.attained == (minimum is not None)
    assert solution.verify()
    if minimum is None:
        assert solution.minimum == T.zero
        return None
    optimal = polyhedron(at_level(drawn.rows(), minimum), n)
    assert solution.value == carried(T, minimum)
    assert polyhedron(rows_within(T, solution), n) == optimal
    for j, x in enumerate(solution.unknowns):
        used = {s for side in solution.bounds[x] if side for s in side.free_symbols}
        assert used <= {solution.mu, *solution.unknowns[:j]}
    return solution, optimal


@pytest.mark.parametrize("constrained", [False, True])
def test_minimize_gives_the_minimum_and_exactly_the_optimal_points(T, constrained):
    for seed in seeds(T, 80):
        drawn = draw(seed, most_unknowns=4, constrained=constrained)
        if not (checked := check_solution(T, drawn, minimize)):
            continue
        solution, optimal = checked
        assert solution.is_unique == (optimal.affine_dimension() == 0)
        assert solution.contains(solution.point())
        for j, x in enumerate(solution.unknowns):
            low, high = least(optimal, j), least(optimal, j, -1)
            ends = {T.zero.value if low is None else carried(T, low)}
            ends.add(T.ends[1] if high is None else carried(T, -high))
            assert {solution.interval(x).inf, solution.interval(x).sup} == ends


@pytest.mark.parametrize("prune", ["none", "like", "full"])
def test_every_prune_level_gives_the_same_solutions(T, prune):
    for seed in seeds(T, 40):
        drawn = draw(seed, most_terms=5, constrained=seed.endswith(("1", "2", "3")))
        check_solution(T, drawn, lambda problem: derive(problem, prune=prune).solution)


def test_every_step_in_any_order_is_the_projection_without_a_redundant_row(T, pruning):
    ppl = pytest.importorskip("ppl")
    for seed in seeds(T, 50):
        drawn = draw(seed, most_unknowns=4, most_terms=12, constrained=seed.endswith(("1", "2", "3", "4")))
        n = len(drawn.box)
        region = polyhedron(drawn.rows(), n + 1)
        if region.is_empty():
            continue
        problem = drawn.problem(T)
        x, level = problem.unknowns, T.symbols("level")
        for j in random.Random(seed).sample(range(n), n):
            problem = problem.eliminate(x[j]).problem
            region.unconstrain(ppl.Variable(j))
            terms = rows_of(T, problem.objective / level, (*x, level))
            sides = [side for c in problem.all_constraints for side in c.inequalities]
            limits = [row for side in sides for row in rows_of(T, side.lhs / side.rhs, (*x, level))]
            assert polyhedron(terms + limits, n + 1) == region
            assert len(terms) == sum(
                c.coefficient(ppl.Variable(n)) != 0 for c in region.minimized_constraints()
            )


def test_closed_forms_agree_with_the_numeric_problem_for_all_values_of_the_parameters(T, pruning):
    for seed in seeds(T, 20):
        r = random.Random(seed)
        drawn = draw(seed, most_unknowns=2, most_terms=5, constrained=r.random() < 0.5)
        n = len(drawn.box)
        x, parameters = T.symbols(f"x1:{n + 1}"), T.symbols("a b c")
        powers = [[r.choice([-1, 0, 0, 1]) for _ in parameters] for _ in range(20)]
        spare = iter(powers)

        def monomial(exponents, level, x=x, parameters=parameters, spare=spare):
            return T.polynomial([carried(T, level)], [[*exponents, *next(spare)]], [*x, *parameters])

        f = T.sum(monomial(*each) for each in drawn.monomials)
        limits = [monomial(*each) <= T.one for each in drawn.limits]
        box = [[side if side is None else monomial([0] * n, side) for side in pair] for pair in drawn.box]
        try:
            solution = minimize(f, dict(zip(x, box, strict=True)), subject_to=limits)
        except InfeasibleError:
            solution = None
        for _ in range(4):
            levels = [r.randint(-1, 1) for _ in parameters]
            values = {s: carried(T, v) for s, v in zip(parameters, levels, strict=True)}
            shifts = (sum(p * v for p, v in zip(row, levels, strict=True)) for row in powers)
            monomials, moved = (
                [(p, c + next(shifts)) for p, c in part] for part in (drawn.monomials, drawn.limits)
            )
            sides = [[side if side is None else side + next(shifts) for side in pair] for pair in drawn.box]
            rows = oracles.Drawn(monomials, sides, moved).rows()
            region = polyhedron(rows, n + 1)
            feasible = solution is not None and all(c.subs(values) for c in solution.conditions)
            assert feasible == (not region.is_empty())
            if not feasible:
                continue
            minimum = least(region, n)
            assert solution.minimum.subs(values) == (T.zero if minimum is None else T(carried(T, minimum)))
            assert solution.subs(values).minimum == solution.minimum.subs(values)
            if minimum is not None:
                assert polyhedron(rows_within(T, solution, values), n) == polyhedron(
                    at_level(rows, minimum), n
                )


def test_the_minimum_with_unrelated_coefficients_agrees_with_highs(T):
    for seed in seeds(T, 25):
        r = random.Random(seed)
        drawn = draw(seed, most_terms=9)
        values = [sympy.Rational(r.choice([1, 2, 3, 4, 6, 9, 35]), r.randint(1, 3)) for _ in drawn.monomials]
        levels = [T.direction * (math.log2(v) if T.is_multiplicative else float(v)) for v in values]
        exponents = [p for p, _ in drawn.monomials]
        expected = oracles.highs_minimum(
            oracles.Drawn(list(zip(exponents, levels, strict=True)), drawn.box, []).rows()
        )
        box = drawn.problem(T).bounds
        problem = Problem(T.polynomial(values, exponents, list(box)), box)
        solution = minimize(problem)
        assert solution.attained == (expected.status == 0)
        assert solution.verify()
        assert derive(problem).solution.minimum == solution.minimum
        if solution.attained:
            value = math.log2(solution.value) if T.is_multiplicative else float(solution.value)
            assert T.direction * value == pytest.approx(expected.fun, abs=1e-9)


def test_both_ways_to_prune_agree_on_logarithms_with_ties(monkeypatch):
    problems = []
    for seed in range(15):
        r = random.Random(seed)
        rows = [[r.randint(-1, 1) for _ in range(3)] for _ in range(14)]
        f = MaxTimes.polynomial([r.choice([1, 2, 3, 4, 6, 9]) for _ in rows], rows, "x y z")
        problems.append((f, dict.fromkeys(MaxTimes.symbols("x y z"), (Fraction(1, 6), 6))))
    by_generators = [[step.objective for step in derive(*problem).steps] for problem in problems]
    monkeypatch.setattr(projection, "_described", lambda *_: None)
    assert [[step.objective for step in derive(*problem).steps] for problem in problems] == by_generators


def test_a_point_is_contained_exactly_when_it_is_optimal(T):
    for seed in seeds(T, 30):
        drawn, r = draw(seed, most_unknowns=2), random.Random(seed)
        solution = minimize(drawn.problem(T))
        for _ in range(10 * solution.attained):
            point = [Fraction(r.randint(-4, 4), 2) for _ in drawn.box]
            rows = at_level(drawn.rows(), level_of(T, solution.value))
            optimal = all(sum(a * v for a, v in zip(p, point, strict=True)) + c <= 0 for p, c in rows)
            values = [carried(T, level) for level in point]
            assert solution.contains(values) == optimal
            given = dict(zip(solution.unknowns[:-1], values, strict=False))
            assert bool(solution.interval(solution.unknowns[-1], given).contains(values[-1])) == optimal


def test_the_proof_of_a_step_arrives_at_its_objective_and_its_bounds(T):
    for seed in seeds(T, 12):
        drawn = draw(seed, most_terms=5, constrained=seed.endswith(("1", "2")))
        if polyhedron(drawn.rows(), len(drawn.box) + 1).is_empty():
            continue
        for prune in "like", "full":
            derivation = derive(drawn.problem(T), prune=prune)
            for step in derivation.steps:
                level = step.proof.start.constraints[0].rhs
                symbols = (*derivation.problem.unknowns, level)

                def region(constraints, symbols=symbols, step=step):
                    sides = [
                        side for c in (*constraints, *step.problem.all_constraints) for side in c.inequalities
                    ]
                    return polyhedron(
                        [r for c in sides for r in rows_of(T, c.lhs / c.rhs, symbols)], len(symbols)
                    )

                above = step.objective <= level
                final = step.proof.result.constraints
                bounds = step.bounds.subs(derivation.solution.mu, level).constraints
                assert region([c for c in final if not c.has(step.variable)]) == region([above])
                assert region(final) == region([above, *bounds]) == region(step.proof.start.constraints)


@pytest.mark.parametrize("seed", range(6))
def test_large_degenerate_problems_go_through_the_optimal_face(seed):
    r = random.Random(seed)
    rows = [[r.randint(-2, 2) for _ in range(3)] for _ in range(150)]
    # One column repeats another, and one is the sum of two.
    monomials = [([a, b, a, c, a + b], r.randint(0, 2)) for a, b, c in rows]
    drawn = oracles.Drawn(monomials, [(-1, r.choice([1, None])) for _ in range(5)], [])
    assert check_solution(MaxPlus, drawn, minimize)
