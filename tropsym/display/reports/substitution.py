"""Forward substitution: the optimal value and the earlier unknowns go into the bounds of each unknown."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    is_zero,
    terms_of,
)
from tropsym.algebra.printing.structure import FACTOR_BREAK
from tropsym.arithmetic.real import to_sympy
from tropsym.display.blocks import (
    AT_MOST,
    CLOSE,
    EQUALS,
    NEGATIVE,
    OPEN,
    Block,
    Bracketed,
    Formulas,
    Heading,
    Inline,
    Math,
    Paragraph,
    cut,
    infix,
    joined,
)
from tropsym.display.reports.algebra import OPERATIONS, with_decimal
from tropsym.display.reports.rewriting import look_alike
from tropsym.display.reports.solutions import (
    bounds_blocks,
    double_inequality,
    solution_bounds,
    solution_set,
    symbols_of,
)
from tropsym.display.style import Style
from tropsym.optimization.solution import Solution

# Bounds with more terms than this are not written out again with values in them.
_MOST_TERMS_FILLED_IN = 12
_EXTREMES = {1: OPERATIONS["max"], -1: OPERATIONS["min"]}
_PLUS, _MINUS = infix(FACTOR_BREAK, "+"), infix(FACTOR_BREAK, "-")
_TIMES = infix(FACTOR_BREAK, "·", r"\cdot")

Values = Mapping[TropicalSymbol, TropicalExpr]


def forward_substitution(solution: Solution, style: Style) -> list[Block]:
    if solution.problem.strict_constraints:
        return solution_set(solution, style)
    if not solution.attained or not solution.unknowns:
        return []
    substitution = _with_parameters if solution.parameters else _with_numbers
    return [Heading("Forward substitution"), *substitution(solution, style)]


def _with_parameters(solution: Solution, style: Style) -> list[Block]:
    lead = "The solutions are exactly the values within"
    if len(solution.unknowns) > 1:
        lead = "All solutions come from choosing the unknowns in this order, within"
    blocks = [Paragraph(lead), *solution_bounds(solution, style)]
    bounds, known = solution.bounds.values(), {solution.mu: solution.minimum}
    if len(terms_of(solution.minimum)) == 1 and any(_takes(each, known) for each in bounds):
        blocks += [
            Paragraph("With ", Math(solution.mu, EQUALS, solution.minimum), " put in, that is"),
            *bounds_blocks((each.subs(known) for each in bounds), style, symbols_of(solution), len(bounds)),
        ]
    return blocks


def _with_numbers(solution: Solution, style: Style) -> list[Block]:
    point = solution.point()
    known = {solution.mu: solution.minimum}
    shown, rest = cut(solution.bounds.items(), len(point), "unknown", style)
    blocks: list[Block] = []
    for x, bounds in shown:
        blocks += _substitution(bounds, known, point[x], style)
        known[x] = solution.semifield(point[x])
    ending = "Every other choice gives a solution too, and there are no more."
    return [*blocks, *rest, Paragraph("The solution is unique." if solution.is_unique else ending)]


def _substitution(bounds: Bounds, known: Values, value: sympy.Expr, style: Style) -> list[Block]:
    """The bounds of one unknown with the known values in them, and what they come to."""
    x, settled = bounds.variable, bounds.subs(known)
    chosen = Math(x, EQUALS, with_decimal(value))
    is_fixed = settled.lower == settled.upper
    outcome = Formulas(chosen if is_fixed else double_inequality(settled, style))
    choice = [] if is_fixed else [Paragraph("Take, for instance, ", chosen, ".")]
    used = _takes(bounds, known)
    if not used:
        return [Paragraph("No value goes into the bounds of ", Math(x), ", which leave"), outcome, *choice]
    *others, last = (Math(symbol, EQUALS, known[symbol]) for symbol in used)
    values: list[Inline] = [joined(others), " and ", last] if others else [last]
    lead = Paragraph("With ", *values, ", the bounds of ", Math(x), " become")
    lower, upper = (filled_in(side, known) for side in bounds)
    terms = sum(len(terms_of(side**sign)) for side, sign in zip(bounds, (1, -1), strict=True) if side)
    filled = (
        double_inequality(Bounds(x, lower, upper), style)
        if style.is_tropical
        else _ordinary_bounds(bounds, known)
    )
    if terms > _MOST_TERMS_FILLED_IN or look_alike(filled, double_inequality(settled, style), style):
        return [lead, outcome, *choice]
    blocks: list[Block] = [lead, Formulas(filled)]
    if not is_fixed:
        return [*blocks, Paragraph("that is,"), outcome, *choice]
    if lower == upper:
        return [*blocks, Paragraph("so ", chosen, ".")]
    return [*blocks, Paragraph("where both sides come to ", Math(settled.lower), ", so ", chosen, ".")]


def _takes(bounds: Bounds, known: Values) -> list[TropicalSymbol]:
    """The symbols of known value that stand in the bounds."""
    present = {symbol for side in bounds if side for symbol in side.free_symbols}
    return [symbol for symbol in known if symbol in present]


def filled_in(expr: Any, values: Values) -> Any:
    """With values in the places of symbols, and nothing worked out."""
    if isinstance(expr, TropicalSymbol):
        return values.get(expr, expr)
    if not isinstance(expr, TropicalAdd | TropicalMul | TropicalPow | Statement):
        return expr
    return expr.unevaluated(*(filled_in(part, values) for part in expr.args))


def _ordinary_bounds(bounds: Bounds, values: Values) -> Math:
    """The printers work out the numbers of an ordinary formula, so this one is laid out by hand."""
    direction = bounds.semifield.direction
    chain: list[Any] = [bounds.variable]
    for side, sign in zip(bounds, (1, -1), strict=True):
        if side is not None and not is_zero(side):
            terms = [_ordinary_monomial(term**sign, values) for term in terms_of(side**sign)]
            whole = Math(_EXTREMES[sign * direction], OPEN, joined(terms), CLOSE) if terms[1:] else terms[0]
            chain.insert(0 if sign > 0 else len(chain), whole)
    if bounds.lower == bounds.upper:
        return Math(bounds.variable, EQUALS, chain[0])
    return joined(chain[::direction], AT_MOST)


def _ordinary_monomial(monomial: TropicalExpr, values: Values) -> Math:
    factors = [
        (values.get(base, base).conventional(), to_sympy(exponent))
        for base, exponent in map(base_and_exponent, factors_of(monomial))
    ]
    if len(factors) == 1 and factors[0][1] == 1:
        return _small(factors[0][0])
    if monomial.semifield.is_multiplicative:
        powers = (_operand(v) if e == 1 else sympy.Pow(v, e, evaluate=False) for v, e in factors)
        return joined(powers, _TIMES)
    parts: list[Any] = []
    for value, exponent in factors:
        negative = exponent.could_extract_minus_sign()
        size = -exponent if negative else exponent
        if not parts and exponent == 1:
            parts.append(_small(value))
            continue
        parts += [_MINUS if negative else _PLUS] if parts else [NEGATIVE] * negative
        parts += [_operand(value)] if size == 1 else [_operand(size), _TIMES, _operand(value)]
    return Math(*parts)


def _operand(value: sympy.Expr) -> Math:
    return Bracketed(_small(value)) if value.is_Add or value.could_extract_minus_sign() else _small(value)


def _small(value: sympy.Expr) -> Math:
    """LaTeX sets a fraction large if it is a formula of its own, and small as a part of one."""
    return Math(sympy.UnevaluatedExpr(value) if value.is_Rational else value)
