"""Chebyshev approximation: the linear model whose largest residual is least."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.semifield import MaxPlus
from tropsym.applications.arrays import Array, read_matrix, read_vector, require_weights, within_range
from tropsym.applications.deviations import Deviation, Model, ModelSolution
from tropsym.applications.unknowns import name_unknowns, read_box, read_names, symbols_in
from tropsym.arithmetic.real import Scalar, sign, to_sympy
from tropsym.polyhedra.rows import dot
from tropsym.polyhedra.table import Floats


@dataclass(frozen=True, eq=False)
class FitModel(Model):
    """The deviations wᵢ |Xᵢ·θ − yᵢ|."""

    design: Array
    response: Array
    weights: Array | None
    intercept: bool

    def __post_init__(self) -> None:
        require_weights(self.weights)

    def __len__(self) -> int:
        return len(self.design)

    def deviation(self, index: int) -> Deviation:
        slopes = [1] * self.intercept + self.design.row(index)
        weight = 1 if self.weights is None else self.weights.entry(index)
        return Deviation(slopes, -self.response.entry(index), weight)

    def floats(self) -> Floats:
        import numpy as np

        floats = np.hstack(
            [np.ones((len(self), int(self.intercept))), self.design.floats, -self.response.floats]
        )
        return floats if self.weights is None else within_range(floats * self.weights.floats)

    def residual(self, index: int, coefficients: list[Scalar]) -> sympy.Expr:
        deviation = self.deviation(index)
        return to_sympy(-deviation.constant - dot(deviation.slopes, coefficients))


class FitSolution(ModelSolution[FitModel]):
    """The result of `chebyshev_fit`. Its `error` is the largest weighted residual.

    >>> from tropsym import chebyshev_fit
    >>> fit = chebyshev_fit([0, 1, 2], [0, 1, 0], intercept=True)
    >>> fit.error, fit.coefficients, fit.residuals
    (1/2, (1/2, 0), (-1/2, 1/2, -1/2))
    """

    @property
    def coefficients(self) -> tuple[sympy.Expr, ...]:
        """The values of `point()`, in the order of the unknowns."""
        return tuple(self.point().values())

    @cached_property
    def residuals(self) -> tuple[sympy.Expr, ...]:
        """y − Xθ at `point()`, without the weights."""
        levels = self._levels
        return tuple(self._model.residual(index, levels) for index in range(len(self._model)))

    @cached_property
    def deciding_rows(self) -> tuple[int, ...]:
        """The rows, from 0, whose weighted residual is ± the error in every optimal fit.

        A row of weight 0 is never among them.
        """
        weights = self._model.weights
        return tuple(index for index in self._deciding() if weights is None or sign(weights.entry(index)))


def chebyshev_fit(
    X: Any, y: Any, *, bounds: Any = None, weights: Any = None, intercept: bool = False, names: Any = None
) -> FitSolution:
    """Minimise maxᵢ wᵢ |yᵢ − Xᵢ·θ| exactly, and find all θ that do so.

    `X` is a list of rows, an array, a SymPy matrix, a frame, a `Table`, or a mapping from names to columns.
    The unknowns take the names of its columns, or `names`. `intercept` puts a column of ones in front.
    `bounds` is one (low, high) for all unknowns, a list with one each, or a mapping from names.
    Symbols in `y`, or in the bounds, are parameters. The result is a `FitSolution`.

    >>> fit = chebyshev_fit({"t": [0, 1, 2, 3]}, [0, 2, 1, 2], intercept=True)
    >>> fit.error, fit.point(), fit.deciding_rows
    (3/4, {intercept: 3/4, t: 1/2}, (0, 1, 2))
    >>> a, b = sympy.symbols("a b")
    >>> chebyshev_fit([1, 1], [a, b]).minimum
    a**(1/2)*b**(-1/2) + a**(-1/2)*b**(1/2)
    """
    design = read_matrix(X, "X")
    response = read_vector(y, "y", design)
    scales = None if weights is None else read_vector(weights, "weights", design)
    taken = symbols_in([design, response, scales, bounds])
    names = read_names(names, design.width, "column of X") or design.names
    unknowns = name_unknowns(MaxPlus, names, design.width, "theta", taken)
    if intercept:
        unknowns.insert(0, fresh_symbol(MaxPlus, "intercept", [*unknowns, *taken]))
    box = read_box(unknowns, bounds)
    return FitSolution(FitModel(box, names is not None, design, response, scales, bool(intercept)))
