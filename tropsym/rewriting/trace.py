"""The record of a run: which rule turned what into what."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from tropsym.rewriting.changes import Change, difference
from tropsym.typeset import Reported

if TYPE_CHECKING:
    from tropsym.rewriting.rules import Rule


@dataclass(frozen=True, repr=False)
class Rewrite(Reported):
    """One use of a rule. `before` and `after` are the whole subject, and the rule matched its `part`.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import distributivity
    >>> x, y = MaxPlus.symbols("x y")
    >>> rewrite = distributivity.run(2 * (x + y))[0]
    >>> rewrite.rule.name, rewrite.before, rewrite.after
    ('distributivity', 2*(x + y), 2*x + 2*y)
    """

    rule: Rule
    before: Any
    after: Any
    part: Any
    replacement: Any = field(default=None, compare=False)
    """What took the place of `part`."""

    @property
    def changes(self) -> tuple[Change, ...]:
        """Only what the rule changed, with the laws that fit."""
        old, new = (self.before, self.after) if self.replacement is None else (self.part, self.replacement)
        explain = self.rule.explain
        return tuple(explain(old, new)) if explain else (difference(old, new, self.rule.law),)


@dataclass(frozen=True, repr=False)
class Trace(Reported, Sequence[Rewrite]):
    """The `Rewrite`s that a strategy made, in order. `finished` is False if its step limit stopped it.

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import normal_form
    >>> x, y = MaxPlus.symbols("x y")
    >>> trace = normal_form.run(x * (x + y))
    >>> [rewrite.rule.name for rewrite in trace], trace.result
    (['distributivity', 'like factors'], x**2 + x*y)
    """

    start: Any
    steps: tuple[Rewrite, ...]
    finished: bool

    @property
    def result(self) -> Any:
        """The subject after the last rewrite."""
        return self.steps[-1].after if self.steps else self.start

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: Any) -> Any:
        return self.steps[index]
