"""Letters for a cited law that its subject does not use."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import chain, count

import sympy

from tropsym.algebra.names import name_parts
from tropsym.algebra.protocols import name_of

_LETTER = re.compile(r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])")
_SPARE_LETTERS = "uvwztsrkmncdqp"


def stems(symbols: Iterable[sympy.Basic]) -> set[str]:
    """The names without their indices, since x beside x₁ would seem to be related to it."""
    return {parts[0] for symbol in symbols if (parts := name_parts(name_of(symbol)))}


def fresh_letters(laws: Iterable[str], symbols: Iterable[sympy.Basic]) -> dict[str, str]:
    """A name for each letter of the laws: itself, unless one of the symbols has it."""
    names = {name_of(symbol): symbol for symbol in symbols}
    letters = dict.fromkeys(letter for law in laws for letter in _LETTER.findall(law))
    taken = stems(names.values())
    chosen: dict[str, str] = {}
    for letter in letters:
        spare = _SPARE_LETTERS if letter.islower() else _SPARE_LETTERS.upper()
        free = (each for each in spare if each not in taken and each not in letters)
        indexed = (name for index in count(1) if name_of(name := f"{letter}{index}") not in names)
        choices = chain([letter] * (letter not in taken), free, indexed)
        chosen[letter] = next(each for each in choices if each not in chosen.values())
    return chosen


def relettered(law: str, letters: Mapping[str, str]) -> str:
    return _LETTER.sub(lambda letter: letters[letter[0]], law)
