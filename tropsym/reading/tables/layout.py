"""Which rows are the title, the header and the data.

A row is set aside only if it cannot be data. One that might be stays among the data, where its first bad cell
stops the reading with a message.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from tropsym.errors import InputError
from tropsym.phrases import counted
from tropsym.reading.tables.cells import is_missing, is_number, is_word, resembles_number
from tropsym.reading.tables.grid import Grid, Row
from tropsym.reading.tables.wording import named, option, quoted

_SAMPLE_ROWS = 500
_QUOTED_ROWS = 10
_UNIT = re.compile(
    r"\(.*\)|\[.*\]|[-%$€£]|°.?|deg ?[CF]?|[kcmµn]?(?:m|g|s|Pa|Hz)[²³23]?(?:/\w+)?"
    "|min|ml|k?Wh?|USD|EUR|units?"
)
_LETTERS = re.compile(r"[^\W\d]{2}")
_YEAR = re.compile(r"(?:19|20)\d\d")


@dataclass(frozen=True)
class Layout:
    """The header, if any, and the rows of data, each with at least `width` cells."""

    header: Row | None
    body: list[Row]
    width: int


@dataclass(frozen=True)
class _Shape:
    """What the rows of data have in common."""

    first: int
    """The first column that they fill."""
    width: int
    numeric: list[int]
    """The columns that mostly hold numbers."""

    def values(self, row: Row) -> list[str]:
        return [row.cell(index) for index in self.numeric]

    def is_data(self, row: Row) -> bool:
        return len(row.cells) >= self.width and all(map(is_number, self.values(row)))

    def is_full(self, row: Row) -> bool:
        """Whether the row has the table's width and something over every column of numbers."""
        corner = self.first if len(self.numeric) > 1 else None
        return all(row.cell(index) for index in self.numeric if index != corner) and not any(
            row.cells[self.width :]
        )

    def may_be_data(self, row: Row) -> bool:
        """Whether the row has a number, or nothing but spoilt numbers, where the data has numbers."""
        values = [cell for cell in self.values(row) if cell]
        if len(row.filled) == 1 and self.width - self.first > 1:
            # A row with the wrong delimiter is one cell; so is a title, but that has words.
            return any(map(str.isdigit, row.text)) and not _LETTERS.search(row.text)
        if any(map(is_number, values)):
            return True
        if len(self.numeric) == 1 and any(map(resembles_number, values)):
            return True
        return bool(values) and not any(map(is_word, values))


def find_layout(grid: Grid, header: bool | None, labelled: bool, notes: list[str]) -> Layout:
    """Tell the header and the data from what surrounds them. `labelled` says that labels were asked for."""
    rows = grid.rows
    shape = _shape_of(rows)
    if header is None:
        head, start = _guess_header(grid, shape, notes)
    elif header:
        head = next((i for i, row in enumerate(rows) if _can_name(row, shape)), 0)
        start = head + 1
    else:
        head = None
        start = next((i for i, row in enumerate(rows) if shape.may_be_data(row) or shape.is_full(row)), 0)
    end = _end_of_data(rows, start, shape)
    body = rows[start:end]
    if not body:
        raise InputError(f"There is no data under the header in row {rows[start - 1].number}.")

    _note_text(rows[: start if head is None else head], "above", notes)
    _note_text(rows[end:], "below", notes)
    present = {row.number for row in rows} | grid.ignored
    blank = [number for number in range(1, min(body[-1].number, 2**24)) if number not in present]
    if blank:
        notes.append(f"Set aside the blank {named('row', blank)}.")

    names = None if head is None else _with_corner(rows[head], body, shape, labelled)
    width = shape.width if names is None else _extent(names)
    if names is not None and width < shape.width <= len(names.cells):
        width = shape.width
    for row in body:
        if len(row.cells) != width and (len(row.cells) < width or any(row.cells[width:])):
            raise InputError(_misfit(row, names, width, grid))
    return Layout(names, body, width)


def _extent(row: Row) -> int:
    return max(index for index, cell in enumerate(row.cells) if cell) + 1


def _shape_of(rows: list[Row]) -> _Shape:
    if not rows:
        raise InputError("The table is empty.")
    sample = [
        (row, [i for i, cell in enumerate(row.cells) if is_number(cell)]) for row in rows[:_SAMPLE_ROWS]
    ]
    lengths: Counter[int] = Counter()
    for row, numbers in sample:
        lengths[len(row.cells)] += len(numbers)
    length, total = lengths.most_common(1)[0]
    if not total:
        return _shape_without_numbers(rows)
    typical = [(row, numbers) for row, numbers in sample if numbers and len(row.cells) == length]
    counts = Counter(index for _, numbers in typical for index in numbers)
    numeric = sorted(index for index, count in counts.items() if 2 * count >= len(typical))
    filled = {index for row, _ in typical for index, cell in enumerate(row.cells) if cell}
    # Rows past the sample may fill a column that is empty in it.
    width = max((_extent(row) for row in rows if len(row.cells) == length and row.cells[-1]), default=0)
    return _Shape(min(filled), max(width, max(filled) + 1), numeric or sorted(counts))


def _shape_without_numbers(rows: list[Row]) -> _Shape:
    """The columns of spoilt numbers, so that the message can name a cell."""
    last = rows[-1]
    spoilt = [index for index, cell in enumerate(last.cells) if cell and not is_word(cell)]
    if len(rows) == 1 or not spoilt:
        raise InputError(
            f"The table has no rows of numbers: row {last.number} is {quoted(last.text)}. "
            f"If that holds numbers, give {option('delimiter')} or {option('encoding')}."
        )
    return _Shape(last.cells.index(last.filled[0]), _extent(last), spoilt)


def _can_name(row: Row, shape: _Shape) -> bool:
    """Whether the row has enough cells to be a header and not just a title."""
    columns = shape.width - shape.first
    return shape.is_full(row) or len(row.filled) >= max(2, (columns + 1) // 2)


def _guess_header(grid: Grid, shape: _Shape, notes: list[str]) -> tuple[int | None, int]:
    """The index of the header, if there is one, and that of the first row of data."""
    rows = grid.rows
    start = next((i for i, row in enumerate(rows) if shape.is_data(row)), len(rows) - 1)
    while start and shape.may_be_data(rows[start - 1]) and not _is_apart(rows[start - 1], rows[start], shape):
        start -= 1
    if _names_the_rows(rows[start], rows[start + 1 :], shape):
        notes.append(f"Took row {rows[start].number} as the header, since it repeats the first column.")
        return start, start + 1

    head = next((i for i in reversed(range(start)) if _is_header(rows[i], rows[i + 1], shape)), None)
    if head is None:
        _check_without_header(grid, start, shape)
        return None, start
    if head + 1 < start and not _is_units(rows[head + 1], shape):
        # Whatever stands between the header and the numbers is a faulty row of data.
        start = head + 1
    if head and _is_units(rows[head], shape) and _is_stacked(rows[head - 1], rows[head], shape):
        head -= 1
    if head + 1 < start:
        units = rows[head + 1]
        notes.append(f"Set aside row {units.number}, {quoted(units.text)}, as the units of the columns.")
        start = head + 2
    _check_above_header(grid, head, shape)
    if len(shape.numeric) == 1:
        notes.append(
            f"Took row {rows[head].number}, {quoted(rows[head].text)}, as the header; "
            f"{option('header', False)} makes it data."
        )
    return head, start


def _is_header(row: Row, below: Row, shape: _Shape) -> bool:
    # Over a blank row, a line that does not fit the table is a title with a comma or a space in it.
    if row.number + 1 < below.number and not (shape.is_full(row) and len(row.cells) >= shape.width):
        return False
    return _can_name(row, shape) and not shape.may_be_data(row) and any(shape.values(row) + row.cells[1:])


def _is_units(row: Row, shape: _Shape) -> bool:
    values = [cell for cell in shape.values(row) if cell]
    return not all(map(is_missing, values)) and all(map(_UNIT.fullmatch, values))


def _is_stacked(upper: Row, lower: Row, shape: _Shape) -> bool:
    return upper.number + 1 == lower.number and shape.is_full(upper)


def _is_apart(upper: Row, lower: Row, shape: _Shape) -> bool:
    """Whether a line with a number in it is a title: words, of another width, over a blank line."""
    return (
        upper.number + 1 < lower.number
        and not shape.is_full(upper)
        and 2 * sum(bool(_LETTERS.search(cell)) for cell in upper.filled) > len(upper.filled)
    )


def _names_the_rows(row: Row, below: list[Row], shape: _Shape) -> bool:
    """Whether this is the header of a square matrix whose alternatives are called 1, 2, 3 or by years."""
    names = row.cells[shape.first + 1 : shape.width]
    return (
        len(set(names)) == len(below) > 1
        and not is_number(row.cell(shape.first))
        and names == [each.cell(shape.first) for each in below]
    )


def _check_without_header(grid: Grid, start: int, shape: _Shape) -> None:
    rows = grid.rows[start:]
    first = rows[0]
    years = [cell for cell in shape.values(first) if _YEAR.fullmatch(cell)]
    if (
        len(years) == len(shape.numeric) > 1
        and all(int(early) < int(late) for early, late in pairwise(years))
        and len(rows) > 1
        and not any(map(_YEAR.fullmatch, shape.values(rows[1])))
    ):
        raise InputError(
            f"Row {first.number}, {quoted(first.text)}, could be years that name the columns, or data. "
            f"Give {option('header', True)} or {option('header', False)}."
        )
    if not start:
        return
    above = grid.rows[start - 1]
    if above.number + 1 < first.number:
        return
    one_name = len(above.cells) == 1 and " " not in above.text
    joint = grid.delimiter or ""
    if (
        one_name
        and joint in (",", " ")
        and shape.width == 2
        and all(is_number(joint.join(row.cells)) for row in rows)
    ):
        raise InputError(
            f"Row {first.number}, {quoted(joint.join(first.cells))}, could be two numbers, or one in the "
            f"column {quoted(above.text)}. Give {option('delimiter', ';')} for one, "
            f"or {option('skip', above.number)} for two."
        )
    if len(re.findall(r"[,;\t| ]-?\d", above.text)) >= max(2, len(shape.numeric) - 1):
        raise InputError(_title_or_data(above))


def _check_above_header(grid: Grid, head: int, shape: _Shape) -> None:
    header = grid.rows[head]
    for row in grid.rows[:head]:
        numbers = sum(map(is_number, shape.values(row)))
        if numbers > 1 and 2 * numbers >= len(shape.numeric) and len(row.cells) >= shape.width:
            raise InputError(_title_or_data(row))
    if not head or not _is_stacked(upper := grid.rows[head - 1], header, shape):
        return
    # A sentence falls into as many cells as the table has only by chance.
    prose = grid.delimiter == " " or (grid.delimiter == "," and any(" " in cell for cell in upper.cells))
    if not (prose and len(shape.numeric) > 1 and shape.is_full(header)):
        raise InputError(
            f"Row {upper.number}, {quoted(upper.text)}, and row {header.number}, {quoted(header.text)}, "
            f"could each be the header. Correct row {header.number} if it is data, or leave one out with "
            f"{option('skip', upper.number)} or {option('skip', header.number)}."
        )


def _title_or_data(row: Row) -> str:
    return (
        f"Row {row.number}, {quoted(row.text)}, could be a title or a faulty row of data. "
        f"Correct it, or leave it out with {option('skip', row.number)}."
    )


def _end_of_data(rows: list[Row], start: int, shape: _Shape) -> int:
    """Where the footnotes begin: after a blank row, lines of several words that are no rows of the table."""
    end = len(rows)
    for index in range(len(rows) - 1, start, -1):
        row = rows[index]
        if " " not in row.text or not is_word(row.filled[0]):
            break
        if len(row.filled) > 1 and (
            len(row.cells) == shape.width or 2 * sum(map(is_word, row.filled)) <= len(row.filled)
        ):
            break
        if rows[index - 1].number + 1 < row.number:
            end = index
    return end


def _note_text(rows: list[Row], side: str, notes: list[str]) -> None:
    for row in rows[:_QUOTED_ROWS]:
        notes.append(f"Set aside row {row.number}, {quoted(row.text)}, as text {side} the table.")
    if rest := [row.number for row in rows[_QUOTED_ROWS:]]:
        notes.append(f"Set aside {named('row', rest)} as more text {side} the table.")


def _with_corner(header: Row, body: list[Row], shape: _Shape, labelled: bool) -> Row:
    """Give the label column the empty name that R and typed matrices leave out.

    A header is also one short when commas inside numbers split the rows, so this needs a further sign.
    """
    if len(header.cells) + 1 != shape.width:
        return header
    square = [cell.casefold() for cell in header.cells] == [row.cells[0].casefold() for row in body]
    return Row(header.number, ["", *header.cells]) if square or labelled else header


def _misfit(row: Row, header: Row | None, width: int, grid: Grid) -> str:
    short = len(row.cells) < width
    found = counted(len(row.cells) if short else _extent(row), "cell")
    others = "the other rows have" if header is None else f"the header in row {header.number} has"
    message = f"Row {row.number}, {quoted(row.text)}, has {found} where {others} {width}"
    if short and grid.delimiter != " ":
        name = "" if header is None else header.cell(len(row.cells))
        message += f", so column {quoted(name) if name else len(row.cells) + 1} is empty"
    message += f". Correct it, or leave it out with {option('skip', row.number)}."
    if short and grid.delimiter == " ":
        message += " Aligned text cannot have empty cells."
    if not short and grid.delimiter == ",":
        message += " A number or a name with a comma in it must be in quotes."
    if header is None:
        message += f" If the cells are split in the wrong places, give {option('delimiter')}."
    elif len(row.cells) == width + 1:
        message += f" If the first column holds labels and has no name, give {option('labels', True)}."
    return message
