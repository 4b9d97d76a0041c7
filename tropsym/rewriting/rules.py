"""Rules, and the strategies of which a rule is the simplest."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, get_type_hints

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nesting import levels
from tropsym.errors import InputError
from tropsym.limiting import check_limit
from tropsym.rewriting.changes import Explain
from tropsym.rewriting.trace import Rewrite, Trace
from tropsym.typeset import Reported


class Strategy(ABC):
    """A rule, or rules combined by `sequence` and the like. `run` applies it, and returns a `Trace`.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import normal_form
    >>> x, y = MaxPlus.symbols("x y")
    >>> normal_form.run(x * (x + y)).result
    x**2 + x*y
    """

    @abstractmethod
    def rewrites(self, subject: Any) -> Iterator[Rewrite]:
        """The rewrites one after another, each made only when it is asked for."""

    def run(self, subject: Any, *, max_steps: int = 10_000) -> Trace:
        """Rewrite the subject, at most `max_steps` times."""
        if not isinstance(max_steps, int) or max_steps < 0:
            raise InputError(f"max_steps is a count, not {max_steps!r}.")
        if isinstance(subject, str):
            raise InputError(
                "Rules rewrite expressions, not text. Read it with T.parse(text, evaluate=False)."
            )
        rewrites = self.rewrites(subject)
        steps = tuple(map(_within_limits, islice(rewrites, max_steps)))
        return Trace(subject, steps, finished=next(rewrites, None) is None)


@dataclass(frozen=True, repr=False)
class Rule(Reported, Strategy):
    """A named law, made with `rule`. A call gives the rewritten subject, or None if it does not apply.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import distributivity
    >>> x, y = MaxPlus.symbols("x y")
    >>> distributivity(2 * (x + y)), distributivity(x) is None
    (2*x + 2*y, True)
    """

    name: str
    law: str
    function: Callable[[Any], Any]
    applies_to: Any = TropicalExpr
    explain: Explain | None = None

    def __call__(self, subject: Any) -> Any:
        result = self.function(subject) if isinstance(subject, self.applies_to) else None
        if result is not None and isinstance(subject, TropicalExpr):
            result = subject.semifield(result)
        return None if result is None or result == subject else result

    def rewrites(self, subject: Any) -> Iterator[Rewrite]:
        result = self(subject)
        if result is not None:
            yield Rewrite(self, subject, result, subject, result)


def _within_limits(rewrite: Rewrite) -> Rewrite:
    """Stop a rule that nests ever deeper, before one more such step would be multiplied out."""
    before, after = levels(rewrite.before), levels(rewrite.after)
    what = f"The rule {rewrite.rule.name!r} nests its result ever deeper, next to {{}} levels"
    check_limit("nesting", 2 * after - before, what)
    return rewrite


def rule(name: str, *, law: str, explain: Explain | None = None) -> Callable[[Callable[[Any], Any]], Rule]:
    """Make a rule of a function that returns the new subject, or None.

    The annotation of its parameter says what the rule is tried on; without one, that is any expression.
    A trace quotes `law` as it is written, unless `explain` tells which form of it fits each change.

    >>> from tropsym import MaxPlus, TropicalMul, TropicalPow
    >>> @rule("square", law="x^2 = x x")
    ... def square(expr: TropicalPow):
    ...     if expr.exp == 2:
    ...         return TropicalMul(expr.semifield, expr.base, expr.base, evaluate=False)
    >>> square(MaxPlus.parse("y^2")), square(MaxPlus.parse("y^3"))
    (y*y, None)
    """

    def decorate(function: Callable[[Any], Any]) -> Rule:
        parameter = next(iter(inspect.signature(function).parameters), "")
        kind = get_type_hints(function).get(parameter, TropicalExpr)
        return Rule(name, law, function, object if kind is Any else kind, explain)

    return decorate
