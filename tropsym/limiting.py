"""Limits that stop runaway work with a `LimitError` before memory is used up."""

from __future__ import annotations

from contextlib import suppress
from contextvars import ContextVar
from dataclasses import asdict, dataclass
from math import log10
from threading import Event, get_ident
from time import monotonic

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


_DEFAULTS = asdict(Limits())
# Seconds that another thread waits to learn whether a new `limits(...)` opens a block.
_PATIENCE = 0.25

# What holds for the whole process, by name. A context variable would be lost to a notebook's other cells.
_standing: dict[str, list[limits]] = {name: [] for name in _DEFAULTS}
# The blocks that this thread or task is in, and what was changed inside them.
_local: ContextVar[tuple[limits, ...]] = ContextVar("limits", default=())


class limits:
    """Set limits by keyword, such as `terms` or `cases`. Work that would pass one raises `LimitError`.

    They hold from now on in the whole process, or for one `with` block in its thread or task.

    >>> with limits(terms=5_000_000) as raised:
    ...     raised.terms
    5000000
    >>> limits().current.terms
    1000000
    """

    def __init__(self, **changes: int) -> None:
        for name, value in changes.items():
            if name not in _DEFAULTS:
                raise InputError(f"There is no limit {name!r}. The limits are {', '.join(_DEFAULTS)}.")
            if not isinstance(value, int) or value < 1:
                given = _amount(value) if isinstance(value, int) else repr(value)
                raise InputError(f"The limit {name} must be a positive integer, not {given}.")
        self.current = Limits(**{**{name: limit(name) for name in _DEFAULTS}, **changes})
        self._changes, self._is_over = changes, False
        self._thread, self._entered, self._deadline = get_ident(), Event(), monotonic() + _PATIENCE
        if any(not outer._is_over for outer in _local.get()):
            _local.set((*_local.get(), self))
        else:
            # Nothing tells yet whether `with` follows. If it does, it takes this back.
            for name in changes:
                _standing[name].append(self)

    def __enter__(self) -> Limits:
        for name in self._changes:
            with suppress(ValueError):
                _standing[name].remove(self)
        self._entered.set()
        self._is_over = False
        _local.set((*(outer for outer in _local.get() if outer is not self and not outer._is_over), self))
        return self.current

    def __exit__(self, *_: object) -> None:
        # A task that began inside the block has a copy of the context, so the end is marked on the objects.
        blocks = _local.get()
        depth = blocks.index(self) if self in blocks else len(blocks)
        for ended in (self, *blocks[depth:]):
            ended._is_over = True
        _local.set(blocks[:depth])

    def __repr__(self) -> str:
        return repr(self.current)

    def _stands(self) -> bool:
        """False for a change that turns out to belong to the block of another thread."""
        remaining = self._deadline - monotonic()
        if remaining > 0 and self._thread != get_ident():
            self._entered.wait(remaining)
        return not self._entered.is_set()


def limit(name: str) -> int:
    """The value in force of one limit."""
    for change in reversed(_local.get()):
        if name in change._changes and not change._is_over:
            return change._changes[name]
    while latest := _standing[name][-1:]:
        if latest[0]._stands():
            return latest[0]._changes[name]
    return _DEFAULTS[name]


def check_limit(name: str, amount: int, what: str, advice: str = "") -> None:
    """Raise `LimitError` if `amount` passes the limit. `what` is a clause with {} for the amount."""
    if amount > limit(name):
        raise LimitError(refusal(name, amount, what, advice))


def refusal(name: str, amount: int, what: str, advice: str = "") -> str:
    """The message for work that passes a limit."""
    remedy = f"{advice} Or raise" if advice else "Raise"
    return (
        f"{what.replace('{}', _amount(amount), 1)}; the limit is {_amount(limit(name))}. {remedy} the limit "
        f"with tropsym.limits({name}=...), or --limit {name}=... on the command line."
    )


def _amount(count: int) -> str:
    if abs(count) < 10**15:
        return f"{count:,}"
    exponent, fraction = divmod(log10(abs(count)), 1)
    return f"{'-' * (count < 0)}{10**fraction:.1f}e+{exponent:.0f}"
