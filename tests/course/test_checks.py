"""The worked answers are tried in tests/test_notebooks.py. Here are other right ones, and wrong ones."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

from tropsym import InputError, MaxPlus, MaxTimes, MinPlus, TropicalAdd, rule, solve
from tropsym.course import check, hint, reveal
from tropsym.course.exercises import EXERCISES

x, y, a, b, c, d, p = MaxPlus.symbols("x y a b c d p")
n = sympy.Symbol("n", integer=True, positive=True)
A, p_vector, q = (
    MaxPlus.matrix_symbol("A", n, n),
    MaxPlus.vector_symbol("p", n),
    MaxPlus.vector_symbol("q", n),
)


@rule("always", law="x ⊕ y = (x^-1 ⊕ y^-1) x y")
def for_any_two_terms(expr: TropicalAdd):
    return (
        expr.semifield.sum(t**-1 for t in expr.operands) * expr.semifield.product(expr.operands)
        if len(expr.operands) == 2
        else None
    )


@rule("unguarded", law="x^-1 ⊕ y^-1 = (x ⊕ y) / (x y)")
def unguarded(expr: TropicalAdd):
    first, second = sorted(expr.free_symbols, key=str)[:2]
    return (first + second) / (first * second)


@rule("idle", law="x = x")
def idle(expr):
    return None


# For each exercise: a right answer, a wrong one, and words of the objection to it.
ANSWERS = {
    "1.1": (6.0, 8, "2³ is 2 + 2 + 2"),
    "1.2": ((x**2 + 6) / (3 * x), x / 3, "at x = 0 yours is -3, and it should be 3"),
    "1.3": ((x**-1 + y**-1) ** -1, x + y, "at x = 0, y = -1 yours is 0, and it should be -1"),
    "1.4": ("2 ⊕ 3x ⊕ x³", x**3 + 1 * x**2 + 3 * x + 2, "a term that never matters"),
    "1.5": (np.array([7, 6, 10, 9]), [7, 6, 10, 6], "Look again at min-times. The rest is right."),
    "2.1": ({2.0: 2, -3: 1}, {-3: 1, 2: 1}, "not how often"),
    "2.2": (5 * x * (x + -1) * (x**2 + 8), (x + -1) * (x + 4), "{-1: 1, 4: 1}"),
    "2.3": ({3: 1, 1: 2}, {-1: 2, -3: 1}, "-1 is not among them"),
    "2.4": (x + 3 * y + 2, 2 * x + -1 * y + 0, "vertex at (-2, 1)"),
    "2.5": (-2 * x**2 + -2 * y**2 + -1 * x * y + x + y + 0, (x + y + 0) ** 2, "not smooth"),
    "3.1": ([4, 2], (2, 4), "Look again at μ, x."),
    "3.2": (c + (a * b**2) ** (1 / 3), (a * b) ** (1 / 2) + c, "a different function"),
    "3.3": ((5, 6), (5, 7), "the highest x"),
    "3.4": (sympy.sqrt(2) * sympy.sqrt(3), 2.449, "close"),
    "4.1": (
        x + 2 / x ** Fraction(1, 3),
        2 / x ** Fraction(1, 3),
        "at x = 2 yours is 4/3, and it should be 2",
    ),
    "4.2": ((1.5, "3/2", 0), (1.5, 1.5, 1), "Look again at y."),
    "4.3": (25, 15, "There is more"),
    "4.4": ([0.25, 0.5, 0.25], [1 / 3, 1 / 3, 1 / 3], "the first weight"),
    "4.5": (2.1, 9 / 4, "It is not 9/4."),
    "5.1": ((8, 6), (19, 12), "station 1, station 2"),
    "5.2": (MaxPlus(4), 12, "Divide by its length"),
    "5.3": ([11, 10, 10], [0, 0, 0], "B v is [5, 4, 3], but λ v is [4, 4, 4]"),
    "5.4": ([17, 13], [18, 13], "station 1"),
    "5.5": (5 * (p + 2), 5 * p + 8, "a different function"),
    "6.1": (239 / 49, 4.88, "close"),
    "6.2": (Fraction(19705, 4154), 4, "It is not 4."),
    "6.3": ((5, 3.5, 5.5), (5, 3.5, 3.5), "the highest x"),
    "6.4": (11.57, 10.1, "without the bound"),
    "6.5": (3, 27, "shared"),
    "7.1": ("(y1^2 y3 / y2^3 ⊕ y2^3 / (y1^2 y3))^(1/6)", "(y1^2 y3 / y2^3)^(1/6)", "a different function"),
    "7.2": (r"\max\Bigl(\frac{a}{2}+\frac{b}{2}, c\Bigr)", r"a^{1/2} b^{1/2} \oplus c", "tropical notation"),
    "7.3": ((5, 2, -0.5), (0, 1, 2), "both sides are 2"),
    "7.4": (for_any_two_terms, unguarded, "changes the value of u ⊕ v in max-plus"),
    "8.1": ("x = 3 or x <= -1", "x = 3", "a different set"),
    "8.2": ("y <= 7", "y <= 7 or y = 12", "a different set"),
    "8.3": ({14, 8}, {8}, "a different set"),
    "8.4": ((x**2 + x * 2 + 2) / (x**2 + 2), (x + 0) * (-2 * x + 0) / (-1 * x + 0), "a different function"),
    "8.5": ([(0, 1), (-1, -2)], [(1, 1), (1, -1)], "At (1, 0) the score is 2, so the vent is open."),
    "8.6": (1, 2, "Both sensors"),
    "9.1": (2, 6, "Three wishes share it"),
    "9.2": (4, 3, "just what was missing"),
    "9.3": (q.conjugate() @ A @ p_vector, q.conjugate() @ A.T @ p_vector, "not the minimum for n = 2"),
    "9.4": ([[[0, 5], [-9, 0]], [[0, -9], [5, 0]]], [[[1, 2], [3, 4]]] * 2, "λ(B C) is 8 and λ(B) λ(C) is 8"),
    "10.1": (20.75, 20, "all four towns"),
    "10.2": (6, 7, "the one before"),
    "10.3": (6, 4, "a delay at Ash"),
    "10.4": (("test", "base", "drain", "clear", "survey"), ["survey", "paving"], "'paving' leaves a path"),
    "10.5": (16 * (d + 4), 16 * d, "another decides"),
    "11.1": (sympy.Interval(1.5, 6), "0 <= x <= 6", "a different set"),
    "11.2": ("(10 / α)^3", "10 alpha^-3", "the coefficient too"),
    "11.3": (12, 9, "their maximum"),
    "11.4": (1.1, 2, "a whole edge"),
    "11.5": (MaxTimes(8) ** (1 / 2), 4.5, "curved"),
    "12.1": ((0, 3, 5), (0, 2, 1), "min-plus"),
    "12.2": ((1, 1, 4), (0, 2, 2), "in the ordinary triangle too"),
    "12.3": ((0, 3, 4), (0, 3, 5), "entry 3"),
    "12.4": (3, 4, "a tropical combination of two others"),
    "12.5": (6, 8, "not the best"),
}


@pytest.mark.parametrize("number", EXERCISES)
def test_a_check_tells_a_right_answer_from_a_wrong_one_and_says_why(number):
    right, wrong, objection = ANSWERS[number]
    assert check(number, right).is_right is True
    feedback = check(number, wrong)
    assert feedback.is_right is False
    assert objection in feedback.message


# No text states a rule, or a formula of any size.
@pytest.mark.parametrize("number", [number for number in EXERCISES if number not in ("7.4", "9.3")])
def test_an_answer_may_be_typed_and_follow_a_name(number):
    right, wrong = (
        str(each.tolist() if isinstance(each, np.ndarray) else each) for each in ANSWERS[number][:2]
    )
    right = right.replace(str(239 / 49), "239/49")
    assert check(number, right).is_right is True and check(number, wrong).is_right is False
    if "<=" not in right and "Interval" not in right:
        assert check(number, f"r = {right}").is_right is True
        assert check(number, f"r = {wrong}").is_right is False


@pytest.mark.parametrize("number", EXERCISES)
def test_an_answer_of_the_wrong_kind_is_refused_without_a_traceback(number):
    assert check(number, ...).is_right is None
    strange = [object(), "?", "", [], {}, [[1], 2], {"a": None}, True, 1j, float("nan"), float("inf"), print]
    strange += [MinPlus.symbols("x"), sympy.Symbol("x"), MaxPlus.zero, x**-1 / (x + 1), x <= 1, [x, y, a]]
    strange += [[-float("inf")] * 3, [float("inf")] * 2, MaxPlus.matrix([[1, 2], [3, 4]]), np.zeros((2, 2))]
    for answer in strange:
        assert check(number, answer).is_right is False, answer


@pytest.mark.parametrize(
    ("number", "answer", "words"),
    [
        ("1.2", sympy.Abs(sympy.Symbol("x") - 3), "x is an ordinary symbol"),
        ("1.2", x + y, "does not depend on y"),
        ("1.2", MinPlus.parse("x"), "Cannot mix"),
        ("1.4", x * (x**2 + 3) + 2, "as a sum of monomials"),
        ("1.5", {7, 6, 10, 9}, "A list of 4 numbers"),
        ("2.1", {2: 2}, "more to find"),
        ("2.4", x * y + x + 0, "A line has three terms"),
        ("2.4", x * (x + y + 0), "vertex at (0, 0)"),
        ("2.4", (x + 3 * y + 2) ** 2, "A line has three terms"),
        ("2.5", x + y + 0, "A conic has"),
        ("3.1", "(x, mu) = (4, 2)", "Look again at μ, x"),
        ("10.4", "base", "more to find"),
        ("7.2", "c", "not the text"),
        ("7.4", idle, "into one quotient"),
        ("7.4", idle.function, "A rule is wanted"),
        ("8.5", [(0, 0), (1, 0)], "the vent is shut"),
        ("8.1", "x^2 ⊕ 2 = 3 x ⊕ 2", "not solved yet"),
        ("8.1", "x^2 + 2 = 3 x + 2", "not solved yet"),
        ("8.1", sympy.Eq(x**2 + 2, 3 * x + 2), "not solved yet"),
        ("8.3", [3, 5, 7], "as in {3, 5, 7}."),
        ("8.3", {8}, "14 is missing"),
        ("8.3", "{3, 8, 14}", "3 does not belong"),
        ("9.3", "q^- A p", "with @ for a product and .conjugate()"),
        ("10.4", ["base"], "more to find"),
        ("10.4", ["Base"], "more to find"),
        ("10.4", ["base", "roof"], "no task 'roof'"),
        ("10.4", ["opening"], "takes no days"),
        ("10.5", "max(20, d+16)", "in max-plus, with + for max and * for plus"),
        ("11.2", "30 - 3 alpha", "in max-plus, with + for max and * for plus"),
        ("11.2", sympy.Eq(x, y), "not an Equation"),
        ("12.1", (1, 4, 6), "Right point; now make the first entry 0"),
        ("12.3", "(-3, 0, 1)", "Right point; now make the first entry 0"),
        ("11.4", 3, "nearer to the villages"),
        ("11.4", 0.5, "nearer to the hospital"),
        ("12.2", (0, 4, 4), "not in the tropical triangle"),
    ],
)
def test_the_objection_names_what_is_amiss(number, answer, words):
    assert words in repr(check(number, answer))


@pytest.mark.parametrize(
    ("number", "answer"),
    [
        ("8.1", "(-oo, -1] ∪ {3}"),
        ("8.1", solve(sympy.Eq(x**2 + 2, 3 * x + 2))),
        ("9.1", "mu = 2"),
        ("10.4", ["Test", "BASE", "drain", "clear", "survey"]),
        ("11.2", "beta = 30 alpha^-3"),
        ("11.4", "w = 3/2"),
        ("12.1", "x = (0, 3, 5)"),
        ("12.5", "t = 6"),
        ("1.4", "p = x^3 + 3 x + 2"),
        ("2.1", "r = {2: 2, -3: 1}"),
        ("2.2", "p = (x + -1) (x + 4)^2"),
        ("2.4", x * (x + 3 * y + 2)),
        ("2.4", "p = (x + 3 y + 2) / y^2"),
        ("3.1", "(x, mu) = (2, 4)"),
        ("5.1", sympy.Matrix([8, 6])),
        ("5.1", "x = (8, 6)"),
        ("5.1", "[[8], [6]]"),
        ("5.1", str(MaxPlus.matrix([8, 6]))),
        ("5.3", "v = (1,0,0)"),
        ("5.3", sympy.Matrix([[1, 0, 0]])),
        ("7.2", r"\mu = \max(a/2 + b/2, c)"),
        ("8.3", "S = {8, 14}"),
        ("8.5", "(0, 1), (0, -1)"),
        ("9.4", "[0, 1; -1, 0], [0, -1; 1, 0]"),
        ("10.4", '["survey", "clear", "drain", "base", "test"]'),
        ("10.4", "survey, clear, drain, base, test"),
        ("10.4", "{survey, clear, drain, base, test}"),
        ("12.2", "p = (0,3,5)"),
        ("12.5", "{6}"),
        ("12.5", {6}),
    ],
)
def test_a_right_answer_may_be_written_in_other_ways(number, answer):
    assert check(number, answer).is_right is True


def test_what_a_student_typed_is_shown_only_as_code():
    feedback = check("1.2", "<b>$x")
    lines = feedback._repr_markdown_().split("\n")
    assert [line.startswith("    ") for line in lines if "<b>" in line] == [True]


def test_a_hint_leads_to_the_worked_answer():
    assert 'course.reveal("3.1")' in hint("3.1").message
    assert "    answer = " in repr(reveal("3.1"))


@pytest.mark.parametrize("ask", [hint, reveal, lambda number: check(number, 1)])
def test_an_unknown_exercise_is_an_error(ask):
    with pytest.raises(InputError, match="no exercise '9'"):
        ask("9")
