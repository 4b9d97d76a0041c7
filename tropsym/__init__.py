"""Exact, symbolic tropical algebra and optimisation on SymPy."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from tropsym.algebra.claims import Conjunction, Disjunction
from tropsym.algebra.constraints import Constraint, Equation, StrictInequality
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalMul, TropicalPow, TropicalSymbol
from tropsym.algebra.semifield import MaxPlus, MaxTimes, MinPlus, MinTimes, Semifield
from tropsym.errors import (
    DataWarning,
    ExportError,
    InfeasibleError,
    InputError,
    LimitError,
    MissingExtraError,
    NotAttainedError,
    NotTropicalError,
    OperationError,
    ParseError,
    TropsymError,
    UndecidableError,
)
from tropsym.limiting import limits
from tropsym.streams import ascii_text

if _TYPE_CHECKING:
    from tropsym.algebra.bounds import Bounds
    from tropsym.applications import chebyshev_fit, minimax_location, rate_alternatives
    from tropsym.byhand.worksheet import Worksheet
    from tropsym.convexity import cone, polytope
    from tropsym.display.export import export_latex, latex
    from tropsym.explorer import explore
    from tropsym.geometry import (
        curve,
        factor,
        hypersurface,
        newton_polygon,
        piecewise,
        roots,
        stable_intersection,
        tropicalize,
    )
    from tropsym.matrices import DivergenceError, TropicalMatrix
    from tropsym.optimization.certificate import Certificate, Proof
    from tropsym.optimization.derivation import Derivation, derive
    from tropsym.optimization.elimination import Step
    from tropsym.optimization.generators import GeneralSolution
    from tropsym.optimization.pareto import ParetoFront, pareto
    from tropsym.optimization.problem import Problem
    from tropsym.optimization.rules import elimination_lemma
    from tropsym.optimization.solution import Solution, maximize, minimize
    from tropsym.plots import plot
    from tropsym.reading.tables import Table, read_table
    from tropsym.reasoning.cases import Case, by_cases
    from tropsym.reasoning.sets import SolutionSet, project, solve
    from tropsym.reasoning.verdicts import Verdict, prove
    from tropsym.rewriting import rule

# These load on first use, which keeps `import tropsym` about as quick as `import sympy`.
_ON_DEMAND = {
    "applications": ("chebyshev_fit", "minimax_location", "rate_alternatives"),
    "byhand.worksheet": ("Worksheet",),
    "convexity": ("cone", "polytope"),
    "explorer": ("explore",),
    "display.export": ("export_latex", "latex"),
    "plots": ("plot",),
    "geometry": (
        "curve",
        "factor",
        "hypersurface",
        "newton_polygon",
        "piecewise",
        "roots",
        "stable_intersection",
        "tropicalize",
    ),
    "matrices": ("DivergenceError", "TropicalMatrix"),
    "algebra.bounds": ("Bounds",),
    "optimization.certificate": ("Certificate", "Proof"),
    "optimization.derivation": ("Derivation", "derive"),
    "optimization.elimination": ("Step",),
    "optimization.pareto": ("ParetoFront", "pareto"),
    "optimization.generators": ("GeneralSolution",),
    "optimization.problem": ("Problem",),
    "optimization.rules": ("elimination_lemma",),
    "optimization.solution": ("Solution", "maximize", "minimize"),
    "reasoning.cases": ("Case", "by_cases"),
    "reasoning.sets": ("SolutionSet", "project", "solve"),
    "reasoning.verdicts": ("Verdict", "prove"),
    "reading.tables": ("Table", "read_table"),
    "rewriting": ("rule",),
}
_PUBLIC_PACKAGES = ("applications", "convexity", "course", "geometry", "matrices", "rewriting")

__version__ = "0.1.0"

__all__ = [
    "Bounds",
    "Case",
    "Certificate",
    "Conjunction",
    "Constraint",
    "DataWarning",
    "Derivation",
    "Disjunction",
    "DivergenceError",
    "Equation",
    "ExportError",
    "GeneralSolution",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "MaxPlus",
    "MaxTimes",
    "MinPlus",
    "MinTimes",
    "MissingExtraError",
    "NotAttainedError",
    "NotTropicalError",
    "OperationError",
    "ParetoFront",
    "ParseError",
    "Problem",
    "Proof",
    "Semifield",
    "Solution",
    "SolutionSet",
    "Step",
    "StrictInequality",
    "Table",
    "TropicalAdd",
    "TropicalConstant",
    "TropicalExpr",
    "TropicalMatrix",
    "TropicalMul",
    "TropicalPow",
    "TropicalSymbol",
    "TropsymError",
    "UndecidableError",
    "Verdict",
    "Worksheet",
    "ascii_text",
    "by_cases",
    "chebyshev_fit",
    "cone",
    "curve",
    "derive",
    "elimination_lemma",
    "explore",
    "export_latex",
    "factor",
    "hypersurface",
    "latex",
    "limits",
    "maximize",
    "minimax_location",
    "minimize",
    "newton_polygon",
    "pareto",
    "piecewise",
    "plot",
    "polytope",
    "project",
    "prove",
    "rate_alternatives",
    "read_table",
    "roots",
    "rule",
    "solve",
    "stable_intersection",
    "tropicalize",
]


if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _PUBLIC_PACKAGES:
            return _import_module(f"tropsym.{name}")
        for module, names in _ON_DEMAND.items():
            if name in names:
                return globals().setdefault(name, getattr(_import_module(f"tropsym.{module}"), name))
        raise AttributeError(f"module 'tropsym' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
