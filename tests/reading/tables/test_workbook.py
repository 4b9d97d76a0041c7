import zipfile
from datetime import date
from io import BytesIO

import pytest
from openpyxl import Workbook
from sympy import Rational

from tropsym.errors import LimitError
from tropsym.limiting import limits


def book_of(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(*rows):
    return saved(book_of(data=rows))


def storing(xml):
    """A workbook whose cell B2 has this XML, as another program would write it."""
    file = BytesIO()
    with zipfile.ZipFile(BytesIO(xlsx(["x", "y"], [1, 777]))) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v>777</v>", xml.encode()))
    return file.getvalue()


def test_a_sheet_gives_the_same_table_as_text(read):
    data = xlsx(
        ["Survey"], [], [None, "town", "x", "y"], [None, "Bern", 1.234, 1 / 7], [None, "Chur", "−2", "1/3"]
    )
    assert read(data) == read("town,x,y\nBern,1.234,1/7\nChur,-2,1/3\n")


@pytest.mark.parametrize(
    ("xml", "value"),
    [
        ("<v>1.1000000000000001</v>", Rational(11, 10)),
        ("<v>1234567.1234567</v>", Rational(12345671234567, 10**7)),
        (f"<v>{1.2345678e-7:.16E}</v>", Rational(12345678, 10**14)),
        ("<f>1/3</f><v>0.33333333333333331</v>", Rational(1, 3)),
        ("<f>1/3</f><v>0.333333333333333</v>", Rational(1, 3)),
        ("<v>0.333333333333333</v>", Rational(333333333333333, 10**15)),
        ("<v>-0.14285714285714285</v>", Rational(-1, 7)),
        ("<v>3.1415926535897931</v>", Rational(31415926535897931, 10**16)),
        ("<v>0.12345678901234567890123</v>", Rational(12345678901234567890123, 10**23)),
        ("<v>9007199254740993</v>", 2**53 + 1),
    ],
)
def test_stored_numbers_are_read_as_they_were_meant(read, xml, value):
    assert read(storing(xml)).rows == ((1, value),)


def test_the_decimal_mark_applies_only_to_numbers_stored_as_text(read, refusal):
    assert read(xlsx(["x", "y"], [1.234, "1.234"], [0.5, "2,5"])).rows == (
        (Rational(617, 500), 1234),
        (Rational(1, 2), Rational(5, 2)),
    )
    assert "ambiguous" in refusal(xlsx(["x", "y"], [0.5, "1.234"]))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (date(2024, 1, 3), '"2024-01-03" is a date'),
        (None, "is empty"),
        ("=1/3", "has no saved value"),
        ("#DIV/0!", "spreadsheet error"),
        (True, '"TRUE" is not a number'),
    ],
)
def test_a_bad_cell_is_named_by_its_row_and_letter(refusal, value, cause):
    message = refusal(xlsx([], [None, "x", "y"], [None, 1, 2], [None, 3, value]))
    assert message.startswith('Row 4, column C ("y"): ') and cause in message


def test_the_first_sheet_with_a_table_is_read_and_the_others_are_noted(read, refusal):
    cover = [["Survey"], ["Year", 2024]]
    data = saved(book_of(Cover=cover, Old=[["x", "y"], [1, 2], [3, 4]], New=[["x", "y"], [5, 6]]))
    table = read(data)
    assert table.rows == ((1, 2), (3, 4))
    assert '"Cover" and "New"' in table.notes[0] and "--sheet" in table.notes[0]
    assert read(data, sheet="new").rows == read(data, sheet=3).rows == ((5, 6),)
    assert '"Cover", "Old" and "New"' in refusal(data, sheet="Newer")


def test_hidden_rows_and_columns_are_read_and_noted(read):
    book = book_of(data=[["x", "y"], [1, 2], [3, 4]])
    book["data"].row_dimensions[3].hidden = book["data"].column_dimensions["B"].hidden = True
    table = read(saved(book))
    assert table.rows == ((1, 2), (3, 4))
    assert "hidden row 3" in table.notes[0] and "hidden column B" in table.notes[1]


def test_a_formatted_cell_in_the_far_corner_adds_nothing(read):
    book = book_of(data=[["x", "y"], [1, 2]])
    book["data"]["XFD1048576"].number_format = "0.00"
    assert read(saved(book)).rows == ((1, 2),)


def test_the_size_limit_applies_before_unpacking(read):
    data = xlsx(*[[1, 2]] * 2000)
    with limits(file_bytes=len(data)), pytest.raises(LimitError, match="unpacks to"):
        read(data)


def test_a_stored_number_obeys_the_limit_on_digits(read):
    with pytest.raises(LimitError, match="digits"):
        read(storing("<v>1e999999999</v>"))


def test_a_damaged_workbook_is_explained(refusal):
    assert "not a readable .xlsx" in refusal(xlsx([1, 2])[:500])
    assert "not a readable .xlsx" in refusal(storing("<v>"))
