import io
import json
from pathlib import Path

import openpyxl
import pytest

from tropsym.cli import main

STACK_LOSS = Path(__file__).parents[2] / "notebooks" / "data" / "stackloss.csv"
TOWNS = "town,x,y\nA,1,1\nB,6,1\nC,6,6\nD,3,4\n"
COMPARISONS = ",a,b,c,d\na,1,3,4,2\nb,1/3,1,1/2,1/3\nc,1/4,2,1,4\nd,1/2,3,1/4,1\n"
LINE = "t,remark,w,y\n0,ok,1,0\n1,ok,3,2\n2,,1,0\n"


@pytest.fixture
def run(tmp_path, capsys):
    """The output of a command on a file with these contents. It must end with this status."""

    def run(command, contents, *options, status=0):
        path = tmp_path / "table"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        words = [word.replace("FILE", str(path)) for word in options]
        assert main([command, *([] if "FILE" in options else [str(path)]), *words]) == status
        output = capsys.readouterr()
        return output.err if status else json.loads(output.out) if "--json" in options else output.out

    return run


def test_fit_prints_the_stack_loss_result_and_what_it_used(run):
    text = run("fit", STACK_LOSS.read_bytes())
    for part in "19705/4154 ≈ 4.74362", "-112887/4154", "21 rows", "air_flow, water_temp, acid_conc":
        assert part in text


def test_locate_prints_the_published_segment(run):
    text = run("locate", TOWNS, "--metric", "rectilinear")
    assert "μ = 5" in text and "7/2 ≤ x ≤ 11/2" in text and "y = 7 - x" in text


def test_rate_gives_the_published_ratings(run):
    result = run("rate", COMPARISONS, "--json")
    assert (result["value"], result["unique"], result["ratings"]) == ("2", True, ["1", "1/6", "1/2", "1/4"])
    assert result["ranking"] == [["a"], ["c"], ["d"], ["b"]]


def test_rate_takes_empty_cells_as_missing_and_says_so(run):
    result = run("rate", ",a,b,c\na,1,2,\nb,,1,3\nc,,,1\n", "--json")
    assert (result["ratings"], result["uncompared"]) == (["1", "1/2", "1/6"], [["a", "c"]])
    assert "Took 4 cells without a value as missing" in result["input"]["notes"][-1]


def test_a_row_counter_is_no_predictor(run):
    result = run("fit", "rownames,dose,response\n1,0,1\n2,5,12\n3,1,3\n4,9,19\n5,5,10\n6,2,6\n", "--json")
    assert (result["value"], result["input"]["predictors"]) == ("1", ["dose"])


def test_a_dash_reads_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(TOWNS))
    assert main(["locate", "-", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["value"] == "5/2"


@pytest.mark.parametrize(
    ("options", "point"),
    [
        (["--columns", "t"], {"intercept": "1", "t": "0"}),
        (["--columns", "T,y", "FILE"], {"intercept": "1", "t": "0"}),
        (["--columns", "t", "FILE"], {"intercept": "1", "t": "0"}),
        (["--columns", "1", "--weights", "W"], {"intercept": "3/2", "t": "0"}),
        (["--columns", "t", "--no-intercept"], {"t": "2/3"}),
        (["--columns", "y", "--response", "w"], {"intercept": "1", "y": "1"}),
        (["--columns", "y"], {"intercept": "1"}),
        (["--columns", "t", "--skip", "4"], {"intercept": "0", "t": "2"}),
        (["--columns", "t", "--bound", "t = 1/2"], {"intercept": "1/4", "t": "1/2"}),
        (["--columns", "t", "--bound", "-1/2>=T"], {"intercept": "5/4", "t": "-1/2"}),
        (["--columns", "t", "--bounds", "-inf", "0", "--bound", "t>=0"], {"intercept": "0", "t": "0"}),
    ],
)
def test_the_options_of_fit_choose_the_model(run, options, point):
    assert run("fit", LINE, "--json", *options)["point"] == point


def test_locate_takes_weights_addends_and_a_box(run):
    contents = "x,weight,delay\n0,1,0\n9,2,3\n"
    options = "--json", "--weights", "weight", "--addends", "delay"
    assert run("locate", contents, *options)["distances"] == ["7", "2"]
    assert run("locate", contents, *options, "--bound", "0 <= x <= 4")["value"] == "13"
    assert "name it with --weights" in run("locate", contents)


@pytest.mark.parametrize(
    ("contents", "options"),
    [
        ("Длина\n1\n4\n".encode("cp1251"), ["--encoding", "cp1251"]),
        ("x;y\n1,000;0\n4,000;0\n", ["--decimal", ","]),
        ("1:0\n4:0\n", ["--delimiter", ":"]),
        ("70,80\n1,0\n4,0\n", ["--header"]),
        ("1\n4\n", ["--no-header"]),
        ("id,x\n10,1\n90,4\n", ["--labels", "FILE"]),
        ("x,id\n1,10\n4,90\n", ["--labels", "id"]),
        (",x\n0,1\n1,4\n", ["--no-labels"]),
        ("x\n1\n50\n60\n4\n", ["--skip", "3", "4", "FILE"]),
        ("x\n1\n50\n60\n4\n", ["--skip", "3-4"]),
        ("7,x\n70,1\n90,4\n0,0\n", ["--cells", "B1:B3"]),
    ],
)
def test_each_reading_option_reaches_the_reader(run, contents, options):
    assert run("locate", contents, "--json", *options)["value"] == "3/2"


def test_a_sheet_of_a_workbook_can_be_chosen(run):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, far in (book.active, 2), (book.create_sheet("Far"), 10):
        for row in ["x"], [0], [far]:
            sheet.append(row)
    book.save(file)
    assert run("locate", file.getvalue(), "--json", "--sheet", "far")["value"] == "5"


def test_notes_and_warnings_are_printed(run):
    text = run("rate", "Survey\n\n1;3\n0,33;1\n")
    assert 'Note: Set aside row 1, "Survey"' in text
    assert "Note: The matrix is not reciprocal: row 2, column 1" in text


def test_column_names_stay_text(run):
    contents = "cost_%,a&b,\\input{x},<b>,y\n1,2,3,4,5\n"
    assert run("fit", contents, "--json")["input"]["predictors"] == ["cost_%", "a&b", r"\input{x}", "<b>"]
    assert r"\input{" not in run("fit", contents, "--latex", "--steps")


def test_steps_show_the_derivation(run):
    assert "eliminate y" in run("locate", TOWNS, "--steps")


@pytest.mark.parametrize(
    ("command", "contents", "options", "message"),
    [
        ("fit", "x,y\n1,2\n3,\n4,5\n", [], 'Row 3, column 2 ("y"): the cell is empty'),
        ("fit", "x,y\n1,2\n", ["--response", "z"], 'There is no column "z"'),
        ("fit", "x,y\n1,2\n", ["--response", "y", "--weights", "y"], "both name"),
        ("fit", "y\n1\n2\n", ["--no-intercept"], "nothing to fit"),
        ("fit", "x,y\n1,2\n", ["--bound", "x < 1"], "--bound takes"),
        ("fit", "x;y\n1;2\n", ["--decimal", ",", "--bound", "x <= 1.500"], "ambiguous"),
        ("fit", "x,y\n1,2\n", ["--bound", "z <= 1"], 'no coefficient "z"'),
        ("fit", "x,y\n1,2\n", ["--bounds", "0", "1,000"], "--bounds takes two numbers"),
        ("fit", "x,y\n1,2\n", ["--skip", "last"], "--skip takes"),
        ("fit", "x1,x_1,y\n1,2,3\n", [], "typeset alike"),
        ("rate", TOWNS, [], "4 by 2"),
    ],
)
def test_bad_input_is_named(run, command, contents, options, message):
    assert message in run(command, contents, *options, status=2)


@pytest.mark.parametrize("half", ["0,5", "0.5", "1/2"])
def test_a_bound_may_have_either_mark_beside_decimal_commas(run, half):
    assert run("locate", "x\n2\n", "--json", "--decimal", ",", "--bounds", "−∞", half)["value"] == "3/2"


def test_an_empty_box_is_infeasible(run):
    assert "from 1 to 1/2" in run("locate", TOWNS, "--bounds", "1", "0.5", status=1)
    assert '"x" meets "2 <= x <= 1"' in run("locate", TOWNS, "--bound", "2 <= x <= 1", status=1)


@pytest.mark.parametrize("more", [[], ["--columns", "3"]])
def test_a_row_counter_has_a_position(run, more):
    text = "id,x,z,y\n1,3,1,4\n2,1,5,9\n3,2,6,5\n4,3,5,8\n5,9,7,9\n"
    assert run("fit", text, "--response", "2", *more, "--json")["input"]["response"] == "x"
    assert run("locate", text, "--weights", "2", *more, "--json")["input"]["weights"] == "x"
    assert run("fit", text, "--response", "id", *more, "--json")["input"]["response"] == "id"
