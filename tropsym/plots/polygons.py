"""Convex polygons with exact corners. A segment and a point are polygons too, and so is the empty list."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tropsym.arithmetic.real import Scalar, divide, sign
from tropsym.geometry.plane import sides
from tropsym.polyhedra.rows import Row

Point = tuple[Scalar, Scalar]
Polygon = list[Point]
Span = tuple[Scalar, Scalar]


def rectangle(spans: Sequence[Span]) -> Polygon:
    (left, right), (bottom, top) = spans
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def clipped(polygon: Polygon, rows: Iterable[Row]) -> Polygon:
    """The part of the polygon in which a x + b y + c ≤ 0 for each row (a, b, c).

    >>> clipped(rectangle([(0, 2), (0, 2)]), [(1, 1, -1), (-1, -1, 1)])
    [(1, 0), (0, 1)]
    """
    for a, b, c in rows:
        heights = [a * x + b * y + c for x, y in polygon]
        signs = [sign(height) for height in heights]
        if 1 not in signs:
            continue
        kept: Polygon = []
        for i, (start, end) in enumerate(sides(polygon)):
            k = (i + 1) % len(polygon)
            if signs[i] <= 0:
                kept.append(start)
            # A segment is its own way back, and must not be cut twice.
            if signs[i] * signs[k] < 0 and (len(polygon) > 2 or i == 0):
                share = divide(heights[i], heights[i] - heights[k])
                kept.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
        polygon = kept
    return polygon


def rectangle_rows(spans: Sequence[Span]) -> list[Row]:
    """The rows of a rectangle."""
    (left, right), (bottom, top) = spans
    return [(-1, 0, left), (1, 0, -right), (0, -1, bottom), (0, 1, -top)]
