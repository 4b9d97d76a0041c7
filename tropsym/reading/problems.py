"""Read a whole problem from text, as the command line gives it. Here <= compares ordinary values."""

from __future__ import annotations

from collections.abc import Sequence

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError
from tropsym.optimization.problem import Problem
from tropsym.reading.formulas import FormulaReader, is_literal, notation_of
from tropsym.reading.syntax import Node, parse


def read_problem(
    semifield: Semifield,
    objective: str,
    bounds: Sequence[str],
    constraints: Sequence[str],
    *,
    notation: str | None = None,
    symbols: Sequence[sympy.Symbol] = (),
) -> tuple[Problem, str]:
    """The problem, and the one notation in which all its texts were read.

    Unless `notation` is given, the first text that gives one away decides.
    """
    trees = {text: parse(text) for text in (objective, *bounds, *constraints)}
    usual = notation or next(filter(None, map(notation_of, trees.values())), "tropical")
    texts = {text: _Text(semifield, text, symbols, tree, usual) for text, tree in trees.items()}
    f = texts[objective].expression(trees[objective])
    subject_to = [constraint for text in constraints for constraint in texts[text].constraints()]
    box: dict[TropicalSymbol, list[Constraint]] = {}
    for text in bounds:
        x, sides = texts[text].bound(set(box), f.free_symbols)
        box.setdefault(x, []).extend(sides)
    pairs = {x: _pair(x, sides) for x, sides in box.items()}
    return Problem(f, pairs or None, subject_to=subject_to), usual


class _Text(FormulaReader):
    def __init__(
        self, semifield: Semifield, text: str, symbols: Sequence[sympy.Symbol], tree: Node, notation: str
    ) -> None:
        super().__init__(semifield, text, symbols)
        self._tree = tree
        self.expression = self.tropical if notation == "tropical" else self.conventional

    def constraints(self) -> list[Constraint]:
        if self._tree.kind != "chain":
            self.fail(self._tree, "Expected a comparison, such as x <= y.")
        sides = [self._side(node) for node in self._tree.children[::2]]
        links = zip(sides, self._tree.children[1::2], sides[1:], strict=False)
        return [self.constraint(a, sign, b, ordinary=True) for a, sign, b in links if a and b]

    def bound(
        self, known: set[TropicalSymbol], used: set[sympy.Symbol]
    ) -> tuple[TropicalSymbol, list[Constraint]]:
        """The unknown, and its sides. Of two symbols, it is the `known` unknown or the one that is `used`."""
        is_chain = self._tree.kind == "chain"
        nodes = self._tree.children[::2] if is_chain else (self._tree,)
        sides = [self._side(node) for node in (nodes[1:2] if len(nodes) == 3 else nodes)]
        symbols = [side for side in sides if isinstance(side, TropicalSymbol)]
        if not symbols or len(nodes) > 3:
            self.fail(
                self._tree, 'A bound holds one unknown alone, as in "0 <= x <= 1". Else use --subject-to.'
            )
        x, *others = [x for x in symbols if x in known] or [x for x in symbols if x in used] or symbols[:1]
        if others:
            self.fail(self._tree, f'Either side could be the unknown. Name it first, as in --bound "{x}".')
        return x, self.constraints() if is_chain else []

    def _side(self, node: Node) -> TropicalExpr | None:
        """None for -∞ on the small side or ∞ on the large one, and for the like end of a times semifield."""
        nodes = self._tree.children
        if self._tree.kind == "chain":
            place = nodes.index(node)
            sign = nodes[place + 1 if place == 0 else place - 1].text
            small = (place == 0) == (sign in ("<=", "≤", "⩽", "<"))
            if sign not in ("=", "==", "⪯", "⪰") and is_literal(node):
                ends = (-sympy.oo, 0) if self._semifield.is_multiplicative else (-sympy.oo,)
                if self.read(node) in (ends if small else (sympy.oo,)):
                    return None
        return self.expression(node)


def _pair(x: TropicalSymbol, sides: list[Constraint]) -> tuple[TropicalExpr, TropicalExpr | None]:
    semifield = x.semifield
    inequalities = [each for side in sides for each in side.inequalities]
    lower = semifield.sum(c.lhs for c in inequalities if c.rhs == x)
    above = [c.rhs for c in inequalities if c.lhs == x]
    if semifield.zero in above:
        return lower, semifield.zero
    upper = semifield.sum(side**-1 for side in above) ** -1 if above else None
    if upper is not None and (lower <= upper) is sympy.false:
        low, high = (side.conventional() for side in (lower, upper)[:: semifield.direction])
        raise InfeasibleError(
            f'No value of {x} meets {low} <= {x} <= {high}. Did you mean "{high} <= {x} <= {low}"?'
        )
    return lower, upper
