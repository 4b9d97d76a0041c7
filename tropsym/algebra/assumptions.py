"""What is known about the symbols. Every decision that depends on them is made under one such value."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import sympy

from tropsym.algebra.anysize import has_any_size, no_fixed_size
from tropsym.algebra.bounds import read_box
from tropsym.algebra.claims import Claim, compared, denied, parts_of
from tropsym.algebra.columns import declared_sign
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.conventional import claim_from_conventional
from tropsym.algebra.deciding import Decision, decide, relaxed_decision
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol, base_and_exponent, factors_of, is_zero
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.real import Real, from_sympy
from tropsym.arithmetic.signs import ASSUMED
from tropsym.errors import InputError, LimitError, UndecidableError
from tropsym.thinning import thinned

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

_SIGNS = -1, 0, 1
_MOST_SIGNS_ASKED = 4
JUST_FALSE = "A constraint is just False, since == compares structure. Write sympy.Eq(f, g)."
JUST_TRUE = "A constraint is just True, since == and != compare structure. For f ≠ g write ~sympy.Eq(f, g)."


@dataclass(frozen=True)
class Assumptions:
    """Facts that are taken for true: `given=`, a box, or the conditions of a star or of a case.

    The declared signs of the symbols count too. They travel with the symbols, so they need no entry here.

    >>> from tropsym import MaxPlus
    >>> a, b = MaxPlus.symbols("a b")
    >>> known = Assumptions.of(MaxPlus, [{a: (0, 1)}, "a <= b"])
    >>> known.imply(0 <= b), known.imply(1 <= b), known.allow(1 <= b)
    (True, False, True)
    """

    semifield: Semifield
    facts: tuple[Claim, ...] = ()

    @classmethod
    def of(cls, semifield: Semifield, given: Any = (), about: Iterable[sympy.Basic] = ()) -> Self:
        """What a user gives, beside what is in force. `about` are the expressions that it speaks of."""
        if has_any_size(about := list(about)):
            raise no_fixed_size(next(filter(has_any_size, about)))
        outer = ASSUMED.get()
        facts = outer.facts if isinstance(outer, Assumptions) and outer.semifield is semifield else ()
        return cls(semifield, tuple(dict.fromkeys((*facts, *read_claims(semifield, given, about)))))

    def also(self, *claims: Claim) -> Self:
        return type(self)(self.semifield, (*self.facts, *(part for c in claims for part in parts_of(c))))

    def decide(self, *claims: Claim) -> Decision:
        """An example in which the claims hold beside the facts, or the proof that there is none."""
        try:
            with self.in_force():
                return decide(self.semifield, (*self.facts, *claims))
        except UndecidableError as error:
            if (decision := self._refuted_by_signs(claims, error.question, _MOST_SIGNS_ASKED)) is None:
                raise
            return decision

    def _refuted_by_signs(self, claims: Sequence[Claim], question: Any, depth: int) -> Decision | None:
        """Where a search had to compare symbolic exponents, refute the claims under each outcome."""
        if question is None or not depth or len(self.signs(question)) < 2:
            return None
        cases = []
        for sign in _SIGNS:
            known = self.also(self._has_sign(question, sign))
            try:
                with known.in_force():
                    case: Decision | None = known._by_rows(*claims)
            except UndecidableError as error:
                case = known._refuted_by_signs(claims, error.question, depth - 1)
            if case is None or case.refutation is None:
                return None
            cases.append(case)
        first = cases[0]
        return _BySigns(
            (*self.facts, *claims),
            first.encoding,
            first.refutation,
            known=self,
            question=question,
            cases=tuple(cases),
        )

    def _by_rows(self, *claims: Claim) -> Decision:
        return relaxed_decision(self.semifield, (*self.facts, *claims))

    def _has_sign(self, level: sympy.Expr, sign: int) -> Claim:
        """The claim that an ordinary expression has this sign."""
        constant = TropicalConstant.at_level(self.semifield, from_sympy(level))
        return compared(constant, self.semifield.one, [sign])

    def imply(self, claim: Claim) -> bool:
        """Whether the claim holds wherever the facts do."""
        return claim is sympy.true or self.decide(denied(claim)).refutation is not None

    def allow(self, *claims: Claim) -> bool:
        """False only if it is proven that the claims cannot hold beside the facts."""
        with suppress(UndecidableError), self.in_force():
            return self._by_rows(*claims).refutation is None
        return True

    def clash(self, claims: Sequence[Any]) -> list[Any]:
        """Of claims that cannot hold together beside the facts, some that cannot, and all are needed."""

        def is_needless(_: Any, others: list[Any]) -> bool:
            with suppress(LimitError):
                return not self.allow(*others)
            return False

        return thinned(claims, is_needless)

    def leading(self, terms: Iterable[TropicalExpr]) -> list[TropicalExpr]:
        """The terms of a sum that it cannot do without: each is somewhere above the others that are kept."""

        def never_leads(term: TropicalExpr, others: list[TropicalExpr]) -> bool:
            return bool(others) and not self.allow(compared(self.semifield.sum(others), term, [-1]))

        return thinned(terms, never_leads, from_last=True)

    def orders(self, first: TropicalExpr, second: TropicalExpr) -> set[int]:
        """Where the first can stand: below the second (-1), at it (0) or above it (1)."""
        if first == second or is_zero(first) or is_zero(second):
            return {is_zero(second) - is_zero(first)}
        ratio, one = first / second, self.semifield.one
        if not self.facts and _is_free(ratio, quantities(first, second).values()):
            return set(_SIGNS)
        with self.in_force():
            below, above = Constraint(self.semifield, ratio, one), Constraint(self.semifield, one, ratio)
            if {below, above} <= {sympy.true, sympy.false}:
                return {bool(above) - bool(below)}
            return {s for s in _SIGNS if self._by_rows(compared(first, second, [s])).refutation is None}

    def signs(self, level: sympy.Expr) -> set[int]:
        """The signs that an ordinary expression can have, as far as the facts tell."""
        if level not in self._signs_found:
            self._signs_found[level] = self._signs_by_rows(level)
        return set(self._signs_found[level])

    @cached_property
    def _signs_found(self) -> dict[sympy.Expr, set[int]]:
        """A search asks for the same few signs thousands of times."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {"semifield": self.semifield, "facts": self.facts}

    def _signs_by_rows(self, level: sympy.Expr) -> set[int]:
        possible = set(_SIGNS)
        token = ASSUMED.set(None)  # the rows of the facts must not ask the facts
        try:
            for sign in _SIGNS if self.facts else ():
                with suppress(UndecidableError):
                    if self._by_rows(self._has_sign(level, sign)).refutation is not None:
                        possible.remove(sign)
        finally:
            ASSUMED.reset(token)
        return possible

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """Within the block the facts also settle signs in exponents and in constants."""
        token = ASSUMED.set(self if self.facts else ASSUMED.get())
        try:
            yield
        finally:
            ASSUMED.reset(token)


@dataclass(frozen=True, kw_only=True)
class _BySigns(Decision):
    """A refutation for each of the three signs that the `question` can have."""

    known: Assumptions
    question: sympy.Expr
    cases: tuple[Decision, ...]

    def count_cases(self) -> int:
        return sum(case.count_cases() for case in self.cases)

    def verify(self) -> bool:
        def refutes(sign: int, case: Decision) -> bool:
            assumed = self.known._has_sign(self.question, sign)
            assumes_no_more = set(case.claims) <= {*self.claims, assumed}
            with self.known.also(assumed).in_force():
                return assumes_no_more and case.refutation is not None and case.verify()

        return len(self.cases) == len(_SIGNS) and all(map(refutes, _SIGNS, self.cases))


def _is_free(ratio: TropicalExpr, symbols: Iterable[sympy.Symbol]) -> bool:
    """Whether it is a monomial in symbols of which nothing is known, and so takes every value."""
    powers = [base_and_exponent(each) for each in factors_of(ratio) if each.free_symbols]
    is_monomial = all(base.is_Symbol and not isinstance(exponent, Real) for base, exponent in powers)
    return (
        bool(powers)
        and is_monomial
        and all(isinstance(s, TropicalSymbol) and not s.is_declared for s in symbols)
    )


def read_claims(
    semifield: Semifield,
    given: Any,
    about: Iterable[sympy.Basic] = (),
    unknowns: Iterable[TropicalSymbol] = (),
) -> tuple[Claim, ...]:
    """The claims in constraints, their text, boxes, ordinary relations, or collections of those.

    A symbol that stands in `about` only as an ordinary one, as in an exponent, stays ordinary.
    """
    if isinstance(given, tuple) and not given:
        return ()
    symbols = quantities(*about, *unknowns)
    return tuple(
        _read(semifield, given, {n for n, s in symbols.items() if not isinstance(s, TropicalSymbol)})
    )


def _read(semifield: Semifield, given: Any, ordinary: Collection[str]) -> Iterator[Claim]:
    if isinstance(given, Mapping):
        for bounds in read_box(semifield, given).values():
            yield from (*bounds.constraints, *parts_of(declared_sign(bounds.variable)))
    elif (
        isinstance(given, Iterable)
        and not isinstance(given, str | sympy.Basic)
        and not hasattr(given, "semifield")
    ):
        for each in given:
            yield from _read(semifield, each, ordinary)
    elif has_any_size(given):
        raise no_fixed_size(given)
    elif given is False:
        raise InputError(JUST_FALSE)
    elif given is True:
        raise InputError(JUST_TRUE)
    else:
        given = semifield.parse(given) if isinstance(given, str) else given
        yield from parts_of(claim_from_conventional(semifield, given, ordinary))
