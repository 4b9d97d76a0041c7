"""The laws by which an unknown vector leaves a system. They bring it to the form of the lemma:

    C x ⊕ b ≤ x and r x ≤ 𝟙 hold for some x without 𝟘   if and only if   Tr(C) ⊕ r C* b ≤ 𝟙.

The solutions are then x = C* u, for b ≤ u ≤ (r C*)⁻. Each function makes a `Rule` on systems. `vectors` are
the names of the unknowns that are to leave, and `unknowns` those of all.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, factors_of
from tropsym.general.formula import fresh_names, holds, names_of, nodes_in
from tropsym.general.laws import law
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
    is_never_zero,
    plus,
    times,
    total,
    unscaled,
)
from tropsym.general.regularity import is_possible, regular
from tropsym.general.series import by_monomial, closure
from tropsym.general.systems import (
    Reached,
    at_most,
    each_row,
    hypotheses_of,
    quotient,
    single_term,
    system_of,
    trends,
)
from tropsym.general.terms import Term, monomial, spread
from tropsym.rewriting.rules import Rule, rule


@dataclass(frozen=True)
class Linear:
    """A system as `matrix` x ⊕ `lower` ≤ x and `row` x ≤ 𝟙, with the `others` that do not hold x.

    `covers` are the inequalities v ≤ f(x) in which f grows with x, such as p ≤ A x. They are not convex.
    """

    x: MatrixSymbol
    matrix: MatrixExpr
    lower: MatrixExpr
    row: MatrixExpr
    covers: tuple[MatrixInequality, ...]
    others: tuple[Any, ...]

    @property
    def inequalities(self) -> list[Any]:
        left = plus(times(self.matrix, self.x), self.lower)
        return [sympy.true if isinstance(left, Zeros) else left <= self.x, at_most(self.row @ self.x)]

    @property
    def greatest(self) -> MatrixExpr:
        """(r C*)⁻."""
        return times(self.row, self.matrix.star()).conjugate()


def linear_in(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Linear | None:
    """The parts of a system, if each inequality with x has one of their forms."""
    own, size = names_of([x]), x.shape[0]
    matrices, columns, rows, covers, others = [], [], [], [], []
    for each in system.constraints:
        if not holds(each, own) or isinstance(each, Reached):
            others.append(each)
        elif not isinstance(each, MatrixInequality):
            for term in quotient(each, unknowns):
                part = at_most(term.expression())
                atom, rest = _one_atom(part, own, unknowns) or (None, None)
                if not holds(part, own):
                    others.append(part)
                elif atom is None or rest is None or (row := coefficient(rest * atom.matrix, x, own)) is None:
                    return None
                else:
                    rows.append(row)
        elif _is_multiple_of_one_of(each.rhs, own):
            for term in spread(each.lhs / unscaled(each.rhs)[0], own):
                if not holds(term, own):
                    columns.append(term)
                elif (matrix := coefficient(term, x, own)) is not None:
                    matrices.append(matrix)
                else:
                    return None
        elif not holds(each.lhs, own) and trends(each.rhs, own) == {1}:
            covers.append(each)
        else:
            return None
    sums = zip(((size, size), (size, 1), (1, size)), (matrices, columns, rows), strict=True)
    matrix, lower, row = (_grouped(total(x.semifield, shape, terms), unknowns) for shape, terms in sums)
    return Linear(x, matrix, lower, row, tuple(covers), tuple(others))


def _grouped(matrix: MatrixExpr, unknowns: Set[str]) -> MatrixExpr:
    """With one term for each monomial in the unknown scalars, as in θ⁻¹ (A ⊕ B) ⊕ C."""
    groups = by_monomial(matrix, unknowns)
    return (
        matrix
        if groups is None
        else total(matrix.semifield, matrix.shape, (m * A for m, A in groups.items()))
    )


def _is_multiple_of_one_of(vector: MatrixExpr, names: Set[str]) -> bool:
    scalar, body = unscaled(vector)
    return (
        isinstance(body, MatrixSymbol)
        and holds(body, names)
        and not holds(scalar, names)
        and is_never_zero(scalar)
    )


def coefficient(term: MatrixExpr, x: MatrixSymbol, own: Set[str]) -> MatrixExpr | None:
    """M, if the term is M x."""
    scalar, body = unscaled(term)
    inner = [each for each in factors_of(scalar) if holds(each, own)]
    if len(inner) == 1 and isinstance(inner[0], Inner):  # p (r x) = p r x
        scalar, body = scalar / inner[0], times(body, inner[0].matrix)
    *before, last = factors(body) or [body]
    if last != x or any(holds(each, own) for each in (scalar, *before)):
        return None
    return scalar * times(*before, Identity(x.semifield, x.shape[0]))


def _atoms(row: Any, vectors: Set[str], unknowns: Set[str]) -> tuple[Term, list[Any]] | None:
    """The term of a scalar inequality and its factors with these vectors, if each is a row times a column."""
    term = single_term(row, unknowns) if holds(row, vectors) else None
    atoms = term.holding(vectors) if term else []
    if term is None or not all(isinstance(atom, Inner) for atom in atoms):
        return None
    is_tied = any(holds(each, term.indices) for atom in atoms for each in (atom, term.exponent(atom)))
    return None if is_tied else (term, atoms)


def _rest(term: Term, atoms: Sequence[Any]) -> TropicalExpr | None:
    """c, if the term is (c ⊗ the atoms) to a positive power."""
    exponent, *others = {term.exponent(atom) for atom in atoms}
    return (
        None if others or not exponent.is_positive else (term.without(*atoms) ** (1 / exponent)).expression()
    )


def _one_atom(row: Any, vectors: Set[str], unknowns: Set[str]) -> tuple[Inner, TropicalExpr | None] | None:
    found = _atoms(row, vectors, unknowns)
    return (found[1][0], _rest(*found)) if found and len(found[1]) == 1 else None


def _divisor_and_column(atom: Inner, vectors: Set[str]) -> tuple[MatrixExpr, MatrixExpr] | None:
    """w and v, if the atom is w⁻ v and w holds one of the vectors."""
    first, *rest = factors(atom.matrix)
    if not isinstance(first, Conjugate) or not holds(first, vectors):
        return None
    return first.conjugate(), times(*rest, Identity(atom.semifield, 1))


@law
def untranspose(vectors: Set[str]) -> Rule:
    @rule("transpose a scalar", law="xᵀ p = pᵀ x")
    def turned(system: Conjunction) -> Any:
        def is_turned(atom: Inner) -> bool:
            return any(isinstance(part, Transpose) and holds(part, vectors) for part in nodes_in(atom))

        atoms = {atom for atom in nodes_in(system) if isinstance(atom, Inner) and is_turned(atom)}
        return system.xreplace({atom: atom.matrix.transpose().as_scalar() for atom in atoms})

    return turned


@law
def residuate(vectors: Set[str], unknowns: Set[str]) -> Rule:
    """Write each upper bound of the vectors as a scalar inequality."""

    @rule("divide by an upper bound", law="v ≤ d ⟺ d⁻ v ≤ 𝟙")
    def divided(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            if (
                not isinstance(row, MatrixInequality)
                or not holds(row.lhs, vectors)
                or holds(row.rhs, vectors)
            ):
                return None
            needed = regular(row.rhs, unknowns, hypotheses_of(system))
            return [at_most(row.rhs.conjugate() @ row.lhs), *needed] if is_possible(needed) else None

        return each_row(system, rows)

    return divided


@law
def commute_scalars(vectors: Set[str], unknowns: Set[str]) -> Rule:
    """Make one quadratic form of a product of two linear ones."""

    @rule("commute two scalars", law="(r x)(y⁻ p) ≤ λ ⟺ p r x ≤ λ y")
    def commuted(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            found = _atoms(row, vectors, unknowns)
            if found is None or len(found[1]) != 2 or (rest := _rest(*found)) is None:
                return None
            for first, second in found[1], found[1][::-1]:
                divisor, column = _divisor_and_column(first, vectors) or (None, None)
                if (
                    column is not None
                    and not holds(column, vectors)
                    and isinstance(divisor, MatrixSymbol)
                    and not _divisor_and_column(second, vectors)
                ):
                    return [rest * times(column, second.matrix) <= divisor]
            return None

        return each_row(system, rows)

    return commuted


@law
def name_a_factor(vectors: Set[str], unknowns: Set[str], t: TropicalSymbol) -> Rule:
    """Put the new unknown t above one factor of a product, in all products that have it."""

    def is_product(term: Term, atoms: Sequence[Any]) -> bool:
        """A factor with other vectors counts beside x⁻ A x, which would take it into a trace."""
        if len(atoms) != 1:
            return bool(atoms)
        parts = _divisor_and_column(atoms[0], vectors)
        is_cycle = parts is not None and holds(parts[1], vectors)
        return is_cycle and not term.without(*atoms).is_monomial_in(unknowns)

    @rule("name a factor", law="a b ≤ λ ⟺ a ≤ t, t b ≤ λ for some t")
    def named(system: Conjunction) -> Any:
        found = {row: _atoms(row, vectors, unknowns) for row in system.constraints}
        products = {row: each[0] for row, each in found.items() if each and is_product(*each)}
        atoms = [
            a for term in products.values() for a in term.holding(vectors) if term.exponent(a).is_positive
        ]
        if not atoms:
            return None

        def difficulty(atom: Any) -> tuple[Any, ...]:
            divisor, column = _divisor_and_column(atom, vectors) or (None, atom)
            is_cover = divisor is not None and not isinstance(divisor, MatrixSymbol)
            return (
                is_cover,
                -atoms.count(atom),
                divisor is not None and holds(column, vectors),
                divisor is not None,
            )

        atom = min(atoms, key=difficulty)

        def rows(row: Any) -> Iterable[Any] | None:
            if (term := products.get(row)) is None or not (exponent := term.exponent(atom)).is_positive:
                return None
            return [at_most(atom, t), at_most((term.without(atom) * monomial(t, exponent)).expression())]

        return each_row(system, rows)

    return named


@law
def clear_conjugates(vectors: Set[str], unknowns: Set[str]) -> Rule:
    """Move each conjugate with one of the vectors to the right side."""

    @rule("clear the conjugate", law="x⁻ v ≤ λ ⟺ λ^-1 v ≤ x")
    def cleared(system: Conjunction) -> Any:
        def rows(row: Any) -> Iterable[Any] | None:
            found = _atoms(row, vectors, unknowns)
            if found is None or len(found[1]) != 1:
                return None
            term, (atom,) = found
            if term.exponent(atom).is_negative:  # 𝟙 ≤ r x is a cover with a single row
                scale = (term.without(atom) ** (-1 / term.exponent(atom))).expression()
                divisor, column, rest = atom.matrix, Identity(atom.semifield, 1), scale
            elif (parts := _divisor_and_column(atom, vectors)) and (rest := _rest(*found)) is not None:
                divisor, column = parts
            else:
                return None
            needed = regular(divisor, unknowns, hypotheses_of(system))
            return [rest * column <= divisor, *needed] if is_possible(needed) else None

        return each_row(system, rows)

    return cleared


@law
def collect(x: MatrixSymbol, unknowns: Set[str]) -> Rule:
    """Join the inequalities into C x ⊕ b ≤ x and r x ≤ 𝟙."""

    @rule("join the bounds", law="u ≤ x, v ≤ x ⟺ u ⊕ v ≤ x")
    def collected(system: Conjunction) -> Any:
        if (parts := linear_in(system, x, unknowns)) is None:
            return None
        new = system_of(system, [*parts.inequalities, *parts.covers, *parts.others])
        return None if new is not sympy.false and set(new.args) == set(system.args) else new

    return collected


@law
def take_greatest(x: MatrixSymbol, unknowns: Set[str]) -> Rule:
    """If any x meets an inequality that gains from a greater x, then the greatest one does."""

    @rule("take the greatest solution", law="C x ≤ x, r x ≤ 𝟙 ⟹ x ≤ (r C∗)⁻")
    def taken(system: Conjunction) -> Any:
        parts = linear_in(system, x, unknowns)
        if parts is None or not parts.covers or at_most(parts.matrix.total_trace()) is sympy.false:
            return None
        known = hypotheses_of(system)
        needed = regular(parts.row, unknowns, known)
        needed += (each for cover in parts.covers for each in regular(cover.rhs, unknowns, known))
        if not is_possible(needed):
            return None
        sides = ((cover.rhs.xreplace({x: parts.greatest}), cover.lhs) for cover in parts.covers)
        met = [at_most(rhs.conjugate() @ lhs) for rhs, lhs in sides]
        return system_of(system, [*parts.inequalities, *met, *parts.others, *needed])

    return taken


@law
def scale_up(x: MatrixSymbol, unknowns: Set[str]) -> Rule:
    """Without an upper bound, a great multiple of any solution meets v ≤ A x."""

    @rule("scale the vector up", law="v ≤ A (c x) for all great c")
    def scaled(system: Conjunction) -> Any:
        parts = linear_in(system, x, unknowns)
        if parts is None or not parts.covers or not isinstance(parts.row, Zeros):
            return None
        growing = [linear_part(cover.rhs, x) for cover in parts.covers]
        needed = [
            each for part in growing for each in regular(times(part, x), unknowns, hypotheses_of(system))
        ]
        return (
            system_of(system, [*parts.inequalities, *parts.others, *needed]) if is_possible(needed) else None
        )

    return scaled


def linear_part(vector: MatrixExpr, x: MatrixSymbol) -> MatrixExpr:
    """The sum of the matrices M in the terms M x of a vector."""
    own = names_of([x])
    matrices = (coefficient(term, x, own) for term in spread(vector, own))
    return total(x.semifield, (vector.shape[0], x.shape[0]), (each for each in matrices if each is not None))


@law
def vector_lemma(x: MatrixSymbol, unknowns: Set[str]) -> Rule:
    """Remove x from a system that has the form of the lemma."""

    @rule("apply the lemma on vectors", law="C x ⊕ b ≤ x, r x ≤ 𝟙 for some x ⟺ Tr(C) ⊕ r C∗ b ≤ 𝟙")
    def eliminated(system: Conjunction) -> Any:
        parts = linear_in(system, x, unknowns)
        if parts is None or parts.covers or any(holds(row, names_of([x])) for row in parts.others):
            return None
        if (converges := at_most(parts.matrix.total_trace())) is sympy.false:
            return converges
        paths = parts.matrix.star() if holds(parts.matrix, unknowns) else closure(parts.matrix)
        return system_of(
            system, [converges, at_most(times(parts.row, paths, parts.lower).as_scalar()), *parts.others]
        )

    return eliminated


def stacked_symbol(system: Conjunction, vectors: Sequence[MatrixSymbol], taken: Set[str]) -> MatrixSymbol:
    name = next(fresh_names("z w v", taken | names_of(nodes_in(system))))
    return MatrixSymbol(system.semifield, name, sum(x.shape[0] for x in vectors), 1)


def block_of(z: MatrixExpr, vectors: Sequence[MatrixSymbol], x: MatrixSymbol) -> MatrixExpr:
    """The part of a stack of these vectors that is x."""
    semifield, size = x.semifield, x.shape[0]
    cells = (Identity(semifield, size) if y == x else Zeros(semifield, size, y.shape[0]) for y in vectors)
    return times(Blocks(semifield, len(vectors), *cells), z)


@law
def stack(vectors: Sequence[MatrixSymbol], z: MatrixSymbol, unknowns: Set[str]) -> Rule:
    """Write several unknown vectors as the blocks of one, z."""
    semifield, own = z.semifield, names_of(vectors)

    def blocks(width: int, cells: Sequence[MatrixExpr]) -> MatrixExpr | None:
        groups = [by_monomial(cell, unknowns) for cell in cells]
        found = [each for each in groups if each is not None]
        if len(found) < len(groups):
            return None
        terms = (
            m
            * Blocks(
                semifield,
                width,
                *(g.get(m, Zeros(semifield, *c.shape)) for g, c in zip(found, cells, strict=True)),
            )
            for m in dict.fromkeys(m for each in found for m in each)
        )
        return total(semifield, Blocks(semifield, width, *cells).shape, terms)

    @rule("stack the vectors", law="z = (x, y)")
    def stacked(system: Conjunction) -> Any:
        left: dict[Any, list[MatrixExpr]] = {x: [] for x in (*vectors, None)}
        others = []
        for row in system.constraints:
            atom, rest = _one_atom(row, own, unknowns) or (None, None)
            if isinstance(row, MatrixInequality) and _is_multiple_of_one_of(row.rhs, own):
                scalar, x = unscaled(row.rhs)
                left[x] += spread(row.lhs / scalar, own)
            elif atom is not None and rest is not None:
                left[None].append(rest * atom.matrix)
            else:
                others.append(row.xreplace({x: block_of(z, vectors, x) for x in vectors}))
        cells: dict[tuple[Any, Any], list[MatrixExpr]] = {(y, x): [] for y in left for x in left}
        for y, term in ((y, term) for y, terms in left.items() for term in terms):
            found = {x: each for x in vectors if (each := coefficient(term, x, own)) is not None}
            if not found and holds(term, own):
                return None
            column = next(iter(found), None)
            cells[y, column].append(term if column is None else found[column])

        def part(rows: Sequence[Any], columns: Sequence[Any]) -> MatrixExpr | None:
            pairs = [(y, x) for y in rows for x in columns]
            shapes = ([1 if side is None else side.shape[0] for side in pair] for pair in pairs)
            return blocks(
                len(columns), [total(semifield, s, cells[p]) for s, p in zip(shapes, pairs, strict=True)]
            )

        matrix, lower, upper = part(vectors, vectors), part(vectors, [None]), part([None], vectors)
        if matrix is None or lower is None or upper is None:
            return None
        return system_of(system, [*Linear(z, matrix, lower, upper, (), ()).inequalities, *others])

    return stacked
