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
from tropsym.graphs.cycles import CyclicComponent, cycle_means
from tropsym.graphs.graph import Graph, chosen, mapped, transposed
from tropsym.graphs.products import require_room
from tropsym.matrices.cells import Cells
from tropsym.matrices.containers import is_sequence, refuse_ordinary_operator
from tropsym.matrices.weights import constant_of, value_of, weights_of
from tropsym.typeset import Reported

Content = Graph | Cells | Sequence[Sequence[TropicalExpr]]
"""The weights of a matrix, its entries other than 𝟘, or a table of all entries."""


class _PositionError(InputError, IndexError):
    """An index that does not fit the matrix."""


class StoredMatrix(Reported):
    """The entries of a matrix, and the conditions under which they are right.

    Only the entries other than 𝟘 are kept, in `_rows`. Without symbols those are the rows of `_weights`, and
    expressions are built only on demand.
    """

    def _fill(self, semifield: Semifield, content: Content, conditions: Iterable[Constraint]) -> None:
        self._semifield, self._conditions = semifield, tuple(dict.fromkeys(conditions))
        if not isinstance(content, Graph):
            cells = content if isinstance(content, Cells) else Cells.of(content)
            content = weights_of(semifield, cells) or Cells(mapped(cells.rows, semifield), cells.width)
        self._weights = content if isinstance(content, Graph) else None
        self._rows: Sequence[dict[int, Any]] = content.rows
        self._width = content.width

    @classmethod
    def _assembled(cls, semifield: Semifield, content: Content, conditions: Iterable[Constraint]) -> Self:
        """A matrix from content that needs no checks."""
        matrix = cls.__new__(cls)
        matrix._fill(semifield, content, conditions)
        return matrix

    def _like(self, content: Content, conditions: Iterable[Constraint] = ()) -> Self:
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
        """The numbers of rows and of columns."""
        return len(self._rows), self._width

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        parts = (
            *self.conditions,
            *(() if self._weights else (e for row in self._rows for e in row.values())),
        )
        return {symbol for part in parts for symbol in part.free_symbols}

    @property
    def _content(self) -> Graph | Cells:
        return self._weights or self._cells

    @cached_property
    def _cells(self) -> Cells:
        """The entries other than 𝟘, as expressions."""
        if self._weights is None:
            return Cells(self._rows, self._width)
        constant = cache(partial(constant_of, self.semifield, self._weights.scale))
        return Cells(mapped(self._rows, constant), self._width)

    @cached_property
    def _entries(self) -> list[list[TropicalExpr]]:
        return self._filled(self._cells.rows, self.semifield.zero)

    @cached_property
    def _cycle_means(self) -> list[CyclicComponent]:
        assert self._weights is not None
        return cycle_means(self._weights)

    def _filled(self, rows: Sequence[dict[int, Any]], absent: Any) -> list[list[Any]]:
        require_room(len(self))
        return [[row.get(j, absent) for j in range(self._width)] for row in rows]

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
        semifield, weights = self.semifield, self._weights
        value = cache(partial(value_of, semifield, weights.scale)) if weights else TropicalExpr.conventional
        table = self._filled(mapped(self._rows, value), semifield.zero.value)
        return sympy.ImmutableMatrix(*self.shape, [entry for row in table for entry in row])

    def arcs(self) -> list[tuple[int, int, TropicalExpr]]:
        """The entries other than 𝟘 as (i, j, weight), row by row. `T.from_arcs` takes them back."""
        return [(i, j, row[j]) for i, row in enumerate(self._cells.rows) for j in sorted(row)]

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
        if all(isinstance(index, Integral) for index in key):
            if (entry := self._rows[rows[0]].get(columns[0])) is None:
                return self.semifield.zero
            return constant_of(self.semifield, self._weights.scale, entry) if self._weights else entry
        if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
            require_room(len(rows) * len(columns))
        return self._rearranged(chosen(self._rows, rows, columns), len(columns))

    def _rearranged(self, rows: Sequence[dict[int, Any]], width: int) -> Self:
        return self._like(Graph(self._weights.scale, rows, width) if self._weights else Cells(rows, width))

    def _mapped(self, function: Callable[[TropicalExpr], TropicalExpr]) -> Cells:
        """The function of each entry but 𝟘."""
        rows = mapped(self._cells.rows, function)
        return Cells([{j: e for j, e in row.items() if not is_zero(e)} for row in rows], self._width)

    def transpose(self) -> Self:
        """The matrix with rows and columns exchanged."""
        return self._rearranged(transposed(self._rows, self._width), len(self._rows))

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
