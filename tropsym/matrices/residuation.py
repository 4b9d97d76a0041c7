"""The greatest solution of A x ≤ b."""

from __future__ import annotations

from functools import cached_property
from random import Random
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero, terms_of, tropical_symbols
from tropsym.errors import InputError, UndecidableError
from tropsym.matrices.matrix import TropicalMatrix

_SAMPLES = 8


class GreatestSolution(TropicalMatrix):
    """The column that `A.solve(b)` returns. If it does not solve A x = b, then nothing does."""

    def __init__(self, matrix: TropicalMatrix, target: TropicalMatrix) -> None:
        height, width = matrix.shape
        if target.shape != (height, 1):
            raise InputError(
                f"A is {matrix._size}, so b must be a column of length {height}, but it is {target._size}."
            )
        if free := set(range(width)).difference(*matrix._support):
            raise InputError(
                f"Column {min(free) + 1} of A is all 𝟘, so that entry of x is unconstrained and no "
                "solution is the greatest. Solve for the other columns, chosen as in A[:, [0, 2]]."
            )
        # x = (b⁻ A)⁻, except that an entry 𝟘 of b forces 𝟘 on every unknown in its row.
        forced = {j for row, b in zip(matrix._support, target._support, strict=True) if not b for j in row}
        greatest = (target.conjugate() @ matrix).conjugate()
        entries = [[matrix.semifield.zero if j in forced else entry] for j, entry in enumerate(greatest)]
        self._fill(matrix.semifield, entries, greatest.conditions)
        self._matrix, self._target = matrix, target

    @property
    def target(self) -> TropicalMatrix:
        """b."""
        return self._target

    @cached_property
    def image(self) -> TropicalMatrix:
        """A x: of all columns of this form, the greatest that stays below b."""
        return self._matrix @ self

    @cached_property
    def solves_equation(self) -> bool:
        """Whether A x = b. With symbols, True means for all of their values, and False for none."""
        if self._matrix._weights is not None and self._target._weights is not None:
            return self.image.equals(self._target)
        verdicts = [self._reaches(i) for i in range(len(self._target))]
        if False in verdicts:
            return False
        for i, verdict in enumerate(verdicts):
            if verdict is None and not _always_equal(self.image[i], self._target[i]):
                raise UndecidableError(
                    f"Whether row {i + 1} of A x = b holds is open until subs gives the symbols values."
                )
        return True

    def subs(self, *arguments: Any, **options: Any) -> GreatestSolution:
        """The greatest solution of the system with these values."""
        return GreatestSolution(*(m.subs(*arguments, **options) for m in (self._matrix, self._target)))

    def __reduce__(self) -> tuple[Any, ...]:
        return GreatestSolution, (self._matrix, self._target)

    def _reaches(self, row: int) -> bool | None:
        """Whether some aᵢⱼ xⱼ equals bᵢ, where comparing constants tells."""
        goal, one = self._target[row], self.semifield.one
        if is_zero(goal):
            return True
        verdict: bool | None = False
        for j in self._matrix._support[row]:
            if not is_zero(self[j]):
                tests = [term * goal / self._matrix[row, j] <= one for term in terms_of(self[j] ** -1)]
                if all(test is sympy.true for test in tests):
                    return True
                if not any(test is sympy.false for test in tests):
                    verdict = None
        return verdict


def _always_equal(first: TropicalExpr, second: TropicalExpr) -> bool:
    """A point where they differ is found much sooner than their denominators are cleared."""
    random, symbols = Random(0), tropical_symbols(first, second)
    for _ in range(_SAMPLES):
        point = {symbol: random.randint(1, 99) for symbol in symbols}
        if not first.subs(point).equals(second.subs(point)):
            return False
    return first.equals(second)
