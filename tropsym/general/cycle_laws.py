"""The laws that bring unknown scalars out of traces, stars and conjugates, and into monomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from itertools import islice, product
from typing import Any

import sympy
from sympy.utilities.iterables import strongly_connected_components

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.constraints import Constraint
from tropsym.general.formula import fresh_indices, holds, names_of, nodes_in
from tropsym.general.laws import law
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
from tropsym.general.systems import at_most, each_row, hypotheses_of, single_term, system_of
from tropsym.general.terms import Term, monomial, sum_of, terms_in
from tropsym.rewriting.rules import Rule, rule

_POWERS = "k l m s"


def _traced(row: Any) -> MatrixExpr | None:
    """C, if the row is Tr(C) ≤ 𝟙."""
    is_trace = (
        isinstance(row, Constraint) and isinstance(row.lhs, TotalTrace) and row.rhs == row.semifield.one
    )
    return row.lhs.matrix if is_trace else None


def _atom_in(row: Any, unknowns: Set[str]) -> tuple[Any, Inner] | None:
    """c and r v, if the row is c (r v) ≤ 𝟙, and c is a monomial in the unknowns."""
    term = single_term(row, unknowns)
    atoms = [base for base in term.holding(unknowns) if not base.is_Symbol] if term else []
    if term is None or len(atoms) != 1 or not isinstance(atoms[0], Inner) or holds(atoms[0], term.indices):
        return None
    exponent = term.exponent(atoms[0])
    is_plain = exponent.is_positive and not holds(exponent, term.indices)
    return ((term.without(atoms[0]) ** (1 / exponent)).expression(), atoms[0]) if is_plain else None


@law
def close_cycles(unknowns: Set[str]) -> Rule:
    """Take a condition on paths whose ends hold no unknown into the trace, as one more arc."""

    @rule("close the cycle", law="Tr(C) ⊕ r C∗ b ≤ 𝟙 ⟺ Tr(C ⊕ b r) ≤ 𝟙")
    def closed(system: Conjunction) -> Any:
        traces = {_traced(row): row for row in system.constraints}
        for row in system.constraints:
            if (found := _atom_in(row, unknowns)) is None or holds(found[0], unknowns):
                continue
            chain = factors(found[1].matrix)
            place, *more = (place for place, each in enumerate(chain) if holds(each, unknowns))
            if not more and isinstance(chain[place], Star) and (matrix := chain[place].args[1]) in traces:
                arc = found[0] * times(*chain[place + 1 :], *chain[:place])
                others = (each for each in system.constraints if each not in (row, traces[matrix]))
                return system_of(system, [at_most(plus(matrix, arc).total_trace()), *others])
        return None

    return closed


@law
def open_cycles(unknowns: Set[str]) -> Rule:
    """The same law from right to left, for the conditions that hold no unknown."""

    @rule("open the cycle", law="Tr(C ⊕ b r) ≤ 𝟙 ⟺ Tr(C) ⊕ r C∗ b ≤ 𝟙")
    def opened(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            if (matrix := _traced(row)) is None or holds(matrix, unknowns):
                return None
            return _opened(matrix, summands(matrix))

        return each_row(system, rows)

    return opened


@law
def turn_cycles(vectors: Set[str]) -> Rule:
    """Bring unknown vectors out of a trace, where they stand in a column times a row."""

    @rule("turn the cycle", law="Tr(C ⊕ B x y⁻ A) ≤ 𝟙 ⟺ Tr(C) ⊕ y⁻ A C∗ B x ≤ 𝟙")
    def turned(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            if (matrix := _traced(row)) is None:
                return None
            return _opened(matrix, [arc for arc in summands(matrix) if holds(arc, vectors)])

        return each_row(system, rows)

    return turned


def _opened(matrix: MatrixExpr, arcs: Sequence[MatrixExpr]) -> list[Any] | None:
    """Tr(matrix) ≤ 𝟙, opened at the last of these terms that is a column times a row."""
    for arc in reversed(arcs):
        if ends := column_and_row(arc):
            rest = total(matrix.semifield, matrix.shape, (t for t in summands(matrix) if t is not arc))
            if (converges := at_most(rest.total_trace())) is sympy.false:
                return [converges]
            return [converges, at_most(times(ends[1], closure(rest), ends[0]).as_scalar())]
    return None


@law
def separate_blocks(unknowns: Set[str]) -> Rule:
    """No cycle leaves a group of blocks to which no arc leads back."""

    @rule("separate the blocks", law="Tr([A, C; 𝟘, B]) ≤ 𝟙 ⟺ Tr(A) ≤ 𝟙, Tr(B) ≤ 𝟙")
    def separated(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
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

        return each_row(system, rows)

    return separated


@law
def solve_traces(unknowns: Set[str], reach: Reach) -> Rule:
    """Each cycle is made of arcs with a monomial, and of paths between them."""

    @rule("measure the cycles", law="Tr(c A ⊕ B) ≤ 𝟙 ⟺ Tr(B) ≤ 𝟙, c λ(A B∗) ≤ 𝟙")
    def solved(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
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

        return each_row(system, rows)

    return solved


@law
def expand_stars(unknowns: Set[str], reach: Reach) -> Rule:
    """Write each star with an unknown as a sum of powers. The system must imply that it converges."""

    @rule("expand the star", law="(c A ⊕ B)∗ = ⨁ₖ c^k (B∗ A)^k B∗")
    def expanded(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            sums = {}
            for atom in (each for each in nodes_in(row) if isinstance(each, Inner) and holds(each, unknowns)):
                indices = fresh_indices(names_of(nodes_in(row)), _POWERS)
                if (found := series(atom.matrix, unknowns, indices, reach)) is not None:
                    terms = (term.under(monomial(each.as_scalar())) for term, each in found)
                    sums[atom] = sum_of(system.semifield, terms)
            return [row.xreplace(sums)] if sums else None

        return each_row(system, rows)

    return expanded


@law
def go_by_entries(unknowns: Set[str], reach: Reach) -> Rule:
    """The last resort for (A r⁻)⁻ v, if r has several monomials: for each row of A, some column will do."""

    @rule("go entry by entry", law="(A r⁻)⁻ v = ⨁ᵢ ⋀ⱼ vᵢ rⱼ / aᵢⱼ")
    def written_out(system: Conjunction) -> Any:
        semifield = system.semifield

        def rows(row: Any) -> Iterable[Any] | None:
            found = _atom_in(row, unknowns)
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

        return each_row(system, rows)

    return written_out
