"""Reports of rules and traces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy

from tropsym.algebra.claims import parts_of
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.nodes import TropicalConstant
from tropsym.display.blocks import (
    ALSO_EQUALS,
    AND,
    Block,
    Formulas,
    Law,
    Math,
    Paragraph,
    Sign,
    cut,
    joined,
    listing,
)
from tropsym.display.pens import TextPen
from tropsym.display.reports.laws import law_formula
from tropsym.display.reports.registry import formula, report
from tropsym.display.reports.solutions import statement
from tropsym.display.style import Style
from tropsym.optimization.problem import Problem
from tropsym.rewriting import Change, Conjunction, Rewrite, Rule, Trace
from tropsym.rewriting.changes import difference
from tropsym.rewriting.letters import fresh_letters


def changes(trace: Trace, style: Style, taken: Iterable[sympy.Basic] = ()) -> list[Block]:
    """Each rule with its law and what it changed. No law uses a letter of the trace, or one that is taken."""
    shown, rest = cut(trace, len(trace), "rewrite", style)
    grouped = [(rewrite, _by_law(rewrite, style)) for rewrite in shown]
    subjects = (trace.start, *(rewrite.after for rewrite in shown))
    symbols = {*taken, *(symbol for subject in subjects for symbol in _symbols(subject))}
    letters = fresh_letters(
        (law for rewrite, laws in grouped if rewrite.rule.explain for law in laws), symbols
    )
    neutral = _writes_glyph(trace)
    blocks: list[Block] = []
    for rewrite, laws in grouped:
        name = rewrite.rule.name
        for index, (law, group) in enumerate(laws.items()):
            lead, link = ("and", " by ") if index else (name[:1].upper() + name[1:], ", by ")
            cited = _cited(law, rewrite, letters, style)
            by = (link, Math(cited, neutral=neutral)) if cited else ()
            is_dropped = not any(change.after for change in group)  # so what went is shown, and no result
            blocks.append(Paragraph(lead, *by, ", namely" if is_dropped else ":"))
            if isinstance(rewrite.before, Statement) and all(map(_is_identity, group)):
                group = [difference(rewrite.before, rewrite.after, law)]  # the lines that hold the part
            blocks += _changed(group, style, neutral)
    return blocks + rest


@report.register
def _trace(trace: Trace, style: Style) -> list[Block]:
    """The start, what each rule changed, and the result unless the last change shows all of it."""
    neutral = _writes_glyph(trace)
    lead = f"In {trace.start.semifield.name}, start" if hasattr(trace.start, "semifield") else "Start"
    blocks = [Paragraph(f"{lead} from"), *_subject(trace.start, style, neutral), *changes(trace, style)]
    if trace.steps and (
        cut(trace, len(trace), "rewrite", style)[1]
        or [each.after for each in trace[-1].changes] != [parts_of(trace.result)]
    ):
        blocks += [Paragraph("The result is"), *_subject(trace.result, style, neutral)]
    if not trace.finished:
        blocks.append(Paragraph("The run stopped at its step limit."))
    elif not trace.steps:
        blocks.append(Paragraph("No rule applies."))
    return blocks


@report.register
def _rewrite(rewrite: Rewrite, style: Style) -> list[Block]:
    return _trace(Trace(rewrite.before, (rewrite,), finished=True), style)


@report.register
def _rule(rule: Rule, style: Style) -> list[Block]:
    return [Formulas(Math(f"{rule.name}:", Sign(" ", r"\quad "), Law(rule.law)))]


def _by_law(rewrite: Rewrite, style: Style) -> dict[str, list[Change]]:
    groups: dict[str, list[Change]] = {}
    for change in rewrite.changes:
        if style.is_tropical or not (
            _is_identity(change) and look_alike(change.before[0], change.after[0], style)
        ):
            groups.setdefault(change.law, []).append(change)
    return groups


def _is_identity(change: Change) -> bool:
    """Whether one expression became another, rather than inequalities or a problem."""
    sides = change.before, change.after
    return all(len(side) == 1 and isinstance(side[0], sympy.Expr) for side in sides)


def look_alike(first: Any, second: Any, style: Style) -> bool:
    """Whether two formulas are written the same, as x¹ and x are in conventional notation."""
    return len({TextPen(style).write(Math(each)) for each in (first, second)}) == 1


def _cited(law: str, rewrite: Rewrite, letters: Mapping[str, str], style: Style) -> Math | None:
    if not law or not rewrite.rule.explain:
        return Math(Law(law)) if law else None
    cited = law_formula(law, letters, rewrite.before.semifield)
    is_equation = len(cited.parts) == 3 and cited.parts[1] is ALSO_EQUALS
    return None if is_equation and look_alike(cited.parts[0], cited.parts[2], style) else cited


def _changed(group: Sequence[Change], style: Style, neutral: bool) -> list[Block]:
    """Expressions as equations, and of anything else what came, or what went if nothing came."""
    if all(map(_is_identity, group)):
        return [Formulas(*(Math(*each.before, ALSO_EQUALS, *each.after, neutral=neutral) for each in group))]
    parts = [part for change in group for part in change.after or change.before]
    if not all(isinstance(part, Constraint) for part in parts):
        return [block for part in parts for block in _subject(part, style, neutral)]
    shown, rest = cut(parts, len(parts), "line", style)
    return [Formulas(Math(joined(shown, AND), neutral=neutral)), *rest] if shown else []


def _subject(subject: Any, style: Style, neutral: bool) -> list[Block]:
    if isinstance(subject, Conjunction) and (lines := subject.constraints):
        return listing((Math(line, neutral=neutral) for line in lines), len(lines), "line", style)
    if isinstance(subject, Problem):
        return statement(subject, style)
    alone = formula(subject, style)
    return report(subject, style) if alone is None else [Formulas(Math(alone, neutral=neutral))]


def _symbols(subject: Any) -> Iterable[sympy.Basic]:
    if isinstance(subject, sympy.Basic):
        return {
            *subject.free_symbols,
            *(node for node in sympy.preorder_traversal(subject) if node.is_symbol),
        }
    return getattr(subject, "free_symbols", ())


def _writes_glyph(trace: Trace) -> bool:
    """Among numbers 𝟙 is written as its value, and among letters alone as 𝟙: one way in the whole trace."""
    start = trace.start
    return isinstance(start, sympy.Basic) and all(
        each.free_symbols or not each.level for each in start.atoms(TropicalConstant)
    )
