"""The problem that all three applications come to: make the largest of some deviations least.

On levels a deviation is w |a·x + b| + c. With the monomial m = b x₁^a₁ ⋯ x_N^a_N that is c (m^w ⊕ m^-w).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Generic, NamedTuple, Self, TypeVar

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.expansion import Expansion
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, fresh_symbol
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol, is_zero, power
from tropsym.algebra.points import require_parameter
from tropsym.algebra.protocols import by_name, name_of, substitutions
from tropsym.algebra.symbols import can_be_element, quantities
from tropsym.applications.arrays import Array
from tropsym.applications.unknowns import read_pair
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.real import Scalar, sign
from tropsym.errors import InputError
from tropsym.optimization.optimum import Optimum
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.optimization.tableau import Tableau
from tropsym.polyhedra.face import Face
from tropsym.polyhedra.rows import Row, negated, unit_row
from tropsym.polyhedra.table import Floats, RowTable


class Deviation(NamedTuple):
    """weight · |slopes·x + constant| + addend."""

    slopes: Sequence[Scalar]
    constant: Scalar
    weight: Scalar = 1
    addend: Scalar = 0

    def rows(self) -> tuple[Row, Row]:
        """deviation ≤ λ, once for each sign."""
        *slopes, constant = (
            (*self.slopes, self.constant)
            if self.weight == 1
            else [self.weight * entry for entry in (*self.slopes, self.constant)]
        )
        return (*slopes, -1, self.addend + constant), (*[-s for s in slopes], -1, self.addend - constant)


@dataclass(frozen=True, eq=False)
class Model(ABC):
    """The data of an application, and the deviations that they stand for."""

    box: tuple[Bounds, ...]
    is_named: bool
    """Whether the names of the unknowns are the user's."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of deviations."""

    @abstractmethod
    def deviation(self, index: int) -> Deviation: ...

    def floats(self) -> Floats | None:
        """For each deviation its weighted slopes and constant, if none has an addend and these come cheap."""
        return None

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        return tuple(bounds.variable for bounds in self.box)

    @cached_property
    def symbols(self) -> dict[str, sympy.Symbol]:
        """The symbols in the data and in the box, by their canonical names."""
        in_data = {symbol for array in self._arrays().values() for symbol in array.symbols}
        found = by_name(sorted(in_data, key=sympy.srepr))
        sides = (side for bounds in self.box for side in bounds if side is not None)
        return quantities(*found.values(), *sides)

    @property
    def is_plain(self) -> bool:
        """Whether the data and the box are numbers, and no unknown has a declared sign."""
        return not self.symbols and not any(x.is_declared for x in self.unknowns)

    def subs(self, values: Mapping[Any, Any]) -> Self:
        semifield = self.box[0].semifield
        for key in values:
            require_parameter(key, self.unknowns)
        # A symbol in the data need not be an element of the semifield, as q in the comparison q² is not.
        ordinary = {
            name_of(key): semifield(value).conventional()
            if isinstance(value, str | TropicalExpr)
            else exact(value)
            for key, value in values.items()
        }
        box = (read_pair(each.variable, tuple(each.subs(values, simultaneous=True))) for each in self.box)
        arrays: dict[str, Any] = {name: array.subs(ordinary) for name, array in self._arrays().items()}
        return replace(self, box=tuple(box), **arrays)

    def problem(self) -> Problem:
        if clash := [x.name for x in self.unknowns if name_of(x) in self.symbols]:
            raise InputError(f"{clash[0]!r} names both an unknown and a parameter. Rename one of them.")
        return self._numeric_problem() if self.is_plain else self._symbolic_problem()

    def _arrays(self) -> dict[str, Array]:
        parts = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: part for name, part in parts.items() if isinstance(part, Array)}

    def _numeric_problem(self) -> Problem:
        semifield = self.box[0].semifield
        frame = Frame(semifield, self.unknowns, fresh_symbol(semifield, "mu", self.unknowns))
        sides: list[Row] = []
        for column, (lower, upper) in enumerate(self.box):
            if lower is not None and not is_zero(lower):
                sides.append(negated(unit_row(frame.width, column, -lower.level)))
            if upper is not None:
                sides.append(unit_row(frame.width, column, -upper.level))
        floats = self.floats()
        if floats is not None:
            floats = _with_both_signs(floats, RowTable(sides, frame.width).floats)
        return Problem.from_tableau(
            Tableau(frame, RowTable(_Rows(self, sides), frame.width, floats)), self.box
        )

    def _symbolic_problem(self) -> Problem:
        semifield = self.box[0].semifield
        # A Dummy has no name that a tropical symbol could share, so it stays inside its constant.
        named = (symbol for symbol in self.symbols.values() if not isinstance(symbol, sympy.Dummy))
        parameters = [TropicalSymbol.lifted(semifield, s) for s in named if can_be_element(semifield, s)]
        expansion = Expansion(semifield, (), parameters, formal=False)

        def lifted(constant: TropicalExpr) -> TropicalExpr:
            """With tropical parameters in place of ordinary symbols."""
            return expansion.polynomial(expansion.terms(constant)).expression()

        terms = []
        for slopes, constant, weight, addend in map(self.deviation, range(len(self))):
            b, c = (lifted(TropicalConstant.at_level(semifield, level)) for level in (constant, addend))
            monomial = semifield.product([b, *map(power, self.unknowns, slopes)])
            terms += [c * power(monomial, weight), c * power(monomial, -weight)]
        box = {each.variable: [side and lifted(side) for side in each] for each in self.box}
        return Problem(semifield.sum(terms), box)


class _Rows(Sequence[Row]):
    """Two rows for each deviation, made when they are first needed, and then the sides of the box."""

    def __init__(self, model: Model, sides: list[Row]) -> None:
        self._model = model
        self._rows: list[Row | None] = [*[None] * (2 * len(model)), *sides]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        if self._rows[index] is None:
            number = index % len(self) // 2
            self._rows[2 * number : 2 * number + 2] = self._model.deviation(number).rows()
        return self._rows[index]

    def __iter__(self) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self)))


def _with_both_signs(deviations: Floats, sides: Floats) -> Floats:
    """The floats of `_Rows`, from those of `Model.floats` and of the sides."""
    import numpy as np

    count = 2 * len(deviations)
    floats = np.empty((count + len(sides), sides.shape[1]))
    floats[0:count:2, :-2], floats[0:count:2, -1] = deviations[:, :-1], deviations[:, -1]
    np.negative(floats[0:count:2, :-2], out=floats[1:count:2, :-2])
    floats[1:count:2, -1] = -deviations[:, -1]
    floats[:count, -2] = -1
    floats[count:] = sides
    return floats


Data = TypeVar("Data", bound=Model)


class ModelSolution(Solution, Generic[Data]):
    """A solution that keeps the data which it came from."""

    def __init__(self, model: Data) -> None:
        self._model = model
        super().__init__(model.problem())

    @property
    def error(self) -> sympy.Expr:
        """The minimum, under the name that it has in applications."""
        return self.value

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Self:
        """The same application, with values for some parameters."""
        return type(self)(self._model.subs(dict(substitutions(values, value, given))))

    def __reduce__(self) -> Any:
        return type(self), (self._model,)

    @property
    def _face(self) -> Face:
        optimum = self._optimum
        face = optimum.face if isinstance(optimum, Optimum) else Optimum(self.problem).face
        assert face is not None, "a deviation is bounded below, so its minimum is attained"
        return face

    @property
    def _levels(self) -> list[Scalar]:
        """The solver's optimal point."""
        point, tableau = self._face.optimum.point, self.problem.tableau
        return [point[tableau.column(x)] for x in self.unknowns]

    def _deciding(self) -> list[int]:
        """The deviations that equal the minimum at every optimal point."""
        face = self._face
        if not self._model.is_plain:
            # Symbols that cancel leave a problem in numbers, whose rows are merged and in another order.
            rows: Sequence[Row] = _Rows(self._model, [])
            tight = RowTable(rows, face.table.width).tight(face.optimum.point)
        else:
            rows, tight = face.table.rows, face.table.tight(face.optimum.point)
        is_point = len(face.echelon.pivots) == face.table.width
        own = (index for index in tight if index < 2 * len(self._model))
        return sorted({i // 2 for i in own if is_point or not any(map(sign, face.echelon.reduced(rows[i])))})
