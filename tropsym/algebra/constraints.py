"""Inequalities and equations between tropical expressions."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self

import sympy
from sympy.core.relational import _eval_is_ge
from sympy.logic.boolalg import Boolean
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.border import admit_caller, admit_operator
from tropsym.algebra.declarations import possible_signs
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, is_zero
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.real import from_sympy, sign
from tropsym.errors import OperationError, UndecidableError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


class Statement(SympyProtocols, Boolean):
    """A constraint, or several joined by *and* and *or*."""

    __slots__ = ()

    precedence = PRECEDENCE["Relational"]

    def __hash__(self) -> int:
        """SymPy's `satisfiable` only hashes its constraints, and would take them for unrelated letters."""
        admit_caller(self)
        return super().__hash__()

    def equals(self, other: Any, *, given: Any = ()) -> bool:
        """Whether both have the same solutions, among the values that meet `given`.

        >>> from tropsym import MaxPlus
        >>> a, b, x = MaxPlus.symbols("a b x")
        >>> (a / x <= b).equals(a / b <= x)
        True
        """
        from tropsym.algebra.functions import same_solutions

        return same_solutions(self, other, given)

    def simplify(self, *, given: Any = (), **options: Any) -> Any:
        """The same with simpler sides. A constraint that `given` decides becomes true or false."""
        from tropsym.algebra.functions import simplify_claim

        return simplify_claim(self, given)

    _eval_simplify = simplify

    def compact(self) -> Any:
        """The same with each side in its short form; see `TropicalExpr.compact`."""
        from tropsym.algebra.compacting import compact_claim

        return compact_claim(self)


class Constraint(Statement):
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
    _relations: ClassVar[tuple[Any, Any]] = sympy.Le, sympy.Ge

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
        """The left side."""
        return self.args[1]

    @property
    def rhs(self) -> TropicalExpr:
        """The right side."""
        return self.args[2]

    @property
    def inequalities(self) -> tuple[Constraint, ...]:
        """The inequalities that say the same."""
        return (self,)

    def conventional(self) -> Boolean:
        """The ordinary SymPy relation."""
        relation = self._relations[self.semifield.direction < 0]
        return relation(*(side.conventional() for side in _one_spelling(self)), evaluate=False)

    def expand(self, *_: Any, **hints: Any) -> Any:
        """The same with both sides multiplied out."""
        return self.func(self.semifield, self.lhs.expand(), self.rhs.expand())

    def __mul__(self, factor: Any) -> Any:
        """Both sides times an expression other than 𝟘. As with `/` and `**`, the solutions stay the same.

        >>> from tropsym import MaxPlus
        >>> a, b, x = MaxPlus.symbols("a b x")
        >>> (a / x <= b) * x / b, (x**-2 <= a) ** -0.5
        (a*b**(-1) <= x, a**(-1/2) <= x)
        """
        admit_operator(self)
        factor = self._operand(factor)
        if is_zero(factor):
            raise OperationError("Times 𝟘, both sides would be 𝟘, and the constraint would say nothing.")
        return self.func(self.semifield, self.lhs * factor, self.rhs * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Any:
        return self * self._operand(divisor) ** -1

    def __rtruediv__(self, dividend: Any) -> Any:
        return self**-1 * dividend

    def __pow__(self, exponent: Any) -> Any:
        """Both sides to a power other than 0. A negative one reverses the order."""
        admit_operator(self)
        sides = self.lhs**exponent, self.rhs**exponent
        direction = sign(from_sympy(exact(exponent)))
        if not direction:
            raise OperationError(
                "To the power 0, both sides would be 𝟙, and the constraint would say nothing."
            )
        return self.func(self.semifield, *sides[::direction])

    def __add__(self, other: Any) -> NoReturn:
        raise OperationError(
            "A term added to both sides can change the solutions, since ⊕ cannot be undone. "
            "If that is meant, write c.lhs + g <= c.rhs + g. To join constraints, put them in a list."
        )

    __radd__ = __add__

    def _operand(self, value: Any) -> TropicalExpr:
        if not is_value(value):
            raise OperationError(
                "A constraint is multiplied or divided by an expression or a number. "
                "For anything else, work on its sides c.lhs and c.rhs."
            )
        return self.semifield(value)

    def _numpycode(self, printer: Any) -> str:
        sides = (self.semifield._conventional(side, floating=True) for side in (self.lhs, self.rhs))
        return printer._print(self._relations[self.semifield.direction < 0](*sides, evaluate=False))

    def _hashable_content(self) -> tuple[Any, ...]:
        # Declared signs are part of what is said. SymPy caches Not and Implies by equality, and must not
        # hand back the same formula with other signs.
        return *self.args, _declared_signs(self)

    def __bool__(self) -> bool:
        order = _compare(self.lhs, self.rhs)
        return self._no_truth_value() if order is None else order in self._signs

    def _no_truth_value(self) -> NoReturn:
        raise OperationError(
            f"Whether {self} holds depends on its symbols, so it has no truth value. For the greater of two "
            "expressions use +. Python cannot chain constraints: "
            "write 0 <= x <= 1 as the bound {x: (0, 1)}, or as two constraints. For "
            "'not equal' write ~sympy.Eq(f, g)."
        )

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.unevaluated, self.args


class Equation(Constraint):
    """`lhs` = `rhs` as a constraint. `sympy.Eq` makes one when a side is tropical.

    >>> from sympy import Eq
    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.symbols("x")
    >>> Eq(x + 1, 3).conventional()
    Eq(Max(1, x), 3)
    """

    __slots__ = ()

    _signs = (0,)
    _relations = sympy.Eq, sympy.Eq

    @property
    def inequalities(self) -> tuple[Constraint, ...]:
        sides = (self.lhs, self.rhs), (self.rhs, self.lhs)
        return tuple(Constraint.unevaluated(self.semifield, *pair) for pair in sides)


class StrictInequality(Constraint):
    """`lhs` < `rhs` in the semifield's order: what `~(rhs <= lhs)` says.

    >>> from tropsym import MaxPlus
    >>> MaxPlus.parse("1 x < y").conventional()
    x + 1 < y
    """

    __slots__ = ()

    _signs = (-1,)
    _relations = sympy.Lt, sympy.Gt


def _one_spelling(constraint: Constraint) -> list[TropicalExpr]:
    """The sides, each with all that either declares about its symbols."""
    declared = {symbol: symbol for symbol in tropical_symbols(constraint) if symbol.is_declared}
    return [side.xreplace(declared) if declared else side for side in (constraint.lhs, constraint.rhs)]


def _declared_signs(constraint: Constraint) -> tuple[tuple[str, tuple[int, ...]], ...]:
    if constraint.semifield.is_multiplicative:
        return ()
    signs = ((s, possible_signs(s.ordinary)) for s in tropical_symbols(constraint) if s.is_declared)
    return tuple((name_of(symbol), tuple(sorted(each))) for symbol, each in signs if len(each) < 3)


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
