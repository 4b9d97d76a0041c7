"""The widgets in a real JupyterLab, in a window of 1280 × 720."""

import io
import os

import nbformat
import pytest
from PIL import Image

from tests.display.jupyterlab import PATIENCE, opened
from tests.display.test_jupyterlab import FAULTS, TYPESET

CELLS = [
    'from tropsym import *\nx, y, a, b = MaxPlus.symbols("x y a b")',
    "explore(Problem(a / x + b * x + y + 1, {x: (0, 1), y: (-3, 3)}))",
    "explore(curve(x**2 + y**2 + 0 + 1 * (x * y + x + y)))",
    "Worksheet(a * (x + y) ** 2).widget()",
]


@pytest.fixture(scope="module")
def page(require_tool, tmp_path_factory):
    chromium = require_tool(
        *filter(None, [os.environ.get("TROPSYM_CHROMIUM")]), "chromium", "chromium-browser", "google-chrome"
    )
    path = tmp_path_factory.mktemp("widgets") / "widgets.ipynb"
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)), metadata=metadata), path
    )
    with opened(path, chromium, theme="JupyterLab Dark") as page:
        page.set_viewport_size({"width": 1280, "height": 720})
        page.evaluate("window.jupyterapp.shell.expandLeft()")
        yield page


@pytest.fixture
def expect():
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE * 1000)
    return expect


def output(page, index):
    widget = page.locator(".jp-Cell-outputArea").nth(index)
    widget.locator("mjx-container").first.wait_for()
    widget.evaluate("element => element.scrollIntoView()")
    return widget


def wait_until_typeset(page, widget, formula):
    shown = f"([element, formula]) => ({TYPESET})(element).includes(formula)"
    page.wait_for_function(shown, arg=[widget.element_handle(), formula])


@pytest.mark.parametrize("index", [1, 2], ids=["problem", "curve"])
def test_the_result_the_sliders_and_a_dark_picture_are_in_view_together(page, expect, index):
    widget = output(page, index)
    picture, result = widget.locator("img"), widget.locator('mjx-container[display="true"]').first
    for part in picture, result, *widget.get_by_role("slider").all():
        expect(part).to_be_in_viewport(ratio=0.99)
    assert picture.bounding_box()["width"] > 450
    assert Image.open(io.BytesIO(picture.screenshot())).convert("L").getpixel((3, 3)) < 40
    before = picture.get_attribute("src")
    widget.get_by_role("slider").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", before)


def test_a_line_is_previewed_judged_and_taken_back(page, expect):
    widget = output(page, 3)
    box = widget.get_by_role("textbox")
    box.press_sequentially("a x^7")
    wait_until_typeset(page, widget, "ax7")
    widget.get_by_role("button", name="Check").click()
    expect(widget).to_contain_text("✗ Not yet: at a = 0")
    expect(box).to_have_value("a x^7")

    for typed in "<img src=x> $a$", "`<img src=x> $a` + x":
        box.fill(typed)
        box.press("Enter")
        expect(widget.locator("code", has_text="<img src=x> $a").first).to_be_visible()
    expect(widget).to_contain_text("The lines before have no")
    assert widget.locator("img").count() == widget.locator(FAULTS).count() == 0

    box.clear()
    box.press_sequentially("a (x^2 + y^2)")
    box.press("Enter")  # at once, while keystrokes are still on their way
    expect(widget).to_contain_text("✓ Right")
    expect(box).to_have_value("")
    wait_until_typeset(page, widget, "=a(x2⊕y2)")
    widget.get_by_role("button", name="Hint").click()
    expect(widget).to_contain_text("Look at a (x² ⊕ y²)")
    widget.get_by_role("button", name="Undo").click()
    expect(widget.get_by_role("button", name="Undo")).to_be_disabled()
