"""The elimination lemma as a rule of the rewriting engine."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.optimization.problem import Problem
from tropsym.rewriting.changes import citing
from tropsym.rewriting.rules import Rule


def elimination_lemma(unknown: Any, *, prune: str = "full") -> Rule:
    """The lemma as a rewrite rule, from a `Problem` to the smaller one. Both have the same minimum."""

    def smaller(problem: Problem) -> Problem | None:
        if name_of(unknown) not in map(name_of, problem.unknowns):
            return None
        return problem.eliminate(unknown, prune=prune).problem

    name = unknown if isinstance(unknown, str) else unicode_text(unknown)
    law = "min (a x^-p ⊕ b x^q) = a^(q/(p + q)) b^(p/(p + q))"
    # That law is the lemma for two terms and no box, so a trace does not cite it for a whole step.
    return Rule(f"eliminate {name}", law, smaller, Problem, citing(""))
