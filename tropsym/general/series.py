"""A matrix with unknown scalars in it, as a sum of monomials times matrices without them."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import reduce
from itertools import product

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.general.formula import holds
from tropsym.general.matrices import (
    Conjugate,
    MatrixExpr,
    MatrixProduct,
    MatrixSum,
    Scaled,
    Shuffle,
    Star,
    Zeros,
    column_and_row,
    plus,
    times,
)
from tropsym.general.terms import Term, terms_in

Series = list[tuple[Term, MatrixExpr]]
"""The indices of each term bind its matrix too."""


@dataclass(frozen=True)
class Reach:
    """How far a star or a trace is written out."""

    monomials: int = 1
    """How many different ones it may hold. More than one make a long formula."""
    spare_powers: int = 0
    """Beyond n - 1. They change no star, and with one the term for the first power is there for n = 1 too."""


def closure(matrix: MatrixExpr) -> MatrixExpr:
    """The star of a matrix, where it converges. That of a column times a row is I ⊕ p r."""
    return plus(matrix**0, matrix) if column_and_row(matrix) else matrix.star()


def by_monomial(matrix: MatrixExpr, names: Set[str]) -> dict[TropicalExpr, MatrixExpr] | None:
    """Monomial in these symbols → its matrix, if the sum is finite."""
    return _grouped(series(matrix, names, None, Reach()), names)


def series(
    matrix: MatrixExpr, names: Set[str], indices: Iterator[sympy.Symbol] | None, reach: Reach
) -> Series | None:
    """None if the laws do not reach. Each star must converge, and takes new `indices`."""
    semifield, parts = matrix.semifield, matrix.args[1:]
    if not holds(matrix, names):
        return [] if isinstance(matrix, Zeros) else [(Term(semifield), matrix)]
    if isinstance(matrix, Star) and indices is not None:
        return _star(parts[0], names, indices, reach)
    if not isinstance(matrix, MatrixSum | MatrixProduct | Scaled | Conjugate):
        return None
    inner = [series(part, names, indices, reach) for part in parts if isinstance(part, MatrixExpr)]
    found = [each for each in inner if each is not None]
    if len(found) < len(inner):
        return None
    if isinstance(matrix, MatrixSum):
        return [pair for each in found for pair in each]
    if isinstance(matrix, MatrixProduct):
        choices = (zip(*choice, strict=True) for choice in product(*found))
        return [(reduce(Term.under, terms), times(*matrices)) for terms, matrices in choices]
    if isinstance(matrix, Conjugate):
        groups = _grouped(found[0], names) or {}
        pairs = [(terms_in(m**-1, names)[0], each.conjugate()) for m, each in groups.items()]
        return pairs if len(pairs) == 1 else None
    scalars = terms_in(parts[0], names)
    if any(term.is_indexed or not term.is_monomial_in(names) for term in scalars):
        return None
    return [(scalar.under(term), each) for scalar in scalars for term, each in found[0]]


def _grouped(found: Series | None, names: Set[str]) -> dict[TropicalExpr, MatrixExpr] | None:
    if found is None or any(term.is_indexed for term, _ in found):
        return None
    groups: dict[TropicalExpr, list[MatrixExpr]] = {}
    for term, matrix in found:
        coefficient = term.without(*term.holding(names))
        groups.setdefault(term.without(*coefficient.powers).expression(), []).append(
            coefficient.expression() * matrix
        )
    return {key: plus(*terms) for key, terms in groups.items()}


def free_and_others(matrix: MatrixExpr, names: Set[str]) -> tuple[MatrixExpr, Series] | None:
    """B and the pairs (m, A) of a finite sum B ⊕ m₁ A₁ ⊕ m₂ A₂ ⊕ …"""
    if (groups := by_monomial(matrix, names)) is None:
        return None
    free = groups.pop(matrix.semifield.one, Zeros(matrix.semifield, *matrix.shape))
    return free, [(terms_in(m, names)[0], each) for m, each in groups.items()]


def words(pairs: Series, indices: Iterator[sympy.Symbol], longest: sympy.Expr) -> tuple[Term, MatrixExpr]:
    """⊕ of the powers 0 … `longest` of m₁ A₁ ⊕ m₂ A₂ ⊕ …, sorted by how often each Aᵢ is a factor."""
    semifield, counts = pairs[0][1].semifield, [next(indices) for _ in pairs]
    limits = tuple((k, sympy.S.Zero, longest) for k in counts)
    where = (sympy.Le(sum(counts), longest, evaluate=False),) if len(counts) > 1 else ()
    powers = (term**k for (term, _), k in zip(pairs, counts, strict=True))
    letters = (each for (_, matrix), k in zip(pairs, counts, strict=True) for each in (matrix, k))
    return reduce(Term.under, powers, Term(semifield, {}, limits, where)), Shuffle(semifield, *letters)


def _star(
    matrix: MatrixExpr, names: Set[str], indices: Iterator[sympy.Symbol], reach: Reach
) -> Series | None:
    """(m A ⊕ B)* = ⊕ₖ mᵏ (B* A)ᵏ B*. If A is a column times a row, one factor A is enough."""
    split = free_and_others(matrix, names)
    if split is None or len(split[1]) > reach.monomials:
        return None
    paths = closure(split[0])
    pairs = [(term, times(paths, each)) for term, each in split[1]]
    if len(pairs) < 2 and all(column_and_row(each) for _, each in pairs):
        return [(Term(matrix.semifield), paths), *((term, times(each, paths)) for term, each in pairs)]
    term, word = words(pairs, indices, matrix.shape[0] - 1 + reach.spare_powers)
    return [(term, times(word, paths))]
