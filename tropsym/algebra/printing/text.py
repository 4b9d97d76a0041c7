"""The two text printers. `T.parse` reads back what either prints in tropical notation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, ClassVar

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from tropsym.algebra.names import NAME, SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS, name_parts, spelled_out
from tropsym.algebra.printing.structure import SETTINGS, TropicalPrinter
from tropsym.algebra.vocabulary import is_word
from tropsym.arithmetic.numerals import integer_text
from tropsym.streams import with_safe_backslashes

_SUBSCRIPTS = str.maketrans("0123456789", SUBSCRIPT_DIGITS)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻" + SUPERSCRIPT_DIGITS)
_LOWERED = dict(zip("ijklms0123456789", "ᵢⱼₖₗₘₛ₀₁₂₃₄₅₆₇₈₉", strict=True))


class PlainPrinter(TropicalPrinter, StrPrinter):
    """Text as one types it in Python: `2*x**(-1) + y`."""

    printmethod = "_tropical_text"
    _default_settings: ClassVar[dict[str, Any]] = {**StrPrinter._default_settings, **SETTINGS}

    glyphs: ClassVar[dict[str, str]] = {
        "oplus": "+",
        "otimes": "*",
        "beside": "*",
        "zero": "",  # its value
        "one": "𝟙",
        "le": "<=",
        "ge": ">=",
        "precedes": "⪯",
        "strictly le": "<",
        "strictly ge": ">",
        "strictly precedes": "≺",
        "and": ",",
        "or": " or",
        "more": "... (# more terms)",
        "power": "**",
    }

    def _raised(self, base: str, exponent: sympy.Expr) -> str:
        text = self._print(exponent)
        bare = exponent.is_symbol or (exponent.is_Integer and exponent.p >= 0)
        return base + self.glyph("power") + (text if bare else f"({text})")

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        name = symbol.name
        return name if re.fullmatch(NAME, name) and not is_word(name) else _quoted(name)

    def _print_Indexed(self, member: sympy.Indexed) -> str:
        return self._indexed(self._print(member.base), member.indices)

    def _print_IndexedBase(self, family: sympy.IndexedBase) -> str:
        return self._print_Symbol(family.label)

    def _indexed(self, base: str, indices: Sequence[sympy.Expr]) -> str:
        return f"{base}[{', '.join(map(self._print, indices))}]"

    def _print_Dummy(self, symbol: sympy.Dummy) -> str:
        """No text can stand for a Dummy, so it gets SymPy's underscore, which is not read."""
        return "_" + self._print_Symbol(symbol)

    def _print_Function(self, call: sympy.Function) -> str:
        """A user's own function may be called log, and must not read back as the logarithm."""
        if isinstance(call, AppliedUndef) and (len(call.name) > 1 or not call.name.isalpha()):
            return f"{_quoted(call.name)}({self.stringify(call.args, ', ')})"
        return super()._print_Function(call)

    def _print_Rational(self, number: sympy.Rational) -> str:
        return integer_text(number.p) + (f"/{integer_text(number.q)}" if number.q != 1 else "")

    _print_Integer = _print_Rational

    def _print_Exp1(self, number: sympy.Expr) -> str:
        return "exp(1)"


class UnicodePrinter(PlainPrinter):
    """Text as one writes it on a board: `2 x⁻¹ ⊕ y`."""

    glyphs: ClassVar[dict[str, str]] = {
        **PlainPrinter.glyphs,
        "oplus": "⊕",
        "otimes": " ⊗ ",
        "beside": " ",
        "zero": "𝟘",
        "more": "⋯ (# more terms)",
        "le": "≤",
        "ge": "≥",
        "power": "^",
    }

    def _raised(self, base: str, exponent: sympy.Expr) -> str:
        if exponent.is_Integer:
            return base + self._print(exponent).translate(_SUPERSCRIPTS)
        return super()._raised(base, exponent)

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        parts = name_parts(symbol.name)
        if parts is None or is_word(spelled_out(symbol.name)):
            return _quoted(symbol.name)
        letters, index, rest = parts
        return letters + index.translate(_SUBSCRIPTS) + rest

    def _indexed(self, base: str, indices: Sequence[sympy.Expr]) -> str:
        letters = "".join(map(self._print, indices))
        if len(letters) == len(indices) and set(letters) <= _LOWERED.keys():
            return base + "".join(map(_LOWERED.__getitem__, letters))
        return super()._indexed(base, indices)

    def _print_Mul(self, expr: sympy.Mul) -> str:
        number, factors = expr.as_coeff_mul()
        divisors = [f for f in factors if f.is_Pow and f.exp.is_Rational and f.exp.p < 0]
        above = self._side_by_side(abs(number.p), [f for f in factors if f not in divisors])
        inverses = [f.base if f.exp == -1 else sympy.Pow(f.base, -f.exp, evaluate=False) for f in divisors]
        below = self._side_by_side(number.q, inverses)
        if len(inverses) + (number.q != 1) > 1:
            below = f"({below})"
        return "-" * (number.p < 0) + above + ("" if below == "1" else f"/{below}")

    def _side_by_side(self, number: int, factors: list[sympy.Expr]) -> str:
        text = "" if number == 1 and factors else integer_text(number)
        for factor in factors:
            part = self.parenthesize(factor, PRECEDENCE["Mul"])
            # 2e3 would be a number, and a name such as cost reads better apart.
            close = text.isdigit() and not re.match(r"[eE`]|[A-Za-z]{2}", part)
            text += ("" if not text else "·" if part[0].isdigit() else "" if close else " ") + part
        return text

    def _print_Pow(self, expr: sympy.Pow, rational: bool = False) -> str:
        if expr.exp == sympy.S.Half:
            text = self._print(expr.base)
            return f"√{text}" if expr.base.is_Integer or expr.base.is_Symbol else f"√({text})"
        if expr.exp == -1:
            return "1/" + self.parenthesize(expr.base, PRECEDENCE["Mul"])
        return self._raised(self.parenthesize(expr.base, PRECEDENCE["Pow"]), expr.exp)

    def _print_Add(self, expr: sympy.Add, order: str | None = None) -> str:
        return self._ordinary_sum(expr)

    def _print_Pi(self, number: sympy.Expr) -> str:
        return "π"

    def _print_Infinity(self, number: sympy.Expr) -> str:
        return "∞"

    def _print_NegativeInfinity(self, number: sympy.Expr) -> str:
        return "-∞"


def _quoted(name: str) -> str:
    return "`" + with_safe_backslashes(name).replace("`", "``") + "`"


def unicode_text(expr: sympy.Basic) -> str:
    """An expression as messages show it, cut if it is long."""
    text = UnicodePrinter().doprint(expr)
    return text if len(text) <= 200 else f"{text[:180]} …"
