"""Proofs that a minimum is right, and checks of them that share no logic with the solver.

That of a `Certificate` uses only arithmetic on expressions: products, powers, substitution and comparison.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from tropsym.algebra.claims import compared
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.deciding import holds_at
from tropsym.algebra.expansion import as_symbols, expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero, terms_of
from tropsym.algebra.points import read_values
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.algebra.symbols import quantities, tropical_symbols
from tropsym.errors import InputError
from tropsym.optimization.problem import Problem
from tropsym.polyhedra.refutation import Refutation, count_cases, refutes, stays_inside
from tropsym.polyhedra.rows import Row, dot, unit_row
from tropsym.polyhedra.systems import Strict, all_of
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False, kw_only=True)
class Certificate(Reported):
    """Why nothing is below `minimum`, and a `point` that reaches it.

    The objective is at least each of its `monomials`, so at least their product under `weights` that add up
    to 1. At a feasible point each of the `constraints` has lhs/rhs ≤ 𝟙, so a factor (lhs/rhs)^multiplier can
    only lower the product. All unknowns then cancel, and what is left is the minimum.

    Where the infimum is 𝟘 there is nothing to prove from below. Instead, every monomial tends to 𝟘 along the
    feasible path point[x] ⊗ t^direction[x] as t grows.

    >>> from tropsym import MaxPlus, minimize
    >>> x = MaxPlus.symbols("x")
    >>> certificate = minimize(x + 4 / x).certificate
    >>> certificate.monomials, certificate.weights, certificate.verify()
    ((x, 4*x**(-1)), (1/2, 1/2), True)
    """

    problem: Problem
    minimum: TropicalExpr
    point: Mapping[TropicalSymbol, sympy.Expr]
    monomials: tuple[TropicalExpr, ...] = ()
    weights: tuple[sympy.Expr, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    multipliers: tuple[sympy.Expr, ...] = ()
    direction: Mapping[TropicalSymbol, sympy.Expr] | None = None

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    def verify(self) -> bool:
        """Check the certificate against its problem, exactly."""
        problem = self.problem
        inequalities = (
            side for c in problem.all_constraints for side in c.inequalities if not is_zero(side.lhs)
        )
        limits = {term for side in inequalities for term in self._monomials(side.lhs / side.rhs)}
        try:
            point = {x: self.semifield(self.point[x]) for x in problem.unknowns}
            if any(value.free_symbols or is_zero(value) for value in point.values()):
                return False

            def at_point(monomial: TropicalExpr) -> TropicalExpr:
                return monomial.xreplace({x: point[x] for x in monomial.free_symbols})

            if not all(at_point(limit) <= self.semifield.one for limit in limits):
                return False
            if is_zero(self.minimum):
                return self._tends_to_zero(limits)
            is_reached = all(at_point(term) <= self.minimum for term in self._monomials(problem.objective))
            return is_reached and self._bounds_from_below(limits)
        except (InputError, KeyError, TypeError, ValueError):
            return False  # it is not even well formed

    def _bounds_from_below(self, limits: set[TropicalExpr]) -> bool:
        quotients = [constraint.lhs / constraint.rhs for constraint in self.constraints]
        if not (set(self.monomials) <= self._monomials(self.problem.objective) and set(quotients) <= limits):
            return False
        if not all(MaxPlus(weight) >= 0 for weight in (*self.weights, *self.multipliers)):
            return False
        factors = [
            *zip(self.monomials, self.weights, strict=True),
            *zip(quotients, self.multipliers, strict=True),
        ]
        product = self.semifield.product(monomial**weight for monomial, weight in factors)
        ((exponents, constant),) = product.terms(*self.problem.unknowns).items()
        zeros = (*exponents, sum(self.weights) - 1)
        return all(sympy.Eq(MaxPlus(zero), 0) for zero in zeros) and bool(self.minimum <= constant)

    def _tends_to_zero(self, limits: set[TropicalExpr]) -> bool:
        direction = self.direction or {}

        def growth(monomial: TropicalExpr) -> TropicalExpr:
            unknowns = tropical_symbols(monomial)
            (exponents,) = monomial.terms(*unknowns)
            return MaxPlus(sum(p * direction[x] for x, p in zip(unknowns, exponents, strict=True)))

        falls = all(growth(monomial) < 0 for monomial in self._monomials(self.problem.objective))
        return falls and all(growth(limit) <= 0 for limit in limits)

    def _monomials(self, expr: TropicalExpr) -> set[TropicalExpr]:
        # Every symbol is an unknown, and to name only those of the expression keeps a long problem quick.
        unknowns = as_symbols(self.semifield, quantities(expr).values())
        return set(terms_of(expand(expr, unknowns, formal=False).expression()))


@dataclass(frozen=True, repr=False, kw_only=True)
class Proof(Reported):
    """Why nothing is below `minimum` in a problem that need not be convex, and a `point` that reaches it.

    `tree` goes through the options of the problem's choices. Each of its `cases` ends in weights under which
    the inequalities of that case contradict an objective below the minimum. Where the minimum is not
    attained, the point is only feasible, and `way` leads from it through feasible points towards the minimum.

    >>> from tropsym import MaxPlus, minimize
    >>> x = MaxPlus.symbols("x")
    >>> proof = minimize(x + x**-1, subject_to=(x <= -1) | (2 <= x)).certificate
    >>> proof.minimum, proof.verify()
    (1, True)
    """

    problem: Problem
    minimum: TropicalExpr
    point: Mapping[TropicalSymbol, sympy.Expr]
    tree: Refutation | None
    way: tuple[Row, Row] | None = None

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @property
    def cases(self) -> int:
        """The number of cases that the proof goes through."""
        return 0 if self.tree is None else count_cases(self.tree)

    def verify(self) -> bool:
        """Check the proof against its problem, exactly."""
        problem, encoding = self.problem, self.problem.encoding()
        reached = [] if self.way else [compared(problem.objective, self.minimum, {-1, 0})]
        try:
            point = read_values(self.semifield, {x: self.point[x] for x in problem.unknowns})
            if point is None or not holds_at([*problem.all_constraints, *reached], point):
                return False
            if self.way and not stays_inside(encoding.system, *self.way):
                return False
            if is_zero(self.minimum):
                return not self.way or (self.way[1][-1] == 0 and self.way[1][-2] < 0 and self.way[0][-1] == 1)
            goal = unit_row(encoding.frame.width, encoding.frame.width - 1, -self.minimum.level)
            if self.way and not (self.way[0][-1] == self.way[1][-1] == 1 and dot(goal, self.way[1]) <= 0):
                return False
            return self.tree is not None and refutes(self.tree, all_of([encoding.system, Strict(goal)]), goal)
        except (AttributeError, InputError, KeyError, TypeError, ValueError):
            return False  # it is not even well formed
