"""What a rewrite changed, piece by piece, each with the form of the law that fits it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from tropsym.algebra.claims import parts_of
from tropsym.algebra.constraints import Statement

DOMINATED = "u ⊕ v = u if v ≤ u"


@dataclass(frozen=True)
class Change:
    """The expression or inequalities `before` became those `after`, by a `law` that may be empty.

    The single letters of the law stand for anything. A condition on exponents follows "for", and one on
    elements follows "if".

    >>> from tropsym import MaxPlus
    >>> from tropsym.rewriting import distributivity
    >>> x, y = MaxPlus.symbols("x y")
    >>> change = distributivity.run(2 * (x + y))[0].changes[0]
    >>> change.before, change.after
    ((2*(x + y),), (2*x + 2*y,))
    """

    before: tuple[Any, ...]
    after: tuple[Any, ...]
    law: str


Explain = Callable[[Any, Any], Iterable[Change]]
"""From what a rule matched, and what it made of that, to the changes."""


def difference(before: Any, after: Any, law: str) -> Change:
    """Of a system only the inequalities that went and came, and anything else whole."""
    if not isinstance(before, Statement) or not isinstance(after, Statement):
        return Change((before,), (after,), law)
    old, new = dict.fromkeys(parts_of(before)), dict.fromkeys(parts_of(after))
    return Change(tuple(c for c in old if c not in new), tuple(c for c in new if c not in old), law)


def citing(law: str | Callable[[Any], str]) -> Explain:
    """An `explain` for `rule`, with which a trace prints the rule's law in its own notation.

    `law` is text, or a function from the part that the rule matched to text.

    >>> from tropsym import MaxPlus, rule
    >>> from tropsym.rewriting import citing
    >>> x, y = MaxPlus.symbols("x y")
    >>> @rule("y is large", law="x ⊕ y = y", explain=citing("x ⊕ y = y"))
    ... def y_is_large(expr):
    ...     return y if expr == x + y else None
    >>> y_is_large.run(x + y)[0].changes[0].law
    'x ⊕ y = y'
    """
    return lambda before, after: [difference(before, after, law if isinstance(law, str) else law(before))]
