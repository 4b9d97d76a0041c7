"""What all formulas of any size share. As in other tropical nodes, the first argument is the semifield."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from functools import cached_property, lru_cache, singledispatch
from itertools import chain, count
from typing import Any, ClassVar, Self

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.anysize import AnySize
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow
from tropsym.algebra.printing.text import PlainPrinter
from tropsym.algebra.protocols import SympyProtocols
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError


@singledispatch
def spelled(node: Any, printer: Any) -> str:
    """The node as this printer writes it. `printing` has the case for each kind."""
    raise NotImplementedError


class Formula(AnySize, SympyProtocols):
    """A node whose constructor gives the normal form, and works it out if its parts are known."""

    precedence = PRECEDENCE["Atom"]

    @classmethod
    def unevaluated(cls, semifield: Semifield, *parts: Any) -> Self:
        return sympy.Basic.__new__(cls, semifield, *parts)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.unevaluated, self.args

    def _tropical_text(self, printer: Any) -> str:
        return spelled(self, printer)

    _tropical_latex = _tropical_text

    @cached_property
    def _text(self) -> str:
        return PlainPrinter().doprint(self)


class Scalar(Formula, TropicalExpr):
    """An element of the semifield, which sums, products and powers treat as they do a symbol."""

    _rank: ClassVar[int] = 0
    _ends_a_product: ClassVar[bool] = False
    """Whether it needs no brackets as the last factor, as in c q⁻ x."""

    @property
    def _is_never_zero(self) -> bool:
        return False

    @cached_property
    def _order_as_base(self) -> tuple[Any, ...]:
        """After symbols and sums."""
        return 1.5, self._rank, self._text


def read_name(name: Any) -> sympy.core.symbol.Str:
    name = getattr(name, "name", name)
    if not isinstance(name, str) or not name:
        raise InputError(f"The name of a symbol is a string that is not empty, not {mentioned(name)}.")
    return sympy.core.symbol.Str(name)


def read_integer(value: Any, what: str) -> sympy.Expr:
    """An ordinary integer, or a formula for one."""
    if hasattr(value, "__index__") and not isinstance(value, bool | sympy.Basic):
        return sympy.Integer(value.__index__())
    is_ordinary = isinstance(value, sympy.Expr) and not value.has(TropicalExpr)
    if not is_ordinary or value.is_integer is False or (value.is_number and not value.is_Integer):
        raise InputError(
            f"{what} is an integer or an ordinary symbol such as sympy.Symbol('n', integer=True), "
            f"not {mentioned(value)}."
        )
    return value


def nodes_in(*expressions: Any) -> Iterator[Any]:
    """Each part once, from the top down."""
    seen: dict[int, Any] = {}
    waiting = list(expressions)[::-1]
    while waiting:
        if id(node := waiting.pop()) not in seen:
            seen[id(node)] = node
            yield node
            waiting += node.args[::-1]


def names_of(symbols: Iterable[Any]) -> set[str]:
    """Symbols of any kind are told apart by their names."""
    return {canonical(symbol.name) for symbol in symbols if isinstance(getattr(symbol, "name", 0), str)}


def names_in(*expressions: Any) -> set[str]:
    """The names of the free symbols."""
    return {name for expr in expressions for name in _free_names(expr)}


@lru_cache(maxsize=16384)
def _free_names(expr: Any) -> frozenset[str]:
    if expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, TropicalAdd | TropicalMul | TropicalPow):
        return frozenset().union(*map(_free_names, expr.args))
    return frozenset(names_of(expr.free_symbols))


def holds(expr: Any, names: Set[str]) -> bool:
    """Whether a symbol of one of these names is free in the expression."""
    return not _free_names(expr).isdisjoint(names)


def fresh_names(preferred: str, taken: Iterable[str]) -> Iterator[str]:
    """The names in `preferred` that are not taken, and then the first of them with numbers."""
    taken, names = set(taken), preferred.split()
    numbered = (f"{names[0]}{number}" for number in count(1))
    return (name for name in chain(names, numbered) if canonical(name) not in taken)


def fresh_indices(taken: Iterable[str], preferred: str = "i k j l m s") -> Iterator[sympy.Symbol]:
    return (sympy.Symbol(name, integer=True) for name in fresh_names(preferred, taken))
