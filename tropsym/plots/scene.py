"""What a picture of a problem shows, read off its rows, and the captions that go with it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol, power
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import ABOUT, CLOSE, EQUALS, OPEN, Decimal, Math, Sign, vector
from tropsym.display.reports.algebra import OTIMES, with_decimal
from tropsym.display.style import Style
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.plots.canvas import label, scale_axes
from tropsym.plots.coordinates import rounded_row
from tropsym.plots.linear import Plane, Region, pieces_of
from tropsym.plots.polygons import Box, Piece, Polygon, Span, centre, clipped, height, rectangle_rows
from tropsym.plots.window import Limits, limits_of, read_limits, span_of, widened
from tropsym.polyhedra.rows import Row
from tropsym.reasoning.sets import SolutionSet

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
    titled: Semifield | None = None
    """The semifield in the title, if the axes follow another."""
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

    @classmethod
    def of(
        cls, semifield: Semifield, across: Sequence[sympy.Symbol], xlim: Any, ylim: Any, notation: str
    ) -> View:
        """From the user's options. If a symbol `across` the picture is not tropical, its axis is plain."""
        is_log = semifield.is_multiplicative
        is_log_across = is_log and all(isinstance(symbol, TropicalSymbol) for symbol in across)
        return cls(
            xlim=read_limits("xlim", xlim, positive=is_log_across),
            ylim=read_limits("ylim", ylim, positive=is_log),
            notation=Style(notation=notation).notation,
        )

    def label(self, *parts: Any) -> str:
        return label(*parts, notation=self.notation)

    def fits(self, formula: Any) -> bool:
        return len(unicode_text(formula)) <= _LONGEST_FORMULA

    def short(self, formula: Any, otherwise: str) -> str:
        return self.label(formula if self.fits(formula) else otherwise)

    def window(self, semifield: Semifield, wanted: Sequence[Span]) -> tuple[list[Limits], list[Span]]:
        """The limits of the axes, which are those wanted unless the user has set them, and their levels."""
        limits = [
            given or widened(limits_of(semifield, span), keep)
            for given, span, keep in zip((self.xlim, self.ylim), wanted, self.keep, strict=False)
        ]
        return limits, [span_of(semifield, each) for each in limits]

    def frame(self, ax: Axes, semifield: Semifield, xlim: Limits, ylim: Limits, logs: str = "xy") -> None:
        """Set the scales, the window and the title."""
        scale_axes(ax, semifield, logs)
        ax.set(xlim=xlim, ylim=ylim)
        title = [(self.titled or semifield).name, *self.lead]
        for index, (symbol, value) in enumerate(self.fixed.items()):
            if index == _MOST_FIXED_IN_TITLE:
                title.append(", …")
                break
            title += [", " if index else ", at ", Math(symbol, _equals(value, decimal=False))]
        ax.set_title(self.label(*title), loc="left", fontsize="medium")


@dataclass(frozen=True)
class Scene:
    """A problem in numbers with one or two unknowns, and its solution if that is to be shown.

    Rows are those of `plots.linear`. A term's row gives its level.
    """

    problem: Problem
    solution: Solution | None = None

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @cached_property
    def plane(self) -> Plane:
        return Plane.around(self.problem.unknowns, self.feasible, self.problem.objective)

    @cached_property
    def regions(self) -> list[Region]:
        return self.plane.regions(self.problem.objective)

    @cached_property
    def terms(self) -> list[Row]:
        """All those of a polynomial, and otherwise those that the objective follows somewhere."""
        terms = self.plane.terms(self.problem.objective)
        return list(dict.fromkeys(region.term for region in self.regions)) if terms is None else terms

    @cached_property
    def feasible(self) -> list[Piece]:
        return self._pieces(*self.problem.all_constraints)

    @cached_property
    def optimal(self) -> list[Piece]:
        """Empty if there is no optimal point to show."""
        return pieces_of(self.solution.optimal_set) if self.solution and self.solution.attained else []

    @cached_property
    def parts(self) -> list[tuple[Row, Polygon]]:
        """Each term with the feasible polygons in which the objective follows it."""
        limits = [[rounded_row(row) for row in piece.rows] for piece in self.feasible]
        parts = ((region.term, clipped(region.polygon, rows)) for region in self.regions for rows in limits)
        return [(term, polygon) for term, polygon in parts if polygon]

    def approach(self, spans: Sequence[Span]) -> tuple[Row, Polygon] | None:
        """A term, and a feasible path within the window along which it tends to the optimal value."""
        sense = -1 if self.problem.maximizes else 1
        ends = [
            (sense * height(rounded_row(term), corner), index, corner)
            for index, (term, polygon) in enumerate(self.parts)
            for corner in polygon
        ]
        best = min(value for value, _, _ in ends)
        for value, index, corner in ends:
            term, polygon = self.parts[index]
            shown = clipped(polygon, rectangle_rows(spans)) if value == best else []
            if shown and len(set(path := clipped([centre(shown), corner], rectangle_rows(spans)))) == 2:
                return term, path
        return None

    @cached_property
    def constraints(self) -> list[tuple[Any, list[Piece]]]:
        """Each constraint other than the box that leaves something out, with the pieces that it allows."""
        alone = ((constraint, self._pieces(constraint)) for constraint in self.problem.constraints)
        return [(constraint, pieces) for constraint, pieces in alone if all(each.rows for each in pieces)]

    def monomial(self, term: Row) -> TropicalExpr:
        powers = map(power, self.problem.unknowns, term)
        return self.semifield.product([TropicalConstant.at_level(self.semifield, term[-1]), *powers])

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
        goal = "minimum" if (self.semifield.direction > 0) != self.problem.maximizes else "maximum"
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

    def _pieces(self, *claims: Any) -> list[Piece]:
        return pieces_of(SolutionSet(self.semifield, claims, self.problem.unknowns))


def box_of(problem: Problem) -> Box:
    return [
        (bounds.lower.level, None if bounds.upper is None else bounds.upper.level)
        for bounds in problem.bounds.values()
    ]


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
