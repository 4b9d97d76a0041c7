"""The kinds of tokens, and how plain text is cut into them. Only this file knows how it spells a sign."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from tropsym.algebra.names import NAME, SUPERSCRIPT_DIGITS
from tropsym.algebra.vocabulary import FOREIGN_INFINITIES, FUNCTIONS
from tropsym.errors import ParseError
from tropsym.limiting import check_limit


class Token(NamedTuple):
    """`text` is the usual spelling of what stands from `start` to `end`, such as "<=" for ⩽."""

    kind: str
    text: str
    start: int
    end: int


OPENING = {"OPEN", "OPEN_BRACE", "OPEN_SQUARE", "OPEN_BAR"}
CLOSING = {"CLOSE", "CLOSE_BRACE", "CLOSE_SQUARE", "CLOSE_BAR"}
ATOMS = {"NUMBER", "VULGAR", "NAME", "QUOTED", "NEUTRAL", "INFINITY"}
STARTS_OPERAND = {*ATOMS, *OPENING, "ROOT", "FUNCTION"}
ENDS_OPERAND = {*ATOMS, *CLOSING, "SUPERSCRIPT"}
SUM_SIGNS = {"PLUS", "MINUS", "OPLUS"}
PRODUCT_SIGNS = {"TIMES", "OTIMES", "SLASH"}
TROPICAL_SIGNS = {"OPLUS", "OTIMES", "NEUTRAL"}
_BEFORE_FACTOR = {*ENDS_OPERAND, *PRODUCT_SIGNS}
_AFTER_FACTOR = {*ATOMS, *OPENING, *PRODUCT_SIGNS, "SUPERSCRIPT", "CARET"}

QUOTED = "`(?:[^`]|``)+`"
"""The pattern of a name in backticks, within which a backtick is doubled."""

TROPICAL_CARET = "^⊗"
"""The caret of a power that is marked as tropical, as in x^{⊗2}."""

FREE_DEPTH = 10
"""Brackets beyond the limit on nesting, for those within a coefficient or an exponent."""

AMBIGUOUS = "This is ambiguous: it can be read two ways."
TOO_DEEP = "The formula is nested too deeply for Python. Multiply it out."

# The usual spelling of each sign comes first. Those such as (+) and <0> are what ASCII output has.
_SIGNS = {
    "OPLUS": ["⊕ ⨁ (+)"],
    "OTIMES": ["⊗ ⊙ ⨂ (*)"],
    "NEUTRAL": ["𝟘 <0>", "𝟙 <1>"],
    "INFINITY": ["∞"],
    "RELATION": ["<= ≤ ⩽ ≦", ">= ≥ ⩾ ≧", "= ==", "⪯ ≼ (<=)", "⪰ ≽ (>=)", "<", ">", "≺ (<)", "≻ (>)"],
    "AND": ["∧"],
    "OR": ["∨"],
    "PLUS": ["+"],
    "MINUS": ["- − –"],
    "TIMES": ["* ∗", "× · ⋅"],
    "SLASH": ["/ ∕ ⁄ ÷"],
    "CARET": ["^ ˆ", "**"],
    "ROOT": ["√"],
    "BAR": ["| ∣"],
    "COMMA": [","],
    "OPEN": ["("],
    "CLOSE": [")"],
    "OPEN_BRACE": ["{"],
    "CLOSE_BRACE": ["}"],
    "OPEN_SQUARE": ["["],
    "CLOSE_SQUARE": ["]"],
}
_MEANINGS = {
    spelling: (kind, spellings.split()[0])
    for kind, signs in _SIGNS.items()
    for spellings in signs
    for spelling in spellings.split()
}
_PATTERNS = {
    "SPACE": r"[\s\u200b\ufeff]+",
    "SIGN": "|".join(map(re.escape, sorted(_MEANINGS, key=len, reverse=True))),
    "NUMBER": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?",
    "VULGAR": "[¼-¾⅐-⅞]",
    "SUPERSCRIPT": f"[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+",
    "FUNCTION": rf"(?ai:{'|'.join(FUNCTIONS)})(?=\s*[({{])(?!\s*\((?:[+*]|[<>]=?)\))",
    "NAME": NAME,
    "QUOTED": QUOTED,
    "UNKNOWN": ".",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.DOTALL)

_ADVICE = {
    "`": "It opens a name that is never closed.",
    ";": "Separate the arguments of max and min by commas.",
    "!": "For n! write factorial(n). There is no constraint 'not equal'.",
    "_": "An index is made of letters or digits, as in x_1, x_i or a_{1,2}.",
    **dict.fromkeys("'′", "Put a name with such signs in backticks, as in `a'`."),
}


def check_nesting(depth: int) -> None:
    check_limit("nesting", depth - FREE_DEPTH, "The formula is nested {} levels deep or more")


def tokens_of(text: str) -> Iterator[Token]:
    """The tokens of plain text. Every bar is still a BAR, which neither opens nor closes."""
    return (_token(match) for match in _TOKEN.finditer(text) if match.lastgroup != "SPACE")


def token_at(text: str, place: int) -> Token:
    """The token of plain text that starts at this place."""
    return _token(next(_TOKEN.finditer(text, place)))


def _token(match: re.Match[str]) -> Token:
    kind, spelling = str(match.lastgroup), match[0]
    if kind == "UNKNOWN":
        reason = f"The character {spelling!r} has no meaning here. {_ADVICE.get(spelling, '')}"
        raise ParseError(reason.rstrip(), match.string, match.start())
    if kind == "SIGN":
        kind, spelling = _MEANINGS[spelling]
    elif kind == "NUMBER":
        spelling = spelling.replace("−", "-")
    return Token(kind, spelling, *match.span())


def with_words(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """Give their kind to the words that could also be names.

    Inf is infinite unless the text multiplies or raises it. "and" and "or" join comparisons.
    """
    kinds = ["", *(token.kind for token in tokens), ""]
    result = list(tokens)
    infinite = {place: token.text for place, token in enumerate(tokens) if token.text in FOREIGN_INFINITIES}
    relations = [place for place, token in enumerate(tokens) if token.kind == "RELATION"] or [0]
    for place in range(relations[0], relations[-1]):
        word = tokens[place].text
        if word in ("and", "or", "AND", "OR") and kinds[place] in (*ENDS_OPERAND, "BAR"):
            result[place] = tokens[place]._replace(kind=word.upper())
            kinds[place + 1] = word.upper()
    names = {
        word
        for place, word in infinite.items()
        if word in declared or kinds[place] in _BEFORE_FACTOR or kinds[place + 2] in _AFTER_FACTOR
    }
    for place, word in infinite.items():
        if word not in names:
            result[place] = tokens[place]._replace(kind="INFINITY")
    return result
