"""The algebra of matrices: sums, products, powers, comparisons and substitution."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any, NoReturn, Self, TypeVar, cast

import sympy

from tropsym.algebra.arguments import read_once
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
from tropsym.graphs.graph import Graph, mapped, on_one_scale
from tropsym.graphs.products import product
from tropsym.limiting import check_limit
from tropsym.matrices.cells import Cells, read_cells, read_size
from tropsym.matrices.containers import is_sequence, scalar_of
from tropsym.matrices.dispatch import DispatchingMatrix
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
        size = read_size(size)
        return cls._assembled(semifield, Cells([{i: semifield.one} for i in range(size)], size), ())

    def conjugate(self) -> Self:
        """A⁻: the transpose with every entry inverted, and 𝟘 left as it is.

        >>> from tropsym import MaxTimes
        >>> MaxTimes.matrix([2, 0]).conjugate().conventional()
        Matrix([[1/2, 0]])
        """
        if self._weights:
            return self._like(self._weights.mapped(self._weights.scale.inverse)).transpose()
        return self._like(self._mapped(lambda entry: entry**-1)).transpose()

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
            return self._like(Graph(left.scale, _joined(max, left, right), left.width), other.conditions)
        rows = _joined(operator.add, self._cells, other._cells)
        return self._like(Cells(rows, self._width), other.conditions)

    __radd__ = __add__

    def __mul__(self, given: Any) -> Self:
        if (other := self._operand(given)) is None:
            return NotImplemented
        matrix, scalar = (self, other) if len(other) == 1 else (other, self)
        if len(scalar) != 1:
            raise OperationError("* multiplies by a scalar. For the product of two matrices write A @ B.")
        if matrix._weights and scalar._weights and scalar._weights.count:
            weights, factors = on_one_scale(matrix._weights, scalar._weights)
            scaled = weights.mapped(partial(weights.scale.times, factors.rows[0][0]))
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
        if self._weights and other._weights:
            return self._like(product(self._weights, other._weights), other.conditions)
        return self._like(_multiplied_out(self.semifield, self._cells, other._cells), other.conditions)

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
        result = self._like(self._content)
        for bit in bin(count.p)[3:]:
            result = result @ result @ self if bit == "1" else result @ result
        return result

    def __xor__(self, other: Any) -> NoReturn:
        raise OperationError("In Python a power is A**2, not A^2.")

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
        return self.equals(other) if self._weights and other._weights else [*self._rows] == [*other._rows]

    def __hash__(self) -> int:
        # One irrational number has several spellings, so of a numeric matrix only the pattern is hashed.
        rows = self._rows if self._weights else map(dict.items, self._rows)
        return hash((self.semifield, self.shape, *map(frozenset, rows)))

    def equals(self, other: Any, *, given: Any = ()) -> bool:
        """Whether the entries are the same functions, wherever `given` and the conditions of both hold."""
        other = self._operand(other)
        if other is None or other.shape != self.shape:
            return False
        if self._weights and other._weights:
            left, right = on_one_scale(self._weights, other._weights)
            return all(
                ours == theirs
                or (
                    ours.keys() == theirs.keys() and all(theirs[j] <= a <= theirs[j] for j, a in ours.items())
                )
                for ours, theirs in zip(left.rows, right.rows, strict=True)
            )
        zero = self.semifield.zero
        pairs = [
            (ours.get(j, zero), theirs.get(j, zero))
            for ours, theirs in zip(self._cells.rows, other._cells.rows, strict=True)
            for j in ours | theirs
        ]
        known = (*self.conditions, *other.conditions, *read_claims(self.semifield, given, chain(*pairs)))
        return all(a.equals(b, given=known) for a, b in pairs)

    def subs(self, *arguments: Any, **options: Any) -> Self:
        """Substitute in each entry, as in an expression. Values that break a condition are refused."""
        arguments = read_once(self.semifield, symbols := self.free_symbols, *arguments)
        require_declared_signs(self.semifield, symbols, lambda e: e.subs(*arguments, **options))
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
        known = (*self.conditions, *read_claims(self.semifield, given, (e for *_, e in self.arcs())))
        return self._like(self._mapped(lambda entry: entry.simplify(given=known)))


Matrix = TypeVar("Matrix", bound=MatrixAlgebra)
"""What an algorithm returns is of the class that it was given."""


def _joined(
    add: Callable[[Any, Any], Any], left: Graph | Cells, right: Graph | Cells
) -> list[dict[int, Any]]:
    return [
        ours | {j: add(ours[j], entry) if j in ours else entry for j, entry in theirs.items()}
        for ours, theirs in zip(left.rows, right.rows, strict=True)
    ]


def _multiplied_out(semifield: Semifield, left: Cells, right: Cells) -> Cells:
    """The product with sums distributed, so that its entries do not nest."""
    ours, theirs = mapped(left.rows, terms_of), mapped(right.rows, terms_of)
    lengths = [sum(map(len, row.values())) for row in theirs]
    count = sum(len(terms) * lengths[k] for row in ours for k, terms in row.items())
    check_limit(
        "terms", count * _TERMS_PER_PRODUCT, "The product of the matrices would cost as much as {} terms"
    )
    rows = []
    for row in tracked(ours, "multiplying matrices"):
        found: dict[int, list[TropicalExpr]] = {}
        for k, firsts in row.items():
            for j, seconds in theirs[k].items():
                found.setdefault(j, []).extend(a * b for a in firsts for b in seconds)
        rows.append(found)
    return Cells(mapped(rows, semifield.sum), right.width)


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
