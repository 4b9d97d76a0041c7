"""How far an expression may nest. The rule is applied to each new node, so no walker needs a guard.

A node's *height* is the least number above the heights of its operands that leaves 1 for a power, 2 for a
product and 0 for a sum on division by 3. It thus passes a multiple of 3 exactly where a bracket opens.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tropsym.errors import LimitError
from tropsym.limiting import check_limit, limit

LEVEL = 3
"""The height of one level of brackets."""
LOW = 4 * LEVEL
"""Up to this height an expression is left as it is, whatever its size."""

# The deepest walk is SymPy's LaTeX printer on the conventional form.
_FRAMES_PER_LEVEL = 18
_MANY_TERMS = 1_000
_COST_OF_A_NESTED_TERM = 10
_ADVICE = "Call .expand() or .simplify() while you build it, or give its symbols their values first."


def height_above(tallest: int, rank: int) -> int:
    """The height of a power (rank 1), a product (2) or a sum (3) whose tallest operand is given."""
    return tallest + 1 + (rank - tallest - 1) % LEVEL


def levels(subject: Any) -> int:
    """The levels of brackets in an expression, or in the deepest one that a constraint holds."""
    if hasattr(subject, "_height"):
        return max(_brackets(subject._height), 0)
    return max(map(levels, getattr(subject, "args", ())), default=0)


def is_too_deep(height: int) -> bool:
    return _brackets(height) > min(limit("nesting"), _walkable())


def is_swelling(written: int, largest_operand: int) -> bool:
    """Whether the terms of all sums are many, and half as many again as in any one operand.

    An expression that uses its parts twice is small in memory, but a walker meets each use.
    """
    return written > _MANY_TERMS and 2 * written > 3 * largest_operand


def check_depth(height: int) -> None:
    brackets = _brackets(height)
    check_limit("nesting", brackets, "The expression would have {} levels of brackets", _ADVICE)
    if brackets > _walkable():
        raise LimitError(
            f"The expression would have {brackets} levels of brackets, more than Python can follow. "
            f"{_ADVICE} Or call sys.setrecursionlimit({2 * brackets * _FRAMES_PER_LEVEL})."
        )


def check_length(written: int) -> None:
    cost = written * _COST_OF_A_NESTED_TERM
    check_limit("terms", cost, "Written out, the nested expression would cost as much as {} terms", _ADVICE)


@contextmanager
def guarding_depth() -> Iterator[None]:
    """For work on an ordinary expression, which SymPy lets nest deeper than it can walk."""
    try:
        yield
    except RecursionError:
        raise LimitError("The formula is nested too deeply for Python. Multiply it out.") from None


def _brackets(height: int) -> int:
    return (height - 1) // LEVEL


def _walkable() -> int:
    return sys.getrecursionlimit() // _FRAMES_PER_LEVEL
