"""The course, run as a student would run it: from a fresh kernel, in a folder of its own."""

import re

import nbformat
import pytest

import tropsym
from tests.course.running import FOLDER, LIVE, NOTEBOOKS, executed, read, stored_outputs
from tropsym import course, rewriting
from tropsym.course.exercises import EXERCISES

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)

OPEN_WORKSHEET = "work.then(...)"
# What a student would write to finish the worksheet of a notebook.
WORKSHEET_LINES = {
    "8-equations": ["x <= 3 and (3 <= x or x <= -1)", "x = 3 or x <= -1"],
    "9-theorems": ["mu = a11 ⊕ (p1 / q1)^(1/2)"],
    "10-timetables": ["minimise z subject to 5 <= z", "mu = 5"],
    "11-several-criteria": ["minimise 20 alpha^-2 ⊕ 3 subject to 4 ≤ alpha"],
    "12-convexity": ["s1 <= 4, s2 <= 4, s3 <= 3"],
}
EXPORTING = ("7-to-paper", "9-theorems")


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def exercise_of(cell):
    found = cell.cell_type == "code" and re.search(
        r'answer = \.\.\.\ncourse\.check\("(.+)", answer\)$', cell.source
    )
    return found[1] if found else None


def with_worked_answers(notebook, lines):
    """After each open exercise comes the answer that `reveal` gives, and after a worksheet its `lines`."""
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.source == OPEN_WORKSHEET:
            cells += [
                nbformat.v4.new_code_cell(f"work.then({line!r})", metadata={"answers": line})
                for line in lines
            ]
        if number := exercise_of(cell):
            source = f'{course.reveal(number).listing}\ncourse.check("{number}", answer)'
            cells.append(nbformat.v4.new_code_cell(source, metadata={"answers": number}))
    return nbformat.v4.new_notebook(cells=cells, metadata=notebook.metadata)


def texts(cell):
    """The outputs without pictures' pixels and the numbers of cells, which vary with the computer."""
    return [
        {kind: "" if kind == "image/png" else text for kind, text in output.get("data", {}).items()}
        or {output.name: output.text}
        for output in stored_outputs(cell)
    ]


def last_output(notebook, words):
    (cell,) = (cell for cell in code_cells(notebook) if words in cell.source)
    return cell.outputs[-1]


@each_notebook
def test_a_notebook_runs_without_tex_shows_what_is_committed_and_accepts_its_worked_answers(path, tmp_path):
    committed = read(path)
    lines = WORKSHEET_LINES.get(path.stem, [])
    assert bool(lines) == any(cell.source == OPEN_WORKSHEET for cell in committed.cells)
    fresh = executed(with_worked_answers(committed, lines), tmp_path, PATH=str(tmp_path))

    worked = [cell for cell in fresh.cells if "answers" in cell.metadata]
    for cell in worked:
        assert cell.outputs[-1].data["text/plain"].startswith("✓ Right"), cell.metadata.answers
    lesson = [cell for cell in code_cells(fresh) if cell not in worked]
    for old, new in zip(code_cells(committed), lesson, strict=True):
        assert texts(old) == texts(new), f"{old.id} is stale. Run: python -m tests.course.running"
        assert all(output.get("name") != "stderr" for output in new.outputs)
        assert new.outputs or LIVE not in new.metadata.get("tags", ())
    written = {entry.name for entry in tmp_path.iterdir()} - {"data"}
    assert written == ({"exports"} if path.stem in EXPORTING else set())
    if path == NOTEBOOKS[6]:
        assert "A PDF needs a TeX engine" in last_output(fresh, "appendix.pdf").text


def test_with_tex_notebook_7_makes_its_pdf(tmp_path, require_tool):
    require_tool("pdflatex")
    executed(read(NOTEBOOKS[6]), tmp_path)
    assert (tmp_path / "exports" / "appendix.pdf").read_bytes().startswith(b"%PDF")


@each_notebook
def test_a_notebook_is_committed_small_and_clean_with_pictures(path):
    notebook, text = read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert path.stat().st_size < 150_000
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert all(set(cell.metadata) <= {"tags"} for cell in notebook.cells)
    counts = [cell.execution_count for cell in code_cells(notebook)]
    assert counts == list(range(1, len(counts) + 1))
    assert "image/png" in text
    assert not re.search(r"widget-view|site-packages|/(tmp|home|Users)/| at 0x", text)


@each_notebook
def test_a_notebook_imports_only_public_names_and_its_links_lead_to_files(path):
    notebook = read(path)
    code = "\n".join(cell.source for cell in code_cells(notebook))
    public = {"tropsym": {*dir(tropsym), *sum(tropsym._ON_DEMAND.values(), ()), "course"}}
    public["tropsym.rewriting"] = set(rewriting.__all__)
    imports = re.findall(r"from (tropsym\S*) import (\([^)]*|.*)", code)
    assert imports
    for module, names in imports:
        assert set(re.findall(r"\w+", names)) <= public[module]
    assert not re.search(r"\._\w", code)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", prose):
        assert (FOLDER / target).is_file()


def test_the_notebooks_pose_all_exercises_in_order_under_their_own_numbers():
    assert [path.name.partition("-")[0] for path in NOTEBOOKS] == [str(k) for k in range(1, 13)]
    posed = []
    for path in NOTEBOOKS:
        cells = read(path).cells
        for index, cell in enumerate(cells):
            if number := exercise_of(cell):
                assert cells[index - 1].source.startswith(f"**Exercise {number}.**")
                assert number.partition(".")[0] == path.name.partition("-")[0]
                posed.append(number)
    assert posed == list(EXERCISES)


def test_the_page_for_lecturers_names_each_notebook():
    page = (FOLDER.parent / "docs" / "course.md").read_text(encoding="utf-8")
    assert re.findall(r"notebooks/([\w-]+\.ipynb)", page) == [path.name for path in NOTEBOOKS]


def test_the_published_judgements_are_reciprocal():
    rows = tropsym.read_table(FOLDER / "data" / "drinks.csv").rows
    assert {rows[i][j] * rows[j][i] for i in range(7) for j in range(7)} == {1}
