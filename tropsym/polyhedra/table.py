"""Many rows at once. Floats with a proven error bound rule out most of them, so few are touched exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

from flint import fmpq

from tropsym.arithmetic.balls import FLOAT_RANGE
from tropsym.arithmetic.formal import Field, field_for
from tropsym.arithmetic.real import (
    FLOAT_ACCURACY,
    Real,
    Scalar,
    approximate,
    binary_exponent,
    is_symbolic,
    sign,
)
from tropsym.polyhedra.rows import Row, as_point, dot, is_rational

if TYPE_CHECKING:
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[Any]"

# Up to this many entries, exact arithmetic is quicker than setting up floats.
_SMALL = 400
# So many broken rows are compared exactly, since on near ties floats cannot tell which is worst.
_COMPARED = 30
_SAMPLED = 4
_MOST_BUILT = 2000


def error_margin(width: int) -> float:
    """Bounds the error of a float dot product of approximated numbers, relative to Σ |aⱼ zⱼ|."""
    return 4 * FLOAT_ACCURACY + 1e-15 * width


class RowTable:
    """Rows over `width` variables.

    `rows` may build each row on demand. Then `floats` should be given: the entries as by `approximate`.
    """

    def __init__(self, rows: Sequence[Row], width: int, floats: Floats | None = None) -> None:
        self.rows = rows
        self.width = width
        self.is_small = len(rows) * width <= _SMALL
        if floats is not None:
            self.floats = floats

    @cached_property
    def floats(self) -> Floats:
        import numpy as np

        entries = [[approximate(entry) if entry else 0.0 for entry in row] for row in self.rows]
        return np.array(entries, dtype=float).reshape(len(entries), self.width + 1)

    def violated(self, point: Sequence[Scalar], *, weight: int = 1, first: bool = False) -> int | None:
        """A row that the point breaks badly, or else the `first` it breaks. Weight 0 tests a direction."""
        vector = as_point(point, weight)
        suspects = self._suspects([*point, weight])
        values = ((i, dot(self.rows[i], vector)) for i in (sorted(suspects) if first else suspects))
        broken = dict(
            islice(((i, value) for i, value in values if sign(value) > 0), 1 if first else _COMPARED)
        )
        if is_rational(broken.values()):
            return max(broken, key=broken.__getitem__, default=None)
        return max(broken, key=lambda index: approximate(broken[index]))

    def tight(self, point: Sequence[Scalar]) -> Iterator[int]:
        """The rows that hold with equality at a point."""
        vector = as_point(point)
        return (i for i in sorted(self._suspects([*point, 1])) if sign(dot(self.rows[i], vector)) == 0)

    def field_with(self, vector: Sequence[Scalar]) -> Field | None:
        """The formal numbers in which to pivot on these rows, if their slopes call for them."""
        if not self._irrational_slopes:
            return None
        others = (*vector, *(row[-1] for row in self.rows))
        return field_for(self._irrational_slopes, [entry for entry in others if isinstance(entry, Real)])

    def lifted(self, field: Field) -> RowTable:
        return RowTable([field.lifted(row) for row in self.rows], self.width, self.floats)

    def values(self, vector: Sequence[Scalar]) -> list[float]:
        """Each row times a vector, roughly, but with its exact sign."""
        rough, margin = list(map(approximate, vector)), error_margin(self.width)
        values = []
        for row, entries in zip(self.rows, self._sparse_floats, strict=True):
            products = [entry * rough[column] for column, entry in entries]
            value = sum(products)
            # A NaN, which marks a symbol or a number out of range, fails this comparison.
            if not abs(value) > margin * sum(map(abs, products)):
                exact = sum(row[column] * vector[column] for column, _ in entries if vector[column])
                value = sign(exact) * (abs(value) if abs(value) > 0 else 1.0)
            values.append(value)
        return values

    def for_guessing(self, cost: Sequence[Scalar]) -> tuple[Floats, Floats]:
        """The same program in floats, with each variable scaled so that they hold it."""
        floats, shifts = self._in_range
        return floats, _scaled_floats(cost, [-shift for shift in shifts[:-1]])

    @cached_property
    def _irrational_slopes(self) -> list[Real]:
        """Rows that are built on demand are searched only if there are few, and a sample gives a reason."""
        if not isinstance(self.rows, list | tuple):
            count = len(self.rows)
            sample = (self.rows[index][:-1] for index in range(0, count, count // _SAMPLED + 1))
            if count > _MOST_BUILT or all(map(is_rational, sample)):
                return []
        rows = (row for row in self.rows if not is_rational(row[:-1]))
        return [slope for row in rows for slope in row[:-1] if isinstance(slope, Real)]

    def _suspects(self, vector: Sequence[Scalar]) -> Sequence[int]:
        """All rows that are not proven negative at the vector, the largest first."""
        if self.is_small:
            return range(len(self.rows))
        import numpy as np

        floats, shifts = self._in_range
        point = _scaled_floats(vector, shifts)
        values = floats @ point
        # The second part covers the numbers that were rounded to zero.
        errors = error_margin(self.width) * (self._sizes @ np.abs(point))
        errors += (self._row_sizes + np.abs(point).sum()) / FLOAT_RANGE
        # A NaN, which marks a symbol, fails this comparison and stays a suspect.
        suspects = np.flatnonzero(~(values < -errors))
        return suspects[np.argsort(-values[suspects], kind="stable")].tolist()

    @cached_property
    def _sparse_floats(self) -> list[list[tuple[int, float]]]:
        return [[(j, approximate(entry)) for j, entry in enumerate(row) if entry] for row in self.rows]

    @cached_property
    def _in_range(self) -> tuple[Floats, list[int]]:
        """The floats, with each column that had an entry out of range divided by 2 to its shift."""
        import numpy as np

        floats, shifts = self.floats, [0] * (self.width + 1)
        for column in np.flatnonzero(np.isnan(floats).any(axis=0)):
            floats = floats.copy()
            floats[:, column], shifts[column] = _normalized([row[column] for row in self.rows])
        return floats, shifts

    @cached_property
    def _sizes(self) -> Floats:
        return abs(self._in_range[0])

    @cached_property
    def _row_sizes(self) -> Floats:
        return self._sizes.sum(axis=1)


def _scaled_floats(vector: Sequence[Scalar], shifts: Sequence[int]) -> Floats:
    """A positive multiple of the vector with each entry times 2 to its shift."""
    pairs = zip(vector, shifts, strict=True)
    return _normalized([entry * fmpq(2) ** shift if shift else entry for entry, shift in pairs])[0]


def _normalized(entries: Sequence[Scalar]) -> tuple[Floats, int]:
    """The entries over a power of 2 that brings the largest into range, and its exponent.

    Those that are then below the range become 0. With symbols nothing is scaled, and they are NaN.
    """
    import numpy as np

    floats = np.array([approximate(entry) for entry in entries])
    if not np.isnan(floats).any() or any(map(is_symbolic, entries)):
        return floats, 0
    shift = max(binary_exponent(entry) for entry in entries if sign(entry))
    factor = fmpq(2) ** -shift
    return np.nan_to_num([approximate(entry * factor) for entry in entries], nan=0), shift
