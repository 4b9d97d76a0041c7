"""The ranges of cells that a user may want to choose from, where a file holds several tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from tropsym.reading.tables.block import runs
from tropsym.reading.tables.cells import is_number, is_summary, is_word
from tropsym.reading.tables.excerpt import column_letters
from tropsym.reading.tables.grid import Grid

_MOST_ROWS, _MOST_COLUMNS = 1000, 200


def likely_ranges(grid: Grid) -> list[str]:
    """The blocks of numbers, with their headers and without their totals, as ranges such as B4:E7."""
    columns = grid.columns[: min(_MOST_COLUMNS, max((len(row.cells) for row in grid.rows), default=0))]
    cells = {row.number: dict(zip(columns, row.cells, strict=False)) for row in grid.rows[:_MOST_ROWS]}
    unseen = {row.number for row in grid.rows[_MOST_ROWS : _MOST_ROWS + 1]}

    def filled(number: int, columns: Iterable[int]) -> list[str]:
        return [cell for column in columns if (cell := cells.get(number, {}).get(column))]

    def blocks(rows: Iterable[int], columns: Sequence[int]) -> Iterator[tuple[range, range]]:
        """Cut at rows without a number and at empty columns, in turn, until nothing more comes apart."""
        for band in runs([number for number in rows if any(map(is_number, filled(number, columns)))]):
            for part in runs([c for c in columns if any(filled(n, [c]) for n in (band[0] - 1, *band))]):
                if (band, part) != (rows, columns):
                    yield from blocks(band, part)
                elif len(band) > 1 and len(part) > 1:
                    yield band, part

    ranges, seen = [], set()
    for band, part in blocks(cells, columns):
        above = filled(band[0] - 1, part)
        has_header = len(above) >= max(2, len(part) - 1) and any(map(is_word, above))
        # Without words over it, a block in the same columns only continues the one before.
        if part not in seen or any(map(is_word, above + filled(band[0] - 2, part)[-1:])):
            bottom = "" if band.stop in unseen else band[-1] - any(map(is_summary, filled(band[-1], part)))
            ranges.append(
                f"{column_letters(part[0])}{band[0] - has_header}:{column_letters(part[-1])}{bottom}"
            )
        seen.add(part)
    return ranges
