"""The report of a Pareto frontier."""

from __future__ import annotations

from tropsym.display.blocks import EQUALS, Block, Formulas, Grid, Inline, Math, Paragraph, cut
from tropsym.display.reports.algebra import point_formula, with_decimal
from tropsym.display.reports.reasoning import claim_blocks
from tropsym.display.reports.registry import report
from tropsym.display.reports.solutions import double_inequality
from tropsym.display.style import Style
from tropsym.optimization.pareto import ParetoFront


@report.register
def _front(front: ParetoFront, style: Style) -> list[Block]:
    alpha, beta = front.alpha, front.beta
    lead: list[Inline] = [
        f"In {front.semifield.name}, with ",
        Math(alpha),
        " and ",
        Math(beta),
        " for the two objectives, ",
    ]
    if not front.parameters and front.is_point:
        point = dict(zip((alpha, beta), front.vertices[0], strict=True))
        return [Paragraph(*lead, "the Pareto frontier is the one point"), Formulas(point_formula(point))]
    blocks: list[Block] = [
        Paragraph(*lead, "the Pareto frontier is"),
        Formulas(Math(beta, EQUALS, front.frontier), double_inequality(front.span, style)),
    ]
    if front.conditions:
        blocks.append(Paragraph("provided that the parameters meet"))
        blocks += claim_blocks(front.conditions, "condition", style)
    if not front.parameters and front.vertices:
        rows = ([*map(with_decimal, vertex)] for vertex in front.vertices)
        shown, rest = cut(rows, len(front.vertices), "row", style)
        lead = ["Its vertices are" if len(front.vertices) > 1 else "Its vertex is"]
        blocks += [Paragraph(*lead), Grid([Math(alpha), Math(beta)], shown), *rest]
    return blocks
