"""What an object shows as the result of a cell, or at the prompt. Huge ones are cut."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from tropsym.display.blocks import GAP, Formulas, Math
from tropsym.display.reports import formula, report, usual_notation
from tropsym.display.style import SCREEN, Style
from tropsym.display.writers import as_formula, as_markdown, as_math, as_text


def notebook_latex(obj: Any) -> str:
    style = _style(obj)
    alone = formula(obj, style)
    math = as_math(report(obj, style), style) if alone is None else as_formula(_tagged(alone, obj), style)
    return rf"$\displaystyle {math}$"


def notebook_markdown(obj: Any) -> str | None:
    """Front ends prefer this to LaTeX, since its paragraphs flow. A single formula has none."""
    style = _style(obj)
    return as_markdown(report(obj, style), style) if formula(obj, style) is None else None


def screen_text(obj: Any, *, tagged: bool = True) -> str:
    """`tagged` puts the name of the semifield after a single formula."""
    style = _style(obj)
    alone = formula(obj, style)
    if alone is None:
        return as_text(report(obj, style), style)
    lines = as_text([Formulas(_tagged(alone, obj) if tagged else alone)], style).split("\n")
    return "\n".join(line.removeprefix("  ") for line in lines)


def _tagged(alone: Math, obj: Any) -> Math:
    return Math(alone, GAP, f"({obj.semifield.name})")


def _style(obj: Any) -> Style:
    return replace(SCREEN, notation=usual_notation(obj))
