"""Write a cited law in the notation of its report, with letters that the report does not use."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.printing.structure import CLAUSE_BREAK
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import ALSO_EQUALS, COMMA, Law, Math, Sign
from tropsym.errors import TropsymError
from tropsym.rewriting.letters import relettered

IFF = Sign(f"  {CLAUSE_BREAK}⟺  ", rf" {CLAUSE_BREAK}\iff ")
IMPLIES = Sign(f"  {CLAUSE_BREAK}⟹  ", rf" {CLAUSE_BREAK}\implies ")

_EXCEEDS = Sign(" > ", " > ")
_OF_SCALARS = re.compile(r"[a-z0-9 ()^/+,>=⊕≤⟺⟹𝟘𝟙-]+")
_LINKS = {" ⟺ ": IFF, " ⟹ ": IMPLIES, ", ": COMMA, " = ": ALSO_EQUALS, " if ": " if "}


def law_formula(law: str, letters: Mapping[str, str], semifield: Semifield) -> Math:
    """A law of scalars is printed like any formula. Any other stays text."""
    return _formula(relettered(law, letters), semifield)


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
