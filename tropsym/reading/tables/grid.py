"""Rows and columns of cells as text: the form in which a text file and a workbook are the same."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tropsym.reading.tables.excerpt import column_letters
from tropsym.reading.tables.wording import quoted


class Stored(str):
    """A cell that a workbook holds as a number. Its decimal mark is a point in every country."""


class Uncomputed(str):
    """A formula whose value the workbook does not hold."""


class Row(NamedTuple):
    """The cells of one row, without surrounding spaces, and the number that an editor shows beside it."""

    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        """One cell, which is empty past the end of the row."""
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        """The row as one line for a message."""
        return " ".join(self.filled)

    @property
    def extent(self) -> int:
        """The number of cells up to the last that is filled."""
        return max(index for index, cell in enumerate(self.cells) if cell) + 1

    def __str__(self) -> str:
        return f"{self.number}, {quoted(self.text)},"


@dataclass(frozen=True, eq=False)
class Column:
    """The cells of one column below its name."""

    name: str
    is_named: bool
    """Whether the name comes from the header."""
    place: str
    """The number or the letter that the user's editor gives the column."""
    cells: Sequence[str]
    row_numbers: Sequence[int]
    """What the editor shows beside each cell."""

    def where(self, index: int) -> str:
        """The place of a cell, to follow the word "row" in a message."""
        return f"{self.row_numbers[index]}, column {self}"

    def __str__(self) -> str:
        return f"{self.place} ({quoted(self.name)})" if self.is_named else self.place


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything."""

    rows: list[Row]
    delimiter: str | None
    """What separated the cells: a space for aligned text, and None in a workbook."""
    columns: Sequence[int]
    """Where in the file each column stands, counted from 1."""
    ignored: frozenset[int] = frozenset()
    """The numbers of rows that are absent although they are not blank."""

    def column_name(self, index: int) -> str:
        """What the user's editor calls a column."""
        return str(self.columns[index]) if self.delimiter else column_letters(self.columns[index])


def counts_rows(cells: Sequence[str], numbers: Sequence[int], starts: range = range(2)) -> bool:
    """Whether cells, in the rows of these `numbers`, count up from one of `starts`.

    They may have counted rows that are now left out.
    """
    counts = []
    for cell in cells:
        if not (match := re.fullmatch(r"([0-9]{1,9})(?:\.0?)?", cell)):
            return False
        counts.append(int(match[1]))
    steps = zip(counts, counts[1:], numbers, numbers[1:], strict=False)
    is_steady = all(0 < after - before <= below - above for before, after, above, below in steps)
    return is_steady and starts[0] <= counts[0] <= starts[-1] + max(numbers[0] - 2, 0)
