"""A picture with its result below and its controls beside it, all within a window of 1280 × 720."""

from __future__ import annotations

import io
from collections.abc import Sequence

import ipywidgets
from matplotlib.figure import Figure

SIZE = (6.6, 3.6)
DPI = 148

_PICTURE = "tropsym-picture"
# The kernel cannot know the theme, so the browser turns the lightness round and keeps the hues.
# White becomes #111, the background of JupyterLab's dark theme.
_DARK = f"""<style>
body[data-jp-theme-light="false"] .{_PICTURE}, body.vscode-dark .{_PICTURE}, html[theme="dark"] .{_PICTURE}
{{ filter: invert(0.933) hue-rotate(180deg); }}
</style>"""


def image() -> ipywidgets.Image:
    """A place for a figure, which follows the theme."""
    widget = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
    widget.add_class(_PICTURE)
    return widget


def png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi="figure", pil_kwargs={"compress_level": 2})
    return stream.getvalue()


def stage(shown: Sequence[ipywidgets.Widget], controls: Sequence[ipywidgets.Widget]) -> ipywidgets.HBox:
    """No control stands below text whose height it changes, or it would move away under the pointer.

    So in a narrow window the controls wrap to above the picture. Many of them scroll.
    """
    theme = ipywidgets.HTML(_DARK, layout={"display": "none"})
    for control in controls:
        control.layout.flex = "none"
    left = ipywidgets.VBox(
        [*shown, theme], layout={"flex": "1 1 26rem", "max_width": "38rem", "min_width": "0"}
    )
    right = ipywidgets.VBox(
        controls, layout={"flex": "none", "max_height": "28rem", "overflow": "hidden auto"}
    )
    layout = {"flex_flow": "row wrap-reverse", "align_items": "flex-end"}
    return ipywidgets.HBox([left, right], layout=layout)
