"""The elimination lemma as a rule of the rewriting engine."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.optimization.problem import Problem
from tropsym.rewriting.changes import citing
from tropsym.rewriting.rules import Rule


def elimination_lemma(unknown: Any, *, prune: str = "full") -> Rule:
    """The rewrite rule that eliminates `unknown` from a `Problem`, and keeps its minimum.

    `prune` says which redundant terms to drop, as for `derive`.

    >>> from tropsym import MaxPlus, Problem, elimination_lemma
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> elimination_lemma(x).run(Problem(a / x + b * x, [x])).result.objective
    a**(1/2)*b**(1/2)
    """

    def smaller(problem: Problem) -> Problem | None:
        if name_of(unknown) not in map(name_of, problem.unknowns):
            return None
        return problem.eliminate(unknown, prune=prune).problem

    name = unknown if isinstance(unknown, str) else unicode_text(unknown)
    law = "min (a x^-p ⊕ b x^q) = a^(q/(p + q)) b^(p/(p + q))"
    # That law is the lemma for two terms and no box, so a trace does not cite it for a whole step.
    return Rule(f"eliminate {name}", law, smaller, Problem, citing(""))
