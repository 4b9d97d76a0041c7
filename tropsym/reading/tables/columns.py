"""What the columns are called, and which hold the labels and the numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import TypeAlias

from tropsym.errors import InputError
from tropsym.reading.tables.cells import are_periods, is_date, is_number, is_word, lacks_value
from tropsym.reading.tables.grid import Column, Grid, counts_rows
from tropsym.reading.tables.layout import Layout
from tropsym.reading.tables.naming import as_list, find_name, find_names, folded, tidy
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


def columns_of(grid: Grid, layout: Layout, notes: list[str]) -> list[Column]:
    """The columns that hold a name or a value."""
    columns: list[Column] = []
    empty = []
    row_numbers = [row.number for row in layout.body]
    for index, cells in enumerate(zip(*(row.cells[: layout.width] for row in layout.body), strict=True)):
        name = tidy(layout.header.cell(index)) if layout.header else ""
        if grid.delimiter and not columns and not name.startswith("# of "):
            name = name.removeprefix("# ")  # NumPy writes its header as a comment
        place = grid.column_name(index)
        if name or any(cells):
            columns.append(Column(name or f"column{len(columns) + 1}", bool(name), place, cells, row_numbers))
        else:
            empty.append(place)
    if empty:
        notes.append(f"Set aside the empty {named('column', empty)}.")
    return columns


def split_labels(
    columns: list[Column], labels: bool | str | int | None, notes: list[str], *, has_choice: bool
) -> tuple[Column | None, list[Column], list[Column]]:
    """The column that names the rows, those of data, and those that have a position.

    A column that counts the rows is no data, but has a position. `has_choice` says that the user chooses the
    columns, so that a doubtful one need not be judged.
    """
    counters: list[Column] = []
    label = None
    if labels is None:
        counters = list(takewhile(lambda column: _is_counter(column, columns, has_choice), columns[:-1]))
        label = _find_labels(columns[len(counters) :], has_choice) or next(iter(counters), None)
    elif labels is not False:
        label = columns[0 if labels is True else find_name(labels, [column.name for column in columns])]
    data = [column for column in columns[len(counters) :] if column is not label]
    if label is not None:
        notes.append(f"Took column {label} as the labels of the rows.")
    for column in counters:
        verb = "dates" if are_periods(column.cells) else "numbers"
        notes.append(f"Column {column} only {verb} the rows; {option('labels', False)} makes it data.")
    for column in data if labels is None and not has_choice else ():
        if _COUNTER.fullmatch(column.name) or _ROW_NAMES.fullmatch(column.name):
            notes.append(f"Took column {column} as data; if it names the rows, give {option('labels')}.")
        if are_periods(column.cells):
            raise InputError(
                f"Column {column} could hold dates or fractions, such as {quoted(column.cells[0])}. "
                f"Give {option('labels', column.name)} for dates, or {option('labels', False)} for fractions."
            )
    unplaced = None if label in counters else label
    if counters and _is_index(counters[0]):
        unplaced = counters[0]
    return label, data, [column for column in columns if column is not unplaced]


def _is_index(column: Column) -> bool:
    """Whether the column is what pandas and R write before the first name: 0, 1, 2, … or 1, 2, 3, …"""
    counts = ([str(start + row) for row in range(len(column.cells))] for start in (0, 1))
    return not column.is_named and list(column.cells) in counts


def _is_counter(column: Column, columns: list[Column], has_choice: bool) -> bool:
    if are_periods(column.cells):
        return not has_choice
    if not column.is_named:
        return all(each.is_named for each in columns[1:]) and counts_rows(column.cells, column.row_numbers)
    if has_choice or not all(cell[:1].isdecimal() for cell in column.cells):
        return False
    if _COUNTER.fullmatch(column.name):
        return len(column.cells) > 1 and counts_rows(column.cells, column.row_numbers, range(10**9))
    return bool(_ROW_NAMES.fullmatch(column.name))


def _find_labels(columns: list[Column], has_choice: bool) -> Column | None:
    """One number in a column is enough to make it a column of data."""
    first, *others = columns
    if not others:
        return None
    if _is_text(first.cells) or list(first.cells) == [column.name for column in others]:
        return first
    is_bare = not first.is_named and all(column.is_named for column in others)
    if is_bare and not has_choice and all(map(is_number, first.cells)):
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
    present = [cell for cell in cells if not lacks_value(cell)]
    # "USD 12.50" is an amount, though "Site 12" is a name.
    names = [cell for cell in present if is_date(cell) or (is_word(cell) and not _AMOUNT.search(cell))]
    return 2 * len(names) > len(present)


def choose_columns(
    data: list[Column], placed: list[Column], label: Column | None, wanted: Choice | None, notes: list[str]
) -> list[Column]:
    """The columns that must hold numbers: those that are wanted, or else all but the labels."""
    chosen = data
    if not data:
        raise InputError(
            f"The only column holds the labels. Give {option('labels', False)} to read it as data."
        )
    if wanted is not None:
        names = [column.name for column in placed]
        wanted = as_list(wanted(names) if callable(wanted) else wanted)
        unknown = {folded(str(name)) for name in wanted} - set(map(folded, names))
        if label and folded(label.name) in unknown:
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


def labels_of(column: Column, notes: list[str]) -> tuple[str, ...]:
    """The labels, with the row's number in place of an empty one."""
    if any(map(is_date, column.cells)):
        notes.append("Those labels are dates. If a spreadsheet made them of fractions, type =1/3 for 1/3.")
    labels = list(zip(column.row_numbers, map(tidy, column.cells), strict=True))
    if unlabelled := [number for number, label in labels if not label]:
        notes.append(f"There is no label in {named('row', unlabelled)}, so the row's number stands in.")
    return tuple(label or f"row {number}" for number, label in labels)
