"""What is tropical among the arguments that a user gives, which may be collections of any shape."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, KeysView, Mapping, ValuesView
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.anysize import AnySize, general
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.protocols import substitutions

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


def reusable(argument: Any) -> Any:
    """A generator, a `zip` or the values of a dict as a list, which can be searched before it is read."""
    return list(argument) if isinstance(argument, Iterator | KeysView | ValuesView) else argument


def read_once(semifield: Semifield, symbols: Iterable[Any], *arguments: Any) -> tuple[Any, ...]:
    """The arguments of a `subs`, in a form that means the same to each part of an object with these symbols.

    Where a list of values for a family starts depends on the members that occur, so it becomes a dict.
    Only then are the `symbols` read.
    """
    arguments = tuple(map(reusable, arguments))
    old, new, *_ = *arguments, None, None
    pairs = [] if old is None else substitutions(old, new, {})
    if not any(isinstance(key, AnySize | sympy.IndexedBase) for key, _ in pairs):
        return arguments
    return (dict(general().with_tables(semifield, pairs, list(symbols))),)


def symbolic_parts(*values: Any) -> Iterator[sympy.Basic]:
    """The SymPy objects among some arguments, also inside collections, matrices and problems."""
    for value in values:
        if isinstance(value, sympy.Basic):
            yield value
        elif isinstance(value, Mapping):
            yield from symbolic_parts(*value, *value.values())
        elif isinstance(value, list | tuple | set | frozenset):
            yield from symbolic_parts(*value)
        elif hasattr(value, "semifield"):
            yield value.semifield.one
            yield from getattr(value, "parameters", getattr(value, "free_symbols", ()))


def nodes_of(*values: Any) -> Iterator[sympy.Basic]:
    """The SymPy objects among some arguments, with their parts down to the tropical expressions."""
    for part in symbolic_parts(*values):
        waiting = [part]
        while waiting:
            yield (node := waiting.pop())
            waiting += () if isinstance(node, TropicalExpr) else node.args


def semifield_in(*values: Any) -> Semifield | None:
    """The semifield of the first tropical object among some arguments."""
    nodes = nodes_of(*values)
    return next((node.semifield for node in nodes if isinstance(node, TropicalExpr | Statement)), None)
