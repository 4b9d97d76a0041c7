"""Constraints joined by *and* and *or*. A negation is always moved down to the constraints."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, ClassVar, Self, TypeAlias

import sympy
from sympy.logic.boolalg import Boolean, BooleanAtom

from tropsym.algebra.constraints import Constraint, Equation, Statement, StrictInequality
from tropsym.algebra.expression import TropicalExpr
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError


class _Junction(Statement):
    __slots__ = ()

    _decisive: ClassVar[BooleanAtom]
    _ordinary: ClassVar[type[Boolean]]

    def __new__(cls, semifield: Any, *constraints: Any) -> Any:
        if any(each is cls._decisive for each in constraints):
            return cls._decisive
        return cls.unevaluated(semifield, *(each for each in constraints if each is not ~cls._decisive))

    @classmethod
    def unevaluated(cls, semifield: Any, *constraints: Any) -> Self:
        for each in constraints:
            if not isinstance(each, Statement):
                raise InputError(
                    f"A {cls.__name__.lower()} holds constraints such as x <= y, not {mentioned(each)}."
                )
            semifield.require_same(each.semifield)
        parts = (each.constraints if isinstance(each, cls) else [each] for each in constraints)
        return sympy.Basic.__new__(cls, semifield, *(each for part in parts for each in part))

    @property
    def constraints(self) -> tuple[Any, ...]:
        """The parts that are joined, in their order."""
        return self.args[1:]

    def conventional(self) -> Boolean:
        """The ordinary SymPy relations, joined in the same way."""
        return self._ordinary(*(constraint.conventional() for constraint in self.constraints))

    def _numpycode(self, printer: Any) -> str:
        return printer._print(self._ordinary(*self.constraints))


class Conjunction(_Junction):
    """Constraints that all hold. Unlike `sympy.And` it keeps their order, which a proof relies on.

    Where it compares matrices, `presupposed` are those of its parts under which they have a value at all.

    >>> from tropsym import MaxPlus
    >>> MaxPlus.parse("0 <= x <= 1").constraints
    (0 <= x, x <= 1)
    """

    __slots__ = ("presupposed",)
    presupposed: tuple[Constraint, ...]

    _decisive, _ordinary = sympy.false, sympy.And

    def __bool__(self) -> bool:
        return all(self.constraints)


class Disjunction(_Junction):
    """Constraints, or conjunctions, of which at least one holds. They are its `constraints`.

    >>> from tropsym import MaxPlus
    >>> MaxPlus.parse("x <= 0 or 2 <= x").constraints
    (x <= 0, 2 <= x)
    """

    __slots__ = ()

    _decisive, _ordinary = sympy.true, sympy.Or

    def __new__(cls, semifield: Any, *constraints: Any) -> Any:
        if any(isinstance(each, Conjunction) and not each.constraints for each in constraints):
            return sympy.true
        joined = super().__new__(cls, semifield, *constraints)
        return joined if joined is sympy.true or joined.constraints else sympy.false

    def __bool__(self) -> bool:
        return any(self.constraints)


Claim: TypeAlias = Statement | BooleanAtom


def both(claims: Iterable[Claim]) -> Claim:
    """The claim that all of these hold, in its plainest form."""
    return _plainest(Conjunction, claims)


def either(claims: Iterable[Claim]) -> Claim:
    """The claim that at least one of these holds, in its plainest form."""
    return _plainest(Disjunction, claims)


def _plainest(kind: type[_Junction], claims: Iterable[Claim]) -> Claim:
    parts = [each for claim in claims for each in (claim.constraints if isinstance(claim, kind) else [claim])]
    parts = [each for each in dict.fromkeys(parts) if each is not ~kind._decisive]
    if any(each is kind._decisive for each in parts):
        return kind._decisive
    return kind(parts[0].semifield, *parts) if len(parts) > 1 else next(iter(parts), ~kind._decisive)


def denied(claim: Claim) -> Claim:
    """The claim that holds exactly where this one fails."""
    if isinstance(claim, _Junction):
        return (either if isinstance(claim, Conjunction) else both)(map(denied, claim.constraints))
    if isinstance(claim, Equation):
        return either(map(denied, claim.inequalities))
    if isinstance(claim, Constraint):
        kind = Constraint if isinstance(claim, StrictInequality) else StrictInequality
        return kind.unevaluated(claim.semifield, claim.rhs, claim.lhs)
    return ~claim


def compared(lhs: TropicalExpr, rhs: TropicalExpr, signs: Collection[int]) -> Claim:
    """The claim that lhs is below (-1), at (0) or above (1) rhs, in one of the ways that `signs` lists."""
    if len(signs) in (0, 3):
        return sympy.true if signs else sympy.false
    if (-1 in signs) == (1 in signs):
        equation = Equation.unevaluated(lhs.semifield, lhs, rhs)
        return equation if 0 in signs else denied(equation)
    sides = (rhs, lhs) if 1 in signs else (lhs, rhs)
    return (Constraint if 0 in signs else StrictInequality).unevaluated(lhs.semifield, *sides)


def parts_of(claim: Claim) -> tuple[Claim, ...]:
    """The claims that must all hold for this one to hold."""
    if isinstance(claim, Conjunction):
        return claim.constraints
    return () if claim is sympy.true else (claim,)


def constraints_in(claim: Claim) -> Iterator[Constraint]:
    """The constraints of a claim, at any depth."""
    if isinstance(claim, _Junction):
        for part in claim.constraints:
            yield from constraints_in(part)
    elif isinstance(claim, Constraint):
        yield claim


def is_strict(claim: Claim) -> bool:
    """Whether a < stands anywhere in the claim."""
    return any(isinstance(each, StrictInequality) for each in constraints_in(claim))


def sides_changed(claim: Claim, change: Callable[[TropicalExpr], TropicalExpr]) -> Claim:
    """The claim with each side changed. Unlike `subs`, this does not evaluate a comparison of numbers."""
    if isinstance(claim, Constraint):
        return claim.unevaluated(claim.semifield, change(claim.lhs), change(claim.rhs))
    return claim.unevaluated(claim.semifield, *(sides_changed(each, change) for each in claim.constraints))
