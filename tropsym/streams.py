r"""Text for streams that lack the signs of tropical algebra, as files and pipes do on Windows.

Each sign has one spelling in ASCII, which `T.parse` reads too. A letter that the stream lacks is written
as an escape such as \u00f6.
"""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

_SIGNS = """
    ⊕ (+)    ⊗ (*)    𝟘 <0>    𝟙 <1>    ⪯ (<=)   ⪰ (>=)   ∞ oo     ≤ <=     ≥ >=     ≠ !=     ≈ ~
    ≺ (<)    ≻ (>)    ⨁ sum    ⋀ meet   ⧢ shuffle         𝟏 ones   ᵀ ^T     ∗ *
    ± +/-    ∈ in     × *      · *      ⁄ /      → ->     ⟹ =>    ⟺ <=>   … ...    ⋯ ...    − -
    – -      — -      ─ -      ‘ '      ’ '      “ "      ” "      ✓ (ok)   ✗ (no)
"""
_SPELLINGS = dict(re.findall(r"(\S) (\S+)", _SIGNS))
_RAISED, _LOWERED = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁱⁿᵏ", "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₗₘₙₛ"
_LETTER = rf"[^\W\d_{_RAISED}{_LOWERED}]"
_PIECE = re.compile(
    rf"(?P<quoted>`[^`\n]+`)|(?P<raised>[{_RAISED}]+/?)|(?P<lowered>[{_LOWERED}]+)"
    rf"|√(?P<radicand>`(?:[^`]|``)+`|(?:(?![{_RAISED}])\w)*)"
    rf"|(?P<greek>(?<!{_LETTER})(?<!_)[α-ρσ-ωΓΔΘΛΞΠΣΥΦΨΩ](?<!ο)(?!{_LETTER}))|[^\x00-\x7f]"
)
_BRACKET = re.compile(r" \((?![+*<>])")
_ESCAPE = re.compile(r"\\(?:u(?!00[0-7])[0-9a-f]{4}|u005c|U000[0-9a-f]{5})")

_chosen: ContextVar[str | None] = ContextVar("encoding", default=None)


def ascii_text(obj: object) -> str:
    """What `print` shows of a result or an error, in plain ASCII.

    `print` does this by itself where standard output needs it. Use it for any other stream.

    >>> from tropsym import MinPlus
    >>> ascii_text(MinPlus.parse("2 θ₁⁻¹ ⪯ x"))
    '2*theta1**(-1) (<=) x'
    """
    with written_in("ascii"):
        return fitted(str(obj))


@contextmanager
def written_in(encoding: str | None) -> Iterator[None]:
    """Within the block, fit text to this encoding. None stands for that of standard output."""
    token = _chosen.set(encoding)
    try:
        yield
    finally:
        _chosen.reset(token)


def narrow_encoding() -> str | None:
    """The encoding that text must fit, or None if it has all signs."""
    encoding = _chosen.get() or getattr(sys.stdout, "encoding", None)
    return encoding if isinstance(encoding, str) and not _encodes("⊕𝟘", encoding) else None


def fitted(text: str) -> str:
    """The text as it is, or spelled out if standard output lacks some signs."""
    encoding = None if text.isascii() else narrow_encoding()
    return text if encoding is None else spelled_in(encoding, text)


def spelled_in(encoding: str, text: str) -> str:
    """The text with all signs in ASCII, and with escapes for the letters that the encoding lacks."""

    def spelled(piece: re.Match[str]) -> str:
        plain = unicodedata.normalize("NFKC", piece[0]).replace("−", "-")
        match piece.lastgroup:
            case "raised":
                # x^2/3 could be read two ways.
                return f"^({plain[:-1]})/" if plain.endswith("/") else f"^{plain}"
            case "lowered":
                return plain if plain.isdigit() else f"_{plain}"
            case "radicand":
                return f"sqrt({spelled_in(encoding, piece['radicand'])})" if piece["radicand"] else "sqrt"
            case "greek":
                name = unicodedata.name(piece[0]).split()[-1].replace("LAMDA", "LAMBDA")
                # Before a bracket, gamma and zeta would be functions.
                times = "*" if name in ("GAMMA", "ZETA") and _BRACKET.match(text, piece.end()) else ""
                return (name.title() if piece[0].isupper() else name.lower()) + times
        return _SPELLINGS.get(piece[0]) or "".join(_escaped(each, encoding) for each in piece[0])

    return _PIECE.sub(spelled, text)


def unescaped(text: str) -> str:
    """The text with a letter in place of each escape."""
    return _ESCAPE.sub(lambda escape: chr(int(escape[0][2:], 16)), text)


def with_safe_backslashes(text: str) -> str:
    """The text in a form that `unescaped` restores, even if it has what looks like an escape."""
    return _ESCAPE.sub(lambda escape: r"\u005c" + escape[0][1:], text)


def _escaped(character: str, encoding: str) -> str:
    if _encodes(character, encoding):
        return character
    return rf"\u{ord(character):04x}" if ord(character) < 0x10000 else rf"\U{ord(character):08x}"


@cache
def _encodes(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True
