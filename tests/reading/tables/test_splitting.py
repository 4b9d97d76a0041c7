import pytest
from sympy import Rational

ROWS = ((Rational(3, 2), 20), (-3, Rational(17, 4)))


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1.5,20\n-3,4.25\n",
        "x\ty\n1.5\t20\n-3\t4.25\n",
        "x\ty\n1,5\t20\n-3\t4,25\n",
        "x;y\n1,5;20\n-3;4,25\n",
        "x y\n1.5 20\n-3 4.25\n",
        "   x      y\n 1.5  20.00\n-3.0   4.25\n",
        "x    y\n1,5  20,0\n-3,0 4,25\n",
        "x\t\ty\n1.5\t20\n-3\t\t4.25\n",
        " x , y \n 1.5 , 20 \n -3 ,\t4.25\n",
        '"x","y"\n"1,5" , "20"\n"-3","4,25"\n',
        "x,y,\n1.5,20,\n-3,4.25,\n,,\n",
        "x,y\n1.5,20,\n-3,4.25,\n",
        "x,y,\n1.5,20\n-3,4.25\n",
        "sep=:\nx:y\n1.5:20\n-3:4.25\n",
        "| x | y |\n|---|--:|\n| 1.5 | 20 |\n| -3 | 4.25 |\n",
        "```csv\nx,y\n1.5,20\n-3,4.25\n```\n",
        "# x y\n1.5e+00 2.0e+01\n-3.0e+00 4.25e+00\n",
        "# x,y\n1.5,20\n-3,4.25\n",
    ],
)
def test_every_way_to_separate_cells_gives_the_same_table(read, text):
    table = read(text)
    assert (table.columns, table.rows, table.labels) == (("x", "y"), ROWS, None)


@pytest.mark.parametrize("text", ["1,5;20\n-3;4,25\n", "1,5 20,0\n-3,0 4,25\n", "1.5, 20\n-3, 4.25\n"])
def test_the_delimiter_is_found_without_a_header(read, text):
    assert read(text).rows == ROWS


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("town      air flow  y\nNew York  1.5       20\nBern      -3        4.25\n", ("New York", "Bern")),
        ('town "air flow" y\n"New York" 1.5 20\nBern -3 4.25\n', ("New York", "Bern")),
        ("site    air flow  y\nSite 1  1.5  20\nSite 2  -3  4.25\n", ("Site 1", "Site 2")),
        ("      air flow     y\nBern       1.5    20\nChur        -3  4.25\n", ("Bern", "Chur")),
        (
            "a,air flow,y\nRoute 660 east,1.5,20\nRoute 661 west,-3,4.25\n",
            ("Route 660 east", "Route 661 west"),
        ),
        ("a;air flow;y\nLee, A;1,5;20\nRoy, B;-3;4,25\n", ("Lee, A", "Roy, B")),
        ('a,air flow,y\n"Big" Jim,1.5,20\n"p;\nq",-3,4.25\n', ('"Big" Jim', "p; q")),
    ],
)
def test_names_may_hold_spaces_and_other_delimiters(read, text, labels):
    table = read(text)
    assert (table.columns, table.rows, table.labels) == (("air flow", "y"), ROWS, labels)


def test_words_before_the_numbers_of_a_line_are_one_label(read):
    table = read("town x y\nNew York 1.5 20\nBern -3 4.25\n")
    assert (table.labels, table.rows) == (("New York", "Bern"), ROWS)


def test_right_aligned_numbers_one_space_apart_are_separate(read):
    assert read("10 100  5\n20 200  6\n").rows == ((10, 100, 5), (20, 200, 6))


def test_a_header_tells_thousands_from_columns_in_aligned_text(read):
    assert read("x      y\n1 200  5\n3 400  6\n").rows == ((1200, 5), (3400, 6))


def test_one_column_of_decimal_commas_is_not_taken_for_two(read, refusal):
    assert "--delimiter ';'" in refusal("y\n1,5\n2,5\n")
    assert read("y\n1,5\n2,5\n", delimiter=";").rows == ((Rational(3, 2),), (Rational(5, 2),))
    assert read("y\n1,5\n2,5\n", skip=1).rows == ((1, 5), (2, 5))


def test_a_delimiter_may_be_given_by_name(read, refusal):
    assert read("x\ty\n1\t2\n", delimiter="tab").rows == ((1, 2),)
    assert "cannot be a delimiter" in refusal("1,2\n", delimiter="::")


def test_an_open_quote_does_not_swallow_rows(refusal):
    assert "Row 3 opens a quotation mark" in refusal('x,y,z\n1,2,a\n3,4,"b\n5,6,c\n', columns=["x", "y"])


def test_rows_keep_their_numbers_after_a_cell_of_two_lines(refusal):
    assert refusal('a,x,y\n"p\nq",1,2\nr,3,?\n').startswith("Row 4,")


def test_a_ragged_row_does_not_make_decimal_commas_the_delimiter(refusal):
    assert refusal("Ann  16  15,34\nBob  1  2  12,06\nCy  3  4  5,5\n").startswith("Row 1,")


def test_a_title_with_a_comma_does_not_make_decimal_commas_the_delimiter(read):
    assert read("My data, first run\n\n1,5 200\n2,5 300\n").column(2) == (200, 300)
