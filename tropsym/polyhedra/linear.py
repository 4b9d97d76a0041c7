"""Exact linear algebra on rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from math import comb, gcd, prod

from flint import fmpq_mat, fmpz_mat

from tropsym.arithmetic.atoms import AtomRing
from tropsym.arithmetic.combinations import TERMS_PER_ATOM, are_clearable_roots
from tropsym.arithmetic.formal import LONG_IRRATIONALS
from tropsym.arithmetic.real import Real, Scalar, divide, sign, whole
from tropsym.limiting import check_limit
from tropsym.polyhedra.rows import Row, is_rational, normalized

_LARGEST_BY_MINORS = 6


def minus_multiple(vector: Sequence[Scalar], factor: Scalar, other: Sequence[Scalar]) -> list[Scalar]:
    return [a - factor * b if b else a for a, b in zip(vector, other, strict=True)]


class Echelon:
    """Equations in reduced echelon form. Each gives its last variable in terms of earlier, free ones."""

    def __init__(self, equations: Iterable[Row] = ()) -> None:
        self.pivots: dict[int, Sequence[Scalar]] = {}
        for equation in equations:
            self.add(equation)

    def reduced(self, row: Sequence[Scalar]) -> Row:
        """The row with the equations substituted into it."""
        for column, equation in self.pivots.items():
            if row[column]:
                row = minus_multiple(row, row[column], equation)
                row[column] = 0
        return tuple(row)

    def restricted(self, rows: Iterable[Row]) -> list[Row]:
        """The rows as normalized inequalities on the solutions of the equations."""
        return [normalized(self.reduced(row)) for row in rows] if self.pivots else list(rows)

    def add(self, equation: Row) -> bool:
        """Add an equation that is consistent with the others. False if it follows from them."""
        row = self.reduced(equation)
        column = next((j for j in reversed(range(len(row) - 1)) if sign(row[j])), None)
        if column is None:
            return False
        pivot = [divide(entry, row[column]) if sign(entry) else 0 for entry in row]
        for other, known in self.pivots.items():
            if known[column]:
                self.pivots[other] = minus_multiple(known, known[column], pivot)
        self.pivots[column] = pivot
        return True

    def equations(self) -> list[Row]:
        return [normalized(self.pivots[column]) for column in sorted(self.pivots)]


def cancelling_weights(vectors: Sequence[Sequence[Scalar]]) -> list[int] | None:
    """Positive weights under which integer vectors add up to zero, if they are unique up to a factor."""
    kernel, dimension = fmpz_mat(vectors).transpose().nullspace()  # type: ignore[arg-type]
    if dimension != 1:
        return None
    weights = [int(kernel[index, 0]) for index in range(len(vectors))]
    divisor = gcd(*weights) * (1 if weights[0] > 0 else -1)
    return [weight // divisor for weight in weights] if all(w * divisor > 0 for w in weights) else None


def inverse_columns(matrix: Sequence[Sequence[Scalar]]) -> list[list[Scalar]] | None:
    """The columns of the inverse of a square matrix, or None if it is singular."""
    size = len(matrix)
    if all(map(is_rational, matrix)):
        try:
            inverse = fmpq_mat(matrix).inv().transpose().tolist()  # type: ignore[arg-type]
        except ZeroDivisionError:
            return None
        return [[whole(entry) for entry in column] for column in inverse]
    if size <= _LARGEST_BY_MINORS:
        return _inverse_by_minors(matrix)
    _check_determinant(matrix)
    # Pivots are taken from the right, so the matrix stands to the right of the identity.
    echelon = Echelon((*(int(i == j) for j in range(size)), *row, 0) for i, row in enumerate(matrix))
    if min(echelon.pivots) < size:
        return None
    return [[echelon.pivots[size + i][j] for i in range(size)] for j in range(size)]


def _check_determinant(matrix: Sequence[Sequence[Scalar]]) -> None:
    """With an unrelated irrational number in each entry, the determinant has a term for each permutation."""
    # Formal numbers count their own work.
    rows = [[entry for entry in row if type(entry) is Real] for row in matrix]
    atoms = {atom for row in rows for entry in row for atom in entry.atoms}
    if not are_clearable_roots(atoms):
        counts = sorted(filter(None, map(len, rows)))
        choices = prod(max(1, count - taken) for taken, count in enumerate(counts))
        generators = AtomRing(atoms).polynomials.nvars()
        cost = TERMS_PER_ATOM * min(choices, comb(generators + len(counts), generators))
        check_limit(
            "terms", cost, "These irrational numbers would cost about as much as {} terms", LONG_IRRATIONALS
        )


def _inverse_by_minors(matrix: Sequence[Sequence[Scalar]]) -> list[list[Scalar]] | None:
    """Cramer's rule divides only once. Quotients of unrelated irrational numbers swell in elimination."""

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Scalar:
        if not rows:
            return 1
        entries = ((k, matrix[rows[0]][column]) for k, column in enumerate(columns))
        return sum((-1) ** k * entry * minor(rows[1:], _except(columns, k)) for k, entry in entries if entry)

    every = tuple(range(len(matrix)))
    determinant = minor(every, every)
    if not sign(determinant):
        return None
    return [
        [divide((-1) ** (i + j) * minor(_except(every, i), _except(every, j)), determinant) for j in every]
        for i in every
    ]


def _except(indices: tuple[int, ...], position: int) -> tuple[int, ...]:
    return indices[:position] + indices[position + 1 :]
