"""A system of constraints, which the inequality rules rewrite."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy.logic.boolalg import Boolean

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.protocols import SympyProtocols
from tropsym.errors import InputError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


class Conjunction(SympyProtocols, Boolean):
    """Constraints that all hold. Unlike `sympy.And` it keeps their order, which a proof relies on."""

    __slots__ = ()

    def __new__(cls, semifield: Semifield, *constraints: Any) -> Any:
        if any(each is sympy.false for each in constraints):
            return sympy.false
        return cls.unevaluated(semifield, *(each for each in constraints if each is not sympy.true))

    @classmethod
    def unevaluated(cls, semifield: Semifield, *constraints: Any) -> Self:
        for each in constraints:
            if not isinstance(each, Constraint | Conjunction):
                raise InputError(f"A conjunction holds constraints such as x <= y, not {each!r}.")
            semifield.require_same(each.semifield)
        return sympy.Basic.__new__(cls, semifield, *(c for each in constraints for c in constraints_of(each)))

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        return self.args[1:]

    def conventional(self) -> Boolean:
        return sympy.And(*(constraint.conventional() for constraint in self.constraints))

    def __bool__(self) -> bool:
        return all(self.constraints)


def constraints_of(system: Constraint | Conjunction) -> tuple[Constraint, ...]:
    return system.constraints if isinstance(system, Conjunction) else (system,)
