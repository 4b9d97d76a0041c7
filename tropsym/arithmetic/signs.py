"""Decide the sign of a combination of atoms, exactly or not at all."""

from __future__ import annotations

from contextvars import ContextVar
from functools import lru_cache
from math import lcm
from typing import Protocol

import sympy
from sympy.polys.polyerrors import NotAlgebraic

from tropsym.arithmetic.balls import enclose, estimate
from tropsym.arithmetic.combinations import Combination, expression, is_integer_log, over_coprime_base
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import UndecidableError
from tropsym.limiting import limit

_FIRST_BITS = 256
_BITS_BEFORE_PROOF = 4096
_LARGEST_TESTED_POWER = 200


class ImpossibleSignsError(UndecidableError):
    """The signs that are assumed contradict each other, as p < 0 and p² + p + 2 < 0 do.

    Assumptions are known only as far as they are linear, so such a clash shows late, and without a proof.
    """

    def __init__(self, message: str = "No values of the symbols have all the assumed signs.") -> None:
        super().__init__(message)


class Knowledge(Protocol):
    def signs(self, level: sympy.Expr) -> set[int]:
        """The signs that an expression in symbols can have."""


ASSUMED: ContextVar[Knowledge | None] = ContextVar("assumed", default=None)
"""What is known beyond the declarations of the symbols, during one call with `given=` or in one case."""


def combination_sign(combination: Combination) -> int:
    """-1, 0 or 1. A ball that misses zero proves a sign; only algebra proves zero."""
    if not combination:
        return 0
    value, error = estimate(combination)
    if abs(value) > error:
        return 1 if value > 0 else -1
    if any(atom.free_symbols for atom in combination):
        return symbolic_sign(expression(over_coprime_base(combination)))
    # Except for logarithms of integers, a proof can take far longer than many more digits.
    proof_bits = _FIRST_BITS if all(map(is_integer_log, combination)) else _BITS_BEFORE_PROOF
    bits = _FIRST_BITS
    while bits <= max(16 * limit("digits") - 1, proof_bits):
        ball = enclose(combination, bits)
        if ball > 0 or ball < 0:
            return 1 if ball > 0 else -1
        if bits == proof_bits and _is_zero(over_coprime_base(combination)):
            return 0
        bits *= 4
    raise UndecidableError(
        f"Cannot decide whether {mentioned(expression(combination))} is zero: it agrees with 0 to "
        f"{limit('digits'):,} digits, but no proof was found. Simplify the numbers that it comes from."
    )


def symbolic_sign(value: sympy.Expr) -> int:
    """The sign that follows from the assumptions on the symbols."""
    sign = _assumed_sign(value)
    if sign is not None:
        return sign
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(_factored(value))]
    powers = [(b, e) if e.is_Integer else (b**e, sympy.S.One) for b, e in factors]
    signs = [
        {sign} if (sign := _assumed_sign(base)) is not None else _known_signs(base) for base, _ in powers
    ]
    possible = {1}
    for each, (_, exponent) in zip(signs, powers, strict=True):
        possible = {a * b ** abs(exponent.p) for a in possible for b in each}
    if len(possible) == 1 or len(possible := possible & _known_signs(value)) == 1:
        return possible.pop()
    question = next((base for each, (base, _) in zip(signs, powers, strict=True) if len(each) > 1), value)
    symbols = sorted(value.free_symbols, key=str)
    unsigned = [s for s in symbols if not (s.is_positive or s.is_negative)]
    # The sign of its one symbol does not settle a sum such as q - 1.
    if unsigned and (len(unsigned) > 1 or not value.is_Add):
        name = unsigned[0].name
        advice = f"Declare the sign of {name}, as in sympy.Symbol({name!r}, positive=True) or negative=True"
        advice += f" (--positive {name} on the command line)."
    else:
        advice = "Give its symbols values, or write them with a positive d, as in p = q + d or p = 1 + d."
    advice += " Or take each sign in turn, as in by_cases(minimize, f, bounds)."
    raise UndecidableError(f"Cannot decide the sign of {mentioned(value)}. {advice}", question)


def _known_signs(value: sympy.Expr) -> set[int]:
    knowledge = ASSUMED.get()
    return {-1, 0, 1} if knowledge is None else knowledge.signs(value)


_factored = lru_cache(maxsize=4096)(sympy.factor)


@lru_cache(maxsize=4096)
def _assumed_sign(value: sympy.Expr) -> int | None:
    for rewrite in (lambda form: form, _factored):
        form = rewrite(value)
        if form.is_zero:
            return 0
        if form.is_positive or form.is_negative:
            return 1 if form.is_positive else -1
    return None


def _is_zero(combination: Combination) -> bool:
    if all(map(is_integer_log, combination)):
        return not combination  # logarithms of coprime integers are linearly independent
    value = expression(combination)
    if all(isinstance(atom, sympy.log) for atom in combination):
        scale = lcm(*(int(weight.q) for weight in combination.values()))
        powers = {atom.args[0]: int((weight * scale).p) for atom, weight in combination.items()}
        if max(map(abs, powers.values())) <= _LARGEST_TESTED_POWER:
            value = sympy.Mul(*(base**exponent for base, exponent in powers.items())) - 1
    try:
        return sympy.minimal_polynomial(value).is_Symbol
    except (NotAlgebraic, NotImplementedError):
        try:
            return sympy.simplify(value) == 0
        except OverflowError:
            raise UndecidableError(
                "These numbers are too large to be compared. Work with their logarithms."
            ) from None
