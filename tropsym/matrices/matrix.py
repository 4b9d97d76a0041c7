"""The matrix itself: its entries, its arithmetic, and the names of what can be computed from it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from numbers import Integral
from typing import TYPE_CHECKING, Any, NoReturn

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.functions import simplify
from tropsym.algebra.nodes import is_zero, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact, is_value
from tropsym.errors import InputError, OperationError
from tropsym.limiting import check_limit
from tropsym.matrices.cells import is_sequence, read_cells
from tropsym.matrices.conditions import agree
from tropsym.matrices.products import product
from tropsym.matrices.weights import Weights, greater, on_one_scale
from tropsym.progress import tracked
from tropsym.rewriting.conjunction import Conjunction
from tropsym.typeset import Reported

if TYPE_CHECKING:
    from tropsym.matrices.residuation import GreatestSolution
    from tropsym.matrices.spectrum import Eigenvectors

Cells = Sequence[Sequence[sympy.Expr]]

# A product of two expressions costs about as much as this many terms of an expansion.
_TERMS_PER_PRODUCT = 5


class _PositionError(InputError, IndexError):
    """An index that does not fit the matrix."""


class TropicalMatrix(Reported):
    """An immutable matrix over a semifield: `+` is ⊕, `@` is the product, and `*` is by a scalar.

    Make one with `T.matrix(rows)`. A flat list gives a column. Entry (i, j) weighs the arc i → j of a graph,
    so that Aᵏ holds the best walks of k arcs.

    >>> from tropsym import MaxPlus, MinPlus
    >>> (MaxPlus.matrix([[3, 7], [2, 4]]) ** 2).tolist()
    [[9, 11], [6, 9]]
    >>> (MinPlus.matrix([[3, 7], [2, 4]]) @ [0, 1]).tolist()
    [[3], [2]]
    """

    # These make NumPy and SymPy leave `array @ A` and `number * A` to this class.
    __array_ufunc__ = None
    _op_priority = TropicalExpr._op_priority + 1

    def __init__(self, semifield: Semifield, rows: Any) -> None:
        if not isinstance(semifield, Semifield):
            raise InputError(f"The first argument is a semifield such as MaxPlus, not {semifield!r}.")
        if isinstance(rows, TropicalMatrix):
            semifield.require_same(rows.semifield)
            self._fill(semifield, rows._weights or rows._entries, rows.conditions)
        else:
            self._fill(semifield, read_cells(semifield, rows), ())

    def _fill(self, semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]) -> None:
        """A matrix without symbols has `_weights`, and builds its `_entries` only on demand."""
        self._semifield, self._conditions = semifield, tuple(dict.fromkeys(conditions))
        self._weights = content if isinstance(content, Weights) else Weights.of(semifield, content)
        self._rows = self._weights.rows if self._weights else _as_entries(semifield, content)

    def _like(self, content: Weights | Cells, conditions: Iterable[Constraint] = ()) -> TropicalMatrix:
        """A matrix computed from this one, which therefore keeps its conditions."""
        return _assembled(self.semifield, content, (*self.conditions, *conditions))

    @staticmethod
    def identity(semifield: Semifield, size: int) -> TropicalMatrix:
        """𝟙 on the diagonal and 𝟘 elsewhere, as `A ** 0` is."""
        if not isinstance(size, Integral) or size < 1:
            raise InputError(f"The size of a matrix is a positive integer, not {size!r}.")
        check_limit("terms", size * size, "The matrix would have {} entries")
        rows = [[semifield.one if i == j else semifield.zero for j in range(size)] for i in range(size)]
        return _assembled(semifield, rows, ())

    @property
    def semifield(self) -> Semifield:
        return self._semifield

    @property
    def conditions(self) -> tuple[Constraint, ...]:
        """What the symbols must meet for the entries to be right. A symbolic `star` brings them in."""
        return self._conditions

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._rows[0])

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        parts = (*self.conditions, *(() if self._weights else self))
        return {symbol for part in parts for symbol in part.free_symbols}

    @cached_property
    def _entries(self) -> tuple[tuple[TropicalExpr, ...], ...]:
        if self._weights is None:
            return self._rows
        constant = cache(partial(self._weights.constant, self.semifield))
        return tuple(tuple(map(constant, row)) for row in self._rows)

    @cached_property
    def _support(self) -> list[list[int]]:
        """For each row, the columns where it is not 𝟘."""
        return [[j for j, e in enumerate(row) if e is not None and not is_zero(e)] for row in self._rows]

    @property
    def _size(self) -> str:
        return "{}×{}".format(*self.shape)

    def tolist(self) -> list[list[TropicalExpr]]:
        """The rows, as lists of tropical expressions."""
        return [list(row) for row in self._entries]

    def conventional(self) -> sympy.ImmutableMatrix:
        """The SymPy matrix of the ordinary values."""
        weights = self._weights
        value = cache(partial(weights.value, self.semifield)) if weights else TropicalExpr.conventional
        return sympy.ImmutableMatrix(*self.shape, [value(entry) for row in self._rows for entry in row])

    def as_scalar(self) -> TropicalExpr:
        """The entry of a 1×1 matrix, such as `x.conjugate() @ A @ x`."""
        if self.shape != (1, 1):
            raise OperationError(
                f"Only a 1×1 matrix is a scalar, and this one is {self._size}. "
                f"Take an entry A[i, j], or {self.semifield}.sum(A) for ⊕ of them all."
            )
        return self[0, 0]

    def __len__(self) -> int:
        return operator.mul(*self.shape)

    def __iter__(self) -> Iterator[TropicalExpr]:
        """The entries, row by row, as in SymPy."""
        return (entry for row in self._entries for entry in row)

    def __getitem__(self, key: Any) -> Any:
        """An entry `A[i, j]`, or `x[i]` of a vector. A slice or a list of indices gives a matrix."""
        height, width = self.shape
        if not isinstance(key, tuple) and 1 in self.shape:
            key = (key, 0) if width == 1 else (0, key)
        if not isinstance(key, tuple) or len(key) != 2:
            raise _PositionError(f"A {self._size} matrix takes two indices: A[i, j], or A[i, :] for a row.")
        rows, columns = _positions(key[0], height, "row"), _positions(key[1], width, "column")
        chosen = [[self._rows[i][j] for j in columns] for i in rows]
        if all(isinstance(index, Integral) for index in key):
            return self._weights.constant(self.semifield, chosen[0][0]) if self._weights else chosen[0][0]
        return self._rearranged(chosen)

    def _rearranged(self, rows: Any) -> TropicalMatrix:
        return self._like(Weights(self._weights.scale, rows) if self._weights else list(rows))

    def _mapped(self, function: Callable[[TropicalExpr], TropicalExpr]) -> list[list[TropicalExpr]]:
        return [list(map(function, row)) for row in self._entries]

    def transpose(self) -> TropicalMatrix:
        return self._rearranged(zip(*self._rows, strict=True))

    T = property(transpose)

    def conjugate(self) -> TropicalMatrix:
        """A⁻: the transpose with every entry inverted, and 𝟘 left as it is.

        >>> from tropsym import MaxTimes
        >>> MaxTimes.matrix([2, 0]).conjugate().conventional()
        Matrix([[1/2, 0]])
        """
        if self._weights:
            return self._like(self._weights.mapped(self._weights.scale.inverse)).transpose()
        return self._like(self._mapped(lambda entry: entry if is_zero(entry) else entry**-1)).transpose()

    def _operand(self, other: Any) -> TropicalMatrix | None:
        """The other side of an operator as a matrix, of which a scalar is the 1×1 case."""
        if isinstance(other, TropicalMatrix):
            self.semifield.require_same(other.semifield)
            return other
        if is_value(other):
            return _assembled(self.semifield, [[self.semifield(other)]], ())
        return TropicalMatrix(self.semifield, other) if is_sequence(other) else None

    def __add__(self, given: Any) -> TropicalMatrix:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other.shape != self.shape:
            if is_value(given):
                raise OperationError(
                    f"Cannot add a scalar to a {self._size} matrix. For c I ⊕ A write c * A**0 + A; "
                    "to add up matrices write sum(rest, first)."
                )
            raise InputError(f"Cannot add a {self._size} matrix and a {other._size} one.")
        if self._weights and other._weights:
            left, right = on_one_scale(self._weights, other._weights)
            rows = map(partial(map, greater), left.rows, right.rows)
            return self._like(Weights(left.scale, rows), other.conditions)
        pairs = zip(self._entries, other._entries, strict=True)
        return self._like([list(map(operator.add, *pair)) for pair in pairs], other.conditions)

    __radd__ = __add__

    def __mul__(self, given: Any) -> TropicalMatrix:
        if (other := self._operand(given)) is None:
            return NotImplemented
        matrix, scalar = (self, other) if len(other) == 1 else (other, self)
        if len(scalar) != 1:
            raise OperationError("* multiplies by a scalar. For the product of two matrices write A @ B.")
        if matrix._weights and scalar._weights:
            weights, factors = on_one_scale(matrix._weights, scalar._weights)
            factor, times = factors.rows[0][0], weights.scale.times
            scaled = weights.mapped(lambda weight: None if factor is None else times(weight, factor))
            return matrix._like(scaled, scalar.conditions)
        return matrix._like(matrix._mapped(partial(operator.mul, scalar.as_scalar())), scalar.conditions)

    __rmul__ = __mul__

    def __truediv__(self, given: Any) -> TropicalMatrix:
        return NotImplemented if (other := self._operand(given)) is None else self * other**-1

    def __rtruediv__(self, given: Any) -> TropicalMatrix:
        return NotImplemented if (other := self._operand(given)) is None else other * self**-1

    def __matmul__(self, given: Any) -> TropicalMatrix:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if self.shape[1] != other.shape[0]:
            advice = (
                "For a scalar use *." if 1 in (len(self), len(other)) else "A flat list is a column; see .T."
            )
            raise InputError(
                f"Cannot multiply a {self._size} matrix by a {other._size} one: "
                f"the first needs as many columns as the second has rows. {advice}"
            )
        if self._weights and other._weights:
            return self._like(product(self._weights, other._weights), other.conditions)
        return self._like(_multiplied_out(self.semifield, self._entries, other._entries), other.conditions)

    def __rmatmul__(self, given: Any) -> TropicalMatrix:
        return NotImplemented if (other := self._operand(given)) is None else other @ self

    def __pow__(self, exponent: Any) -> TropicalMatrix:
        if len(self) == 1:
            return self._like([[self.as_scalar() ** exponent]])
        self._require_square("A power")
        count = exact(exponent) if is_value(exponent) else None
        if count is None or not count.is_Integer or count < 0:
            raise OperationError(
                f"A matrix has the powers 0, 1, 2, … only, not {exponent}. In place of an inverse there are "
                "A.conjugate() and A.solve(b)."
            )
        if count == 0:
            return self.identity(self.semifield, self.shape[0])
        result = self[:, :]
        for bit in bin(count.p)[3:]:
            result = result @ result @ self if bit == "1" else result @ result
        return result

    def __sub__(self, other: Any) -> NoReturn:
        self.semifield.one.__sub__(other)

    __rsub__ = __sub__

    def __neg__(self) -> NoReturn:
        self.semifield.one.__neg__()

    def __le__(self, given: Any) -> Any:
        """The constraints that say so entry by entry. A scalar bounds every entry."""
        return NotImplemented if (other := self._operand(given)) is None else _at_most(self, other)

    def __ge__(self, given: Any) -> Any:
        return NotImplemented if (other := self._operand(given)) is None else _at_most(other, self)

    def __float__(self) -> float:
        return float(self.as_scalar())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The ordinary values, for `numpy.array(A, dtype=float)` and `sympy.Matrix(A)`."""
        import numpy as np

        return np.array(self.conventional().tolist(), dtype=dtype or object)

    def _sympy_(self) -> NoReturn:
        """Keeps SymPy from rounding a 1×1 matrix through `__float__`."""
        raise sympy.SympifyError("a TropicalMatrix; use its own methods, or .conventional()")

    def _latex(self, printer: Any) -> str:
        rows = (" & ".join(map(printer._print, row)) for row in self._entries)
        body = r" \\ ".join(rows)
        given = "".join(rf",\quad {printer._print(condition)}" for condition in self.conditions)
        return rf"\left(\begin{{array}}{{{'c' * self.shape[1]}}} {body} \end{{array}}\right){given}"

    def __eq__(self, other: object) -> bool:
        """Structural, as for expressions. `equals` compares the entries as functions."""
        if not isinstance(other, TropicalMatrix):
            return NotImplemented
        if (self.semifield, self.shape, set(self.conditions)) != (
            other.semifield,
            other.shape,
            set(other.conditions),
        ):
            return False
        return self.equals(other) if self._weights and other._weights else self._rows == other._rows

    def __hash__(self) -> int:
        # One irrational number has several spellings, so of a numeric matrix only the pattern is hashed.
        return hash((self.semifield, self.shape, *map(tuple, self._support if self._weights else self._rows)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _assembled, (self.semifield, self._entries, self.conditions)

    def equals(self, other: Any) -> bool:
        """Whether the entries are the same functions, wherever the conditions of both sides hold."""
        other = self._operand(other)
        if other is None or other.shape != self.shape:
            return False
        if self._weights and other._weights:
            left, right = on_one_scale(self._weights, other._weights)
            pairs = (
                pair for rows in zip(left.rows, right.rows, strict=True) for pair in zip(*rows, strict=True)
            )
            return self._support == other._support and all(a == b or b <= a <= b for a, b in pairs)
        conditions = (*self.conditions, *other.conditions)
        return all(agree(a, b, conditions) for a, b in zip(self, other, strict=True))

    def subs(self, *arguments: Any, **options: Any) -> TropicalMatrix:
        """Substitute in each entry, as in an expression. Values that break a condition are refused."""
        if len(arguments) == 1 and isinstance(arguments[0], Iterator):
            arguments = (list(arguments[0]),)
        remaining = []
        for condition in self.conditions:
            after = condition.subs(*arguments, **options)
            if isinstance(after, Constraint):
                after = after.func(*after.args)
            if after is sympy.false:
                raise InputError(
                    f"This closed form holds only if {unicode_text(condition)}, which these values break. "
                    "Substitute them in the matrix that it came from."
                )
            remaining += [] if after is sympy.true else [after]
        return _assembled(self.semifield, self._mapped(lambda e: e.subs(*arguments, **options)), remaining)

    def simplify(self) -> TropicalMatrix:
        """Each entry without the terms that never matter where the conditions hold."""
        return self._like(self._weights or self._mapped(lambda entry: simplify(entry, self.conditions)))

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"{what} needs a square matrix, but this one is {self._size}.")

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
        from tropsym.matrices.determinant import determinant

        self._require_square("The determinant")
        return determinant(self)

    def optimal_permutation(self) -> tuple[int, ...]:
        """For each row its column, from 0, in a permutation whose weight is `det()`."""
        from tropsym.matrices.determinant import optimal_permutation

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
        from tropsym.matrices.star import star

        self._require_square("The star")
        return star(self)

    def eigenvalue(self) -> TropicalExpr:
        """The greatest λ with A x = λ x for some x ≠ 𝟘: the greatest mean of a cycle, and 𝟘 without one.

        >>> from tropsym import MaxPlus, MinPlus
        >>> MaxPlus.matrix([[3, 7], [2, 4]]).eigenvalue(), MinPlus.matrix([[3, 7], [2, 4]]).eigenvalue()
        (9/2, 3)
        """
        from tropsym.matrices.spectrum import greatest_eigenvalue

        self._require_square("An eigenvalue")
        return greatest_eigenvalue(self)

    def eigenvalues(self) -> tuple[TropicalExpr, ...]:
        """All eigenvalues, the greatest first. Only a reducible matrix can have more than one."""
        from tropsym.matrices.spectrum import eigenvalues

        self._require_square("An eigenvalue")
        return eigenvalues(self)

    def eigenvectors(self, eigenvalue: Any = None) -> Eigenvectors:
        """Columns that generate the eigenspace of an eigenvalue, by default of the greatest.

        They are columns of (A / λ)*, one for each class of critical nodes, with 𝟙 at its first node.

        >>> from tropsym import MaxPlus
        >>> [list(vector) for vector in MaxPlus.matrix([[3, 7], [2, 4]]).eigenvectors()]
        [[0, -5/2]]
        """
        from tropsym.matrices.spectrum import eigenvectors

        self._require_square("An eigenvector")
        return eigenvectors(self, None if eigenvalue is None else self.semifield(eigenvalue))

    def eigenvector(self, *, cycle: Sequence[int]) -> TropicalMatrix:
        """The eigenvector of a cycle (its nodes, from 0), on condition that its mean is the greatest."""
        from tropsym.matrices.spectrum import eigenvector_of_cycle

        self._require_square("An eigenvector")
        return eigenvector_of_cycle(self, cycle)

    def solve(self, b: Any) -> GreatestSolution:
        """The greatest x with A x ≤ b, which is (b⁻ A)⁻. Its `solves_equation` says whether A x = b.

        >>> from tropsym import MaxPlus
        >>> x = MaxPlus.matrix([[3, 7], [2, 4]]).solve([8, 6])
        >>> list(x), x.solves_equation
        ([4, 1], True)
        """
        from tropsym.matrices.residuation import GreatestSolution

        return GreatestSolution(self, TropicalMatrix(self.semifield, [b] if is_value(b) else b))


def _assembled(
    semifield: Semifield, content: Weights | Cells, conditions: Iterable[Constraint]
) -> TropicalMatrix:
    matrix = TropicalMatrix.__new__(TropicalMatrix)
    matrix._fill(semifield, content, conditions)
    return matrix


def _as_entries(semifield: Semifield, cells: Any) -> tuple[tuple[TropicalExpr, ...], ...]:
    return tuple(tuple(map(semifield, row)) for row in cells)


def _positions(index: Any, size: int, noun: str) -> list[int]:
    try:
        if isinstance(index, slice):
            positions = list(range(size)[index])
        else:
            positions = [range(size)[each] for each in (index if is_sequence(index) else [index])]
    except (IndexError, TypeError, ValueError):
        positions = []
    if not positions:
        raise _PositionError(f"There is no {noun} {index!r}: the {noun}s are numbered from 0 to {size - 1}.")
    return positions


def _multiplied_out(semifield: Semifield, left: Cells, right: Cells) -> Cells:
    """The product with sums distributed, so that its entries do not nest."""
    rows = [[terms_of(entry) for entry in row] for row in left]
    columns = [[terms_of(entry) for entry in column] for column in zip(*right, strict=True)]
    count = sum(sum(len(r[k]) for r in rows) * sum(len(c[k]) for c in columns) for k in range(len(right)))
    check_limit(
        "terms", count * _TERMS_PER_PRODUCT, "The product of the matrices would cost as much as {} terms"
    )
    return [
        [
            semifield.sum(
                a * b for ours, theirs in zip(row, column, strict=True) for a in ours for b in theirs
            )
            for column in columns
        ]
        for row in tracked(rows, "multiplying matrices")
    ]


def _at_most(lower: TropicalMatrix, upper: TropicalMatrix) -> Any:
    if lower.shape != upper.shape and 1 not in (len(lower), len(upper)):
        raise InputError(f"Cannot compare a {lower._size} matrix with a {upper._size} one.")
    count = max(len(lower), len(upper))
    pairs = zip(*(list(side) * (count // len(side)) for side in (lower, upper)), strict=True)
    constraints = (a <= b for a, b in pairs if not is_zero(a))
    system = Conjunction(lower.semifield, *constraints, *lower.conditions, *upper.conditions)
    return system if system is sympy.false or system.constraints else sympy.true
