"""Answers by cases, for work that depends on a sign which the assumptions leave open."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, groupby
from typing import Any

import sympy

from tropsym.algebra.assumptions import Assumptions, read_claims, semifield_in, symbolic_parts
from tropsym.algebra.claims import Claim, both, compared, denied
from tropsym.algebra.declarations import declared
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol, quantities
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import MaxPlus
from tropsym.arithmetic.logarithms import exponential
from tropsym.arithmetic.real import from_sympy
from tropsym.errors import InputError, LimitError, TropsymError, UndecidableError
from tropsym.limiting import check_limit
from tropsym.typeset import Reported

# One call of a function costs about as much as this many cases of a search.
_COST_OF_A_CALL = 500
_RELATIONS = {(-1,): "<", (-1, 0): "<=", (0,): "==", (0, 1): ">=", (1,): ">"}
_DECLARATIONS = {-1: "negative", 1: "positive"}


@dataclass(frozen=True, repr=False)
class Case(Reported):
    """`result` is the answer wherever all `conditions` hold.

    `may_be_empty` says that the conditions are not linear, and that no values were found which meet them.
    """

    conditions: tuple[Any, ...]
    result: Any
    may_be_empty: bool = False


class Cases(Reported, tuple[Case, ...]):
    """A tuple of `Case`s, which shows itself as a list of them."""

    __slots__ = ()


def by_cases(function: Callable[..., Any], *args: Any, **options: Any) -> Cases:
    """Call a function once for each sign that it would otherwise stop at with an `UndecidableError`.

    Where a case has no answer, for instance no feasible point, its result is the error that says so.

    >>> from tropsym import MaxPlus, roots
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> for case in by_cases(roots, x**2 + a * x + b, x):
    ...     print(case.conditions, dict(case.result))
    (a**2 <= b,) {b/2: 2}
    (b < a**2,) {-a + b: 1, a: 1}
    """
    if not callable(function):
        raise InputError("by_cases takes a function and then its arguments, as in by_cases(roots, f, x).")
    owner = getattr(function, "__self__", None)
    args = tuple(list(each) if hasattr(each, "__next__") else each for each in args)
    semifield = semifield_in(owner, args, options) or MaxPlus
    symbols = quantities(*symbolic_parts(owner, args, options))
    explorer = _Explorer(function, symbols, count(1))
    known = Assumptions.of(semifield)
    cases = (_finished(case, known) for case in explorer.cases(known, args, options, is_first=True))
    return Cases(case for case in cases if case is not None)


@dataclass(frozen=True)
class _Explorer:
    function: Callable[..., Any]
    symbols: Mapping[str, sympy.Symbol]
    calls: Iterator[int]

    def cases(self, known: Assumptions, args: Any, options: Any, *, is_first: bool = False) -> list[Case]:
        check_limit("cases", _COST_OF_A_CALL * next(self.calls), "These cases cost as much as {} of a search")
        try:
            with known.in_force():
                return [Case((), _settled(self.function(*args, **options)))]
        except UndecidableError as error:
            question = error.question
            signs = [] if question is None else sorted(known.signs(question))
            if len(signs) < 2:
                raise
        except TropsymError as error:
            if is_first or isinstance(error, LimitError):
                raise
            return [Case((), error)]
        branches = []
        for sign in signs:
            fact = both(
                read_claims(known.semifield, self._condition(known, question, [sign]), self._ordinary)
            )
            level = TropicalConstant.at_level(known.semifield, from_sympy(question))
            narrower = known.also(fact, compared(level, known.semifield.one, [sign]))
            values = self._substitution(question, sign)
            branches.append((sign, self.cases(narrower, _replaced(args, values), _replaced(options, values))))
        return list(self._joined(known, question, branches))

    @property
    def _ordinary(self) -> list[sympy.Symbol]:
        return [symbol for symbol in self.symbols.values() if not isinstance(symbol, TropicalSymbol)]

    def _joined(
        self, known: Assumptions, question: sympy.Expr, branches: list[tuple[int, list[Case]]]
    ) -> Iterator[Case]:
        """Neighbouring signs with the same answers make one case."""
        for _, group in groupby(branches, key=lambda branch: _fingerprint(branch[1])):
            signs, answers = zip(*group, strict=True)
            is_all = len(signs) == len(branches)
            # The zero case may have had a value put in, so another one speaks for the group.
            for case in answers[0 if signs[0] else -1]:
                condition = () if is_all else (self._condition(known, question, signs),)
                yield replace(case, conditions=(*condition, *case.conditions))

    def _condition(self, known: Assumptions, question: sympy.Expr, signs: Sequence[int]) -> Any:
        """The sign of a level as a constraint on tropical symbols, or else as an ordinary relation."""
        semifield = known.semifield
        terms = sympy.Add.make_args(question)
        negative = -sympy.Add(*(term for term in terms if term.could_extract_minus_sign()))
        sides = [question + negative, negative]
        if any(name_of(s) not in map(name_of, self._ordinary) for s in question.free_symbols):
            with suppress(InputError):
                values = [exponential(from_sympy(s)) if semifield.is_multiplicative else s for s in sides]
                relation = sympy.Rel(*values, _RELATIONS[tuple(signs)], evaluate=False)
                return both(read_claims(semifield, relation, self._ordinary))
        relation = sympy.Rel(*sides, _RELATIONS[tuple(signs)], evaluate=False)
        return relation.reversed if sides[0].is_number else relation

    def _substitution(self, question: sympy.Expr, sign: int) -> dict[sympy.Symbol, sympy.Expr]:
        """Write the case into an ordinary symbol where that can be done, so that the result keeps it."""
        symbols = sorted(question.free_symbols, key=str)
        if any(name_of(symbol) not in map(name_of, self._ordinary) for symbol in symbols):
            return {}
        if sign and question.is_Symbol:
            return {question: sympy.Symbol(question.name, **declared(question) | {_DECLARATIONS[sign]: True})}
        linear = (s for s in symbols if not sign and (slope := question.diff(s)).is_Rational and slope)
        return next(({s: sympy.expand(s - question / question.diff(s))} for s in linear), {})


def _replaced(value: Any, values: Mapping[sympy.Symbol, sympy.Expr]) -> Any:
    if not values:
        return value
    if isinstance(value, Mapping):
        return {key: _replaced(each, values) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(_replaced(each, values) for each in value)
    return value.subs(values) if hasattr(value, "subs") else value


def _settled(result: Any) -> Any:
    """Do now, while the case is in force, the work that a result would put off."""
    for name in dir(type(result)):
        if isinstance(getattr(type(result), name, None), cached_property) and name in _SETTLED:
            with suppress(InputError, LimitError):
                getattr(result, name)
    if isinstance(result, Reported):
        repr(result)
    return result


_SETTLED = {"attained", "bounds", "conditions", "solution"}


def _fingerprint(cases: list[Case]) -> list[tuple[Any, ...]]:
    return [(case.conditions, type(case.result), repr(case.result), _exactly(case.result)) for case in cases]


def _exactly(result: Any) -> Any:
    """What tells results apart where their text is cut."""
    return getattr(result, "minimum", None) if isinstance(result, Reported) else result


def _finished(case: Case, known: Assumptions) -> Case | None:
    """The case without conditions that the others imply, or None if it is empty."""
    ordinary = [s for c in case.conditions if not hasattr(c, "semifield") for s in c.free_symbols]
    claims: dict[Any, Claim] = {c: both(read_claims(known.semifield, c, ordinary)) for c in case.conditions}
    for condition, claim in list(claims.items()):
        if not known.allow(denied(claim), *(other for c, other in claims.items() if c != condition)):
            del claims[condition]
    try:
        is_empty = known.decide(*claims.values()).refutation is not None
    except UndecidableError:
        return Case(tuple(claims), case.result, may_be_empty=True)
    return None if is_empty else Case(tuple(claims), case.result)
