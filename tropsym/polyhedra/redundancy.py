"""Find the redundant rows one by one, where generators would be too many or the numbers are irrational."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from tropsym.errors import UndecidableError
from tropsym.limiting import check_limit
from tropsym.polyhedra.rows import Row
from tropsym.polyhedra.simplex import implies
from tropsym.polyhedra.table import RowTable
from tropsym.progress import tracked
from tropsym.thinning import thinned

if TYPE_CHECKING:
    from tropsym.polyhedra.witnesses import Scout

TOO_COMPLEX = "Without parameters, the value, a point and intervals from minimize need no elimination."
_GENERATORS_PER_PROGRAM = 10
# So many take about a second, and are never refused on a forecast.
_QUICK_PROGRAMS = 600


def needed_rows(
    rows: Sequence[Row], supports: Sequence[int], scout: Scout | None, growth: float = 1
) -> list[int]:
    """Indices of the rows that the others do not imply.

    `supports` holds for each row the bitset of the scout's rows that it combines. Later steps are expected
    to need `growth` times as many tests, so that long work which would end at the limit is not begun.
    """
    search = None
    proven = [False] * len(rows)
    if rows and scout is not None and scout.centre is not None:
        from tropsym.polyhedra.witnesses import Search

        search = Search(scout, scout.centre, rows)
        proven = search.aimed(supports)
    kept = dict(enumerate(rows))
    doubtful = [index for index in kept if not proven[index]]
    cost = _GENERATORS_PER_PROGRAM * len(doubtful)
    check_limit("generators", cost, "Testing the terms would cost as much as {} generators", TOO_COMPLEX)
    if len(doubtful) > _QUICK_PROGRAMS:
        finding = "At the rate at which the bounds grow, they would cost about as much as {} generators"
        check_limit("generators", int(cost * growth), finding, TOO_COMPLEX)
    for index in tracked(doubtful, "testing terms"):
        suspects = search.pushed(index) if search else []
        if suspects is None:
            continue
        row = kept.pop(index)
        if not (_follows(row, [kept[j] for j in suspects if j in kept]) or _follows(row, [*kept.values()])):
            kept[index] = row
        elif search:
            search.discard(index)
    return sorted(kept)


def rows_not_known_redundant(rows: Sequence[Row]) -> list[Row]:
    """For symbolic entries, the rows that are needed, and those for which that is undecidable."""

    def is_known_to_follow(row: Row, others: list[Row]) -> bool:
        with suppress(UndecidableError):
            return _follows(row, others)
        return False

    return thinned(rows, is_known_to_follow)


def _follows(row: Row, others: list[Row]) -> bool:
    if not others:
        return False
    used = [j for j in range(len(row) - 1) if row[j] or any(other[j] for other in others)]
    *narrow, target = (tuple(each[j] for j in (*used, -1)) for each in (*others, row))
    return implies(RowTable(narrow, len(used)), target)
