"""Sums, products and powers. With `symbols` and `constants` they are the five kinds of tropical expression.

The first argument of each is its semifield, so the semifield survives every SymPy operation.
Constructors bring their operands to a canonical order and merge like ones, but never multiply sums out,
unless the result would nest too far; see `nesting`.
With `evaluate=False` they keep the operands as given, for the rewriting engine to work on.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Self

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.anysize import AnySize
from tropsym.algebra.constants import TropicalConstant, is_zero, replace_ordinary
from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.ledger import Ledger
from tropsym.algebra.names import natural_order
from tropsym.algebra.nesting import (
    LEVEL,
    LOW,
    check_depth,
    check_length,
    height_above,
    is_swelling,
    is_too_deep,
)
from tropsym.algebra.symbols import TropicalSymbol, tropical_symbols
from tropsym.arithmetic.numerals import full_text, source_text
from tropsym.arithmetic.real import (
    Scalar,
    from_sympy,
    is_symbolic,
    order_key,
    sign,
    split_symbolic,
    to_sympy,
    whole,
)
from tropsym.errors import InputError, OperationError

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

# The two kinds of leaf are imported from here too, and stored pickles look for them here.
__all__ = [
    "TropicalAdd",
    "TropicalConstant",
    "TropicalMul",
    "TropicalPow",
    "TropicalSymbol",
    "base_and_exponent",
    "base_order",
    "factors_of",
    "is_zero",
    "power",
    "rebuilt",
    "term_order",
    "terms_of",
]

# Ends the key of a term and sorts after every factor, so that x y comes before x, and constants last.
_END = ((2,),)
# From this many operands on, a ledger is quicker than sorting.
_LONG = 8
_HEIGHT, _WRITTEN = attrgetter("_height"), attrgetter("_written")


class _Operation(TropicalExpr):
    __slots__ = ("_height", "_written")
    _rank: ClassVar[int]

    @classmethod
    def unevaluated(cls, semifield: Semifield, *operands: Any) -> Any:
        """The node with exactly these operands, which must be of the semifield already.

        One that would nest too far is multiplied out instead, or else refused.
        """
        node = cls._measured((semifield, *operands))
        return _within_limits(node) if node._height > LOW else node

    @classmethod
    def restored(cls, semifield: Semifield, *operands: Any) -> Any:
        """Like `unevaluated`, for a node whose length was accepted before. Only its depth is checked."""
        node = cls._measured((semifield, *operands))
        return _within_limits(node) if node._height > LOW and is_too_deep(node._height) else node

    @classmethod
    def _measured(cls, args: tuple[Any, ...]) -> Self:
        parts = args[1:2] if cls is TropicalPow else args[1:]
        tallest = max(map(_HEIGHT, parts), default=0)
        written = sum(map(_WRITTEN, parts)) if tallest >= LEVEL else 0
        return cls._assembled(
            args, height_above(tallest, cls._rank), written + len(parts) * (cls is TropicalAdd)
        )

    @classmethod
    def _assembled(cls, args: tuple[Any, ...], height: int, written: int) -> Self:
        node = sympy.Expr.__new__(cls)
        node._args, node._height, node._written = args, height, written
        return node

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.restored, self.args


class _Chain(_Operation):
    """A sum or a product. One that grows in a loop hands its ledger on to the next, which saves sorting."""

    __slots__ = ("_ledgers",)
    _ledgers: list[Ledger[TropicalExpr]]
    """Holds one ledger at most. Of two threads, only one can pop it."""

    def __new__(cls, semifield: Semifield, *parts: Any, evaluate: bool = True) -> Any:
        operands = [semifield(part) for part in parts]
        is_pair = evaluate and len(operands) == 2
        if is_pair and cls in map(type, operands):
            left, right = operands
            if grown := cls._grown(left, right, first=False) or cls._grown(right, left, first=True):
                return grown
        if evaluate:
            operands = cls._merged(semifield, _flatten(operands, cls))
        if len(operands) < 2:
            return operands[0] if operands else semifield.zero if cls is TropicalAdd else semifield.one
        node = cls.unevaluated(semifield, *operands)
        if is_pair and len(operands) >= _LONG and type(node) is cls:
            node._ledgers = []
        return node

    @staticmethod
    def _merged(semifield: Semifield, operands: Iterable[TropicalExpr]) -> list[TropicalExpr]:
        """The operands in their order, with like ones merged."""
        raise NotImplementedError

    @classmethod
    def _grown(cls, chain: TropicalExpr, more: TropicalExpr, *, first: bool) -> TropicalExpr | None:
        """The long `chain` with a few more operands, or None where all must be merged afresh."""
        if type(chain) is not cls or not hasattr(chain, "_ledgers") or is_zero(more) or more._height > LOW:
            return None
        if isinstance(more, cls) and len(more.args) > len(chain.args) // 2:
            return None
        semifield, height, written = chain.semifield, chain._height, chain._written
        try:
            ledger = chain._ledgers.pop()
        except IndexError:
            ledger = Ledger(chain.operands, cls._order, cls._likeness)
        for operand in cls._merged(semifield, _flatten([more], cls))[:: -1 if first else 1]:
            if (like := ledger.like(operand)) is None:
                ledger.insert(operand, first=first)
                height = max(height, height_above(operand._height, cls._rank))
                written += operand._written + (cls is TropicalAdd)
            elif len(merged := cls._merged(semifield, [like, operand])) == 1 and not is_zero(merged[0]):
                ledger.replace(like, merged[0])
            else:
                return None
        node = cls._assembled((semifield, *ledger.items), height, written)
        node._ledgers = [ledger]
        return node

    @property
    def operands(self) -> tuple[TropicalExpr, ...]:
        """The terms of a sum, or the factors of a product."""
        return self._args[1:]

    def _eval_subs(self, old: Any, new: Any) -> TropicalExpr | None:
        """Find a sum among the terms of a sum, or a product among the factors of a product."""
        if old.func is not self.func or not set(old.args) < set(self.args):
            return None
        return self.func(
            self.semifield, new, *(a._subs(old, new) for a in self.operands if a not in old.args)
        )


class TropicalAdd(_Chain):
    """A sum a ⊕ b ⊕ …, whose terms are its `operands`.

    >>> from tropsym import MaxPlus
    >>> x, y = MaxPlus.symbols("x y")
    >>> (2 * x + y).operands
    (2*x, y)
    """

    __slots__ = ("_order_as_base",)
    _order_as_base: tuple[Any, ...]
    _rank = 3

    precedence = PRECEDENCE["Add"]

    @staticmethod
    def _merged(semifield: Semifield, terms: Iterable[TropicalExpr]) -> list[TropicalExpr]:
        return sorted(_merge_like_terms(terms), key=term_order)

    @staticmethod
    def _order(term: TropicalExpr) -> tuple[Any, ...]:
        return term_order(term)

    @staticmethod
    def _likeness(term: TropicalExpr) -> Hashable:
        return _split_coefficient(term)[1]


class TropicalMul(_Chain):
    """A product a ⊗ b ⊗ …, whose factors are its `operands`. A constant factor comes first.

    >>> from tropsym import MaxPlus
    >>> x, y = MaxPlus.symbols("x y")
    >>> (x * 2 * y).operands
    (2, x, y)
    """

    __slots__ = ()
    _rank = 2

    precedence = PRECEDENCE["Mul"]

    @staticmethod
    def _merged(semifield: Semifield, factors: Iterable[TropicalExpr]) -> list[TropicalExpr]:
        return _merge_like_factors(semifield, factors)

    @staticmethod
    def _order(factor: TropicalExpr) -> tuple[Any, ...]:
        if isinstance(factor, TropicalConstant):
            return ()
        return base_order(factor.base if isinstance(factor, TropicalPow) else factor)

    @staticmethod
    def _likeness(factor: TropicalExpr) -> Hashable:
        return None if isinstance(factor, TropicalConstant) else base_and_exponent(factor)[0]


class TropicalPow(_Operation):
    """A power of `base`. The exponent `exp` is an ordinary real number or expression.

    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.symbols("x")
    >>> (x**3).base, (x**3).exp
    (x, 3)
    """

    __slots__ = ()
    _rank = 1

    precedence = PRECEDENCE["Pow"]

    def __new__(cls, semifield: Semifield, base: Any, exponent: Any, evaluate: bool = True) -> Any:
        if isinstance(exponent, TropicalExpr):
            raise OperationError(
                f"An exponent is an ordinary real number, but {exponent} is tropical. "
                "For a symbolic exponent use sympy.Symbol('p', positive=True)."
            )
        base, exponent = semifield(base), ordinary(exponent)
        if exponent in (sympy.oo, -sympy.oo):
            raise InputError("An exponent must be finite.")
        return power(base, from_sympy(exponent)) if evaluate else cls.unevaluated(semifield, base, exponent)

    @property
    def base(self) -> TropicalExpr:
        """The tropical expression that is raised."""
        return self._args[1]

    @property
    def exp(self) -> sympy.Expr:
        """The exponent, an ordinary number or expression."""
        return self._args[2]

    def _sympyrepr(self, printer: Any) -> str:
        return f"TropicalPow({self.semifield}, {printer._print(self.base)}, {source_text(self.exp)})"

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        base, new_base = self.base._xreplace(rule)
        exponent, new_exponent = replace_ordinary(self.exp, rule)
        return (base**exponent, True) if new_base or new_exponent else (self, False)


def power(base: TropicalExpr, exponent: Scalar) -> TropicalExpr:
    """`base` to a power that is a scalar already."""
    semifield = base.semifield
    if not exponent:
        return semifield.one
    if exponent == 1:
        return base
    if isinstance(base, TropicalConstant):
        if base.level is not None:
            return TropicalConstant.at_level(semifield, whole(base.level * exponent))
        if sign(exponent) < 0:
            raise InputError(f"𝟘 (the value {base.value}) has no inverse in {semifield.name}.")
        return base
    if isinstance(base, TropicalPow):
        return power(base.base, from_sympy(base.exp) * exponent)
    if isinstance(base, TropicalMul):
        return TropicalMul(semifield, *(power(factor, exponent) for factor in base.operands))
    return TropicalPow.unevaluated(semifield, base, to_sympy(exponent))


def terms_of(expr: TropicalExpr) -> tuple[TropicalExpr, ...]:
    """The terms of a sum; none for 𝟘; else the expression itself."""
    return expr.operands if isinstance(expr, TropicalAdd) else () if is_zero(expr) else (expr,)


def factors_of(expr: TropicalExpr) -> tuple[TropicalExpr, ...]:
    return expr.operands if isinstance(expr, TropicalMul) else (expr,)


def base_and_exponent(expr: TropicalExpr) -> tuple[TropicalExpr, Scalar]:
    return (expr.base, from_sympy(expr.exp)) if isinstance(expr, TropicalPow) else (expr, 1)


def _declaring(kept: TropicalExpr, dropped: TropicalExpr) -> TropicalExpr:
    """`kept` with the assumptions on the symbols of a like part that gives way to it."""
    waiting = [] if kept is dropped else [dropped]
    while waiting:
        node = waiting.pop()
        if isinstance(node, TropicalSymbol) and node.is_declared:
            return kept.xreplace({symbol: symbol for symbol in tropical_symbols(kept, dropped)})
        if isinstance(node, _Operation):
            waiting += node.args
    return kept


def _flatten(operands: Iterable[TropicalExpr], kind: type[_Chain]) -> Iterable[TropicalExpr]:
    for operand in operands:
        if isinstance(operand, kind):
            yield from _flatten(operand.operands, kind)
        else:
            yield operand


def _within_limits(node: _Operation) -> TropicalExpr:
    if is_too_deep(node._height):
        spread = _spread(node)
        check_depth(spread._height)
        return spread
    if isinstance(node, _Chain) and is_swelling(node._written, max(map(_WRITTEN, node.operands))):
        shortest = min(node, _spread(node), key=_WRITTEN)
        check_length(shortest._written)
        return shortest
    return node


def _spread(node: _Operation) -> TropicalExpr:
    """The same polynomial with each product multiplied into its tallest factor, which undoes Horner's scheme.

    Other sums keep their brackets, so the terms do not multiply in number. Parts are taken from the tallest
    down, each with all that it is multiplied by, so one that is used twice is opened once.
    """
    semifield = node.semifield
    terms: list[TropicalExpr] = []
    waiting: list[dict[TropicalExpr, list[TropicalExpr]]] = [{} for _ in range(node._height)]
    waiting.append({node: [semifield.one]})
    while waiting:
        for part, found in waiting.pop().items():
            multipliers = _merge_like_terms(found)
            inner = sorted(part.operands, key=_HEIGHT) if isinstance(part, _Chain) else []
            if isinstance(part, TropicalAdd):
                for term in inner:
                    waiting[term._height].setdefault(term, []).extend(multipliers)
            elif inner and isinstance(inner[-1], _Chain):
                *rest, tallest = inner
                products = (rebuilt(TropicalMul, semifield, [each, *rest]) for each in multipliers)
                waiting[tallest._height].setdefault(tallest, []).extend(products)
            else:
                terms += (rebuilt(TropicalMul, semifield, [each, part]) for each in multipliers)
    return rebuilt(TropicalAdd, semifield, terms)


def rebuilt(kind: type[_Chain], semifield: Semifield, parts: list[TropicalExpr]) -> TropicalExpr:
    """An evaluated sum or product to which the limits are not yet applied."""
    operands = kind._merged(semifield, _flatten(parts, kind))
    if len(operands) > 1:
        return kind._measured((semifield, *operands))
    return operands[0] if operands else kind(semifield)


def _split_coefficient(term: TropicalExpr) -> tuple[Scalar | None, tuple[Any, ...]]:
    """The level of a term's numeric coefficient, and what like terms have in common."""
    factors = factors_of(term)
    first = factors[0]
    if not isinstance(first, TropicalConstant):
        return 0, factors
    if first.level is None:
        return None, ()
    number, symbolic = split_symbolic(first.level)
    return number, (*factors[1:], frozenset(symbolic.items())) if symbolic else factors[1:]


def _merge_like_terms(terms: Iterable[TropicalExpr]) -> list[TropicalExpr]:
    """Of the terms that differ only in a numeric coefficient, keep the greatest."""
    best: dict[Hashable, tuple[Scalar, TropicalExpr]] = {}
    for term in terms:
        number, key = _split_coefficient(term)
        if number is None:
            continue
        if key not in best:
            best[key] = number, term
        elif number > best[key][0]:
            best[key] = number, _declaring(term, best[key][1])
        else:
            best[key] = best[key][0], _declaring(best[key][1], term)
    return [term for _, term in best.values()]


def _merge_like_factors(semifield: Semifield, factors: Iterable[TropicalExpr]) -> list[TropicalExpr]:
    constants: list[TropicalConstant] = []
    powers: dict[TropicalExpr, TropicalExpr] = {}
    for factor in factors:
        if isinstance(factor, TropicalConstant):
            constants.append(factor)
            continue
        base = factor.base if isinstance(factor, TropicalPow) else factor
        if (earlier := powers.pop(base, None)) is not None:
            like, exponent = base_and_exponent(earlier)
            factor = power(_declaring(base, like), exponent + base_and_exponent(factor)[1])
        if factor is not semifield.one:
            powers[base] = factor
    levels = [constant.level for constant in constants if constant.level is not None]
    if len(levels) < len(constants):
        return [semifield.zero]
    ordered = list(powers.values())
    if len(ordered) > 1:
        ordered.sort(key=TropicalMul._order)
    level = whole(sum(levels))
    if not level:
        return ordered
    return [constants[0] if len(constants) == 1 else TropicalConstant.at_level(semifield, level), *ordered]


def base_order(base: TropicalExpr) -> tuple[Any, ...]:
    """Symbols in natural order, then sums."""
    if isinstance(base, TropicalSymbol):
        return 0, natural_order(base.name)
    if not isinstance(base, TropicalAdd | AnySize):
        return 1, tuple(map(term_order, terms_of(base)))
    if not hasattr(base, "_order_as_base"):
        base._order_as_base = 1, tuple(map(term_order, base.operands))
    return base._order_as_base


def term_order(term: TropicalExpr) -> tuple[Any, ...]:
    """Lexicographic, higher powers first."""
    key: list[Any] = []
    coefficient = ""
    for factor in factors_of(term):
        if isinstance(factor, TropicalConstant):
            coefficient = full_text(factor.value) if is_symbolic(factor.level or 0) else ""
        else:
            base, exponent = base_and_exponent(factor)
            key.append((base_order(base), order_key(-exponent)))
    return *key, _END, coefficient
