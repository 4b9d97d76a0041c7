"""Compare a student's answer with the right one. Each function returns its objection, or None."""

from __future__ import annotations

from collections.abc import Mapping, Sized
from contextlib import suppress
from functools import singledispatch
from itertools import product
from typing import Any

import sympy

from tropsym.algebra.arguments import semifield_in
from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import both
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import MaxPlus, MaxTimes, Semifield
from tropsym.algebra.symbols import quantities, tropical_symbols
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.real import from_sympy, sign
from tropsym.byhand.differences import between_solutions, between_values
from tropsym.byhand.lines import says_no_solution
from tropsym.course.answers import (
    NAMELESS,
    as_entries,
    as_expression,
    as_members,
    as_number,
    as_solutions,
    is_nameless,
    is_truth,
    kind_of,
)
from tropsym.course.typed import TRUTHS, Setting, entries_in, labelled_in, read_ordinary, rows_in
from tropsym.errors import InputError, NotTropicalError
from tropsym.matrices import TropicalMatrix
from tropsym.reasoning.sets import SolutionSet

_CLOSE = sympy.Rational(1, 200)


@singledispatch
def objection(right: Any, answer: Any, setting: Setting) -> str | None:
    """`right` is in the `normal_form` of answers. An answer that cannot be read raises `InputError`.

    Each kind registers its function below, and this one is that of True and False.
    """
    answer = TRUTHS.get(answer.strip().casefold()) if isinstance(answer, str) else answer
    if not is_truth(answer):
        raise InputError("True or False is wanted here.")
    return None if bool(answer) == right else "Think again."


@objection.register
def _words(right: str, answer: Any, setting: Setting) -> str | None:
    if not isinstance(answer, str):
        raise InputError("Words in quotes are wanted here.")
    yours, wanted = (text.casefold().replace("-", " ").split() for text in (answer, right))
    return None if yours == wanted else "Those are not the words."


@objection.register
def _ordinary(right: sympy.Expr, answer: Any, setting: Setting) -> str | None:
    if not right.free_symbols:
        return _number(right, as_number(answer, setting.semifield))
    semifield = semifield_in(setting.given) or _home_of(right)
    if isinstance(answer, str):
        answer = read_ordinary(answer, setting.semifield, right.free_symbols)
    elif not is_value(answer):
        raise InputError(f"A formula is wanted here, not {kind_of(answer)}.")
    values = right, answer.conventional() if isinstance(answer, TropicalExpr) else exact(answer)
    wanted, yours = (_lifted(semifield, value) for value in values)
    return _different(yours, wanted, Assumptions.of(semifield, setting.given, [wanted]))


@objection.register
def _expression(right: TropicalExpr, answer: Any, setting: Setting) -> str | None:
    known = Assumptions.of(right.semifield, setting.given, [right])
    if not right.free_symbols and not getattr(answer, "free_symbols", ()):
        with suppress(InputError):
            value = right.semifield.parse(answer) if isinstance(answer, str) else answer
            return _number(right.conventional(), as_number(value))
    symbols = list(quantities(right, *known.facts).values())
    return _different(as_expression(answer, right.semifield, symbols), right, known)


@objection.register
def _solutions(right: SolutionSet, answer: Any, setting: Setting) -> str | None:
    symbols = [*right.unknowns, *right.parameters]
    known = Assumptions.of(right.semifield, setting.given, symbols)
    with known.in_force():
        yours, wanted = as_solutions(answer, right, setting), both(right.constraints)
    if is_nameless(right) and len(letters := tropical_symbols(yours)) == 1:
        wanted = wanted.xreplace({right.unknowns[0]: letters[0]})
    found = between_solutions(yours, wanted, known, quotes_right=False)
    if found is None:
        return None
    if [name_of(symbol) for symbol in found.point] == [NAMELESS]:
        (value,) = found.point.values()
        fault = "does not belong to it" if yours.subs(dict(found.point)) else "is missing"
        return f"That is a different set: {unicode_text(value)} {fault}."
    return f"That is a different set: {found}."


@objection.register
def _matrix(right: TropicalMatrix, answer: Any, setting: Setting) -> str | None:
    semifield = right.semifield
    answer = rows_in(answer) if isinstance(answer, str) else answer
    yours = answer if isinstance(answer, TropicalMatrix) else semifield.matrix(answer)
    semifield.require_same(yours.semifield)
    rows, columns = right.shape
    if rows == 1 and not isinstance(answer, TropicalMatrix) and yours.shape == (columns, 1):
        yours = yours.T
    if yours.shape != right.shape:
        return f"The answer is a {rows}×{columns} matrix, and yours is {yours.shape[0]}×{yours.shape[1]}."
    facts = (*Assumptions.of(semifield, setting.given, right.free_symbols).facts, *right.conditions)
    places = product(range(rows), range(columns))
    wrong = [f"({i + 1}, {j + 1})" for i, j in places if not yours[i, j].equals(right[i, j], given=facts)]
    lead = "the entry " if len(wrong) == 1 else "the entries "
    return _look_again(wrong, rows * columns, lead)


@objection.register(tuple)
def _list(right: tuple[Any, ...], answer: Any, setting: Setting) -> str | None:
    labelled = {f"entry {number}": entry for number, entry in enumerate(right, 1)}
    return _dictionary(labelled, entries_in(answer) if isinstance(answer, str) and right else answer, setting)


@objection.register(dict)
def _dictionary(right: dict[Any, Any], answer: Any, setting: Setting) -> str | None:
    """Keys that are labels or symbols name the entries of a list. Other keys are part of the answer."""
    if not right:
        return None if _is_empty(answer) else "Think again."
    is_typed = isinstance(answer, str)
    answer = labelled_in(answer) if is_typed else answer
    if not all(isinstance(key, str | sympy.Symbol) for key in right):
        return _counts(right, answer, setting)
    names = [name_of(_label(key)) for key in right]
    named = {name_of(_label(key)): answer[key] for key in answer} if isinstance(answer, Mapping) else {}
    # Other labels than the teacher's go by their places, unless one of the teacher's is in a wrong place.
    is_mixed_up = any(name in names and name != meant for name, meant in zip(named, names, strict=False))
    if named.keys() == set(names):
        entries = [named[name] for name in names]
    elif named and (is_typed or is_mixed_up or not all(isinstance(key, str) for key in right)):
        raise InputError(f"A value for each of {', '.join(map(_label, right))} is wanted here.")
    else:
        are_numbers = all(getattr(entry, "is_number", False) for entry in right.values())
        entries = as_entries(answer, len(right), "numbers" if are_numbers else "entries")
    pairs = zip(right.items(), entries, strict=True)
    return _look_again(
        [_label(k) for (k, wanted), yours in pairs if objection(wanted, yours, setting)], len(right)
    )


@objection.register(frozenset)
def _members(right: frozenset[Any], answer: Any, setting: Setting) -> str | None:
    """Members are compared by value, so one may be written in several ways, and more than once."""
    with suppress(InputError):
        if len(right) == 1 and objection(next(iter(right)), answer, setting) is None:
            return None
    found: set[Any] = set()
    for member in as_members(answer):
        if not (equals := _equals_among(right, member, setting)):
            return f"{member} is not among them."
        found |= equals
    return "There is more to find." if len(found) < len(right) else None


def _equals_among(right: frozenset[Any], member: Any, setting: Setting) -> set[Any]:
    """A member is unreadable only if it can be compared with none of them."""
    equals, errors = set(), []
    for each in right:
        try:
            equals |= set() if objection(each, member, setting) else {each}
        except InputError as error:
            errors.append(error)
    if len(errors) == len(right):
        raise min(errors, key=str)
    return equals


def _counts(right: dict[Any, Any], answer: Any, setting: Setting) -> str | None:
    if not isinstance(answer, Mapping):
        raise InputError("A dictionary is wanted here, from each value to how often it counts.")
    found = {}
    for key, count in answer.items():
        match = next((each for each in right if objection(each, key, setting) is None), None)
        if match is None or match in found:
            return f"{key} is not among them." if match is None else f"{key} stands there twice."
        found[match] = count
    if len(found) < len(right):
        return "There is more to find."
    is_wrong = any(objection(right[key], count, setting) for key, count in found.items())
    return "The values are right, but not how often each counts." if is_wrong else None


def _is_empty(answer: Any) -> bool:
    if isinstance(answer, str):
        return says_no_solution(answer) or (bool(answer.strip()) and not entries_in(answer))
    return isinstance(answer, Sized) and len(answer) == 0


def _label(key: Any) -> str:
    return name_of(key) if isinstance(key, sympy.Symbol) else str(key)


def _look_again(wrong: list[str], total: int, lead: str = "") -> str | None:
    rest = " The rest is right." if len(wrong) < total else ""
    return f"Look again at {lead}{', '.join(wrong)}.{rest}" if wrong else None


def _number(right: sympy.Expr, yours: sympy.Expr) -> str | None:
    is_finite = not (right.is_infinite or yours.is_infinite)
    if sign(from_sympy(yours) - from_sympy(right)) == 0 if is_finite else yours == right:
        return None
    if is_finite and abs(yours - right) < _CLOSE * abs(right):
        return "That is close. The answer is wanted exactly, as a fraction or a root."
    return f"It is not {yours}."


def _different(yours: TropicalExpr, right: TropicalExpr, known: Assumptions) -> str | None:
    found = between_values(yours, right, known)
    if found is None:
        return None
    if strangers := quantities(yours).keys() - quantities(right, *known.facts).keys():
        return f"The answer does not depend on {', '.join(sorted(strangers))}."
    if not right.free_symbols:  # its value at a point would be the answer
        return f"It is not {unicode_text(yours)}."
    return f"That is a different function: {found}."


def _home_of(formula: sympy.Expr) -> Semifield:
    """A semifield in which an ordinary formula is tropical, if there is one."""
    for semifield in MaxPlus, MaxTimes:
        with suppress(InputError):
            return semifield.from_conventional(formula).semifield
    return MaxPlus


def _lifted(semifield: Semifield, formula: sympy.Expr) -> TropicalExpr:
    try:
        return semifield.from_conventional(formula)
    except NotTropicalError:
        return semifield(formula)
