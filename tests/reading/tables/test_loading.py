import gc
import io
import subprocess
import sys
from pathlib import Path

import pytest

from tropsym.errors import InputError, LimitError
from tropsym.limiting import limits
from tropsym.reading.tables import read_table

STACKLOSS = Path(__file__).parents[3] / "notebooks" / "data" / "stackloss.csv"


def test_a_clean_file_is_read_whole_and_without_notes():
    table = read_table(STACKLOSS)
    assert table.columns == ("air_flow", "water_temp", "acid_conc", "stack_loss")
    assert (len(table.rows), table.rows[0], table.rows[-1]) == (21, (80, 27, 89, 42), (70, 20, 91, 15))
    assert (table.labels, table.notes) == (None, ())


def test_paths_open_files_and_standard_input_agree(monkeypatch):
    expected = read_table(str(STACKLOSS))
    with STACKLOSS.open("rb") as binary, STACKLOSS.open(encoding="utf-8") as text:
        assert read_table(binary) == read_table(text) == expected
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(STACKLOSS.read_text().encode("utf-16"))))
    assert read_table("-") == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("no such file.csv", 'Cannot read "no such file.csv"'),
        (STACKLOSS.parent, "Cannot read"),
        ("x,y\n1,2\n", "io.StringIO"),
        ([[1, 2]], "not from list"),
        (io.TextIOWrapper(io.BytesIO(b"\xe9\n1\n"), encoding="utf-8"), 'mode "rb"'),
    ],
)
def test_an_unusable_source_is_explained(source, message):
    with pytest.raises(InputError, match=message):
        read_table(source)


def test_a_large_file_is_refused_by_its_size():
    with limits(file_bytes=100), pytest.raises(LimitError, match=r"The file has \d+ bytes; the limit is 100"):
        read_table(STACKLOSS)


def test_a_stream_is_not_read_past_the_limit():
    stream = io.BytesIO(b"1,2\n" * 1000)
    with limits(file_bytes=100), pytest.raises(LimitError, match="file_bytes"):
        read_table(stream)
    assert stream.tell() == 101


def test_plain_text_needs_no_library_for_workbooks_or_encodings():
    script = (
        "import sys; from tropsym.reading.tables import read_table; read_table(sys.argv[1]);"
        "print({'openpyxl', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, STACKLOSS], text=True).strip() == "set()"


def test_garbage_collection_is_back_on_after_a_refusal(refusal):
    refusal("")
    assert gc.isenabled()
