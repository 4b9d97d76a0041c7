"""The theorems of the literature come out as short as they are printed, and agree with the numeric solver."""

import pickle
from pathlib import Path
from random import Random

import pytest
import sympy

import tropsym
from tests.general.literature import THEOREMS, M, form, n, symbols_of
from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    NotAttainedError,
    Problem,
    Solution,
    derive,
    minimize,
)
from tropsym.algebra.printing.text import unicode_text
from tropsym.general import DerivationError, Regular, Theorem
from tropsym.general.checking import drawn

s = symbols_of(MaxPlus)
VALUES = {s.A: [[1, 2], [3, 4]], s.B: [[-1, 0], [-2, 0]]}


@pytest.mark.parametrize("name", THEOREMS)
def test_the_formula_is_the_published_one(name):
    make, value, conditions = THEOREMS[name]
    theorem = derive(make(s)).solution
    assert unicode_text(theorem.optimum) == value
    assert [unicode_text(each) for each in theorem.conditions] == conditions


@pytest.mark.parametrize("name", THEOREMS)
def test_the_formulas_agree_with_the_numeric_solver(T, name):
    check = derive(THEOREMS[name][0](symbols_of(T))).verify()
    assert check
    assert check.feasible >= 4
    assert "no proof for every size" in " ".join(repr(check).split())


def test_a_wrong_formula_fails_its_check_and_names_the_size():
    theorem = minimize(s.x.conjugate() @ s.A @ s.x, [s.x])
    theorem.work = minimize(s.A.trace() * (s.x.conjugate() @ s.x), [s.x]).work
    check = theorem.verify()
    assert not check
    assert check.counterexample[n] >= 2


@pytest.mark.parametrize("name", ["box", "extended", "span", "two vectors", "blocks", "product"])
def test_x_is_s_u_gives_optimal_points_and_every_optimal_point(T, name):
    theorem, random, seen = minimize(THEOREMS[name][0](symbols_of(T))), Random(1), 0
    while seen < 2:
        values = drawn(T, theorem.parameters, theorem.problem.parts, {n: 3}, random)
        try:
            found, numeric = theorem.general_solution.subs(values), minimize(theorem.problem.subs(values))
        except (InputError, InfeasibleError):
            continue
        seen += 1
        for u in (
            side for side in (found.lower, found.upper) if side is not None and T.zero not in list(side)
        ):
            assert numeric.contains([entry.conventional() for entry in found.matrix @ u])
        if name != "product":  # there S also depends on the choice of t
            x = T.matrix(list(numeric.point().values()))
            assert (found.matrix @ x).equals(x)
            assert found.lower is None or (found.lower <= x) is sympy.true
            assert found.upper is None or (x <= found.upper) is sympy.true


def test_bounds_4_are_the_whole_interval_of_optimal_values(T):
    t = symbols_of(T)
    theorem = minimize(THEOREMS["proposition 1"][0](t))
    low, high = sorted([1, 64])[:: T.direction]
    values = {M: 3, t.a: [4, 8, 2 ** (3 + 4 * T.direction) if T.direction > 0 else 1], t.e: [-1, 2, 0]}
    values |= {t.lo: low, t.hi: high}
    numeric = minimize(theorem.problem.subs(values))
    bounds = theorem.bounds[t.X].subs({**values, theorem.mu: numeric.value})
    assert bounds.as_set() == numeric.interval(t.X) == theorem.subs(values).bounds[t.X].as_set()


def test_an_open_side_and_an_empty_sum_keep_their_meaning():
    theorem = minimize(THEOREMS["proposition 1"][0](s))
    assert theorem.minimum.subs({s.a: [1, 5], s.e: [-1, 2], s.lo: MaxPlus.zero, s.hi: 3}) == MaxPlus("7/3")
    free = minimize(theorem.problem.objective, [s.X])
    assert tuple(free.bounds[s.X].subs({s.a: [1], s.e: [-1], free.mu: 0})) == (MaxPlus(1), None)
    assert not free.subs({s.a: [1], s.e: [-1]}).attained


def test_eliminate_gives_lemma_2():
    f = MaxPlus.sum(s.a[s.i] * s.X ** s.e[s.i] * s.Y ** s.f[s.i], (s.i, 1, M))
    problem = Problem(f, {s.X: (0, 1), s.Y: (s.lo, s.hi)})
    step = problem.eliminate(s.Y)
    assert unicode_text(step.objective) == (
        "⨁[1 ≤ i, k ≤ M, qᵢ < 0, qₖ > 0] (aᵢ^qₖ aₖ^(-qᵢ) x^(pᵢ qₖ - pₖ qᵢ))^(1/(qₖ - qᵢ))"
        " ⊕ ⨁[1 ≤ i ≤ M] aᵢ x^pᵢ (h^(-qᵢ) ⊕ g^(-qᵢ))⁻¹"
    )
    values = {s.a: [1, 5, 0], s.e: [-1, 2, 1], s.f: [2, -1, 0], s.lo: -1, s.hi: 2}
    fixed = problem.subs(values).eliminate(s.Y).objective
    assert step.objective.subs(values).equals(fixed, given={s.X: (0, 1)})
    assert minimize(step.problem).subs(values).value == minimize(problem.subs(values)).value
    assert [each.variable for each in derive(problem).steps] == [s.Y, s.X]


def test_eliminating_a_vector_leaves_a_problem_in_the_others():
    f = s.x.conjugate() @ s.A @ s.y + s.y.conjugate() @ s.p + s.q.conjugate() @ s.x
    step = Problem(f, [s.x, s.y]).eliminate(s.y)
    assert unicode_text(step.objective) == "q⁻ x ⊕ (x⁻ A p)^(1/2)"
    assert unicode_text(minimize(step.problem).minimum) == unicode_text(minimize(f, [s.x, s.y]).minimum)


def test_values_give_a_solution_of_fixed_size_at_once_or_one_by_one():
    theorem = minimize(THEOREMS["constrained"][0](s))
    solution = theorem.subs(VALUES)
    assert isinstance(solution, Solution)
    assert (solution.value, solution.verify(), solution.contains(solution.point())) == (4, True, True)
    halfway = theorem.subs(s.A, VALUES[s.A])
    assert isinstance(halfway, Theorem)
    assert halfway.subs(s.B, VALUES[s.B]).value == theorem.at_size({n: 2}).subs(VALUES).value == 4
    with pytest.raises(InfeasibleError, match=r"break the condition Tr\(B\) ≤ 𝟙, so"):
        theorem.subs({s.A: VALUES[s.A], s.B: VALUES[s.A]})
    with pytest.raises(InputError, match="not a parameter but an unknown"):
        theorem.subs({s.x: [1, 2]})


@pytest.mark.parametrize("name", ["constrained", "box", "extended", "span"])
def test_at_size_is_the_closed_form_of_the_solver_for_fixed_sizes(name):
    theorem = minimize(THEOREMS[name][0](s))
    fixed = minimize(theorem.problem.at_size({n: 2}))
    assert theorem.minimum.at_size({n: 2}).equals(fixed.minimum, given=fixed.conditions)
    assert tropsym.Conjunction(MaxPlus, *theorem.at_size({n: 2}).conditions).equals(fixed.conditions)


def test_values_that_break_a_hypothesis_are_solved_without_the_formula():
    theorem = minimize(THEOREMS["chebyshev"][0](s))
    assert Regular(MaxPlus, s.d) in theorem.hypotheses
    values = {s.R: [[0, MaxPlus.zero], [1, MaxPlus.zero]], s.d: [0, 3]}
    assert theorem.subs(values).value == 1
    with pytest.raises(InputError, match="right only if A has no column of 𝟘"):
        theorem.general_solution.subs(values)
    assert not theorem.is_complete
    assert "There may be other solutions" in repr(theorem)


def test_a_matrix_of_order_200_needs_no_problem_in_its_entries():
    random = Random(0)
    rows = [[random.randint(0, 99) for _ in range(200)] for _ in range(200)]
    solution = minimize(THEOREMS["extended"][0](s)).subs(
        {s.A: rows, s.p: [300] * 200, s.q: [-50] * 200, s.r: 0}
    )
    x = MaxPlus.matrix(list(solution.point().values()))
    assert solution.value == 175
    assert solution.theorem.problem.objective.subs(
        {s.A: rows, s.p: [300] * 200, s.q: [-50] * 200, s.r: 0, s.x: x}
    ) == MaxPlus(175)
    assert "problem" not in vars(solution)


def test_no_minimum_and_no_feasible_point_are_told():
    theorem = minimize(s.x.conjugate() @ s.p, [s.x])
    assert (theorem.minimum, theorem.attained) == (MaxPlus.zero, False)
    with pytest.raises(NotAttainedError):
        theorem.point()
    with pytest.raises(InfeasibleError):
        minimize(s.x.conjugate() @ s.A @ s.x, {s.x: (5, 0)})


def test_beyond_the_laws_the_error_shows_the_line_and_suggests_at_size():
    problem = Problem((s.A @ s.x).conjugate() @ s.B @ s.x, [s.x])
    with pytest.raises(DerivationError, match=r"(?s)θ⁻¹ B x ≤ A x.*at_size\(\{n: 3\}\)") as error:
        minimize(problem)
    assert error.value.trace[-1].rule.name == "clear the conjugate"
    assert minimize(problem.subs(VALUES)).value == -2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: minimize(s.x.conjugate() @ s.p), "Say which symbols are the unknowns"),
        (lambda: minimize(s.x.conjugate() @ s.p, [s.A]), "a scalar symbol or a column"),
        (lambda: minimize(s.x.conjugate() @ s.p, {s.x: (s.d, None)}), "its bound d is m×1"),
        (lambda: minimize(s.x.conjugate() @ s.p * s.X, [s.x]), "Two different symbols are called x"),
    ],
)
def test_a_slip_in_the_problem_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_stored_results_open():
    """This file is never made again: it stands for what users have stored."""
    stored = pickle.loads((Path(__file__).parents[1] / "data" / "stored" / "every-size.pickle").read_bytes())
    for name, (make, value, _) in THEOREMS.items():
        assert stored[name][0] == make(s)
        assert unicode_text(stored[name][1]) == value
    assert stored["theorem"].minimum == stored["derivation"].solution.minimum == stored["step"].objective
    assert stored["general solution"].subs(VALUES).matrix == MaxPlus.matrix([[0, 0], [-1, 0]])
    assert stored["instance"].value == 4
    assert stored["check"]
    assert stored["trace"][-1].rule(stored["trace"][-1].before) == stored["trace"].result
    assert stored["verdict"].counterexample[n] == 2


def test_a_list_starts_where_the_sum_does_even_if_the_sign_depends_on_the_index():
    f = MaxPlus.sum(s.a[s.i] * s.X ** (s.i - 1), (s.i, 0, M))
    theorem, values = minimize(f, {s.X: (-9, 9)}), {s.a: [4, 0, 2, -8]}
    assert theorem.minimum.subs(values) == minimize(f.subs(values), {s.X: (-9, 9)}).minimum == MaxPlus(3)


def test_a_stacked_vector_without_an_upper_bound_has_open_sides():
    theorem = minimize(
        s.x.conjugate() @ s.A @ s.y + s.y.conjugate() @ s.p + s.q.conjugate() @ s.y, [s.x, s.y]
    )
    values = {s.A: VALUES[s.A], s.p: [2, 0], s.q: [0, 1]}
    for found in theorem.general_solution.subs(values), theorem.subs(values).general_solution:
        assert found.upper == (None, None, MaxPlus(1), MaxPlus(2))
    assert "stands for no bound" in repr(theorem)


z = MaxPlus.vector_symbol("z", n)
APART = form(s.x, s.A, s.x) * form(s.y, s.B, s.y)
CROSSED = form(s.x, s.A, s.y) * form(s.y, s.B, s.x)


@pytest.mark.parametrize(
    ("f", "unknowns", "value"),
    [
        (APART, [s.x, s.y], "λ(A) λ(B)"),
        (APART + form(s.x, s.C, s.y), [s.x, s.y], "λ(A) λ(B)"),
        (APART * form(z, s.C, z), [s.x, s.y, z], "λ(A) λ(B) λ(C)"),
        (CROSSED, [s.x, s.y], "λ(A B)"),
        (CROSSED + (s.q.conjugate() @ s.y) * form(s.x, s.C, s.x), [s.x, s.y], "λ(A B)"),
    ],
)
def test_products_in_several_vectors_come_out_short(f, unknowns, value):
    theorem = minimize(f, unknowns)
    assert unicode_text(theorem.minimum) == value
    assert theorem.verify()
