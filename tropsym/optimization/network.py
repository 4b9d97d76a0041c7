"""A problem as a graph, if each of its monomials compares two unknowns or bounds one.

Node k stands for the unknown xₖ, and the `ORIGIN` for 𝟙. The inequality a xᵢ ≤ xⱼ is an arc i → j that
weighs a. A term a xᵢ xⱼ⁻¹ of the objective is at most λ, which makes it an arc that weighs a λ⁻¹. There is a
solution exactly if no cycle weighs more than 𝟙.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim
from tropsym.algebra.columns import Columns, level_signs
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA, Frame, fresh_symbol
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    is_zero,
    power,
)
from tropsym.algebra.printing.text import unicode_text
from tropsym.arithmetic.real import Real, Scalar, divide, from_sympy, whole
from tropsym.errors import InfeasibleError, NotTropicalError
from tropsym.graphs.domains import Slopes, Terms
from tropsym.graphs.parametric import Arc
from tropsym.graphs.structure import from_first_node
from tropsym.optimization.tableau import clash_error
from tropsym.polyhedra.rows import Row, unit_row

ORIGIN = 0

# A product of sums with more terms than this is left to the search, which does not multiply it out.
# Terms with many factors are hardly ever arcs, so those are given up far sooner.
_MOST_MULTIPLIED, _FEW_FACTORS = 50_000, 4

_Powers = tuple[tuple[int, Scalar], ...]
"""Exponents by column. A column may come twice, and that of λ is -1."""
_Monomial = tuple[Scalar, _Powers]


class NotNetworkError(NotTropicalError):
    """A problem is no network, because of its `part`. The message says what that holds."""


@dataclass(frozen=True)
class Network:
    """The slopes of the arcs, and the columns of the `frame`, are the parameters and then λ.

    The `source` of an arc is its constraint, or None in the objective. If its unknowns had an
    exponent there other than ±1, it is a root of that monomial, and `exponents` has the size of the exponent.
    """

    unknowns: tuple[TropicalSymbol, ...]
    frame: Frame
    arcs: Sequence[Arc]
    exponents: Mapping[Arc, Scalar]

    @property
    def size(self) -> int:
        return len(self.unknowns) + 1

    @cached_property
    def nodes(self) -> dict[TropicalSymbol, int]:
        return {x: node for node, x in enumerate(self.unknowns, 1)}

    @cached_property
    def signs(self) -> list[Row]:
        """What is declared about the parameters."""
        bases, width = self.frame.bases, self.frame.width
        excluded = ((j, side) for j, base in enumerate(bases) for side in {-1, 1} - level_signs(base))
        return [tuple(side * entry for entry in unit_row(width, j)) for j, side in excluded]

    @cached_property
    def symbols(self) -> tuple[TropicalExpr, ...]:
        """What each node stands for."""
        return self.frame.semifield.one, *self.unknowns

    def polynomial(self, terms: Terms) -> TropicalExpr:
        """The weight of some paths, in the parameters and μ."""
        return self.frame.semifield.sum(self.frame.monomial((*slopes, c)) for slopes, c in terms.items())

    def bounds(self, node: int, below: Mapping[int, Terms], above: Mapping[int, Terms]) -> Bounds:
        """The bounds of an unknown, from the paths that lead to it and from it."""

        def weights(terms: Terms) -> list[TropicalExpr]:
            return [self.frame.monomial((*slopes, level)) for slopes, level in terms.items()]

        return between(self.unknowns[node - 1], self.symbols, below, above, weights)

    def written(self, arc: Arc) -> Any:
        """The term of the objective, or the constraint between monomials, that an arc came from."""
        ends = {arc.tail: 1, arc.head: -1} if arc.tail != arc.head else {}
        ends.pop(ORIGIN, None)
        frame = Frame(
            self.frame.semifield, (*(self.symbols[node] for node in ends), *self.frame.bases), self.frame.mu
        )
        row = tuple(
            whole(entry * self.exponents.get(arc, 1)) for entry in (*ends.values(), *arc.slopes, arc.level)
        )
        return frame.solved(row) if row[LAMBDA] else frame.constraint(row)

    def clash(self, cycles: Sequence[Sequence[Arc]]) -> InfeasibleError:
        """The error for cycles that cannot all weigh at most 𝟙. Of a sum it names only one term."""
        cycles = list(map(from_first_node, cycles))
        culprits = (
            self.written(arc) if isinstance(arc.source.lhs, TropicalAdd) else arc.source
            for cycle in cycles
            for arc in cycle
        )
        error = clash_error(tuple(dict.fromkeys(culprits)))
        lines, semifield = [error.args[0]], self.frame.semifield
        too_much = f"weigh {'more' if semifield.direction > 0 else 'less'} than {semifield.one.value}"
        for cycle in cycles:
            *slopes, level = map(sum, zip(*((*arc.slopes, arc.level) for arc in cycle), strict=True))
            weight = unicode_text(self.frame.monomial((*slopes, level)))
            stops = " → ".join("𝟙" if n == ORIGIN else unicode_text(self.symbols[n]) for n in nodes_on(cycle))
            lines += [f"The cycle {stops} weighs {weight}, but no cycle may {too_much}."] * (len(cycle) > 1)
        return InfeasibleError("\n".join(lines), error.constraints)


def nodes_on(cycle: Sequence[Arc]) -> list[int]:
    """The nodes of a cycle from the first on, and back to it."""
    arcs = from_first_node(cycle)
    return [arcs[0].tail, *(arc.head for arc in arcs)]


def between(
    x: TropicalSymbol,
    symbols: Sequence[TropicalExpr],
    below: Mapping[int, Any],
    above: Mapping[int, Any],
    weights: Callable[[Any], Iterable[TropicalExpr]] | None = None,
) -> Bounds:
    """The bounds of an unknown, from the paths to it and from it. Each is a level, or else has `weights`."""
    semifield = x.semifield
    weights = weights or (lambda level: [TropicalConstant.at_level(semifield, level)])
    lower, inverse = (
        semifield.sum(w * power(symbols[j], exponent) for j, path in side.items() for w in weights(path))
        for side, exponent in ((below, 1), (above, -1))
    )
    return Bounds(x, lower, inverse**-1 if above else None)


def read_network(
    objective: TropicalExpr,
    constraints: Iterable[Claim],
    unknowns: tuple[TropicalSymbol, ...],
    parameters: Sequence[sympy.Symbol],
) -> Network:
    """The graph of a problem, in which < counts as ≤. Raises `NotNetworkError` if it has none."""
    semifield = objective.semifield
    reader = _Reader(Columns(semifield, unknowns, parameters))
    reader.add(reader.monomials(objective, 1), None, objective)
    for constraint in constraints:
        if not isinstance(constraint, Constraint):
            raise NotNetworkError("an *or* of constraints", constraint)
        for side in constraint.inequalities:
            if not is_zero(side.lhs):
                if is_zero(side.rhs):
                    raise clash_error((constraint,))
                quotient = _product(reader.monomials(side.lhs, 1), reader.monomials(side.rhs, -1), constraint)
                reader.add(quotient, constraint, constraint)
    bases = tuple(reader.columns.bases[len(unknowns) :])
    frame = Frame(semifield, bases, fresh_symbol(semifield, "mu", [*unknowns, *parameters]))
    return Network(unknowns, frame, *reader.finished())


class _Reader:
    """Multiplies out as `Expansion` does, but keeps only the exponents that are not 0."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self._count = columns, len(columns.unknowns)
        self._places = {x.name: column for column, x in enumerate(columns.unknowns)}
        self._arcs: list[Arc] = []
        self._exponents: dict[int, Scalar] = {}
        self._slopes: dict[_Powers, Slopes] = {}
        self._first_width = len(columns.bases)

    def monomials(self, expr: TropicalExpr, exponent: Any) -> list[_Monomial]:
        """Those of a power of an expression."""
        if isinstance(expr, TropicalSymbol):
            column = self._places.get(expr.name)
            return [(0, ((self.columns.place(expr) if column is None else column, exponent),))]
        if isinstance(expr, TropicalConstant):
            return self._constant(expr, exponent)
        if isinstance(expr, TropicalMul):
            first, *others = expr.operands
            found = self.monomials(first, exponent)
            for factor in others:
                found = _product(found, self.monomials(factor, exponent), expr)
            return found
        if isinstance(expr, TropicalPow) and expr.exp.is_Rational:
            return self.monomials(expr.base, whole(exponent * from_sympy(expr.exp)))
        if not isinstance(expr, TropicalAdd):
            raise NotNetworkError("a power that is not rational", expr)
        if exponent > 0:
            return [each for term in expr.operands for each in self.monomials(term, exponent)]
        if any(column < self._count for _, powers in self.monomials(expr, 1) for column, _ in powers):
            raise NotNetworkError("a sum of unknowns that is divided by, or on the greater side", expr)
        return [(0, ((self.columns.place(expr), exponent),))]

    def add(self, monomials: Iterable[_Monomial], constraint: Constraint | None, part: Any) -> None:
        """An arc for each monomial, which is at most 𝟙 in a constraint and at most λ in the objective."""
        for level, powers in monomials:
            exponents: dict[int, Scalar] = {} if constraint is not None else {-1: -1}
            for column, exponent in powers:
                exponents[column] = exponents.get(column, 0) + exponent
            tail = head = ORIGIN
            size: Any = 0
            others = []
            for column, exponent in exponents.items():
                if not 0 <= column < self._count:
                    others.append((column, exponent))
                elif exponent:
                    if (tail if exponent > 0 else head) != ORIGIN or size not in (0, exponent, -exponent):
                        raise NotNetworkError("a monomial that is no quotient of two unknowns", part)
                    tail, head = (column + 1, head) if exponent > 0 else (tail, column + 1)
                    size = max(exponent, -exponent)
            if size not in (0, 1):
                level, others = divide(level, size), [(column, divide(e, size)) for column, e in others]
                self._exponents[len(self._arcs)] = size
            self._arcs.append(Arc(tail, head, self._slopes_of(tuple(others)), whole(level), constraint))

    def finished(self) -> tuple[list[Arc], dict[Arc, Scalar]]:
        """The arcs and their exponents. Parameters that came up on the way give early arcs more slopes."""
        arcs, width = self._arcs, len(self.columns.bases) - self._count + 1
        if len(self.columns.bases) > self._first_width:
            padded = {s: (*s[:-1], *[0] * (width - len(s)), s[-1]) for s in self._slopes.values()}
            arcs = [arc._replace(slopes=padded[arc.slopes]) for arc in arcs]
        return arcs, {arcs[index]: size for index, size in self._exponents.items()}

    def _slopes_of(self, powers: _Powers) -> Slopes:
        if powers not in self._slopes:
            columns = [*range(self._count, len(self.columns.bases)), -1]
            self._slopes[powers] = tuple(whole(dict(powers).get(column, 0)) for column in columns)
        return self._slopes[powers]

    def _constant(self, constant: TropicalConstant, exponent: Any) -> list[_Monomial]:
        if constant.level is None:
            return []
        if not isinstance(constant.level, Real) or not constant.level.is_symbolic:
            return [(constant.level * exponent, ())]
        if (opened := self.columns.opened(constant)) is not None:
            return self.monomials(opened, exponent)
        level, symbolic = self.columns.split(constant.level * exponent)
        return [(level, tuple(symbolic.items()))]


def _product(left: list[_Monomial], right: list[_Monomial], part: Any) -> list[_Monomial]:
    if len(left) > 1 < len(right):
        count, factors = len(left) * len(right), len(left[0][1]) + len(right[0][1])
        if count > (_MOST_MULTIPLIED if factors <= _FEW_FACTORS else _MOST_MULTIPLIED // 100):
            raise NotNetworkError("a product of long sums", part)
    return [(a + b, first + second) for a, first in left for b, second in right]
