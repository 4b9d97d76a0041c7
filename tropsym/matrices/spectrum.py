"""Eigenvalues and eigenvectors, of reducible matrices too."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cmp_to_key, partial
from numbers import Integral
from typing import Any, Self

import sympy
from flint import fmpq

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, is_zero, power, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import whole
from tropsym.errors import InputError, UndecidableError
from tropsym.graphs.graph import Graph, mapped, transposed
from tropsym.graphs.paths import Paths
from tropsym.graphs.products import require_room
from tropsym.graphs.scales import LEVELS
from tropsym.graphs.structure import arcs_of, cyclic_components, depth_first, successors_of
from tropsym.matrices.cells import Cells
from tropsym.matrices.containers import is_sequence
from tropsym.matrices.operators import Matrix, MatrixAlgebra
from tropsym.matrices.star import DivergenceError, star
from tropsym.matrices.walks import Walks
from tropsym.typeset import Reported


class Eigenvectors(Reported, tuple[Matrix, ...]):
    """A tuple of columns that generate the eigenspace of `eigenvalue`, with none redundant.

    >>> from tropsym import MaxPlus
    >>> vectors = MaxPlus.matrix([[2, 5], [3, 3]]).eigenvectors()
    >>> vectors.eigenvalue, [list(vector) for vector in vectors]
    (4, [[0, -1]])
    """

    eigenvalue: TropicalExpr

    def __new__(cls, vectors: Iterable[Matrix], eigenvalue: TropicalExpr) -> Self:
        result = super().__new__(cls, vectors)
        result.eigenvalue = eigenvalue
        return result

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self), self.eigenvalue

    @property
    def semifield(self) -> Semifield:
        return self.eigenvalue.semifield


def greatest_eigenvalue(matrix: MatrixAlgebra) -> TropicalExpr:
    semifield = matrix.semifield
    if matrix._weights is not None:
        return TropicalConstant.at_level(semifield, max((c.mean for c in matrix._cycle_means), default=None))
    cycles = Walks(matrix._entries).cycles()
    means = semifield.sum(power(weight, fmpq(1, len(cycle))) for weight, cycle in cycles)
    entries = [entry for *_, entry in matrix.arcs()]
    # With a symbol of its own on each arc, every cycle is the heaviest somewhere.
    is_generic = all(entry.is_Symbol for entry in entries) and len(set(entries)) == len(entries)
    return means if is_generic else means.simplify()


def eigenvalues(matrix: MatrixAlgebra) -> tuple[TropicalExpr, ...]:
    """The greatest first."""
    distinct: list[TropicalExpr] = []
    for value in sorted(dict.fromkeys(_ceilings(matrix)), key=cmp_to_key(compare), reverse=True):
        if not distinct or compare(distinct[-1], value):
            distinct.append(value)
    return tuple(distinct)


def eigenvectors(matrix: Matrix, value: TropicalExpr | None) -> Eigenvectors[Matrix]:
    if value is None:
        value = greatest_eigenvalue(matrix)
        return Eigenvectors(_columns(_generators(matrix, value)), value)
    if is_zero(value) and _zero_columns(matrix):
        return Eigenvectors(_columns(_generators(matrix, value)), value)
    orders = list(map(cache(lambda ceiling: compare(ceiling, value)), _ceilings(matrix)))
    if 0 not in orders:
        listing = ", ".join(unicode_text(each) for each in eigenvalues(matrix))
        raise InputError(f"{unicode_text(value)} is not an eigenvalue. This matrix has {listing}.")
    # An eigenvector is 𝟘 on every node that a heavier cycle leads to.
    nodes = [node for node, order in enumerate(orders) if order <= 0]
    embedding = matrix.identity(matrix.semifield, len(orders))[:, nodes]
    return Eigenvectors(_columns(embedding @ _generators(matrix[nodes, nodes], value)), value)


def eigenvector_of_cycle(matrix: Matrix, given: Any) -> Matrix:
    cycle, size = tuple(given) if is_sequence(given) else (), matrix.shape[0]
    if not cycle or not all(
        isinstance(n, Integral) and n in range(size) and cycle.count(n) == 1 for n in cycle
    ):
        raise InputError(f"A cycle is a list of distinct nodes from 0 to {size - 1}, not {mentioned(given)}.")
    weight = matrix.semifield.product(matrix[arc] for arc in arcs_of(cycle))
    if is_zero(weight):
        raise InputError(f"{list(cycle)} is not a cycle of this matrix: one of its arcs is 𝟘.")
    try:
        return star(matrix / weight ** sympy.Rational(1, len(cycle)))[:, cycle[0]]
    except DivergenceError as error:
        rival = f"{list(error.cycle)} has" if error.cycle else "some other cycle always has"
        raise InputError(f"The cycle {list(cycle)} is not critical: {rival} a greater mean.") from None


def cycle_times(matrix: Matrix) -> Matrix:
    """For each node, the greatest mean of a cycle that it leads to."""
    times = _gathered(matrix, matrix._rows, matrix.semifield.sum)
    distinct = {id(time): [time] for time in times}
    column = matrix._like([*distinct.values()])
    rows = dict(zip(distinct, column._rows, strict=True))
    return column._rearranged([rows[id(time)] for time in times], 1)


def component_means(matrix: MatrixAlgebra) -> dict[int, TropicalExpr]:
    """The greatest mean in each strong component that has a cycle, by its first node."""
    if matrix._weights is None:
        return {
            nodes[0]: greatest_eigenvalue(matrix[nodes, nodes]) for nodes in cyclic_components(matrix._rows)
        }
    constant = cache(partial(TropicalConstant.at_level, matrix.semifield))
    return {component.nodes[0]: constant(component.mean) for component in matrix._cycle_means}


def critical_arcs(matrix: MatrixAlgebra, value: TropicalExpr) -> list[tuple[int, int]]:
    """The arcs on the cycles whose mean is the greatest eigenvalue, which is given."""
    if is_zero(value):
        return []
    if matrix._weights is None:
        scaled = matrix / _leading_term(value)
        paths = Walks(scaled._entries).paths()
        return [(i, j) for i, j, weight in scaled.arcs() if _is_critical(weight * paths[j][i])]
    top = max(component.mean for component in matrix._cycle_means)
    return sorted(arc for each in matrix._cycle_means if each.mean >= top for arc in each.critical_arcs())


def _columns(matrix: Matrix) -> list[Matrix]:
    require_room(len(matrix))
    return [matrix[:, j] for j in range(matrix.shape[1])]


def _zero_columns(matrix: MatrixAlgebra) -> list[int]:
    return sorted(set(range(matrix.shape[1])).difference(*matrix._rows))


def _generators(matrix: Matrix, value: TropicalExpr) -> Matrix:
    """The eigenvectors for the greatest eigenvalue, side by side. They are columns of (A / λ)*."""
    semifield, size = matrix.semifield, matrix.shape[0]
    if is_zero(value) or size == 1:
        return matrix._like(matrix.identity(semifield, size)[:, _zero_columns(matrix) or [0]]._content)
    if matrix._weights is not None:
        return _critical_columns(matrix, matrix._weights, critical_arcs(matrix, value))
    scaled = matrix / _leading_term(value)
    paths = matrix._like(Walks(scaled._entries).paths())
    firsts: list[int] = []
    for i in range(size):
        # A node is critical if a cycle through it weighs 𝟙, and two share a class if one cycle holds both.
        if not any(_is_critical(paths[i, j] * paths[j, i]) for j in firsts) and _is_critical(
            (scaled[i, :] @ paths[:, i]).as_scalar()
        ):
            firsts.append(i)
    return paths[:, firsts].simplify()


def _critical_columns(matrix: Matrix, graph: Graph, arcs: Iterable[tuple[int, int]]) -> Matrix:
    firsts = [nodes[0] for nodes in cyclic_components(successors_of(arcs))]
    require_room(graph.width * len(firsts))
    mean = max(component.mean for component in matrix._cycle_means)
    rows = transposed((Paths(graph.reversed, {node: 0}, mean).labels for node in firsts), graph.width)
    if graph.scale is LEVELS:
        return matrix._like(Graph(LEVELS, mapped(rows, whole), len(firsts)))
    # Entries that turn out to be fractions are stored as such again.
    return matrix._like(
        Cells(mapped(rows, partial(TropicalConstant.at_level, matrix.semifield)), len(firsts))
    )


def _leading_term(value: TropicalExpr) -> TropicalExpr:
    """The one mean of a cycle that an eigenvalue equals for all values of the symbols."""
    known, terms = Assumptions.of(value.semifield), list(terms_of(value))
    while len(terms) > 1 and -1 in (orders := known.orders(terms[0], value.semifield.sum(terms[1:]))):
        if 1 in orders:
            raise _open_cycle(terms[0], value.semifield.sum(terms[1:]))
        del terms[0]
    return terms[0]


def _is_critical(weight: TropicalExpr) -> bool:
    """Whether the heaviest of some cycles of A / λ, none of which weighs more than 𝟙, weighs just that."""
    one = weight.semifield.one
    orders = Assumptions.of(weight.semifield).orders(weight, one)
    if {-1, 0} <= orders:
        raise _open_cycle(weight.simplify(), one)
    return 0 in orders


def _open_cycle(first: TropicalExpr, second: TropicalExpr) -> UndecidableError:
    return UndecidableError(
        f"The answer depends on which cycles have the greatest mean, as between {unicode_text(first)} "
        f"and {unicode_text(second)}. Give the symbols values with subs, take each case in turn with "
        "by_cases(A.eigenvectors), or name the cycle, as in A.eigenvector(cycle=[0, 1]).",
        (first, second),
    )


def _ceilings(matrix: MatrixAlgebra) -> list[TropicalExpr]:
    """For each node, the greatest mean of a cycle that leads to it. These are all the eigenvalues."""
    return _gathered(matrix, transposed(matrix._rows, matrix.shape[1]), partial(max, key=cmp_to_key(compare)))


def _gathered(
    matrix: MatrixAlgebra,
    rows: Sequence[dict[int, Any]],
    greatest: Callable[[list[TropicalExpr]], TropicalExpr],
) -> list[TropicalExpr]:
    """For each node, the greatest mean in the components that the rows lead it to."""
    means, zero = component_means(matrix), matrix.semifield.zero
    values = [zero] * len(rows)
    graph = matrix._weights
    components = graph.components if graph and graph.rows is rows else depth_first(rows)[0]
    for nodes in components:
        reached = () if nodes is components[0] else (values[j] for i in nodes for j in rows[i])
        found = {id(value): value for value in (means.get(nodes[0], zero), *reached) if value is not zero}
        value = greatest([*found.values()]) if len(found) > 1 else next(iter(found.values()), zero)
        for i in nodes:
            values[i] = value
    return values


def compare(first: TropicalExpr, second: TropicalExpr) -> int:
    orders = Assumptions.of(first.semifield).orders(first, second)
    if len(orders) == 1:
        return orders.pop()
    raise UndecidableError(
        f"The answer depends on which of {unicode_text(first)} and {unicode_text(second)} is greater. "
        "Give the symbols values with subs, or take each case in turn with by_cases(A.eigenvalues); "
        "eigenvalue() is the greatest one for all values.",
        (first, second),
    )
