"""Results as plain data, for JSON. Every exact value is text that tropsym reads back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import singledispatch
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import PlainPrinter
from tropsym.applications import FitSolution, LocationSolution, RatingSolution
from tropsym.errors import InputError, LimitError
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.reasoning.cases import Case

FORMAT = 1
"""Keys may be added under one number. None is removed, and none changes its meaning."""

Record = dict[str, Any]


def exact_text(value: TropicalExpr | Constraint | sympy.Expr) -> str:
    """In conventional notation."""
    return PlainPrinter({"notation": "conventional"}).doprint(value)


def decimal(value: sympy.Expr) -> float | None:
    """None for a formula, and for a number that no float holds."""
    number = float(value.evalf(20, maxn=10_000)) if value.is_number else math.nan
    return number if math.isfinite(number) and (number or value == 0) else None


@singledispatch
def record(solution: Solution) -> Record:
    """The result, without the problem."""
    numeric = not solution.parameters and solution.attained
    point = solution.point() if numeric else {}
    optimum = solution.optimum if solution.has_formula else None
    bounds = _all_bounds(solution)
    return {
        "format": FORMAT,
        "semifield": solution.semifield.name,
        "unknowns": [x.name for x in solution.unknowns],
        "parameters": [symbol.name for symbol in solution.parameters],
        "mu": solution.mu.name,
        "maximum" if solution.problem.maximizes else "minimum": optimum and str(optimum),
        "value": exact_text(optimum or solution.value) if solution.has_formula else None,
        "decimal": None if solution.parameters else decimal(solution.value),
        "attained": solution.attained,
        "unique": None if solution.parameters else solution.is_unique,
        "point": {x.name: exact_text(value) for x, value in point.items()} if numeric else None,
        "point_decimal": {x.name: decimal(value) for x, value in point.items()} if numeric else None,
        "bounds": bounds,
        **({} if bounds is not None else {"pieces": _pieces(solution)}),
        "conditions": [str(condition) for condition in solution.conditions],
        **({} if solution.has_formula else {"cases": list(map(_case, solution.cases()))}),
    }


def problem_record(problem: Problem) -> Record:
    return {
        "maximize": problem.maximizes,
        "objective": str(problem.objective),
        "conventional": exact_text(problem.objective),
        "bounds": {x.name: _sides(bounds) for x, bounds in problem.bounds.items()},
        "constraints": [str(constraint) for constraint in problem.constraints],
    }


def derivation_record(derivation: Derivation) -> Record:
    steps = [
        {"variable": step.variable.name, "objective": str(step.objective), **_sides(step.bounds)}
        for step in derivation.steps
    ]
    cases = [
        {"conditions": [*map(str, c.conditions)], **derivation_record(c.result)} for c in derivation.cases
    ]
    found = {"prune": derivation.prune, "sizes": list(derivation.sizes), "steps": steps}
    return {**found, "derived_cases": cases} if cases else found


def _case(case: Case) -> Record:
    optimum = case.result.optimum
    return {"conditions": list(map(str, case.conditions)), "value": exact_text(optimum or case.result.value)}


def _all_bounds(solution: Solution) -> Record | None:
    try:
        return {x.name: _sides(bounds) for x, bounds in solution.bounds.items()}
    except (InputError, LimitError):  # several pieces, or too many terms
        return None


def _pieces(solution: Solution) -> list[list[str]] | None:
    try:
        return [list(map(str, piece.constraints)) for piece in solution.described_set.pieces]
    except LimitError:
        return None


def _sides(bounds: Bounds) -> Record:
    lower, upper = bounds
    return {"lower": None if lower == bounds.semifield.zero else str(lower), "upper": upper and str(upper)}


_of_solution = record.dispatch(Solution)


@record.register
def _fit(fit: FitSolution) -> Record:
    if fit.parameters:
        return _of_solution(fit)
    return {
        **_of_solution(fit),
        **_numbers("residuals", fit.residuals),
        "deciding_rows": [*fit.deciding_rows],
    }


@record.register
def _location(location: LocationSolution) -> Record:
    common = {**_of_solution(location), "metric": location.metric}
    if location.parameters:
        return common
    return {**common, **_numbers("distances", location.distances), "deciding_rows": [*location.deciding_rows]}


@record.register
def _ratings(rated: RatingSolution) -> Record:
    if rated.parameters:
        return _of_solution(rated)
    ranges = zip(rated.alternatives, rated.ranges, strict=True)
    return {
        **_of_solution(rated),
        **_numbers("ratings", rated.ratings),
        "ranking": [list(tied) for tied in rated.ranking],
        "ranges": {name: [exact_text(end) for end in ends] for name, ends in ranges},
        "unsettled": [list(pair) for pair in rated.unsettled],
        "uncompared": [list(pair) for pair in rated.uncompared],
    }


def _numbers(key: str, values: Sequence[sympy.Expr]) -> Record:
    return {key: list(map(exact_text, values)), f"{key}_decimal": list(map(decimal, values))}
