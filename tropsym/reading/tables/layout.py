"""What surrounds the block of numbers: a header and its units, and text above and below.

A row is set aside only if it cannot be data. One that might be stays among the data, where its first bad cell
stops the reading with a message.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from tropsym.errors import InputError
from tropsym.phrases import counted
from tropsym.reading.tables.block import Block, find_block
from tropsym.reading.tables.cells import are_units, is_number, is_word
from tropsym.reading.tables.doubts import check_above, check_first_row, check_two_headers
from tropsym.reading.tables.grid import Grid, Row, counts_rows
from tropsym.reading.tables.wording import named, option, quoted

_QUOTED_ROWS = 10


@dataclass(frozen=True)
class Layout:
    """The header, if any, and the rows of data, each with at least `width` cells."""

    header: Row | None
    body: list[Row]
    width: int


def find_layout(grid: Grid, header: bool | None, labelled: bool, missing: bool, notes: list[str]) -> Layout:
    """Tell the header and the data from the rest. `labelled` says that labels were asked for."""
    rows = grid.rows
    block = find_block(rows, missing)
    head, start = _top(grid, block, header, notes)
    end = _bottom(rows, start, block)
    body = rows[start:end]
    if not body:
        raise InputError(f"There is no data under the header in row {rows[start - 1].number}.")

    _note_text(rows[: start if head is None else head], "above", notes)
    _note_text(rows[end:], "below", notes)
    present = {row.number for row in rows} | grid.ignored
    if blank := [number for number in range(1, body[-1].number) if number not in present]:
        notes.append(f"Set aside the blank {named('row', blank)}.")
        if start < end - 1 and body[0].number < blank[-1] and is_word(body[-1].filled[0]):
            rest = f"{blank[-1] + 1}-{body[-1].number}"
            notes[-1] += f" What follows is data; if it is a footer, give {option('skip', rest)}."

    names = None if head is None else _with_corner(rows[head], body, block, labelled)
    width = block.width if names is None or names.extent < block.width <= len(names.cells) else names.extent
    for row in body:
        if len(row.cells) != width and (len(row.cells) < width or any(row.cells[width:])):
            raise InputError(_misfit(row, names, width, grid))
    return Layout(names, body, width)


def _top(grid: Grid, block: Block, header: bool | None, notes: list[str]) -> tuple[int | None, int]:
    """The index of the header, if there is one, and that of the first row of data."""
    rows = grid.rows
    start = _first_data(rows, block)
    if header is not False and _names_the_rows(rows[start], rows[start + 1 :], block):
        notes.append(f"Took row {rows[start].number} as the header, since it repeats the first column.")
        return start, start + 1
    head = _header_above(grid, start, block)
    if head is None:
        check_above((row for row in rows[:start] if not is_word(row.filled[0])), block, grid.delimiter)
        if header is None:
            check_first_row(grid, start, block)
        return (start, start + 1) if header else (None, start)

    if _is_stacked(rows, head, block) and _is_units(rows[head], block):
        head -= 1
    check_above(rows[:head], block, grid.delimiter)
    if header is False:
        return None, head if block.is_full(rows[head]) else head + 1
    if _is_stacked(rows, head, block):
        check_two_headers(rows[head - 1], rows[head], block, grid.delimiter)
    if header is None and len(block.numeric) == 1:
        notes.append(f"Took row {rows[head]} as the header; {option('header', False)} makes it data.")
    if head + 2 < len(rows) and _is_units(rows[head + 1], block):
        notes.append(f"Set aside row {rows[head + 1]} as the units of the columns.")
        return head, head + 2
    # Whatever else stands between the header and the numbers is a faulty row of data.
    return head, head + 1


def _between(rows: list[Row], index: int) -> range:
    """The numbers of the blank or absent rows under this one."""
    return range(rows[index].number + 1, rows[index + 1].number)


def _is_stacked(rows: list[Row], index: int, block: Block) -> bool:
    return index > 0 and not _between(rows, index - 1) and block.is_full(rows[index - 1])


def _first_data(rows: list[Row], block: Block) -> int:
    """From the first row that surely is data, go up as long as the rows may be."""
    sure = next((index for index, row in enumerate(rows) if block.is_data(row)), None)
    start = rows.index(block.sample) if sure is None else sure
    while start and block.may_be_data(row := rows[start - 1]):
        if block.is_prose(row, apart=bool(_between(rows, start - 1))):
            break
        start -= 1
    return start


def _header_above(grid: Grid, start: int, block: Block) -> int | None:
    """The nearest row that can name the columns. Faulty rows of data may lie between, but no description."""
    rows = grid.rows
    for index in reversed(range(start)):
        row, gap = rows[index], _between(rows, index)
        if _can_name(row, block, apart=bool(gap)):
            return index
        if gap and not block.is_full(row):
            # A header that leaves out the corner is still one if the rows under it were skipped.
            if grid.ignored.issuperset(gap) and _with_corner(row, rows[index + 1 :], block, False) is not row:
                return index
            if block.starts_unlike_data(row) or not block.may_be_data(row):
                break
    return None


def _can_name(row: Row, block: Block, *, apart: bool) -> bool:
    if block.may_be_data(row) or block.is_prose(row, apart=apart):
        return False
    if block.is_full(row):
        return len(row.cells) >= block.width or not apart
    # Over a blank row, a line that does not fit the table is a title with a comma or a space in it.
    return not apart and len(row.filled) >= max(2, (block.width - block.first + 1) // 2)


def _is_units(row: Row, block: Block) -> bool:
    values = [cell for cell in block.values(row) if cell]
    if any(is_word(cell) and are_units([cell]) for cell in values):
        return are_units(values)
    # Dashes alone can also be an observation without values.
    if block.first in block.numeric:
        is_observation = block.has_gaps
    else:
        label = row.cell(block.first)
        is_observation = is_word(label) and not re.match(r"units?\b|[(\[]", label, re.IGNORECASE)
    return len(values) > 1 and not is_observation and are_units(values)


def _names_the_rows(row: Row, below: list[Row], block: Block) -> bool:
    """Whether this is the header of a square matrix whose alternatives are called 1, 2, 3 or by years."""
    names = row.cells[block.first + 1 : block.first + 1 + len(below)]
    return (
        len(set(names)) == len(below) == row.extent - block.first - 1 > 1
        and not is_number(row.cell(block.first))
        and names == [each.cell(block.first) for each in below]
    )


def _bottom(rows: list[Row], start: int, block: Block) -> int:
    """Where the footnotes begin: after a blank row, lines of several words that are no rows of the table."""
    end = len(rows)
    for index in range(len(rows) - 1, start, -1):
        row = rows[index]
        if " " not in row.text or not is_word(row.filled[0]):
            break
        is_wordy = len(row.cells) != block.width and 2 * sum(map(is_word, row.filled)) > len(row.filled)
        if not (len(row.filled) == 1 or is_wordy or block.is_entry(row)):
            break
        if _between(rows, index - 1):
            end = index
    return end


def _note_text(rows: list[Row], side: str, notes: list[str]) -> None:
    notes.extend(f"Set aside row {row} as text {side} the table." for row in rows[:_QUOTED_ROWS])
    if rest := [row.number for row in rows[_QUOTED_ROWS:]]:
        notes.append(f"Set aside {named('row', rest)} as more text {side} the table.")


def _with_corner(header: Row, body: list[Row], block: Block, labelled: bool) -> Row:
    """Give the label column the empty name that R and typed matrices leave out.

    A header is also one short when commas inside numbers split the rows, so this needs a further sign.
    """
    if len(header.cells) + 1 != block.width:
        return header
    labels = [row.cells[0].casefold() for row in body]
    square = [cell.casefold() for cell in header.cells] == labels
    counter = len(body) > 2 and len(header.cells) > 1 and counts_rows(labels, [row.number for row in body])
    return Row(header.number, ["", *header.cells]) if square or counter or labelled else header


def _misfit(row: Row, header: Row | None, width: int, grid: Grid) -> str:
    short = len(row.cells) < width
    found = counted(len(row.cells) if short else row.extent, "cell")
    others = "the other rows have" if header is None else f"the header in row {header.number} has"
    message = f"Row {row} has {found} where {others} {width}"
    if short and grid.delimiter != " ":
        name = "" if header is None else header.cell(len(row.cells))
        message += f", so column {quoted(name) if name else len(row.cells) + 1} is empty"
    message += f". Correct it, or leave it out with {option('skip', row.number)}."
    if short and grid.delimiter == " ":
        message += " Aligned text cannot have empty cells."
    if not short and grid.delimiter == ",":
        message += " A number or a name with a comma in it must be in quotes."
    if header is None and grid.delimiter:
        message += f" If the cells are split in the wrong places, give {option('delimiter')}."
    elif len(row.cells) == width + 1 and grid.delimiter:
        message += f" If the first column holds labels and has no name, give {option('labels', True)}."
    return message
