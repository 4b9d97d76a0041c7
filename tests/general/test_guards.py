"""Values and claims for which a formula of any size would be wrong, empty or slow."""

from random import Random

import pytest
import sympy

from tests.general.literature import THEOREMS, M, form, n, symbols_of
from tropsym import (
    InfeasibleError,
    InputError,
    LimitError,
    MaxPlus,
    OperationError,
    UndecidableError,
    minimize,
    prove,
)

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
