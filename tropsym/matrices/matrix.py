"""The matrix that users hold: its constructor, and the names of what can be computed from it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.arguments import read_once
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.graphs.graph import Graph
from tropsym.matrices.cells import Cells, read_arcs, read_cells
from tropsym.matrices.determinant import (
    characteristic_polynomial,
    determinant,
    is_singular,
    minors,
    optimal_permutation,
)
from tropsym.matrices.operators import MatrixAlgebra
from tropsym.matrices.powers import CriticalGraph, critical_graph, cyclicity, transient
from tropsym.matrices.spectrum import (
    Eigenvectors,
    cycle_times,
    eigenvalues,
    eigenvector_of_cycle,
    eigenvectors,
    greatest_eigenvalue,
)
from tropsym.matrices.star import star
from tropsym.matrices.storage import Content
from tropsym.matrices.systems import greatest_solution, reaches_target
from tropsym.matrices.weights import whole_weights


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
            self._fill(semifield, rows._content, rows.conditions)
        elif isinstance(rows, Graph):
            self._fill(semifield, rows, ())
        else:
            self._fill(semifield, whole_weights(semifield, rows) or read_cells(semifield, rows), ())

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_stored_arcs, (self.semifield, self.arcs(), self.shape, self.conditions)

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

    def is_singular(self) -> bool:
        """Whether the matrix is tropically singular: `det()` is 𝟘, or two permutations attain it.

        That is so exactly if its rows lie on one tropical hyperplane.

        >>> from tropsym import MaxPlus
        >>> MaxPlus.matrix([[3, 7], [2, 4]]).is_singular(), MaxPlus.matrix([[3, 7], [2, 6]]).is_singular()
        (False, True)
        """
        self._require_square("The test for singularity")
        return is_singular(self)

    def minors(self, k: int) -> tuple[TropicalExpr, ...]:
        """The determinants of all k×k submatrices, in lexicographic order of their rows and then columns.

        >>> from tropsym import MaxPlus
        >>> MaxPlus.matrix([[1, 3, 2], [0, 4, 1]]).minors(2)
        (5, 2, 6)
        """
        return minors(self, k)

    def charpoly(self, x: Any) -> TropicalExpr:
        """The characteristic polynomial det(A ⊕ x I). Its greatest root is the greatest eigenvalue.

        Of a numeric matrix larger than 8×8 it has only the terms that matter to it as a function.

        >>> from tropsym import MaxPlus
        >>> MaxPlus.matrix([[1, 3, 2], [0, 4, 1], [2, 5, 0]]).charpoly("x")
        x**3 + 4*x**2 + 6*x + 8
        """
        self._require_square("The characteristic polynomial")
        semifield = self.semifield
        x = TropicalSymbol.lifted(semifield, x) if isinstance(x, sympy.Symbol) else semifield(x)
        return characteristic_polynomial(self, x)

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

    def plus(self) -> TropicalMatrix:
        """A⁺ = A A* = A ⊕ A² ⊕ …: as the star, but with the best cycles on the diagonal."""
        return self @ self.star()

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

    def cycle_times(self) -> TropicalMatrix:
        """The limit of x(k)/k for x(k + 1) = A x(k), from any x(0) without 𝟘, as a column.

        Entry i is the greatest mean of a cycle that node i leads to, and 𝟘 if there is none.

        >>> from tropsym import MaxPlus
        >>> list(MaxPlus.matrix([[2, 1], [MaxPlus.zero, 0]]).cycle_times())
        [2, 0]
        """
        self._require_square("A cycle time")
        return cycle_times(self)

    def critical_graph(self) -> CriticalGraph:
        """The `nodes` and `arcs` of the cycles whose mean is the greatest eigenvalue."""
        self._require_square("The critical graph")
        return critical_graph(self)

    def cyclicity(self) -> int:
        """The least σ with A^(k + σ) = λ^σ Aᵏ for all large k. A reducible matrix may have none.

        >>> from tropsym import MaxPlus
        >>> A = MaxPlus.matrix([[-1, 11], [1, MaxPlus.zero]])
        >>> A.eigenvalue(), A.cyclicity(), A.transient()
        (6, 2, 2)
        """
        self._require_square("The cyclicity")
        return cyclicity(self)

    def transient(self) -> int:
        """The least t with A^(k + σ) = λ^σ Aᵏ for all k ≥ t, where σ is the `cyclicity`."""
        self._require_square("The transient")
        return transient(self)

    def solve(self, b: Any) -> GreatestSolution:
        """The greatest x with A x ≤ b, which is (b⁻ A)⁻. Its `solves_equation` says whether A x = b.

        If b is a matrix, so is x, column by column.

        >>> from tropsym import MaxPlus
        >>> x = MaxPlus.matrix([[3, 7], [2, 4]]).solve([8, 6])
        >>> list(x), x.solves_equation
        ([4, 1], True)
        """
        return GreatestSolution(self, TropicalMatrix(self.semifield, [b] if is_value(b) else b))


class GreatestSolution(TropicalMatrix):
    """What `A.solve(b)` returns: the greatest x with A x ≤ b. If it does not solve A x = b, nothing does.

    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.matrix([[2, 5], [3, 3]]).solve([7, 6])
    >>> list(x), x.solves_equation
    ([3, 2], True)
    """

    def __init__(self, matrix: TropicalMatrix, target: TropicalMatrix) -> None:
        super().__init__(matrix.semifield, greatest_solution(matrix, target))
        self._matrix, self._target = matrix, target

    @classmethod
    def _assembled(cls, semifield: Semifield, content: Content, conditions: Iterable[Constraint]) -> Any:
        """What is computed from a solution is a plain matrix."""
        return _assembled(semifield, content, conditions)

    @property
    def target(self) -> TropicalMatrix:
        """The right side b of A x ≤ b."""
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
        symbols = (symbol for side in (self._matrix, self._target) for symbol in side.free_symbols)
        arguments = read_once(self.semifield, symbols, *arguments)
        return GreatestSolution(*(m.subs(*arguments, **options) for m in (self._matrix, self._target)))

    def __reduce__(self) -> tuple[Any, ...]:
        return GreatestSolution, (self._matrix, self._target)


def from_arcs(semifield: Semifield, arcs: Any, size: Any) -> TropicalMatrix:
    """The work of `Semifield.from_arcs`."""
    return _assembled(semifield, read_arcs(semifield, arcs, size), ())


def _from_stored_arcs(
    semifield: Semifield, arcs: Any, shape: tuple[int, int], conditions: Iterable[Constraint]
) -> TropicalMatrix:
    """Pickles name this function."""
    rows: list[dict[int, TropicalExpr]] = [{} for _ in range(shape[0])]
    for i, j, entry in arcs:
        rows[i][j] = entry
    return _assembled(semifield, Cells(rows, shape[1]), conditions)


def _assembled(semifield: Semifield, content: Content, conditions: Iterable[Constraint]) -> TropicalMatrix:
    """Pickles of version 0.1 name this function, with a table of all entries."""
    return TropicalMatrix._assembled(semifield, content, conditions)
