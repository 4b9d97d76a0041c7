"""The whole widget: its parts, and what follows what."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import ipywidgets
import sympy

from tropsym.algebra.nodes import terms_of
from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.display.blocks import ALSO_EQUALS, EQUALS, Block, Formulas, Math, Paragraph, cut, joined
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.solutions import goal, minimum_blocks, problem_report
from tropsym.display.style import Style
from tropsym.errors import InfeasibleError, LimitError, TropsymError, UndecidableError
from tropsym.explorer.pane import apology, pane, section, show
from tropsym.explorer.parameters import sliders
from tropsym.explorer.picking import Picker
from tropsym.explorer.picture import Picture
from tropsym.explorer.stage import stage
from tropsym.explorer.stepping import Stepper
from tropsym.explorer.still import with_still
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.plots.problems import Values

_MOST_TIES = 4


class Board:
    """Each move of a slider solves the problem afresh in exact numbers. The closed form only explains μ."""

    def __init__(self, problem: Problem, *, prune: str, at: Any, ranges: Any, style: Style) -> None:
        self._problem, self._style = problem, style
        self._general: Solution | None = None
        with suppress(LimitError, UndecidableError):
            self._general = Solution(problem)
        self._conditions = () if self._general is None else self._general.conditions
        self._sliders = sliders(problem, self._conditions, at, ranges)
        self._solution: Solution | None = None
        self._error: TropsymError | None = None

        self._statement, self._result = pane(), pane()
        self._stepper = Stepper(problem, prune, self._style)
        self._picker = Picker(problem.unknowns, self._show_result)
        self._picture = Picture(problem)
        switch = ipywidgets.ToggleButtons(options=NOTATIONS, value=style.notation, tooltips=["Notation"] * 2)
        switch.style.button_width = "9rem"
        switch.observe(self._switch_notation, "value")
        self._picture.subject.observe(lambda _: self._show_result(), "value")
        for slider in self._sliders.values():
            slider.widget.observe(lambda _: self._solve(), "value")

        moving = (slider.widget for slider in self._sliders.values())
        controls = [switch, self._picture.subject, *moving, self._picker.widget]
        parts = [stage([self._picture.widget, self._result], controls), section("Problem", self._statement)]
        box = ipywidgets.VBox(parts + [self._stepper.widget] * bool(problem.unknowns))
        self.widget = with_still(box, self._result, self._picture.image)
        show(self._statement, problem_report(problem, self._style), self._style)
        self._solve()

    @property
    def _values(self) -> Values:
        return {symbol: slider.value for symbol, slider in self._sliders.items()}

    def _switch_notation(self, change: Any) -> None:
        self._style = replace(self._style, notation=change.new)
        show(self._statement, problem_report(self._problem, self._style), self._style)
        self._stepper.restyle(self._style)
        self._show_result()

    def _solve(self) -> None:
        self._error = None
        try:
            self._solution = Solution(self._problem.subs(self._values)) if self._sliders else self._general
            self._solution = self._solution or Solution(self._problem)
            self._picker.follow(self._solution)
        except TropsymError as error:
            self._solution, self._error = None, error
            self._picker.follow(None)
        self._show_result()

    def _show_result(self) -> None:
        values = self._values
        show(self._result, self._result_blocks(values), self._style)
        self._picture.follow(values, self._solution, self._picker.point, self._style.notation)

    def _result_blocks(self, values: Values) -> list[Block]:
        solution, style = self._solution, self._style
        here = joined((Math(symbol, EQUALS, value) for symbol, value in values.items()))
        if solution is None:
            return self._failure(here, values)
        if not values or not solution.attained:
            return [*minimum_blocks(solution, style), *self._picker.blocks(style)]
        mu = self._problem.mu
        general = self._general
        formula = general.optimum if general is not None and general.has_formula else None
        terms = () if formula is None else terms_of(formula)
        deciding = [term for term in terms if sympy.Eq(term.subs(values), solution.optimum) is sympy.true]
        lead = f" the {goal(solution.semifield, style, self._problem.maximizes)} is"
        if len(deciding) == 1:
            lead += " decided by " + ("one term:" if deciding[0].free_symbols else "its constant term:")
        elif deciding:
            lead += f" decided by {len(deciding)} terms that tie" + (
                ", among them" if len(deciding) > _MOST_TIES else ":"
            )
        # A constant term is the value itself, and need not be written twice.
        chain = [Math(term, ALSO_EQUALS) for term in deciding[:_MOST_TIES] if term.free_symbols]
        return [
            Paragraph("At ", here, lead),
            Formulas(Math(mu, EQUALS, *chain, with_decimal(solution.value))),
            *self._picker.blocks(style),
        ]

    def _failure(self, here: Math, values: Values) -> list[Block]:
        assert self._error is not None
        broken = []
        if isinstance(self._error, InfeasibleError):
            broken = [Math(c) for c in self._conditions if c.subs(values) is sympy.false]
        if not broken:
            return apology(self._error)
        shown, rest = cut(broken, len(broken), "condition", self._style)
        lead = " no point is feasible, since the parameters break the condition" + "s" * (len(broken) > 1)
        return [Paragraph("At ", here, lead), Formulas(*shown), *rest]
