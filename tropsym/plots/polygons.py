"""Convex polygons with exact corners. A segment and a point are polygons too, and so is the empty list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from tropsym.arithmetic.real import Scalar, divide, sign
from tropsym.geometry.plane import sides
from tropsym.polyhedra.rows import Row, negated

Point = tuple[Scalar, Scalar]
Polygon = list[Point]
Span = tuple[Scalar, Scalar]
Box = Sequence[tuple["Scalar | None", "Scalar | None"]]
"""The least and the greatest level on each axis, with None for an open side."""


@dataclass(frozen=True)
class Piece:
    """The convex set in which each of the `rows` is at most 0, and those that are `open` are below it."""

    rows: tuple[Row, ...]
    open: tuple[Row, ...] = ()

    def holds(self, point: Point) -> bool:
        return all(sign(height(row, point)) < (row not in self.open) for row in self.rows)

    def within(self, rows: Iterable[Row]) -> Piece:
        return Piece((*self.rows, *rows), self.open)

    def on_graph(self, term: Row) -> Piece:
        """A piece of the x-axis, lifted onto the line of a term."""
        line = term[0], -1, term[2]
        return self.within([line, negated(line)])


def height(row: Row, point: Point) -> Scalar:
    return row[0] * point[0] + row[1] * point[1] + row[2]


def rectangle(spans: Sequence[Span]) -> Polygon:
    (left, right), (bottom, top) = spans
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def rectangle_rows(box: Box) -> list[Row]:
    rows: list[Row] = []
    for (low, high), (a, b) in zip(box, ((1, 0), (0, 1)), strict=True):
        rows += [] if low is None else [(-a, -b, low)]
        rows += [] if high is None else [(a, b, -high)]
    return rows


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


def without(polygon: Polygon, pieces: Iterable[Piece]) -> list[Polygon]:
    """What the pieces leave of a polygon with an area, as such polygons, which do not overlap."""
    parts = [polygon]
    for piece in pieces:
        parts = [each for part in parts for each in _outside(part, piece.rows) if len(each) > 2]
    return [part for part in parts if len(part) > 2]


def borders(window: Polygon, pieces: Sequence[Piece]) -> Iterator[tuple[Polygon, bool]]:
    """The segments that bound a union within the window, each with whether the union leaves it out."""
    polygons = [clipped(window, piece.rows) for piece in pieces]
    for piece, polygon in zip(pieces, polygons, strict=True):
        for row in (row for row in piece.rows if any(row[:2])):
            segments = [side] if (side := clipped(polygon, [negated(row)])) else []
            for other, corners in zip(pieces, polygons, strict=True):
                goes_on = any(sign(height(row, corner)) > 0 for corner in corners)
                if goes_on or (row in piece.open and other is not piece):
                    segments = [rest for each in segments for rest in _uncovered(each, other)]
            yield from ((segment, row in piece.open) for segment in segments)


def _uncovered(segment: Polygon, piece: Piece) -> list[Polygon]:
    shared = clipped(segment, piece.rows)
    if len(shared) < 2 or not piece.holds(centre(shared)):
        return [segment]
    return [part for part in _outside(segment, piece.rows) if len(part) == 2]


def _outside(polygon: Polygon, rows: Iterable[Row]) -> Iterator[Polygon]:
    for row in rows:
        if any(sign(height(row, corner)) > 0 for corner in polygon):
            yield clipped(polygon, [negated(row)])
            polygon = clipped(polygon, [row])


def centre(polygon: Polygon) -> Point:
    x, y = (divide(sum(axis), len(polygon)) for axis in zip(*polygon, strict=True))
    return x, y
