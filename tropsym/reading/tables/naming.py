"""Finding a column or a sheet by a name that was typed a little differently."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from tropsym.errors import InputError
from tropsym.reading.tables.wording import listed, quoted


def tidy(name: str) -> str:
    """The name with single spaces and composed accents."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def folded(name: str) -> str:
    """The spelling by which names match in any letter case."""
    return tidy(name).casefold()


def as_list(wanted: Any) -> list[str | int]:
    """One name or position, or several."""
    return list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]


def find_name(wanted: str | int, names: Sequence[str], noun: str = "column") -> int:
    """The index of a name. A whole number that is no name is a position: 1 is the first, -1 the last."""
    if isinstance(wanted, str):
        # The exact spelling goes first, so that x and X can be two columns.
        for spelling in (tidy, folded):
            found = [i for i, name in enumerate(names) if spelling(name) == spelling(wanted)]
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(
                    f"{quoted(wanted)} could be {noun}s {listed([i + 1 for i in found])}. "
                    "Give the position in place of the name."
                )
    text = str(wanted).strip()
    if text.removeprefix("-").isdecimal() and len(text) < 10 and 0 < abs(int(text)) <= len(names):
        return int(text) - 1 if int(text) > 0 else len(names) + int(text)
    raise InputError(
        f"There is no {noun} {quoted(text)}. The {noun}s are {listed([quoted(name) for name in names])}."
    )


def find_names(wanted: str | int | Sequence[str | int], names: Sequence[str]) -> list[int]:
    """The indices of one or more different columns, in the order asked for."""
    found = [find_name(name, names) for name in as_list(wanted)]
    if not found:
        raise InputError(f"Choose at least one of the columns {listed([quoted(name) for name in names])}.")
    seen = set()
    for index in found:
        if index in seen:
            raise InputError(f"The column {quoted(names[index])} is chosen twice. Name it once.")
        seen.add(index)
    return found
