"""What a widget leaves where it cannot run, as in an export to PDF."""

from __future__ import annotations

import base64
from typing import Any

import ipywidgets


def with_still(
    widget: ipywidgets.VBox, words: ipywidgets.Output, image: ipywidgets.Image | None = None
) -> ipywidgets.VBox:
    """Beside its live view, the widget offers its picture as it stands, or else its words."""
    live = widget._repr_mimebundle_

    def bundle(**options: Any) -> dict[str, Any]:
        data = {**live(**options), "text/plain": "", **(words.outputs[0]["data"] if words.outputs else {})}
        if image is not None and image.value and image.layout.display != "none":
            # An export to HTML would prefer the Markdown, and drop the picture.
            data.pop("text/markdown", None)
            data["image/png"] = base64.b64encode(image.value).decode()
        return data

    widget._repr_mimebundle_ = bundle
    return widget
