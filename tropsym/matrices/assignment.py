"""The assignment problem on weights."""

from __future__ import annotations

from tropsym.matrices.weights import Weight, Weights
from tropsym.progress import tracked


def heaviest_assignment(weights: Weights) -> tuple[int, ...] | None:
    """The column of each row in a heaviest permutation, and None if every permutation meets 𝟘.

    This is the Hungarian method: rows enter one by one, each along a best augmenting path.
    Throughout, aᵢⱼ uᵢ vⱼ ≤ 𝟙 for the rows that have entered, with equality on the assigned entries.
    """
    size, times, inverse = len(weights.rows), weights.scale.times, weights.scale.inverse
    u, v = [weights.scale.one] * size, [weights.scale.one] * size
    owner: dict[int, int] = {}
    assigned: dict[int, int] = {}
    for start in tracked(range(size), "assigning rows"):
        # Free columns come first, so that a tie ends the search.
        waiting = sorted(range(size), key=owner.__contains__)
        gain: dict[int, Weight] = {}
        source: dict[int, int] = {}
        passed: list[int] = []
        row, reached = start, weights.scale.one
        while True:
            offset, entries = times(reached, u[row]), weights.rows[row]
            for j in waiting:
                if entries[j] is not None:
                    weight = times(times(offset, entries[j]), v[j])
                    if j not in gain or weight > gain[j]:
                        gain[j], source[j] = weight, row
            column = max((j for j in waiting if j in gain), key=gain.__getitem__, default=None)
            if column is None:
                return None
            reached = gain[column]
            if column not in owner:
                break
            waiting.remove(column)
            passed.append(column)
            row = owner[column]
        u[start] = inverse(reached)
        for j in passed:
            lead = times(gain[j], inverse(reached))
            u[owner[j]], v[j] = times(u[owner[j]], lead), times(v[j], inverse(lead))
        while column is not None:
            row = owner[column] = source[column]
            assigned[row], column = column, assigned.get(row)
    return tuple(assigned[row] for row in range(size))
