"""A system read as C x ⊕ b ≤ x and r x ≤ 𝟙, which is the form of the lemma on vectors."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.nodes import factors_of
from tropsym.general.formula import holds, names_of
from tropsym.general.matrices import (
    Identity,
    Inner,
    MatrixExpr,
    MatrixInequality,
    MatrixSymbol,
    Zeros,
    factors,
    is_never_zero,
    plus,
    times,
    total,
    unscaled,
)
from tropsym.general.series import by_monomial
from tropsym.general.systems import Reached, at_most, one_atom, quotient, trends
from tropsym.general.terms import spread


@dataclass(frozen=True)
class Linear:
    """A system as `matrix` x ⊕ `lower` ≤ x and `row` x ≤ 𝟙, with the `others` that do not hold x.

    `covers` are the inequalities v ≤ f(x) in which f grows with x, such as p ≤ A x. They are not convex.
    """

    x: MatrixSymbol
    matrix: MatrixExpr
    lower: MatrixExpr
    row: MatrixExpr
    covers: tuple[MatrixInequality, ...] = ()
    others: tuple[Any, ...] = ()

    @property
    def inequalities(self) -> list[Any]:
        left = plus(times(self.matrix, self.x), self.lower)
        return [sympy.true if isinstance(left, Zeros) else left <= self.x, at_most(self.row @ self.x)]

    @property
    def greatest(self) -> MatrixExpr:
        """(r C*)⁻."""
        return times(self.row, self.matrix.star()).conjugate()


def linear_in(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Linear | None:
    """The parts of a system, if each inequality with x has one of their forms."""
    own, size = names_of([x]), x.shape[0]
    matrices, columns, rows, covers, others = [], [], [], [], []
    for each in system.constraints:
        if not holds(each, own) or isinstance(each, Reached):
            others.append(each)
        elif not isinstance(each, MatrixInequality):
            for part in (at_most(term.expression()) for term in quotient(each, unknowns)):
                if not holds(part, own):
                    others.append(part)
                    continue
                found = one_atom(part, own, unknowns)
                if found is None or (row := coefficient(found[0] * found[1].matrix, x, own)) is None:
                    return None
                rows.append(row)
        elif is_multiple_of_unknown(each.rhs, own):
            for term in spread(each.lhs / unscaled(each.rhs)[0], own):
                if not holds(term, own):
                    columns.append(term)
                elif (matrix := coefficient(term, x, own)) is not None:
                    matrices.append(matrix)
                else:
                    return None
        elif not holds(each.lhs, own) and trends(each.rhs, own) == {1}:
            covers.append(each)
        else:
            return None
    sums = zip(((size, size), (size, 1), (1, size)), (matrices, columns, rows), strict=True)
    matrix, lower, row = (_grouped(total(x.semifield, shape, terms), unknowns) for shape, terms in sums)
    return Linear(x, matrix, lower, row, tuple(covers), tuple(others))


def _grouped(matrix: MatrixExpr, unknowns: Set[str]) -> MatrixExpr:
    """With one term for each monomial in the unknown scalars, as in θ⁻¹ (A ⊕ B) ⊕ C."""
    if (groups := by_monomial(matrix, unknowns)) is None:
        return matrix
    return total(matrix.semifield, matrix.shape, (m * A for m, A in groups.items()))


def is_multiple_of_unknown(vector: MatrixExpr, names: Set[str]) -> bool:
    """Whether it is c x for a vector x of one of these names, and a scalar c that one may divide by."""
    scalar, body = unscaled(vector)
    is_unknown = isinstance(body, MatrixSymbol) and holds(body, names)
    return is_unknown and not holds(scalar, names) and is_never_zero(scalar)


def coefficient(term: MatrixExpr, x: MatrixSymbol, own: Set[str]) -> MatrixExpr | None:
    """M, if the term is M x and M holds none of the names `own`."""
    scalar, body = unscaled(term)
    inner = [each for each in factors_of(scalar) if holds(each, own)]
    if len(inner) == 1 and isinstance(inner[0], Inner):  # p (r x) = p r x
        scalar, body = scalar / inner[0], times(body, inner[0].matrix)
    *before, last = factors(body) or [body]
    if last != x or any(holds(each, own) for each in (scalar, *before)):
        return None
    return scalar * times(*before, Identity(x.semifield, x.shape[0]))


def linear_part(vector: MatrixExpr, x: MatrixSymbol) -> MatrixExpr:
    """The sum of the matrices M in the terms M x of a vector."""
    own = names_of([x])
    matrices = (coefficient(term, x, own) for term in spread(vector, own))
    return total(x.semifield, (vector.shape[0], x.shape[0]), (each for each in matrices if each is not None))
