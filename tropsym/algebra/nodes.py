"""The five kinds of tropical expression: symbol, constant, sum, product and power.

The first argument of each is its semifield, so the semifield survives every SymPy operation.
Constructors bring their operands to a canonical order and merge like ones, but never multiply sums out.
With `evaluate=False` they keep the operands as given, for the rewriting engine to work on.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy.printing.precedence import PRECEDENCE

from tropsym.algebra.declarations import declared, joined, possible_signs
from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.names import canonical, natural_order
from tropsym.algebra.protocols import name_of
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

# Ends the key of a term and sorts after every factor, so that x y comes before x, and constants last.
_END = ((2,),)


class TropicalSymbol(TropicalExpr, sympy.Symbol):
    """An unknown or a parameter. Make them with `T.symbols`.

    `ordinary` is the SymPy symbol for its ordinary value, with the assumptions that were declared for it.
    Symbols of one name are one quantity, so they are equal whatever each of them declares.
    """

    __slots__ = ("_semifield", "is_declared", "ordinary")
    _semifield: Semifield
    is_declared: bool
    ordinary: sympy.Symbol

    def __new__(cls, semifield: Semifield, name: str, **assumptions: bool) -> Self:
        if not isinstance(name, str) or not name:
            raise InputError(f"The name of a symbol is a string that is not empty, not {name!r}.")
        symbol = sympy.Symbol.__xnew__(cls, name)
        symbol._semifield, symbol.ordinary = semifield, sympy.Symbol(name, **assumptions)
        symbol.is_declared = bool(assumptions)
        if assumptions and not can_be_element(semifield, symbol.ordinary):
            numbers = "positive" if semifield.is_multiplicative else "real"
            raise InputError(
                f"{sympy.srepr(symbol.ordinary)} cannot be a symbol of {semifield.name}, "
                f"whose elements are {numbers} numbers."
            )
        return symbol

    @classmethod
    def lifted(cls, semifield: Semifield, symbol: Any) -> TropicalSymbol:
        """The tropical symbol for a name, or for a symbol of either kind, with its assumptions."""
        if isinstance(symbol, TropicalSymbol):
            semifield.require_same(symbol.semifield)
            return symbol
        if isinstance(symbol, str):
            return cls(semifield, symbol)
        return cls(semifield, symbol.name, **declared(symbol))

    @property
    def semifield(self) -> Semifield:
        return self._semifield

    def _hashable_content(self) -> tuple[Any, ...]:
        return self._semifield.name, canonical(self.name)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        if self.is_declared:
            return TropicalSymbol.lifted, (self._semifield, self.ordinary)
        return TropicalSymbol, (self._semifield, self.name)

    def _sympyrepr(self, printer: Any) -> str:
        assumptions = "".join(f", {name}={value}" for name, value in declared(self.ordinary).items())
        return f"TropicalSymbol({self._semifield}, {self.name!r}{assumptions})"


class TropicalConstant(TropicalExpr):
    """An element of the semifield: `value` is the ordinary number or SymPy expression.

    `level` is its image under the isomorphism onto max-plus, and None for 𝟘. Algorithms compute with levels.
    """

    __slots__ = ("level",)
    level: Scalar | None

    precedence = PRECEDENCE["Add"]

    def __new__(cls, semifield: Semifield, value: Any) -> Self:
        value = ordinary(semifield(value) if isinstance(value, TropicalExpr) else value)
        level = semifield.level_of(value)
        return cls.at_level(semifield, level, value if value.is_Rational else None)

    @classmethod
    def at_level(cls, semifield: Semifield, level: Scalar | None, value: sympy.Expr | None = None) -> Self:
        constant = sympy.Expr.__new__(cls, semifield, semifield.value_at(level) if value is None else value)
        constant.level = level
        return constant

    @property
    def value(self) -> sympy.Expr:
        return self.args[1]

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        from tropsym.algebra.conventional import from_conventional

        tropical = {s for s in self.free_symbols if s in rule and _is_variable(rule[s])}
        if tropical:
            try:
                lifted = from_conventional(self.semifield, self.value, variables=tropical)
            except InputError:
                pass  # as in sin(a): the replacement enters in its conventional form
            else:
                renamed = {TropicalSymbol(self.semifield, s.name): rule[s] for s in tropical}
                return lifted.xreplace({**rule, **renamed}), True
        value, changed = _replace_ordinary(self.value, rule)
        return self.semifield(value) if changed else self, changed


class _Operation(TropicalExpr):
    __slots__ = ()

    @classmethod
    def unevaluated(cls, semifield: Semifield, *operands: Any) -> Self:
        """The node with exactly these operands, which must be of the semifield already."""
        return sympy.Expr.__new__(cls, semifield, *operands)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.unevaluated, self.args

    def _eval_subs(self, old: Any, new: Any) -> TropicalExpr | None:
        """Find a sum among the terms of a sum, or a product among the factors of a product."""
        if isinstance(self, TropicalPow) or old.func is not self.func or not set(old.args) < set(self.args):
            return None
        return self.func(self.semifield, new, *(a._subs(old, new) for a in self.args if a not in old.args))


class TropicalAdd(_Operation):
    """A sum a ⊕ b ⊕ …, whose terms are its `operands`."""

    __slots__ = ()

    precedence = PRECEDENCE["Add"]

    def __new__(cls, semifield: Semifield, *terms: Any, evaluate: bool = True) -> Any:
        operands = [semifield(term) for term in terms]
        if evaluate:
            operands = sorted(_merge_like_terms(_flatten(operands, cls)), key=term_order)
        return _joined(cls, semifield, operands, semifield.zero)

    @property
    def operands(self) -> tuple[TropicalExpr, ...]:
        return self.args[1:]


class TropicalMul(_Operation):
    """A product a ⊗ b ⊗ …, whose factors are its `operands`. A constant factor comes first."""

    __slots__ = ()

    precedence = PRECEDENCE["Mul"]

    def __new__(cls, semifield: Semifield, *factors: Any, evaluate: bool = True) -> Any:
        operands = [semifield(factor) for factor in factors]
        if evaluate:
            operands = _merge_like_factors(semifield, _flatten(operands, cls))
        return _joined(cls, semifield, operands, semifield.one)

    @property
    def operands(self) -> tuple[TropicalExpr, ...]:
        return self.args[1:]


class TropicalPow(_Operation):
    """A power of `base`. The exponent `exp` is an ordinary real number or expression."""

    __slots__ = ()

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
        return self.args[1]

    @property
    def exp(self) -> sympy.Expr:
        return self.args[2]

    def _replace_inside(self, rule: Mapping[Any, Any]) -> tuple[TropicalExpr, bool]:
        base, new_base = self.base._xreplace(rule)
        exponent, new_exponent = _replace_ordinary(self.exp, rule)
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


def is_zero(expr: TropicalExpr) -> bool:
    return isinstance(expr, TropicalConstant) and expr.level is None


def can_be_element(semifield: Semifield, symbol: sympy.Symbol) -> bool:
    """Whether the assumptions of an ordinary symbol leave it a value in the semifield, other than 𝟘."""
    if symbol.is_real is False or not symbol.is_commutative:
        return False
    return not semifield.is_multiplicative or 1 in possible_signs(symbol)


def quantities(*expressions: sympy.Basic) -> dict[str, sympy.Symbol]:
    """One symbol for each name, in natural order, with all that the expressions declare about it.

    It is tropical if the name stands anywhere as a tropical symbol.
    """
    ordinary: dict[str, sympy.Symbol] = {}
    tropical: dict[str, TropicalSymbol] = {}
    seen: dict[int, sympy.Basic] = {}
    waiting = list(expressions)[::-1]
    while waiting:
        node = waiting.pop()
        if id(node) in seen:
            continue
        seen[id(node)] = node
        if isinstance(node, TropicalSymbol):
            name = canonical(node.name)
            tropical.setdefault(name, node)
            ordinary[name] = joined(ordinary.get(name, node.ordinary), node.ordinary)
        elif isinstance(node, TropicalExpr) or not isinstance(node, sympy.Expr):
            waiting += node.args[::-1]
        elif not node.is_Rational:
            for symbol in node.free_symbols:
                ordinary[name_of(symbol)] = joined(ordinary.get(name_of(symbol), symbol), symbol)
    for name, symbol in tropical.items():
        same = symbol.ordinary is ordinary[name]
        ordinary[name] = symbol if same else TropicalSymbol.lifted(symbol.semifield, ordinary[name])
    return {name: ordinary[name] for name in sorted(ordinary, key=natural_order)}


def tropical_symbols(*expressions: sympy.Basic) -> tuple[TropicalSymbol, ...]:
    """The tropical symbols of some expressions, in natural order."""
    return tuple(each for each in quantities(*expressions).values() if isinstance(each, TropicalSymbol))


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


def _is_variable(value: Any) -> bool:
    return isinstance(value, TropicalExpr) and not isinstance(value, TropicalConstant)


def _replace_ordinary(value: sympy.Expr, rule: Mapping[Any, Any]) -> tuple[sympy.Expr, bool]:
    if value.is_Rational and value not in rule:
        return value, False
    found = {part: ordinary(rule[part]) for part in sympy.preorder_traversal(value) if part in rule}
    return value.xreplace(found), bool(found)


def _flatten(operands: Iterable[TropicalExpr], kind: type[_Operation]) -> Iterable[TropicalExpr]:
    for operand in operands:
        if isinstance(operand, kind):
            yield from _flatten(operand.operands, kind)
        else:
            yield operand


def _joined(
    kind: type[_Operation], semifield: Semifield, operands: list[TropicalExpr], neutral: TropicalExpr
) -> TropicalExpr:
    return kind.unevaluated(semifield, *operands) if len(operands) > 1 else next(iter(operands), neutral)


def _merge_like_terms(terms: Iterable[TropicalExpr]) -> list[TropicalExpr]:
    """Of the terms that differ only in a numeric coefficient, keep the greatest."""
    best: dict[Any, tuple[Scalar, TropicalExpr]] = {}
    for term in terms:
        first, *rest = factors = factors_of(term)
        key: Any = factors
        number: Scalar = 0
        if isinstance(first, TropicalConstant):
            if first.level is None:
                continue
            number, symbolic = split_symbolic(first.level)
            key = (*rest, frozenset(symbolic.items())) if symbolic else tuple(rest)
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
        if base in powers:
            like, exponent = base_and_exponent(powers.pop(base))
            factor = power(_declaring(base, like), exponent + base_and_exponent(factor)[1])
        if factor is not semifield.one:
            powers[base] = factor
    levels = [constant.level for constant in constants if constant.level is not None]
    if len(levels) < len(constants):
        return [semifield.zero]
    ordered = [powers[base] for base in sorted(powers, key=base_order)]
    level = whole(sum(levels))
    if not level:
        return ordered
    return [constants[0] if len(constants) == 1 else TropicalConstant.at_level(semifield, level), *ordered]


def base_order(base: TropicalExpr) -> tuple[Any, ...]:
    """Symbols in natural order, then sums."""
    if isinstance(base, TropicalSymbol):
        return 0, natural_order(base.name)
    return 1, tuple(map(term_order, terms_of(base)))


def term_order(term: TropicalExpr) -> tuple[Any, ...]:
    """Lexicographic, higher powers first."""
    key: list[Any] = []
    coefficient = ""
    for factor in factors_of(term):
        if isinstance(factor, TropicalConstant):
            coefficient = str(factor.value) if is_symbolic(factor.level or 0) else ""
        else:
            base, exponent = base_and_exponent(factor)
            key.append((base_order(base), order_key(-exponent)))
    return *key, _END, coefficient
