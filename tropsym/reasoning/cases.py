"""Answers by cases, for work that depends on a comparison which the assumptions leave open."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any

import sympy

from tropsym.algebra.arguments import reusable, semifield_in, symbolic_parts
from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import both, denied, either
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.remembering import Remembering, renewed
from tropsym.algebra.semifield import MaxPlus
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.signs import ImpossibleSignsError
from tropsym.errors import InputError, LimitError, TropsymError, UndecidableError
from tropsym.limiting import check_limit
from tropsym.reasoning.questions import Answers, Question, claims_of, plain
from tropsym.typeset import Reported

TIES_APART: ContextVar[bool] = ContextVar("ties_apart", default=False)
"""True within `by_cases`. An answer that degenerates at special values must then ask about them."""

# One call of a function costs about as much as this many cases of a search.
_COST_OF_A_CALL = 500


@dataclass(frozen=True, repr=False)
class Case(Reported):
    """One case of an answer, from `by_cases` or `cases()`: `result` holds wherever all `conditions` do.

    `may_be_empty` says that the conditions are not linear, and that no values were found which meet them.

    >>> from tropsym import MaxPlus, minimize
    >>> x, a = MaxPlus.symbols("x a")
    >>> [(case.conditions, case.result.minimum) for case in minimize(x + a, {x: (0, 1)}).cases()]
    [((a <= 0,), 0), ((0 <= a,), a)]
    """

    conditions: tuple[Any, ...]
    result: Any
    may_be_empty: bool = False


class Cases(Reported, tuple[Case, ...]):
    """A tuple of `Case`s, which shows itself as a list of them."""

    __slots__ = ()


def by_cases(function: Callable[..., Any], *args: Any, **options: Any) -> Cases:
    """Call a function once for each outcome of the comparisons that would raise `UndecidableError`.

    Where a case has no answer, for instance no feasible point, its result is the error that says so.
    The other arguments go to `function`. The result is a tuple of `Case`s.

    >>> from tropsym import MaxPlus, roots
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> for case in by_cases(roots, x**2 + a * x + b, x):
    ...     print(case.conditions, dict(case.result))
    (a**2 <= b,) {b/2: 2}
    (b < a**2,) {-a + b: 1, a: 1}
    """
    if not callable(function) or isinstance(function, sympy.Basic):
        raise InputError("by_cases takes a function and then its arguments, as in by_cases(roots, f, x).")
    call = _changed(partial(function, *args, **options), reusable)
    involved = _held_by(call)
    symbols = quantities(*symbolic_parts(involved))
    tropical = {name for name, symbol in symbols.items() if isinstance(symbol, TropicalSymbol)}
    splitter = _Splitter(Assumptions.of(semifield_in(involved) or MaxPlus), tropical)
    token = TIES_APART.set(True)
    try:
        leaves = splitter.leaves({}, call)
    finally:
        TIES_APART.reset(token)
    return Cases(case for leaf in leaves if (case := splitter.case(leaf)) is not None)


@dataclass(frozen=True)
class _Leaf:
    answers: Answers
    result: Any


@dataclass
class _Splitter:
    outer: Assumptions
    tropical: set[str]
    """The names of the tropical symbols."""
    calls: Iterator[int] = field(default_factory=lambda: count(1))

    def leaves(self, answers: Answers, call: partial[Any]) -> list[_Leaf]:
        """The results of a call wherever these answers hold."""
        check_limit("cases", _COST_OF_A_CALL * next(self.calls), "These cases cost as much as {} of a search")
        try:
            with self._known(answers).in_force():
                return [_Leaf(answers, _settled(_changed(call, renewed)()))]
        except ImpossibleSignsError as error:
            return [_Leaf(answers, error)]
        except UndecidableError as error:
            if isinstance(error.question, tuple) and not answers and not self.outer.facts:
                self.outer = Assumptions(error.question[0].semifield)  # the arguments may not have told it
            is_sign = not isinstance(error.question, tuple)
            question = None if error.question is None else Question.of(self.outer.semifield, error.question)
            if question is None or question in answers:
                raise
        except TropsymError as error:
            if not answers or isinstance(error, LimitError):
                raise
            return [_Leaf(answers, error)]
        found: list[_Leaf] = []
        for sign in sorted(self._signs(question, answers)):
            # Like terms are known by their form, so an exponent that is zero must be written as zero.
            values = question.solved(self.tropical) if is_sign and not sign else {}
            narrower = _changed(call, partial(_substituted, values)) if values else call
            for leaf in self.leaves({**answers, question: frozenset([sign])}, narrower):
                found = self._with(found, leaf)
        return found

    def case(self, leaf: _Leaf) -> Case | None:
        """The leaf with plain conditions, none of which the others imply. None if it is empty."""
        answers = plain(leaf.answers, self.outer)
        conditions = tuple(question.condition(signs, self.tropical) for question, signs in answers.items())
        known, claims = self.outer, claims_of(answers)
        if not known.facts and all(question.is_ordinary(self.tropical) for question in answers):
            # Here the search for an example sees the ordinary symbols as they are, and not their logarithms.
            known = Assumptions(MaxPlus)
            claims = [Question.of(MaxPlus, question.gap).claim(signs) for question, signs in answers.items()]
        try:
            is_empty = known.decide(*claims).refutation is not None
        except UndecidableError:
            return Case(conditions, leaf.result, may_be_empty=True)
        return None if is_empty else Case(conditions, leaf.result)

    def _known(self, answers: Answers) -> Assumptions:
        return self.outer.also(*claims_of(answers))

    def _signs(self, question: Question, answers: Answers) -> frozenset[int]:
        known = self._known(answers)
        return frozenset(
            sign for sign in answers.get(question, (-1, 0, 1)) if known.allow(question.claim([sign]))
        )

    def _with(self, leaves: list[_Leaf], new: _Leaf) -> list[_Leaf]:
        """Add a leaf. Two with the same result become one, if one list of conditions describes both."""
        for index, old in enumerate(leaves):
            if (
                _is_same(old.result, new.result)
                and (answers := self._union(old.answers, new.answers)) is not None
            ):
                rest = leaves[:index] + leaves[index + 1 :]
                return self._with(rest, _Leaf(answers, old.result))
        return [*leaves, new]

    def _union(self, first: Answers, second: Answers) -> Answers | None:
        around = {q: self._signs(q, first) | self._signs(q, second) for q in first | second}
        around = {question: signs for question, signs in around.items() if len(signs) < 3}
        covered = either(both(claims_of(each)) for each in (first, second))
        return None if self._known(around).allow(denied(covered)) else around


def _held_by(function: Any) -> list[Any]:
    """What a function works on beside its arguments: the object of a method, or the names in a lambda."""
    if isinstance(function, partial):
        return [*_held_by(function.func), function.args, function.keywords]
    if inspect.isfunction(function):
        names = inspect.getclosurevars(function)
        values = *names.nonlocals.values(), *names.globals.values()
        return [value for value in values if not isinstance(value, type)]
    return [getattr(function, "__self__", None)]


def _changed(value: Any, change: Callable[[Any], Any]) -> Any:
    """A call, or an argument of one, with a change made to each object in it."""
    if isinstance(value, partial):
        return partial(*_changed((value.func, *value.args), change), **_changed(value.keywords, change))
    if inspect.ismethod(value) and hasattr(value.__self__, "semifield"):
        return getattr(change(value.__self__), value.__name__)
    if type(value) is dict:
        return {key: _changed(each, change) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(_changed(each, change) for each in value)
    return change(value)


def _substituted(values: Mapping[sympy.Symbol, sympy.Expr], argument: Any) -> Any:
    names = {name_of(symbol) for part in symbolic_parts(argument) for symbol in part.free_symbols}
    is_affected = hasattr(argument, "subs") and not names.isdisjoint(map(name_of, values))
    return argument.subs(values) if is_affected else argument


def _settled(result: Any) -> Any:
    """Do now the work that a result would put off until it is shown, since that may ask for more signs."""
    if isinstance(result, Remembering):
        for part in result, getattr(result, "solution", None):
            for name in "attained", "conditions", "bounds":
                with suppress(InputError, LimitError):
                    getattr(part, name, None)
        repr(result)
    return result


def _is_same(first: Any, second: Any) -> bool:
    """A result that remembers its case cannot speak for another."""
    if type(first) is not type(second) or isinstance(first, Remembering):
        return False
    if isinstance(first, TropsymError):
        return first.args == second.args
    if isinstance(first, list | tuple) and not (
        len(first) == len(second) and all(map(_is_same, first, second))
    ):
        return False
    return (first == second) is True and repr(first) == repr(second)
