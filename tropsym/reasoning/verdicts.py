"""Prove a claim, or find a counterexample."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import sympy

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.arguments import nodes_of, reusable, semifield_in
from tropsym.algebra.assumptions import Assumptions, read_claims
from tropsym.algebra.claims import Claim, both, denied
from tropsym.algebra.deciding import Decision, holds_at
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.errors import InputError
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Remembering, Reported):
    """What `prove` returns: whether `claim` holds for all values that meet `given`.

    In an `if` it is true or false.

    >>> from tropsym import MaxPlus, prove
    >>> a, b = MaxPlus.symbols("a b")
    >>> verdict = prove(a + b <= a)
    >>> bool(verdict), verdict.counterexample
    (False, {a: 0, b: 1})
    """

    semifield: Semifield
    claim: Claim
    given: tuple[Claim, ...]
    decision: Decision

    def __bool__(self) -> bool:
        return self.decision.refutation is not None

    @cached_property
    def counterexample(self) -> ByUnknown[sympy.Expr] | None:
        """An ordinary number for each symbol, at which `given` holds and the claim fails, or else None."""
        return None if self else ByUnknown(self.decision.example or {})

    @cached_property
    def is_vacuous(self) -> bool:
        """Whether the claim is true only because no values meet `given`."""
        return bool(self) and not Assumptions(self.semifield, self.given).allow()

    def verify(self) -> bool:
        """Check the proof or the counterexample exactly, with none of the logic that found it."""
        failure = (*self.given, denied(self.claim))
        if not self:
            return holds_at(failure, self.counterexample or {})
        with Assumptions(self.semifield, self.given).in_force():
            return self.decision.claims == failure and self.decision.verify()

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(judge, self.semifield), (self.claim, self.given)


def prove(claim: Any, *, given: Any = ()) -> Verdict:
    """A `Verdict` on whether `claim` holds for all values of its symbols, other than 𝟘, that meet `given`.

    A claim is made of `<=` and `sympy.Eq`, joined by `&`, `|`, `~` and `>>`. A list claims all its entries.
    A claim of any size is decided at small sizes only, which is a check and no proof.

    >>> from tropsym import MaxPlus
    >>> a, b = MaxPlus.symbols("a b")
    >>> bool(prove(a * b <= a**2 + b**2))
    True
    >>> prove(a * b <= a + b).counterexample
    {a: 1, b: 1}
    >>> bool(prove(a * b <= a + b, given=[a <= 0]))
    True
    """
    claim, given = reusable(claim), reusable(given)
    if has_any_size(claim, given):
        return general().check_claim(claim, given)
    semifield = semifield_in(claim, given)
    if semifield is None and isinstance(claim, str):
        raise InputError("Text does not tell its semifield. Write prove(MaxPlus.parse(text)), or the like.")
    # Ordinary relations mean the same in each semifield.
    return judge(semifield or MaxPlus, claim, given)


def judge(semifield: Semifield, claim: Any, given: Any) -> Verdict:
    """The work of `prove`. Stored verdicts name this function."""
    stated = both(read_claims(semifield, claim))
    presupposed = (each for node in nodes_of(claim) for each in getattr(node, "presupposed", ()))
    known = Assumptions.of(semifield, given, [stated]).also(*dict.fromkeys(presupposed))
    return Verdict(semifield, stated, known.facts, known.decide(denied(stated)))
