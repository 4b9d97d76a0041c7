"""Replay a step of elimination by the rules of the paper's proof, on expressions instead of rows."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.functions import simplify
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol
from tropsym.limiting import check_limit
from tropsym.rewriting import (
    Conjunction,
    Rule,
    Trace,
    bottom_up,
    citing,
    distributivity,
    drop_true,
    isolate,
    join_bounds,
    rule,
    sequence,
    solve_for,
    split_sum,
    state_consistency,
)
from tropsym.rewriting.changes import DOMINATED

if TYPE_CHECKING:
    from tropsym.optimization.elimination import Step

# An expression takes about this many times the memory of its row.
_COST_OF_A_REWRITE = 20


def replay(step: Step) -> Trace:
    """From objective ≤ λ and the constraints on x, to the bounds of x and new objective ≤ λ."""
    semifield, x, lambda_ = step.semifield, step.variable, step.level
    below, neutral, above = map(step.terms, (-1, 0, 1))
    check_limit(
        "terms", _COST_OF_A_REWRITE * len(below) * len(above), "The proof would cost as much as {} terms"
    )
    monomials = [term for term in (*below, *above, *neutral) if isinstance(term, TropicalExpr)]
    start = Conjunction(
        semifield,
        Constraint.unevaluated(semifield, TropicalAdd(semifield, *monomials, evaluate=False), lambda_),
        *(term for term in (*below, *above) if isinstance(term, Constraint)),
    )
    rules = [
        *(split_sum, isolate(x), join_bounds, state_consistency(x)),
        *(bottom_up(distributivity), _split_except_bounds_of(x), drop_true, solve_for(lambda_), join_bounds),
    ]
    if step.prune == "full":
        rules.append(_absorption_on(step.problem.all_constraints, lambda_))
    return sequence(*rules).run(start)


def _split_except_bounds_of(x: TropicalSymbol) -> Rule:
    """The bounds of x are final, so only the rest is split."""

    @rule(split_sum.name, law=split_sum.law, explain=split_sum.explain)
    def split_the_rest(system: Conjunction) -> Conjunction:
        parts = ((None if c.rhs.has(x) else split_sum(c), c) for c in system.constraints)
        return Conjunction(system.semifield, *(whole if split is None else split for split, whole in parts))

    return split_the_rest


def _absorption_on(feasible: tuple[Constraint, ...], lambda_: TropicalSymbol) -> Rule:
    @rule("drop redundant terms", law="x ⊕ y = x for y ≤ x", explain=citing(DOMINATED))
    def drop_redundant(system: Conjunction) -> Conjunction:
        semifield = system.semifield
        return Conjunction(
            semifield,
            *(
                Constraint.unevaluated(semifield, simplify(c.lhs, feasible), lambda_)
                if c.rhs == lambda_
                else c
                for c in system.constraints
            ),
        )

    return drop_redundant
