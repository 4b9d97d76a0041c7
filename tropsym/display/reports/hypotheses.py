"""What a result takes for granted about its parameters, beside the conditions that it finds."""

from __future__ import annotations

import sympy

from tropsym.algebra.claims import Claim
from tropsym.algebra.declarations import possible_signs
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.remembering import Remembering
from tropsym.display.blocks import Math, Sign
from tropsym.optimization.problem import Problem

_RELATIONS: dict[tuple[int, ...], Sign] = {
    (1,): Sign(" > ", " > "),
    (-1,): Sign(" < ", " < "),
    (0,): Sign(" = ", " = "),
    (0, 1): Sign(" ≥ ", r" \ge "),
    (-1, 0): Sign(" ≤ ", r" \le "),
    (-1, 1): Sign(" ≠ ", r" \ne "),
}


def case_of(result: Remembering) -> tuple[Claim, ...]:
    """The answers of `by_cases` under which a result was made."""
    return () if result._assumed is None else result._assumed.facts


def hypotheses(problem: Problem) -> list[Math]:
    """The declared signs of the parameters, as relations between ordinary numbers."""
    found = []
    for parameter in problem.parameters:
        symbol = parameter
        if isinstance(parameter, TropicalSymbol):
            if problem.semifield.is_multiplicative:  # there every element is positive
                continue
            symbol = parameter.ordinary
        if relation := _RELATIONS.get(tuple(sorted(possible_signs(symbol)))):
            found.append(Math(symbol, relation, sympy.S.Zero))
    return found
