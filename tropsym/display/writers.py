"""Render the blocks of a report as text, LaTeX, Markdown, or one piece of mathematics."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import add
from typing import TypeVar

from tropsym.display.blocks import GAP, Block, Formulas, Grid, Heading, Inline, Math, Paragraph, Remark
from tropsym.display.numbering import numbers
from tropsym.display.pens import LatexPen, Pen, StreamPen
from tropsym.display.shortening import shortened
from tropsym.display.style import Style
from tropsym.display.tex import prose

Item = TypeVar("Item")

TEXT_COLUMNS = 100
# In em. The narrow one fits LaTeX's article class as it comes.
NARROW, WIDE = 32.0, 42.0
# TeX holds a whole environment in memory, and cannot break a table across pages.
_LINES_PER_ALIGN = 200
_LINES_PER_TABLE = 24


def as_text(blocks: Sequence[Block], style: Style) -> str:
    pen = StreamPen(style)
    _number(blocks, pen)
    lines: list[str] = []
    for block in shortened(blocks, style):
        if isinstance(block, Paragraph):
            text = pen.write(Math(*block.pieces))
            if isinstance(block, Heading):
                lines += ["", text, "-" * len(text)]
            else:
                lines += textwrap.wrap(text, TEXT_COLUMNS, break_long_words=False, break_on_hyphens=False)
        elif isinstance(block, Formulas):
            rows = list(_labelled(block, pen, TEXT_COLUMNS - 4))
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


def _number(blocks: Sequence[Block], pen: Pen) -> None:
    pen.citations = {tag: f"({number})" for tag, number in numbers(blocks).items()}


def _array_offset(line: str) -> int:
    """How far the first row of a matrix stands from the start of its line."""
    return max(line.partition("\n")[0].find("["), 0)


def as_latex(blocks: Sequence[Block], style: Style, width: float) -> str:
    """The body of a document."""
    pen = LatexPen(style)
    _number(blocks, pen)
    body = ""
    for block in shortened(blocks, style):
        if isinstance(block, Heading):
            body += f"\n\n\\subsection*{{\\boldmath {_inline(block.pieces, pen, width)}}}"
        elif isinstance(block, Paragraph):
            body += f"\n\n\\noindent {_inline(block.pieces, pen, width)}"
        elif isinstance(block, Formulas):
            for rows in _batches(_aligned_rows(block, pen, width), _LINES_PER_ALIGN):
                body += f"\n\\begin{{alignat*}}{{2}}\n{_stacked(rows)}\n\\end{{alignat*}}"
        else:
            body += "".join(f"\n\\[\n{table}\n\\]" for table in _arrays(block, pen, width))
    return "\\begingroup\\allowdisplaybreaks\\raggedright" + body + "\n\\par\\endgroup"


def as_markdown(blocks: Sequence[Block], style: Style) -> str:
    pen = LatexPen(style)
    _number(blocks, pen)
    parts = []
    for block in shortened(blocks, style):
        if isinstance(block, Paragraph):
            parts.append("#### " * isinstance(block, Heading) + _inline(block.pieces, pen, WIDE))
        elif isinstance(block, Formulas):
            for rows in _batches(_aligned_rows(block, pen, WIDE), _LINES_PER_ALIGN):
                parts.append(f"$$\n{_aligned(rows)}\n$$")
        else:
            header, *cells = ([_inline([c], pen, WIDE) for c in row] for row in (block.header, *block.rows))
            rule = [":--", *["--:"] * (len(header) - 1)]
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *cells)))
    return "\n\n".join(parts)


def as_math(blocks: Sequence[Block], style: Style, width: float) -> str:
    """One formula without delimiters, for places that take nothing but mathematics."""
    pen = LatexPen(style)
    _number(blocks, pen)
    rows = []
    blocks = shortened(blocks, style)
    for block in blocks:
        if isinstance(block, Paragraph):
            rows += [f"& {line}" for line in pen.lines(Math(*block.pieces), width)]
        elif isinstance(block, Formulas):
            rows.append(r"& \quad " * (len(blocks) > 1) + _aligned(_aligned_rows(block, pen, width)))
        else:
            rows += [f"& {table}" for table in _arrays(block, pen, width)]
    return rows[0] if len(rows) == 1 and not rows[0].startswith("&") else _aligned(rows)


def _labelled(block: Formulas, pen: Pen, width: float) -> Iterator[tuple[str, str, str]]:
    """Each line between its label and its remark, which are empty where a formula goes on."""
    labels = ["" if label is None else pen.write(label) for label, _ in block.lines]
    room = max(width - max(map(pen.width, labels)) - any(labels), width / 2)
    parts = [
        (Math(*line.parts[:-1], **line.settings), line.parts[-1])
        if line.parts and isinstance(line.parts[-1], Remark)
        else (line, None)
        for _, line in block.lines
    ]
    if any(remark for _, remark in parts):
        written = [(pen.write(formula), pen.write(remark) if remark else "") for formula, remark in parts]
        if sum(max(map(pen.width, column)) for column in zip(*written, strict=True)) + 3 <= room:
            yield from ((label, *line) for label, line in zip(labels, written, strict=True))
            return
    for label, (formula, remark) in zip(labels, parts, strict=True):
        for index, line in enumerate(pen.lines(Math(formula, GAP, remark) if remark else formula, room)):
            yield "" if index else label, line, ""


def _aligned_rows(block: Formulas, pen: LatexPen, width: float) -> list[str]:
    # After &, TeX would space a leading minus as a subtraction.
    rows = [
        (rf"{label} \quad " if label else "")
        + (f"& {{-}}{line[1:]}" if line.startswith("-") else f"& {line}")
        + (rf" && \quad {remark}" if remark else "")
        for label, line, remark in _labelled(block, pen, width)
    ]
    if block.tag in pen.citations:
        rows[-1] += rf" \qquad {pen.citations[block.tag]}"
    return rows


def _aligned(rows: Sequence[str]) -> str:
    if len(rows) == 1 and rows[0].startswith("& ") and " && " not in rows[0]:
        return rows[0][2:]
    return f"\\begin{{aligned}}\n{_stacked(rows)}\n\\end{{aligned}}"


def _stacked(rows: Sequence[str]) -> str:
    """Fractions in neighbouring rows would all but touch."""
    ends = (r" \\[4pt]" if r"\frac" in row + below else r" \\" for row, below in pairwise(rows))
    return "\n".join(map(add, rows, [*ends, ""]))


def _inline(pieces: Sequence[Inline], pen: LatexPen, width: float) -> str:
    def math(formula: Math) -> str:
        return " ".join(f"${line.removeprefix(pen.indent)}$" for line in pen.lines(formula, width) if line)

    return "".join(prose(piece) if isinstance(piece, str) else math(piece) for piece in pieces)


def _arrays(grid: Grid, pen: LatexPen, width: float) -> Iterator[str]:
    """The table in pieces that fit the page."""
    header, *rows = (
        [pen.lines(Math(cell), width / 2 - 1) for cell in row] for row in (grid.header, *grid.rows)
    )
    sizes = [
        max(pen.width(line) for cell in column for line in cell) + 1
        for column in zip(header, *rows, strict=True)
    ]
    groups = [[0]]
    for column in range(1, len(sizes)):
        if len(groups[-1]) > 1 and sum(sizes[j] for j in groups[-1]) + sizes[column] > width:
            groups.append([0])
        groups[-1].append(column)

    def line(row: list[list[str]], group: list[int]) -> str:
        cells = (row[j][0] if len(row[j]) == 1 else _aligned([f"& {part}" for part in row[j]]) for j in group)
        return " & ".join(cells)

    tallest = max((len(cell) for row in rows for cell in row), default=1)
    for group in groups:
        for batch in _batches(rows, max(_LINES_PER_TABLE // tallest, 1)):
            body = " \\\\[2pt]\n".join(line(row, group) for row in batch)
            columns = "l" + "r" * (len(group) - 1)
            yield f"\\begin{{array}}{{{columns}}}\n{line(header, group)} \\\\ \\hline\n{body}\n\\end{{array}}"


def _batches(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))
