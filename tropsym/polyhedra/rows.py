"""Rows. The row (a₁, …, aₙ, c) is the inequality a·z + c ≤ 0; the aⱼ are its slopes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, lcm
from operator import mul
from typing import Any

from flint import fmpq

from tropsym.arithmetic.combinations import TERMS_PER_ATOM
from tropsym.arithmetic.formal import LONG_IRRATIONALS, Formal
from tropsym.arithmetic.real import Real, Scalar, absolute, divide, sign, split_symbolic
from tropsym.errors import UndecidableError
from tropsym.limiting import check_limit

Row = tuple[Scalar, ...]

# An atom of an exponent is built so often on its way to the screen.
_BUILDS = 5
_IRRATIONAL = frozenset({Real, Formal})


def dot(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
    return sum(map(mul, left, right))


def negated(row: Row) -> Row:
    return tuple(-entry for entry in row)


def unit_row(width: int, column: int, constant: Scalar = 0) -> Row:
    """The row z[column] + constant, among `width` variables."""
    return (*(int(j == column) for j in range(width)), constant)


def is_rational(entries: Iterable[Scalar]) -> bool:
    return _IRRATIONAL.isdisjoint(map(type, entries))


def integral(entries: Sequence[Any]) -> tuple[int, ...]:
    """A positive multiple of rational entries in which all are integers."""
    scale = lcm(*(int(entry.denominator) for entry in entries))
    return tuple(int(entry.numerator) * (scale // int(entry.denominator)) for entry in entries)


def normalized(row: Sequence[Scalar]) -> Row:
    """A positive multiple of the row, with slopes that all its multiples share."""
    slopes: Any = row[:-1]
    try:
        divisor = gcd(*slopes)
    except TypeError:
        return _normalized_in_general(row)
    if divisor <= 1:
        return tuple(row)
    return (*[slope // divisor for slope in slopes], divide(row[-1], divisor))


def _normalized_in_general(row: Sequence[Scalar]) -> Row:
    if not is_rational(row[:-1]):
        atoms = sum(len(slope.atoms) for slope in row[:-1] if isinstance(slope, Real))
        check_limit(
            "terms",
            atoms * _BUILDS * TERMS_PER_ATOM,
            "The irrational exponents would cost as much as {} terms",
            LONG_IRRATIONALS,
        )
        try:
            last = absolute(next((slope for slope in reversed(row[:-1]) if sign(slope)), 1))
        except UndecidableError:
            return tuple(row)
        row = [divide(entry, last) for entry in row]
        if not is_rational(row[:-1]):
            return tuple(row)
    *slopes, scale = integral([*row[:-1], 1])
    return normalized((*slopes, row[-1] * scale))


def combined(lower: Row, upper: Row, column: int) -> Row:
    """The positive combination without `column` of two rows, with a negative and a positive slope there."""
    p, q = -lower[column], upper[column]
    row = [q * a + p * b for a, b in zip(lower, upper, strict=True)]
    row[column] = 0
    return normalized(row)


def always_holds(row: Row) -> bool:
    """Whether the row has no variables and is known to be true."""
    return _constant_sign(row) in (-1, 0)


def never_holds(row: Row) -> bool:
    return _constant_sign(row) == 1


def _constant_sign(row: Row) -> int | None:
    try:
        return None if any(row[:-1]) else sign(row[-1])
    except UndecidableError:
        return None


def tightest(rows: Sequence[Row]) -> list[int]:
    """Indices of the rows that remain when, of rows with equal slopes, only the tightest is kept."""
    best: dict[Any, tuple[Scalar, int]] = {}
    for index, row in enumerate(rows):
        number, symbolic = split_symbolic(row[-1])
        key = (row[:-1], frozenset(symbolic.items())) if symbolic else row[:-1]
        if (key not in best or number > best[key][0]) and not always_holds(row):
            best[key] = number, index
    return sorted(index for _, index in best.values())


def as_point(point: Sequence[Scalar], weight: int = 1) -> Sequence[Scalar]:
    """Homogeneous coordinates, in integers if possible. Weight 0 makes a direction of it."""
    vector = [*point, weight]
    return integral(vector) if is_rational(vector) and fmpq in map(type, vector) else vector
