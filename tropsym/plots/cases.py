"""Pictures of solution sets and of cases: named sets on a line or in the plane."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.assumptions import read_claims
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.semifield import MaxPlus, MaxTimes
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.display.blocks import EQUALS, Math, Name
from tropsym.errors import InputError, NotTropicalError, TropsymError
from tropsym.geometry.multiplicities import Multiplicities
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted
from tropsym.plots.canvas import BACKING, GREY, INK, PALETTE, REGIONS_SIZE, axes, legend, legend_note
from tropsym.plots.coordinates import rounded
from tropsym.plots.linear import Plane, pieces_of
from tropsym.plots.polygons import Piece, clipped
from tropsym.plots.scene import View
from tropsym.plots.sets import Drawn, Sheet, draw_set
from tropsym.plots.window import around, window_around
from tropsym.reasoning.cases import Case
from tropsym.reasoning.sets import SolutionSet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_IN_LEGEND = 14
_LONGEST_TEXT = 24


@dataclass(frozen=True)
class _Named:
    name: str
    pieces: list[Piece]


def draw_solutions(solutions: SolutionSet, view: View, ax: Axes | None) -> Axes:
    """A set in one or two unknowns, without parameters."""
    sets = [_Named("solutions", pieces_of(solutions))]
    draw = _in_plane if len(solutions.unknowns) == 2 else _on_lines
    return draw(sets, solutions.unknowns, view, ax)


def draw_cases(
    cases: Sequence[Case],
    symbols: Sequence[sympy.Symbol],
    view: View,
    ax: Axes | None,
    *,
    joined: bool = False,
) -> Axes:
    """Where each case holds, or against one symbol its μ. `joined` makes one of the cases with the same μ."""
    unknowns, regions = _regions(cases, symbols)
    semifield = next((c.result.semifield for c in cases if hasattr(c.result, "semifield")), None)
    view = replace(view, titled=semifield)
    heights = _heights(cases, unknowns[0]) if len(unknowns) == 1 else None
    if heights:
        regions = [_on_graph(f, unknowns, each) for f, each in zip(heights, regions, strict=True)]
    groups: dict[Any, tuple[str, list[Piece]]] = {}
    for number, (case, pieces) in enumerate(zip(cases, regions, strict=True), 1):
        name = _caption(case.result, view, number, numbered=not joined)
        groups.setdefault(case.result.value if joined else number, (name, []))[1].extend(pieces)
    sets = [_Named(*group) for group in groups.values()]
    if len(unknowns) == 2 or heights:
        return _in_plane(sets, unknowns, view, ax)
    return _on_lines(sets, unknowns, view, ax)


def _regions(
    cases: Sequence[Case], symbols: Sequence[sympy.Symbol]
) -> tuple[list[TropicalSymbol], list[list[Piece]]]:
    """The conditions in ordinary terms, on plain axes or on log axes: whichever make them straight."""
    is_log = any(map(_is_in_times, symbols))
    stated = [
        [c.conventional() if isinstance(c, Statement) else c for c in case.conditions] for case in cases
    ]
    can_be_log = all(_is_in_times(s) or ordinary_symbol(s).is_positive for s in symbols)
    for plane in [MaxPlus] * (not is_log) + [MaxTimes] * can_be_log:
        unknowns = [TropicalSymbol.lifted(plane, ordinary_symbol(symbol)) for symbol in symbols]
        with suppress(NotTropicalError):
            sets = [SolutionSet(plane, read_claims(plane, each), unknowns) for each in stated]
            if not any(each.parameters for each in sets):
                return unknowns, list(map(pieces_of, sets))
    raise InputError(
        f"The borders of these cases are not straight in {', '.join(map(str, symbols))}, on plain axes or on "
        "log axes, so they are not drawn. Print the cases, or give a symbol a value before you make them."
    )


def _is_in_times(symbol: sympy.Symbol) -> bool:
    return isinstance(symbol, TropicalSymbol) and symbol.semifield.is_multiplicative


def _heights(cases: Sequence[Case], x: TropicalSymbol) -> list[TropicalExpr] | None:
    """The optimal values, if each case has one that is finite and piecewise linear."""
    solutions = [_solution_in(case.result) for case in cases]
    with suppress(TropsymError):
        values = [each.value for each in solutions if each is not None and each.value.is_finite is not False]
        heights = [x.semifield.from_conventional(value) for value in values]
        if len(heights) == len(cases) and not any(is_zero(f) or f.free_symbols - {x} for f in heights):
            return heights
    return None


def _on_graph(f: TropicalExpr, unknowns: Sequence[TropicalSymbol], pieces: list[Piece]) -> list[Piece]:
    regions = Plane.around(unknowns, pieces, f).regions(f)
    return [piece.within(region.rows).on_graph(region.term) for piece in pieces for region in regions]


def _solution_in(result: Any) -> Solution | None:
    result = getattr(result, "solution", result)
    return result if isinstance(result, Solution) else None


def _caption(result: Any, view: View, number: int, *, numbered: bool) -> str:
    """The result in a few signs, after the number that its case has in the report."""
    lead, otherwise = f"{number}: " * numbered, f"case {number}"
    if (solution := _solution_in(result)) is not None and solution.has_formula:
        optimum = solution.value if solution.optimum is None else solution.optimum
        is_short = view.fits(optimum)
        return lead + view.label(Math(solution.mu, EQUALS, optimum)) if is_short else otherwise
    if isinstance(result, sympy.Expr):
        return lead + view.label(result) if view.fits(result) else otherwise
    if isinstance(result, TropsymError):
        return lead + "no answer"
    text = str(dict(result) if isinstance(result, Multiplicities) else result)
    return lead + view.label(Name(text)) if len(text) <= _LONGEST_TEXT else otherwise


def _in_plane(
    sets: Sequence[_Named], unknowns: Sequence[TropicalSymbol], view: View, ax: Axes | None
) -> Axes:
    """With one unknown, the other axis is for μ."""
    semifield, pieces = unknowns[0].semifield, [piece for each in sets for piece in each.pieces]
    plane = Plane.around((*unknowns, *unknowns)[:2], pieces)
    points = list(plane.landmarks(clipped(plane.whole, piece.rows) for piece in pieces))
    limits, spans = view.window(semifield, window_around(points))
    ax = axes(ax, size=REGIONS_SIZE)
    view.frame(ax, semifield, limits[0], limits[1])
    ax.set(xlabel=view.label(unknowns[0]), ylabel=view.label(*(unknowns[1:] or view.height)))
    sheet = Sheet(ax, semifield, spans)
    # Lines take their colours from the other end, and without yellow, which is too faint for them.
    fills, inks = cycle(PALETTE), cycle((*PALETTE[-2::-1], GREY))
    shapes = []
    for each in sets:
        is_solid = any(len(clipped(sheet.window, piece.rows)) > 2 for piece in each.pieces)
        color = next(fills if is_solid or len(sets) == 1 else inks)
        shapes.append(draw_set(sheet, each.pieces, color=color, label=each.name, gid="set"))
    _name_sets(ax, [each.name for each in sets], shapes)
    legend(ax)
    return ax


def _name_sets(ax: Axes, names: Sequence[str], shapes: Sequence[list[Drawn]]) -> None:
    """Each of several sets is named in its largest polygon that has room, and else in the legend."""
    from tropsym.plots.lettering import Lettering

    lettering, written = Lettering(ax), set()
    for thin in (shape for own in shapes for shape in own if len(shape) < 3):
        lettering.avoid(thin)
    for name, own in zip(names, shapes, strict=True):
        places = lettering.largest_first(own) if len(names) > 1 else []
        if any(lettering.place(name, place, color=INK, bbox=BACKING, gid="term") for place in places):
            written.add(name)
    handles = [h for h in ax.get_children() if h.get_gid() == "set" and h.get_label() in names]
    listed = [handle for handle in handles if handle.get_label() not in written]
    for handle in set(handles) - set(listed[:_MOST_IN_LEGEND]):
        handle.set_label("")
    if rest := len(listed[_MOST_IN_LEGEND:]):
        legend_note(ax, f"{counted(rest, 'case')} not named")


def _on_lines(
    sets: Sequence[_Named], unknowns: Sequence[TropicalSymbol], view: View, ax: Axes | None
) -> Axes:
    """A number line for each set, from the top down."""
    semifield, pieces = unknowns[0].semifield, [piece for each in sets for piece in each.pieces]
    plane = Plane.around(unknowns, pieces)
    ends = (x for piece in pieces for x, _ in filter(plane.is_near, clipped(plane.whole, piece.rows)))
    (xlim,), (span,) = view.window(semifield, [around(ends)])
    ax = axes(ax, size=(REGIONS_SIZE[0], 1.3 + 0.45 * len(sets)))
    view.frame(ax, semifield, xlim, (len(sets) - 0.5, -0.5), "x")
    ax.set_xlabel(view.label(*unknowns))
    ax.set_yticks(range(len(sets)), [each.name for each in sets])
    ax.grid(axis="y", color=GREY, linewidth=0.5)
    sheet = Sheet(ax, semifield, [span, (-1, len(sets))], lambda row: float(rounded(row)))
    for row, (each, color) in enumerate(zip(sets, cycle(PALETTE[:-1]))):
        on_line = [piece.on_graph((0, 0, row)) for piece in each.pieces]
        draw_set(sheet, on_line, color=color, label="", gid="set")
    return ax
