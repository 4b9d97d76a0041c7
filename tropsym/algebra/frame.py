"""The dictionary between expressions and rows.

Under the isomorphism onto max-plus, the inequality monomial ≤ 𝟙 is a row: its exponents are the slopes,
and the level of its coefficient is the constant. The last variable is λ, which lies above the objective.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, both, either
from tropsym.algebra.constraints import Constraint, Equation, StrictInequality
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.polynomial import MonomialWriter, Polynomial
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar, absolute, divide, sign
from tropsym.errors import UndecidableError
from tropsym.polyhedra.rows import Row, negated
from tropsym.polyhedra.systems import AnyOf, Fact, Strict, System, conjuncts, row_of

LAMBDA = -2
"""The place of λ in a row."""


def objective_rows(polynomial: Polynomial) -> list[Row]:
    """The rows of polynomial ≤ λ."""
    return [(*exponents, -1, level) for exponents, level in polynomial.terms.items()]


def constraint_rows(polynomial: Polynomial) -> list[Row]:
    """The rows of polynomial ≤ 𝟙."""
    return [(*exponents, 0, level) for exponents, level in polynomial.terms.items()]


@dataclass(frozen=True)
class Frame:
    """What the columns of the rows stand for: the bases, then λ, which is written as `mu`."""

    semifield: Semifield
    bases: tuple[TropicalExpr, ...]
    mu: TropicalSymbol

    @property
    def width(self) -> int:
        return len(self.bases) + 1

    @cached_property
    def _write(self) -> MonomialWriter:
        return MonomialWriter(self.semifield, (*self.bases, self.mu))

    def solved(self, row: Row, column: int = LAMBDA) -> TropicalExpr:
        """The monomial m for which the row says m ≤ x, or m ≤ x⁻¹ if x has a positive exponent there."""
        scale = absolute(row[column])
        entries = list(row) if scale == 1 else [entry and divide(entry, scale) for entry in row]
        entries[column] = 0
        return self._write(entries[:-1], entries[-1])

    def monomial(self, row: Row) -> TropicalExpr:
        """The monomial that the row keeps at most 𝟙."""
        return self._write(row[:-1], row[-1])

    def objective(self, rows: Iterable[Row]) -> TropicalExpr:
        """The least λ that the rows allow."""
        return self.semifield.sum(self.solved(row) for row in rows if row[LAMBDA])

    def constraint(self, row: Row, kind: type[Constraint] = Constraint) -> Constraint:
        """A row with every power on the side where its exponent is positive."""
        *slopes, level = row
        left = [0 if _is_negative(slope) else slope for slope in slopes]
        right = [a - b for a, b in zip(left, slopes, strict=True)]
        on_right = not any(right) or (any(left) and _is_negative(level))
        sides = self._write(left, 0 if on_right else level), self._write(right, -level if on_right else 0)
        return kind.unevaluated(self.semifield, *sides)

    def constraints(self, rows: Iterable[Row]) -> list[Constraint]:
        """The rows, with two opposite ones as an equation."""
        waiting = dict.fromkeys(rows)
        found = []
        for row in list(waiting):
            if row in waiting:
                is_equation = waiting.pop(negated(row), True) is None
                each = self.constraint(row, Equation if is_equation else Constraint)
                is_backwards = is_equation and not each.lhs.free_symbols
                found.append(self.constraint(negated(row), Equation) if is_backwards else each)
        return found

    def claim(self, system: System) -> Claim:
        """A system as constraints between monomials, joined by *and* and *or*."""
        if isinstance(system, AnyOf):
            return either(map(self.claim, system.parts))
        if isinstance(system, Strict):
            return self.constraint(system.row, StrictInequality)
        parts = conjuncts(system)
        others = (self.claim(part) for part in parts if not isinstance(part, tuple))
        return both([*self.constraints(part for part in parts if isinstance(part, tuple)), *others])

    def bounds(self, column: int, below: Sequence[Fact], above: Sequence[Fact]) -> Bounds:
        """Formula (8) of the paper: ⊕ of the lower bounds ≤ x ≤ (⊕ of the bounds of x⁻¹)⁻¹, with μ for λ."""
        lower, inverse = (
            self.semifield.sum(self.solved(row_of(fact), column) for fact in side) for side in (below, above)
        )
        return Bounds(self.bases[column], lower, inverse**-1 if above else None)


def fresh_symbol(semifield: Semifield, name: str, taken: Sequence[TropicalExpr]) -> TropicalSymbol:
    """The symbol of that name, or with an index if the expressions use the name already."""
    used = {name_of(symbol) for expr in taken for symbol in expr.free_symbols}
    names = chain([name], (f"{name}{index}" for index in count()))
    return TropicalSymbol(semifield, next(each for each in names if name_of(each) not in used))


def _is_negative(number: Scalar) -> bool:
    with suppress(UndecidableError):
        return sign(number) < 0
    return False
