"""NumPy's functions on a tropical matrix: the tropical operation, a look at its values, or an error."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any, Self

from tropsym.algebra.border import calls_from
from tropsym.errors import OperationError
from tropsym.matrices.storage import StoredMatrix
from tropsym.phrases import alternatives

# NumPy's operators arrive as these functions, so `array @ A` is `matmul(array, A)`.
_OPERATORS = {
    "add": ("__add__", "__radd__"),
    "subtract": ("__sub__", "__rsub__"),
    "multiply": ("__mul__", "__rmul__"),
    "divide": ("__truediv__", "__rtruediv__"),
    "matmul": ("__matmul__", "__rmatmul__"),
    "dot": ("__matmul__", "__rmatmul__"),
    "less_equal": ("__le__", "__ge__"),
    "greater_equal": ("__ge__", "__le__"),
}
# With the number of their arguments.
_TROPICAL: dict[tuple[str, int], Callable[..., Any]] = {
    ("equal", 2): lambda *sides: all(isinstance(s, StoredMatrix) for s in sides) and operator.eq(*sides),
    ("not_equal", 2): lambda *sides: not _TROPICAL["equal", 2](*sides),
    ("matrix_power", 2): operator.pow,
    ("multi_dot", 1): lambda factors: reduce(operator.matmul, _as_matrices(factors)),
    ("trace", 1): operator.methodcaller("trace"),
}
# These only arrange, compare or write out the ordinary values. They neither compute nor fill gaps with 0.
_HARMLESS = """
    allclose amax amin append argmax argmin argsort array_equal array_equiv array_split atleast_1d atleast_2d
    atleast_3d block broadcast_arrays broadcast_to column_stack concatenate copy copyto delete diagonal dstack
    empty_like expand_dims flip fliplr flipud full_like hsplit hstack insert isclose iscomplexobj isin
    isrealobj max min moveaxis ndim ones_like ravel repeat reshape roll rot90 save savetxt savez
    savez_compressed shape size sort split squeeze stack swapaxes take tile unique vsplit vstack where
    zeros_like
"""
_INSTEAD = {
    "A @ B": "dot matmul inner outer vdot tensordot einsum",
    "A + B, written out as A = A + B": "add maximum minimum",
    "A ** n": "power square",
    "A.T": "transpose",
    "A.trace()": "trace",
    "A.det()": "det slogdet",
    "A.eigenvalues() and A.eigenvectors()": "eig eigh eigvals eigvalsh",
    "A.conjugate(), A.star() or A.solve(b)": "inv pinv solve lstsq",
    "T.sum(A) and T.product(A)": "sum prod",
}


class DispatchingMatrix(StoredMatrix):
    """A matrix that NumPy asks before it computes."""

    def __new__(cls, *_: Any, **__: Any) -> Self:
        matrix = super().__new__(cls)
        # NumPy looks at the class. Masked arrays look at the object, and only None makes them give way.
        vars(matrix)["__array_ufunc__"] = None
        return matrix

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        name = ufunc.__name__ if method == "__call__" else f"{ufunc.__name__}.{method}"
        return _tropical_result(name, operands, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        name = function.__name__
        if name == "transpose" and len(arguments) == 1 and not options:
            return self.transpose()
        if name in _HARMLESS.split():
            return function(*_as_arrays(arguments), **{key: _as_arrays(v) for key, v in options.items()})
        return _tropical_result(name, arguments, options)

    @property
    def _iterable(self) -> bool:
        """SymPy asks this before it takes a container apart, which `lambdify` could not put together."""
        if any(call.name == "lambdify" for call in calls_from(sys._getframe(1))):
            raise OperationError("lambdify takes no tropical matrix. Give it A.conventional() or A.tolist().")
        return True


def _tropical_result(name: str, arguments: Any, options: Any) -> Any:
    if (name, len(arguments)) in _TROPICAL and not options:
        return _TROPICAL[name, len(arguments)](*arguments)
    if name in _OPERATORS and len(arguments) == 2 and not options:
        is_reflected = not isinstance(arguments[0], StoredMatrix)
        matrix, other = reversed(arguments) if is_reflected else arguments
        if (result := getattr(matrix, _OPERATORS[name][is_reflected])(other)) is not NotImplemented:
            return result
    raise OperationError(
        f"NumPy's {name} would compute on a tropical matrix in ordinary arithmetic. "
        f"Use {alternatives(_INSTEAD, name)}numpy.array(A, dtype=float) to get the ordinary values first."
    )


def _as_matrices(factors: Any) -> Any:
    semifield = next(each.semifield for each in factors if isinstance(each, StoredMatrix))
    return map(semifield.matrix, factors)


def _as_arrays(argument: Any) -> Any:
    if isinstance(argument, StoredMatrix):
        return argument.__array__()
    return type(argument)(map(_as_arrays, argument)) if type(argument) in (list, tuple) else argument
