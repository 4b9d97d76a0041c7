"""Reports of whole derivations: the steps, the way back to the solutions, cases, and maxima."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Disjunction
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, TropicalSymbol, terms_of
from tropsym.display.blocks import (
    AND,
    EQUALS,
    Block,
    Derived,
    Formulas,
    Heading,
    Inline,
    Math,
    Paragraph,
    Remark,
    cut,
    joined,
)
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.hypotheses import hypotheses
from tropsym.display.reports.registry import report
from tropsym.display.reports.solutions import (
    bounds_blocks,
    double_inequality,
    minimum_blocks,
    problem_report,
    solution_bounds,
    solution_set,
    statement,
    symbols_of,
)
from tropsym.display.reports.steps import step_blocks
from tropsym.display.style import Style
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted

__all__ = ["step_blocks", "working"]

# Bounds with more terms than this are not written out again with values in them.
_MOST_TERMS_FILLED_IN = 12


@report.register
def _derivation(derivation: Derivation, style: Style) -> list[Block]:
    blocks = [Heading("Problem"), *problem_report(derivation.problem, style)]
    if style.detail != "result" and (assumed := hypotheses(derivation.problem)):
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
    return _backward(derivation, style) + _forward(solution, style)


def _backward(derivation: Derivation, style: Style) -> list[Block]:
    blocks: list[Block] = []
    for number, step in enumerate(derivation.steps, 1):
        blocks += [Heading(f"Step {number}: eliminate ", Math(step.variable)), *step_blocks(step, style)]
    heading = Heading("Minimum" if style.is_tropical else "Optimum")
    return [*blocks, heading, *minimum_blocks(derivation.solution, style)]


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
        Paragraph(f"Call the {worked}um of that ", Math(nu), "."),
        *(_renamed(block, least.solution.mu, nu) for block in working(least, style)),
        Heading(f"Back to the {asked}um"),
        *([Paragraph(*back)] if solution.has_formula and solution.attained else []),
        *minimum_blocks(solution, style),
    ]


def _renamed(part: Any, old: TropicalSymbol, new: TropicalSymbol) -> Any:
    """A block, or a part of one, with another letter."""
    if isinstance(part, Paragraph):
        return type(part)(*(_renamed(piece, old, new) for piece in part.pieces))
    if isinstance(part, Formulas):
        return part.with_formulas(_renamed(line, old, new) for _, line in part.lines)
    if isinstance(part, Derived):
        return Derived(_renamed(part.formula, old, new), part.context)
    if isinstance(part, Math) and part.parts:
        changed = copy(part)
        changed.parts = tuple(_renamed(each, old, new) for each in part.parts)
        return changed
    return _filled_in(part, {old: new}) if isinstance(part, sympy.Basic) else part


def _by_cases(derivation: Derivation, style: Style) -> list[Block]:
    """The case split, then the lemma in each case, and the best of them."""
    cases, solution = derivation.cases, derivation.solution
    lines = ((f"Case {n}:", joined(case.conditions, AND)) for n, case in enumerate(cases, 1))
    shown, rest = cut(lines, len(cases), "case", style)
    blocks = [Heading("Cases"), Paragraph(_why_cases(derivation, style)), Formulas(*shown), *rest]
    for n, case in enumerate(cases[: len(shown)], 1):
        part: Derivation = case.result
        blocks += [Heading(f"Case {n}"), Paragraph("Here the problem is to"), *statement(part.problem, style)]
        inner = _backward(part, style)
        if solution.parameters or part.solution.value == solution.value:
            inner += _forward(part.solution, style)
        blocks += [Heading(f"Case {n}. ", *b.pieces) if isinstance(b, Heading) else b for b in inner]
    blocks += [Heading("All cases together"), *_comparison(derivation, style)]
    return [*blocks, *minimum_blocks(solution, style), *solution_set(solution, style)]


def _why_cases(derivation: Derivation, style: Style) -> str:
    problem = derivation.problem
    total = "sum" if style.is_tropical else f"{problem.semifield.addition}imum"
    reason = f"a {total} equals one of its terms"
    if any(each.has(Disjunction) for each in problem.all_constraints):
        reason = f"an 'or' holds by one of its parts, and {reason}"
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
    shown, rest = cut(lines, len(derivation.cases), "case", style)
    return [Paragraph("The cases give the values"), Formulas(*shown), *rest]


def _forward(solution: Solution, style: Style) -> list[Block]:
    if solution.problem.strict_constraints:
        return solution_set(solution, style)
    if not solution.attained or not solution.unknowns:
        return []
    substitution = _with_parameters if solution.parameters else _with_numbers
    return [Heading("Forward substitution"), *substitution(solution, style)]


def _with_parameters(solution: Solution, style: Style) -> list[Block]:
    lead = "The solutions are exactly the values within"
    if len(solution.unknowns) > 1:
        lead = "All solutions come from choosing the unknowns in this order, within"
    blocks = [Paragraph(lead), *solution_bounds(solution, style)]
    bounds, known = solution.bounds.values(), {solution.mu: solution.minimum}
    if len(terms_of(solution.minimum)) == 1 and any(_takes(each, known) for each in bounds):
        blocks += [
            Paragraph("With ", Math(solution.mu, EQUALS, solution.minimum), " put in, that is"),
            *bounds_blocks((each.subs(known) for each in bounds), style, symbols_of(solution)),
        ]
    return blocks


def _with_numbers(solution: Solution, style: Style) -> list[Block]:
    point = solution.point()
    known = {solution.mu: solution.minimum}
    shown, rest = cut(solution.bounds.items(), len(point), "unknown", style)
    blocks: list[Block] = []
    for x, bounds in shown:
        blocks += _substitution(bounds, known, point[x], style)
        known[x] = solution.semifield(point[x])
    ending = "Every other choice gives a solution too, and there are no more."
    return [*blocks, *rest, Paragraph("The solution is unique." if solution.is_unique else ending)]


def _substitution(
    bounds: Bounds, known: Mapping[TropicalSymbol, TropicalExpr], value: sympy.Expr, style: Style
) -> list[Block]:
    """The bounds of one unknown with the known values in them, and what they come to."""
    x, settled = bounds.variable, bounds.subs(known)
    chosen = Math(x, EQUALS, with_decimal(value))
    is_fixed = settled.lower == settled.upper
    outcome = Formulas(chosen if is_fixed else double_inequality(settled, style))
    choice = [] if is_fixed else [Paragraph("Take, for instance, ", chosen, ".")]
    used = _takes(bounds, known)
    if not used:
        return [Paragraph("No value goes into the bounds of ", Math(x), ", which leave"), outcome, *choice]
    values = joined(Math(symbol, EQUALS, known[symbol]) for symbol in used)
    lead = Paragraph("With ", values, ", the bounds of ", Math(x), " become")
    lower, upper = (_filled_in(side, known) for side in bounds)
    terms = sum(len(terms_of(side**sign)) for side, sign in zip(bounds, (1, -1), strict=True) if side)
    if terms > _MOST_TERMS_FILLED_IN or (lower, upper) == tuple(settled):
        return [lead, outcome, *choice]
    blocks: list[Block] = [lead, Formulas(double_inequality(Bounds(x, lower, upper), style))]
    if not is_fixed:
        return [*blocks, Paragraph("that is,"), outcome, *choice]
    if lower == upper:
        return [*blocks, Paragraph("so ", chosen, ".")]
    return [*blocks, Paragraph("where both sides come to ", Math(settled.lower), ", so ", chosen, ".")]


def _takes(bounds: Bounds, known: Mapping[TropicalSymbol, TropicalExpr]) -> list[TropicalSymbol]:
    """The symbols of known value that stand in the bounds."""
    present = {symbol for side in bounds if side for symbol in side.free_symbols}
    return [symbol for symbol in known if symbol in present]


def _filled_in(expr: Any, values: Mapping[TropicalSymbol, TropicalExpr]) -> Any:
    """With values in the places of symbols, and nothing worked out."""
    if isinstance(expr, TropicalSymbol):
        return values.get(expr, expr)
    if not isinstance(expr, TropicalAdd | TropicalMul | TropicalPow | Statement):
        return expr
    return expr.unevaluated(*(_filled_in(part, values) for part in expr.args))
