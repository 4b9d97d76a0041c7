"""Lay out displays and tables in rows and columns that fit a line."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from operator import add
from typing import TypeVar

from tropsym.display.blocks import GAP, Formulas, Grid, Math, Remark, Sign
from tropsym.display.pens import LatexPen, Pen
from tropsym.display.style import Style

Item = TypeVar("Item")

# In em: what the number of a display takes from its lines, and the space between the columns of a table.
_NUMBER_ROOM, COLUMN_GAP = 3.0, 1.4
_DECIMAL = re.compile(r"-?\d+(\.\d+)?( \\cdot 10\^\{-?\d+\})?")
_STRUT = r"\vphantom{\Big(}"


def labelled(block: Formulas, pen: Pen, width: float) -> Iterator[tuple[str, str, str]]:
    """Each line between its label and its remark, which are empty where a formula goes on."""
    labels = ["" if label is None else pen.write(label) for label, _ in block.lines]
    room = width - max(map(pen.width, labels)) - any(labels)
    if any(labels) and room < width / 2:
        apart = (part for line in block.lines for part in line if part)
        yield from labelled(Formulas(*apart), pen, width)
        return
    parts = [
        (Math(*line.parts[:-1], **line.settings), Math(line.parts[-1], **line.settings))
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


def display_rows(block: Formulas, pen: LatexPen, width: float) -> list[str]:
    """The rows of an environment such as aligned."""
    # After &, TeX would space a leading minus as a subtraction.
    return [
        (rf"{label} \quad " if label else "")
        + (f"& {{-}}{line[1:]}" if line.startswith("-") else f"& {line}")
        + (rf" && \quad {remark}" if remark else "")
        for label, line, remark in labelled(block, pen, width - _NUMBER_ROOM * (block.tag in pen.citations))
    ]


def aligned(rows: Sequence[str]) -> str:
    if len(rows) == 1 and rows[0].startswith("& ") and " && " not in rows[0]:
        return rows[0][2:]
    return f"\\begin{{aligned}}\n{stacked(rows)}\n\\end{{aligned}}"


def stacked(rows: Sequence[str], held: Container[int] = ()) -> str:
    """No page ends before a row that is `held`. Fractions in neighbouring rows get extra room."""
    ends = (
        r" \\" + "*" * (index in held) + "[4pt]" * (r"\frac" in row + below)
        for index, (row, below) in enumerate(pairwise(rows), 1)
    )
    return "\n".join(map(add, rows, [*ends, ""]))


def decimals_aligned(column: Sequence[str]) -> list[str]:
    """The cells of a column that is set flush right, padded so that their decimal points line up."""
    numbers = [_DECIMAL.fullmatch(cell) for cell in column]
    decimals, power = (max((n[part] or "" for n in numbers if n), key=len, default="") for part in (1, 2))

    def padded(number: re.Match[str]) -> str:
        missing = decimals[len(number[1] or "") :] + ("" if number[2] else power and "{}" + power)
        return number[0] + rf"\phantom{{{missing}}}" * bool(missing)

    return [padded(number) if number else cell for cell, number in zip(column, numbers, strict=True)]


def arrays(grid: Grid, pen: LatexPen, style: Style) -> list[str]:
    """The table in pieces that fit the page. If a cell is too tall for that, each cell gets its own lines."""
    room = style.room / 2 - COLUMN_GAP
    header = [pen.lines(Math(cell), room) for cell in grid.header]
    rows = [[pen.lines(Math(cell), room) for cell in row] for row in grid.rows]
    for column in range(1, len(header)):
        for row, first in zip(rows, decimals_aligned([row[column][0] for row in rows]), strict=True):
            if len(row[column]) == 1 and pen.width(first) <= room:
                row[column] = [first]
    heading_lines, row_lines = (
        max((len(c) for row in part for c in row), default=1) for part in ([header], rows)
    )
    rows_per_table = (style.tallest + 1 - heading_lines) // row_lines
    if rows_per_table < 1:
        return [
            aligned(part) for part in batches(display_rows(_listed(grid), pen, style.room), style.tallest)
        ]
    sizes = [
        max(pen.width(line) for cell in column for line in cell) + COLUMN_GAP
        for column in zip(header, *rows, strict=True)
    ]
    groups = [[0]]
    for column in range(1, len(sizes)):
        if len(groups[-1]) > 1 and sum(sizes[j] for j in groups[-1]) + sizes[column] > style.room:
            groups.append([0])
        groups[-1].append(column)
    # A last column, such as one of marks, says little alone. So it takes its neighbour along.
    is_alone = len(groups) > 1 and len(groups[-1]) == 2 and len(groups[-2]) > 2
    if is_alone and sizes[0] + sizes[-2] + sizes[-1] <= style.room:
        groups[-1].insert(1, groups[-2].pop())
    return [_array(header, batch, group) for group in groups for batch in batches(rows, rows_per_table)]


def _array(header: list[list[str]], rows: Sequence[list[list[str]]], columns: list[int]) -> str:
    def line(row: list[list[str]]) -> str:
        return " & ".join(aligned([f"& {part}" for part in row[j]]) for j in columns)

    body = " \\\\[3pt]\n".join(map(line, rows))
    return (
        f"\\begin{{array}}[b]{{l{'r' * (len(columns) - 1)}}}\n\\hline\n{_STRUT}{line(header)} \\\\\n\\hline\n"
        f"{_STRUT}{body} \\\\[3pt]\n\\hline\n\\end{{array}}"
    )


def _listed(grid: Grid) -> Formulas:
    colon = Sign(": ", r"{:}\ ")
    return Formulas(
        *(
            Math(name, colon, GAP, cell)
            for row in grid.rows
            for name, cell in zip(grid.header, row, strict=True)
        )
    )


def batches(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    """As few runs of at most this size as hold the items, all of about the same length."""
    count = -(-len(items) // size)
    ends = (-(-len(items) * index // count) for index in range(1, count + 1))
    return (items[start:end] for start, end in pairwise([0, *ends]))
