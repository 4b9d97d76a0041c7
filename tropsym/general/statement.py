"""A problem of any size, as it is stated."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import sympy

from tropsym.algebra.anysize import AnySizeResult, has_any_size
from tropsym.algebra.assumptions import read_claims
from tropsym.algebra.bounds import as_mapping
from tropsym.algebra.claims import parts_of
from tropsym.algebra.columns import declared_sign
from tropsym.algebra.constraints import Statement
from tropsym.algebra.declarations import require_real_range
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.points import ByUnknown, named, require_parameter
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, InputError
from tropsym.general.bounds import GeneralBounds, read_box
from tropsym.general.formula import fresh_names, holds, names_of, nodes_in
from tropsym.general.givens import Givens, read_values
from tropsym.general.matrices import MatrixExpr, MatrixSymbol, Star
from tropsym.general.sums import Family
from tropsym.general.systems import at_most
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Stated(AnySizeResult, Reported):
    """The parts of a problem. The methods that solve it are in `GeneralProblem`."""

    objective: TropicalExpr
    box: tuple[GeneralBounds, ...]
    constraints: tuple[Any, ...]
    maximizes: bool = False

    @classmethod
    def read(cls, objective: Any, bounds: Any, subject_to: Any, maximize: bool) -> Self:
        """From the arguments of `Problem`."""
        semifield = semifield_of(objective, bounds, subject_to)
        if isinstance(objective, Statement):
            raise InputError(f"The objective is an expression, not the constraint {objective}.")
        objective, constraints = semifield(objective), read_general_claims(semifield, subject_to)
        if any(each is sympy.false for each in constraints):
            raise InfeasibleError("A constraint compares two numbers and is false.")
        if bounds is None:
            nodes = list(nodes_in(objective, *constraints))
            if vectors := [node for node in nodes if isinstance(node, MatrixSymbol)]:
                example = next((each for each in vectors if each.shape[1] == 1), "x")
                raise InputError(f"Say which symbols are the unknowns, as in minimize(f, [{example}]).")
            bounds = sorted({node for node in nodes if isinstance(node, TropicalSymbol)}, key=name_of)
        elif isinstance(bounds, list | tuple) and not any(isinstance(each, MatrixExpr) for each in bounds):
            bounds = as_mapping(bounds, objective)  # with vectors, [t, x, y] would look like (t, g, h)
        problem = cls(objective, tuple(read_box(semifield, bounds).values()), constraints, bool(maximize))
        require_distinct_names(*problem.parts)
        return problem

    @property
    def semifield(self) -> Semifield:
        return self.objective.semifield

    @property
    def bounds(self) -> ByUnknown[GeneralBounds]:
        return ByUnknown({each.variable: each for each in self.box})

    @property
    def unknowns(self) -> tuple[Any, ...]:
        return tuple(each.variable for each in self.box)

    @property
    def vectors(self) -> tuple[MatrixSymbol, ...]:
        """The unknowns that are vectors."""
        return tuple(x for x in self.unknowns if isinstance(x, MatrixSymbol))

    @cached_property
    def parameters(self) -> tuple[Any, ...]:
        """The other symbols: scalars, matrices, families and sizes."""
        unknown = names_of(self.unknowns)
        free = [s for part in self.parts for s in part.free_symbols if not isinstance(s, sympy.Indexed)]
        # Of two symbols with one name, the later one stays.
        free.sort(key=lambda symbol: isinstance(symbol, TropicalSymbol))
        free += (node for node in nodes_in(*self.parts) if isinstance(node, sympy.IndexedBase))
        found = {name_of(symbol): symbol for symbol in free}
        return tuple(found[name] for name in sorted(found) if name not in unknown)

    @cached_property
    def all_constraints(self) -> tuple[Any, ...]:
        """That each star exists, the constraints, the sides of the box, and the signs of unknowns."""
        return self.constraints_on(self.unknowns)

    def constraints_on(self, unknowns: Sequence[Any]) -> tuple[Any, ...]:
        """The same, with only those sides and signs in which one of these unknowns stands."""
        sides = [side for each in self.box for side in each.constraints if holds(side, names_of(unknowns))]
        declared = [x for x in unknowns if isinstance(x, TropicalSymbol) and x.is_declared]
        for x in declared:
            require_real_range(x.ordinary)
        signs = [sign for x in declared for sign in parts_of(declared_sign(x))]
        return (*convergence(self.objective, *self.constraints, *sides), *self.constraints, *sides, *signs)

    @property
    def parts(self) -> tuple[Any, ...]:
        """All expressions that it is made of."""
        return self.objective, *self.unknowns, *self.all_constraints

    @cached_property
    def mu(self) -> TropicalSymbol:
        """The symbol for the optimal value."""
        return self.fresh("mu")

    def fresh(self, preferred: str, taken: Iterable[str] = ()) -> TropicalSymbol:
        return TropicalSymbol(self.semifield, next(fresh_names(preferred, {*self.names, *taken})))

    @cached_property
    def names(self) -> set[str]:
        """Those in use, of indices too."""
        return names_of([*nodes_in(*self.parts), *self.parameters])

    def read_values(self, pairs: Sequence[tuple[Any, Any]]) -> Givens:
        """Values for some parameters."""
        givens = read_values(self.semifield, pairs, self.parts)
        for name in names_of(self.unknowns) & {*givens.scalars, *givens.matrices}:
            require_parameter(name, self.unknowns)
        return givens

    def unknown(self, key: Any) -> Any:
        """The unknown that a symbol or a name stands for."""
        return named(key, self.unknowns)


def convergence(*expressions: Any) -> list[Any]:
    """Tr(A) ≤ 𝟙 for each star A*, from the inside out."""
    stars = [node for node in nodes_in(*expressions) if isinstance(node, Star)]
    return list(dict.fromkeys(at_most(star.args[1].total_trace()) for star in reversed(stars)))


def semifield_of(*values: Any) -> Semifield:
    """Of the first tropical object among some arguments, of which one is known to hold a formula."""
    return next(node.semifield for node in _nodes(values) if isinstance(node, SympyProtocols))


def _nodes(value: Any) -> Iterator[Any]:
    if isinstance(value, sympy.Basic):
        yield from nodes_in(value)
    elif isinstance(value, Mapping | list | tuple):
        for each in value.items() if isinstance(value, Mapping) else value:
            yield from _nodes(each)
    elif isinstance(value, GeneralBounds):
        yield value.variable


def read_general_claims(semifield: Semifield, given: Any) -> tuple[Any, ...]:
    """As `read_claims`, with formulas of any size among them."""
    if not has_any_size(given):
        return read_claims(semifield, given)
    if isinstance(given, Mapping):
        return tuple(side for each in read_box(semifield, given).values() for side in each.constraints)
    if isinstance(given, list | tuple | sympy.And):
        parts = given.args if isinstance(given, sympy.And) else given
        return tuple(claim for each in parts for claim in read_general_claims(semifield, each))
    if not isinstance(given, sympy.logic.boolalg.Boolean):
        raise InputError(f"A constraint is made with <= or sympy.Eq, and {given} is none.")
    semifield.require_same(semifield_of(given))
    return parts_of(given)


def require_distinct_names(*expressions: Any) -> None:
    """Symbols are told apart by their names, so a matrix cannot share one with anything else."""
    kinds = MatrixSymbol, Family, TropicalSymbol, sympy.IndexedBase
    found: dict[str, Any] = {}
    for node in (node for node in nodes_in(*expressions) if isinstance(node, kinds)):
        other = found.setdefault(canonical(node.name), node)
        if type(other) is not type(node) or (isinstance(node, MatrixSymbol) and node.shape != other.shape):
            raise InputError(f"Two different symbols are called {node.name}. Rename one of them.")
