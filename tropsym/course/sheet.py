"""Numbered exercises under a title: to check in Jupyter, to print, and to hand out as a notebook."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from tropsym.byhand.feedback import Feedback
from tropsym.course.exercise import Exercise
from tropsym.course.handout import is_variable, write_notebook, written
from tropsym.course.pages import sheet_blocks
from tropsym.course.sealing import unsealed_exercises
from tropsym.display.blocks import Block, Paragraph
from tropsym.display.export import write_document
from tropsym.display.reports import report
from tropsym.display.style import Style
from tropsym.errors import InputError
from tropsym.typeset import Reported


class Sheet(Reported):
    """A list of exercises, which are numbered from 1, or a dictionary from each number to its exercise.

    `name` is the variable by which students reach the sheet, for messages such as "Try `sheet.hint(1)`".

    >>> sheet = Sheet("Warm-up", [Exercise("What is $2 ⊕ 3$ in max-plus?", 3, hint="⊕ is max.")])
    >>> sheet.check(1, 5)
    ✗ Not yet. It is not 5. Stuck? Try `sheet.hint(1)`.
    """

    def __init__(self, title: str, exercises: Any, *, name: str = "sheet") -> None:
        if not isinstance(title, str) or not isinstance(exercises, Iterable):
            raise InputError('Write Sheet("Title", [Exercise(question, answer), ...]).')
        if not isinstance(name, str) or not is_variable(name):
            raise InputError(f"name is that of a Python variable, such as 'sheet', not {name!r}.")
        pairs = list(exercises.items() if isinstance(exercises, Mapping) else enumerate(exercises, 1))
        for number, exercise in pairs:
            if not isinstance(exercise, Exercise):
                raise InputError(f"Entry {number} is no exercise. Make it with Exercise(question, answer).")
        self.title, self.name = title, name
        self.exercises: dict[str, Exercise] = {str(number): exercise for number, exercise in pairs}
        if not pairs or len(self.exercises) < len(pairs):
            raise InputError("A sheet needs at least one exercise, and a number of its own for each.")

    @classmethod
    def unseal(cls, title: str, sealed: str, *, judges: Any = None, name: str = "sheet") -> Self:
        """What the first cell of a notebook for students calls. The text is read as data, and never run."""
        return cls(title, unsealed_exercises(sealed, judges or {}), name=name)

    def check(self, number: Any, answer: Any) -> Feedback:
        """Say whether an answer is right. `...` stands for no answer yet, and a wrong one raises no error."""
        exercise = self._find(number)
        if answer is ... or answer is None:
            return Feedback(f"Exercise {number} is open. Put your answer in place of the dots.")
        feedback = exercise.check(answer)
        if feedback.is_right is False and exercise.hint and not feedback.listing:
            return replace(feedback, message=f"{feedback.message} Stuck? Try {self._call('hint', number)}.")
        return feedback

    def hint(self, number: Any) -> Feedback:
        """A first step, which does not give the answer away."""
        exercise = self._find(number)
        more = f" For a worked answer, try {self._call('reveal', number)}." * bool(exercise.reason)
        return Feedback((exercise.hint or f"Exercise {number} has no hint.") + more)

    def reveal(self, number: Any) -> Feedback:
        """The reasoning, and the code that finds the answer. A notebook for students holds neither."""
        exercise = self._find(number)
        return Feedback(exercise.reason or f"Exercise {number} has no worked answer.", exercise.code or "")

    def export(self, path: str | os.PathLike[str], *, key: bool = False, notation: str = "tropical") -> Path:
        """Write a .pdf, .tex or .md, with the answers if `key` is true, or an .ipynb for students."""
        path, style = Path(path), Style(notation=notation)
        if path.suffix.lower() not in (".pdf", ".tex", ".md", ".ipynb"):
            raise InputError(f"Cannot tell what to write to {path}: end it with .pdf, .tex, .md or .ipynb.")
        if path.suffix.lower() != ".ipynb":
            title = f"{self.title}: key" if key else self.title
            return write_document(sheet_blocks(self.exercises, style, key=key), path, style, title=title)
        if key:
            raise InputError(
                "The notebook is for students, and has no key. Export that as .pdf, .tex or .md."
            )
        return write_notebook(self.title, self.exercises, path, style, self.name)

    def _find(self, number: Any) -> Exercise:
        if str(number) not in self.exercises:
            first = next(iter(self.exercises))
            raise InputError(
                f"There is no exercise {number!r}. Give its number as in the notebook, like {written(first)}."
            )
        return self.exercises[str(number)]

    def _call(self, method: str, number: Any) -> str:
        return f"`{self.name}.{method}({written(str(number))})`"


@report.register
def _sheet(sheet: Sheet, style: Style) -> list[Block]:
    return [Paragraph(sheet.title), *sheet_blocks(sheet.exercises, style, key=False)]
