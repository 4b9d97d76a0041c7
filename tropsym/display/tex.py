"""Facts about TeX: how to write arbitrary text safely, and how wide a formula will be."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from tropsym.algebra.names import GREEK, SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS
from tropsym.algebra.printing.latex import literal
from tropsym.algebra.printing.structure import FACTOR_BREAK, TERM_BREAK

_SYMBOLS = {
    **{letter: rf"\{name} " for name, letter in GREEK.items()},
    **{digit: f"{{}}_{{{value}}}" for value, digit in enumerate(SUBSCRIPT_DIGITS)},
    **{digit: f"{{}}^{{{value}}}" for value, digit in enumerate(SUPERSCRIPT_DIGITS)},
    **{character: character for character in "=+-<>/()"},
    "⁻": "{}^{-}",
    "∗": r"{}^{\ast}",
    "ᵀ": r"{}^{\mathsf{T}}",
    **{small: f"{{}}_{{{letter}}}" for small, letter in zip("ᵢⱼₖ", "ijk", strict=True)},
    "⨁": r"\bigoplus ",
    "⋀": r"\bigwedge ",
    "−": "-",
    "×": r"\times ",
    "⊕": r"\oplus ",
    "⊗": r"\otimes ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "⪯": r"\preceq ",
    "≠": r"\ne ",
    "∞": r"\infty ",
    "…": r"\dots ",
    "→": r"\to ",
    "⟺": rf"{TERM_BREAK}\iff ",
    "⟹": rf"{TERM_BREAK}\implies ",
    ",": rf",\ {TERM_BREAK}",
}
_SAFE_WORDS = re.compile(r"[A-Za-z0-9 .,:;()/!?'-]+")

# Grave, acute, circumflex, tilde, macron, breve, dot, umlaut, ring, double acute, caron, cedilla.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_LETTERS = "ßæœøłıÆŒØŁ–—‘’“”°±£§€²³"


def words_latex(text: str) -> str:
    """Math-mode LaTeX for words, with any symbols between them."""
    pieces = re.findall(f"{_SAFE_WORDS.pattern}|.", text, re.DOTALL)
    return "".join(
        FACTOR_BREAK.join(rf"\text{{{part}}}" for part in re.findall(r".{1,40}(?: |$)|.{1,40}", piece))
        if _SAFE_WORDS.fullmatch(piece)
        else _symbol(piece)
        for piece in pieces
    )


def prose(text: str) -> str:
    """Words for running text, in LaTeX or Markdown: whatever is special to either goes into math."""
    pieces = re.findall(f"{_SAFE_WORDS.pattern}|(?:(?!{_SAFE_WORDS.pattern}).)+", text, re.DOTALL)
    return "".join(
        piece if _SAFE_WORDS.fullmatch(piece) else f"${''.join(map(_symbol, piece)).strip(' ')}{{}}$"
        for piece in pieces
    ).replace(TERM_BREAK, "")


def law_latex(text: str, zero: str, one: str) -> str:
    """Math-mode LaTeX for a formula written like "(x y)^r = x^r y^r for r > 0"."""
    tokens = re.findall(r"\^\((?:[^()]|\([^()]*\))*\)|\^-?[A-Za-z0-9]+| ?[A-Za-z]{2,} ?|.", text, re.DOTALL)
    written = ""
    for previous, token in zip(["", *tokens], tokens, strict=False):
        if token.startswith("^") and len(token) > 1:
            exponent = token[2:-1] if token[1] == "(" else token[1:]
            base = "{}" if not previous or previous.startswith("^") else ""
            written += f"{base}^{{{law_latex(exponent, zero, one)}}}"
        elif len(token) > 1:
            written += rf"{FACTOR_BREAK}\text{{{token}}}"
        else:
            written += {"𝟘": zero + " ", "𝟙": one + " ", " ": " "}.get(token) or _symbol(token)
    return written


def _symbol(character: str) -> str:
    return _SYMBOLS.get(character) or literal(character)


def is_typesettable(character: str) -> bool:
    """Whether pdflatex knows the character without more packages."""
    base, *marks = list(unicodedata.normalize("NFD", character))
    accented = base.isascii() and ord(character) < 0x180 and all(mark in _ACCENTS for mark in marks)
    return accented or character in _LETTERS


# Widths in em of Computer Modern, rounded up. Operators include the space around them.
_WIDTHS = {
    **dict.fromkeys(["+", "-", r"\oplus", r"\otimes", r"\times"], 1.23),
    **dict.fromkeys(["=", "<", ">", r"\le", r"\ge", r"\preceq", r"\approx", r"\ne", r"\in", r"\sim"], 1.34),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys([*"()[]ijlt.'", r"\lvert", r"\rvert", "\\ "], 0.42),
    **dict.fromkeys([*"mwMW", r"\%", r"\#", r"\&", r"\infty", r"\sqrt", r"\quad"], 1.05),
    **dict.fromkeys([r"\max", r"\min", r"\log", r"\sin", r"\cos", r"\qquad", r"\to"], 2.0),
    **dict.fromkeys([r"\iff", r"\implies"], 3.0),
    **dict.fromkeys([r"\cdots", r"\dots"], 1.5),
    **dict.fromkeys([r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\left", r"\right", r"\,", " "], 0.18),
    **dict.fromkeys([r"\text", r"\mathit", r"\mathrm", r"\mathbb", r"\displaystyle"], 0.0),
}
_SCRIPT_SCALE = 0.82
_UNKNOWN_CHARACTER = 4.8  # shown by its code, as [U+4E2D]
_ARRAY = re.compile(r"\\begin\{array\}\{c+\}(.*?)\\end\{array\}")


def tex_width(latex: str) -> float:
    """A generous estimate of the width of a formula, in em."""
    arrays = 0.0
    for body in _ARRAY.findall(latex):
        cells = (row.split("&") for row in body.replace(r"\&", "M").split(r"\\[2pt]"))
        arrays += sum(max(map(tex_width, column)) + 1 for column in zip(*cells, strict=True)) + 1
    in_text = re.sub(r"\\text\{[^{}]*\}", lambda words: words[0].replace(" ", "."), _ARRAY.sub("", latex))
    return arrays + _group_width(iter(re.findall(r"\\[A-Za-z]+|\\.|\S", in_text)), in_script=False)


def _group_width(tokens: Iterator[str], *, in_script: bool) -> float:
    width = script = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in "^_":
            # A superscript and a subscript of one base stand above each other.
            script = max(
                script, _SCRIPT_SCALE * _token_width(next(tokens, ""), tokens, in_script=True) + 0.05
            )
        else:
            width += script + _token_width(token, tokens, in_script=in_script)
            script = 0.0
    return width + script


def _token_width(token: str, tokens: Iterator[str], *, in_script: bool) -> float:
    if token == "{":
        return _group_width(tokens, in_script=in_script)
    if token == r"\frac":
        return max(_token_width(next(tokens), tokens, in_script=in_script) for _ in range(2)) + 0.25
    if in_script and token in "+-":
        return 0.8
    if token in _WIDTHS:
        return _WIDTHS[token]
    if len(token) == 1 and not is_typesettable(token):
        return _UNKNOWN_CHARACTER
    return 0.88 if token.lstrip("\\")[:1].isupper() else 0.6
