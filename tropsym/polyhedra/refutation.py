"""Proofs that a system has no solution, and their check. It shares no logic with the search for them.

A proof goes through the options of a choice, and in each through those of another, until the facts at
hand contradict each other: a sum of multiples of them says 0 < 0, or c ≤ 0 for a positive number c.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from tropsym.arithmetic.real import Scalar, sign
from tropsym.polyhedra.rows import Row
from tropsym.polyhedra.systems import AllOf, AnyOf, Fact, Strict, System, conjuncts, opposite, row_of


@dataclass(frozen=True, slots=True)
class Clash:
    """Facts with the weights under which they contradict each other. `goal` is the weight of the goal."""

    facts: tuple[Fact, ...]
    weights: tuple[Scalar, ...]
    goal: Scalar = 0


@dataclass(frozen=True, slots=True)
class Split:
    """A refutation for each option of a choice. It may use that the options before it fail."""

    choice: AnyOf
    branches: tuple[tuple[System, Refutation], ...]


Refutation: TypeAlias = Clash | Split


def refutes(proof: Refutation, system: System, goal: Row | None = None) -> bool:
    """Whether the proof shows that the system has no solution, or none at which `goal` is negative."""
    waiting = [(proof, frozenset(conjuncts(system)))]
    while waiting:
        step, known = waiting.pop()
        if isinstance(step, Clash):
            if not (known.issuperset(step.facts) and _contradicts(step, goal)):
                return False
            continue
        if step.choice not in known or {option for option, _ in step.branches} != set(step.choice.parts):
            return False
        for option, branch in step.branches:
            waiting.append((branch, known.union(conjuncts(option))))
            if not isinstance(option, AllOf | AnyOf):
                known |= {opposite(option)}
    return True


def _contradicts(clash: Clash, goal: Row | None) -> bool:
    used = list(zip(clash.facts, clash.weights, strict=True))
    if clash.goal and goal is not None:
        used.append((Strict(goal), clash.goal))
    if not used or any(sign(weight) <= 0 for _, weight in used):
        return False
    columns = zip(*([weight * entry for entry in row_of(fact)] for fact, weight in used), strict=True)
    *slopes, constant = map(sum, columns)
    is_strict = any(isinstance(fact, Strict) for fact, _ in used)
    return not any(map(sign, slopes)) and sign(constant) >= (0 if is_strict else 1)


def stays_inside(system: System, point: Sequence[Scalar], target: Sequence[Scalar]) -> bool:
    """Whether one convex piece of the system holds the point, and the way from there up to the target.

    Both end in a weight: 1 for a point, and 0 for a target that is a direction.
    """
    if isinstance(system, AllOf | AnyOf):
        join = all if isinstance(system, AllOf) else any
        return join(stays_inside(part, point, target) for part in system.parts)
    here, there = (sum(a * z for a, z in zip(row_of(system), v, strict=True)) for v in (point, target))
    return sign(here) <= (-1 if isinstance(system, Strict) else 0) and sign(there) <= 0


def count_cases(proof: Refutation) -> int:
    """The number of clashes in which the proof ends."""
    count, waiting = 0, [proof]
    while waiting:
        step = waiting.pop()
        count += isinstance(step, Clash)
        waiting += [] if isinstance(step, Clash) else [branch for _, branch in step.branches]
    return count
