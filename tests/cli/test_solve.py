import json
import os
import re
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

import tropsym
from tests import cases
from tropsym import MaxPlus
from tropsym.cli import main, solve
from tropsym.polyhedra import search

EXAMPLE_1 = [
    "max(|3x1 - x2 + 2x3 - 2|, |x1 - 2x2 + x3 - 1|, |2x1 + 3x2 - x3 + 1|, |4x2 - x3|)",
    *(word for j in "123" for word in ("--bound", f"0 <= x{j} <= 1")),
]


@pytest.fixture
def run(capsys):
    def run(*words):
        try:
            status = main(["solve", *words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def result(run):
    return lambda *words: json.loads(run(*words, "--json")[1])


def test_example_1_shows_how_it_was_read_and_its_solution(run):
    status, out, err = run(*EXAMPLE_1)
    assert (status, err) == (0, "")
    assert all(
        part in out for part in ("|4x₂ - x₃|", "x₂⁴ x₃⁻¹ ⊕", "read as conventional", "3/7", "(0, 1/7, 1)")
    )
    assert "Step" not in out


def test_steps_latex_and_output(run, tmp_path):
    assert "Step 3: eliminate x₁" in run(*EXAMPLE_1, "--steps")[1]
    assert "Split a sum" in run(*EXAMPLE_1, "--proof")[1]
    assert r"\mu = \frac{3}{7}" in run(*EXAMPLE_1, "--latex")[1]
    run(*EXAMPLE_1, "--steps", "--output", str(tmp_path / "x.tex"))
    assert r"eliminate $x_{3}$" in (tmp_path / "x.tex").read_text()


def test_json_is_exact_and_reads_back(result):
    numeric = result(*EXAMPLE_1, "--steps")
    assert (numeric["value"], numeric["decimal"], numeric["sizes"]) == ("3/7", 3 / 7, [4, 4, 3, 1])
    assert numeric["point"] == {"x1": "0", "x2": "1/7", "x3": "1"}
    symbolic = result("a x^-1 ⊕ b x", "--bound", "g ≤ x ≤ h")
    assert MaxPlus.parse(symbolic["minimum"]) == MaxPlus.parse("a^(1/2) b^(1/2) ⊕ a/h ⊕ b g")
    assert (symbolic["conditions"], symbolic["point"], symbolic["parameters"]) == (
        ["g <= h"],
        None,
        [*"abgh"],
    )


@pytest.mark.parametrize(
    ("words", "value"),
    [
        (["2 x + 3 x^-1", "--semifield", "max-times"], "sqrt(6)"),
        (["max(2x, 3/x)", "--semifield", "MaxTimes", "--bound", "0 <= x <= 1"], "3"),
        (["2 x ⊕ 4 x^-1", "--semifield", "min-plus", "--bound", "2 <= x <= 5"], "2"),
        (["2 x ⊕ 4 x^-1", "--semifield", "min-plus", "--bound", "5 ⪯ x ⪯ 2"], "2"),
        (["min(2x, 8/x)", "--semifield", "min-times", "--bound", "0 <= x <= inf"], "4"),
        (["-x", "--bound", "-1<=x<=-1/2"], "1/2"),
        (["x", "--bound", "x >= 1", "--bound", "2 <= x", "--bound", "x <= 9"], "2"),
        (["x", "--bound", "x = 7"], "7"),
        (["x^-1", "--bound", "h >= x"], "-h"),
        (["x + 3", "--bound", "1 <= x"], "3"),
        (["x + 3", "--bound", "1 <= x", "--notation", "conventional"], "4"),
        (["x ⊕ 3 y^-1", "--subject-to", "1 y <= x"], "2"),
        (["max(x, y)", "--subject-to", "x + y = 3"], "3/2"),
        (["x^p ⊕ 1 x^-p", "--positive", "p"], "1/2"),
        (["x"], "-oo"),
    ],
)
def test_either_notation_in_any_semifield(result, words, value):
    assert result(*words)["value"] == value


@pytest.mark.parametrize(
    ("words", "status", "reason"),
    [
        (["x ⊕ ⊕"], 2, "x ⊕ ⊕\n      ^"),
        (["max(x*y, 1)"], 2, "no form in max-plus"),
        (["x", "--bound", "0 <= 2x <= 1"], 2, "--subject-to"),
        (["a x", "--bound", "a <= x"], 2, "Either side"),
        (["x ⊕ y", "--bound", "x >= a + 1", "--bound", "y >= a - 1"], 2, "no subtraction"),
        (["x^p", "--positive", "p", "--negative", "p"], 2, "both"),
        (["x", "--bound", "0 < x"], 2, "strict"),
        (["x", "--subject-to", "x"], 2, "Expected a comparison"),
        (["x", "--subject-to", "x ⊕ y = 1", "--subject-to", "x >= 2"], 1, "No point meets"),
        (["x", "--bound", "1 <= x <= 0"], 1, '"0 <= x <= 1"'),
        (["x", "--semifield", "min-plus", "--bound", "1 <= x <= 0"], 1, '"0 <= x <= 1"'),
        (["x", "--subject-to", "1 x <= y", "--subject-to", "1 y <= x"], 1, "1 y ≤ x"),
        (["x^p ⊕ x"], 2, "--positive p"),
        (["9^9^9^9", "--semifield", "max-times"], 2, "--limit digits="),
        (["x ⊕ y", "--limit", "text=3"], 2, "the limit is 3"),
        (["x", "--limit", "speed=3"], 2, "no limit 'speed'"),
        (["x", "--semifield", "plus"], 2, "max-plus, min-plus"),
        (["x", "--output", "x.doc"], 2, ".tex, .md or .pdf"),
    ],
)
def test_bad_input_gets_a_short_message(run, words, status, reason):
    code, out, err = run(*words)
    assert (code, out) == (status, "")
    assert reason in err


def test_ctrl_c_ends_it_cleanly(run, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solve, "Solution", interrupt)
    assert run("x") == (130, "", "tropsym: Interrupted.\n")


def test_the_program_runs_where_the_locale_is_not_unicode():
    def output(*words):
        environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
        return subprocess.check_output([sys.executable, "-m", "tropsym", *words], env=environment).decode()

    assert output("--version").split() == ["tropsym", tropsym.__version__]
    assert "(<=)" in output("solve", "--help")
    assert "mu = 1" in output("solve", "x + 2/x")


def test_ascii_on_request(run):
    words = ["a/θ ⊕ θ", "--bound", "θ", "--ascii"]
    assert "mu = a^(1/2)" in run(*words)[1]
    assert run(*words, "--proof")[1].isascii()
    assert "x (+) (+)\n        ^" in run("x ⊕ ⊕", "--ascii")[2]
    out = run(*words, "--json")[1]
    assert out.isascii()
    assert json.loads(out) == json.loads(run(*words[:-1], "--json")[1])


def test_nested_bars(result):
    assert result("|2|x| + 1|", "--bound", "-1 <= x <= 1")["value"] == "1"


def test_a_likely_product_gets_a_note(run, result):
    words = "ax^-1 + bx", "--bound", "g <= x <= h"
    assert all(product in run(*words)[1] for product in ("a x or a*x", "b x or b*x"))
    assert len(result(*words)["problem"]["notes"]) == 2
    assert "Note" not in run("a x^-1 + b x", *words[1:])[1]


def test_text_that_has_a_conventional_reading_too_names_the_option(run, result):
    hint = "--notation conventional"
    words = "x + 2y", "--bound", "x >= 0", "--bound", "y >= 0"
    assert hint in run(*words)[1]
    assert hint in "".join(run(*words, "--subject-to", "x + y = 1")[1:])
    assert hint in run("x + 2y", "--bound", "1 <= x <= 0")[2]
    assert result(*words, "--subject-to", "x + y = 1", *hint.split())["value"] == "1"
    for plain in ["x"], ["x ⊕ 2y"], ["x + 2/x"], [*words, "--notation", "tropical"]:
        assert hint not in run(*plain)[1]


def test_signs_hold_for_several_names_and_for_tropical_symbols(run, result):
    assert result("x^p ⊕ x^-q_1", "--positive", "p, q[1]")["value"] == "0"
    assert "no formula has that name" in run("x ⊕ 1/x", "--positive", "p")[1]


def test_maximize_follows_the_order_of_the_semifield(run, result):
    found = result("|x - 1| - |x|", "--maximize", "--subject-to", "x <= -1 or x >= 2")
    assert (found["maximum"], found["problem"]["maximize"], "minimum" in found) == ("1", True, False)
    assert found["bounds"] == {"x": {"lower": None, "upper": "-1"}}
    words = "min(x, 2 - x)", "--semifield", "min-plus", "--maximize", "--bound", "0 <= x <= 3"
    assert "ordinary minimum is\n  μ = -1" in run(*words)[1]
    assert (result("x", "--maximize")["value"], result("x", "--maximize")["attained"]) == ("oo", False)
    assert "μ ≤ a x" in run("a x ⊕ b/x", "--maximize", "--bound", "g <= x <= h", "--steps")[1]


def test_a_problem_with_or_in_every_form_of_output(run, result, tmp_path):
    words = "|x|", "--subject-to", "x <= -1 or x >= 1"
    assert "x = 1\n  or  x = -1" in run(*words)[1]
    assert "Case 2. Step 1: eliminate x" in run(*words, "--steps")[1]
    assert "Proof in max-plus" in run(*words, "--proof")[1]
    assert r"\mu = 1" in run(*words, "--latex")[1]
    run(*words, "--steps", "--output", str(tmp_path / "x.md"))
    assert "All cases together" in (tmp_path / "x.md").read_text(encoding="utf-8")
    found = result(*words, "--steps")
    assert (found["bounds"], found["unique"], len(found["derived_cases"])) == (None, False, 2)
    sets = {tropsym.solve(list(map(MaxPlus.parse, piece))).as_set() for piece in found["pieces"]}
    assert sets == {sympy.FiniteSet(-1), sympy.FiniteSet(1)}


def test_a_minimum_that_jumps_has_cases(result):
    found = result("x", "--bound", "x", "--subject-to", "x >= 1 or (x >= 0 and a >= 0)")
    assert {case["value"]: case["conditions"] for case in found["cases"]} == {"0": ["0 <= a"], "1": ["a < 0"]}


def family(*size):
    objective, sums, (low, high) = cases.disjunctive(*size)
    x = MaxPlus.symbols(f"x:{size[0]}")
    f, *rest = (MaxPlus.polynomial([c for _, c in s], [p for p, _ in s], x) for s in (objective, *sums))
    bounds = (f"--bound={low} <= {each} <= {high}" for each in x)
    return str(f), "--notation=tropical", *bounds, *(f"--subject-to=0 <= {each}" for each in rest)


def test_a_search_that_reaches_its_limit_tells_how_far_it_came(run, result):
    assert result(*family(6, 15))["value"] == "10371/1037"
    status, out, err = run(*family(6, 15), "--limit", "cases=8")
    assert (status, out) == (2, "")
    assert "--limit cases=" in err
    best, bound = re.search(r"so far is (\S+), at x0 = .* beat is (\S+)\.", err).groups()
    assert Fraction(bound) <= Fraction(10371, 1037) <= Fraction(best)
    assert "Leave out --steps" in run(*family(4, 8), "--steps", "--limit", "cases=2000")[2]


def test_ctrl_c_stops_a_search(run, monkeypatch):
    def interrupted(items, _):
        yield from items[:50]
        signal.raise_signal(signal.SIGINT)
        pytest.fail("The search went on.")

    monkeypatch.setattr(search, "tracked", interrupted)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert run(*family(12, 40)) == (130, "", "tropsym: Interrupted.\n")
    finally:
        signal.signal(signal.SIGINT, handler)


def test_a_constraint_may_be_strict(result):
    assert result("|x - 1|", "--subject-to", "0 < x < 2")["value"] == "0"
