import errno
import shutil
import signal
import sys
from pathlib import Path
from unittest import mock

import pytest

from tropsym.cli import course, main

SOURCE = Path(__file__).parents[2] / "notebooks"
FIRST = "1-arithmetic.ipynb"


@pytest.fixture(autouse=True)
def launch(monkeypatch, tmp_path):
    """No test starts a real JupyterLab, or writes outside its own folder."""
    monkeypatch.chdir(tmp_path)
    call = mock.Mock(return_value=0)
    monkeypatch.setattr(course.subprocess, "call", call)
    return call


@pytest.fixture
def run(capsys):
    return lambda *words: (main(["course", *words]), *capsys.readouterr())


def contents(folder):
    paths = [*folder.glob("*.ipynb"), *folder.glob("data/*.*")]
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_the_notebooks_and_their_data_are_copied_to_a_new_folder(run, launch):
    status, out, _ = run("--no-open", "spring term/tropical")
    assert (status, launch.called) == (0, False)
    assert contents(Path("spring term/tropical")) == contents(SOURCE)
    assert "Copied 16 of the 16 files" in out
    assert "Kept" not in out


def test_edits_are_kept_and_named_and_deleted_files_come_back(run):
    run("--no-open", "mine")
    Path("mine", FIRST).write_text("my work")
    Path("mine/data/pumps.csv").write_text("")
    Path("mine/data/drinks.csv").unlink()
    status, out, _ = run("--no-open", "mine")
    assert status == 0
    edits = {Path(FIRST): b"my work", Path("data/pumps.csv"): b""}
    assert contents(Path("mine")) == contents(SOURCE) | edits
    assert "Copied 1 of" in out
    assert f"Kept your own version of:\n  {FIRST}\n  {Path('data/pumps.csv')}\nTo get" in out


def test_a_second_run_changes_nothing(run):
    run("--no-open")
    assert run("--no-open") == (0, "The course is already in tropsym-course.\n", "")


@pytest.mark.skipif(sys.platform == "win32", reason="links need privileges")
def test_nothing_is_written_through_a_link(run, tmp_path):
    Path(FIRST).symlink_to(tmp_path / "elsewhere")
    assert FIRST in run("--no-open", ".")[1]
    assert not (tmp_path / "elsewhere").exists()


def test_a_tilde_is_the_home_folder(run, monkeypatch, tmp_path):
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path / "home"))
    run("--no-open", "~/course")
    assert (tmp_path / "home" / "course" / FIRST).is_file()


@pytest.mark.parametrize("folder", ["taken", "taken/below"])
def test_a_file_in_place_of_the_folder_is_an_error(run, launch, folder):
    Path("taken").write_text("mine")
    status, _, error = run(folder)
    assert (status, launch.called, Path("taken").read_text()) == (2, False, "mine")
    assert f"Cannot copy the course to {Path(folder)}" in error


def test_a_full_disk_leaves_no_half_file_that_would_be_kept(monkeypatch):
    real_open = Path.open

    def open_on_a_full_disk(path, mode):
        real_open(path, mode).close()
        stream = mock.MagicMock()
        stream.write.side_effect = OSError(errno.ENOSPC, "No space left on device")
        return stream

    monkeypatch.setattr(Path, "open", open_on_a_full_disk)
    with pytest.raises(OSError, match="No space"):
        course._create(Path(FIRST), b"content")
    assert not Path(FIRST).exists()


def test_what_jupyter_and_the_notebooks_leave_in_a_clone_is_not_copied(run, monkeypatch, tmp_path):
    used = shutil.copytree(SOURCE, tmp_path / "used")
    for litter in "Untitled.ipynb", "exports/slide.tex", "data/.ipynb_checkpoints/pumps-checkpoint.csv":
        (used / litter).parent.mkdir(exist_ok=True)
        (used / litter).touch()
    monkeypatch.setattr(course, "_SOURCES", (tmp_path / "absent", used))
    run("--no-open", "copy")
    assert {path.relative_to("copy") for path in Path("copy").rglob("*.*")} == set(contents(SOURCE))


def test_an_installation_without_the_notebooks_says_so(run, monkeypatch, tmp_path):
    monkeypatch.setattr(course, "_SOURCES", (tmp_path,))
    status, _, error = run()
    assert (status, "Install tropsym again" in error) == (2, True)


def test_jupyterlab_of_this_interpreter_opens_the_first_notebook_in_the_folder(run, launch):
    assert run("mine")[0] == 0
    launch.assert_called_once_with([sys.executable, "-P", "-m", "jupyterlab", FIRST], cwd=Path("mine"))


def test_ctrl_c_is_left_to_jupyterlab_while_it_runs(run, launch):
    before = signal.getsignal(signal.SIGINT)
    launch.side_effect = lambda *_, **__: signal.raise_signal(signal.SIGINT) or 0
    assert run()[0] == 0
    assert signal.getsignal(signal.SIGINT) is before


def test_a_failure_of_jupyterlab_is_reported(run, launch):
    launch.return_value = 1
    status, _, error = run("mine")
    assert (status, error) == (2, "tropsym: JupyterLab stopped with status 1. The notebooks are in mine.\n")


@pytest.mark.parametrize("package", ["jupyterlab", "matplotlib", "ipywidgets"])
def test_without_the_extra_it_still_copies_and_gives_the_install_command(run, launch, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    status, out, _ = run("mine")
    assert (status, launch.called) == (0, False)
    assert contents(Path("mine")) == contents(SOURCE)
    assert f"needs {package}" in out
    assert "pip install" in out
