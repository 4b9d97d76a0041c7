"""What an object shows as the result of a cell, or at the prompt. Huge ones are cut."""

from __future__ import annotations

from typing import Any

from tropsym.display.blocks import GAP, Formulas, Math
from tropsym.display.reports import formula, report
from tropsym.display.reports.algebra import semifield_tag
from tropsym.display.style import SCREEN
from tropsym.display.writers import WIDE, as_markdown, as_math, as_text


def notebook_latex(obj: Any) -> str:
    alone = formula(obj, SCREEN)
    blocks = (
        report(obj, SCREEN) if alone is None else [Formulas(Math(alone, GAP, semifield_tag(obj.semifield)))]
    )
    return rf"$\displaystyle {as_math(blocks, SCREEN, WIDE)}$"


def notebook_markdown(obj: Any) -> str | None:
    """Front ends prefer this to LaTeX, since its paragraphs flow. A single formula has none."""
    return as_markdown(report(obj, SCREEN), SCREEN) if formula(obj, SCREEN) is None else None


def screen_text(obj: Any) -> str:
    alone = formula(obj, SCREEN)
    if alone is None:
        return as_text(report(obj, SCREEN), SCREEN)
    lines = as_text([Formulas(Math(alone, GAP, f"({obj.semifield.name})"))], SCREEN).split("\n")
    return "\n".join(line.removeprefix("  ") for line in lines)
