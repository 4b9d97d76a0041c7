"""The exercises of notebook 5."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.answers import as_numbers
from tropsym.course.exercise import Exercise


def _is_an_eigenvector(answer: Any) -> bool | str:
    matrix = MaxPlus.matrix([[1, 5, MaxPlus.zero], [MaxPlus.zero, 2, 4], [3, 2, 1]])
    vector = MaxPlus.matrix(as_numbers(answer, 3))
    if all(entry == MaxPlus.zero for entry in vector):
        return "The vector of 𝟘s does not count."
    image, multiple = matrix @ vector, matrix.eigenvalue() * vector
    return (
        True if image.equals(multiple) else f"For your v, B v is {list(image)}, but λ v is {list(multiple)}."
    )


EXERCISES = {
    "5.1": Exercise(
        "Trains leave at the times $(4, 1)$. When do the next ones leave? Work by hand, and give a list.",
        {"station 1": 8, "station 2": 6},
        hint="Each entry is the greater of two sums: a row of A, added to the vector.",
        reason="They are max(3 + 4, 7 + 1) = 8 and max(2 + 4, 4 + 1) = 6.",
        code="answer = A @ [4, 1]",
    ),
    "5.2": Exercise(
        "Find the eigenvalue of $B$ by listing its cycles.",
        4,
        slips={12: "That is the weight of a cycle. Divide by its length.", 3: "A longer cycle beats that."},
        hint="There are five cycles: three loops, one of length 2 and one of length 3. Compare their means.",
        reason="The cycle 1 → 2 → 3 → 1 has the mean (5 + 4 + 3)/3 = 4. The others have 1, 2, 1 and 3.",
        code="answer = B.eigenvalue()",
    ),
    "5.3": Exercise(
        "Give an eigenvector of $B$.",
        _is_an_eigenvector,
        hint="Set v₁ = 0, and go round the best cycle: on each of its arcs, bᵢⱼ + vⱼ = λ + vᵢ.",
        reason="(0, −1, −1) is one. Adding the same number to every entry gives the others.",
        code="answer = B.eigenvectors()[0]",
    ),
    "5.4": Exercise(
        "Both stations must be ready for their next round by time 20. How late can the trains leave?",
        {"station 1": 17, "station 2": 13},
        hint="Each departure must be early enough for both rows. Take the tighter of the two limits.",
        reason="They are min(20 − 3, 20 − 2) and min(20 − 7, 20 − 4). Station 2 is then ready at 19.",
        code="answer = A.solve([20, 20])",
    ),
    "5.5": Exercise(
        "When is the show ready, if the lights take 2 days and the painting takes $p$?",
        MaxPlus.parse("5 p ⊕ 7"),
        hint="Put p for the 3, and 2 for d, both among the lags and among the durations.",
        reason="The way through the paint takes 4 + p + 1 days, and the way through the lights 4 + 2 + 1.",
        code=(
            "waits = T.matrix([[o, o, o, o], [4, o, o, o], [4, o, o, -5], [o, p, 2, o]])\n"
            "answer = minimize(T.matrix([4, p, 2, 1]).T @ s, starts, subject_to=waits @ s <= s).minimum"
        ),
    ),
}
