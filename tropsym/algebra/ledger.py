"""The index by which a long sum or product takes one more operand without being sorted again."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")


class Ledger(Generic[Item]):
    """Items sorted by `order`, no two of which have the same `likeness`."""

    def __init__(
        self, items: Iterable[Item], order: Callable[[Item], Any], likeness: Callable[[Item], Hashable]
    ) -> None:
        self.items = list(items)
        self._order, self._likeness = order, likeness
        self._keys = list(map(order, self.items))
        self._by_likeness = {likeness(item): item for item in self.items}

    def like(self, item: Item) -> Item | None:
        return self._by_likeness.get(self._likeness(item))

    def insert(self, item: Item, *, first: bool) -> None:
        """Put in an item that has no like, before or after those that tie with it in the order."""
        key = self._order(item)
        place = (bisect_left if first else bisect_right)(self._keys, key)
        self._keys.insert(place, key)
        self.items.insert(place, item)
        self._by_likeness[self._likeness(item)] = item

    def replace(self, old: Item, new: Item) -> None:
        """Put a like item in the place of `old`, or in its own if the order says so."""
        key = self._order(old)
        place = self.items.index(old, bisect_left(self._keys, key))
        if self._order(new) == key:
            self.items[place] = self._by_likeness[self._likeness(new)] = new
        else:
            del self._keys[place], self.items[place]
            self.insert(new, first=False)
