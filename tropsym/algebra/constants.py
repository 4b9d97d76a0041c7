"""The elements of a semifield as expressions: numbers, and ordinary formulas such as [p + 1]."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.symbols import TropicalSymbol
from tropsym.arithmetic.numerals import for_pickling, mentioned, source_text
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


class TropicalConstant(TropicalExpr):
    """An element of the semifield: `value` is the ordinary number or SymPy expression.

    `level` is its image under the isomorphism onto max-plus, and None for 𝟘. Algorithms compute with levels.

    >>> from tropsym import MaxPlus
    >>> (MaxPlus(2) * MaxPlus(3)).value
    5
    """

    __slots__ = ("level",)
    level: Scalar | None

    precedence = PRECEDENCE["Add"]

    def __new__(cls, semifield: Semifield, value: Any) -> Self:
        value = ordinary(semifield(value) if isinstance(value, TropicalExpr) else value)
        level = semifield.level_of(value)
        return cls.at_level(semifield, level, value if value.is_Rational else None)

    @classmethod
    def at_level(cls, semifield: Semifield, level: Scalar | None, value: sympy.Expr | None = None) -> Self:
        constant = sympy.Expr.__new__(cls, semifield, semifield.value_at(level) if value is None else value)
        constant.level = level
        return constant

    @property
    def value(self) -> sympy.Expr:
        """The ordinary number or SymPy expression."""
        return self._args[1]

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.semifield, for_pickling(self.value)

    def _sympyrepr(self, printer: Any) -> str:
        return f"TropicalConstant({self.semifield}, {source_text(self.value)})"

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        tropical = {s for s in self.free_symbols if s in rule and _is_variable(rule[s])}
        if tropical:
            try:
                lifted = self.semifield._lifted(self.value, tropical)
            except InputError:
                pass  # as in sin(a): the replacement enters in its conventional form
            else:
                renamed = {TropicalSymbol(self.semifield, s.name): rule[s] for s in tropical}
                return lifted.xreplace({**rule, **renamed}), True
        value, changed = replace_ordinary(self.value, rule)
        return self.semifield(value) if changed else self, changed


def is_zero(expr: TropicalExpr) -> bool:
    return isinstance(expr, TropicalConstant) and expr.level is None


def replace_ordinary(value: sympy.Expr, rule: Mapping[Any, Any]) -> tuple[sympy.Expr, bool]:
    """`xreplace` in an ordinary expression, and whether that changed anything."""
    if value.is_Rational and value not in rule:
        return value, False
    found = {part: ordinary(rule[part]) for part in sympy.preorder_traversal(value) if part in rule}
    try:
        return value.xreplace(found), bool(found)
    except (ArithmeticError, TypeError, ValueError):  # as Max, Mod and Piecewise raise off their domain
        given = ", ".join(f"{mentioned(old)} = {mentioned(new)}" for old, new in found.items())
        raise InputError(f"{mentioned(value)} is not a real number for {given}.") from None


def _is_variable(value: Any) -> bool:
    return isinstance(value, TropicalExpr) and not isinstance(value, TropicalConstant)
