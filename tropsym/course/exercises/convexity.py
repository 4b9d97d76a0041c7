"""The exercises of notebook 12."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.semifield import MaxPlus
from tropsym.convexity import polytope
from tropsym.course.answers import as_numbers
from tropsym.course.exercise import Exercise

_VERTICES = ((0, 0, 0), (0, 3, 1), (0, 2, 5))  # anticlockwise in the picture


class _Point(Exercise):
    """The answer is a point whose first entry is 0. A multiple of it is nearly right."""

    def _compared(self, answer: Any) -> bool | str:
        point = as_numbers(answer, 3)
        if point[0] != 0 and [entry - point[0] for entry in point] == self.answer:
            return "Right point; now make the first entry 0."
        return super()._compared(answer)


def _is_in_the_tropical_triangle_only(answer: Any) -> bool | str:
    point = as_numbers(answer, 3)
    if point not in polytope(MaxPlus, _VERTICES):
        return "That point is not in the tropical triangle."
    x, y = point[1] - point[0], point[2] - point[0]
    sides = zip(_VERTICES, (*_VERTICES[1:], _VERTICES[0]), strict=True)
    if all((c - a) * (y - b) >= (d - b) * (x - a) for (_, a, b), (_, c, d) in sides):
        return f"In the picture that is ({x}, {y}), which is in the ordinary triangle too."
    return True


EXERCISES = {
    "12.1": _Point(
        "Where does the segment from $(0, 2, 5)$ to $(0, 3, 1)$ bend? Make the first entry 0.",
        [0, 3, 5],
        slips={(0, 2, 1): "That is the bend in min-plus. Here each entry is a maximum."},
        hint="Add c to the first point, and take the maximum with the second. Let c run from −4 to 1.",
        reason=(
            "In c (0, 2, 5) ⊕ (0, 3, 1), the third entry changes hands at c = −4, the first at c = 0, "
            "and the second at c = 1. The bend is at c = 0."
        ),
        code="answer = T.matrix([0, 2, 5]) + T.matrix([0, 3, 1])",
    ),
    "12.2": Exercise(
        "Give a point of the tropical triangle that lies outside the ordinary one with the same corners.",
        _is_in_the_tropical_triangle_only,
        hint="Draw the ordinary triangle into the picture, and look at the bends of the segments.",
        reason="The bend (0, 3, 5) is one, and so are the other two bends.",
        code="answer = (0, 3, 5)",
    ),
    "12.3": _Point(
        "Project $(0, 4, 4)$ onto the triangle. Make the first entry 0.",
        [0, 3, 4],
        hint="Shift each vertex up as far as it stays below the wish. Then take the maximum of the three.",
        reason="The shifted vertices are (0, 0, 0), (−1, 1, 4) and (0, 3, 1). Part 2 comes an hour early.",
        code="answer = triangle.project((0, 4, 4))",
    ),
    "12.4": Exercise(
        "How many extreme rays has the cone whose picture is the square from $(0, 0)$ to $(4, 4)$?",
        3,
        slips={4: "One corner of the square is a tropical combination of two others."},
        hint="Take the maximum of two opposite corners.",
        reason="The corner (0, 4, 4) is (0, 4, 0) ⊕ (0, 0, 4). So this square is a tropical triangle.",
        code="answer = len(cone(A[:4, :], B[:4, :]).rays)",
    ),
    "12.5": Exercise(
        "For which $t$ is the matrix with the rows $(0, 0, 0)$, $(0, 2, 5)$ and $(0, 3, t)$ singular?",
        6,
        slips=dict.fromkeys((0, 1, 2, 3, 5, 8), "Two assignments tie there, but they are not the best."),
        hint="Two of the six totals contain t. Only a tie for the greatest total counts.",
        reason="The totals are t + 2, t, 8, 5, 3 and 2. The greatest occurs twice only if t + 2 = 8.",
        code="answer = 6",
    ),
}
