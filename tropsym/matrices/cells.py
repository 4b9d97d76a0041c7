"""Read the rows, or the arcs, that users give for a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from itertools import islice
from numbers import Integral, Real
from operator import itemgetter
from typing import Any, NamedTuple

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError, OperationError, ParseError
from tropsym.graphs.products import ENTRIES_PER_TERM, require_room
from tropsym.limiting import check_limit, limit
from tropsym.matrices.containers import is_sequence, is_sparse, items_of, scalar_of, stored_cells

# Below this, the shortest digits of a whole float are those of the integer.
WHOLE_FLOATS = 1e15


class Cells(NamedTuple):
    """For each row, the entries other than 𝟘 by their columns.

    An entry is a tropical expression, or a plain rational number, which is far cheaper.
    """

    rows: Sequence[dict[int, Any]]
    width: int

    @classmethod
    def of(cls, table: Sequence[Sequence[TropicalExpr]]) -> Cells:
        return cls([{j: e for j, e in enumerate(row) if not is_zero(e)} for row in table], len(table[0]))


def read_cells(semifield: Semifield, given: Any) -> Cells:
    """The cells of a table, or of a flat list as a column."""
    if is_sparse(given) and given.ndim == 2:
        return read_arcs(semifield, stored_cells(given, semifield.zero), given.shape)
    if not is_sequence(given):
        raise InputError(f"A matrix is a list of rows, as in [[1, 2], [3, 4]], not {mentioned(given)}.")
    rows = items_of(given, semifield.zero)
    nested = [is_sequence(row) for row in rows]
    if any(nested) and not all(nested):
        number = nested.index(False)
        raise InputError(
            f"Row {number + 1} is {mentioned(rows[number])}, but others are lists. Put it in brackets."
        )
    rows = [_row(semifield, row) for row in rows] if any(nested) else [[cell] for cell in rows]
    if not any(rows):
        raise InputError("A matrix needs at least one row and one column.")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Row {number} has length {len(row)}, but row 1 has length {len(rows[0])}. "
                f"Write {semifield}.zero for an absent entry."
            )
    reader = _Reader(semifield)
    return Cells([reader.row(row, i) for i, row in enumerate(rows)], len(rows[0]))


def read_arcs(semifield: Semifield, arcs: Any, size: Any) -> Cells:
    """The cells of some (i, j, weight), of which those in one place are added with ⊕."""
    if not (is_sequence(arcs) or isinstance(arcs, Set)) or is_sparse(arcs):
        hint = " Write [(i, j, w) for (i, j), w in arcs.items()]." * isinstance(arcs, Mapping)
        raise InputError(f"The arcs are a list of (i, j, weight), not {mentioned(arcs)}.{hint}")
    listed = items_of(arcs, semifield.zero) if hasattr(arcs, "shape") else _within_limit(arcs)
    triples = [
        arc if type(arc) is tuple and len(arc) == 3 and type(arc[0]) is type(arc[1]) is int else _triple(arc)
        for arc in listed
    ]
    height, width = _shape(triples, size)
    rows: list[dict[int, Any]] = [{} for _ in range(height)]
    entry_of, is_additive = _Reader(semifield).entry, not semifield.is_multiplicative
    for i, j, weight in triples:
        if not (0 <= i < height and 0 <= j < width):
            raise InputError(
                f"The arc {i} → {j} does not fit a {height}×{width} matrix, whose nodes are numbered from 0."
            )
        entry = weight if is_additive and type(weight) is int else entry_of(weight, i, j)
        if entry is not None:
            row = rows[i]
            row[j] = _sum(semifield, row[j], entry) if j in row else entry
    return Cells(rows, width)


def read_size(size: Any) -> int:
    """A number of rows or of columns."""
    if not isinstance(size, Integral) or isinstance(size, bool) or size < 1:
        raise InputError(f"The size of a matrix is a positive integer, not {mentioned(size)}.")
    check_limit("terms", int(size), "The matrix would have {} entries in a row or a column")
    return int(size)


def _within_limit(arcs: Iterable[Any]) -> Iterable[Any]:
    """An iterator may have no end."""
    if isinstance(arcs, Sized):
        return arcs
    listed = list(islice(arcs, ENTRIES_PER_TERM * (limit("terms") + 1)))
    require_room(len(listed))
    return listed


def _triple(arc: Any) -> tuple[int, int, Any]:
    parts = list(islice(arc, 4)) if is_sequence(arc) else []
    if len(parts) != 3:
        raise InputError(f"An arc is (i, j, weight), not {mentioned(arc)}.")
    for node in parts[:2]:
        if isinstance(node, bool) or not isinstance(node, Real) or node % 1 != 0:
            raise InputError(
                f"Nodes are numbered 0, 1, 2, …, but the arc {mentioned(arc)} has {mentioned(node)}."
            )
    return int(parts[0]), int(parts[1]), parts[2]


def _shape(arcs: Sequence[tuple[int, int, Any]], size: Any) -> tuple[int, int]:
    if size is None:
        if not arcs:
            raise InputError("There are no arcs to tell the size of the matrix. Give it, as in size=3.")
        size = 1 + max(0, *(max(map(itemgetter(end), arcs)) for end in (0, 1)))
    height, width = size if isinstance(size, tuple | list) and len(size) == 2 else (size, size)
    return read_size(height), read_size(width)


def _sum(semifield: Semifield, first: Any, second: Any) -> Any:
    if isinstance(first, TropicalExpr) or isinstance(second, TropicalExpr):
        return semifield.sum([first, second])
    return max(first, second) if semifield.direction > 0 else min(first, second)


class _Reader:
    """Reads cells, each float only once. It gives None for 𝟘."""

    def __init__(self, semifield: Semifield) -> None:
        self._semifield = semifield
        self._floats: dict[float, Any] = {}

    def row(self, cells: Sequence[Any], i: int) -> dict[int, Any]:
        if set(map(type, cells)) == {int} and (not self._semifield.is_multiplicative or min(cells) > 0):
            return dict(enumerate(cells))
        return {j: entry for j, cell in enumerate(cells) if (entry := self.entry(cell, i, j)) is not None}

    def entry(self, cell: Any, i: int, j: int) -> Any:
        kind = type(cell)
        is_whole = kind is int or (kind is float and cell.is_integer() and abs(cell) < WHOLE_FLOATS)
        if is_whole and (cell > 0 or not self._semifield.is_multiplicative):
            return int(cell)
        if kind is float and cell in self._floats:
            return self._floats[cell]
        entry = _cell(self._semifield, cell, i + 1, j + 1)
        entry = None if is_zero(entry) else entry
        if kind is float:
            self._floats[cell] = entry
        return entry


def _row(semifield: Semifield, row: Any) -> list[Any]:
    """A row of a sparse matrix or of a SymPy matrix is itself a matrix, of height 1."""
    cells = items_of(row, semifield.zero)
    if len(getattr(row, "shape", ())) == 2 and 1 in row.shape and is_sequence(cells[0]):
        return [cell for line in cells for cell in line]
    return cells


def _cell(semifield: Semifield, cell: Any, row: int, column: int) -> sympy.Expr:
    if cell is semifield.zero:
        return cell
    place = f"Row {row}, column {column}"
    if type(cell) is not int:
        cell = scalar_of(cell, semifield.zero)
        if cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, Real) and cell != cell):
            raise InputError(
                f"{place} is {'NaN' if isinstance(cell, Real) else cell}. Write {semifield}.zero for an "
                "absent entry, or mask it, as numpy.ma.masked_invalid does."
            )
    try:
        value = cell if isinstance(cell, str | TropicalExpr) else exact(cell)
        if isinstance(value, sympy.Rational) and (value.p > 0 or not semifield.is_multiplicative):
            return value
        entry = semifield.zero if value is semifield.ends[0] else semifield(value)
    except ParseError as error:
        raise ParseError(f"{place}: {error.reason}", error.text, error.position) from None
    except (InputError, OperationError) as error:
        raise type(error)(f"{place}: {error}") from None
    if not isinstance(entry, TropicalExpr):
        raise InputError(f"{place} is the constraint {entry}, not an expression.")
    return entry
