"""The phrases that messages and notes about tables share."""

from __future__ import annotations

import shlex
from collections.abc import Sequence

_LONGEST_QUOTE = 60
_LONGEST_LIST = 30


def option(name: str, value: str | int | None = None) -> str:
    """An option as it is typed in Python and on the command line.

    >>> option("decimal", ","), option("header", False), option("sheet")
    ("decimal=',' (--decimal ,)", 'header=False (--no-header)', 'sheet=... (--sheet ...)')
    """
    if value is None:
        return f"{name}=... (--{name} ...)"
    if isinstance(value, bool):
        return f"{name}={value} (--{'' if value else 'no-'}{name})"
    return f"{name}={value!r} (--{name} {shlex.quote(str(value))})"


def printable(text: str) -> str:
    """The text with nothing in it that a terminal would act on."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    """The user's own text, cut to a length that fits in a sentence."""
    return f'"{printable(text[:_LONGEST_QUOTE])}{"…" if len(text) > _LONGEST_QUOTE else ""}"'


def listed(items: Sequence[object]) -> str:
    """Items as in "a, b and c"."""
    words = [str(item) for item in items[:_LONGEST_LIST]]
    if len(items) > _LONGEST_LIST:
        words.append(f"{len(items) - _LONGEST_LIST:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named(noun: str, items: Sequence[object]) -> str:
    """Items after their noun, as in "row 3" and "rows 3 and 5"."""
    return f"{noun}{'s' * (len(items) != 1)} {listed(items)}"
