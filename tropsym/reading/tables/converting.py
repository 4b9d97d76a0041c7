"""Columns of text to rows of exact numbers, or a message about the first cell that is not one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import starmap

from flint import fmpq
from sympy import Rational

from tropsym.arithmetic.numerals import rational
from tropsym.errors import InputError, LimitError
from tropsym.limiting import check_limit, limit
from tropsym.phrases import counted
from tropsym.reading.tables.cells import fault_of, is_gap, is_number, marks_of, value_of
from tropsym.reading.tables.grid import Column
from tropsym.reading.tables.marks import MARK_NAMES, DecimalMark
from tropsym.reading.tables.wording import named, option, quoted

_PLAIN_DIGITS = 20


def convert(
    columns: list[Column],
    mark: DecimalMark,
    notes: list[str],
    *,
    missing: bool,
    header_in_doubt: bool,
    labels_in_doubt: bool,
) -> tuple[tuple[Rational, ...], ...]:
    """The rows of values. With `missing`, a gap is None.

    The last two options say that the first row could be a header, and the first column labels.
    """
    numbers = columns[0].row_numbers
    converted = []
    faults: list[tuple[int, int]] = []
    size = 0
    for position, column in enumerate(columns):
        values = _plain_values(column.cells, mark.character)
        if values is None:
            values, size = _any_values(column, mark.character, size)
            faults += [(index, position) for index, value in enumerate(values) if value is None]
        converted.append(values)
    gaps = {(index, position) for index, position in faults if is_gap(columns[position].cells[index])}
    if missing and gaps:
        rows = named("row", sorted({numbers[index] for index, _ in gaps}))
        notes.append(f"Took {counted(len(gaps), 'cell')} without a value as missing, in {rows}.")
        faults = [fault for fault in faults if fault not in gaps]
    if faults:
        index, position = min(faults)
        column = columns[position]
        message = f"Row {column.where(index)}: {_cause(column.cells[index], mark)} "
        message += _ways_out(column, index, header_in_doubt, labels_in_doubt and position == 0)
        if (index, position) in gaps and len(columns) == len(numbers):
            message += " For rate_alternatives, read the table with missing=True."
        if len(faults) > 1:
            message += f" In all, {counted(len(faults), 'cell')} cannot be read."
        raise InputError(message)
    return tuple(zip(*converted, strict=True))


def _plain_values(cells: Sequence[str], mark: str) -> list[Rational] | None:
    """The values of a column of short plain decimals, checked in one pass: nearly all of any large file."""
    digits = f"[0-9]{{1,{_PLAIN_DIGITS}}}+"
    text = "\n".join(cells).lower() + "\n"
    if limit("digits") < 2 * _PLAIN_DIGITS + 99 or text.count("\n") != len(cells):
        return None
    if not re.fullmatch(rf"(?:[-+]?{digits}(?:[{mark}]{digits})?(?:e[-+]?[0-9][0-9]?)?\n)++", text):
        return None
    plain = text.replace(",", ".").split()
    # Decimal holds the digits as they are written, and gives them back in lowest terms.
    distinct = dict.fromkeys(plain)
    values = list(starmap(Rational.from_coprime_ints, map(Decimal.as_integer_ratio, map(Decimal, distinct))))
    if len(values) == len(plain):
        return values
    return list(map(dict(zip(distinct, values, strict=True)).__getitem__, plain))


def _any_values(column: Column, mark: str, size: int) -> tuple[list[Rational], int]:
    """The values, with None for a bad cell, and `size` increased by the bytes that the long ones take."""
    values = []
    for index, cell in enumerate(column.cells):
        try:
            value = value_of(cell, mark)
            # Seven characters such as 1e19999 unpack to kilobytes.
            if value and (bits := value.numerator.bit_length() + value.denominator.bit_length()) > 1000:
                size += bits // 8
                check_limit("file_bytes", size, "the numbers up to here take {} bytes")
        except LimitError as error:
            raise LimitError(f"Row {column.where(index)}: {error}") from None
        values.append(None if value is None else rational(fmpq(*value.as_integer_ratio())))
    return values, size


def _cause(cell: str, mark: DecimalMark) -> str:
    marks = marks_of(cell)
    if not marks or mark.character in marks:
        return fault_of(cell)
    return (
        f"{quoted(cell)} needs the {MARK_NAMES[marks[0]]} as the decimal mark, but {mark.reason}. "
        f"Use one mark throughout; {option('decimal')} says which."
    )


def _ways_out(column: Column, index: int, header_in_doubt: bool, labels_in_doubt: bool) -> str:
    cell = column.cells[index]
    rows = f"leave out the row with {option('skip', column.row_numbers[index])}"
    columns = f"choose columns with {option('columns')}"
    advice = f"Or {rows}, or {columns}." if any(map(is_number, column.cells)) else f"Or {columns}."
    if header_in_doubt and index == 0:
        advice += f" If the row is the header, give {option('header', True)}."
    if labels_in_doubt and cell and not is_number(cell):
        advice += f" If the column names the rows, give {option('labels', column.name)}."
    return advice
