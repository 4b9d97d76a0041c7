"""The options of typesetting."""

from __future__ import annotations

from dataclasses import dataclass

from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.errors import InputError
from tropsym.limiting import limit, limits

DETAILS = ("result", "steps", "proof")


@dataclass(frozen=True, kw_only=True)
class Style:
    notation: str = "tropical"
    detail: str = "steps"
    explicit: bool = False
    flat: bool = False
    """Whether results stay as they are computed, without short forms."""
    zero: str | None = None
    one: str | None = None
    most_terms: int | None = None
    """Terms shown of one sum. Only the screen has a limit."""
    most_rows: int | None = None
    """Lines shown of one list or table. Only the screen has a limit."""

    def __post_init__(self) -> None:
        for name, choices in ("notation", NOTATIONS), ("detail", DETAILS):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} is one of {', '.join(choices)}, not {getattr(self, name)!r}.")

    @property
    def is_tropical(self) -> bool:
        return self.notation == "tropical"


SCREEN = Style(most_terms=30, most_rows=20)


def on_screen(style: Style, unknowns: int = 1) -> limits:
    """Lower limits for work that only a report asks for: on screen nobody should be kept waiting."""
    cases = max(1, min(2000, 10_000 // max(1, unknowns)))  # each case costs more with more unknowns
    lowered = {} if style.most_rows is None else {"generators": 2000, "cases": cases}
    return limits(**{name: min(value, limit(name)) for name, value in lowered.items()})
