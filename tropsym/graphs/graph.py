"""A weighted graph, which is also a sparse matrix: entry (i, j) weighs the arc i → j."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from math import lcm
from statistics import median_low
from typing import Any, TypeVar

from tropsym.arithmetic.real import Real, divide
from tropsym.graphs.scales import LEVELS, Scale, Weight
from tropsym.graphs.structure import depth_first

Entry = TypeVar("Entry")

EXACT_IN_FLOATS = 2**53
"""A float holds every integer up to this."""
_SAMPLED = 15
_MANY_NODES = 10_000


class Graph:
    """For each row, the weights of its arcs by their columns. The rows are shared, so never change one."""

    def __init__(self, scale: Scale, rows: Iterable[dict[int, Weight]], width: int | None = None) -> None:
        self.scale, self.rows = scale, tuple(rows)
        self.width = len(self.rows) if width is None else width

    @classmethod
    def of_whole_numbers(cls, table: Any, denominator: int) -> Graph:
        """From a float array of integers below `EXACT_IN_FLOATS`, with -∞ where there is no arc."""
        import numpy as np

        tails, heads = np.nonzero(is_arc := table > -np.inf)
        numbers, rows = table[is_arc], []
        tops, columns = iter(numbers.astype(np.int64).tolist()), list(range(table.shape[1]))
        for line, count in zip(is_arc, is_arc.sum(axis=1).tolist(), strict=True):
            ends = columns if count == len(columns) else np.flatnonzero(line).tolist()
            rows.append(dict(zip(ends, tops, strict=False)))
        if denominator != 1:
            rows = mapped(rows, cache(lambda top: divide(top, denominator)))
        graph = cls(LEVELS, rows, len(columns))
        # The next operation would otherwise have to collect these again.
        graph.ends, graph.is_rational = (tails, heads), True
        graph.whole_numbers = numbers, denominator, int(np.abs(numbers).max(initial=0))
        return graph

    @cached_property
    def count(self) -> int:
        """The number of arcs."""
        return sum(map(len, self.rows))

    def weights(self) -> Iterator[Weight]:
        return chain.from_iterable(map(dict.values, self.rows))

    def mapped(self, function: Callable[[Weight], Weight], scale: Scale | None = None) -> Graph:
        return Graph(scale or self.scale, mapped(self.rows, function), self.width)

    def restricted(self, nodes: Sequence[int]) -> Graph:
        """The graph on some nodes in rising order, which are numbered anew."""
        return self if len(nodes) == self.width else Graph(self.scale, chosen(self.rows, nodes, nodes))

    @cached_property
    def reversed(self) -> Graph:
        return Graph(self.scale, transposed(self.rows, self.width), len(self.rows))

    @property
    def levels(self) -> Graph:
        return self if self.scale is LEVELS else self._logarithms

    @cached_property
    def _logarithms(self) -> Graph:
        return self.mapped(self.scale.level, LEVELS)

    @cached_property
    def components(self) -> list[list[int]]:
        """The strong components, each after all that it leads to."""
        if self.width >= _MANY_NODES and all(self.rows) and self._is_irreducible():
            return [list(range(self.width))]
        return self._search[0]

    @cached_property
    def places(self) -> list[int]:
        """The place of each node in an order in which only arcs that close a cycle lead backward."""
        places = [0] * self.width
        for place, node in enumerate(self._search[1][::-1]):
            places[node] = place
        return places

    @cached_property
    def _search(self) -> tuple[list[list[int]], list[int]]:
        return depth_first(self.rows)

    def _is_irreducible(self) -> bool:
        """SciPy sees this far quicker, but does not promise an order of the components."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        tails, heads = (ends.astype("int32") for ends in self.ends)  # older versions take no wider index
        pattern = coo_array((tails >= 0, (tails, heads)), shape=(self.width, self.width))
        return connected_components(pattern.tocsr(), connection="strong")[0] == 1

    @cached_property
    def kinds(self) -> set[type]:
        """The types of the weights."""
        return set(map(type, self.weights()))

    @cached_property
    def is_rational(self) -> bool:
        """Whether all levels are rational, so that exact arithmetic is about as quick as that of floats."""
        return self.scale is LEVELS and Real not in self.kinds

    @cached_property
    def typical(self) -> Weight:
        """A weight in the midst of the others. Beside it, floats can tell 10⁴⁰ + 1 from 10⁴⁰ + 2."""
        return median_low(list(self.weights())[:: self.count // _SAMPLED + 1] or [self.scale.one])

    @cached_property
    def relative_enclosures(self) -> list[dict[int, tuple[float, float]]]:
        """For each arc, floats below and above the amount by which its level exceeds the typical one."""
        times, enclose, inverse = self.scale.times, self.scale.enclosure, self.scale.inverse(self.typical)
        return mapped(self.rows, lambda weight: enclose(times(weight, inverse)))

    @cached_property
    def ends(self) -> tuple[Any, Any]:
        """NumPy arrays of the rows and of the columns of the arcs."""
        import numpy as np

        tails = np.repeat(np.arange(len(self.rows)), list(map(len, self.rows)))
        return tails, np.fromiter(chain.from_iterable(self.rows), np.intp, self.count)

    def table(self, values: Any, absent: Any = float("-inf"), dtype: Any = float) -> Any:
        """A full NumPy array, from a value for each arc."""
        import numpy as np

        table = np.full((len(self.rows), self.width), absent, dtype)
        table[self.ends] = values
        return table

    @cached_property
    def whole_numbers(self) -> tuple[Any, int, int] | None:
        """The levels as integers in a float array, their common denominator, and the largest of their sizes.

        None if floats cannot hold them exactly.
        """
        import numpy as np

        if not self.is_rational:
            return None
        tops, common = self.weights(), 1
        if self.kinds - {int}:
            for denominator in {weight.denominator for weight in self.weights()}:
                if (common := lcm(common, int(denominator))) > EXACT_IN_FLOATS:
                    return None
            tops = (int((weight * common).numerator) for weight in tops)
        try:
            numbers = np.fromiter(tops, float, self.count)
        except OverflowError:
            return None
        largest = int(np.abs(numbers).max(initial=0))
        return (numbers, common, largest) if largest < EXACT_IN_FLOATS else None

    def estimates(self) -> Any:
        """A float for each arc, near its level but for a common shift and a common positive factor."""
        import numpy as np

        if self.whole_numbers is not None:
            return self.whole_numbers[0]
        return np.array([(low + high) / 2 for row in self.relative_enclosures for low, high in row.values()])


def on_one_scale(first: Graph, second: Graph) -> tuple[Graph, Graph]:
    return (first, second) if first.scale is second.scale else (first.levels, second.levels)


def mapped(rows: Iterable[dict[int, Any]], function: Callable[[Any], Entry]) -> list[dict[int, Entry]]:
    return [dict(zip(row, map(function, row.values()), strict=True)) for row in rows]


def transposed(rows: Iterable[Mapping[int, Entry]], width: int) -> list[dict[int, Entry]]:
    columns: list[dict[int, Entry]] = [{} for _ in range(width)]
    for i, row in enumerate(rows):
        for j, entry in row.items():
            columns[j][i] = entry
    return columns


def chosen(
    rows: Sequence[Mapping[int, Entry]], numbers: Iterable[int], columns: Sequence[int]
) -> list[dict[int, Entry]]:
    """Some rows and columns, in the order given. Any may be repeated."""
    places: dict[int, list[int]] = {}
    for place, j in enumerate(columns):
        places.setdefault(j, []).append(place)
    return [
        {place: row[j] for j in min(row, places, key=len) if j in row for place in places.get(j, ())}
        for row in map(rows.__getitem__, numbers)
    ]
