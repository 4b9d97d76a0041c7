"""The words of formula text that are not names of symbols. Printers quote a symbol that has one."""

from __future__ import annotations

import sympy

from tropsym.algebra.names import GREEK, canonical

_NAMED = sympy.Catalan, sympy.EulerGamma, sympy.GoldenRatio, sympy.TribonacciConstant
CONSTANTS = {"π": sympy.pi, "oo": sympy.oo, "inf": sympy.oo, "∞": sympy.oo}
CONSTANTS |= {str(number): number for number in _NAMED}

FOREIGN_INFINITIES = {"Inf", "INF", "infinity", "Infinity", "INFINITY", "infty"}
"""∞ as R, MATLAB, Julia and others write it. Stored text may have these as names, as in `Inf*x`."""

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

NO_NUMBERS = {"nan", "NaN", "NAN", "Nan"}
"""Refused wherever they stand."""

NO_VALUES = {"NA", "None", "NULL", "null", "True", "False", "TRUE", "FALSE", "missing", "zoo"}
"""Refused as a whole text, which is how they come out of a table."""

CONNECTIVES = {"and", "or", "AND", "OR", "if", "else", "for", "where", "mod", "div", "oplus", "otimes"}
"""Refused between two operands, where they would be taken for a factor."""

_QUOTED = FOREIGN_INFINITIES | NO_NUMBERS | NO_VALUES | CONNECTIVES


def is_constant_name(name: str) -> bool:
    """Whether the word is a number such as pi, or an infinity."""
    return canonical(name) in CONSTANTS


def is_word(name: str) -> bool:
    """Whether formula text could take the name for something other than a symbol."""
    return is_constant_name(name) or name.lower() in RESERVED or name in _QUOTED
