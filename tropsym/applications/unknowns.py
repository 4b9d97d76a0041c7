"""What the unknowns of an application are called, and the box that they lie in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds, read_bounds
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol, quantities
from tropsym.applications.arrays import Array
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InfeasibleError, InputError
from tropsym.matrices.containers import is_sequence

_OTHER_STEMS = "uvwz"


def read_names(names: Any, size: int, noun: str) -> tuple[str | sympy.Symbol, ...] | None:
    """The names that a user gave, as a list of strings or symbols, or in one string with spaces between."""
    if names is None:
        return None
    names = names.replace(",", " ").split() if isinstance(names, str) else names
    given = names if is_sequence(names) else [names]
    texts = tuple(n if isinstance(n, sympy.Symbol) else getattr(n, "name", str(n)) for n in given)
    if len(texts) != size:
        raise InputError(f"names has length {len(texts)}, but needs one name for each {noun}: {size}.")
    return texts


def name_unknowns(
    semifield: Semifield,
    names: Sequence[str | sympy.Symbol] | None,
    size: int,
    stem: str,
    taken: Iterable[sympy.Symbol],
) -> list[TropicalSymbol]:
    """Symbols of these names, or else stem₁, stem₂, … with another stem if a parameter has one of those."""
    parameters = set(map(name_of, taken))
    if names is None:
        for letters in chain([stem], _OTHER_STEMS, ("x" * length for length in count(2))):
            names = [f"{letters}{index + 1}" for index in range(size)]
            if parameters.isdisjoint(map(name_of, names)):
                break
    seen: dict[str, TropicalSymbol] = {}
    for given in names or ():
        x = TropicalSymbol.lifted(semifield, ordinary_symbol(given))
        name = x.name
        if name_of(name) in parameters:
            raise InputError(f"{name!r} names both an unknown and a symbol in the data. Rename one of them.")
        if name_of(name) in seen:
            other = seen[name_of(name)].name
            clash = (
                f"{name!r} is used twice" if other == name else f"{other!r} and {name!r} are typeset alike"
            )
            raise InputError(f"Each unknown needs a name of its own, but {clash}. Rename one of them.")
        seen[name_of(name)] = x
    return list(seen.values())


def symbols_in(data: Any) -> set[sympy.Symbol]:
    """The parameters in arrays, and in bounds as a user gave them."""
    if isinstance(data, Array):
        return set(data.symbols)
    if isinstance(data, sympy.Basic):
        return set(data.free_symbols)
    parts = data.values() if isinstance(data, Mapping) else data if isinstance(data, Sequence) else ()
    return {symbol for part in parts if not isinstance(part, str) for symbol in symbols_in(part)}


def read_box(unknowns: Sequence[TropicalSymbol], bounds: Any) -> tuple[Bounds, ...]:
    """One (low, high) for all unknowns, a list with one each, or a mapping from the names of some."""
    if isinstance(bounds, Mapping):
        known = set(map(name_of, unknowns))
        pairs = {}
        for key, pair in bounds.items():
            if name_of(key) not in known:
                names = ", ".join(x.name for x in unknowns)
                raise InputError(f"bounds names {key!r}, which is not an unknown; the unknowns are {names}.")
            if name_of(key) in pairs:
                raise InputError(f"bounds names the unknown {key!r} twice. Give it one (low, high).")
            pairs[name_of(key)] = pair
        each = [pairs.get(name_of(x)) for x in unknowns]
        declared = quantities(*unknowns, *(key for key in bounds if isinstance(key, sympy.Symbol)))
        unknowns = [TropicalSymbol.lifted(x.semifield, declared[name_of(x)]) for x in unknowns]
    else:
        each = list(bounds) if is_sequence(bounds) else [bounds]
        if len(each) == 2 and not any(is_sequence(part) or isinstance(part, sympy.Set) for part in each):
            each = [tuple(each)]
    if len(each) == 1 and any(x.is_declared for x in unknowns):
        each *= len(unknowns)
    elif len(each) == 1:
        # The same pair is read once, which tells in a quick fit with many unknowns.
        first = read_pair(unknowns[0], each[0])
        return tuple(Bounds(x, first.lower, first.upper) for x in unknowns)
    if len(each) != len(unknowns):
        raise InputError(
            f"bounds has {len(each)} entries for {len(unknowns)} unknowns. "
            "Give one (low, high) for all, or a list with one for each."
        )
    return tuple(map(read_pair, unknowns, each))


def read_pair(x: TropicalSymbol, pair: Any) -> Bounds:
    """As `read_bounds`, but with advice that fits bounds which are given without their unknown."""
    try:
        return read_bounds(x, pair)
    except InfeasibleError:
        shown = pair if isinstance(pair, sympy.Set) else "from {} to {}".format(*map(mentioned, pair))
        raise InfeasibleError(
            f"No value of {x.name!r} lies within its bounds, {shown}. Give the low one first."
        ) from None
