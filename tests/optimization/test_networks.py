"""Problems whose rows compare two unknowns: the graph way against the general way, and at full size."""

import pickle
import random
from contextlib import contextmanager
from fractions import Fraction
from math import inf
from unittest.mock import patch

import pytest
import sympy
from scipy import sparse

from tests import networks
from tests.matrices.samples import value
from tropsym import (
    Bounds,
    InfeasibleError,
    MaxPlus,
    NotAttainedError,
    NotTropicalError,
    Problem,
    derive,
    latex,
    limits,
    maximize,
    minimize,
    prove,
)
from tropsym.optimization import problem as problems
from tropsym.optimization.network_optimum import NetworkOptimum

A = MaxPlus.matrix([[4, 0, -inf], [2, 3, 1], [1, 1, 3]])
B = MaxPlus.matrix([[-inf, -2, 1], [0, -inf, 2], [-1, -inf, -inf]])
a, b = MaxPlus.symbols("a b")


@contextmanager
def graph_way(is_taken=True):
    with patch.multiple(problems, _FEW_UNKNOWNS=-1 if is_taken else inf, _UNKNOWNS_PER_PARAMETER=0):
        yield


def random_network(T, seed, parameters=()):
    """Small levels make ties and cycles of weight 𝟙. Few arcs leave unknowns free, or apart."""
    r = random.Random(seed)
    x = T.symbols(f"x:{r.randint(1, 5)}")
    far = [
        r.choice([0, 10**30, Fraction(1, 10**30)]) * (seed % 4 == 0 and not T.is_multiplicative) for _ in x
    ]
    unit = r.choice([1, 1, Fraction(1, 2)])

    def weight(low, high, shift=0):
        number = T(value(T, r.randint(low, high) * unit + shift))
        return (
            number * r.choice(parameters) ** r.choice([1, 1, -1])
            if parameters and r.random() < 0.3
            else number
        )

    def ratio(low, high):
        i, j = r.randrange(len(x)), r.randrange(len(x))
        return weight(low, high, far[j] - far[i]) * x[i], x[j]

    def term():
        i, (left, right) = r.randrange(len(x)), ratio(-2, 2)
        side = r.choice([1, -1])
        return r.choice([left / right, weight(-2, 2, -side * far[i]) * x[i] ** side]) ** r.choice(
            [1, 1, 1, 2]
        )

    constraints = [left <= right for left, right in (ratio(-2, 1) for _ in range(r.randint(0, 6)))]
    constraints += [sympy.Eq(*ratio(-1, 1))] * (r.random() < 0.2)
    box = {
        each: [weight(*span, shift) if r.random() < 0.4 else None for span in ((-2, 0), (0, 3))]
        for each, shift in zip(x, far, strict=True)
    }
    return (
        T.sum(term() for _ in range(r.randint(1, 3))),
        box,
        [c for c in constraints if c is not sympy.false],
    )


def both_ways(f, box, constraints, solve=minimize):
    """The two solutions, or None twice if there is none. The clash that the graph way names must be one."""
    found = []
    for is_taken in True, False:
        try:
            with graph_way(is_taken):
                found.append(solve(f, box, subject_to=constraints))
            assert found[-1].problem.is_network == is_taken
        except InfeasibleError as error:
            found.append(None)
            with pytest.raises(InfeasibleError):
                minimize(f.semifield.one, subject_to=error.constraints)
    assert (found[0] is None) == (found[1] is None)
    return found


@pytest.mark.parametrize("first", [0, 30])
def test_in_numbers_the_graph_way_agrees_with_the_general_way(T, first):
    attained = 0
    for seed in range(first, first + 30):
        ours, theirs = both_ways(*random_network(T, seed))
        if ours is None:
            continue
        assert (ours.minimum, ours.attained, ours.is_unique) == (
            theirs.minimum,
            theirs.attained,
            theirs.is_unique,
        )
        assert ours.verify()
        assert type(ours.certificate) is type(theirs.certificate)
        if ours.attained:
            attained += 1
            assert ours.bounds == theirs.bounds
            assert theirs.contains(ours.point())
            assert ours.contains(theirs.point())
            x, *others = ours.unknowns
            for given in {}, dict.fromkeys(others[:1], T.one), dict(list(theirs.point().items())[-1:]):
                assert ours.interval(x, given) == theirs.interval(x, given)
    assert attained > 5


def same_sides(ours, theirs, given):
    return all(
        (one is None) == (other is None) and (one is None or one == other or one.equals(other, given=given))
        for one, other in zip(ours, theirs, strict=True)
    )


def test_with_parameters_the_graph_way_agrees_with_the_general_way(T):
    attained = 0
    for seed in range(
        100 * (2 + T.direction + T.is_multiplicative), 100 * (2 + T.direction + T.is_multiplicative) + 24
    ):
        ours, theirs = both_ways(*random_network(T, seed, T.symbols("a b")))
        if ours is None:
            continue
        assert ours.attained == theirs.attained
        assert ours.minimum.equals(theirs.minimum, given=theirs.conditions)
        assert all(prove(each, given=ours.conditions) for each in theirs.conditions)
        assert all(prove(each, given=theirs.conditions) for each in ours.conditions)
        assert ours.verify()
        known = [*ours.conditions, ours.minimum <= ours.mu]
        for x in ours.unknowns:
            assert same_sides(ours.bounds[x], theirs.bounds[x], known)
            known += ours.bounds[x].constraints
        if ours.attained and ours.parameters:
            attained += 1
            assert ours.is_unique == theirs.is_unique
            point = {x: T.from_conventional(each) for x, each in ours.point().items()}
            assert prove(ours.problem.objective.subs(point) <= ours.minimum, given=ours.conditions)
            assert all(
                prove(c.subs(point), given=ours.conditions)
                for c in ours.problem.all_constraints
                if c.subs(point) is not sympy.true
            )
    assert attained > 3


def test_a_network_may_have_ordinary_symbols_and_sums_for_its_weights(T):
    (c, d), s = T.symbols("c d"), sympy.Symbol("s", positive=True)
    met = 0
    for seed in range(16):
        f, box, constraints = random_network(T, seed, (T(s), c + d))
        for numbers in (2, 1, 3), (Fraction(1, 2), 2, 1):
            values = dict(zip((s, c, d), numbers, strict=True))
            try:
                with graph_way():
                    ours = Problem(f, box, subject_to=constraints)
                least = minimize(ours.subs(values)).minimum
            except InfeasibleError:
                continue
            met += ours.is_network
            solution = minimize(ours)
            assert all(each.subs(values) for each in solution.conditions)
            assert sympy.Eq(solution.minimum.subs(values), least)
    assert met > 10


def test_the_cases_of_a_network_cover_the_parameters_with_optimal_monomials():
    met = 0
    for seed in range(20):
        ours, theirs = both_ways(*random_network(MaxPlus, seed, (a, b)))
        if ours is None or not ours.attained or not ours.parameters:
            continue
        for values in ({a: i, b: j} for i, j in [(-3, 1), (0, 0), (2, -1), (1, 4)]):
            holding = [c for c in ours.cases() if all(each.subs(values) for each in c.conditions)]
            assert bool(holding) == all(each.subs(values) for each in theirs.conditions)
            for case in holding:
                met += 1
                plain = {symbol.ordinary: number for symbol, number in values.items()}
                assert case.result.minimum.subs(values) == theirs.minimum.subs(values)
                assert theirs.subs(values).contains(
                    {x: v.subs(plain) for x, v in case.result.point().items()}
                )
    assert met > 10


def test_the_maximum_of_a_monomial_is_a_network_too(T):
    for seed in range(12):
        _, box, constraints = random_network(T, seed)
        first, *_, last = [*box] * 2
        ours, theirs = both_ways(2 * first / last ** (seed % 2), box, constraints, maximize)
        if ours is not None:
            assert (ours.maximum, ours.attained, ours.verify()) == (theirs.maximum, theirs.attained, True)
            assert not ours.attained or ours.bounds == theirs.bounds


def test_the_general_solution_generates_exactly_the_optimal_points(T):
    for seed in range(25):
        _, solution = both_ways(*random_network(T, seed))
        if solution is None or not solution.attained:
            continue
        general, size = solution.general_solution, len(solution.unknowns)
        lower = [T.zero] * size if general.lower is None else list(general.lower)
        upper = [None] * size if general.upper is None else list(general.upper)
        r = random.Random(seed)
        for _ in range(3):
            u = [T(value(T, r.randint(-4, 4))) + low for low in lower]
            u = [each if high is None or each <= high else high for each, high in zip(u, upper, strict=True)]
            assert solution.contains(list(general.matrix @ u))
        point = T.matrix(list(solution.point().values()))
        assert (general.matrix @ point).equals(point)
        assert all(
            low <= x and (high is None or x <= high) for low, x, high in zip(lower, point, upper, strict=True)
        )


def test_a_general_solution_with_parameters_is_right_for_their_values():
    checked = 0
    for seed in range(30):
        _, solution = both_ways(*random_network(MaxPlus, seed, (a, b)))
        values = {a: seed % 3 - 1, b: Fraction(-1, 2)}
        if solution is not None and solution.attained and all(c.subs(values) for c in solution.conditions):
            checked += 1
            assert solution.general_solution.subs(values) == solution.subs(values).general_solution
    assert checked > 5


def test_the_constrained_quadratic_form_has_two_generators():
    x = MaxPlus.matrix(MaxPlus.symbols("x1:4"))
    solution = minimize(x.conjugate() @ A @ x, x, subject_to=B @ x <= x)
    general = solution.general_solution
    columns = {tuple((general.matrix[:, j] / general.matrix[0, j]).conventional()) for j in range(3)}
    assert (solution.value, columns) == (4, {(0, 1, -1), (0, 2, -1)})
    assert (general.lower, general.upper) == (None, None)


def test_an_upper_side_that_is_open_in_part_says_where():
    x, y = MaxPlus.symbols("x y")
    general = minimize(x + x**-1, [x, y], subject_to=2 * x <= y).general_solution
    assert general.upper == (MaxPlus.one, None)
    assert "bounds only these rows" in repr(general)


@pytest.mark.parametrize(
    ("f", "constraint", "error", "words"),
    [
        ("x y", "0 <= x", NotTropicalError, "x y holds a monomial that is no quotient"),
        ("x/y", "x^2 <= y", NotTropicalError, "no quotient of two"),
        ("x/y", "0 <= x + y", NotTropicalError, "on the greater side"),
        ("x/y + y/x", "x < y", NotTropicalError, "strict"),
        ("x/y", "0 <= x", NotAttainedError, "no optimal point"),
    ],
)
def test_what_has_no_general_solution_says_why(f, constraint, error, words):
    with pytest.raises(error, match=words):
        _ = minimize(MaxPlus.parse(f), subject_to=constraint).general_solution


@pytest.fixture(scope="module")
def project():
    durations, pairs = networks.project(120)
    return durations, pairs, minimize(networks.schedule(durations, pairs))


def test_a_project_starts_each_task_as_early_as_it_can(project):
    durations, pairs, solution = project
    starts = networks.earliest_starts(durations, pairs)
    assert (solution.value, list(solution.point().values())) == (starts[-1], starts)
    assert solution.verify()
    assert pickle.loads(pickle.dumps(solution)).value == starts[-1]
    x = solution.unknowns[7]
    assert solution.then_maximize(x).value == solution.interval(x).sup
    assert "tableau" not in vars(solution.problem)


def test_bounds_are_built_when_they_are_asked_for_and_act_as_a_dict(project):
    solution = minimize(project[2].problem)
    with patch("tropsym.graphs.differences.Differences.sides", return_value=({}, {})) as sides:
        assert "120" not in repr(solution)
        assert (len(solution.bounds), sides.call_count) == (120, 0)
        assert solution.bounds["x50"] is solution.bounds[solution.unknowns[50]]
        assert sides.call_count == 1
        assert "100 more unknowns" in solution.bounds._repr_markdown_()
        assert sides.call_count == 21
        bounds = solution.bounds
        for copy in dict(bounds), {**bounds}, bounds.copy(), bounds | {}, pickle.loads(pickle.dumps(bounds)):
            assert copy == bounds
            assert all(isinstance(each, Bounds) for each in copy.values())


def test_the_bounds_of_a_small_project_are_those_of_elimination():
    problem = networks.schedule(*networks.project(12))
    ours, theirs = minimize(problem), derive(problem).solution
    assert isinstance(ours._way, NetworkOptimum)
    known = []
    for x in problem.unknowns:
        assert same_sides(ours.bounds[x], theirs.bounds[x].subs(theirs.mu, theirs.minimum), known)
        known += ours.bounds[x].constraints


def test_a_project_with_two_symbolic_durations_has_the_longest_path_as_its_formula(project):
    durations, pairs, _ = project

    def with_durations(first, second):
        return [{40: first, 100: second}.get(task, own) for task, own in enumerate(durations)]

    solution = minimize(networks.schedule(with_durations(a, b), pairs))
    for values in (0, 0), (90, 1), (2, 300), (500, 500), (-40, 7):
        starts = networks.earliest_starts(with_durations(*values), pairs)
        assert solution.minimum.subs(dict(zip((a, b), values, strict=True))).value == starts[-1]
    assert (solution.conditions, solution.verify(), solution.is_unique) == ((), True, False)
    assert not solution._way.verify(solution.minimum + 1000, ())
    assert not solution._way.verify(solution.minimum.operands[0], ())
    assert "x = S u" in repr(solution)


def test_constraints_may_come_from_a_sparse_matrix(T):
    durations, pairs = networks.project(60)
    tails, heads = zip(*pairs, strict=True)
    lags = T.matrix(sparse.coo_array(([durations[i] for i in tails], (heads, tails)), shape=(60, 60)))
    x = T.matrix(T.symbols("x:60"))
    solution = minimize(x[-1], x, subject_to=[lags @ x <= x, x >= T.one])
    assert solution.problem.is_network
    assert solution.minimum == T.sum(lags.star()[-1, :])


def test_an_infeasible_network_names_its_cycle():
    x = MaxPlus.symbols("x:30")
    chain = [2 * x[i] <= x[i + 1] for i in range(29)]
    with pytest.raises(InfeasibleError, match="The cycle x₃ → x₄ → x₅ → x₃ weighs 1,") as caught:
        minimize(x[29], subject_to=[*chain, x[5] <= 3 * x[3]])
    assert set(caught.value.constraints) == {chain[3], chain[4], x[5] <= 3 * x[3]}
    with pytest.raises(InfeasibleError, match="𝟙 → x₀ → x₁ → 𝟙 weighs 1"):
        minimize(x[29], {**dict.fromkeys(x), x[0]: (0, None), x[1]: (None, 1)}, subject_to=chain)
    with pytest.raises(InfeasibleError, match=r"(?s)weighs 2 a.*weighs a⁻¹|weighs a⁻¹.*weighs 2 a"):
        minimize(x[29], x, subject_to=[*chain, a * x[1] <= x[0], x[9] <= 2 * a * x[8]])


def test_a_network_without_a_lower_bound_tends_to_the_zero():
    x = MaxPlus.symbols("x:12")
    solution = minimize(x[11], subject_to=[1 * x[i] <= x[i + 1] for i in range(11)])
    assert (solution.value, solution.attained, solution.verify()) == (-sympy.oo, False, True)
    assert solution.bounds[x[0]].upper == -11 * solution.mu


def test_a_large_network_is_shown_in_star_form_with_the_range_of_each_unknown(project):
    solution = project[2]
    low, high = solution.interval("x3").boundary
    assert all(
        part in repr(solution) for part in ("𝟙 → x", "x = S u", f"{low} ≤ x₃ ≤ {high}", "100 more unknowns")
    )
    assert "x_{119} =" in latex(solution)


def test_one_other_row_leaves_a_long_problem_shown_by_its_equations_and_inequalities():
    problem = networks.schedule(*networks.project(40))
    x = problem.unknowns
    solution = minimize(Problem(x[-1], problem.bounds, subject_to=[*problem.constraints, x[1] * x[2] <= 500]))
    assert not solution.problem.is_network
    with (
        patch("tropsym.polyhedra.face.Face.polyhedron", side_effect=AssertionError),
        patch("tropsym.display.reports.solutions._MOST_ELIMINATED", 2),
    ):
        assert "It is attained exactly where" in " ".join(repr(solution).split())
    outline = minimize(MaxPlus.one, x, subject_to=solution._way.outline())
    assert all(outline.interval(each) == solution.interval(each) for each in x[::7])


def test_ranges_with_parameters_are_in_the_maximum_and_are_left_out_if_they_are_long():
    x = MaxPlus.symbols("x:25")
    order = [(a if i == 3 else 1) * x[i] <= x[i + 1] for i in range(24)]
    solution = maximize(x[0], {**dict.fromkeys(x), x[24]: (None, 50)}, subject_to=order)
    assert solution.maximum == 27 / a
    assert "2 μ ≤ x₂ ≤ 29 a⁻¹" in repr(solution)
    with limits(terms=10):
        assert repr(solution).endswith(".general_solution.")
