"""A matrix put together from others."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from tropsym.algebra.nodes import is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.graphs.graph import Graph
from tropsym.matrices.cells import Cells
from tropsym.matrices.matrix import TropicalMatrix


def from_blocks(semifield: Semifield, given: Any) -> TropicalMatrix:
    """The work of `Semifield.blocks`."""
    if not isinstance(given, list | tuple) or not given:
        raise InputError(f"Blocks come as a list of rows, as in [[A, B], [C, D]], not {mentioned(given)}.")
    rows = [
        [_block(semifield, b) for b in (row if isinstance(row, list | tuple) else [row])] for row in given
    ]
    for number, row in enumerate(rows, 1):
        if not row or len(row) != len(rows[0]):
            raise InputError(
                f"Row {number} has {len(row)} blocks, and row 1 has {len(rows[0])}. Each row needs the same "
                "number, and at least one; write None for a block of 𝟘."
            )
    tops, lefts = _starts(rows, 0), _starts(list(zip(*rows, strict=True)), 1)
    placed = [
        (tops[i], lefts[j], b) for i, row in enumerate(rows) for j, b in enumerate(row) if b is not None
    ]
    scales = {block._weights and block._weights.scale for *_, block in placed}
    scale = scales.pop() if len(scales) == 1 else None
    joined: list[dict[int, Any]] = [{} for _ in range(tops[-1])]
    for top, left, block in placed:
        for i, entries in enumerate(block._rows if scale else block._cells.rows, top):
            joined[i].update((left + j, entry) for j, entry in entries.items())
    content = Graph(scale, joined, lefts[-1]) if scale else Cells(joined, lefts[-1])
    return TropicalMatrix._assembled(
        semifield, content, (c for *_, block in placed for c in block.conditions)
    )


def _block(semifield: Semifield, given: Any) -> TropicalMatrix | None:
    """None for a block of 𝟘 that takes its size from its neighbours."""
    if is_value(given) or isinstance(given, str):
        scalar = TropicalMatrix(semifield, [given])
        return None if is_zero(scalar.as_scalar()) else scalar
    return None if given is None else TropicalMatrix(semifield, given)


def _starts(lines: Sequence[Sequence[TropicalMatrix | None]], axis: int) -> list[int]:
    """Where each row, or each column, of blocks begins, and where the last one ends."""
    sizes = []
    for number, line in enumerate(lines, 1):
        found = sorted({block.shape[axis] for block in line if block is not None}) or [1]
        if len(found) > 1:
            noun, measure = ("row", "heights") if axis == 0 else ("column", "widths")
            raise InputError(
                f"The blocks in {noun} {number} have the {measure} {found[0]} and {found[1]}, which must be "
                "equal. A flat list is a column, and a scalar other than 𝟘 is 1×1."
            )
        sizes += found
    return [0, *accumulate(sizes)]
