"""Judge a line that states the optimum, as in "μ = f, g ≤ h", or where it is attained, as in "x = 1"."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, both, parts_of
from tropsym.algebra.constraints import Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.byhand.differences import NO_OPTIMUM, between_points
from tropsym.byhand.lines import Objective, unknowns_in
from tropsym.byhand.smaller import Judged, judge_smaller, new_letters
from tropsym.optimization.problem import Problem


@dataclass(frozen=True)
class Optimum:
    """`letter` equals each of the `values`, where the `conditions` hold, and is attained at the `points`."""

    letter: TropicalSymbol
    values: tuple[TropicalExpr, ...]
    conditions: tuple[Claim, ...]
    points: tuple[Claim, ...]


def is_point(start: Problem, line: Claim, known: Assumptions) -> bool:
    """Whether the line only gives values to unknowns."""
    parts = parts_of(line)
    are_values = all(isinstance(part, Equation) and part.lhs in start.unknowns for part in parts)
    return bool(parts) and are_values and not new_letters(start, line, known)


def optima_in(start: Problem, line: Claim, known: Assumptions) -> Iterator[Optimum]:
    """The readings of a line that equates a new letter: "μ = a, a = b" is a chain, or has a condition."""
    letters = new_letters(start, line, known)
    holding = [part for part in parts_of(line) if part.has(*letters)]
    if len(letters) != 1 or len(holding) != 1 or not isinstance(holding[0], Equation):
        return
    (letter,), (stated,) = letters, holding
    side, value = (stated.lhs, stated.rhs)[:: 1 if stated.lhs == letter else -1]
    if side != letter or value.has(letter):
        return
    unchained = [part for part in parts_of(line) if part != stated]
    others, chain = list(unchained), [value]
    while link := [part for part in others if isinstance(part, Equation) and part.lhs == chain[-1]]:
        chain.append(link[0].rhs)
        others.remove(link[0])
    for values, rest in [(chain, others), ([value], unchained)][: len(chain)]:
        points = [] if unknowns_in(start, *values) else [each for each in rest if unknowns_in(start, each)]
        conditions = [each for each in rest if each not in points]
        yield Optimum(letter, tuple(values), tuple(conditions), tuple(points))


def judge_optimum(problems: Sequence[Problem], stated: Optimum, known: Assumptions) -> Judged:
    """μ is the optimum of the start. Any other letter is that of its inverse, once a line has gone there."""
    start = problems[0]
    is_turned = any(each.maximizes != start.maximizes for each in problems)
    maximizes = start.maximizes != (is_turned and name_of(stated.letter) != name_of(start.mu))
    if not known.allow(*start.all_constraints):
        return start, NO_OPTIMUM
    for value in stated.values:
        line: Problem | Objective = Objective(value, maximizes)
        if stated.conditions:
            unknowns = unknowns_in(start, value, *stated.conditions)
            line = Problem(value, unknowns, subject_to=stated.conditions, maximize=maximizes)
        whole, difference = judge_smaller(problems, line, known)
        if difference is not None:
            return whole, difference
    return whole, between_points(both(stated.points), start, known) if stated.points else None
