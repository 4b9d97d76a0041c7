"""Inequalities and equations between tropical expressions."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self

import sympy
from sympy.core.relational import _eval_is_ge
from sympy.logic.boolalg import Boolean

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, is_zero
from tropsym.algebra.protocols import SympyProtocols
from tropsym.arithmetic.real import from_sympy, sign
from tropsym.errors import OperationError, UndecidableError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


class Constraint(SympyProtocols, Boolean):
    """`lhs` ≤ `rhs` in the semifield's order, which reverses the usual one in min-plus and min-times.

    As in SymPy, a comparison of two numbers evaluates to true or false.

    >>> from tropsym import MaxPlus, MinPlus
    >>> MaxPlus(1) <= 2, MinPlus(1) <= 2
    (True, False)
    >>> (MinPlus.symbols("x") <= 2).conventional()
    x >= 2
    """

    __slots__ = ()

    _signs: ClassVar[tuple[int, ...]] = (-1, 0)

    def __new__(cls, semifield: Semifield, lhs: Any, rhs: Any, evaluate: bool = True) -> Any:
        lhs, rhs = semifield(lhs), semifield(rhs)
        order = _compare(lhs, rhs) if evaluate else None
        if order is not None:
            return sympy.true if order in cls._signs else sympy.false
        return cls.unevaluated(semifield, lhs, rhs)

    @classmethod
    def unevaluated(cls, semifield: Semifield, lhs: TropicalExpr, rhs: TropicalExpr) -> Self:
        return sympy.Basic.__new__(cls, semifield, lhs, rhs)

    @property
    def lhs(self) -> TropicalExpr:
        return self.args[1]

    @property
    def rhs(self) -> TropicalExpr:
        return self.args[2]

    @property
    def inequalities(self) -> tuple[Constraint, ...]:
        """The inequalities that say the same."""
        return (self,)

    def conventional(self) -> Boolean:
        """The ordinary SymPy relation."""
        relation = sympy.Le if self.semifield.direction > 0 else sympy.Ge
        return relation(self.lhs.conventional(), self.rhs.conventional(), evaluate=False)

    def expand(self, *_: Any, **hints: Any) -> Any:
        return self.func(self.semifield, self.lhs.expand(), self.rhs.expand())

    def _eval_simplify(self, **options: Any) -> Any:
        return self.func(self.semifield, self.lhs.simplify(), self.rhs.simplify())

    def __bool__(self) -> bool:
        order = _compare(self.lhs, self.rhs)
        return self._no_truth_value() if order is None else order in self._signs

    def _no_truth_value(self) -> NoReturn:
        raise OperationError(
            f"Whether {self} holds depends on its symbols, so it has no truth value. For the greater of two "
            "expressions use +. Python cannot chain constraints: "
            "write 0 <= x <= 1 as the bound {x: (0, 1)}, or as two constraints."
        )

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.unevaluated, self.args


class Equation(Constraint):
    """`lhs` = `rhs` as a constraint. `sympy.Eq` makes one when a side is tropical."""

    __slots__ = ()

    _signs = (0,)

    @property
    def inequalities(self) -> tuple[Constraint, ...]:
        sides = (self.lhs, self.rhs), (self.rhs, self.lhs)
        return tuple(Constraint.unevaluated(self.semifield, *pair) for pair in sides)

    def conventional(self) -> Boolean:
        return sympy.Eq(self.lhs.conventional(), self.rhs.conventional(), evaluate=False)


def _compare(lhs: TropicalExpr, rhs: TropicalExpr) -> int | None:
    """The sign of lhs against rhs, where it is plain without solving anything."""
    if lhs == rhs:
        return 0
    if not isinstance(lhs, TropicalConstant) or not isinstance(rhs, TropicalConstant):
        return None
    if lhs.level is None or rhs.level is None:
        return -1 if is_zero(lhs) else 1
    with suppress(UndecidableError):
        return sign(lhs.level - rhs.level)
    with suppress(UndecidableError):  # p ≤ p + 1 is plain in the values, but not in their logarithms
        return sign(from_sympy(lhs.value - rhs.value)) * lhs.semifield.direction
    return None


def _at_least(larger: Any, smaller: Any) -> Any:
    return larger >= smaller if isinstance(larger, TropicalExpr) else smaller <= larger


# A SymPy number on the left, as in Rational(1, 2) <= x, never asks the right side: SymPy asks this table.
# AccumBounds has entries there too, and comes first so that no pair of types is ever ambiguous.
for _other in sympy.AccumBounds, TropicalExpr, sympy.Expr:
    _eval_is_ge.add((TropicalExpr, _other), _at_least)
    _eval_is_ge.add((_other, TropicalExpr), _at_least)
