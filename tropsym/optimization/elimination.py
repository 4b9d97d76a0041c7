"""Lemma 2 of the paper, which removes one unknown x. With one unknown it is Proposition 1.

Put λ above the objective, and sort the inequalities aᵢ x^pᵢ ≤ λ by the sign of the exponent:

    pᵢ < 0 bounds x from below:    (aᵢ / λ)^(-1/pᵢ) ≤ x
    pₖ > 0 bounds x from above:    (aₖ / λ)^(1/pₖ) ≤ x⁻¹
    pᵢ = 0 does not involve x:     aᵢ ≤ λ

An x exists if and only if each lower bound is at most each upper bound. For a pair of monomials this says

    aᵢ^(pₖ / (pₖ - pᵢ)) aₖ^(-pᵢ / (pₖ - pᵢ)) ≤ λ,

so the pairs and the monomials without x make up the new objective. A side of the box, or a constraint, is
an inequality without λ and pairs in the same way: h with pᵢ < 0 gives aᵢ h^pᵢ, and g with pₖ > 0 gives
aₖ g^pₖ. A pair of two such has no λ, and is a constraint of the smaller problem.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, fresh_symbol
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError
from tropsym.optimization.proof import replay
from tropsym.optimization.reasons import Reason, reason, stated
from tropsym.optimization.tableau import Tableau, clash_error
from tropsym.polyhedra.projection import Polyhedron, by_sign
from tropsym.polyhedra.rows import Row, always_holds, combined, never_holds, normalized
from tropsym.rewriting.trace import Trace
from tropsym.typeset import Reported

if TYPE_CHECKING:
    from tropsym.optimization.problem import Problem

Fate = Literal["kept", "like", "redundant", "true"]


def eliminate(problem: Problem, x: TropicalSymbol, prune: str) -> Step:
    """The lemma: from a problem to a smaller problem and the bounds of x."""
    tableau = problem.tableau
    shadow = tableau.region(prune).project(tableau.column(x))
    if problem.parameters and any(map(never_holds, shadow.rows)):
        raise clash_error(problem.all_constraints)
    remaining = (bounds for bounds in problem.bounds.values() if bounds.variable != x)
    smaller = problem.from_tableau(Tableau.of(tableau.frame, shadow, prune), remaining, problem.parameters)
    return Step(x, problem, smaller, prune)


def backward_elimination(problem: Problem, prune: str) -> tuple[Step, ...]:
    """Eliminate x_N, …, x₁."""
    problem.tableau.region(prune)  # finds a clash even where there is no unknown
    steps: list[Step] = []
    for x in reversed(problem.unknowns):
        steps.append(eliminate(steps[-1].problem if steps else problem, x, prune))
    return tuple(steps)


@dataclass(frozen=True)
class Pair:
    """What lower bound number `lower` and upper bound number `upper` combine to, and what became of it.

    It was kept; a like term is at least as great; the others make it redundant; or it is always true.
    """

    lower: int
    upper: int
    result: TropicalExpr | Constraint
    fate: Fate


@dataclass(frozen=True, repr=False)
class Step(Remembering, Reported):
    """The elimination of one `variable`: `source` is the problem before it, and `problem` is what remains.

    >>> from tropsym import MaxPlus, Problem
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> step = Problem(a / x + b * x, [x]).eliminate(x)
    >>> step.objective
    a**(1/2)*b**(1/2)
    """

    variable: TropicalSymbol
    source: Problem
    problem: Problem
    prune: str

    @property
    def semifield(self) -> Semifield:
        return self.source.semifield

    @property
    def objective(self) -> TropicalExpr:
        """The new objective, in which the variable does not occur."""
        return self.problem.objective

    @cached_property
    def bounds(self) -> Bounds:
        """The `Bounds` of the variable, in `mu` and the unknowns that remain."""
        column = self.source.tableau.column(self.variable)
        return self._frame.bounds(column, *self._region.sides(column))

    @property
    def lower(self) -> TropicalExpr:
        """The lower side of `bounds`."""
        return self.bounds.lower

    @property
    def upper(self) -> TropicalExpr | None:
        """The upper side of `bounds`."""
        return self.bounds.upper

    @cached_property
    def level(self) -> TropicalSymbol:
        """The symbol λ, which lies above the objective."""
        return fresh_symbol(self.semifield, "lambda", [*self._frame.bases, *self.source.parameters])

    @cached_property
    def proof(self) -> Trace:
        """The same step once more, by the small rules of the paper's proof."""
        return replay(self)

    def terms(self, sign: int) -> tuple[TropicalExpr | Constraint, ...]:
        """The monomials and constraints in which the variable has an exponent of this sign: -1, 0 or 1."""
        if sign not in self._groups:
            raise InputError(f"The sign of an exponent is -1, 0 or 1, not {sign!r}.")
        return tuple(map(self._shown, self._groups[sign]))

    def bound(self, sign: int, index: int) -> TropicalExpr:
        """The lower (-1) or upper (1) bound of the variable that `terms(sign)[index]` gives, in λ."""
        if sign not in (-1, 1):
            raise InputError(f"A bound comes from an exponent of sign -1 or 1, not {sign!r}.")
        column = self.source.tableau.column(self.variable)
        return self._in_level.solved(self._groups[sign][index], column) ** -sign

    def why_dropped(self, pair: Pair) -> Reason:
        """What in the smaller problem makes the result of a pair needless."""
        column = self.source.tableau.column(self.variable)
        row = combined(self._groups[-1][pair.lower], self._groups[1][pair.upper], column)
        return reason(self.problem.tableau, row)

    def dropped_before(self, most: int) -> tuple[int, list[Reason]]:
        """How many terms and constraints of the source are needless, and why if they are at most `most`."""
        tableau = self.source.tableau
        rows = [normalized(row) for row in tableau.table.rows]
        return _needless(rows, Tableau.of(tableau.frame, self._region, self.prune), most)

    def dropped_after(self, most: int) -> tuple[int, list[Reason]]:
        """The same for those without the variable, which the results of the pairs can make needless."""
        return _needless(self._groups[0], self.problem.tableau, most)

    def pairs(self, *, kept_only: bool = False) -> Iterator[Pair]:
        """Each of `terms(-1)` combined with each of `terms(1)`."""
        for lower, upper, row, fate in self.fates():
            if fate == "true" and not kept_only:
                # Both sides as they were: -3 ≤ 3 says more than 0 ≤ 6.
                column = self.source.tableau.column(self.variable)
                g, h = (self._frame.solved(self._groups[s][i], column) for s, i in ((-1, lower), (1, upper)))
                yield Pair(lower, upper, Constraint.unevaluated(self.semifield, g, h**-1), fate)
            elif fate == "kept" or not kept_only:
                yield Pair(lower, upper, self._shown(row), fate)

    def fates(self) -> Iterator[tuple[int, int, Row, Fate]]:
        """The same as rows, which is quicker where only their number matters."""
        column = self.source.tableau.column(self.variable)
        result = self.problem.tableau.table.rows
        slopes = {row[:-1]: row[-1] for row in result}
        unclaimed = set(slopes) - {row[:-1] for row in self._groups[0] if slopes.get(row[:-1]) == row[-1]}
        for i, lower in enumerate(self._groups[-1]):
            for k, upper in enumerate(self._groups[1]):
                row = combined(lower, upper, column)
                if always_holds(row):
                    yield i, k, row, "true"
                elif self.prune == "none" or (row[:-1] in unclaimed and slopes[row[:-1]] == row[-1]):
                    unclaimed.discard(row[:-1])
                    yield i, k, row, "kept"
                else:
                    yield i, k, row, "like" if row[:-1] in slopes else "redundant"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self.source).eliminate, prune=self.prune), (self.source, self.variable)

    @property
    def _frame(self) -> Frame:
        return self.source.tableau.frame

    @cached_property
    def _in_level(self) -> Frame:
        return replace(self._frame, mu=self.level)

    @property
    def _region(self) -> Polyhedron:
        return self.source.tableau.region(self.prune)

    @cached_property
    def _groups(self) -> dict[int, list[Row]]:
        return by_sign(self._region.inequalities, self.source.tableau.column(self.variable))

    def _shown(self, row: Row) -> TropicalExpr | Constraint:
        return stated(self._frame, row)


def _needless(rows: Sequence[Row], rest: Tableau, most: int) -> tuple[int, list[Reason]]:
    kept = set(rest.table.rows)
    gone = [row for row in dict.fromkeys(rows) if row not in kept and not always_holds(row)]
    return len(gone), [reason(rest, row) for row in gone] if len(gone) <= most else []
