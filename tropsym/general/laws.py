"""A law for given unknowns is a rule that a function makes. It is stored and compared as that call."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any

from tropsym.rewriting.rules import Rule


@dataclass(frozen=True)
class _Made:
    make: Callable[..., Rule]
    arguments: tuple[Any, ...]
    function: Callable[[Any], Any] = field(compare=False)

    def __call__(self, system: Any) -> Any:
        return self.function(system)

    def __reduce__(self) -> tuple[Any, ...]:
        return _made_again, (self.make, self.arguments)


def law(make: Callable[..., Rule]) -> Callable[..., Rule]:
    """Mark a function that makes a rule, so that traces with that rule can be pickled."""

    @wraps(make)
    def marked(*arguments: Any) -> Rule:
        frozen = tuple(frozenset(each) if isinstance(each, set) else each for each in arguments)
        made = make(*frozen)
        return replace(made, function=_Made(marked, frozen, made.function))

    return marked


def _made_again(make: Callable[..., Rule], arguments: tuple[Any, ...]) -> Callable[[Any], Any]:
    """Pickles name this function."""
    return make(*arguments).function
