"""The words of formula text that are not names of symbols. Printers quote a symbol that has one."""

from __future__ import annotations

import sympy

CONSTANTS = {"π": sympy.pi, "oo": sympy.oo, "inf": sympy.oo, "∞": sympy.oo}
CONSTANTS |= {str(number): number for number in (sympy.Catalan, sympy.EulerGamma, sympy.GoldenRatio)}

_ONE_ARGUMENT = "sqrt cbrt exp log sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh erf"
FUNCTIONS = {
    **{name: getattr(sympy, name) for name in _ONE_ARGUMENT.split()},
    "ln": sympy.log,
    "abs": sympy.Abs,
    "max": sympy.Max,
    "min": sympy.Min,
}
