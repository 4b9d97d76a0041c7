"""Write numbers of any length, whatever limit Python sets on turning integers into text.

That limit belongs to the user's program, so tropsym neither changes it nor depends on it.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import sympy
from flint import fmpq, fmpz
from sympy.printing.repr import ReprPrinter
from sympy.printing.str import StrPrinter

LONG_BITS = 2000
"""Up to this length an integer is within the lowest limit that Python takes, of 640 digits."""

_LONG_NUMERAL = re.compile(r"\d{61,}")
_COMPOUNDS = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function)
_KEPT_DIGITS = 20
_LONGEST_MENTION = 400


def rational(number: int | fmpq) -> sympy.Rational:
    """The SymPy number. A long one can be printed, which SymPy's own cannot."""
    if isinstance(number, int):
        return Integer(number) if number.bit_length() > LONG_BITS else sympy.Integer(number)
    p, q = int(number.p), int(number.q)
    if q == 1:
        return rational(p)
    return (Rational if is_long(p, q) else sympy.Rational).from_coprime_ints(p, q)


def is_long(p: int, q: int) -> bool:
    return p.bit_length() > LONG_BITS or q.bit_length() > LONG_BITS


def integer_text(value: int) -> str:
    """Decimal digits, also past the length at which Python's own `str` refuses."""
    return str(fmpz(value))


def full_text(value: Any) -> str:
    """`str` of an ordinary expression, with all the digits of its numbers."""
    try:
        return str(value)
    except ValueError:
        return _TextPrinter().doprint(_with_printable_numbers(value))


def source_text(value: sympy.Expr) -> str:
    """`srepr` of an ordinary expression. Long integers are hexadecimal, which Python reads at any length."""
    return _SourcePrinter().doprint(_with_printable_numbers(value))


def for_pickling(value: sympy.Expr) -> Any:
    """What a pickle holds for an ordinary expression, so that loading it takes no root of a long integer."""
    is_risky = isinstance(value, _COMPOUNDS) and any(is_long(n.p, n.q) for n in value.atoms(sympy.Rational))
    return _Unevaluated(value) if is_risky else value


def mentioned(value: Any) -> str:
    """`repr` of anything, for a message: never too long, and never an error for its numbers.

    >>> mentioned([10**5000, "x"])
    "[10000000000000000000… (5,001 digits), 'x']"
    """
    try:
        text = repr(value)
    except ValueError:
        text = _TextPrinter().doprint(_with_printable_numbers(value))
    text = _LONG_NUMERAL.sub(lambda run: f"{run[0][:_KEPT_DIGITS]}… ({len(run[0]):,} digits)", text)
    return text if len(text) <= _LONGEST_MENTION else f"{text[:_LONGEST_MENTION]} …"


class _StandIn(type):
    """A class that is equal to SymPy's class of the same name.

    SymPy compares the classes of the numbers in two expressions, and sorts arguments by the names of those.
    """

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is getattr(sympy, cls.__name__)

    def __ne__(cls, other: object) -> bool:
        return not cls == other

    def __hash__(cls) -> int:
        return hash(getattr(sympy, cls.__name__))


class Rational(sympy.Rational, metaclass=_StandIn):
    """A long fraction, with the hooks by which SymPy's printers leave its digits to it."""

    __slots__ = ()

    def _sympystr(self, printer: Any) -> str:
        return _TextPrinter()._print_Rational(self)

    def _sympyrepr(self, printer: Any) -> str:
        return _SourcePrinter()._print_Rational(self)

    def _latex(self, printer: Any) -> str:
        top = integer_text(abs(self.p))
        return "-" * (self.p < 0) + (top if self.q == 1 else rf"\frac{{{top}}}{{{integer_text(self.q)}}}")

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _restored, (self.p, self.q)


class Integer(Rational, sympy.Integer):
    """A long integer. SymPy would test it for primality to find its sign or a root, which takes minutes."""

    __slots__ = ()

    def _eval_is_prime(self) -> None:
        return None

    _eval_is_composite = _eval_is_prime

    def _eval_power(self, exponent: sympy.Expr) -> sympy.Expr | None:
        if self.p > 0 and exponent.is_Rational and exponent.q > 1:
            root, is_exact = sympy.integer_nthroot(self.p, exponent.q)
            return rational(int(root)) ** exponent.p if is_exact else None
        return super()._eval_power(exponent)


@dataclass(frozen=True)
class _Unevaluated:
    value: sympy.Expr

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(self.value.func, evaluate=False), tuple(map(for_pickling, self.value.args))


def _restored(p: int, q: int) -> sympy.Rational:
    """Pickles name this function."""
    return rational(fmpq(p, q))


def _with_printable_numbers(value: Any) -> Any:
    """Printers sort the bases of powers by their `str`, so it is not enough to teach a printer the digits."""
    if isinstance(value, sympy.Rational):
        return _restored(value.p, value.q)
    if isinstance(value, _COMPOUNDS):
        return value.func(*map(_with_printable_numbers, value.args), evaluate=False)
    return value


class _TextPrinter(StrPrinter):
    def _print_Rational(self, number: sympy.Rational | Fraction) -> str:
        return str(fmpq(number.numerator, number.denominator))

    _print_Integer = _print_int = _print_Fraction = _print_Rational

    def _print_str(self, text: str) -> str:
        return repr(text)

    def emptyPrinter(self, value: Any) -> str:
        try:
            return repr(value)
        except ValueError:
            return f"<{type(value).__name__}>"


class _SourcePrinter(ReprPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        p, q = (hex(n) if is_long(n, 1) else str(n) for n in (number.p, number.q))
        return f"Integer({p})" if number.q == 1 else f"Rational({p}, {q})"

    _print_Integer = _print_Rational
