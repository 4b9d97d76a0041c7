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
    """Judge an answer to the course's exercise of this number, and return a `Feedback`.

    `...` stands for no answer yet, and a wrong one raises no error.

    >>> from tropsym import course
    >>> course.check("1.2", 0).is_right
    False
    """
    return _COURSE.check(exercise, answer)


def hint(exercise: str) -> Feedback:
    """A `Feedback` with a first step for the course's exercise of this number, but not its answer.

    >>> from tropsym import course
    >>> course.hint("1.2").message.partition(",")[0]
    'An absolute value is the greater of two things'
    """
    return _COURSE.hint(exercise)


def reveal(exercise: str) -> Feedback:
    """A `Feedback` that explains the course's exercise of this number.

    Its `listing` is code that sets `answer` when it is run in the exercise's cell.

    >>> from tropsym import course
    >>> print(course.reveal("1.2").listing)
    answer = x / 3 + 3 / x
    """
    return _COURSE.reveal(exercise)
