"""Systems: rows joined by *and* and *or*. The solutions of a system are a union of polyhedra."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from tropsym.arithmetic.real import Scalar, sign
from tropsym.polyhedra.rows import Row, always_holds, dot, negated, never_holds


@dataclass(frozen=True)
class Strict:
    """The row with < in place of ≤."""

    row: Row


@dataclass(frozen=True)
class _Junction:
    parts: tuple[System, ...]

    @cached_property
    def _hash(self) -> int:
        return hash(self.parts)

    def __hash__(self) -> int:
        return self._hash


class AllOf(_Junction):
    """All of the parts hold."""


class AnyOf(_Junction):
    """At least one of the parts holds. This is a *choice*, and its parts are the *options*."""


Fact: TypeAlias = Row | Strict
System: TypeAlias = Row | Strict | AllOf | AnyOf

TRUE, FALSE = AllOf(()), AnyOf(())


def all_of(parts: Iterable[System]) -> System:
    return _joined(AllOf, parts, FALSE)


def any_of(parts: Iterable[System]) -> System:
    return _joined(AnyOf, parts, TRUE)


def _joined(kind: type[AllOf | AnyOf], parts: Iterable[System], decisive: System) -> System:
    found: dict[System, None] = {}
    for part in parts:
        found |= dict.fromkeys(part.parts if isinstance(part, kind) else [part])
    if decisive in found:
        return decisive
    return next(iter(found)) if len(found) == 1 else kind(tuple(found))


def inequality(row: Row, *, strict: bool = False) -> System:
    """The row as a system. Without variables it is just true or false."""
    if strict:
        return TRUE if never_holds(negated(row)) else FALSE if always_holds(negated(row)) else Strict(row)
    return TRUE if always_holds(row) else FALSE if never_holds(row) else row


def row_of(fact: Fact) -> Row:
    return fact.row if isinstance(fact, Strict) else fact


def opposite(fact: Fact) -> Fact:
    return negated(fact.row) if isinstance(fact, Strict) else Strict(negated(fact))


def negation(system: System) -> System:
    if isinstance(system, AllOf | AnyOf):
        return (any_of if isinstance(system, AllOf) else all_of)(map(negation, system.parts))
    return opposite(system)


def conjuncts(system: System) -> tuple[System, ...]:
    """The facts and choices that must all hold."""
    return system.parts if isinstance(system, AllOf) else (system,)


def facts_of(system: System) -> Iterator[Fact]:
    """All rows and strict rows, at any depth."""
    if isinstance(system, AllOf | AnyOf):
        for part in system.parts:
            yield from facts_of(part)
    else:
        yield system


def replaced(system: System, change: Callable[[Fact], System]) -> System:
    """The system with each fact changed."""
    if isinstance(system, AllOf | AnyOf):
        return (all_of if isinstance(system, AllOf) else any_of)(replaced(p, change) for p in system.parts)
    return change(system)


def rewritten(system: System, change: Callable[[Row], Row]) -> System:
    """The system with each row changed. Strict ones stay strict."""
    return replaced(system, lambda fact: inequality(change(row_of(fact)), strict=isinstance(fact, Strict)))


def selected(system: System, point: Sequence[Scalar]) -> System:
    """A convex piece around a point: the facts of the first option that holds there, of each choice.

    It is FALSE if the point is no solution.
    """
    if isinstance(system, AllOf):
        return all_of(selected(part, point) for part in system.parts)
    if isinstance(system, AnyOf):
        return next((each for part in system.parts if (each := selected(part, point)) != FALSE), FALSE)
    return system if sign(dot(row_of(system), [*point, 1])) <= -isinstance(system, Strict) else FALSE


def is_closed(system: System) -> bool:
    return not any(isinstance(fact, Strict) for fact in facts_of(system))


def is_convex(system: System) -> bool:
    return not any(isinstance(part, AnyOf) for part in conjuncts(system))
