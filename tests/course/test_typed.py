"""Answers as text: ordinary ones in ordinary arithmetic, and lists, sets, points and matrices."""

import numpy as np
import pytest
import sympy
from sympy import Eq, Interval, Rational, oo, sqrt

from tropsym import InputError, MaxPlus, MaxTimes, MinPlus, prove, roots, solve
from tropsym.course import Exercise, Sheet
from tropsym.course.sealing import sealed_exercises

x, y = MaxPlus.symbols("x y")
t, u = MinPlus.symbols("t"), MaxTimes.symbols("u")
s = sympy.Symbol("s")

# A question, its answer, right texts and wrong ones.
CASES = {
    "surd": ("?", 1 + sqrt(2), ["1+sqrt(2)", r"1+\sqrt{2}"], ["sqrt(2)"]),
    "surd beside x": ([x], 1 + sqrt(2), ["1+sqrt(2)", "1 ⊗ √2"], ["1 ⊕ √2"]),
    "one": (
        "?",
        1,
        ["1/2+1/2", "t = 1", {1}, sympy.FiniteSet(1)],
        ["t = 2", "t = 1 = 2", "t <= 1", {1, 2}, "1+1/2", "1 ⊕ 0", "2^(1/2)", "1 <= 2"],
    ),
    "quotient": ("?", sqrt(2) / 2, ["sqrt(2)/2", "1/sqrt(2)"], ["1/2"]),
    "max-times": ([2 / u + u], 1, ["𝟙", "2 ⊗ 1/2", "3-2"], ["1+1"]),
    "element": ("?", MaxPlus(5), ["2*3", "5+4"], ["2+3"]),
    "formula": (
        "?",
        s**2 + Rational(1, 2),
        ["1/2 + s^2", "f = s^2 + 1/2"],
        ["s = s^2 + 1/2", "s^2", "s^2 ⊕ 1/2"],
    ),
    "ray": ([Eq(t + 2, 2)], Interval(2, oo), ["t>=2", "[2, oo)", "t ⊕ 2 = 2", t <= 2], ["t<=2", "(2, oo)"]),
    "interval": (
        "?",
        Interval(1, 2),
        ["2<=2z<=4", "|z-3/2|<=1/2", "[1,2]", "Interval(1,2)", (t <= 1) & (t >= 2)],
        ["[1,2)", "{1,2}", "1 <= z ⊕ 0 <= 2", "no solution"],
    ),
    "relation": ("?", 2 * s <= 4, ["s <= 2", "3s <= 6"], ["2s <= 5"]),
    "union": ("?", Interval.Ropen(0, 1) | sympy.FiniteSet(2), ["[0,1) ∪ {2}"], ["[0,1] ∪ {2}"]),
    "set": ("?", {1, 2}, ["{2,1}", r"\{1, 2\}"], ["[1,2]", "{1}"]),
    "negative numbers beside max-times": ([u], Interval(-1, 2), ["-1 <= z <= 2"], ["(0, 2]", "[-7, 2]"]),
    "zero beside max-times": ([u], {0, 2}, ["{2, 0}"], ["{2}", "{-3, 0, 2}"]),
    "an exponent in max-times": ([u**s], s >= 0, ["[0, oo)"], ["s >= -5", "s > 0"]),
    "a set in max-times": ([u], {2}, ["u = 2", "u ⊕ 1 = 2"], ["{-3, 2}", "{0, 2}", "[-2, -1] ∪ {2}"]),
    "solutions in max-times": ("?", solve(u <= 2), ["(0, 2]", "[0, 2]"], ["[-7, 2]", "(-oo, 2]"]),
    "finite members": ("?", {1}, ["{1}"], ["{1, oo}", "{1, -oo}", sympy.FiniteSet(1, sympy.I)]),
    "other labels": ("?", {"μ": 4, "x": 2}, [{"value": 4, "x": 2}], [{"x": 4, "value": 2}]),
    "solutions": ("?", solve(Eq(t + 2, 2)), ["t <= 2", "[2, oo)"], ["t >= 2"]),
    "system": ("?", [x <= y, y <= 1], ["[y <= 1, x <= y]", r"\iff x \le y \le 1"], ["[x <= y]"]),
    "empty": ("?", solve([x <= 0, x >= 1]), ["no solution", "infeasible", "{}", "∅", False], ["x <= 0"]),
    "truth": ("?", False, ["false", "No"], ["True", "maybe"]),
    "list": (
        "?",
        [1, Rational(3, 2)],
        ["[1,3/2]", "1, 1+1/2", "(1; 1.5)"],
        ["[3/2, 1]", "[1]", "y = 1, 3/2"],
    ),
    "point": ("?", {x: 1, y: 0}, ["y=0, x=1", "(1, 0)"], ["x=0, y=1", "x=1, z=0", "x=2, x=1, y=0"]),
    "labels": ("?", {"low": 1, "high": 2}, ["high: 2, low: 1"], ["a=1, b=2"]),
    "counts": ("?", {2: 2, -3: 1}, ["{-3: 1, 2: 2}"], ["{2: 1, -3: 1}", "2, -3"]),
    "points": (
        [u],
        {(0, 0, 1), (0, 4, -oo), (0, Rational(1, 2), 6)},
        [
            "{(0,4,-oo), (0,0,1), (0,1/2,6)}",
            "V = [[0,4,-inf], [0,0,1], [0,0.5,6]]",
            "(0,0,1), (0,4,-oo), (0,1/2,6), (0,0,2-1)",
            [(0, 0.5, 6), (0, 4, -oo), (0, 0, 1)],
            MaxPlus.matrix([(0, 0.5, 6), (0, 4, -oo), (0, 0, 1)]),
            sympy.FiniteSet((0, 0, 1), (0, 4, -oo), (0, Rational(1, 2), 6)),
        ],
        ["(0,0,1), (0,4,-oo), (0,0,1)", "(0,0,1), (0,4,-oo), (0,1/2,6), (0,0,0)", "(0,0,1)", "{}", 3],
    ),
    "one point": ("?", sympy.FiniteSet((1, 2)), ["(1, 2)", "[(1, 2)]"], ["(2, 1)", "{(1, 2), (2, 1)}"]),
    "set of words": ("?", {"red", "blue"}, ["Blue, red", ["blue", "red"]], ["red", "red, red"]),
    "set of formulas": ("?", {x + 0, y}, ["{y, 0 ⊕ x}"], ["{x, y}"]),
    "covector beside max-times": (
        [u],
        (frozenset({0, 1}), frozenset(), frozenset({0, 2})),
        ["({0, 1}, ∅, {0, 2})", "{1,0}, {}, {2,0}", [{0, 1}, set(), {0, 2}]],
        ["({0, 1}, {1}, {0, 2})"],
    ),
    "one label": ("?", {x: (1, 2)}, ["x = (1, 2)"], ["y = (1, 2)"]),
    "sympy vector": ("?", sympy.Matrix([1, 2]), ["v = (1, 2)", sympy.Matrix([1, 2])], ["(2, 1)"]),
    "matrix": (
        "?",
        MaxPlus.matrix([[2, -oo], [3, 0]]),
        ["[[2,-inf],[3,0]]", "A = [[2,-inf],[3,0]]", "[2, 𝟘; 3, 0]"],
        ["[[2,3],[𝟘,0]]"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_text_is_read_as_the_answer_is_written_also_after_sealing(case):
    question, answer, rights, wrongs = CASES[case]
    sheet = Sheet("", [Exercise(question, answer)])
    for each in sheet, Sheet.unseal("", sealed_exercises(sheet.exercises)):
        for right in str(answer), *rights:
            assert each.check(1, right).is_right, (right, each.check(1, right))
        for wrong in *wrongs, "", "[", "()", ",":
            assert each.check(1, wrong).is_right is False, wrong


def test_a_set_that_constraints_cannot_state_is_refused_from_the_teacher_too():
    with pytest.raises(InputError, match="only finite real numbers, and so not -oo"):
        Exercise("?", {1, -oo})
    with pytest.raises(InputError, match="positive numbers, as in max-times, and so not -1"):
        Exercise([u], [{-1, 2}, 3])


@pytest.mark.parametrize("nothing", [[], roots(x)])
def test_only_nothing_is_right_where_there_is_nothing_to_find(nothing):
    exercise = Exercise("?", nothing)
    assert all(exercise.check(right).is_right for right in ("[]", "{}", "no solution", [], {}, roots(y)))
    assert all(exercise.check(wrong).is_right is False for wrong in (5, "5", "", [1], {1: 1}, object()))


def test_a_given_sign_of_an_exponent_holds_for_the_entries_of_a_list():
    exercise = Exercise("?", [(x + y) ** s], given=s > 0)
    assert exercise.check(["x^s ⊕ y^s"]).is_right and exercise.check(["x^s"]).is_right is False


def test_a_truth_value_may_come_from_numpy():
    assert [Exercise("?", np.True_).check(each).is_right for each in (np.True_, np.False_)] == [True, False]


def test_feedback_keeps_the_students_letter_and_says_why_a_sign_is_refused():
    assert "at z = " in Exercise("?", Interval(1, 2)).check("2<=2z<=5").message
    assert '{3, 4}, and for an interval "[3, 4]"' in Exercise("?", {1, 2}).check([3, 4]).listing
    assert "needs a semifield" in Exercise("?", 3).check("2 ⊕ 3").listing


def test_a_question_knows_fractions_sets_and_stars_and_each_key_says_answer(tmp_path):
    question = r"Is $\frac{1}{2} \in \mathbb{R}$, and $\frac{a+b}{2} x \le A^* b_i$?"
    sheet = Sheet("T", [Exercise(question, solve(Eq(x + 2, 2)))])
    assert "1/2 ∈ ℝ" in repr(sheet) and "((a+b)/2) x ≤ A∗ bᵢ" in repr(sheet)
    key = sheet.export(tmp_path / "key.tex", key=True).read_text()
    assert "Answer: in max-plus the solutions" in key and "backslash" not in key


def test_a_judge_gets_what_the_text_stands_for():
    assert Exercise("?", lambda c: prove(c * x <= x)).check("-2").is_right
    assert Exercise("?", lambda c: c == [1, 2]).check("[1, 1+1]").is_right
    assert Exercise([x], lambda f: f.equals(x + 1)).check("1 + x").is_right
    assert Exercise([x], lambda words: words == "convex").check("convex").is_right


@pytest.mark.parametrize(
    ("question", "text", "value"),
    [
        ("?", "1, 1", [1, 1]),
        ("?", "1;2", [1, 2]),
        ("?", "v = (1, 2)", [1, 2]),
        ("?", "c = 1/2", Rational(1, 2)),
        ("?", "(0, 1), (2, 3)", [[0, 1], [2, 3]]),
        ("?", "[0, 1; 2, 3]", [[0, 1], [2, 3]]),
        ("?", "[[0, 1]]", [[0, 1]]),
        ("?", "[]", []),
        ("?", "{(0, 1), (2, 3)}", {(0, 1), (2, 3)}),
        ("?", "({0}, ∅)", [{0}, set()]),
        ("?", "red, red", ["red", "red"]),
        ("?", '["dark red"]', ["dark red"]),
        ("?", "yes, it is convex", "yes, it is convex"),
        ("?", "x = 1, y = 2", "x = 1, y = 2"),
        ("?", "{1: 2}", "{1: 2}"),
        ([x], "x ⊕ 1, 2", [x + 1, 2]),
        ([x], "v = (x, 2)", [x, 2]),
        ([x], "x = 3", Eq(x, 3)),
        ([x], "x <= 1, y <= 2", MaxPlus.parse("x <= 1, y <= 2")),
    ],
)
def test_a_judge_gets_lists_and_sets_however_they_are_typed(question, text, value):
    assert Exercise(question, lambda got: got == value or repr(got)).check(text).message == "✓ Right."
