"""The normal form of a polynomial: a table of exponents and coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import natural_order
from tropsym.algebra.nodes import TropicalConstant, TropicalMul, TropicalSymbol, power
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

Exponents = tuple[Scalar, ...]


class MonomialWriter:
    """Writes exponent vectors over fixed bases as expressions, building each power only once."""

    def __init__(self, semifield: Semifield, bases: Sequence[TropicalExpr]) -> None:
        self._semifield = semifield
        self._bases = bases
        self._powers: dict[tuple[int, Scalar], TropicalExpr] = {}
        self._constants: dict[Scalar, TropicalConstant] = {}
        self._only_symbols = all(isinstance(base, TropicalSymbol) for base in bases)
        self._columns = list(range(len(bases)))
        if self._only_symbols:
            self._columns.sort(key=lambda column: natural_order(bases[column].name))

    def __call__(self, exponents: Sequence[Scalar], level: Scalar) -> TropicalExpr:
        factors = [self._power(column, exponents[column]) for column in self._columns if exponents[column]]
        if level or not factors:
            constant = self._constants.get(level)
            if constant is None:
                constant = self._constants[level] = TropicalConstant.at_level(self._semifield, level)
            factors.insert(0, constant)
        if not self._only_symbols:
            return self._semifield.product(factors)
        # Powers of distinct symbols in natural order are canonical as they stand.
        return factors[0] if len(factors) == 1 else TropicalMul.unevaluated(self._semifield, *factors)

    def _power(self, column: int, exponent: Scalar) -> TropicalExpr:
        found = self._powers.get((column, exponent))
        if found is None:
            found = self._powers[column, exponent] = power(self._bases[column], exponent)
        return found


@dataclass(frozen=True)
class Polynomial:
    """⊕ of monomials in `bases`: `terms` maps their exponents to the level of their numeric coefficient.

    A base is a tropical symbol, or something that stands in for one: a constant that holds ordinary
    symbols, or a sum that is divided by.
    """

    semifield: Semifield
    bases: tuple[TropicalExpr, ...]
    terms: dict[Exponents, Scalar]

    def expression(self) -> TropicalExpr:
        write = MonomialWriter(self.semifield, self.bases)
        return self.semifield.sum(write(exponents, level) for exponents, level in self.terms.items())


def from_table(
    semifield: Semifield, coefficients: Iterable[Any], exponent_rows: Any, symbols: Any
) -> TropicalExpr:
    """The work of `Semifield.polynomial`."""
    if isinstance(symbols, str):
        symbols = semifield.symbols(symbols)
    bases = [semifield(s) for s in ([symbols] if isinstance(symbols, sympy.Expr) else symbols)]
    rows = exponent_rows.tolist() if isinstance(exponent_rows, sympy.MatrixBase) else list(exponent_rows)
    coefficients = list(coefficients)
    if len(rows) != len(coefficients):
        raise InputError(f"There are {len(coefficients)} coefficients but {len(rows)} rows of exponents.")
    terms = []
    for number, (coefficient, row) in enumerate(zip(coefficients, rows, strict=True), 1):
        exponents = list(row) if isinstance(row, Iterable) else [row]
        if len(exponents) != len(bases):
            raise InputError(f"Row {number} has {len(exponents)} exponents for {len(bases)} symbols.")
        powers = (power(b, e) if type(e) is int else b**e for b, e in zip(bases, exponents, strict=True))
        terms.append(semifield.product([coefficient, *powers]))
    return semifield.sum(terms)
