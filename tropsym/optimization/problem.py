"""A problem: minimise a tropical polynomial over a box, under constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy.core.relational import Relational

from tropsym.algebra.bounds import Bounds, ByUnknown, read_box
from tropsym.algebra.claims import Conjunction
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import natural_order
from tropsym.algebra.nodes import TropicalSymbol, tropical_symbols
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, InputError
from tropsym.optimization.tableau import Tableau, tabulate
from tropsym.typeset import Reported

if TYPE_CHECKING:
    from tropsym.optimization.elimination import Step


class Problem(Reported):
    """Minimise `objective` in the semifield's order, so that in min-plus it is an ordinary maximum.

    `bounds` maps each unknown, in the order x₁ … x_N, to (g, h) or to a `sympy.Interval`. A list names
    unknowns without bounds, and by default every tropical symbol is one. The other symbols are parameters.

    >>> from tropsym import MaxPlus
    >>> x, y = MaxPlus.symbols("x y")
    >>> Problem(x * y + 2 / y, {x: (0, 1), y: None}).eliminate(y).objective
    1*x**(1/2)
    """

    semifield: Semifield
    bounds: ByUnknown[Bounds]
    parameters: tuple[sympy.Symbol, ...]
    tableau: Tableau

    def __init__(self, objective: Any, bounds: Any = None, *, subject_to: Any = ()) -> None:
        given = list(subject_to) if _is_collection(subject_to) else [subject_to]
        bounds = list(bounds) if _is_collection(bounds) and not isinstance(bounds, Mapping | set) else bounds
        self.semifield = _semifield_of(objective, *(bounds if _is_collection(bounds) else [bounds]), *given)
        self.objective = objective if isinstance(objective, Constraint) else self.semifield(objective)
        if not isinstance(self.objective, TropicalExpr):
            raise InputError(f"The objective is an expression, not the constraint {objective}.")
        self.constraints = tuple(c for each in given for c in _read_constraints(self.semifield, each))
        unknowns = tropical_symbols(self.objective, *self.constraints) if bounds is None else bounds
        self.bounds = read_box(self.semifield, unknowns)
        everything = self.all_constraints
        self.tableau = tabulate(self.objective, self.unknowns, everything)
        symbols = {name_of(s): s for each in (self.objective, *everything) for s in each.free_symbols}
        symbols |= {name_of(base): base for base in self.tableau.frame.bases if base.is_Symbol}
        names = symbols.keys() - map(name_of, self.unknowns)
        self.parameters = tuple(symbols[name] for name in sorted(names, key=natural_order))

    @classmethod
    def from_tableau(
        cls, tableau: Tableau, bounds: Iterable[Bounds], parameters: tuple[sympy.Symbol, ...] = ()
    ) -> Self:
        """A problem that is in rows already. Its expressions are built only if someone asks for them."""
        problem = cls.__new__(cls)
        problem.semifield, problem.tableau, problem.parameters = tableau.frame.semifield, tableau, parameters
        problem.bounds = ByUnknown({each.variable: each for each in bounds})
        return problem

    @cached_property
    def objective(self) -> TropicalExpr:
        return self.tableau.objective()

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """The constraints other than the box."""
        box = (side for bounds in self.bounds.values() for side in bounds.constraints)
        return self.tableau.constraints(without=box)

    @property
    def all_constraints(self) -> tuple[Constraint, ...]:
        """The sides of the box, then the other constraints."""
        return (*(side for bounds in self.bounds.values() for side in bounds.constraints), *self.constraints)

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        return tuple(self.bounds)

    def unknown(self, key: Any) -> TropicalSymbol:
        """The unknown that a symbol or a name stands for."""
        if isinstance(key, TropicalSymbol):
            self.semifield.require_same(key.semifield)
        try:
            return self.bounds[key].variable
        except KeyError:
            names = ", ".join(map(str, self.unknowns)) or "none"
            raise InputError(f"{key} is not an unknown; the unknowns are: {names}.") from None

    def eliminate(self, unknown: Any, *, prune: str = "full") -> Step:
        """Apply the elimination lemma to one unknown, in any order that you like."""
        from tropsym.optimization.elimination import eliminate

        return eliminate(self, self.unknown(unknown), prune)

    def pruned(self, prune: str = "full") -> Problem:
        """The same problem without the terms and constraints that this level of pruning drops."""
        tableau = Tableau.of(self.tableau.frame, self.tableau.region(prune), prune)
        return Problem.from_tableau(tableau, self.bounds.values(), self.parameters)

    def subs(self, values: Any, value: Any = None) -> Problem:
        """The problem with values for some parameters."""
        values = dict(values) if value is None else {values: value}
        for key in values:
            require_parameter(key, self.unknowns)

        def substituted(expr: TropicalExpr) -> TropicalExpr:
            return expr.subs(values, simultaneous=True)

        bounds = {x: each.subs(values, simultaneous=True) for x, each in self.bounds.items()}
        constraints = [
            c.unevaluated(c.semifield, substituted(c.lhs), substituted(c.rhs)) for c in self.constraints
        ]
        return Problem(substituted(self.objective), bounds, subject_to=constraints)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self is other or self._statement() == other._statement())

    def __hash__(self) -> int:
        return hash(self._statement())

    def __reduce__(self) -> tuple[Any, ...]:
        bounds = {x: tuple(each) for x, each in self.bounds.items()}
        return partial(Problem, subject_to=self.constraints), (self.objective, bounds)

    def _statement(self) -> tuple[Any, ...]:
        return tuple(self.bounds.values()), self.constraints, self.objective


def as_problem(objective: Any, bounds: Any, subject_to: Any) -> Problem:
    """The arguments of `minimize` and `derive`, of which the first may be a whole problem."""
    if not isinstance(objective, Problem):
        return Problem(objective, bounds, subject_to=subject_to)
    if bounds is not None or not isinstance(subject_to, tuple) or subject_to:
        raise InputError("A Problem has its bounds and constraints already; pass it alone.")
    return objective


def require_parameter(key: Any, unknowns: Iterable[TropicalSymbol]) -> None:
    """Refuse to substitute for an unknown. As in SymPy, a symbol that does not occur is no error."""
    if name_of(key) in map(name_of, unknowns):
        raise InputError(f"{key} is not a parameter but an unknown; to fix it, give it equal bounds.")


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | sympy.Expr)


def _semifield_of(*parts: Any) -> Semifield:
    for part in parts:
        if isinstance(getattr(part, "semifield", None), Semifield):
            return part.semifield
    raise InputError(
        "The objective is not tropical, so its semifield is unknown. Build it from MaxPlus.symbols(...), "
        "or read it with MaxPlus.parse(text) or MaxPlus.from_conventional(expression)."
    )


def _read_constraints(semifield: Semifield, given: Any) -> tuple[Constraint, ...]:
    if isinstance(given, str):
        given = semifield.parse(given)
    if isinstance(given, Constraint):
        semifield.require_same(given.semifield)
        return (given,)
    if isinstance(given, Conjunction | sympy.And):
        parts = given.constraints if isinstance(given, Conjunction) else given.args
        return tuple(c for part in parts for c in _read_constraints(semifield, part))
    if isinstance(given, sympy.Eq) and given.has(TropicalExpr):
        return (Equation.unevaluated(semifield, *map(semifield, given.args)),)
    if given is sympy.true or given is True:
        return ()
    if given is sympy.false:
        raise InfeasibleError("A constraint compares two numbers and is false.")
    if given is False:
        raise InputError("A constraint is just False, since == compares structure. Write sympy.Eq(f, g).")
    kind = "is an ordinary relation" if isinstance(given, Relational) else "is no constraint"
    raise InputError(f"{given} {kind}. Write f <= g or sympy.Eq(f, g) with tropical sides.")
