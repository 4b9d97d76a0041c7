"""How a matrix keeps its entries, and how they are read out of it."""

from __future__ import annotations

import inspect
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from numbers import Integral
from typing import Any, Self

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError, OperationError
from tropsym.limiting import check_limit
from tropsym.matrices.containers import is_sequence, refuse_ordinary_operator
from tropsym.matrices.weights import Weights
from tropsym.typeset import Reported

Cells = Sequence[Sequence[sympy.Expr]]

_ENTRIES_PER_TERM = 10


class _PositionError(InputError, IndexError):
    """An index that does not fit the matrix."""


class StoredMatrix(Reported):
    """The entries of a matrix, and the conditions under which they are right.

    A matrix without symbols has `_weights`, and builds its `_entries` only on demand.
    """

    def _fill(self, semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]) -> None:
        self._semifield, self._conditions = semifield, tuple(dict.fromkeys(conditions))
        self._weights = content if isinstance(content, Weights) else Weights.of(semifield, content)
        self._rows = self._weights.rows if self._weights else _as_entries(semifield, content)

    @classmethod
    def _assembled(
        cls, semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]
    ) -> Self:
        """A matrix from content that needs no checks."""
        matrix = cls.__new__(cls)
        matrix._fill(semifield, content, conditions)
        return matrix

    def _like(self, content: Weights | Cells, conditions: Iterable[Constraint] = ()) -> Self:
        """A matrix computed from this one, which therefore keeps its conditions."""
        return self._assembled(self.semifield, content, (*self.conditions, *conditions))

    @property
    def semifield(self) -> Semifield:
        return self._semifield

    @property
    def conditions(self) -> tuple[Constraint, ...]:
        """What the symbols must meet for the entries to be right. A symbolic `star` brings them in."""
        return self._conditions

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._rows[0])

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        parts = (*self.conditions, *(() if self._weights else self))
        return {symbol for part in parts for symbol in part.free_symbols}

    @cached_property
    def _entries(self) -> tuple[tuple[TropicalExpr, ...], ...]:
        if self._weights is None:
            return self._rows
        constant = cache(partial(self._weights.constant, self.semifield))
        return tuple(tuple(map(constant, row)) for row in self._rows)

    @cached_property
    def _support(self) -> list[list[int]]:
        """For each row, the columns where it is not 𝟘."""
        return [[j for j, e in enumerate(row) if e is not None and not is_zero(e)] for row in self._rows]

    @property
    def _size(self) -> str:
        return "{}×{}".format(*self.shape)

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"{what} needs a square matrix, but this one is {self._size}.")

    def tolist(self) -> list[list[TropicalExpr]]:
        """The rows, as lists of tropical expressions."""
        return [list(row) for row in self._entries]

    def conventional(self) -> sympy.ImmutableMatrix:
        """The SymPy matrix of the ordinary values."""
        weights = self._weights
        value = cache(partial(weights.value, self.semifield)) if weights else TropicalExpr.conventional
        return sympy.ImmutableMatrix(*self.shape, [value(entry) for row in self._rows for entry in row])

    def as_scalar(self) -> TropicalExpr:
        """The entry of a 1×1 matrix, such as `x.conjugate() @ A @ x`."""
        if self.shape != (1, 1):
            raise OperationError(
                f"Only a 1×1 matrix is a scalar, and this one is {self._size}. "
                f"Take an entry A[i, j], or {self.semifield}.sum(A) for ⊕ of them all."
            )
        return self[0, 0]

    def __len__(self) -> int:
        return operator.mul(*self.shape)

    def __iter__(self) -> Iterator[TropicalExpr]:
        """The entries, row by row, as in SymPy."""
        return (entry for row in self._entries for entry in row)

    def __getitem__(self, key: Any) -> Any:
        """An entry `A[i, j]`, or `x[i]` of a vector. A slice or a list of indices gives a matrix."""
        height, width = self.shape
        if not isinstance(key, tuple) and 1 in self.shape:
            key = (key, 0) if width == 1 else (0, key)
        if not isinstance(key, tuple) or len(key) != 2:
            raise _PositionError(f"A {self._size} matrix takes two indices: A[i, j], or A[i, :] for a row.")
        rows, columns = _positions(key[0], height, "row"), _positions(key[1], width, "column")
        require_room(len(rows), len(columns))
        chosen = [[self._rows[i][j] for j in columns] for i in rows]
        if all(isinstance(index, Integral) for index in key):
            return self._weights.constant(self.semifield, chosen[0][0]) if self._weights else chosen[0][0]
        return self._rearranged(chosen)

    def _rearranged(self, rows: Any) -> Self:
        return self._like(Weights(self._weights.scale, rows) if self._weights else list(rows))

    def _mapped(self, function: Callable[[TropicalExpr], TropicalExpr]) -> list[list[TropicalExpr]]:
        return [list(map(function, row)) for row in self._entries]

    def transpose(self) -> Self:
        return self._rearranged(zip(*self._rows, strict=True))

    T = property(transpose)

    def __float__(self) -> float:
        return float(self.as_scalar())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The ordinary values, for `numpy.array(A, dtype=float)` and `sympy.Matrix(A)`."""
        import numpy as np

        frame = inspect.currentframe()
        refuse_ordinary_operator(frame and frame.f_back)
        return np.array(self.conventional().tolist(), dtype=dtype or object)

    def _latex(self, printer: Any) -> str:
        rows = (" & ".join(map(printer._print, row)) for row in self._entries)
        body = r" \\ ".join(rows)
        given = "".join(rf",\quad {printer._print(condition)}" for condition in self.conditions)
        return rf"\left(\begin{{array}}{{{'c' * self.shape[1]}}} {body} \end{{array}}\right){given}"


def require_room(height: int, width: int) -> None:
    """Refuse a result that would fill the memory."""
    check_limit("terms", height * width // _ENTRIES_PER_TERM, "The matrix would take the room of {} terms")


def _as_entries(semifield: Semifield, cells: Any) -> tuple[tuple[TropicalExpr, ...], ...]:
    return tuple(tuple(map(semifield, row)) for row in cells)


def _positions(index: Any, size: int, noun: str) -> list[int]:
    try:
        if isinstance(index, slice):
            positions = list(range(size)[index])
        else:
            positions = [range(size)[each] for each in (index if is_sequence(index) else [index])]
    except (IndexError, TypeError, ValueError):
        positions = []
    if not positions:
        raise _PositionError(
            f"There is no {noun} {mentioned(index)}: the {noun}s are numbered from 0 to {size - 1}."
        )
    return positions
