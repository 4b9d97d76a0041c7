"""The pieces that the parts of the widget share. They set no colour, and so follow Jupyter's theme."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import ipywidgets

from tropsym.algebra.printing.text import unicode_text
from tropsym.display.blocks import Block, Math, Name, Paragraph
from tropsym.display.style import Style
from tropsym.display.writers import as_markdown, as_text
from tropsym.errors import TropsymError


def pane() -> ipywidgets.Output:
    """A place for a report. Jupyter typesets an `Output` just as it does the result of a cell."""
    return ipywidgets.Output(layout={"overflow": "auto hidden", "min_width": "0"})


def show(output: ipywidgets.Output, blocks: Sequence[Block], style: Style) -> None:
    data = {"text/markdown": as_markdown(blocks, style), "text/plain": as_text(blocks, style)}
    show_data(output, data if blocks else {})


def show_data(output: ipywidgets.Output, data: dict[str, str]) -> None:
    output.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},) if data else ()


def apology(error: TropsymError) -> list[Block]:
    """An error in a callback would go to a log that nobody sees."""
    return [Paragraph(Math(Name(line.strip()))) for line in str(error).splitlines()]


def caption(symbol: Any) -> str:
    """The name of a symbol for a control, where Jupyter would read $ as the start of a formula."""
    name = unicode_text(symbol)
    return (name[1:-1] if name.startswith("`") else name).replace("$", "＄").replace("\\", "＼")


def row(*children: ipywidgets.Widget) -> ipywidgets.HBox:
    return ipywidgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def section(title: str, *children: ipywidgets.Widget) -> ipywidgets.VBox:
    heading = ipywidgets.Label(title, style={"font_weight": "bold", "font_size": "1.15em"})
    rule = "1px solid var(--jp-border-color2, #8886)"
    return ipywidgets.VBox([heading, *children], layout={"border_top": rule, "padding": "4px 0"})


def set_visible(widget: ipywidgets.Widget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"
