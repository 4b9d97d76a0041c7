"""Points: a value for each unknown, as results give them and as users write them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import sympy

from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError
from tropsym.typeset import Typeset

Value = TypeVar("Value")


class ByUnknown(Typeset, dict[TropicalSymbol, Value]):
    """A dict in which an unknown can also be looked up by its name, or by the ordinary symbol."""

    def __missing__(self, key: Any) -> Value:
        if (unknown := self._named(key)) is None:
            raise KeyError(key)
        return self[unknown]

    def get(self, key: Any, default: Any = None) -> Any:
        """The value of an unknown, looked up in the same ways, or else the default."""
        unknown = key if key in self else self._named(key)
        return default if unknown is None else self[unknown]

    def _named(self, key: Any) -> TropicalSymbol | None:
        if isinstance(key, TropicalSymbol) or not isinstance(key, str | sympy.Symbol | sympy.Indexed):
            return None
        return next((unknown for unknown in self if name_of(unknown) == name_of(key)), None)


class OnDemand(ByUnknown[Value]):
    """One whose values are each built when first asked for. Until then a function stands in its place."""

    def __init__(self, unknowns: Iterable[TropicalSymbol], build: Callable[[TropicalSymbol], Value]) -> None:
        super().__init__((x, partial(build, x)) for x in unknowns)  # type: ignore[misc]

    def __getitem__(self, key: Any) -> Value:
        if isinstance(value := super().__getitem__(key), partial):
            self[value.args[0]] = built = value()
            return built
        return value

    def __iter__(self) -> Iterator[TropicalSymbol]:
        """With this, `dict(...)`, `**` and `|` ask for each value, where they would copy what is stored."""
        return super().__iter__()

    def __eq__(self, other: object) -> bool:
        return dict(self) == (dict(other) if isinstance(other, Mapping) else other)

    def __reduce__(self) -> Any:
        return ByUnknown, (dict(self),)

    def __repr__(self) -> str:
        return repr(ByUnknown(self))

    # The versions of these in `dict` read what is stored.
    __ne__, values, items = object.__ne__, Mapping.values, Mapping.items  # type: ignore[assignment]

    def pop(self, key: Any, *default: Any) -> Any:
        self.get(key)
        return super().pop(key, *default)

    def popitem(self) -> tuple[TropicalSymbol, Value]:
        self.get(next(reversed(self), None))
        return super().popitem()

    def setdefault(self, key: Any, default: Any = None) -> Any:
        self.get(key)
        return super().setdefault(key, default)


def read_point(
    unknowns: Sequence[TropicalSymbol], point: Any, parameters: Sequence[sympy.Symbol] = ()
) -> dict[sympy.Symbol, Any]:
    """A value for each symbol, from a mapping by symbols or names, or from a list for the unknowns."""
    if not isinstance(point, Mapping):
        values = list(point) if isinstance(point, Iterable) and not isinstance(point, str) else [point]
        if len(values) != len(unknowns):
            raise InputError(f"The point has {len(values)} values for {len(unknowns)} unknowns.")
        point = dict(zip(unknowns, values, strict=True))
    by_name = {name_of(symbol): [symbol] for symbol in unknowns}  # saves a search among thousands
    given = {named(key, by_name.get(name_of(key), unknowns), parameters): v for key, v in point.items()}
    if missing := [str(symbol) for symbol in (*unknowns, *parameters) if symbol not in given]:
        raise InputError(f"The point has no value for {', '.join(missing)}.")
    return given


def named(key: Any, unknowns: Sequence[TropicalSymbol], others: Sequence[sympy.Symbol] = ()) -> Any:
    """The unknown, or other symbol, that a symbol or a name stands for."""
    if isinstance(key, TropicalSymbol) and unknowns:
        unknowns[0].semifield.require_same(key.semifield)
    name = name_of(key)
    for symbol in *unknowns, *others:
        if name_of(symbol) == name:
            return symbol
    raise InputError(f"{key} is not an unknown; the unknowns are: {', '.join(map(str, unknowns)) or 'none'}.")


def require_parameter(key: Any, unknowns: Iterable[TropicalSymbol]) -> None:
    """Refuse to substitute for an unknown. As in SymPy, a symbol that does not occur is no error."""
    if name_of(key) in map(name_of, unknowns):
        raise InputError(f"{key} is not a parameter but an unknown; to fix it, give it equal bounds.")


def read_values(semifield: Semifield, given: Mapping[Any, Any]) -> dict[Any, sympy.Expr] | None:
    """The ordinary numbers, or None if one for a tropical symbol is 𝟘 or no element at all."""
    values = {}
    for symbol, value in given.items():
        value = ordinary(semifield(value) if isinstance(value, str | TropicalExpr) else value)
        if value.free_symbols:
            raise InputError(f"The value of {symbol} must be a number, not {value}.")
        try:
            if isinstance(symbol, TropicalSymbol) and semifield.level_of(value) is None:
                return None
        except InputError:
            return None
        values[symbol] = value
    return values


def read_levels(semifield: Semifield, given: Mapping[Any, Any]) -> dict[Any, Scalar] | None:
    """The levels of values for tropical symbols, or None if one is 𝟘 or no element at all."""
    values = read_values(semifield, given)
    return None if values is None else {x: semifield.level_of(value) or 0 for x, value in values.items()}
