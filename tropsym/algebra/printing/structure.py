"""What all printers share: where brackets go, and how conventional notation is laid out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.printer import Printer

from tropsym.algebra.constraints import Constraint, Equation, StrictInequality
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    factors_of,
    is_zero,
)
from tropsym.errors import InputError

NOTATIONS = ("tropical", "conventional")

SETTINGS: dict[str, Any] = {
    "notation": "tropical",
    "explicit": False,  # write ⊗ between factors
    "zero": None,  # another glyph for 𝟘
    "one": None,  # a glyph to write in place of the value of 𝟙
    "breakable": False,  # mark the places where a line may break
    "most_terms": None,  # cut longer sums, with a count of what is left out
    "order": "none",  # the nodes hold their operands in natural order already
}

BREAKS = CLAUSE_BREAK, RELATION_BREAK, TERM_BREAK, FACTOR_BREAK = "\x1c", "\x1d", "\x1e", "\x1f"
"""Marks for the places where a line may break, the best first."""


class Extremum(sympy.Expr):
    """The maximum (direction 1) or minimum (-1) of tropical terms, to be printed in their order."""

    is_commutative = True
    precedence = PRECEDENCE["Func"]


class TropicalPrinter(Printer):
    """One method for each node. A subclass supplies the glyphs and the ordinary arithmetic."""

    glyphs: ClassVar[dict[str, str]]

    def __init__(self, settings: dict[str, Any] | None = None) -> None:
        super().__init__(settings)
        if self._settings["notation"] not in NOTATIONS:
            raise InputError(f"notation is 'tropical' or 'conventional', not {self._settings['notation']!r}.")
        self._conventional = self._settings["notation"] == "conventional"
        marks = BREAKS if self._settings["breakable"] else [""] * len(BREAKS)
        self._clause_break, self._relation_break, self._term_break, self._factor_break = marks

    def glyph(self, name: str) -> str:
        return self._settings.get(name) or self.glyphs[name]

    def relation(self, direction: int, *, strict: bool = False) -> str:
        """The sign for "at most", or for "less than", in a semifield of this direction."""
        name = "le" if direction > 0 else "ge" if self._conventional else "precedes"
        return self.glyph(f"strictly {name}" if strict else name)

    def _print_TropicalSymbol(self, symbol: TropicalSymbol) -> str:
        return self._print_Symbol(symbol)

    def _print_TropicalConstant(self, constant: TropicalConstant) -> str:
        if self._conventional:
            return self._print(constant.value)
        if constant.level is None:
            return self.glyph("zero") or self._print(constant.value)
        if self._settings.get("one") and not constant.level:
            return self._settings["one"]
        text = self._print(constant.value)
        return self._value_brackets(text, constant.value) if _looks_tropical(constant) else text

    def _print_TropicalAdd(self, expr: TropicalAdd) -> str:
        if self._conventional:
            return self._print(Extremum(sympy.Integer(expr.semifield.direction), *expr.operands))
        shown, rest = self._cut(expr.operands)
        terms = [self._operand(term, PRECEDENCE["Add"]) for term in shown] + rest
        return f" {self._term_break}{self.glyph('oplus')} ".join(terms)

    def _print_TropicalMul(self, expr: TropicalMul) -> str:
        if self._conventional:
            return self._print(_laid_out(expr))
        first, *rest = expr.operands
        texts = [self._operand(first, PRECEDENCE["Mul"])]
        for factor in rest:
            # Side by side, two numbers would read as one.
            number = isinstance(factor.base if isinstance(factor, TropicalPow) else factor, TropicalConstant)
            is_open = [each for each in expr.operands if getattr(each, "_ends_a_product", False)] == [factor]
            texts.append(
                self._operand(factor, PRECEDENCE["Add" if is_open and factor is rest[-1] else "Mul"])
            )
            sign = self.glyph("otimes") if self._settings["explicit"] or number else self._beside(*texts[-2:])
            texts.insert(-1, self._factor_break + sign)
        return "".join(texts)

    def _print_TropicalPow(self, expr: TropicalPow) -> str:
        if self._conventional:
            return self._print(_laid_out(expr))
        return self._raised(self._operand(expr.base, PRECEDENCE["Pow"]), expr.exp)

    def _print_Constraint(self, constraint: Constraint) -> str:
        order = self.relation(constraint.semifield.direction, strict=isinstance(constraint, StrictInequality))
        sign = "=" if isinstance(constraint, Equation) else order
        return f"{self._print(constraint.lhs)} {self._relation_break}{sign} {self._print(constraint.rhs)}"

    def _print_Relational(self, relation: Any) -> str:
        """An ordinary relation, such as the condition p < 0 on an exponent."""
        name = {"<=": "le", ">=": "ge"}.get(relation.rel_op)
        if name is None and relation.rel_op != "==":
            return super()._print_Relational(relation)
        return f"{self._print(relation.lhs)} {self.glyph(name) if name else '='} {self._print(relation.rhs)}"

    def _print_Conjunction(self, conjunction: Any) -> str:
        return self._joined(conjunction.constraints, "and") or "True"

    def _print_Disjunction(self, disjunction: Any) -> str:
        return self._joined(disjunction.constraints, "or")

    def _joined(self, claims: Sequence[Any], word: str) -> str:
        texts = (
            self._print(c) if isinstance(c, Constraint) else self.brackets(self._print(c)) for c in claims
        )
        return f"{self.glyph(word)} {self._clause_break}".join(texts)

    def _print_Extremum(self, extremum: Extremum) -> str:
        direction = extremum.args[0]
        terms, rest = self._cut(extremum.args[1:])
        waiting = dict.fromkeys(terms)
        pairs = direction > 0 and not terms[0].semifield.is_multiplicative
        texts = []
        for term in terms:
            opposite = term**-1 if pairs and term.free_symbols else None
            if term in waiting and opposite in waiting and opposite is not term:
                del waiting[term], waiting[opposite]
                texts.append(self._absolute(self._print(term)))
            elif term in waiting or not pairs:
                texts.append(self._print(term))
        texts += rest
        if len(texts) == 1:
            return texts[0]
        return self._call("max" if direction > 0 else "min", f", {self._term_break}".join(texts))

    def _ordinary_sum(self, expr: sympy.Add) -> str:
        first, *rest = expr.args
        if any(symbol.is_integer or symbol.is_Indexed for symbol in expr.free_symbols):
            # Indices are written as in n - 1 and pₖ - pᵢ.
            first, *rest = sorted(expr.args, key=lambda t: (t.could_extract_minus_sign(), t.is_number))
        text = self._print(first)
        for term in rest:
            negative = term.could_extract_minus_sign()
            term = -term if negative else term
            shown = self.brackets(self._print(term)) if term.is_Add else self._print(term)
            text += f" {self._factor_break}{'-' if negative else '+'} {shown}"
        return text

    def _cut(self, terms: Sequence[TropicalExpr]) -> tuple[Sequence[TropicalExpr], list[str]]:
        most = self._settings["most_terms"]
        if most is None or len(terms) <= most + 1:
            return terms, []
        return terms[:most], [self.glyph("more").replace("#", str(len(terms) - most))]

    def _beside(self, left: str, right: str) -> str:
        return self.glyph("beside")

    def _operand(self, expr: TropicalExpr, surrounding: int) -> str:
        text = self._print(expr)
        return self.brackets(text) if self._precedence(expr) <= surrounding else text

    def _precedence(self, expr: TropicalExpr) -> int:
        if isinstance(expr, TropicalSymbol):
            return PRECEDENCE["Atom"]
        if not isinstance(expr, TropicalConstant):
            return expr.precedence
        if (is_zero(expr) and self.glyph("zero")) or _looks_tropical(expr):
            return PRECEDENCE["Atom"]
        if expr.value.could_extract_minus_sign():
            return PRECEDENCE["Add"]
        return PRECEDENCE["Atom"] if expr.value.is_Integer else self._number_precedence(expr)

    def _number_precedence(self, constant: TropicalConstant) -> int:
        return PRECEDENCE["Pow"] if _is_single(constant.value) else PRECEDENCE["Mul"]

    def brackets(self, text: str) -> str:
        return f"({text})"

    def _value_brackets(self, text: str, value: sympy.Expr) -> str:
        return f"[{text}]"

    def _absolute(self, text: str) -> str:
        return f"|{text}|"

    def _call(self, name: str, arguments: str) -> str:
        return f"{name}({arguments})"


def _is_single(value: sympy.Expr) -> bool:
    """Whether a number is written as one unit, like π, √2 or log(3)."""
    root = value.is_Pow and value.exp == sympy.S.Half
    return bool(root or value.is_Function or value.is_NumberSymbol)


def _looks_tropical(constant: TropicalConstant) -> bool:
    """Whether the value's ordinary arithmetic could be taken for tropical, so that it needs [ ]."""
    value = constant.value
    if value.is_Rational or is_zero(constant):
        return False
    if value.free_symbols or value.has(sympy.Max, sympy.Min, sympy.Abs, AppliedUndef):
        return True
    if constant.semifield.is_multiplicative:
        factors = sympy.Mul.make_args(value)
        return not all(f.is_Rational or _is_single(f) or (f.is_Pow and f.base.is_Integer) for f in factors)
    return not _is_single(value)


def _laid_out(expr: TropicalExpr) -> sympy.Expr:
    """The ordinary form of a product or a power, in the order in which one writes it."""
    times = expr.semifield.is_multiplicative
    numbers, parts = [], []
    for factor in factors_of(expr):
        if isinstance(factor, TropicalConstant):
            numbers += (sympy.Mul if times else sympy.Add).make_args(factor.value)
            continue
        base, exponent = (
            (factor.base, factor.exp) if isinstance(factor, TropicalPow) else (factor, sympy.S.One)
        )
        if isinstance(base, TropicalMul) and not exponent.could_extract_minus_sign():
            operation = sympy.Pow if times else sympy.Mul
            operands = (_laid_out(base), exponent)[:: 1 if times else -1]
            parts.append(operation(*operands, evaluate=False))
            continue
        if isinstance(base, TropicalAdd):
            flip = -1 if exponent.could_extract_minus_sign() and not any(map(is_zero, base.operands)) else 1
            direction = sympy.Integer(flip * expr.semifield.direction)
            base, exponent = Extremum(direction, *(term**flip for term in base.operands)), flip * exponent
        else:
            base = base.conventional()
        parts.append(base**exponent if times else exponent * base)
    if times:
        return sympy.Mul(*numbers, *parts, evaluate=False)
    parts += numbers
    # μ - a reads better than -a + μ.
    leader = next((index for index, part in enumerate(parts) if not part.could_extract_minus_sign()), 0)
    return sympy.Add(parts.pop(leader), *parts, evaluate=False)
