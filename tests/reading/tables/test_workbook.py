import random
import zipfile
from datetime import date
from io import BytesIO

import pytest
from openpyxl import Workbook, load_workbook
from sympy import Rational

from tropsym.errors import LimitError, TropsymError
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


def rewritten(data, *changes):
    """The workbook with some of its XML replaced, as another program would write it."""
    file = BytesIO()
    with zipfile.ZipFile(BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for before, after in changes:
                text = text.replace(before, after)
            new.writestr(name, text)
    return file.getvalue()


def storing(xml):
    """A workbook whose cell B2 has this XML."""
    return rewritten(xlsx(["x", "y"], [1, 777]), ("<v>777</v>", xml))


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


def test_the_zeros_that_stand_in_for_uncomputed_formulas_are_refused(read, refusal):
    data = xlsx(["x", "y"], [0, 777], [2, 888])
    zeros = rewritten(data, ("<v>777</v>", "<f>A2^2</f><v>0</v>"), ("<v>888</v>", "<f>A3^2</f><v>0</v>"))
    for missing in False, True:
        assert '"=A2^2" has no saved value. Open the workbook' in refusal(zeros, missing=missing)
    assert read(zeros, columns="x").rows == ((0,), (2,))
    computed = read(rewritten(zeros, ('fullCalcOnLoad="1"', "")))
    assert (computed.column("y"), computed.notes) == ((0, 0), ())
    supplied = read(rewritten(zeros, ("A3^2</f><v>0", "A3^2</f><v>4")))
    assert supplied.column("y") == (0, 4) and "out of date" in supplied.notes[0]


@pytest.mark.parametrize("number", [14, 22, 27, 31, 36, 50, 56, 58, 71, 81])
def test_every_built_in_format_of_dates_is_known(refusal, number):
    book = book_of(data=[["x", "y"], [1, 45660]])
    book["data"]["B2"].number_format = "0.00"
    data = rewritten(saved(book), ('numFmtId="2"', f'numFmtId="{number}"'))
    assert '"2025-01-03" is a date' in refusal(data)


def test_strict_open_xml_is_read(read, refusal):
    old, new = "http://schemas.openxmlformats.org", "http://purl.oclc.org/ooxml"
    data = xlsx(["town", "x"], ["Bern", 1.5], ["Chur", 777])
    strict = rewritten(
        data,
        (f"{old}/spreadsheetml/2006/main", f"{new}/spreadsheetml/main"),
        (f"{old}/officeDocument/2006/relationships", f"{new}/officeDocument/relationships"),
    )
    assert read(strict) == read(data)
    dated = rewritten(strict, ('t="n"><v>777', 't="d"><v>2025-01-03T00:00:00'))
    assert '"2025-01-03" is a date' in refusal(dated)


def test_the_cells_are_those_that_openpyxl_finds(read):
    r = random.Random(0)
    book = book_of(data=[])
    for column in range(24, 30):
        book["data"].cell(98, column, f"<é&{chr(column + 73)}>")
        for row in range(99, 104):
            book["data"].cell(row, column, r.randint(-999, 999) / 8)
    data = saved(book)
    names, *rows = load_workbook(BytesIO(data))["data"].iter_rows(98, None, 24, values_only=True)
    assert (read(data).columns, [tuple(map(float, row)) for row in read(data).rows]) == (names, rows)


def test_a_workbook_with_a_piece_cut_out_is_read_or_explained(read):
    r, data, refused = random.Random(0), xlsx(["x", "y"], [1, 2], [3, date(2024, 1, 3)]), 0
    archive = zipfile.ZipFile(BytesIO(data))
    texts = [archive.read(name).decode() for name in archive.namelist() if "theme" not in name]
    for text in r.choices(texts, k=150):
        start = r.randrange(len(text))
        try:
            assert read(rewritten(data, (text[start : start + 9], "")), skip=3).rows[0][-1] == 2
        except TropsymError:
            refused += 1
    assert refused > 50


def test_several_blocks_are_named_and_one_can_be_chosen(read, refusal):
    header = [None, None, "p", "q"]
    first = [[None, "p", 1, 2, None, 3], [None, "q", 0.5, 1, None, 1.5], [None, "sum", 1.5, 3]]
    data = xlsx(["Vans"], [None, "Raw"], header, *first, [], header, [None, "p", 4, 4], [None, "q", 2, 2])
    assert "likely B3:D5 and B8:D10" in refusal(data) and "--cells B3:D5" in refusal(data)
    assert read(data, cells="B3:D5") == read(",p,q\np,1,2\nq,1/2,1\n")
    assert read(data, cells="$c$9:$d$10").rows == ((4, 4), (2, 2))
    assert "are empty" in refusal(data, cells="H1:K9")
