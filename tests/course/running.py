"""Run a notebook of the course as a student would. To store fresh outputs in all, or in some:

python -m tests.course.running [NOTEBOOK ...]
"""

import base64
import copy
import io
import os
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from PIL import Image

from tropsym.cli.course import notebooks_in
from tropsym.display.signs import with_pdf_signs

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = notebooks_in(FOLDER)
LIVE = "live"
"""The tag of a cell whose output depends on the computer, or is a widget. What it prints is not stored."""
_WIDGET = "application/vnd.jupyter.widget-view+json"

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def read(path):
    return nbformat.read(path, as_version=4)


def executed(notebook, folder, **variables):
    """A copy that has run in `folder`, in a fresh kernel of this interpreter. Errors are raised."""
    shutil.copytree(FOLDER / "data", folder / "data")
    notebook = copy.deepcopy(notebook)
    # Without folders to search, the only kernel is that of the running interpreter.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, km=manager, timeout=300, record_timing=False, store_widget_state=False)
    with tempfile.TemporaryDirectory() as settings:
        environment = os.environ | {"IPYTHONDIR": settings} | variables
        environment.pop("MPLBACKEND", None)
        return client.execute(cwd=str(folder), env=environment, cleanup_kc=True)


def stored_outputs(cell):
    """What is committed of a cell's outputs. Pictures are as they came."""
    outputs = []
    for output in copy.deepcopy(cell.outputs):
        output.get("data", {}).pop(_WIDGET, None)
        if LIVE in cell.metadata.get("tags", ()) and "data" not in output:
            continue
        if "text/markdown" in output.get("data", {}):
            output.data.pop("text/latex", None)  # the same again, and no viewer prefers it
        if output.output_type == "stream" and outputs and outputs[-1].get("name") == output.name:
            outputs[-1].text += output.text  # where the kernel cuts printed text depends on timing
        else:
            outputs.append(output)
    return outputs


def _with_a_palette(png):
    """The picture in a third of the bytes."""
    picture, stream = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        stream, "PNG", optimize=True
    )
    return base64.b64encode(stream.getvalue()).decode()


def refresh(path):
    with tempfile.TemporaryDirectory() as folder:
        notebook = executed(read(path), Path(folder))
    notebook.cells[0].source = with_pdf_signs(notebook.cells[0].source)
    notebook.metadata = nbformat.from_dict(_METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = stored_outputs(cell)
            for data in (output.get("data", {}) for output in cell.outputs):
                if "image/png" in data:
                    data["image/png"] = _with_a_palette(data["image/png"])
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:] or NOTEBOOKS):
        refresh(path)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")
