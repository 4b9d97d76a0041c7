"""What a derivation says is true: each line is read back from the report's blocks and checked."""

import re
from fractions import Fraction

import pytest
import sympy

from tests import cases
from tests.oracles import draw, polyhedron, rows_of
from tropsym import MaxPlus, MaxTimes, MinPlus, by_cases, derive, latex, minimize, prove, solve
from tropsym.algebra.constraints import Constraint
from tropsym.display.blocks import Formulas, Math, Paragraph, Sign
from tropsym.display.pens import TextPen
from tropsym.display.reports import report, substitution
from tropsym.display.reports.laws import IFF
from tropsym.display.style import Style
from tropsym.display.writers import as_text
from tropsym.optimization import reasons
from tropsym.rewriting import normal_form

x, a, b, g, h = MaxPlus.symbols("x a b g h")


def text(obj, **options):
    style = Style(**options)
    return as_text(report(obj, style), style)


def derivations(T, count, **options):
    for number in range(count):
        drawn = draw(f"{T} {number}", most_terms=6, constrained=number % 3 == 0)
        if not polyhedron(drawn.rows(), len(drawn.box) + 1).is_empty():
            yield derive(drawn.problem(T), **options)


def region(T, constraints, symbols):
    return polyhedron([row for c in constraints for row in rows_of(T, c.lhs / c.rhs, symbols)], len(symbols))


def leaves(part):
    if isinstance(part, Math):
        return [leaf for each in part.parts for leaf in leaves(each)]
    return [part]


def test_both_sides_of_each_equivalence_have_the_same_solutions(T):
    checked = 0
    for derivation in derivations(T, 12):
        symbols = (*derivation.problem.unknowns, derivation.steps[0].level)
        displays = (block for block in report(derivation, Style()) if isinstance(block, Formulas))
        for parts in (leaves(line) for block in displays for _, line in block.lines):
            if any(part is IFF for part in parts):
                left, _, right = parts
                assert region(T, [left], symbols) == region(T, [right], symbols)
                checked += 1
    assert checked > 30


@pytest.mark.parametrize("prune", ["like", "full"])
def test_what_is_named_makes_a_term_redundant_and_is_itself_kept(T, prune):
    checked = 0
    for derivation in derivations(T, 25, prune=prune):
        symbols = derivation.problem.unknowns
        for step in derivation.steps:
            later = [step.why_dropped(pair) for pair in step.pairs() if pair.fate in ("like", "redundant")]
            later += step.dropped_after(99)[1]
            for rest, found in (step.source.pruned(prune), step.dropped_before(99)[1]), (step.problem, later):
                for reason in found:
                    claim = reason.dropped
                    if not isinstance(claim, Constraint):
                        assert sum(weight for _, weight in reason.terms) == 1
                        assert all(w > 0 and t + rest.objective == rest.objective for t, w in reason.terms)
                        mean = T.product(term**weight for term, weight in reason.terms)
                        claim = Constraint.unevaluated(T, claim, mean)
                    premises = region(T, reason.constraints, symbols)
                    assert region(T, [claim], symbols).contains(premises)
                    feasible = [side for each in rest.all_constraints for side in each.inequalities]
                    assert premises.contains(region(T, feasible, symbols))
                    checked += 1
    assert checked > 3


def test_a_large_step_counts_what_it_drops_and_solves_no_program_for_it(monkeypatch):
    step = derive(*cases.chebyshev(*cases.family(12, 4))).steps[1]
    monkeypatch.setattr(reasons, "solve", None)
    assert re.search(r"Of the \d+ pairs, these are dropped: \d+ ", " ".join(str(step).split()))


@pytest.mark.parametrize("notation", ["tropical", "conventional"])
def test_no_display_writes_one_in_two_ways_and_no_law_takes_a_letter_of_the_problem(T, notation):
    u, v, w, r = T.symbols("u v w r")
    symbolic = derive(u / w + v * w**2 + r, {w: (T.one, None)}), derive(u / w + v * w, {w: (r, r * u)})
    style = Style(detail="proof", notation=notation)
    one = re.compile(rf"(?<![\w/^.-])(?<!\^\(){T.one.value}(?![\w/])")
    for derivation in *symbolic, *derivations(T, 6):
        names = {each.name[0] for each in (*derivation.problem.unknowns, *derivation.problem.parameters)}
        for block in report(derivation, style):
            if isinstance(block, Formulas):
                written = " ".join(TextPen(style).write(line) for _, line in block.lines)
                assert not ("𝟙" in written and one.search(written))
            elif isinstance(block, Paragraph) and {", by ", " by "} & set(block.pieces):
                law = TextPen(style).write(block.pieces[2])
                assert names.isdisjoint(re.findall(r"(?<![a-z])[a-z](?![a-z])", law))
    assert ("𝟙" in text(symbolic[1], detail="proof", notation=notation)) == (notation == "tropical")


def test_laws_take_indices_where_the_problem_has_every_letter():
    letters = MaxPlus.symbols(" ".join("abcdefghijklmnopqrstuvwyz"))
    derivation = derive(MaxPlus.product(letters) / x + x, [x])
    assert "by u₁ ⊕ v₁ ≤ w₁" in text(derivation, detail="proof")


def test_labels_and_lambda_avoid_the_names_of_the_problem():
    first, level = MaxPlus.symbols("L1 lambda")
    assert "A₁:  L₁ x⁻¹ ≤ λ₀" in str(derive(first / x + level * x, [x]))


def test_a_proof_repeats_no_line_that_a_rule_left_alone():
    proof = text(derive(a / x + b * x, {x: (g, h)}), detail="proof")
    assert proof.count("a λ⁻¹ ⊕ g ≤ x") == proof.count("g h⁻¹ ≤ 𝟙\n") - 1 == 1
    assert len(text(derive(*cases.chebyshev(*cases.EXAMPLE_1)), detail="proof").split("\n")) < 190


def test_a_trace_of_an_expression_shows_each_part_and_then_the_result():
    assert str(normal_form.run(MaxPlus.parse("u (y ⊕ y)", evaluate=False))).split("\n")[1:] == [
        "  u (y ⊕ y)",
        "Idempotence, by v ⊕ v = v:",
        "  y ⊕ y = y",
        "The result is",
        "  u y",
    ]


def test_conventional_notation_has_no_tropical_sign_and_puts_the_lesser_side_first(T):
    for derivation in derivations(T, 5):
        assert not re.search("[⊕⊗⪯𝟙𝟘]", text(derivation, detail="proof", notation="conventional"))
    t, c, d = MinPlus.symbols("t c d")
    assert "L₁, U₁:  λ - d ≤ c - λ" in text(derive(c / t + d * t, [t]), notation="conventional")


def test_a_result_states_the_signs_that_were_declared(T):
    p, q = sympy.Symbol("p", positive=True), sympy.Symbol("q", negative=True)
    t, c = T.symbols("t c")
    f = c * t**q + t**p
    for result in minimize(f, [t]), derive(f, [t]), minimize(f, [t]).cases():
        assert all(sign in text(result) and sign in latex(result) for sign in ("p > 0", "q < 0"))
    assert minimize(f, [t]).conditions == ()
    assert "provided" not in str(minimize(c / t + t, [t]))


def test_a_declared_sign_is_stated_unless_every_element_has_it():
    c, d = MaxPlus.symbols("c", nonnegative=True), MaxTimes.symbols("d", positive=True)
    t = MaxTimes.symbols("t")
    assert "c ≥ 0" in str(minimize(c * x + x + x**-1, [x]))
    assert "c ≥ 0" in str(prove(x <= c * x)) and "c ≥ 0" in str(solve(x <= c * x**2, [x]))
    assert "provided" not in str(minimize(d * t + t**-1, [t]))


def test_a_result_taken_out_of_its_case_states_that_case(T):
    p, (t, c) = sympy.Symbol("p", real=True), T.symbols("t c")
    found = by_cases(lambda: minimize(c * t**p + t**-1, {t: sympy.Interval(1, 2)}))
    assert len(found) == 3 and "provided" not in str(found)
    for case in found:
        assert all(TextPen(Style()).write(Math(each)) in str(case.result) for each in case.conditions)


def test_forward_substitution_shows_the_values_going_in():
    assert "2 ⊗ (3/2)⁻¹ ≤ x ≤ " in str(derive(2 / x + 1 * x))
    assert f"x = {text(a ** Fraction(1, 2) / b ** Fraction(1, 2)).split('  ')[-1]}" in str(
        derive(a / x + b * x, [x])
    )


def test_the_bounds_with_the_optimum_put_in_are_cut_on_screen_like_those_before():
    unknowns = MaxPlus.symbols("x1:24")
    derivation = derive(MaxPlus.sum(a * t for t in unknowns), dict.fromkeys(unknowns, (0, None)))
    assert [part.count("… and 3 more unknowns.") for part in str(derivation).split("put in")] == [1, 1]


def test_a_maximum_keeps_mu_for_itself_and_compares_its_cases():
    derivation = derive(x + 2 / x, {x: (-3, 3)}, maximize=True)
    assert re.findall(r"μ.*", str(derivation)) == ["μ = 5"]
    assert re.search(r"Case 1:  -3\n  Case 2:  -5 +the least.*ν = -5", str(derivation), re.DOTALL)
    t = MinPlus.symbols("t")
    words = text(derive(t + 2 / t, {t: (3, -3)}, maximize=True), notation="conventional")
    assert "To minimise the objective is to maximise its negative" in words


def test_ordinary_bounds_with_values_in_them_come_to_the_bounds_of_the_solution(T):
    def value(formula):
        """Read back by SymPy, from the parts as they are laid out."""
        words = (part.text if isinstance(part, Sign) else f"({part})" for part in leaves(formula))
        source = re.sub("[\x1c-\x1f]", "", "".join(words)).replace("·", "*")
        return [
            float(sympy.sympify(side))
            for side in re.split("[≤=]", source)
            if "x" not in side.replace("max", "")
        ]

    checked = 0
    for derivation in derivations(T, 12):
        solution = derivation.solution
        if solution.attained:
            known = {solution.mu: solution.minimum} | {t: T(v) for t, v in solution.point().items()}
            for bounds in solution.bounds.values():
                sides = [float(side) for side in bounds.subs(known) if side and side != T.zero]
                found = value(substitution._ordinary_bounds(bounds, known))
                assert found == pytest.approx(
                    sides[:: T.direction][: 1 if bounds.lower == bounds.upper else 2]
                )
                checked += len(found)
    assert checked > 10
