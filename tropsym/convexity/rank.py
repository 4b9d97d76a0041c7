"""The tropical rank: the size of the largest square submatrix that is not singular.

Rows are *dependent* if, in some combination of them, each coordinate is 𝟘 or is attained twice. The rank is
the greatest number of independent rows, and also of columns. It exceeds the dimension of their hull by one.
"""

from __future__ import annotations

from collections.abc import Sequence

from tropsym.convexity.vectors import Space, Vector, Work
from tropsym.graphs.graph import transposed
from tropsym.graphs.scales import Scale, Weight


def rank(space: Space, vectors: Sequence[Vector]) -> int:
    """Of vectors that are not all 𝟘. A part of independent rows is independent, so the search adds rows."""
    work = Work("The rank", vectors)
    columns = transposed(vectors, space.width)
    rows = min(vectors, [column for column in columns if column], key=len)
    if _are_independent(space.scale, rows, work):
        return len(rows)
    best = 1
    waiting: list[tuple[list[Vector], int]] = [([], 0)]
    while waiting and best < len(rows) - 1:
        chosen, index = waiting.pop()
        if index < len(rows) and len(chosen) + len(rows) - index > best:
            waiting.append((chosen, index + 1))
            if _are_independent(space.scale, more := [*chosen, rows[index]], work):
                best = max(best, len(more))
                waiting.append((more, index + 1))
    return best


def _are_independent(scale: Scale, rows: Sequence[Vector], work: Work) -> bool:
    """Lower the factors of the rows from 𝟙, but never below those of a dependence whose greatest is 𝟙.

    So there is no dependence once every row has been lowered.
    """
    factors, untouched = [scale.one] * len(rows), set(range(len(rows)))
    while True:
        work.spend(4 * sum(map(len, rows)))
        columns: dict[int, dict[int, Weight]] = {}
        for j, row in enumerate(rows):
            for i, weight in row.items():
                columns.setdefault(i, {})[j] = scale.times(factors[j], weight)
        peaks = {i: max(column.values()) for i, column in columns.items()}
        leaders = {i: {j for j, w in column.items() if w >= peaks[i]} for i, column in columns.items()}
        # A row must sink if it attains a coordinate alone, or only together with rows that must sink.
        sinking: set[int] = set()
        while alone := {j for each in leaders.values() if len(rest := each - sinking) == 1 for j in rest}:
            sinking |= alone
        untouched -= sinking
        # They sink until another row attains one of their coordinates. If none can, the others are dependent.
        steps = [
            scale.times(weight, scale.inverse(peaks[i]))
            for i, column in columns.items()
            if leaders[i] <= sinking
            for j, weight in column.items()
            if j not in sinking
        ]
        if not untouched or not steps:
            return not untouched
        step = max(steps)
        for j in sinking:
            factors[j] = scale.times(factors[j], step)
