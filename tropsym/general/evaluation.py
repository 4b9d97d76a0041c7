"""Put values or sizes into a formula. As far as they reach, it becomes one of fixed size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from itertools import takewhile
from math import prod
from typing import Any

import sympy
from sympy.core.relational import Relational

from tropsym.algebra.anysize import has_any_size
from tropsym.algebra.claims import Conjunction, Disjunction, both, either
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.declarations import RELATIONS
from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.names import canonical
from tropsym.algebra.nodes import TropicalConstant, TropicalMul, TropicalPow, TropicalSymbol, is_zero, power
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.arithmetic.real import Scalar, divide, from_sympy, is_symbolic, sign, to_sympy, whole
from tropsym.errors import InputError
from tropsym.general.formula import fresh_indices, holds, names_in, names_of, nodes_in
from tropsym.general.givens import Givens, entry_names
from tropsym.general.matrices import (
    Identity,
    Known,
    MatrixExpr,
    MatrixInequality,
    MatrixPower,
    MatrixProduct,
    MatrixSymbol,
    Ones,
    Scaled,
    Shuffle,
    Zeros,
    times,
)
from tropsym.general.signs import signs_under
from tropsym.general.sums import IndexedMeet, IndexedSum, Limit, Member, Named, member_name
from tropsym.limiting import check_limit
from tropsym.matrices import DivergenceError, TropicalMatrix

Indices = dict[str, Any]
"""For each index of the sums around a part: its value, or the symbol that it goes on as."""


class Evaluation:
    """Calling it gives a formula with the values put in. Each part is worked out once.

    With `entries`, a matrix symbol without a value gives way to a symbol for each of its entries.
    A scalar with one of the `unknowns` is not multiplied into a known matrix, where no law would find it.
    """

    def __init__(self, givens: Givens, *, entries: bool = False, unknowns: Set[str] = frozenset()) -> None:
        self._unknowns = unknowns
        self.givens, self._semifield, self._entries = givens, givens.semifield, entries
        self._done: dict[Any, Any] = {}
        self._names: dict[Any, frozenset[str]] = {}
        self._walks: dict[Any, list[MatrixExpr]] = {}
        self._owners: dict[str, str] = {}

    def __call__(self, expr: Any) -> Any:
        result = self.formula(expr)
        return result.matrix if isinstance(result, Known) else result

    def also(self, symbol: TropicalSymbol, value: Any) -> Evaluation:
        """One with a value for one more symbol."""
        givens = self.givens.copy()
        givens.scalars[name_of(symbol)] = value
        return Evaluation(givens, entries=self._entries, unknowns=self._unknowns)

    def formula(self, node: Any, indices: Indices | None = None) -> Any:
        """The same, with a matrix left as a formula."""
        indices = indices or {}
        if not isinstance(node, SympyProtocols):
            return self._ordinary(node, indices)
        key = self._key(node, indices)
        if key not in self._done:
            self._done[key] = self._rebuilt(node, indices)
        return self._done[key]

    def _key(self, node: Any, indices: Indices) -> tuple[Any, ...]:
        """A part with those indices that its value depends on."""
        if indices and node not in self._names:
            self._names[node] = frozenset(names_in(node))
        return node, *(pair for pair in indices.items() if pair[0] in self._names[node])

    def _rebuilt(self, node: Any, indices: Indices) -> Any:
        semifield, givens = self._semifield, self.givens
        if givens.parts and node in givens.parts:
            return semifield(givens.parts[node]) if isinstance(node, TropicalExpr) else givens.parts[node]
        match node:
            case TropicalSymbol():
                self._own(node.name, node.name)
                return semifield(givens.scalars.get(name_of(node), node))
            case TropicalConstant():
                return semifield(self._ordinary(node.value, indices)) if node.value.free_symbols else node
            case TropicalPow():
                return power(self.formula(node.base, indices), self._number(node.exp, indices))
            case Member():
                return semifield(self._member(node, indices))
            case Named():
                return self._named(node, indices)
            case IndexedSum():
                return self._sum(node, indices)
            case MatrixSymbol():
                return self._symbol(node, indices)
            case Known():
                values = {s: self.formula(s, indices) for s in node.free_symbols}
                return Known(semifield, node.matrix.subs(values, simultaneous=True)) if values else node
            case MatrixProduct() if node.shape[1] == 1:
                return self._column(node.args[1:], indices)
            case Conjunction() | Disjunction():
                parts = (self.formula(part, indices) for part in node.constraints)
                return (both if isinstance(node, Conjunction) else either)(parts)
            case Constraint() | MatrixInequality():
                try:
                    lhs = self.formula(node.lhs, indices)
                except DivergenceError:  # a star that diverges is below nothing
                    return sympy.false
                return node.func(semifield, lhs, self.formula(node.rhs, indices))
        operands = (self.formula(part, indices) for part in node.args[1:])
        return _worked_out(node.func(semifield, *operands), self._unknowns)

    def _own(self, name: str, owner: str) -> None:
        """Refuse to give two things one name."""
        if not self._entries:
            return
        if (other := self._owners.setdefault(canonical(name), canonical(owner))) != canonical(owner):
            raise InputError(
                f"At this size, {name} would stand for both {other} and {owner}. Rename one of them."
            )

    def _symbol(self, node: MatrixSymbol, indices: Indices) -> MatrixExpr:
        semifield = self._semifield
        if (value := self.givens.matrices.get(canonical(node.name))) is not None:
            return value
        shape = [self._ordinary(side, indices) for side in node.shape]
        if not self._entries and shape != [1, 1]:
            return MatrixSymbol(semifield, node.name, *shape)
        if min(shape) < 1:
            raise InputError(f"The size of a matrix is positive, but {node} would be {shape[0]}×{shape[1]}.")
        check_limit("terms", int(prod(shape)), "The matrix would have {} entries")
        names = entry_names(node.name, *map(int, shape))
        for name in (name for row in names for name in row):
            self._own(name, f"an entry of {node.name}")
        return Known(semifield, [[TropicalSymbol(semifield, name) for name in row] for row in names])

    def _named(self, node: Named, indices: Indices) -> TropicalExpr:
        if name_of(node.symbol) in self.givens.scalars:
            return self.formula(node.symbol)
        if self._entries and not (self.givens.matrices or self.givens.families):
            return node.symbol  # written out, it would swamp each entry that holds it
        value = self.formula(node.definition, indices)
        return Named(self._semifield, node.symbol, value) if has_any_size(value) else value

    def _column(self, chain: Sequence[MatrixExpr], indices: Indices) -> MatrixExpr:
        """A product that ends in a column. In a sum over k, each Aᵏ p takes one step from the last."""
        first, rest = chain[0], chain[1:]
        if not rest:
            return self.formula(first, indices)
        tail = MatrixProduct.unevaluated(self._semifield, *rest) if len(rest) > 1 else rest[0]
        column = self.formula(tail, indices)
        if isinstance(first, MatrixPower) and isinstance(column, Known) and indices:
            base, count = (self.formula(part, indices) for part in first.args[1:])
            if isinstance(base, Known) and count.is_Integer and count >= 0:
                walk = self._walks.setdefault(
                    (self._key(first.args[1], indices), self._key(tail, indices)), [column]
                )
                while len(walk) <= count:
                    walk.append(times(base, walk[-1]))
                return walk[count]
        return _worked_out(times(self.formula(first, indices), column), self._unknowns)

    def _member(self, node: Any, indices: Indices) -> Any:
        """Of a tropical family, or of an ordinary one."""
        name, places = node.base.name, tuple(self._number(index, indices) for index in node.indices)
        table = self.givens.families.get(canonical(name), node.base)
        if not all(isinstance(place, int) for place in places):
            if isinstance(table, dict):
                raise InputError(f"{node} has no one value, since its index is open. Give the sizes too.")
            return table[tuple(map(to_sympy, places))]
        if isinstance(table, dict):
            if places not in table:
                raise InputError(f"The values of {name} have none for {name}{list(places)}.")
            return table[places]
        entry = member_name(table.name, places)
        self._own(entry, entry)
        return self.givens.scalars.get(canonical(entry), table[places])

    def _ordinary(self, expr: Any, indices: Indices) -> Any:
        """An exponent, a limit, a condition or the value of a constant."""
        if self.givens.parts and expr in self.givens.parts:
            return ordinary(self.givens.parts[expr])
        if isinstance(expr, sympy.Indexed):
            return ordinary(self._member(expr, indices))
        if isinstance(expr, sympy.Symbol):
            name = name_of(expr)
            return ordinary(indices[name] if name in indices else self.givens.scalars.get(name, expr))
        if not expr.args:
            return expr
        if isinstance(expr, Relational):
            gap = self._number(expr.lhs, indices) - self._number(expr.rhs, indices)
            if not is_symbolic(gap):
                return sympy.true if sign(gap) in RELATIONS[expr.rel_op] else sympy.false
        return expr.func(*(self.formula(part, indices) for part in expr.args))

    def _number(self, expr: sympy.Expr, indices: Indices) -> Scalar:
        """The same for a real number, without building its expression."""
        if expr.is_Symbol and isinstance(value := indices.get(canonical(expr.name)), int):
            return value
        if not self.givens.parts:
            if expr.is_Add or expr.is_Mul:
                return whole(
                    (sum if expr.is_Add else prod)(self._number(part, indices) for part in expr.args)
                )
            if expr.is_Pow and expr.exp == -1:
                if not (divisor := self._number(expr.base, indices)):
                    raise InputError(f"With these values, {expr} divides by 0.")
                return divide(1, divisor)
        return from_sympy(self._ordinary(expr, indices))

    def effort(self, node: IndexedSum) -> int:
        """About how many plain terms a sum over many indices, or of shuffles, is worth. Else 0."""
        has_shuffle = node.has(Shuffle)
        if not has_shuffle and not (len(node.limits) > 2 and node.has(MatrixPower)):
            return 0
        lengths = [self._ordinary(last - first + 1, {}) for _, first, last in node.limits]
        if not lengths or not all(length.is_Integer and length > 0 for length in lengths):
            return 0
        return int(prod(lengths) * max(lengths) ** (2 * has_shuffle))

    def _sum(self, node: IndexedSum, outer: Indices) -> TropicalExpr:
        semifield = self._semifield
        if not outer:
            advice = "Put the values into the theorem or the problem, which then goes to the numeric solver."
            check_limit("terms", self.effort(node), "The sum is as much work as {} terms", advice)
        terms, levels = [], []
        for count, (indices, limits) in enumerate(self._ranges(node, node.limits, outer, ()), 1):
            check_limit("terms", count, "The sum has at least {} terms")
            where: list[Any] = []
            for condition in node.where:
                if (value := _under(where, self.formula(condition, indices))) is sympy.false:
                    break
                where += [] if value is sympy.true else [value]
            else:
                level = None if limits or where else self._level(node.term, indices)
                if level is None:
                    terms.append(type(node)(semifield, self.formula(node.term, indices), limits, where))
                else:
                    levels.append(level)
        if isinstance(node, IndexedMeet):
            least = [TropicalConstant.at_level(semifield, min(levels))] if levels else []
            return _meet(node, [*terms, *least])
        return semifield.sum([*terms, TropicalConstant.at_level(semifield, max(levels, default=None))])

    def _ranges(
        self, node: IndexedSum, left: Sequence[Limit], indices: Indices, kept: tuple[Limit, ...]
    ) -> Iterator[tuple[Indices, tuple[Limit, ...]]]:
        """Each choice of the indices whose limits are numbers, with the limits of the others."""
        if not left:
            yield indices, kept
            return
        index, first, last = left[0][0], *(self._ordinary(end, indices) for end in left[0][1:])
        name = name_of(index)
        if first.is_Integer and last.is_Integer:
            values = range(int(first), int(last) + 1)
            check_limit("terms", len(values), "The sum would have {} terms")
            later = names_of(limit[0] for limit in (*left[1:], *kept))
            ready = (
                list(takewhile(lambda condition: not holds(condition, later), node.where)) if later else []
            )
            for chosen in ({**indices, name: value} for value in values):
                if not self._fails(ready, chosen):
                    yield from self._ranges(node, left[1:], chosen, kept)
            return
        coming = self.givens.names_coming_in() | names_of(indices.values())
        if name in coming:
            index = next(fresh_indices(coming | names_of(nodes_in(node))))
        yield from self._ranges(node, left[1:], {**indices, name: index}, (*kept, (index, first, last)))

    def _fails(self, conditions: Sequence[Any], indices: Indices) -> bool:
        """Whether the first condition that is not true is false."""
        values = (self.formula(condition, indices) for condition in conditions)
        return next((value for value in values if value is not sympy.true), None) is sympy.false

    def _level(self, term: TropicalExpr, indices: Indices) -> Scalar | None:
        """The level of a term that is a number other than 𝟘. A long sum then builds no constant for each."""
        if isinstance(term, TropicalPow) and not self.givens.parts:
            if (level := self._level(term.base, indices)) is None:
                return None
            exponent = self._number(term.exp, indices)
            return None if is_symbolic(exponent) else whole(level * exponent)
        if isinstance(term, TropicalMul) and not self.givens.parts:
            levels = [self._level(factor, indices) for factor in term.operands]
            return None if any(level is None for level in levels) else whole(sum(filter(None, levels)))
        value = self.formula(term, indices)
        is_number = isinstance(value, TropicalConstant) and not is_symbolic(value.level or 0)
        return value.level if is_number else None


def _under(earlier: Sequence[Any], condition: Any) -> Any:
    """True or false if the earlier conditions decide it, as p₁ < 0 does p₁ > 0."""
    if not earlier or not condition.is_Relational:
        return condition
    signs = signs_under((), tuple(earlier)).of(condition.lhs - condition.rhs)
    allowed = RELATIONS[condition.rel_op]
    return sympy.false if not signs & allowed else sympy.true if signs <= allowed else condition


def _meet(node: IndexedMeet, terms: Sequence[TropicalExpr]) -> TropicalExpr:
    if not terms:
        raise InputError(f"With these values, {unicode_text(node)} has no term, and so no value.")
    if any(isinstance(term, IndexedMeet) and not term.limits for term in terms):
        raise InputError(f"Give values to all matrices in {unicode_text(node)} at once, or use at_size.")
    return node.semifield.zero if any(map(is_zero, terms)) else node.semifield.sum(t**-1 for t in terms) ** -1


def _worked_out(node: Any, unknowns: Set[str]) -> Any:
    """A matrix that needs no more values, as a known one."""
    if isinstance(node, Scaled) and isinstance(node.args[2], Known):
        stays = has_any_size(node.args[1]) or holds(node.args[1], unknowns)
        return node if stays else Known(node.semifield, node.args[1] * node.args[2].matrix)
    if isinstance(node, Identity | Ones | Zeros) and all(side.is_Integer for side in node.shape):
        height, width = map(int, node.shape)
        if isinstance(node, Identity):
            return Known(node.semifield, TropicalMatrix.identity(node.semifield, height))
        entry = node.semifield.one if isinstance(node, Ones) else node.semifield.zero
        return Known(node.semifield, [[entry] * width] * height)
    return node
