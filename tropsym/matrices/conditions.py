"""Reason under the conditions of a closed form, each of which says monomial ≤ monomial."""

from __future__ import annotations

from collections.abc import Sequence

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expansion import Expansion
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import constraint_rows, objective_rows
from tropsym.algebra.nodes import tropical_symbols
from tropsym.algebra.polynomial import Polynomial
from tropsym.algebra.printing.text import unicode_text
from tropsym.errors import UndecidableError
from tropsym.polyhedra.simplex import implies
from tropsym.polyhedra.table import RowTable


def can_hold(conditions: Sequence[Constraint]) -> bool:
    """False if no values of the symbols meet all the conditions."""
    polynomials = _expanded([each.lhs / each.rhs for each in conditions])
    rows = [row for each in polynomials for row in constraint_rows(each)]
    if all(row[-1] <= 0 for row in rows):
        return True
    width = len(rows[0]) - 1
    return not implies(RowTable(rows, width), (*[0] * width, 1))


def agree(first: TropicalExpr, second: TropicalExpr, conditions: Sequence[Constraint]) -> bool:
    """Whether two expressions have the same value wherever the conditions hold."""
    if first == second or not conditions:
        return first.equals(second)
    left, right, *given = _expanded([first, second, *(each.lhs / each.rhs for each in conditions)])
    region = [row for each in given for row in constraint_rows(each)]

    def below(lower: Polynomial, upper: Polynomial) -> bool:
        table = RowTable(region + objective_rows(upper), len(upper.bases) + 1)
        return all(implies(table, row) for row in objective_rows(lower))

    if below(left, right) and below(right, left):
        return True
    # Other bases, such as a sum that is divided by, are not as free as the rows take them to be.
    if all(base.is_Symbol for base in left.bases):
        return False
    if first.equals(second):
        return True
    raise UndecidableError(
        f"Cannot decide whether {unicode_text(first)} equals {unicode_text(second)} wherever the "
        "conditions hold. Give the symbols values."
    )


def _expanded(expressions: Sequence[TropicalExpr]) -> list[Polynomial]:
    if not expressions:
        return []
    expansion = Expansion(expressions[0].semifield, (), tropical_symbols(*expressions), formal=False)
    return list(map(expansion.polynomial, [expansion.terms(each) for each in expressions]))
