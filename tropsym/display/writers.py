"""Render the blocks of a report as text, Markdown, or mathematics alone. LaTeX is in `documents`."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from tropsym.display.alignment import aligned, arrays, batches, decimals_aligned, display_rows, labelled
from tropsym.display.blocks import Block, Formulas, Grid, Heading, Math, Paragraph
from tropsym.display.numbering import numbers
from tropsym.display.pens import LatexPen, Pen, StreamPen
from tropsym.display.punctuation import punctuated
from tropsym.display.shortening import shortened
from tropsym.display.style import Style
from tropsym.display.tex import markdown_prose

TEXT_COLUMNS = 100
# A page that ends before a box of so many lines is not left half empty.
_LINES_PER_BOX = 8


def as_text(blocks: Sequence[Block], style: Style) -> str:
    pen = StreamPen(style)
    lines: list[str] = []
    for block in _numbered(blocks, pen, style):
        if isinstance(block, Paragraph):
            text = pen.write(Math(*block.pieces))
            if isinstance(block, Heading):
                lines += ["", text, "-" * len(text)]
            else:
                lines += textwrap.wrap(text, TEXT_COLUMNS, break_long_words=False, break_on_hyphens=False)
        elif isinstance(block, Formulas):
            rows = list(labelled(block, pen, TEXT_COLUMNS - 4))
            size, longest = (max(len(row[column]) for row in rows) for column in (0, 1))
            for label, line, remark in rows:
                line = f"{line:{longest}}   {remark}" if remark else line
                margin = f"  {label:>{size}}  " if size else "  "
                lines.append(margin + line.replace("\n", "\n" + " " * (len(margin) + _array_offset(line))))
            if block.tag in pen.citations:
                lines[-1] += f"   {pen.citations[block.tag]}"
        else:
            cells = [[pen.write(Math(cell)) for cell in row] for row in (block.header, *block.rows)]
            first, *sizes = (max(map(len, column)) for column in zip(*cells, strict=True))
            lines += [
                "  ".join(["", row[0].ljust(first), *map(str.rjust, row[1:], sizes)]).rstrip()
                for row in cells
            ]
    return "\n".join(lines).strip("\n")


def _array_offset(line: str) -> int:
    """How far the first row of a matrix stands from the start of its line."""
    return max(line.partition("\n")[0].find("["), 0)


def as_markdown(blocks: Sequence[Block], style: Style) -> str:
    pen = LatexPen(style)
    parts = []
    for block in punctuated(_numbered(blocks, pen, style)):
        if isinstance(block, Paragraph):
            parts.append("#### " * isinstance(block, Heading) + pen.inline(block.pieces, markdown_prose))
        elif isinstance(block, Formulas):
            displays = [
                aligned(rows) for rows in batches(display_rows(block, pen, style.room), style.tallest)
            ]
            if block.tag in pen.citations:
                displays[-1] += rf" \tag*{{{pen.citations[block.tag]}}}"
            parts += [f"$$\n{display}\n$$" for display in displays]
        else:
            parts.append(_markdown_table(block, pen))
    return "\n\n".join(filter(None, parts))


def _markdown_table(grid: Grid, pen: LatexPen) -> str:
    header, *rows = (
        [pen.inline([cell], markdown_prose) for cell in row] for row in (grid.header, *grid.rows)
    )
    for column in range(1, len(header)):
        bare = [row[column].strip("$") for row in rows]
        for row, cell, padded in zip(rows, bare, decimals_aligned(bare), strict=True):
            row[column] = row[column] if padded == cell else f"${padded}$"
    rule = [":--", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def as_formula(formula: Math, style: Style) -> str:
    """Mathematics without delimiters or punctuation, in as many lines as it takes."""
    return aligned(display_rows(Formulas(formula), LatexPen(style), style.room))


def as_math(blocks: Sequence[Block], style: Style) -> str:
    r"""A report for places that take nothing but mathematics. Between $ and $, a page can end at each \\."""
    pen = LatexPen(style)
    text = ""
    previous = None
    for block in punctuated(_numbered(blocks, pen, style)):
        if isinstance(block, Paragraph):
            lines = [line.removeprefix(pen.indent) for line in pen.lines(Math(*block.pieces), style.room)]
            if isinstance(block, Heading):
                lines = [rf"\underline{{{line}}}" for line in lines]
        elif isinstance(block, Formulas):
            rows = display_rows(block, pen, style.room - 1)
            if block.tag in pen.citations:
                rows[-1] += rf" \qquad {pen.citations[block.tag]}"
            # TeX would drop a space at the start of a line.
            lines = [rf"\phantom{{M}} {aligned(part)}" for part in batches(rows, _LINES_PER_BOX)]
        else:
            lines = arrays(block, pen, style)
        for line in filter(None, lines):
            gap = 3 if previous is block else 14 if isinstance(block, Heading) else 6
            text += f" \\\\[{gap}pt]\n" * bool(text) + line
            previous = block
    return text


def _numbered(blocks: Sequence[Block], pen: Pen, style: Style) -> Sequence[Block]:
    """The blocks in their short forms, after telling the pen the numbers of the displays."""
    pen.citations = {tag: f"({number})" for tag, number in numbers(blocks).items()}
    return shortened(blocks, style)
