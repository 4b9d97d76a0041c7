"""How formulas of any size are written: as one types them in Python, in Unicode, and in LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.anysize import no_fixed_size
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, factors_of
from tropsym.algebra.printing.latex import TropicalLatexPrinter
from tropsym.algebra.printing.structure import BREAKS
from tropsym.algebra.printing.text import PlainPrinter, UnicodePrinter
from tropsym.general import matrices, sums
from tropsym.general.formula import spelled
from tropsym.general.regularity import Hypothesis, NotZero

_ADD, _MUL, _POW = PRECEDENCE["Add"], PRECEDENCE["Mul"], PRECEDENCE["Pow"]
_NOT_EQUAL = r"\ne"
_LONGEST_CONDITIONS = 36
_UNBROKEN = dict.fromkeys(map(ord, BREAKS))
# Python's method, then the sign in Unicode and in LaTeX.
_MARKS: dict[type, tuple[str, str, str]] = {
    matrices.Conjugate: (".conjugate()", "⁻", "^{-}"),
    matrices.Transpose: (".T", "ᵀ", r"^{\mathsf{T}}"),
    matrices.Star: (".star()", "*", r"^{\ast}"),
}
_FUNCTIONS: dict[type, tuple[str, str, str]] = {
    matrices.MatrixTrace: (".trace()", "tr", r"\mathrm{tr}"),
    matrices.TotalTrace: (".total_trace()", "Tr", r"\mathrm{Tr}"),
    matrices.Eigenvalue: (".eigenvalue()", "λ", r"\lambda"),
    matrices.Determinant: (".det()", "det", r"\det"),
}


def _is_latex(printer: Any) -> bool:
    return isinstance(printer, TropicalLatexPrinter)


def _is_python(printer: Any) -> bool:
    return not isinstance(printer, UnicodePrinter | TropicalLatexPrinter)


def _pick(printer: Any, python: str, unicode: str, latex: str) -> str:
    return latex if _is_latex(printer) else python if _is_python(printer) else unicode


def _listed(printer: Any, parts: Iterable[Any]) -> str:
    return ", ".join(map(printer._print, parts))


def _marked(printer: Any, operand: Any, marks: Sequence[str]) -> str:
    """In Python, one method follows another without brackets."""
    follows = _is_python(printer) and type(operand) in _MARKS
    return (printer._print(operand) if follows else printer._operand(operand, _POW)) + _pick(printer, *marks)


def _grid(printer: Any, rows: Sequence[Sequence[Any]]) -> str:
    cells = [[printer._print(cell).translate(_UNBROKEN) for cell in row] for row in rows]
    if _is_latex(printer):
        body = r" \\[2pt] ".join(" & ".join(row) for row in cells)
        if r"\begin" in body:  # the estimate of widths measures only an array that holds no other
            return rf"\left(\begin{{matrix}} {body} \end{{matrix}}\right)"
        return rf"\left(\begin{{array}}{{{'c' * len(cells[0])}}} {body} \end{{array}}\right)"
    if _is_python(printer):
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in cells) + "]"
    return "[" + "; ".join(", ".join(row) for row in cells) + "]"


@spelled.register(matrices.MatrixSymbol)
@spelled.register(sums.Family)
def _symbol(node: Any, printer: Any) -> str:
    return printer._print_Symbol(sympy.Symbol(node.name))


@spelled.register
def _known(node: matrices.Known, printer: Any) -> str:
    text = _grid(printer, node.matrix.tolist())
    return f"{node.semifield}.matrix({text})" if _is_python(printer) else text


@spelled.register
def _blocks(node: matrices.Blocks, printer: Any) -> str:
    text = _grid(printer, node.rows)
    return f"{node.semifield}.blocks({text})" if _is_python(printer) else text


@spelled.register
def _identity(node: matrices.Identity, printer: Any) -> str:
    return _pick(printer, f"{node.semifield}.identity({printer._print(node.shape[0])})", "I", "I")


@spelled.register
def _ones(node: matrices.Ones, printer: Any) -> str:
    return _pick(printer, f"{node.semifield}.ones({printer._print(node.shape[0])})", "𝟏", r"\mathbf{1}")


@spelled.register
def _zeros(node: matrices.Zeros, printer: Any) -> str:
    return f"zeros({_listed(printer, node.shape)})" if _is_python(printer) else printer.glyph("zero")


@spelled.register
def _sum(node: matrices.MatrixSum, printer: Any) -> str:
    terms = (printer._operand(term, _ADD) for term in node.args[1:])
    return f" {printer._term_break}{printer.glyph('oplus')} ".join(terms)


@spelled.register
def _product(node: matrices.MatrixProduct, printer: Any) -> str:
    return _side_by_side(printer, [printer._operand(factor, _MUL) for factor in node.args[1:]], " @ ")


@spelled.register
def _scaled(node: matrices.Scaled, printer: Any) -> str:
    scalar, matrix = node.args[1:]
    is_open = any(getattr(factor, "_ends_a_product", False) for factor in factors_of(scalar))
    left = printer._operand(scalar, _MUL - (isinstance(scalar, TropicalMul) and not is_open))
    return _side_by_side(printer, [left, printer._operand(matrix, _ADD)], "*")


def _side_by_side(printer: Any, texts: Sequence[str], operator: str) -> str:
    beside = printer.glyph("otimes" if printer._settings["explicit"] else "beside")
    return (operator if _is_python(printer) else printer._factor_break + beside).join(texts)


@spelled.register(matrices.Conjugate)
@spelled.register(matrices.Transpose)
@spelled.register(matrices.Star)
def _postfix(node: Any, printer: Any) -> str:
    kind = matrices.Transpose if isinstance(node.args[1], matrices.Ones) else type(node)
    return _marked(printer, node.args[1], _MARKS[kind])


@spelled.register
def _power(node: matrices.MatrixPower, printer: Any) -> str:
    return printer._raised(printer._operand(node.args[1], _POW), node.args[2])


@spelled.register
def _shuffle(node: matrices.Shuffle, printer: Any) -> str:
    if _is_python(printer):
        return f"shuffle({_listed(printer, node.args[1:])})"
    pairs = zip(node.args[1::2], node.args[2::2], strict=True)
    powers = (printer._raised(printer._operand(matrix, _POW), count) for matrix, count in pairs)
    return _pick(printer, "", " ⧢ ", r" \mathbin{\sqcup\mkern-3mu\sqcup} ").join(powers)


@spelled.register
def _inner(node: matrices.Inner, printer: Any) -> str:
    _require_tropical(node, printer)
    return printer._print(node.matrix)


@spelled.register
def _function(node: matrices.SquareFunction, printer: Any) -> str:
    _require_tropical(node, printer)
    names = _FUNCTIONS[type(node)]
    if _is_python(printer):
        return _marked(printer, node.matrix, names)
    return _pick(printer, *names) + printer.brackets(printer._print(node.matrix))


@spelled.register
def _entry(node: matrices.Entry, printer: Any) -> str:
    matrix, *indices = node.args[1:]
    kept = [index for index, side in zip(indices, matrix.shape, strict=True) if side != 1] or indices
    if isinstance(printer, PlainPrinter) and any(index.is_Integer for index in kept):
        return PlainPrinter._indexed(printer, printer._operand(matrix, _POW), kept)  # x[1] is not x₁
    return printer._indexed(printer._operand(matrix, _POW), kept)


@spelled.register
def _member(node: sums.Member, printer: Any) -> str:
    return printer._indexed(printer._print(node.base), node.indices)


@spelled.register
def _named(node: sums.Named, printer: Any) -> str:
    return printer._print(node.symbol)


@spelled.register
def _least_power(node: sums.LeastPower, printer: Any) -> str:
    semifield, lower, upper, exponent = node.args
    ends = (TropicalPow.unevaluated(semifield, end, -exponent) for end in (upper, lower))
    return printer._print(
        TropicalPow.unevaluated(semifield, TropicalAdd.unevaluated(semifield, *ends), -sympy.S.One)
    )


@spelled.register
def _indexed_sum(node: sums.IndexedSum, printer: Any) -> str:
    _require_tropical(node, printer)
    is_meet = isinstance(node, sums.IndexedMeet)
    symbol = _pick(printer, "", *(("⋀", r"\bigwedge") if is_meet else ("⨁", r"\bigoplus")))
    if _is_python(printer):
        limits = [f"({_listed(printer, limit)})" for limit in node.limits]
        where = [f"where=[{_listed(printer, node.where)}]"] if node.where else []
        return f"{'meet' if is_meet else 'sum'}({', '.join([printer._print(node.term), *limits, *where])})"
    term = printer._operand(node.term, _ADD)
    sign = f" {printer.glyph('le')} "
    ranges = [
        sign.join(
            [printer._print(first), _listed(printer, [each[0] for each in group]), printer._print(last)]
        )
        for (first, last), group in groupby(node.limits, key=lambda limit: limit[1:])
    ]
    # No line can break among the limits.
    ranges = [each.translate(_UNBROKEN) for each in ranges]
    conditions = [printer._print(each).translate(_UNBROKEN) for each in node.where]
    if not _is_latex(printer):
        return f"{symbol}[{', '.join(ranges + conditions)}] {term}"
    if len(node.limits) == 1 and not conditions:
        index, first, last = (printer._print(each).translate(_UNBROKEN) for each in node.limits[0])
        return rf"{symbol}_{{{index} = {first}}}^{{{last}}} {term}"
    is_short = sum(map(len, conditions)) <= _LONGEST_CONDITIONS
    lines = [*ranges, *([r",\ ".join(conditions)] if conditions and is_short else conditions)]
    below = r"\substack{" + r" \\ ".join(lines) + "}" if len(lines) > 1 else lines[0]
    return rf"{symbol}_{{{below}}} {term}"


@spelled.register
def _comparison(node: matrices.MatrixInequality, printer: Any) -> str:
    _require_tropical(node, printer)
    sign = "=" if isinstance(node, matrices.MatrixEquation) else printer.relation(node.semifield.direction)
    lhs, rhs = (str(side) if _is_python(printer) else printer._print(side) for side in (node.lhs, node.rhs))
    # Two bare symbols would read back as scalars.
    shape = f" : {matrices.shape_text(node.lhs)}" * (_is_python(printer) and not set(lhs + rhs) & set("@.:"))
    return f"{lhs} {printer._relation_break}{sign} {rhs}{shape}"


@spelled.register
def _hypothesis(node: Hypothesis, printer: Any) -> str:
    subject = printer._print(node.subject)
    if _is_python(printer):
        return f"{type(node).__name__}({subject} : {node.semifield})"
    if isinstance(node, NotZero):
        return f"{subject} {_pick(printer, '', '≠', _NOT_EQUAL)} {printer.glyph('zero')}"
    return (
        subject + _pick(printer, "", f" {node.phrase} ", rf"\text{{ {node.phrase} }}") + printer.glyph("zero")
    )


def _require_tropical(node: Any, printer: Any) -> None:
    if printer._conventional:
        raise no_fixed_size(node)
