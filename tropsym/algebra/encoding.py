"""Claims as systems of rows, without multiplying anything out.

In levels a monomial is linear, and a sum is the greatest of its terms. So m s ≤ 𝟙, for a monomial m and a
sum s, says that m t ≤ 𝟙 for *all* terms t of s, and m s⁻¹ ≤ 𝟙 says that m t⁻¹ ≤ 𝟙 for *some* term. A second
sum in a product gets a column of its own, which is at least all of its terms, or at most one of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import sympy

from tropsym.algebra.claims import Claim, Conjunction
from tropsym.algebra.columns import Columns, declared_sign, symbol_of
from tropsym.algebra.constraints import Constraint, Equation, StrictInequality
from tropsym.algebra.conventional import from_conventional
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, fresh_symbol
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    power,
)
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.real import Real, Scalar, from_sympy, is_symbolic, sign, split_symbolic, whole
from tropsym.errors import InputError, UndecidableError
from tropsym.limiting import check_limit
from tropsym.polyhedra.quantifiers import Elimination, eliminate
from tropsym.polyhedra.rows import Row, normalized
from tropsym.polyhedra.systems import FALSE, TRUE, System, all_of, any_of, inequality, rewritten

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

# A row of so many entries takes about as much memory as a term.
_ENTRIES_PER_TERM = 30


@dataclass(frozen=True)
class Encoding:
    """The system of some claims and of the declared signs, with what its columns stand for.

    A column whose base is a sum is *auxiliary*: the claims hold where it has a value that meets the system.
    """

    frame: Frame
    system: System
    signs: System
    """The part of the system that only restates declared signs."""
    opaque: frozenset[str]
    """The names of the symbols that rows cannot see: those in exponents, or inside sin and the like."""

    @cached_property
    def auxiliary(self) -> list[int]:
        return [column for column, base in enumerate(self.frame.bases) if isinstance(base, TropicalAdd)]

    def eliminated(self, count: int) -> Elimination:
        """The system without its first `count` columns and the auxiliary ones."""
        return eliminate(self.system, self.frame.width, [*self.auxiliary[::-1], *range(count)[::-1]])


def encode(
    semifield: Semifield,
    claims: Iterable[Claim],
    unknowns: Sequence[TropicalSymbol] = (),
    *,
    mu: TropicalSymbol | None = None,
    to_eliminate: bool = False,
    blindly: bool = False,
) -> Encoding:
    """The first columns are the unknowns, and the last is `mu`, which the claims may hold.

    A search gains from knowing that a sum is never below a term. Elimination is shorter without those rows.
    `blindly` takes a power with a symbolic exponent for one more free symbol, so that all slopes are numbers.
    """
    claims = list(claims)
    symbols = [symbol for symbol in quantities(*claims, *unknowns).values() if symbol != mu]
    mu = mu or fresh_symbol(semifield, "mu", symbols)
    encoder = _Encoder(Columns(semifield, unknowns, symbols), mu, to_eliminate, blindly)
    stated = all_of([*map(encoder.system, claims), *encoder.definitions])
    bases = encoder.columns.bases
    signs = all_of([encoder.system(declared_sign(base)) for base in bases])

    def padded(row: Row) -> Row:
        return (*row[:-2], *[0] * (len(bases) + 2 - len(row)), *row[-2:])

    if encoder.narrowest < len(bases) + 2:
        stated, signs = rewritten(stated, padded), rewritten(signs, padded)
    stand_ins = (base for base in bases if isinstance(base, TropicalConstant) and symbol_of(base) is None)
    opaque = encoder.in_exponents.union(*(base.free_symbols for base in stand_ins))
    return Encoding(
        Frame(semifield, tuple(bases), mu), all_of([stated, signs]), signs, frozenset(map(name_of, opaque))
    )


_MU = -1


@dataclass(frozen=True)
class _Monomial:
    """Exponents by column, a numeric level, and the exponents of sums that have no column yet."""

    exponents: dict[int, Scalar]
    level: Scalar
    sums: dict[TropicalAdd, Scalar]


class _Encoder:
    def __init__(self, columns: Columns, mu: TropicalSymbol, to_eliminate: bool, blindly: bool) -> None:
        self.columns = columns
        self.definitions: list[System] = []
        self.in_exponents: set[sympy.Symbol] = set()
        self._mu, self._to_eliminate, self._blindly = mu, to_eliminate, blindly
        self._terms: dict[TropicalAdd, list[_Monomial]] = {}
        self._written_out: set[tuple[TropicalAdd, int]] = set()
        self._defined: set[tuple[TropicalAdd, int]] = set()
        self._rows = 0
        self.narrowest = len(columns.bases) + 2
        """The length of the first rows. Later ones are longer if columns were added."""

    def system(self, claim: Claim) -> System:
        if isinstance(claim, Equation):
            return all_of(map(self.system, claim.inequalities))
        if isinstance(claim, Constraint):
            strict = isinstance(claim, StrictInequality)
            lhs, rhs = self._monomial(claim.lhs), self._monomial(claim.rhs)
            if lhs is None or rhs is None:
                return TRUE if lhs is None and not (strict and rhs is None) else FALSE
            return self._at_most_one(self._product([(lhs, 1), (rhs, -1)]), strict)
        if claim is sympy.true or claim is sympy.false:
            return TRUE if claim else FALSE
        return (all_of if isinstance(claim, Conjunction) else any_of)(map(self.system, claim.constraints))

    def _at_most_one(self, monomial: _Monomial, strict: bool = False) -> System:
        """Write one sum out term by term, a divisor if there is one, and give the others columns."""
        sums = [
            (each, exponent, side) for each, exponent in monomial.sums.items() if (side := sign(exponent))
        ]
        candidates = [each for each in sums if (each[0], each[2]) not in self._written_out]
        chosen = min(candidates, key=lambda each: each[2], default=None)
        # Many sums that are alike stay alike, and a search treats them better so.
        chosen = chosen if len(sums) <= 2 else None
        exponents = dict(monomial.exponents)
        for each in sums:
            if each is not chosen:
                column = self._column(each[0], each[2])
                exponents[column] = whole(exponents.get(column, 0) + each[1])
        rest = _Monomial(exponents, monomial.level, {})
        if chosen is None:
            return inequality(self._row(rest), strict=strict)
        total, exponent, side = chosen
        if any(term.sums for term in self._terms[total]):
            self._written_out.add((total, side))  # a second copy of nested sums could double at each depth
        parts = [self._product([(rest, 1), (term, exponent)]) for term in self._terms[total]]
        return (all_of if side > 0 else any_of)([self._at_most_one(part, strict) for part in parts])

    def _column(self, total: TropicalAdd, side: int) -> int:
        """A column that is at least the sum (side 1), or at most it (side -1)."""
        column = self.columns.place(total)
        own = _Monomial({column: 1}, 0, {})
        if (total, side) not in self._defined:
            self._defined.add((total, side))
            parts = [self._product([(term, side), (own, -side)]) for term in self._terms[total]]
            self.definitions.append((all_of if side > 0 else any_of)(list(map(self._at_most_one, parts))))
            if not self._to_eliminate:
                self._column(total, 1)
        return column

    def _row(self, monomial: _Monomial) -> Row:
        slopes: list[Scalar] = [0] * (len(self.columns.bases) + 1)
        for column, exponent in monomial.exponents.items():
            slopes[column] = exponent
        self._rows += 1
        cost = self._rows * len(slopes) // _ENTRIES_PER_TERM
        check_limit("terms", cost, "The inequalities would take as much room as {} terms")
        return normalized((*slopes, monomial.level))

    def _monomial(self, expr: TropicalExpr) -> _Monomial | None:
        """None for 𝟘."""
        if isinstance(expr, TropicalSymbol):
            return _Monomial({_MU if expr == self._mu else self.columns.place(expr): 1}, 0, {})
        if isinstance(expr, TropicalConstant):
            return self._constant(expr)
        if isinstance(expr, TropicalAdd):
            if expr not in self._terms:
                self._terms[expr] = list(filter(None, map(self._monomial, expr.operands)))
            return _Monomial({}, 0, {expr: 1}) if self._terms[expr] else None
        if isinstance(expr, TropicalMul):
            factors = [(factor, 1) for factor in map(self._monomial, expr.operands) if factor is not None]
            return self._product(factors) if len(factors) == len(expr.operands) else None
        if not isinstance(expr, TropicalPow):
            raise InputError(f"{expr} has no fixed size. Give it one with at_size first.")
        base, exponent = self._monomial(expr.base), from_sympy(expr.exp)
        if isinstance(exponent, Real):
            self.columns.refuse_unknowns_in(expr.exp)
            self.in_exponents |= expr.exp.free_symbols
        if base is None:
            return self._monomial(expr.semifield.zero**expr.exp)
        if self._blindly and is_symbolic(exponent):
            return self._blind_power(expr.base, exponent)
        if isinstance(expr.base, TropicalSymbol):
            return _Monomial(dict.fromkeys(base.exponents, exponent), 0, {})
        return self._product([(base, exponent)])

    def _blind_power(self, base: TropicalExpr, exponent: Scalar) -> _Monomial | None:
        if isinstance(base, TropicalAdd):
            with suppress(UndecidableError):
                side = sign(exponent) or 1
                terms = (power(term, side * exponent) for term in base.operands)
                return self._monomial(base.semifield.sum(terms) ** side)
        number, atoms = split_symbolic(exponent)
        powers = _Monomial({self.columns.place(base**atom): weight for atom, weight in atoms.items()}, 0, {})
        return self._product([(powers, 1), (self._monomial(base) or powers, number)])

    def _constant(self, constant: TropicalConstant) -> _Monomial | None:
        if constant.level is None:
            return None
        value, semifield = constant.value, constant.semifield
        if value.free_symbols:
            if (opened := self.columns.opened(constant)) is not None:
                return self._monomial(opened)
            if value.has(sympy.Max, sympy.Min, sympy.Abs):
                elements = list(filter(self.columns.is_element, value.free_symbols))
                with suppress(InputError):
                    if (opened := from_conventional(semifield, value, variables=elements)) != constant:
                        return self._monomial(opened)
        level, exponents = self.columns.split(constant.level)
        return _Monomial(exponents, level, {})

    def _product(self, powers: Iterable[tuple[_Monomial, Scalar]]) -> _Monomial:
        exponents: dict[int, Scalar] = {}
        sums: dict[TropicalAdd, Scalar] = {}
        level: Scalar = 0
        for monomial, times in powers:
            level += monomial.level * times
            for column, exponent in monomial.exponents.items():
                exponents[column] = whole(exponents.get(column, 0) + exponent * times)
            for total, exponent in monomial.sums.items():
                sums[total] = whole(sums.get(total, 0) + exponent * times)
        level, symbolic = self.columns.split(level) if isinstance(level, Real) else (level, {})
        for column, exponent in symbolic.items():
            exponents[column] = whole(exponents.get(column, 0) + exponent)
        return _Monomial(exponents, whole(level), sums)
