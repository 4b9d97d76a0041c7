"""Exports, compiled by a real pdflatex."""

import pytest
import sympy

from tests import cases
from tests.display.test_reports import public_objects
from tropsym import (
    ExportError,
    InputError,
    MaxPlus,
    MaxTimes,
    TropicalSymbol,
    derive,
    export_latex,
    latex,
    minimize,
    piecewise,
    rule,
)
from tropsym.rewriting import normal_form

x = MaxPlus.symbols("x")
AWKWARD = [
    *("cost_%", "a&b", r"\input{x}", "<b>", "$#~^", "{", "two words", "x'", '"q"', "größe", "цена", "价格"),
    *("a_b_c", "alpha_beta", "a-b", "m²", "µm ≥ 1", "[1]", "a long name of a column, as people write them"),
]


@pytest.mark.parametrize("notation", ["tropical", "conventional"])
def test_fragments_compile_in_a_plain_article(T, notation, tmp_path, compile_tex):
    s, t, a, b, g = T.symbols("s t a b g")
    p, q = sympy.symbols("p q", positive=True)
    symbolic = [
        derive(a * s / t + b / s + sympy.sqrt(2) * t**2, {s: (g, None), t: (None, a + b)}),
        derive(a * s**-p + 3 * s**q, [s]),
        derive(*cases.chebyshev(cases.EXAMPLE_1[0], [2, 3, 5, 7], None, T)),
        normal_form.run(T.parse("(s ⊕ t)^2 (s ⊕ 𝟘 ⊕ 2 ⊗ 3 s)", evaluate=False)),
        rule("my_rule & 100% <odd>", law=r"x^2^3 = {y} \z $ # ~ _")(lambda expr: None),
    ]
    fragments = []
    for obj in (*public_objects(T), *symbolic):
        fragment = latex(obj, notation, detail="proof", explicit=T.is_multiplicative)
        fragments.append(fragment if fragment.startswith(r"\begingroup") else rf"\[{fragment}\]")
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    path = tmp_path / "pasted.tex"
    path.write_text("\n\n".join([preamble, *fragments, r"\end{document}"]), encoding="utf-8")
    compile_tex(path)


@pytest.mark.parametrize("notation", ["tropical", "conventional"])
def test_the_closed_form_of_64_terms_is_whole_and_breaks_across_pages(notation, tmp_path, compile_tex):
    X, _, box = cases.EXAMPLE_1
    derivation = derive(*cases.chebyshev(X, MaxPlus.symbols("Y1:5"), box))
    assert "(1 page" not in compile_tex(export_latex(derivation, tmp_path / "all.tex", notation=notation))
    compile_tex(export_latex(derivation.solution.minimum, tmp_path / "mu.tex", notation=notation))
    assert export_latex(derivation.solution.minimum, tmp_path / "mu.md").read_text().count(r"\oplus") == 63


def test_awkward_names_compile(T, tmp_path, compile_tex):
    names = [TropicalSymbol(T, name) for name in AWKWARD]
    f = T.sum(name ** (-1) ** k * names[k % 3] ** 2 for k, name in enumerate(names))
    compile_tex(export_latex(derive(f, names[:4] + names[-1:]), tmp_path / "names.tex", detail="proof"))


@pytest.mark.parametrize("notation", ["tropical", "conventional"])
def test_long_numbers_and_long_terms_break(notation, tmp_path, compile_tex):
    t = MaxTimes.symbols("t")
    long = [
        derive(x + sympy.Rational(10**400 + 1, 7**90) / x),
        minimize(*cases.chebyshev(cases.family(30, 12)[0], range(2, 32), None, MaxTimes)),
        t ** sympy.Rational(-(10**90) - 1, 7**80),
        t ** (sum(sympy.symbols("p:40")) / sum(sympy.symbols("q:30"))),
        derive(t + (10**301 + 1) / t),
        MaxPlus.product(s ** sympy.Rational(-17, 31) for s in MaxPlus.symbols("W1:60")),
        MaxTimes.product(s ** sympy.Rational(-17, 31) for s in MaxTimes.symbols("W1:60")),
        minimize(t**30 + sympy.prod(p**k for k, p in enumerate(sympy.primerange(90))) / t),
    ]
    for number, obj in enumerate(long):
        compile_tex(export_latex(obj, tmp_path / f"long{number}.tex", notation=notation))


def test_a_piecewise_form_exports(T, tmp_path, compile_tex):
    t = T.symbols("t")
    f = T.sum(T(2) ** (-T.direction * i * i) * t**i for i in range(70))
    path = export_latex(piecewise(f), tmp_path / "pieces.tex")
    assert path.read_text().count(r"\text{if }") == 69
    compile_tex(path)
    assert latex(piecewise(t)) == "t"


def test_a_pdf_and_markdown(tmp_path, require_tool):
    require_tool("pdflatex")
    derivation = derive(x + 2 / x)
    assert export_latex(derivation, str(tmp_path / "x.PDF")).read_bytes().startswith(b"%PDF")
    assert "#### Step 1: eliminate $x$" in export_latex(derivation, tmp_path / "x.md").read_text()
    assert {path.name for path in tmp_path.iterdir()} == {"x.PDF", "x.md"}


def test_a_failed_export_leaves_the_old_file_whole(tmp_path, monkeypatch, require_tool):
    require_tool("pdflatex")
    path = tmp_path / "old.pdf"
    path.write_text("precious")
    with pytest.raises(ExportError, match="Undefined control sequence"):
        export_latex(MaxPlus.zero, path, zero=r"\nosuchglyph")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ExportError, match=r"needs a TeX engine.*\.tex or \.md"):
        export_latex(x, path)
    assert path.read_text() == "precious"
    assert list(tmp_path.iterdir()) == [path]


def test_the_engine_runs_with_shell_escape_off(tmp_path, require_tool):
    require_tool("pdflatex")
    probe = r"\ifnum\pdfshellescape=0 \errmessage{escape is off}\fi"
    with pytest.raises(ExportError, match="escape is off"):
        export_latex(MaxPlus.zero, tmp_path / "x.pdf", zero=probe)


def test_a_path_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(InputError, match=r"\.tex, \.md or \.pdf"):
        export_latex(x, tmp_path / "x.docx")
    with pytest.raises(ExportError, match=r"Cannot write .*nowhere"):
        export_latex(x, tmp_path / "nowhere" / "x.tex")
