"""What every tropical expression can do: arithmetic, substitution, and SymPy's protocols."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NoReturn

import sympy

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.border import admit_caller, admit_operator, is_idle
from tropsym.algebra.names import natural_order
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.arithmetic.exact import exact, is_value
from tropsym.errors import OperationError
from tropsym.limiting import check_limit


class _NoMethod:
    """Says what to type for a function that a newcomer may take for a method."""

    def __init__(self, call: str) -> None:
        self._call = call

    def __get__(self, expr: Any, owner: type) -> NoReturn:
        raise AttributeError(f"That is a function of tropsym, and no method: write {self._call}.")


class TropicalExpr(SympyProtocols, sympy.Expr):
    """An immutable expression over one semifield: `+` is ⊕, `*` is ⊗, and `/` and `**` are tropical too.

    A plain number or SymPy expression that meets a tropical one is a value of the semifield.

    >>> from tropsym import MaxPlus, MinPlus
    >>> x = MaxPlus.symbols("x")
    >>> (2 * x + 3).subs(x, 4)
    6
    >>> y = MinPlus.symbols("y")
    >>> (2 * y + 3).subs(y, 4)
    3
    """

    __slots__ = ()

    is_commutative = True
    # Above every SymPy class, so that `sympy.Integer(2) * x` comes here too.
    _op_priority = 100.0
    # How far it nests, and how many terms all its sums have; see `nesting`.
    _height = _written = 0

    def __add__(self, other: Any) -> TropicalExpr:
        if is_idle(other, sympy.S.Zero):
            return self
        admit_operator(self)
        return self.semifield.sum((self, other)) if is_value(other) else NotImplemented

    def __mul__(self, other: Any) -> TropicalExpr:
        if is_idle(other, sympy.S.One):
            return self
        admit_operator(self)
        return self.semifield.product((self, other)) if is_value(other) else NotImplemented

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> TropicalExpr:
        if is_idle(other, sympy.S.One):
            return self
        admit_operator(self)
        return self * self.semifield(other) ** -1 if is_value(other) else NotImplemented

    def __rtruediv__(self, other: Any) -> TropicalExpr:
        admit_operator(self)
        return self**-1 * other if is_value(other) else NotImplemented

    def __pow__(self, exponent: Any) -> TropicalExpr:
        if is_idle(exponent, sympy.S.One):
            return self
        admit_operator(self)
        return self._eval_power(exponent)

    def _eval_power(self, exponent: Any) -> TropicalExpr:
        return self.semifield._power(self, exponent)

    def __rpow__(self, base: Any) -> TropicalExpr:
        admit_operator(self)
        return self.semifield(base) ** self

    def __sub__(self, other: Any) -> NoReturn:
        raise OperationError(
            f"There is no subtraction in {self.semifield.name}: x ⊕ x = x, so a sum cannot be undone. "
            "Tropical division is x / y; for ordinary arithmetic use .conventional()."
        )

    __rsub__ = __sub__

    def __neg__(self) -> NoReturn:
        raise OperationError(
            f"There is no negation in {self.semifield.name}: x ⊕ x = x, so nothing added to x gives 𝟘. "
            "The tropical inverse is x**-1; for ordinary arithmetic use .conventional()."
        )

    def __xor__(self, other: Any) -> NoReturn:
        # It cannot stand for a power, since Python reads 2*x^2 + 1 as (2*x)^(2 + 1).
        raise OperationError(
            f'In Python a power is x**2, not x^2. Text may have either, as in {self.semifield}.parse("x^2").'
        )

    __rxor__ = __xor__

    roots, plot = _NoMethod("roots(f)"), _NoMethod("plot(f)")
    minimize, maximize = _NoMethod("minimize(f)"), _NoMethod("maximize(f)")
    solve = _NoMethod("solve(sympy.Eq(f, g)) or solve(f <= g)")

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if not isinstance(vars(TropicalExpr).get(name), _NoMethod)]

    def __call__(self, *numbers: Any, **named: Any) -> TropicalExpr:
        """The value at a point. Numbers without names are for the only symbol, or for x, y, z or x1, x2, ….

        >>> from tropsym import MaxPlus
        >>> f = MaxPlus.parse("2 x ⊕ y")
        >>> f(1, 5), f(x=1), f(x=1)(0)
        (5, y + 3, 3)
        """
        names = sorted({name_of(symbol) for symbol in self.free_symbols}, key=natural_order)
        if strangers := [name for name in named if name_of(name) not in names]:
            raise OperationError(f"{self} has no symbol {strangers[0]}. To pass over such names, use subs.")
        if not numbers:
            return self.subs(named, simultaneous=True)
        is_point = all(is_value(each) and not getattr(each, "free_symbols", None) for each in numbers)
        if not is_point or self.is_Symbol:
            raise OperationError(
                "Brackets after an expression f take numbers, as in f(2). Write a product as f*(g), a "
                'substitution as f.subs(x=g), and symbols with an index as T.symbols("x1:4").'
            )
        if names and (named or len(numbers) != len(names) or not _have_usual_order(names)):
            example = ", ".join(f"{name}=1" for name in names[:3]) + ", …" * (len(names) > 3)
            raise OperationError(f"Say which symbol takes which value, as in f({example}).")
        return self.subs(dict(zip(names, numbers, strict=False)))

    def __abs__(self) -> NoReturn:
        raise OperationError(
            "abs is ordinary arithmetic. In max-plus |x| is x + x**-1; or use from_conventional."
        )

    def __le__(self, other: Any) -> Any:
        admit_operator(self)
        return self.semifield._inequality(self, other) if is_value(other) else NotImplemented

    def __ge__(self, other: Any) -> Any:
        admit_operator(self)
        return self.semifield(other) <= self if is_value(other) else NotImplemented

    def __lt__(self, other: Any) -> Any:
        admit_operator(self)
        return _strict(self >= other, self.semifield)

    def __gt__(self, other: Any) -> Any:
        admit_operator(self)
        return _strict(self <= other, self.semifield)

    def _eval_Eq(self, other: Any) -> Any:
        # What is not SymPy's stands for a matrix, and answers itself.
        return self.semifield._equation(self, other) if isinstance(other, sympy.Basic) else None

    def __float__(self) -> float:
        if self.free_symbols:
            raise OperationError(f"{self} has symbols, so it is no float. Give them values with subs first.")
        return float(self.evalf(20))

    def __int__(self) -> int:
        admit_caller(self)
        return int(self.conventional())

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec.endswith(tuple("efg%")) else format(str(self), spec)

    def conventional(self) -> sympy.Expr:
        """The ordinary SymPy expression, over ordinary symbols of the same names.

        >>> from tropsym import MaxPlus, MinTimes
        >>> MaxPlus.parse("2 x^3 ⊕ y").conventional(), MinTimes.parse("2 x^3 ⊕ y").conventional()
        (Max(y, 3*x + 2), Min(2*x**3, y))
        """
        return self.semifield._conventional(self)

    def terms(self, *symbols: Any) -> dict[tuple[sympy.Expr, ...], TropicalExpr]:
        """Exponents → coefficient, in the given symbols, or else in all of them in natural order.

        >>> from tropsym import MaxPlus
        >>> x, a = MaxPlus.symbols("x a")
        >>> (a * x**2 + 1 * x**2 + 3).terms(x)
        {(2,): a + 1, (0,): 3}
        """
        from tropsym.algebra.collecting import coefficients

        return coefficients(self, symbols)

    def collect(
        self,
        syms: Any,
        func: Callable[[TropicalExpr], Any] | None = None,
        evaluate: bool = True,
        exact: bool = False,
    ) -> Any:
        """One term for each power of the symbols, or with `evaluate=False` a dictionary of them.

        >>> from tropsym import MaxPlus
        >>> x, a, b = MaxPlus.symbols("x a b")
        >>> (a * x + b * x + 2).collect(x)
        x*(a + b) + 2
        """
        from tropsym.algebra.collecting import collected

        if exact:
            raise OperationError("collect takes all powers of a tropical symbol. For one, use f.coeff(x, n).")
        terms = collected(self, syms, func)
        return self.semifield.sum(key * value for key, value in terms.items()) if evaluate else terms

    def coeff(self, x: Any, n: Any = 1) -> TropicalExpr:
        """The coefficient of xⁿ in the expanded expression, and 𝟘 if it has no such term."""
        from tropsym.algebra.collecting import coefficient

        return coefficient(self, x, n)

    def degree(self, x: Any = None) -> sympy.Expr:
        """The greatest exponent of x, or of the only symbol. It is an ordinary number, and -∞ for 𝟘."""
        from tropsym.algebra.collecting import degree

        return degree(self, x)

    def factor(self, *variable: Any) -> TropicalExpr:
        """The same function as a product of linear factors; see `tropsym.factor`."""
        from tropsym.geometry.univariate import factor

        return factor(self, list(variable) or None)

    def expand(self, *_: Any, **hints: Any) -> TropicalExpr:
        """The expression as a sum of monomials. SymPy's hints have no tropical meaning."""
        from tropsym.algebra.collecting import expand

        return general().expand(self) if has_any_size(self) else expand(self).expression()

    def simplify(self, *, given: Any = (), **options: Any) -> TropicalExpr:
        """The same function without the terms that never matter.

        >>> from tropsym import MaxPlus
        >>> MaxPlus.parse("a ⊕ b ⊕ a^(1/2) b^(1/2)").simplify()
        a + b
        """
        from tropsym.algebra.functions import simplify

        return general().simplify(self, given) if has_any_size(self) else simplify(self, given)

    _eval_simplify = simplify

    def compact(self) -> TropicalExpr:
        """The same function with grouped roots and factored sums. It is never longer.

        >>> from tropsym import MaxPlus
        >>> MaxPlus.parse("a x ⊕ a y ⊕ b x ⊕ b y ⊕ c^(1/3) d^(-1/3)").compact()
        (a + b)*(x + y) + (c*d**(-1))**(1/3)
        """
        from tropsym.algebra.compacting import compact

        return compact(self)

    def equals(self, other: Any, failing_expression: bool = False, *, given: Any = ()) -> bool:
        """Whether two expressions are the same function. `==` only compares their structure."""
        from tropsym.algebra.functions import same_function

        other = self.semifield(other)
        return (general().equals if has_any_size(self, other) else same_function)(self, other, given)

    def evalf(self, n: int = 15, subs: Mapping[Any, Any] | None = None, **options: Any) -> sympy.Expr:
        """The conventional form with floats of `n` digits; tropical expressions hold exact numbers only."""
        check_limit("digits", int(n or 0), "The floats would have {} digits")
        if strays := options.keys() & {symbol.name for symbol in self.free_symbols}:
            raise OperationError(f"Give values first, as in f.subs({min(strays)}=2).evalf().")
        return self.semifield._conventional(self.subs(subs) if subs else self, digits=n)

    n = evalf

    def _numpycode(self, printer: Any) -> str:
        if self.is_Symbol:
            return self._code(printer)
        # Differences and powers of integer arrays wrap around in silence, and a maximum would hide that.
        return f"({printer._print(self.semifield._conventional(self, floating=True))})"

    def xreplace(self, rule: Mapping[Any, Any]) -> TropicalExpr:
        """Replace exact parts as SymPy does. The result is tropical even if all of it was replaced."""
        return self._xreplace(rule)[0]

    def _xreplace(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        return (self.semifield(rule[self]), True) if self in rule else self._replace_inside(rule)

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        return sympy.Expr._xreplace(self, rule)

    def _subs(self, old: Any, new: Any, **hints: Any) -> TropicalExpr:
        return self.semifield(super()._subs(old, new, **hints))


def ordinary(value: Any) -> sympy.Expr:
    """The exact conventional form of a value, tropical or not."""
    if isinstance(value, TropicalExpr):
        return value.conventional()
    value = exact(value)
    if value.args and value.has(TropicalExpr):
        raise OperationError(
            f"{value} is an ordinary function of a tropical expression. Use .conventional()."
        )
    return value


def _have_usual_order(names: list[str]) -> bool:
    """Whether everyone would list these symbols in their natural order."""
    stems = {name.rstrip("0123456789") for name in names}
    return len(stems) == 1 or set(names) <= {"x", "y", "z"}


def _strict(opposite: Any, semifield: Any) -> Any:
    if opposite is NotImplemented:
        return NotImplemented
    if opposite not in (sympy.true, sympy.false):
        raise OperationError(
            "Strict inequalities compare numbers only: under one a minimum need not exist. Use <= or >=, "
            "or where you do mean f < g, write ~(g <= f). Python's max, min and sorted compare in this way: "
            f"in {semifield.name}, {semifield.addition}(f, g) is f + g, "
            f"and {'min' if semifield.direction > 0 else 'max'}(f, g) is (f**-1 + g**-1)**-1."
        )
    return ~opposite
