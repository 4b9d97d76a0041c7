"""A progress bar for long work, in a terminal or a notebook. Short or piped work shows nothing."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Collection, Iterable, Iterator
from time import monotonic
from typing import Any, TypeVar

Item = TypeVar("Item")

DELAY = 1.0
"""Seconds that a loop runs before its bar appears."""


def tracked(items: Collection[Item], description: str) -> Iterable[Item]:
    """The same items, with a bar once the loop over them has taken `DELAY` seconds."""
    return _track(items, description) if len(items) > 1 else items


def _track(items: Collection[Item], description: str) -> Iterator[Item]:
    deadline = monotonic() + DELAY
    remaining = iter(items)
    for done, item in enumerate(remaining, 1):
        yield item
        if monotonic() > deadline:
            bar = _new_bar(description, done, len(items))
            break
    else:
        return
    try:
        for item in remaining:
            yield item
            bar.update()
    finally:
        bar.close()


def _new_bar(description: str, done: int, total: int) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # without ipywidgets, tqdm warns and falls back to text
        from tqdm.auto import tqdm

    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return tqdm(desc=description, initial=done, total=total, leave=False, disable=not watched, unit="")
