import pytest

TEXT = "x,y,z\n" + "".join(f"{i},{i + 10},0\n" for i in range(2, 8))


@pytest.mark.parametrize("skip", ["3-5,7", ["3–5", 7], [range(3, 6), "7-999999999"], (3, 4, 5, 7)])
def test_rows_are_skipped_by_ranges(read, skip):
    assert read(TEXT, skip=skip).column("x") == (2, 6)


@pytest.mark.parametrize("skip", ["5-3", "0-2", "1-", "last", -1, True, 1.5, None, "9" * 5000])
def test_what_is_no_range_of_rows_is_refused(refusal, skip):
    assert "ranges such as 1-9" in refusal(TEXT, skip=skip)


def test_cells_choose_a_part_of_a_text_file_too(read, refusal):
    assert read(TEXT, cells="B1:C3") == read("y,z\n12,0\n13,0\n")
    assert read(TEXT, cells="B:B") == read(TEXT, columns="y")
    assert refusal("x,y,z\n1,2,?\n1,2,3", cells="B1:C").startswith('Row 2, column 3 ("z")')


@pytest.mark.parametrize("cells", ["B4", "E7:B4", "B0:C3", "Sheet1!B4:E7", "", 7])
def test_what_is_no_range_of_cells_is_refused(refusal, cells):
    assert "such as B4:E7" in refusal(TEXT, cells=cells)


def test_blocks_side_by_side_are_named(refusal):
    assert "likely A1:B3 and D1:E4" in refusal("x,y,,u,v\n1,2,,5,6\n3,4,,7,8\n,,,9,0\n")
