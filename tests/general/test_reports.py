"""Theorems of any size read as in a paper, in each format."""

import pickle

import pytest

from tests.general.grammar import indexed_problem, vector_problem
from tests.general.literature import THEOREMS, form, symbols_of
from tests.general.test_laws import MORE
from tropsym import MaxPlus, MinPlus, derive, export_latex, latex, minimize
from tropsym.streams import spelled_in

s = symbols_of(MaxPlus)


def test_the_proof_of_a_matrix_theorem_goes_step_by_step():
    lines = [line.strip() for line in repr(derive(THEOREMS["box"][0](s))).split("\n")]
    expected = [
        "Suppose that h has no entry 𝟘.",
        "μ = λ(A (B ⊕ g h⁻)*)",
        "x = S u,   S = (μ⁻¹ A ⊕ B)*,   g ≤ u ≤ (h⁻ S)⁻",
        "x⁻ A x ≤ θ",
        "(θ⁻¹ A ⊕ B) x ⊕ g ≤ x,   h⁻ x ≤ 𝟙",
        "Tr(θ⁻¹ A ⊕ B ⊕ g h⁻) ≤ 𝟙",
        "λ(A (B ⊕ g h⁻)*) ≤ θ",
    ]
    places = [next(place for place, line in enumerate(lines) if line.startswith(each)) for each in expected]
    assert places == sorted(places)
    assert len(lines) < 50


def test_repeated_sums_get_letters():
    text = repr(derive(THEOREMS["rectilinear"][0](s)).solution)
    assert "μ = (u₁ u₂ ⊕ u₃ u₄)^(1/2)\nwhere\n  u₁ = ⨁" in text


def test_the_reversed_order_has_its_own_sign():
    text = repr(derive(THEOREMS["box"][0](symbols_of(MinPlus))))
    assert "an ordinary maximum" in text
    assert "≤" not in text


@pytest.mark.parametrize("name", ["proposition 1", "span"])
def test_a_theorem_can_be_spelled_in_ascii(name):
    assert "\\" not in spelled_in("ascii", repr(derive(THEOREMS[name][0](s))))


def test_a_trace_shows_and_pickles():
    trace = derive(THEOREMS["extended"][0](s)).trace
    assert pickle.loads(pickle.dumps(trace)) == trace
    assert r"\bigoplus" in latex(trace)


def test_all_kinds_of_theorem_compile(tmp_path, require_tool):
    require_tool("pdflatex")
    problems = [make(s) for make, _, _ in THEOREMS.values()] + [make(s) for make in MORE]
    derivations = [*map(derive, problems), derive(vector_problem(7)), derive(indexed_problem(7))]
    first = derivations[0]
    others = [first.trace, first.steps[0], first.problem, first.solution.bounds[s.X], derivations[7].trace]
    path = export_latex([*derivations, *others], tmp_path / "all.pdf", theorem=True)
    assert path.read_bytes().startswith(b"%PDF")


def test_all_parts_of_a_result_are_spelled_alike():
    assert "h⁻ B* g ≤ 𝟙" in repr(derive(THEOREMS["box"][0](s)).solution.general_solution)
    assert "p₁ < 0" in repr(derive(THEOREMS["proposition 1"][0](s)).solution.at_size(2))


def test_the_proof_does_not_cite_bounds_of_a_name_for_another_factor():
    text = repr(derive(form(s.x, s.A, s.x) * form(s.y, s.B, s.y), [s.x, s.y]))
    assert text.endswith("With the vectors stacked into one, the same laws give (2).")


def test_roots_are_not_nested_and_differences_take_up_their_signs():
    cycle = form(s.x, s.A, s.x)
    text = repr(derive((s.q.conjugate() @ s.x) * cycle + s.x.conjugate() @ s.p, [s.x]).solution)
    assert "((q⁻ A^k p) (q⁻ p)^(k - 1))^(1/(2k))" in text
    text = repr(derive(cycle * form(s.x, s.B, s.x), [s.x]).solution)
    assert "k < l, m + s ≤ n, m > s] tr(A^k ⧢ B^l)^((s - m)/" in text
    assert "factors D. An empty sum is 𝟘." in text


def test_a_trace_as_a_theorem_names_its_hypotheses_and_the_unknowns_that_left():
    text = " ".join(latex(derive(THEOREMS["box"][0](s)).trace, theorem=True).split())
    assert r"In max-plus, if $h\text{ has no entry }" in text
    assert "holds for some $x$ if and only if" in text


def test_a_theorem_with_values_is_a_theorem_of_fixed_size():
    problem, values = THEOREMS["eigenvalue"][0](s), {s.A: [[1, 2], [5, 3]]}
    solution = derive(problem).subs(values)
    assert latex(solution, theorem=True) == latex(minimize(problem.subs(values)), theorem=True)


def test_a_known_matrix_typesets_inside_a_block(tmp_path, require_tool):
    theorem = minimize(form(s.x, s.A, s.y), {s.x: (None, s.q), s.y: (s.p, None)})
    results = [theorem.subs(values) for values in ({s.A: [[1, 2], [7, 4]]}, {s.p: [1, 2]}, {s.q: [1, 2]})]
    assert r"1 & 2 \\[2pt] 7 & 4" in latex(results[0])
    assert all(each._repr_latex_() and latex(each.general_solution) for each in results)
    require_tool("pdflatex")
    assert export_latex(results, tmp_path / "blocks.pdf", theorem=True).read_bytes().startswith(b"%PDF")
