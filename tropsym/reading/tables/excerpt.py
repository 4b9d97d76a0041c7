"""The part of a file that is to be read: a range of cells, less the rows to skip."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from typing import TypeAlias

from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.limiting import check_limit, limit
from tropsym.reading.tables.wording import listed, option, quoted

Skip: TypeAlias = int | str | Iterable[int | str | range]

_ALL = range(1, 10**9)
_ROWS = re.compile(r"0*([1-9][0-9]{0,8})(?:[-–:]([0-9]{1,9}))?")
_CELLS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,8})?:([A-Z]{1,3})([1-9][0-9]{0,8})?")


@dataclass(frozen=True)
class Excerpt:
    """Rows and columns are counted from 1."""

    skipped: list[range]
    rows: range = _ALL
    columns: range = _ALL

    def omitted(self, last: int) -> set[int]:
        """The rows up to `last` that are not to be read."""
        spans = [range(1, self.rows.start), range(self.rows.stop, last + 1), *self.skipped]
        return {number for span in spans for number in range(span.start, min(span.stop, last + 1))}


def read_excerpt(cells: str | None, skip: Skip, notes: list[str]) -> Excerpt:
    """The excerpt that these options of `read_table` ask for."""
    skipped = sorted(set(_spans(skip)), key=lambda span: span.start)
    if skipped:
        spans = [f"{span[0]} to {span[-1]}" if span[1:] else span[0] for span in skipped]
        notes.append(f"Left out row{'s' * (sum(map(len, skipped)) > 1)} {listed(spans)}, as asked.")
    if cells is None:
        return Excerpt(skipped)
    if match := _CELLS.fullmatch(re.sub(r"[\s$]", "", str(cells)).upper()):
        rows = range(int(match[2] or 1), int(match[4] or _ALL[-1]) + 1)
        columns = range(column_number(match[1]), column_number(match[3]) + 1)
        if rows and columns:
            notes.append(f"Read only the cells {match[0]}, as asked.")
            return Excerpt(skipped, rows, columns)
    raise InputError(
        f"{option('cells')} takes the top left and the bottom right cell, such as B4:E7, "
        f"not {quoted(str(cells))}."
    )


def _spans(skip: object) -> list[range]:
    if isinstance(skip, range) and skip.step == 1 and 0 < skip.start < skip.stop:
        return [range(skip.start, min(skip.stop, _ALL.stop))] if skip.start < _ALL.stop else []
    if isinstance(skip, Iterable) and not isinstance(skip, str):
        parts = list(islice(skip, limit("terms") + 1))
        check_limit("terms", len(parts), "skip lists at least {} rows")
        return [span for part in parts for span in _spans(part)]
    text = skip if isinstance(skip, str) else mentioned(skip.item() if hasattr(skip, "item") else skip)
    spans = []
    for word in text.replace(",", " ").split():
        match = _ROWS.fullmatch(word)
        if not match or not (span := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise InputError(
                "skip or --skip takes the numbers of rows, counted from 1, or ranges such as 1-9, "
                f"not {quoted(word)}."
            )
        spans.append(span)
    return spans


def column_number(letters: str) -> int:
    """The position of a spreadsheet's column: 1 for A, and 27 for AA."""
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0)


def column_letters(number: int) -> str:
    """The inverse of `column_number`."""
    return column_letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""
