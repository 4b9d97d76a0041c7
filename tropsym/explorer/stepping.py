"""Elimination one step at a time, in the order that the user chooses."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import ipywidgets

from tropsym.display.blocks import Block, Heading, Math, Paragraph
from tropsym.display.reports.solutions import bounds_blocks, minimum_blocks
from tropsym.display.reports.steps import step_blocks
from tropsym.display.style import Style
from tropsym.errors import LimitError, TropsymError
from tropsym.explorer.pane import apology, caption, pane, row, section, show
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.optimization.tableau import NotConvexError


class Stepper:
    """The first `_done` of `_steps` are taken. The rest were taken back, and Next retraces them."""

    def __init__(self, problem: Problem, prune: str, style: Style) -> None:
        self._problem, self._prune, self._style = problem, prune, style
        self._steps: list[Step] = []
        self._done = 0
        self._is_convex = _is_convex(problem)
        self._back = ipywidgets.Button(description="Back", icon="arrow-left", tooltip="Undo the last step")
        self._next = ipywidgets.Button(
            description="Next", icon="arrow-right", button_style="primary", tooltip="Eliminate the unknown"
        )
        self._unknown = ipywidgets.Dropdown(
            description="Eliminate", style={"description_width": "initial"}, layout={"width": "max-content"}
        )
        self._proof = ipywidgets.Checkbox(description="Proof", indent=False, layout={"width": "auto"})
        self._pane = pane()
        self._back.on_click(self._step_back)
        self._next.on_click(self._step_forward)
        self._proof.observe(lambda _: self._show(), "value")
        self.widget = section(
            "Elimination", row(self._back, self._next, self._unknown, self._proof), self._pane
        )
        self._go_to(0)

    def restyle(self, style: Style) -> None:
        self._style = style
        self._show()

    @property
    def _remaining(self) -> Problem:
        return self._steps[self._done - 1].problem if self._done else self._problem

    def _step_back(self, _: Any) -> None:
        # A quick second click can arrive before the button is disabled.
        self._go_to(max(self._done - 1, 0))

    def _step_forward(self, _: Any) -> None:
        x = self._unknown.value
        if x is None or not self._is_convex:
            return
        if self._done == len(self._steps) or self._steps[self._done].variable != x:
            try:
                self._steps[self._done :] = [self._remaining.eliminate(x, prune=self._prune)]
            except TropsymError as error:
                show(self._pane, apology(error), self._style)
                return
        self._go_to(self._done + 1)

    def _go_to(self, done: int) -> None:
        self._done = done
        unknowns = self._remaining.unknowns
        self._unknown.options = [(caption(x), x) for x in unknowns]
        if unknowns:
            self._unknown.value = self._steps[done].variable if done < len(self._steps) else unknowns[-1]
        self._back.disabled = self._proof.disabled = not done
        self._next.disabled = self._unknown.disabled = not (unknowns and self._is_convex)
        self._show()

    def _show(self) -> None:
        try:
            show(self._pane, self._blocks(), self._style)
        except TropsymError as error:
            show(self._pane, apology(error), self._style)

    def _blocks(self) -> list[Block]:
        if not self._is_convex:
            return [
                Paragraph(
                    "Single steps need a convex problem. derive(problem) splits this one into such cases."
                )
            ]
        if not self._done:
            return [Paragraph("Choose an unknown, and press Next to eliminate it.")]
        step, total = self._steps[self._done - 1], len(self._problem.unknowns)
        style = replace(self._style, detail="proof" if self._proof.value else "steps")
        blocks = [
            Heading(f"Step {self._done} of {total}: eliminate ", Math(step.variable)),
            *step_blocks(step, style),
        ]
        if self._done == total:
            solution = Solution(self._problem, tuple(self._steps))
            blocks += [Heading("Result"), *minimum_blocks(solution, style)]
            if solution.attained:
                lead = Paragraph("All solutions come from choosing the unknowns in this order, within")
                blocks += [lead, *bounds_blocks(solution.bounds.values(), style)]
        return blocks


def _is_convex(problem: Problem) -> bool:
    """A problem that is too large to tell gets its error from the first step."""
    try:
        return bool(problem.as_minimum.tableau)
    except (NotConvexError, LimitError) as error:
        return isinstance(error, LimitError)
