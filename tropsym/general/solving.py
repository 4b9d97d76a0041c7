"""The order in which the laws are applied.

Vectors leave first, which puts the unknown scalars into traces and stars. They are brought out of those, and
leave one after another. What remains is solved for λ. Where there is a choice, the plan that gives the
shorter formula is tried first.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, permutations
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.printing.text import unicode_text
from tropsym.errors import InfeasibleError, LimitError, NotTropicalError, TropsymError
from tropsym.general import cycle_laws, maxima, scalar_laws, vector_laws
from tropsym.general.formula import fresh_names, holds, names_in, names_of, nodes_in
from tropsym.general.givens import sizes_in
from tropsym.general.linear import linear_in
from tropsym.general.matrices import MatrixInequality, MatrixSymbol
from tropsym.general.regularity import Hypothesis
from tropsym.general.series import Reach
from tropsym.general.statement import Stated
from tropsym.general.systems import Reached, at_most, hypotheses_of, inequalities_of
from tropsym.matrices import DivergenceError
from tropsym.rewriting.rules import Rule
from tropsym.rewriting.trace import Rewrite, Trace

_MOST_ORDERS = 6
_MOST_MONOMIALS_IN_A_STAR = 4


class DerivationError(NotTropicalError):
    """No law applies to the inequality `part`. `trace` has the steps that led to it."""

    trace: Trace


@dataclass(frozen=True)
class Plan:
    """The choices of one attempt."""

    groups: tuple[tuple[MatrixSymbol, ...], ...] = ()
    """The vectors in the order in which they leave. Those of one group are stacked."""
    commutes: bool = True
    """Whether (r x)(x⁻ p) becomes x⁻ p r x, or else one of its factors gets a name."""
    most: int = 1
    """Monomials in one star."""


@dataclass(frozen=True)
class Stage:
    """How an unknown was bounded when it left. `sides` are a and b in a ≤ x, b ≤ x⁻¹, or a `Linear`."""

    variable: Any
    sides: Any
    first_step: int
    is_exact: bool = True
    """False if not all values within the bounds lead to a solution."""

    @property
    def is_scalar(self) -> bool:
        return isinstance(self.variable, TropicalSymbol)


@dataclass
class Work:
    """One attempt, and all that it has found."""

    problem: Stated
    level: TropicalSymbol
    start: Conjunction
    scalars: list[TropicalSymbol]
    plan: Plan = Plan()
    steps: list[Rewrite] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)
    stacked: list[MatrixSymbol] = field(default_factory=list)

    @property
    def system(self) -> Conjunction:
        return self.steps[-1].after if self.steps else self.start

    @property
    def trace(self) -> Trace:
        return Trace(self.start, tuple(self.steps), finished=True)

    @property
    def unknowns(self) -> frozenset[str]:
        vectors = [x for group in self.plan.groups for x in group]
        return frozenset(names_of([self.level, *self.scalars, *vectors, *self.stacked]))

    @property
    def reaches(self) -> bool:
        """Whether it works on λ ≤ f, and not on f ≤ λ."""
        return any(isinstance(row, Reached) for row in self.start.constraints)

    @property
    def is_inverted(self) -> bool:
        """Whether it works on a maximum as the minimum of the inverse."""
        return self.problem.maximizes and not self.reaches

    def optimum(self, value: TropicalExpr) -> TropicalExpr | None:
        """The problem's optimal value, from the bound of λ. None if there is no greatest value."""
        if not self.is_inverted:
            return value
        return None if is_zero(value) else value**-1

    @property
    def value(self) -> TropicalExpr:
        """The bound of λ that remains."""
        rows = (row for row in inequalities_of(self.system) if holds(row, names_in(self.level)))
        return self.level.semifield.sum(row.rhs if self.reaches else row.lhs for row in rows)

    @property
    def conditions(self) -> tuple[Any, ...]:
        return tuple(row for row in inequalities_of(self.system) if not holds(row, names_in(self.level)))

    @property
    def hypotheses(self) -> tuple[Any, ...]:
        return hypotheses_of(self.system)

    def apply(self, *rules: Rule) -> bool:
        """Each rule once, in turn. Whether any of them applied."""
        count = len(self.steps)
        for rule in rules:
            before = self.system
            try:
                after = rule(before)
            except DivergenceError:
                after = sympy.false
            if after is sympy.false:
                raise InfeasibleError("No point meets the constraints.", self.problem.all_constraints)
            if after is not None and set(after.args) != set(before.args):
                self.steps.append(Rewrite(rule, before, after, before))
        return len(self.steps) > count

    def require_gone(self, *unknowns: Any) -> None:
        rows = [row for row in inequalities_of(self.system) if holds(row, names_of(unknowns))]
        if rows:
            raise self.stopped(max(rows, key=lambda row: len(unicode_text(row))), unknowns)

    def stopped(self, row: Any, unknowns: Sequence[Any]) -> DerivationError:
        example = ", ".join(f"{size}: 3" for size in sizes_in(*self.problem.parts))
        after = f"after the step '{self.steps[-1].rule.name}'" if self.steps else "at once"
        names = " and ".join(map(unicode_text, unknowns))
        error = DerivationError(
            f"The derivation for every size stopped {after}, at\n  {unicode_text(row)}\n"
            f"No law{' takes ' + names + ' out of' if names else ' applies to'} this line. "
            f"At a fixed size the problem can be solved: pass on Problem(...).at_size({{{example}}}).",
            row,
        )
        error.trace = self.trace
        return error


def worked(problem: Stated, leaving: Sequence[Any], *, stacked: bool = False) -> Work:
    """The first attempt that removes these unknowns. The others count as parameters."""
    errors: list[TropsymError] = []
    vectors = tuple(x for x in leaving if isinstance(x, MatrixSymbol))
    for reaches in (True, False) if problem.maximizes else (False,):
        for plan in _plans(vectors, stacked):
            if reaches and (plan != Plan(plan.groups) or any(len(group) > 1 for group in plan.groups)):
                continue
            try:
                work = begun(problem, leaving, plan, reaches)
                (_find_maximum if reaches else _find_minimum)(work)
            except (DerivationError, LimitError) as error:
                errors.append(error)
            else:
                return work
    raise errors[0]


def _plans(vectors: tuple[MatrixSymbol, ...], stacked: bool) -> Iterator[Plan]:
    if not vectors:
        yield Plan()
        return
    orders = [] if stacked else islice(permutations(vectors[::-1]), _MOST_ORDERS)
    groupings = [tuple((x,) for x in order) for order in orders] + [(vectors,)] * (len(vectors) > 1)
    yield from (Plan(groups, commutes) for groups in groupings for commutes in (True, False))
    yield from (Plan(groups, most=_MOST_MONOMIALS_IN_A_STAR) for groups in groupings[::-1])


def begun(problem: Stated, leaving: Sequence[Any], plan: Plan, reaches: bool = False) -> Work:
    """Put λ above the objective. With matrices it is called θ, since λ(A) is the eigenvalue."""
    semifield, f = problem.semifield, problem.objective
    level = problem.fresh("theta" if plan.groups else "lambda")
    if reaches:
        goal = Reached.unevaluated(semifield, level, f)
    else:
        goal = at_most(f**-1 if problem.maximizes else f, level)
    constraints = problem.constraints_on(leaving)
    rows = [side for each in constraints for side in getattr(each, "inequalities", [each])]
    scalars = [x for x in leaving if isinstance(x, TropicalSymbol)]
    work = Work(problem, level, Conjunction(semifield), scalars, plan)
    for row in rows:
        is_scalar = type(row) is Constraint and not is_zero(row.rhs)
        if not is_scalar and not isinstance(row, MatrixInequality | Hypothesis):
            raise work.stopped(row, ())
    work.start = Conjunction(semifield, *dict.fromkeys([goal, *rows]))
    return work


def _find_minimum(work: Work) -> None:
    remove_vectors(work)
    level, unknowns = work.level, work.unknowns
    reach = Reach(work.plan.most, spare_powers=min(len(work.scalars), 1))
    split = scalar_laws.split_sums(unknowns)
    work.apply(split)
    while work.apply(cycle_laws.close_cycles(unknowns)):
        pass
    work.apply(cycle_laws.separate_blocks(unknowns))
    opening = cycle_laws.solve_traces, cycle_laws.expand_stars, cycle_laws.go_by_entries
    work.apply(*(law(unknowns, reach) for law in opening))
    for x in work.scalars[::-1]:
        _remove_scalar(work, x)
        work.apply(split, scalar_laws.solve_for(level, unknowns))
        box = work.problem.bounds.get(x)
        if box and all(isinstance(side, TropicalSymbol) and not holds(side, unknowns) for side in box):
            work.apply(scalar_laws.join_signs(level, box.lower, box.upper))
        work.apply(scalar_laws.absorb(level))
    if not work.scalars:
        work.apply(scalar_laws.solve_for(level, unknowns), scalar_laws.absorb(level))
    while work.apply(cycle_laws.open_cycles(unknowns)):
        pass
    for row in inequalities_of(work.system):
        if holds(row, unknowns) and (row.rhs != level or holds(row.lhs, unknowns)):
            raise work.stopped(row, [level])


def _remove_scalar(work: Work, x: TropicalSymbol) -> None:
    unknowns, first = work.unknowns, len(work.steps)
    work.apply(
        scalar_laws.split_sums(unknowns),
        scalar_laws.split_by_sign(x, unknowns),
        scalar_laws.isolate(x, unknowns),
    )
    lower, inverse, _ = scalar_laws.sides_of(work.system, x)
    if work.reaches:
        work.apply(maxima.scalar_to_its_ends(x, unknowns))
    is_exact = not work.apply(scalar_laws.take_an_end(x, unknowns))
    work.stages.append(Stage(x, (lower, inverse), first, is_exact))
    work.apply(scalar_laws.pair_bounds(x))
    if left := [row for row in scalar_laws.sides_of(work.system, x)[2] if holds(row, names_in(x))]:
        raise work.stopped(left[0], [x])


def remove_vectors(work: Work) -> None:
    for group in work.plan.groups:
        own, first, x = names_of(group), len(work.steps), group[0]
        while work.apply(cycle_laws.turn_cycles(own)):
            pass
        work.apply(vector_laws.untranspose(own), vector_laws.residuate(own, work.unknowns))
        work.apply(scalar_laws.split_sums(work.unknowns))
        if work.plan.commutes:
            work.apply(vector_laws.commute_scalars(own, work.unknowns))
        while work.apply(
            vector_laws.name_a_factor(own, work.unknowns, t := work.problem.fresh("t", work.unknowns))
        ):
            work.scalars.append(t)
        work.apply(vector_laws.clear_conjugates(own, work.unknowns))
        if len(group) > 1:
            name = next(fresh_names("z w v", work.problem.names | names_of(nodes_in(work.system))))
            x = MatrixSymbol(x.semifield, name, sum(each.shape[0] for each in group), 1)
            work.stacked.append(x)
            work.apply(vector_laws.stack(group, x, work.unknowns))
            work.require_gone(*group)
        _remove_vector(work, x, first)


def _remove_vector(work: Work, x: MatrixSymbol, first: int) -> None:
    unknowns = work.unknowns
    work.apply(vector_laws.collect(x, unknowns))
    if (parts := linear_in(work.system, x, unknowns)) is None:
        rows = work.system.constraints
        culprit = next(row for row in rows if not linear_in(Conjunction(x.semifield, row), x, unknowns))
        raise work.stopped(culprit, [x])
    work.stages.append(Stage(x, parts, first, not parts.covers))
    if work.reaches:
        work.apply(maxima.vector_to_its_ends(x, unknowns))
    for law in vector_laws.take_greatest, vector_laws.scale_up, vector_laws.vector_lemma:
        work.apply(law(x, unknowns))
    work.require_gone(x)


def _find_maximum(work: Work) -> None:
    remove_vectors(work)
    for x in work.scalars[::-1]:
        _remove_scalar(work, x)
    work.apply(scalar_laws.split_sums(work.unknowns))
