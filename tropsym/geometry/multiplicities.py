"""Points with multiplicities, as a mapping that cannot be changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.expression import ordinary
from tropsym.arithmetic.real import from_sympy, is_symbolic, sign
from tropsym.errors import TropsymError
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
        if (key := self._key(point)) is None:
            raise KeyError(point)
        return self._items[key]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        return len(other) == len(self) and {self._key(p): count for p, count in other.items()} == self._items

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def _key(self, point: Any) -> Any:
        """A point may be written in any exact way: 0.5 finds 1/2, and 1 + √2 finds √(3 + 2√2). Else None."""
        with suppress(TropsymError):
            if isinstance(point, tuple | sympy.Expr) and point in self._items:
                return point
            wanted = _coordinates(point)
            for known in self._items:
                if len(entries := _coordinates(known)) == len(wanted) and all(map(_same, entries, wanted)):
                    return known
        return None


def _coordinates(point: Any) -> list[sympy.Expr]:
    return list(map(ordinary, point if isinstance(point, tuple | list | sympy.Tuple) else [point]))


def _same(known: sympy.Expr, wanted: sympy.Expr) -> bool:
    if wanted.is_infinite:
        return False
    gap = from_sympy(known) - from_sympy(wanted)
    return not is_symbolic(gap) and not sign(gap)
