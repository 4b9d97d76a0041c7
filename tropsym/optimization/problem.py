"""A problem: minimise or maximise a tropical expression over a box, under constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import Any, Self

import sympy

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.arguments import read_once, semifield_in
from tropsym.algebra.assumptions import JUST_TRUE, read_claims
from tropsym.algebra.bounds import Bounds, as_mapping, read_box
from tropsym.algebra.claims import Claim, is_strict, parts_of, sides_changed
from tropsym.algebra.columns import declared_sign, require_declared_signs
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.declarations import require_real_range
from tropsym.algebra.encoding import Encoding, encode
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown, named, require_parameter
from tropsym.algebra.protocols import name_of, substitutions
from tropsym.algebra.remembering import Remembering, renewed
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import quantities, tropical_symbols
from tropsym.errors import InfeasibleError, InputError, warn
from tropsym.optimization.elimination import Step, eliminate
from tropsym.optimization.network import Network, NotNetworkError, read_network
from tropsym.optimization.tableau import NotConvexError, Tableau, is_worth_expanding, tabulate
from tropsym.typeset import Reported

# Up to so many unknowns, and so many more for each parameter, full rows are quicker than a graph.
_FEW_UNKNOWNS, _UNKNOWNS_PER_PARAMETER = 8, 4


class Problem(Remembering, Reported):
    """Minimise `objective` in the semifield's order, so that in min-plus it is an ordinary maximum.

    `bounds` maps each unknown, in the order x₁ … x_N, to (g, h) or to a `sympy.Interval`. A list names
    unknowns without bounds, and by default every tropical symbol is one. The other symbols are parameters.
    Short forms are (x, g, h), a list of those, and (g, h) if the objective has one symbol.

    >>> from tropsym import MaxPlus
    >>> x, y = MaxPlus.symbols("x y")
    >>> Problem(x * y + 2 / y, {x: (0, 1), y: None}).eliminate(y).objective
    1*x**(1/2)
    """

    semifield: Semifield
    bounds: ByUnknown[Bounds]
    parameters: tuple[sympy.Symbol, ...]
    maximizes: bool = False
    is_flat: bool = True
    """Whether the problem is convex and has been multiplied out, into its `tableau` or its `network`."""
    is_network: bool = False
    """Whether it is solved on its `network`. Then no `tableau` is made unless someone asks for it."""

    def __new__(
        cls, objective: Any = None, bounds: Any = None, *, subject_to: Any = (), maximize: bool = False
    ) -> Any:
        """With matrix symbols or indexed sums, the problem is one of any size."""
        if has_any_size(objective, bounds, subject_to):
            return general().problem(objective, bounds, subject_to, maximize)
        return super().__new__(cls)

    def __init__(
        self, objective: Any, bounds: Any = None, *, subject_to: Any = (), maximize: bool = False
    ) -> None:
        subject_to, bounds = _listed(subject_to), _listed(bounds)
        self.semifield = semifield = _semifield_of(objective, bounds, subject_to)
        self.objective = objective if isinstance(objective, Statement) else semifield(objective)
        if not isinstance(self.objective, TropicalExpr):
            raise InputError(f"The objective is an expression, not the constraint {objective}.")
        bounds = as_mapping(bounds, self.objective)
        box = read_box(semifield, () if bounds is None else bounds)
        sides = [side for each in box.values() for side in each.constraints]
        self.constraints = read_claims(semifield, _without_true(subject_to), [self.objective, *sides], box)
        self.constraints += _conditions_of(objective)
        if sympy.false in self.constraints:
            raise InfeasibleError("A constraint compares two numbers and is false.")
        if bounds is None:
            box = read_box(semifield, tropical_symbols(self.objective, *self.constraints))
        symbols = quantities(*box, self.objective, *sides, *self.constraints)
        unknowns = [symbols.pop(name_of(x)) for x in box]
        self.bounds = ByUnknown({x: _with_sign(x, box[x]) for x in unknowns})
        self.parameters = tuple(symbols.values())
        self.maximizes = bool(maximize)
        if len(unknowns) > _FEW_UNKNOWNS + _UNKNOWNS_PER_PARAMETER * len(self.parameters):
            with suppress(NotNetworkError):
                self.is_network = bool(self.network)
        try:
            self.is_flat = self.is_network or (
                is_worth_expanding(self._cost, *self.all_constraints) and bool(self.tableau)
            )
        except NotConvexError:
            self.is_flat = False

    @classmethod
    def from_tableau(
        cls, tableau: Tableau, bounds: Iterable[Bounds], parameters: tuple[sympy.Symbol, ...] = ()
    ) -> Self:
        """A problem that is in rows already. Its expressions are built only if someone asks for them."""
        problem = cls.__new__(cls)
        problem.semifield, problem.tableau, problem.parameters = tableau.frame.semifield, tableau, parameters
        problem.bounds = ByUnknown({each.variable: each for each in bounds})
        problem.strict_constraints = ()
        return problem

    @cached_property
    def objective(self) -> TropicalExpr:
        """The expression to be minimised or maximised."""
        return self.tableau.objective()

    @cached_property
    def constraints(self) -> tuple[Claim, ...]:
        """The constraints other than the box."""
        box = (side for bounds in self.bounds.values() for side in bounds.constraints)
        return self.tableau.constraints(without=box)

    @property
    def all_constraints(self) -> tuple[Claim, ...]:
        """The sides of the box, the signs of unknowns that no closed side can state, and the constraints."""
        sides = (side for bounds in self.bounds.values() for side in bounds.constraints)
        signs = (sign for x in self.unknowns if x.is_declared and is_strict(sign := declared_sign(x)))
        return (*sides, *signs, *self.constraints)

    @cached_property
    def strict_constraints(self) -> tuple[Claim, ...]:
        """Those with a <, which the rows of the tableau take for ≤."""
        return tuple(filter(is_strict, self.all_constraints))

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        """The symbols whose values are sought, in the order x₁ … x_N."""
        return tuple(self.bounds)

    @cached_property
    def mu(self) -> TropicalSymbol:
        """The symbol for the optimal value."""
        if self.is_flat and not self.is_network:
            return self.tableau.frame.mu
        return fresh_symbol(self.semifield, "mu", [*self.unknowns, *self.parameters])

    @cached_property
    def tableau(self) -> Tableau:
        """The problem multiplied out. Raises `NotTropicalError` if it is not convex."""
        return tabulate(self._cost, self.all_constraints, self.unknowns, self.parameters)

    @cached_property
    def network(self) -> Network:
        """The problem as a graph. Raises `NotTropicalError` unless each monomial compares two unknowns."""
        return read_network(self._cost, self.all_constraints, self.unknowns, self.parameters)

    @property
    def epigraph(self) -> tuple[Claim, ...]:
        """The constraints, with `mu` above what is minimised."""
        return Constraint.unevaluated(self.semifield, self._cost, self.mu), *self.all_constraints

    def encoding(self, *, to_eliminate: bool = False) -> Encoding:
        """The epigraph as a system of rows, with nothing multiplied out."""
        return encode(self.semifield, self.epigraph, self.unknowns, mu=self.mu, to_eliminate=to_eliminate)

    @cached_property
    def as_minimum(self) -> Problem:
        """The problem of a minimum with the same solutions: to maximise f is to minimise f⁻¹."""
        return self.changed(objective=self._cost, maximize=False) if self.maximizes else self

    def changed(
        self, *, objective: Any = None, also: Iterable[Claim] = (), maximize: bool | None = None
    ) -> Problem:
        """The problem with another objective, more constraints, or the other sense."""
        return Problem(
            self.objective if objective is None else self.semifield(objective),
            self.bounds,
            subject_to=(*self.constraints, *also, *_conditions_of(objective)),
            maximize=self.maximizes if maximize is None else maximize,
        )

    def unknown(self, key: Any) -> TropicalSymbol:
        """The unknown that a symbol or a name stands for."""
        return named(key, self.unknowns)

    def eliminate(self, unknown: Any, *, prune: str = "full") -> Step:
        """Apply the elimination lemma to one unknown, in any order that you like."""
        return eliminate(self.as_minimum, self.unknown(unknown), prune)

    def pruned(self, prune: str = "full") -> Problem:
        """The same minimum without the terms and constraints that this level of pruning drops."""
        tableau = Tableau.of(self.tableau.frame, self.tableau.region(prune), prune)
        return Problem.from_tableau(tableau, self.bounds.values(), self.parameters)

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Problem:
        """The problem with values for some parameters."""
        (values,) = read_once(self.semifield, self.parameters, dict(substitutions(values, value, given)))
        for key in values:
            require_parameter(key, self.unknowns)

        def substituted(expr: TropicalExpr) -> TropicalExpr:
            return expr.subs(values, simultaneous=True)

        require_declared_signs(self.semifield, self.parameters, substituted)
        bounds = {x: each.subs(values, simultaneous=True) for x, each in self.bounds.items()}
        constraints = [sides_changed(constraint, substituted) for constraint in self.constraints]
        return Problem(substituted(self.objective), bounds, subject_to=constraints, maximize=self.maximizes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self is other or self._statement() == other._statement())

    def __hash__(self) -> int:
        return hash(self._statement())

    def __reduce__(self) -> tuple[Any, ...]:
        bounds = {x: tuple(each) for x, each in self.bounds.items()}
        return partial(Problem, subject_to=self.constraints, maximize=self.maximizes), (
            self.objective,
            bounds,
        )

    def _statement(self) -> tuple[Any, ...]:
        return tuple(self.bounds.values()), self.all_constraints, self.objective, self.maximizes

    @property
    def _cost(self) -> TropicalExpr:
        """What is minimised. The constant 𝟘 has no inverse, but the same optimal points as itself."""
        return self.objective**-1 if self.maximizes and not is_zero(self.objective) else self.objective


def as_problem(objective: Any, bounds: Any, subject_to: Any, maximize: bool) -> Problem:
    """The arguments of `minimize`, `maximize` and `derive`, of which the first may be a whole problem."""
    if not isinstance(objective, Problem):
        return Problem(objective, bounds, subject_to=subject_to, maximize=maximize)
    if bounds is not None or not isinstance(subject_to, tuple) or subject_to:
        raise InputError("A Problem has its bounds and constraints already; pass it alone.")
    return renewed(objective) if objective.maximizes == maximize else objective.changed(maximize=maximize)


def strict_in_unknowns(problem: Problem) -> list[Claim]:
    """The strict constraints that can keep an optimum from being attained: those that hold an unknown."""
    return [each for each in problem.strict_constraints if not each.free_symbols.isdisjoint(problem.bounds)]


def _with_sign(x: TropicalSymbol, bounds: Bounds) -> Bounds:
    """The declared sign of an unknown is a bound."""
    semifield, lower, upper = x.semifield, bounds.lower, bounds.upper
    require_real_range(x.ordinary)
    for sign in parts_of(declared_sign(x)):
        for side in sign.inequalities if isinstance(sign, Constraint) else ():
            if side.rhs == x:
                lower += semifield.one
            else:
                upper = semifield.one if upper is None else (upper**-1 + semifield.one) ** -1
    return Bounds(x, lower, upper)


def _conditions_of(objective: Any) -> tuple[Claim, ...]:
    """A 1×1 matrix that is made of a star has a value only under the star's conditions."""
    return () if isinstance(objective, sympy.Basic) else getattr(objective, "conditions", ())


def _without_true(subject_to: Any) -> Any:
    """Programs may compare two Python numbers here, so True passes. But it is also what x != y gives."""
    given = subject_to if isinstance(subject_to, list | tuple | set) else [subject_to]
    if not any(each is True for each in given):
        return subject_to
    warn(f"{JUST_TRUE} It is left out.")
    return [each for each in given if each is not True]


def _listed(value: Any) -> Any:
    """Anything that can be gone through only once, or only as an array, as a list."""
    stays = isinstance(value, str | sympy.Basic | Mapping | set | tuple) or not isinstance(value, Iterable)
    return value if stays else list(value)


def _semifield_of(*parts: Any) -> Semifield:
    semifield = semifield_in(*parts)
    if semifield is None:
        raise InputError(
            "The objective is not tropical, so its semifield is unknown. Build it from MaxPlus.symbols(...), "
            "or read it with MaxPlus.parse(text) or MaxPlus.from_conventional(expression)."
        )
    return semifield
