"""Whether a table's decimal mark is a point or a comma. The other one then separates thousands."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tropsym.errors import InputError
from tropsym.reading.tables.cells import MARKS, is_number, marks_of
from tropsym.reading.tables.grid import Column, Stored
from tropsym.reading.tables.wording import option, quoted

MARK_NAMES = {".": "point", ",": "comma"}


class DecimalMark(NamedTuple):
    """The mark, and the reason for it as a clause."""

    character: str
    reason: str


class _Marked(NamedTuple):
    """A number with a point or a comma, and the decimal marks with which it can be read."""

    cell: str
    where: str
    marks: list[str]


def given_mark(decimal: str) -> DecimalMark:
    """The mark that the user asked for, by its character or its name."""
    for mark in MARKS:
        if decimal in (mark, MARK_NAMES[mark]):
            return DecimalMark(mark, f"{option('decimal', mark)} was given")
    raise InputError(f"The decimal mark is . or , and not {quoted(str(decimal))}.")


def find_mark(
    chosen: list[Column], others: list[Column], delimiter: str | None, notes: list[str]
) -> DecimalMark:
    """The mark that some cell proves, as 1,5 and 1,234.5 do and 1,234 does not."""
    witness = _witness(chosen)
    if witness is None:
        doubtful = next(_marked(chosen, ","), None) or next(_marked(chosen, "."), None)
        if doubtful is None:
            return DecimalMark(".", "no cell has a decimal comma")
        # A column is read the same way whether or not its neighbours are chosen.
        numeric = [column for column in others if all(is_number(cell) for cell in column.cells if cell)]
        witness = _witness(numeric)
        if witness is None:
            return _assumed(doubtful, delimiter, notes)

    (mark,) = witness.marks
    reason = f"row {witness.where} has {quoted(witness.cell)}"
    if mark == ",":
        notes.append(f"Took the comma as the decimal mark, since {reason}.")
    thousands = "," if mark == "." else "."
    if grouped := next((each for each in _marked(chosen, thousands) if len(each.marks) > 1), None):
        notes.append(
            f"Took the {MARK_NAMES[thousands]} in {quoted(grouped.cell)} (row {grouped.where}) to separate "
            f"thousands, since {reason}."
        )
    return DecimalMark(mark, reason)


def _assumed(doubtful: _Marked, delimiter: str | None, notes: list[str]) -> DecimalMark:
    """A point is a decimal point, except where decimal commas are at home: semicolons and typed-in text."""
    cell, where, _ = doubtful
    mark, other = (",", ".") if "," in cell else (".", ",")
    if mark == "," or delimiter in (";", None):
        raise InputError(
            f"Row {where}: {quoted(cell)} is ambiguous. Give {option('decimal', mark)} if the "
            f"{MARK_NAMES[mark]} marks decimals, or {option('decimal', other)} if it separates thousands."
        )
    if delimiter != ",":
        notes.append(
            f"Took the point in {quoted(cell)} (row {where}) as a decimal point; "
            f"if it separates thousands, give {option('decimal', ',')}."
        )
    return DecimalMark(".", f"row {where} has {quoted(cell)}")


def _witness(columns: list[Column]) -> _Marked | None:
    found = (each for mark in MARKS for each in _marked(columns, mark) if len(each.marks) == 1)
    return next(found, None)


def _marked(columns: list[Column], character: str) -> Iterator[_Marked]:
    for column in columns:
        if character not in "".join(column.cells):
            continue
        for index, cell in enumerate(column.cells):
            if character in cell and not isinstance(cell, Stored) and (marks := marks_of(cell)):
                yield _Marked(cell, column.where(index), marks)
