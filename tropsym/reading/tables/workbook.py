"""One sheet of an xlsx workbook as rows of cells."""

from __future__ import annotations

from io import BytesIO
from itertools import pairwise
from zipfile import ZipFile

from tropsym.errors import InputError, TropsymError
from tropsym.limiting import check_limit
from tropsym.reading.tables.cells import is_number
from tropsym.reading.tables.excerpt import Excerpt, column_letters
from tropsym.reading.tables.grid import Grid, Row
from tropsym.reading.tables.naming import find_name
from tropsym.reading.tables.wording import named, option, quoted
from tropsym.reading.tables.xlsx import Sheet, Workbook


def is_workbook(data: bytes) -> bool:
    """Whether the bytes start as a zip archive, which is what an xlsx file is."""
    return data.startswith(b"PK\x03\x04")


def read_sheet(data: bytes, sheet: str | int | None, excerpt: Excerpt, notes: list[str]) -> Grid:
    """The sheet asked for, or else the first visible one with a table of numbers."""
    tried = []
    try:
        book = Workbook(ZipFile(BytesIO(data)))
        asked = [] if sheet is None else [book.titles[find_name(sheet, book.titles, "sheet")]]
        for title in asked or book.visible or book.titles:
            grid, remarks = _grid(book.sheet(title), excerpt)
            # A cover sheet may hold a year or a version, so a table has two rows or more, largely of numbers.
            rows = grid.rows[:1000]
            numeric = sum(any(is_number(cell) or cell[:1] == "=" for cell in row.cells) for row in rows)
            is_table = numeric >= 2 and 2 * numeric >= len(rows)
            tried.append(((is_table, numeric, bool(rows)), title, grid, remarks))
            if is_table:
                break
    except (TropsymError, MemoryError):
        raise
    except Exception as error:
        # A damaged file surfaces as whatever zipfile, zlib or the XML parser trips over.
        raise InputError(
            f"The file is not a readable .xlsx workbook ({quoted(str(error))}). "
            "Save it again as .xlsx or CSV."
        ) from error
    _, title, grid, remarks = max(tried, key=lambda each: each[0])
    if others := [quoted(other) for other in book.titles if other != title]:
        notes.append(
            f"Read the sheet {quoted(title)} and not the {named('sheet', others)}; "
            f"{option('sheet')} chooses another."
        )
    notes.extend(remarks)
    return grid


def _grid(sheet: Sheet, excerpt: Excerpt) -> tuple[Grid, list[str]]:
    omitted = excerpt.omitted(max(sheet.cells, default=0))
    found = {
        number: kept
        for number, cells in sorted(sheet.cells.items())
        if number not in omitted and (kept := {c: text for c, text in cells.items() if c in excerpt.columns})
    }
    used = sorted({column for cells in found.values() for column in cells})
    check_limit("file_bytes", len(found) * len(used), "The sheet spreads over {} cells")
    rows = [Row(number, [cells.get(column, "") for column in used]) for number, cells in found.items()]
    notes = []
    if gaps := [column_letters(left + 1) for left, right in pairwise(used) if left + 1 < right]:
        notes.append(f"Read on past the empty {named('column', gaps)}; {option('cells')} chooses a part.")
    if hidden := sorted(sheet.hidden_rows & found.keys()):
        notes.append(f"Read the hidden {named('row', hidden)} too; {option('skip')} leaves rows out.")
    if letters := [column_letters(column) for column in used if column in sheet.hidden_columns]:
        notes.append(f"Read the hidden {named('column', letters)} too; {option('columns')} chooses columns.")
    if letters := [
        column_letters(c) for c in used if not found.keys().isdisjoint(sheet.unchecked.get(c, ()))
    ]:
        notes.append(
            f"Took the saved values of the formulas in {named('column', letters)}, which the workbook marks "
            "as out of date. To be sure of them, open it in a spreadsheet and save it."
        )
    return Grid(rows, None, used, frozenset(omitted)), notes
