"""Take the cells out of the containers of NumPy, SciPy and pandas, without importing any of them.

Each has something that a plain conversion to an array loses: which cells are absent, or the type of a column.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from types import FrameType
from typing import Any

import sympy

from tropsym.errors import InputError, OperationError, warn
from tropsym.limiting import check_limit, limit
from tropsym.typeset import Reported

# Methods in which these libraries turn the other operand into an array, without asking it first.
_ORDINARY_OPERATORS = {
    "pandas": {"dot", "__rmatmul__"},
    "scipy": {"__matmul__", "__mul__"},
    "numpy": {"_comparison"},
}
_CALLERS_SEARCHED = 4


def is_sequence(value: Any) -> bool:
    """Whether a value holds entries or rows in some order."""
    if is_sparse(value):
        return True
    if isinstance(value, str | bytes | Mapping | Set | sympy.Set) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable | sympy.MatrixBase)


def items_of(container: Any, absent: Any) -> list[Any]:
    """The rows of a table or the cells of a row, with `absent` where a cell is masked or not stored."""
    if isinstance(container, list | tuple):
        return list(container)
    if is_sparse(container):
        return _sparse_rows(container, absent)
    if isinstance(container, sympy.MatrixBase):
        return container.tolist()
    if hasattr(container, "iloc"):
        return _frame_rows(container) if container.ndim == 2 else list(container.to_numpy())
    if hasattr(container, "adj") and hasattr(container, "nodes"):
        raise InputError(
            "A graph is not a matrix. Give its weights, as in networkx.to_scipy_sparse_array(G)."
        )
    if _is_masked(container):
        return _unmasked(container.data.__array__(), container.mask, absent)
    if hasattr(container, "__array__") and not isinstance(container, Reported):
        # A `numpy.matrix` never yields a flat row, but its plain array does.
        return _scalars(container.__array__())
    items = list(islice(container, limit("terms") + 1))
    check_limit("terms", len(items), "The matrix has at least {} entries")
    return items


def scalar_of(cell: Any, absent: Any) -> Any:
    """The number in an array without dimensions, such as `numpy.ma.masked`. Any other cell passes."""
    if _is_masked(cell) and cell.ndim == 0:
        return absent if cell.mask else cell.data[()]
    return cell[()] if type(cell).__name__ == "ndarray" and cell.ndim == 0 else cell


def refuse_ordinary_operator(caller: FrameType | None) -> None:
    """Raise `OperationError` if a matrix is being made an array so that `frame @ A` can be ordinary."""
    # Older versions of SciPy come by a function of NumPy's, and so through our answer to those.
    while caller and caller.f_globals.get("__name__") == "tropsym.matrices.dispatch":
        caller = caller.f_back
    for _ in range(_CALLERS_SEARCHED):
        if caller is None:
            return
        library = caller.f_globals.get("__name__", "").partition(".")[0]
        if library not in _ORDINARY_OPERATORS:
            return
        if caller.f_code.co_name in _ORDINARY_OPERATORS[library]:
            raise OperationError(
                f"With this left operand, {library} would compute in ordinary arithmetic. "
                "Make it a tropical matrix first, as in MaxPlus.matrix(left) @ A."
            )
        caller = caller.f_back


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def _is_masked(value: Any) -> bool:
    return hasattr(value, "filled") and hasattr(value, "mask")


def _unmasked(data: Any, mask: Any, absent: Any) -> list[Any]:
    if mask.ndim == 0 or mask.dtype != bool:
        return list(data)
    if data.ndim > 1:
        return [_unmasked(*pair, absent) for pair in zip(data, mask, strict=True)]
    return [absent if hidden else cell for cell, hidden in zip(data, mask, strict=True)]


def _scalars(array: Any) -> list[Any]:
    """Python's own numbers are read far quicker, but would widen a narrow float."""
    return array.tolist() if array.dtype.kind in "iu" or array.dtype == float else list(array)


def _sparse_rows(sparse: Any, absent: Any) -> list[Any]:
    if sparse.ndim > 2:
        raise InputError(f"A matrix has two dimensions, but this array has {sparse.ndim}.")
    height, width = sparse.shape if sparse.ndim == 2 else (1, *sparse.shape)
    check_limit("terms", height * width, "The matrix would have {} entries")
    rows = [[absent] * width for _ in range(height)]
    for i, j, weight in stored_cells(sparse, absent):
        rows[i][j] = weight
    return rows if sparse.ndim == 2 else rows[0]


def stored_cells(sparse: Any, absent: Any) -> Iterator[tuple[int, int, Any]]:
    """The row, the column and the value of each cell that a sparse array stores."""
    stored = sparse.tocoo(copy=True)
    if stored.dtype.kind in "iu" and stored.dtype.itemsize < 8:
        stored.data = stored.data.astype("int64")  # repeated entries would wrap around
    stored.sum_duplicates()
    is_padded = sparse.format == "dia" or (sparse.format == "bsr" and sparse.blocksize != (1, 1))
    if is_padded and absent.value != 0 and sparse.nnz > (stored.data != 0).sum():
        reading = "absent" if sparse.format == "dia" else "weights"
        warn(
            f"The format {sparse.format} cannot tell a stored 0 from its own padding. Its zeros are read as "
            f"{reading}; build the matrix as csr or coo to choose."
        )
    return zip(stored.row.tolist(), stored.col.tolist(), _scalars(stored.data), strict=True)


def _frame_rows(frame: Any) -> list[Any]:
    labels, names = list(frame.index), list(frame.columns)
    if labels != names and len(labels) == len(names) and set(labels) == set(names):
        warn(
            "The rows and the columns of the frame have the same labels in different orders. They are taken "
            "by position; frame[frame.index] puts them in one order."
        )
    # One array for all columns would round large integers, and widen narrow floats.
    columns = (column.array if column.hasnans else column.to_numpy() for _, column in frame.items())
    return list(zip(*columns, strict=True))
