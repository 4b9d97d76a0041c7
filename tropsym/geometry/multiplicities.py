"""Points with multiplicities, as a mapping that cannot be changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False, eq=False)
class Multiplicities(Reported, Mapping[Any, sympy.Expr]):
    """It equals the plain dict with the same items."""

    _items: Mapping[Any, sympy.Expr]

    @property
    def total(self) -> sympy.Expr:
        """The number of points, counted with multiplicity."""
        return sympy.Add(*self.values())

    def __getitem__(self, point: Any) -> sympy.Expr:
        return self._items[point]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)
