"""Refusals of a table whose top can be read in two ways. Each names the option that settles it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tropsym.errors import InputError
from tropsym.reading.tables.block import Block
from tropsym.reading.tables.cells import is_number, is_word
from tropsym.reading.tables.grid import Grid, Row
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
