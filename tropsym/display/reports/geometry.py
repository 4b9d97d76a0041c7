"""Reports of roots, Newton polygons, curves, their intersections, and hypersurfaces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from tropsym.algebra.printing.structure import TERM_BREAK
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import (
    CLOSE,
    OPEN,
    ZERO,
    Block,
    Formulas,
    Inline,
    Math,
    Paragraph,
    Sign,
    joined,
    listing,
    table,
    vector,
)
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.registry import report
from tropsym.display.style import Style
from tropsym.geometry import (
    Curve,
    Edge,
    Facet,
    Hypersurface,
    Intersection,
    NewtonDiagram,
    NewtonPolygon,
    Roots,
)
from tropsym.phrases import counted

_IN_POINT = Sign(", ", ", ")
_DUAL_TO = Sign(f"  ↔  {TERM_BREAK}", rf"\ \leftrightarrow\ {TERM_BREAK}")
_BETWEEN_POINTS = Sign(f", {TERM_BREAK}", rf",\ {TERM_BREAK}")


@report.register
def _roots(roots: Roots, style: Style) -> list[Block]:
    poles = sum(1 for multiplicity in roots.values() if multiplicity.is_negative)
    blocks = _opening("the quotient" if poles else "the polynomial", roots.semifield, roots.polynomial)
    variable = Math(roots.variable)
    if roots:
        rows = [[with_decimal(root), Math(multiplicity)] for root, multiplicity in roots.items()]
        counts = {"root": len(roots) - poles, "pole": poles}
        found = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
        blocks += [Paragraph(f"has {found} in ", variable, ":")]
        blocks += table(["point" if poles else "root", "multiplicity"], rows, "root", style)
    else:
        blocks += [Paragraph("has no root in ", variable, ".")]
    if roots.lowest_exponent.is_positive:
        zero = Math(ZERO) if style.is_tropical else Math(roots.semifield.zero.value)
        power = Math(roots.variable**roots.lowest_exponent, notation="tropical")
        blocks += [Paragraph("It has the factor ", power, ", but ", zero, " is not counted as a root.")]
    return blocks


@report.register
def _diagram(diagram: NewtonDiagram, style: Style) -> list[Block]:
    blocks = _opening("the Newton polygon of", diagram.semifield, diagram.polynomial)
    if not diagram.vertices:
        return [*blocks, Paragraph("is empty.")]
    rows = [list(map(Math, vertex)) for vertex in diagram.vertices]
    lead = f"is the {hull_name(diagram.semifield)} of its terms in "
    return [
        *blocks,
        Paragraph(lead, Math(diagram.variable), f", with {counted(len(rows), 'corner')}:"),
        *table(["exponent", "coefficient"], rows, "corner", style),
    ]


@report.register
def _polygon(polygon: NewtonPolygon, style: Style) -> list[Block]:
    blocks = _opening("the Newton polygon of", polygon.semifield, polygon.polynomial)
    if not polygon.vertices:
        return [*blocks, Paragraph("is empty.")]
    count = len(polygon.subdivision)
    corners = counted(len(polygon.vertices), "corner")
    blocks += [
        Paragraph("in ", vector(polygon.variables), " has area ", Math(polygon.area), f" and {corners}:"),
        Formulas(_points(polygon.vertices)),
    ]
    if count == 1:
        return [*blocks, Paragraph("The coefficients do not subdivide it.")]
    blocks.append(Paragraph(f"The coefficients subdivide it into {count} cells:"))
    return blocks + listing(map(_points, polygon.subdivision), count, "cell", style)


@report.register
def _curve(curve: Curve, style: Style) -> list[Block]:
    blocks = _opening("the curve of", curve.semifield, curve.polynomial)
    plane = "in the plane ", vector(curve.variables)
    if not curve.edges:
        return [*blocks, Paragraph(*plane, " is empty: a single term has nothing to tie with.")]
    if curve.lines:
        blocks += [Paragraph(*plane, f" has {counted(len(curve.lines), 'line')} and no vertex:")]
        rows = [[vector(line.start), vector(line.direction), Math(line.weight)] for line in curve.lines]
        blocks += table(["through", "direction", "weight"], rows, "line", style)
        return blocks + _axes_note(curve.semifield)
    parts = vertex_count(len(curve.vertices))
    parts += f", {counted(len(curve.segments), 'segment')}" * bool(curve.segments)
    traits = f"It is {'smooth' if curve.is_smooth else 'not smooth'}, of genus {curve.genus}."
    blocks += [Paragraph(*plane, f" has {parts} and {counted(len(curve.rays), 'ray')}. {traits}")]
    rows = [[vector(v), _points(cell)] for v, cell in zip(curve.vertices, curve.subdivision, strict=True)]
    blocks += table(["vertex", "dual cell"], rows, "row", style)
    edges: list[list[Inline]] = [["edge", "from", "to", "direction", "weight"], *map(_edge_row, curve.edges)]
    if not curve.segments:
        edges = [[*row[:2], *row[3:]] for row in edges]
    blocks += table(edges[0], edges[1:], "edge", style)
    return blocks + _axes_note(curve.semifield)


@report.register
def _edge(edge: Edge, style: Style) -> list[Block]:
    place: list[Inline] = ["through " if edge.kind == "line" else "from ", vector(edge.start)]
    place += [" to ", vector(edge.end)] if edge.end else [" in direction ", vector(edge.direction)]
    return [
        Paragraph(f"A {edge.semifield.name} {edge.kind} ", *place, ", of weight ", Math(edge.weight), ".")
    ]


@report.register
def _intersection(intersection: Intersection, style: Style) -> list[Block]:
    blocks = _opening("the curves of", intersection.semifield, *(c.polynomial for c in intersection.curves))
    if not intersection:
        return [*blocks, Paragraph("have an empty stable intersection.")]
    rows = [[vector(point), Math(multiplicity)] for point, multiplicity in intersection.items()]
    lead = f"meet stably in {counted(len(rows), 'point')}, of total multiplicity "
    return [
        *blocks,
        Paragraph(lead, Math(intersection.total), ":"),
        *table([vector(intersection.variables), "multiplicity"], rows, "point", style),
    ]


@report.register
def _hypersurface(surface: Hypersurface, style: Style) -> list[Block]:
    blocks = _opening("the hypersurface of", surface.semifield, surface.polynomial)
    space = "in ", vector(surface.variables)
    if not surface.facets:
        return [*blocks, Paragraph(*space, " is empty: a single term has nothing to tie with.")]
    facets = counted(len(surface.facets), "facet")
    if surface.lines:
        blocks += [
            Paragraph(*space, f" has {facets} and no vertex, since it extends both ways along"),
            Formulas(_points(surface.lines)),
        ]
    else:
        count = len(surface.vertices)
        blocks += [Paragraph(*space, f" has {vertex_count(count)} and {facets}.")]
        pairs = zip(surface.vertices, surface.subdivision, strict=True)
        lines = (Math(vector(vertex), _DUAL_TO, _points(cell)) for vertex, cell in pairs)
        blocks += [Paragraph("Each vertex is dual to a cell of the subdivision:")]
        blocks += listing(lines, count, "line", style)
    rows = [[*map(vector, facet.dual), Math(facet.weight)] for facet in surface.facets]
    blocks += [Paragraph("On each facet the terms with two exponents tie:")]
    return blocks + table(["exponent", "ties with", "weight"], rows, "facet", style)


@report.register
def _facet(facet: Facet, style: Style) -> list[Block]:
    tail, head = map(vector, facet.dual)
    lead = f"On this {facet.semifield.name} facet, of weight ", Math(facet.weight)
    parts = ("points", facet.points), ("rays", facet.rays), ("lines", facet.lines)
    blocks: list[Block] = [
        Paragraph(*lead, ", the exponents ", tail, " and ", head, " tie. It is spanned by"),
        Formulas(*((f"{noun}:", _points(vectors)) for noun, vectors in parts if vectors)),
    ]
    return blocks + (_axes_note(facet.semifield) if facet.rays or facet.lines else [])


def vertex_count(count: int) -> str:
    return "1 vertex" if count == 1 else f"{count:,} vertices"


def hull_name(semifield: Semifield) -> str:
    return "upper hull" if semifield.direction > 0 else "lower hull"


def _opening(subject: str, semifield: Semifield, *polynomials: Any) -> list[Block]:
    return [Paragraph(f"In {semifield.name} {subject}"), Formulas(*map(Math, polynomials))]


def _points(points: Iterable[Sequence[Any]]) -> Math:
    """A list that breaks between points, and never within one."""
    return joined((Math(OPEN, joined(point, _IN_POINT), CLOSE) for point in points), _BETWEEN_POINTS)


def _edge_row(edge: Edge) -> list[Inline]:
    end = vector(edge.end) if edge.end else ""
    return [edge.kind, vector(edge.start), end, vector(edge.direction), Math(edge.weight)]


def _axes_note(semifield: Semifield) -> list[Block]:
    return [Paragraph("Directions are those on logarithmic axes.")] * semifield.is_multiplicative
