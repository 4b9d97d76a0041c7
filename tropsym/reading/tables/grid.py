"""Rows of cells as text: the form in which a text file and a workbook are the same."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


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


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything."""

    rows: list[Row]
    delimiter: str | None = None
    """What separated the cells: a space for aligned text, and None in a workbook."""
    letters: tuple[str, ...] = ()
    """The letters of a workbook's columns."""
    ignored: frozenset[int] = frozenset()
    """The numbers of rows that are absent although they are not blank."""

    def column_name(self, index: int) -> str:
        """What the user's editor calls a column."""
        return self.letters[index] if self.letters else str(index + 1)
