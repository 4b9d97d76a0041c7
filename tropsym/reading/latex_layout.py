r"""What the layout of a display means: line ends, & and \quad, and the punctuation of its sentence.

All of these arrive as GAP tokens. A gap is only space, unless it stands between two operands.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from tropsym.reading.latex_source import Source
from tropsym.reading.tokens import CLOSING, ENDS_OPERAND, OPENING, STARTS_OPERAND, SUM_SIGNS, Token

CONTINUED = r"\s*\\\\(?:\[[0-9]+pt\])?\s*&\s*(?:\\(?:script)+style\s*)?\\quad\s*"
"""How `latex` goes on with a formula in the next line."""

_SEPARATORS = {"COMMA", "AND", "OR"}
_REPEATED = {*SUM_SIGNS, "TIMES", "OTIMES", "RELATION"}


def without_layout(tokens: list[Token], source: Source) -> list[Token]:
    """The tokens with no gap, and with AND where one separated two comparisons."""
    while tokens and tokens[-1].kind in ("GAP", "COMMA", "STOP"):
        tokens.pop()
    tokens = _telling_gaps(tokens, source)
    before = _after_relation(tokens, OPENING, CLOSING, _SEPARATORS)
    after = list(_after_relation(tokens[::-1], CLOSING, OPENING, {*_SEPARATORS, "GAP"}))[::-1]
    result = []
    for place, (token, *sides) in enumerate(zip(tokens, before, after, strict=True)):
        if token.kind == "STOP":
            source.fail(token.start, "A full stop can only end the formula.")
        if token.kind == "OPLUS" and token.text != "⊕" and all(sides):
            source.two_ways(token.start, r"Write \oplus for a sum, and \land or \lor between comparisons.")
        if token.kind != "GAP":
            result.append(token)
        elif _separates(token, tokens[place + 1], all(sides), source):
            result.append(token._replace(kind="AND"))
    return result


def _telling_gaps(tokens: list[Token], source: Source) -> list[Token]:
    """Join gaps in a row, and keep only those after an operand and before another or a minus sign."""
    result: list[Token] = []
    gap = None
    for token in tokens:
        if token.kind == "GAP":
            gap = gap or token
            continue
        if gap and result:
            last, shown = result[-1], source.tex[gap.start : token.start]
            if last.kind in (*ENDS_OPERAND, "BAR") and token.kind in (*STARTS_OPERAND, "BAR", "MINUS"):
                result.append(gap._replace(text=shown, end=token.start))
            elif last[:2] == token[:2] and token.kind in _REPEATED and r"\\" in shown:
                result.pop()  # some journals repeat the sign at which a line breaks
        if token.kind in ("AND", "OR") and result and result[-1].kind == "COMMA":
            result.pop()
            token = token._replace(kind="COMMA", text=",") if token.kind == "AND" else token
        gap = None
        result.append(token)
    return result


def _after_relation(
    tokens: list[Token], entering: set[str], leaving: set[str], separators: set[str]
) -> Iterator[bool]:
    """For each token, whether a relation came since the last separator that is in no closed bracket."""
    compares = False
    outside: list[bool] = []
    for token in tokens:
        yield compares
        if token.kind in entering:
            outside.append(compares)
        elif token.kind in leaving and outside:
            compares |= outside.pop()
        compares = token.kind == "RELATION" or (compares and token.kind not in separators)


def _separates(gap: Token, following: Token, between_comparisons: bool, source: Source) -> bool:
    is_continued = bool(re.fullmatch(CONTINUED + r"(?:\\,\s*)?", gap.text))
    is_minus = following.kind == "MINUS"
    if between_comparisons and not is_continued and not (is_minus and "&" in gap.text):
        return True
    if between_comparisons or not (is_continued or is_minus):
        source.two_ways(following.start, "Put a comma between comparisons, and a sign between factors.")
    return False
