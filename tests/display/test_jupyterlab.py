"""What a user sees in a real JupyterLab."""

import os
import re

import nbformat

from tests.display.jupyterlab import PATIENCE, opened
from tropsym.display.signs import with_pdf_signs

SETUP = r"""
import sympy
from IPython.display import Math
from tropsym import MaxPlus, MinTimes, Problem, TropicalSymbol, chebyshev_fit, derive, explore, minimize, plot

n = sympy.Symbol("n", integer=True, positive=True)
A, w = MaxPlus.matrix_symbol("A", n, n), MaxPlus.vector_symbol("x", n)
x, y, a = MaxPlus.symbols("x y a")
f, box = 2 * y / x + a * x + y**-1, {x: (0, 1), y: (None, 3)}
u, v = MinTimes.symbols("u v")
cost, price, path = (TropicalSymbol(MaxPlus, name) for name in ("cost_%", "a$b", r"\input{x}"))
awkward = Problem(path * cost + price / cost + price**-1, {cost: (0, 1), price: None})
"""
# Each cell, with something that its typeset form must hold.
FORMULAS = {
    "f": "⊕",
    "MaxPlus": "⊗",
    "x + y <= a": "≤",
    "MaxPlus.sum(x**k for k in range(99))": "more",
    "Problem(f, box)": "minimise",
    "derive(f, box)": "μ",
    "derive(2 * u + 3 * v / u + 5 / v)": "⪯",
    "Problem(f, box).eliminate(y).proof": "λ",
    "minimize(f, box)": "μ",
    "minimize(f.subs(a, 1), box).certificate": "weight",
    "chebyshev_fit([1, 2, 4], [1, 25, 3], intercept=True)": "y=",
    "derive(w.conjugate() @ A @ w, [w])": "(1)",
    "Math(derive(f, box)._repr_latex_())": "μ",
    "cost * price + path": "%",
    "derive(awkward)": "$",
    "awkward.eliminate(cost).proof": "\\",
}
# These show that the checks below can fail: one gets an error box, and the other red text.
BROKEN = ["Math('x^1^2')", r"Math(r'\nosuchcommand')"]
FAULTS = 'mjx-merror, [style*="color: red"]'
WIDGET = "explore(Problem(a / x + x + y + 1, {x: (0, 1), y: (-3, 3)}), ranges={a: (0, 8, 8)})"

# MathJax draws each character by a class such as mjx-c2295, and keeps no text.
TYPESET = """element => [...element.querySelectorAll("mjx-c")]
    .map(c => String.fromCodePoint(parseInt(c.className.match(/mjx-c(\\w+)/)[1], 16)))
    .join("").normalize("NFKC")"""
# A dollar sign outside the formulas belongs to one that MathJax has not reached, or has not recognised.
IS_ALL_TYPESET = """element => {
    const prose = element.cloneNode(true);
    prose.querySelectorAll("mjx-container").forEach(formula => formula.remove());
    return element.querySelector("mjx-container") && !prose.textContent.includes("$");
}"""


def test_formulas_render_and_the_widget_responds(require_tool, tmp_path):
    chromium = require_tool(
        *filter(None, [os.environ.get("TROPSYM_CHROMIUM")]), "chromium", "chromium-browser", "google-chrome"
    )
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE * 1000)
    sources = [SETUP, *FORMULAS, *BROKEN, "plot(awkward, at={path: 1});", WIDGET]
    notebook = nbformat.v4.new_notebook(
        cells=[
            nbformat.v4.new_markdown_cell(with_pdf_signs("# A tour")),
            *map(nbformat.v4.new_code_cell, sources),
        ],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )
    nbformat.write(notebook, tmp_path / "tour.ipynb")

    with opened(tmp_path / "tour.ipynb", chromium) as page:
        assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').all_inner_texts() == []
        outputs = dict(zip(sources, page.locator(".jp-Cell-outputArea").all(), strict=True))
        assert page.locator(".jp-MarkdownOutput").first.inner_text().strip("¶\n ") == "A tour"
        for source, sign in FORMULAS.items():
            output = outputs[source]
            page.wait_for_function(IS_ALL_TYPESET, arg=output.element_handle())
            assert output.locator(FAULTS).count() == 0, source
            assert sign in output.evaluate(TYPESET), source
        for source in BROKEN:
            expect(outputs[source].locator(FAULTS).first).to_be_attached()
        expect(outputs[sources[-2]].locator("img")).to_be_visible()

        widget = outputs[WIDGET]

        def wait_until_typeset(formula):
            shown = f"([element, formula]) => ({TYPESET})(element).includes(formula)"
            page.wait_for_function(shown, arg=[widget.element_handle(), formula])

        widget.get_by_role("button", name="Next").click()
        expect(widget).to_contain_text("Step 1 of 2")
        widget.get_by_role("button", name="Back").click()
        expect(widget).to_contain_text("press Next")

        wait_until_typeset("μ=1")
        picture = widget.locator("img")
        expect(picture).to_have_attribute("src", re.compile("blob:"))
        before = picture.get_attribute("src")
        widget.get_by_role("slider").first.press("ArrowRight")
        wait_until_typeset("μ=(−1)a=7")
        expect(picture).not_to_have_attribute("src", before)

        widget.get_by_role("button", name="conventional").click()
        wait_until_typeset("μ=a−1=7")
        assert widget.locator(FAULTS).count() == 0
