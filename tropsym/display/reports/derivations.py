"""Reports of whole derivations: the steps, the way back to the solutions, cases, and maxima."""

from __future__ import annotations

from dataclasses import replace

import sympy

from tropsym.algebra.claims import Disjunction, parts_of
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.display.blocks import (
    AND,
    Block,
    Formulas,
    Heading,
    Inline,
    Math,
    Paragraph,
    Remark,
    cut,
    joined,
    listing,
    replaced,
)
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.hypotheses import hypotheses
from tropsym.display.reports.registry import report
from tropsym.display.reports.solutions import (
    minimum_blocks,
    problem_report,
    solution_set,
    statement,
    symbols_of,
)
from tropsym.display.reports.steps import step_blocks
from tropsym.display.reports.substitution import filled_in, forward_substitution
from tropsym.display.style import Style
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted


@report.register
def _derivation(derivation: Derivation, style: Style) -> list[Block]:
    blocks = [Heading("Problem"), *problem_report(derivation.problem, style)]
    if style.detail != "result" and (
        assumed := hypotheses(derivation.semifield, derivation.problem.parameters)
    ):
        blocks.append(Paragraph("Throughout, ", joined(assumed), "."))
    return blocks + working(derivation, style)


def working(derivation: Derivation, style: Style) -> list[Block]:
    """All of a derivation but the statement of its problem."""
    solution = derivation.solution
    if style.detail == "result":
        return [Heading("Solution"), *minimum_blocks(solution, style), *solution_set(solution, style)]
    if derivation.problem.maximizes:
        return _by_the_inverse(derivation, style)
    if derivation.cases:
        return _by_cases(derivation, style)
    heading = Heading("Minimum" if style.is_tropical else "Optimum")
    return [
        *_backward(derivation, style),
        heading,
        *minimum_blocks(solution, style),
        *forward_substitution(solution, style),
    ]


def _backward(derivation: Derivation, style: Style) -> list[Block]:
    blocks: list[Block] = []
    for number, step in enumerate(derivation.steps, 1):
        blocks += [Heading(f"Step {number}: eliminate ", Math(step.variable)), *step_blocks(step, style)]
    return blocks


def _by_the_inverse(derivation: Derivation, style: Style) -> list[Block]:
    """A maximum. The optimum of the inverse is called ν, so that μ means one thing."""
    problem, solution, semifield = derivation.problem, derivation.solution, derivation.semifield
    least = replace(derivation, problem=problem.as_minimum)
    nu = fresh_symbol(semifield, "nu", symbols_of(solution))
    asked, worked = ("maxim", "minim")[:: 1 if style.is_tropical else semifield.direction]
    inverse = "inverse" if style.is_tropical else "reciprocal" if semifield.is_multiplicative else "negative"
    back: list[Inline] = [
        f"The {asked}um is the {inverse} of ",
        Math(nu),
        ", and the same points attain both.",
    ]
    return [
        Paragraph(f"To {asked}ise the objective is to {worked}ise its {inverse}"),
        Formulas(Math(least.problem.objective)),
        Paragraph("Let ", Math(nu), f" be that {worked}um."),
        *(_renamed(block, least.solution.mu, nu) for block in working(least, style)),
        Heading(f"Back to the {asked}um"),
        *([Paragraph(*back)] if solution.has_formula and solution.attained else []),
        *minimum_blocks(solution, style),
    ]


def _renamed(block: Block, old: TropicalSymbol, new: TropicalSymbol) -> Block:
    letters = {old: new}
    return replaced(block, lambda part: filled_in(part, letters) if isinstance(part, sympy.Basic) else None)


def _by_cases(derivation: Derivation, style: Style) -> list[Block]:
    """The case split, then the lemma in each case, and the best of them."""
    cases, solution = derivation.cases, derivation.solution
    lines = ((f"Case {n}:", joined(case.conditions, AND)) for n, case in enumerate(cases, 1))
    shown, rest = cut(lines, len(cases), "case", style)
    blocks = [Heading("Cases"), Paragraph(_why_cases(derivation, style)), Formulas(*shown), *rest]
    for n, case in enumerate(cases[: len(shown)], 1):
        part: Derivation = case.result
        blocks += [Heading(f"Case {n}"), Paragraph("Here the problem is to"), *statement(part.problem, style)]
        inner = _backward(part, style) + minimum_blocks(part.solution, style)
        if solution.parameters or part.solution.value == solution.value:
            inner += forward_substitution(part.solution, style)
        blocks += [Heading(f"Case {n}. ", *b.pieces) if isinstance(b, Heading) else b for b in inner]
    blocks += [Heading("All cases together"), *_comparison(derivation, style)]
    return [*blocks, *minimum_blocks(solution, style), *solution_set(solution, style)]


def _why_cases(derivation: Derivation, style: Style) -> str:
    problem = derivation.problem
    total = "sum" if style.is_tropical else "maximum or minimum"
    choices = (choice for each in problem.all_constraints for choice in each.atoms(Disjunction))
    options = {part for choice in choices for option in choice.constraints for part in parts_of(option)}
    is_option = {
        part in options for case in derivation.cases for c in case.conditions for part in parts_of(c)
    }
    reasons = {True: "an 'or' holds by one of its parts", False: f"a {total} equals one of its terms"}
    reason = ", and ".join(reasons[kind] for kind in sorted(is_option or [False]))
    cases = counted(len(derivation.cases), "convex case")
    return f"The problem is not convex as it is written. But {reason}, which splits it into {cases}:"


def _comparison(derivation: Derivation, style: Style) -> list[Block]:
    solution = derivation.solution
    best = "least" if style.is_tropical or solution.semifield.direction > 0 else "greatest"
    if solution.parameters:
        return [Paragraph(f"Of the cases whose conditions the parameters meet, the {best} value decides.")]

    def line(part: Solution) -> Math:
        remark = f"the {best}" + ", not attained" * (not part.attained)
        return Math(with_decimal(part.value), *[Remark(remark)] * (part.value == solution.value))

    lines = ((f"Case {n}:", line(case.result.solution)) for n, case in enumerate(derivation.cases, 1))
    return [Paragraph("The cases give the values"), *listing(lines, len(derivation.cases), "case", style)]
