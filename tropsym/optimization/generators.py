"""All solutions of a problem at once, as the products of one matrix with a vector that ranges over a box."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import substitutions
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class GeneralSolution(Reported):
    """The points x = `matrix` ⊗ u, for all u without 𝟘 in `lower` ≤ u ≤ `upper`. An open side is None.

    The three are `TropicalMatrix`es, or formulas of any size. `unknowns` are the entries of x, or its
    blocks, from the top down. The description is right only where the claims in `provided` hold.
    Where only some entries of u have an upper bound, `upper` is a tuple with None for the others.

    >>> from tropsym import MaxPlus, minimize
    >>> x, y = MaxPlus.symbols("x y")
    >>> minimize(x / y + 4 * y / x).general_solution.matrix.tolist()
    [[0, 2], [-2, 0]]
    """

    matrix: Any
    lower: Any = None
    upper: Any = None
    unknowns: tuple[Any, ...] = ()
    provided: tuple[Any, ...] = ()
    is_complete: bool = True
    """False if there are more solutions than these."""
    _origin: Any = field(default=None, compare=False, kw_only=True)
    """After `at_size`: the solutions of any size, which know what μ stands for, and the values so far."""

    @classmethod
    def of_star(
        cls,
        star: Any,
        lower: Sequence[TropicalExpr],
        inverse: Sequence[TropicalExpr],
        unknowns: tuple[Any, ...],
        provided: tuple[Any, ...] = (),
    ) -> GeneralSolution:
        """From the entries of the lower side and of the conjugate of the upper one, with 𝟘 for no bound."""
        column = star.semifield.matrix
        upper: Any = tuple(None if is_zero(entry) else entry**-1 for entry in inverse)
        open_sides = sum(entry is None for entry in upper)
        upper = None if open_sides == len(upper) else upper if open_sides else column(upper)
        return cls(star, None if all(map(is_zero, lower)) else column(lower), upper, unknowns, provided)

    @property
    def semifield(self) -> Semifield:
        return self.matrix.semifield

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> GeneralSolution:
        """The same with values for some symbols."""
        values = dict(substitutions(values, value, given))
        if self._origin is not None or has_any_size(self._parts):
            return general().solutions_with(self, list(values.items()))
        return self._changed(lambda part: part.subs(values))

    def at_size(self, sizes: Any) -> GeneralSolution:
        """The same at a fixed size, with a symbol for each entry."""
        is_open = self._origin is None and has_any_size(self._parts)
        return general().solutions_at_size(self, sizes) if is_open else self

    @property
    def _parts(self) -> list[Any]:
        upper = self.upper if isinstance(self.upper, tuple) else [self.upper]
        return [part for part in (self.matrix, self.lower, *upper, *self.provided) if part is not None]

    def _changed(self, change: Callable[[Any], Any]) -> GeneralSolution:
        provided = []
        for claim in self.provided:
            if (changed := change(claim)) is sympy.false:
                raise InputError(
                    f"These solutions are right only if {unicode_text(claim)}, which these values break. "
                    "Substitute them in the whole solution."
                )
            provided += [] if changed is sympy.true else [changed]

        def changed_part(part: Any) -> Any:
            if isinstance(part, tuple):
                return tuple(map(changed_part, part))
            return None if part is None else change(part)

        matrix, lower, upper = changed_part((self.matrix, self.lower, self.upper))
        return GeneralSolution(matrix, lower, opened(upper), self.unknowns, tuple(provided), self.is_complete)


def opened(upper: Any) -> Any:
    """An upper side with None for each entry 𝟘, which a formula has where there is no bound."""
    if not isinstance(upper, Iterable) or not any(entry is not None and is_zero(entry) for entry in upper):
        return upper
    return tuple(None if is_zero(entry) else entry for entry in upper)
