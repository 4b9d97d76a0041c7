"""Theorems for every size: matrix symbols, indexed sums, and the laws that solve problems in them.

Make the symbols with `T.matrix_symbol`, `T.vector_symbol` and `T.family`, and hand the problem to `minimize`.
The laws are in `scalar_laws`, `vector_laws`, `cycle_laws` and `maxima`.
"""

from tropsym.general import cycle_laws, maxima, printing, scalar_laws, vector_laws  # noqa: F401
from tropsym.general.checking import Check, SmallSizes
from tropsym.general.matrices import MatrixExpr, MatrixInequality, MatrixSymbol
from tropsym.general.problem import GeneralDerivation, GeneralProblem, GeneralStep, Theorem
from tropsym.general.regularity import ColumnRegular, NotZero, Regular, RowRegular
from tropsym.general.solving import DerivationError
from tropsym.general.sums import Family, IndexedSum

__all__ = [
    "Check",
    "ColumnRegular",
    "DerivationError",
    "Family",
    "GeneralDerivation",
    "GeneralProblem",
    "GeneralStep",
    "IndexedSum",
    "MatrixExpr",
    "MatrixInequality",
    "MatrixSymbol",
    "NotZero",
    "Regular",
    "RowRegular",
    "SmallSizes",
    "Theorem",
    "cycle_laws",
    "maxima",
    "scalar_laws",
    "vector_laws",
]
