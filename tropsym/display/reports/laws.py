"""Write a cited law in the notation of its report, with letters that the report does not use."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import chain, count

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.names import name_parts
from tropsym.algebra.printing.structure import CLAUSE_BREAK
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import ALSO_EQUALS, COMMA, Law, Math, Sign
from tropsym.errors import TropsymError

IFF = Sign(f"  {CLAUSE_BREAK}⟺  ", rf" {CLAUSE_BREAK}\iff ")
IMPLIES = Sign(f"  {CLAUSE_BREAK}⟹  ", rf" {CLAUSE_BREAK}\implies ")

_EXCEEDS = Sign(" > ", " > ")
_LETTER = re.compile(r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])")
_OF_SCALARS = re.compile(r"[a-z0-9 ()^/+,>=⊕≤⟺⟹𝟘𝟙-]+")
_LINKS = {" ⟺ ": IFF, " ⟹ ": IMPLIES, ", ": COMMA, " = ": ALSO_EQUALS, " if ": " if "}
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


def law_formula(law: str, letters: Mapping[str, str], semifield: Semifield) -> Math:
    """A law of scalars is printed like any formula. Any other stays text."""
    return _formula(_LETTER.sub(lambda letter: letters[letter[0]], law), semifield)


@lru_cache(maxsize=256)
def _formula(law: str, semifield: Semifield) -> Math:
    if not _OF_SCALARS.fullmatch(law):
        return Math(Law(law))
    claim, _, condition = law.partition(" for ")
    try:
        parts = [
            _LINKS.get(piece) or _side(piece, semifield) for piece in re.split(f"({'|'.join(_LINKS)})", claim)
        ]
        if condition:
            greater, less = condition.split(" > ")
            parts += [" for ", _exponent(greater), _EXCEEDS, _exponent(less)]
    except (TropsymError, ValueError):
        return Math(Law(law))
    return Math(*parts)


def _exponent(text: str) -> sympy.Expr:
    if not text.isalnum():
        raise ValueError(f"{text} is neither a letter nor a number.")
    return sympy.Integer(text) if text.isdigit() else sympy.Symbol(text)


def _side(text: str, semifield: Semifield) -> sympy.Basic:
    sides = [semifield.parse(side, evaluate=False) for side in text.split(" ≤ ")]
    return Constraint.unevaluated(semifield, *sides) if len(sides) > 1 else sides[0]
