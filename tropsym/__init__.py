"""Exact, symbolic tropical algebra and optimisation on SymPy."""

from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalMul, TropicalPow, TropicalSymbol
from tropsym.algebra.semifield import MaxPlus, MaxTimes, MinPlus, MinTimes, Semifield
from tropsym.errors import (
    InfeasibleError,
    InputError,
    LimitError,
    NotAttainedError,
    NotTropicalError,
    OperationError,
    ParseError,
    TropsymError,
    UndecidableError,
)
from tropsym.limiting import limits
from tropsym.optimization.bounds import Bounds
from tropsym.optimization.certificate import Certificate
from tropsym.optimization.derivation import Derivation, derive
from tropsym.optimization.elimination import Step, elimination_lemma
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution, minimize
from tropsym.rewriting import Conjunction, rule

__version__ = "0.1.0"

__all__ = [
    "Bounds",
    "Certificate",
    "Conjunction",
    "Constraint",
    "Derivation",
    "Equation",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "MaxPlus",
    "MaxTimes",
    "MinPlus",
    "MinTimes",
    "NotAttainedError",
    "NotTropicalError",
    "OperationError",
    "ParseError",
    "Problem",
    "Semifield",
    "Solution",
    "Step",
    "TropicalAdd",
    "TropicalConstant",
    "TropicalExpr",
    "TropicalMul",
    "TropicalPow",
    "TropicalSymbol",
    "TropsymError",
    "UndecidableError",
    "derive",
    "elimination_lemma",
    "limits",
    "minimize",
    "rule",
]
