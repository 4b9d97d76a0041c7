"""One sheet of an xlsx workbook as rows of cells."""

from __future__ import annotations

import warnings
import zipfile
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from io import BytesIO
from typing import Any

from tropsym.arithmetic.exact import LARGEST_DENOMINATOR
from tropsym.errors import InputError, TropsymError
from tropsym.limiting import check_limit
from tropsym.reading.tables.cells import is_number
from tropsym.reading.tables.grid import Grid, Row, Stored, Uncomputed
from tropsym.reading.tables.naming import find_name
from tropsym.reading.tables.wording import named, option, quoted


def is_workbook(data: bytes) -> bool:
    """Whether the bytes start as a zip archive, which is what an xlsx file is."""
    return data.startswith(b"PK\x03\x04")


def read_sheet(data: bytes, sheet: str | int | None, skip: frozenset[int], notes: list[str]) -> Grid:
    """The sheet asked for, or else the first visible one with a table of numbers."""
    from openpyxl import load_workbook

    try:
        _check_archive(data)
        with warnings.catch_warnings():
            # They concern styles and extensions that would be lost on saving.
            warnings.simplefilter("ignore")
            sheets = load_workbook(BytesIO(data), read_only=True, keep_links=False).worksheets
            titles = [each.title for each in sheets]
            if sheet is None:
                title, grid, remarks = _first_table(sheets, skip)
            else:
                title, grid, remarks = _read(sheets[find_name(sheet, titles, "sheet")], skip)
    except (TropsymError, MemoryError):
        raise
    except Exception as error:
        # A damaged file surfaces as whatever zipfile, zlib, the XML parser or openpyxl trips over.
        raise InputError(
            f"The file is not a readable .xlsx workbook ({quoted(str(error))}). "
            "Save it again as .xlsx or CSV."
        ) from error
    if others := [quoted(other) for other in titles if other != title]:
        notes.append(
            f"Read the sheet {quoted(title)} and not the {named('sheet', others)}; "
            f"{option('sheet')} chooses another."
        )
    notes.extend(remarks)
    return grid


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        # zipfile never unpacks more than the declared sizes, so they can be trusted.
        size = sum(member.file_size for member in archive.infolist())
        check_limit("file_bytes", size, "The workbook unpacks to {} bytes")
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                "The file is a zip archive or an OpenDocument file, not an .xlsx workbook. "
                "Save the table as .xlsx or CSV."
            )


def _first_table(sheets: list[Any], skip: frozenset[int]) -> tuple[str, Grid, list[str]]:
    """A cover sheet may hold a year or a version, so a table must have two rows that are largely numbers."""
    tried = []
    for sheet in [each for each in sheets if each.sheet_state == "visible"] or sheets:
        _, grid, _ = result = _read(sheet, skip)
        numeric = sum(any(map(is_number, row.cells)) for row in grid.rows[:1000])
        if numeric >= 2 and 2 * numeric >= len(grid.rows[:1000]):
            return result
        tried.append(((numeric, bool(grid.rows)), result))
    return max(tried, key=lambda pair: pair[0])[1]


def _read(sheet: Any, skip: frozenset[int]) -> tuple[str, Grid, list[str]]:
    from openpyxl.utils import get_column_letter

    found, hidden_rows, hidden_columns = _cells(sheet)
    found = {number: cells for number, cells in found.items() if number not in skip}
    used = sorted({column for cells in found.values() for column in cells})
    check_limit("file_bytes", len(found) * len(used), "The sheet spreads over {} cells")
    rows = [
        Row(number, [cells.get(column, "") for column in used]) for number, cells in sorted(found.items())
    ]
    notes = []
    if hidden := sorted(hidden_rows & found.keys()):
        notes.append(f"Read the hidden {named('row', hidden)} too; {option('skip')} leaves rows out.")
    if letters := [get_column_letter(column) for column in used if column in hidden_columns]:
        notes.append(f"Read the hidden {named('column', letters)} too; {option('columns')} chooses columns.")
    return sheet.title, Grid(rows, None, tuple(map(get_column_letter, used)), skip), notes


def _cells(sheet: Any) -> tuple[dict[int, dict[int, str]], set[int], set[int]]:
    """The filled cells by row and column, then the hidden rows and the hidden columns."""
    # openpyxl's public rows round numbers to floats, pad every row to the sheet's declared size, and
    # show an uncomputed formula as an empty cell. Its parser has the cell's own XML at hand.
    from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

    class TextParser(WorkSheetParser):
        def parse_cell(self, element: Any) -> tuple[int, str]:
            cell = super().parse_cell(element)
            stored, formula = element.findtext(VALUE_TAG), element.findtext(FORMULA_TAG)
            if cell["value"] is None:
                uncomputed = formula is not None and element.get("t") != "str"
                return cell["column"], Uncomputed(f"={formula}") if uncomputed else ""
            if cell["data_type"] == "n":
                return cell["column"], Stored(_meant(stored.strip(), computed=formula is not None))
            return cell["column"], _text(cell["value"])

    book = sheet.parent
    with sheet._get_source() as source:
        parser = TextParser(
            source, sheet._shared_strings, data_only=True, epoch=book.epoch, date_formats=book._date_formats
        )
        found = {
            number: filled
            for number, cells in parser.parse()
            if (filled := {column: text for column, text in cells if text})
        }
    hidden = ("1", "true")
    rows = {int(number) for number, row in parser.row_dimensions.items() if row.get("hidden") in hidden}
    columns = {
        column
        for span in parser.column_dimensions.values()
        if span.get("hidden") in hidden
        for column in range(int(span["min"]), min(int(span["max"]), 2**14) + 1)
    }
    return found, rows, columns


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value).upper() if isinstance(value, bool) else str(value).strip()


def _meant(stored: str, *, computed: bool) -> str:
    """The number behind a spreadsheet's binary approximation of it.

    >>> [_meant(text, computed=False) for text in ("0.25", "1.1000000000000001", "0.33333333333333331")]
    ['0.25', '1.1', '1/3']
    """
    if len(stored) < 15 or stored.lstrip("-").isdigit():
        return stored
    exact = Decimal(stored)
    digits = len(exact.as_tuple().digits)
    if not (15 if computed else 16) <= digits <= 17 or abs(exact.adjusted()) > 300:
        return stored
    nearest = float(stored)
    # Excel writes a typed 1.1 as 1.1000000000000001. Fifteen digits could as well be a fraction's by chance.
    if digits > 15 and float(typed := f"{nearest:.14g}") == nearest:
        return typed
    # LibreOffice keeps only 15 digits of a formula's value, which identify only a simple fraction.
    fraction = Fraction(exact).limit_denominator(LARGEST_DENOMINATOR if digits > 15 else 1000)
    # Some writers cut the float to 16 digits, after which it is no longer the nearest one.
    if float(fraction) == nearest or Decimal(f"{float(fraction):.{digits}g}") == exact:
        return str(fraction)
    return typed if float(typed := f"{nearest:.15g}") == nearest else stored
