"""The exercises of notebook 2."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import MaxPlus
from tropsym.course.answers import as_expression
from tropsym.course.exercise import Exercise
from tropsym.course.typed import without_name
from tropsym.errors import InputError
from tropsym.geometry import curve, roots

x, y = MaxPlus.symbols("x y")
_LINE = {(0, 0), (1, 0), (0, 1)}
_CONIC = {(0, 0), (2, 0), (0, 2)}


def _polynomial(answer: Any, *symbols: TropicalSymbol) -> TropicalExpr:
    expr = as_expression(
        without_name(answer, symbols) if isinstance(answer, str) else answer, MaxPlus, symbols
    )
    if strangers := expr.free_symbols - set(symbols):
        raise InputError(f"The answer does not depend on {', '.join(sorted(map(str, strangers)))}.")
    return expr


def _has_the_roots(answer: Any) -> bool | str:
    found = dict(roots(_polynomial(answer, x), x))
    return True if found == {-1: 1, 4: 2} else f"Its roots, with their multiplicities, are {found}."


def _is_the_line(answer: Any) -> bool | str:
    line = curve(_polynomial(answer, x, y), x, y)
    corners = line.newton_polygon.vertices
    # A monomial factor moves the Newton polygon, and leaves the curve as it is.
    left, bottom = min(corners, default=(0, 0))
    if {(i - left, j - bottom) for i, j in corners} != _LINE or len(line.vertices) != 1:
        return "A line has three terms: one with x, one with y, and a constant."
    return True if line.vertices == ((2, -1),) else f"That line has its vertex at {line.vertices[0]}."


def _is_a_smooth_conic(answer: Any) -> bool | str:
    conic = curve(_polynomial(answer, x, y), x, y)
    if set(conic.newton_polygon.vertices) != _CONIC:
        return "A conic has the terms x², y² and a constant, and besides those only x y, x and y."
    return True if conic.is_smooth else "That conic is not smooth. Plot its curve, and look for a large cell."


EXERCISES = {
    "2.1": Exercise(
        "Find the roots of $x^3 ⊕ 4 x ⊕ 1$ in max-plus, with their multiplicities.",
        {-3: 1, 2: 2},
        hint="The graph is max(3x, 4 + x, 1). Where does it bend, and by how much does the slope jump?",
        reason="The slope goes from 0 to 1 where 1 = 4 + x, and from 1 to 3 where 4 + x = 3x.",
        code="answer = roots(x**3 + 4 * x + 1)",
    ),
    "2.2": Exercise(
        "Make a max-plus polynomial in $x$ with the simple root $-1$, the double root 4, and no other.",
        _has_the_roots,
        hint="The factor x ⊕ r has the root r.",
        reason="Graphs add under ⊗, so a product bends wherever one of its factors does.",
        code="answer = (x + -1) * (x + 4) ** 2",
    ),
    "2.3": Exercise(
        "What are the 3-adic valuations of the roots of $z^3 + 6z^2 + 9z + 243$, and how many roots have "
        "each?",
        {1: 2, 3: 1},
        hint="Count how often 3 divides each coefficient. Those counts are a min-plus polynomial.",
        reason="The tropicalization is z³ ⊕ 1 z² ⊕ 2 z ⊕ 5, which is (z ⊕ 1)² (z ⊕ 3) in min-plus.",
        code="answer = roots(tropicalize(z**3 + 6 * z**2 + 9 * z + 243, MinPlus, 3))",
    ),
    "2.4": Exercise(
        "Give a max-plus polynomial in $x$ and $y$ whose curve is a line with its vertex at $(2, -1)$.",
        _is_the_line,
        hint="At the vertex all three terms have the same value.",
        reason="The three terms of max(x − 2, y + 1, 0) tie at (2, −1). Its multiples have the same curve.",
        code="answer = -2 * x + 1 * y + 0",
    ),
    "2.5": Exercise(
        "Give a max-plus polynomial of degree 2 whose curve is a smooth conic.",
        _is_a_smooth_conic,
        hint="All six terms must matter. Lift the three in the middle of the sides above the corners.",
        reason="All six lattice points are corners, of four triangles of area 1/2.",
        code="answer = x**2 + y**2 + 0 + 1 * (x * y + x + y)",
    ),
}
