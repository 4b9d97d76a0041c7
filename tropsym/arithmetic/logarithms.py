"""Exact logarithms and exponentials, which carry the times semifields to the plus ones and back."""

from __future__ import annotations

import sympy

from tropsym.arithmetic.combinations import expression, over_coprime_base
from tropsym.arithmetic.exact import check_bits, exact_power
from tropsym.arithmetic.numerals import LONG_BITS, rational
from tropsym.arithmetic.real import Real, Scalar, from_sympy, sign


def logarithm(value: sympy.Expr) -> Scalar:
    """log of a positive value, split over its factors as far as they are sure to be positive."""
    result: Scalar = 0
    doubtful = []
    for factor in sympy.Mul.make_args(value):
        base, exponent = (factor, sympy.S.One) if factor.is_Rational else factor.as_base_exp()
        # A real power that is no integer exists only for a positive base.
        if exponent.is_integer is not False and not _is_positive(base):
            doubtful.append(factor)
        elif base is sympy.E:
            result += from_sympy(exponent)
        elif exponent != 1:
            result += logarithm(base) * from_sympy(exponent)
        elif base.is_Add and (parts := base.primitive())[0] != 1:
            result += logarithm(parts[0]) + logarithm(parts[1])  # SymPy turns 2 (1 + √3) into 2 + 2√3
        else:
            result += from_sympy(sympy.log(base, evaluate=False))
    if len(doubtful) == 1 and doubtful[0].is_Pow and doubtful[0].exp.is_odd:
        return result + logarithm(doubtful[0].base) * from_sympy(doubtful[0].exp)
    if doubtful:  # only their product is known to be positive, as in -k or k²
        result += from_sympy(sympy.log(sympy.Mul(*doubtful), evaluate=False))
    return result


def exponential(number: Scalar) -> sympy.Expr:
    """e to the number, as a product of powers where the number is made of logarithms."""
    if not isinstance(number, Real):
        return sympy.exp(rational(number))
    denominator = expression(number.denominator) if number.denominator else sympy.S.One
    exponents: dict[sympy.Expr, sympy.Expr] = {}
    for atom, weight in over_coprime_base(number.parts).items():
        log = next((f for f in sympy.Mul.make_args(atom) if isinstance(f, sympy.log)), None)
        base, share = (sympy.E, atom) if log is None else (log.args[0], None if atom is log else atom / log)
        term = rational(weight) if share is None else rational(weight) * share
        exponents[base] = exponents[base] + term if base in exponents else term
    powers = [
        (base, exponent / denominator if number.denominator else exponent)
        for base, exponent in exponents.items()
    ]
    integral = [(base, exponent) for base, exponent in powers if base.is_Integer and exponent.is_Rational]
    check_bits(sum(abs(e.p) * (base.p.bit_length() - 1) // e.q for base, e in integral))
    # SymPy would merge these into a root of its own integer, and take minutes to look for its factors.
    long_roots = [(b, e) for b, e in integral if b.p.bit_length() > LONG_BITS and e.q > 1]
    product = sympy.Mul(*(exact_power(*power) for power in powers if power not in long_roots))
    factors = [sympy.Pow(*power, evaluate=False) for power in long_roots]
    if not factors:
        return product
    return sympy.Mul(*(f for f in sympy.Mul.make_args(product) if f != 1), *factors, evaluate=False)


def _is_positive(base: sympy.Expr) -> bool:
    return sign(from_sympy(base)) > 0 if base.is_number else bool(base.is_positive)
