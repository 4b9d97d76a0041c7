import pickle
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import nbformat
import pytest
import sympy
from sympy import Eq, Interval, oo

from tests.course.running import executed, read
from tropsym import (
    ExportError,
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    TropicalSymbol,
    minimize,
    polytope,
    prove,
    roots,
    solve,
)
from tropsym.course import Exercise, Feedback, Sheet
from tropsym.course.copying import module_of
from tropsym.course.sealing import sealed_exercises

x, y, a, b = MaxPlus.symbols("x y a b")
s, t = sympy.symbols("s t")
p = sympy.Symbol("p", positive=True)
A = MaxPlus.matrix([[1, a], [MaxPlus.zero, 3]])
STORED = Path(__file__).parents[1] / "data" / "stored"
WANTED = {4: 2}

# An answer, right ones, and wrong ones.
KINDS = {
    "number": (Fraction(1, 3), [1 / 3, "1/3", MinPlus(1 / 3)], [0.33, x, "x"]),
    "surd": (1 + sympy.sqrt(2), [sympy.sqrt(3 + 2 * sympy.sqrt(2)), "[1 + √2]"], [2.414]),
    "infinity": (-oo, [MaxPlus.zero, "-oo"], [oo, 0]),
    "element": (MinPlus(2), [2, "2 ⊕ 3", "x/x ⊗ 2"], [3, MinPlus.symbols("x")]),
    "zero": (MinPlus.zero, ["𝟘", oo], [0]),
    "formula": ((x + y) ** p, ["x^p ⊕ y^p"], ["x^p y^p", MinPlus.parse("x + y")]),
    "ordinary": (sympy.Max(s, t) + 1, ["max(s + 1, t + 1)", MaxPlus.parse("1 s + 1 t")], [s + 1, 1]),
    "product": (sympy.sqrt(s * t), [MaxTimes.parse("s^(1/2) t^(1/2)")], [s * t]),
    "name": (TropicalSymbol(MaxPlus, "cost_%") + 1, ["1 ⊕ `cost_%`"], [1]),
    "matrix": (A, [[[1, "a ⊕ (-1) a"], ["-oo", 3]], A + A], [A.T, [1, 3], 3, [[1, 2], [3]]]),
    "row": (MaxPlus.matrix([[1, 2]]), [[1, 2], [[1, 2]]], [[2, 1]]),
    "set": (
        solve(Eq(x + 2, 2)),
        ["x <= 2", Interval(-oo, 2), sympy.Symbol("x") <= 2],
        ["x < 2", y <= 2, 2, x, {2}],
    ),
    "parameters": (solve(a * x <= b, [x]), ["x <= b/a"], ["x <= a/b", "x <= 0"]),
    "interval": (Interval.Ropen(0, 1), ["0 <= t < 1", solve(MinPlus.parse("1 < t <= 0"))], [Interval(0, 1)]),
    "points": ({1, 3}, [{3, 1}, "x = 1 or x = 3", sympy.FiniteSet(1, 3)], [{1}, Interval(1, 3)]),
    "empty": (solve([x <= 0, x >= 1]), [sympy.EmptySet, set(), sympy.false], [0]),
    "constraints": ([x <= y, y <= 1], ["x <= y <= 1, x <= 1"], ["x <= 1, y <= 1", "x"]),
    "list": ([1, x + 0], [(1.0, "0 + x")], [[1, x], [1], "1"]),
    "point": (minimize(x / y + y + 3 / x).point(), [{"y": 1, x: 2}, (2, 1)], [{y: 2, x: 1}, {a: 2, b: 1}]),
    "roots": (roots(x**3 + 4 * x + 1), [{2: 2, -3: 1}], [{2: 1, -3: 1}, {2: 2}, [2, -3]]),
    "vertices": ({(0, 10), (0, 2)}, [[(0, 2), (0, 10)], "{(0, 10), (0, 2)}"], [{(0, 2)}, (0, 2)]),
    "sets": (({0, 1}, set(), Interval(0, 1)), ["({0, 1}, ∅, [0, 1])"], [[{0}, set(), Interval(0, 1)]]),
    "truth": (False, [False, prove(x <= 0)], [True, 0]),
    "words": ("min-plus", ["Min plus"], ["max-plus", 1]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_answer_is_judged_also_after_sealing_and_pickling(kind):
    answer, rights, wrongs = KINDS[kind]
    sheet = Sheet("Kinds", [Exercise("?", answer)])
    for each in sheet, Sheet.unseal("", sealed_exercises(sheet.exercises)), pickle.loads(pickle.dumps(sheet)):
        assert [each.check(1, right).is_right for right in (answer, *rights)] == [True] * (len(rights) + 1)
        for wrong in *wrongs, object(), "__import__('os')", [[]], 1j, print:
            assert each.check(1, wrong).is_right is False, wrong
        assert each.check(1, ...).is_right is None


def test_answers_are_compared_where_given_holds(T):
    u, v = T.symbols("u v")
    sheet = Sheet(
        "",
        [Exercise("?", v, given=u <= v), Exercise("?", solve(u <= T(2))), Exercise("?", T(3), given=u <= 3)],
    )
    for each in sheet, Sheet.unseal("", sealed_exercises(sheet.exercises)):
        assert each.check(1, "u ⊕ v").is_right and each.check(1, u).is_right is False
        assert each.check(2, solve(u <= T(2)).as_set()).is_right and each.check(2, "2 <= u").is_right is False
        assert each.check(3, u + 3).is_right and "3" not in each.check(3, u).message


def test_a_function_judges_by_a_truth_value_words_or_feedback():
    assert Exercise("?", lambda c: prove(c * x <= x)).check(-1).is_right is True
    assert Exercise("?", lambda c: c > 0 or "Too small.").check(0).message == "✗ Not yet. Too small."
    assert Exercise("?", lambda c: Feedback("Fine.", is_right=True)).check(0).message == "Fine."
    assert "without quotes" in Exercise("?", lambda c: c > 0).check("a").listing
    assert "TypeError" in Exercise("?", lambda c: c > 0).check([1]).listing
    with pytest.raises(InputError, match="returns True, False"):
        Exercise("?", lambda c: None).check(1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Exercise("?", "x + 1"), "does not tell its semifield"),
        (lambda: Exercise("?", minimize(x + 1 / x)), "give the part"),
        (lambda: Exercise("?", x, given=[a <= 0, a >= 1]), "every answer would be right"),
        (lambda: Exercise("?", 1, hint=3), "hint is text"),
        (lambda: Exercise(object(), 1), "question"),
        (lambda: Sheet("T", [("?", 1)]), "no exercise"),
        (lambda: Sheet("T", [Exercise("?", 1)], name="class"), "Python variable"),
        (lambda: Sheet("T", []), "at least one"),
        (lambda: Sheet("T", [Exercise("?", 1)]).check(2, 1), "no exercise 2"),
        (lambda: Sheet("T", [Exercise("?", 1)]).export("a.docx"), ".ipynb"),
        (lambda: Sheet("T", [Exercise("?", 1)]).export("a.ipynb", key=True), "no key"),
        (lambda: Sheet.unseal("T", sealed_exercises({"1": Exercise("?", 1)})[:-8]), "fresh copy"),
    ],
)
def test_a_teachers_slip_is_a_clear_error(make, words):
    with pytest.raises(InputError, match=words):
        make()


def has_the_roots(answer: object) -> bool:
    return all(WANTED.get(root) == count for root, count in roots(MaxPlus(answer), x).items())


def week():
    return Sheet(
        r"Week 1: 50% & <b>\input{x}",
        [
            Exercise(
                ["Multiply out ", (x + 4321) ** 2, "."], x**2 + 8642, hint="Square each.", reason="Secret."
            ),
            Exercise(
                ["Square the matrix", A, r"by hand, for $a \le 0$. It costs $5 or $6."], A @ A, given=a <= 0
            ),
            Exercise("Solve $x ⊕ 2 = 2$.", solve(Eq(x + 2, 2)), slips={2: "There are more."}),
            Exercise("Give a polynomial with the double root 4.", has_the_roots),
        ],
    )


def test_a_pdf_shows_the_answers_only_with_its_key(tmp_path, require_tool):
    require_tool("pdflatex")
    reader = require_tool("pdftotext")
    for key in False, True:
        text = subprocess.check_output(
            [reader, week().export(tmp_path / "week.pdf", key=key), "-"], text=True
        )
        assert "Multiply out" in text and "50%" in text and "Exercise 4" in text
        assert ("8642" in text, "Secret" in text) == (key, key)


def test_the_key_of_every_kind_of_answer_compiles(tmp_path, require_tool):
    require_tool("pdflatex")
    sheet = Sheet("Kinds", [Exercise(kind, answer) for kind, (answer, *_) in KINDS.items()])
    assert sheet.export(tmp_path / "key.pdf", key=True).read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("answer", "shown"),
    [
        (polytope(MaxPlus, [(0, 0, 1), (0, 4, 0), (0, 2, 6)]).covector((0, 9, 1)), "({0, 1}, ∅, {0, 2})"),
        ({x: {1}, y: Interval.Ropen(0, 1)}, "x = {1}, y = [0, 1)"),
        ([[x <= 1, y <= 2], solve([x <= 0, x >= 1])], "({x ≤ 1, y ≤ 2}, ∅)"),
        ({(0, 10), (0, 2), (0, -oo)}, "{(0, -∞), (0, 2), (0, 10)}"),
        ([{0, 1}], "({0, 1})"),
        ([Interval(s, oo), 1], "([s, ∞), 1)"),
        ({"1+1", MaxPlus(3)}, "{2, 3}"),
    ],
)
def test_the_key_shows_sets_as_sets(answer, shown, tmp_path):
    key = Sheet("T", [Exercise("?", answer)]).export(tmp_path / "key.md", key=True).read_text()
    key = re.sub(r"\\(left|right|bigl|bigr|text|quad)|[\s$\\]", "", key.partition("Answer:")[2])
    for command, sign in {"emptyset": "∅", "infty": "∞", "le": "≤"}.items():
        key = key.replace(command, sign)
    assert key == "".join(shown.split()) + "."


def test_the_notebook_has_no_symbol_for_sets_in_a_list_or_for_points(tmp_path):
    sheet = Sheet("T", [Exercise("?", KINDS[kind][0]) for kind in ("sets", "vertices")])
    assert "symbols" not in sheet.export(tmp_path / "sets.ipynb").read_text()


def test_a_judge_makes_for_itself_what_cannot_be_copied():
    points = [(0, 0), (0, 3)]
    module = {}
    exec(module_of({"1": lambda answer: answer in polytope(MaxPlus, points)}), module)
    assert [module["JUDGES"]["1"]((0, k)) for k in (2, 4)] == [True, False]


def test_the_notebook_checks_answers_that_it_does_not_show(tmp_path):
    path = week().export(tmp_path / "week 1.ipynb")
    notebook = read(path)
    nbformat.validate(notebook)
    assert not any(word in path.read_text() for word in ("8642", "Secret", "WANTED"))
    assert not any("<b>" in cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    cells = [cell for cell in notebook.cells if "answer = ..." in cell.source]
    for cell, answer in zip(
        cells, ["x**2 + 8642", '[[2, 3 * a], ["-oo", 6]]', "2", '"(x + 4)^2"'], strict=True
    ):
        cell.source = cell.source.replace("...", answer)
    outputs = [
        output.data["text/plain"]
        for c in executed(notebook, tmp_path).cells
        for output in c.get("outputs", ())
    ]
    assert outputs == ["✓ Right.", "✓ Right.", "✗ Not yet. There are more.", "✓ Right."]


def test_copied_judges_keep_their_own_values():
    def above(bound):
        return lambda answer: answer > bound

    judges = {"1": above(1), "2": above(sympy.Rational(7, 2))}
    for k in 5, 6:
        judges[str(k)] = lambda answer, k=k: answer == k
    module = {}
    exec(module_of(judges), module)
    assert [bool(judge(n)) for n in (2, 5) for judge in module["JUDGES"].values()] == [
        bool(judge(n)) for n in (2, 5) for judge in judges.values()
    ]


def test_a_judge_that_cannot_be_copied_leaves_no_file(tmp_path):
    sheet = Sheet("T", [Exercise("?", lambda answer: answer == tmp_path)])
    with pytest.raises(ExportError, match="exercise 1 cannot be copied: it needs a"):
        sheet.export(tmp_path / "week.ipynb")
    assert list(tmp_path.iterdir()) == []


def test_a_stored_sheet_and_stored_sealed_answers_open():
    stored = pickle.loads((STORED / "teaching.pickle").read_bytes())
    for sheet in stored["sheet"], Sheet.unseal("Kinds", stored["sealed"]):
        for number in sheet.exercises:
            _, rights, wrongs = KINDS[number]
            assert (
                sheet.check(number, rights[0]).is_right and sheet.check(number, wrongs[0]).is_right is False
            )
