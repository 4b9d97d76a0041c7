"""What a picture of a problem shows, read off its rows, and the captions that go with it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar, divide
from tropsym.display.blocks import ABOUT, CLOSE, EQUALS, OPEN, Decimal, Math, Sign, vector
from tropsym.display.reports.algebra import OTIMES, with_decimal
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.plots.canvas import label, scale_axes
from tropsym.plots.window import Limits
from tropsym.polyhedra.projection import irredundant
from tropsym.polyhedra.rows import Row, normalized

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# In characters. A longer formula would squeeze the axes out of the figure.
_LONGEST_FORMULA = 36
_LONGEST_NUMBER = 16
_MOST_FIXED_IN_TITLE = 6
_TIMES = {"plus": Sign(" + ", "+"), "times": Sign(" × ", r"\times")}


@dataclass(frozen=True, kw_only=True)
class View:
    """How to show a scene."""

    xlim: Limits | None = None
    ylim: Limits | None = None
    notation: str = "tropical"
    lead: tuple[Any, ...] = ()
    """Parts of the title, after the name of the semifield."""
    fixed: Mapping[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    height: tuple[Any, ...] = ("objective",)
    """What the function is called."""
    is_slice: bool = False
    """Whether an unknown is fixed, so that the optimum in view need not be μ."""
    marks: tuple[tuple[float, float], ...] = ()
    """Points that the caller will mark, and that labels must leave free."""
    keep: tuple[Limits | None, Limits | None] = (None, None)
    """Limits that an automatic window includes, so that it holds still while a slider moves."""

    def label(self, *parts: Any) -> str:
        return label(*parts, notation=self.notation)

    def short(self, formula: Any, otherwise: str) -> str:
        return self.label(formula if len(unicode_text(formula)) <= _LONGEST_FORMULA else otherwise)

    def frame(self, ax: Axes, semifield: Semifield, xlim: Limits, ylim: Limits, logs: str = "xy") -> None:
        """Set the scales, the window and the title."""
        scale_axes(ax, semifield, logs)
        ax.set(xlim=xlim, ylim=ylim)
        title = [semifield.name, *self.lead]
        for index, (symbol, value) in enumerate(self.fixed.items()):
            if index == _MOST_FIXED_IN_TITLE:
                title.append(", …")
                break
            title += [", " if index else ", at ", Math(symbol, _equals(value, decimal=False))]
        ax.set_title(self.label(*title), loc="left", fontsize="medium")


@dataclass(frozen=True)
class Scene:
    """A problem in numbers with one or two unknowns, and its solution if that is to be shown.

    Rows here have one slope for each unknown, and a constant. A term's row gives its level.
    """

    problem: Problem
    solution: Solution | None = None

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @cached_property
    def terms(self) -> list[Row]:
        return [self._own(row) for row in self._objective_rows]

    @cached_property
    def leading(self) -> list[Row]:
        """The terms that are somewhere better than all others."""
        needed = set(map(self._own, irredundant([normalized(row) for row in self._objective_rows]).rows))
        return [term for term in self.terms if term in needed]

    @cached_property
    def feasible(self) -> list[Row]:
        return [self._own(row) for row in self.problem.tableau.table.rows if not row[LAMBDA]]

    @cached_property
    def optimal(self) -> list[Row] | None:
        """The rows of the optimal set, or None if there is none to show."""
        if self.solution is None or not self.solution.attained:
            return None
        mu = self.solution.minimum.level
        return [*((*term[:-1], term[-1] - mu) for term in self.terms), *self.feasible]

    @cached_property
    def box(self) -> list[tuple[Scalar | None, Scalar | None]]:
        """The levels of the bounds of each unknown, with None for an open side."""
        return [
            (bounds.lower.level, None if bounds.upper is None else bounds.upper.level)
            for bounds in self.problem.bounds.values()
        ]

    @cached_property
    def constraints(self) -> list[tuple[Any, list[Row]]]:
        """Each constraint other than the box, with its rows."""
        alone = (
            (c, Scene(Problem(self.semifield.one, self.problem.unknowns, subject_to=[c])))
            for c in self.problem.constraints
        )
        return [(c, scene.feasible) for c, scene in alone if any(any(row[:-1]) for row in scene.feasible)]

    def monomial(self, term: Row) -> TropicalExpr:
        return self.problem.tableau.frame.solved(self._objective_rows[self.terms.index(term)])

    def term_caption(self, view: View, term: Row) -> str:
        """The monomial, with a decimal for a coefficient that is too long to read."""
        monomial = self.monomial(term)
        coefficient = self.semifield.value_at(term[-1])
        if not _are_long([coefficient]):
            return view.short(monomial, f"term {self.terms.index(term) + 1}")
        powers = monomial / self.semifield(coefficient)
        if not powers.free_symbols:
            return view.label(Math(ABOUT, Decimal(coefficient)))
        times = OTIMES if view.notation == "tropical" else _TIMES[self.semifield.multiplication]
        return view.label(Math(ABOUT, Decimal(coefficient), times, OPEN, powers, CLOSE))

    def optimum_caption(self, view: View) -> str:
        assert self.solution is not None
        goal = "minimum" if self.semifield.direction > 0 else "maximum"
        if not self.solution.attained:
            return view.label(f"no {goal}: tends to ", self.solution.value)
        if view.is_slice:
            return view.label(f"{goal} here ", _equals(self.solution.value))
        return view.label(Math(self.solution.mu, _equals(self.solution.value)))

    def point_caption(self, view: View, point: Mapping[TropicalSymbol, sympy.Expr]) -> str:
        values = list(point.values())
        if len(values) == 1:
            return view.label(Math(*point, _equals(values[0])))
        exactly = not _are_long(values)
        shown = vector(map(_slashed if exactly else Decimal, values))
        return view.label(Math(vector(point), EQUALS if exactly else ABOUT, shown))

    @cached_property
    def _objective_rows(self) -> list[Row]:
        return [row for row in self.problem.tableau.table.rows if row[LAMBDA]]

    def _own(self, row: Row) -> Row:
        entries = (*(row[self.problem.tableau.column(x)] for x in self.problem.unknowns), row[-1])
        return tuple(divide(entry, -row[LAMBDA]) for entry in entries) if row[LAMBDA] else entries


def _are_long(values: Iterable[sympy.Expr]) -> bool:
    return any(len(unicode_text(value)) > _LONGEST_NUMBER for value in values)


def _equals(value: sympy.Expr, *, decimal: bool = True) -> Math:
    if _are_long([value]):
        return Math(ABOUT, Decimal(value))
    _, *approximation = with_decimal(value).parts if decimal else (value,)
    return Math(EQUALS, _slashed(value), *approximation)


def _slashed(value: sympy.Expr) -> Any:
    """3/7 on the line, since a built-up fraction is too small to read in a legend."""
    return Sign(str(value), str(value)) if value.is_Rational else value
