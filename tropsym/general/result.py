"""The result for every size: the optimal value, its conditions and hypotheses, and all solutions."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySizeResult
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalPow, TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError, LimitError, NotAttainedError
from tropsym.general.bounds import GeneralBounds
from tropsym.general.formula import holds, names_of
from tropsym.general.linear import Linear, linear_part
from tropsym.general.matrices import (
    Blocks,
    Conjugate,
    Identity,
    Inner,
    MatrixExpr,
    Ones,
    TotalTrace,
    Zeros,
    factors,
    plus,
    times,
)
from tropsym.general.regularity import Regular, is_possible, not_zero, regular
from tropsym.general.series import closure
from tropsym.general.solving import DerivationError, Plan, Stage, Work, begun, remove_vectors, worked
from tropsym.general.sums import Named
from tropsym.general.systems import at_most
from tropsym.general.vector_laws import block_of
from tropsym.optimization.generators import GeneralSolution
from tropsym.rewriting.trace import Trace
from tropsym.typeset import Reported


class Result(AnySizeResult, Reported):
    """What is read off a finished derivation. `Theorem` adds the ways back to a fixed size."""

    def __init__(self, problem: Any) -> None:
        self.problem = problem
        self.work = worked(problem, problem.unknowns)

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @property
    def unknowns(self) -> tuple[Any, ...]:
        return self.problem.unknowns

    @property
    def parameters(self) -> tuple[Any, ...]:
        return self.problem.parameters

    @property
    def mu(self) -> TropicalSymbol:
        """The symbol that stands for the optimal value in the solutions."""
        return self.problem.mu

    @property
    def trace(self) -> Trace:
        """The proof: each law that was applied, with the system before and after it."""
        return self.work.trace

    @cached_property
    def optimum(self) -> TropicalExpr | None:
        """The minimum or the maximum, whichever was asked for. None if there is no greatest value."""
        return self.work.optimum(self.work.value.compact())

    @property
    def minimum(self) -> TropicalExpr:
        if self.problem.maximizes or self.optimum is None:
            raise AttributeError("This is the solution of a maximum. See .maximum.")
        return self.optimum

    @property
    def maximum(self) -> TropicalExpr | None:
        if not self.problem.maximizes:
            raise AttributeError("This is the solution of a minimum. See .minimum.")
        return self.optimum

    @property
    def value(self) -> sympy.Expr:
        """The conventional form, which only a formula of fixed size has."""
        return self.semifield.ends[1] if self.optimum is None else self.optimum.conventional()

    @property
    def attained(self) -> bool:
        """Whether some point is optimal, where the `hypotheses` hold."""
        return not is_zero(self.work.value)

    @cached_property
    def conditions(self) -> tuple[Any, ...]:
        """What the parameters must meet for the problem to have a feasible point."""
        return stated_conditions(self.work)

    @cached_property
    def hypotheses(self) -> tuple[Any, ...]:
        """Where the laws need something not to be 𝟘. The optimal value needs only those in `trace.result`."""
        more = not_zero(self.work.value, set()) if self.attained and not self.work.reaches else []
        with suppress(InputError, NotAttainedError):
            more += (each for each in self.general_solution.provided if each not in self.conditions)
        return tuple(dict.fromkeys([*self.work.hypotheses, *more]))

    @property
    def is_complete(self) -> bool:
        """Whether `bounds` and `general_solution` describe all solutions, and not only some."""
        return not self.work.reaches and all(stage.is_exact for stage in self.described.stages)

    @cached_property
    def bounds(self) -> ByUnknown[GeneralBounds]:
        """Of each scalar, in `mu` and the scalars before it, and of a vector that ranges over a box."""
        self._require_solutions()
        work = self.described
        table = {work.level: self.mu**-1 if self.work.is_inverted else self.mu}
        found = (bounds_at(stage, table) for stage in work.stages[::-1] if stage.variable not in work.stacked)
        return ByUnknown({each.variable: each for each in found if each is not None})

    @cached_property
    def general_solution(self) -> GeneralSolution:
        """The optimal vectors, stacked, as x = S u. If `is_complete` is False, it holds one of them.

        Its μ counts as the optimal value. A scalar that names a factor counts as one of its possible values,
        and `bounds` has them all.
        """
        self._require_solutions()
        work, vectors = self.described, self.problem.vectors
        if not vectors:
            raise InputError("There is no unknown vector. The solutions are in .bounds.")
        provided = [*self.conditions, *work.hypotheses, *not_zero(self.work.value, set())]
        values = self._choices(work, fixed=False)
        if not self.is_complete:
            points = _points(work, values)
            point = Blocks(self.semifield, 1, *(points[x] for x in work.stacked or vectors))
            return GeneralSolution(
                Identity(self.semifield, point.shape[0]), point, point, vectors, tuple(provided), False
            )
        parts: Linear = work.stages[0].sides
        matrix, lower, row = (swapped(each, values) for each in (parts.matrix, parts.lower, parts.row))
        paths = closure(matrix)
        upper = None if isinstance(row, Zeros) else times(row, paths).conjugate()
        if upper is not None:
            needed = regular(parts.row, work.unknowns, provided)
            provided += needed if is_possible(needed) else []  # a block without a bound has 𝟘 there
        return GeneralSolution(
            paths, None if isinstance(lower, Zeros) else lower, upper, vectors, tuple(provided)
        )

    def point(self) -> ByUnknown[Any]:
        """One optimal point in closed form, where the `conditions` and the `hypotheses` hold."""
        self._require_solutions()
        points = _points(self.work, self._choices(self.work, fixed=True))
        for z, group in zip(self.work.stacked, self.work.plan.groups, strict=False):
            points |= {x: block_of(points[z], group, x) for x in group}
        return ByUnknown({x: points[x] for x in self.unknowns})

    def _require_solutions(self) -> None:
        if not self.attained:
            raise NotAttainedError(
                "There is no optimal point: the objective only tends to its optimum. Bound the unknowns."
            )
        is_open = any(not stage.is_exact and stage.is_scalar for stage in self.work.stages)
        if self.work.reaches or is_open:
            raise InputError(
                "The laws give the optimal value, but no point. Ask the result of subs or at_size."
            )

    @cached_property
    def described(self) -> Work:
        """The derivation whose stages describe the solutions. To give all, it must stack the vectors."""
        work = self.work
        if len(work.plan.groups) < 2 or work.reaches or not all(stage.is_exact for stage in work.stages):
            return work
        with suppress(DerivationError, LimitError):
            stacked = begun(self.problem, self.unknowns, Plan((self.problem.vectors,)))
            remove_vectors(stacked)
            return worked(self.problem, self.unknowns, stacked=True) if stacked.scalars else stacked
        return replace(work, stages=[replace(stage, is_exact=stage.is_scalar) for stage in work.stages])

    def _choices(self, work: Work, *, fixed: bool) -> dict[Any, Any]:
        """A value for λ and the scalars that name factors, and if `fixed` for the unknown scalars too."""
        semifield = self.semifield
        mu = Named(semifield, self.mu, self.optimum)
        values: dict[Any, Any] = {work.level: mu**-1 if self.work.is_inverted else mu}
        for stage in reversed(work.stages):
            x = stage.variable
            if isinstance(x, TropicalSymbol) and (fixed or x not in self.unknowns):
                lower, inverse = (swapped(side, values) for side in stage.sides)
                # It lies within the bounds, and is not 𝟘 even if one of these sums is.
                value = lower + (inverse + semifield.one) ** -1
                values[x] = (
                    value if x in self.unknowns or value == semifield.one else Named(semifield, x, value)
                )
        return values


def _points(work: Work, values: Mapping[Any, Any]) -> dict[Any, Any]:
    """The values of the scalars, and with them one for each vector, from the last that left to the first."""
    points = dict(values)
    for stage in reversed(work.stages):
        if not stage.is_scalar:
            points[stage.variable] = _a_solution(stage.sides).xreplace(points)
    return points


def _a_solution(parts: Linear) -> MatrixExpr:
    """The greatest solution if there are covers and a bound. Else one that needs no hypothesis."""
    if parts.covers and not isinstance(parts.row, Zeros):
        return parts.greatest
    paths, ones = parts.matrix.star(), Ones(parts.x.semifield, parts.x.shape[0])
    scales = (times(linear_part(cover.rhs, parts.x), ones).conjugate() @ cover.lhs for cover in parts.covers)
    below = plus(ones.conjugate(), times(parts.row, paths)).conjugate()
    return times(paths, plus(parts.lower, below, *(scale * ones for scale in scales)))


def stated_conditions(work: Work) -> tuple[Any, ...]:
    """As a paper states them: g ≤ h for h⁻ g ≤ 𝟙, and Tr(B) in one inequality with the paths of B*."""
    one = work.level.semifield.one
    joined, others = [], []
    for row in work.conditions:
        is_unit = isinstance(row, Constraint) and row.rhs == one
        first, *rest = factors(row.lhs.matrix) if is_unit and isinstance(row.lhs, Inner) else [None]
        if (
            isinstance(first, Conjugate)
            and len(rest) == 1
            and Regular(one.semifield, first.args[1]) in work.hypotheses
        ):
            others.append(rest[0] <= first.args[1])
        elif is_unit and row.lhs.has(TotalTrace, Inner):
            joined.append(row.lhs)
        else:
            others.append(row)
    return (*([at_most(one.semifield.sum(joined))] if joined else []), *others)


def bounds_at(stage: Stage, table: Mapping[Any, Any]) -> GeneralBounds | None:
    """None for a vector whose solutions are no box."""
    x, zero = stage.variable, stage.variable.semifield.zero
    if isinstance(parts := stage.sides, Linear):
        if parts.covers or not isinstance(parts.matrix, Zeros):
            return None
        lower = zero if isinstance(parts.lower, Zeros) else swapped(parts.lower, table)
        return GeneralBounds(
            x, lower, None if isinstance(parts.row, Zeros) else swapped(parts.row.conjugate(), table)
        )
    lower, inverse = parts
    return GeneralBounds(x, swapped(lower, table), None if is_zero(inverse) else swapped(inverse**-1, table))


def swapped(node: Any, table: Mapping[Any, Any]) -> Any:
    """With other parts for some symbols. Unlike `subs` it leaves the exponents and the order as they are."""
    if not holds(node, names_of(table)):
        return node
    if node.is_Symbol:
        return table[node]
    parts = [swapped(part, table) for part in node.args]
    if isinstance(node, TropicalPow) and isinstance(parts[1], TropicalPow):
        return parts[1] ** parts[2]
    return node.unevaluated(*parts)
