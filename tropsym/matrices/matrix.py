"""The matrix that users hold: its constructor, and the names of what can be computed from it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.matrices.cells import read_cells
from tropsym.matrices.determinant import determinant, optimal_permutation
from tropsym.matrices.operators import MatrixAlgebra
from tropsym.matrices.spectrum import (
    Eigenvectors,
    eigenvalues,
    eigenvector_of_cycle,
    eigenvectors,
    greatest_eigenvalue,
)
from tropsym.matrices.star import star
from tropsym.matrices.storage import Cells
from tropsym.matrices.systems import greatest_solution, reaches_target
from tropsym.matrices.weights import Weights


class TropicalMatrix(MatrixAlgebra):
    """An immutable matrix over a semifield: `+` is ⊕, `@` is the product, and `*` is by a scalar.

    Make one with `T.matrix(rows)`. A flat list gives a column. Entry (i, j) weighs the arc i → j of a graph,
    so that Aᵏ holds the best walks of k arcs.

    >>> from tropsym import MaxPlus, MinPlus
    >>> (MaxPlus.matrix([[3, 7], [2, 4]]) ** 2).tolist()
    [[9, 11], [6, 9]]
    >>> (MinPlus.matrix([[3, 7], [2, 4]]) @ [0, 1]).tolist()
    [[3], [2]]
    """

    def __init__(self, semifield: Semifield, rows: Any) -> None:
        if not isinstance(semifield, Semifield):
            raise InputError(
                f"The first argument is a semifield such as MaxPlus, not {mentioned(semifield)}."
            )
        if isinstance(rows, TropicalMatrix):
            semifield.require_same(rows.semifield)
            self._fill(semifield, rows._weights or rows._entries, rows.conditions)
        else:
            self._fill(semifield, read_cells(semifield, rows), ())

    def __reduce__(self) -> tuple[Any, ...]:
        return _assembled, (self.semifield, self._entries, self.conditions)

    def trace(self) -> TropicalExpr:
        """⊕ of the diagonal."""
        self._require_square("The trace")
        return self.semifield.sum(self[i, i] for i in range(self.shape[0]))

    def det(self) -> TropicalExpr:
        """⊕ over all permutations σ of the products of the entries (i, σ(i)): the best assignment's weight.

        >>> from tropsym import MaxPlus, MinPlus
        >>> MaxPlus.matrix([[3, 7], [2, 4]]).det(), MinPlus.matrix([["a", "b"], ["c", 4]]).det()
        (9, 4*a + b*c)
        """
        self._require_square("The determinant")
        return determinant(self)

    def optimal_permutation(self) -> tuple[int, ...]:
        """For each row its column, from 0, in a permutation whose weight is `det()`."""
        self._require_square("A permutation")
        return optimal_permutation(self)

    def star(self) -> TropicalMatrix:
        """The Kleene star I ⊕ A ⊕ A² ⊕ …, whose entries are the weights of the best paths.

        It exists if no cycle weighs more than 𝟙. With symbols, the result's `conditions` say when that is.

        >>> from tropsym import MaxPlus, MinPlus
        >>> MinPlus.matrix([[9, 1, 5], [9, 9, 1], [1, 9, 9]]).star().tolist()
        [[0, 1, 2], [2, 0, 1], [1, 2, 0]]
        >>> MaxPlus.matrix([[-1, "a"], [2, -1]]).star().conditions
        (2*a <= 0,)
        """
        self._require_square("The star")
        return star(self)

    def eigenvalue(self) -> TropicalExpr:
        """The greatest λ with A x = λ x for some x ≠ 𝟘: the greatest mean of a cycle, and 𝟘 without one.

        >>> from tropsym import MaxPlus, MinPlus
        >>> MaxPlus.matrix([[3, 7], [2, 4]]).eigenvalue(), MinPlus.matrix([[3, 7], [2, 4]]).eigenvalue()
        (9/2, 3)
        """
        self._require_square("An eigenvalue")
        return greatest_eigenvalue(self)

    def eigenvalues(self) -> tuple[TropicalExpr, ...]:
        """All eigenvalues, the greatest first. Only a reducible matrix can have more than one."""
        self._require_square("An eigenvalue")
        return eigenvalues(self)

    def eigenvectors(self, eigenvalue: Any = None) -> Eigenvectors[TropicalMatrix]:
        """Columns that generate the eigenspace of an eigenvalue, by default of the greatest.

        They are columns of (A / λ)*, one for each class of critical nodes, with 𝟙 at its first node.

        >>> from tropsym import MaxPlus
        >>> [list(vector) for vector in MaxPlus.matrix([[3, 7], [2, 4]]).eigenvectors()]
        [[0, -5/2]]
        """
        self._require_square("An eigenvector")
        return eigenvectors(self, None if eigenvalue is None else self.semifield(eigenvalue))

    def eigenvector(self, *, cycle: Sequence[int]) -> TropicalMatrix:
        """The eigenvector of a cycle (its nodes, from 0), on condition that its mean is the greatest."""
        self._require_square("An eigenvector")
        return eigenvector_of_cycle(self, cycle)

    def solve(self, b: Any) -> GreatestSolution:
        """The greatest x with A x ≤ b, which is (b⁻ A)⁻. Its `solves_equation` says whether A x = b.

        >>> from tropsym import MaxPlus
        >>> x = MaxPlus.matrix([[3, 7], [2, 4]]).solve([8, 6])
        >>> list(x), x.solves_equation
        ([4, 1], True)
        """
        return GreatestSolution(self, TropicalMatrix(self.semifield, [b] if is_value(b) else b))


class GreatestSolution(TropicalMatrix):
    """The column that `A.solve(b)` returns. If it does not solve A x = b, then nothing does."""

    def __init__(self, matrix: TropicalMatrix, target: TropicalMatrix) -> None:
        super().__init__(matrix.semifield, greatest_solution(matrix, target))
        self._matrix, self._target = matrix, target

    @classmethod
    def _assembled(
        cls, semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]
    ) -> Any:
        """What is computed from a solution is a plain matrix."""
        return _assembled(semifield, content, conditions)

    @property
    def target(self) -> TropicalMatrix:
        """b."""
        return self._target

    @cached_property
    def image(self) -> TropicalMatrix:
        """A x: of all columns of this form, the greatest that stays below b."""
        return self._matrix @ self

    @property
    def solves_equation(self) -> bool:
        """Whether A x = b. With symbols, True means for all of their values, and False for none."""
        return reaches_target(self._matrix, self, self._target)

    def subs(self, *arguments: Any, **options: Any) -> GreatestSolution:
        """The greatest solution of the system with these values."""
        return GreatestSolution(*(m.subs(*arguments, **options) for m in (self._matrix, self._target)))

    def __reduce__(self) -> tuple[Any, ...]:
        return GreatestSolution, (self._matrix, self._target)


def _assembled(
    semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]
) -> TropicalMatrix:
    """Pickles name this function."""
    return TropicalMatrix._assembled(semifield, content, conditions)
