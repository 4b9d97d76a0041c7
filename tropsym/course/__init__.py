"""Exercises that check their answers: one's own, and those of the course.

>>> check("1.1", 6).is_right
True
>>> check("1.1", 8)
✗ Not yet. A tropical power is a repeated ⊗, so 2³ is 2 + 2 + 2. Stuck? Try `course.hint("1.1")`.
"""

from __future__ import annotations

from typing import Any

from tropsym.byhand.feedback import Feedback
from tropsym.course.exercise import Exercise
from tropsym.course.exercises import EXERCISES
from tropsym.course.sheet import Sheet

__all__ = ["Exercise", "Feedback", "Sheet", "check", "hint", "reveal"]

_COURSE = Sheet("A first course in tropical algebra", EXERCISES, name="course")


def check(exercise: str, answer: Any) -> Feedback:
    """Say whether an answer is right. `...` stands for no answer yet, and a wrong one raises no error."""
    return _COURSE.check(exercise, answer)


def hint(exercise: str) -> Feedback:
    """A first step, which does not give the answer away."""
    return _COURSE.hint(exercise)


def reveal(exercise: str) -> Feedback:
    """The reasoning, and code that sets `answer` when it is run in the exercise's cell."""
    return _COURSE.reveal(exercise)
