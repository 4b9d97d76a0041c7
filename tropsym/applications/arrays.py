"""Users' lists, arrays and frames as tables of exact numbers.

Floats are made for all cells at once. Exact values are made only for the rows that someone asks for.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from itertools import chain
from math import prod
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.arithmetic.balls import FLOAT_RANGE
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Scalar, approximate, from_sympy, sign, to_sympy
from tropsym.errors import InputError, UndecidableError, warn
from tropsym.limiting import check_limit
from tropsym.matrices.containers import is_sequence, items_of
from tropsym.polyhedra.table import Floats


@dataclass(frozen=True, eq=False)
class Array:
    """A private copy of a table, called `title` in messages. A cell is finite and real, or None in a gap."""

    title: str
    cells: Sequence[Sequence[Any]]
    names: tuple[str, ...] | None = None
    """Of the columns."""
    labels: tuple[str, ...] | None = None
    """Of the rows."""
    is_vector: bool = False
    floats: Any = None
    """The cells as by `approximate`, once they are checked."""
    symbols: frozenset[sympy.Symbol] = frozenset()

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.cells[0])

    def row(self, index: int) -> list[Scalar]:
        cells: Any = self.cells[index]
        if not isinstance(cells, tuple) and cells.dtype.kind in "iu":
            return cells.tolist()
        return list(map(_scalar, cells))

    def entry(self, index: int) -> Scalar:
        """Of a vector."""
        return _scalar(self.cells[index][0])

    def values(self, index: int) -> tuple[sympy.Expr, ...]:
        """A row in ordinary SymPy numbers."""
        return tuple(c if c is None or isinstance(c, sympy.Expr) else exact(c) for c in self.cells[index])

    def place(self, i: int, j: int = 0) -> str:
        """Where a cell is, counted from 1."""
        row = f"{i + 1}" + (f" ({self.labels[i]!r})" if self.labels else "")
        if self.is_vector:
            return f"entry {row} of {self.title}"
        column = f"{j + 1}" + (f" ({self.names[j]!r})" if self.names else "")
        return f"row {row}, column {column} of {self.title}"

    def subs(self, values: Mapping[str, sympy.Expr]) -> Array:
        """With values for the symbols of these canonical names."""
        rule = {symbol: values[name_of(symbol)] for symbol in self.symbols if name_of(symbol) in values}
        if not rule:
            return self
        cells = [
            tuple(cell if cell is None else cell.xreplace(rule) for cell in self.values(i))
            for i in range(len(self))
        ]
        return _checked_exactly(replace(self, cells=cells), MaxPlus, gaps=True)


def read_matrix(data: Any, title: str, semifield: Semifield = MaxPlus, *, gaps: bool = False) -> Array:
    """Rows, a frame, a `Table`, or a mapping from names to columns. A flat list is one column.

    With `gaps`, what is missing, masked, absent from a sparse array or the semifield's 𝟘 becomes None.
    """
    return _checked(_unpacked(data, title, semifield, gaps), semifield, gaps)


def read_vector(data: Any, title: str, like: Array) -> Array:
    """One number for each row of `like`, from a list, a column or a row."""
    array = _unpacked(data, title, MaxPlus, gaps=False)
    if len(array) == 1 < array.width:
        array = Array(title, [(cell,) for cell in array.cells[0]])
    if array.width != 1:
        raise InputError(f"{title} has {array.width} columns. Give one, with a number for each row.")
    if len(array) != len(like):
        raise InputError(f"{title} has length {len(array)}, but {like.title} has length {len(like)}.")
    if array.labels != like.labels and (array.labels or hasattr(data, "iloc")):
        counting = [str(index) for index in range(len(like))]
        if sorted(array.labels or counting) == sorted(like.labels or counting):
            message = f"{title} has the rows of {like.title} in another order. They are matched by position."
            warn(message)
    return _checked(replace(array, is_vector=True), MaxPlus, gaps=False)


def require_weights(weights: Array | None) -> None:
    """Refuse a weight that is negative, or that may be."""
    if weights is None:
        return
    for index in (~(weights.floats[:, 0] >= 0)).nonzero()[0].tolist():
        weight = weights.entry(index)
        finding = (
            f"A weight must not be negative, but {weights.place(index)} is {mentioned(to_sympy(weight))}."
        )
        try:
            if sign(weight) < 0:
                raise InputError(finding)
        except UndecidableError as error:
            advice = "Declare its sign, as in Symbol('w', positive=True), or use by_cases."
            raise UndecidableError(f"{finding} {advice}", error.question) from None


def within_range(floats: Floats) -> Floats:
    """The floats, changed in place to NaN where they are too large or too small to be trusted."""
    sizes = abs(floats)
    floats[(sizes >= FLOAT_RANGE) | ((sizes <= 1 / FLOAT_RANGE) & (sizes > 0))] = float("nan")
    return floats


def _unpacked(data: Any, title: str, semifield: Semifield, gaps: bool) -> Array:
    import numpy as np

    names = labels = None
    if hasattr(data, "toarray"):
        check_limit("file_bytes", 8 * prod(data.shape), f"Written out in full, {title} would take {{}} bytes")
        data = np.ma.masked_equal(data.toarray(), 0) if gaps else data.toarray()
    elif hasattr(data, "iloc"):
        names = _texts(data.columns if data.ndim == 2 else [] if data.name is None else [data.name])
        labels = _texts(data.index)
        # One array for all columns would round large integers, and widen narrow floats.
        mixed = data.ndim == 2 and (
            len(set(data.dtypes)) > 1 or not all(isinstance(d, np.dtype) for d in data.dtypes)
        )
        data = (
            zip(*(column.to_numpy() for _, column in data.items()), strict=True) if mixed else data.to_numpy()
        )
    elif hasattr(data, "has_header"):
        # A `Table`, whose module lies above this one.
        names, labels, data = data.columns if data.has_header else None, data.labels, data.rows
    elif isinstance(data, Mapping):
        columns = [
            read_matrix(column, f"column {name!r} of {title}", semifield, gaps=gaps)
            for name, column in data.items()
        ]
        if len({(len(column), column.width) for column in columns}) > 1 or any(c.width > 1 for c in columns):
            raise InputError(f"A mapping for {title} takes each name to a flat column, all of one length.")
        indices = {_texts(column.index) for column in data.values() if hasattr(column, "iloc")}
        if len(indices) > 1:
            message = f"The columns of {title} label their rows differently. They are matched by position."
            warn(message)
        names = tuple(map(str, data))
        labels = indices.pop() if len(indices) == 1 else None
        data = zip(*([row[0] for row in column.cells] for column in columns), strict=True)
    elif hasattr(data, "conventional") and not isinstance(data, TropicalExpr):
        absent = gaps and getattr(data, "semifield", None) is semifield
        data = data.conventional()
        if absent:
            data = [[None if cell == semifield.ends[0] else cell for cell in row] for row in data.tolist()]
    if isinstance(data, sympy.MatrixBase | sympy.NDimArray):
        data = data.tolist()
    array = Array(title, _rows(data, title), names, labels)
    if not len(array) or not array.width:
        raise InputError(f"{title} is empty. It needs at least one row and one column.")
    return array


def _texts(index: Iterable[Any]) -> tuple[str, ...] | None:
    """None for the 0, 1, 2, … that pandas makes up."""
    items = list(index)
    counts = all(type(item) is int and item == k for k, item in enumerate(items))
    return None if counts else tuple(map(str, items))


def _rows(data: Any, title: str) -> Any:
    """A NumPy array of real numbers, or else tuples of one length."""
    import numpy as np

    if hasattr(data, "__array__"):
        given, data = data, np.array(data)
        if data.ndim not in (1, 2):
            raise InputError(f"{title} has {data.ndim} dimensions. Give a table or a flat list.")
        if np.ma.isMaskedArray(given) and not data.dtype.names and np.ma.is_masked(given):
            data = items_of(given, None)
        elif data.dtype.kind in "iuf":
            return data[:, None] if data.ndim == 1 else data
    if not is_sequence(data):
        hint = " To read a file, pass read_table(path)." if isinstance(data, str) else ""
        raise InputError(f"{title} must be a list, an array or a frame, not {type(data).__name__}.{hint}")
    items = list(data)
    if not items or not is_sequence(items[0]):
        return list(zip(items))
    kinds = set(map(type, items))
    rows = (
        [*map(tuple, items)] if kinds <= {list, tuple} else [(*r,) if is_sequence(r) else (r,) for r in items]
    )
    if len(set(map(len, rows))) > 1:
        index = next(i for i, row in enumerate(rows) if len(row) != len(rows[0]))
        raise InputError(
            f"Row {index + 1} of {title} has length {len(rows[index])}, but row 1 has length {len(rows[0])}."
        )
    return rows


def _checked(array: Array, semifield: Semifield, gaps: bool) -> Array:
    floats = _plain_floats(array.cells)
    return _checked_exactly(array, semifield, gaps) if floats is None else replace(array, floats=floats)


def _plain_floats(cells: Any) -> Floats | None:
    """The floats of a table of finite machine numbers, in one pass. None for any other table."""
    import numpy as np

    floats = None
    if not isinstance(cells, np.ndarray):
        if set(map(type, chain.from_iterable(cells))) <= {int, float, np.int64, np.int32, np.float64}:
            with suppress(OverflowError):
                floats = np.fromiter(chain.from_iterable(cells), float).reshape(len(cells), -1)
    elif cells.dtype.kind != "f" or cells.itemsize == 8:
        floats = cells.astype(float)
    elif cells.itemsize < 8:
        # A narrow float means its shortest decimal, which differs from it in the eighth digit.
        distinct, where = np.unique(cells, return_inverse=True)
        with np.printoptions(legacy=False):
            floats = distinct.astype(str).astype(float)[where].reshape(cells.shape)
    return within_range(floats) if floats is not None and np.isfinite(floats).all() else None


def _checked_exactly(array: Array, semifield: Semifield, gaps: bool) -> Array:
    import numpy as np

    def value(i: int, j: int, cell: Any) -> Any:
        if type(cell) is int or isinstance(cell, sympy.Rational):
            return cell
        try:
            if gaps and (_is_missing(cell) or (isinstance(cell, TropicalExpr) and cell == semifield.zero)):
                return None
            if isinstance(cell, np.timedelta64 | timedelta):
                raise InputError(
                    "durations have no one value. Divide by a unit, such as np.timedelta64(1, 's')."
                )
            return _ordinary(int(cell) if isinstance(cell, bool | np.bool_) else cell, semifield)
        except InputError as error:
            place = array.place(i, j)
            raise InputError(f"{place[0].upper()}{place[1:]}: {error}") from None

    cells = [tuple(value(i, j, cell) for j, cell in enumerate(row)) for i, row in enumerate(array.cells)]
    distinct = set(chain.from_iterable(cells)) - {None}
    sizes = {cell: approximate(_scalar(cell)) for cell in distinct}
    floats = np.array([[sizes.get(cell, np.nan) for cell in row] for row in cells], dtype=float)
    symbols = frozenset(s for cell in distinct if type(cell) is not int for s in cell.free_symbols)
    return replace(array, cells=cells, floats=floats, symbols=symbols)


def _is_missing(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, Decimal):
        return cell.is_nan()
    # The marks of NumPy and pandas go by their names, since pandas need not be installed.
    is_mark = type(cell).__name__ in ("NoneType", "MaskedConstant", "NAType", "NaTType", "NaN")
    return is_mark or (is_value(cell) and bool(cell != cell))


def _ordinary(cell: Any, semifield: Semifield) -> sympy.Expr:
    if isinstance(cell, str):
        raise InputError(f"{str(cell)!r} is text. Give a number, or read the file with read_table.")
    if _is_missing(cell):
        raise InputError(f"{cell} marks a missing value. Fill it in, or leave the row out.")
    if not is_value(cell):
        raise InputError(f"{mentioned(cell)} is not a real number.")
    number = semifield(cell).conventional() if isinstance(cell, TropicalExpr) else exact(cell)
    if number.is_infinite:
        raise InputError(f"{cell} is not finite.")
    return number


def _scalar(cell: Any) -> Scalar:
    return cell if type(cell) is int else from_sympy(exact(cell))
