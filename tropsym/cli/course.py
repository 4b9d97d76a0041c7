"""`tropsym course`: copy the notebooks to a folder, and open JupyterLab there."""

from __future__ import annotations

import argparse
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

from tropsym.errors import InputError, MissingExtraError, TropsymError
from tropsym.extras import require_extra

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the notebooks inside the package. In an editable install they lie beside it.
_SOURCES = (_PACKAGE / "course" / "notebooks", _PACKAGE.parent / "notebooks")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "course",
        help="copy the course notebooks to a folder and open them",
        description="Copy the notebooks of the course, with their data, and open JupyterLab there. "
        "A file that is already in the folder is never replaced; delete one to get a fresh copy.",
    )
    parser.add_argument(
        "folder", nargs="?", default="tropsym-course", metavar="FOLDER", help="by default %(default)s"
    )
    parser.add_argument("--no-open", action="store_true", help="only copy")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    folder = Path(os.path.expanduser(arguments.folder))
    files = _course_files()
    try:
        copied = [name for name, content in files.items() if _create(folder / name, content)]
    except OSError as error:
        raise InputError(
            f"Cannot copy the course to {folder}: {_cause(error)}. Name another folder."
        ) from None
    if copied:
        print(f"Copied {len(copied)} of the {len(files)} files of the course to {folder}.")
    else:
        print(f"The course is already in {folder}.")
    if kept := [name for name, content in files.items() if not _holds(folder / name, content)]:
        print("Kept your own version of:", *kept, sep="\n  ")
        print("To get a fresh copy of a file, rename or delete yours and run this command again.")
    if not arguments.no_open:
        _open(folder, next(iter(files)))


def notebooks_in(folder: Path) -> list[Path]:
    """The notebooks whose names start with a number and a dash, in the order of those numbers."""
    return [path for digits in ("[0-9]", "[0-9][0-9]") for path in sorted(folder.glob(f"{digits}-*.ipynb"))]


def _course_files() -> dict[Path, bytes]:
    """The notebooks in their order, and then their data, by their paths within the course."""
    for source in _SOURCES:
        if notebooks := notebooks_in(source):
            paths = [*notebooks, *sorted(source.glob("data/[!.]*.*"))]
            return {path.relative_to(source): path.read_bytes() for path in paths}
    raise TropsymError("This installation has lost the notebooks of the course. Install tropsym again.")


def _create(path: Path, content: bytes) -> bool:
    """Write a file only if nothing has its name, and say whether that was so."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        stream = path.open("xb")
    except FileExistsError:
        return False
    try:
        with stream:
            stream.write(content)
    except BaseException:
        # The next run would take half a file for a student's work, and keep it.
        path.unlink()
        raise
    return True


def _cause(error: OSError) -> str:
    if isinstance(error, FileExistsError):
        return f"{error.filename} is a file"
    return str(error.strerror).lower()


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == content
    except OSError:
        return False


def _open(folder: Path, first: Path) -> None:
    try:
        require_extra("Opening the course", "jupyterlab", "matplotlib", "ipywidgets")
    except MissingExtraError as error:
        print(f"{error}\nThen run this command again.")
        return
    print("Opening JupyterLab. Press Ctrl-C here to stop it.", flush=True)
    # -P keeps a student's own random.py or the like from replacing a module that Jupyter imports.
    command = [sys.executable, "-P", "-m", "jupyterlab", str(first)]
    # Ctrl-C is for JupyterLab, which asks before it shuts down. SIG_IGN would be inherited; a handler is not.
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        status = subprocess.call(command, cwd=folder)
    finally:
        signal.signal(signal.SIGINT, previous)
    if status > 0:
        raise TropsymError(f"JupyterLab stopped with status {status}. The notebooks are in {folder}.")
