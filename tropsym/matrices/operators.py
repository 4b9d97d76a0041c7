"""The algebra of matrices: sums, products, powers, comparisons and substitution."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any, NoReturn, Self, TypeVar, cast

import sympy

from tropsym.algebra.assumptions import read_claims
from tropsym.algebra.border import calls_from
from tropsym.algebra.claims import Conjunction
from tropsym.algebra.columns import require_declared_signs
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import is_zero, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError, OperationError
from tropsym.limiting import check_limit
from tropsym.matrices.cells import read_cells
from tropsym.matrices.containers import is_sequence, scalar_of
from tropsym.matrices.dispatch import DispatchingMatrix
from tropsym.matrices.products import product
from tropsym.matrices.storage import Cells, require_room
from tropsym.matrices.weights import Weights, greater, on_one_scale
from tropsym.progress import tracked

# A product of two expressions costs about as much as this many terms of an expansion.
_TERMS_PER_PRODUCT = 5
# Any matrix that fits in memory may be squared so often.
_FREE_SQUARINGS = 64


class MatrixAlgebra(DispatchingMatrix):
    """A matrix with its operators. The algorithms for stars, determinants and spectra need no more."""

    # These make pandas and SymPy leave `frame @ A` and `number * A` to this class.
    __pandas_priority__ = 5000
    _op_priority = TropicalExpr._op_priority + 1

    @classmethod
    def identity(cls, semifield: Semifield, size: int) -> Self:
        """𝟙 on the diagonal and 𝟘 elsewhere, as `A ** 0` is."""
        if not isinstance(size, Integral) or size < 1:
            raise InputError(f"The size of a matrix is a positive integer, not {mentioned(size)}.")
        check_limit("terms", size * size, "The matrix would have {} entries")
        rows = [[semifield.one if i == j else semifield.zero for j in range(size)] for i in range(size)]
        return cls._assembled(semifield, rows, ())

    def conjugate(self) -> Self:
        """A⁻: the transpose with every entry inverted, and 𝟘 left as it is.

        >>> from tropsym import MaxTimes
        >>> MaxTimes.matrix([2, 0]).conjugate().conventional()
        Matrix([[1/2, 0]])
        """
        if self._weights:
            return self._like(self._weights.mapped(self._weights.scale.inverse)).transpose()
        return self._like(self._mapped(lambda entry: entry if is_zero(entry) else entry**-1)).transpose()

    def _operand(self, other: Any) -> Self | None:
        """The other side of an operator as a matrix, of which a scalar is the 1×1 case."""
        if isinstance(other, MatrixAlgebra):
            self.semifield.require_same(other.semifield)
            return cast(Self, other)
        if is_value(other := scalar_of(other, self.semifield.zero)):
            return self._assembled(self.semifield, [[self.semifield(other)]], ())
        return (
            self._assembled(self.semifield, read_cells(self.semifield, other), ())
            if is_sequence(other)
            else None
        )

    def __add__(self, given: Any) -> Self:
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

    def __mul__(self, given: Any) -> Self:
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

    def __truediv__(self, given: Any) -> Self:
        return NotImplemented if (other := self._operand(given)) is None else self * other**-1

    def __rtruediv__(self, given: Any) -> Self:
        return NotImplemented if (other := self._operand(given)) is None else other * self**-1

    def __matmul__(self, given: Any) -> Self:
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
        require_room(self.shape[0], other.shape[1])
        if self._weights and other._weights:
            return self._like(product(self._weights, other._weights), other.conditions)
        return self._like(_multiplied_out(self.semifield, self._entries, other._entries), other.conditions)

    def __rmatmul__(self, given: Any) -> Self:
        return NotImplemented if (other := self._operand(given)) is None else other @ self

    def __pow__(self, exponent: Any) -> Self:
        if len(self) == 1:
            return self._like([[self.as_scalar() ** exponent]])
        self._require_square("A power")
        count = exact(exponent) if is_value(exponent) else None
        if count is None or not count.is_Integer or count < 0:
            raise OperationError(
                f"A matrix has the powers 0, 1, 2, … only, not {mentioned(exponent)}. In place of an "
                "inverse there are A.conjugate() and A.solve(b)."
            )
        if count == 0:
            return self.identity(self.semifield, self.shape[0])
        cost = (count.p.bit_length() - _FREE_SQUARINGS) * len(self)
        check_limit("terms", cost, "So high a power would cost as much as {} terms")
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

    def _sympy_(self) -> _Side:
        """Of SymPy's functions only `Eq` takes a matrix. The others would round it through `__float__`."""
        calls = calls_from(sys._getframe(1))
        if [call.path for call in calls] == ["core.relational.Equality.__new__"] and calls[0]["evaluate"]:
            return _Side(self)
        raise sympy.SympifyError("a TropicalMatrix; use its own methods, or .conventional()")

    def __eq__(self, other: object) -> bool:
        """Structural, as for expressions. `equals` compares the entries as functions."""
        if not isinstance(other, MatrixAlgebra):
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

    def equals(self, other: Any, *, given: Any = ()) -> bool:
        """Whether the entries are the same functions, wherever `given` and the conditions of both hold."""
        other = self._operand(other)
        if other is None or other.shape != self.shape:
            return False
        if self._weights and other._weights:
            left, right = on_one_scale(self._weights, other._weights)
            pairs = (
                pair for rows in zip(left.rows, right.rows, strict=True) for pair in zip(*rows, strict=True)
            )
            return self._support == other._support and all(a == b or b <= a <= b for a, b in pairs)
        known = (*self.conditions, *other.conditions, *read_claims(self.semifield, given, [*self, *other]))
        return all(a.equals(b, given=known) for a, b in zip(self, other, strict=True))

    def subs(self, *arguments: Any, **options: Any) -> Self:
        """Substitute in each entry, as in an expression. Values that break a condition are refused."""
        if len(arguments) == 1 and isinstance(arguments[0], Iterator):
            arguments = (list(arguments[0]),)
        require_declared_signs(self.semifield, self.free_symbols, lambda e: e.subs(*arguments, **options))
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
        return self._assembled(
            self.semifield, self._mapped(lambda e: e.subs(*arguments, **options)), remaining
        )

    def compact(self) -> Self:
        """Each entry in its short form; see `TropicalExpr.compact`."""
        return self._like(self._weights or self._mapped(lambda entry: entry.compact()))

    def simplify(self, *, given: Any = ()) -> Self:
        """Each entry without the terms that never matter where `given` and the conditions hold."""
        if self._weights:
            return self._like(self._weights)
        known = (*self.conditions, *read_claims(self.semifield, given, self))
        return self._like(self._mapped(lambda entry: entry.simplify(given=known)))


Matrix = TypeVar("Matrix", bound=MatrixAlgebra)
"""What an algorithm returns is of the class that it was given."""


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


@dataclass(frozen=True)
class _Side:
    """What `sympy.Eq` gets in place of a matrix. It asks this for the equations, entry by entry."""

    matrix: MatrixAlgebra

    def _eval_Eq(self, given: Any) -> Any:
        other = self.matrix._operand(given.matrix if isinstance(given, _Side) else given)
        if other is None:
            raise InputError(f"A matrix can equal a matrix or a scalar, but not {mentioned(given)}.")
        return _entry_by_entry(partial(Equation, other.semifield), self.matrix, other)


def _at_most(lower: MatrixAlgebra, upper: MatrixAlgebra) -> Any:
    return _entry_by_entry(lambda a, b: sympy.true if is_zero(a) else a <= b, lower, upper)


def _entry_by_entry(
    compare: Callable[[TropicalExpr, TropicalExpr], Any], left: MatrixAlgebra, right: MatrixAlgebra
) -> Any:
    if left.shape != right.shape and 1 not in (len(left), len(right)):
        raise InputError(f"Cannot compare a {left._size} matrix with a {right._size} one.")
    count = max(len(left), len(right))
    constraints = map(compare, *(list(side) * (count // len(side)) for side in (left, right)))
    system = Conjunction(left.semifield, *constraints, *left.conditions, *right.conditions)
    if system is sympy.false or not system.constraints:
        return sympy.false if system is sympy.false else sympy.true
    system.presupposed = (*left.conditions, *right.conditions)
    return system
