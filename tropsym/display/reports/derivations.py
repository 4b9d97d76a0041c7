"""Reports of the steps of elimination, and of whole derivations."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.nodes import TropicalAdd
from tropsym.display.blocks import (
    AND,
    COMMA,
    EQUALS,
    Block,
    Formulas,
    Heading,
    Math,
    Paragraph,
    Remark,
    Sign,
    cut,
    joined,
)
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.registry import report
from tropsym.display.reports.rewriting import rewrites
from tropsym.display.reports.solutions import (
    double_inequality,
    minimum_blocks,
    problem_report,
    solution_bounds,
    solution_set,
    statement,
)
from tropsym.display.style import Style
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.elimination import Fate, Pair, Step
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted

# Past this many pairs, those that are dropped are counted by their reason instead of listed.
_MOST_PAIRS_IN_FULL = 16
_REASONS: dict[Fate, tuple[str, str]] = {
    "like": ("a like term prevails", "for a like term that prevails"),
    "redundant": ("redundant", "as redundant beside the others"),
    "true": ("always true", "as always true"),
}
_COLON = Sign(":", "{:}")
_SIGNS = {-1: "negative", 1: "positive"}
_SIDES = {-1: ("below", "L"), 1: ("above", "U")}


@report.register
def _derivation(derivation: Derivation, style: Style) -> list[Block]:
    return [Heading("Problem"), *problem_report(derivation.problem, style), *working(derivation, style)]


def working(derivation: Derivation, style: Style) -> list[Block]:
    """All of a derivation but the statement of its problem."""
    solution = derivation.solution
    if style.detail == "result":
        return [
            Heading("Solution"),
            *minimum_blocks(solution, style),
            *solution_set(solution, style),
        ]
    if derivation.problem.maximizes:
        least = replace(derivation, problem=derivation.problem.as_minimum)
        return [
            Paragraph("To maximise the objective is to minimise its inverse,"),
            Formulas(Math(least.problem.objective)),
            *working(least, style),
            Heading("Back to the maximum"),
            *minimum_blocks(solution, style),
        ]
    if derivation.cases:
        return _by_cases(derivation, style)
    blocks = _first_pruning(derivation)
    for number, step in enumerate(derivation.steps, 1):
        blocks += [Heading(f"Step {number}: eliminate ", Math(step.variable)), *step_blocks(step, style)]
    blocks += [Heading("Minimum" if style.is_tropical else "Optimum"), *minimum_blocks(solution, style)]
    if derivation.problem.strict_constraints:
        return blocks + solution_set(solution, style)
    if solution.attained and solution.unknowns:
        blocks += [Heading("Forward substitution"), *_forward_substitution(solution, style)]
    return blocks


def _by_cases(derivation: Derivation, style: Style) -> list[Block]:
    """The case split, then the lemma in each case, and the best of them."""
    cases, solution = derivation.cases, derivation.solution
    lead = (
        "The problem is not convex. A sum equals its greatest term, and an 'or' holds by one of its parts, "
        f"so the problem falls into {counted(len(cases), 'convex case')}:"
    )
    lines = ((f"Case {n}:", joined(case.conditions, AND)) for n, case in enumerate(cases, 1))
    shown, rest = cut(lines, len(cases), "case", style)
    blocks = [Heading("Cases"), Paragraph(lead), Formulas(*shown), *rest]
    for n, case in enumerate(cases[: len(shown)], 1):
        blocks += [
            Heading(f"Case {n}"),
            Paragraph("Here the problem is"),
            *statement(case.result.problem, style),
        ]
        for block in working(case.result, style):
            is_heading = isinstance(block, Heading)
            blocks.append(Heading(f"Case {n}. ", *block.pieces) if is_heading else block)  # type: ignore[union-attr]
    ending = [Heading("All cases together"), Paragraph("The best of the cases that are feasible decides.")]
    return [*blocks, *ending, *minimum_blocks(solution, style), *solution_set(solution, style)]


@report.register
def _step(step: Step, style: Style) -> list[Block]:
    return [
        Heading("Eliminate ", Math(step.variable), f" in {step.semifield.name}"),
        *step_blocks(step, style),
    ]


def step_blocks(step: Step, style: Style) -> list[Block]:
    """The terms by sign, their pairs, the new objective and the double inequality."""
    x, mu = Math(step.variable), Math(step.source.tableau.frame.mu)
    blocks = [] if style.detail == "result" else _sorted_terms(step, style) + _pairs(step, style)
    blocks += [Paragraph("The new objective is"), Formulas(Math(step.objective))]
    if constraints := step.problem.constraints:
        shown, rest = cut(map(Math, constraints), len(constraints), "constraint", style)
        blocks += [Paragraph("under the constraint" + "s" * (len(constraints) > 1)), Formulas(*shown), *rest]
    blocks += [
        Paragraph("With ", mu, " for the optimal value, the bounds of ", x, " are"),
        Formulas(double_inequality(step.bounds, style)),
    ]
    if style.detail == "proof":
        laws = "" if style.is_tropical else ", with the laws in tropical notation"
        level = Math(step.proof.start.constraints[0].rhs)
        blocks += [
            Paragraph(f"Proof{laws}. Bound the objective by ", level, ":"),
            *rewrites(step.proof, style),
        ]
    return blocks


def _first_pruning(derivation: Derivation) -> list[Block]:
    total = sum(1 for row in derivation.problem.tableau.table.rows if row[LAMBDA])
    dropped = total - derivation.sizes[0]
    if not dropped:
        return []
    verb = "is" if dropped == 1 else "are"
    return [
        Paragraph(f"Of the {total} terms, {dropped} {verb} redundant on the feasible set. That leaves"),
        Formulas(Math(derivation.problem.pruned(derivation.prune).objective)),
    ]


def _side(step: Step, sign: int, style: Style) -> tuple[str, str]:
    """From where an exponent of this sign bounds the unknown, and the letter for such bounds."""
    return _SIDES[sign if style.is_tropical else sign * step.semifield.direction]


def _label(step: Step, sign: int, index: int, style: Style) -> Math:
    return Math(sympy.Symbol(f"{_side(step, sign, style)[1]}{index + 1}"))


def _sorted_terms(step: Step, style: Style) -> list[Block]:
    word = "exponent" if style.is_tropical or step.semifield.is_multiplicative else "coefficient"
    x = Math(step.variable)
    blocks: list[Block] = []
    for sign, name in _SIGNS.items():
        terms, side = step.terms(sign), _side(step, sign, style)[0]
        if not terms:
            blocks.append(Paragraph("Nothing bounds ", x, f" from {side}."))
            continue
        has_terms = any(isinstance(term, TropicalExpr) for term in terms)
        why = [f", by the terms where its {word} is {name}"] * has_terms
        why += [f"{' and' if has_terms else ','} by constraints"] * any(
            isinstance(t, Constraint) for t in terms
        )
        lines = (
            (Math(_label(step, sign, index, style), _COLON), Math(term)) for index, term in enumerate(terms)
        )
        shown, rest = cut(lines, len(terms), "term", style)
        blocks += [
            Paragraph("The unknown ", x, f" is bounded from {side}", *why, ":"),
            Formulas(*shown),
            *rest,
        ]
    if neutral := [term for term in step.terms(0) if isinstance(term, TropicalExpr)]:
        total = TropicalAdd(step.semifield, *neutral, evaluate=False)
        blocks += [Paragraph("The terms without ", x, " stay as they are:"), Formulas(Math(total))]
    return blocks


def _pairs(step: Step, style: Style) -> list[Block]:
    fates = Counter(fate for *_, fate in step.fates())
    total = fates.total()
    if not total:
        return []
    in_full = total <= _MOST_PAIRS_IN_FULL or style.detail == "proof"
    lead = "Each lower bound must be at most each upper bound. "
    dropped = [f"{fates[fate]} {why}" for fate, (_, why) in _REASONS.items() if fates[fate]]
    if dropped and not in_full:
        lead += f"The {total} pairs are combined, and these are dropped: {', '.join(dropped)}. "
        lead += f"That leaves {counted(fates['kept'], 'pair')}"
    else:
        lead += "The one pair gives" if total == 1 else f"The {total} pairs give"
    lines = (_pair_line(step, pair, style) for pair in step.pairs(kept_only=not in_full))
    shown, rest = cut(lines, total if in_full else fates["kept"], "pair", style)
    return [Paragraph(lead + ":"), Formulas(*shown), *rest] if shown else [Paragraph(lead + ".")]


def _pair_line(step: Step, pair: Pair, style: Style) -> tuple[Math, Math]:
    label = Math(_label(step, -1, pair.lower, style), COMMA, _label(step, 1, pair.upper, style), _COLON)
    if pair.fate == "kept":
        return label, Math(pair.result)
    return label, Math(pair.result, Remark(f"dropped: {_REASONS[pair.fate][0]}"))


def _forward_substitution(solution: Solution, style: Style) -> list[Block]:
    if solution.parameters:
        lead = Paragraph("All solutions come from choosing the unknowns in this order, within")
        return [lead, *solution_bounds(solution, style)]
    semifield, point = solution.semifield, solution.point()
    known = {solution.mu: solution.minimum}
    lines = []
    for x, bounds in solution.bounds.items():
        settled = bounds.subs(known)
        if settled.lower == settled.upper:
            lines.append(Math(x, EQUALS, with_decimal(point[x])))
        else:
            lines.append(Math(double_inequality(settled, style), Remark("take ", x, EQUALS, point[x])))
        known[x] = semifield(point[x])
    shown, rest = cut(lines, len(lines), "unknown", style)
    ending = (
        "The solution is unique."
        if solution.is_unique
        else "Every other choice gives a solution too, and there are no more."
    )
    lead = Paragraph(
        "Put ", Math(solution.mu), " and the values found so far into the bounds of each unknown:"
    )
    return [lead, Formulas(*shown), *rest, Paragraph(ending)]
