"""Exact geometry of points in the plane."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from tropsym.arithmetic.real import Scalar, divide, sign

Item = TypeVar("Item")
Point = Sequence[Scalar]


def difference(head: Point, tail: Point) -> tuple[Scalar, Scalar]:
    return head[0] - tail[0], head[1] - tail[1]


def cross(first: Point, second: Point) -> Scalar:
    return first[0] * second[1] - first[1] * second[0]


def sides(corners: Sequence[Item]) -> Iterator[tuple[Item, Item]]:
    """Each corner of a polygon with the next one."""
    return zip(corners, [*corners[1:], *corners[:1]], strict=True)


def area(corners: Sequence[Point]) -> Scalar:
    """Of a polygon whose corners run anticlockwise. They may repeat."""
    return divide(sum(cross(*side) for side in sides(corners)), 2)


def convex_hull(points: Sequence[Point] | Mapping[int, Point], among: Iterable[int]) -> list[int]:
    """The indices of the corners, anticlockwise from the lexicographically least: Andrew's monotone chain."""
    ordered = sorted(among, key=lambda index: tuple(points[index]))

    def half(indices: Iterable[int]) -> list[int]:
        chain: list[int] = []
        for index in indices:
            while len(chain) > 1 and turn(points[chain[-2]], points[chain[-1]], points[index]) <= 0:
                chain.pop()
            chain.append(index)
        return chain[:-1]

    return half(ordered) + half(reversed(ordered)) or ordered


def turn(first: Point, second: Point, third: Point) -> int:
    """1 if the path turns left, -1 if it turns right, and 0 if the points lie on a line."""
    return sign(cross(difference(second, first), difference(third, first)))
