"""Known answers to problems with quotients, maxima and two-sided constraints."""

import pickle
from dataclasses import replace
from random import Random

import pytest
import sympy
from sympy import Eq, Rational

from tropsym import (
    InfeasibleError,
    InputError,
    LimitError,
    MaxPlus,
    NotAttainedError,
    Proof,
    UndecidableError,
    derive,
    latex,
    limits,
    maximize,
    minimize,
    prove,
)
from tropsym.polyhedra.refutation import Clash, Split

T, c, o = MaxPlus, MaxPlus.from_conventional, MaxPlus.zero
x, y, a, b, g, h = T.symbols("x y a b g h")


def column(size, name="x"):
    return T.matrix([[symbol] for symbol in T.symbols(f"{name}1:{size + 1}")])


def spread(rows):
    image = T.matrix(rows) @ column(3)
    return T.sum(image) * T.sum(image.conjugate())


def distance(A, d):
    image = A @ column(A.shape[1])
    return (d.conjugate() @ image + image.conjugate() @ d).as_scalar()


def family(unknowns, constraints, seed=1):
    random, symbols = Random(seed), T.symbols(f"x1:{unknowns + 1}")

    def total(count, low, high):
        draws = [([random.randint(-3, 3) for _ in symbols], random.randint(low, high)) for _ in range(count)]
        return T.polynomial([k for _, k in draws], [row for row, _ in draws], symbols)

    f = total(2 * unknowns, -20, 20)
    return minimize(
        f, dict.fromkeys(symbols, (-5, 5)), subject_to=[total(4, -20, 0) >= 0 for _ in range(constraints)]
    )


def test_the_spread_of_a_product():
    assert minimize(spread([[4, 1, 1], [2, 0, 0], [0, 1, 3]])).value == 1
    f = spread([[4, 1, 1], [2, 2, 0], [0, 1, 3]])
    least, greatest = minimize(f), maximize(f)
    assert (least.value, greatest.value, greatest.maximum) == (0, 4, T(4))
    assert least.contains([-4, -2, -3]) and least.verify() and greatest.verify()


def test_pieces_that_make_up_a_convex_set_have_bounds():
    X, (x1, x2) = column(2), column(2)
    f = (T.matrix([[1], [2]]).conjugate() @ X) @ (
        (T.matrix([[2, 0], [4, 1]]) @ X).conjugate() @ T.matrix([[5], [2]])
    )
    solution = minimize(f.as_scalar())
    assert (solution.value, len(solution.pieces)) == (2, 1)
    assert (tuple(solution.bounds[x1]), tuple(solution.bounds[x2])) == ((o, None), (o, 1 * x1))


def test_due_dates_and_the_greatest_optimal_point():
    A, X = T.matrix([[4, 0, o], [1, 3, -1], [0, -2, 2]]), column(3)
    B, C = T.matrix([[o, -2, 1], [0, o, 2], [-1, o, o]]), T.matrix([[o, o, -1], [o, o, 1], [o, o, o]])
    solution = minimize(distance(A, T.matrix([[5]] * 3)), subject_to=[B @ X <= X, C @ A @ X <= X])
    assert solution.value == 2
    assert list(solution.then_maximize(T.product(X)).point().values()) == [2, 4, 1]


def test_a_two_sided_system():
    X = column(5)
    left = T.matrix([[17, 12, 9, 4, 9], [9, 0, 7, 9, 10], [19, 4, 3, 7, 11]]) @ X + T.matrix(
        [[12], [15], [13]]
    )
    right = T.matrix([[2, 11, 8, 10, 9], [11, 0, 12, 20, 3], [2, 13, 5, 16, 4]]) @ X + T.matrix(
        [[12], [12], [3]]
    )
    f = (T.matrix([[3, 1, 4, -2, 0]]) @ X).as_scalar()
    solution = minimize(f, subject_to=map(Eq, left, right))
    assert solution.value == 1 and solution.contains([-6, 0, -3, -5, 1]) and solution.verify()


def test_a_relu_network():
    f, box = c("max(0, max(0, x+y) - 2 max(0, x-y) + 1) - max(0, y-1)"), {x: (-2, 2), y: (-2, 2)}
    least = minimize(f, box)
    assert (least.value, maximize(f, box).value) == (0, 4)
    with pytest.raises(InputError, match=r"2 convex pieces.*\.pieces"):
        _ = least.bounds
    assert all(piece.value == 0 and piece.bounds for piece in least.pieces)


def test_the_best_fit_of_a_hinge():
    residuals = [(a * t + b) / observed for t, observed in enumerate((3, 2, 4, 3, 6, 6))]
    solution = minimize(T.sum(r + r**-1 for r in residuals))
    assert solution.value == 1 and solution.contains({a: 1, b: 3})


def test_a_long_sum_of_absolute_values_is_not_multiplied_out():
    solution = minimize(T.product(c(f"|x{i} - {i}|") for i in range(200)))
    assert (solution.value, list(solution.point().values())) == (0, list(range(200)))
    assert solution.is_unique and solution.verify()


@pytest.mark.parametrize("copies", [1, 4])
def test_the_sum_of_tropical_distances(copies):
    x1, x2, x3 = X = column(3)
    points = [
        T.matrix([[k + i] for k in p]) for p in ((0, 0, 0), (0, 2, 5), (0, 3, 1)) for i in range(copies)
    ]
    f = T.product(T.sum(p.conjugate() @ X) * T.sum(X.conjugate() @ p) for p in points)
    solution = minimize(f, {x1: (0, 0), x2: None, x3: None})
    assert solution.value == 7 * copies and solution.verify()
    sides = sympy.And(*(side for each in solution.bounds.values() for side in each.constraints))
    assert prove(sympy.Equivalent(sides, Eq(x1, 0) & (x3 >= 1) & (x3 <= x2) & (x2 <= 2)))
    assert solution.interval(x3, {x2: Rational(3, 2)}) == sympy.Interval(1, Rational(3, 2))


@pytest.mark.parametrize(
    ("size", "minimum"),
    [((4, 8), "23/38"), ((6, 15), "10371/1037"), ((8, 25), "4882/501"), ((10, 30), "37/9")],
)
def test_the_family_of_the_benchmark(size, minimum):
    solution = family(*size)
    assert solution.value == Rational(minimum) and solution.verify()


def test_a_search_ends_at_its_limit_with_what_it_has():
    with limits(cases=150), pytest.raises(LimitError, match="best value so far") as stopped:
        family(8, 25)
    assert stopped.value.bound < Rational(4882, 501) <= stopped.value.value
    assert family(8, 25).problem.objective.subs(stopped.value.point) <= stopped.value.value


def test_a_tampered_proof_fails():
    proof = family(4, 8).certificate
    assert isinstance(proof, Proof) and proof.verify() and proof.cases > 1

    def spoiled(tree, change):
        if isinstance(tree, Clash):
            return change(tree)
        (option, first), *rest = tree.branches
        return Split(tree.choice, ((option, spoiled(first, change)), *rest))

    point = dict(proof.point)
    point[next(iter(point))] += 1
    for changes in (
        {"minimum": proof.minimum * Rational(1, 1000)},
        {"minimum": proof.minimum / Rational(1, 1000)},
        {"minimum": T.zero},
        {"point": point},
        {"tree": None},
        {"tree": replace(proof.tree, branches=proof.tree.branches[1:])},
        {"tree": proof.tree.branches[0][1]},
        {
            "tree": spoiled(
                proof.tree, lambda clash: replace(clash, weights=(1 + clash.weights[0], *clash.weights[1:]))
            )
        },
        {"tree": Clash(((0, 0, 0, 0, 0, 1),), (1,))},
        {"problem": family(4, 7).problem.changed(objective=proof.problem.objective / 1)},
    ):
        assert not replace(proof, **changes).verify()


def test_a_maximum_without_end(T):
    t = T.symbols("t")
    solution = maximize(t + 1 / t)
    assert (solution.attained, solution.maximum, solution.value) == (False, None, T.ends[1])
    assert solution.verify() and not hasattr(solution, "minimum")
    with pytest.raises(NotAttainedError):
        solution.then_minimize(t)
    assert maximize(T.zero, {t: None}).maximum == T.zero


def test_an_infeasible_problem_names_only_what_clashes():
    with pytest.raises(InfeasibleError) as error:
        minimize(x, subject_to=[Eq(x + y, 1), a <= 1, x >= 2])
    assert error.value.constraints == (Eq(x + y, 1), x >= 2)


def test_a_closed_form_has_a_point_and_cases():
    free = minimize(a / x + b * x, [x])
    assert c(free.point()[x]) == (a / b) ** Rational(1, 2)
    assert free.is_unique and "only one point" in str(free)
    boxed = minimize(a / x + b * x, {x: (g, h)})
    found = {(case.result.minimum, c(case.result.point()[x])) for case in boxed.cases()}
    assert found == {(a / h, h), (b * g, g), (free.minimum, c(free.point()[x]))}
    assert len(boxed.cases()) == 3 and all(case.result.verify() for case in boxed.cases())


@pytest.mark.parametrize(
    ("member", "wrong"),
    [
        ("minimum", a / h + b * g),
        ("minimum", a / g + b * h),
        ("conditions", ()),
        ("conditions", (g <= h, a <= b)),
    ],
)
def test_a_wrong_closed_form_fails_its_check(member, wrong):
    solution = minimize(a / x + b * x, {x: (g, h)})
    assert solution.verify()
    setattr(solution, member, wrong)
    assert not solution.verify()


def test_residuation_gives_the_published_formula():
    A, d = T.matrix([[f"a{i}{j}" for j in (1, 2, 3)] for i in (1, 2, 3)]), column(3, "d")
    solution = minimize(distance(A, d), list(column(3)))
    published = ((A @ (d.conjugate() @ A).conjugate()).conjugate() @ d).as_scalar() ** Rational(1, 2)
    assert solution.minimum.equals(published) and solution.verify()
    assert solution.minimum.count(A[0, 0]) <= 4


def test_a_theorem_holds_under_its_conditions():
    A, B = (T.matrix([[f"{name}{i}{j}" for j in (1, 2)] for i in (1, 2)]) for name in "ab")
    X = column(2)
    solution = minimize((X.conjugate() @ A @ X).as_scalar(), list(X), subject_to=[B @ X <= X])
    claim = Eq(solution.minimum, A.trace() + (A @ B).trace() + (A @ A).trace() ** Rational(1, 2))
    assert prove(claim, given=solution.conditions)
    assert claim.subs(prove(claim).counterexample) is sympy.false


def test_a_minimum_that_jumps_has_cases_and_no_formula():
    solution = minimize(x, {x: (a, None)}, subject_to=[(x <= 0) | (x >= 2)])
    assert not solution.has_formula and solution.verify()
    assert [solution.value.subs(a.conventional(), k) for k in (-1, 0, 1, 2, 3)] == [-1, 0, 2, 2, 3]
    with pytest.raises(UndecidableError, match=r"\.cases\(\)"):
        _ = solution.minimum


def test_a_minimum_that_jumps_has_a_point_and_knows_whether_it_is_the_only_one():
    choice = (a <= 0) | (x >= 3)
    assert minimize(x, {x: (0, 5)}, subject_to=choice).is_unique
    solution = minimize(x, {x: (0, 5), y: (0, 1)}, subject_to=[choice, ~(y <= 0)])
    assert not solution.is_unique
    for value, least in (-1, 0), (0, 0), (1, 3):
        first, second = (each.subs(a.conventional(), value) for each in solution.point().values())
        assert first == least and 0 < second <= 1


def test_the_interval_of_an_unknown_that_is_given_is_its_value_or_empty():
    solution = maximize(x + x**-1, {x: (-3, 3)})
    sets = [solution.interval(x, {x: value}) for value in (3, 1, -sympy.oo)]
    assert sets == [sympy.FiniteSet(3), sympy.EmptySet, sympy.EmptySet]


def test_the_way_to_an_infimum_must_stay_feasible_and_reach_it():
    proof = minimize(x, subject_to=[~(x <= 1), (x <= 5) | (x >= 7)]).certificate
    start, target = proof.way
    assert proof.verify()
    for way in (start, start), (start, (0, *target[1:])), (target, target), (start, ()), None:
        assert not replace(proof, way=way).verify()


def test_a_continuous_minimum_is_one_formula_though_its_pieces_have_conditions():
    solution = minimize(x + x**-1, {x: (a, None)}, subject_to=[(x <= -3) | (x >= 2)])
    assert solution.minimum == a + 2


def test_a_derivation_shows_the_cases_and_then_the_lemma():
    derivation = derive(c("max(x, y) - max(x - y, 0)"), {x: (0, 1), y: (0, 2)})
    assert [case.conditions[0].equals(y <= x) for case in derivation.cases] == [True, False]
    assert all(len(case.result.steps) == 2 for case in derivation.cases)
    assert "2 convex cases" in str(derivation) and "Case 2" in latex(derivation)
    assert pickle.loads(pickle.dumps(derivation)).solution.value == 0


def test_a_derivation_of_very_many_cases_is_refused_beforehand():
    with pytest.raises(LimitError, match="estimated"):
        derive(family(8, 25).problem)


def test_the_least_spread_has_the_published_formula():
    rows = [[f"a{i}{j}" for j in (1, 2, 3)] for i in (1, 2, 3)]
    A, ones = T.matrix(rows), T.matrix([0, 0, 0])
    solution = minimize(spread(rows), list(column(3)))
    assert solution.minimum.equals(((A @ (ones.conjugate() @ A).conjugate()).conjugate() @ ones).as_scalar())
    assert solution.minimum.count(A[0, 0]) <= 4


def test_a_formula_with_symbolic_exponents_is_verified_and_has_cases():
    p, q = sympy.symbols("p q", positive=True)
    solution = minimize(a * x**-p + b * x**q, {x: (g, h)})
    assert solution.verify() and len(solution.cases()) == 3
    solution.minimum = a * h**-p + b * g**q
    assert not solution.verify()


def test_a_stopped_search_has_a_finite_bound_on_a_box():
    with limits(cases=8), pytest.raises(LimitError) as stopped:
        maximize(c("|x-y| + |x+y-1| + |x| + |y-2|"), {x: (-4, 4), y: (-4, 4)})
    assert stopped.value.value <= 19 <= stopped.value.bound <= 8 + 9 + 4 + 6


def test_cases_tell_where_an_infimum_is_attained():
    cases = minimize(x + a, [x], subject_to=~(x <= b)).cases()
    for values, attained in ({a: 1, b: 0}, True), ({a: 0, b: 0}, False), ({a: 0, b: 1}, False):
        found = [case.result for case in cases if all(each.subs(values) for each in case.conditions)]
        assert {result.attained for result in found} == {attained}
        assert not attained or found[0].subs(values).contains([c(found[0].point()[x]).subs(values)])


def test_no_case_lies_inside_the_others():
    cases = minimize(x, {x: (-5, 5)}, subject_to=Eq(a * x + b, g)).cases()
    regions = [sympy.And(*case.conditions) for case in cases]
    assert not any(
        prove(sympy.Or(*regions[:k], *regions[k + 1 :]), given=each) for k, each in enumerate(regions)
    )


def test_exponents_are_compared_only_where_the_answer_needs_it():
    p = sympy.Symbol("p", positive=True)
    assert maximize(x**p + x, {x: (0, 2)}).maximum.equals(T(2 * p) + 2)


def test_the_optimal_set_holds_the_formula_for_the_optimum():
    assert minimize(x + a, {x: (-5, 5)}).optimal_set.subs({a: 0}).as_set() == sympy.Interval(-5, 0)
    jumping = minimize(x, {x: (a, None)}, subject_to=[(x <= 0) | (x >= 2)]).optimal_set
    assert [jumping.subs({a: k}).as_set() for k in (0, 1, 3)] == list(map(sympy.FiniteSet, (0, 2, 3)))
    assert minimize(x).optimal_set.is_empty
