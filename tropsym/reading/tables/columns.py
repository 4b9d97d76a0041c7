"""What the columns are called, and which hold the labels and the numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

from tropsym.errors import InputError
from tropsym.reading.tables.block import runs
from tropsym.reading.tables.cells import (
    are_periods,
    is_date,
    is_missing,
    is_number,
    is_statistic,
    is_summary,
    is_word,
)
from tropsym.reading.tables.grid import Grid, counts_rows
from tropsym.reading.tables.layout import Layout
from tropsym.reading.tables.naming import find_name, find_names, tidy
from tropsym.reading.tables.wording import listed, named, option, quoted

Choice: TypeAlias = str | int | Sequence[str | int] | Callable[[list[str]], Sequence[str | int]]

_AMOUNT = re.compile(r"\s-?\d+[.,]\d+$|^(?:USD|EUR|GBP|CHF|JPY|CNY|RUB) ?-?\d")
_TRUTH = re.compile("true|false|yes|no", re.IGNORECASE)
_REMARKS = re.compile(r"(?:remark|comment|note)s?", re.IGNORECASE)
# The names that R and pandas give to the labels of rows, and those that people give to a count of rows.
_ROW_NAMES = re.compile(r"row[._ ]?names?|unnamed: 0(?:\.\d)?|\.\.\.1|level_0", re.IGNORECASE)
_COUNTER = re.compile(
    r"(?:(?:row|obs|observation|case|record|serial|sample|line|s[lr]?|lfd)[-._/ ]*)?"
    r"(?:index|idx|id|no|nr|num|number|[#№]|n[°º])\.?|row|obs\.?|observation|case|record|s/n|_n_?",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Column:
    """The cells of one column below its name."""

    name: str
    is_named: bool
    """Whether the name comes from the header."""
    place: str
    """The number or the letter that the user's editor gives the column."""
    cells: Sequence[str]

    def __str__(self) -> str:
        return f"{self.place} ({quoted(self.name)})" if self.is_named else self.place


def columns_of(grid: Grid, layout: Layout, notes: list[str]) -> list[Column]:
    """The columns that hold a name or a value."""
    columns: list[Column] = []
    empty = []
    for index, cells in enumerate(zip(*(row.cells[: layout.width] for row in layout.body), strict=True)):
        name = tidy(layout.header.cell(index)) if layout.header else ""
        if not columns:
            # NumPy writes its header as a comment.
            name = name.removeprefix("# ") if grid.delimiter and not name.startswith("# of ") else name
        if name or any(cells):
            columns.append(
                Column(name or f"column{len(columns) + 1}", bool(name), grid.column_name(index), cells)
            )
        else:
            empty.append(grid.column_name(index))
    if empty:
        notes.append(f"Set aside the empty {named('column', empty)}.")
    return columns


def split_labels(
    columns: list[Column],
    labels: bool | str | int | None,
    numbers: Sequence[int],
    chosen: bool,
    notes: list[str],
) -> tuple[Column | None, list[Column], list[Column]]:
    """The column that names the rows, those of data, and those that have a position, to be `chosen` from."""
    counters: list[Column] = []
    label = None
    if labels is None:
        counters = list(takewhile(lambda column: _is_counter(column, columns, numbers, chosen), columns[:-1]))
        label = _find_labels(columns[len(counters) :], chosen) or next(iter(counters), None)
    elif labels is not False:
        label = columns[0 if labels is True else find_name(labels, [column.name for column in columns])]
    data = [column for column in columns[len(counters) :] if column is not label]
    if label is not None:
        notes.append(f"Took column {label} as the labels of the rows.")
    for column in counters:
        verb = "dates" if are_periods(column.cells) else "numbers"
        notes.append(f"Column {column} only {verb} the rows; {option('labels', False)} makes it data.")
    for column in data if labels is None and not chosen else ():
        if _COUNTER.fullmatch(column.name) or _ROW_NAMES.fullmatch(column.name):
            notes.append(f"Took column {column} as data; if it names the rows, give {option('labels')}.")
        if are_periods(column.cells):
            raise InputError(
                f"Column {column} could hold dates or fractions, such as {quoted(column.cells[0])}. "
                f"Give {option('labels', column.name)} for dates, or {option('labels', False)} for fractions."
            )
    unplaced = counters[0] if counters and _is_index(counters[0]) else None if label in counters else label
    return label, data, [column for column in columns if column is not unplaced]


def _is_index(column: Column) -> bool:
    """Whether the column is what pandas and R write before the first name: 0, 1, 2, … or 1, 2, 3, …"""
    counts = ([str(start + row) for row in range(len(column.cells))] for start in (0, 1))
    return not column.is_named and list(column.cells) in counts


def _is_counter(column: Column, columns: list[Column], numbers: Sequence[int], chosen: bool) -> bool:
    if are_periods(column.cells):
        return not chosen
    if not column.is_named:
        return all(each.is_named for each in columns[1:]) and counts_rows(column.cells, numbers)
    if chosen or not all(map(str.isdecimal, (cell[:1] for cell in column.cells))):
        return False
    if _COUNTER.fullmatch(column.name):
        return len(numbers) > 1 and counts_rows(column.cells, numbers, range(10**9))
    return bool(_ROW_NAMES.fullmatch(column.name))


def _find_labels(columns: list[Column], chosen: bool) -> Column | None:
    """One number in a column is enough to make it a column of data."""
    first, *others = columns
    if not others:
        return None
    if _is_text(first.cells) or list(first.cells) == [column.name for column in others]:
        return first
    is_bare = not first.is_named and all(column.is_named for column in others)
    if is_bare and not chosen and all(map(is_number, first.cells)):
        raise InputError(
            f"Column {first} has numbers but no name, so it could hold labels or data. "
            f"Give {option('labels', True)} or {option('labels', False)}."
        )
    # Further right, words that repeat are a variable such as yes/no, and not the names of rows.
    names = [each for each in others if _is_text(each.cells) and len(set(each.cells)) == len(each.cells)]
    return names[0] if len(names) == 1 and not any(map(is_date, names[0].cells)) else None


def _is_text(cells: Sequence[str]) -> bool:
    if any(map(is_number, cells)) or all(map(_TRUTH.fullmatch, cells)):
        return False
    present = [cell for cell in cells if not is_missing(cell)]
    # "USD 12.50" is an amount, though "Site 12" is a name.
    names = [cell for cell in present if is_date(cell) or (is_word(cell) and not _AMOUNT.search(cell))]
    return 2 * len(names) > len(present)


def choose_columns(
    data: list[Column],
    placed: list[Column],
    label: Column | None,
    wanted: Choice | None,
    notes: list[str],
) -> list[Column]:
    """The columns that must hold numbers: those that are wanted, or else all but the labels."""
    chosen = data
    if not data:
        raise InputError(
            f"The only column holds the labels. Give {option('labels', False)} to read it as data."
        )
    if wanted is not None:
        names = [column.name for column in placed]
        wanted = wanted(names) if callable(wanted) else wanted
        wanted = [wanted] if isinstance(wanted, str | int) else list(wanted)
        if label and label.name.casefold() in {tidy(str(name)).casefold() for name in wanted} - {
            name.casefold() for name in names
        }:
            raise InputError(
                f"Column {label} holds the labels of the rows, such as {quoted(label.cells[0])}. "
                f"Choose among {listed([quoted(name) for name in names])}, or give {option('labels', False)}."
            )
        chosen = [placed[index] for index in find_names(wanted, names)]
        if rest := [column for column in data if column not in chosen]:
            notes.append(f"Left out {named('column', rest)}, as not chosen.")
    elif (remarks := [column for column in data if _holds_remarks(column)]) and remarks != data:
        chosen = [column for column in data if column not in remarks]
        notes.append(f"Set aside {named('column', remarks)} as remarks, with no number.")
    if periods := [column for column in chosen if are_periods(column.cells)]:
        notes.append(
            f"Took the cells of {named('column', periods)} as fractions, though they look like dates."
        )
    name, count = Counter(column.name for column in chosen).most_common(1)[0]
    if count > 1:
        places = [column.place for column in chosen if column.name == name]
        raise InputError(
            f"Columns {listed(places)} have the same name, {quoted(name)}. "
            f"Rename one, or choose by position with {option('columns')}."
        )
    return chosen


def _holds_remarks(column: Column) -> bool:
    return bool(_REMARKS.fullmatch(column.name)) and all(not cell or is_word(cell) for cell in column.cells)


def check_for_summary(columns: list[Column], numbers: Sequence[int], keep: bool, notes: list[str]) -> None:
    """Refuse a row of totals, which would pass for one more observation, or with `keep` make a note of it."""
    for column, number, cell, rows in _summaries(columns, numbers):
        finding = f"Row {number}, column {column}: {quoted(cell)} looks like a summary of the other rows"
        if not keep:
            raise InputError(
                f"{finding}. Leave it out with {option('skip', rows)}, "
                f"or keep it with {option('labels', column.name)}."
            )
        notes.append(f"{finding}, but was kept; {option('skip', rows)} leaves it out.")


def _summaries(columns: list[Column], numbers: Sequence[int]) -> Iterator[tuple[Column, int, str, int | str]]:
    """Where a summary shows, and the rows to leave out with it."""
    last_run = list(runs(numbers))[-1]
    footer = last_run if last_run.start > numbers[0] else range(0)
    # In a comparison matrix an alternative may be called Average, and then so is a column.
    names = {column.name.casefold() for column in columns} if len(columns) - 1 == len(numbers) else set()
    names.discard("all")  # the margins of a cross table
    for column in columns:
        if is_number(column.cells[0]) and is_number(column.cells[-1]):
            continue
        for number, cell in zip(numbers, column.cells, strict=True):
            is_apart = number in footer and is_statistic(cell) and column.cells.count(cell) == 1
            if not (is_apart or is_summary(cell)) or cell.casefold() in names:
                continue
            if is_apart and len(footer) > 1:
                yield column, number, cell, f"{footer[0]}-{footer[-1]}"
                break
            # Elsewhere, or more than once, a word such as "average" is a grade.
            if "total" in cell.casefold() or (number == numbers[-1] and column.cells.count(cell) == 1):
                yield column, number, cell, number
                break


def labels_of(column: Column, numbers: Sequence[int], notes: list[str]) -> tuple[str, ...]:
    """The labels, with the row's number in place of an empty one."""
    if any(map(is_date, column.cells)):
        notes.append("Those labels are dates. If a spreadsheet made them of fractions, type =1/3 for 1/3.")
    labels = [tidy(cell) for cell in column.cells]
    if unlabelled := [number for number, label in zip(numbers, labels, strict=True) if not label]:
        notes.append(f"There is no label in {named('row', unlabelled)}, so the row's number stands in.")
    return tuple(label or f"row {number}" for number, label in zip(numbers, labels, strict=True))
