"""What one cell holds: a number in one of its spellings, or else why it is not one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from tropsym.limiting import check_limit
from tropsym.reading.tables.grid import Stored, Uncomputed
from tropsym.reading.tables.wording import quoted

MARKS = (".", ",")

# Not NFKC as a whole: that would turn 2² into 22 and 1½ into 11/2.
_PLAIN = str.maketrans(
    {
        **{c: unicodedata.normalize("NFKC", c) for c in "０１２３４５６７８９．，／＋"},
        **{c: " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"},
        **dict.fromkeys("−–‐‑‒﹣－", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u202f", " "),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("\u200b\u200e\u200f\u2060", ""),
        "’": "'",
    }
)


def _grammar(mark: str, thousands: str) -> re.Pattern[str]:
    decimal = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)"
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{thousands} '])\d{{3}}(?:(?P=group)\d{{3}})*(?:[{mark}]\d*)?"
    # A leading zero, as in 01/03, marks a date.
    part = rf"(?!0\d){decimal}"
    return re.compile(
        rf"(?P<sign>[-+]?) *(?:(?P<digits>{decimal}|{grouped})(?:[eE](?P<exponent>[-+]?\d+))?"
        rf"|(?:(?P<whole>\d+) +)?(?P<above>{part}) */ *(?P<below>{part}))",
        re.ASCII,
    )


_NUMBER = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_MONTH = (
    "(?:jan|feb|fév|mar|mär|mrz|apr|avr|abr|may|mai|jun|jui|jul|aug|aoû|ago|sep|oct|okt|nov|dec|dez|déc|dic"
    r"|ene|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)[^\W\d]{0,6}\.?"
)
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:[ T]\d.*)?|\d{4}-\d\d|0\d/\d\d?|\d\d?/0\d|\d+:\d\d(?::[\d.]+)?"
    rf"|\d\d?[-. /]+{_MONTH}(?:[-. /]+\d+)?|{_MONTH}[-. /]+\d+|(?:\d+年)?\d+月\d+日",
    re.IGNORECASE,
)
_GAP = re.compile(r"nan|n\.?/?a\.?|<na>|null|none|nil|missing|[-.?—]+", re.IGNORECASE)
_INFINITE = re.compile(r"[-+]?(?:inf|infinity|oo|∞)", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#[A-ZА-Я/0_]+[!?]|#N/A|#NV|##+")
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|mean|average|all|overall|count|median|st(?:d|andard)?\.? ?dev(?:iation)?"
    r"|summe|gesamt|somme|totale|suma|итого|всего|合计|合計)\W*",
    re.IGNORECASE,
)
_STATISTIC = re.compile(
    r"(?:n|s\.?[de]|std|avg|var(?:iance)?|m(?:in|ax)(?:imum)?|range|mode|rows|records|observations|page"
    r"|(?:number|no\.?|sum|count) of .+|(?:total|mean|average|std\.?|standard|sample) .+"
    r"|anzahl|mittelwert)\W*",
    re.IGNORECASE,
)
_PERIOD = re.compile(r"(?:0?[1-9]|[1-4]\d|5[0-3])/(?:19|20)\d\d|(?:19|20)\d\d/(?:\d\d?|(?:19|20)\d\d)")
_NO_UNIT = re.compile(r"[-—]+|\(.*\)|\[.*\]")
_SYMBOL = (
    r"(?:[GMkhdcmµμun]?(?:m|g|s|Pa|Hz|N|V|A|Wh?|J|l|L|mol|bar|Ω)|[%‰$€£tKh]|°.?|deg ?[CF]?|min|sec|rpm|ppm|dB"
    r"|ft|in|lbs?|psi|(?:hour|day|year|[Uu]nit)s?|USD|EUR)(?:\^?-?[²³23])?"
)
_UNIT = re.compile(rf"(?:1(?=/)|{_SYMBOL}(?:[·* ]{_SYMBOL}|m)?)(?:/[\w^]+)*")
_STARTS_AS_NUMBER = re.compile(r"[-+(<>≤≥~≈=$€£¥₹'\" .,]*\d")


def _plain(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_PLAIN).strip()


def marks_of(cell: str) -> list[str]:
    """The decimal marks with which the cell is a number.

    >>> marks_of("1.5"), marks_of("1.234,5"), marks_of("1,234"), marks_of("1,2,3")
    (['.'], [','], ['.', ','], [])
    """
    text = _plain(cell)
    return [mark for mark in MARKS if _NUMBER[mark].fullmatch(text)]


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return bool(marks_of(cell))


def is_date(cell: str) -> bool:
    """Whether the cell is a date or a time."""
    return bool(_DATE.fullmatch(cell))


def sign_of_infinity(cell: str) -> int:
    """1 for ∞ in any spelling, -1 for −∞, and 0 for any other cell."""
    text = _plain(cell)
    return 0 if not _INFINITE.fullmatch(text) else -1 if text[0] == "-" else 1


def is_gap(cell: str) -> bool:
    """Whether the cell is empty, or says so with a mark such as NA or a dash."""
    return not (text := _plain(cell)) or bool(_GAP.fullmatch(text))


def lacks_value(cell: str) -> bool:
    """Whether the cell is a gap, an infinity, a spreadsheet error or a formula that was never computed."""
    has_failed = isinstance(cell, Uncomputed) or bool(_SPREADSHEET_ERROR.fullmatch(_plain(cell)))
    return has_failed or is_gap(cell) or sign_of_infinity(cell) != 0


def is_summary(cell: str) -> bool:
    """Whether the cell is a word such as Total."""
    return bool(_SUMMARY.fullmatch(cell))


def is_statistic(cell: str) -> bool:
    """Whether the cell is a word such as N or Max, which tells of a summary only if its row stands apart."""
    return is_summary(cell) or bool(_STATISTIC.fullmatch(cell))


def are_periods(cells: Sequence[str]) -> bool:
    """Whether the cells are all seasons, months or weeks, such as 2019/20 or 3/2020."""
    return all(map(_PERIOD.fullmatch, cells))


def are_units(cells: Sequence[str]) -> bool:
    """Whether the cells are all known units, or are words and units beside a dash or a bracket."""
    unmarked = [
        cell for cell in cells if not _NO_UNIT.fullmatch(_plain(cell)) or is_number(cell.strip("()[]"))
    ]
    unknown = [cell for cell in unmarked if not _UNIT.fullmatch(cell)]
    return all(map(is_word, unknown)) if len(unmarked) < len(cells) else bool(cells) and not unknown


def is_word(cell: str) -> bool:
    """Whether the cell is plainly a name, and not a number, a gap, or a number with a slip or a unit."""
    return not lacks_value(cell) and not _STARTS_AS_NUMBER.match(_plain(cell))


def resembles_number(cell: str) -> bool:
    """Whether the cell would be a number had 0 and 1 not been typed as letters."""
    return any(map(str.isdigit, cell)) and is_number(cell.translate(str.maketrans("OolI", "0011")))


def value_of(cell: str, mark: str) -> Fraction | None:
    """The exact value of a cell, or None if it has none with this decimal mark.

    >>> value_of("−1.234,5", ","), value_of("1 1/2", "."), value_of("25e-2", ".")
    (Fraction(-2469, 2), Fraction(3, 2), Fraction(1, 4))
    """
    if isinstance(cell, Stored):
        mark = "."
    match = _NUMBER[mark].fullmatch(_plain(cell))
    if match is None:
        return None
    if match["digits"]:
        digits = match["digits"].replace(match["group"], "") if match["group"] else match["digits"]
        value = _decimal(digits, mark, match["exponent"] or "0")
    else:
        above, below = _decimal(match["above"], mark), _decimal(match["below"], mark)
        if not below or (match["whole"] and above >= below):
            return None
        value = _decimal(match["whole"] or "0", mark) + above / below
    return -value if match["sign"] == "-" else value


def _decimal(digits: str, mark: str, exponent: str = "0") -> Fraction:
    whole, _, fraction = digits.partition(mark)
    check_limit("digits", len(exponent), "the exponent has {} digits")
    # Decimal converts text of any length, where int stops at 4,300 digits.
    power = int(Decimal(exponent))
    check_limit("digits", len(whole) + len(fraction) + abs(power), "the number has {} digits")
    return int(Decimal(whole + fraction)) * Fraction(10) ** (power - len(fraction))


def fault_of(cell: str) -> str:
    """Why a cell has no value and how to mend it, as the end of a message."""
    text, shown = _plain(cell), quoted(cell)
    if not text:
        return "the cell is empty. Fill it in."
    if isinstance(cell, Uncomputed):
        return (
            f"the formula {shown} has no saved value. Open the workbook in a spreadsheet and save it first."
        )
    if _SPREADSHEET_ERROR.fullmatch(text):
        return f"{shown} is a spreadsheet error. Mend the formula."
    if sign_of_infinity(text):
        return f"{shown} is not finite. Type a finite number."
    if _GAP.fullmatch(text):
        return f"{shown} marks a missing value, not a number. Fill it in."
    if is_date(text):
        return (
            f"{shown} is a date or a time, not a number. Spreadsheets turn a fraction such as 1/3 "
            "into a date: type =1/3 there instead."
        )
    if re.search(r"/ *[0.,]+$", text) and is_number(text):
        return f"{shown} divides by zero. Correct it."
    is_bracketed = text.startswith("(") and is_number(text.strip("()"))
    if is_bracketed or (text.endswith("-") and is_number(text.rstrip("-"))):
        return f"{shown} is not a number. Write a negative number with a minus sign in front."
    unit = re.fullmatch(r"[$€£¥₹] ?(.+)|(.*\d)(?: ?[%$€£¥₹°]| [^\W\d]).{0,10}", text)
    if unit and is_number(unit[1] or unit[2]):
        return f"{shown} is not a number. Move the unit to the name of the column."
    return f"{shown} is not a number. Correct it."
