"""The affine hull of a polyhedron: which of its inequalities are in fact equations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tropsym.arithmetic.real import Scalar, sign
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.rows import Row, negated, unit_row
from tropsym.polyhedra.simplex import Optimal, solve
from tropsym.polyhedra.table import RowTable


@dataclass(frozen=True)
class Hull:
    equations: list[Row]
    """Independent rows that are tight everywhere, and imply all others that are."""
    echelon: Echelon
    inside: list[Scalar]
    """A point at which every restricted row that has a slope is strictly negative."""


def affine_hull(rows: Sequence[Row], width: int, known: Iterable[Row] = ()) -> Hull:
    """The hull of rows that have a common solution with the `known` equations.

    Minimise t subject to row ≤ t. If t stays at 0, the rows with a dual weight are tight everywhere.
    """
    echelon = Echelon()
    equations = [row for row in known if echelon.add(row)]
    floor = negated(unit_row(width + 1, width, 1))
    while True:
        remaining = [(row, reduced) for row in rows if any((reduced := echelon.reduced(row))[:-1])]
        remaining = [pair for pair in remaining if any(map(sign, pair[1][:-1]))]
        if not remaining:
            return Hull(equations, echelon, [0] * width)
        lifted = [(*reduced[:-1], -1, reduced[-1]) for _, reduced in remaining]
        result = solve(RowTable([*lifted, floor], width + 1), unit_row(width + 1, width)[:-1])
        assert isinstance(result, Optimal)
        if sign(result.point[-1]) < 0:
            return Hull(equations, echelon, result.point[:-1])
        rows = [row for row, _ in remaining]
        equations += [rows[index] for index in result.weights if echelon.add(rows[index])]
