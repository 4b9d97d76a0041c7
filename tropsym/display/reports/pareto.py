"""The report of a Pareto frontier."""

from __future__ import annotations

from tropsym.display.blocks import EQUALS, Block, Formulas, Math, Paragraph, table
from tropsym.display.reports.algebra import point_formula, with_decimal
from tropsym.display.reports.reasoning import provisos
from tropsym.display.reports.registry import report
from tropsym.display.reports.solutions import double_inequality
from tropsym.display.style import Style
from tropsym.optimization.pareto import ParetoFront


@report.register
def _front(front: ParetoFront, style: Style) -> list[Block]:
    alpha, beta = front.alpha, front.beta
    lead = f"In {front.semifield.name}, with ", Math(alpha), " and ", Math(beta), " for the two objectives, "
    if not front.parameters and front.is_point:
        point = dict(zip((alpha, beta), front.vertices[0], strict=True))
        return [Paragraph(*lead, "the Pareto frontier is the one point"), Formulas(point_formula(point))]
    blocks: list[Block] = [
        Paragraph(*lead, "the Pareto frontier is"),
        Formulas(Math(beta, EQUALS, front.frontier), double_inequality(front.span, style)),
        *provisos("provided that the parameters meet", front.conditions, style),
    ]
    if not front.parameters and front.vertices:
        rows = [[*map(with_decimal, vertex)] for vertex in front.vertices]
        blocks.append(Paragraph("Its vertices are" if len(rows) > 1 else "Its vertex is"))
        blocks += table([Math(alpha), Math(beta)], rows, "row", style)
    return blocks
