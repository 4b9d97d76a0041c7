import random
from itertools import pairwise

import pytest
import sympy
from hypothesis import given

from tests.expressions import build, float_value, points, trees
from tropsym import (
    InputError,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    Problem,
    TropicalAdd,
    TropicalPow,
    elimination_lemma,
    latex,
    minimize,
    rewriting,
    rule,
)
from tropsym.rewriting import LAWS, Conjunction, bottom_up, first_of, fixed_point, normal_form, sequence

x, y = MaxPlus.symbols("x y")


def raw(text):
    return MaxPlus.parse(text, evaluate=False)


EXAMPLES = {
    "associativity": ("x ⊕ (y ⊕ z)", "x ⊕ y ⊕ z"),
    "neutral elements": ("x ⊕ 𝟘", "x"),
    "arithmetic": ("2 x 3", "5 x"),
    "idempotence": ("x ⊕ y ⊕ x", "x ⊕ y"),
    "like terms": ("2 x ⊕ y ⊕ 3 x", "y ⊕ 3 x"),
    "like factors": ("x y x^2", "x^3 y"),
    "power of a power": ("(x^2)^3", "x^6"),
    "power of a product": ("(x y)^2", "x^2 y^2"),
    "power of a sum": ("(x ⊕ y)^2", "x^2 ⊕ y^2"),
    "distributivity": ("x (y ⊕ z)", "x y ⊕ x z"),
    "commutativity": ("y ⊕ x", "x ⊕ y"),
    "absorption": ("x^2 ⊕ x y ⊕ y^2", "x^2 ⊕ y^2"),
}


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.name)
def test_each_law_does_what_it_says_and_nothing_to_a_symbol(law):
    before, after = map(raw, EXAMPLES[law.name])
    assert law(before) == after
    assert law(x) is None


def test_a_negative_power_does_not_go_into_a_sum():
    assert rewriting.power_of_sum(raw("(x ⊕ y)^-1")) is None


@pytest.mark.parametrize("T", [MaxPlus, MinPlus, MaxTimes, MinTimes], ids=str)
@given(trees, points)
def test_every_law_keeps_the_value(T, tree, point):
    start, expected = build(T, tree, evaluate=False), pytest.approx(float_value(T, tree, point), abs=1e-9)
    trace = normal_form.run(start)
    assert trace.finished
    assert all(first.after == second.before for first, second in pairwise(trace))
    for rewrite in [*trace, *(rewrite for law in LAWS for rewrite in bottom_up(law).run(start))]:
        assert float(rewrite.after.subs(point)) == expected
    if all(power.base.is_Symbol for power in trace.result.atoms(TropicalPow)):
        assert trace.result == start.simplify()


@pytest.mark.parametrize("seed", range(8))
def test_every_inequality_rule_keeps_the_solutions(T, seed):
    r = random.Random(seed)
    s, t, level = symbols = T.symbols("s t level")

    def polynomial(terms):
        rows = [[r.randint(-2, 2), r.randint(-1, 1)] for _ in range(terms)]
        return T.polynomial([r.randint(1, 3) for _ in rows], rows, [s, t])

    system = Conjunction(T, polynomial(4) + s + s**-1 <= level, polynomial(2) <= polynomial(1) * level)
    rules = [rewriting.split_sum, rewriting.isolate(s), rewriting.join_bounds, rewriting.state_consistency(s)]
    rules += [bottom_up(rewriting.distributivity), rewriting.split_sum, rewriting.solve_for(level)]
    trace = sequence(*rules, rewriting.drop_true, rewriting.join_bounds).run(system)
    assert len(trace) >= 4
    outcomes = set()
    for extreme in [1, 2, 5, 1000, sympy.Rational(1, 1000), *([] if T.is_multiplicative else [-1000])]:
        point = dict(zip(symbols, [r.randint(1, 3), r.randint(1, 3), extreme], strict=True))
        holds = bool(system.conventional().subs({symbol.name: v for symbol, v in point.items()}))
        assert all(bool(rewrite.after.subs(point)) == holds for rewrite in trace)
        outcomes.add(holds)
    assert outcomes == {True, False}


def test_a_user_adds_a_rule_in_a_few_lines():
    @rule("y dominates", law="x ⊕ y = y")
    def y_dominates(expr: TropicalAdd):
        return y if set(expr.operands) == {x, y} else None

    trace = bottom_up(y_dominates).run(2 * (x + y) ** 3)
    (step,) = trace
    assert (step.rule.name, step.before, step.part, step.after) == (
        "y dominates",
        trace.start,
        x + y,
        2 * y**3,
    )


def test_a_cycle_of_rules_stops_at_the_step_limit():
    swap = rule("swap", law="x = y")(lambda expr: {x: y, y: x}.get(expr))
    trace = fixed_point(swap).run(x, max_steps=7)
    assert (len(trace), trace.finished, trace.result) == (7, False, y)
    assert "step limit" in str(trace)
    assert swap.run(x, max_steps=1).finished


def test_first_of_applies_one_and_sequence_all():
    both = rewriting.idempotence, rewriting.commutativity
    assert first_of(*both).run(raw("y ⊕ x ⊕ y")).result == raw("y ⊕ x")
    assert sequence(*both).run(raw("y ⊕ x ⊕ y")).result == raw("x ⊕ y")
    with pytest.raises(InputError, match="@rule"):
        sequence(lambda expr: expr)


def test_the_elimination_lemma_is_a_rule_on_problems():
    problem = Problem(x * y + 2 / y + 1 / x, {x: (0, 1), y: None})
    trace = sequence(elimination_lemma(x), elimination_lemma(x), elimination_lemma("y")).run(problem)
    assert [step.rule.name for step in trace] == ["eliminate x", "eliminate y"]
    assert trace.result.objective == minimize(problem).minimum


def test_a_rule_that_nests_ever_deeper_is_stopped():
    with pytest.raises(LimitError, match="'grow' nests"):
        fixed_point(rule("grow", law="")(lambda expr: (expr + y) * x)).run(x)


def test_the_inequality_rules_take_bounds_as_people_write_them():
    a, level = MaxPlus.symbols("a level")
    assert rewriting.solve_for(level)(a <= level**2) == (a**0.5 <= level)
    assert rewriting.state_consistency(x)(Conjunction(MaxPlus, a <= x, x <= y)).constraints[-1] == (
        a / y <= 0
    )


@pytest.mark.parametrize("other", ["u ≤ 1 or 2 ≤ u", "u ⊕ v = 3", "u ⊕ v < w"])
def test_the_rules_for_inequalities_pass_over_other_constraints(other):
    u, v, w = MaxPlus.symbols("u v w")
    other = MaxPlus.parse(other)
    system = Conjunction(MaxPlus, u + v <= w, 2 * u <= w, v <= u, other)
    laws = [rewriting.split_sum, rewriting.join_bounds, rewriting.drop_true]
    for law in *laws, rewriting.isolate(u), rewriting.solve_for(w), rewriting.state_consistency(u):
        result = law(system)
        assert result is None or (other in result.constraints and result.equals(system))


def test_a_trace_of_an_ordinary_expression_shows_that_no_rule_applies():
    assert repr(normal_form.run(sympy.Symbol("z"))) == "Start from\n  z\nNo rule applies."


def test_a_trace_states_as_a_theorem_only_what_holds():
    x, a = MaxPlus.symbols("x a")
    problem = Problem(a / x + x, [x])
    assert "holds if and only if" in latex(problem.eliminate(x).proof, theorem=True)
    with pytest.raises(InputError, match="states no theorem"):
        latex(elimination_lemma(x).run(problem), theorem=True)
