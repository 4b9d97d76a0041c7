"""LaTeX for a real paper: sentences, numbers, theorems, signs and layouts."""

import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from tests import cases
from tests.display.test_export import AWKWARD
from tests.display.test_reports import public_objects
from tropsym import (
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    TropicalSymbol,
    chebyshev_fit,
    derive,
    export_latex,
    latex,
    minimax_location,
    minimize,
    prove,
    rate_alternatives,
    read_table,
)
from tropsym.cli import main
from tropsym.display.blocks import ALSO_EQUALS, Formulas, Heading, Math, Paragraph, Remark, Tag
from tropsym.display.documents import as_latex
from tropsym.display.style import Style
from tropsym.display.writers import as_markdown, as_text
from tropsym.plots.canvas import label
from tropsym.rewriting import normal_form

x, y, a, b, g, h = MaxPlus.symbols("x y a b g h")
LAYOUTS = ["article", "twocolumn", "beamer"]


def theorems_for_every_size():
    n, M = sympy.symbols("n M", integer=True, positive=True)
    i, q = sympy.Symbol("i", integer=True), sympy.IndexedBase("q", real=True)
    A, B, v = (
        MaxPlus.matrix_symbol("A", n, n),
        MaxPlus.matrix_symbol("B", n, n),
        MaxPlus.vector_symbol("x", n),
    )
    return [
        minimize(MaxPlus.sum(MaxPlus.family("a")[i] * y ** q[i], (i, 1, M)), {y: (g, h)}),
        minimize(v.conjugate() @ A @ v, [v], subject_to=[B @ v <= v]),
    ]


@pytest.fixture(scope="module")
def results():
    p, q = sympy.symbols("p q", positive=True)
    X, values, _ = cases.family(25, 3)
    t = MaxTimes.symbols("t")
    names = [TropicalSymbol(MaxPlus, name) for name in AWKWARD]
    return [
        derive(*cases.chebyshev(*cases.EXAMPLE_1)),
        *theorems_for_every_size(),
        derive(a * x**-p + b * x**q, {x: (g, h)}),
        minimize(*cases.chebyshev(cases.EXAMPLE_1[0], MaxPlus.symbols("Y1:5"), (0, 1))).minimum,
        derive(t + (10**90 + 1) / t),
        derive(MaxPlus.sum(name + name**-1 for name in names), names[9:11] + names[-1:]),
        chebyshev_fit(X, values, intercept=True, names=AWKWARD[-3:]),
        chebyshev_fit([[value / 7 for value in row] for row in X[:6]], [1e-9 / k for k in range(1, 7)]),
        minimax_location([row[:2] for row in X], metric="rectilinear"),
        rate_alternatives([[1, 3, 1, 1], [Fraction(1, 3), 1, 3, 1], [1, Fraction(1, 3), 1, 1], [1] * 4]),
        MaxPlus.matrix([[i * j for j in range(3)] for i in range(18)]),
        MaxPlus.matrix([[Fraction(i, j + 1) for j in range(14)] for i in range(30)]),
        prove((x + y) ** 2 >= x * y),
        *public_objects(MinPlus),
    ]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_layout_has_an_overfull_box(layout, results, tmp_path, compile_tex):
    items = [f"A long word: {'w' * 90}.", *results]
    compile_tex(export_latex(items, tmp_path / "all.tex", layout=layout, title="A title " * 9, theorem=True))
    options = {"notation": "conventional"} if layout == "twocolumn" else {"times": "odot", "detail": "proof"}
    compile_tex(export_latex(items[:2] + items[4:], tmp_path / "other.tex", layout=layout, **options))


@pytest.mark.parametrize(
    ("preamble", "width"),
    [(r"\documentclass[twocolumn]{article}", 229), (r"\documentclass[11pt]{article}\textwidth=200pt", 200)],
)
def test_pasted_results_fit_their_width_and_keep_their_own_labels(
    preamble, width, results, tmp_path, compile_tex
):
    fragments = [latex(result, width=width, theorem=True) for result in results[:4]]
    fragments.append(latex(results[1], width=width, theorem=True, times="odot"))
    packages = "amsmath,amssymb" + ",amsthm" * (width == 200)
    path = tmp_path / "paper.tex"
    parts = [preamble, rf"\usepackage{{{packages}}}\begin{{document}}", *fragments, r"\end{document}"]
    path.write_text("\n\n".join(parts))
    assert "undefined" not in compile_tex(path, runs=2)
    labels = re.findall(r"\\label\{(.*?)\}", path.read_text())
    assert len(labels) == len(set(labels)) > 5
    assert set(labels) == set(re.findall(r"\\eqref\{(.*?)\}", path.read_text()))


def test_only_a_cited_display_has_a_number():
    cited, idle = Tag(), Tag()
    blocks = [
        Formulas(Math(a), tag=idle),
        Paragraph("and"),
        Formulas(Math(b), tag=cited),
        Paragraph("By ", cited),
    ]
    assert as_text(blocks, Style()) == "  a\nand\n  b   (1)\nBy (1)"
    assert as_markdown(blocks, Style()) == "$$\na,\n$$\n\nand\n\n$$\nb. \\tag*{(1)}\n$$\n\nBy (1)"
    assert re.search(
        r"equation\*\}\na,.*\{equation\}\\label\{(\S+)\}\nb\..*By~\\eqref\{\1\}",
        as_latex(blocks, Style()),
        re.S,
    )
    with pytest.raises(ValueError, match="exactly one"):
        as_text(blocks[3:], Style())


@pytest.mark.parametrize(
    ("following", "mark"),
    [
        ([], "."),
        ([Heading("next")], "."),
        ([Paragraph("Then stop.")], "."),
        ([Paragraph("where")], ","),
        ([Paragraph("on condition that")], ","),
        ([Paragraph("is true.")], ""),
        ([Formulas(Math(b))], ","),
        ([Formulas(Math(ALSO_EQUALS, b))], ""),
    ],
)
def test_what_follows_a_display_decides_its_punctuation(following, mark):
    assert as_markdown([Formulas(Math(a)), *following], Style()).startswith(f"$$\na{mark}\n$$")


def test_lines_get_commas_but_not_inside_a_chain_nor_on_screen():
    blocks = [Formulas(Math(a), Math(ALSO_EQUALS, b), Math(x, Remark("always")), Math(y))]
    lines = [line.removesuffix(r" \\")[-2:] for line in as_markdown(blocks, Style()).split("\n")[2:6]]
    assert lines == [" a", "b,", "},", "y."]
    assert not set(".,") & set(as_text(blocks, Style()))


def test_a_theorem_states_the_problem_and_its_answer_before_the_proof():
    solution = minimize(a / x + b * x, {x: (g, h)})
    parts = r"begin.theorem.*minimise.*\\mu = a h.*g \\le h.*end.theorem.*begin.proof.*eliminate.*end.proof"
    assert re.search(parts, latex(solution, theorem=True), re.DOTALL)
    assert "proof" not in latex(solution, theorem=True, detail="result")
    assert r"(x \oplus y)^{2} = x^{2}" in latex(normal_form.run((x + y) ** 2), theorem=True)


@pytest.mark.parametrize("times", ["odot", r"\odot", "⊙"])
def test_other_signs_replace_the_usual_ones_everywhere(times):
    assert latex(2 * x + y, times=times, plus="boxplus") == r"2 \odot x \boxplus y"
    assert latex(2 * x, times=times, explicit=False) == "2 x"
    for result in derive(a / x + x), theorems_for_every_size()[0], MaxPlus:
        assert not re.search("oplus|otimes", latex(result, detail="proof", times=times, plus="vee"))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"times": "star"}, "otimes, odot"),
        ({"plus": r"\input{x}"}, "oplus, boxplus"),
        ({"explicit": "odot"}, "True, False"),
        ({"theorem": "lemma"}, "True, False"),
        ({"theorem": True}, "states no theorem"),
        ({"zero": 0}, "string"),
        ({"title": 1}, "string"),
        ({"layout": "poster"}, "article, twocolumn, beamer"),
        *(({"width": width}, "number of points") for width in (0, -1, "8cm", True, float("nan"))),
    ],
)
def test_an_unknown_value_is_an_error_and_writes_nothing(options, reason, tmp_path):
    with pytest.raises(InputError, match=reason):
        export_latex(x, tmp_path / "x.tex", **options)
    assert not list(tmp_path.iterdir())


def test_fractions_are_small_in_coefficients_and_slashed_in_exponents():
    p, q = sympy.symbols("p q", positive=True)
    f = Fraction(1, 2) * x ** Fraction(-7, 3) * y
    assert latex(f) == r"\bigl(\tfrac{1}{2}\bigr) x^{-7/3} y"
    assert latex(f, "conventional") == r"y - \tfrac{7}{3} x + \tfrac{1}{2}"
    assert label(f, notation="conventional") == r"$y - \frac{7}{3} x + \frac{1}{2}$"
    assert latex(MaxPlus(Fraction(1, 2))) == r"\frac{1}{2}"
    assert latex(x ** (q / (p + q)) * y ** (-1 / (2 * p))) == "x^{q/(p + q)} y^{-1/(2 p)}"


def test_paragraphs_and_the_title_appear_as_typed(tmp_path, require_tool):
    text = r"50% of $5 & #1 {a} \input{x} <b> --json"
    path = export_latex([text, x + y, "where all is well."], tmp_path / "x.pdf", title="R&D: 100%")
    shown = subprocess.check_output([require_tool("pdftotext"), path, "-"], text=True)
    assert "".join(shown.split()).startswith("".join(f"R&D: 100% {text} x ⊕ y, where all is well.".split()))
    markdown = export_latex([text], tmp_path / "x.md", title="<i>").read_text()
    assert not any(part in markdown for part in ("<b>", "<i>", r"\input"))


def test_each_item_of_a_list_keeps_its_usual_notation(tmp_path):
    fit = chebyshev_fit([1, 1], sympy.symbols("a b"))
    text = export_latex([fit, x + y], tmp_path / "x.md").read_text()
    assert r"\lvert" in text
    assert text.count(r"\oplus") == 1


def test_a_fit_shows_its_equation():
    fit = chebyshev_fit({"t": [0, 1, 2, 3]}, {"cost": [0, -2, -1, -2]}, intercept=True)
    assert "cost = -3/4 - (1/2) t" in str(fit)
    assert r"\mathrm{cost} = -\tfrac{3}{4} - \tfrac{1}{2}\,t." in latex(fit)
    assert "y = x₁ + 1234.5 x₂" in str(chebyshev_fit([[1, 0, 0], [0, 2, 0], [0, 0, 1]], [1, 2469, 0]))


def test_decimal_points_line_up_on_the_page(tmp_path, require_tool):
    fit = chebyshev_fit(sympy.eye(3), [Fraction(1001, 8), Fraction(-3, 2), Fraction(1, 64)])
    path = export_latex(fit, tmp_path / "fit.pdf")
    boxes = subprocess.check_output([require_tool("pdftotext"), "-bbox", path, "-"], text=True)
    words = re.findall(r'xMax="([\d.]+)" yMax="([\d.]+)">−?\d+\.(\d+)<', boxes)
    words = [(end, digits) for end, _, digits in sorted(words, key=lambda word: float(word[1]))[:3]]
    assert [digits for _, digits in words] == ["125", "5", "015625"]
    points = [float(end) - 4.98 * len(digits) for end, digits in words]  # a digit is 4.98 bp wide
    assert max(points) - min(points) < 0.1


def test_the_command_has_the_same_options(tmp_path, capsys):
    problem = ["solve", "a/x ⊕ b x", "--bound", "g <= x <= h"]
    assert main([*problem, "--latex", "--theorem", "--times", "odot", "--width", "150", "--flat"]) == 0
    solution = minimize(a / x + b * x, {x: (g, h)})
    assert capsys.readouterr().out.strip() == latex(
        solution, theorem=True, times="odot", width=150, flat=True
    )
    assert (
        main([*problem, "--output", str(tmp_path / "x.tex"), "--layout", "beamer", "--title", "A & B"]) == 0
    )
    assert re.search(r"\{beamer\}.*\\title\{A \\& B\}", (tmp_path / "x.tex").read_text(), re.DOTALL)
    assert main([*problem, "--layout", "beamer"]) == 2
    assert "Add --latex or --output" in capsys.readouterr().err


def test_a_table_that_is_split_keeps_its_marks_beside_values(tmp_path):
    plant = read_table(Path(__file__).parents[2] / "notebooks" / "data" / "stackloss.csv")
    fit = chebyshev_fit(plant.select(["air_flow"]), plant.select(["stack_loss"]), intercept=True)
    export_latex(fit, tmp_path / "fit.tex", layout="twocolumn")
    headers = [line for line in (tmp_path / "fit.tex").read_text().splitlines() if "decides" in line]
    assert headers and all("decimal" in line and "residual" not in line for line in headers)
