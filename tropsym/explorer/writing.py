"""The widget of a worksheet: the lines so far, a text box with a live preview, and the verdict."""

from __future__ import annotations

import asyncio
from typing import Any

import ipywidgets

from tropsym.byhand.feedback import Feedback
from tropsym.byhand.lines import doubts
from tropsym.byhand.worksheet import Worksheet
from tropsym.display.reports import report
from tropsym.display.reports.worksheets import line_blocks
from tropsym.display.style import Style
from tropsym.errors import TropsymError
from tropsym.explorer.pane import pane, row, show, show_data
from tropsym.explorer.still import with_still
from tropsym.optimization.problem import Problem

# In seconds. The browser holds back keystrokes while the kernel is busy, but sends a click or Enter at once.
_QUIET = 0.25


class Desk:
    """What is typed is only ever parsed, and reaches the page as a formula of our own or as a code block."""

    def __init__(self, sheet: Worksheet, style: Style) -> None:
        self._sheet, self._style = sheet, style
        self._waiting: asyncio.TimerHandle | None = None
        self._lines, self._preview, self._doubts, self._verdict = (pane() for _ in range(4))
        example = "a x + b <= lambda" if isinstance(sheet.lines[0], Problem) else "2 x^-1 + y, with + for ⊕"
        self._box = ipywidgets.Text(
            description="Next line",
            placeholder=f"as in {example}",
            layout={"flex": "1 1 20rem", "width": "auto"},
        )
        self._box.observe(self._typed, "value")
        self._box.on_msg(lambda _, content, __: self._submit() if content.get("event") == "submit" else None)
        check = ipywidgets.Button(description="Check", button_style="primary", tooltip="Or press Enter")
        hint = ipywidgets.Button(description="Hint")
        self._undo = ipywidgets.Button(description="Undo", tooltip="Take back the last line")
        check.on_click(lambda _: self._submit())
        hint.on_click(lambda _: self._tell(sheet.hint()))
        self._undo.on_click(lambda _: self._tell(sheet.undo()))
        for button in check, hint, self._undo:
            button.layout.width = "5.5rem"
        parts = [
            self._lines,
            row(self._box, check, hint, self._undo),
            self._preview,
            self._doubts,
            self._verdict,
        ]
        self.widget = with_still(ipywidgets.VBox(parts), self._lines)
        self._tell(None)

    def _typed(self, _: Any) -> None:
        if self._waiting is not None:
            self._submit()
        text, blocks = self._box.value, []
        try:
            with doubts() as notes:
                blocks = line_blocks(self._sheet.read(text), self._style) if text.strip() else []
        except TropsymError as error:
            notes = [str(error)]
        show(self._preview, blocks, self._style)
        _show_feedback(self._doubts, Feedback("", "\n".join(notes)))

    def _submit(self) -> None:
        """Judge the line once all of it has arrived."""
        if self._waiting is not None:
            self._waiting.cancel()
        try:
            self._waiting = asyncio.get_running_loop().call_later(_QUIET, self._judge)
        except RuntimeError:  # outside a kernel nothing is on its way
            self._judge()

    def _judge(self) -> None:
        self._waiting = None
        if not self._box.value.strip():
            return
        feedback = self._sheet.then(self._box.value)
        if feedback.is_right:
            self._box.value = ""
        self._tell(feedback)

    def _tell(self, feedback: Feedback | None) -> None:
        show(self._lines, report(self._sheet, self._style), self._style)
        self._undo.disabled = len(self._sheet.lines) == 1
        if feedback is not None:
            _show_feedback(self._verdict, feedback)


def _show_feedback(output: ipywidgets.Output, feedback: Feedback) -> None:
    show_data(output, {"text/markdown": feedback._repr_markdown_(), "text/plain": repr(feedback)})
