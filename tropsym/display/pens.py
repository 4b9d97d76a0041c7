"""Write a formula as Unicode text or as LaTeX, and break it into lines."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any, ClassVar

import sympy

from tropsym.algebra.nodes import TropicalConstant, is_zero
from tropsym.algebra.printing.latex import TropicalLatexPrinter, literal
from tropsym.algebra.printing.structure import (
    BREAKS,
    CLAUSE_BREAK,
    FACTOR_BREAK,
    RELATION_BREAK,
    TERM_BREAK,
    TropicalPrinter,
)
from tropsym.algebra.printing.text import UnicodePrinter
from tropsym.display.blocks import (
    ONE,
    ZERO,
    Bracketed,
    Decimal,
    Inline,
    Law,
    Math,
    MatrixLayout,
    Name,
    Sign,
    Tag,
)
from tropsym.display.style import Style
from tropsym.display.tex import law_latex, tex_width, word_pieces, words_latex, words_rejoined
from tropsym.streams import fitted

_BREAKS = re.compile(f"[{''.join(BREAKS)}]")
DECIMAL_DIGITS = 6
_LARGE_SIGNS = {
    r"\oplus": r"\bigoplus",
    r"\boxplus": r"\mathop{\boxplus}",
    r"\vee": r"\bigvee",
    r"\wedge": r"\bigwedge",
}


class Pen(ABC):
    """A formula is first written with marks where it may break, which `write` drops and `lines` uses."""

    printer: ClassVar[type[TropicalPrinter]]
    indent: ClassVar[str]
    short_side: ClassVar[float] = 0
    """A side of a relation up to this width may end the last line of a long one."""

    def __init__(self, style: Style, *, zero: str | None = None, one: str | None = None) -> None:
        self._zero, self._one = zero or self.printer.glyphs["zero"], one or self.printer.glyphs["one"]
        self._settings: dict[str, Any] = {
            "notation": style.notation,
            "explicit": style.explicit,
            "most_terms": style.most_terms,
            "breakable": True,
            "zero": zero,
            "one": one,
        }
        self.citations: dict[Tag, str] = {}
        """What is written for each tag that the report cites."""

    def write(self, formula: Math) -> str:
        """On one line."""
        return _BREAKS.sub("", self._marked(formula, self._settings))

    def lines(self, formula: Math, width: float) -> list[str]:
        """Broken at the best places that make each line fit."""
        lines = [""]
        self._fill(lines, self._marked(formula, self._settings), BREAKS, width)
        return [line if line.endswith("\\ ") else line.rstrip() for line in lines]

    @abstractmethod
    def width(self, text: str) -> float: ...

    @abstractmethod
    def _special(self, part: Sign | Name | Law | MatrixLayout | str) -> str:
        """A part that the printers do not know."""

    @abstractmethod
    def _scientific(self, mantissa: str, exponent: int) -> str: ...

    def _fill(self, lines: list[str], marked: str, marks: Sequence[str], width: float) -> None:
        """Add the pieces between the first kind of mark, and split only those that no line holds."""
        indent = self.width(self.indent)
        used = self.width(lines[-1])
        splits = False
        pieces = self._split(marked, marks[0])
        for piece in _outermost(pieces, marks[0]) if marks[0] in (TERM_BREAK, FACTOR_BREAK) else pieces:
            whole = _BREAKS.sub("", piece)
            size = self.width(whole)
            # After a side that took several lines, a relation would be lost at the end of the last.
            buried = splits and marks[0] in (CLAUSE_BREAK, RELATION_BREAK) and size > self.short_side
            splits = size > width - indent and (len(marks) > 1 or marks[0] in piece)
            if buried or (used + size > width and used > (width / 2 if splits else indent)):
                lines.append(self.indent)
                used = indent
            if splits:
                self._fill(lines, piece, marks if marks[0] in piece else marks[1:], width)
                used = self.width(lines[-1])
            else:
                lines[-1] += whole
                used += size

    def _shows_a_value(self, text: str) -> bool:
        """Whether the text of a constant means the same without its [ ]."""
        return True

    def _split(self, marked: str, mark: str) -> list[str]:
        return marked.split(mark)

    def _joined(self, parts: list[str]) -> str:
        return "".join(parts)

    def _marked(self, part: Any, settings: dict[str, Any]) -> str:
        if isinstance(part, Tag):
            return self.citations[part]
        if isinstance(part, Math):
            settings = {**settings, **part.settings}
            if settings.pop("neutral", False):
                settings["one"] = self._one
            text = self._joined([self._marked(each, settings) for each in part.parts])
            return self.printer(settings).brackets(text) if isinstance(part, Bracketed) else text
        if part is ZERO or part is ONE:
            return self._zero if part is ZERO else self._one
        if isinstance(part, Decimal):
            mantissa, _, exponent = decimal_text(part.value).partition("e")
            return self._scientific(mantissa, int(exponent)) if exponent else mantissa
        if isinstance(part, Sign | Name | Law | MatrixLayout | str):
            return self._special(part)
        # Standing alone, a value cannot be misread, and needs no [ ].
        if isinstance(part, TropicalConstant) and not is_zero(part) and not part.free_symbols and part.level:
            text = self.printer(settings).doprint(part.value)
            if self._shows_a_value(text):
                return text
        return self.printer(settings).doprint(sympy.Integer(part) if isinstance(part, int) else part)


class TextPen(Pen):
    printer = UnicodePrinter
    indent = "  "

    def width(self, text: str) -> float:
        return max(map(len, text.split("\n")))

    def _special(self, part: Sign | Name | Law | MatrixLayout | str) -> str:
        if isinstance(part, MatrixLayout):
            cells = [[self.write(Math(entry)) for entry in row] for row in part.rows]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            return "\n".join("[" + "  ".join(map(str.rjust, row, widths)) + "]" for row in cells)
        if isinstance(part, Name | Law):
            return "".join(c if c.isprintable() else " " for c in part.text)
        return part if isinstance(part, str) else part.text

    def _scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}e{exponent}"


class StreamPen(TextPen):
    """Text for standard output. Signs that it lacks are spelled out before any width is measured."""

    def _marked(self, part: Any, settings: dict[str, Any]) -> str:
        return fitted(super()._marked(part, settings))


class LatexPen(Pen):
    printer = TropicalLatexPrinter
    indent = r"\quad "
    short_side = 4

    def __init__(self, style: Style) -> None:
        super().__init__(style, zero=style.zero, one=style.one)
        self._room = style.room
        self._signs = {r"\oplus": style.sign("plus"), r"\otimes": style.sign("times")}
        self._signs[r"\bigoplus"] = _LARGE_SIGNS[style.sign("plus")]
        # The greatest lower bound must not look like the sum.
        self._signs[r"\bigwedge"] = r"\bigvee" if style.sign("plus") == r"\wedge" else r"\bigwedge"
        self._settings["room"] = style.room

    def write(self, formula: Math) -> str:
        return words_rejoined(super().write(formula))

    def lines(self, formula: Math, width: float) -> list[str]:
        """What cannot break and is still too wide, such as a long name, is set in smaller type."""
        return [self._squeezed(words_rejoined(line), width) for line in super().lines(formula, width)]

    def inline(self, pieces: Sequence[Inline], prose: Callable[[str], str]) -> str:
        """Running text: the words as `prose` escapes them, and the formulas between dollar signs."""

        def written(piece: Inline) -> str:
            if isinstance(piece, str):
                return self._with_signs(prose(piece))
            if isinstance(piece, Tag):
                return self.citations[piece]
            lines = filter(None, self.lines(piece, self._room - 1))
            return " ".join(f"${line.removeprefix(self.indent)}$" for line in lines)

        return "".join(map(written, pieces)).replace(r" \eqref", r"~\eqref")

    def _squeezed(self, line: str, width: float) -> str:
        excess = self.width(line) / max(width, 1)
        # An estimate is generous, and the cells of an array keep their size.
        if excess <= 1.05 or r"\begin" in line:
            return line
        return (r"\scriptstyle " if excess < 1.25 else r"\scriptscriptstyle ") + line

    def _marked(self, part: Any, settings: dict[str, Any]) -> str:
        written = super()._marked(part, settings)
        return written if isinstance(part, Math) else self._with_signs(written)

    def _shows_a_value(self, text: str) -> bool:
        """A bare 2^{2/3} would be read back as a tropical power."""
        return "\\" in text or "^" not in text

    def _with_signs(self, latex: str) -> str:
        """Printers, laws and fixed signs all write ⊕ and ⊗. Users' text has no commands."""
        return re.sub(
            r"\\(?:oplus|otimes|bigoplus|bigwedge)(?![A-Za-z])", lambda sign: self._signs[sign[0]], latex
        )

    def width(self, text: str) -> float:
        return tex_width(text)

    def _split(self, marked: str, mark: str) -> list[str]:
        r"""Only where no group and no \left is open."""
        pieces: list[str] = []
        depth = 0
        for piece in marked.split(mark):
            pieces.append(pieces.pop() + piece if depth else piece)
            for token in re.findall(r"\\left\b|\\right\b|\\.|[{}]", piece):
                depth += (token in ("{", r"\left")) - (token in ("}", r"\right"))
        return pieces

    def _joined(self, parts: list[str]) -> str:
        """After words, TeX would space a minus sign as a subtraction."""
        return "".join(
            "{-}" + part[1:] if part.startswith("-") and previous.endswith(" }") else part
            for previous, part in pairwise(["", *parts])
        )

    def _special(self, part: Sign | Name | Law | MatrixLayout | str) -> str:
        if isinstance(part, MatrixLayout):
            rows = (" & ".join(self.write(Math(entry)) for entry in row) for row in part.rows)
            body = r" \\[2pt] ".join(rows)
            return rf"\left(\begin{{array}}{{{'c' * len(part.rows[0])}}} {body} \end{{array}}\right)"
        if isinstance(part, Name):
            words = word_pieces(part.text)
            return FACTOR_BREAK.join(rf"\mathrm{{{literal(word)}}}" for word in words)
        if isinstance(part, Law):
            return law_latex(part.text, self._zero, self._one)
        return words_latex(part) if isinstance(part, str) else part.latex

    def _scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa} \cdot 10^{{{exponent}}}"


def _outermost(terms: list[str], mark: str) -> list[str]:
    """The terms joined again, except at the marks where the fewest brackets are open."""
    depths = list(accumulate(term.count("(") - term.count(")") for term in terms[:-1]))
    least = min(depths, default=0)
    cuts = [0, *(index for index, depth in enumerate(depths, 1) if depth == least), len(terms)]
    return [mark.join(terms[start:end]) for start, end in pairwise(cuts)]


def decimal_text(value: sympy.Expr) -> str:
    """Six significant digits, of a number of any size."""
    text = sympy.sstr(
        value.evalf(DECIMAL_DIGITS, maxn=10_000), full_prec=False, min=-5, max=DECIMAL_DIGITS + 1
    )
    return re.sub(r"\.0*(?=e|$)", "", text)
