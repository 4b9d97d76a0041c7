"""Read a whole problem from text, as the command line gives it. Here <= compares ordinary values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.claims import parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, TropsymError
from tropsym.optimization.problem import Problem
from tropsym.reading.formulas import FormulaReader, declared_symbols
from tropsym.reading.shapes import is_literal, names_in, notation_of
from tropsym.reading.slips import likely_slips
from tropsym.reading.syntax import parse

_WEAK = {"<": "<=", ">": ">=", "≺": "⪯", "≻": "⪰"}
_NO_BOUND = 'A bound holds one unknown alone, as in "0 <= x <= 1". Else use --subject-to.'


class ProblemText:
    """The texts of a problem, which are all read in one `notation`.

    Unless it is given, the first text that gives one away decides.
    """

    def __init__(
        self,
        semifield: Semifield,
        objective: str,
        bounds: Sequence[str],
        constraints: Sequence[str],
        *,
        notation: str | None = None,
        symbols: Iterable[sympy.Symbol] = (),
    ) -> None:
        self._semifield = semifield
        self._declared = declared_symbols(symbols)
        self._formulas = [parse(text, self._declared) for text in (objective, *bounds, *constraints)]
        self._bounds = slice(1, 1 + len(bounds))
        self._is_guessed = notation is None
        shown = (notation_of(formula.tree) for formula in self._formulas)
        self.notation = notation or next(filter(None, shown), "tropical")

    def problem(self) -> Problem:
        objective = self._readers[0].expression()
        subject_to = [c for reader in self._readers[self._bounds.stop :] for c in _constraints(reader)]
        box: dict[TropicalSymbol, list[Constraint]] = {}
        for reader in self._readers[self._bounds]:
            x, sides = _bound(reader, set(box), objective.free_symbols)
            box.setdefault(x, []).extend(sides)
        pairs = {x: _pair(x, sides) for x, sides in box.items()}
        return Problem(objective, pairs or None, subject_to=subject_to)

    def notes(self) -> list[str]:
        """What may have been meant otherwise, whether or not the problem can be read."""
        trees = [formula.tree for formula in self._formulas]
        notes = list(likely_slips(trees, self._declared))
        used = {name.canonical_name for tree in trees for name in names_in(tree)}
        notes += [
            f"The sign of {symbol.name} is given, but no formula has that name."
            for name, symbol in self._declared.items()
            if name not in used
        ]
        with suppress(TropsymError):
            if self._is_guessed and self.notation == "tropical" and self._reads_otherwise():
                product = "" if self._semifield.is_multiplicative else ", and 2x is x plus 2"
                notes.append(
                    f"The input was read as tropical, so + is {self._semifield.addition}{product}. "
                    "For ordinary arithmetic add --notation conventional."
                )
            notes += dict.fromkeys(slip for reader in self._readers for slip in reader.slips)
        return notes

    @cached_property
    def _readers(self) -> list[FormulaReader]:
        return self._readers_in(self.notation)

    def _readers_in(self, notation: str) -> list[FormulaReader]:
        return [FormulaReader(self._semifield, each, self._declared, notation) for each in self._formulas]

    def _reads_otherwise(self) -> bool:
        """Whether the texts mean something else in conventional notation. If they mean nothing, it raises."""
        conventional = list(map(_meaning, self._readers_in("conventional")))
        with suppress(TropsymError):
            return conventional != list(map(_meaning, self._readers_in("tropical")))
        return True


def _meaning(reader: FormulaReader) -> object:
    return reader.claim(ordinary=True) if reader.tree.is_claim else reader.expression()


def _constraints(reader: FormulaReader) -> list[Any]:
    claim = reader.claim(ordinary=True)
    if claim is sympy.false:
        raise InfeasibleError(f'No values meet "{reader.text.strip()}".')
    return list(parts_of(claim))


def _bound(
    reader: FormulaReader, known: set[TropicalSymbol], used: set[sympy.Symbol]
) -> tuple[TropicalSymbol, list[Constraint]]:
    """The unknown, and its sides. Of two symbols, it is the `known` unknown or the one that is `used`."""
    tree = reader.tree
    is_chain = tree.kind == "chain"
    nodes = tree.children[::2] if is_chain else (tree,)
    candidates = nodes[1:2] if len(nodes) == 3 else nodes
    sides = [reader.expression(node) for node in candidates if not is_literal(node) and not node.is_claim]
    symbols = [side for side in sides if isinstance(side, TropicalSymbol)]
    if not symbols or len(nodes) > 3:
        reader.fail(tree, _NO_BOUND)
    x, *others = [x for x in symbols if x in known] or [x for x in symbols if x in used] or symbols[:1]
    if others:
        reader.fail(tree, f'Either side could be the unknown. Name it first, as in --bound "{x}".')
    for node in tree.children[1::2] if is_chain else ():
        if weak := _WEAK.get(node.text):
            reader.fail(node, f"A bound cannot be strict. Write {weak}, or use --subject-to.")
    constraints = _constraints(reader) if is_chain else []
    if not all(x in (each.lhs, each.rhs) for each in constraints):
        reader.fail(tree, _NO_BOUND)
    return x, constraints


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
