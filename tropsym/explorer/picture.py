"""The plot that follows the sliders."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import ipywidgets
import sympy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.errors import InfeasibleError, TropsymError
from tropsym.explorer.pane import caption, set_visible
from tropsym.explorer.stage import DPI, SIZE, image, png
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.plots.canvas import INK, legend
from tropsym.plots.problems import Values, draw_problem, fixing
from tropsym.plots.scene import View
from tropsym.plots.window import Limits
from tropsym.reasoning.sets import SolutionSet


class Picture:
    """The objective over the first two unknowns, or μ against a parameter."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._windows: dict[sympy.Symbol | None, tuple[Limits | None, Limits | None]] = {}
        subjects = [("the objective", None)] * bool(problem.unknowns)
        self.subject = ipywidgets.Dropdown(
            options=[*subjects, *((f"μ against {caption(symbol)}", symbol) for symbol in problem.parameters)],
            index=0 if subjects or problem.parameters else None,
            description="Plot",
            layout={"width": "19rem"},
        )
        set_visible(self.subject, len(self.subject.options) > 1)
        self.image = image()
        self._note = ipywidgets.Label()
        self.widget = ipywidgets.VBox([self.image, self._note])

    def follow(
        self,
        values: Values,
        solution: Solution | None,
        point: Mapping[TropicalSymbol, sympy.Expr],
        notation: str,
    ) -> None:
        """`solution` is that of the problem at `values`, if it has one, and `point` is picked from it."""
        subject = self.subject.value
        # A figure of our own is unknown to pyplot, which would show it below the cell and keep it alive.
        figure = Figure(figsize=SIZE, dpi=DPI, facecolor="white")
        ax = figure.add_subplot()
        view = View(notation=notation, keep=self._windows.get(subject, (None, None)))
        note = ""
        try:
            if subject is not None:
                self._draw_minimum(ax, view, values, solution)
            elif solution is not None and solution.unknowns:
                self._draw_objective(ax, replace(view, fixed=values), solution, point)
        except InfeasibleError:
            note = "No plot: no point is feasible."
        except TropsymError as error:
            note = f"No plot. {error}"
        is_drawn = not note and ax.has_data()
        if is_drawn:
            if values:
                self._windows[subject] = ax.get_xlim(), ax.get_ylim()
            self.image.value = _png(figure, ax)
        self._note.value = note
        set_visible(self.image, is_drawn)
        set_visible(self._note, bool(note))

    def _draw_objective(
        self, ax: Axes, view: View, solution: Solution, point: Mapping[TropicalSymbol, sympy.Expr]
    ) -> None:
        problem, later = solution.problem, solution.unknowns[2:]
        if later:
            # The slice passes through an optimal point if there is one, and its minimum is then μ.
            feasible = (
                point or SolutionSet(problem.semifield, problem.all_constraints, problem.unknowns).point()
            )
            through = {x: feasible[x] for x in later}
            view = replace(view, fixed={**through, **view.fixed}, is_slice=not point)
            problem = fixing(problem, through)
        if point and not solution.is_unique:
            x, y, *_ = *point.values(), solution.value
            view = replace(view, marks=((float(x), float(y)),))
        draw_problem(problem, view, ax, solution=None if later else solution)
        for x, y in view.marks:
            _mark(ax, x, y, "picked")

    def _draw_minimum(self, ax: Axes, view: View, values: Values, solution: Solution | None) -> None:
        subject = self.subject.value
        others = {symbol: value for symbol, value in values.items() if symbol != subject}
        problem = fixing(self._problem, others)
        if not problem.parameters:
            raise TropsymError(f"At these values the problem does not depend on {caption(subject)}.")
        here = float(values[subject])
        is_finite = solution is not None and solution.optimum is not None and not is_zero(solution.optimum)
        keep = _holding(view.keep[0], here), view.keep[1]
        draw_problem(problem, replace(view, fixed=others, keep=keep), ax)
        ax.axvline(here, color=INK, linewidth=0.8, linestyle=":")
        if solution is not None and is_finite:
            _mark(ax, here, float(solution.value), "slider")


def _png(figure: Figure, ax: Axes) -> bytes:
    """Fixed margins are quick, and hold the axes still. Only a legend that is too wide moves them."""
    figure.subplots_adjust(left=0.11, right=0.68, bottom=0.13, top=0.92)
    key = ax.get_legend()
    if key is not None and key.get_window_extent().x1 > figure.bbox.x1:
        figure.set_layout_engine("constrained")
    return png(figure)


def _holding(limits: Limits | None, value: float) -> Limits:
    """Limits with the value inside, on the same side of 0 in case the axis is logarithmic."""
    if limits is not None and limits[0] < value < limits[1]:
        return limits
    ends = [*(limits or ()), value * 0.8, value * 1.25]
    return min(ends), max(ends)


def _mark(ax: Axes, x: float, y: float, name: str) -> None:
    ax.plot(x, y, "D", color=INK, markerfacecolor="white", mew=1.6, zorder=6, label=name)
    legend(ax)
