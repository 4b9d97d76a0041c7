"""The laws rest on what is declared of exponents and other symbols, so their values must meet it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from tropsym.algebra.columns import require_declared_signs
from tropsym.algebra.declarations import (
    SIGN_WORDS,
    against_declaration,
    declared_relation,
    possible_signs,
    relation_for,
)
from tropsym.algebra.expression import ordinary
from tropsym.algebra.names import canonical
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError
from tropsym.general.formula import names_of
from tropsym.general.sums import member_index


def require_declared(
    semifield: Semifield, nodes: Sequence[Any], scalars: Mapping[str, Any], families: Mapping[str, Any]
) -> None:
    """Unlike a formula of fixed size, one of any size may be wrong where a positive exponent becomes 0."""
    taken = names_of(node for node in nodes if isinstance(node, sympy.Symbol))
    for node in nodes:
        if isinstance(node, sympy.IndexedBase):
            table = families.get(canonical(node.name), {})
            single = (
                value
                for name, value in scalars.items()
                if member_index(canonical(node.name), name) and name not in taken
            )
            for value in (*(table.values() if isinstance(table, dict) else [table[0]]), *single):
                _require_fit(node, ordinary(value))
        elif isinstance(node, sympy.Symbol) and (value := scalars.get(canonical(node.name))) is not None:
            if not isinstance(node, TropicalSymbol):
                _require_fit(node, ordinary(value))
            elif node.is_declared:
                _require_side(semifield, node, value)


def require_declared_range(index: sympy.Symbol, first: sympy.Expr, last: sympy.Expr) -> None:
    """An index must not be declared to have a sign that its limits do not keep to."""
    ruled_out = {-1: first.is_nonnegative, 0: first.is_positive or last.is_negative, 1: last.is_nonpositive}
    if not all(ruled_out[sign] for sign in ruled_out.keys() - possible_signs(index)):
        word = SIGN_WORDS[relation_for(possible_signs(index))]
        raise InputError(
            f"The index {index} is declared to be {word}, but runs from {first} to {last}. "
            "Declare it with integer=True alone."
        )


def _require_side(semifield: Semifield, symbol: TropicalSymbol, value: Any) -> None:
    require_declared_signs(semifield, [symbol], lambda element: element.subs({symbol.name: value}))


def _require_fit(symbol: Any, value: sympy.Expr) -> None:
    relation = declared_relation(symbol)
    if relation is not None and not getattr(value, f"is_{SIGN_WORDS[relation]}"):
        raise against_declaration(symbol, SIGN_WORDS[relation], value)
    if symbol.is_integer and value.is_integer is False:
        raise against_declaration(symbol, "integer", value)
