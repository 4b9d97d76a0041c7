"""Facts about TeX: how to write arbitrary text safely, and how wide a formula will be."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby

from tropsym.algebra.names import GREEK, SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS
from tropsym.algebra.printing.latex import TropicalLatexPrinter, literal
from tropsym.algebra.printing.structure import FACTOR_BREAK, TERM_BREAK

SYMBOLS = {
    **{letter: rf"\{name} " for name, letter in GREEK.items()},
    **{digit: f"{{}}_{{{value}}}" for value, digit in enumerate(SUBSCRIPT_DIGITS)},
    **{digit: f"{{}}^{{{value}}}" for value, digit in enumerate(SUPERSCRIPT_DIGITS)},
    **{character: character for character in "=+-<>/()"},
    "⁻": "{}^{-}",
    "∗": r"{}^{\ast}",
    "ᵀ": r"{}^{\mathsf{T}}",
    **{small: f"{{}}_{{{letter}}}" for small, letter in zip("ᵢⱼₖₙ", "ijkn", strict=True)},
    "⨁": r"\bigoplus ",
    "⋀": r"\bigwedge ",
    "−": "-",
    "×": r"\times ",
    "⊕": r"\oplus ",
    "⊗": r"\otimes ",
    "⊙": r"\odot ",
    "𝟘": TropicalLatexPrinter.glyphs["zero"],
    "𝟙": TropicalLatexPrinter.glyphs["one"],
    "✓": r"\checkmark ",
    "✗": r"\times ",
    "∎": r"\square ",
    "ᵏ": "{}^{k}",
    "ⁿ": "{}^{n}",
    "⁺": "{}^{+}",
    "√": r"\sqrt{}",
    "ℝ": r"\mathbb{R}",
    "∈": r"\in ",
    "∪": r"\cup ",
    "∅": r"\emptyset ",
    "≈": r"\approx ",
    "≺": r"\prec ",
    "⪰": r"\succeq ",
    "⋯": r"\cdots ",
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
"""LaTeX for the signs that may stand between words."""
_LONGEST_PIECE = 16
_LONG_WORD = re.compile(rf"\S{{{2 * _LONGEST_PIECE},}}")
_RUN_OF_WORDS = re.compile(r"(\\text\{|\\mathrm\{)[^{}]*\}(?:\1[^{}]*\})+")
_SAFE_WORDS = re.compile(r"[A-Za-z0-9 .,:;()/!?'-]+")

# Grave, acute, circumflex, tilde, macron, breve, dot, umlaut, ring, double acute, caron, cedilla.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_LETTERS = "ßæœøłıÆŒØŁ–—‘’“”°±£§€²³"


def word_pieces(text: str) -> list[str]:
    """Each word with the space after it. One that the narrowest column could not hold is cut."""
    return re.findall(rf" *[^ ]{{1,{_LONGEST_PIECE}}} *| +", text)


def words_rejoined(latex: str) -> str:
    r"""One \text or \mathrm for the words that no line break came between."""
    return _RUN_OF_WORDS.sub(lambda run: run[0].replace("}" + run[1], ""), latex)


def words_latex(text: str) -> str:
    """Math-mode LaTeX for words, with any symbols between them."""
    pieces = re.findall(f"{_SAFE_WORDS.pattern}|.", text, re.DOTALL)
    return "".join(
        FACTOR_BREAK.join(rf"\text{{{part}}}" for part in word_pieces(piece))
        if _SAFE_WORDS.fullmatch(piece)
        else _symbol(piece)
        for piece in pieces
    )


def latex_prose(text: str) -> str:
    """Any text as running text in LaTeX. A very long word may break anywhere."""

    def escaped(words: str) -> str:
        # TeX joins hyphens into dashes. A run of three or more needs the second pass.
        words = re.sub(r"([%&#${}_])", r"\\\1", words).replace("--", "-{}-").replace("--", "-{}-")
        return re.sub(r'(?<![^\s(\[])"(?=\S)', "``", words).replace('"', "''")

    runs = _LONG_WORD.sub(lambda word: "\0".join(word_pieces(word[0])), _spaced(text))
    return r"\allowbreak{}".join(_prose(run, '%&#${}_"[]*@', escaped) for run in runs.split("\0"))


def markdown_prose(text: str) -> str:
    """Any text as running text in Markdown."""
    return _prose(_spaced(text), '%"', str)


def _spaced(text: str) -> str:
    """With spaces for line ends and control characters, and with accents joined to their letters."""
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))


def _prose(text: str, harmless: str, escaped: Callable[[str], str]) -> str:
    """Whatever is neither a word nor harmless goes into math, where no format takes it for a command."""

    def is_word(character: str) -> bool:
        is_foreign = (
            not character.isascii() and character not in SYMBOLS and literal(character).startswith(r"\text")
        )
        return is_foreign or character in harmless or bool(_SAFE_WORDS.match(character))

    return "".join(
        escaped("".join(run)) if in_words else f"${''.join(map(_symbol, run)).strip(' ')}{{}}$"
        for in_words, run in groupby(text, is_word)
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
    return SYMBOLS.get(character) or literal(character)


def is_typesettable(character: str) -> bool:
    """Whether pdflatex knows the character without more packages."""
    base, *marks = list(unicodedata.normalize("NFD", character))
    accented = base.isascii() and ord(character) < 0x180 and all(mark in _ACCENTS for mark in marks)
    return accented or character in _LETTERS


_LARGE_OPERATORS = (r"\bigoplus", r"\bigotimes", r"\bigvee", r"\bigwedge", r"\sum", r"\prod")
_SIGN_OF_A_NUMBER = r"\negative"
# Widths in em of Computer Modern, rounded up. Operators include the space around them.
_WIDTHS = {
    **dict.fromkeys(["+", "-", r"\oplus", r"\otimes", r"\times"], 1.23),
    **dict.fromkeys([r"\odot", r"\boxplus", r"\boxtimes", r"\vee", r"\wedge"], 1.23),
    **dict.fromkeys(_LARGE_OPERATORS, 1.85),
    r"\cdot": 0.73,
    **dict.fromkeys(["=", "<", ">", r"\le", r"\ge", r"\preceq", r"\approx", r"\ne", r"\in", r"\sim"], 1.34),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys([*"[]il.':", r"\lvert", r"\rvert", "\\ "], 0.36),
    **dict.fromkeys([*"()t", r"\_"], 0.4),
    **dict.fromkeys(",cejrs", 0.48),
    **dict.fromkeys("agovyz", 0.53),
    **dict.fromkeys([*"mwMW", r"\%", r"\#", r"\&", r"\infty", r"\sqrt", r"\quad"], 1.05),
    **dict.fromkeys([r"\max", r"\min", r"\log", r"\sin", r"\cos", r"\qquad", r"\to"], 2.0),
    **dict.fromkeys([r"\iff", r"\implies"], 3.0),
    **dict.fromkeys([r"\cdots", r"\dots"], 1.5),
    **dict.fromkeys([r"\Bigl", r"\Bigr", r"\left", r"\right", r"\,", " "], 0.2),
    **dict.fromkeys([r"\biggl", r"\biggr"], 0.36),
    **dict.fromkeys([r"\bigl", r"\bigr"], 0.07),
    _SIGN_OF_A_NUMBER: 0.78,
    **dict.fromkeys([r"\text", r"\mathit", r"\mathrm", r"\mathbb", r"\displaystyle"], 0.0),
    **dict.fromkeys(
        [r"\phantom", r"\boldsymbol", r"\mathbf", r"\operatorname", r"\mathop", r"\substack"], 0.0
    ),
}
_SCRIPT_SCALE = 0.82
_SMALL_TYPE = {r"\scriptstyle": _SCRIPT_SCALE, r"\scriptscriptstyle": 0.7}
_UNKNOWN_CHARACTER = 4.8  # shown by its code, as [U+4E2D]
_ARRAY = re.compile(r"\\begin\{array\}\{c+\}(.*?)\\end\{array\}")


def tex_width(latex: str) -> float:
    """A generous estimate of the width of a formula, in em."""
    for size, scale in _SMALL_TYPE.items():
        if latex.startswith(size):
            return scale * tex_width(latex.removeprefix(size))
    latex = re.sub(r"\\eqref\{[^}]*\}", "(00)", latex).replace(TropicalLatexPrinter.glyphs["one"], "{1}")
    latex = re.sub(r"(^|\()-", lambda sign: f"{sign[1]}{_SIGN_OF_A_NUMBER} ", latex)
    arrays = 0.0
    for body in _ARRAY.findall(latex):
        cells = (row.split("&") for row in body.replace(r"\&", "M").split(r"\\[2pt]"))
        arrays += sum(max(map(tex_width, column)) + 1 for column in zip(*cells, strict=True)) + 1
    in_text = re.sub(r"\\text\{[^{}]*\}", lambda words: words[0].replace(" ", "."), _ARRAY.sub("", latex))
    return arrays + _group_width(iter(re.findall(r"\\[A-Za-z]+|\\.|\S", in_text)), in_script=False)


def _group_width(tokens: Iterator[str], *, in_script: bool) -> float:
    widest = width = script = operator = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in "^_":
            # A superscript and a subscript of one base stand above each other.
            size = _SCRIPT_SCALE * _token_width(next(tokens, ""), tokens, in_script=True) + 0.05
            script = max(script, size - operator)
        elif token == r"\\":
            widest, width, script = max(widest, width + script), 0.0, 0.0
        else:
            width += script + _token_width(token, tokens, in_script=in_script)
            # The limits of a large operator stand above and below it.
            script, operator = 0.0, 1.1 * (token in _LARGE_OPERATORS)
    return max(widest, width + script)


def _token_width(token: str, tokens: Iterator[str], *, in_script: bool) -> float:
    if token == "{":
        return _group_width(tokens, in_script=in_script)
    if token in (r"\frac", r"\tfrac"):
        widest = max(_token_width(next(tokens), tokens, in_script=in_script) for _ in range(2))
        return widest * (_SCRIPT_SCALE if token == r"\tfrac" else 1) + 0.25
    if in_script and token in ("+", "-", "=", "<", ">", r"\le", r"\ge", r"\ne"):
        return 0.8
    if token in _WIDTHS:
        return _WIDTHS[token]
    if len(token) == 1 and not is_typesettable(token):
        return _UNKNOWN_CHARACTER
    return 0.88 if token.lstrip("\\")[:1].isupper() else 0.6
