"""The words of formula text that are not names of symbols. Printers quote a symbol that has one."""

from __future__ import annotations

import sympy

from tropsym.algebra.names import GREEK

CONSTANTS = {"π": sympy.pi, "oo": sympy.oo, "inf": sympy.oo, "∞": sympy.oo}
CONSTANTS |= {str(number): number for number in (sympy.Catalan, sympy.EulerGamma, sympy.GoldenRatio)}

_ONE_ARGUMENT = "sqrt cbrt exp log sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh erf"
_ONE_ARGUMENT += " floor ceiling factorial gamma zeta"
FUNCTIONS = {
    **{name: getattr(sympy, name) for name in _ONE_ARGUMENT.split()},
    "ln": sympy.log,
    "abs": sympy.Abs,
    "max": sympy.Max,
    "min": sympy.Min,
}

RESERVED = FUNCTIONS.keys() - GREEK.keys()
"""Functions even without their brackets. Alone, gamma and zeta are letters."""
