"""Reports of verdicts, solution sets and cases."""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch
from typing import Any

import sympy

from tropsym.algebra.anysize import has_any_size
from tropsym.algebra.claims import parts_of
from tropsym.algebra.symbols import quantities
from tropsym.display.blocks import (
    AND,
    ZERO,
    Block,
    Formulas,
    Heading,
    Math,
    Name,
    Paragraph,
    cut,
    joined,
    listing,
)
from tropsym.display.reports.algebra import point_formula
from tropsym.display.reports.hypotheses import hypotheses
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style, on_screen
from tropsym.errors import InputError, LimitError, TropsymError
from tropsym.reasoning.cases import Case, Cases
from tropsym.reasoning.sets import SolutionSet
from tropsym.reasoning.verdicts import Verdict


def claim_blocks(claims: Sequence[Any], noun: str, style: Style) -> list[Block]:
    """One line for each claim."""
    lines = (
        Math(str(claim).lower() if claim in (sympy.true, sympy.false) else claim, neutral=has_any_size(claim))
        for claim in claims
    )
    return listing(lines, len(claims), noun, style)


def provisos(lead: str, conditions: Sequence[Any], style: Style) -> list[Block]:
    """The conditions after the words that introduce them, or nothing if there are none."""
    return [Paragraph(lead), *claim_blocks(conditions, "condition", style)] if conditions else []


def piece_blocks(pieces: Sequence[Sequence[Any]], style: Style) -> list[Block]:
    """A line of constraints for each convex piece. A single piece has a line for each constraint."""
    if len(pieces) == 1:
        return claim_blocks(pieces[0], "constraint", style)
    lines = (("or" if index else " ", joined(piece, AND)) for index, piece in enumerate(pieces))
    return listing(lines, len(pieces), "piece", style)


@report.register
def _verdict(verdict: Verdict, style: Style) -> list[Block]:
    blocks = [
        Paragraph(f"In {verdict.semifield.name} the claim"),
        *claim_blocks(parts_of(verdict.claim) or [sympy.true], "part", style),
    ]
    declared = hypotheses(verdict.semifield, quantities(verdict.claim, *verdict.given).values())
    if given := [*[joined(declared, AND)] * bool(declared), *verdict.given]:
        blocks += [Paragraph("given that"), *claim_blocks(given, "assumption", style)]
    if not verdict:
        point = verdict.counterexample
        if not point:
            return [*blocks, Paragraph("is false.")]
        return [*blocks, Paragraph("is false. It fails at"), Formulas(point_formula(point))]
    if verdict.is_vacuous:
        return [*blocks, Paragraph("is true, but only because no values meet what is given.")]
    cases = verdict.decision.count_cases()
    return [*blocks, Paragraph("is true." + f" The proof goes through {cases:,} cases." * (cases > 1))]


@report.register
def _solution_set(solutions: SolutionSet, style: Style) -> list[Block]:
    declared = hypotheses(solutions.semifield, solutions.parameters)
    assumed = [Paragraph("This assumes that ", joined(declared), ".")] if declared else []
    return _pieces(solutions, style) + assumed


def _pieces(solutions: SolutionSet, style: Style) -> list[Block]:
    lead = f"In {solutions.semifield.name} "
    if solutions.is_empty:
        return [Paragraph(lead + "there is no solution in which the unknowns differ from ", Math(ZERO), ".")]
    names = joined(solutions.unknowns)
    try:
        with on_screen(style, len(solutions.unknowns)):
            pieces = [piece.constraints for piece in solutions.pieces]
            conditions = solutions.conditions
    except LimitError:
        blocks: list[Block] = [Paragraph(lead + "the solutions are too many pieces to show; see .pieces.")]
        if not solutions.parameters:
            blocks += [Paragraph("One is"), Formulas(point_formula(solutions.point()))]
        return blocks
    if pieces == [()] and not solutions.unknowns:
        return [Paragraph(lead + "the constraints have a solution.")]
    if not solutions.unknowns:
        return [Paragraph(lead + "the constraints have a solution exactly if"), *piece_blocks(pieces, style)]
    if pieces == [()]:
        return [Paragraph(lead + "all values of ", names, " are solutions.")]
    blocks = [Paragraph(lead + "the solutions for ", names, " are exactly those with")]
    return blocks + piece_blocks(pieces, style) + provisos("Solutions exist exactly if", conditions, style)


@report.register
def _cases(cases: Cases, style: Style) -> list[Block]:
    shown, rest = cut(enumerate(cases, 1), len(cases), "case", style)
    return [block for n, case in shown for block in (Heading(f"Case {n}"), *_case(case, style))] + rest


@report.register
def _case(case: Case, style: Style) -> list[Block]:
    blocks: list[Block] = [Paragraph("For all values:")]
    if case.conditions:
        blocks = [Paragraph("If"), Formulas(joined(case.conditions, AND))]
    if case.may_be_empty:
        blocks.append(Paragraph("(No values were found that meet this, so the case may be empty.)"))
    return blocks + in_a_case(case.result, style)


@singledispatch
def in_a_case(result: Any, style: Style) -> list[Block]:
    """What is said of a result under the conditions of its case."""
    if isinstance(result, TropsymError):
        return [Paragraph("then there is no answer: ", Math(Name(" ".join(str(result).split()))))]
    if (alone := formula(result, style)) is not None:
        return [Paragraph("then the result is"), Formulas(alone)]
    try:
        return report(result, style)
    except InputError:  # what a function of the user's own returns
        return [Paragraph("then the result is ", Math(Name(str(result))))]
