"""The options of typesetting."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.display.layouts import LAYOUTS
from tropsym.errors import InputError
from tropsym.limiting import limit, limits

DETAILS = ("result", "steps", "proof")
SIGNS = {
    "times": {"otimes": "⊗", "odot": "⊙", "cdot": "·", "times": "×", "boxtimes": "⊠"},
    "plus": {"oplus": "⊕", "boxplus": "⊞", "vee": "∨", "wedge": "∧"},
}
"""The signs that each of the two operations can have, by their names in LaTeX."""

# What LaTeX's article class holds as it comes: so many em in a line, and so many lines in one box.
_USUAL_ROOM, _USUAL_LINES = 32.0, 20
# The document that a width belongs to is unknown. Beamer has the largest type and the least height.
_POINTS_PER_EM, _LINES_ON_A_SLIDE = 11, 10


@dataclass(frozen=True, kw_only=True)
class Style:
    notation: str = "tropical"
    detail: str = "steps"
    explicit: bool = False
    flat: bool = False
    """Whether results stay as they are computed, without short forms."""
    zero: str | None = None
    one: str | None = None
    times: str | None = None
    plus: str | None = None
    width: float | None = None
    """In points."""
    layout: str | None = None
    """None for LaTeX that is pasted into someone else's document."""
    most_terms: int | None = None
    """Terms shown of one sum. Only the screen has a limit."""
    most_rows: int | None = None
    """Lines shown of one list or table. Only the screen has a limit."""

    def __post_init__(self) -> None:
        require_choice("notation", self.notation, NOTATIONS)
        require_choice("detail", self.detail, DETAILS)
        require_choice("explicit", self.explicit, (True, False))
        require_choice("flat", self.flat, (True, False))
        if self.layout is not None:
            require_choice("layout", self.layout, tuple(LAYOUTS))
        for name, glyph in ("zero", self.zero), ("one", self.one):
            if not isinstance(glyph, str | None):
                raise InputError(rf'{name} is LaTeX in a string, such as r"\mathbf{{0}}", not {glyph!r}.')
        for operation in SIGNS:
            self.sign(operation)
        is_number = isinstance(self.width, Real) and not isinstance(self.width, bool)
        if self.width is not None and not (is_number and 0 < self.width < math.inf):
            raise InputError(f"width is a positive number of points, such as 240, not {self.width!r}.")

    @property
    def is_tropical(self) -> bool:
        return self.notation == "tropical"

    @property
    def room(self) -> float:
        """The width of a line of LaTeX, in em."""
        page = [LAYOUTS[self.layout].room] if self.layout else []
        wanted = [float(self.width) / _POINTS_PER_EM] if self.width else []
        return min(page + wanted, default=_USUAL_ROOM)

    @property
    def tallest(self) -> int:
        """The most lines in a table or a matrix, which cannot break across pages."""
        if self.layout:
            return LAYOUTS[self.layout].tallest
        return _LINES_ON_A_SLIDE if self.width else _USUAL_LINES

    def sign(self, operation: str) -> str:
        r"""The LaTeX command for "times" or "plus". The option may spell it as odot, \odot or ⊙."""
        choices, chosen = SIGNS[operation], getattr(self, operation)
        for name, character in choices.items():
            if chosen in (None, name, f"\\{name}", character):
                return f"\\{name}"
        raise InputError(f"{operation} is one of {', '.join(choices)}, not {chosen!r}.")


def require_choice(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} is one of {', '.join(map(str, choices))}, not {value!r}.")


SCREEN = Style(layout="article", most_terms=30, most_rows=20)


def on_screen(style: Style, unknowns: int = 1) -> limits:
    """Lower limits for work that only a report asks for: on screen nobody should be kept waiting."""
    cases = max(1, min(2000, 10_000 // max(1, unknowns)))  # each case costs more with more unknowns
    lowered = {} if style.most_rows is None else {"generators": 2000, "cases": cases}
    return limits(**{name: min(value, limit(name)) for name, value in lowered.items()})
