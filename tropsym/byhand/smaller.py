"""Judge a line as what remains of a problem once some of its unknowns are eliminated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, both, compared, parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import tropical_symbols
from tropsym.byhand.differences import (
    NO_OPTIMUM,
    Difference,
    between_optima,
    between_solutions,
    listed,
    reaching,
)
from tropsym.byhand.lines import Line, Objective, symbols_in, unknowns_in
from tropsym.errors import InputError
from tropsym.optimization.problem import Problem

Judged = tuple[Line, Difference | None]
"""The line with all that it takes over from those before, and where it is wrong."""


def judge_smaller(problems: Sequence[Problem], line: Line | Objective, known: Assumptions) -> Judged:
    """`problems` are the right lines so far that are problems, from the start on."""
    start = problems[0]
    problems = [each for each in problems if set(each.unknowns) <= set(start.unknowns)]
    if isinstance(line, Problem):
        _require_same_roles(start, line, known)
        return line, between_optima(line, _latest_with(problems, unknowns_in(start, *line.unknowns)), known)
    if line is sympy.false:
        return line, between_solutions(line, both(start.all_constraints), known)
    if isinstance(line, TropicalExpr):
        line = Objective(line, problems[-1].maximizes)
    stated = line.expr if isinstance(line, Objective) else line
    # Where the constraints clash, any value would pass, since a line takes them over.
    is_value = not unknowns_in(start, stated) and (isinstance(line, Objective) or known.allow(line))
    if is_value and not known.allow(*start.all_constraints):
        return start, NO_OPTIMUM
    if isinstance(line, Objective):
        alike = [each for each in problems if each is start or each.maximizes == line.maximizes]
        return _first_right(_as_objective(alike, line, known))
    return _first_right(_as_system(problems, line, level_in(start, line, known), known))


def new_letters(start: Problem, system: Claim, known: Assumptions) -> list[TropicalSymbol]:
    """The symbols of a line that neither the problem nor what is given has."""
    old = set(map(name_of, symbols_in(start, *known.facts)))
    return [x for x in tropical_symbols(system) if name_of(x) not in old]


def level_in(start: Problem, system: Claim, known: Assumptions) -> TropicalSymbol:
    """The symbol that bounds the objective: λ, or whichever one is new."""
    new = new_letters(start, system, known)
    if not new:
        raise InputError(
            'These constraints say nothing of the objective. Write "f ≤ λ, g ≤ x", with a new letter for λ, '
            'or "minimise f subject to g ≤ x", or a result such as "μ = 1, x = 2".'
        )
    if len(new) > 1:
        raise InputError(f"The problem has none of {listed(new)}, and only one new letter can stand for λ.")
    return new[0]


def _first_right(readings: Iterator[Judged]) -> Judged:
    """The first reading of a line that is right, or else the first."""
    first = next(readings)
    return next((each for each in chain([first], readings) if each[1] is None), first)


def _as_objective(problems: Sequence[Problem], line: Objective, known: Assumptions) -> Iterator[Judged]:
    """The readings of an objective alone: a problem for each set of unknowns that it may have kept."""
    before = _latest_with(problems, unknowns_in(problems[0], line.expr))
    for kept in _possibly_kept(before, line.expr):
        box = {x: before.bounds[x] for x in kept}
        box = {x: each for x, each in box.items() if _only_in(before, each.constraints, kept)}
        sides = {side for each in box.values() for side in each.constraints}
        problem = Problem(
            line.expr,
            {x: box.get(x) for x in kept},
            subject_to=[each for each in _taken_over(before, kept) if each not in sides],
            maximize=line.maximizes,
        )
        yield problem, between_optima(problem, before, known)


def _as_system(
    problems: Sequence[Problem], line: Claim, level: TropicalSymbol, known: Assumptions
) -> Iterator[Judged]:
    """The readings of constraints with λ. If all of them only bound the objective, the old ones stay."""
    present = unknowns_in(problems[0], line)
    before = _latest_with(problems, present)
    # A maximum is bounded as λ ≤ f, or as the minimum of its inverse.
    systems = [reaching(before, level)]
    if problems[0].maximizes:
        objective = before.objective ** (1 if before.maximizes else -1)
        systems.insert(0, both([compared(level, objective, [-1, 0]), *before.all_constraints]))
    is_objective = all(_only_bounds(part, level, problems[0].maximizes) for part in parts_of(line))
    for system in systems:
        for kept in _possibly_kept(before, line) if is_objective else [present]:
            whole = both([line, *_taken_over(before, kept)]) if is_objective else line
            hidden = [x for x in before.unknowns if x not in kept]
            yield whole, between_solutions(whole, system, known, hidden)


def _only_bounds(part: Claim, level: TropicalSymbol, maximizes: bool) -> bool:
    """Whether the part is f ≤ λ, or for a maximum λ ≤ f."""
    if type(part) is not Constraint:
        return False
    pairs = [(part.rhs, part.lhs), (part.lhs, part.rhs)][: 1 + maximizes]
    return any(side == level and not other.has(level) for side, other in pairs)


def _possibly_kept(before: Problem, objective: sympy.Basic) -> Iterator[list[TropicalSymbol]]:
    """An unknown that an objective lacks may be eliminated, or may live on in the constraints."""
    present, had = unknowns_in(before, objective), unknowns_in(before, before.objective)
    absent = tuple(x for x in before.unknowns if x not in present)
    vanished = tuple(x for x in absent if x in had)
    likely = [vanished, absent] if present else [absent, vanished]
    for gone in dict.fromkeys([*likely, *((x,) for x in absent), ()]):
        yield [x for x in before.unknowns if x not in gone]


def _taken_over(before: Problem, kept: Sequence[TropicalSymbol]) -> list[Claim]:
    """What an objective alone leaves in force: the constraints on the rest, and g ≤ h for a box that goes."""
    boxes = (each for x, each in before.bounds.items() if x not in kept and len(each.constraints) == 2)
    claims = [*before.all_constraints, *(each.lower <= each.upper for each in boxes)]
    return [claim for claim in claims if claim is not sympy.true and _only_in(before, [claim], kept)]


def _only_in(problem: Problem, claims: Sequence[Claim], kept: Sequence[TropicalSymbol]) -> bool:
    return set(unknowns_in(problem, *claims)) <= set(kept)


def _latest_with(problems: Sequence[Problem], unknowns: Sequence[TropicalSymbol]) -> Problem:
    """A line may go back, and keep an unknown that the one before had eliminated."""
    return next(each for each in reversed(problems) if set(unknowns) <= set(each.unknowns))


def _require_same_roles(start: Problem, line: Problem, known: Assumptions) -> None:
    """A line may bring unknowns of its own, as in "minimise λ subject to f ≤ λ"."""
    parameters = set(map(name_of, [*start.parameters, *symbols_in(*known.facts)]))
    if strangers := [x for x in line.unknowns if name_of(x) in parameters]:
        raise InputError(
            f"This line optimises over {listed(strangers)}, and the start does not. "
            "Name the unknowns that remain, as in Problem(f, [x]) or Problem(f, [])."
        )
    if fixed := unknowns_in(start, *line.parameters):
        raise InputError(f"This line still holds {listed(fixed)}, but not among its unknowns.")
