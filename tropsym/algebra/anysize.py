"""How the rest of the package tells a formula of any size, and reaches the part that knows such formulas."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from tropsym.errors import InputError


class AnySize:
    """Marks the objects of `tropsym.general`: matrix symbols, indexed sums, and all that is made of them."""

    __slots__ = ()


class AnySizeResult(AnySize):
    """Marks those of them that are no formulas, and have a report: problems, theorems and checks."""

    __slots__ = ()


def has_any_size(*values: Any) -> bool:
    """Whether such an object stands in some expressions or collections. Free until one has been made."""
    waiting = list(values) if len(AnySize.__subclasses__()) > 1 else []
    seen: dict[int, Any] = {}
    while waiting:
        value = waiting.pop()
        if isinstance(value, AnySize):
            return True
        if id(value) in seen:
            continue
        seen[id(value)] = value
        if isinstance(value, sympy.Basic):
            waiting += value.args
        elif isinstance(value, Mapping):
            waiting += (*value, *value.values())
        elif isinstance(value, list | tuple):
            waiting += value
    return False


def general() -> Any:
    """The functions that take over where `has_any_size` holds."""
    from tropsym.general import doors

    return doors


def no_fixed_size(part: Any) -> InputError:
    return InputError(
        f"This needs a fixed size, and {part} has none. Give it one with at_size, or values with subs."
    )
