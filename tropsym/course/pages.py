"""Exercises as blocks of a report: their questions, and their key."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import sympy

from tropsym.algebra.names import SUBSCRIPT_DIGITS
from tropsym.algebra.printing.structure import TERM_BREAK
from tropsym.algebra.protocols import SympyProtocols
from tropsym.course.answers import NAMELESS
from tropsym.course.exercise import Exercise
from tropsym.display.blocks import (
    AND,
    EQUALS,
    Block,
    Bracketed,
    Formulas,
    Heading,
    Inline,
    Law,
    Math,
    Paragraph,
    Sign,
    joined,
    led_in,
)
from tropsym.display.reports import formula, report
from tropsym.display.style import Style
from tropsym.display.tex import SYMBOLS
from tropsym.matrices import TropicalMatrix
from tropsym.reasoning.sets import SolutionSet

_COMMAND = re.compile(rf"{TERM_BREAK}?\\([A-Za-z]+) ")
_DOLLARS = re.compile(r"\$(?=\S)([^$]+)(?<=\S)\$(?!\d)")
# A command stands for the first sign that is written with it: \times for ×, and not for ✗.
_COMMANDS = {
    name[1]: sign for sign, latex in reversed(SYMBOLS.items()) if (name := _COMMAND.fullmatch(latex))
}
_COMMANDS |= {"odot": "⊗", "cdot": "·", "ast": "*", "ldots": "…", "leq": "≤", "geq": "≥", "neq": "≠"}
_COMMANDS |= {"min": "min", "max": "max", "left": "", "right": "", ",": " ", " ": " ", "{": "{", "}": "}"}
_SPELLINGS = {r"\mathbb{0}": "𝟘", r"\mathbb{1}": "𝟙", r"\mathbb{R}": "ℝ", "<=": "≤", ">=": "≥"}
_FRACTION = re.compile(r"\\[dt]?frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}")
_LOWERED = str.maketrans("0123456789ijkn", SUBSCRIPT_DIGITS + "ᵢⱼₖₙ")


def sheet_blocks(exercises: Mapping[str, Exercise], style: Style, *, key: bool) -> list[Block]:
    blocks: list[Block] = []
    for number, exercise in exercises.items():
        blocks += [Heading(f"Exercise {number}"), *question_blocks(exercise, style)]
        blocks += _key_blocks(exercise, style) if key else []
    return blocks


@report.register
def question_blocks(exercise: Exercise, style: Style) -> list[Block]:
    """Text and formulas run on in a paragraph. Anything larger, such as a matrix, stands alone."""
    blocks: list[Block] = []
    pieces: list[Inline] = []

    def close() -> None:
        if any(not isinstance(piece, str) or piece.strip(" .,") for piece in pieces):
            blocks.append(Paragraph(*pieces))
        pieces.clear()

    for part in exercise.parts:
        if isinstance(part, str):
            for index, paragraph in enumerate(re.split(r"\n\s*\n", part)):
                if index:
                    close()
                pieces += _prose(paragraph if pieces else paragraph.lstrip(".,").lstrip())
        elif isinstance(part, SympyProtocols | sympy.Expr | int):
            pieces.append(Math(part))
        else:
            close()
            blocks += _displayed(part, style)
    close()
    return blocks + [Paragraph("Assume that ", joined(exercise.given, AND), ".")] * bool(exercise.given)


def _key_blocks(exercise: Exercise, style: Style) -> list[Block]:
    reason = _prose(exercise.reason or "")
    if exercise.has_judge:
        return [Paragraph("Answer: ", *(reason or ["there are many, and the notebook checks each."]))]
    alone = _answer_formula(exercise.answer, exercise.right, style)
    if alone is None:
        blocks = led_in("Answer: ", report(exercise.right, style))
    elif isinstance(exercise.right, TropicalMatrix):
        blocks = [Paragraph("The answer is"), Formulas(alone)]
    else:
        blocks = [Paragraph("Answer: ", alone, ".")]
    return blocks + [Paragraph(*reason)] * bool(reason)


def _answer_formula(answer: Any, right: Any, style: Style) -> Math | None:
    """The answer as its author wrote it, where that is one formula."""
    if isinstance(right, frozenset):
        return _braced(joined(_entry(member, style) for member in sorted(right, key=_place)))
    if isinstance(answer, sympy.Set):
        return Math(answer)
    if isinstance(right, SolutionSet) and [x.name for x in right.unknowns] == [NAMELESS]:
        return Math(right.as_set())
    if isinstance(right, bool | str):
        return Math(str(right))
    if isinstance(right, tuple):
        return Bracketed(joined(_entry(entry, style) for entry in right))
    if isinstance(right, dict):
        pairs = (Math(_entry(key, style), _link(key), _entry(value, style)) for key, value in right.items())
        return joined(pairs, AND)
    if isinstance(answer, list | tuple):
        return joined(answer, AND)
    return formula(answer if isinstance(answer, SympyProtocols | TropicalMatrix) else right, style)


def _link(key: Any) -> Any:
    if isinstance(key, sympy.Symbol):
        return EQUALS
    return ": " if isinstance(key, str) else " with multiplicity "


def _entry(right: Any, style: Style) -> Math:
    """Braces keep the commas of a part from running into those of the whole."""
    alone = _answer_formula(None, right, style)
    if alone is None:
        return (
            Math(sympy.EmptySet) if right.is_empty else _braced(joined(right.constraints or ["all values"]))
        )
    return _braced(alone) if isinstance(right, dict) else alone


def _braced(inside: Math) -> Math:
    return Math(Sign("{", r"\{"), inside, Sign("}", r"\}"))


def _place(member: Any) -> list[tuple[float, str]]:
    """Where a member stands in its set: points by their coordinates, and all else by its text."""
    if isinstance(member, tuple):
        return [pair for entry in member for pair in _place(entry)]
    return [
        (float(member), "") if isinstance(member, sympy.Expr) and member.is_comparable else (0, str(member))
    ]


def _displayed(part: Any, style: Style) -> list[Block]:
    alone = formula(part, style)
    return report(part, style) if alone is None else [Formulas(alone)]


def _prose(text: str) -> list[Inline]:
    """Between dollar signs stands a formula. It is set by our own rules, and never handed to TeX as it is."""
    pieces = _DOLLARS.split(re.sub(r"\s+", " ", text))
    return [Math(Law(_in_unicode(each))) if index % 2 else each for index, each in enumerate(pieces) if each]


def _in_unicode(math: str) -> str:
    for spelling, sign in _SPELLINGS.items():
        math = math.replace(spelling, sign)
    while (flatter := _FRACTION.sub(_quotient, math)) != math:
        math = flatter
    math = re.sub(r"\^(?:\\top|\{\\top\})", "ᵀ", math)
    math = re.sub(r"\\([A-Za-z]+|.)", lambda command: _COMMANDS.get(command[1], command[0]), math)
    math = re.sub(r"_(?:\{([\dijkn]+)\}|(\d+|[ijkn]))", lambda i: (i[1] or i[2]).translate(_LOWERED), math)
    return re.sub(r"\^\{([^{}]*)\}", r"^(\1)", re.sub(r"\^(?:\*|\{\*\})", "∗", math))


def _quotient(fraction: re.Match[str]) -> str:
    """With a slash, as in running text, and with the brackets that this needs."""
    text = "/".join(
        part if re.fullmatch(r"\d+|\\?[^\W\d]|\\\w+", part) else f"({part})" for part in fraction.groups()
    )
    before, after = fraction.string[: fraction.start()], fraction.string[fraction.end() :]
    is_factor = re.search(r"[\d)/^]\s*\Z", before) or re.match(r"\s*(?:[\w(^/]|\\[dt]?frac)", after)
    return f"({text})" if is_factor else text
