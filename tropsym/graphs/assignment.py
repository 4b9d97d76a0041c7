"""The heaviest way to give each row of a square matrix a column of its own."""

from __future__ import annotations

from heapq import heappop, heappush

from tropsym.arithmetic.real import Scalar, absolute, divide, whole
from tropsym.graphs.graph import EXACT_IN_FLOATS, Graph
from tropsym.graphs.paths import potential
from tropsym.graphs.scales import LEVELS, Weight
from tropsym.progress import tracked

# With fewer arcs, or a smaller share of all pairs, solving exactly costs less than asking SciPy.
_FEWEST_GUESSED, _SPARSE = 1000, 100


def heaviest_assignment(graph: Graph) -> tuple[int, ...] | None:
    """The column of each row in a heaviest permutation, and None if every permutation misses an arc."""
    size = graph.width
    if graph.count < max(_FEWEST_GUESSED, size * size // _SPARSE):
        return _hungarian(graph)
    from scipy.optimize import linear_sum_assignment

    try:
        guess = tuple(linear_sum_assignment(graph.table(graph.estimates()), maximize=True)[1].tolist())
    except ValueError:  # which says that the arcs allow no permutation
        return None
    is_exact = graph.whole_numbers is not None and 8 * size * graph.whole_numbers[2] < EXACT_IN_FLOATS
    return guess if is_exact or not potential(exchanges(graph, guess)).cycles else _hungarian(graph)


def assignments_with_loops(graph: Graph) -> dict[int, Scalar]:
    """With a loop of level x at each node too, the heaviest assignment is the greatest of some k x + c.

    These are the c by their k. Where two known lines cross, any line that is missing between them is above.
    """
    graph, size = graph.levels, graph.width

    def line_at(x: Scalar) -> tuple[int, Scalar]:
        loops = {i for i, row in enumerate(graph.rows) if i not in row or x > row[i]}
        rows = ({**row, i: x} if i in loops else row for i, row in enumerate(graph.rows))
        columns = heaviest_assignment(Graph(LEVELS, rows)) or ()
        levels = [graph.rows[i][j] for i, j in enumerate(columns) if i != j or i not in loops]
        return size - len(levels), whole(sum(levels))

    far_below = -2 * size * max(map(absolute, graph.weights()), default=0) - 1
    lines = dict([line_at(far_below), (size, 0)])
    gaps = [(min(lines), size)]
    while gaps:
        low, high = gaps.pop()
        if high - low > 1:
            slope, level = line_at(x := divide(lines[low] - lines[high], high - low))
            if slope * x + level > low * x + lines[low]:
                lines[slope] = level
                gaps += [(low, slope), (slope, high)]
    return lines


def exchanges(graph: Graph, columns: tuple[int, ...]) -> Graph:
    """What the row of each column gains by moving on to another. Its cycles lead to all permutations."""
    scale = graph.scale
    gains: list[dict[int, Weight]] = [{}] * graph.width
    for row, own in zip(graph.rows, columns, strict=True):
        loss = scale.inverse(row[own])
        gains[own] = {j: scale.times(weight, loss) for j, weight in row.items() if j != own}
    return Graph(scale, gains)


def _hungarian(graph: Graph) -> tuple[int, ...] | None:
    """The Hungarian method: rows enter one by one, each along the path that loses least, by Dijkstra.

    Throughout, each row that has entered has a column whose weight is the greatest after its price.
    """
    rows, times, inverse = graph.rows, graph.scale.times, graph.scale.inverse
    prices = [graph.scale.one] * graph.width
    owner: dict[int, int] = {}
    assigned: dict[int, int] = {}
    for start in tracked(range(graph.width), "assigning rows"):
        losses: dict[int, Weight] = {}
        source: dict[int, int] = {}
        passed: set[int] = set()
        waiting: list[tuple[Weight, bool, int]] = []
        row, offset = start, graph.scale.one
        while True:
            for j, weight in rows[row].items():
                if j not in passed:
                    loss = times(times(offset, prices[j]), inverse(weight))
                    if j not in losses or loss < losses[j]:
                        losses[j], source[j] = loss, row
                        heappush(waiting, (loss, j in owner, j))  # of a tie, a free column ends the search
            while waiting and waiting[0][2] in passed:
                heappop(waiting)
            if not waiting:
                return None
            least, is_taken, column = heappop(waiting)
            if not is_taken:
                break
            passed.add(column)
            row = owner[column]
            offset = times(times(least, rows[row][column]), inverse(prices[column]))
        for j in passed:
            prices[j] = times(prices[j], times(least, inverse(losses[j])))
        free: int | None = column
        while free is not None:
            row = owner[free] = source[free]
            assigned[row], free = free, assigned.get(row)
    return tuple(assigned[row] for row in range(graph.width))
