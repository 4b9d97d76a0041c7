"""Values and claims for which a formula of any size would be wrong, empty or slow."""

from random import Random

import pytest
import sympy

from tests.general.literature import THEOREMS, M, form, linear, n, symbols_of
from tropsym import (
    InfeasibleError,
    InputError,
    LimitError,
    MaxPlus,
    OperationError,
    Problem,
    UndecidableError,
    maximize,
    minimize,
    prove,
)
from tropsym.general.matrices import Shuffle

s = symbols_of(MaxPlus)


@pytest.mark.parametrize("w", [[1, -2], [1, 0], {1: 1, 2: -2}, [1, sympy.Symbol("v")], s.e])
def test_a_family_of_exponents_keeps_its_declared_sign(w):
    theorem = minimize(MaxPlus.sum(s.a[s.i] * s.X ** s.w[s.i], (s.i, 1, M)), {s.X: (0, 3)})
    assert theorem.subs({s.a: [1, 5], s.w: [1, 2]}).value == 5
    with pytest.raises(InputError, match="w is declared with positive=True"):
        theorem.subs({s.a: [1, 5], s.w: w})


@pytest.mark.parametrize("values", [{s.w: {1: 1, 2: -2}}, {s.w[2]: -2}])
def test_the_sign_counts_even_if_the_formula_has_lost_the_exponent(values):
    theorem = minimize(MaxPlus.sum(s.a[s.i] * s.X ** s.w[s.i], (s.i, 1, M)), {s.X: (0, 3)})
    for whole, more in (theorem.minimum, values), (theorem, {"w2": -2}):
        with pytest.raises(InputError, match="w is declared with positive=True"):
            whole.subs({s.a: [1, 5], **more})


def test_a_single_exponent_keeps_its_declared_sign():
    W = sympy.Symbol("W", positive=True)
    theorem = minimize((s.x.conjugate() @ s.p) ** W + s.q.conjugate() @ s.x, [s.x])
    values = {s.p: [3, 0], s.q: [0, 0]}
    assert theorem.subs({**values, W: 2}).value == 2
    for whole in theorem, theorem.minimum:
        with pytest.raises(InputError, match="W is declared with positive=True"):
            whole.subs({**values, W: -2})
    assert "Suppose that W > 0." in repr(theorem)
    assert "Suppose that wᵢ > 0." in repr(minimize(THEOREMS["location"][0](s)))


def test_a_claim_is_tried_at_the_least_sizes_that_are_given(T):
    t = symbols_of(T)
    assert prove(t.A.eigenvalue() <= t.A.trace(), given=[n >= 4]).counterexample[n] == 4
    total = T.sum(t.a[t.i], (t.i, 1, M))
    assert prove(total <= t.a[1], given=[M >= 4]).counterexample[M] == 4
    assert prove(t.a[4] <= total, given=[M >= 4]).sizes == [{M: 4}, {M: 5}, {M: 6}]


def test_a_claim_is_tried_where_its_sums_have_terms():
    late = MaxPlus.sum(s.a[s.i], (s.i, 4, M))
    assert prove(late <= 0).counterexample[M] == 4
    assert prove(MaxPlus.sum(s.a[s.i], (s.i, 1, M), where=s.i > 11) <= 0).counterexample[M] == 12
    assert prove(late >= s.a[4]).counterexample[M] == 1
    for given in [M <= 3], [M >= 1000]:
        with pytest.raises(UndecidableError, match="No case could be checked"):
            prove(late <= 0, given=given)


def test_a_slow_formula_gives_way_to_the_numeric_solver():
    theorem, random = minimize(form(s.x, s.A, s.x) * form(s.x, s.B, s.x), [s.x]), Random(0)
    values = {A: [[random.randint(0, 99) for _ in range(20)] for _ in range(20)] for A in (s.A, s.B)}
    solution = theorem.subs(values)
    at_the_point = theorem.problem.objective.subs({**values, s.x: list(solution.point().values())})
    assert at_the_point == solution.minimum
    assert solution.verify()
    with pytest.raises(LimitError, match="Put the values into the theorem"):
        theorem.minimum.subs(values)


def test_a_theorem_that_counts_on_a_first_term_is_not_used_without_one():
    f = MaxPlus.sum(s.r * s.X ** (s.i - 1), (s.i, 1, M)) + s.X + s.X**-1
    assert minimize(f, [s.X]).subs({M: 0, s.r: 5}).value == 0


def test_a_caret_is_told_from_a_power():
    with pytest.raises(OperationError, match=r"A\*\*2, not A\^2"):
        s.A ^ 2


def test_a_list_is_not_cut_to_the_size():
    total = MaxPlus.sum(s.a[s.i], (s.i, 1, M))
    assert total.subs({s.a: [1, 2, 3], M: 3}) == MaxPlus(3)
    with pytest.raises(InputError, match="goes up to the index 3, which no sum reaches with M = 2"):
        total.subs({s.a: [1, 2, 3], M: 2})


def test_a_loop_above_the_unit_leaves_no_point():
    with pytest.raises(InfeasibleError):
        minimize(form(s.x, s.A, s.x), [s.x], subject_to=[MaxPlus(1) * s.x <= s.x])
    assert "The infimum is" in repr(minimize(s.x.conjugate() @ s.p, [s.x]))


def test_an_unknown_leaves_the_bounds_of_the_others_too():
    f = MaxPlus.sum(s.a[s.i] / s.X, (s.i, 1, M)) + s.Y
    step = Problem(f, {s.X: None, s.Y: (s.X, s.hi)}).eliminate(s.X)
    assert tuple(step.problem.bounds[s.Y]) == (MaxPlus.zero, s.hi)
    assert minimize(step.problem).subs({s.a: [1, 6], s.hi: 9}).value == 3
    assert step.bounds.upper == s.Y


def test_a_step_says_when_it_turns_a_maximum_into_a_minimum():
    f = (form(s.x, s.A, s.x) * s.Y) ** -1
    step = Problem(f, {s.x: None, s.Y: (s.lo, s.hi)}, maximize=True).eliminate(s.x)
    assert step.objective == s.Y * s.A.eigenvalue()
    assert "Its maximum is the inverse of the minimum μ of the problem" in repr(step)


@pytest.mark.parametrize(
    ("declared", "first", "last"),
    [("positive", 0, M), ("nonnegative", -M, M), ("nonzero", -1, 1), ("negative", -M, 0)],
)
def test_an_index_keeps_to_its_declared_sign(declared, first, last):
    k = sympy.Symbol("k", integer=True, **{declared: True})
    with pytest.raises(InputError, match=f"The index k is declared to be {declared}"):
        MaxPlus.sum(s.a[k] * s.X**k, (k, first, last))


def test_an_index_may_have_the_sign_that_its_limits_give():
    j, k = sympy.symbols("j k", integer=True, positive=True)
    total = MaxPlus.sum(s.a[j] * s.a[k], (j, 1, M), (k, j + 1, M))
    assert total.subs({s.a: [1, 2, 4]}) == MaxPlus(6)


def test_a_size_keeps_its_declared_sign():
    theorem = minimize(MaxPlus.sum(s.r * s.X ** (s.i - 1), (s.i, 1, M)) + s.X + s.X**-1, [s.X])
    assert theorem.at_size(0).value == 0
    with pytest.raises(InputError, match="M is declared with positive=True"):
        theorem.at_size(-1)


def test_a_value_may_hold_an_unknown():
    theorem = minimize(MaxPlus.sum(s.a[s.i] * s.X**s.i, (s.i, 1, M)) + s.r / s.X, [s.X])
    assert theorem.subs({s.a: [s.X, 1], s.r: 4}).value == 3


def test_a_solution_takes_whole_values_and_entries_together():
    theorem = minimize(form(s.x, s.A, s.x) + linear(s), [s.x])
    vectors = {s.p: [1, 2], s.q: [0, 0]}
    entries = {"a11": 30, "a12": 0, "a21": 0, "a22": 0}
    assert theorem.at_size(2).subs({**vectors, **entries}).value == 30
    assert theorem.at_size(2).subs(p=[1, 2], q=[0, 0], **entries).value == 30
    assert theorem.at_size(2).subs({s.A: [[s.r, 0], [0, 0]]}).subs({**vectors, s.r: 30}).value == 30
    for unknown in {s.x: [0, 0]}, {"x1": 0}:
        with pytest.raises(InputError, match="not a parameter but an unknown"):
            theorem.at_size(2).subs({**vectors, **unknown})


def test_subs_reads_its_arguments_as_at_a_fixed_size():
    theorem = minimize(linear(s), [s.x])
    assert theorem.subs(p=[1, 2], q=[0, 0]).value == 1
    assert theorem.bounds[s.x].subs({s.p: [1, 2]}, mu=3).lower == MaxPlus.matrix([-2, -1])
    with pytest.raises(OperationError, match="subs takes symbols and their values"):
        theorem.subs(s.p)


@pytest.mark.parametrize("bounds", [(s.X, 2, 3), [(s.X, 2, 3)], (2, 3)])
def test_the_bounds_of_a_scalar_have_their_short_forms(bounds):
    assert minimize(MaxPlus.sum(s.a[s.i] * s.X, (s.i, 1, M)), bounds).subs({s.a: [1, 5]}).value == 7


def test_a_solution_finds_the_general_solution_that_its_theorem_lacks():
    greatest = maximize(s.q.conjugate() @ s.x, {s.x: (0, 3)}).subs({s.q: [0]})
    least = minimize(MaxPlus.sum(s.a[s.i] * s.X, (s.i, 1, M)), {s.X: (3, 5)}).subs({s.a: [1, 2]})
    for solution in greatest, least:
        assert solution.general_solution.lower == solution.general_solution.upper == MaxPlus.matrix([3])


def test_a_shuffle_does_not_recall_what_was_declared_of_another_symbol():
    for c in MaxPlus.symbols("c", positive=True), MaxPlus.symbols("c"):
        values = {s.A: [[c, 0], [0, 1]], s.B: [[0, 1], [1, 0]]}
        (found,) = Shuffle(MaxPlus, s.A, 1, s.B, 1).subs(values).free_symbols
        assert found.is_declared == c.is_declared


def test_a_solution_with_parameters_splits_into_cases():
    solution = minimize(MaxPlus.sum(s.a[s.i] * s.X, (s.i, 1, M)), {s.X: (0, 1)}).at_size(2)
    assert {case.result.minimum for case in solution.cases()} == {s.a[1], s.a[2]}
