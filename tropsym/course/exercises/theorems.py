"""The exercises of notebook 9."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.semifield import MaxPlus
from tropsym.course.answers import as_entries
from tropsym.course.exercise import Exercise
from tropsym.errors import InputError


def _is_the_minimum_at_small_sizes(answer: Any) -> bool | str:
    if not isinstance(answer, sympy.Basic) or not hasattr(answer, "at_size"):
        raise InputError(
            "A formula in the matrix symbols A, p and q is wanted. Write it in Python, without quotes, "
            "with @ for a product and .conjugate() for ⁻, as in p.conjugate() @ q."
        )
    for size in 1, 2, 3:
        indices = range(1, size + 1)
        wanted = MaxPlus.parse(" ⊕ ".join(f"a{i}{j} p{j} / q{i}" for i in indices for j in indices))
        if not wanted.equals(answer.at_size(size)):
            return f"That is not the minimum for n = {size}."
    return True


def _refutes_the_bound_on_a_product(answer: Any) -> bool | str:
    first, second = (MaxPlus.matrix(rows) for rows in as_entries(answer, 2, "matrices"))
    if any(matrix.shape != (2, 2) or matrix.free_symbols for matrix in (first, second)):
        return "Each matrix has two rows of two numbers."
    left, right = (first @ second).eigenvalue(), first.eigenvalue() * second.eigenvalue()
    return f"Here λ(B C) is {left} and λ(B) λ(C) is {right}." if (left + right).equals(right) else True


EXERCISES = {
    "9.1": Exercise(
        "Find the least worst disappointment for $p = (4, 0)$, $q = (6, 3)$ and the one lag $a_{21} = 5$.",
        2,
        slips={
            6: "That is the whole conflict. Three wishes share it.",
            3: "Three wishes share the conflict.",
        },
        hint="Put the numbers into the formula for n = 2. Each term with a factor 𝟘 drops out.",
        reason="The chain p₁, a₂₁, q₂ falls short by 4 + 5 − 3 = 6, so its three wishes give way by 2 each.",
        code=(
            "values = {A: [[T.zero, T.zero], [5, T.zero]], p: [4, 0], q: [6, 3]}\n"
            "answer = minimize(worst, [x]).subs(values).value"
        ),
    ),
    "9.2": Exercise(
        "What is the least $n$ for which the guess is wrong, once it has the chains of four wishes?",
        4,
        slips={3: "For three events, the new term is just what was missing."},
        hint="How many events lie on a cycle of five arcs through the clock?",
        reason="Four events make room for a chain of five wishes, whose mean is (q⁻ A³ p)^(1/5).",
        code="answer = 4",
    ),
    "9.3": Exercise(
        "Find the minimum of $x^{-} p$ subject to $A x ≤ q$, for every $n$.",
        _is_the_minimum_at_small_sizes,
        hint="The objective falls as x rises, so take the greatest solution of A x ≤ q from notebook 5.",
        reason="The greatest feasible x is (q⁻ A)⁻, and there the objective is q⁻ A p.",
        code="answer = minimize(x.conjugate() @ p, [x], subject_to=A @ x <= q).minimum",
    ),
    "9.4": Exercise(
        "Give two matrices of size 2×2 that refute $λ(B C) ≤ λ(B) λ(C)$.",
        _refutes_the_bound_on_a_product,
        hint="Give B a heavy arc from 1 to 2 with a poor way back, and C the reverse.",
        reason="A cycle of B C can go out by an arc of B and return by one of C, which neither can do alone.",
        code="answer = [[[0, 1], [-1, 0]], [[0, -1], [1, 0]]]",
    ),
}
