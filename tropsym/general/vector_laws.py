"""The laws by which an unknown vector leaves a system. They bring it to the form of the lemma:

    C x ⊕ b ≤ x and r x ≤ 𝟙 hold for some x without 𝟘   if and only if   Tr(C) ⊕ r C* b ≤ 𝟙.

The solutions are then x = C* u, for b ≤ u ≤ (r C*)⁻. `vectors` are the names of the unknowns that are to
leave, and `unknowns` those of all.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.general.formula import holds, names_of, nodes_in
from tropsym.general.laws import law, row_law
from tropsym.general.linear import Linear, coefficient, is_multiple_of_unknown, linear_in, linear_part
from tropsym.general.matrices import (
    Blocks,
    Conjugate,
    Identity,
    Inner,
    MatrixExpr,
    MatrixInequality,
    MatrixSymbol,
    Transpose,
    Zeros,
    factors,
    times,
    total,
    unscaled,
)
from tropsym.general.regularity import is_possible, regular
from tropsym.general.series import by_monomial, closure
from tropsym.general.systems import (
    Rows,
    at_most,
    atoms_in,
    each_row,
    hypotheses_of,
    multiplier,
    one_atom,
    system_of,
)
from tropsym.general.terms import Term, monomial, spread


def _divisor_and_column(atom: Inner, vectors: Set[str]) -> tuple[MatrixExpr, MatrixExpr] | None:
    """w and v, if the atom is w⁻ v and w holds one of the vectors."""
    first, *rest = factors(atom.matrix)
    if not isinstance(first, Conjugate) or not holds(first, vectors):
        return None
    return first.conjugate(), times(*rest, Identity(atom.semifield, 1))


@law("transpose a scalar", "xᵀ p = pᵀ x")
def untranspose(system: Conjunction, vectors: Set[str]) -> Any:
    def is_turned(atom: Inner) -> bool:
        return any(isinstance(part, Transpose) and holds(part, vectors) for part in nodes_in(atom))

    atoms = {atom for atom in nodes_in(system) if isinstance(atom, Inner) and is_turned(atom)}
    return system.xreplace({atom: atom.matrix.transpose().as_scalar() for atom in atoms})


@row_law("divide by an upper bound", "v ≤ d ⟺ d⁻ v ≤ 𝟙")
def residuate(row: Any, system: Conjunction, vectors: Set[str], unknowns: Set[str]) -> Rows:
    """Write each upper bound of the vectors as a scalar inequality."""
    if not isinstance(row, MatrixInequality) or not holds(row.lhs, vectors) or holds(row.rhs, vectors):
        return None
    needed = regular(row.rhs, unknowns, hypotheses_of(system))
    return [at_most(row.rhs.conjugate() @ row.lhs), *needed] if is_possible(needed) else None


@row_law("commute two scalars", "(r x)(y⁻ p) ≤ λ ⟺ p r x ≤ λ y")
def commute_scalars(row: Any, system: Conjunction, vectors: Set[str], unknowns: Set[str]) -> Rows:
    """Make one quadratic form of a product of two linear ones."""
    found = atoms_in(row, vectors, unknowns)
    if found is None or len(found[1]) != 2 or (scale := multiplier(*found)) is None:
        return None
    for first, second in found[1], found[1][::-1]:
        if (parts := _divisor_and_column(first, vectors)) and not _divisor_and_column(second, vectors):
            divisor, column = parts
            if isinstance(divisor, MatrixSymbol) and not holds(column, vectors):
                return [scale * times(column, second.matrix) <= divisor]
    return None


@law("name a factor", "a b ≤ λ ⟺ a ≤ t, t b ≤ λ for some t")
def name_a_factor(system: Conjunction, vectors: Set[str], unknowns: Set[str], t: TropicalSymbol) -> Any:
    """Put the new unknown t above one factor of a product, in all products that have it."""

    def is_cycle(atom: Inner) -> bool:
        """Whether it has the vectors on both sides, as x⁻ A x does, and so will turn into a trace."""
        parts = _divisor_and_column(atom, vectors)
        return parts is not None and holds(parts[1], vectors)

    def is_product(term: Term, atoms: Sequence[Inner]) -> bool:
        """A factor with other vectors counts beside a cycle, which would take it into the trace."""
        if len(atoms) != 1:
            return bool(atoms)
        return is_cycle(atoms[0]) and not term.without(*atoms).is_monomial_in(unknowns)

    def difficulty(atom: Inner) -> tuple[Any, ...]:
        parts = _divisor_and_column(atom, vectors)
        is_cover = parts is not None and not isinstance(parts[0], MatrixSymbol)
        return is_cover, -atoms.count(atom), is_cycle(atom), parts is not None

    found = {row: atoms_in(row, vectors, unknowns) for row in system.constraints}
    products = {row: each[0] for row, each in found.items() if each and is_product(*each)}
    atoms = [a for term in products.values() for a in term.holding(vectors) if term.exponent(a).is_positive]
    if not atoms:
        return None
    atom = min(atoms, key=difficulty)

    def rows(row: Any) -> Rows:
        if (term := products.get(row)) is None or not (exponent := term.exponent(atom)).is_positive:
            return None
        return [at_most(atom, t), at_most((term.without(atom) * monomial(t, exponent)).expression())]

    return each_row(system, rows)


@row_law("clear the conjugate", "x⁻ v ≤ λ ⟺ λ^-1 v ≤ x")
def clear_conjugates(row: Any, system: Conjunction, vectors: Set[str], unknowns: Set[str]) -> Rows:
    """Move each conjugate with one of the vectors to the right side."""
    found = atoms_in(row, vectors, unknowns)
    if found is None or len(found[1]) != 1:
        return None
    term, (atom,) = found
    if term.exponent(atom).is_negative:  # 𝟙 ≤ r x is a cover with a single row
        divisor, column = atom.matrix, Identity(atom.semifield, 1)
        lower = (term.without(atom) ** (-1 / term.exponent(atom))).expression() * column
    elif (parts := _divisor_and_column(atom, vectors)) and (scale := multiplier(*found)) is not None:
        divisor, column = parts
        lower = scale * column
    else:
        return None
    needed = regular(divisor, unknowns, hypotheses_of(system))
    return [lower <= divisor, *needed] if is_possible(needed) else None


@law("join the bounds", "u ≤ x, v ≤ x ⟺ u ⊕ v ≤ x")
def collect(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Any:
    """Join the inequalities into C x ⊕ b ≤ x and r x ≤ 𝟙."""
    if (parts := linear_in(system, x, unknowns)) is None:
        return None
    new = system_of(system, [*parts.inequalities, *parts.covers, *parts.others])
    return None if new is not sympy.false and set(new.args) == set(system.args) else new


@law("take the greatest solution", "C x ≤ x, r x ≤ 𝟙 ⟹ x ≤ (r C∗)⁻")
def take_greatest(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Any:
    """If any x meets an inequality that gains from a greater x, then the greatest one does."""
    parts = linear_in(system, x, unknowns)
    if parts is None or not parts.covers or at_most(parts.matrix.total_trace()) is sympy.false:
        return None
    known = hypotheses_of(system)
    needed = regular(parts.row, unknowns, known)
    needed += (each for cover in parts.covers for each in regular(cover.rhs, unknowns, known))
    if not is_possible(needed):
        return None
    met = [at_most(cover.rhs.xreplace({x: parts.greatest}).conjugate() @ cover.lhs) for cover in parts.covers]
    return system_of(system, [*parts.inequalities, *met, *parts.others, *needed])


@law("scale the vector up", "v ≤ A (c x) for all great c")
def scale_up(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Any:
    """Without an upper bound, a great multiple of any solution meets v ≤ A x."""
    parts = linear_in(system, x, unknowns)
    if parts is None or not parts.covers or not isinstance(parts.row, Zeros):
        return None
    growing = (times(linear_part(cover.rhs, x), x) for cover in parts.covers)
    needed = [each for part in growing for each in regular(part, unknowns, hypotheses_of(system))]
    return system_of(system, [*parts.inequalities, *parts.others, *needed]) if is_possible(needed) else None


@law("apply the lemma on vectors", "C x ⊕ b ≤ x, r x ≤ 𝟙 for some x ⟺ Tr(C) ⊕ r C∗ b ≤ 𝟙")
def vector_lemma(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Any:
    """Remove x from a system that has the form of the lemma."""
    parts = linear_in(system, x, unknowns)
    if parts is None or parts.covers or any(holds(row, names_of([x])) for row in parts.others):
        return None
    if (converges := at_most(parts.matrix.total_trace())) is sympy.false:
        return converges
    paths = parts.matrix.star() if holds(parts.matrix, unknowns) else closure(parts.matrix)
    in_order = at_most(times(parts.row, paths, parts.lower).as_scalar())
    return system_of(system, [converges, in_order, *parts.others])


@law("stack the vectors", "z = (x, y)")
def stack(system: Conjunction, vectors: Sequence[MatrixSymbol], z: MatrixSymbol, unknowns: Set[str]) -> Any:
    """Write several unknown vectors as the blocks of one, z."""
    semifield, own = z.semifield, names_of(vectors)
    # The terms below each vector. None stands for 𝟙, as if it were one more vector, with a single entry.
    below: dict[Any, list[MatrixExpr]] = {x: [] for x in (*vectors, None)}
    others = []
    for row in system.constraints:
        if isinstance(row, MatrixInequality) and is_multiple_of_unknown(row.rhs, own):
            scalar, y = unscaled(row.rhs)
            below[y] += spread(row.lhs / scalar, own)
        elif found := one_atom(row, own, unknowns):
            below[None].append(found[0] * found[1].matrix)
        else:
            others.append(row.xreplace({x: block_of(z, vectors, x) for x in vectors}))
    # The matrices M of the inequalities M x ≤ y.
    cells: dict[tuple[Any, Any], list[MatrixExpr]] = {(y, x): [] for y in below for x in below}
    for y, term in ((y, term) for y, terms in below.items() for term in terms):
        multiples = ((x, M) for x in vectors if (M := coefficient(term, x, own)) is not None)
        x, cell = next(multiples, (None, term))
        if holds(cell, own):
            return None
        cells[y, x].append(cell)

    def part(rows: Sequence[Any], columns: Sequence[Any]) -> MatrixExpr | None:
        size = {x: 1 if x is None else x.shape[0] for x in below}
        blocks = [total(semifield, (size[y], size[x]), cells[y, x]) for y in rows for x in columns]
        return _blocks_by_monomial(len(columns), blocks, unknowns)

    matrix, lower, upper = part(vectors, vectors), part(vectors, [None]), part([None], vectors)
    if matrix is None or lower is None or upper is None:
        return None
    return system_of(system, [*Linear(z, matrix, lower, upper).inequalities, *others])


def block_of(z: MatrixExpr, vectors: Sequence[MatrixSymbol], x: MatrixSymbol) -> MatrixExpr:
    """The part of a stack of these vectors that is x."""
    semifield, size = x.semifield, x.shape[0]
    cells = (Identity(semifield, size) if y == x else Zeros(semifield, size, y.shape[0]) for y in vectors)
    return times(Blocks(semifield, len(vectors), *cells), z)


def _blocks_by_monomial(width: int, cells: Sequence[MatrixExpr], unknowns: Set[str]) -> MatrixExpr | None:
    """A matrix of blocks as a sum of monomials in the unknown scalars, each times blocks without them."""
    semifield = cells[0].semifield
    terms: dict[Any, list[MatrixExpr]] = {}
    for place, cell in enumerate(cells):
        if (groups := by_monomial(cell, unknowns)) is None:
            return None
        for m, block in groups.items():
            terms.setdefault(m, [Zeros(semifield, *each.shape) for each in cells])[place] = block
    shape = Blocks(semifield, width, *cells).shape
    return total(semifield, shape, (m * Blocks(semifield, width, *blocks) for m, blocks in terms.items()))
