"""The exercises of notebook 8."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import MaxPlus
from tropsym.byhand.lines import read_line
from tropsym.course.answers import as_entries, as_numbers
from tropsym.course.exercise import Exercise
from tropsym.errors import TropsymError

_SCORE = MaxPlus.parse("(x y ⊕ 0) (x / y ⊕ 0) / (((-1) x ⊕ 0)^3 ((-1) y ⊕ 0)^2)")


class _ToSolve(Exercise):
    """An equation has the same solutions as itself, so the unknown must also stand alone."""

    def _compared(self, answer: Any) -> bool | str:
        with suppress(TropsymError):  # a set, say, is no line
            parts = read_line(MaxPlus, answer, ()).atoms(TropicalExpr)
            if any(part.free_symbols and not part.is_Symbol for part in parts):
                return 'That is not solved yet. Compare x itself with numbers, as in "x = 7 or 9 <= x".'
        return super()._compared(answer)


def _has_a_shut_midpoint(answer: Any) -> bool | str:
    first, second = (as_numbers(reading, 2) for reading in as_entries(answer, 2, "readings"))
    if not all(value.is_finite for value in (*first, *second)):
        return "A reading is a pair of finite numbers."
    middle = [(one + other) / 2 for one, other in zip(first, second, strict=True)]
    for (x, y), should_open in (first, True), (second, True), (middle, False):
        score = _SCORE.subs({"x": x, "y": y}).conventional()
        if bool(score >= 1) != should_open:
            return f"At ({x}, {y}) the score is {score}, so the vent is {'shut' if should_open else 'open'}."
    return True


EXERCISES = {
    "8.1": _ToSolve(
        "Give all solutions of $x^2 ⊕ 2 = 3 x ⊕ 2$.",
        sympy.Interval(-sympy.oo, -1) | sympy.FiniteSet(3),
        hint="A sum on the greater side is an or. The first inequality says that x ≤ 3 or x ≤ 1.",
        reason="Up to x = −1 both sides are 2. After that the right side leads, until x² catches up at 3.",
        code="answer = solve(Eq(x**2 + 2, 3 * x + 2))",
    ),
    "8.2": Exercise(
        "Which values can $y$ have, if $28 x ⊕ 43 y ⊕ 50 = 55$ and $20 y ≤ x$?",
        sympy.Interval(-sympy.oo, 7),
        hint="Take the two cases in turn. Can the second train be the one that comes just in time?",
        reason="With y = 12, x would be at least 32, which is too late. So x = 27, and y ≤ 27 − 20.",
        code="answer = project([Eq(departure, 55), 20 * y <= x], [y])",
    ),
    "8.3": Exercise(
        "Which places between 0 and 14 are farthest from the nearest of 1, 5 and 11?",
        sympy.FiniteSet(8, 14),
        hint="A peak is an end of the road, or halfway between two neighbouring villages.",
        reason="The peaks at 0, 3, 8 and 14 have the heights 1, 2, 3 and 3. So two places far apart tie.",
        code="answer = maximize(nearest, {x: (0, 14)}).interval(x)",
    ),
    "8.4": Exercise(
        r"Write the ordinary $\max(x, 0) - 2 \max(x - 1, 0) + \max(x - 2, 0)$ in max-plus.",
        MaxPlus.parse("(x ⊕ 0) ((-2) x ⊕ 0) / ((-1) x ⊕ 0)^2"),
        hint="Each neuron is a sum of a monomial and 0. Its weight in the output becomes its exponent.",
        reason="It is a hat: 0 up to x = 0, then 1 at x = 1, and 0 again from x = 2 on.",
        code="answer = (x + 0) * (-2 * x + 0) / (-1 * x + 0) ** 2",
    ),
    "8.5": Exercise(
        "Give two readings at which the vent opens, though it stays shut at their midpoint.",
        _has_a_shut_midpoint,
        hint="Look for a notch in the picture, and take a point on either side of it.",
        reason="For instance, the score is 1 at (0, 1) and at (0, −1), but 0 at (0, 0).",
        code="answer = [(0, 1), (0, -1)]",
    ),
    "8.6": Exercise(
        "How large may the errors be at the reading $(1, -2)$, if the vent is to stay open?",
        1,
        slips={2: "That is how far the score may fall. Both sensors can err at once."},
        hint="Only the distance changes: the error of y is now the ordinary |y + 2|.",
        reason="The score is 3 there. With both errors at 1, it falls to 1 at (0, −1) and at (2, −1).",
        code="answer = minimize(x / 1 + 1 / x + 2 * y + -2 / y, subject_to=score <= 1).value",
    ),
}
