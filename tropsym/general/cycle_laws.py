"""The laws that bring unknown scalars out of traces, stars and conjugates, and into monomials."""

from __future__ import annotations

from collections.abc import Sequence, Set
from itertools import islice, product
from typing import Any

import sympy
from sympy.utilities.iterables import strongly_connected_components

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.constraints import Constraint
from tropsym.general.formula import fresh_indices, holds, names_of, nodes_in
from tropsym.general.laws import law, row_law
from tropsym.general.matrices import (
    Blocks,
    Conjugate,
    Entry,
    Identity,
    Inner,
    MatrixExpr,
    Star,
    TotalTrace,
    column_and_row,
    factors,
    plus,
    summands,
    times,
    total,
    unscaled,
)
from tropsym.general.regularity import NotZero, is_possible, regular
from tropsym.general.series import Reach, closure, free_and_others, series, words
from tropsym.general.sums import IndexedMeet, IndexedSum
from tropsym.general.systems import Rows, at_most, hypotheses_of, one_atom, system_of
from tropsym.general.terms import Term, monomial, sum_of, terms_in

_POWERS = "k l m s"


def _traced(row: Any) -> MatrixExpr | None:
    """C, if the row is Tr(C) ≤ 𝟙."""
    is_trace = (
        isinstance(row, Constraint) and isinstance(row.lhs, TotalTrace) and row.rhs == row.semifield.one
    )
    return row.lhs.matrix if is_trace else None


@law("close the cycle", "Tr(C) ⊕ r C∗ b ≤ 𝟙 ⟺ Tr(C ⊕ b r) ≤ 𝟙")
def close_cycles(system: Conjunction, unknowns: Set[str]) -> Any:
    """Take a condition on paths whose ends hold no unknown into the trace, as one more arc."""
    traces = {_traced(row): row for row in system.constraints}
    for row in system.constraints:
        if (found := one_atom(row, unknowns, unknowns)) is None or holds(found[0], unknowns):
            continue
        chain = factors(found[1].matrix)
        place, *more = (place for place, each in enumerate(chain) if holds(each, unknowns))
        if not more and isinstance(chain[place], Star) and (matrix := chain[place].args[1]) in traces:
            arc = found[0] * times(*chain[place + 1 :], *chain[:place])
            others = (each for each in system.constraints if each not in (row, traces[matrix]))
            return system_of(system, [at_most(plus(matrix, arc).total_trace()), *others])
    return None


@row_law("open the cycle", "Tr(C ⊕ b r) ≤ 𝟙 ⟺ Tr(C) ⊕ r C∗ b ≤ 𝟙")
def open_cycles(row: Any, system: Conjunction, unknowns: Set[str]) -> Rows:
    """The same law from right to left, for the conditions that hold no unknown."""
    if (matrix := _traced(row)) is None or holds(matrix, unknowns):
        return None
    return _opened(matrix, summands(matrix))


@row_law("turn the cycle", "Tr(C ⊕ B x y⁻ A) ≤ 𝟙 ⟺ Tr(C) ⊕ y⁻ A C∗ B x ≤ 𝟙")
def turn_cycles(row: Any, system: Conjunction, vectors: Set[str]) -> Rows:
    """Bring unknown vectors out of a trace, where they stand in a column times a row."""
    if (matrix := _traced(row)) is None:
        return None
    return _opened(matrix, [arc for arc in summands(matrix) if holds(arc, vectors)])


def _opened(matrix: MatrixExpr, arcs: Sequence[MatrixExpr]) -> list[Any] | None:
    """Tr(matrix) ≤ 𝟙, opened at the last of these terms that is a column times a row."""
    for arc in reversed(arcs):
        if ends := column_and_row(arc):
            rest = total(matrix.semifield, matrix.shape, (t for t in summands(matrix) if t is not arc))
            if (converges := at_most(rest.total_trace())) is sympy.false:
                return [converges]
            return [converges, at_most(times(ends[1], closure(rest), ends[0]).as_scalar())]
    return None


@row_law("separate the blocks", "Tr([A, C; 𝟘, B]) ≤ 𝟙 ⟺ Tr(A) ≤ 𝟙, Tr(B) ≤ 𝟙")
def separate_blocks(row: Any, system: Conjunction, unknowns: Set[str]) -> Rows:
    """No cycle leaves a group of blocks to which no arc leads back."""
    if (matrix := _traced(row)) is None or not holds(matrix, unknowns):
        return None
    terms = [unscaled(term) for term in summands(matrix)]
    grids = [body.rows for _, body in terms if isinstance(body, Blocks)]
    layouts = {tuple(cell.shape for line in grid for cell in line) for grid in grids}
    if len(grids) < len(terms) or len(layouts) != 1:
        return None
    sides = [line[0].shape[0] for line in grids[0]]
    if layouts != {tuple(product(sides, sides))}:
        return None
    places = range(len(sides))
    arcs = [(i, j) for i, j in product(places, places) if any(summands(grid[i][j]) for grid in grids)]
    groups = strongly_connected_components((places, arcs))

    def part(group: Sequence[int]) -> MatrixExpr:
        cells = ([grid[i][j] for i, j in product(group, group)] for grid in grids)
        blocks = (Blocks(matrix.semifield, len(group), *each) for each in cells)
        return plus(*(scalar * each for (scalar, _), each in zip(terms, blocks, strict=True)))

    return [at_most(part(sorted(each)).total_trace()) for each in groups] if len(groups) > 1 else None


@row_law("measure the cycles", "Tr(c A ⊕ B) ≤ 𝟙 ⟺ Tr(B) ≤ 𝟙, c λ(A B∗) ≤ 𝟙")
def solve_traces(row: Any, system: Conjunction, unknowns: Set[str], reach: Reach) -> Rows:
    """Each cycle is made of arcs with a monomial, and of paths between them."""
    if (matrix := _traced(row)) is None or not holds(matrix, unknowns):
        return None
    split = free_and_others(matrix, unknowns)
    if split is None or not 0 < len(split[1]) <= reach.monomials:
        return None
    if (converges := at_most(split[0].total_trace())) is sympy.false:
        return [converges]
    pairs = [(term, times(each, closure(split[0]))) for term, each in split[1]]
    if len(pairs) == 1:
        return [at_most(pairs[0][0].expression() * pairs[0][1].eigenvalue()), converges]
    term, word = words(pairs, fresh_indices(names_of(nodes_in(system)), _POWERS), matrix.shape[0])
    length = sympy.Gt(sum(index for index, _, _ in term.limits), 0, evaluate=False)
    cycles = term.under(monomial(word.trace())).under(Term(word.semifield, where=(length,)))
    return [at_most(cycles.expression()), converges]


@row_law("expand the star", "(c A ⊕ B)∗ = ⨁ₖ c^k (B∗ A)^k B∗")
def expand_stars(row: Any, system: Conjunction, unknowns: Set[str], reach: Reach) -> Rows:
    """Write each star with an unknown as a sum of powers. The system must imply that it converges."""
    sums = {}
    for atom in (each for each in nodes_in(row) if isinstance(each, Inner) and holds(each, unknowns)):
        indices = fresh_indices(names_of(nodes_in(row)), _POWERS)
        if (found := series(atom.matrix, unknowns, indices, reach)) is not None:
            terms = (term.under(monomial(each.as_scalar())) for term, each in found)
            sums[atom] = sum_of(system.semifield, terms)
    return [row.xreplace(sums)] if sums else None


@row_law("go entry by entry", "(A r⁻)⁻ v = ⨁ᵢ ⋀ⱼ vᵢ rⱼ / aᵢⱼ")
def go_by_entries(row: Any, system: Conjunction, unknowns: Set[str], reach: Reach) -> Rows:
    """The last resort for (A r⁻)⁻ v, if r has several monomials: for each row of A, some column will do."""
    semifield = system.semifield
    found = one_atom(row, unknowns, unknowns)
    if found is None or not isinstance((chain := factors(found[1].matrix))[0], Conjugate):
        return None
    *before, last = factors(chain[0].args[1])
    column = times(*chain[1:], Identity(semifield, 1))
    if not isinstance(last, Conjugate) or any(holds(each, unknowns) for each in (*before, column)):
        return None
    matrix = times(*before, Identity(semifield, last.shape[0]))
    taken = names_of(nodes_in(row))
    i, j = islice(fresh_indices(taken, "i j"), 2)
    parts = series(last.args[1], unknowns, fresh_indices(taken | names_of([i, j]), _POWERS), reach)
    needed = regular(chain[0].args[1], unknowns, hypotheses_of(system))
    if parts is None or not is_possible(needed):
        return None
    v, a = Entry(semifield, column, i, 0), Entry(semifield, matrix, i, j)
    scale = terms_in(found[0] * v / a, unknowns)
    if len(scale) != 1 or scale[0].is_indexed:
        return None
    entries = (term.under(scale[0]).under(monomial(Entry(semifield, r, 0, j))) for term, r in parts)
    least = IndexedMeet(
        semifield, sum_of(semifield, entries), [(j, 0, matrix.shape[1] - 1)], NotZero(semifield, a)
    )
    return [at_most(IndexedSum(semifield, least, [(i, 0, matrix.shape[0] - 1)])), *needed]
