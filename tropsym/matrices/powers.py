"""The critical graph, and how the powers of a matrix become periodic."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import lcm
from typing import Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError, UndecidableError
from tropsym.graphs.graph import Graph, mapped
from tropsym.graphs.paths import potential
from tropsym.graphs.products import require_room
from tropsym.graphs.scales import LEVELS
from tropsym.graphs.structure import cyclic_components, period, successors_of
from tropsym.matrices.operators import MatrixAlgebra
from tropsym.matrices.spectrum import compare, component_means, critical_arcs, greatest_eigenvalue
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class CriticalGraph(Reported):
    """The `arcs` (i, j) of all cycles whose mean is the greatest `eigenvalue`. Nodes count from 0.

    >>> from tropsym import MaxPlus
    >>> graph = MaxPlus.matrix([[2, 5], [3, 3]]).critical_graph()
    >>> graph.eigenvalue, graph.arcs, graph.cyclicity
    (4, ((0, 1), (1, 0)), 2)
    """

    eigenvalue: TropicalExpr
    arcs: tuple[tuple[int, int], ...]

    @property
    def semifield(self) -> Semifield:
        return self.eigenvalue.semifield

    @property
    def nodes(self) -> tuple[int, ...]:
        """The nodes, from 0, that lie on a critical cycle."""
        return tuple(sorted({i for i, _ in self.arcs}))

    @property
    def components(self) -> tuple[tuple[int, ...], ...]:
        """The nodes of each connected part. Each part gives one generator of the eigenvectors."""
        return tuple(map(tuple, cyclic_components(self._successors)))

    @property
    def cyclicity(self) -> int:
        """The lcm, over the parts, of the gcd of the lengths of their cycles."""
        return lcm(*(period(self._successors, nodes) for nodes in self.components))

    @cached_property
    def _successors(self) -> list[list[int]]:
        return successors_of(self.arcs)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return CriticalGraph, (self.eigenvalue, self.arcs)


def critical_graph(matrix: MatrixAlgebra) -> CriticalGraph:
    value = greatest_eigenvalue(matrix)
    return CriticalGraph(value, tuple(critical_arcs(matrix, value)))


def cyclicity(matrix: MatrixAlgebra) -> int:
    _require_one_mean(matrix)
    return critical_graph(matrix).cyclicity


def transient(matrix: MatrixAlgebra) -> int:
    """If the equation holds for one k, it holds for the next. So double k until it does, and then bisect."""
    step, value = cyclicity(matrix), greatest_eigenvalue(matrix)
    if is_zero(value):
        # The equation says that there is no walk of k + 1 arcs.
        lengths: Any = potential(Graph(LEVELS, mapped(matrix._rows, lambda _: 1))).labels
        return max(lengths.values())
    # On levels even a power 10⁴⁰ is short.
    scaled = (matrix._like(matrix._weights.levels) if matrix._weights else matrix) / value
    if scaled._weights is None:
        raise UndecidableError(
            "The transient takes numbers: it can grow without bound as the symbols change. "
            "Give them values with subs."
        )
    scaled = scaled._like(scaled._weights.levels)
    ahead, power, k = scaled**step, scaled**0, 0
    if ahead.equals(power):
        return 0
    squares = [scaled]
    while not (squares[-1] @ ahead).equals(squares[-1]):
        require_room(len(squares) * sum(map(len, squares[-1]._rows)))
        squares.append(squares[-1] @ squares[-1])
    for exponent in reversed(range(len(squares) - 1)):
        later = power @ squares[exponent]
        if not (later @ ahead).equals(later):
            power, k = later, k + 2**exponent
    return k + 1


def _require_one_mean(matrix: MatrixAlgebra) -> None:
    """The powers end up periodic exactly if all strong components with a cycle have the same mean."""
    means = sorted(component_means(matrix).items())
    for node, mean in means[1:]:
        if compare(mean, means[0][1]):
            raise InputError(
                "The powers of this reducible matrix never become periodic: the best cycles in the strong "
                f"components of rows {means[0][0] + 1} and {node + 1} (counted from 1) have the means "
                f"{unicode_text(means[0][1])} and {unicode_text(mean)}, so their diagonal entries "
                "drift apart. See A.cycle_times(), and A.critical_graph().cyclicity."
            )
