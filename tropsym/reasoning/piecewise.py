"""An ordinary formula by cases."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy

from tropsym.algebra.claims import Claim


class Piecewise(sympy.Piecewise):
    """SymPy's class, but cases with equal values are never joined.

    SymPy multiplies their conditions out at each `subs`, which takes hours for twenty of them. Its printers
    know a function by the name of its class, so the name stays.
    """

    @classmethod
    def eval(cls, *pairs: Any) -> Any:
        possible = [pair for pair in pairs if pair.cond is not sympy.false]
        if not possible or possible[0].cond is sympy.true:
            return possible[0].expr if possible else sympy.nan
        return cls(*possible, evaluate=False) if len(possible) < len(pairs) else None


def by_conditions(pairs: Iterable[tuple[sympy.Expr, Claim]]) -> sympy.Expr:
    """The first value whose condition holds."""
    ordinary = ((value, c if c in (sympy.true, sympy.false) else c.conventional()) for value, c in pairs)
    return Piecewise(*ordinary)
