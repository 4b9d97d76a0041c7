"""Which symbols of a polynomial are its variables. All others are parameters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tropsym.algebra.expansion import as_symbols
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.symbols import tropical_symbols
from tropsym.errors import InputError

_COUNTS = {1: "one variable", 2: "two variables"}


def require_tropical(polynomial: Any, function: str) -> None:
    if not isinstance(polynomial, TropicalExpr):
        raise InputError(
            f"{function} takes a tropical polynomial, not this {type(polynomial).__name__}. Build one from "
            "MaxPlus.symbols('x y') or MaxPlus.parse(text), or from an ordinary polynomial with tropicalize."
        )


def variables_of(
    polynomials: Sequence[TropicalExpr], named: Sequence[Any], counts: Sequence[int], function: str
) -> tuple[TropicalSymbol, ...]:
    """The `named` variables, or else the symbols that occur, filled up with x and y where they are too few.

    `function` works with any of `counts` many variables.
    """
    for polynomial in polynomials:
        require_tropical(polynomial, function)
        polynomials[0].semifield.require_same(polynomial.semifield)
    semifield = polynomials[0].semifield
    wanted = " or ".join(_COUNTS[count] for count in counts)
    if named := _unpacked(named):
        if len(named) not in counts:
            raise InputError(f"{function} works in {wanted}, not in {len(named)}.")
        return as_symbols(semifield, named)
    found = tropical_symbols(*polynomials)
    if len(found) > max(counts):
        example = ", ".join(["f", "g"][: len(polynomials)] + [s.name for s in found[-max(counts) :]])
        raise InputError(
            f"{function} works in {wanted}, but the symbols are {', '.join(map(str, found))}. "
            f"Say which to use, as in {function}({example}); the others are then parameters."
        )
    if len(found) >= min(counts):
        return found
    x, y = semifield.symbols("x y")
    return (x, y)[: min(counts)] if found in ((), (y,)) else (*found, y)


def all_variables(
    polynomial: TropicalExpr, named: Sequence[Any], function: str
) -> tuple[TropicalSymbol, ...]:
    """As `variables_of`, for a function that works with any number of them."""
    require_tropical(polynomial, function)
    return as_symbols(polynomial.semifield, _unpacked(named) or tropical_symbols(polynomial) or ["x"])


def _unpacked(named: Sequence[Any]) -> Sequence[Any]:
    """The variables may come as several arguments, or as one list."""
    return named[0] if len(named) == 1 and isinstance(named[0], list | tuple) else named
