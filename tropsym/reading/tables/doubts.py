"""Refusals of a table that can be read in two ways. Each names the option that settles it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from tropsym.errors import InputError
from tropsym.reading.tables.block import Block, runs
from tropsym.reading.tables.cells import is_number, is_statistic, is_summary, is_word
from tropsym.reading.tables.grid import Column, Grid, Row
from tropsym.reading.tables.wording import option, quoted

_YEAR = re.compile(r"(?:19|20)\d\d")
_CAPTION = re.compile(
    r"(?:tab(?:le|elle|leau|la)?|fig(?:ure)?|exhibit|appendix|annex|sheet|page|example|exercise|problem"
    r"|data ?set|experiment|таблица)\.?",
    re.IGNORECASE,
)


def check_above(rows: Iterable[Row], block: Block, delimiter: str | None) -> None:
    """Refuse to set aside, as text above the table, a row that is much like the rows of data."""
    for row in rows:
        numbers = sum(map(is_number, block.values(row)))
        # In aligned text, any sentence with numbers in it falls into enough cells.
        is_wide = len(row.cells) == block.width or (len(row.cells) > block.width and delimiter != " ")
        if is_wide and numbers > 1 and 2 * numbers >= len(block.numeric) and not block.is_entry(row):
            raise InputError(_title_or_data(row))


def _title_or_data(row: Row) -> str:
    return (
        f"Row {row} could be a title or a faulty row of data. "
        f"Correct it, or leave it out with {option('skip', row.number)}."
    )


def check_first_row(grid: Grid, start: int, block: Block) -> None:
    """Refuse a table without a header whose first row has another reading."""
    first, *others = grid.rows[start:]
    years = [cell for cell in block.values(first) if _YEAR.fullmatch(cell)]
    is_rising = len(years) == len(block.numeric) > 1 and years == sorted(set(years))
    if is_rising and others and not any(map(_YEAR.fullmatch, block.values(others[0]))):
        raise InputError(
            f"Row {first} could be years that name the columns, or data. "
            f"Give {option('header', True)} or {option('header', False)}."
        )
    if grid.delimiter == " " and others and _is_caption(first, others):
        raise InputError(
            f"Row {first} could be a title or data. Leave it out with {option('skip', first.number)}, "
            f"or keep it with {option('header', False)}."
        )
    above, joint = grid.rows[start - 1], grid.delimiter or ""
    if above.number + 1 != first.number or block.is_prose(above, apart=False):
        return
    if len(re.findall(r"[,;\t| ]-?\d", above.text)) >= max(2, len(block.numeric) - 1):
        raise InputError(_title_or_data(above))
    one_name = len(above.cells) == 1 and " " not in above.text
    joined = (is_number(joint.join(row.cells)) for row in (first, *others))
    if one_name and joint in (",", " ") and block.width == 2 and all(joined):
        raise InputError(
            f"Row {first.number}, {quoted(joint.join(first.cells))}, could be two numbers, or one in the "
            f"column {quoted(above.text)}. Give {option('delimiter', ';')} for one, "
            f"or {option('skip', above.number)} for two."
        )


def _is_caption(first: Row, others: list[Row]) -> bool:
    """Whether the row is like "Table 1" or "Results 2024" in a way in which no other row is."""
    marks = (_CAPTION, 0), (_YEAR, -1)
    return is_word(first.filled[0]) and any(
        mark.fullmatch(first.filled[end]) and not any(mark.fullmatch(row.filled[end]) for row in others)
        for mark, end in marks
    )


def check_two_headers(upper: Row, lower: Row, block: Block, delimiter: str | None) -> None:
    """Refuse two rows that both fit the table, unless the upper one is a sentence that does so by chance."""
    has_spaces = delimiter == " " or (delimiter == "," and any(" " in cell for cell in upper.cells))
    is_long = len(upper.text.split()) > block.width + 3 > len(lower.text.split())
    if is_long or block.is_entry(upper) or (has_spaces and len(block.numeric) > 1 and block.is_full(lower)):
        return
    raise InputError(
        f"Row {upper} and row {lower} could each be the header. Correct row {lower.number} if it is data, "
        f"or leave one out with {option('skip', upper.number)} or {option('skip', lower.number)}."
    )


def check_for_summary(columns: list[Column], keep: bool, notes: list[str]) -> None:
    """Refuse a row of totals, which would pass for one more observation, or with `keep` make a note of it."""
    for column, index, rows in _summaries(columns):
        cell = quoted(column.cells[index])
        finding = f"Row {column.where(index)}: {cell} looks like a summary of the other rows"
        if not keep:
            raise InputError(
                f"{finding}. Leave it out with {option('skip', rows)}, "
                f"or keep it with {option('labels', column.name)}."
            )
        notes.append(f"{finding}, but was kept; {option('skip', rows)} leaves it out.")


def _summaries(columns: list[Column]) -> Iterator[tuple[Column, int, int | str]]:
    """The first cell of each column that shows a summary, and the rows to leave out with it."""
    numbers = columns[0].row_numbers
    last_run = list(runs(numbers))[-1]
    footer = last_run if last_run.start > numbers[0] else range(0)
    # In a comparison matrix an alternative may be called Average, and then so is a column.
    names = {column.name.casefold() for column in columns} if len(columns) - 1 == len(numbers) else set()
    names.discard("all")  # the margins of a cross table
    for column in columns:
        if is_number(column.cells[0]) and is_number(column.cells[-1]):
            continue
        for index, (number, cell) in enumerate(zip(numbers, column.cells, strict=True)):
            is_apart = number in footer and is_statistic(cell) and column.cells.count(cell) == 1
            if not (is_apart or is_summary(cell)) or cell.casefold() in names:
                continue
            if is_apart and len(footer) > 1:
                yield column, index, f"{footer[0]}-{footer[-1]}"
                break
            # Elsewhere, or more than once, a word such as "average" is a grade.
            if "total" in cell.casefold() or (number == numbers[-1] and column.cells.count(cell) == 1):
                yield column, index, number
                break
