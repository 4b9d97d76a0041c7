"""Names of symbols: which spellings mean the same, and their natural order.

Names that are typeset alike are one name, so that no output can be read two ways:
x1, x_1 and x₁ are the same symbol, and so are theta1 and θ₁.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon"
_OTHERS = "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(zip(f"{_LOWER} {_OTHERS}".split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))

SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

# Python counts fractions such as ½, and raised digits and letters, among the word characters.
LETTER = rf"[^\W\d_{SUBSCRIPT_DIGITS}{SUPERSCRIPT_DIGITS}¼-¾⅐-⅞ʰ-ˤᴬ-ᵡᶛ-ᶿⁱⁿᐟ]"
_INDEX = f"[0-9{SUBSCRIPT_DIGITS}]"
NAME = rf"{LETTER}+{_INDEX}*(?:_(?:{LETTER}+{_INDEX}*|{_INDEX}+|\{{[A-Za-z0-9,]+\}}))*"
"""A name that needs no quotes. An index ends it, so x1x2 is two names."""

_PLAIN = str.maketrans(SUBSCRIPT_DIGITS + "µ", "0123456789μ")
_PARTS = re.compile(rf"({LETTER}+)(?:_?([0-9]+))?(_.+)?")


@lru_cache(maxsize=65536)
def spelled_out(name: str) -> str:
    """The name with ordinary digits and no braces: x₁ is x1, and a_{1,2} is a_1_2."""
    name = unicodedata.normalize("NFC", name).translate(_PLAIN)
    return re.sub("[{}]", "", name).replace(",", "_") if re.fullmatch(NAME, name) else name


@lru_cache(maxsize=65536)
def name_parts(name: str) -> tuple[str, str, str] | None:
    """Letters, numeric index and the rest: theta_1_max is θ, 1 and _max. None if it needs quotes."""
    name = spelled_out(name)
    match = _PARTS.fullmatch(name) if re.fullmatch(NAME, name) else None
    return (GREEK.get(match[1], match[1]), match[2] or "", match[3] or "") if match else None


@lru_cache(maxsize=65536)
def canonical(name: str) -> str:
    """The spelling by which names are compared."""
    parts = name_parts(name)
    return "".join(parts) if parts else name


@lru_cache(maxsize=65536)
def natural_order(name: str) -> tuple[tuple[tuple[str, int, str], ...], str]:
    """A sort key that puts x2 before x10."""
    name = canonical(name)
    runs = re.findall("([^0-9]*)0*([0-9]*)", name)
    return tuple((letters, len(digits), digits) for letters, digits in runs), name
