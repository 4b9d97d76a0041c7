"""What the rest of the package calls when it meets a formula of any size."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.arguments import reusable
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import is_value
from tropsym.errors import InputError, UndecidableError
from tropsym.general.checking import check_claim
from tropsym.general.declared import require_declared_range
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import names_in
from tropsym.general.givens import Givens, key_name, read_sizes, read_values
from tropsym.general.matrices import (
    Blocks,
    Identity,
    MatrixExpr,
    MatrixSymbol,
    Ones,
    Zeros,
    as_matrix,
    total,
)
from tropsym.general.problem import GeneralDerivation, GeneralProblem, Theorem
from tropsym.general.scalar_laws import absorbed
from tropsym.general.statement import read_general_claims
from tropsym.general.stepwise import Pairs, solutions_at_size, solutions_with
from tropsym.general.sums import Family, IndexedSum, read_limit
from tropsym.general.systems import hypotheses_of
from tropsym.general.terms import spread, sum_of, terms_in
from tropsym.matrices.containers import is_sequence

__all__ = [
    "Family",
    "Identity",
    "MatrixSymbol",
    "Ones",
    "Theorem",
    "at_size",
    "blocks",
    "check_claim",
    "derive",
    "equals",
    "expand",
    "hypotheses_of",
    "indexed_sum",
    "problem",
    "simplify",
    "solutions_at_size",
    "solutions_with",
    "substitute",
    "with_tables",
    "worked_out",
]


def indexed_sum(semifield: Semifield, term: Any, limits: tuple[Any, ...], where: Any) -> TropicalExpr:
    if isinstance(term, list | tuple) or hasattr(term, "__next__"):
        raise InputError(
            "With limits or where=, the first argument of sum is one term, as in T.sum(a[i], (i, 1, M))."
        )
    for limit in limits:
        require_declared_range(*read_limit(limit))
    return IndexedSum(semifield, term, limits, where)


def substitute(expr: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return Evaluation(read_values(expr.semifield, pairs, [expr]))(expr)


def with_tables(semifield: Semifield, pairs: Pairs, symbols: list[Any]) -> Pairs:
    """The values, with a dict by the indices for each family that has members among the symbols."""
    tables = read_values(semifield, pairs, symbols).families
    return [(key, tables.get(key_name(key), each) if is_sequence(each) else each) for key, each in pairs]


def at_size(expr: Any, sizes: Any) -> Any:
    return Evaluation(read_sizes(expr.semifield, sizes, [expr]), entries=True)(expr)


def expand(expr: Any) -> Any:
    if isinstance(expr, MatrixExpr):
        return total(expr.semifield, expr.shape, spread(expr, names_in(expr)))
    return sum_of(expr.semifield, (term.renumbered() for term in terms_in(expr, names_in(expr))))


def simplify(expr: TropicalExpr, given: Any) -> TropicalExpr:
    """Without the terms that never matter, whatever values its sums and matrices have."""
    claims = read_general_claims(expr.semifield, given)
    return absorbed(expr, [claim for claim in claims if type(claim) is Constraint])


def worked_out(matrix: MatrixExpr) -> Any:
    return Evaluation(Givens(matrix.semifield))(matrix)


def blocks(semifield: Semifield, rows: Any) -> MatrixExpr:
    """None stands for a block of 𝟘 of the size that fits."""

    def read(cell: Any) -> MatrixExpr:
        return cell * Identity(semifield, 1) if is_value(cell) else as_matrix(semifield, cell)

    if not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) for row in rows):
        raise InputError("blocks takes rows of one length, as in [[A, p], [None, B]].")
    cells = [[None if cell is None else read(cell) for cell in row] for row in rows]
    heights, widths = (
        [{cell.shape[axis] for cell in line if cell is not None} for line in lines]
        for axis, lines in enumerate((cells, zip(*cells, strict=True)))
    )
    if any(len(sizes) != 1 for sizes in (*heights, *widths)):
        raise InputError("The blocks of each row must show one height, and those of each column one width.")
    filled = (
        Zeros(semifield, *height, *width) if cell is None else cell
        for row, height in zip(cells, heights, strict=True)
        for cell, width in zip(row, widths, strict=True)
    )
    return Blocks(semifield, len(widths), *filled)


def derive(objective: Any, bounds: Any, subject_to: Any, maximize: bool) -> GeneralDerivation:
    maximize = maximize or (isinstance(objective, GeneralProblem) and objective.maximizes)
    return GeneralDerivation(Theorem(problem(objective, bounds, subject_to, maximize)))


def equals(first: Any, second: Any, given: Any) -> bool:
    """True if they multiply out to one formula, and False if a small size tells them apart."""
    if first == second or expand(first) == expand(second):
        return True
    are_alike = getattr(first, "shape", ()) == getattr(second, "shape", ())
    if not are_alike or not check_claim(sympy.Eq(first, second), given):
        return False
    raise UndecidableError(
        f"{unicode_text(first)} and {unicode_text(second)} agree at small sizes, which is no proof. "
        "Use prove(sympy.Eq(f, g)) for that check, or compare them with at_size."
    )


def problem(objective: Any, bounds: Any, subject_to: Any, maximize: bool) -> GeneralProblem:
    """From the arguments of `Problem`, `minimize` or `derive`, of which the first may be a whole problem."""
    if not isinstance(objective, GeneralProblem):
        bounds, subject_to = reusable(bounds), reusable(subject_to)
        return GeneralProblem.read(objective, bounds, subject_to, maximize)
    if bounds is not None or not isinstance(subject_to, tuple) or subject_to:
        raise InputError("A Problem has its bounds and constraints already; pass it alone.")
    return replace(objective, maximizes=maximize)
