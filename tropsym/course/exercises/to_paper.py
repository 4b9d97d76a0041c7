"""The exercises of notebook 7."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.nodes import terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import SEMIFIELDS, MaxPlus
from tropsym.course.answers import as_numbers, kind_of
from tropsym.course.exercise import Exercise
from tropsym.course.typed import without_name
from tropsym.errors import InputError
from tropsym.rewriting import Rule


def _is_the_conventional_latex(answer: Any) -> bool | str:
    if not isinstance(answer, str):
        raise InputError(f"Text is wanted here, as latex returns it, not {kind_of(answer)}.")
    if r"\oplus" in answer:
        return "That is tropical notation."
    mu = MaxPlus.parse("a^(1/2) b^(1/2) ⊕ c")
    return (
        r"\max" in answer and mu.equals(MaxPlus.from_conventional(without_name(answer)))
    ) or "That is not the text for μ alone."


def _refutes_the_power_rule(answer: Any) -> bool | str:
    x, y, r = as_numbers(answer, 3)
    if sympy.oo in (abs(x), abs(y), abs(r)):
        return "Use finite numbers."
    left, right = (MaxPlus(x) + y) ** r, MaxPlus(x) ** r + MaxPlus(y) ** r
    return f"There both sides are {left}." if left.equals(right) else True


def _brings_to_a_common_denominator(answer: Any) -> bool | str:
    if not isinstance(answer, Rule):
        raise InputError(
            "A rule is wanted here: put @rule(name, law=...) above your function, and do not call it."
        )
    for semifield in SEMIFIELDS:
        u, v, w = semifield.symbols("u v w")
        fitting = [u**-1 + v**-1, v**-1 + w**-1]
        for expr in [*fitting, u + v, u**-2 + v**-1, u**-1 + v, u**-1 + v**-1 + w**-1]:
            result, shown = answer(expr), f"{unicode_text(expr)} in {semifield.name}"
            if result is not None and not result.equals(expr):
                return f"Your rule changes the value of {shown}. Return None where the law does not fit."
            if expr in fitting and (result is None or len(terms_of(result)) > 1):
                return f"Your rule should turn {shown} into one quotient."
    return True


EXERCISES = {
    "7.1": Exercise(
        "Find the least error if the times are 0, 1 and 3.",
        MaxPlus.parse("y1^(1/3) y2^(-1/2) y3^(1/6) ⊕ y1^(-1/3) y2^(1/2) y3^(-1/6)"),
        hint="Build the objective as above with other times, minimise over u and v, and take `minimum`.",
        reason="It is |2y₁ − 3y₂ + y₃|/6: half the gap between the middle point and the chord.",
        code="answer = minimize(largest_residual([0, 1, 3]), [u, v]).minimum",
    ),
    "7.2": Exercise(
        "Get the LaTeX for the minimum of $a x^-1 ⊕ b x ⊕ c$ over $x$, in conventional notation and without"
        " any words.",
        _is_the_conventional_latex,
        hint="Pass the `minimum` of the solution to `latex`, with a `notation`.",
        reason="An expression gives bare mathematics, to go between your own dollar signs.",
        code='answer = latex(minimize(a / x + b * x + c, [x]).minimum, notation="conventional")',
    ),
    "7.3": Exercise(
        "Refute the careless rule in max-plus. Give numbers $(x, y, r)$ for which its two sides differ.",
        _refutes_the_power_rule,
        hint="In max-plus the law says r·max(x, y) = max(r x, r y). Which r upset the order?",
        reason="A negative power reverses the order, so the greater of two numbers becomes the smaller.",
        code="answer = (0, 1, -1)",
    ),
    "7.4": Exercise(
        "Write a rule for the law $x^-1 ⊕ y^-1 = (x ⊕ y) / (x y)$.",
        _brings_to_a_common_denominator,
        hint="Check that there are two `operands`, each a `TropicalPow` whose `exp` is −1. Use their `base`.",
        reason="The law needs only distributivity, so it holds here just as it does for ordinary fractions.",
        code=(
            '@rule("common denominator", law="x^-1 ⊕ y^-1 = (x ⊕ y) / (x y)")\n'
            "def answer(expr: TropicalAdd):\n"
            "    terms = expr.operands\n"
            "    if len(terms) == 2 and all(isinstance(t, TropicalPow) and t.exp == -1 for t in terms):\n"
            "        first, second = (t.base for t in terms)\n"
            "        return (first + second) / (first * second)\n"
            "    return None"
        ),
    ),
}
