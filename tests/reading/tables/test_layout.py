import pytest

ROWS = ((1, 2, 3), (4, 5, 6))


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " ", "   "])
@pytest.mark.parametrize(
    "title",
    [
        "Results\n",
        "Stack loss, Brownlee 1965\n\n",
        "My test data\n",
        "# run 7\n",
        "Date:|2024-01-05\nRows:|2\n",
    ],
)
def test_a_title_is_set_aside_and_noted(read, title, delimiter):
    table = read((title + "x|y|z\n1|2|3\n4|5|6\n").replace("|", delimiter))
    assert (table.columns, table.rows) == (("x", "y", "z"), ROWS)
    assert "Set aside row 1" in table.notes[0]


@pytest.mark.parametrize("title", ["Results,,\n", "Survey of 2024\n", "Results\n\n"])
def test_a_title_may_stand_over_data_without_a_header(read, title):
    table = read(title + "1,2,3\n4,5,6\n")
    assert (table.rows, table.has_header) == (ROWS, False)
    assert "Set aside row 1" in table.notes[0]


def test_blank_rows_are_noted(read):
    table = read("\nx,y,z\n1,2,3\n  \n,,\n4,5,6\n\n")
    assert (table.rows, table.notes) == (ROWS, ("Set aside the blank rows 1, 4 and 5.",))


def test_names_are_made_up_where_there_is_no_header(read):
    table = read("1,2,3\n4,5,6\n")
    assert (table.columns, table.rows) == (("column1", "column2", "column3"), ROWS)
    assert "no header" in table.notes[0]


@pytest.mark.parametrize("above", ["", "x,y,z\n", "Title\n", "Title\n\nx,y,z\n\n"])
@pytest.mark.parametrize(
    "row", ["1,2o,3", "a,b,3", "1,,3", "1,2", "7", "1;2;3", "NA,NA,NA", "1x,2x,3x", "1,2,3,4"]
)
def test_a_faulty_first_row_is_neither_a_header_nor_a_title(refusal, above, row):
    number = above.count("\n") + 1
    assert refusal(f"{above}{row}\n4,5,6\n7,8,9\n").startswith(f"Row {number},")


@pytest.mark.parametrize(
    "text",
    [
        "1O\n2\n3\n",
        "l0\n2\n3\n",
        "A,1x\nB,2\nC,3\n",
        "y\nabc\n2\n3\n",
        "x,y\nabc,def\n3,4\n",
        "Ann;1;2\nBob,3,4\nCy,5,6\n",
        "1,2,x\nfoo,bar,baz\n4,5,6\n",
        "1,2,x\n\n4,5,6\n7,8,9\n",
    ],
)
def test_a_row_that_may_be_data_stops_the_reading(refusal, text):
    assert refusal(text).startswith("Row 1,")


@pytest.mark.parametrize("row", ["7,8", "oops", "7,8,9,10", "x,y,z"])
def test_a_faulty_last_row_is_not_a_footnote(refusal, row):
    assert refusal(f"x,y,z\n1,2,3\n4,5,6\n{row}\n").startswith("Row 4,")
    assert refusal(f"x,y,z\n1,2,3\n4,5,6\n\n{row}\n").startswith("Row 5,")


def test_a_footnote_after_a_blank_row_is_set_aside(read):
    table = read("x,y,z\n1,2,3\n4,5,6\n\nSource: Brownlee 1965\n")
    assert table.rows == ROWS and "row 5" in table.notes[0]


def test_a_row_of_units_is_set_aside(read):
    table = read("x,y,z\n(t/h),kg,°C\n1,2,3\n4,5,6\n")
    assert (table.columns, table.rows) == (("x", "y", "z"), ROWS)
    assert "units" in table.notes[0]


def test_names_that_look_like_units_are_a_header(read):
    assert read("m,s,g\n1,2,3\n").columns == ("m", "s", "g")


@pytest.mark.parametrize("names", [("2019", "2020", "2021"), ("x", "2", "3")])
def test_a_header_of_numbers_must_be_declared(read, refusal, names):
    text = ",".join(names) + "\n1,2,3\n4,5,6\n"
    assert "header=True (--header)" in refusal(text)
    table = read("Title\n" + text, header=True)
    assert (table.columns, table.rows) == (names, ROWS)


def test_no_header_makes_the_first_row_data(read, refusal):
    assert read("2019,2020\n1,2\n", header=False).rows == ((2019, 2020), (1, 2))
    assert refusal("x,y\n1,2\n", header=False).startswith("Row 1, column 1:")


def test_commas_inside_unquoted_numbers_do_not_shift_the_columns(refusal):
    assert "must be in quotes" in refusal("town,x\nBern,1,234\nChur,2,500\n")


def test_a_short_row_names_the_column_that_it_lacks(refusal):
    assert 'column "z" is empty' in refusal("x,y,z\n1,2,3\n4,5\n7,8,9\n")


def test_a_gap_in_aligned_text_does_not_shift_the_columns(refusal):
    text = "site    x  y\nSite 1  2  3\nSite 2     5\nSite 3  6  7\n"
    assert refusal(text, columns="x").startswith("Row 3,")


def test_skipped_rows_are_noted(read, refusal):
    table = read('x,y,z\n1,2,3\n"broken\n4,5,6\n', skip=[3])
    assert (table.rows, table.notes) == (ROWS, ("Left out row 3, as asked.",))
    assert "counted from 1" in refusal("1,2\n", skip=0)


@pytest.mark.parametrize(
    ("text", "message"), [("", "empty"), (" \n,,\n", "empty"), ("x,y\n", "no rows of numbers")]
)
def test_a_file_without_data_is_refused(refusal, text, message):
    assert message in refusal(text)


DESCRIPTION = """Calibration of a load cell

Model:     y = b0 + b1*x
Variables: 1 predictor (x)
           1 response (y)
Runs:      6 observations
"""
CERTIFIED = """
  Parameter   Estimate   Deviation
     B0       -0.2623      0.2328
     B1        1.0021      0.0004

Regression   1   40.72   40.72   298.66
Residual     2    0.27    0.13
"""


@pytest.mark.parametrize("description", [DESCRIPTION, DESCRIPTION + CERTIFIED, DESCRIPTION * 60, "# run 7\n"])
@pytest.mark.parametrize("gap", ["", "\n\n"])
@pytest.mark.parametrize("header", ["Data:   x   y\n", "Data:   x   y\n\n", "% x y\n", "x y\n"])
def test_the_numbers_are_found_under_a_description(read, description, gap, header):
    table = read(description + gap + header + "   0   1\n   5  12\n   1   3\n   9  19\n" * 2)
    assert (table.columns, table.rows) == (("x", "y"), ((0, 1), (5, 12), (1, 3), (9, 19)) * 2)
    assert "as text above the table" in table.notes[0]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_description_needs_no_header_under_it(read, gap, delimiter):
    table = read(DESCRIPTION + gap + "1|2|3\n4|5|6\n".replace("|", delimiter))
    assert (table.rows, table.has_header) == (ROWS, False)


@pytest.mark.parametrize(("above", "below"), [("", ""), ("x,y,z\n", ""), ("x,y,z\n", "\n")])
def test_a_row_that_starts_like_data_is_no_description(refusal, above, below):
    assert "7 not measured today" in refusal(f"{above}7,not,measured,today\n{below}1,2,3\n4,5,6\n")


@pytest.mark.parametrize("units", ["-,-,-", "–,—,kN", "--,mm,1/s", "[-],counts,-", "mV,N·m,m/s2"])
@pytest.mark.parametrize("corner", [None, "", "-", "unit"])
def test_units_may_be_dashes(read, units, corner):
    labels = [""] * 4 if corner is None else ["name,", f"{corner},", "p,", "q,"]
    table = read("\n".join(map(str.__add__, labels, ["x,y,z", units, "1,2,3", "4,5,6"])))
    assert (table.columns, table.rows) == (("x", "y", "z"), ROWS)
    assert "as the units" in table.notes[0]


@pytest.mark.parametrize("text", ["name,x,y\nA,-,-\nB,1,2\n", "y\n-\n1\n2\n", "x,y\n-,(3)\n1,2\n"])
def test_an_observation_without_values_is_not_taken_for_units(refusal, text):
    assert refusal(text).startswith("Row 2,")
