"""The four idempotent semifields. They are isomorphic, and all that tells them apart is in this file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy.core.sympify import converter

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.conventional import from_conventional, to_conventional
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import check_count
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalMul, TropicalPow, TropicalSymbol
from tropsym.algebra.polynomial import from_table
from tropsym.algebra.protocols import SympyProtocols
from tropsym.algebra.standins import sympified
from tropsym.arithmetic.logarithms import exponential, logarithm
from tropsym.arithmetic.real import Scalar, from_sympy, sign, to_sympy
from tropsym.errors import InputError, OperationError
from tropsym.typeset import Typeset

if TYPE_CHECKING:
    from tropsym.matrices import TropicalMatrix

_LARGEST_SHARED = 1000


class Semifield(Typeset, sympy.Atom):
    """One of `MaxPlus`, `MinPlus`, `MaxTimes` and `MinTimes`. In max-plus, `+` is max and `*` is plus.

    Make symbols, and write formulas with `+`, `*`, `/` and `**`. There is no subtraction.

    >>> from tropsym import MaxPlus, minimize
    >>> x, y = MaxPlus.symbols("x y")
    >>> f = 2 * x + x**-1
    >>> f.conventional(), f(3), minimize(f, {x: (0, 1)}).value
    (Max(-x, x + 2), 5, 2)

    Or read them from text or LaTeX, in tropical or in ordinary notation.

    >>> f == MaxPlus.parse("2x + x^-1") == MaxPlus.from_conventional("max(x + 2, -x)")
    True

    Two plain numbers add as usual, so call the semifield to make one of them tropical.

    >>> MaxPlus(2) + 3, MaxPlus(2) * 3, MinTimes(2) + 3, MinTimes(2) * 3
    (3, 5, 2, 6)

    The neutral elements are `zero` and `one`, which in max-plus are -∞ and 0. So `1 * x` is not x, and many
    terms are added with `MaxPlus.sum`, not with Python's `sum`. `MaxPlus.matrix(rows)` makes a matrix. Next,
    see `minimize`, `solve`, `roots`, `plot` and `latex` in tropsym.
    """

    addition: str
    """What ⊕ is: "max" or "min"."""
    multiplication: str
    """What ⊗ is: "plus" or "times"."""

    def __new__(cls, addition: str, multiplication: str) -> Self:
        semifield = super().__new__(cls)
        semifield.addition, semifield.multiplication = addition, multiplication
        return semifield

    @cached_property
    def name(self) -> str:
        """The name in text and on the command line, such as "max-plus"."""
        return f"{self.addition}-{self.multiplication}"

    @cached_property
    def direction(self) -> int:
        """1 where the semifield's order is the usual one, and -1 where it is the reverse."""
        return 1 if self.addition == "max" else -1

    @cached_property
    def is_multiplicative(self) -> bool:
        """Whether ⊗ is the ordinary product."""
        return self.multiplication == "times"

    @cached_property
    def zero(self) -> TropicalConstant:
        """𝟘, the neutral element of ⊕."""
        return TropicalConstant.at_level(self, None)

    @cached_property
    def one(self) -> TropicalConstant:
        """𝟙, the neutral element of ⊗."""
        return TropicalConstant.at_level(self, 0)

    @cached_property
    def ends(self) -> tuple[sympy.Expr, sympy.Expr]:
        """The ordinary values of 𝟘 and of the opposite end, which is no element."""
        ends = (sympy.S.Zero if self.is_multiplicative else -sympy.oo), sympy.oo
        return ends if self.direction > 0 else (ends[1], ends[0])

    def __call__(self, value: Any) -> TropicalExpr:
        """The element with this ordinary value. Text is parsed, and an expression of the semifield passes."""
        if isinstance(value, TropicalExpr):
            self.require_same(value.semifield)
            return value
        if type(value) is int and abs(value) <= _LARGEST_SHARED:
            return self._small_integer(value)
        if hasattr(value, "as_scalar"):  # a 1×1 matrix, such as x⁻ A x
            return self(value.as_scalar())
        if isinstance(value, list | tuple):
            raise OperationError(
                f"{self}(...) takes one value, not a {type(value).__name__}. "
                f"For a matrix or a vector write {self}.matrix(rows)."
            )
        return self.parse(value) if isinstance(value, str) else TropicalConstant(self, value)

    @cached_property
    def _small_integer(self) -> Callable[[int], TropicalExpr]:
        """Large problems repeat a few numbers many thousand times."""
        return cache(partial(TropicalConstant, self))

    def require_same(self, other: Semifield) -> None:
        """Raise `OperationError` unless `other` is this semifield."""
        if other is not self:
            raise OperationError(
                f"Cannot mix {self} ({self.name}) with {other} ({other.name}). "
                "Build both from one semifield, or carry a value over with .conventional()."
            )

    def symbols(self, names: str | Sequence[str], **assumptions: bool) -> Any:
        """Symbols, named as in `sympy.symbols`: "x y", "x1:4".

        Assumptions such as `nonnegative=True` are SymPy's, and speak of the ordinary value.

        >>> MaxPlus.symbols("a x1:3")
        (a, x1, x2)
        """
        check_count(names)
        try:
            return sympy.symbols(names, cls=lambda name: TropicalSymbol(self, name, **assumptions))
        except InputError:
            raise
        except (ValueError, TypeError) as error:
            raise InputError(f"Cannot make symbols of {names!r}: {error}. Write them as 'x y'.") from None

    def family(self, name: str) -> Any:
        """Symbols a[i] or a[i, j], for use in `sum`."""
        return general().Family(self, name)

    def matrix_symbol(self, name: str, rows: Any, columns: Any) -> Any:
        """A matrix of any size. The sizes are integers or ordinary SymPy symbols."""
        return general().MatrixSymbol(self, name, rows, columns)

    def vector_symbol(self, name: str, size: Any) -> Any:
        """A column of any size."""
        return self.matrix_symbol(name, size, 1)

    def identity(self, size: Any) -> Any:
        """The identity matrix: a `TropicalMatrix` if the size is a number, and else a formula."""
        return general().worked_out(general().Identity(self, size))

    def ones(self, size: Any) -> Any:
        """The column whose entries are all 𝟙; see `identity`."""
        return general().worked_out(general().Ones(self, size))

    def sum(self, items: Any, *limits: Any, where: Any = None) -> TropicalExpr:
        """⊕ of the items, and 𝟘 of none. Python's own `sum` would add a term 0.

        With limits such as (i, 1, M), it is ⊕ of one term over the indices that meet the conditions `where`.
        """
        if limits or where is not None:
            return general().indexed_sum(self, items, limits, where)
        return TropicalAdd(self, *items)

    def product(self, items: Iterable[Any]) -> TropicalExpr:
        """⊗ of the items, and 𝟙 of none."""
        return TropicalMul(self, *items)

    def polynomial(
        self, coefficients: Iterable[Any], exponent_rows: Iterable[Iterable[Any]], symbols: Any
    ) -> TropicalExpr:
        """⊕ᵢ aᵢ x₁^pᵢ₁ ⋯ x_N^pᵢN, from the aᵢ, the rows of p and the symbols x.

        >>> MaxPlus.polynomial([2, 0], [[1, -1], [0, 3]], MaxPlus.symbols("x y"))
        2*x*y**(-1) + y**3
        """
        return from_table(self, coefficients, exponent_rows, symbols)

    def parse(self, text: str, *, symbols: Iterable[sympy.Symbol] = (), evaluate: bool = True) -> Any:
        """Read tropical text: an expression, or a constraint.

        `symbols` are ordinary symbols, with their assumptions, for the names in exponents and in [ ].
        With `evaluate=False` nothing is merged or sorted.

        >>> MaxPlus.parse("2x₁⁻¹ ⊕ (−1/2) ⊗ x_2^3")
        2*x1**(-1) + (-1/2)*x_2**3
        """
        from tropsym.reading.formulas import read_tropical

        return read_tropical(self, text, symbols=symbols, evaluate=evaluate)

    def from_conventional(self, expr: Any, *, symbols: Iterable[sympy.Symbol] = ()) -> TropicalExpr:
        """The tropical form of an ordinary SymPy expression, or of its text.

        `symbols` are ordinary symbols, with their assumptions, for names in the text.

        >>> MaxPlus.from_conventional("max(|3a - b + 2|, 1)")
        2*a**3*b**(-1) + (-2)*a**(-3)*b + 1
        """
        from tropsym.reading.formulas import read_conventional

        if isinstance(expr, str):
            return read_conventional(self, expr, symbols=symbols)
        return from_conventional(self, expr)

    def matrix(self, rows: Any) -> TropicalMatrix:
        """A matrix over the semifield, from its rows."""
        from tropsym.matrices import TropicalMatrix

        return TropicalMatrix(self, rows)

    def from_arcs(self, arcs: Any, size: int | tuple[int, int] | None = None) -> TropicalMatrix:
        """The sparse matrix of some (i, j, weight). Nodes count from 0, and parallel arcs are added with ⊕.

        >>> MinPlus.from_arcs([(0, 1, 4), (1, 0, 0), (0, 1, 3)]).tolist()
        [[oo, 3], [0, oo]]
        """
        from tropsym.matrices.matrix import from_arcs

        return from_arcs(self, arcs, size)

    def blocks(self, rows: Any) -> TropicalMatrix:
        """The matrix of some rows of blocks. None stands for a block of 𝟘 of the size that fits.

        >>> MaxPlus.blocks([[[[1, 2], [3, 4]], [5, 6]], [None, 7]]).tolist()
        [[1, 2, 5], [3, 4, 6], [-oo, -oo, 7]]
        """
        from tropsym.matrices.blocks import from_blocks

        return general().blocks(self, rows) if has_any_size(rows) else from_blocks(self, rows)

    def level_of(self, value: sympy.Expr) -> Scalar | None:
        """The image of an exact ordinary value in max-plus, where 𝟙 is 0. None stands for 𝟘."""
        if value is self.ends[0]:
            return None
        is_infinite = value is sympy.oo or value is sympy.S.NegativeInfinity
        if is_infinite or (self.is_multiplicative and not _may_be_positive(value)):
            numbers = "positive numbers" if self.is_multiplicative else "real numbers"
            raise InputError(
                f"{value} is not an element of the semifield {self.name}, "
                f"which holds the {numbers} and 𝟘 = {self.ends[0]}."
            )
        level = logarithm(value) if self.is_multiplicative else from_sympy(value)
        return level if self.direction > 0 else -level

    def value_at(self, level: Scalar | None) -> sympy.Expr:
        """The inverse of `level_of`."""
        if level is None:
            return self.ends[0]
        level = level if self.direction > 0 else -level
        return exponential(level) if self.is_multiplicative else to_sympy(level)

    # An expression builds all other nodes through its semifield, as it does sums and products.

    def _power(self, base: TropicalExpr, exponent: Any) -> TropicalExpr:
        return TropicalPow(self, base, exponent)

    def _inequality(self, lhs: TropicalExpr, rhs: Any) -> Any:
        return Constraint(self, lhs, rhs)

    def _equation(self, lhs: TropicalExpr, rhs: Any) -> Any:
        return Equation(self, lhs, rhs)

    def _lifted(self, value: sympy.Expr, variables: set[sympy.Symbol]) -> TropicalExpr:
        return from_conventional(self, value, variables=variables)

    _conventional = staticmethod(to_conventional)

    def _hashable_content(self) -> tuple[str]:
        return (self.name,)

    def __reduce_ex__(self, protocol: Any) -> str:
        return repr(self)

    def _sympystr(self, printer: Any) -> str:
        return self.addition.title() + self.multiplication.title()

    _sympyrepr = _sympystr

    def _latex(self, printer: Any) -> str:
        operation = r"\times" if self.is_multiplicative else "+"
        return rf"\mathbb{{R}}_{{\{self.addition},{operation}}}"


def _may_be_positive(value: sympy.Expr) -> bool:
    if value.free_symbols:
        return not value.is_nonpositive
    return all(sign(from_sympy(factor)) > 0 for factor in sympy.Mul.make_args(value)) or (
        sign(from_sympy(value)) > 0
    )


MaxPlus = Semifield("max", "plus")
MinPlus = Semifield("min", "plus")
MaxTimes = Semifield("max", "times")
MinTimes = Semifield("min", "times")

SEMIFIELDS = (MaxPlus, MinPlus, MaxTimes, MinTimes)

converter[SympyProtocols] = sympified
