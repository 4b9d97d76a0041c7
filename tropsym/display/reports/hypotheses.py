"""What a result takes for granted about its parameters, beside the conditions that it finds."""

from __future__ import annotations

from collections.abc import Iterable

import sympy

from tropsym.algebra.claims import Claim, is_strict
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.declarations import declared_relation, relation_for
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.arithmetic.real import to_sympy
from tropsym.display.blocks import Math, Sign

_RELATIONS = {
    ">": Sign(" > ", " > "),
    "<": Sign(" < ", " < "),
    "==": Sign(" = ", " = "),
    ">=": Sign(" ≥ ", r" \ge "),
    "<=": Sign(" ≤ ", r" \le "),
    "!=": Sign(" ≠ ", r" \ne "),
}


def hypotheses(semifield: Semifield, parameters: Iterable[sympy.Symbol]) -> list[Math]:
    """The declared signs of the parameters, as relations between ordinary numbers."""
    # In a times semifield it goes without saying that an element is positive.
    signed = (p for p in parameters if not (semifield.is_multiplicative and isinstance(p, TropicalSymbol)))
    return [
        Math(symbol, _RELATIONS[relation], sympy.S.Zero)
        for symbol in map(ordinary_symbol, signed)
        if (relation := declared_relation(symbol))
    ]


def case_of(result: Remembering) -> list[Math]:
    """The answers of `by_cases` under which a result was made."""
    return [] if result._assumed is None else [_fact(each) for each in result._assumed.facts]


def _fact(claim: Claim) -> Math:
    """The sign of an exponent is kept as a comparison of two constants, but reads better as p > 0."""
    if not isinstance(claim, Constraint) or not all(isinstance(s, TropicalConstant) for s in claim.args[1:]):
        return Math(claim)
    signs: tuple[int, ...] = (0,) if isinstance(claim, Equation) else (-1,) if is_strict(claim) else (-1, 0)
    level = to_sympy((claim.lhs / claim.rhs).level or 0)
    if level.could_extract_minus_sign():
        level, signs = -level, tuple(-sign for sign in signs)
    return Math(level, _RELATIONS[relation_for(signs)], sympy.S.Zero)
