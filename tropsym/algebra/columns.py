"""Which quantity each column of a row stands for, and what its declaration says about its sign."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import sympy

from tropsym.algebra.claims import Claim, compared
from tropsym.algebra.conventional import from_conventional
from tropsym.algebra.declarations import SIGN_WORDS, against_declaration, joined, possible_signs, relation_for
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import ordinary_symbol, quantities
from tropsym.arithmetic.real import Scalar, from_sympy, sign, split_symbolic, to_sympy
from tropsym.errors import InputError, NotTropicalError, UndecidableError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

_ANY_SIGN = {-1, 0, 1}


class Columns:
    """A growing list of *bases*, which starts with the unknowns and the other tropical symbols.

    Any other base stands in for a symbol: a constant such as [p] or [sin(c)], or a sum.
    """

    def __init__(
        self, semifield: Semifield, unknowns: Sequence[TropicalSymbol], symbols: Iterable[sympy.Symbol]
    ) -> None:
        self.semifield, self.unknowns = semifield, unknowns
        self.bases: list[TropicalExpr] = []
        self._named = quantities(*unknowns, *symbols)
        self._unknown_names = set(map(name_of, unknowns))
        self._places: dict[TropicalExpr | str, int] = {}
        for symbol in (*(self._named[name_of(x)] for x in unknowns), *self._named.values()):
            if isinstance(symbol, TropicalSymbol):
                self.place(symbol)

    def place(self, base: TropicalExpr) -> int:
        """The column of a base. The symbol p and the constant [p] share one."""
        symbol = symbol_of(base)
        place = self._places.setdefault(base if symbol is None else name_of(symbol), len(self.bases))
        if place == len(self.bases):
            self.bases.append(base)
        return place

    def split(self, level: Scalar) -> tuple[Scalar, dict[int, Scalar]]:
        """The numeric part of a level, and the exponents of the bases that stand for its symbolic atoms."""
        number, atoms = split_symbolic(level)
        direction = self.semifield.direction
        exponents: dict[int, Scalar] = {}
        for atom, weight in atoms.items():
            spelled = atom.xreplace({symbol: self._declared(symbol) for symbol in atom.free_symbols})
            place = self.place(TropicalConstant.at_level(self.semifield, from_sympy(spelled) * direction))
            exponents[place] = exponents.get(place, 0) + weight * direction
        return number, exponents

    def opened(self, constant: TropicalConstant) -> TropicalExpr | None:
        """The constant as an expression in the unknowns, if its ordinary value holds any."""
        unknowns = self._unknowns_in(constant.value)
        return from_conventional(self.semifield, constant.value, variables=unknowns) if unknowns else None

    def is_element(self, symbol: sympy.Symbol) -> bool:
        """Whether an ordinary symbol is sure to have a value of the semifield."""
        is_tropical = isinstance(self._named.get(name_of(symbol)), TropicalSymbol)
        return is_tropical or symbol.is_positive or not self.semifield.is_multiplicative

    def refuse_unknowns_in(self, exponent: sympy.Expr) -> None:
        for symbol in self._unknowns_in(exponent):
            raise NotTropicalError(f"The unknown {symbol} stands in the exponent {exponent}.", exponent)

    def _unknowns_in(self, value: sympy.Expr) -> set[sympy.Symbol]:
        return {symbol for symbol in value.free_symbols if name_of(symbol) in self._unknown_names}

    def _declared(self, symbol: sympy.Symbol) -> sympy.Symbol:
        known = self._named.setdefault(name_of(symbol), symbol)
        return joined(ordinary_symbol(known), symbol)


def symbol_of(base: TropicalExpr) -> sympy.Symbol | None:
    """The symbol, of either kind, that a base is the value of."""
    value = base.value if isinstance(base, TropicalConstant) else base
    return value if value.is_Symbol else None


def level_signs(base: TropicalExpr) -> set[int]:
    """The signs that the level of a base can have: -1 below 𝟙, 0 at it, and 1 above."""
    semifield = base.semifield
    if isinstance(base, TropicalSymbol) and base.is_declared and not semifield.is_multiplicative:
        return {each * semifield.direction for each in possible_signs(base.ordinary)}
    if not isinstance(base, TropicalConstant):
        return _ANY_SIGN
    with suppress(UndecidableError):
        return {sign(base.level or 0)}
    level = to_sympy(base.level or 0)
    excluded = {-1: level.is_negative, 0: level.is_zero, 1: level.is_positive}
    return {each for each, possible in excluded.items() if possible is not False}


def declared_sign(base: TropicalExpr) -> Claim:
    """What SymPy's assumptions say about a base, as a constraint."""
    return compared(base, base.semifield.one, level_signs(base))


def require_declared_signs(
    semifield: Semifield, symbols: Iterable[sympy.Symbol], substitute: Callable[[TropicalExpr], TropicalExpr]
) -> None:
    """Refuse a number on the wrong side of 0 for a symbol, whose declared sign a result may rest on."""
    for symbol in (ordinary_symbol(each) for each in symbols):
        signs = possible_signs(symbol)
        allowed = signs | {0}
        if not signs or allowed == _ANY_SIGN:
            continue
        try:
            # The element whose level is the symbol's value takes a number of either sign.
            level = substitute(TropicalConstant.at_level(semifield, from_sympy(symbol))).level
            is_wrong = level is not None and sign(level) not in allowed
        except (AttributeError, InputError, UndecidableError):
            continue
        if is_wrong:
            raise against_declaration(symbol, SIGN_WORDS[relation_for(signs)], to_sympy(level))
