"""Matrix symbols, and all that their operators make.

The constructors keep a normal form. Sums and products are flat, and a scalar factor stands before a whole
product. Like terms and equal neighbours are merged, and nothing is multiplied out. An operation on `Known`
matrices is carried out, so that putting values in is no more than building a formula anew.

`MatrixExpr` has the operators. After it come the matrices that they make, then the scalars, then the
comparisons, and last the functions that build formulas and take them apart. They share a file because each
kind is built from the others. In every node `args[0]` is the semifield, and the operands follow.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import pairwise
from operator import add
from typing import Any, ClassVar, NoReturn

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.anysize import general, no_fixed_size
from tropsym.algebra.claims import both
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    is_zero,
    terms_of,
)
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.arithmetic.exact import is_value
from tropsym.errors import InputError, OperationError
from tropsym.general.formula import Formula, Scalar, read_integer, read_name
from tropsym.matrices import TropicalMatrix
from tropsym.matrices.containers import is_sequence

Shape = tuple[sympy.Expr, sympy.Expr]
_1 = sympy.S.One
_FEW_TERMS = 24


class MatrixExpr(Formula):
    """A matrix of any size, with the operators and methods of `TropicalMatrix`. A 1×1 product is a scalar.

    >>> from tropsym import MaxPlus
    >>> n = sympy.Symbol("n", integer=True, positive=True)
    >>> A, x = MaxPlus.matrix_symbol("A", n, n), MaxPlus.vector_symbol("x", n)
    >>> (x.conjugate() @ A @ x).subs({A: [[1, 2], [3, 4]], x: [0, -2]})
    5
    """

    __array_ufunc__ = None
    __pandas_priority__ = 5000
    _op_priority = TropicalExpr._op_priority + 2
    # Python would otherwise go through `__getitem__` without end.
    __iter__ = None

    @cached_property
    def shape(self) -> Shape:
        return self._shape()

    def _shape(self) -> Shape:
        return self.args[1].shape

    def _sympystr(self, printer: Any) -> str:
        """A + B alone would read back as a sum of scalars."""
        is_plain = isinstance(self, MatrixSymbol) or "@" in self._text or "." in self._text
        return self._text if is_plain else f"{self._text} : {shape_text(self)}"

    def _operand(self, other: Any) -> MatrixExpr | None:
        if is_value(other):
            return Scaled(self.semifield, other, Identity(self.semifield, 1))
        is_matrix = isinstance(other, MatrixExpr) or is_sequence(other)
        return as_matrix(self.semifield, other) if is_matrix else None

    def __add__(self, other: Any) -> Any:
        if is_value(other):
            raise OperationError(
                f"Cannot add a scalar to a {shape_text(self)} matrix. For c I ⊕ A write c * A**0 + A."
            )
        return NotImplemented if (term := self._operand(other)) is None else plus(self, term)

    __radd__ = __add__

    def __mul__(self, other: Any) -> Any:
        if is_value(other):
            return Scaled(self.semifield, other, self)
        if (factor := self._operand(other)) is not None and factor.shape != (1, 1):
            raise OperationError("* multiplies by a scalar. For the product of two matrices write A @ B.")
        return NotImplemented if factor is None else self * factor.as_scalar()

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return self * self.semifield(other) ** -1

    def __matmul__(self, other: Any) -> Any:
        return NotImplemented if (right := self._operand(other)) is None else _lowered(times(self, right))

    def __rmatmul__(self, other: Any) -> Any:
        return NotImplemented if (left := self._operand(other)) is None else _lowered(times(left, self))

    def __pow__(self, exponent: Any) -> MatrixExpr:
        return MatrixPower(self.semifield, self, exponent)

    def __xor__(self, other: Any) -> NoReturn:
        raise OperationError("In Python a power is A**2, not A^2.")

    def __sub__(self, other: Any = None) -> NoReturn:
        self.semifield.one.__sub__(other)

    __rsub__ = __sub__

    def __neg__(self) -> NoReturn:
        self.semifield.one.__neg__()

    def __lt__(self, other: Any) -> NoReturn:
        raise OperationError("Matrices are compared with <= or >=, entry by entry.")

    __gt__ = __lt__

    def __le__(self, other: Any) -> Any:
        """A scalar bounds every entry."""
        return MatrixInequality(self.semifield, self, self._alike(other))

    def __ge__(self, other: Any) -> Any:
        return MatrixInequality(self.semifield, self._alike(other), self)

    def _eval_Eq(self, other: Any) -> Any:
        return MatrixEquation(self.semifield, self, self._alike(other))

    def _alike(self, other: Any) -> MatrixExpr:
        if not is_value(other):
            return as_matrix(self.semifield, other)
        rows, columns = (Ones(self.semifield, side) for side in self.shape)
        return Scaled(self.semifield, other, times(rows, columns.conjugate()))

    def __getitem__(self, key: Any) -> TropicalExpr:
        """An entry `A[i, j]`, or `x[i]` of a vector. As in a `TropicalMatrix`, the first is number 0."""
        if not isinstance(key, tuple) and 1 in self.shape:
            key = (key, 0) if self.shape[1] == 1 else (0, key)
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"A {shape_text(self)} matrix takes two indices, as in A[i, j].")
        return Entry(self.semifield, self, *key)

    def conjugate(self) -> MatrixExpr:
        """A⁻: the transpose with every entry inverted, and 𝟘 left as it is."""
        return Conjugate(self.semifield, self)

    def transpose(self) -> MatrixExpr:
        return Transpose(self.semifield, self)

    T = property(transpose)

    def star(self) -> MatrixExpr:
        """The Kleene star I ⊕ A ⊕ A² ⊕ …, which exists if Tr(A) ≤ 𝟙."""
        return Star(self.semifield, self)

    def plus(self) -> MatrixExpr:
        """A A*."""
        return times(self, self.star())

    def trace(self) -> TropicalExpr:
        """tr A: ⊕ of the diagonal."""
        return MatrixTrace(self.semifield, self)

    def total_trace(self) -> TropicalExpr:
        """Tr(A) = tr A ⊕ … ⊕ tr Aⁿ: the greatest weight of a closed walk of at most n arcs."""
        return TotalTrace(self.semifield, self)

    def eigenvalue(self) -> TropicalExpr:
        """λ(A): the greatest mean of a cycle."""
        return Eigenvalue(self.semifield, self)

    def det(self) -> TropicalExpr:
        return Determinant(self.semifield, self)

    def solve(self, b: Any) -> MatrixExpr:
        """(b⁻ A)⁻. It is the greatest x with A x ≤ b, if b has no 𝟘 and A no column of 𝟘."""
        return times(as_matrix(self.semifield, b).conjugate(), self).conjugate()

    def as_scalar(self) -> TropicalExpr:
        if self.shape != (1, 1):
            raise OperationError(
                f"Only a 1×1 matrix is a scalar, and {unicode_text(self)} is {shape_text(self)}. "
                "Put a row on its left and a column on its right, as in x.conjugate() @ A @ x."
            )
        return Inner(self.semifield, self)

    def equals(self, other: Any, *, given: Any = ()) -> bool:
        """True if the normal forms agree, False if a small size tells them apart, and else undecided."""
        return general().equals(self, as_matrix(self.semifield, other), given)

    def expand(self, *_: Any, **hints: Any) -> MatrixExpr:
        """With products of sums multiplied out."""
        return general().expand(self)

    def simplify(self, *, given: Any = (), **options: Any) -> MatrixExpr:
        """The formula itself, which is in its normal form."""
        return self

    _eval_simplify = compact = simplify

    def conventional(self, *_: Any, **options: Any) -> NoReturn:
        raise no_fixed_size(self)

    tolist = eigenvalues = eigenvectors = eigenvector = optimal_permutation = conventional
    charpoly = minors = cycle_times = critical_graph = cyclicity = transient = conventional


class MatrixSymbol(MatrixExpr):
    """Make one with `T.matrix_symbol` or `T.vector_symbol`. Its entries may be 𝟘, unless it is an unknown."""

    is_symbol = True

    def __new__(cls, semifield: Semifield, name: Any, rows: Any, columns: Any) -> Any:
        shape = read_size(rows), read_size(columns)
        if shape == (1, 1):
            raise InputError(f"A 1×1 matrix is a scalar. Make it with {semifield}.symbols({name!r}).")
        return cls.unevaluated(semifield, read_name(name), *shape)

    @property
    def name(self) -> str:
        return self.args[1].name

    def _shape(self) -> Shape:
        return self.args[2:]

    @property
    def free_symbols(self) -> set[Any]:
        return {self}.union(*(side.free_symbols for side in self.shape))


class Known(MatrixExpr):
    """A `TropicalMatrix` inside a formula."""

    matrix: TropicalMatrix

    def __new__(cls, semifield: Semifield, matrix: Any) -> Any:
        node = sympy.Basic.__new__(cls, semifield)
        node.matrix = matrix if isinstance(matrix, TropicalMatrix) else semifield.matrix(matrix)
        semifield.require_same(node.matrix.semifield)
        return node

    def _shape(self) -> Shape:
        return sympy.Integer(self.matrix.shape[0]), sympy.Integer(self.matrix.shape[1])

    @property
    def func(self) -> Any:
        return lambda semifield: Known(semifield, self.matrix)

    @property
    def free_symbols(self) -> set[Any]:
        return self.matrix.free_symbols

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.matrix,)

    def _xreplace(self, rule: Mapping[Any, Any]) -> tuple[Any, bool]:
        if found := {symbol: rule[symbol] for symbol in self.free_symbols if symbol in rule}:
            return Known(self.semifield, self.matrix.subs(found, simultaneous=True)), True
        return super()._xreplace(rule)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return Known, (self.semifield, self.matrix)

    def _sympyrepr(self, printer: Any) -> str:
        return f"Known({self.semifield}, {printer._print(self.matrix.tolist())})"


class Identity(MatrixExpr):
    def __new__(cls, semifield: Semifield, size: Any) -> Any:
        return cls.unevaluated(semifield, read_size(size))

    def _shape(self) -> Shape:
        return self.args[1], self.args[1]


class Ones(MatrixExpr):
    """The column whose entries are all 𝟙."""

    def __new__(cls, semifield: Semifield, size: Any) -> Any:
        return Identity(semifield, 1) if size == 1 else cls.unevaluated(semifield, read_size(size))

    def _shape(self) -> Shape:
        return self.args[1], _1


class Zeros(MatrixExpr):
    def __new__(cls, semifield: Semifield, rows: Any, columns: Any) -> Any:
        return cls.unevaluated(semifield, read_size(rows), read_size(columns))

    def _shape(self) -> Shape:
        return self.args[1:]


class MatrixSum(MatrixExpr):
    precedence = PRECEDENCE["Add"]

    def __new__(cls, semifield: Semifield, *parts: MatrixExpr) -> Any:
        for left, right in pairwise(parts):
            if left.shape != right.shape:
                raise InputError(f"Cannot add {_described(left)} and {_described(right)}.")
        terms = [term for part in parts for term in summands(as_matrix(semifield, part))]
        known = [term.matrix for term in terms if isinstance(term, Known)]
        like: dict[MatrixExpr, list[TropicalExpr]] = {}
        for scalar, body in (unscaled(term) for term in terms if not isinstance(term, Known)):
            like.setdefault(body, []).append(scalar)
        terms = sorted((Scaled(semifield, semifield.sum(c), body) for body, c in like.items()), key=_place)
        terms += [Known(semifield, reduce(add, known))] if known else []
        if len(terms) < 2:
            return terms[0] if terms else Zeros(semifield, *parts[0].shape)
        return cls.unevaluated(semifield, *terms)


class MatrixProduct(MatrixExpr):
    precedence = PRECEDENCE["Mul"]

    def __new__(cls, semifield: Semifield, *parts: MatrixExpr) -> Any:
        for left, right in pairwise(parts):
            if left.shape[1] != right.shape[0]:
                raise InputError(
                    f"Cannot multiply {_described(left)} by {_described(right)}: "
                    "the first needs as many columns as the second has rows."
                )
        scalars, bodies = zip(*(unscaled(as_matrix(semifield, part)) for part in parts), strict=True)
        if any(isinstance(body, Zeros) for body in bodies):
            return Zeros(semifield, parts[0].shape[0], parts[-1].shape[1])
        # Working from the end that is a vector spares the products of whole matrices.
        step = -1 if parts[-1].shape[1] == 1 else 1
        chain: list[MatrixExpr] = []
        for factor in [each for body in bodies for each in factors(body)][::step]:
            if chain and (merged := _merged(*[chain[-1], factor][::step])) is not None:
                chain[-1:] = factors(merged)
            else:
                chain.append(factor)
        chain = chain[::step] or [Identity(semifield, parts[0].shape[0])]
        body = cls.unevaluated(semifield, *chain) if len(chain) > 1 else chain[0]
        return Scaled(semifield, semifield.product(scalars), body)

    def _shape(self) -> Shape:
        return self.args[1].shape[0], self.args[-1].shape[1]


class Scaled(MatrixExpr):
    """A scalar times a matrix."""

    precedence = PRECEDENCE["Mul"]

    def __new__(cls, semifield: Semifield, scalar: Any, matrix: MatrixExpr) -> Any:
        scalar = semifield(scalar)
        if isinstance(matrix, Scaled):
            scalar, matrix = scalar * matrix.args[1], matrix.args[2]
        if is_zero(scalar) or isinstance(matrix, Zeros):
            return Zeros(semifield, *matrix.shape)
        if scalar == semifield.one:
            return matrix
        if isinstance(matrix, Known) and isinstance(scalar, TropicalConstant):
            return Known(semifield, scalar * matrix.matrix)
        return cls.unevaluated(semifield, scalar, matrix)

    def _shape(self) -> Shape:
        return self.args[2].shape


class Conjugate(MatrixExpr):
    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr) -> Any:
        match matrix:
            case Known():
                return Known(semifield, matrix.matrix.conjugate())
            case Conjugate():
                return matrix.args[1]
            case Identity() | Zeros():
                return matrix.transpose()
            case Scaled() if is_never_zero(matrix.args[1]):
                return Scaled(semifield, matrix.args[1] ** -1, matrix.args[2].conjugate())
        return cls.unevaluated(semifield, matrix)

    def _shape(self) -> Shape:
        return self.args[1].shape[::-1]


class Transpose(MatrixExpr):
    """Of a symbol, since it passes through the other operations."""

    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr) -> Any:
        match matrix:
            case Known():
                return Known(semifield, matrix.matrix.transpose())
            case Transpose():
                return matrix.args[1]
            case Zeros():
                return Zeros(semifield, *matrix.shape[::-1])
            case Ones() | Conjugate(args=(_, Ones())):
                return matrix.conjugate()
            case MatrixProduct():
                return times(*(factor.transpose() for factor in reversed(matrix.args[1:])))
            case MatrixSymbol() | Blocks():
                return cls.unevaluated(semifield, matrix)
        return matrix.func(
            *(part.transpose() if isinstance(part, MatrixExpr) else part for part in matrix.args)
        )

    def _shape(self) -> Shape:
        return self.args[1].shape[::-1]


class Star(MatrixExpr):
    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr) -> Any:
        _require_square(matrix, "The star")
        if isinstance(matrix, Known):
            return Known(semifield, matrix.matrix.star())
        if isinstance(matrix, Zeros | Identity):
            return Identity(semifield, matrix.shape[0])
        return matrix if isinstance(matrix, Star) else cls.unevaluated(semifield, matrix)


class MatrixPower(MatrixExpr):
    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr, exponent: Any) -> Any:
        _require_square(matrix, "A power")
        exponent = read_integer(exponent, "The exponent of a matrix")
        if exponent.is_negative:
            raise OperationError(
                f"A matrix has the powers 0, 1, 2, … only, not {exponent}. In place of an inverse there is "
                "A.conjugate()."
            )
        if isinstance(matrix, Known) and exponent.is_Integer:
            return Known(semifield, matrix.matrix**exponent)
        if exponent == 0 or isinstance(matrix, Identity):
            return Identity(semifield, matrix.shape[0])
        if isinstance(matrix, MatrixPower):
            return cls(semifield, matrix.args[1], matrix.args[2] * exponent)
        return matrix if exponent == 1 else cls.unevaluated(semifield, matrix, exponent)


class Shuffle(MatrixExpr):
    """⊕ of all products of k factors A, l factors B, … in any order. The arguments are A, k, B, l, …"""

    precedence = PRECEDENCE["Add"]

    def __new__(cls, semifield: Semifield, *parts: Any) -> Any:
        letters, counts = parts[::2], tuple(read_integer(count, "A count") for count in parts[1::2])
        if not all(count.is_Integer for count in counts) or not all(isinstance(A, Known) for A in letters):
            used = [(A, count) for A, count in zip(letters, counts, strict=True) if count != 0]
            if len(used) < 2:
                return MatrixPower(semifield, *(used[0] if used else (letters[0], 0)))
            return cls.unevaluated(semifield, *(each for pair in used for each in pair))
        declared = frozenset(ordinary_symbol(symbol) for A in letters for symbol in A.free_symbols)
        return Known(semifield, _words(letters, tuple(map(int, counts)), declared))


@lru_cache(maxsize=1024)
def _words(letters: tuple[Known, ...], counts: tuple[int, ...], declared: frozenset[Any]) -> TropicalMatrix:
    """The terms of a sum over the counts share the shorter products.

    Equal matrices may differ in what is declared of their symbols, so `declared` is part of the cache's key.
    """
    if not any(counts):
        return letters[0].matrix ** 0
    shorter = (
        (A, (*counts[:i], counts[i] - 1, *counts[i + 1 :])) for i, A in enumerate(letters) if counts[i]
    )
    return reduce(add, (A.matrix @ _words(letters, rest, declared) for A, rest in shorter))


class Blocks(MatrixExpr):
    """A matrix of matrices. The arguments are the number of blocks in a row, and the blocks row by row."""

    def __new__(cls, semifield: Semifield, width: Any, *parts: MatrixExpr) -> Any:
        node = cls.unevaluated(semifield, sympy.Integer(width), *parts)
        if all(isinstance(part, Zeros) for part in parts):
            return Zeros(semifield, *node.shape)
        if not all(isinstance(part, Known) for part in parts):
            return node if len(parts) > 1 else parts[0]
        bands = (zip(*(part.matrix.tolist() for part in row), strict=True) for row in node.rows)
        return Known(semifield, [reduce(add, pieces) for band in bands for pieces in band])

    @property
    def rows(self) -> list[Sequence[Any]]:
        width = int(self.args[1])
        return [self.args[start : start + width] for start in range(2, len(self.args), width)]

    def _shape(self) -> Shape:
        return sum(row[0].shape[0] for row in self.rows), sum(part.shape[1] for part in self.rows[0])


class Inner(Scalar):
    """A row times a column, such as x⁻ A x."""

    precedence = PRECEDENCE["Mul"]
    _rank, _ends_a_product = 3, True

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr) -> Any:
        scalar, body = unscaled(matrix)
        if isinstance(body, Known | Identity):
            return scalar * body.matrix.as_scalar() if isinstance(body, Known) else scalar
        if isinstance(body, MatrixSum | Zeros):
            return scalar * semifield.sum(cls(semifield, term) for term in summands(body))
        if halves := column_and_row(body):
            return semifield.product([scalar, *(cls(semifield, half) for half in halves)])
        node = cls.unevaluated(semifield, body)
        return node if body is matrix else scalar * node

    @property
    def matrix(self) -> MatrixExpr:
        return self.args[1]

    def as_scalar(self) -> TropicalExpr:
        return self

    def conjugate(self) -> TropicalExpr:
        """As of a 1×1 matrix: the inverse, and 𝟘 for 𝟘."""
        return self.matrix.conjugate().as_scalar()

    def __matmul__(self, other: Any) -> Any:
        return self.matrix @ other


class SquareFunction(Scalar):
    """A scalar that belongs to a square matrix."""

    _noun: ClassVar[str]
    _is_homogeneous: ClassVar[bool] = False

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr) -> Any:
        _require_square(matrix, cls._noun)
        if isinstance(matrix, Known):
            return cls._of(matrix.matrix)
        if isinstance(matrix, Zeros | Identity):
            return semifield.zero if isinstance(matrix, Zeros) else semifield.one
        if cls._is_homogeneous and isinstance(matrix, Scaled):
            return matrix.args[1] * cls(semifield, matrix.args[2])
        if cls._is_homogeneous and (halves := column_and_row(matrix)):
            return Inner(semifield, times(*halves[::-1]))
        return cls.unevaluated(semifield, matrix)

    @staticmethod
    def _of(matrix: TropicalMatrix, /) -> TropicalExpr:
        raise NotImplementedError

    @property
    def matrix(self) -> MatrixExpr:
        return self.args[1]


class MatrixTrace(SquareFunction):
    _noun, _is_homogeneous, _rank = "The trace", True, 2
    _of = staticmethod(TropicalMatrix.trace)


class Eigenvalue(SquareFunction):
    _noun, _is_homogeneous, _rank = "An eigenvalue", True, 1

    @staticmethod
    def _of(matrix: TropicalMatrix) -> TropicalExpr:
        """Long formulas in the entries stay whole, as multiplying out their cycles would take minutes."""
        if not matrix.free_symbols or sum(len(terms_of(entry)) for entry in matrix) <= _FEW_TERMS:
            return matrix.eigenvalue()
        semifield = matrix.semifield
        letters = {
            entry: TropicalSymbol(semifield, f"v{k}") for k, entry in enumerate(matrix) if not is_zero(entry)
        }
        generic = semifield.matrix([[letters.get(entry, entry) for entry in row] for row in matrix.tolist()])
        return generic.eigenvalue().xreplace({letter: entry for entry, letter in letters.items()})


class Determinant(SquareFunction):
    _noun, _rank = "The determinant", 2
    _of = staticmethod(TropicalMatrix.det)


class TotalTrace(SquareFunction):
    _noun = "Tr"

    @staticmethod
    def _of(matrix: TropicalMatrix) -> TropicalExpr:
        return (matrix @ (matrix**0 + matrix) ** (matrix.shape[0] - 1)).trace()


class Entry(Scalar):
    _rank = 3

    def __new__(cls, semifield: Semifield, matrix: MatrixExpr, row: Any, column: Any) -> Any:
        row, column = read_integer(row, "An index"), read_integer(column, "An index")
        if isinstance(matrix, Known) and row.is_Integer and column.is_Integer:
            return matrix.matrix[int(row), int(column)]
        if isinstance(matrix, Scaled):
            return matrix.args[1] * cls(semifield, matrix.args[2], row, column)
        if isinstance(matrix, Ones) or matrix == Ones(semifield, matrix.shape[1]).conjugate():
            return semifield.one
        return cls.unevaluated(semifield, matrix, row, column)


class GeneralStatement(Formula, Statement):
    precedence = PRECEDENCE["Relational"]

    def __bool__(self) -> NoReturn:
        raise OperationError(
            f"Whether {unicode_text(self)} holds depends on its symbols, so it has no truth value. "
            "Python cannot chain constraints: write g <= x <= h as the bound {x: (g, h)}."
        )

    def conventional(self) -> NoReturn:
        raise no_fixed_size(self)

    def compact(self) -> Any:
        return self


class MatrixInequality(GeneralStatement):
    """`lhs` ≤ `rhs`, entry by entry."""

    def __new__(cls, semifield: Semifield, lhs: MatrixExpr, rhs: MatrixExpr) -> Any:
        if lhs.shape != rhs.shape:
            raise InputError(f"Cannot compare {_described(lhs)} with {_described(rhs)}.")
        if isinstance(lhs, Known) and isinstance(rhs, Known):
            return cls._of(lhs.matrix, rhs.matrix)
        return cls.unevaluated(semifield, lhs, rhs)

    @staticmethod
    def _of(lhs: TropicalMatrix, rhs: TropicalMatrix) -> Any:
        if lhs.free_symbols or rhs.free_symbols:
            return lhs <= rhs
        return sympy.true if (lhs + rhs).equals(rhs) else sympy.false

    @property
    def lhs(self) -> MatrixExpr:
        return self.args[1]

    @property
    def rhs(self) -> MatrixExpr:
        return self.args[2]

    @property
    def inequalities(self) -> tuple[Any, ...]:
        return (self,)


class MatrixEquation(MatrixInequality):
    @staticmethod
    def _of(lhs: TropicalMatrix, rhs: TropicalMatrix) -> Any:
        return both([MatrixInequality._of(lhs, rhs), MatrixInequality._of(rhs, lhs)])

    @property
    def inequalities(self) -> tuple[Any, ...]:
        return self.lhs <= self.rhs, self.rhs <= self.lhs


def as_matrix(semifield: Semifield, value: Any) -> MatrixExpr:
    if isinstance(value, MatrixExpr):
        semifield.require_same(value.semifield)
        return value
    return Known(semifield, value)


def shape_text(matrix: MatrixExpr) -> str:
    """As in m×n."""
    return "×".join(f"({side})" if side.args else str(side) for side in matrix.shape)


def read_size(size: Any) -> sympy.Expr:
    size = read_integer(size, "The size of a matrix")
    if size.is_positive is False:
        raise InputError(f"The size of a matrix is positive, not {size}.")
    return size


def plus(*terms: MatrixExpr) -> MatrixExpr:
    return MatrixSum(terms[0].semifield, *terms)


def total(semifield: Semifield, shape: Iterable[Any], terms: Iterable[MatrixExpr]) -> MatrixExpr:
    """The sum of any number of terms."""
    return plus(Zeros(semifield, *shape), *terms)


def times(*parts: MatrixExpr) -> MatrixExpr:
    """The product as a matrix, even if it is 1×1."""
    return MatrixProduct(parts[0].semifield, *parts)


def summands(matrix: MatrixExpr) -> tuple[MatrixExpr, ...]:
    if isinstance(matrix, MatrixSum):
        return matrix.args[1:]
    return () if isinstance(matrix, Zeros) else (matrix,)


def factors(matrix: MatrixExpr) -> tuple[MatrixExpr, ...]:
    if isinstance(matrix, MatrixProduct):
        return matrix.args[1:]
    return () if isinstance(matrix, Identity) else (matrix,)


def unscaled(matrix: MatrixExpr) -> tuple[TropicalExpr, MatrixExpr]:
    """The scalar factor, and the rest."""
    return matrix.args[1:] if isinstance(matrix, Scaled) else (matrix.semifield.one, matrix)


def column_and_row(matrix: MatrixExpr) -> tuple[MatrixExpr, MatrixExpr] | None:
    """p and r, if the matrix is written as a product p r with a single column in p."""
    scalar, body = unscaled(matrix)
    parts = factors(body)
    cut = next((index for index, part in enumerate(parts) if index and part.shape[0] == 1), None)
    return None if cut is None else (scalar * times(*parts[:cut]), times(*parts[cut:]))


def is_never_zero(scalar: TropicalExpr) -> bool:
    """Whether its form shows that a scalar is not 𝟘. Scalar symbols stand for elements other than 𝟘."""
    if isinstance(scalar, TropicalAdd):
        return any(map(is_never_zero, scalar.operands))
    if isinstance(scalar, TropicalMul):
        return all(map(is_never_zero, scalar.operands))
    if isinstance(scalar, TropicalPow):
        return bool(scalar.exp.is_negative) or is_never_zero(scalar.base)
    if isinstance(scalar, Scalar):
        return scalar._is_never_zero
    return not is_zero(scalar)


def _lowered(matrix: MatrixExpr) -> Any:
    return matrix.as_scalar() if matrix.shape == (1, 1) else matrix


def _merged(left: MatrixExpr, right: MatrixExpr) -> MatrixExpr | None:
    """Two neighbours in a product as one factor, if they can be."""
    if isinstance(left, Known) or isinstance(right, Known):
        is_known = isinstance(left, Known) and isinstance(right, Known)
        return Known(left.semifield, left.matrix @ right.matrix) if is_known else None
    if isinstance(right, Ones) and left == right.conjugate():
        return Identity(left.semifield, 1)
    if isinstance(left, Star) and left == right:
        return left
    (base, first), (other, second) = (
        each.args[1:] if isinstance(each, MatrixPower) else (each, _1) for each in (left, right)
    )
    if base != other or isinstance(base, MatrixProduct):
        return None
    return MatrixPower(left.semifield, base, first + second)


def _place(term: MatrixExpr) -> tuple[Any, ...]:
    """The order of a sum, as in I ⊕ μ⁻¹ A ⊕ B ⊕ g h⁻."""
    body = unscaled(term)[1]
    return not isinstance(body, Identity), body is term, body._text


def _described(matrix: MatrixExpr) -> str:
    return f"{'a matrix' if isinstance(matrix, Known) else unicode_text(matrix)} ({shape_text(matrix)})"


def _require_square(matrix: MatrixExpr, what: str) -> None:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{what} needs a square matrix, not {_described(matrix)}.")
