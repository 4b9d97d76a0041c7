"""A problem as rows, which is the form that the solver works on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import prod
from typing import Any, NoReturn

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, parts_of
from tropsym.algebra.columns import declared_sign
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.expansion import Expansion, Terms, expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA, Frame, constraint_rows, fresh_symbol, objective_rows
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    is_zero,
    terms_of,
)
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import absolute, divide
from tropsym.errors import InfeasibleError, InputError, NotTropicalError, UndecidableError
from tropsym.limiting import check_limit, limit, limits
from tropsym.polyhedra.projection import Merged, Polyhedron, Unpruned, irredundant
from tropsym.polyhedra.rows import Row, is_rational, never_holds, normalized, tightest
from tropsym.polyhedra.simplex import Infeasible, solve
from tropsym.polyhedra.table import RowTable

PRUNE_LEVELS: dict[str, Callable[[Sequence[Row]], Polyhedron]] = {
    "none": Unpruned.of,
    "like": Merged.of,
    "full": irredundant,
}


# Multiplying out pays if it makes no more terms than this, beyond twice the size of the text.
_FEW_TERMS = 300
_ENTRIES_PER_TERM = 100
_MOST_TESTED_FOR_A_CLASH = 100
_CASES_FOR_A_CLASH = 2000


class NotConvexError(NotTropicalError):
    """A problem has no tableau, because of a sum on the wrong side or an *or*: that is the `obstacle`."""

    def __init__(self, message: str, part: Any = None, obstacle: Any = None) -> None:
        super().__init__(
            f"{message} minimize, maximize and derive split such a problem into convex cases.", part
        )
        self.obstacle = part if obstacle is None else obstacle

    def __reduce__(self) -> tuple[Any, ...]:
        return NotTropicalError, (*self.args, self.part)


@dataclass(frozen=True)
class Tableau:
    """The rows of the objective, then those of the bounds and constraints, each with its origin."""

    frame: Frame
    table: RowTable
    origins: Mapping[int, Constraint] = field(default_factory=dict)
    regions: dict[str, Polyhedron] = field(default_factory=dict)
    is_literal: bool = False
    """Whether the objective keeps its like terms, as the paper's does."""
    unknowns: int | None = None
    """How many of the columns are unknowns, where that helps to refuse runaway work early."""

    @classmethod
    def of(cls, frame: Frame, region: Polyhedron, prune: str) -> Tableau:
        """The tableau of a region that is feasible and pruned already."""
        return cls(
            frame,
            RowTable(region.inequalities, frame.width),
            regions={prune: region},
            is_literal=prune == "none",
        )

    def objective(self) -> TropicalExpr:
        frame, rows = self.frame, self.table.rows
        if self.is_literal:
            return TropicalAdd(
                frame.semifield, *(frame.solved(row) for row in rows if row[LAMBDA]), evaluate=False
            )
        return frame.objective(rows)

    def constraints(self, without: Iterable[Constraint] = ()) -> tuple[Constraint, ...]:
        """The rows without λ, with two opposite ones as an equation."""
        rows = [row for row in self.table.rows if not row[LAMBDA]]
        rows = [rows[index] for index in tightest(rows)]
        quotients = (expand(c.lhs / c.rhs, formal=False).expression() for c in without)
        known = {term for quotient in quotients for term in terms_of(quotient)}
        found = self.frame.constraints(row for row in rows if not known or self._quotient(row) not in known)
        return tuple(each for each in found if each.func(*each.args) is not sympy.true)

    def _quotient(self, row: Row) -> TropicalExpr:
        """The monomial that the row keeps at most 𝟙, with exponent ±1 for its first symbol."""
        scale = absolute(next(filter(None, row[:-1]), 1)) if is_rational(row[:-1]) else 1
        constraint = self.frame.constraint(tuple(divide(entry, scale) for entry in row))
        return constraint.lhs / constraint.rhs

    def column(self, unknown: TropicalSymbol) -> int:
        return self.frame.bases.index(unknown)

    def region(self, prune: str) -> Polyhedron:
        """The feasible points, each with every λ above the objective there."""
        if prune not in PRUNE_LEVELS:
            raise InputError(f"prune is 'none', 'like' or 'full', not {prune!r}.")
        if prune not in self.regions:
            self._require_feasible()
            rows = [normalized(row) for row in self.table.rows]
            is_numeric = prune == "full" and self.unknowns == len(self.frame.bases)
            self.regions[prune] = (
                irredundant(rows, to_the_end=True) if is_numeric else PRUNE_LEVELS[prune](rows)
            )
        return self.regions[prune]

    def clash(self, indices: Iterable[int]) -> NoReturn:
        """Raise the error for rows that have no common solution."""
        raise clash_error(tuple(dict.fromkeys(map(self._culprit, indices))))

    def _culprit(self, index: int) -> Constraint:
        """The constraint as it was written; of a sum, only the term that takes part."""
        origin = self.origins.get(index)
        if origin is None or isinstance(origin.lhs, TropicalAdd):
            return self.frame.constraint(self.table.rows[index])
        return origin

    def _require_feasible(self) -> None:
        rows = {index: row for index, row in enumerate(self.table.rows) if not row[LAMBDA]}
        for index in filter(lambda index: never_holds(rows[index]), rows):
            self.clash([index])
        # Where a symbolic exponent leaves this open, elimination gives the conditions.
        with suppress(UndecidableError):
            result = solve(RowTable([*rows.values()], self.table.width), [0] * self.table.width)
            if isinstance(result, Infeasible):
                self.clash([*rows][k] for k in result.rows)


def infeasible(semifield: Semifield, constraints: Sequence[Claim]) -> InfeasibleError:
    """The error for constraints without a solution. It names only those that are needed, if that is quick."""
    if len(constraints) <= _MOST_TESTED_FOR_A_CLASH:
        with limits(cases=min(limit("cases"), _CASES_FOR_A_CLASH)):
            constraints = Assumptions(semifield).clash(constraints)
    signs = (sign for symbol in tropical_symbols(*constraints) for sign in parts_of(declared_sign(symbol)))
    return clash_error(tuple(dict.fromkeys([*constraints, *signs])))


def clash_error(constraints: tuple[Claim, ...]) -> InfeasibleError:
    lines = "".join(f"\n  {unicode_text(constraint)}" for constraint in constraints)
    what = "this constraint" if len(constraints) == 1 else "these constraints together"
    return InfeasibleError(f"No point meets {what}:{lines}", constraints)


def is_worth_expanding(*parts: sympy.Basic) -> bool:
    """False where products of sums would make far more terms than the text has.

    Symbolic exponents are always multiplied out, since a search would have to compare them.
    """
    sizes: dict[int, int] = {}
    exponents: set[sympy.Expr] = set()

    def terms(node: sympy.Basic) -> int:
        if not isinstance(node, TropicalAdd | TropicalMul | TropicalPow | Statement):
            sizes[id(node)] = 1
        elif id(node) not in sizes:
            exponents.update([node.exp] if isinstance(node, TropicalPow) else ())
            join = sum if isinstance(node, TropicalAdd) else prod
            sizes[id(node)] = join(
                map(terms, [node.base] if isinstance(node, TropicalPow) else node.args[1:])
            )
        return sizes[id(node)]

    return sum(map(terms, parts)) <= _FEW_TERMS + 2 * len(sizes) or any(
        each.free_symbols for each in exponents
    )


def tabulate(
    objective: TropicalExpr,
    constraints: Sequence[Claim],
    unknowns: Sequence[TropicalSymbol],
    parameters: Sequence[sympy.Symbol],
) -> Tableau:
    """Multiply a problem out. Bounds count as constraints, and a parameter as an unknown that stays."""
    semifield = objective.semifield
    for each in constraints:
        if not isinstance(each, Constraint):
            raise NotConvexError(f"The constraint {unicode_text(each)} is not convex.", each)
    size = len(constraints) * len(unknowns) // _ENTRIES_PER_TERM
    check_limit("terms", size, "The rows of this problem would take the room of {} terms")
    expansion = Expansion(semifield, unknowns, parameters, formal=False)
    try:
        terms = expansion.terms(objective)
    except NotTropicalError as error:
        if not isinstance(error.part, TropicalExpr):
            raise
        raise NotConvexError(error.args[0], error.part) from None
    parts = [(c, _quotient_terms(expansion, side, c)) for c in constraints for side in c.inequalities]
    rows = objective_rows(expansion.polynomial(terms))
    origins = {}
    for constraint, quotient in parts:
        for row in constraint_rows(expansion.polynomial(quotient)):
            origins[len(rows)] = constraint
            rows.append(row)
    rows += constraint_rows(expansion.polynomial(expansion.signs()))
    frame = Frame(semifield, expansion.bases, fresh_symbol(semifield, "mu", [*unknowns, *parameters]))
    return Tableau(frame, RowTable(rows, frame.width), origins, unknowns=len(unknowns))


def _quotient_terms(expansion: Expansion, inequality: Constraint, origin: Constraint) -> Terms:
    """The monomials that the inequality keeps at most 𝟙."""
    if is_zero(inequality.lhs):
        return {}
    if is_zero(inequality.rhs):
        raise clash_error((origin,))
    try:
        return expansion.terms(inequality.lhs / inequality.rhs)
    except NotTropicalError as error:
        if not isinstance(error.part, TropicalExpr):
            raise
        raise NotConvexError(
            f"The constraint {unicode_text(origin)} is not convex: to stay below the sum "
            f"{unicode_text(error.part)} is to stay below one term or another.",
            origin,
            error.part,
        ) from None
