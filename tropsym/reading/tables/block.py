"""The block of numbers in a file. Everything else is read by where it stands relative to this block."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice

from tropsym.errors import InputError
from tropsym.reading.tables.cells import is_gap, is_number, is_word, resembles_number
from tropsym.reading.tables.grid import Grid, Row
from tropsym.reading.tables.wording import option, quoted

_SAMPLE = 1000
_TOKEN = re.compile(r"\w+(?:[-.:/]\w+)*")
_COMMENT = re.compile(r"[#%!]+ [^\W\d].* [-+]?\d")
_LETTERS = re.compile(r"[^\W\d]{2}")


def densest_run(lines: Iterable[str]) -> range:
    """Of the runs of lines that hold numbers, the one with the most. A number among words counts for less.

    >>> densest_run(["2 runs of 3 days in 1999", "x y", "0 1", "5 12"])
    range(2, 4)
    """
    weights = []
    for line in islice(lines, _SAMPLE):
        tokens = _TOKEN.findall(line[:_SAMPLE])
        weights.append(sum(token[0].isnumeric() for token in tokens) ** 2 / max(len(tokens), 1))
    found = runs([index for index, weight in enumerate(weights) if weight])
    return max(found, key=lambda run: sum(weights[index] for index in run), default=range(len(weights)))


def runs(numbers: Sequence[int]) -> Iterator[range]:
    """Increasing numbers, as ranges of consecutive ones."""
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield range(run[0], run[-1] + 1)


@dataclass(frozen=True)
class Block:
    """What the rows of data have in common."""

    sample: Row
    """One of them."""
    first: int
    """The first column that they fill."""
    width: int
    numeric: list[int]
    """The columns that mostly hold numbers."""
    has_gaps: bool
    """Whether values may be missing."""

    def values(self, row: Row) -> list[str]:
        """The cells of a row in the columns of numbers."""
        return [row.cell(index) for index in self.numeric]

    def is_full(self, row: Row) -> bool:
        """Whether the row has the table's width and something over every column of numbers."""
        corner = self.first if len(self.numeric) > 1 else None
        return all(row.cell(i) for i in self.numeric if i != corner) and not any(row.cells[self.width :])

    def is_data(self, row: Row) -> bool:
        """Whether the row is one of the block beyond doubt."""
        fits = len(row.cells) >= self.width and self.is_full(row) and not self.is_entry(row)
        return fits and all(map(is_number, self.values(row)))

    def may_be_data(self, row: Row) -> bool:
        """Whether the row has a number, or nothing but spoilt numbers, where the block has numbers."""
        if row.filled == [row.cell(self.first)] and self.width - self.first > 1:
            # A row with the wrong delimiter is one cell; so is a title, but that has words.
            return any(map(str.isdigit, row.text)) and not _LETTERS.search(row.text)
        values = [cell for cell in self.values(row) if cell]
        if any(map(is_number, values)) or (len(self.numeric) == 1 and any(map(resembles_number, values))):
            return True
        return bool(values) and not any(map(is_word, values))

    def is_prose(self, row: Row, *, apart: bool) -> bool:
        """Whether the row describes the table. `apart` says that a blank row stands between the two."""
        has_number = any(map(is_number, row.cells))
        if self.is_entry(row) and (apart or any(map(str.isdigit, "".join(row.filled[1:])))):
            return True
        if self.is_full(row):
            return False
        is_wordy = 2 * sum(bool(_LETTERS.search(cell)) for cell in row.filled) > len(row.filled)
        starts_unlike = self.starts_unlike_data(row)
        if apart:
            return is_wordy or starts_unlike
        # With few words, it could be a faulty header.
        return is_wordy and starts_unlike and len(row.filled) > self.width + (not has_number)

    def is_entry(self, row: Row) -> bool:
        """Whether the row is like "Runs: 6" or "# run 7", and the rows of data are not."""
        own, usual = (
            each.filled[0].endswith(":") or _COMMENT.match(each.text) for each in (row, self.sample)
        )
        return bool(own and not usual)

    def starts_unlike_data(self, row: Row) -> bool:
        """Whether the row starts with a word that cannot be a label."""
        return self.is_entry(row) or (is_word(row.filled[0]) and not any(map(is_word, self.sample.cells)))


def find_block(rows: list[Row], missing: bool) -> Block:
    """The shape of the densest run of numbers. With `missing`, gaps do not count against a column."""
    if not rows:
        raise InputError("The table is empty.")
    run = densest_run(row.text for row in rows)
    sample = _with_numbers(rows[run.start : run.stop]) or _with_numbers(rows)
    if not sample:
        # The columns of spoilt numbers will do, so that the message can name a cell.
        last = rows[-1]
        spoilt = [index for index, cell in enumerate(last.cells) if cell and not is_word(cell)]
        if len(rows) == 1 or not spoilt:
            raise InputError(
                f"The table has no rows of numbers: row {last.number} is {quoted(last.text)}. "
                f"If that holds numbers, give {option('delimiter')} or {option('encoding')}."
            )
        sample = [(last, spoilt)]
    length = Counter(len(row.cells) for row, numbers in sample for _ in numbers).most_common(1)[0][0]
    typical = [row for row, _ in sample if len(row.cells) == length]
    counts = Counter(index for row, numbers in sample if len(row.cells) == length for index in numbers)
    if missing:
        counts.update([index for row in typical for index in counts if is_gap(row.cells[index])])
    numeric = sorted(index for index, count in counts.items() if 2 * count >= len(typical))
    # Rows past the sample may fill a column that is empty in it.
    late = any(len(row.cells) == length and row.cells[-1] for row in rows)
    width = length if late else max(row.extent for row in typical)
    first = min(row.cells.index(row.filled[0]) for row in typical)
    return Block(typical[len(typical) // 2], first, width, numeric or sorted(counts), missing)


def _with_numbers(rows: list[Row]) -> list[tuple[Row, list[int]]]:
    found = ((row, [i for i, cell in enumerate(row.cells) if is_number(cell)]) for row in rows[:500])
    return [(row, numbers) for row, numbers in found if numbers]


def squared(grid: Grid) -> Grid:
    """With empty cells beside a triangle whose rows each start, or each end, at a diagonal of ones."""
    run = densest_run(row.text for row in grid.rows)
    rows = grid.rows[run.start : run.stop]
    labels = int(all(is_word(row.cells[0]) for row in rows))
    counts, steps = [len(row.cells) - labels for row in rows], list(range(1, len(rows) + 1))
    if counts == steps and all(row.cells[-1] == "1" for row in rows):
        place = len(rows) + labels
    elif counts == steps[::-1] and all(row.cells[labels] == "1" for row in rows):
        place = labels
    else:
        return grid
    padded = [
        Row(number, [*cells[:place], *[""] * (len(rows) + labels - len(cells)), *cells[place:]])
        for number, cells in rows
    ]
    return replace(grid, rows=[*grid.rows[: run.start], *padded, *grid.rows[run.stop :]])
