"""Reports of problems, their solutions and their certificates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds, ByUnknown
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalMul, TropicalPow, TropicalSymbol, is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import (
    ALSO_EQUALS,
    AND,
    AT_MOST,
    EQUALS,
    ZERO,
    Block,
    Decimal,
    Formulas,
    Inline,
    Math,
    Paragraph,
    Remark,
    Sign,
    cut,
    joined,
    vector,
)
from tropsym.display.reports.algebra import at_most, decimal_sign, operations, with_decimal
from tropsym.display.reports.registry import formula, report
from tropsym.display.style import Style
from tropsym.errors import LimitError
from tropsym.limiting import limits
from tropsym.optimization.certificate import Certificate
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution

_GENERATORS_ON_SCREEN = 2000


@formula.register
def double_inequality(bounds: Bounds, style: Style) -> Math:
    lower, upper = bounds
    if lower == upper:
        return Math(bounds.variable, EQUALS, lower)
    chain = [side for side in (lower, bounds.variable, upper) if side is not None and not is_zero(side)]
    if len(chain) == 1:
        return Math(bounds.variable, " arbitrary")
    if style.is_tropical:
        return joined(chain, at_most(bounds.semifield))
    return joined(chain[:: bounds.semifield.direction], AT_MOST)


def bounds_blocks(bounds: Iterable[Bounds], style: Style) -> list[Block]:
    lines = [double_inequality(each, style) for each in bounds]
    shown, rest = cut(lines, len(lines), "unknown", style)
    return [Formulas(*shown), *rest] if shown else []


def point_formula(point: Mapping[TropicalSymbol, sympy.Expr]) -> Math:
    """(x, y) = (0, 1/7), with decimals where they tell more."""
    values = list(point.values())
    if len(values) == 1:
        return Math(*point, EQUALS, with_decimal(values[0]))
    decimals = (
        ()
        if all(value.is_Integer for value in values)
        else (decimal_sign(values), vector(map(Decimal, values)))
    )
    return Math(vector(point), EQUALS, vector(values), *decimals)


def goal(semifield: Semifield, style: Style) -> str:
    """What the least value in the semifield's order is called."""
    if semifield.direction > 0:
        return "minimum"
    return "minimum (an ordinary maximum)" if style.is_tropical else "ordinary maximum"


def statement(problem: Problem, style: Style) -> list[Block]:
    """The objective and what it is subject to."""
    verb = "minimise" if style.is_tropical or problem.semifield.direction > 0 else "maximise"
    box = [double_inequality(bounds, style) for bounds in problem.bounds.values() if bounds.constraints]
    constraints, rest = cut(map(Math, problem.constraints), len(problem.constraints), "constraint", style)
    restrictions = [joined(box, AND)] * bool(box) + constraints
    labels = [verb, "subject to", *[""] * len(restrictions)]
    lines = (Math(line, notation=style.notation) for line in (problem.objective, *restrictions))
    return [Formulas(*zip(labels, lines, strict=False)), *rest]


def conditions_blocks(solution: Solution, style: Style) -> list[Block]:
    if not solution.conditions:
        return []
    shown, rest = cut(map(Math, solution.conditions), len(solution.conditions), "condition", style)
    return [Paragraph("provided that the parameters meet"), Formulas(*shown), *rest]


def minimum_blocks(solution: Solution, style: Style) -> list[Block]:
    """The minimum, its conditions, and a word on it if no point attains it."""
    semifield, minimum = solution.semifield, solution.minimum
    value: Any = minimum if minimum.free_symbols else with_decimal(solution.value)
    if is_zero(minimum) and style.is_tropical:
        value = Math(ZERO, EQUALS, solution.value)
    if solution.attained:
        lead = f"In {semifield.name} the {goal(semifield, style)} is"
        return [
            Paragraph(lead),
            Formulas(Math(solution.mu, EQUALS, value)),
            *conditions_blocks(solution, style),
        ]
    lead = f"In {semifield.name} the {goal(semifield, style)} is not attained: the objective only tends to"
    return [Paragraph(lead), Formulas(Math(value)), *conditions_blocks(solution, style)]


def solution_set(solution: Solution, style: Style) -> list[Block]:
    """All optimal points."""
    if not solution.unknowns or not solution.attained:
        return []
    if not solution.parameters and solution.is_unique:
        return [Paragraph("It is attained only at"), Formulas(point_formula(solution.point()))]
    try:
        # On screen a result should not keep anyone waiting.
        with limits(**({} if style.most_rows is None else {"generators": _GENERATORS_ON_SCREEN})):
            bounds = solution.bounds.values()
    except LimitError:
        lead = "The bounds of all its solutions are too long to show; see .bounds and .interval(x). One is"
        return [Paragraph(lead), Formulas(point_formula(solution.point()))]
    blocks = [Paragraph("It is attained exactly where"), *bounds_blocks(bounds, style)]
    if not solution.parameters:
        blocks += [Paragraph("for instance at"), Formulas(point_formula(solution.point()))]
    return blocks


@report.register
def problem_report(problem: Problem, style: Style) -> list[Block]:
    semifield = problem.semifield
    lead: list[Inline] = [f"In {semifield.name}"]
    if style.is_tropical:
        lead += [" (", operations(semifield), ")"]
    for noun, symbols in ("unknown", problem.unknowns), ("parameter", problem.parameters):
        if symbols:
            lead += [" and" if noun == "parameter" and problem.unknowns else ", with"]
            lead += [f" the {noun}{'s' * (len(symbols) > 1)} ", joined(symbols)]
    blocks = [Paragraph(*lead, ":"), *statement(problem, style)]
    if semifield.direction < 0 and style.is_tropical:
        order = Math(Sign("⪯", r"\preceq"))
        blocks.append(
            Paragraph("The order ", order, " reverses the usual one, so this is an ordinary maximum.")
        )
    return blocks


@report.register
def solution_report(solution: Solution, style: Style) -> list[Block]:
    blocks = minimum_blocks(solution, style) + solution_set(solution, style)
    if style.detail == "proof" and not solution.parameters:
        blocks += report(solution.certificate, style)
    return blocks


@report.register
def _by_unknown(values: ByUnknown, style: Style) -> list[Block]:  # type: ignore[type-arg]
    if not values:
        return [Paragraph("There are no unknowns.")]
    first = next(iter(values.values()))
    lead = Paragraph(f"In {next(iter(values)).semifield.name}:")
    return [
        lead,
        *(
            bounds_blocks(values.values(), style)
            if isinstance(first, Bounds)
            else [Formulas(point_formula(values))]
        ),
    ]


@report.register
def _certificate(certificate: Certificate, style: Style) -> list[Block]:
    semifield = certificate.semifield
    lead = f"Certificate in {semifield.name}. "
    if certificate.direction is not None:
        t = fresh_symbol(semifield, "t", certificate.problem.unknowns)
        path = (
            Math(x, EQUALS, semifield(certificate.point[x]) * t**d) for x, d in certificate.direction.items()
        )
        growth = " grows in the order of the semifield, the objective tends to "
        return [
            Paragraph(lead + "As ", Math(t), growth, Math(semifield.zero), " on the feasible path"),
            Formulas(joined(path, AND)),
        ]
    monomials = list(zip(certificate.monomials, certificate.weights, strict=True))
    constraints = list(zip(certificate.constraints, certificate.multipliers, strict=True))
    blocks: list[Block] = [
        Paragraph(lead + "The objective is never better than a mean of its terms. Take"),
        *_weighted(monomials, style),
    ]
    if constraints:
        blocks += [
            Paragraph("The constraints that hold the optimum back enter with weights of their own:"),
            *_weighted(constraints, style),
        ]
    factors = [_raised(m, w) for m, w in monomials] + [_raised(c.lhs / c.rhs, w) for c, w in constraints]
    product = TropicalMul(semifield, *factors, evaluate=False)
    total = Math(product, ALSO_EQUALS) if style.is_tropical and product != certificate.minimum else Math()
    blocks.append(Paragraph("With these weights all unknowns cancel, so no feasible point does better than"))
    blocks.append(Formulas(Math(total, certificate.minimum)))
    if certificate.point:
        blocks += [Paragraph("That value is reached at"), Formulas(point_formula(certificate.point))]
    return blocks


def _weighted(pairs: list[tuple[Any, sympy.Expr]], style: Style) -> list[Block]:
    shown, rest = cut(
        (Math(part, Remark("weight ", weight)) for part, weight in pairs), len(pairs), "line", style
    )
    return [Formulas(*shown), *rest]


def _raised(monomial: TropicalExpr, weight: sympy.Expr) -> TropicalExpr:
    return monomial if weight == 1 else TropicalPow(monomial.semifield, monomial, weight, evaluate=False)
