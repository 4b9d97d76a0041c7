"""Many rows at once. Floats with a proven error bound rule out most of them, so few are touched exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from tropsym.arithmetic.real import FLOAT_ACCURACY, Scalar, approximate, sign
from tropsym.polyhedra.rows import Row, as_point, dot

if TYPE_CHECKING:
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[Any]"

# Up to this many entries, exact arithmetic is quicker than setting up floats.
_SMALL = 400


def error_margin(width: int) -> float:
    """Bounds the error of a float dot product of approximated numbers, relative to Σ |aⱼ zⱼ|."""
    return 4 * FLOAT_ACCURACY + 1e-15 * width


class Table:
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
        """A row that the point breaks badly, or the first that it breaks at all. Weight 0 tests a direction."""
        vector = as_point(point, weight)
        suspects = self._suspects([*point, weight])
        values = (
            (dot(self.rows[index], vector), index) for index in (sorted(suspects) if first else suspects)
        )
        broken = (pair for pair in values if sign(pair[0]) > 0)
        if self.is_small and not first:
            return max(broken, key=lambda pair: approximate(pair[0]), default=(0, None))[1]
        return next(broken, (0, None))[1]

    def tight(self, point: Sequence[Scalar]) -> Iterator[int]:
        """The rows that hold with equality at a point."""
        vector = as_point(point)
        return (i for i in sorted(self._suspects([*point, 1])) if sign(dot(self.rows[i], vector)) == 0)

    def _suspects(self, vector: Sequence[Scalar]) -> Sequence[int]:
        """All rows that are not proven negative at the vector, the largest first."""
        if self.is_small:
            return range(len(self.rows))
        import numpy as np

        point = np.array([approximate(entry) for entry in vector])
        values = self.floats @ point
        # A NaN, which marks a number out of range, fails this comparison and stays a suspect.
        suspects = np.flatnonzero(~(values < -error_margin(self.width) * (self._sizes @ np.abs(point))))
        return suspects[np.argsort(-values[suspects], kind="stable")].tolist()

    @cached_property
    def _sizes(self) -> Floats:
        return abs(self.floats)
