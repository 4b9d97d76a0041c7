"""Reports shorten long results, name repeated parts, and leave the rest as it is."""

import random

import pytest
import sympy

from tests.algebra.test_compact import random_polynomial, span_problem
from tropsym import MaxPlus, MinTimes, chebyshev_fit, derive, latex, minimize
from tropsym.algebra.printing.text import UnicodePrinter
from tropsym.display.naming import named_parts
from tropsym.display.notebook import screen_text


def test_a_report_names_repeated_sums_once():
    text = repr(span_problem())
    assert "  μ = u (g₁ (h₂⁻¹ ⊕ h₃⁻¹) ⊕ 0) ⊕ v (" in text
    assert "\nwhere\n  u = a₁₁ ⊕ a₂₁ ⊕ a₃₁\n" in text
    assert text.count("a₁₁") == 1


def test_the_printed_formula_is_the_minimum():
    solution = span_problem()
    lines = repr(solution).partition("provided")[0].splitlines()
    sides = dict(line.strip().split(" = ") for line in lines if " = " in line)
    value = MaxPlus.parse(sides.pop("μ")).subs(sides)
    assert value.equals(solution.minimum)


def test_the_flat_form_stays_available():
    solution = span_problem()
    term = "a_{11} g_{1} h_{2}^{-1}"
    assert term not in latex(solution)
    assert term in latex(solution, flat=True) and term in latex(solution.minimum)
    assert r"\noindent where" not in latex(solution, flat=True)


def test_short_results_and_statements_are_left_alone():
    a, b, g, h, x = MaxPlus.symbols("a b g h x")
    derivation = derive(a / x + b * x, {x: (g, h)})
    assert latex(derivation) == latex(derivation, flat=True)
    problem = minimize(span_problem().problem.objective.expand()).problem
    assert latex(problem) == latex(problem, flat=True)


def test_letters_of_the_problem_are_not_used_again():
    text = repr(span_problem().subs({"g1": MaxPlus.symbols("u"), "g2": MaxPlus.symbols("v2")}))
    letters = [line.split(" = ")[0].strip() for line in text.splitlines() if " = " in line]
    assert letters == ["μ", "w", "s", "t"]


@pytest.mark.parametrize("seed", range(10))
def test_putting_the_definitions_back_gives_the_formulas(seed):
    rng = random.Random(seed)
    x, y = MaxPlus.symbols("x y")
    inner = random_polynomial(MaxPlus, rng, [1, -1]) + MaxPlus.parse("k + l + m + n")
    outer = x * inner + y / inner + x * y
    formulas = [x / outer, y * outer + x**2 * inner, outer**2]
    short, definitions = named_parts(formulas, "abcdefklmnxy")
    assert len(definitions) >= 2
    for letter, part in reversed(definitions.items()):
        short = [formula.subs(letter, part) for formula in short]
    assert short == formulas


def test_a_part_with_a_bound_index_keeps_its_place():
    part = MaxPlus.parse("a + b + c + d + e + f + g + i")

    class Indexed(sympy.Basic):
        bound_symbols = (MaxPlus.symbols("i"),)

    assert named_parts([part, part], ())[1]
    assert not named_parts([sympy.Basic.__new__(Indexed, part), sympy.Basic.__new__(Indexed, part**2)], ())[1]


def test_a_line_breaks_outside_brackets_where_it_can():
    f = MaxPlus.sum(MaxPlus.parse(f"a{i} (b{i} + c{i} + d{i} + e{i})") for i in range(12))
    lines = screen_text(f).splitlines()
    assert len(lines) > 2
    assert all(line.count("(") == line.count(")") for line in lines)


def test_absolute_values_are_not_given_up_for_a_longer_form():
    fit = chebyshev_fit([0, 1, 2, 3, 4], sympy.symbols("y1:6"), intercept=True)
    assert "|y₁/4 - y₂/2 + y₃/4|" in repr(fit)


@pytest.mark.parametrize(
    "T, text, shown",
    [
        (MaxPlus, "(a x + a y + b x + b y)^(1/2)", "(max(a, b) + max(x, y))/2"),
        (MaxPlus, "(a b / c)^(1/3)", "(a + b - c)/3"),
        (MinTimes, "(a x + a y + b x + b y)^(1/2)", "√(min(a, b) min(x, y))"),
    ],
)
def test_a_grouped_root_stays_grouped_in_conventional_notation(T, text, shown):
    assert UnicodePrinter({"notation": "conventional"}).doprint(T.parse(text).compact()) == shown
