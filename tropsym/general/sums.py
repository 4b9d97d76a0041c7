"""Indexed families, and ⊕ over indices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property, cmp_to_key
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.names import canonical, natural_order
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.general.formula import (
    Formula,
    Scalar,
    fresh_indices,
    names_in,
    names_of,
    nodes_in,
    read_integer,
    read_name,
)
from tropsym.general.matrices import is_never_zero

Limit = tuple[sympy.Symbol, sympy.Expr, sympy.Expr]
"""An index, with its first and its last value."""


class Family(Formula):
    """Symbols a[i] or a[i, j], from `T.family`. With a number for its index, a[1] is the symbol a1."""

    is_symbol = True
    __iter__ = None

    def __new__(cls, semifield: Semifield, name: Any) -> Any:
        return cls.unevaluated(semifield, read_name(name))

    @property
    def name(self) -> str:
        return self.args[1].name

    @property
    def free_symbols(self) -> set[Any]:
        return {self}

    def __getitem__(self, key: Any) -> TropicalExpr:
        return Member(self.semifield, self, *(key if isinstance(key, tuple) else [key]))


class Member(Scalar):
    """The member of a family at an index that is still open."""

    @property
    def _is_never_zero(self) -> bool:
        return True

    def __new__(cls, semifield: Semifield, family: Family, *indices: Any) -> Any:
        indices = tuple(read_integer(index, "An index") for index in indices)
        if all(index.is_Integer for index in indices):
            return TropicalSymbol(semifield, member_name(family.name, indices))
        return cls.unevaluated(semifield, family, *indices)

    @property
    def base(self) -> Family:
        return self.args[1]

    @property
    def indices(self) -> tuple[sympy.Expr, ...]:
        return self.args[2:]

    @cached_property
    def _order_as_base(self) -> tuple[Any, ...]:
        """Among the symbols."""
        return 0, (natural_order(self.base.name)[0], self._text)


def member_name(family: str, indices: Sequence[Any]) -> str:
    return family + "_" * family[-1].isdigit() + "_".join(map(str, indices))


def member_index(family: str, name: str) -> tuple[sympy.Expr, ...]:
    """The indices of the member of this name. There are none if the family has no such member."""
    found = re.fullmatch(rf"{re.escape(family)}_?(-?\d+(?:_-?\d+)*)", name)
    return tuple(map(sympy.Integer, found[1].split("_"))) if found else ()


class IndexedSum(Scalar):
    """⊕ of `term` over the indices within their `limits` that meet all of `where`, and 𝟘 if none does.

    The conditions are read in their order, so one may divide by what an earlier one shows not to be 0.

    >>> from tropsym import MaxPlus
    >>> i, M = sympy.symbols("i M", integer=True)
    >>> a = MaxPlus.family("a")
    >>> MaxPlus.sum(a[i] ** i, (i, 1, M), where=i > 1).at_size({M: 3})
    a2**2 + a3**3
    """

    # It binds more tightly than ⊕, and less so than a product.
    precedence = PRECEDENCE["Add"] + 5
    _rank, _ends_a_product = 4, True

    def __new__(cls, semifield: Semifield, term: Any, limits: Sequence[Any], where: Any = ()) -> Any:
        term, read = semifield(term), [read_limit(limit) for limit in limits]
        indices = [index for index, _, _ in read]
        if len(names_of(indices)) < len(indices):
            raise InputError(f"The indices of one sum must differ, but they are {indices}.")
        for number, (index, *ends) in enumerate(read):
            if names_in(*ends) & names_of(indices[number:]):
                raise InputError(f"The limits of {index} may hold only the indices that come before it.")
        conditions = [each for each in dict.fromkeys(_read_conditions(where)) if each is not sympy.true]
        if is_zero(term) or any(each is sympy.false for each in conditions):
            return semifield.zero
        if not read and not conditions:
            return term
        ranges = sympy.Tuple(*(sympy.Tuple(*limit) for limit in read))
        return cls.unevaluated(semifield, term, ranges, sympy.Tuple(*conditions))

    @property
    def term(self) -> TropicalExpr:
        return self.args[1]

    @property
    def limits(self) -> tuple[Limit, ...]:
        return tuple(limit.args for limit in self.args[2])

    @property
    def where(self) -> tuple[Any, ...]:
        return self.args[3].args

    @property
    def _is_never_zero(self) -> bool:
        has_terms = not self.where and all((last - first).is_nonnegative for _, first, last in self.limits)
        return has_terms and is_never_zero(self.term)

    @cached_property
    def _order_as_base(self) -> tuple[Any, ...]:
        """Multiple sums first. Long ones are slow to print, so their text decides only a tie."""
        bases = [node._text for node in nodes_in(self.term) if isinstance(node, Member)]
        relations = [getattr(condition, "rel_op", "") for condition in self.where]
        return 1.5, self._rank, -len(self.limits), bases, relations, cmp_to_key(_by_text)(self)

    @property
    def bound_symbols(self) -> list[sympy.Symbol]:
        return [limit[0] for limit in self.args[2]]

    @property
    def free_symbols(self) -> set[Any]:
        return set(self._free)

    @cached_property
    def _free(self) -> frozenset[Any]:
        bound = names_of(self.bound_symbols)
        symbols = (symbol for part in self.args[1:] for symbol in part.free_symbols)
        return frozenset(symbol for symbol in symbols if not names_in(symbol) & bound)

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        """The indices are not replaced, and step aside for a symbol of their name that comes in."""
        bound = names_of(self.bound_symbols)
        rule = {
            old: new
            for old, new in rule.items()
            if not (isinstance(old, sympy.Basic) and names_in(old) & bound)
        }
        coming = names_in(*(new for new in rule.values() if isinstance(new, sympy.Basic)))
        fresh = fresh_indices(coming | names_of(nodes_in(self)))
        clashing = {
            canonical(index.name): next(fresh) for index in self.bound_symbols if names_in(index) & coming
        }
        renamed = {
            s: clashing[canonical(s.name)]
            for s in nodes_in(self)
            if s.is_Symbol and names_of([s]) & set(clashing)
        }
        return super()._replace_inside({**rule, **renamed})


class IndexedMeet(IndexedSum):
    """⋀: the least of the terms, of which there must be one. It is (⊕ term⁻¹)⁻¹, and 𝟘 if a term is."""


class LeastPower(Scalar):
    """(h⁻ᵖ ⊕ g⁻ᵖ)⁻¹ for g ≤ h: the least value of xᵖ between them. It keeps this meaning for g = 𝟘."""

    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, lower: Any, upper: Any, exponent: Any) -> Any:
        lower, upper, exponent = semifield(lower), semifield(upper), ordinary(exponent)
        if exponent.is_nonnegative or exponent.is_nonpositive:
            return (lower if exponent.is_nonnegative else upper) ** exponent
        return cls.unevaluated(semifield, lower, upper, exponent)

    @property
    def _is_never_zero(self) -> bool:
        return is_never_zero(self.args[1])


class Named(Scalar):
    """A formula that is written as a symbol, such as μ. A value for the symbol takes its place."""

    is_symbol = True

    @property
    def _is_never_zero(self) -> bool:
        return True

    def __new__(cls, semifield: Semifield, symbol: Any, definition: Any) -> Any:
        if not isinstance(symbol, TropicalSymbol):
            return semifield(symbol)
        return cls.unevaluated(semifield, symbol, semifield(definition))

    @property
    def symbol(self) -> TropicalSymbol:
        return self.args[1]

    @property
    def name(self) -> str:
        return self.symbol.name

    @property
    def definition(self) -> TropicalExpr:
        return self.args[2]

    @cached_property
    def _order_as_base(self) -> tuple[Any, ...]:
        return 0, natural_order(self.symbol.name)


def _by_text(first: IndexedSum, second: IndexedSum) -> int:
    return 0 if first == second else (first._text > second._text) - (first._text < second._text)


def read_limit(limit: Any) -> Limit:
    if not isinstance(limit, tuple | list | sympy.Tuple) or len(limit) != 3:
        raise InputError(f"The range of an index is written (i, 1, M), not {mentioned(limit)}.")
    index, first, last = limit
    if not isinstance(index, sympy.Symbol) or isinstance(index, TropicalSymbol):
        raise InputError(
            f"An index is an ordinary symbol such as sympy.Symbol('i', integer=True), not {mentioned(index)}."
        )
    return index, read_integer(first, "A limit"), read_integer(last, "A limit")


def _read_conditions(where: Any) -> list[Any]:
    if isinstance(where, tuple | list | sympy.Tuple | sympy.And):
        parts = where.args if isinstance(where, sympy.Basic) else where
        return [condition for part in parts for condition in _read_conditions(part)]
    if isinstance(where, bool):
        raise InputError(
            f"A condition is just {where}, since == and != compare structure. Use sympy.Eq or sympy.Ne."
        )
    if where is not None and (not isinstance(where, Boolean) or where.is_Symbol):
        raise InputError(f"where= takes conditions such as q[i] > 0, not {mentioned(where)}.")
    return [] if where is None else [where]
