"""The exercises of notebook 10."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.answers import as_members
from tropsym.course.exercise import Exercise
from tropsym.errors import InputError

_ON_BOTH_CRITICAL_PATHS = {"survey", "clear", "drain", "base", "test"}
_TASKS = {*_ON_BOTH_CRITICAL_PATHS, "order", "wiring", "shelter", "paving", "signs", "opening"}


def _names_the_tasks_worth_shortening(answer: Any) -> bool | str:
    answer = as_members(answer)
    if not all(isinstance(name, str) for name in answer):
        raise InputError('A list of names is wanted here, such as ["order", "wiring"].')
    names = {name.strip().casefold() for name in answer}
    if unknown := names - _TASKS:
        return f"There is no task {min(unknown)!r}."
    if "opening" in names:
        return "The opening takes no days, so it cannot be shortened."
    if useless := names - _ON_BOTH_CRITICAL_PATHS:
        return f"Shortening {min(useless)!r} leaves a path of 20 days."
    return True if names == _ON_BOTH_CRITICAL_PATHS else "There is more to find."


EXERCISES = {
    "10.1": Exercise(
        "Find the period if the line from Dale to Cedar takes 27 minutes.",
        sympy.Rational(83, 4),
        slips={20: "Another cycle is critical now. Have you tried the one through all four towns?"},
        hint="There are five cycles, and the slow line lies on two of them.",
        reason="The round trip has the mean (24 + 15 + 27 + 17)/4. Cedar and Dale alone have only 39/2.",
        code="answer = (A + T.from_arcs([(2, 3, 27)], 4)).eigenvalue()",
    ),
    "10.2": Exercise(
        "Find the transient of the matrix with the rows $(0, -3)$ and $(-3, -1)$.",
        6,
        slips={7: "That is the first power that repeats the one before. The transient is the one before."},
        hint="A walk from node 2 back to itself either stays there, or pays once for a visit to node 1.",
        reason="That entry of the k-th power is max(−k, −6), and the others never change.",
        code="answer = T.matrix([[0, -3], [-3, -1]]).transient()",
    ),
    "10.3": Exercise(
        "What is the greatest delay at Cedar that never makes a train late at Ash?",
        6,
        slips={4: "That is for a delay at Ash that reaches Cedar. The row is the station that suffers."},
        hint="Ash is station i = 1, and Cedar is station j = 3.",
        reason="It is 0 − (−1) − (−5): a slack of 4 on the way to Birch, and of 2 from there to Ash.",
        code="answer = v[0] / v[2] / (A / 22).star()[0, 2]",
    ),
    "10.4": Exercise(
        "Name all tasks for which one day less brings the opening forward.",
        _names_the_tasks_worth_shortening,
        hint="There are two critical paths. What happens if you shorten only one of them?",
        reason="A task must lie on every critical path. The paving runs beside the shelter and the signs.",
        code=(
            "shorter = {task: days - 1 for task, (days, _) in tasks.items() if days}\n"
            "answer = [task for task in shorter if schedule(**{task: shorter[task]}).value < 20]"
        ),
    ),
    "10.5": Exercise(
        "On which day is the opening, if the paving takes $d$ days? Give a max-plus expression.",
        MaxPlus.parse("16 d ⊕ 20"),
        slips={MaxPlus.parse("16 d"): "That is the path through the paving. If d is small, another decides."},
        hint="Find the heaviest path through the paving, and the heaviest that avoids it.",
        reason="The paving starts on day 14, and the test takes 2 more. The way by the shelter takes 20.",
        code="answer = schedule(paving=d).minimum",
    ),
}
