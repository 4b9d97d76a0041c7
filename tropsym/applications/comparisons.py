"""A user's table of pairwise comparisons: its order, its gaps, and the cells that contradict each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

from tropsym.algebra.semifield import MaxTimes
from tropsym.applications.arrays import Array, read_matrix
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Scalar, is_symbolic, sign
from tropsym.errors import InputError, warn
from tropsym.graphs.structure import depth_first

_NAMED_CELLS = 3
# How far aᵢⱼ aⱼᵢ is from 1 if aⱼᵢ was computed in floats, and if it was typed to two decimals.
_FLOAT_NOISE, _ROUNDING = 1e-15, 0.05


def read_comparisons(data: Any) -> Array:
    """A square table with its columns in the order of its rows, and None for each missing comparison."""
    matrix = read_matrix(data, "the comparisons", MaxTimes, gaps=True)
    if len(matrix) != matrix.width:
        raise InputError(
            f"The comparisons need one row and one column for each alternative, "
            f"but form a table of {len(matrix)} by {matrix.width}."
        )
    matrix = _without_zeros(_in_one_order(matrix))
    a = list(map(matrix.values, range(len(matrix))))
    odd = [i for i, row in enumerate(a) if row[i] is not None and row[i] != 1]
    if odd and any(None in row for row in a):
        raise InputError(
            f"Some comparisons are missing, and {matrix.place(odd[0], odd[0])} is not 1, so the others may "
            "be out of place. Write the table in full, with ones on its diagonal."
        )
    return matrix


def _without_zeros(matrix: Array) -> Array:
    """0 is 𝟘, and so a gap. But one that faces a number may be a slip, unless a whole triangle is empty."""
    if not (matrix.floats == 0).any():
        return matrix
    a = [tuple(None if cell == 0 else cell for cell in matrix.values(i)) for i in range(len(matrix))]
    pairs = list(combinations(range(len(a)), 2))
    if len(a) > 2 and (all(a[i][j] is None for i, j in pairs) or all(a[j][i] is None for i, j in pairs)):
        return replace(matrix, cells=a)
    for i, j in product(range(len(a)), repeat=2):
        if matrix.floats[i, j] == 0 and a[j][i] is not None:
            raise InputError(
                f"A comparison is a positive ratio, but {matrix.place(i, j)} is 0 and faces "
                f"{mentioned(a[j][i])}. If it is missing, write None, or leave the cell empty."
            )
    return replace(matrix, cells=a)


def require_connected(names: Sequence[str], compared: Sequence[tuple[int, int]]) -> None:
    """Refuse alternatives that fall into groups with no comparison between them."""
    neighbours: list[list[int]] = [[] for _ in names]
    for i, j in compared:
        neighbours[i].append(j)
        neighbours[j].append(i)
    components, _ = depth_first(neighbours)
    if len(components) > 1:
        groups = (", ".join(repr(names[i]) for i in component) for component in sorted(components))
        raise InputError(
            f"No comparison connects the groups ({') and ('.join(groups)}), so their ratings have no common "
            "scale. Add a comparison between the groups, or rate each by itself."
        )


def _in_one_order(matrix: Array) -> Array:
    """With the columns in the order of the rows, where both have the same names."""
    counting = [str(index) for index in range(len(matrix))]
    if sorted(matrix.labels or matrix.names or ()) == sorted(counting):
        # One side of a frame was reordered, and the other kept the 0, 1, 2, … that count as no names.
        matrix = replace(
            matrix, labels=matrix.labels or tuple(counting), names=matrix.names or tuple(counting)
        )
    if not (matrix.labels and matrix.names):
        return matrix
    rows, columns = list(matrix.labels), list(matrix.names)
    if sorted(rows) != sorted(columns):
        rows, columns = ([name.casefold() for name in side] for side in (rows, columns))
    position = {name: j for j, name in enumerate(columns)}
    if sorted(rows) == sorted(position):
        order = [position[name] for name in rows]
        cells = [tuple(row[j] for j in order) for row in map(matrix.values, range(len(matrix)))]
        return replace(matrix, cells=cells, names=matrix.labels, floats=matrix.floats[:, order])
    for i, name in enumerate(rows):
        if name in position and columns[i] != name:
            raise InputError(
                f"{matrix.labels[i]!r} is row {i + 1} but column {position[name] + 1} of the comparisons. "
                "Give the rows and the columns the same names."
            )
    return matrix


def warn_unless_reciprocal(matrix: Array, a: Sequence[Sequence[Scalar | None]]) -> None:
    """Name the cells where aᵢⱼ aⱼᵢ is not 1. `a` holds the levels of the comparisons."""
    gaps = abs(matrix.floats * matrix.floats.T - 1)
    # Where floats cannot tell, the gap is NaN and the exact product decides.
    faults = [
        (i, j)
        for i in range(len(a))
        for j in range(i + 1)
        if (here := a[i][j]) is not None and (there := a[j][i]) is not None
        if not gaps[i, j] < _FLOAT_NOISE and not is_symbolic(here + there) and sign(here + there)
    ]
    if not faults:
        return
    sentences = [_fault(matrix, i, j) for i, j in faults[:_NAMED_CELLS]]
    if len(faults) > _NAMED_CELLS:
        sentences.append(f"{len(faults)} cells disagree in all")
    message = f"The matrix is not reciprocal: {'; '.join(sentences)}. Every cell counts as it stands."
    if any(gaps[cell] < _ROUNDING for cell in faults):
        message += " If a decimal is rounded, write the fraction, such as 1/3."
    warn(message)


def _fault(matrix: Array, i: int, j: int) -> str:
    here, there = (matrix.place(*cell).removesuffix(f" of {matrix.title}") for cell in ((i, j), (j, i)))
    value, mirror = matrix.values(i)[j], matrix.values(j)[i]
    if i == j:
        return f"{here} is {mentioned(value)}, not 1"
    return (
        f"{here} is {mentioned(value)}, not {mentioned(1 / mirror)}, although {there} is {mentioned(mirror)}"
    )
