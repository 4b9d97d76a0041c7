"""The cells of an xlsx file, as text.

The XML is read here, since openpyxl rounds numbers to floats, shows an uncomputed formula as an empty cell,
and finds no sheet in Strict Open XML. That format differs in its namespaces, so tags are matched in any.
"""

from __future__ import annotations

import posixpath
import re
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from tropsym.arithmetic.exact import LARGEST_DENOMINATOR
from tropsym.errors import InputError
from tropsym.limiting import check_limit
from tropsym.reading.tables.excerpt import column_number
from tropsym.reading.tables.grid import Stored, Uncomputed

# The built-in formats of dates and times: Western, East Asian and Thai.
_DATE_FORMATS = {*range(14, 23), *range(45, 48), *range(27, 37), *range(50, 59), *range(71, 82)}
_TRUE = ("1", "true")
_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14


@dataclass
class Sheet:
    """Rows and columns are counted from 1."""

    cells: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """Those that are filled, by row and column."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    unchecked: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    """By column, the rows of formulas whose saved values no spreadsheet has computed."""


class Workbook:
    """What the sheets of an archive share."""

    def __init__(self, archive: ZipFile) -> None:
        # zipfile never unpacks more than the declared sizes, so they can be trusted.
        size = sum(member.file_size for member in archive.infolist())
        check_limit("file_bytes", size, "The workbook unpacks to {} bytes")
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                "The file is a zip archive or an OpenDocument file, not an .xlsx workbook. "
                "Save the table as .xlsx or CSV."
            )
        self._archive = archive
        path = next(iter(self._links("", "officeDocument").values()), "xl/workbook.xml")
        book, paths = fromstring(archive.read(path)), self._links(path, "worksheet")
        self._paths: dict[str, str] = {}
        self.visible: list[str] = []
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            if link in paths:
                self._paths[sheet.attrib["name"]] = paths[link]
                self.visible += [sheet.attrib["name"]] * (sheet.get("state", "visible") == "visible")
        self.titles = list(self._paths)
        if not self.titles:
            raise InputError("The file has no sheet of cells. Save the table as .xlsx or CSV.")
        settings = {key: value for part in book for key, value in part.items()}
        self._from_1904 = settings.get("date1904") in _TRUE
        self._is_stale = (
            settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcOnSave", "1") not in _TRUE
        )
        self._strings = [_string(item) for item in self._part(path, "sharedStrings").iterfind("{*}si")]
        self._date_styles = _date_styles(self._part(path, "styles"))

    def sheet(self, title: str) -> Sheet:
        """Read one sheet."""
        sheet, number = Sheet(), 0
        formulas: dict[tuple[int, int], str] = {}
        with self._archive.open(self._paths[title]) as source:
            for _, element in iterparse(source):
                space, _, tag = element.tag.rpartition("}")
                if tag == "col" and element.get("hidden") in _TRUE:
                    low, high = int(element.attrib["min"]), int(element.attrib["max"])
                    sheet.hidden_columns.update(range(max(low, 1), min(high, _MOST_COLUMNS) + 1))
                if tag != "row" or "spreadsheetml" not in space:
                    continue
                number, column = int(float(element.get("r", number + 1))), 0
                if element.get("hidden") in _TRUE:
                    sheet.hidden_rows.add(number)
                for cell in element.findall(space + "}c"):
                    column = column_number(cell.get("r", "")[:4].upper().rstrip("0123456789")) or column + 1
                    if not (0 < number <= _MOST_ROWS and 0 < column <= _MOST_COLUMNS):
                        raise ValueError("a cell lies outside the sheet")
                    formula = cell.findtext(space + "}f")
                    if text := self._text(cell, (cell.findtext(space + "}v") or "").strip(), formula):
                        sheet.cells[number][column] = text
                        if self._is_stale and formula is not None and not isinstance(text, Uncomputed):
                            sheet.unchecked[column].append(number)
                            formulas[number, column] = formula
                element.clear()
        # Programs that write formulas but cannot compute them save 0 for each, and ask for a calculation.
        for column, numbers in sheet.unchecked.items():
            if all(sheet.cells[number][column] in ("0", "0.0") for number in numbers):
                for number in numbers:
                    sheet.cells[number][column] = Uncomputed(f"={formulas[number, column]}")
        return sheet

    def _text(self, cell: Element, stored: str, formula: str | None) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_string, cell.iterfind("{*}is")))
        if not stored:
            return Uncomputed(f"={formula}") if formula is not None and kind != "str" else ""
        if kind == "n" and int(cell.get("s") or 0) in self._date_styles:
            return _date(float(stored), self._from_1904)
        if kind == "n":
            return Stored(_meant(stored, computed=formula is not None))
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return "TRUE" if stored in _TRUE else "FALSE"
        return stored.replace("T", " ").removesuffix(" 00:00:00") if kind == "d" else stored

    def _links(self, path: str, kind: str) -> dict[str, str]:
        """The paths of the parts of one kind that a part refers to, by the names of the references."""
        folder, name = posixpath.split(path)
        links = fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            for link in links
            if link.attrib["Type"].endswith(f"/{kind}")
        }

    def _part(self, path: str, kind: str) -> Element:
        """The one part of a kind, which is empty if the workbook does without it."""
        found = set(self._links(path, kind).values()).intersection(self._archive.namelist())
        return fromstring(self._archive.read(min(found))) if found else Element(kind)


def _string(item: Element) -> str:
    """The text in all its fonts, without the phonetic guide."""
    text = "".join(part.text or "" for part in [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")])
    return re.sub("_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), text).strip()


def _date_styles(styles: Element) -> set[int]:
    from openpyxl.styles.numbers import is_date_format

    is_date = dict.fromkeys(_DATE_FORMATS, True)
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        is_date[int(own.attrib["numFmtId"])] = is_date_format(own.get("formatCode"))
    formats = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, number in enumerate(formats) if is_date.get(number)}


def _date(days: float, from_1904: bool) -> str:
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    try:
        return str(from_excel(days, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):
        return "#VALUE!"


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
