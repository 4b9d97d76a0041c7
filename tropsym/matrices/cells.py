"""Read the rows that users give for a matrix."""

from __future__ import annotations

from numbers import Real
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError, OperationError, ParseError
from tropsym.matrices.containers import is_sequence, items_of, scalar_of


def read_cells(semifield: Semifield, given: Any) -> list[list[sympy.Expr]]:
    """Rows of tropical expressions. A rational entry stays a plain number, which is far cheaper."""
    if not is_sequence(given):
        raise InputError(f"A matrix is a list of rows, as in [[1, 2], [3, 4]], not {mentioned(given)}.")
    rows = items_of(given, semifield.zero)
    nested = [is_sequence(row) for row in rows]
    if any(nested) and not all(nested):
        number = nested.index(False)
        raise InputError(
            f"Row {number + 1} is {mentioned(rows[number])}, but others are lists. Put it in brackets."
        )
    rows = [_row(semifield, row) for row in rows] if any(nested) else [[cell] for cell in rows]
    if not any(rows):
        raise InputError("A matrix needs at least one row and one column.")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Row {number} has length {len(row)}, but row 1 has length {len(rows[0])}. "
                f"Write {semifield}.zero for an absent entry."
            )
    return [[_cell(semifield, cell, i, j) for j, cell in enumerate(row, 1)] for i, row in enumerate(rows, 1)]


def _row(semifield: Semifield, row: Any) -> list[Any]:
    """A row of a sparse matrix or of a SymPy matrix is itself a matrix, of height 1."""
    cells = items_of(row, semifield.zero)
    if len(getattr(row, "shape", ())) == 2 and 1 in row.shape and is_sequence(cells[0]):
        return [cell for line in cells for cell in line]
    return cells


def _cell(semifield: Semifield, cell: Any, row: int, column: int) -> sympy.Expr:
    if cell is semifield.zero:
        return cell
    place = f"Row {row}, column {column}"
    if type(cell) is not int:
        cell = scalar_of(cell, semifield.zero)
        if cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, Real) and cell != cell):
            raise InputError(
                f"{place} is {'NaN' if isinstance(cell, Real) else cell}. Write {semifield}.zero for an "
                "absent entry, or mask it, as numpy.ma.masked_invalid does."
            )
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
