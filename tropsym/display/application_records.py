"""The JSON records of fits, locations and ratings: those of a solution, and some more keys."""

from __future__ import annotations

from collections.abc import Sequence

import sympy

from tropsym.applications import FitSolution, LocationSolution, RatingSolution
from tropsym.display.records import Record, decimal, exact_text, record
from tropsym.optimization.solution import Solution

_solution_record = record.dispatch(Solution)


@record.register
def _fit(fit: FitSolution) -> Record:
    if fit.parameters:
        return _solution_record(fit)
    return {
        **_solution_record(fit),
        **_numbers("residuals", fit.residuals),
        "deciding_rows": [*fit.deciding_rows],
    }


@record.register
def _location(location: LocationSolution) -> Record:
    common = {**_solution_record(location), "metric": location.metric}
    if location.parameters:
        return common
    return {**common, **_numbers("distances", location.distances), "deciding_rows": [*location.deciding_rows]}


@record.register
def _ratings(rated: RatingSolution) -> Record:
    if rated.parameters:
        return _solution_record(rated)
    ranges = zip(rated.alternatives, rated.ranges, strict=True)
    return {
        **_solution_record(rated),
        **_numbers("ratings", rated.ratings),
        "ranking": [list(tied) for tied in rated.ranking],
        "ranges": {name: [exact_text(end) for end in ends] for name, ends in ranges},
        "unsettled": [list(pair) for pair in rated.unsettled],
        "uncompared": [list(pair) for pair in rated.uncompared],
    }


def _numbers(key: str, values: Sequence[sympy.Expr]) -> Record:
    return {key: list(map(exact_text, values)), f"{key}_decimal": list(map(decimal, values))}
