"""The course through nbconvert, as a student would hand it in."""

import json
import re
import subprocess

import nbformat
import pytest
from nbconvert import HTMLExporter, PDFExporter

from tests.course.running import NOTEBOOKS, executed, read
from tropsym.display.signs import with_pdf_signs
from tropsym.display.tex import SYMBOLS, is_typesettable

LONG_DERIVATION = """from tropsym import MaxPlus, derive
from_the_paper = MaxPlus.from_conventional(
    "max(|3x1 - x2 + 2x3 - 2|, |x1 - 2x2 + x3 - 1|, |2x1 + 3x2 - x3 + 1|, |4x2 - x3|)"
)
derive(from_the_paper, dict.fromkeys(MaxPlus.symbols("x1:4"), (0, 1)))"""
SIGNS = "".join(sign for sign in SYMBOLS if not sign.isascii())


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    """The notebook on elimination, which has a widget, with all signs and a derivation of several pages."""
    lesson = read(NOTEBOOKS[3])
    lesson.cells += [
        nbformat.v4.new_markdown_cell(f"In prose: ⊕ then 𝟘 then ✓ and {' '.join(SIGNS)}"),
        nbformat.v4.new_code_cell('print("Printed: ⊕ then ✓")'),
        nbformat.v4.new_code_cell(LONG_DERIVATION),
    ]
    return executed(lesson, tmp_path_factory.mktemp("lesson"))


def count_pictures(notebook):
    return sum("image/png" in o.get("data", {}) for cell in notebook.cells for o in cell.get("outputs", ()))


def test_the_widget_leaves_a_picture(notebook):
    (cell,) = (cell for cell in notebook.cells if cell.source.startswith("explore("))
    assert "image/png" in cell.outputs[-1].data


def test_the_html_is_complete(notebook):
    html, _ = HTMLExporter().from_notebook_node(notebook)
    assert "VBox(" not in html
    assert html.count('src="data:image/png') == count_pictures(notebook)
    assert "In prose: ⊕ then 𝟘 then ✓" in html
    assert r"\mu = \frac{3}{7}" in html
    assert re.search(r"<details hidden[^>]*>(?:(?!</details>).)*For the export to PDF", html, re.DOTALL)


def test_the_pdf_is_complete(notebook, tmp_path, require_tool):
    for tool in "pandoc", "xelatex", "pdftotext", "pdfimages":
        require_tool(tool)
    # Only the exporter's own run of TeX shows what a student gets. This one stops at a missing glyph.
    strict = r"\tracinglostchars=3 \input{{{filename}}}"
    command = ["xelatex", "-halt-on-error", "-interaction=nonstopmode", "-jobname=notebook", strict]
    pdf, _ = PDFExporter(latex_command=command, latex_count=1).from_notebook_node(notebook)
    path = tmp_path / "lesson.pdf"
    path.write_bytes(pdf)
    text = subprocess.check_output(["pdftotext", path, "-"], text=True)
    assert "VBox" not in text
    assert re.search(r"In prose:\s*⊕\s*then\s*𝟘\s*then\s*✓", text)
    assert re.search(r"Printed:\s*⊕\s*then\s*✓", text)
    # pdftotext leaves out what falls off the page.
    pages = text[text.index("from_the_paper") :].split("\f")
    (last,) = (number for number, page in enumerate(pages) if "The solution is unique" in page)
    assert last > 1
    assert "0.428571" in "".join(pages)
    images = subprocess.check_output(["pdfimages", "-list", path], text=True)
    assert len(re.findall(r"^ *\d+ +\d+ image", images, re.MULTILINE)) == count_pictures(notebook)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_has_only_signs_that_its_pdf_can_show(path):
    title, *cells = read(path).cells
    assert title.source == with_pdf_signs(title.source), "Run: python -m tests.course.running"
    assert all(map(is_typesettable, title.source)), "In the first cell, write signs as LaTeX."
    used = set(json.dumps(cells, ensure_ascii=False))
    assert not {sign for sign in used if not is_typesettable(sign)} - set(SYMBOLS)
