import subprocess

import pytest
import sympy

from tropsym import export_latex, latex
from tropsym.applications import chebyshev_fit, minimax_location, rate_alternatives

AWKWARD = ["cost_%", "a&b", r"\input{x}", "<b>"]
CYCLE = [[1, 3, 1, 1], [1 / 3, 1, 3, 1], [1, 1 / 3, 1, 1], [1, 1, 1, 1]]
SOLUTIONS = {
    "fit": lambda: chebyshev_fit([[1, 2, 3, 4], [1, 2, 3, 4]], [0, 1], names=AWKWARD, bounds=(0, 1)),
    "location": lambda: minimax_location([[0, 0, 0, 0], [1, 2, 2, 2]], names=AWKWARD),
    "ratings": lambda: rate_alternatives(CYCLE, names=AWKWARD),
}


@pytest.mark.parametrize("kind", SOLUTIONS)
def test_names_stay_text_in_a_compiled_document(kind, tmp_path, require_tool):
    require_tool("pdflatex")
    solution = SOLUTIONS[kind]()
    export_latex(solution, tmp_path / "out.pdf")
    text = subprocess.check_output([require_tool("pdftotext"), tmp_path / "out.pdf", "-"], text=True)
    assert all(name in text.replace(" ", "") for name in ("a&b", "input{x}", "<b>", "%"))
    assert all(name in repr(solution) for name in AWKWARD)
    assert "<b>" not in solution._repr_markdown_() and r"\input{" not in latex(solution)


def test_the_screen_shows_a_closed_form_in_conventional_notation_and_latex_as_asked():
    fit = chebyshev_fit([1, 1], sympy.symbols("a b"))
    assert "⊕" not in repr(fit) and "max-plus" in repr(fit)
    assert r"\oplus" in latex(fit, notation="tropical") and r"\oplus" not in latex(fit)


def test_a_long_table_is_reported_by_its_deciding_rows():
    lines = repr(chebyshev_fit([1] * 300, range(300))).splitlines()
    assert "2 of 300 observations decide" in lines[-4]
    assert [line.split()[0] for line in lines[-2:]] == ["1", "300"]


def test_ratings_report_the_pairs_whose_order_differs():
    text = repr(rate_alternatives(CYCLE, names="a b c d"))
    assert "a > b = d > c" in text
    assert "b / d" in text and "a / b" not in text


def test_only_the_screen_leaves_long_fractions_out_of_a_table():
    fit = chebyshev_fit([1, 1], [0, 10**70 + 1])
    assert repr(fit).count("too long for this table") == 2
    assert "too long" not in latex(fit)
