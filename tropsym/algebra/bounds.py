"""The double inequality lower ≤ x ≤ upper, and how users may write one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.arguments import read_once
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.expansion import as_symbols
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InfeasibleError, InputError
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Bounds(Reported):
    """The range `lower` ≤ `variable` ≤ `upper` of one unknown, in the semifield's order.

    An open side is 𝟘 below, and None above. `solution.bounds` has one for each unknown.

    >>> from tropsym import MaxPlus, minimize
    >>> x = MaxPlus.symbols("x")
    >>> bounds = minimize(x + 2, {x: (0, 5)}).bounds[x]
    >>> bounds.lower, bounds.upper
    (0, 2)
    """

    variable: TropicalSymbol
    lower: TropicalExpr
    upper: TropicalExpr | None

    @property
    def semifield(self) -> Semifield:
        return self.variable.semifield

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        """One for each side that is not open."""
        sides = (self.lower, self.variable), (self.variable, self.upper)
        return tuple(Constraint.unevaluated(self.semifield, a, b) for a, b in sides if b and not is_zero(a))

    def subs(self, *arguments: Any, **options: Any) -> Bounds:
        """Substitute in both sides, as for an expression."""
        symbols = (symbol for side in self if side is not None for symbol in side.free_symbols)
        arguments = read_once(self.semifield, symbols, *arguments)
        upper = self.upper and self.upper.subs(*arguments, **options)
        return Bounds(self.variable, self.lower.subs(*arguments, **options), upper)

    def compact(self) -> Bounds:
        """The same with each side in its short form; see `TropicalExpr.compact`."""
        return Bounds(self.variable, self.lower.compact(), self.upper and self.upper.compact())

    def as_set(self, lower_open: bool = False, upper_open: bool = False) -> sympy.Set:
        """The ordinary values between the bounds, which must not be in the wrong order."""
        semifield, lower, upper = self.semifield, self.lower, self.upper
        if upper is not None and sympy.Eq(lower, upper) is sympy.true:
            return sympy.FiniteSet(lower.conventional())
        sides = [
            (lower.conventional(), lower_open or is_zero(lower)),
            (semifield.ends[1], True) if upper is None else (upper.conventional(), upper_open),
        ]
        (start, left_open), (end, right_open) = sides[:: semifield.direction]
        if start == -sympy.oo and end == sympy.oo:
            return sympy.Interval(start, end)
        # The ends are in order exactly. SymPy's own test of that uses floats, and can fail on a near tie.
        flags = (sympy.true if flag else sympy.false for flag in (left_open, right_open))
        return sympy.Basic.__new__(sympy.Interval, start, end, *flags)

    def __iter__(self) -> Iterator[TropicalExpr | None]:
        return iter((self.lower, self.upper))


def as_mapping(bounds: Any, *formulas: Any) -> Any:
    """Bounds such as (x, 0, 1), a list of those, or (0, 1) for the formulas' only symbol. Others pass."""
    items = bounds if isinstance(bounds, list | tuple) else [bounds]
    if any(isinstance(each, Statement) for each in items):
        raise InputError("Constraints go in subject_to=[...]. bounds is a mapping such as {x: (0, 1)}.")
    if items is not bounds or all(isinstance(each, str | sympy.Symbol | sympy.Indexed) for each in items):
        return bounds
    ranges = items if all(isinstance(each, list | tuple) for each in items) else [items]
    if all(len(each) == 3 and isinstance(each[0], str | sympy.Symbol) for each in ranges):
        if len({name_of(x) for x, *_ in ranges}) < len(ranges):
            raise InputError("An unknown has two ranges. Give it one, and put the other in subject_to.")
        return {x: sides for x, *sides in ranges}
    if not all(len(each) == 2 and any(map(_is_end, each)) for each in ranges):
        return bounds
    symbols = tropical_symbols(*formulas)
    if len(symbols) == len(ranges) == 1 and all(map(_is_end, ranges[0])):
        return {symbols[0]: ranges[0]}
    raise InputError(f"Say whose bounds these are, as in {{{symbols[-1] if symbols else 'x'}: (0, 1)}}.")


def _is_end(side: Any) -> bool:
    return side is None or (is_value(side) and not getattr(side, "free_symbols", None))


def read_box(semifield: Semifield, bounds: Any) -> ByUnknown[Bounds]:
    """The unknowns with their bounds, from a mapping, a list of symbols, or one symbol."""
    if isinstance(bounds, sympy.Symbol):
        bounds = [bounds]
    if isinstance(bounds, str | set | frozenset) or not isinstance(bounds, Iterable):
        raise InputError(
            f"bounds is a mapping such as {{x: (0, 1)}} or a list of unknowns, not {mentioned(bounds)}."
        )
    unknowns = as_symbols(semifield, bounds)
    pairs = bounds.values() if isinstance(bounds, Mapping) else [None] * len(unknowns)
    return ByUnknown({x: read_bounds(x, pair) for x, pair in zip(unknowns, pairs, strict=True)})


def read_bounds(x: TropicalSymbol, pair: Any) -> Bounds:
    """Bounds from (g, h) in the semifield's order, from an ordinary interval, or from None."""
    semifield = x.semifield
    if isinstance(pair, sympy.Set):
        pair = _ends_of(x, pair)[:: semifield.direction]
    try:
        given = list((None, None) if pair is None else () if isinstance(pair, str | set) else pair)
        lower, upper = given
    except (TypeError, ValueError):
        raise InputError(
            f"The bounds of {x} are a pair (g, h), with None for an open side, not {mentioned(pair)}."
        ) from None
    given = [side if side is None or isinstance(side, str | TropicalExpr) else exact(side) for side in given]
    # An infinity is an open side also where the semifield stops short of it, as max-times does of -∞.
    below, above = (sympy.S.NegativeInfinity, sympy.oo)[:: semifield.direction]
    low, high = given
    if low is above or low is semifield.ends[1] or high is below:
        raise _reversed(x, *given)
    lower = semifield.zero if low is None or low is below else semifield(low)
    upper = None if high is None or high is above or high is semifield.ends[1] else semifield(high)
    if upper is not None and (is_zero(upper) or (lower <= upper) is sympy.false):
        raise _reversed(x, *given)
    return Bounds(x, lower, upper)


def _ends_of(x: TropicalSymbol, values: sympy.Set) -> tuple[Any, Any]:
    if values is sympy.EmptySet:
        raise InfeasibleError(f"No value of {x} lies in its interval, which is empty.")
    if isinstance(values, sympy.FiniteSet) and len(values) == 1:
        return values.args * 2
    if not isinstance(values, sympy.Interval):
        raise InputError(f"The bounds of {x} are a pair or one interval, not {values}.")
    start, end = values.start, values.end
    unbounded = start.is_infinite or (x.semifield.is_multiplicative and start.is_nonpositive)
    if (values.left_open and not unbounded) or (values.right_open and not end.is_infinite):
        raise InputError(f"The interval of {x} has an open end, where a minimum need not exist. Close it.")
    return None if unbounded else start, None if end.is_infinite else end


def _reversed(x: TropicalSymbol, lower: Any, upper: Any) -> InfeasibleError:
    name, semifield = unicode_text(x), x.semifield
    sign = "≤" if semifield.direction > 0 else "⪯"
    chain = f" {sign} ".join(str(side) for side in (lower, name, upper) if side is not None)
    message = f"No value of {name} other than 𝟘 meets {chain}."
    if semifield.direction < 0:
        message += f" In {semifield.name} the order ⪯ is the reverse of the usual one."
    is_capped_at_zero = isinstance(upper, TropicalExpr) and is_zero(upper)
    if lower != upper and None not in (lower, upper) and not is_capped_at_zero:
        message += f" Did you mean {{{x}: ({upper}, {lower})}}?"
    return InfeasibleError(message)
