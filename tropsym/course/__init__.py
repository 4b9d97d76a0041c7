"""Checks, hints and worked answers for the exercises of the course.

>>> check("1.1", 6).is_right
True
>>> check("1.1", 8)
✗ Not yet. A tropical power is a repeated ⊗, so 2³ is 2 + 2 + 2. Stuck? Try `course.hint("1.1")`.
"""

from __future__ import annotations

from typing import Any

from tropsym.course.exercises import EXERCISES, Exercise
from tropsym.course.feedback import Feedback
from tropsym.errors import InputError, TropsymError

__all__ = ["Feedback", "check", "hint", "reveal"]


def check(exercise: str, answer: Any) -> Feedback:
    """Say whether an answer is right. `...` stands for no answer yet, and a wrong one raises no error."""
    task = _find(exercise)
    if answer is ... or answer is None:
        return Feedback(f"Exercise {exercise} is open. Put your answer in place of the dots.")
    try:
        objection = task.judge(answer)
    except TropsymError as error:
        return Feedback("✗ Not yet. That answer could not be read:", str(error), is_right=False)
    if objection is None:
        return Feedback(f"✓ Right. {task.reason}", is_right=True)
    return Feedback(f'✗ Not yet. {objection} Stuck? Try `course.hint("{exercise}")`.', is_right=False)


def hint(exercise: str) -> Feedback:
    """A first step, which does not give the answer away."""
    return Feedback(f'{_find(exercise).hint} For a worked answer, try `course.reveal("{exercise}")`.')


def reveal(exercise: str) -> Feedback:
    """The reasoning, and code that sets `answer` when it is run in the exercise's cell."""
    task = _find(exercise)
    return Feedback(task.reason, task.code)


def _find(exercise: Any) -> Exercise:
    if str(exercise) not in EXERCISES:
        raise InputError(
            f'There is no exercise {exercise!r}. Give its number as in the notebook, like "2.1".'
        )
    return EXERCISES[str(exercise)]
