"""Limits that stop runaway work with a `LimitError` before memory is used up."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from decimal import Decimal

from tropsym.errors import InputError, LimitError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The limits in force."""

    terms: int = 1_000_000
    """Monomials in one expanded polynomial or one elimination step."""
    generators: int = 50_000
    """Corners and rays of the region above an objective, or terms tested one by one in their place."""
    cases: int = 500_000
    """Cases in one search of a problem that is not convex."""
    digits: int = 20_000
    """Decimal digits in one number."""
    text: int = 1_000_000
    """Characters in one formula."""
    nesting: int = 50
    """Depth of brackets, signs and powers in one formula."""
    file_bytes: int = 50_000_000
    """Bytes in one table, after unpacking."""


class limits:
    """Change limits for the whole process: from now on, or for one `with` block.

    >>> with limits(terms=5_000_000) as raised:
    ...     raised.terms
    5000000
    >>> limits().current.terms
    1000000
    """

    # Not a context variable, whose value would be lost to the other cells and widgets of a notebook.
    _in_force = Limits()

    def __init__(self, **changes: int) -> None:
        names = [field.name for field in fields(Limits)]
        for name, value in changes.items():
            if name not in names:
                raise InputError(f"There is no limit {name!r}. The limits are {', '.join(names)}.")
            if not isinstance(value, int) or value < 1:
                raise InputError(f"The limit {name} must be a positive integer, not {value!r}.")
        self._previous = limits._in_force
        self.current = replace(self._previous, **changes)
        limits._in_force = self.current

    def __enter__(self) -> Limits:
        return self.current

    def __exit__(self, *_: object) -> None:
        limits._in_force = self._previous

    def __repr__(self) -> str:
        return repr(self.current)


def limit(name: str) -> int:
    """The value in force of one limit."""
    return getattr(limits._in_force, name)


def check_limit(name: str, amount: int, what: str, advice: str = "") -> None:
    """Raise `LimitError` if `amount` passes the limit. `what` is a clause with {} for the amount."""
    if amount > limit(name):
        raise LimitError(refusal(name, amount, what, advice))


def refusal(name: str, amount: int, what: str, advice: str = "") -> str:
    """The message for work that passes a limit."""
    shown = f"{amount:,}" if amount < 10**15 else f"{Decimal(amount):.1e}"
    remedy = f"{advice} Or raise" if advice else "Raise"
    return (
        f"{what.replace('{}', shown, 1)}; the limit is {limit(name):,}. {remedy} the limit with "
        f"tropsym.limits({name}=...), or --limit {name}=... on the command line."
    )
