"""Judges for the exercises that ask for an example, or a piece of code, and so have many right answers."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.nodes import terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import SEMIFIELDS, MaxPlus
from tropsym.course.judges import as_expression, as_numbers
from tropsym.display.export import latex
from tropsym.errors import InputError
from tropsym.geometry import curve, roots
from tropsym.rewriting import Rule

_LINE = {(0, 0), (1, 0), (0, 1)}
_CONIC = {(0, 0), (2, 0), (0, 2)}


def has_the_roots(answer: Any) -> str | None:
    found = dict(roots(as_expression(answer, "x"), MaxPlus.symbols("x")))
    return None if found == {-1: 1, 4: 2} else f"Its roots, with their multiplicities, are {found}."


def is_the_line(answer: Any) -> str | None:
    line = curve(as_expression(answer, "xy"), *MaxPlus.symbols("x y"))
    if set(line.newton_polygon.vertices) != _LINE or len(line.vertices) != 1:
        return "A line has three terms: one with x, one with y, and a constant."
    return None if line.vertices == ((2, -1),) else f"That line has its vertex at {line.vertices[0]}."


def is_a_smooth_conic(answer: Any) -> str | None:
    conic = curve(as_expression(answer, "xy"), *MaxPlus.symbols("x y"))
    if set(conic.newton_polygon.vertices) != _CONIC:
        return "A conic has the terms x², y² and a constant, and besides those only x y, x and y."
    return None if conic.is_smooth else "That conic is not smooth. Plot its curve, and look for a large cell."


def is_an_eigenvector(answer: Any) -> str | None:
    matrix = MaxPlus.matrix([[1, 5, MaxPlus.zero], [MaxPlus.zero, 2, 4], [3, 2, 1]])
    vector = MaxPlus.matrix(as_numbers(answer, 3))
    if all(entry == MaxPlus.zero for entry in vector):
        return "The vector of 𝟘s does not count."
    image, multiple = matrix @ vector, matrix.eigenvalue() * vector
    return (
        None if image.equals(multiple) else f"For your v, B v is {list(image)}, but λ v is {list(multiple)}."
    )


def is_the_conventional_latex(answer: Any) -> str | None:
    if not isinstance(answer, str):
        raise InputError(f"Text is wanted here, as latex returns it, not a {type(answer).__name__}.")
    if r"\oplus" in answer:
        return "That is tropical notation."
    wanted = latex(MaxPlus.parse("a^(1/2) b^(1/2) ⊕ c"), notation="conventional")
    return None if "".join(answer.split()) == "".join(wanted.split()) else "That is not the text for μ alone."


def refutes_the_power_rule(answer: Any) -> str | None:
    x, y, r = as_numbers(answer, 3)
    if sympy.oo in (abs(x), abs(y), abs(r)):
        return "Use finite numbers."
    left, right = (MaxPlus(x) + y) ** r, MaxPlus(x) ** r + MaxPlus(y) ** r
    return f"There both sides are {left}." if left.equals(right) else None


def brings_to_a_common_denominator(answer: Any) -> str | None:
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
    return None
