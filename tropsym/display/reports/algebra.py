"""Reports of semifields and expressions, and the phrases that other reports share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy

from tropsym.algebra.protocols import SympyProtocols
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import (
    ABOUT,
    ALSO_EQUALS,
    AND,
    AT_MOST,
    EQUALS,
    ONE,
    PRECEDES,
    ZERO,
    Block,
    Decimal,
    Formulas,
    Math,
    Paragraph,
    Remark,
    Sign,
    joined,
    vector,
)
from tropsym.display.pens import decimal_text
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style

OPLUS, OTIMES = Sign("⊕", r"{\oplus}"), Sign("⊗", r"{\otimes}")
OPERATIONS = {
    "max": Sign("max", r"\max"),
    "min": Sign("min", r"\min"),
    "plus": Sign("+", "{+}"),
    "times": Sign("×", r"{\times}"),
}


def operations(semifield: Semifield) -> Math:
    """⊕ = max, ⊗ = +."""
    addition, multiplication = OPERATIONS[semifield.addition], OPERATIONS[semifield.multiplication]
    return Math(OPLUS, EQUALS, addition, Sign(", ", r",\ "), OTIMES, EQUALS, multiplication)


def at_most(semifield: Semifield) -> Sign:
    return AT_MOST if semifield.direction > 0 else PRECEDES


def with_decimal(value: sympy.Expr) -> Math:
    """An ordinary value, and its decimal where that tells more."""
    plain = not value.is_number or value.is_infinite or (value.is_Integer and abs(value) < 10**15)
    if plain:
        return Math(value)
    return Math(value, decimal_sign([value]), Decimal(value))


def point_formula(point: Mapping[sympy.Symbol, sympy.Expr]) -> Math:
    """(x, y) = (0, 1/7), with decimals where they tell more."""
    values = list(point.values())
    if len(values) == 1:
        return Math(*point, EQUALS, with_decimal(values[0]))
    exactly = Math(vector(point), EQUALS, vector(values))
    if all(value.is_Integer for value in values) or not all(value.is_number for value in values):
        return exactly
    return Math(exactly, decimal_sign(values), vector(map(Decimal, values)))


def decimal_sign(values: Iterable[sympy.Expr]) -> Sign:
    """= where the decimals that are shown are exact, and else ≈."""
    exact = all(v.is_Rational and 10**20 % v.q == 0 and sympy.Rational(decimal_text(v)) == v for v in values)
    return ALSO_EQUALS if exact else ABOUT


@formula.register(SympyProtocols)
@formula.register(sympy.Expr)
def _expression(expr: sympy.Basic, style: Style) -> Math | None:
    return None if isinstance(expr, sympy.Piecewise) else Math(expr)


@report.register
def _piecewise(function: sympy.Piecewise, style: Style) -> list[Block]:
    """A line for each piece, since a `cases` environment cannot break across pages."""
    cases = (
        (piece, Remark("otherwise") if when is sympy.true else Remark("if ", when))
        for piece, when in function.args
    )
    return [
        Paragraph("The value is the first of these that applies:"),
        Formulas(*(Math(*case) for case in cases)),
    ]


@report.register
def _semifield(semifield: Semifield, style: Style) -> list[Block]:
    numbers = "positive numbers" if semifield.is_multiplicative else "real numbers"
    order = "the usual one" if semifield.direction > 0 else "the reverse of the usual one"
    neutral = Math(ZERO, EQUALS, semifield.zero.value), Math(ONE, EQUALS, semifield.one.value)
    return [
        Paragraph(
            f"The semifield {semifield.name}: the {numbers} and ", Math(ZERO), f". Its order is {order}."
        ),
        Formulas(joined([operations(semifield), *neutral], AND)),
    ]
