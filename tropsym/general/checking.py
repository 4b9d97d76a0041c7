"""Checks at small sizes. They are exact, but prove nothing for the sizes that they do not try."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySizeResult
from tropsym.algebra.claims import parts_of
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.errors import InfeasibleError, InputError, LimitError, UndecidableError
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import nodes_in
from tropsym.general.givens import read_values, sizes_in
from tropsym.general.instances import Instance, fixed_problem
from tropsym.general.matrices import MatrixSymbol
from tropsym.general.result import Result
from tropsym.general.small_sizes import small_sizes
from tropsym.general.statement import convergence, read_general_claims, require_distinct_names, semifield_of
from tropsym.general.sums import Family, IndexedSum, Member
from tropsym.limiting import limit, limits
from tropsym.matrices import DivergenceError
from tropsym.optimization.solution import Solution
from tropsym.reasoning.verdicts import Verdict, judge
from tropsym.typeset import Reported

_SIZES = 1, 2, 3, 4
_FEASIBLE_PER_SIZE, _MOST_DRAWS = 2, 12
# A sum over many indices is checked only at the sizes where it has no more terms than these.
_MOST_TERMS = 4000
_DRAWS_OF_EXPONENTS = 4
# A size at which a proof passes these limits is left out.
_EFFORT = {"cases": 3000, "terms": 20_000}
_SHARE_OF_ZEROS = 0.2
_NUMBERS = [sympy.Rational(text) for text in ["-3", "-2", "-1", "-1/2", "0", "1/2", "1", "2", "3"]]


@dataclass(frozen=True, repr=False)
class Check(AnySizeResult, Reported):
    """The outcome of `verify`. In an `if` it is true if the formulas were right in all `count` cases.

    Else `counterexample` has the sizes and values of a case in which they were not.
    """

    semifield: Semifield
    count: int
    feasible: int
    greatest_size: int
    counterexample: dict[Any, Any] | None = None

    def __bool__(self) -> bool:
        return self.counterexample is None


def verify(theorem: Result) -> Check:
    """Compare the formulas with the solver for fixed sizes, on random numbers with some 𝟘 among them."""
    random, problem = Random(0), theorem.problem
    sizes, count, feasible = sizes_in(*problem.parts), 0, 0
    depth = max(
        (len(node.limits) for node in nodes_in(theorem.work.value) if isinstance(node, IndexedSum)), default=0
    )
    tried = [size for size in _SIZES if size <= 2 or (size + 1) ** depth <= _MOST_TERMS]
    for size in tried:
        goal = feasible + _FEASIBLE_PER_SIZE
        for draw in range(_MOST_DRAWS):
            at = {
                n: size if index == draw % len(sizes) else random.randint(1, size)
                for index, n in enumerate(sizes)
            }
            values = at | drawn(problem.semifield, problem.parameters, problem.parts, at, random)
            try:
                outcome = _agrees(theorem, values)
            except LimitError:
                if size == 1:
                    raise
                return Check(problem.semifield, count, feasible, size - 1)
            if outcome is not None:
                count, feasible = count + 1, feasible + outcome[1]
                if not outcome[0]:
                    return Check(problem.semifield, count, feasible, size, values)
            if feasible == goal:
                break
    if not count:
        raise UndecidableError(
            "No random values met the hypotheses. Check a case of your own with subs(...).verify()."
        )
    return Check(problem.semifield, count, feasible, tried[-1])


def _agrees(theorem: Result, values: dict[Any, Any]) -> tuple[bool, bool] | None:
    """Whether the formulas are right, and whether a point is feasible. None if they do not apply."""
    givens = read_values(theorem.semifield, values.items(), theorem.problem.parts)
    evaluate = Evaluation(givens, entries=True)
    try:
        if any(evaluate(each) is sympy.false for each in theorem.work.hypotheses):
            return None
        solution = Solution(fixed_problem(theorem.problem, evaluate))
    except InfeasibleError:
        solution = None
    except InputError:  # the problem itself has no meaning for them, as with the inverse of 𝟘
        return None
    try:
        instance = Instance(theorem, givens)
    except InfeasibleError:
        return solution is None, False
    if solution is None:
        return False, False
    ours, theirs = instance.optimum, solution.optimum
    if ours is None or theirs is None or is_zero(ours):
        return ours == theirs, True
    return ours.equals(theirs) and solution.contains(instance.point()), True


def drawn(
    semifield: Semifield, symbols: Sequence[Any], about: Sequence[Any], sizes: dict[Any, int], random: Random
) -> dict[Any, Any]:
    """Random values. Each symbol has a range of its own, so that conditions such as g ≤ h often hold."""
    members = (node for node in nodes_in(*about) if isinstance(node, Member | sympy.Indexed))
    depths = {node.base.name: len(node.indices) for node in members}
    values: dict[Any, Any] = {}
    for symbol in (each for each in symbols if each not in sizes):
        shape = [int(side.subs(sizes)) for side in symbol.shape] if isinstance(symbol, MatrixSymbol) else []
        is_square = bool(shape) and symbol.shape[0] == symbol.shape[1]
        middle = random.choice([-3, -3, 0] if is_square else [-5, 0, 5])
        zeros = random.choice([0, _SHARE_OF_ZEROS]) if shape else 0

        def element(middle: int = middle, zeros: float = zeros) -> Any:
            level = (middle + random.randint(-3, 3)) * semifield.direction
            value = sympy.Integer(2) ** level if semifield.is_multiplicative else level
            return semifield.zero if random.random() < zeros else value

        if shape:
            values[symbol] = [[element() for _ in range(shape[1])] for _ in range(shape[0])]
        elif isinstance(symbol, Family | sympy.IndexedBase):
            places = product(
                range(-1, 2 * max([_SIZES[-1], *sizes.values()]) + 1), repeat=depths[symbol.name]
            )
            values[symbol] = {
                at: element() if isinstance(symbol, Family) else _number(symbol, random) for at in places
            }
        elif isinstance(symbol, TropicalSymbol) and not symbol.is_declared:
            values[symbol] = element()
        else:
            values[symbol] = _number(ordinary_symbol(symbol), random)
    return values


def _number(symbol: Any, random: Random) -> sympy.Expr:
    """One that meets what is declared of the symbol."""
    declared = symbol.assumptions0.items()
    fitting = [
        n for n in _NUMBERS if all(getattr(n, f"is_{name}") in (value, None) for name, value in declared)
    ]
    if not fitting:
        raise UndecidableError(
            f"No small rational number fits what is declared of {symbol}. Give it one with subs."
        )
    return random.choice(fitting)


@dataclass(frozen=True, repr=False, eq=False)
class SmallSizes(AnySizeResult, Reported):
    """The verdict on a claim of any size. In an `if` it is true if no size in `sizes` has a counterexample.

    At each, the claim is decided for all values of its tropical symbols. That is no proof for other sizes.
    """

    semifield: Semifield
    claims: tuple[Any, ...]
    given: tuple[Any, ...]
    cases: tuple[tuple[dict[Any, Any], Verdict], ...]
    """The sizes and exponents that were tried, each with the verdict there."""

    def __bool__(self) -> bool:
        return all(verdict for _, verdict in self.cases)

    @property
    def sizes(self) -> list[dict[Any, int]]:
        symbols = sizes_in(*self.claims, *self.given)
        found = dict.fromkeys(tuple(values[n] for n in symbols) for values, _ in self.cases)
        return [dict(zip(symbols, each, strict=True)) for each in found]

    @property
    def counterexample(self) -> ByUnknown[Any] | None:
        """The sizes, and an ordinary number for each entry, at which the claim fails."""
        values, verdict = self.cases[-1]
        return None if self else ByUnknown({**values, **(verdict.counterexample or {})})

    def verify(self) -> bool:
        """Check the proof at each size, or the counterexample."""
        return all(verdict.verify() for _, verdict in self.cases)


def check_claim(claim: Any, given: Any) -> SmallSizes:
    """The work of `prove`. That the stars in the claim exist is taken as given."""
    semifield = semifield_of(claim, given)
    claims, facts = (read_general_claims(semifield, each) for each in (claim, given))
    about = (*claims, *facts)
    require_distinct_names(*about)
    cases: list[tuple[dict[Any, Any], Verdict]] = []
    is_telling = False
    for values, has_terms in _small_cases(semifield, claims, facts):
        greatest = max((size for size in values.values() if isinstance(size, int)), default=1)
        is_limited = bool(cases) or greatest > 1
        effort = {name: min(most, limit(name)) for name, most in _EFFORT.items()} if is_limited else {}
        evaluate = Evaluation(read_values(semifield, values.items(), about), entries=True)
        try:
            with limits(**effort):
                known = [part for each in (*convergence(*about), *facts) for part in parts_of(evaluate(each))]
                if sympy.false in known:
                    continue
                cases.append((values, judge(semifield, [evaluate(each) for each in claims], known)))
        except DivergenceError:
            continue
        except LimitError:
            if not is_limited:
                raise
            if greatest > _SIZES[-1]:
                break
            continue
        is_telling = is_telling or has_terms or not cases[-1][1]
        if not cases[-1][1]:
            break
    if not is_telling:
        raise UndecidableError(
            "No case could be checked. At each small size, what is given fails, a sum is empty, a star "
            "diverges, or the proof takes too long. Choose a size yourself, as in prove(claim.at_size(5))."
        )
    return SmallSizes(semifield, claims, facts, tuple(cases))


def _small_cases(
    semifield: Semifield, claims: Sequence[Any], facts: Sequence[Any]
) -> Iterator[tuple[dict[Any, Any], bool]]:
    """As `small_sizes`. Families of exponents get a few random values at each."""
    about, random = (*claims, *facts), Random(0)
    exponents = list(dict.fromkeys(node for node in nodes_in(*about) if isinstance(node, sympy.IndexedBase)))
    for sizes, has_terms in small_sizes(semifield, claims, facts):
        for _ in range(_DRAWS_OF_EXPONENTS if exponents else 1):
            yield sizes | drawn(semifield, exponents, about, sizes, random), has_terms
