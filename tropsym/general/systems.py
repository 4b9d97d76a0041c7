"""A system is a `Conjunction` of *rows*: inequalities, and the hypotheses that the laws have needed so far.

An *atom* is a factor that is a row vector times a column, such as x⁻ A x.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Set
from typing import Any

import sympy

from tropsym.algebra.claims import Claim, Conjunction, parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalPow, TropicalSymbol, factors_of, is_zero
from tropsym.general.formula import Formula, holds
from tropsym.general.matrices import Conjugate, Identity, Inner, MatrixSymbol, TotalTrace, summands, unscaled
from tropsym.general.regularity import Hypothesis
from tropsym.general.terms import Term, terms_in

Rows = Iterable[Any] | None
"""The rows that take the place of one row, or None if it stays."""


class Reached(Constraint):
    """λ ≤ f: the objective reaches λ. It is kept apart, as the laws for constraints do not apply to it."""


def at_most(lhs: TropicalExpr, rhs: TropicalExpr | None = None) -> Any:
    """lhs ≤ rhs, or else lhs ≤ 𝟙. It is true or false where that is plain."""
    semifield = lhs.semifield
    if rhs is None and isinstance(lhs, TotalTrace):
        loops = [c for c, body in map(unscaled, summands(lhs.matrix)) if isinstance(body, Identity)]
        if any(isinstance(c, TropicalConstant) and at_most(c) is sympy.false for c in loops):
            return sympy.false
    return sympy.true if is_zero(lhs) else Constraint(semifield, lhs, semifield.one if rhs is None else rhs)


def balanced(lhs: TropicalExpr) -> Any:
    """lhs ≤ 𝟙 with its divisors on the right, as in g ≤ h."""
    semifield, parts = lhs.semifield, factors_of(lhs)
    below = [each for each in parts if isinstance(each, TropicalPow) and each.exp.is_negative]
    if len(parts) == 2 and not below and isinstance(parts[0], TropicalConstant):
        below = [parts[0]]
    above = semifield.product(each for each in parts if each not in below)
    return at_most(above, semifield.product(below) ** -1)


def system_of(system: Conjunction, rows: Iterable[Any]) -> Any:
    """Another system in the same semifield. It is false if a row is."""
    return Conjunction(system.semifield, *dict.fromkeys(rows))


def each_row(system: Conjunction, rewrite: Callable[[Any], Rows]) -> Any:
    """The system with the rows replaced for which `rewrite` gives others."""
    rows: list[Any] = []
    for row in system.constraints:
        new = None if isinstance(row, Hypothesis | Reached) else rewrite(row)
        rows += [row] if new is None else new
    return system_of(system, rows)


def hypotheses_of(system: Claim) -> tuple[Any, ...]:
    return tuple(row for row in parts_of(system) if isinstance(row, Hypothesis))


def inequalities_of(system: Conjunction) -> tuple[Any, ...]:
    return tuple(row for row in system.constraints if not isinstance(row, Hypothesis))


def quotient(row: Any, names: Set[str]) -> list[Term]:
    """The terms of lhs / rhs."""
    divisors = terms_in(row.rhs**-1, names)
    return [term * divisor for term in terms_in(row.lhs, names) for divisor in divisors]


def single_term(row: Any, names: Set[str]) -> Term | None:
    """The term t of a scalar inequality that says t ≤ 𝟙."""
    terms = quotient(row, names) if type(row) is Constraint and holds(row, names) else []
    return terms[0] if len(terms) == 1 else None


def atoms_in(row: Any, names: Set[str], unknowns: Set[str]) -> tuple[Term, list[Any]] | None:
    """The term of a scalar inequality, and its factors with these names that are no symbols.

    None unless those factors are atoms that do not depend on the indices of the term.
    """
    if not holds(row, names) or (term := single_term(row, unknowns)) is None:
        return None
    atoms = [base for base in term.holding(names) if not base.is_Symbol]
    is_tied = any(holds(each, term.indices) for atom in atoms for each in (atom, term.exponent(atom)))
    return None if is_tied or not all(isinstance(atom, Inner) for atom in atoms) else (term, atoms)


def multiplier(term: Term, atoms: Sequence[Inner]) -> TropicalExpr | None:
    """c, if the term is (c ⊗ the atoms) to a positive power."""
    exponent, *others = {term.exponent(atom) for atom in atoms}
    if others or not exponent.is_positive:
        return None
    return (term.without(*atoms) ** (1 / exponent)).expression()


def one_atom(row: Any, names: Set[str], unknowns: Set[str]) -> tuple[TropicalExpr, Inner] | None:
    """c and r v, if the row says c (r v) ≤ 𝟙, and c holds these names only as symbols."""
    found = atoms_in(row, names, unknowns)
    if found is None or len(found[1]) != 1 or (scale := multiplier(*found)) is None:
        return None
    return scale, found[1][0]


def trends(expr: Any, names: Set[str]) -> set[int]:
    """{1} if the form of an expression shows that it grows with these symbols, and {-1} if that it falls."""
    if not holds(expr, names):
        return set()
    if isinstance(expr, TropicalSymbol | MatrixSymbol):
        return {1}
    if not any(holds(part, names) for part in expr.args):
        return {-1, 1}
    if isinstance(expr, TropicalPow) and not (expr.exp.is_nonnegative or expr.exp.is_nonpositive):
        return {-1, 1}
    if isinstance(expr, TropicalConstant) or not isinstance(expr, TropicalExpr | Formula):
        return {-1, 1}
    turns = isinstance(expr, Conjugate) or (isinstance(expr, TropicalPow) and expr.exp.is_nonpositive)
    return {-trend if turns else trend for part in expr.args for trend in trends(part, names)}
