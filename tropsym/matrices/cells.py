"""Read the rows that users give for a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact
from tropsym.errors import InputError, OperationError, ParseError


def is_sequence(value: Any) -> bool:
    """Whether a value holds entries or rows in some order."""
    if isinstance(value, str | bytes | Mapping | Set | sympy.Set) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable | sympy.MatrixBase)


def read_cells(semifield: Semifield, rows: Any) -> list[list[sympy.Expr]]:
    """Rows of tropical expressions. A rational entry stays a plain number, which is far cheaper."""
    if not is_sequence(rows):
        raise InputError(f"A matrix is a list of rows, as in [[1, 2], [3, 4]], not {rows!r}.")
    if isinstance(rows, sympy.MatrixBase):
        rows = rows.tolist()
    elif hasattr(rows, "__array__"):
        # A data frame iterates over its headings, and a numpy.matrix never yields a flat row.
        rows = rows.__array__()
    rows = list(rows)
    nested = [is_sequence(row) for row in rows]
    if any(nested) and not all(nested):
        number = nested.index(False)
        raise InputError(f"Row {number + 1} is {rows[number]!r}, but others are lists. Put it in brackets.")
    rows = [list(row) if any(nested) else [row] for row in rows]
    if not any(rows):
        raise InputError("A matrix needs at least one row and one column.")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Row {number} has length {len(row)}, but row 1 has length {len(rows[0])}. "
                f"Write {semifield}.zero for an absent entry."
            )
    return [[_cell(semifield, cell, i, j) for j, cell in enumerate(row, 1)] for i, row in enumerate(rows, 1)]


def _cell(semifield: Semifield, cell: Any, row: int, column: int) -> sympy.Expr:
    place = f"Row {row}, column {column}"
    if cell is None:
        raise InputError(f"{place} is None. Write {semifield}.zero for an absent entry.")
    try:
        value = cell if isinstance(cell, str | TropicalExpr) else exact(cell)
        if isinstance(value, sympy.Rational) and (value.p > 0 or not semifield.is_multiplicative):
            return value
        entry = semifield.zero if value is semifield.ends[0] else semifield(value)
    except ParseError as error:
        raise ParseError(f"{place}: {error.reason}", error.text, error.position) from None
    except (InputError, OperationError) as error:
        raise type(error)(f"{place}: {error}") from None
    if not isinstance(entry, TropicalExpr):
        raise InputError(f"{place} is the constraint {entry}, not an expression.")
    return entry
