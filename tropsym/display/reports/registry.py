"""The two functions by which any object is typeset."""

from __future__ import annotations

from functools import singledispatch
from typing import Any

import sympy

from tropsym.display.blocks import Block, Formulas, Math, Paragraph
from tropsym.display.style import Style
from tropsym.errors import InputError


@singledispatch
def formula(obj: Any, style: Style) -> Math | None:
    """The object as one formula, or None if it takes a report. Such an object has a `semifield`."""
    return None


@singledispatch
def report(obj: Any, style: Style) -> list[Block]:
    """All that is said about the object."""
    alone = formula(obj, style)
    if alone is None:
        hint = " For an ordinary expression use sympy.latex." if isinstance(obj, sympy.Basic) else ""
        raise InputError(f"Only tropsym's own objects are typeset, not a {type(obj).__name__}.{hint}")
    return [Paragraph(f"In {obj.semifield.name}:"), Formulas(alone)]
