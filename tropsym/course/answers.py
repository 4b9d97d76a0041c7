"""The kinds of answer: a teacher's is brought to one of a few forms, and a student's is read to match."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean, BooleanAtom

from tropsym.algebra.arguments import semifield_in, symbolic_parts
from tropsym.algebra.assumptions import read_claims
from tropsym.algebra.claims import Claim, both, parts_of
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.algebra.symbols import quantities, tropical_symbols
from tropsym.arithmetic.exact import exact, is_value
from tropsym.byhand.lines import read_line, says_no_solution, without_connective
from tropsym.course.typed import (
    WORDS,
    Setting,
    constraints_in,
    entries_in,
    has_tropical_sign,
    read_ordinary,
    set_in,
)
from tropsym.errors import InputError, ParseError
from tropsym.matrices import TropicalMatrix
from tropsym.matrices.containers import is_sequence, items_of
from tropsym.reasoning.sets import SolutionSet
from tropsym.reasoning.verdicts import Verdict

NAMELESS = "value"
"""The unknown of a plain set of numbers, for which a student may use any letter."""


def normal_form(answer: Any, semifield: Semifield | None = None) -> Any:
    """A bool, words, an ordinary or tropical formula, a `SolutionSet`, a matrix, or a collection of those."""
    if is_truth(answer):
        return bool(answer)
    if isinstance(answer, TropicalExpr | TropicalMatrix | SolutionSet):
        return answer
    answer = _listed(answer)
    if isinstance(answer, str):
        return _from_text(answer.strip(), semifield)
    if is_value(answer):
        return exact(answer)
    if is_set_of_things(answer):
        return frozenset(normal_form(member, semifield) for member in answer)
    if isinstance(answer, sympy.Set | set | frozenset):
        x = (semifield or MaxPlus).symbols(NAMELESS)
        return SolutionSet(x.semifield, parts_of(_membership(x, answer)), [x])
    if isinstance(answer, Mapping):
        return {
            key if isinstance(key, str) else normal_form(key): normal_form(value, semifield)
            for key, value in answer.items()
        }
    if isinstance(answer, Boolean):
        return normal_form([answer], semifield)
    if not isinstance(answer, Iterable) or isinstance(answer, bytes):
        raise InputError(
            "An answer is a value, a formula, a matrix, a solution set, a list or dictionary of those, or a "
            f"function that judges. Of this {type(answer).__name__}, give the part that is asked for."
        )
    entries = list(answer)
    if entries and all(_is_constraint(entry) for entry in entries):
        semifield = semifield_in(entries) or semifield or MaxPlus
        claims = read_claims(semifield, entries)
        return SolutionSet(semifield, claims, tropical_symbols(*claims))
    return tuple(normal_form(entry, semifield) for entry in entries)


def semifield_of(answer: Any, given: Any, question: Any) -> Semifield | None:
    """That of the first tropical object in an exercise, if there is one.

    A times semifield holds no negative numbers. So that of the question does not count if the answer is a
    set, or a list of sets, with other numbers than its elements, or constraints on an ordinary symbol such
    as an exponent.
    """
    own, asked = semifield_in(answer, given), semifield_in(question)
    if own is not None or asked is None or not asked.is_multiplicative:
        return own or asked
    sets = answer if isinstance(answer, list | tuple) else [answer]
    if all(isinstance(each, sympy.Set | set | frozenset) and not is_set_of_things(each) for each in sets):
        return None if any(_beyond(_as_set(each, asked), asked) for each in sets) else asked
    symbols = quantities(*symbolic_parts(question))
    ordinary = {name for name, symbol in symbols.items() if not isinstance(symbol, TropicalSymbol)}
    return asked if ordinary.isdisjoint(quantities(*filter(_is_constraint, symbolic_parts(answer)))) else None


def as_number(answer: Any, semifield: Semifield | None = None) -> sympy.Expr:
    """The ordinary value of a Python, SymPy or tropical number, or of ordinary text such as "3/7"."""
    if isinstance(answer, set | frozenset | sympy.FiniteSet) and len(answer) == 1:
        (answer,) = answer
    value = read_ordinary(answer, semifield) if isinstance(answer, str) else answer
    value = value.conventional() if isinstance(value, TropicalExpr) else value
    if not is_value(value) or exact(value).free_symbols:
        kind = "a formula with symbols" if is_value(value) else kind_of(answer)
        raise InputError(f"A number is wanted here, not {kind}.")
    return exact(value)


def as_entries(answer: Any, count: int, noun: str = "numbers") -> list[Any]:
    """The entries of a list, a tuple, a vector, a point as `Solution.point` gives it, or text for one."""
    answer = entries_in(answer) if isinstance(answer, str) else _listed(answer)
    entries = answer.values() if isinstance(answer, Mapping) else answer
    entries = list(islice(entries, count + 1)) if isinstance(entries, Iterable) else []
    if isinstance(answer, set | frozenset | sympy.Set) or len(entries) != count:
        raise InputError(f"A list of {count} {noun} is wanted here.")
    return entries


def as_members(answer: Any) -> list[Any]:
    """The members of a set or a list, the rows of a matrix, or those of text for one of these."""
    if isinstance(answer, str):
        return [] if says_no_solution(answer) else entries_in(answer)
    if isinstance(answer, set | frozenset | sympy.FiniteSet) or answer is sympy.EmptySet:
        return list(answer)
    if not is_sequence(answer):
        raise InputError(f"A set or a list is wanted here, not {kind_of(answer)}.")
    return answer.tolist() if isinstance(answer, TropicalMatrix) else items_of(answer, None)


def as_numbers(answer: Any, count: int) -> list[sympy.Expr]:
    return [as_number(entry) for entry in as_entries(answer, count)]


def as_expression(answer: Any, semifield: Semifield, symbols: Sequence[sympy.Symbol]) -> TropicalExpr:
    """An expression, or text for one, in which the tropical ones of the `symbols` are tropical."""
    expr = _read_tropical(answer, semifield, symbols) if isinstance(answer, str) else answer
    if not is_value(expr) and not hasattr(expr, "as_scalar"):
        raise InputError(f"A {semifield.name} expression is wanted here, not {kind_of(expr)}.")
    expr = semifield(expr)
    tropical = {name_of(symbol) for symbol in symbols if isinstance(symbol, TropicalSymbol)}
    if ordinary := tropical & {name_of(s) for s in expr.free_symbols - set(tropical_symbols(expr))}:
        raise InputError(f"{min(ordinary)} is an ordinary symbol. Take it from {semifield}.symbols.")
    return expr


def as_solutions(answer: Any, right: SolutionSet, setting: Setting) -> Claim:
    """Constraints. For one unknown, they may also be a number or a set of numbers."""
    is_single, symbols = len(right.unknowns) == 1, [*right.unknowns, *right.parameters]
    if isinstance(answer, str):
        values = set_in(answer, setting.semifield) if is_single else None
        answer = constraints_in(answer) if values is None else values
    if is_single and isinstance(answer, list | tuple) and answer and all(map(_is_number, answer)):
        values_typed = ", ".join(str(as_number(entry)) for entry in answer)
        interval = f', and for an interval "[{values_typed}]"' * (len(answer) == 2)
        raise InputError(f"For single values write a set, as in {{{values_typed}}}{interval}.")
    if setting.is_ordinary or is_nameless(right):
        answer = _in_ordinary_arithmetic(answer, right, setting)
    if is_single and isinstance(answer, SolutionSet) and answer.semifield is not right.semifield:
        answer = answer.as_set()
    if is_single and isinstance(answer, sympy.Set | set | frozenset):
        return _membership(right.unknowns[0], answer)
    line = read_line(right.semifield, answer, symbols)
    if isinstance(line, TropicalExpr):
        if is_single and not line.has(*right.unknowns):
            return both(read_claims(right.semifield, sympy.Eq(right.unknowns[0], line)))
        raise InputError('Constraints are wanted here, such as x <= 2, or a set such as "[0, 2]".')
    return line


def is_truth(value: Any) -> bool:
    """Whether it is True or False, as Python, SymPy, NumPy or `prove` gives them."""
    is_numpy = getattr(value, "dtype", None) == "bool" and getattr(value, "size", None) == 1
    return is_numpy or isinstance(value, bool | BooleanAtom | Verdict)


def is_set_of_things(answer: Any) -> bool:
    """Whether it is a finite set of points, words or tropical formulas, and so no `SolutionSet`."""
    return isinstance(answer, set | frozenset | sympy.FiniteSet) and any(
        isinstance(member, tuple | sympy.Tuple)
        or (isinstance(member, str) and WORDS.fullmatch(member))
        or (isinstance(member, TropicalExpr) and member.free_symbols)
        for member in answer
    )


def is_nameless(right: SolutionSet) -> bool:
    """Whether it stands for a plain set of numbers."""
    return [x.name for x in right.unknowns] == [NAMELESS] and not right.parameters


def kind_of(answer: Any) -> str:
    """The name of its type, with an article."""
    name = type(answer).__name__
    return f"an {name}" if name[0] in "AEIOaeio" else f"a {name}"


def _read_tropical(text: str, semifield: Semifield, symbols: Sequence[sympy.Symbol]) -> Any:
    """The reader sends conventional text to from_conventional, but a student is to translate it."""
    try:
        return semifield.parse(text, symbols=symbols)
    except ParseError as error:
        if "from_conventional" not in error.reason or has_tropical_sign(text, semifield, symbols):
            raise
        best = "max" if semifield.direction > 0 else "min"
        product = "times" if semifield.is_multiplicative else "plus"
        advice = f"Write it in {semifield.name}, with + for {best} and * for {product}."
        advice += " Use / for minus, and ^ for a multiple." * (not semifield.is_multiplicative)
        raise ParseError(f"This is conventional notation. {advice}", error.text, error.position) from None


def _in_ordinary_arithmetic(answer: Any, right: SolutionSet, setting: Setting) -> Any:
    """Text without a tropical sign, and constraints of any semifield, by what they say of ordinary values."""
    if isinstance(answer, list | tuple):
        return [_in_ordinary_arithmetic(each, right, setting) for each in answer]
    if (
        isinstance(answer, Statement | Boolean)
        and (own := semifield_in(answer))
        and own is not right.semifield
    ):
        claims = read_claims(own, answer)
        return both(read_claims(right.semifield, [each.conventional() for each in claims]))
    if not isinstance(answer, str) or says_no_solution(answer):
        return answer
    text, symbols = without_connective(answer), [*right.unknowns, *right.parameters]
    if has_tropical_sign(text, setting.semifield, symbols):
        return text
    return right.semifield.from_conventional(text, symbols=symbols)


def _membership(x: TropicalSymbol, values: Any) -> Claim:
    values = _as_set(values, x.semifield)
    if beyond := _beyond(values, x.semifield):
        numbers = (
            f"positive numbers, as in {x.semifield.name}" if x.semifield.is_multiplicative else "real numbers"
        )
        raise InputError(f"A set holds only finite {numbers}, and so not {beyond[0]}.")
    return both(read_claims(x.semifield, values.contains(sympy.Symbol(x.name, real=True))))


def _as_set(values: Any, semifield: Semifield) -> sympy.Set:
    if isinstance(values, sympy.Set):
        return values
    return sympy.FiniteSet(*(as_number(value, semifield) for value in values))


def _beyond(values: sympy.Set, semifield: Semifield) -> list[sympy.Basic]:
    """The members and intervals that no unknown of the semifield reaches, and that constraints would lose."""
    if isinstance(values, sympy.Union):
        return [each for part in values.args for each in _beyond(part, semifield)]
    is_times = semifield.is_multiplicative
    if isinstance(values, sympy.FiniteSet):
        return [each for each in values if each.is_real is False or (is_times and each.is_nonpositive)]
    return [values] if is_times and values.is_Interval and values.start.is_extended_negative else []


def _listed(answer: Any) -> Any:
    """A SymPy matrix as its rows, and a vector as its entries. Anything else stays."""
    if isinstance(answer, sympy.MatrixBase):
        return answer.flat() if 1 in answer.shape else answer.tolist()
    return answer


def _is_number(entry: Any) -> bool:
    return is_value(entry) and not getattr(entry, "free_symbols", ())


def _is_constraint(entry: Any) -> bool:
    return isinstance(entry, Statement | Boolean) and not isinstance(entry, sympy.Symbol | BooleanAtom)


def _from_text(text: str, semifield: Semifield | None) -> Any:
    if WORDS.fullmatch(text):
        return text
    if semifield is not None:
        return normal_form(semifield.parse(text))
    with suppress(InputError):
        return as_number(text)
    raise InputError(
        f"The text {text!r} does not tell its semifield. Write MaxPlus.parse(text), or the like."
    )
