"""The assignment problem on weights."""

from __future__ import annotations

import math

from tropsym.matrices.cycles import heaviest_cycle
from tropsym.matrices.weights import LEVELS, Weight, Weights
from tropsym.progress import tracked

# Below this size, checking a guess costs more than solving exactly.
_SMALLEST_GUESSED = 16


def heaviest_assignment(weights: Weights) -> tuple[int, ...] | None:
    """The column of each row in a heaviest permutation, and None if every permutation meets 𝟘."""
    if len(weights.rows) >= _SMALLEST_GUESSED:
        low, high = weights.relative_enclosures
        middles = (
            (level if level > -math.inf else None for level in row) for row in ((low + high) / 2).tolist()
        )
        guess = _hungarian(Weights(LEVELS, middles))
        if guess is None or _is_heaviest(weights, guess):
            return guess
    return _hungarian(weights)


def _is_heaviest(weights: Weights, columns: tuple[int, ...]) -> bool:
    """Any other permutation differs by cycles in which each row takes the column of the next."""
    scale, gains = weights.scale, []
    for row, own in zip(weights.rows, columns, strict=True):
        loss = scale.inverse(row[own])
        gains.append([None if row[j] is None else scale.times(row[j], loss) for j in columns])
    heaviest = heaviest_cycle(Weights(scale, gains))
    return heaviest is None or heaviest[1] <= 0


def _hungarian(weights: Weights) -> tuple[int, ...] | None:
    """The Hungarian method: rows enter one by one, each along a best augmenting path.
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
