"""Ways to combine rules. Nothing is merged or sorted between rewrites, so every change has a name."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.protocols import SympyProtocols
from tropsym.errors import InputError
from tropsym.rewriting.rules import Rule, Strategy
from tropsym.rewriting.trace import Rewrite


@dataclass(frozen=True, repr=False)
class _Combination(Strategy):
    name: str
    parts: tuple[Strategy, ...]
    walk: Callable[[Any], Iterator[Rewrite]]

    def __post_init__(self) -> None:
        for part in self.parts:
            if not isinstance(part, Strategy):
                raise InputError(
                    f"{self.name} combines rules, not {part!r}. Make one with @rule(name, law=...)."
                )

    def rewrites(self, subject: Any) -> Iterator[Rewrite]:
        return self.walk(subject)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(p.name if isinstance(p, Rule) else repr(p) for p in self.parts)})"


def sequence(*strategies: Strategy) -> Strategy:
    """The strategy that applies each of `strategies` in turn, to the result of the one before.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import bottom_up, distributivity, power_of_sum, sequence
    >>> x, y = MaxPlus.symbols("x y")
    >>> sequence(bottom_up(power_of_sum), distributivity).run(2 * (x + y) ** 3).result
    2*x**3 + 2*y**3
    """

    def walk(subject: Any) -> Iterator[Rewrite]:
        for strategy in strategies:
            for rewrite in strategy.rewrites(subject):
                subject = rewrite.after
                yield rewrite

    return _Combination("sequence", strategies, walk)


def first_of(*strategies: Strategy) -> Strategy:
    """The strategy that tries `strategies` in order, and applies the first that changes anything.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import distributivity, first_of, power_of_sum
    >>> x, y = MaxPlus.symbols("x y")
    >>> first_of(distributivity, power_of_sum).run((x + y) ** 2).result
    x**2 + y**2
    """

    def walk(subject: Any) -> Iterator[Rewrite]:
        for strategy in strategies:
            rewrites = strategy.rewrites(subject)
            if first := next(rewrites, None):
                yield first
                yield from rewrites
                return

    return _Combination("first_of", strategies, walk)


def fixed_point(strategy: Strategy) -> Strategy:
    """The strategy that repeats `strategy` until nothing changes, or `run` reaches its step limit.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import bottom_up, distributivity, fixed_point
    >>> x, y, a = MaxPlus.symbols("x y a")
    >>> fixed_point(bottom_up(distributivity)).run((x + y) * (a + 1)).result
    a*x + a*y + 1*x + 1*y
    """

    def walk(subject: Any) -> Iterator[Rewrite]:
        changed = True
        while changed:
            changed = False
            for rewrite in strategy.rewrites(subject):
                subject, changed = rewrite.after, True
                yield rewrite

    return _Combination("fixed_point", (strategy,), walk)


def bottom_up(strategy: Strategy) -> Strategy:
    """The strategy that applies `strategy` to every part of the subject, the innermost first.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import bottom_up, power_of_sum
    >>> x, y = MaxPlus.symbols("x y")
    >>> bottom_up(power_of_sum).run(2 * (x + y) ** 3).result
    2*(x**3 + y**3)
    """

    def walk(subject: Any) -> Iterator[Rewrite]:
        if isinstance(subject, SympyProtocols) and not isinstance(subject, TropicalConstant):
            arguments = list(subject.args)
            for index, part in enumerate(arguments):
                for rewrite in walk(part) if isinstance(part, SympyProtocols) else ():
                    arguments[index] = rewrite.after
                    before, subject = subject, subject.unevaluated(*arguments)
                    yield replace(rewrite, before=before, after=subject)
        yield from strategy.rewrites(subject)

    return _Combination("bottom_up", (strategy,), walk)
