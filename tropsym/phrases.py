"""Phrases that messages and reports share."""


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 cell" and "2 cells"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
