"""The report of all solutions in the form x = S u."""

from __future__ import annotations

from tropsym.display.blocks import EQUALS, Block, Formulas, Math, Paragraph, Sign, joined, listing, vector
from tropsym.display.reports.algebra import at_most
from tropsym.display.reports.reasoning import provisos
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style
from tropsym.optimization.generators import GeneralSolution

_MOST_NAMED = 8
_X, _PRODUCT, _S, _U = Sign("x", "x"), Sign("S u", "S u"), Sign("S", "S"), Sign("u", "u")
_LOWER, _UPPER = Sign("u₀", "u_{0}"), Sign("u₁", "u_{1}")


@report.register
def _general_solution(solution: GeneralSolution, style: Style) -> list[Block]:
    which = "the solutions are" if solution.is_complete else "some solutions, but not all, are"
    lead = Paragraph(f"In {solution.semifield.name} {which}")
    return [lead, *_generated(solution, style), *provisos("provided that", solution.provided, style)]


def _generated(solution: GeneralSolution, style: Style) -> list[Block]:
    """x = S u with the range of u, and then each matrix under its name."""
    x = vector(solution.unknowns) if 0 < len(solution.unknowns) <= _MOST_NAMED else _X
    sides = [(_LOWER, solution.lower), (_U, _U), (_UPPER, solution.upper)]
    chain = [name for name, side in sides if side is not None]
    free = Math("any ", _U) if len(chain) == 1 else joined(chain, at_most(solution.semifield))
    blocks: list[Block] = [Formulas(Math(x, EQUALS, _PRODUCT, " for ", free)), Paragraph("where")]
    for name, part in (_S, solution.matrix), sides[0], sides[2]:
        if isinstance(part, tuple):
            lines = [Math(f"row {i}: ", entry) for i, entry in enumerate(part, 1) if entry is not None]
            blocks += [Paragraph(Math(name), " bounds only these rows:")]
            blocks += listing(lines, len(lines), "row", style)
        elif part is not None and (alone := formula(part, style)) is not None:
            blocks.append(Formulas(Math(name, EQUALS, alone)))
        elif part is not None:
            blocks += [Paragraph(Math(name), " is"), *report(part, style)[1:]]
    return blocks
