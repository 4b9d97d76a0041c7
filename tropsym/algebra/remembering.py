"""Results that put off some of their work must do it under the assumptions that they were made under."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cached_property, wraps
from types import FunctionType, GeneratorType
from typing import Any, Self

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import both, parts_of
from tropsym.algebra.protocols import substitutions
from tropsym.arithmetic.signs import ASSUMED
from tropsym.errors import InputError


class Remembering:
    """One that is made in a case of `by_cases` keeps that case, for its public members and in pickles.

    Any other pays for this with one look at an attribute.
    """

    _assumed: Assumptions | None = None

    def __new__(cls, *_: Any, **__: Any) -> Self:
        self = super().__new__(cls)
        if (known := ASSUMED.get()) is not None:
            vars(self)["_assumed"] = known
        return self

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for name, member in list(vars(cls).items()):
            if name.startswith("_") and name != "__contains__":
                continue
            if isinstance(member, cached_property):
                member.func = _under_own(member.func)
            elif isinstance(member, property) and member.fget:
                setattr(cls, name, member.getter(_under_own(member.fget)))
            elif isinstance(member, FunctionType):
                setattr(cls, name, _substituting(member) if name == "subs" else _under_own(member))

    def __reduce_ex__(self, protocol: Any) -> Any:
        with _remembered_by(self):
            recipe = self.__reduce__()
        return recipe if self._assumed is None else (_rebuilt, (self._assumed, *recipe))


@contextmanager
def _remembered_by(result: Remembering) -> Iterator[None]:
    known = result._assumed
    if known is None:
        yield
    else:
        with _beside_the_present(known).in_force():
            yield


def renewed(result: Any) -> Any:
    """A copy for the case in force, so that what is worked out in that case does not stay in the original."""
    is_foreign = isinstance(result, Remembering) and ASSUMED.get() not in (None, result._assumed)
    return copy(result) if is_foreign else result


def _beside_the_present(known: Assumptions) -> Assumptions:
    present = Assumptions.of(known.semifield)
    return present.also(*(fact for fact in known.facts if fact not in present.facts))


def _under_own(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def wrapped(self: Remembering, /, *args: Any, **options: Any) -> Any:
        if self._assumed is None:
            return method(self, *args, **options)
        with _remembered_by(self):
            result = method(self, *args, **options)
            return iter(list(result)) if isinstance(result, GeneratorType) else result

    return wrapped


def _substituting(subs: Callable[..., Any]) -> Callable[..., Any]:
    """The values go into the case too, and must not leave it: the statement of a result may rest on it."""

    @wraps(subs)
    def wrapped(self: Remembering, /, values: Any = None, value: Any = None, **given: Any) -> Any:
        values = dict(substitutions(values, value, given))
        if self._assumed is None:
            return subs(self, values)
        facts = parts_of(both(fact.subs(values, simultaneous=True) for fact in self._assumed.facts))
        known = Assumptions.of(self._assumed.semifield)
        if not known.allow(*facts):
            raise InputError(
                "These values lie outside the case in which this result was found. Take the case whose "
                "conditions they meet, or put them into the problem before by_cases."
            )
        with known.also(*facts).in_force():
            return subs(self, values)

    return wrapped


def _rebuilt(known: Assumptions, make: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    """Pickles name this function."""
    with _beside_the_present(known).in_force():
        return make(*args)
