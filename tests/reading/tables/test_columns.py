import numpy as np
import pytest
from sympy import Rational

MATRIX = ((1, Rational(1, 3), 5), (3, 1, 7), (Rational(1, 5), Rational(1, 7), 1))
NAMES = ("a", "b", "c")


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " ", "  "])
@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("", None),
        ("a|b|c\n", None),
        ("", NAMES),
        ("|a|b|c\n", NAMES),
        ("a|b|c\n", NAMES),
        ("item|a|b|c\n", NAMES),
        ("|1|2|3\n", ("1", "2", "3")),
    ],
)
def test_a_comparison_matrix_is_read_with_any_margins(read, header, labels, delimiter):
    if "1" in header and delimiter.isspace():
        header = "no" + header
    rows = ["1|1/3|5", "3|1|7", "1/5|1/7|1"]
    if labels:
        rows = [f"{label}|{row}" for label, row in zip(labels, rows, strict=True)]
    table = read((header + "\n".join(rows)).replace("|", delimiter))
    assert (table.rows, table.labels, table.has_header) == (MATRIX, labels, bool(header))
    assert table.columns == (labels or NAMES) or not header


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("town,x,y\nBern,1,2\nChur,3,4\n", ("Bern", "Chur")),
        ("x,y,town\n1,2,Bern\n3,4,Chur\n", ("Bern", "Chur")),
        (",x,y\n0,1,2\n1,3,4\n", ("0", "1")),
        ("   x  y\n0  1  2\n1  3  4\n", ("0", "1")),
        ("day,x,y\n2024-01-05,1,2\n2024-01-06,3,4\n", ("2024-01-05", "2024-01-06")),
        ("town,x,y\nBern,1,2\n,3,4\n", ("Bern", "row 3")),
    ],
)
def test_a_label_column_is_found_and_noted(read, text, labels):
    table = read(text)
    assert (table.columns, table.rows, table.labels) == (("x", "y"), ((1, 2), (3, 4)), labels)
    assert "as the labels" in table.notes[0]


@pytest.mark.parametrize(
    "cells",
    [("1", "2o", "3"), ("1", "two", "three"), ("1 kg", "2 kg", "3 kg"), ("1", "3-Jan", "4-Jan"), ("NA",) * 3],
)
def test_a_first_column_of_spoilt_numbers_is_labels_only_on_request(read, refusal, cells):
    text = "x,y\n" + "".join(f"{cell},5\n" for cell in cells)
    message = refusal(text)
    assert 'column 1 ("x")' in message and "--labels x" in message
    assert read(text, labels=True).labels == read(text, labels="X").labels == cells


def test_unnamed_numbers_in_the_first_column_need_an_option(read, refusal):
    text = ",x\n17,1\n42,2\n"
    assert "--no-labels" in refusal(text)
    assert read(text, labels=True).labels == ("17", "42")
    assert read(text, labels=False).rows == ((17, 1), (42, 2))


def test_only_the_chosen_columns_must_be_numbers(read, refusal):
    text = "town,x,gappy,ok,Cost\nBern,1,,yes,2\nChur,3,7,yes,4\n"
    assert 'column 3 ("gappy")' in refusal(text)
    table = read(text, columns=[" cost ", "X"])
    assert (table.columns, table.rows, table.labels) == (("Cost", "x"), ((2, 1), (4, 3)), ("Bern", "Chur"))
    assert '3 ("gappy") and 4 ("ok")' in table.notes[-1]
    assert read(text, columns=[-1, "1"]) == table


def test_a_bad_choice_of_columns_is_explained(refusal):
    text = "town,x,y\nBern,1,2\n"
    assert 'no column "z". The columns are "x" and "y".' in refusal(text, columns=["z"])
    assert "holds the labels" in refusal(text, columns=["Town"])
    assert "chosen twice" in refusal(text, columns=["y", -1])


def test_repeated_words_in_the_last_column_are_not_labels(refusal):
    assert 'column 2 ("y")' in refusal("x,y\n1,yes\n2,no\n3,yes\n")


def test_two_columns_of_one_name_must_be_chosen_by_position(read, refusal):
    assert "same name" in refusal("x,x,y\n1,2,3\n")
    assert read("x,x,y\n1,2,3\n", columns=[2, "y"]).rows == ((2, 3),)


def test_a_row_of_totals_is_neither_kept_nor_dropped_unasked(read, refusal):
    text = "town,x,y\nBern,1,2\nChur,3,4\nTotal,4,6\n"
    assert "--skip 4" in refusal(text)
    assert read(text, skip=4).rows == ((1, 2), (3, 4))
    kept = read(text, labels="town")
    assert kept.labels == ("Bern", "Chur", "Total") and "was kept" in kept.notes[0]


def test_a_column_that_fills_up_late_is_not_lost(refusal):
    assert "Row 2, column 3:" in refusal("x,y,\n" + "1,2,\n" * 600 + "1,2,3\n")


def test_a_column_of_remarks_is_set_aside_with_a_note_unless_it_has_a_number(read, refusal):
    table = read("x,y,Remarks\n1,2,checked\n3,4,\n5,6,checked\n")
    assert table.columns == ("x", "y")
    assert table.notes == ('Set aside column 3 ("Remarks") as remarks, with no number.',)
    assert '"checked" is not a number' in refusal("x,y,note\n1,2,5\n3,4,checked\n5,6,6\n")


def test_a_function_of_the_names_can_choose_the_columns(read):
    assert read("a,b,c\n1,?,3\n4,5,6\n", columns=lambda names: names[::2]).rows == ((1, 3), (4, 6))


@pytest.mark.parametrize("name", ["rownames", "Index", "id", "No.", "#", "Unnamed: 0", "row_id", '""', None])
@pytest.mark.parametrize("first", [0, 1])
def test_a_column_that_counts_the_rows_holds_labels(read, name, first):
    text = ("" if name is None else f"{name},") + "x,y\n"
    text += "".join(f"{first + i},{x},{x + 1}\n" for i, x in enumerate([5, 1, 9, 2]))
    table = read(text)
    assert (table.columns, table.column("x"), table.labels[0]) == (("x", "y"), (5, 1, 9, 2), str(first))
    assert "--no-labels" in table.notes[1]
    assert read(text, skip=2).column("x") == (1, 9, 2) and read(text, skip=3).column("x") == (5, 9, 2)


def test_a_counter_is_data_on_request_or_under_another_name(read):
    text = "id,y\n1,5\n2,7\n"
    for table in read(text, labels=False), read(text, columns=[1, 2]), read("t" + text[2:]), read(text[5:]):
        assert table.rows == ((1, 5), (2, 7))
    prices = read("index,y\n100,5\n107,7\n")
    assert prices.columns == ("index", "y") and "--labels" in prices.notes[0]


def test_a_counter_gives_way_to_names(read):
    table = read("id,town,x\n1,Bern,5\n2,Chur,7\n")
    assert (table.labels, table.columns) == (("Bern", "Chur"), ("x",)) and '"id"' in table.notes[1]


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("id,x,z\n1,5,8\n2,7,3\n", 2),
        ("id,town,x,z\n1,Bern,5,8\n2,Chur,7,3\n", 2),
        (",x,z\n0,5,8\n1,7,3\n", 1),
        (",town,x,z\n0,Bern,5,8\n1,Chur,7,3\n", 2),
        ("season,x,z\n2019/20,5,8\n2020/21,7,3\n", 2),
    ],
)
def test_a_position_is_the_same_with_and_without_a_choice_of_columns(read, text, position):
    table = read(text)
    assert table.columns == ("x", "z")
    assert table.column(position) == table.column(-2) == (5, 7)
    assert table.select(position).rows == read(text, columns=position).rows == ((5,), (7,))


def test_a_counter_can_be_had_by_its_name(read):
    table = read("id,x\n1,5\n2,7\n")
    assert (table.column("ID"), table.select(["x", "id"]).rows) == ((1, 2), ((5, 1), (7, 2)))


@pytest.mark.parametrize(
    "dates", ["2019/20 2020/21", "1/2020 2/2020", "09/2020 10/2020", "2019/2020 2020/2021"]
)
def test_seasons_and_months_are_no_fractions(read, refusal, dates):
    first, second = dates.split()
    table = read(f"when,x\n{first},5\n{second},7\n")
    assert (table.labels, table.rows) == ((first, second), ((5,), (7,)))
    if first[0] != "0":
        text = f"x,when\n5,{first}\n7,{second}\n"
        assert "dates or fractions" in refusal(text)
        assert "look like dates" in read(text, labels=False).notes[0]


@pytest.mark.parametrize(
    ("text", "skip"),
    [
        ("town,x\nBern,2\nChur,4\n\nCount,2\n", "5"),
        ("town,x\nBern,2\nChur,4\n\nStd dev,1.4\nN,2\n", "5-6"),
        ("town x y\nBern 2 1\nChur 4 3\n\nPage 1 2\n", "5"),
        ("town,x\nBern,2\nChur,4\nAll,6\n", "4"),
        ("town,a,b,All\nBern,2,1,3\nChur,4,1,5\nAll,6,2,8\n", "4"),
        ("Table 1\nBern 2\nChur 4\n", "1"),
        ("Results 2024\nBern 2\nChur 4\n", "1"),
    ],
)
def test_a_footer_or_a_title_that_fits_the_table_is_refused(read, refusal, text, skip):
    assert f"--skip {skip})" in refusal(text)
    assert read(text, skip=skip).labels == ("Bern", "Chur")


def test_other_rows_after_a_blank_one_are_data_with_a_note(read):
    table = read("town,x\nBern,2\nChur,4\n\nZug,7\n")
    assert table.labels == ("Bern", "Chur", "Zug") and "footer" in table.notes[1]


def test_a_position_may_be_a_numpy_integer(read, refusal):
    assert read("x,y\n1,2\n", columns=np.int64(2)).columns == ("y",)
    assert read("x,y\n1,2\n").select(np.int64(1)).rows == ((1,),)
    assert 'no column "1.5"' in refusal("x,y\n1,2\n", columns=1.5)
