"""Products and closures, whose work is cubic unless the graphs are sparse.

Floats decide where all sums are integers that they hold. Else float intervals rule out most terms, and exact
arithmetic decides among the rest.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from math import lcm
from typing import Any

from tropsym.arithmetic.exact import check_bits
from tropsym.arithmetic.real import whole
from tropsym.graphs.graph import EXACT_IN_FLOATS, Graph, mapped, on_one_scale
from tropsym.graphs.paths import Paths, potential
from tropsym.graphs.scales import LEVELS, RATIOS, Weight
from tropsym.limiting import check_limit, limit
from tropsym.progress import tracked

# One term in Python takes as long as this many in NumPy, and starting NumPy as long as `_FEW_TERMS`.
_SPARSE, _FEW_TERMS = 30, 100
ENTRIES_PER_TERM = 10


def require_room(entries: int) -> None:
    """Refuse a result that would fill the memory."""
    check_limit("terms", entries // ENTRIES_PER_TERM, "The matrix would take the room of {} terms")


def product(left: Graph, right: Graph) -> Graph:
    """The heaviest walks of an arc of the one graph and then an arc of the other."""
    lengths, size = list(map(len, right.rows)), len(left.rows) * right.width
    terms = sum(sum(map(lengths.__getitem__, row)) for row in left.rows)
    require_room(min(terms, size))
    if terms < _FEW_TERMS or terms * _SPARSE < size * left.width:
        result = _sparse_product(*on_one_scale(left, right))
    else:
        result = _whole_product(left, right) or _screened_product(left, right)
    if result.scale is RATIOS:
        check_bits(max((weight.height_bits() for weight in result.weights()), default=0))
    return result


def closure(graph: Graph) -> Graph | None:
    """The heaviest paths between all nodes, the empty ones included. None if a cycle is positive."""
    size = graph.width
    if size * size // ENTRIES_PER_TERM > limit("terms"):
        return _sparse_closure(graph)
    if graph.whole_numbers is None or 2 * size * graph.whole_numbers[2] >= EXACT_IN_FLOATS:
        return _screened_closure(graph)
    return _whole_closure(graph.table(graph.whole_numbers[0]), graph.whole_numbers[1])


def _sparse_product(left: Graph, right: Graph) -> Graph:
    times, rows = left.scale.times, []
    for row in tracked(left.rows, "multiplying matrices"):
        best: dict[int, Weight] = {}
        for k, first in row.items():
            for j, second in right.rows[k].items():
                term = times(first, second)
                if j not in best or term > best[j]:
                    best[j] = term
        rows.append(best)
    return Graph(left.scale, rows, right.width)


def _whole_product(left: Graph, right: Graph) -> Graph | None:
    import numpy as np

    if left.whole_numbers is None or right.whole_numbers is None:
        return None
    (a, p, a_size), (b, q, b_size) = left.whole_numbers, right.whole_numbers
    common = lcm(p, q)
    if a_size * (common // p) + b_size * (common // q) >= EXACT_IN_FLOATS:
        return None
    a, b = left.table(a * (common // p)), right.table(b * (common // q))
    terms = np.empty_like(a)
    columns = [
        np.add(a, column, out=terms).max(axis=1) for column in tracked(b.T.copy(), "multiplying matrices")
    ]
    return Graph.of_whole_numbers(np.stack(columns, axis=1), common)


def _screened_product(left: Graph, right: Graph) -> Graph:
    import numpy as np

    def add_levels(first: Weight, second: Weight) -> Weight:
        """On two scales only the contenders become levels, since that takes some factoring."""
        return left.scale.level(first) + right.scale.level(second)

    a, a_low, a_high = _tables(left, left.relative_enclosures)
    b, b_low, b_high = _tables(right, right.relative_enclosures)
    times = np.frompyfunc(left.scale.times if left.scale is right.scale else add_levels, 2, 1)
    rows: list[dict[int, Weight]] = [{} for _ in left.rows]
    for j in tracked(range(right.width), "multiplying matrices"):
        high, floor = a_high + b_high[:, j], (a_low + b_low[:, j]).max(axis=1, keepdims=True)
        outer, inner = np.nonzero((high >= floor) & (high > -np.inf))
        terms = times(a[outer, inner], b[inner, j]).tolist()
        for i, (start, end) in enumerate(pairwise(np.searchsorted(outer, range(len(a) + 1)).tolist())):
            if start < end:
                rows[i][j] = max(terms[start:end])
    return Graph(left.scale if left.scale is right.scale else LEVELS, rows, right.width)


def _sparse_closure(graph: Graph) -> Graph | None:
    require_room(sum(len(component) ** 2 for component in graph.components))
    if potential(graph).cycles:
        return None
    rows, entries = [], 0
    for node in tracked(range(graph.width), "summing the star"):
        rows.append(Paths(graph, {node: 0}).labels)
        require_room(entries := entries + len(rows[-1]))
    return Graph(LEVELS, mapped(rows, whole))


def _whole_closure(best: Any, denominator: int) -> Graph | None:
    """By Floyd and Warshall. It stops at the first positive cycle, so each sum is that of two paths."""
    import numpy as np

    via = np.empty_like(best)
    for k in tracked(range(len(best)), "summing the star"):
        if best[k, k] > 0:
            return None
        into, onward = np.flatnonzero(best[:, k] > -np.inf), np.flatnonzero(best[k] > -np.inf)
        if 8 * len(into) * len(onward) < best.size:
            block = np.ix_(into, onward)
            best[block] = np.maximum(best[block], best[into, k, None] + best[k, onward])
        else:
            np.maximum(best, np.add(best[:, k, None], best[k], out=via), out=best)
    np.fill_diagonal(best, 0)
    return Graph.of_whole_numbers(best, denominator)


def _screened_closure(graph: Graph) -> Graph | None:
    import numpy as np

    scale = graph.scale
    best, low, high = _tables(graph, mapped(graph.rows, scale.enclosure))
    times = np.frompyfunc(scale.times, 2, 1)
    for k in tracked(range(len(best)), "summing the star"):
        if best[k, k] is not None and best[k, k] > scale.one:
            return None
        via_low, via_high = low[:, k, None] + low[k], high[:, k, None] + high[k]
        possible = (via_high >= low) & (via_high > -np.inf)
        possible[k] = possible[:, k] = False
        i, j = np.nonzero(possible)
        terms = times(best[i, k], best[k, j])
        better = via_low[i, j] > high[i, j]
        doubtful = ~better
        # Only a strict gain is taken, so paths stay simple and their intervals stay narrow.
        better[doubtful] = terms[doubtful] > best[i[doubtful], j[doubtful]]
        i, j = i[better], j[better]
        best[i, j], low[i, j], high[i, j] = terms[better], via_low[i, j], via_high[i, j]
    np.fill_diagonal(best, scale.one)
    return Graph(scale, ({j: w for j, w in enumerate(row) if w is not None} for row in best.tolist()))


def _tables(graph: Graph, enclosures: Iterable[dict[int, tuple[float, float]]]) -> tuple[Any, Any, Any]:
    """Full arrays of the weights, and of the floats below and above them."""
    import numpy as np

    low, high = np.array([pair for row in enclosures for pair in row.values()]).reshape(-1, 2).T
    weights = np.fromiter(graph.weights(), object, graph.count)
    return graph.table(weights, None, object), graph.table(low), graph.table(high)
