"""The cubic work on weights. Float intervals rule out most terms, and exact arithmetic decides the rest."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from tropsym.arithmetic.exact import check_bits
from tropsym.matrices.weights import LEVELS, RATIOS, Weight, Weights
from tropsym.progress import tracked


def contenders(left: Weights, right: Weights) -> Iterator[tuple[int, int, list[int], list[Weight]]]:
    """For each entry (i, j) of a product but 𝟘: the k whose aᵢₖ bₖⱼ may be greatest, and those terms."""
    import numpy as np

    a, (a_low, a_high) = left.array, left.relative_enclosures
    b, (b_low, b_high) = right.array, right.relative_enclosures

    def add_levels(first: Weight, second: Weight) -> Weight:
        """On two scales only the contenders become levels, since that takes some factoring."""
        return left.scale.level(first) + right.scale.level(second)

    times = np.frompyfunc(left.scale.times if left.scale is right.scale else add_levels, 2, 1)
    for j in tracked(range(b.shape[1]), "multiplying matrices"):
        high = a_high + b_high[:, j]
        rows, inner = np.nonzero(
            (high >= (a_low + b_low[:, j]).max(axis=1, keepdims=True)) & (high > -np.inf)
        )
        terms, indices = times(a[rows, inner], b[inner, j]).tolist(), inner.tolist()
        for i, (start, end) in enumerate(pairwise(np.searchsorted(rows, range(len(a) + 1)).tolist())):
            if start < end:
                yield i, j, indices[start:end], terms[start:end]


def product(left: Weights, right: Weights) -> Weights:
    rows: list[list[Weight]] = [[None] * len(right.rows[0]) for _ in left.rows]
    for i, j, _, terms in contenders(left, right):
        rows[i][j] = max(terms)
    scale = left.scale if left.scale is right.scale else LEVELS
    if scale is RATIOS:
        check_bits(max((w.height_bits() for row in rows for w in row if w is not None), default=0))
    return Weights(scale, rows)


def closure(weights: Weights) -> Weights | None:
    """The heaviest paths between all nodes, by Floyd and Warshall. None if a cycle weighs more than 𝟙."""
    import numpy as np

    scale = weights.scale
    best, (low, high) = weights.array.copy(), weights.enclosures()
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
    return Weights(scale, best.tolist())
