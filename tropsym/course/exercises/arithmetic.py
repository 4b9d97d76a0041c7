"""The exercises of notebook 1."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.nodes import TropicalAdd, terms_of
from tropsym.algebra.semifield import MaxPlus
from tropsym.course.comparing import objection
from tropsym.course.exercise import Exercise
from tropsym.course.typed import Setting, without_name

x = MaxPlus.symbols("x")


def _is_pruned(answer: Any) -> bool | str:
    answer = without_name(answer, [x]) if isinstance(answer, str) else answer
    if words := objection(x**3 + 3 * x + 2, answer, Setting()):
        return words
    terms = terms_of(MaxPlus(answer))
    if any(term.has(TropicalAdd) for term in terms):
        return "That is the right function. Now write it as a sum of monomials."
    return len(terms) <= 3 or "That is the right function, but it has a term that never matters."


EXERCISES = {
    "1.1": Exercise(
        "Work out $(3 ⊕ 7) ⊗ 2^-1 ⊕ 2^3$ by hand.",
        6,
        slips={8: "A tropical power is a repeated ⊗, so 2³ is 2 + 2 + 2.", 5: "Do not forget the 2³."},
        hint="Turn ⊕ into max and ⊗ into +. An exponent becomes a factor.",
        reason="It is max(max(3, 7) − 2, 3·2) = max(5, 6) = 6.",
        code="answer = (T(3) + 7) / 2 + T(2) ** 3",
    ),
    "1.2": Exercise(
        "Write the ordinary $|x - 3|$ as a max-plus expression.",
        MaxPlus.parse("(-3) x ⊕ 3 x^-1"),
        hint="An absolute value is the greater of two things, and −x is the tropical inverse of x.",
        reason="|x − 3| is max(x − 3, 3 − x): a monomial ⊕ its inverse.",
        code="answer = x / 3 + 3 / x",
    ),
    "1.3": Exercise(
        "Write the ordinary $min(x, y)$ as a max-plus expression.",
        MaxPlus.parse("x y / (x ⊕ y)"),
        hint="What is the ordinary sum of the smaller and the greater of two numbers?",
        reason="min(x, y) = x + y − max(x, y). So min needs a division, and is not a polynomial.",
        code="answer = x * y / (x + y)",
    ),
    "1.4": Exercise(
        "One term of $x^3 ⊕ 1 x^2 ⊕ 3 x ⊕ 2$ never matters. Write the polynomial without it.",
        _is_pruned,
        hint="Draw the four lines. One of them never gets to the top.",
        reason="1 + 2x is below the mean of 3x and 3 + x, and so below the greater of them.",
        code="answer = (x**3 + 1 * x**2 + 3 * x + 2).simplify()",
    ),
    "1.5": Exercise(
        "Find the value of $2 x ⊕ y^2$ at $x = 5$, $y = 3$ in each of the four semifields.",
        {"max-plus": 7, "min-plus": 6, "max-times": 10, "min-times": 9},
        hint="Work out the two terms with ⊗ = +, and then with ⊗ = ×.",
        reason="The terms are 7 and 6 where ⊗ is +, and 10 and 9 where it is ×. Then ⊕ picks one.",
        code="answer = [S(2) * 5 + S(3) ** 2 for S in (MaxPlus, MinPlus, MaxTimes, MinTimes)]",
    ),
}
