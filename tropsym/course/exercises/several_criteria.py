"""The exercises of notebook 11."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.answers import as_number
from tropsym.course.exercise import Exercise


def _picks_the_middle_vertex(answer: Any) -> bool | str:
    weight = as_number(answer)
    if weight in (1, 2):
        return "With that weight, a whole edge of the frontier ties."
    if 1 < weight < 2:
        return True
    return f"With that weight, it pays to move nearer to the {'villages' if weight > 2 else 'hospital'}."


EXERCISES = {
    "11.1": Exercise(
        "Find all Pareto optimal places $x$ for the drive $10 x^{-1} ⊕ (-2) x$ and the cost $x^2 ⊕ 3$.",
        sympy.Interval(sympy.Rational(3, 2), 6),
        hint="Where does a step along the road improve one criterion, and do the other no harm?",
        reason="Beyond 6 both get worse. Below 3/2 the drive gets longer, and the cost stays at 3.",
        code='answer = "3/2 <= x <= 6"',
    ),
    "11.2": Exercise(
        "Find the frontier for the same drive and the cost $x^3$, as a max-plus expression in $α$.",
        MaxPlus.parse("30 alpha^-3"),
        given={MaxPlus.symbols("alpha"): (4, 10)},
        slips={MaxPlus.parse("10 alpha^-3"): "The power applies to the coefficient too."},
        hint="The cheapest place with a drive of at most α is x = 10 α⁻¹.",
        reason="It is (10 α⁻¹)³, the ordinary 30 − 3α, for α from 4 to 10.",
        code="answer = pareto(drive, x**3, road).frontier",
    ),
    "11.3": Exercise(
        "How short can the trip to the hospital be, if no village may be farther than 8?",
        12,
        slips={9: "That is the smaller of the two terms. The frontier is their maximum."},
        hint="Put α = 8 into the frontier.",
        reason="It is max(28 − 2 · 8, 17 − 8), for a station at (7, 3).",
        code="answer = front.at(8).value",
    ),
    "11.4": Exercise(
        "Give a weight $w$ for which the middle vertex is the only best choice for $f^w g$.",
        _picks_the_middle_vertex,
        hint="The level lines have the slope −w. Compare it with the slopes of the two edges.",
        reason="The edges have the slopes −2 and −1, so any weight strictly between 1 and 2 will do.",
        code="answer = 3 / 2",
    ),
    "11.5": Exercise(
        "How small can the greater of the two judges' factors be?",
        sympy.sqrt(8),
        slips={
            sympy.Rational(9, 2): "That is halfway between the ends. In max-times the frontier is curved."
        },
        hint="At the best compromise the two factors are equal. Put β = α.",
        reason="On the frontier α β = 8, so both are √8.",
        code="answer = minimize(first + second).value",
    ),
}
