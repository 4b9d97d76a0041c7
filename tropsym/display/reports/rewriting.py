"""Reports of rules and traces."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.constraints import Constraint
from tropsym.display.blocks import Block, Formulas, Law, Math, Paragraph, Sign, cut
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style
from tropsym.rewriting import Conjunction, Rewrite, Rule, Trace


def rewrites(trace: Trace, style: Style) -> list[Block]:
    """The start, then each rule with what it leads to."""
    blocks = _subject(trace.start, style)
    shown, rest = cut(trace, len(trace), "rewrite", style)
    for rewrite in shown:
        name = rewrite.rule.name
        blocks.append(Paragraph(f"{name[:1].upper()}{name[1:]}, by ", Math(Law(rewrite.rule.law)), ":"))
        blocks += _subject(rewrite.after, style)
    if rest:
        blocks += [*rest, Paragraph("The result is"), *_subject(trace.result, style)]
    if not trace.finished:
        blocks.append(Paragraph("The run stopped at its step limit."))
    return blocks


@report.register
def _trace(trace: Trace, style: Style) -> list[Block]:
    ending = [] if trace.steps or not trace.finished else [Paragraph("No rule applies.")]
    return [Paragraph(f"In {trace.start.semifield.name}, start from"), *rewrites(trace, style), *ending]


@report.register
def _rewrite(rewrite: Rewrite, style: Style) -> list[Block]:
    return _trace(Trace(rewrite.before, (rewrite,), finished=True), style)


@report.register
def _rule(rule: Rule, style: Style) -> list[Block]:
    return [Formulas(Math(f"{rule.name}:", Sign(" ", r"\quad "), Law(rule.law)))]


def _subject(subject: Any, style: Style) -> list[Block]:
    if isinstance(subject, Conjunction) and subject.constraints:
        shown, rest = cut(map(_inequality, subject.constraints), len(subject.constraints), "line", style)
        return [Formulas(*shown), *rest]
    alone = formula(subject, style)
    return report(subject, style) if alone is None else [Formulas(alone)]


def _inequality(constraint: Constraint) -> Math:
    """What stays below 𝟙 does so in any semifield, so there the glyph says more than the value."""
    return Math(
        constraint, neutral=constraint.rhs == constraint.semifield.one and not constraint.lhs.is_Symbol
    )
