"""Tropical symbols: when two are one quantity, and what is declared about it."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Self

import sympy

from tropsym.algebra.anysize import AnySize
from tropsym.algebra.border import admit, admit_caller, calls_from, comparing_call
from tropsym.algebra.declarations import declared, joined, possible_signs
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import GREEK, canonical, natural_order
from tropsym.algebra.protocols import name_of
from tropsym.errors import InputError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

# Where SymPy looks up a part in the user's dictionary.
_LOOKUPS = ("core.basic.Basic._xreplace", "core.basic.Atom.xreplace")
# Where it hands back one equal thing for another, and so must tell declarations apart.
_EXCHANGES = ("core.cache.", "core.basic.Basic.is_same", "core.operations.LatticeOp.")
_AS_TYPED = {ord(letter): name for name, letter in GREEK.items()}


class TropicalSymbol(TropicalExpr, sympy.Symbol):
    """An unknown or a parameter. Make them with `T.symbols`.

    `ordinary` is the SymPy symbol for its ordinary value, with the assumptions that were declared for it.
    Symbols of one name are one quantity, so they are equal whatever each of them declares.

    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.symbols("x", nonnegative=True)
    >>> x.conventional().is_nonnegative
    True
    """

    __slots__ = ("_semifield", "is_declared", "ordinary")
    _semifield: Semifield
    is_declared: bool
    ordinary: sympy.Symbol

    def __new__(cls, semifield: Semifield, name: str, **assumptions: bool) -> Self:
        if not isinstance(name, str) or not name:
            raise InputError(f"The name of a symbol is a string that is not empty, not {name!r}.")
        symbol = sympy.Symbol.__xnew__(cls, name)
        symbol._semifield, symbol.ordinary = semifield, sympy.Symbol(name, **assumptions)
        symbol.is_declared = bool(assumptions)
        if assumptions and not can_be_element(semifield, symbol.ordinary):
            numbers = "positive" if semifield.is_multiplicative else "real"
            raise InputError(
                f"{sympy.srepr(symbol.ordinary)} cannot be a symbol of {semifield.name}, "
                f"whose elements are {numbers} numbers."
            )
        return symbol

    @classmethod
    def lifted(cls, semifield: Semifield, symbol: Any) -> TropicalSymbol:
        """The tropical symbol for a name, or for a symbol of either kind, with its assumptions."""
        if isinstance(symbol, TropicalSymbol):
            semifield.require_same(symbol.semifield)
            return symbol
        if isinstance(symbol, str):
            return cls(semifield, symbol)
        return cls(semifield, symbol.name, **declared(symbol))

    @property
    def semifield(self) -> Semifield:
        return self._semifield

    def _hashable_content(self) -> tuple[Any, ...]:
        return self._semifield.name, canonical(self.name)

    def __hash__(self) -> int:
        """That of the plain ordinary symbol, which can thus find this one among the keys of `xreplace`.

        A SymPy function that takes a variable without `sympify` meets the border here, when it looks for it.
        """
        admit_caller(self)
        if self._mhash is None:
            self._mhash: int = hash(sympy.Symbol(canonical(self.name).translate(_AS_TYPED)))
        return self._mhash

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, sympy.Symbol):
            return False if isinstance(other, sympy.Basic) else NotImplemented
        if not isinstance(other, TropicalSymbol):
            if name_of(other) != name_of(self):
                return False
            if not (call := comparing_call()).startswith(_EXCHANGES):
                admit_caller(self)
            return call in _LOOKUPS
        if self._semifield is not other._semifield or canonical(self.name) != canonical(other.name):
            return False
        is_alike = self.name == other.name and not (self.is_declared or other.is_declared)
        return is_alike or self.ordinary == other.ordinary or not comparing_call().startswith(_EXCHANGES)

    def _has_matcher(self) -> Callable[[sympy.Basic], bool]:
        admit(calls_from(sys._getframe(1)), self)
        name = name_of(self)
        return lambda part: type(part) is sympy.Symbol and name_of(part) == name

    @property
    def free_symbols(self) -> set[TropicalSymbol]:
        admit_caller(self)
        return {self}

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        if self.is_declared:
            return TropicalSymbol.lifted, (self._semifield, self.ordinary)
        return TropicalSymbol, (self._semifield, self.name)

    def _sympyrepr(self, printer: Any) -> str:
        assumptions = "".join(f", {name}={value}" for name, value in declared(self.ordinary).items())
        return f"TropicalSymbol({self._semifield}, {self.name!r}{assumptions})"


def ordinary_symbol(symbol: sympy.Symbol) -> sympy.Symbol:
    """The SymPy symbol that carries the assumptions of a symbol of either kind."""
    return symbol.ordinary if isinstance(symbol, TropicalSymbol) else symbol


def any_declared(symbols: Iterable[sympy.Symbol]) -> bool:
    """Whether one of these symbols, of either kind, was made with assumptions."""
    return any(declared(ordinary_symbol(symbol)) for symbol in symbols)


def can_be_element(semifield: Semifield, symbol: sympy.Symbol) -> bool:
    """Whether the assumptions of an ordinary symbol leave it a value in the semifield, other than 𝟘."""
    if symbol.is_real is False or not symbol.is_commutative:
        return False
    return not semifield.is_multiplicative or 1 in possible_signs(symbol)


def quantities(*expressions: sympy.Basic) -> dict[str, sympy.Symbol]:
    """One symbol for each name, in natural order, with all that the expressions declare about it.

    It is tropical if the name stands anywhere as a tropical symbol.
    """
    ordinary: dict[str, sympy.Symbol] = {}
    tropical: dict[str, TropicalSymbol] = {}
    seen: dict[int, sympy.Basic] = {}
    waiting = list(expressions)[::-1]
    while waiting:
        node = waiting.pop()
        if id(node) in seen:
            continue
        seen[id(node)] = node
        if isinstance(node, TropicalSymbol):
            name = canonical(node.name)
            tropical.setdefault(name, node)
            ordinary[name] = joined(ordinary.get(name, node.ordinary), node.ordinary)
        elif isinstance(node, AnySize) and isinstance(node, TropicalExpr):
            waiting += (symbol for symbol in node.free_symbols if symbol.is_Symbol)
        elif isinstance(node, TropicalExpr) or not isinstance(node, sympy.Expr):
            waiting += node.args[::-1]
        elif not node.is_Rational:
            for symbol in node.free_symbols:
                ordinary[name_of(symbol)] = joined(ordinary.get(name_of(symbol), symbol), symbol)
    for name, symbol in tropical.items():
        same = symbol.ordinary is ordinary[name]
        ordinary[name] = symbol if same else TropicalSymbol.lifted(symbol.semifield, ordinary[name])
    return {name: ordinary[name] for name in sorted(ordinary, key=natural_order)}


def tropical_symbols(*expressions: sympy.Basic) -> tuple[TropicalSymbol, ...]:
    """The tropical symbols of some expressions, in natural order."""
    return tuple(each for each in quantities(*expressions).values() if isinstance(each, TropicalSymbol))
