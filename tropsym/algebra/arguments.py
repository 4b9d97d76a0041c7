"""What is tropical among the arguments that a user gives, which may be collections of any shape."""

from __future__ import annotations

from collections.abc import Iterator, KeysView, ValuesView
from typing import Any


def reusable(argument: Any) -> Any:
    """A generator, a `zip` or the values of a dict as a list, which can be searched before it is read."""
    return list(argument) if isinstance(argument, Iterator | KeysView | ValuesView) else argument
