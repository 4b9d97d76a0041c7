"""Atoms as monomials, so that flint can multiply and cancel their combinations as polynomials.

An atom is a SymPy expression that is neither a sum nor a rational multiple: 1, √2, log 3, exp(1/5), p·q.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import lcm
from operator import add, sub

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

ONE = sympy.S.One
_NO_POWER = fmpq(0)
_HIGHEST_DEGREE = 100_000

Weighted = tuple[sympy.Expr, fmpq]


class AtomRing:
    """Polynomials in generators of which some atoms are products, such as exp(1/5) for exp(2/5) and e.

    The generators count as independent, which √2 is not. So an identity of polynomials is true of the
    numbers, but a polynomial other than 0 can still have the value 0.
    """

    def __init__(self, atoms: Iterable[sympy.Expr]) -> None:
        powers = {atom: _powers(atom) for atom in atoms}
        scales: dict[tuple[sympy.Expr, sympy.Expr], int] = {}
        for found in powers.values():
            for generator, exponent in found.items():
                scales[generator] = lcm(scales.get(generator, 1), int(exponent.q))
        self._steps = tuple((base, unit / scale) for (base, unit), scale in scales.items())
        self._degrees = {
            atom: [int((found.get(generator, _NO_POWER) * scale).p) for generator, scale in scales.items()]
            for atom, found in powers.items()
        }
        self.polynomials = fmpq_mpoly_ctx.get(("t", len(scales)))

    @property
    def has_gcds(self) -> bool:
        """Whether the degrees are low enough for them. With exp(1/1000003), e is a millionth power."""
        return all(abs(k) <= _HIGHEST_DEGREE for degrees in self._degrees.values() for k in degrees)

    def lifted(self, *combinations: Mapping[sympy.Expr, fmpq]) -> tuple[list[fmpq_mpoly], list[int]]:
        """The combinations over their greatest common monomial, and the degrees of that monomial."""
        degrees = [self._degrees[atom] for each in combinations for atom in each]
        least = [min(column) for column in zip(*degrees, strict=True)]
        return [
            self.polynomials.from_dict(
                {tuple(map(sub, self._degrees[atom], least)): weight for atom, weight in each.items()}
            )
            for each in combinations
        ], least

    def lowered(self, polynomial: fmpq_mpoly, shift: Sequence[int] = ()) -> Iterator[Weighted]:
        """The weighted atoms of a polynomial, times the monomial that has the degrees `shift`."""
        for degrees, weight in polynomial.terms():
            counts = map(int, map(add, degrees, shift) if shift else degrees)
            factors = tuple((*step, count) for step, count in zip(self._steps, counts, strict=True) if count)
            for atom, share in _monomial(factors):
                yield atom, weight * share


def split(product: sympy.Expr) -> tuple[Weighted, ...]:
    """Weighted atoms of a product, which may hold sums: √(1 + √2) squared is one."""
    if any(factor.is_Add for factor in sympy.Mul.make_args(product)):
        product = sympy.expand_mul(product, deep=False)
    terms = (term.as_coeff_Mul() for term in sympy.Add.make_args(product))
    return tuple((atom, fmpq(c.p, c.q)) for c, atom in terms)


@lru_cache(maxsize=65536)
def _monomial(factors: tuple[tuple[sympy.Expr, sympy.Expr, int], ...]) -> tuple[Weighted, ...]:
    return split(sympy.Mul(*(base ** (step * count) for base, step, count in factors)))


@lru_cache(maxsize=65536)
def _powers(atom: sympy.Expr) -> dict[tuple[sympy.Expr, sympy.Expr], fmpq]:
    """An atom as a product of rational powers of generators base ** unit."""
    result: dict[tuple[sympy.Expr, sympy.Expr], fmpq] = {}
    for factor in () if atom is ONE else sympy.Mul.make_args(atom):
        base, exponent = factor.as_base_exp()
        multiple, unit = exponent.as_coeff_Mul()
        result[base, unit] = result.get((base, unit), _NO_POWER) + fmpq(multiple.p, multiple.q)
    return result
