"""Answers that are typed as text: in which arithmetic they are read, and their lists, points and sets."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.claims import Claim
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError, ParseError
from tropsym.reading.formulas import declared_symbols
from tropsym.reading.ordinary import OrdinaryReader
from tropsym.reading.shapes import is_tropical_sign, names_in
from tropsym.reading.slips import likely_slips, warn_of
from tropsym.reading.syntax import parse

WORDS = re.compile(r"(?!(?:oo|inf|pi)\Z)[^\W\d_]{2,}(?:[ -][^\W\d_]+)*")
TRUTHS = {"true": True, "yes": True, "false": False, "no": False}

_OPENING, _CLOSING = "([{", ")]}"
_LAYOUT = re.compile(r"\\(?:left|right)(?![A-Za-z])|\\(?=[{}])")
_LABELLED = re.compile(r"""['"]?([^=:<>'"]+?)['"]?\s*[=:]\s*(.+)""", re.DOTALL)
_COMPARISON = re.compile(r"[<=>≤≥⪯⪰≺≻]|\\[lg]e|\\prec|\\succ")
_NAMED_VALUE = re.compile(r"\s*\\?([^\W\d]\w*)\s*=(.+)", re.DOTALL)
_NAMED_SET = re.compile(r"(Interval(?:\.(?:[LR]?open))?|Union)(\(.*\))", re.DOTALL)
_ENDS = {"Interval": "[]", "Interval.open": "()", "Interval.Lopen": "(]", "Interval.Ropen": "[)"}
_UNION = re.compile(r"∪|\\cup|\sU\s")
# As a Python set or a SymPy matrix is printed, and as a tropical matrix with one column is.
_PRINTED = re.compile(r"(?:frozenset|set|Matrix)(\(([\[{].*[\]}])?\))", re.DOTALL)
_PRINTED_COLUMN = re.compile(r"((?:\[ *[^\s\[\]]+\]\s+)+)\(m(?:ax|in)-(?:plus|times)\)")
_WHOLE_LINE = ("Reals", "ℝ", r"\mathbb{R}")


@dataclass(frozen=True)
class Setting:
    """What an exercise knows beside its answer. `is_ordinary` says that the answer was not tropical."""

    given: tuple[Claim, ...] = ()
    semifield: Semifield | None = None
    is_ordinary: bool = False


def has_tropical_sign(text: str, semifield: Semifield | None, symbols: Iterable[sympy.Symbol] = ()) -> bool:
    """Whether the text has a sign such as ⊕ or 𝟙. That is refused where no semifield gives it a meaning."""
    formula = parse(text, declared_symbols(symbols))
    signs = (node for node in formula.tree.walk() if is_tropical_sign(node) or node.text in tuple("⪯⪰≺≻"))
    sign = next((node for node in signs if node.text not in ("∨", "∧")), None)
    if sign is not None and semifield is None:
        reason = f"{sign.text} needs a semifield, and this exercise has none. Write ordinary arithmetic."
        raise ParseError(reason, formula.text, sign.start)
    return sign is not None


def read_ordinary(text: str, semifield: Semifield | None, symbols: Iterable[sympy.Symbol] = ()) -> sympy.Expr:
    """The ordinary value of text. Only a sign such as ⊕ makes it tropical."""
    if has_tropical_sign(text, semifield, symbols) and semifield is not None:
        value = semifield.parse(text, symbols=symbols)
        if isinstance(value, TropicalExpr):
            return value.conventional()
    declared = declared_symbols(symbols)
    reader = OrdinaryReader(parse(text, declared), declared)
    if reader.tree.is_claim:
        reader.fail(reader.tree, "A value is wanted here, not a comparison.")
    warn_of(likely_slips([reader.tree], declared))
    return reader.read(reader.tree)


def without_name(text: str, symbols: Iterable[sympy.Symbol] = ()) -> str:
    """The 6 of "t = 6". A name that is one of the answer's `symbols` makes an equation, which stays."""
    found = _NAMED_VALUE.fullmatch(text)
    if found is None or _COMPARISON.search(_LAYOUT.sub("", found[2])) or len(_split(found[2])) > 1:
        return text
    is_taken = canonical(found[1]) in {canonical(name_of(symbol)) for symbol in symbols}
    return text if is_taken else found[2].strip()


def is_collection(text: str) -> bool:
    """Whether it is a list or a set in brackets, and not a formula in them."""
    first = _UNION.split(_without_layout(text))[0].strip()
    return _is_enclosed(first) and (
        first.startswith(("{", "[[", "[(", "['", '["')) or len(entries_in(first)) != 1
    )


def entries_in(text: str) -> list[str]:
    """The entries of "[a, b]", "(a, b)", "{a, b}" or "a, b". A semicolon separates them too."""
    entries = _split(_inside(_without_layout(text)))
    return [entry.strip("'\"") for entry in (entries if entries[-1] else entries[:-1])]


def labelled_in(text: str) -> dict[str, str] | list[str]:
    """The values in "x = 1, y = 0", "(x, y) = (1, 0)" or "{x: 1, y: 0}" by their labels, or else a list."""
    entries, (left, _, right) = _split(_inside(text)), text.partition("=")
    if is_collection(left) and is_collection(right) and len(entries_in(left)) == len(entries_in(right)):
        entries = [f"{label} = {value}" for label, value in zip(*map(entries_in, (left, right)), strict=True)]
    pairs = [(found[1], found[2]) for entry in entries if (found := _LABELLED.fullmatch(entry))]
    if len(pairs) < len(entries):
        return entries_in(text)
    if len(dict(pairs)) < len(pairs):
        raise InputError("A label stands there twice. Give one value for each.")
    return dict(pairs)


def rows_in(text: str) -> list[Any]:
    """The entries of a vector, or the rows of "[[1, 2], [3, 4]]" or of "[1, 2; 3, 4]"."""
    if ";" in text:
        return [entries_in(row) for row in _split(_inside(text), ";")]
    entries = entries_in(text)
    are_rows = all(entry.startswith("[") and _is_enclosed(entry) for entry in entries)
    return [entries_in(entry) for entry in entries] if are_rows else entries


def constraints_in(text: str) -> str | list[str]:
    """Constraints, without the brackets of a list."""
    is_list = text.strip().startswith("[") and _is_enclosed(text.strip()) and _COMPARISON.search(text)
    return entries_in(text) if is_list else text


def set_in(text: str, semifield: Semifield | None) -> sympy.Set | None:
    """A set such as "[0, 1) ∪ {2}", or as SymPy prints it. None if the text is something else."""
    if text.strip() in _WHOLE_LINE:
        return sympy.Reals
    if _COMPARISON.search(text := _without_layout(text)):
        return None
    named = _NAMED_SET.fullmatch(text)
    parts = _UNION.split(text)
    if len(parts) > 1 or (named and named[1] == "Union"):
        members = entries_in(named[2]) if len(parts) == 1 and named else parts
        sets = [set_in(member, semifield) for member in members]
        return None if None in sets else sympy.Union(*sets)
    ends, text = (_ENDS[named[1]], named[2]) if named else (text[:1] + text[-1:], text)
    is_interval = ends in _ENDS.values() and len(entries_in(text)) == 2
    if not _is_enclosed(text) or not (is_interval or ends == "{}"):
        return None
    values = [read_ordinary(entry, semifield) for entry in entries_in(text)]
    if any(value.free_symbols for value in values):
        raise InputError("A set holds numbers here. With symbols, write constraints such as a <= x <= b.")
    if ends == "{}":
        return sympy.FiniteSet(*values)
    return sympy.Interval(*values, left_open=ends[0] == "(", right_open=ends[1] == ")")


def for_a_judge(text: str, semifield: Semifield | None) -> Any:
    """Numbers, lists and sets, and formulas where the semifield is known. Other text stays as it is."""
    bare = without_name(text)
    # With a semifield, "x = 3" is an equation, which may be what is asked for.
    value = _value_of(bare if semifield is None or is_collection(bare) else text, semifield)
    return text if isinstance(value, str) else value


def _value_of(text: str, semifield: Semifield | None) -> Any:
    plain = "{}" if text.strip() == "∅" else _without_layout(text)
    is_bracketed = _is_enclosed(plain) and is_collection(plain)
    if is_bracketed or (len(_split(plain)) > 1 and not _COMPARISON.search(plain)):
        is_table = len(rows := _split(_inside(plain), ";")) > 1 and all(len(_split(row)) > 1 for row in rows)
        values = [_value_of(entry, semifield) for entry in (rows if is_table else entries_in(plain))]
        unread = [value for value in values if isinstance(value, str)]
        if is_bracketed and plain.startswith("{"):
            return text if any(":" in each for each in unread) else set(map(_frozen, values))
        # Without brackets, the commas may be those of a sentence.
        return values if is_bracketed or all(len(each.split()) == 1 for each in unread) else text
    with suppress(InputError):
        if not any(names_in(parse(text).tree)):
            return read_ordinary(text, semifield)
        if semifield is not None and not WORDS.fullmatch(text.strip()):
            return semifield.parse(text)
    return text


def _frozen(value: Any) -> Any:
    """As a member of a set."""
    if isinstance(value, list):
        return tuple(map(_frozen, value))
    return frozenset(value) if isinstance(value, set) else value


def _without_layout(text: str) -> str:
    text = _LAYOUT.sub("", text).strip().strip("$").strip()
    if column := _PRINTED_COLUMN.fullmatch(text):
        return ", ".join(re.findall(r"[^\s\[\]]+", column[1]))
    printed = _PRINTED.fullmatch(text)
    return (printed[2] or "{}") if printed and _is_enclosed(printed[1]) else text


def _inside(text: str) -> str:
    """Without the brackets around all of it, if there are any."""
    text = text.strip()
    return text[1:-1] if _is_enclosed(text) else text


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character. Any bracket closes any other, as in [0, 1)."""
    depths, depth = [], 0
    for character in re.sub("`[^`]*`", lambda name: "x" * len(name[0]), text):
        depth += (character in _OPENING) - (character in _CLOSING)
        depths.append(depth)
    return depths


def _is_enclosed(text: str) -> bool:
    depths = _depths(text)
    return len(depths) > 1 and all(depth > 0 for depth in depths[:-1]) and depths[-1] == 0


def _split(text: str, separators: str = ",;") -> list[str]:
    cuts = [place for place, depth in enumerate(_depths(text)) if not depth and text[place] in separators]
    return [text[start + 1 : end].strip() for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]
