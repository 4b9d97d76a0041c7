"""The Kleene star, and the cycles that decide whether it converges."""

from __future__ import annotations

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import denied
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.nodes import terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.symbols import any_declared
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.graphs.cycles import heaviest_cycle
from tropsym.graphs.products import closure
from tropsym.graphs.structure import Cycle, arcs_of
from tropsym.matrices.operators import Matrix, MatrixAlgebra
from tropsym.matrices.walks import Walks

_MANY_CYCLES = 1000


class DivergenceError(InputError):
    """A Kleene star has no limit. `cycle` lists the nodes, from 0, of a cycle that weighs more than 𝟙."""

    def __init__(self, message: str, cycle: Cycle = ()) -> None:
        super().__init__(message)
        self.cycle = cycle


def star(matrix: Matrix) -> Matrix:
    semifield, weights = matrix.semifield, matrix._weights
    if weights is not None:
        paths = closure(weights)
        if paths is not None:
            return matrix._like(paths)
        heaviest = heaviest_cycle(weights)
        assert heaviest is not None
        raise _diverges(matrix, heaviest)
    walks = Walks(matrix._entries)
    needed: dict[Constraint, Cycle] = {}
    for count, (weight, walk) in enumerate(walks.cycles()):
        if count == _MANY_CYCLES:
            _ = walks.path_routes  # If they pass the limit, say so before all the conditions are written.
        # A closed walk that repeats a node is made of shorter ones, whose conditions imply its own.
        condition = weight <= semifield.one if len(set(walk)) == len(walk) else sympy.true
        if condition is sympy.false:
            raise _diverges(matrix, walk)
        if condition is not sympy.true:
            needed.setdefault(condition, walk)
    conditions = _without_weaker(list(needed))
    known = Assumptions.of(semifield, matrix.conditions)
    if any_declared(matrix.free_symbols):
        conditions = [each for each in conditions if known.allow(denied(each))]
    if not known.allow(*conditions):
        clash = known.clash(conditions)
        listing = ", and ".join(f"the cycle {_spelled(needed[c])} needs {unicode_text(c)}" for c in clash)
        raise DivergenceError(f"The star diverges for all values of the symbols: {listing}.")
    return matrix._like(walks.paths(), conditions)


def _without_weaker(conditions: list[Constraint]) -> list[Constraint]:
    """Of the conditions that differ only in a numeric factor, the strongest."""
    if not conditions:
        return []
    strongest = set(terms_of(conditions[0].semifield.sum(each.lhs for each in conditions)))
    return [each for each in conditions if each.lhs in strongest]


def _spelled(cycle: Cycle) -> str:
    return " → ".join(str(node + 1) for node in (*cycle, cycle[0]))


def _diverges(matrix: MatrixAlgebra, cycle: Cycle) -> DivergenceError:
    semifield = matrix.semifield
    weight = semifield.product(matrix[arc] for arc in arcs_of(cycle)).conventional()
    side = "above" if semifield.direction > 0 else "below"
    return DivergenceError(
        f"The star diverges in {semifield.name}: the cycle {_spelled(cycle)} (rows counted from 1) "
        f"has weight {mentioned(weight)}, which is {side} 𝟙 = {semifield.one.value}. "
        "The star of A / A.eigenvalue() converges.",
        cycle,
    )
