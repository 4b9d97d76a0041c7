import pytest
from sympy import Rational


@pytest.mark.parametrize("text", ['x,y\n1,"1,234"\n', "x;y\n1;1,234\n", "x\ty\n1\t1,234\n"])
def test_a_comma_before_three_digits_is_ambiguous_until_the_mark_is_given(read, refusal, text):
    message = refusal(text)
    assert message.startswith('Row 2, column 2 ("y"): "1,234" is ambiguous') and "--decimal ," in message
    assert read(text, decimal=",").rows == ((1, Rational(617, 500)),)
    assert read(text, decimal=".").rows == ((1, 1234),)


def test_a_point_before_three_digits_is_in_doubt_only_outside_comma_files(read, refusal):
    assert "ambiguous" in refusal("x;y\n1;1.234\n")
    commas, tabs = read("x,y\n1,1.234\n"), read("x\ty\n1\t1.234\n")
    assert commas.rows == tabs.rows == ((1, Rational(617, 500)),)
    assert commas.notes == () and "--decimal ," in tabs.notes[0]


@pytest.mark.parametrize("text", ["x;y\n0,5;1.234\n", "x;y\n0.5;1,234\n"])
def test_another_cell_settles_the_mark_even_in_a_column_not_chosen(read, text):
    table = read(text)
    assert table.rows == ((Rational(1, 2), 1234),)
    assert "thousands" in table.notes[-1]
    assert read(text, columns="y").rows == ((1234,),)


def test_two_marks_in_one_table_name_both_cells(refusal):
    message = refusal("x;y\n1.5;2\n3;4,5\n")
    assert message.startswith('Row 3, column 2 ("y"): "4,5"') and 'row 2, column 1 ("x") has "1.5"' in message


def test_a_given_mark_never_turns_decimals_into_thousands(refusal):
    assert "needs the point" in refusal("x;y\n1.5;2\n", decimal=",")
    assert "is . or ," in refusal("1;2\n", decimal=";")
