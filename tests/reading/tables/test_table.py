import pickle
from dataclasses import FrozenInstanceError

import pytest
from sympy import Rational

from tropsym.errors import InputError


def test_columns_are_found_in_any_case_and_spacing(read):
    table = read("town,Air  Flow,y\nBern,1,2\nChur,3,4\n")
    assert table.column(" air flow") == table.column(1) == (1, 3)
    assert table.select(["Y", "AIR FLOW"]) == read("town,y,Air Flow\nBern,2,1\nChur,4,3\n")
    with pytest.raises(InputError, match='The columns are "Air Flow" and "y"'):
        table.column("z")


def test_the_exact_spelling_wins_where_names_differ_only_in_case(read):
    table = read("ab,AB\n1,2\n")
    assert (table.column("ab"), table.column("AB")) == ((1,), (2,))
    with pytest.raises(InputError, match="could be columns 1 and 2"):
        table.column("Ab")


def test_a_table_is_an_immutable_value(read):
    table = read("x,y\n1,2\n")
    assert len({table, read("Title\nx;y\n1;2\n"), pickle.loads(pickle.dumps(table))}) == 1
    with pytest.raises(FrozenInstanceError):
        table.rows = ()


def test_the_plain_form_is_aligned_and_ends_with_the_notes(read):
    assert repr(read("town,x,y\nBern,0.5,20\nUri,-3,4\n")).splitlines() == [
        "        x   y",
        "Bern  1/2  20",
        "Uri    -3   4",
        "[2 rows, 2 columns]",
        'Took column 1 ("town") as the labels of the rows.',
    ]


def test_a_long_table_shows_its_ends(read):
    lines = repr(read("x,y\n" + "".join(f"{i},0\n" for i in range(1000)))).splitlines()
    assert (len(lines), lines[-2].split(), lines[-1]) == (27, ["999", "0"], "[1,000 rows, 2 columns]")


def test_names_stay_literal_text(read):
    table = read("<script>\nname,cost_%,a&b,\\input{x},<b>\n<i>\x1b[2J,1,2,3,4\n")
    assert table.columns == ("cost_%", "a&b", "\\input{x}", "<b>")
    html = table._repr_html_()
    assert "<th>a&amp;b</th><th>\\input{x}</th><th>&lt;b&gt;</th>" in html
    assert "<script>" not in html and "<i>" not in html
    assert "\x1b" not in repr(table)


def test_the_rows_can_be_printed_with_a_number_of_any_length(read):
    assert str(read("x\n1e5000\n").rows) == f"((1{'0' * 5000},),)"


def test_row_names_are_not_read_with_the_wrong_decimal_mark(read):
    assert read("rownames;y\n1,5;0,5\n2;1\n").column("rownames") == (Rational(3, 2), 2)
    with pytest.raises(InputError, match="holds labels"):
        read("rownames;y\n1,500;0,5\n2,500;1\n").column("rownames")
