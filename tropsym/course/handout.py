"""A sheet as a notebook for students. Its cells check the answers, and do not show them."""

from __future__ import annotations

import json
import keyword
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from tropsym.algebra.arguments import symbolic_parts
from tropsym.algebra.declarations import declared
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.symbols import ordinary_symbol, quantities
from tropsym.course.copying import module_of
from tropsym.course.exercise import Exercise
from tropsym.course.pages import question_blocks
from tropsym.course.sealing import sealed_exercises
from tropsym.display.blocks import Heading
from tropsym.display.export import replace_file
from tropsym.display.signs import with_pdf_signs
from tropsym.display.style import Style
from tropsym.display.tex import markdown_prose
from tropsym.display.writers import as_markdown

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_HOW = (
    "Run the next cell first. Then put each answer in place of the dots, and run its cell. "
    "A formula may also be text in quotes."
)


def write_notebook(
    title: str, exercises: Mapping[str, Exercise], path: Path, style: Style, name: str
) -> Path:
    """Functions that judge go into a module beside the notebook."""
    judges = {number: exercise.answer for number, exercise in exercises.items() if exercise.has_judge}
    module = re.sub(r"[^A-Za-z0-9]", "_", f"judges_of_{path.stem}")
    sealed = "\n".join(f'    "{line}"' for line in textwrap.wrap(sealed_exercises(exercises), 100))
    setup = [
        "# Run this cell first. It loads what checks your answers.",
        "import sympy",
        "from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes, course",
        *[f"from {module} import JUDGES"] * bool(judges),
        f"\n{name} = course.Sheet.unseal(\n    {title!r},\n{sealed},",
        *["    judges=JUDGES,"] * bool(judges),
        *[f"    name={name!r},"] * (name != "sheet"),
        ")",
    ]
    cells = [
        _cell("markdown", with_pdf_signs(f"# {markdown_prose(title)}\n\n{_HOW}")),
        _cell("code", "\n".join(setup), is_folded=True),
    ]
    for number, exercise in exercises.items():
        question = as_markdown([Heading(f"Exercise {number}"), *question_blocks(exercise, style)], style)
        code = [*_declarations(exercise, name), "answer = ...", f"{name}.check({written(number)}, answer)"]
        cells += [_cell("markdown", question), _cell("code", "\n".join(code))]
    cells = [{"id": f"cell-{index}", **cell} for index, cell in enumerate(cells)]
    notebook = {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    if judges:
        replace_file(path.with_name(f"{module}.py"), module_of(judges).encode())
    replace_file(path, (json.dumps(notebook, indent=1) + "\n").encode())
    return path


def written(number: str) -> str:
    """The number of an exercise as a student types it."""
    return number if re.fullmatch(r"[1-9][0-9]*", number) else json.dumps(number)


def is_variable(name: str) -> bool:
    """Whether Python can assign to the name."""
    return name.isidentifier() and not keyword.iskeyword(name)


def _cell(kind: str, source: str, *, is_folded: bool = False) -> dict[str, Any]:
    cell = {
        "cell_type": kind,
        "metadata": {"jupyter": {"source_hidden": True}} if is_folded else {},
        "source": source,
    }
    return cell | {"execution_count": None, "outputs": []} if kind == "code" else cell


def _declarations(exercise: Exercise, name: str) -> Iterator[str]:
    """The symbols of an exercise, so that the answer can be typed at once. Each exercise has its own."""
    right = exercise.right
    parts = symbolic_parts(exercise.question, exercise.given, right, getattr(right, "unknowns", ()))
    groups: dict[tuple[str, str], list[str]] = {}
    for symbol in quantities(*parts).values():
        if is_variable(symbol.name) and symbol.name not in (name, "answer", "sympy"):
            maker = str(symbol.semifield) if isinstance(symbol, TropicalSymbol) else "sympy"
            options = "".join(f", {key}={value}" for key, value in declared(ordinary_symbol(symbol)).items())
            groups.setdefault((maker, options), []).append(symbol.name)
    for (maker, options), names in groups.items():
        yield f'{", ".join(names)} = {maker}.symbols("{" ".join(names)}"{options})'
