"""How a law is written. For given unknowns it is a `Rule` on systems, which is stored and compared as a call.

    @law("pair the bounds", "a ≤ x, b ≤ x^-1 for some x ⟺ a b ≤ 𝟙")
    def pair_bounds(system, x): ...

makes `pair_bounds(x)` the rule that hands each system to this function.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

from tropsym.algebra.claims import Conjunction
from tropsym.general.systems import each_row
from tropsym.rewriting.rules import Rule

Law = Callable[..., Rule]


def law(name: str, formula: str) -> Callable[[Callable[..., Any]], Law]:
    """For a function of (system, …) that gives the new system, or None if the law does not apply."""
    return lambda function: _law(name, formula, function, function)


def row_law(name: str, formula: str) -> Callable[[Callable[..., Any]], Law]:
    """For a function of (row, system, …) that gives the rows which replace one row, or None if it stays."""

    def decorate(function: Callable[..., Any]) -> Law:
        def on_system(system: Conjunction, *arguments: Any) -> Any:
            return each_row(system, lambda row: function(row, system, *arguments))

        return _law(name, formula, function, on_system)

    return decorate


def _law(name: str, formula: str, written: Callable[..., Any], on_system: Callable[..., Any]) -> Law:
    parameters = inspect.signature(written).parameters.values()
    signature = inspect.Signature([each for each in parameters if each.name not in ("row", "system")])

    @wraps(written)
    def make(*arguments: Any) -> Rule:
        given = signature.bind(*arguments).args
        frozen = tuple(frozenset(each) if isinstance(each, set) else each for each in given)
        return Rule(name, formula, _Made(make, frozen, on_system), Conjunction)

    make.__signature__ = signature  # type: ignore[attr-defined]
    return make


@dataclass(frozen=True)
class _Made:
    """The function of the rule `make(*arguments)`."""

    make: Law
    arguments: tuple[Any, ...]
    on_system: Callable[..., Any] = field(compare=False)

    def __call__(self, system: Conjunction) -> Any:
        return self.on_system(system, *self.arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return _made_again, (self.make, self.arguments)


def _made_again(make: Law, arguments: tuple[Any, ...]) -> Callable[[Any], Any]:
    """Pickles name this function."""
    return make(*arguments).function
