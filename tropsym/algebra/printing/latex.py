"""The LaTeX printer. What it writes needs only the AMS packages, and works in MathJax and KaTeX too."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, ClassVar

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE, precedence

from tropsym.algebra.names import GREEK, decorated, name_parts
from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.printing.structure import SETTINGS, TropicalPrinter
from tropsym.algebra.protocols import SympyProtocols
from tropsym.arithmetic.numerals import integer_text

# Math-mode commands only: inside \text, MathJax would show the backslash of an escape.
_ESCAPES = {
    **{character: "\\" + character for character in "_%&#${} "},
    **{letter: rf"{{\{name}}}" for name, letter in GREEK.items()},
    **{character: f"{{{character}}}" for character in "<>=+*,;:[]"},
    **{
        sign: rf"{{\{name}}}"
        for sign, name in zip("µ≤≥×·≈∞", ["mu", "le", "ge", "times", "cdot", "approx", "infty"], strict=True)
    },
    "−": "{-}",
    "|": r"{\vert}",
    "\\": r"{\backslash}",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
    '"': "{}''{}",
    "'": "{}'{}",
    "`": r"\grave{\ }",
}

_ENDS_RAISED = re.compile(r"(?:'|\^\{[^{}]*\})\Z")
"""A name such as a' or x^*, which has no room for an exponent."""

EULER = r"\mathrm{e}"
"""Upright, unlike a symbol e."""

_BRACKET_SIZES = {r"\bigoplus": "bigg", r"\frac": "Big", r"\tfrac": "big", "^": "big"}

# The most characters that stay in one piece, for each em of the line.
_LONGEST_NUMBER, _LONGEST_UNBROKEN, _LONGEST_EXPONENT = 0.7, 1.05, 1.35


class TropicalLatexPrinter(TropicalPrinter, LatexPrinter):
    r"""LaTeX such as `2 x^{-1} \oplus y`."""

    printmethod = "_tropical_latex"
    _default_settings: ClassVar[dict[str, Any]] = {
        **LatexPrinter._default_settings,
        **SETTINGS,
        "room": 42,  # the width of a line, in em
    }

    glyphs: ClassVar[dict[str, str]] = {
        "oplus": r"\oplus",
        "otimes": r" \otimes ",
        "beside": " ",
        # The AMS blackboard font has no digits.
        "zero": r"\mathbb{O}",
        "one": r"{1\mkern-3.5mu\mathrm{l}}",
        "le": r"\le",
        "ge": r"\ge",
        "precedes": r"\preceq",
        "more": r"\cdots\ \text{(# more terms)}",
        "strictly le": "<",
        "strictly ge": ">",
        "strictly precedes": r"\prec",
        "and": r",\quad",
        "or": r"\quad\text{or}\quad",
    }

    _whole: Any = None
    """All that is being printed. A fraction that is only a part of it is small."""
    _exponent_depth = 0

    def doprint(self, expr: Any) -> str:
        self._whole = expr.value if isinstance(expr, TropicalConstant) else expr
        return super().doprint(expr)

    def _print(self, expr: Any, **options: Any) -> str:
        if expr is sympy.E:
            return EULER
        # Numbers such as π and ∞ print themselves. So do tropical nodes, but by calling this class.
        if hasattr(expr, "_latex") and not isinstance(expr, SympyProtocols):
            return expr._latex(self)
        if self._exponent_depth and isinstance(expr, sympy.Rational | sympy.Mul | sympy.Pow):
            top, bottom = sympy.fraction(expr)
            if bottom != 1:
                return self._slashed(top, bottom)
        return super()._print(expr, **options)

    def _beside(self, left: str, right: str) -> str:
        return r"\," if r"\mathrm" in left + right else " "

    def _raised(self, base: str, exponent: sympy.Expr) -> str:
        if _ENDS_RAISED.search(base):
            base = self.brackets(base)
        if self._is_long(exponent, _LONGEST_EXPONENT):
            # No line can break inside a superscript.
            text = self._print(exponent)
            return rf"{base} \mathbin{{\hat{{}}}} {text if exponent.is_Rational else self.brackets(text)}"
        self._exponent_depth += 1
        text = self._print(exponent)
        self._exponent_depth -= 1
        return f"{base}^{{{text}}}"

    def _slashed(self, top: sympy.Expr, bottom: sympy.Expr) -> str:
        """q/(p + q), since a built-up fraction in an exponent is hard to read."""
        numerator = self.brackets(self._print(top)) if top.is_Add else self._print(top)
        return f"{numerator}/{self._part(bottom, PRECEDENCE['Mul'])}"

    def _print_ExpBase(self, expr: sympy.exp, exp: str | None = None) -> str:
        return self._do_exponent(self._raised(EULER, expr.args[0]), exp)

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        parts = name_parts(symbol.name)
        if parts:
            letters, index, rest = parts
            if len(letters) == 1 or not rest:
                indices = ",".join(_word(part) for part in (index + rest).split("_") if part)
                return _word(letters, upright=True) + (f"_{{{indices}}}" if indices else "")
        return decorated(symbol.name) or _word(symbol.name, upright=True)

    _print_Dummy = _print_Symbol

    def _print_Indexed(self, member: sympy.Indexed) -> str:
        return self._indexed(self._print_Symbol(member.base.label), member.indices)

    def _indexed(self, base: str, indices: Sequence[sympy.Expr]) -> str:
        separator = "" if all(index.is_Symbol and len(index.name) == 1 for index in indices) else ","
        base = f"{{{base}}}" if "_" in base and base.endswith("}") else base
        return f"{base}_{{{separator.join(map(self._print, indices))}}}"

    def _print_Rational(self, number: sympy.Rational) -> str:
        sign = "-" if number.p < 0 else ""
        top, bottom = (self._digits(part) for part in (abs(number.p), number.q))
        if number.q == 1:
            return sign + top
        if self._is_long(number):
            return f"({sign}{top}/{bottom})"
        command = "frac" if number == self._whole else "tfrac"
        return rf"{sign}\{command}{{{top}}}{{{bottom}}}"

    def _print_Mul(self, expr: sympy.Mul) -> str:
        if self._is_long(expr):
            texts = (self._part(factor, PRECEDENCE["Add"]) for factor in expr.args)
            return rf" {self._factor_break}\cdot ".join(texts)
        coefficient, *factors = expr.args
        is_coefficient = coefficient.is_Rational and abs(coefficient) != 1 and _are_plain(factors)
        if self._exponent_depth or not is_coefficient:
            return super()._print_Mul(expr)
        parts = [self._print(coefficient), *(self._part(factor, PRECEDENCE["Add"]) for factor in factors)]
        return parts[0] + "".join(self._beside(left, right) + right for left, right in pairwise(parts))

    def _part(self, value: sympy.Expr, surrounding: int) -> str:
        text = self._print(value)
        return self.brackets(text) if precedence(value) <= surrounding else text

    def _digits(self, number: int) -> str:
        most = self._characters(_LONGEST_NUMBER)
        return self._factor_break.join(re.findall(f".{{1,{most}}}", integer_text(number)))

    def _characters(self, per_em: float) -> int:
        return int(per_em * max(self._settings["room"], 15))

    def _is_long(self, value: sympy.Expr, per_em: float = _LONGEST_UNBROKEN) -> bool:
        """Whether the value needs line breaks, which a built-up fraction or a root cannot have."""
        return self._settings["breakable"] and _size(value) > self._characters(per_em)

    def _print_Add(self, expr: sympy.Add, order: str | None = None) -> str:
        return self._ordinary_sum(expr)

    def _print_Pow(self, expr: sympy.Pow) -> str:
        awkward_root = expr.exp.is_Rational and expr.exp.p > 0 and (expr.exp.q > 3 or expr.exp.p > 1)
        if awkward_root or not expr.exp.is_Rational or self._is_long(expr):
            return self._raised(self._part(expr.base, PRECEDENCE["Pow"]), expr.exp)
        return super()._print_Pow(expr)

    def _number_precedence(self, constant: TropicalConstant) -> int:
        # A bare ½ before x looks like half of x, which is right only in the times semifields.
        return (
            PRECEDENCE["Pow"]
            if constant.semifield.is_multiplicative
            else super()._number_precedence(constant)
        )

    def brackets(self, text: str) -> str:
        return self._fenced("(", text, ")")

    def _value_brackets(self, text: str, value: sympy.Expr) -> str:
        return text if value.is_Symbol else self._fenced("[", text, "]")

    def _absolute(self, text: str) -> str:
        return self._fenced(r"\lvert ", text, r"\rvert ")

    def _call(self, name: str, arguments: str) -> str:
        return rf"\{name}" + self.brackets(arguments)

    def _fenced(self, opening: str, text: str, closing: str) -> str:
        r"""Brackets of a fixed size, since \left and \right cannot span a line break."""
        tall = next((size for part, size in _BRACKET_SIZES.items() if part in text), "")
        tall = "bigg" if r"\bigoplus" in text or r"\bigwedge" in text else tall
        return rf"\{tall}l{opening}{text}\{tall}r{closing}" if tall else opening + text + closing


def _are_plain(factors: list[sympy.Expr]) -> bool:
    """Whether a number can stand before these as their coefficient: they hold a symbol, and no divisor."""
    is_divisor = (f.is_Pow and f.exp.could_extract_minus_sign() for f in factors)
    starts_with_digit = (f.as_base_exp()[0].is_Number and not _is_square_root(f) for f in factors)
    return any(f.free_symbols for f in factors) and not any(is_divisor) and not any(starts_with_digit)


def _is_square_root(value: sympy.Expr) -> bool:
    return bool(value.is_Pow and value.exp == sympy.S.Half)


def _size(value: sympy.Basic) -> int:
    """About how many characters the value takes."""
    if value.is_Rational:
        return (value.p.bit_length() + value.q.bit_length()) * 3 // 10 + 1
    return 1 + sum(map(_size, value.args)) if value.args else 2 * value.is_Symbol


def literal(text: str) -> str:
    """Math-mode LaTeX that shows the text as it is."""
    pieces = re.findall(r"[A-Za-z0-9.()/!?@]+|.", text, re.DOTALL)
    return "".join(_ESCAPES.get(piece) or _unescaped(piece) for piece in pieces)


def _unescaped(piece: str) -> str:
    if not piece.isprintable():
        return r"\ "
    return piece if piece.isascii() and piece != "-" else rf"\text{{{piece}}}"


def _word(text: str, *, upright: bool = False) -> str:
    """In italics, a name of several letters would look like their product."""
    if text in GREEK.values():
        return literal(text)[1:-1]
    single = len(text) == 1 and text.isascii() and text.isalpha()
    return rf"\mathrm{{{literal(text)}}}" if upright and not single else literal(text)
