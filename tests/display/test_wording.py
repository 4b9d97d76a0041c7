"""What a page says reads as one text: no letter twice, no fragment, no part without a heading."""

import re

import pytest
import sympy

from tropsym import MaxPlus, Problem, chebyshev_fit, derive, export_latex, latex, prove, solve

x, y, a = MaxPlus.symbols("x y a")


def fit():
    return chebyshev_fit({"t": [0, 1, 2, 3]}, [0, 2, 1, 2], intercept=True)


def test_a_named_part_does_not_look_like_nu():
    text = latex(derive(x * y / (x**2 + 1 * y**3 + a), {x: (0, 2), y: None}, maximize=True))
    assert r"\nu = w" in text and not re.search(r"\bv\b", text)


def test_a_theorem_names_its_semifield_once():
    assert latex(derive(a / x + x, [x]), theorem=True).count("max-plus") == 1


def test_a_fit_as_a_theorem_states_its_problem_with_letters_for_the_coefficients():
    text = latex(fit(), theorem=True)
    assert "Consider the problem" in text and r"\theta_{2}\,t" in text and "intercept" not in text


def test_a_coefficient_keeps_its_declared_sign_under_its_new_letter():
    held = chebyshev_fit([1, 1], [-3, -5], names=[sympy.Symbol("c", nonnegative=True)])
    assert held.error == 5 and r"\mu = 5" in latex(held, theorem=True)


def test_each_slide_has_a_title_and_a_report_after_headings_has_its_own(tmp_path):
    items = ["Words.", derive(a / x + x, [x]), fit()]
    text = export_latex(items, tmp_path / "talk.tex", layout="beamer").read_text()
    assert text.count(r"\begin{frame}") == text.count(r"\frametitle")
    assert r"\frametitle{Chebyshev fit}" in text


def test_a_set_without_unknowns_says_once_when_there_is_a_solution():
    text = str(solve(a <= 1, []))
    assert text == "In max-plus the constraints have a solution exactly if\n  a ≤ 1"


def test_a_dropped_line_is_not_shown_as_a_result():
    assert "always holds, namely" in repr(Problem(2 / x + x, {x: (0, 5)}).eliminate(x).proof)


@pytest.mark.parametrize("name", ["roots", "plot", "minimize", "solve"])
def test_a_function_taken_for_a_method_says_what_to_type(name):
    with pytest.raises(AttributeError, match=rf"write {name}\("):
        getattr(x + 1, name)()


def test_a_proof_that_needs_no_case_does_not_count_them():
    assert "cancels to a false inequality" in latex(prove(a <= a + x), theorem=True)
    assert "gives 1 case." in latex(prove(a <= 2, given=[a <= x, x <= 1]), theorem=True)
