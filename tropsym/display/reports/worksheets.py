"""The report of a worksheet: its lines as a derivation."""

from __future__ import annotations

import sympy

from tropsym.algebra.claims import parts_of
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import is_zero
from tropsym.byhand.lines import Line, Objective, symbols_in
from tropsym.byhand.worksheet import Entry, Worksheet
from tropsym.display.blocks import AND, EQUALS, Block, Formulas, Inline, Math, Paragraph, Remark, Sign, joined
from tropsym.display.reports.laws import law_formula
from tropsym.display.reports.reasoning import claim_blocks, provisos
from tropsym.display.reports.registry import report
from tropsym.display.reports.solutions import goal, problem_report, statement
from tropsym.display.style import Style
from tropsym.optimization.problem import Problem
from tropsym.rewriting.letters import fresh_letters

_GOES_ON = Sign("= ", "{} = ")


@report.register
def _worksheet(sheet: Worksheet, style: Style) -> list[Block]:
    start, *later = sheet.entries
    given: list[Inline] = [", given ", joined(sheet.given, AND)] if sheet.given else []
    lead = f"In {sheet.semifield.name}"
    if isinstance(start.line, TropicalExpr):
        chain = (Math(_GOES_ON, each.line, *[Remark(f"by {each.law}")] * bool(each.law)) for each in later)
        return [Paragraph(lead, *given, ", we have"), Formulas(Math(start.line), *chain)]
    if isinstance(start.line, Problem):
        blocks = problem_report(start.line, style)
        blocks += [Paragraph("It is given that"), Formulas(joined(sheet.given, AND))] if given else []
    else:
        blocks = [Paragraph(lead, *given, ", consider the system"), *line_blocks(start.line, style)]
    symbols = symbols_in(*sheet.lines, *sheet.given)
    letters = fresh_letters((law for entry in later for law in entry.forms), symbols)
    before = start.line
    for entry in later:
        if entry.line != entry.points:
            laws = [law_formula(law, letters, sheet.semifield) for law in entry.forms]
            blocks += _step(start.line, before, entry, laws, style)
            before = entry.line
        if entry.points is not None:
            blocks += [Paragraph("The optimum is attained where"), *line_blocks(entry.points, style)]
    return blocks


def line_blocks(line: Line | Objective, style: Style) -> list[Block]:
    """One line as displayed formulas."""
    if isinstance(line, Problem):
        return statement(line, style)
    if isinstance(line, Objective):
        return [Formulas(("maximise" if line.maximizes else "minimise", Math(line.expr)))]
    if isinstance(line, TropicalExpr):
        return [Formulas(Math(line))]
    return claim_blocks(parts_of(line) or [sympy.true], "constraint", style)


def _step(start: Line, before: Line, entry: Entry, laws: list[Math], style: Style) -> list[Block]:
    line = entry.line
    if line is sympy.false:
        return [Paragraph("There is no solution.")]
    how: list[Inline] = []
    if entry.eliminated:
        how = ["Eliminating ", joined(entry.eliminated), f" by {entry.law}" * bool(entry.law), ", we"]
    elif laws:
        how = ["By ", joined(laws, " and "), f" ({entry.law}), we"]
    how = how or ["We"]
    if entry.goes_back:
        how.insert(0, "Now return to the start. ")
    if isinstance(line, Problem) and not line.unknowns:
        is_turned = isinstance(start, Problem) and line.maximizes != start.maximizes
        letter = fresh_symbol(line.semifield, "nu", symbols_in(start)) if is_turned else line.mu
        found = f" find the {goal(line.semifield, style, line.maximizes)}" + " of the inverse" * is_turned
        blocks: list[Block] = [Paragraph(*how, found), Formulas(Math(letter, EQUALS, line.objective))]
        if is_turned and is_zero(line.objective):
            blocks = [Paragraph(*how, " find that the objective is unbounded.")]
        return blocks + provisos("provided that", line.constraints, style)
    if isinstance(line, Problem):
        return [Paragraph(*how, " are left with the problem"), *line_blocks(line, style)]
    if not isinstance(before, Problem):
        what = " obtain the system" if entry.eliminated else " obtain the equivalent system"
        return [Paragraph(*how, what), *line_blocks(line, style)]
    level = joined([symbol for symbol in symbols_in(line) if symbol not in symbols_in(start)][-1:])
    lead = Paragraph(*how, " seek the best bound ", level, " of the objective for which")
    return [lead, *line_blocks(line, style)]
