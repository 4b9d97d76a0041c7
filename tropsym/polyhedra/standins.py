"""Double description for rows with integer slopes and irrational constants, such as logarithms.

Each atom gets a rational stand-in, which keeps every tie that holds for formal reasons. The description of
the rational rows is then proven to be that of the true ones, vertex by vertex.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from flint import fmpq, fmpq_mat

from tropsym.arithmetic.real import ball, binary_exponent, from_sympy, weighted_atoms
from tropsym.polyhedra.generators import Description, describe
from tropsym.polyhedra.incidence import members
from tropsym.polyhedra.rows import integral


class TooClose(Exception):
    """The stand-ins cannot tell a tie from a near tie."""


def describe_by_stand_ins(rows: Sequence[Any], budget: int, gap: int) -> Description | None:
    """As `describe`. Raises `TooClose` if some row passes within 2^-gap of a vertex without touching it."""
    width = len(rows[0]) - 1
    constants = [weighted_atoms(row[-1]) for row in rows]
    atoms = list(dict.fromkeys(atom for constant in constants for atom in constant))
    # A slack at a vertex combines width + 1 constants with ratios of integer minors, which Hadamard bounds.
    lengths = sorted(sum(map(abs, row[:-1])).bit_length() for row in rows)
    weight = max(int(sum(map(abs, constant.values()), fmpq(1)).ceil()) for constant in constants)
    bits = gap + sum(lengths[-width:]) + (weight * (width + 1)).bit_length()
    stand_ins = {atom: _within(from_sympy(atom), bits) for atom in atoms}
    near = [
        (*row[:-1], sum(w * stand_ins[a] for a, w in c.items()))
        for row, c in zip(rows, constants, strict=True)
    ]
    scaled = [integral((*row, 1)) for row in near]
    description = describe([row[:-1] for row in scaled], budget)
    if description is None:
        return None
    vertices = [(ray, tight) for ray, tight in description.generators if ray[-1]]
    formal = [
        [*row[:-1], *(c.get(atom, 0) for atom in atoms)] for row, c in zip(rows, constants, strict=True)
    ]
    rank = description.dimension - 1
    for vertex, tight in vertices:
        if tight.bit_count() > rank and fmpq_mat([formal[i] for i in members(tight)]).rank() > rank:
            raise TooClose
        # map stops with the vertex, before the last entry of a row: the scale that made it integral.
        if any(0 < -sum(map(mul, row, vertex)) << gap <= row[-1] * vertex[-1] for row in scaled):
            raise TooClose
    if not vertices:
        raise TooClose
    return description


def _within(number: Any, bits: int) -> fmpq:
    """A rational within 2^-bits of the number."""
    magnitude = max(0, binary_exponent(number)) + 2
    if magnitude > bits:
        raise TooClose  # the stand-in would be needlessly long
    middle = ball(number, bits + magnitude + 4).mid().fmpq()
    return fmpq((middle * 2 ** (bits + 2)).floor(), 2 ** (bits + 2))
