"""What is said about each kind of object. Each module registers the reports of one part of the package."""

from tropsym.display.reports import (  # noqa: F401
    algebra,
    applications,
    certificates,
    convexity,
    derivations,
    generators,
    geometry,
    matrices,
    pareto,
    reasoning,
    rewriting,
    solutions,
    worksheets,
)
from tropsym.display.reports.registry import formula, report, usual_notation

__all__ = ["formula", "report", "usual_notation"]
