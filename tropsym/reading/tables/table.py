"""The value that `read_table` returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import NamedTuple

from sympy import Rational

from tropsym.arithmetic.numerals import full_text
from tropsym.errors import InputError
from tropsym.phrases import counted
from tropsym.reading.tables.cells import MARKS, value_of
from tropsym.reading.tables.naming import find_name, find_names
from tropsym.reading.tables.wording import printable, quoted
from tropsym.streams import fitted

_ROWS_AT_EACH_END = 12


class Aside(NamedTuple):
    """A column that names the rows, but can still be asked for by its name or its position."""

    place: int
    name: str
    cells: tuple[str, ...]

    def values(self) -> tuple[Rational, ...]:
        """The cells had no say in the table's decimal mark, so their values must not depend on it."""
        readings = [{value_of(cell, mark) for mark in MARKS} - {None} for cell in self.cells]
        if any(len(values) != 1 for values in readings):
            raise InputError(f"Column {quoted(self.name)} holds labels, such as {quoted(self.cells[0])}.")
        return tuple(Rational(value) for (value,) in readings)


@dataclass(frozen=True, repr=False)
class Table:
    """Named columns of exact numbers, from `read_table`. Tables that differ only in their notes are equal.

    >>> from io import StringIO
    >>> from tropsym import read_table
    >>> table = read_table(StringIO("x,y\\n1,0.5\\n2,3\\n"))
    >>> table.columns, table.column("y")
    (('x', 'y'), (1/2, 3))
    """

    columns: tuple[str, ...]
    """The names of the columns of numbers."""
    rows: tuple[tuple[Rational, ...], ...]
    """One number for each column in each row, or None in a gap if `missing` allowed it."""
    labels: tuple[str, ...] | None = None
    """The names of the rows, if the file has a column of them."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """Sentences that say what was set aside or assumed."""
    has_header: bool = field(default=True, compare=False)
    """Whether the names of the columns come from the file."""
    _aside: tuple[Aside, ...] = field(default=(), compare=False, kw_only=True)

    @property
    def positions(self) -> tuple[str, ...]:
        """The names that the positions 1, 2, … stand for: `columns`, and any column that numbers the rows."""
        names = list(self.columns)
        for column in self._aside:
            names.insert(column.place, column.name)
        return tuple(names)

    def column(self, name: str | int) -> tuple[Rational, ...]:
        """One column, by its name in any letter case, or by its position (1 is the first, -1 the last)."""
        place = find_name(name, self.positions)
        for column in self._aside:
            if column.place == place:
                return column.values()
        index = place - sum(column.place < place for column in self._aside)
        return tuple(row[index] for row in self.rows)

    def select(self, names: str | int | Sequence[str | int]) -> Table:
        """The table of these columns, in this order."""
        known = self.positions
        indices = find_names(names, known)
        return replace(
            self,
            columns=tuple(known[i] for i in indices),
            rows=tuple(zip(*(self.column(i + 1) for i in indices), strict=True)),
            _aside=(),
        )

    def __repr__(self) -> str:
        lines = [[printable(cell) for cell in line] for line in self._shown()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        if self.labels is not None:
            lines = [[label.ljust(widths[0]), *cells] for label, *cells in lines]
        body = ["  ".join(map(str.rjust, line, widths)) for line in lines]
        return fitted("\n".join([*body, f"[{self._size()}]", *self.notes]))

    def _repr_html_(self) -> str:
        head, *body = ([escape(cell) for cell in line] for line in self._shown())
        tags = ["th"] * (self.labels is not None) + ["td"] * len(self.columns)
        names = "".join(f"<th>{name}</th>" for name in head)
        rows = "".join(
            "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for tag, cell in zip(tags, line, strict=True)) + "</tr>"
            for line in body
        )
        notes = "".join(f"<p>{escape(note)}</p>" for note in (self._size(), *self.notes))
        # The classes stop MathJax 2 and 3 from typesetting a name with dollar signs or backslashes.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<table><thead><tr>{names}</tr></thead><tbody>{rows}</tbody></table>{notes}</div>"
        )

    def _size(self) -> str:
        return f"{counted(len(self.rows), 'row')}, {counted(len(self.columns), 'column')}"

    def _shown(self) -> list[list[str]]:
        """The header and the rows as text, without the middle of a long table."""
        head = [""] * (self.labels is not None) + list(self.columns)
        count, end = len(self.rows), _ROWS_AT_EACH_END
        if count <= 2 * end + 1:
            return [head, *map(self._line, range(count))]
        gap = ["..."] * len(head)
        return [head, *map(self._line, range(end)), gap, *map(self._line, range(count - end, count))]

    def _line(self, index: int) -> list[str]:
        label = [] if self.labels is None else [self.labels[index]]
        return label + ["" if value is None else full_text(value) for value in self.rows[index]]
