import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

from tropsym.errors import LimitError
from tropsym.limiting import limits
from tropsym.reading.tables.cells import value_of


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("0.1", Rational(1, 10)),
        ("-0.05", Rational(-1, 20)),
        ("0.3333333333333333", Rational(3333333333333333, 10**16)),
        ("9007199254740993", 2**53 + 1),
        ("1e-400", Rational(1, 10**400)),
        ("+.5", Rational(1, 2)),
        ("2,5E+3", 2500),
        ("−7", -7),
        ("–7", -7),
        ("１２．５", Rational(25, 2)),
        ("1/3", Rational(1, 3)),
        ("1 / 2,5", Rational(2, 5)),
        ("-1 1/2", Rational(-3, 2)),
        ("1½", Rational(3, 2)),
        ("⅓", Rational(1, 3)),
        ("1,234.5", Rational(2469, 2)),
        ("1.234,5", Rational(2469, 2)),
        ("1\u202f234,5", Rational(2469, 2)),
        ("1’234.5", Rational(2469, 2)),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("0,125", Rational(1, 8)),
    ],
)
def test_numbers_are_read_exactly(read, cell, value):
    (found,) = read(f"x;y\n1;{cell}\n").column("y")
    assert isinstance(found, Rational) and found == value


@given(st.decimals(-(10**12), 10**12, places=4))
def test_grouped_decimals_have_their_value_with_either_mark(number):
    text = f"{number:,f}"
    assert value_of(text, ".") == value_of(text.translate(str.maketrans(".,", ",.")), ",") == number


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "is empty"),
        ("NaN", "missing value"),
        ("n/a", "missing value"),
        ("-inf", "not finite"),
        ("#DIV/0!", "spreadsheet error"),
        ("3-Jan", "is a date"),
        ("01. Mrz", "is a date"),
        ("1/3/2024", "is a date"),
        ("01/03", "is a date"),
        ("1/0", "divides by zero"),
        ("12 kg", "Move the unit"),
        ("5%", "Move the unit"),
        ("(3)", "minus sign"),
        ("2²", "not a number"),
        ("1_000", "not a number"),
        ("1,23,4", "not a number"),
        ("__import__('os')", "not a number"),
    ],
)
def test_a_bad_cell_is_named_with_its_row_column_and_cause(refusal, cell, cause):
    message = refusal(f"x;y\n1;2\n\n3;{cell}\n5;6\n")
    assert message.startswith('Row 4, column 2 ("y"): ')
    assert cause in message and "skip=4 (--skip 4)" in message


def test_the_first_bad_cell_is_named_and_the_others_are_counted(refusal):
    message = refusal("x,y\n1,2\n3,a\nb,4\n5,6\n")
    assert message.startswith("Row 3, column 2") and "2 cells" in message


@pytest.mark.parametrize("cell", ["1e999999999", "1e-999999999", "9" * 30000, "1e" + "9" * 30000], ids=len)
def test_a_number_with_too_many_digits_is_refused(read, cell):
    with pytest.raises(LimitError, match=r"Row 2, column 2.*digits"):
        read(f"x,y\n1,{cell}\n")


def test_a_long_number_within_the_limit_is_read_and_shown(read):
    table = read("x,y\n1," + "9" * 5000)
    assert table.rows[0][1] + 1 == 10**5000
    assert "9" * 5000 in repr(table)


def test_short_cells_cannot_unpack_past_the_size_limit(read):
    with limits(file_bytes=20_000), pytest.raises(LimitError, match="file_bytes"):
        read("1e19000,1\n" * 5)
