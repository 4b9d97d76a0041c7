"""Short forms: the same function, with grouped roots and factored sums.

Terms under the same root are put together, since (a ⊕ b)^r = a^r ⊕ b^r for r > 0, and `rectangles` factors
what stands under it. A part is rewritten only where that makes it shorter.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import product
from math import lcm, prod
from typing import Any, NamedTuple

import sympy
from flint import fmpq

from tropsym.algebra.claims import sides_changed
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nesting import is_too_deep
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    factors_of,
    power,
    rebuilt,
    terms_of,
)
from tropsym.algebra.rectangles import Cube, Literals, cover
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import Real, Scalar, divide, from_sympy, is_symbolic, to_sympy, whole

# Nobody reads more levels of brackets than these.
_DEEPEST = 10
# Up to this many terms, a sum is also tried multiplied out, and without its roots.
_FEW_TERMS = 150
# Under a higher root, a coefficient would become a long number.
_HIGHEST_ROOT_OF_A_NUMBER = 12


def compact(expr: TropicalExpr) -> TropicalExpr:
    """The work of `TropicalExpr.compact`."""
    return _Compactor(expr).shortest(expr)


def compact_claim(claim: Any) -> Any:
    return sides_changed(claim, compact)


def is_leaf(node: sympy.Basic) -> bool:
    """Whether a node is read as one symbol or number, whatever its arguments."""
    return not node.args or node.is_Atom or node.is_symbol or isinstance(node, TropicalConstant)


class Lengths:
    """Counts the symbols and numbers that are written. A whole exponent is too small to count."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[int, sympy.Basic]] = {}

    def __call__(self, node: sympy.Basic) -> int:
        if is_leaf(node):
            return 0 if isinstance(node, Semifield) else 1
        if id(node) not in self._known:
            if isinstance(node, TropicalPow):
                length = self(node.base) + (not node.exp.is_Integer)
            else:
                length = sum(map(self, node.args))
            self._known[id(node)] = length, node
        return self._known[id(node)][0]


class _Term(NamedTuple):
    exponents: dict[int, Scalar]
    """By the number of the base."""
    level: Scalar


class _Compactor:
    def __init__(self, expr: TropicalExpr) -> None:
        self._semifield = expr.semifield
        self._length = Lengths()
        self._literals = Literals()
        # Of like parts only one is kept, so each symbol gets all that is declared about it anywhere.
        self._bases: list[TropicalExpr] = list(tropical_symbols(expr))
        self._places = {base: place for place, base in enumerate(self._bases)}
        # The next two go by `id`, and hold on to the node so that its id stays its own.
        self._factors: dict[int, tuple[_Term, TropicalExpr]] = {}
        self._shortest: dict[int, tuple[TropicalExpr, TropicalExpr]] = {}
        self._powers: dict[int, TropicalExpr] = {}
        self._sums: dict[frozenset[Cube], TropicalExpr] = {}
        self._exponents: dict[Scalar, tuple[int, dict[sympy.Expr, int]]] = {}

    def shortest(self, expr: TropicalExpr) -> TropicalExpr:
        if not isinstance(expr, TropicalAdd | TropicalMul | TropicalPow):
            return expr
        if id(expr) not in self._shortest:
            terms = [self._term(term) for term in terms_of(expr)]
            forms = self._forms(terms)
            if 0 < _count_opened(expr) - len(terms) <= _FEW_TERMS:
                forms += self._forms([self._term(term) for term in self._opened(expr)])
            allowed = (form for form in forms if not is_too_deep(form._height))
            self._shortest[id(expr)] = min((expr, *allowed), key=self._length), expr
        return self._shortest[id(expr)][0]

    def _opened(self, expr: TropicalExpr) -> list[TropicalExpr]:
        """The terms, with the sums among their factors multiplied out."""
        if isinstance(expr, TropicalAdd):
            return [term for each in expr.operands for term in self._opened(each)]
        if isinstance(expr, TropicalMul):
            choices = product(*map(self._opened, expr.operands))
            return [rebuilt(TropicalMul, self._semifield, list(choice)) for choice in choices]
        return [expr]

    def _term(self, term: TropicalExpr) -> _Term:
        exponents: dict[int, Scalar] = {}
        level: Scalar = 0
        for factor in factors_of(term):
            if id(factor) not in self._factors:
                self._factors[id(factor)] = self._factor(factor), factor
            read = self._factors[id(factor)][0]
            level += read.level
            for place, exponent in read.exponents.items():
                exponents[place] = whole(exponents[place] + exponent) if place in exponents else exponent
        return _Term({place: exponent for place, exponent in exponents.items() if exponent}, level)

    def _factor(self, factor: TropicalExpr) -> _Term:
        if (
            isinstance(factor, TropicalConstant)
            and factor.level is not None
            and not is_symbolic(factor.level)
        ):
            return _Term({}, factor.level)
        base, exponent = (
            (factor.base, factor.exp) if isinstance(factor, TropicalPow) else (factor, sympy.S.One)
        )
        if isinstance(base, TropicalAdd):
            base = self.shortest(base)
        if isinstance(base, TropicalMul | TropicalPow) and exponent.is_Rational:
            inner, scale = self._term(base), from_sympy(exponent)
            return _Term(
                {p: whole(e * scale) for p, e in inner.exponents.items()}, whole(inner.level * scale)
            )
        return _Term({self._place(base): from_sympy(exponent)}, 0)

    def _place(self, base: TropicalExpr) -> int:
        place = self._places.setdefault(base, len(self._bases))
        if place == len(self._bases):
            self._bases.append(base)
        return place

    def _forms(self, terms: list[_Term]) -> list[TropicalExpr]:
        """The sum with each term under its own root; and, where that is cheap, with all under one or none."""
        groups: dict[Scalar, list[_Term]] = defaultdict(list)
        for term in terms:
            groups[self._root(term.exponents.values())].append(term)
        forms = [self._sum([self._group(group, root, 0) for root, group in groups.items()])]
        if len(groups) > 1 and len(terms) <= _FEW_TERMS:
            forms.append(self._group(terms, 1, 0))
        if len(groups) == 2 and 1 in groups:
            root = next(root for root in groups if root != 1)
            if _is_low(root) and len(groups[1]) <= max(len(groups[root]), _FEW_TERMS):
                together = self._rooted(terms, root, 0)
                # Raising the plain terms makes them harder to read, so each must save something.
                if self._length(together) + len(groups[1]) <= self._length(forms[0]):
                    forms.append(together)
        return forms

    def _root(self, exponents: Collection[Scalar]) -> Scalar:
        """A positive r such that the exponents over r have no denominator, and no common symbolic factor."""
        if not any(isinstance(exponent, Real) for exponent in exponents):
            return whole(fmpq(1, lcm(*(int(e.q) for e in exponents if isinstance(e, fmpq)))))
        denominators, factored = zip(*map(self._positive_factors, exponents), strict=True)
        factors = dict.fromkeys(factor for each in factored for factor in each)
        common = sympy.Mul(*(factor ** min(each.get(factor, 0) for each in factored) for factor in factors))
        return from_sympy(common / lcm(*denominators))

    def _positive_factors(self, exponent: Scalar) -> tuple[int, dict[sympy.Expr, int]]:
        """An exponent's whole denominator, and the powers of its factors of known sign, made positive."""
        if exponent not in self._exponents:
            number, rest = sympy.factor_terms(to_sympy(exponent)).as_coeff_Mul()
            found = {}
            for factor in sympy.Mul.make_args(rest):
                base, times = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
                if base != 1 and (base.is_positive or base.is_negative):
                    found[base if base.is_positive else -base] = int(times)
            self._exponents[exponent] = number.q, found
        return self._exponents[exponent]

    def _group(self, terms: list[_Term], root: Scalar, depth: int) -> TropicalExpr:
        """The sum of terms that can go under this root, with it or without."""
        if root == 1:
            return self._factored(self._cubes(terms, 1), depth)
        rooted = self._rooted(terms, root, depth)
        if len(terms) > _FEW_TERMS:
            return rooted
        return min(self._factored(self._cubes(terms, 1), depth), rooted, key=self._length)

    def _rooted(self, terms: list[_Term], root: Scalar, depth: int) -> TropicalExpr:
        if len(terms) > 1 and _is_low(root):
            return _raised(self._factored(self._cubes(terms, root), depth), root)
        by_level: dict[Scalar, list[_Term]] = defaultdict(list)
        for exponents, level in terms:
            by_level[level].append(_Term(exponents, 0))
        powers = ((level, self._factored(self._cubes(each, root), depth)) for level, each in by_level.items())
        return self._sum(
            [self._product([self._monomial((frozenset(), c)), _raised(inner, root)]) for c, inner in powers]
        )

    def _cubes(self, terms: Iterable[_Term], root: Scalar) -> list[Cube]:
        """What stands under the root, with like terms merged."""
        numbers: dict[tuple[int, Scalar], int] = {}
        levels: dict[frozenset[int], Scalar] = {}
        for exponents, level in terms:
            for place, exponent in exponents.items():
                if (place, exponent) not in numbers:
                    length = self._length(self._bases[place])
                    numbers[place, exponent] = self._literals.number(place, divide(exponent, root), length)
            literals = frozenset(map(numbers.__getitem__, exponents.items()))
            level = divide(level, root) if level else 0
            levels[literals] = max(level, levels[literals]) if literals in levels else level
        return [self._frozen(cube) if len(levels) > _FEW_TERMS else cube for cube in levels.items()]

    def _frozen(self, cube: Cube) -> Cube:
        """With an irrational coefficient as a literal: dividing thousands by each other would be slow."""
        literals, level = cube
        if not isinstance(level, Real):
            return cube
        place = self._place(TropicalConstant.at_level(self._semifield, level))
        return literals | {self._literals.number(place, 1, 1)}, 0

    def _factored(self, cubes: list[Cube], depth: int) -> TropicalExpr:
        key = frozenset(cubes)
        if key not in self._sums:
            rectangles, rest = cover(cubes, self._literals) if depth < _DEEPEST and cubes[1:] else ([], cubes)
            products = [
                self._product([self._side(side, depth + 1) for side in (each.rows, each.columns)])
                for each in rectangles
            ]
            self._sums[key] = self._sum([*products, *map(self._monomial, rest)])
        return self._sums[key]

    def _side(self, cubes: list[Cube], depth: int) -> TropicalExpr:
        """The rows or the columns of a rectangle, which may share a root of their own."""
        powers = self._literals.powers
        exponents = {
            frozenset(powers[literal][1] for literal in literals) for literals, _ in cubes if literals
        }
        roots = set(map(self._root, exponents))
        if len(roots) != 1 or roots == {1}:
            return self._factored(cubes, depth)
        terms = [_Term(dict(map(powers.__getitem__, literals)), level) for literals, level in cubes]
        return self._group(terms, roots.pop(), depth)

    def _monomial(self, cube: Cube) -> TropicalExpr:
        literals, level = cube
        for literal in literals - self._powers.keys():
            place, exponent = self._literals.powers[literal]
            self._powers[literal] = _raised(self._bases[place], exponent)
        number = [TropicalConstant.at_level(self._semifield, level)] if level else []
        return self._product([*number, *map(self._powers.__getitem__, literals)])

    def _sum(self, terms: list[TropicalExpr]) -> TropicalExpr:
        total = terms[0] if len(terms) == 1 else rebuilt(TropicalAdd, self._semifield, terms)
        self._shortest[id(total)] = total, total
        return total

    def _product(self, factors: list[TropicalExpr]) -> TropicalExpr:
        return factors[0] if len(factors) == 1 else rebuilt(TropicalMul, self._semifield, factors)


def _raised(base: TropicalExpr, exponent: Scalar) -> TropicalExpr:
    """The power, whose exponent is not handed to the factors of a product."""
    if exponent != 1 and isinstance(base, TropicalMul):
        return TropicalPow.unevaluated(base.semifield, base, to_sympy(exponent))
    return power(base, exponent)


def _is_low(root: Scalar) -> bool:
    return not isinstance(root, Real) and root * _HIGHEST_ROOT_OF_A_NUMBER >= 1


def _count_opened(expr: TropicalExpr) -> int:
    if isinstance(expr, TropicalAdd):
        return sum(map(_count_opened, expr.operands))
    return prod(map(_count_opened, expr.operands)) if isinstance(expr, TropicalMul) else 1
