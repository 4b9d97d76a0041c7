"""The set of all solutions of some constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.arguments import read_once, reusable, semifield_in
from tropsym.algebra.assumptions import JUST_FALSE, Assumptions, read_claims
from tropsym.algebra.bounds import Bounds, read_box
from tropsym.algebra.claims import Claim, both, either, parts_of
from tropsym.algebra.columns import require_declared_signs
from tropsym.algebra.deciding import round_values
from tropsym.algebra.declarations import admits, require_real_range
from tropsym.algebra.encoding import Encoding, encode
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol
from tropsym.algebra.points import ByUnknown, read_point, read_values, require_parameter
from tropsym.algebra.protocols import name_of, substitutions
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol, quantities, tropical_symbols
from tropsym.errors import InfeasibleError, InputError
from tropsym.polyhedra.pieces import Shadow, merged, shadows, tidied
from tropsym.polyhedra.quantifiers import Elimination
from tropsym.polyhedra.search import example
from tropsym.polyhedra.systems import Strict, System, all_of, conjuncts, facts_of, row_of
from tropsym.reasoning.recipes import Recipe, as_point
from tropsym.typeset import Reported


class SolutionSet(Remembering, Reported):
    """All values of the `unknowns`, other than 𝟘, that meet some constraints.

    The `hidden` symbols are those that `project` took away: they may have any values that fit. All other
    symbols are `parameters`. Make one with `solve` or `project`.

    >>> from tropsym import MaxPlus, solve
    >>> x = MaxPlus.symbols("x")
    >>> solutions = solve([x + 1 <= 3, 0 <= x])
    >>> solutions.as_set(), solutions.contains({x: 4})
    (Interval(0, 3), False)
    """

    def __init__(
        self,
        semifield: Semifield,
        stated: Sequence[Claim],
        unknowns: Sequence[TropicalSymbol],
        hidden: Sequence[TropicalSymbol] = (),
    ) -> None:
        symbols = quantities(*unknowns, *hidden, *stated)
        self.semifield, self._stated = semifield, tuple(stated)
        self.unknowns = tuple(symbols.pop(name_of(x)) for x in unknowns)
        self.hidden = tuple(symbols.pop(name_of(x)) for x in hidden)
        self.parameters = tuple(symbols.values())
        for x in *self.unknowns, *self.hidden:
            require_real_range(x.ordinary)

    @cached_property
    def is_empty(self) -> bool:
        """Whether there is no solution, whatever values the parameters have."""
        return Assumptions.of(self.semifield).decide(*self._stated).refutation is not None

    @cached_property
    def conditions(self) -> tuple[Claim, ...]:
        """What the parameters must meet for a solution to exist."""
        if self.is_empty or not self.parameters:
            return (sympy.false,) * self.is_empty
        return parts_of(self._encoding.frame.claim(tidied(self._elimination.system, self._encoding.signs)))

    @cached_property
    def constraints(self) -> tuple[Claim, ...]:
        """Constraints between monomials, without the hidden symbols, that describe the set."""
        return parts_of(either(map(self._encoding.frame.claim, self._pieces)))

    @cached_property
    def pieces(self) -> tuple[SolutionSet, ...]:
        """Convex sets whose union is this one. They may overlap."""
        claims = (parts_of(self._encoding.frame.claim(piece)) for piece in self._pieces)
        return tuple(SolutionSet(self.semifield, each, self.unknowns) for each in claims)

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        """For a convex set, the ends of each unknown in terms of those before it. An end may be open."""
        if len(self._pieces) != 1:
            raise InputError(
                f"The solutions make up {len(self._pieces)} convex pieces, and bounds describe only one. "
                "See .pieces, each of which has its bounds."
            )
        frame = self._encoding.frame
        ranges = Shadow(self._pieces[0], frame.width, range(len(self.unknowns))[::-1]).ranges[::-1]
        sides = (frame.bounds(r.column, r.below, r.above) for r in ranges)
        return ByUnknown({each.variable: each for each in sides})

    def contains(self, point: Any) -> bool:
        """Whether a point is a solution. It maps each unknown and parameter to its ordinary value.

        Without parameters it may also just list the values.
        """
        given = read_point(self.unknowns, point, self.parameters)
        values = {symbol: given.pop(symbol) for symbol in self.parameters}
        if any(value in (self.semifield.zero, self.semifield.ends[0]) for value in values.values()):
            return self.subs(values).contains(given)
        section = self.where(given | values)
        return section is not None and not section.is_empty

    __contains__ = contains

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> SolutionSet:
        """The solutions with values for some parameters. Those may be 𝟘."""
        (values,) = read_once(self.semifield, self.parameters, dict(substitutions(values, value, given)))
        for key in values:
            require_parameter(key, self.unknowns + self.hidden)
        require_declared_signs(self.semifield, self.parameters, lambda expr: expr.subs(values))
        stated = [claim.subs(values, simultaneous=True) for claim in self._stated]
        return SolutionSet(self.semifield, stated, self.unknowns, self.hidden)

    def where(self, given: Mapping[sympy.Symbol, Any]) -> SolutionSet | None:
        """Fix some unknowns, and give the set of the others. None if a symbol cannot take its value."""
        values = read_values(self.semifield, given)
        if values is None or not all(admits(ordinary_symbol(s), v) for s, v in values.items()):
            return None
        unknowns = [x for x in self.unknowns if x not in values]
        return SolutionSet(self.semifield, [c.subs(values) for c in self._stated], unknowns, self.hidden)

    def onto(self, symbols: Sequence[TropicalSymbol]) -> SolutionSet:
        """The values that some of the unknowns take."""
        others = [x for x in self.unknowns if x not in symbols]
        return SolutionSet(self.semifield, self._stated, symbols, [*others, *self.hidden])

    def point(self) -> ByUnknown[sympy.Expr]:
        """One solution in round ordinary numbers, or as formulas that hold under the `conditions`."""
        if self.is_empty:
            raise InfeasibleError("The constraints have no solution.", self._stated)
        frame = self._encoding.frame
        if self.parameters:
            recipes = [Recipe.of(frame, branch) for branch in self._elimination.branches]
            return as_point(self.unknowns, [(recipe.condition, recipe.values({})) for recipe in recipes])
        best = example(self._encoding.system, frame.width).best
        values = round_values(self._encoding, best.piece if best else ())
        return ByUnknown({x: values[name_of(x)] for x in self.unknowns})

    def as_set(self) -> sympy.Set:
        """The SymPy set of the ordinary values of the one unknown."""
        if len(self.unknowns) != 1:
            raise InputError(
                f"A SymPy set is made for one unknown, and there are {len(self.unknowns)}. "
                "See .pieces, or take project(constraints, [x]).as_set()."
            )
        intervals = list(map(self._interval, self._pieces))
        if len(intervals) < 2 or self.parameters:
            return sympy.Union(*intervals, evaluate=len(intervals) < 2)
        return sympy.Union(*intervals)

    def _interval(self, piece: System) -> sympy.Set:
        frame = self._encoding.frame
        shadow = Shadow(piece, frame.width, [0])
        (ends,) = shadow.ranges
        bounds = frame.bounds(0, ends.below, ends.above)
        strict = [[isinstance(fact, Strict) for fact in side] for side in (ends.below, ends.above)]
        interval = bounds.as_set(*map(all, strict))
        # Where only some of the bounds of a side are strict, the parameters decide whether that end is open.
        is_mixed = any(len(set(side)) > 1 for side in strict)
        condition = frame.claim(piece if is_mixed else tidied(shadow.system, self._encoding.signs))
        if condition is sympy.true:
            return interval
        return sympy.ConditionSet(self.unknowns[0].ordinary, condition.conventional(), interval)

    def __reduce__(self) -> tuple[Any, ...]:
        return SolutionSet, (self.semifield, self._stated, self.unknowns, self.hidden)

    @cached_property
    def _encoding(self) -> Encoding:
        return encode(self.semifield, self._stated, self.unknowns + self.hidden, to_eliminate=True)

    @cached_property
    def _elimination(self) -> Elimination:
        return self._encoding.eliminated(len(self.unknowns + self.hidden))

    @cached_property
    def _pieces(self) -> list[System]:
        encoding, count = self._encoding, len(self.unknowns)
        columns = [*encoding.auxiliary[::-1], *range(count, count + len(self.hidden))]
        pieces = merged([each.system for each in shadows(encoding.system, encoding.frame.width, columns)])
        # That a constant such as [1/q] has the sign which q declares goes without saying.
        constants = [j for j, base in enumerate(encoding.frame.bases) if isinstance(base, TropicalConstant)]
        plain = {
            f for f in conjuncts(encoding.signs) if any(row_of(g)[j] for g in facts_of(f) for j in constants)
        }
        return [all_of(part for part in conjuncts(piece) if part not in plain) for piece in pieces]


def solve(constraints: Any, *unknowns: Any, **options: Any) -> Any:
    """All solutions of equations and inequalities, as a `SolutionSet`.

    By default every tropical symbol is an unknown. A call with nothing tropical in it goes to SymPy.

    >>> from sympy import Eq
    >>> from tropsym import MaxPlus
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> solve(Eq(x**2 + 3 * x + 2, 5)).as_set()
    {2}
    >>> solve(Eq(a * x + b, 0), [x]).conditions
    (b <= 0,)
    """
    constraints = reusable(constraints)
    semifield = semifield_in(constraints, unknowns, options.get("unknowns"))
    if constraints is False and not unknowns:  # SymPy would answer that there is no solution
        raise InputError(JUST_FALSE)
    if semifield is None:
        if _holds_text([constraints, unknowns, *options.values()]):
            # SymPy would run it as Python.
            raise InputError(
                "Text does not tell its semifield. Write solve(MaxPlus.parse(text)), or the like."
            )
        return sympy.solve(constraints, *unknowns, **options)
    named = options.pop("unknowns", None)
    if options or (named is not None and unknowns):
        raise InputError(
            f"solve takes constraints and unknowns, but not {', '.join(options) or 'both ways'}."
        )
    named = unknowns[0] if len(unknowns) == 1 else unknowns or named
    stated, chosen = _read(semifield, constraints, named)
    return SolutionSet(
        semifield, parts_of(both(stated)), tropical_symbols(*stated) if named is None else chosen
    )


def _holds_text(value: Any) -> bool:
    if isinstance(value, Mapping):
        return _holds_text(list(value.items()))
    if isinstance(value, str | sympy.Basic) or not isinstance(value, Iterable):
        return isinstance(value, str)
    return any(map(_holds_text, value))


def project(constraints: Any, onto: Any) -> SolutionSet:
    """Eliminate from `constraints` all tropical symbols but those in `onto`, and return a `SolutionSet`.

    It holds the values of `onto` for which the other symbols can be chosen to fit.

    >>> from tropsym import MaxPlus
    >>> x, y = MaxPlus.symbols("x y")
    >>> project([x * y <= 3, 1 <= y], [x]).as_set()
    Interval(-oo, 2)
    """
    constraints = reusable(constraints)
    semifield = semifield_in(constraints, onto)
    if semifield is None:
        raise InputError(
            "Nothing here is tropical. Build the constraints from MaxPlus.symbols(...), or the like."
        )
    stated, kept = _read(semifield, constraints, onto)
    hidden = [x for x in tropical_symbols(*stated) if x not in kept]
    return SolutionSet(semifield, parts_of(both(stated)), kept, hidden)


def _read(
    semifield: Semifield, constraints: Any, symbols: Any
) -> tuple[tuple[Claim, ...], list[TropicalSymbol]]:
    """The constraints and the chosen symbols. These may come with bounds, as in `minimize`."""
    box = read_box(semifield, () if symbols is None else symbols)
    sides: Iterable[Claim] = (side for bounds in box.values() for side in bounds.constraints)
    return (*sides, *read_claims(semifield, constraints, unknowns=box)), list(box)
