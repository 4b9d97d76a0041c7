"""Exact, symbolic tropical algebra and optimisation on SymPy."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from tropsym.algebra.constraints import Constraint, Equation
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
    from tropsym.display.export import export_latex, latex
    from tropsym.explorer import explore
    from tropsym.geometry import (
        curve,
        factor,
        newton_polygon,
        piecewise,
        roots,
        stable_intersection,
        tropicalize,
    )
    from tropsym.matrices import DivergenceError, TropicalMatrix
    from tropsym.optimization.certificate import Certificate
    from tropsym.optimization.derivation import Derivation, derive
    from tropsym.optimization.elimination import Step, elimination_lemma
    from tropsym.optimization.problem import Problem
    from tropsym.optimization.solution import Solution, minimize
    from tropsym.plots import plot
    from tropsym.reading.tables import Table, read_table
    from tropsym.rewriting import Conjunction, rule

# These load on first use, which keeps `import tropsym` about as quick as `import sympy`.
_ON_DEMAND = {
    "applications": ("chebyshev_fit", "minimax_location", "rate_alternatives"),
    "explorer": ("explore",),
    "display.export": ("export_latex", "latex"),
    "plots": ("plot",),
    "geometry": (
        "curve",
        "factor",
        "newton_polygon",
        "piecewise",
        "roots",
        "stable_intersection",
        "tropicalize",
    ),
    "matrices": ("DivergenceError", "TropicalMatrix"),
    "algebra.bounds": ("Bounds",),
    "optimization.certificate": ("Certificate",),
    "optimization.derivation": ("Derivation", "derive"),
    "optimization.elimination": ("Step", "elimination_lemma"),
    "optimization.problem": ("Problem",),
    "optimization.solution": ("Solution", "minimize"),
    "reading.tables": ("Table", "read_table"),
    "rewriting": ("Conjunction", "rule"),
}
_PUBLIC_PACKAGES = ("applications", "course", "geometry", "matrices", "rewriting")

__version__ = "0.1.0"

__all__ = [
    "Bounds",
    "Certificate",
    "Conjunction",
    "Constraint",
    "DataWarning",
    "Derivation",
    "DivergenceError",
    "Equation",
    "ExportError",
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
    "ParseError",
    "Problem",
    "Semifield",
    "Solution",
    "Step",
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
    "ascii_text",
    "chebyshev_fit",
    "curve",
    "derive",
    "elimination_lemma",
    "explore",
    "export_latex",
    "factor",
    "latex",
    "limits",
    "minimax_location",
    "minimize",
    "newton_polygon",
    "piecewise",
    "plot",
    "rate_alternatives",
    "read_table",
    "roots",
    "rule",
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
