import gzip

import pytest

TEXT = "größe,prix €\n1,2\n3,4\n"
ROWS = ((1, 2), (3, 4))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_are_recognised(read, encoding):
    table = read(TEXT.encode(encoding))
    assert (table.columns, table.rows, table.notes) == (("größe", "prix €"), ROWS, ())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("größe", "prix €")),
        ("cp1251", ("температура воды", "расход воздуха")),
        ("cp1253", ("θερμοκρασία νερού", "ροή του αέρα")),
        ("cp932", ("水の温度", "空気の流れ")),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_noted(read, encoding, names):
    table = read((",".join(names) + "\n1,2\n3,4\n").encode(encoding))
    assert (table.columns, table.rows) == (names, ROWS)
    assert encoding in table.notes[0] and "--encoding" in table.notes[0]


def test_a_given_encoding_is_used(read):
    table = read("č,ř\n1,2\n".encode("cp1250"), encoding="cp1250")
    assert (table.columns, table.notes) == (("č", "ř"), ())


def test_a_wrong_or_unknown_encoding_is_explained(refusal):
    assert "Row 2 is not valid utf-8" in refusal(b"a,x\n\xe9,1\n", encoding="utf-8")
    assert '"klingon" is not a text encoding' in refusal(TEXT, encoding="klingon")


def test_one_stray_byte_does_not_spoil_the_rest_of_utf8(read):
    table = read("town,x,y\nZürich,−1,2\n".encode() + "Genève,3,4\n".encode("cp1252"))
    assert (table.labels, table.rows) == (("Zürich", "Genève"), ((-1, 2), (3, 4)))
    assert "row 3" in table.notes[0]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n", "\u2028"])
def test_any_line_end_gives_the_same_rows_and_row_numbers(read, refusal, end):
    assert read(TEXT.replace("\n", end)).rows == ROWS
    assert refusal(TEXT.replace("4", "?").replace("\n", end)).startswith("Row 3,")


def test_line_ends_may_be_mixed_or_absent_at_the_end(read):
    assert read("x,y\r\n1,2\r3,4").rows == ROWS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (gzip.compress(b"1,2"), "gzip"),
        (bytes(range(256)), "neither text nor"),
    ],
    ids=["xls", "gzip", "binary"],
)
def test_other_formats_are_named(refusal, data, message):
    assert message in refusal(data)
