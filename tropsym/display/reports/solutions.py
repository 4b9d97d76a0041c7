"""Reports of problems and their solutions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Sized
from contextlib import suppress
from typing import Any

import sympy

from tropsym.algebra.arguments import semifield_in
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import is_strict
from tropsym.algebra.nodes import TropicalSymbol, is_zero, terms_of
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import (
    AND,
    AT_MOST,
    EQUALS,
    ONE,
    TO,
    ZERO,
    Block,
    Derived,
    Formulas,
    Inline,
    Math,
    Name,
    Paragraph,
    Sign,
    cut,
    joined,
    listing,
)
from tropsym.display.reports.algebra import at_most, operations, point_formula, with_decimal
from tropsym.display.reports.hypotheses import case_of, hypotheses
from tropsym.display.reports.reasoning import claim_blocks, in_a_case, piece_blocks, provisos
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style, on_screen
from tropsym.errors import LimitError, UndecidableError
from tropsym.limiting import limit, limits
from tropsym.optimization.formulas import Eliminated
from tropsym.optimization.network import ORIGIN
from tropsym.optimization.network_formulas import NetworkFormulas
from tropsym.optimization.network_optimum import NetworkOptimum
from tropsym.optimization.optimum import Optimum
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution

# Whether a closed form has only one solution is asked of small problems alone.
_MOST_UNKNOWNS_ASKED = 3
# The work of elimination can double with each unknown, so a report leaves more than these to the user.
_MOST_ELIMINATED = 20
_TERMS_PER_RANGE = 100

_STAR_FORM, _S, _U = (Sign(text, text) for text in ("x = S u", "S", "u"))


@formula.register
def double_inequality(bounds: Bounds, style: Style, context: Sequence[sympy.Symbol] = ()) -> Math:
    """Given the symbols of a problem as its `context`, the sides are results that may be shortened."""
    lower, upper = (
        None if side is None or is_zero(side) else Derived(side, context) if context else side
        for side in bounds
    )
    if bounds.lower == bounds.upper:
        return Math(bounds.variable, EQUALS, bounds.lower if lower is None else lower)
    chain = [side for side in (lower, bounds.variable, upper) if side is not None]
    if len(chain) == 1:
        return Math(bounds.variable, " arbitrary")
    if style.is_tropical:
        return joined(chain, at_most(bounds.semifield))
    return joined(chain[:: bounds.semifield.direction], AT_MOST)


def bounds_blocks(
    bounds: Iterable[Bounds], style: Style, context: Sequence[sympy.Symbol] = (), count: int | None = None
) -> list[Block]:
    """A line for each unknown. Bounds that are not shown are not asked for, since they may be built then."""
    lines = (double_inequality(each, style, context) for each in bounds)
    return listing(lines, len(bounds) if isinstance(bounds, Sized) else count or 0, "unknown", style)


def solution_bounds(solution: Solution, style: Style) -> list[Block]:
    return bounds_blocks(solution.bounds.values(), style, symbols_of(solution) if solution.parameters else ())


def goal(semifield: Semifield, style: Style, maximizes: bool = False) -> str:
    """What the least, or the greatest, value in the semifield's order is called."""
    own, opposite = ("minimum", "maximum")[:: -1 if maximizes else 1]
    if semifield.direction > 0:
        return own
    return f"{own} (an ordinary {opposite})" if style.is_tropical else f"ordinary {opposite}"


def statement(problem: Problem, style: Style) -> list[Block]:
    """The objective and what it is subject to."""
    is_reversed = not style.is_tropical and problem.semifield.direction < 0
    verb = "minimise" if problem.maximizes == is_reversed else "maximise"
    box = [double_inequality(bounds, style) for bounds in problem.bounds.values() if bounds.constraints]
    others = [
        *(each for each in problem.strict_constraints if each not in problem.constraints),
        *problem.constraints,
    ]
    constraints, rest = cut(map(Math, others), len(others), "constraint", style)
    restrictions = [joined(box, AND)] * bool(box) + constraints
    labels = [verb, "subject to", *[""] * len(restrictions)]
    lines = (Math(line, notation=style.notation) for line in (problem.objective, *restrictions))
    return [Formulas(*zip(labels, lines, strict=False)), *rest]


def conditions_blocks(solution: Solution, style: Style, *, in_its_case: bool = False) -> list[Block]:
    """All that the result rests on: declared signs, the case that it was made in, and its conditions."""
    if not solution.parameters:
        return []
    declared = hypotheses(solution.semifield, solution.parameters)
    declared += [] if in_its_case else case_of(solution)
    lines = [*[joined(declared, AND)] * bool(declared), *solution.conditions]
    return provisos("provided that the parameters meet", lines, style)


def minimum_blocks(solution: Solution, style: Style, *, in_its_case: bool = False) -> list[Block]:
    """The optimal value, its conditions, and a word on it if no point attains it."""
    semifield = solution.semifield
    lead = f"In {semifield.name} the {goal(semifield, style, solution.problem.maximizes)}"
    if not solution.has_formula:
        return [Paragraph(f"{lead} jumps with the parameters."), *report(solution.cases(), style)]
    conditions = conditions_blocks(solution, style, in_its_case=in_its_case)
    if solution.attained:
        line = Math(solution.mu, EQUALS, _optimal_value(solution, style))
        return [Paragraph(f"{lead} is"), Formulas(line), *conditions]
    is_finite = solution.optimum is not None and not is_zero(solution.optimum)
    verb = "need not be" if solution.parameters and is_finite else "is not"
    return [
        Paragraph(f"{lead} {verb} attained: the objective only tends to"),
        Formulas(Math(_optimal_value(solution, style))),
        *conditions,
    ]


def _optimal_value(solution: Solution, style: Style) -> Any:
    optimum = solution.optimum
    if optimum is not None and is_zero(optimum) and style.is_tropical:
        return Math(ZERO, EQUALS, solution.value)
    if optimum is None or not optimum.free_symbols:
        return with_decimal(solution.value)
    return Derived(optimum, symbols_of(solution))


def symbols_of(solution: Solution) -> tuple[sympy.Symbol, ...]:
    return *solution.unknowns, *solution.parameters


def solution_set(solution: Solution, style: Style) -> list[Block]:
    """All optimal points: by their bounds if few unknowns are tied together, and else without elimination."""
    if not solution.unknowns or not solution.has_formula or not solution.attained:
        return []
    with suppress(LimitError), on_screen(style, len(solution.unknowns)):
        if not solution.parameters and solution.is_unique:
            return [Paragraph("It is attained only at"), *_one_point(solution, style)]
        if _tied_unknowns(solution) <= _MOST_ELIMINATED and not _has_long_bounds(solution, style):
            return _all_points(solution, style)
    way = solution._way
    if isinstance(way, NetworkOptimum | NetworkFormulas):
        return _star_form(solution, way, style)
    lead = "The bounds of all its solutions are too long to show; see .bounds and .interval(x)."
    if isinstance(way, Optimum):
        outline = claim_blocks(way.outline(), "constraint", style)
        blocks = [Paragraph(f"{lead} It is attained exactly where"), *outline]
        return [*blocks, Paragraph("for instance at"), *_one_point(solution, style)]
    if not solution.problem.is_flat:
        lead = "All its solutions would take too long to list; see .pieces and .interval(x)."
    if solution.parameters:
        return [Paragraph(lead)]
    return [Paragraph(f"{lead} One is"), *_one_point(solution, style)]


def _tied_unknowns(solution: Solution) -> int:
    """How many unknowns would still have to be eliminated together."""
    way = solution._way
    if isinstance(way, Optimum):
        return way.tied_unknowns()
    return 0 if type(way) is Eliminated else len(solution.unknowns)


def _has_long_bounds(solution: Solution, style: Style) -> bool:
    """Whether the screen would cut off a bound, while the rows behind them are fewer than their terms."""
    way = solution._way
    if style.most_terms is None or not isinstance(way, Optimum) or way.face is None:
        return False
    sides = (
        side for each in solution.bounds.values() for side in (each.lower, each.upper and each.upper**-1)
    )
    lengths = [len(terms_of(side)) for side in sides if side is not None]
    return max(lengths) > style.most_terms and sum(lengths) > len(way.face.rows)


def _star_form(solution: Solution, way: NetworkOptimum | NetworkFormulas, style: Style) -> list[Block]:
    """The optimal points of a network, by no more than the paths to and from its bounds."""
    network, lines = solution.problem.as_minimum.network, _ranges(solution, way, style)
    if lines and all(ORIGIN in arc[:2] for arc in network.arcs):
        return [Paragraph("It is attained exactly where"), *lines]
    blocks: list[Block] = []
    if isinstance(way, NetworkOptimum) and len(stops := way.critical_cycle) > 2:
        shown, rest = cut(stops, len(stops), "step", style)
        path = joined((stop if stop.is_Symbol else ONE for stop in shown), TO)
        blocks += [Paragraph("No better value is allowed by the cycle"), Formulas(path), *rest]
    lead = "It is attained exactly at the points ", Math(_STAR_FORM), " for ", Math(_U), " in a box, where "
    star = Math(_S), " is the star of the network at that value; see ", Math(Name(".general_solution")), "."
    blocks.append(Paragraph(*lead, *star))
    if lines and any(ORIGIN in arc[:2] and arc.tail != arc.head for arc in network.arcs):
        return [*blocks, Paragraph("Taken one at a time, the unknowns range over"), *lines]
    return blocks if solution.parameters else [*blocks, Paragraph("One is"), *_one_point(solution, style)]


def _ranges(solution: Solution, way: NetworkOptimum | NetworkFormulas, style: Style) -> list[Block]:
    """The range of each unknown, and nothing if the paths have too many terms in the parameters."""
    ranges, mu = way.ranges(), solution.mu
    if not solution.parameters:
        return bounds_blocks(ranges, style, count=len(solution.unknowns))
    if solution.problem.maximizes:
        ranges = (each.subs(mu, mu**-1) for each in ranges)
    context = (*symbols_of(solution), mu, TropicalSymbol(solution.semifield, "u"))
    try:
        with limits(terms=min(limit("terms"), _TERMS_PER_RANGE * len(solution.unknowns))):
            return bounds_blocks(ranges, style, context, len(solution.unknowns))
    except LimitError:
        return []


def _all_points(solution: Solution, style: Style) -> list[Block]:
    if solution.problem.is_flat and not solution.problem.strict_constraints:
        blocks = solution_bounds(solution, style)
    else:
        pieces = [piece.constraints for piece in solution.described_set.pieces]
        if len(pieces) > 1 or any(map(is_strict, pieces[0])):
            blocks = piece_blocks(pieces, style)
        else:
            blocks = solution_bounds(solution, style)
    blocks.insert(0, Paragraph("It is attained exactly where"))
    if not solution.parameters:
        return [*blocks, Paragraph("for instance at"), *_one_point(solution, style)]
    return blocks + _only_point(solution, style)


def _only_point(solution: Solution, style: Style) -> list[Block]:
    """Where μ is a monomial and the bounds always meet, the point at which they do."""
    is_short = len(solution.unknowns) <= _MOST_UNKNOWNS_ASKED and not solution.value.has(sympy.Max, sympy.Min)
    with suppress(LimitError, UndecidableError):
        if is_short and _is_monomial(solution) and solution.is_unique:
            lead = Paragraph("That leaves only one point, so the solution is unique:")
            return [lead, *_one_point(solution, style)]
    return []


def _one_point(solution: Solution, style: Style) -> list[Block]:
    point = solution.point()
    if not solution.parameters:
        return _point_blocks(point, style)
    lines = (Math(x, EQUALS, solution.semifield.from_conventional(value)) for x, value in point.items())
    return listing(lines, len(point), "unknown", style)


def _point_blocks(point: Mapping[TropicalSymbol, sympy.Expr], style: Style) -> list[Block]:
    shown, rest = cut(point.items(), len(point), "unknown", style)
    return [Formulas(point_formula(dict(shown))), *rest]


def _is_monomial(solution: Solution) -> bool:
    """Whether the optimal value and a point are monomials in tropical symbols, and so short."""
    if not all(isinstance(symbol, TropicalSymbol) for symbol in solution.parameters):
        return False
    formulas = (solution.value, *solution.point().values())
    return not any(each.has(sympy.Max, sympy.Min, sympy.Piecewise) for each in formulas)


@in_a_case.register
def _solution_in_a_case(solution: Solution, style: Style) -> list[Block]:
    if not solution.has_formula or not solution.attained or not _is_monomial(solution):
        return solution_report(solution, style, in_its_case=True)
    value = _optimal_value(solution, style)
    name = goal(solution.semifield, style, solution.problem.maximizes)
    blocks: list[Block] = [Paragraph(f"then the {name} is"), Formulas(Math(solution.mu, EQUALS, value))]
    if declared := hypotheses(solution.semifield, solution.parameters):
        blocks.append(Paragraph("provided that ", joined(declared), "," if solution.unknowns else "."))
    return blocks + (
        [Paragraph("for instance at"), *_one_point(solution, style)] if solution.unknowns else []
    )


@report.register
def problem_report(problem: Problem, style: Style) -> list[Block]:
    semifield = problem.semifield
    lead: list[Inline] = [f"In {semifield.name}"]
    if style.is_tropical:
        lead += [" (", operations(semifield), ")"]
    for noun, symbols in ("unknown", problem.unknowns), ("parameter", problem.parameters):
        if symbols:
            lead += [" and" if noun == "parameter" and problem.unknowns else ", with"]
            lead += [f" the {noun}{'s' * (len(symbols) > 1)} ", joined(symbols)]
    blocks = [Paragraph(*lead, ":"), *statement(problem, style)]
    if semifield.direction < 0 and style.is_tropical:
        order = Math(Sign("⪯", r"\preceq"))
        usual = "minimum" if problem.maximizes else "maximum"
        blocks.append(
            Paragraph("The order ", order, f" reverses the usual one, so this is an ordinary {usual}.")
        )
    return blocks


@report.register
def solution_report(solution: Solution, style: Style, *, in_its_case: bool = False) -> list[Block]:
    blocks = minimum_blocks(solution, style, in_its_case=in_its_case) + solution_set(solution, style)
    if style.detail == "proof" and not solution.parameters:
        if solution.problem.maximizes:
            blocks.append(Paragraph("The maximum is the inverse of the minimum of the inverse objective."))
        blocks += report(solution.certificate, style)
    return blocks


@report.register
def _by_unknown(values: ByUnknown, style: Style) -> list[Block]:  # type: ignore[type-arg]
    if not values:
        return [Paragraph("There are no unknowns.")]
    first = next(iter(values.values()))
    semifield = semifield_in([*values], first)
    lead = Paragraph("The values are" if semifield is None else f"In {semifield.name}:")
    if isinstance(first, Bounds):
        return [lead, *bounds_blocks(values.values(), style)]
    return [lead, *_point_blocks(values, style)]
