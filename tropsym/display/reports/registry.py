"""The functions by which any object is typeset."""

from __future__ import annotations

from functools import singledispatch
from typing import Any

from tropsym.algebra.anysize import AnySizeResult
from tropsym.display.blocks import Block, Formulas, Math, Paragraph
from tropsym.display.style import Style
from tropsym.errors import InputError


@singledispatch
def formula(obj: Any, style: Style) -> Math | None:
    """The object as one formula, or None if it takes a report."""
    return None


@singledispatch
def usual_notation(obj: Any) -> str:
    """The notation of the object where no one names another."""
    return "tropical"


@singledispatch
def as_theorem(obj: Any, style: Style) -> tuple[list[Block], list[Block]] | None:
    """The statement of a result, with all its hypotheses, and its proof. None if it claims nothing."""
    return None


@singledispatch
def report(obj: Any, style: Style) -> list[Block]:
    """All that is said about the object."""
    alone = formula(obj, style)
    if alone is None:
        raise InputError(f"Only expressions and tropsym's results are typeset, not a {type(obj).__name__}.")
    if not hasattr(obj, "semifield"):
        return [Formulas(alone)]
    return [Paragraph(f"In {obj.semifield.name}:"), Formulas(alone)]


def _on_first_use(function: Any) -> None:
    """The reports of results of any size load with the first of them, and then take this function's place."""

    def loading(obj: AnySizeResult, style: Style) -> Any:
        import tropsym.display.reports.general  # noqa: F401

        return function(obj, style)

    function.register(AnySizeResult, loading)


_on_first_use(report)
_on_first_use(as_theorem)
_on_first_use(formula)
