"""The exercises of notebook 4."""

from __future__ import annotations

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.exercise import Exercise

EXERCISES = {
    "4.1": Exercise(
        "Eliminate $y$ by hand from $x y^2 ⊕ 3 x^-1 y^-1 ⊕ x$, without bounds. Give the new objective.",
        MaxPlus.parse("2 x^(-1/3) ⊕ x"),
        hint="The exponents of y are 2 and −1. Treat x and 3 x⁻¹ as their coefficients.",
        reason="The one pair gives x^(1/3) (3 x⁻¹)^(2/3) = 2 x^(−1/3), and the term x stays.",
        code="answer = Problem(x * y**2 + 3 / (x * y) + x).eliminate(y).objective",
    ),
    "4.2": Exercise(
        "Finish that problem. Give the triple $(μ, x, y)$.",
        {"μ": "3/2", "x": "3/2", "y": 0},
        hint="Minimise max(2 − x/3, x). Then put μ and x into x + 2y ≤ μ and 3 − x − y ≤ μ.",
        reason="The two lines cross at x = 3/2, at the height 3/2. Then y ≤ 0 and y ≥ 0.",
        code="best = minimize(x * y**2 + 3 / (x * y) + x)\nanswer = (best.value, *best.point().values())",
    ),
    "4.3": Exercise(
        "How many monomials does the elimination of $y$ leave, if its exponent is negative in 5, positive "
        "in 3 and zero in 2, and it has bounds on both sides?",
        25,
        slips={15: "Those are the pairs of terms. There is more.", 17: "The sides of the box pair up too."},
        hint="Count the pairs of terms, the pairs of a term and a side of the box, and the terms that stay.",
        reason="There are 5·3 pairs of terms, 5 + 3 pairs with a side of the box, and 2 terms that stay.",
        code="answer = 5 * 3 + 5 + 3 + 2",
    ),
    "4.4": Exercise(
        "Find weights for $x y^2$, $3 x^-1 y^-1$ and $x$ that add up to 1 and cancel both unknowns.",
        {"the first weight": "1/4", "the second weight": "1/2", "the third weight": "1/4"},
        hint="Write three linear equations: the exponents of x cancel, those of y cancel, and the sum is 1.",
        reason="(x y²)^(1/4) (3 x⁻¹ y⁻¹)^(1/2) x^(1/4) = 3/2, so the greatest term is never below 3/2.",
        code="answer = (1 / 4, 1 / 2, 1 / 4)",
    ),
    "4.5": Exercise(
        "What is the minimum in Example 2 if each unknown lies between −1/2 and 1/2?",
        "21/10",
        slips={"3/2": "The tenth residual alone could get that low, but not with the others."},
        hint="The objective `second` stays as it is. Only the box changes.",
        reason="The tenth residual can now fall to 3/2, but others rise on the way, and 21/10 is the best.",
        code="answer = minimize(second, dict.fromkeys(unknowns, (-1 / 2, 1 / 2))).value",
    ),
}
