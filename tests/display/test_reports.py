"""What reports say, as text."""

import re

import pytest
import sympy
from IPython.core.formatters import DisplayFormatter

from tests import cases
from tropsym import InputError, MaxPlus, MinPlus, Problem, TropicalSymbol, derive, latex, minimize
from tropsym.rewriting import normal_form

x, a, b, g, h = MaxPlus.symbols("x a b g h")


def public_objects(T):
    s, t = T.symbols("s t")
    derivation = derive(
        2 * s * t + 3 / s + 5 / t, {s: sympy.Interval(1, 4), t: None}, subject_to=[s <= 2 * t]
    )
    step, solution = derivation.steps[0], derivation.solution
    return [
        *(T, s, T.zero, s + t, s <= t, derivation.problem, derivation, step, step.proof, step.proof[0]),
        *(
            step.proof.result,
            solution,
            solution.bounds,
            solution.bounds[s],
            solution.point(),
            solution.certificate,
        ),
        *(minimize(s), minimize(s).certificate, normal_form.run(s), derive(T(2))),
    ]


def test_every_object_typesets_itself_and_names_its_semifield(T):
    for obj in public_objects(T):
        shown, _ = DisplayFormatter().format(obj)
        assert re.fullmatch(r"\$[^$]+\$", shown["text/latex"])
        assert all(T.name in form for form in shown.values())
        assert not re.search(r"[\x00-\x08\x1c-\x1f]| object at ", "".join(shown.values()))


def test_a_derivation_tells_each_part_in_order():
    text = str(derive(*cases.chebyshev(*cases.EXAMPLE_1)))
    parts = [
        *("minimise", "0 ≤ x₃ ≤ 1", "Step 1: eliminate x₃", "4 terms are redundant", "⊕ x₂⁻⁴ x₃ ≤ λ"),
        *("lower bounds", "L₁:  1 x₁² x₂³ x₃⁻¹ ≤ λ  ⟺  1 x₁² x₂³ λ⁻¹ ≤ x₃", "upper bounds"),
        *("L₁, U₂:  1 x₁² x₂³ λ⁻¹ ≤ x₂⁴ λ  ⟺  (1/2) x₁ x₂^(-1/2) ≤ λ", "0 ≤ 1, which always holds"),
        *("redundant", "The new objective is", "≤ x₃", "Step 3", "5/13 ≤ 3/7", "μ = 3/7"),
        *("Forward substitution", "0 ≤ x₁ ≤ ((3/7)^(-3/7) ⊕", "x₂ = 1/7", "unique"),
    ]
    assert re.search(".*".join(map(re.escape, parts)), text, re.DOTALL)
    assert max(map(len, text.split("\n"))) <= 100


@pytest.mark.parametrize("prune", ["none", "like", "full"])
def test_the_pairs_that_are_kept_and_the_terms_that_stay_make_the_new_objective(prune):
    for step in derive(*cases.chebyshev(*cases.family(4, 3)), prune=prune).steps:
        kept = [pair.result for pair in step.pairs(kept_only=True)]
        terms = [term for term in (*kept, *step.terms(0)) if isinstance(term, sympy.Expr)]
        assert MaxPlus.sum(terms) == MaxPlus.sum([step.objective])


def test_a_symbolic_solution_states_its_conditions_and_bounds():
    assert str(minimize(a / x + b * x, {x: (g, h)})).split("\n") == [
        "In max-plus the minimum is",
        "  μ = a h⁻¹ ⊕ a^(1/2) b^(1/2) ⊕ b g",
        "provided that the parameters meet",
        "  g ≤ h",
        "It is attained exactly where",
        "  a μ⁻¹ ⊕ g ≤ x ≤ (b μ⁻¹ ⊕ h⁻¹)⁻¹",
    ]


def test_a_min_semifield_says_ordinary_maximum_and_prints_its_own_order():
    t = MinPlus.symbols("t")
    problem = Problem(2 * t + 4 / t + 1, {t: (5, 0)})
    assert "5 ⪯ t ⪯ 0" in str(problem)
    assert all("ordinary maximum" in str(obj) for obj in (problem, minimize(problem), derive(problem)))
    conventional = latex(problem, notation="conventional")
    assert "maximise" in conventional
    assert r"0 \le t \le 5" in conventional


def test_huge_results_are_cut_on_screen_with_a_count_but_never_in_an_export():
    f = MaxPlus.sum(-(i**2) * x**i for i in range(1, 501))
    assert "470 more terms" in f._repr_latex_()
    assert latex(f).count(r"\oplus") == str(f).count("+") == 499
    derivation = derive(*cases.chebyshev(*cases.EXAMPLE_1), prune="none")
    assert "3010 more terms" in str(derivation)
    assert len(derivation._repr_markdown_()) < 30_000
    assert "more" not in latex(derivation)


def test_the_options_of_latex():
    f = 2 * a * x + 0
    assert latex(f, explicit=True) == r"2 \otimes a \otimes x \oplus 0"
    assert latex(f, one="e") == r"2 a x \oplus e"
    assert latex(MaxPlus.zero, zero=r"\varepsilon") == r"\varepsilon"
    derivation = derive(a / x + b * x, {x: (g, h)})
    result, steps, proof = (latex(derivation, detail=detail) for detail in ("result", "steps", "proof"))
    assert ["Step 1" in text for text in (result, steps, proof)] == [False, True, True]
    assert ["Split a sum" in text for text in (result, steps, proof)] == [False, False, True]
    assert r"\mathbb{1}" not in proof


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: latex(x, notation="polish"), "tropical, conventional"),
        (lambda: latex(x, detail="all"), "result, steps, proof"),
        (lambda: latex("x"), "not a str"),
    ],
)
def test_a_wrong_option_is_named(call, reason):
    with pytest.raises(InputError, match=reason):
        call()


def test_names_stay_text_in_latex_and_markdown():
    names = [TropicalSymbol(MaxPlus, name) for name in ("cost_%", "a&b", r"\input{x}", "<b>", "$|")]
    derivation = derive(MaxPlus.sum(name + name**-1 for name in names))
    for text in latex(derivation, detail="proof"), derivation._repr_markdown_(), derivation._repr_latex_():
        assert all(
            part in text
            for part in (r"cost\_\%", r"a\&b", r"{\backslash}input\{x\}", "{<}b{>}", r"\${\vert}")
        )
        assert not any(part in text for part in (r"\input", "<b>", "cost_", "a&b"))


def test_a_solution_set_too_large_for_the_screen_shows_a_point():
    X, y, _ = cases.family(40, 9)
    f, box = cases.chebyshev(X, y, (-500, 500))
    text = str(minimize(f + 1000, box))
    assert "μ = 1000" in text
    assert "too long to show" in text


def test_inside_a_tuple_expressions_stand_without_their_semifield():
    assert DisplayFormatter().format((2 * x, a + b))[0] == {"text/plain": "(2 x, a ⊕ b)"}
