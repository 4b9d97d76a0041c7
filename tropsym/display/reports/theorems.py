"""Results set as theorems: what is stated, and what proves it."""

from __future__ import annotations

import re
from copy import copy
from dataclasses import replace
from typing import Any

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.claims import both, parts_of
from tropsym.algebra.constraints import Statement
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.applications import FitSolution
from tropsym.applications.deviations import ModelSolution
from tropsym.display.blocks import (
    ALSO_EQUALS,
    AND,
    Begin,
    Block,
    End,
    Formulas,
    Inline,
    Math,
    Paragraph,
    joined,
    led_in,
)
from tropsym.display.reports.applications import fit_as_theorem
from tropsym.display.reports.derivations import working
from tropsym.display.reports.registry import as_theorem, formula, report
from tropsym.display.reports.solutions import minimum_blocks, problem_report, solution_set
from tropsym.display.style import Style
from tropsym.optimization.derivation import Derivation, derive
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted
from tropsym.reasoning.verdicts import Verdict
from tropsym.rewriting import Trace

_SEMIFIELD_AGAIN = re.compile(r"\AIn (?:max|min)-(?:plus|times),? (\w)")


def theorem_blocks(obj: Any, style: Style) -> list[Block] | None:
    """The theorem, and its proof unless only the result is wanted. None if the object claims nothing."""
    parts = as_theorem(obj, style)
    if parts is None:
        return None
    statement, proof = parts
    statement, proof = [*statement[:1], *map(_in_context, statement[1:])], list(map(_in_context, proof))
    blocks = [Begin("theorem"), *statement, End("theorem")]
    return [*blocks, Begin("proof"), *proof, End("proof")] if proof and style.detail != "result" else blocks


def _in_context(block: Block) -> Block:
    """The first sentence of a theorem names the semifield, so the others need not."""
    if type(block) is not Paragraph or not block.pieces or not isinstance(words := block.pieces[0], str):
        return block
    shorter = copy(block)
    shorter.pieces = (_SEMIFIELD_AGAIN.sub(lambda found: found[1].upper(), words), *block.pieces[1:])
    return shorter


def _statement(solution: Solution, style: Style) -> list[Block]:
    lead, *problem = problem_report(solution.problem, style)
    if isinstance(lead, Paragraph) and lead.pieces[-1] == ":":
        lead = Paragraph(*lead.pieces[:-1], ", consider the problem")
    return [lead, *problem, *minimum_blocks(solution, style), *solution_set(solution, style)]


@as_theorem.register
def _derivation(derivation: Derivation, style: Style) -> tuple[list[Block], list[Block]]:
    return _statement(derivation.solution, style), working(derivation, style)


@as_theorem.register
def _solution(solution: Solution, style: Style) -> tuple[list[Block], list[Block]]:
    """The statement says what all solutions are, which takes the derivation to prove."""
    proof = [] if style.detail == "result" else working(derive(solution.problem), style)
    return _statement(solution, style), proof


@as_theorem.register
def _application(solution: ModelSolution, style: Style) -> tuple[list[Block], list[Block]]:  # type: ignore[type-arg]
    """Data have too many rows for a derivation, and the certificate needs only a few."""
    if solution.parameters:
        return _solution(Solution(solution.problem), style)
    brief = replace(style, detail="result")
    if isinstance(solution, FitSolution):
        statement, solution = fit_as_theorem(solution, brief)
    else:
        statement = led_in("Consider the ", report(solution, brief))
    return statement, report(solution.certificate, style)


@as_theorem.register
def _trace(trace: Trace, style: Style) -> tuple[list[Block], list[Block]] | None:
    """An equation or an equivalence. What a rule keeps of another subject, such as a problem, is unknown."""
    start, result = trace.start, trace.result
    if formula(start, style) is None or not hasattr(start, "semifield"):
        return None
    lead = Paragraph(f"In {start.semifield.name},")
    if not isinstance(start, Statement):
        return [lead, Formulas(Math(start, ALSO_EQUALS, result))], report(trace, style)
    stated: list[Block] = [lead]
    if has_any_size(result) and (supposed := general().hypotheses_of(result)):
        result = both(row for row in parts_of(result) if row not in supposed)
        stated = [Paragraph(f"In {start.semifield.name}, if ", joined(supposed, AND), ", then")]
    eliminated = start.free_symbols - trace.result.free_symbols
    gone = sorted((each for each in eliminated if isinstance(each, SympyProtocols)), key=name_of)
    some: list[Inline] = [" for some ", joined(gone)] if gone else []
    stated += [Formulas(Math(start)), Paragraph("holds", *some, " if and only if"), Formulas(Math(result))]
    return stated, report(trace, style)


@as_theorem.register
def _verdict(verdict: Verdict, style: Style) -> tuple[list[Block], list[Block]]:
    """A false claim carries its counterexample, and needs no more."""
    if not verdict:
        return report(verdict, style), []
    proof = "Suppose that the claim fails. Term by term, that cancels to a false inequality between numbers."
    if cases := verdict.decision.count_cases():
        proof = (
            "Suppose that the claim fails. Going through the terms that can be the greatest in a sum gives "
            f"{counted(cases, 'case')}. In each, a product of powers of its inequalities is a contradiction, "
            "as was checked by computer in exact arithmetic."
        )
    return report(verdict, style), [Paragraph(proof)]
