"""Phrases that messages and reports share."""

from collections.abc import Mapping


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 cell" and "2 cells"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def alternatives(advice: Mapping[str, str], name: str) -> str:
    """What to use in place of a function, as the start of a list. `advice` says for which names each is."""
    return "".join(f"{instead}; or " for instead, names in advice.items() if name in names.split())
