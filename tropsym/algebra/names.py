r"""Names of symbols: which spellings mean the same, and their natural order.

Names that are typeset alike are one name, so that no output can be read two ways:
x1, x_1, x[1] and x₁ are the same symbol, and so are theta1, θ₁ and \theta_1.
"""

from __future__ import annotations

import math
import re
import unicodedata
from functools import lru_cache
from itertools import starmap

from tropsym.limiting import check_limit

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon"
_OTHERS = "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(zip(f"{_LOWER} {_OTHERS}".split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))

SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

# Python counts fractions such as ½, raised digits and letters, and ˆ among the word characters.
LETTER = rf"[^\W\d_{SUBSCRIPT_DIGITS}{SUPERSCRIPT_DIGITS}¼-¾⅐-⅟↉ʰ-ˤᴬ-ᵡᶛ-ᶿⁱⁿᐟ]"
_INDEX = f"[0-9{SUBSCRIPT_DIGITS}]"
_UNDERSCORED = rf"_(?:{LETTER}+{_INDEX}*|{_INDEX}+|\{{[A-Za-z0-9,]+\}})"
NAME = rf"{LETTER}+{_INDEX}*(?:{_UNDERSCORED})*(?:\[ ?[0-9]+(?:, ?[0-9]+)* ?\])*"
"""A name that needs no quotes. An index ends it, so x1x2 is two names."""

_PLAIN = str.maketrans(SUBSCRIPT_DIGITS + "µ", "0123456789μ")
_UNBRACKETED = str.maketrans("[,", "__", "]{} ")
_PARTS = re.compile(rf"({LETTER}+)(?:_?([0-9]+))?(_.+)?")
_GREEK_COMMAND = re.compile(rf"\\({'|'.join(GREEK)})(?![A-Za-z])")
_RANGE = re.compile(r"([0-9]*):([0-9]+)|([a-zA-Z]?):([a-zA-Z])")
_TERMS_PER_SYMBOL = 5


@lru_cache(maxsize=65536)
def spelled_out(name: str) -> str:
    r"""The name with ordinary digits and no brackets: x₁ is x1, a_{1,2} is a_1_2, and \mu_1 is mu_1."""
    name = unicodedata.normalize("NFC", name).translate(_PLAIN)
    bare = name[1:] if _GREEK_COMMAND.match(name) else name
    return bare.translate(_UNBRACKETED) if re.fullmatch(NAME, bare) else name


@lru_cache(maxsize=65536)
def name_parts(name: str) -> tuple[str, str, str] | None:
    """Letters, numeric index and the rest: theta_1_max is θ, 1 and _max. None if it needs quotes."""
    name = spelled_out(name)
    match = _PARTS.fullmatch(name) if re.fullmatch(NAME, name) else None
    return (GREEK.get(match[1], match[1]), match[2] or "", match[3] or "") if match else None


# The only commands that pass from a name into LaTeX. They draw a letter or a mark, and do nothing else.
_VARIANTS = "varepsilon vartheta varphi varrho varsigma varpi ell"
_MARKS = "hat widehat bar overline underline tilde widetilde vec dot ddot check breve"
_FONTS = "mathbf mathcal mathbb mathfrak mathsf mathrm mathit boldsymbol"
_END = "(?![A-Za-z])"
_TEX_LETTER = rf"[A-Za-z]|\\(?:{'|'.join([*GREEK, *_VARIANTS.split()])}){_END}"
_TEX_MARK = re.compile(
    rf"(\\(?:{'|'.join(f'{_MARKS} {_FONTS}'.split())})){_END} ?(?:\{{(.*)\}}|({_TEX_LETTER}))"
)
_TEX_INDEX = rf"{_TEX_LETTER}|[0-9]|\\(?:max|min|infty){_END}"
_TEX_STAR = rf"[-+*]|\\(?:ast|star|prime|dagger){_END}"
_TEX_SCRIPT = re.compile(
    rf"(?:_?(?P<digits>(?<![0-9])[0-9]+)|_(?P<letter>{_TEX_INDEX})"
    rf"|_\{{(?P<indices>(?:{_TEX_INDEX}|[-+, ])+)\}}"
    rf"|\^(?P<star>{_TEX_STAR})|\^\{{(?P<stars>(?:{_TEX_STAR})+|\([A-Za-z0-9]+\))\}}|(?P<primes>'{{1,4}}))\Z"
)
_COMMANDS = {ord(letter): rf"\{name} " for name, letter in GREEK.items()} | {ord("′"): "'", ord("″"): "''"}
_LONGEST_DECORATED = 80


@lru_cache(maxsize=65536)
def decorated(name: str) -> str | None:
    r"""The LaTeX of a letter with harmless marks and scripts, such as \hat{x}_1, a' or x^*. Else None.

    A name such as x^2 is none of these, since it would look like a power.
    """
    if len(name) > _LONGEST_DECORATED:
        return None
    letter = re.sub(r"(\\[A-Za-z]+) (?![A-Za-z])", r"\1", name.translate(_PLAIN).translate(_COMMANDS))
    scripts: dict[str, str] = {}
    while script := _TEX_SCRIPT.search(letter):
        kind = str(script.lastgroup)
        side = "_" if kind in ("digits", "letter", "indices") else "^"
        if side in scripts:
            return None
        scripts[side] = script[0] if kind == "primes" else f"{side}{{{script[kind]}}}"
        letter = letter[: script.start()]
    if mark := _TEX_MARK.fullmatch(letter):
        inner = decorated(mark[2] or mark[3] or "")
        if inner is None:
            return None
        letter = f"{mark[1]}{{{inner}}}"
    elif letter in GREEK:
        letter = "\\" + letter
    elif not re.fullmatch(_TEX_LETTER, letter):
        return None
    return letter + scripts.get("_", "") + scripts.get("^", "")


@lru_cache(maxsize=65536)
def canonical(name: str) -> str:
    """The spelling by which names are compared."""
    parts = name_parts(name)
    if parts or not (latex := decorated(name)):
        return "".join(parts) if parts else name
    latex = re.sub(r"\^\{((?:\\prime)+)\}", lambda primes: "'" * primes[1].count("prime"), latex)
    return latex.replace(r"\ast", "*")


@lru_cache(maxsize=65536)
def natural_order(name: str) -> tuple[tuple[tuple[str, int, str], ...], str]:
    """A sort key that puts x2 before x10."""
    name = canonical(name)
    runs = re.findall("([^0-9]*)0*([0-9]*)", name)
    return tuple((letters, len(digits), digits) for letters, digits in runs), name


def check_count(names: object) -> None:
    """Refuse ranges such as "x0:10000000" before `sympy.symbols` spells them out."""
    if isinstance(names, list | tuple | set):
        for each in names:
            check_count(each)
    elif isinstance(names, str):
        ranges = (_RANGE.findall(word) for word in re.split(r"[\s,]+", names))
        count = sum(math.prod(starmap(_range_length, found)) for found in ranges)
        check_limit("terms", _TERMS_PER_SYMBOL * count, "So many symbols would cost as much as {} terms")


def _range_length(start: str, stop: str, first: str, last: str) -> int:
    return ord(last) - ord(first or "a") + 1 if last else max(int(stop[:30]) - int(start[:30] or 0), 0)
