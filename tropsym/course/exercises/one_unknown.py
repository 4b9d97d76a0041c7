"""The exercises of notebook 3."""

from __future__ import annotations

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.exercise import Exercise

EXERCISES = {
    "3.1": Exercise(
        "Minimise $6 x^-1 ⊕ x^2$ by hand, without bounds. Give the pair $(μ, x)$.",
        {"μ": 4, "x": 2},
        hint="One term is 6 − x and the other is 2x. The minimum is where they cross.",
        reason="The pair gives 6^(2/3) ⊗ 0^(1/3) = 4, and both bounds on x are then 2.",
        code="best = minimize(6 / x + x**2)\nanswer = (best.value, best.point()[x])",
    ),
    "3.2": Exercise(
        "Find the minimum of $a x^-2 ⊕ b x ⊕ c$ over all $x$, as an expression in $a$, $b$ and $c$.",
        MaxPlus.parse("a^(1/3) b^(2/3) ⊕ c"),
        hint="Find weights that add up to 1 and cancel the exponents −2 and 1. A term without x stays.",
        reason="The weights 1/3 and 2/3 cancel x, and no choice of x changes c.",
        code="answer = minimize(a / x**2 + b * x + c, [x]).minimum",
    ),
    "3.3": Exercise(
        "Find all $x$ that minimise $10 x^-1 ⊕ (-2) x ⊕ 5$ subject to $0 ≤ x ≤ 6$. Give the pair (lowest, "
        "highest).",
        {"the lowest x": 5, "the highest x": 6},
        hint="First find μ. Then every term must be at most μ, and x must stay in its box.",
        reason="The constant decides: μ = 5. The other terms allow 5 ≤ x ≤ 7, and the box ends at 6.",
        code="best = minimize(10 / x + x / 2 + 5, {x: (0, 6)}).interval(x)\nanswer = (best.inf, best.sup)",
    ),
    "3.4": Exercise(
        "Find the exact minimum of $2 x ⊕ 3 x^-1$ in max-times.",
        "√6",
        slips={"[√6/2]": "That is the best x. What is the minimum?", "5/2": "That is max-plus."},
        hint="The formula a^(1/2) b^(1/2) holds in every semifield. What does it mean where ⊗ is ×?",
        reason="In max-times a^(1/2) b^(1/2) is the geometric mean, here √6.",
        code='answer = minimize(MaxTimes.parse("2 x + 3 x^-1")).value',
    ),
}
