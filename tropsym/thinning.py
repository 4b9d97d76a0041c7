"""The one way in which needless terms, rows, conditions and pieces are dropped from a list."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def thinned(
    items: Iterable[Item], is_needless: Callable[[Item, list[Item]], bool], *, from_last: bool = False
) -> list[Item]:
    """The items in their order, without each that the others make needless.

    Each item is tested once, against those that are left. So of two that make each other needless, the one
    that is tested later stays.

    >>> thinned([4, 2, 3, 2, 9], lambda n, others: any(n % other == 0 for other in others))
    [3, 2]
    """
    kept = dict(enumerate(items))
    for place in sorted(kept, reverse=from_last):
        if is_needless(kept[place], [item for other, item in kept.items() if other != place]):
            del kept[place]
    return list(kept.values())
