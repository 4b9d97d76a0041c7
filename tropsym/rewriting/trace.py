"""The record of a run: which rule turned what into what."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tropsym.typeset import Reported

if TYPE_CHECKING:
    from tropsym.rewriting.rules import Rule


@dataclass(frozen=True, repr=False)
class Rewrite(Reported):
    """One use of a rule. `before` and `after` are the whole subject, and the rule matched its `part`."""

    rule: Rule
    before: Any
    after: Any
    part: Any


@dataclass(frozen=True, repr=False)
class Trace(Reported, Sequence[Rewrite]):
    """A sequence of rewrites. `finished` is False if the run stopped at its step limit."""

    start: Any
    steps: tuple[Rewrite, ...]
    finished: bool

    @property
    def result(self) -> Any:
        return self.steps[-1].after if self.steps else self.start

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: Any) -> Any:
        return self.steps[index]
