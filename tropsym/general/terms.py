"""The normal form that the laws work on: a sum of terms, each an indexed sum of one product of powers.

Only what holds an unknown is multiplied out. All else stays whole, as one base of a power.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import product
from math import lcm, prod
from typing import Any

import sympy

from tropsym.algebra.declarations import RELATIONS
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    is_zero,
)
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.general.formula import fresh_indices, holds, names_in, names_of
from tropsym.general.matrices import (
    Inner,
    MatrixExpr,
    MatrixPower,
    MatrixProduct,
    MatrixSum,
    Scaled,
    Shuffle,
    plus,
    times,
)
from tropsym.general.ranges import may_hold, rows_of
from tropsym.general.signs import Signs, factored, lowest_terms, signs_under
from tropsym.general.sums import IndexedSum, Limit, Member
from tropsym.limiting import check_limit

_COST_OF_A_TERM = 2000
_MOST_RENAMED = 4
# A sum is charged what it costs to write it out at this size.
_VALUES_OF_AN_INDEX = 4
_1 = sympy.S.One


@dataclass(frozen=True, eq=False)
class Term:
    """⊕ of the product of `powers`, over the indices within `limits` that meet `where`."""

    semifield: Semifield
    powers: Mapping[TropicalExpr, sympy.Expr] = field(default_factory=dict)
    limits: tuple[Limit, ...] = ()
    where: tuple[Any, ...] = ()

    @property
    def signs(self) -> Signs:
        return signs_under(self.limits, self.where)

    @property
    def is_indexed(self) -> bool:
        return bool(self.limits or self.where)

    @cached_property
    def indices(self) -> set[str]:
        return names_of(index for index, _, _ in self.limits)

    @cached_property
    def names(self) -> set[str]:
        """Of all symbols, the indices among them."""
        ends = (each for limit in self.limits for each in limit)
        return names_in(*self.powers, *self.powers.values(), *self.where, *ends)

    def exponent(self, base: TropicalExpr) -> sympy.Expr:
        return self.powers.get(base, sympy.S.Zero)

    def without(self, *bases: TropicalExpr) -> Term:
        return replace(self, powers={base: e for base, e in self.powers.items() if base not in bases})

    def holding(self, names: Set[str]) -> list[TropicalExpr]:
        """The bases in which one of these symbols stands."""
        return [base for base in self.powers if holds(base, names)]

    def is_monomial_in(self, names: Set[str]) -> bool:
        return all(isinstance(base, TropicalSymbol) for base in self.holding(names))

    def __mul__(self, other: Term) -> Term:
        """The product of two sums is one sum over the indices of both."""
        other = other._apart_from(self.names)
        return self._apart_from(other.names).under(other)

    def under(self, other: Term) -> Term:
        """The product in which the indices of both keep their names, and so bind the factors of both."""
        powers = dict(self.powers)
        for base, exponent in other.powers.items():
            is_new = base not in powers
            powers[base] = exponent if is_new else powers[base] + exponent
            if powers[base] == 0 or not (is_new or factored(powers[base])[0]):
                del powers[base]
        where = tuple(dict.fromkeys(self.where + other.where))
        return Term(self.semifield, powers, self.limits + other.limits, where)

    def __pow__(self, exponent: Any) -> Term:
        """Each factor to the power. If the term is indexed, the exponent must be positive."""
        powers = {base: lowest_terms(e * exponent) for base, e in self.powers.items()}
        return replace(self, powers={base: e for base, e in powers.items() if e != 0})

    def times_power(self, other: Term, exponent: sympy.Expr) -> Term:
        """The product with a positive power of another term, whose exponent may hold this one's indices."""
        fresh = dict(
            zip((limit[0] for limit in self.limits), fresh_indices(self.names | other.names), strict=False)
        )
        own, exponent = self._with(fresh), exponent.xreplace(fresh)
        return own.under(other._apart_from(own.names | names_in(exponent)) ** exponent)

    def by_sign(self, expr: sympy.Expr) -> Iterator[tuple[int, Term]]:
        """The parts of the sum in which an expression is negative, zero and positive."""
        signs = self.signs.of(expr)
        for sign in sorted(signs):
            part = self if len(signs) == 1 else self._restricted(self.signs.condition(expr, sign))
            if part is not None and (part is self or may_hold(rows_of(part.limits, part.where))):
                yield sign, part if part is self else part._without_implied()

    def _without_implied(self) -> Term:
        """Without the conditions on indices that follow from the others."""
        where = list(self.where)
        for condition in (each for each in self.where if each.is_Relational and not each.has(sympy.Indexed)):
            others = tuple(each for each in where if each is not condition)
            gap = condition.lhs - condition.rhs
            if (
                gap.is_polynomial()
                and signs_under(self.limits, others).of(gap) <= RELATIONS[condition.rel_op]
            ):
                where = list(others)
        return replace(self, where=tuple(where))

    def _restricted(self, condition: Any) -> Term | None:
        """The part that meets a condition. One on a single index goes into its limits where it can.

        The limits of a sum over a family stay, since they tell where a list of its values starts.
        """
        has_family = any(
            part.has(Member, sympy.Indexed) for part in (*self.powers, *self.powers.values(), *self.where)
        )
        rest, slope = condition.lhs.as_coeff_Add()
        weight, letter = slope.as_coeff_Mul()
        for place, (index, first, last) in enumerate(self.limits):
            if has_family or letter != index or weight <= 0 or not first.is_Integer:
                continue
            root = -rest / weight
            if condition.rel_op == ">":
                limit = index, max(first, sympy.floor(root) + 1), last
                return replace(self, limits=(*self.limits[:place], limit, *self.limits[place + 1 :]))
            top = root if condition.rel_op == "==" else sympy.ceiling(root) - 1
            if top < first or not top.is_Integer:
                return None
            if top == first or condition.rel_op == "==":
                guard = () if (last - top).is_nonnegative else (sympy.Ge(last, top, evaluate=False),)
                limits = self.limits[:place] + self.limits[place + 1 :]
                fixed = replace(self, limits=limits, where=guard + self.where)._with({index: top})
                return None if any(each is sympy.false for each in fixed.where) else fixed
        return replace(self, where=(*self.where, condition))

    def _with(self, values: Mapping[Any, Any]) -> Term:
        """With numbers or other symbols for some indices."""
        limits = tuple(tuple(each.xreplace(values) for each in limit) for limit in self.limits)
        where = (_condition_with(each, values) for each in self.where)
        term = Term(self.semifield, {}, limits, tuple(each for each in where if each is not sympy.true))
        for base, exponent in self.powers.items():
            term = term.under(Term(self.semifield, {base.xreplace(values): exponent.xreplace(values)}))
        return term

    def _apart_from(self, names: Set[str]) -> Term:
        """With other letters for the indices that have one of these names."""
        clashing = [limit for limit in self.limits if name_of(limit[0]) in names]
        return self._renamed(clashing, self.names | names)

    def renumbered(self) -> Term:
        """With the usual letters for a few indices, so that equal terms look alike."""
        if len(self.limits) > _MOST_RENAMED:
            return self
        return self._renamed(self.limits, self.names - self.indices)

    def _renamed(self, limits: Iterable[Limit], taken: Set[str]) -> Term:
        letters: dict[sympy.Symbol, sympy.Symbol] = {}
        preferred = (
            "k l m s i j" if any(base.has(MatrixPower, Shuffle) for base in self.powers) else "i k j l m s"
        )
        for index, _, _ in limits:
            letters[index] = next(fresh_indices(taken | names_of(letters.values()), preferred))
        return self if all(old == new for old, new in letters.items()) else self._with(letters)

    def expression(self, *, roots: bool = False) -> TropicalExpr:
        """Each factor stands under the sum of only those indices that it is tied to.

        With `roots`, exponents with a common denominator are written as one root.
        """
        if any(not holds(each, self.indices) for each in self.where):
            return self._sum_of(self, roots)  # where such a condition fails, no factor may be worked out
        groups: list[Term] = []
        outside = []
        for piece in self._pieces():
            ties = piece.names & self.indices
            if not ties:
                outside.append(piece)
                continue
            linked = [group for group in groups if ties & group.names]
            groups = [group for group in groups if group not in linked]
            groups.append(reduce(Term.under, [*linked, piece]))
        inside = [self._sum_of(group, roots) for group in groups]
        return self.semifield.product([*(each._product() for each in outside), *inside])

    def _sum_of(self, group: Term, roots: bool) -> TropicalExpr:
        limits = [limit for limit in self.limits if limit in group.limits]
        where = [_two_sided(each) for each in self.where if each in group.where]
        return IndexedSum(
            self.semifield, group._rooted(self.signs) if roots else group._product(), limits, where
        )

    def _pieces(self) -> Iterator[Term]:
        """Each limit, each condition and each power, as a term of its own."""
        yield from (Term(self.semifield, limits=(limit,)) for limit in self.limits)
        yield from (Term(self.semifield, where=(each,)) for each in self.where)
        yield from (Term(self.semifield, {base: exponent}) for base, exponent in self.powers.items())

    def _product(self) -> TropicalExpr:
        return self.semifield.product(
            base**exponent
            if exponent.is_Rational
            else TropicalPow.unevaluated(self.semifield, base, _without_minus(exponent))
            for base, exponent in self.powers.items()
        )

    def _rooted(self, signs: Signs) -> TropicalExpr:
        """The product, with the factors whose exponents share a denominator under one root."""
        below = [{f for f, power in factored(exponent)[1] if power < 0} for exponent in self.powers.values()]
        shared = [base for base, each in zip(self.powers, below, strict=True) if each]
        divisor = prod(set.intersection(*filter(None, below)), start=_1) if len(shared) > 1 else _1
        if divisor == 1 or not (sign := signs.sure(divisor)):
            return self._product()
        divisor *= sign * lcm(*(factored(self.powers[base])[0].q for base in shared))
        rest = self.without(*shared)
        radicand = (self.without(*rest.powers) ** divisor)._product()
        root = TropicalPow.unevaluated(self.semifield, radicand, 1 / divisor)
        return rest._product() * root if rest.powers else root


def _is_difference(expr: sympy.Expr) -> bool:
    return expr.is_Add and {bool(term.as_coeff_Mul()[0] < 0) for term in expr.args} == {True, False}


def _two_sided(condition: Any) -> Any:
    """k < l for k - l < 0."""
    if not condition.is_Relational or condition.rhs != 0 or not _is_difference(condition.lhs):
        return condition
    right = -sympy.Add(*(term for term in condition.lhs.args if term.as_coeff_Mul()[0] < 0))
    return condition.func(condition.lhs + right, right, evaluate=False)


def _without_minus(exponent: sympy.Expr) -> sympy.Expr:
    """(s - m)/k for -(m - s)/k."""
    number, parts = exponent.as_coeff_mul()
    for part in parts if number < 0 else ():
        base, power = part.as_base_exp()
        if (power == 1 or (power == -1 and len(parts) == 1)) and _is_difference(base):
            return sympy.Mul(-number, (-base) ** power, *(each for each in parts if each is not part))
    return exponent


def _condition_with(condition: Any, values: Mapping[Any, Any]) -> Any:
    """SymPy would spend long on trying to decide a relation that only gets other letters."""
    if not condition.is_Relational:
        return condition.xreplace(values)
    sides = [side.xreplace(values) for side in condition.args]
    return condition.func(*sides, evaluate=all(side.is_number for side in sides))


def monomial(base: TropicalExpr, exponent: Any = _1) -> Term:
    """A base that is taken as it is."""
    if isinstance(base, TropicalConstant) and base.level == 0:
        return Term(base.semifield)
    return Term(base.semifield, {base: sympy.sympify(exponent)})


def terms_in(expr: TropicalExpr, names: Set[str], signs: Signs | None = None) -> list[Term]:
    """The terms of an expression in the unknowns of these names. `signs` are those of the sums around it."""
    signs = signs or signs_under((), ())
    if isinstance(expr, TropicalMul):
        choices = [terms_in(factor, names, signs) for factor in expr.operands]
        check_count(prod(map(len, choices)))
        _check_cost(
            _VALUES_OF_AN_INDEX ** sum(max((len(t.limits) for t in each), default=0) for each in choices)
        )
        return [reduce(Term.__mul__, choice) for choice in product(*choices)]
    if isinstance(expr, TropicalPow):
        return _powers(expr, names, signs)
    if is_zero(expr):
        return []
    if not holds(expr, names):
        return [monomial(expr)]
    if isinstance(expr, TropicalAdd):
        free = expr.semifield.sum(term for term in expr.operands if not holds(term, names))
        parts = [*(term for term in expr.operands if holds(term, names)), free]
        return [term for part in parts for term in terms_in(part, names, signs)]
    if type(expr) is IndexedSum:
        outer = Term(expr.semifield, {}, expr.limits, expr.where)
        inner = terms_in(expr.term, names, _within(signs, outer))
        return [outer.under(term._apart_from(outer.names)) for term in inner]
    if isinstance(expr, Inner) and len(parts := spread(expr.matrix, names)) > 1:
        return [term for part in parts for term in terms_in(Inner(expr.semifield, part), names, signs)]
    return [monomial(expr)]


def _within(signs: Signs, outer: Term) -> Signs:
    """What is known of an index further out says nothing of a new index of its name."""
    if names_in(*signs.where, *(each for limit in signs.limits for each in limit)) & outer.indices:
        return outer.signs
    return signs_under(signs.limits + outer.limits, signs.where + outer.where)


def _powers(expr: TropicalPow, names: Set[str], signs: Signs) -> list[Term]:
    """A positive power keeps the order, so it keeps which term is the greatest."""
    terms = terms_in(expr.base, names, signs)
    is_single = len(terms) == 1 and not terms[0].is_indexed
    stays_whole = terms[0].powers == {expr.base: 1} if is_single else signs.sure(expr.exp) != 1
    if stays_whole:
        return [monomial(expr.base, expr.exp)]
    return [term._apart_from(names_in(expr.exp)) ** expr.exp for term in terms]


def spread(matrix: MatrixExpr, names: Set[str]) -> list[MatrixExpr]:
    """The terms of a matrix, with the sums that hold an unknown multiplied out."""
    parts = matrix.args[1:]
    if not holds(matrix, names):
        return [matrix]
    if isinstance(matrix, MatrixSum):
        free = [term for term in parts if not holds(term, names)]
        return [each for term in parts if term not in free for each in spread(term, names)] + (
            [plus(*free)] if free else []
        )
    if isinstance(matrix, MatrixProduct):
        return [times(*choice) for choice in product(*(spread(factor, names) for factor in parts))]
    if isinstance(matrix, Scaled):
        scalars = (
            parts[0].operands if isinstance(parts[0], TropicalAdd) and holds(parts[0], names) else parts[:1]
        )
        return [scalar * term for scalar in scalars for term in spread(parts[1], names)]
    return [matrix]


def sum_of(semifield: Semifield, terms: Iterable[Term], *, roots: bool = False) -> TropicalExpr:
    return semifield.sum(term.expression(roots=roots) for term in terms)


def check_count(count: int) -> None:
    _check_cost(count * _COST_OF_A_TERM)


def _check_cost(cost: int) -> None:
    what = "The formula for every size would cost as much as {} terms"
    check_limit("terms", cost, what, "Give the problem a size with at_size.")
