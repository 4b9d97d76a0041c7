"""Why a term or a constraint is redundant: the dual weights of a linear program name what implies it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA, Frame
from tropsym.arithmetic.real import Scalar, divide, to_sympy
from tropsym.errors import UndecidableError
from tropsym.optimization.tableau import Tableau
from tropsym.polyhedra.rows import Row
from tropsym.polyhedra.simplex import Optimal, solve


@dataclass(frozen=True)
class Reason:
    """Where the `constraints` hold, a `dropped` constraint holds too, and a term is at most a mean.

    That mean is the product of the `terms`, each to the power of its weight. The weights add up to 1.
    Both are empty where symbolic exponents leave the weights open.
    """

    dropped: TropicalExpr | Constraint
    terms: tuple[tuple[TropicalExpr, sympy.Expr], ...]
    constraints: tuple[Constraint, ...]


def stated(frame: Frame, row: Row) -> TropicalExpr | Constraint:
    """A row as the term that it keeps below λ, or as a constraint if it has no λ."""
    return frame.solved(row) if row[LAMBDA] else frame.constraint(row)


def reason(rest: Tableau, row: Row) -> Reason:
    """The reason for a row that those of the tableau imply."""
    frame = rest.frame
    used = [(rest.table.rows[index], weight) for index, weight in _weights(rest, row).items()]
    terms = ((frame.solved(r), to_sympy(divide(w * r[LAMBDA], row[LAMBDA]))) for r, w in used if r[LAMBDA])
    constraints = (frame.constraint(r) for r, _ in used if not r[LAMBDA])
    return Reason(stated(frame, row), tuple(terms), tuple(constraints))


def _weights(rest: Tableau, row: Row) -> dict[int, Scalar]:
    like = [index for index, other in enumerate(rest.table.rows) if other[:-1] == row[:-1]]
    if len(like) == 1:
        return {like[0]: 1}
    with suppress(UndecidableError):
        result = solve(rest.table, [-slope for slope in row[:-1]])
        if isinstance(result, Optimal):
            return result.weights
    return {}
