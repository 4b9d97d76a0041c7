"""Name the law that leads from one line to the next. The line is known to be right by then."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import sympy

from tropsym.algebra.claims import Conjunction, Disjunction
from tropsym.algebra.constraints import Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, terms_of
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.errors import TropsymError
from tropsym.rewriting import (
    LAWS,
    Rewrite,
    Rule,
    absorption,
    associativity,
    bottom_up,
    commutativity,
    drop_true,
    fixed_point,
    isolate,
    join_bounds,
    solve_for,
    split_sum,
    state_consistency,
)
from tropsym.rewriting.changes import DOMINATED
from tropsym.rewriting.letters import fresh_letters, relettered

# Each rule is tried at each place, so the work grows with the square of a line's length.
_MOST_NODES = 400
_COMPOUND = TropicalAdd, TropicalMul, TropicalPow, Statement
_LEVELS = {canonical("lambda"), canonical("mu")}


class Citation(NamedTuple):
    """The `name` of a rule, and the forms of its law that fit the place."""

    name: str
    laws: tuple[str, ...]

    @classmethod
    def of(cls, rule: Rule, rewrites: Iterable[Rewrite]) -> Citation:
        laws = (change.law for rewrite in rewrites for change in rewrite.changes)
        return cls(rule.name, tuple(filter(None, dict.fromkeys(laws))))

    def words(self, semifield: Semifield, symbols: Iterable[sympy.Basic]) -> str:
        """In the order sign of the semifield, and with none of the letters of the symbols."""
        letters = fresh_letters(self.laws, symbols)
        laws = " and ".join(relettered(law, letters) for law in self.laws)
        laws = laws if semifield.direction > 0 else laws.replace("≤", "⪯")
        return f"{laws} ({self.name})" if laws else f"the rule '{self.name}'"


def law_between(before: Any, after: Any) -> Citation | None:
    """A rule that, at one place or everywhere, turns one line into the other."""
    nodes = sum(1 for line in (before, after) for _ in sympy.preorder_traversal(line))
    if before == after or nodes > _MOST_NODES:
        return None
    if _shape(before) == _shape(after):
        if not isinstance(before, TropicalExpr):
            return None
        flat = (fixed_point(bottom_up(associativity)).run(line).result for line in (before, after))
        rule = associativity if len(set(flat)) == 1 else commutativity
        place = _first_change(before, after)
        return Citation.of(rule, [Rewrite(rule, place, place, place)])
    # First as the rule leaves it, and then with x x tidied to x², as anyone would write it.
    forms: list[Callable[[Any], Hashable]] = [_shape, lambda line: _shape(_tidied(line))]
    for form in forms:
        for source, target in (before, after), (after, before):
            wanted = form(target)
            for rule in _rules(source) if form(source) != wanted else ():
                with suppress(TropsymError):
                    for outcome, rewrites in _outcomes(rule, source):
                        if form(outcome) == wanted:
                            return Citation.of(rule, rewrites)
    return Citation(absorption.name, (DOMINATED,)) if _drops_absorbed_terms(before, after) else None


def _first_change(before: Any, after: Any) -> Any:
    """The smallest part that holds all the differences of two lines with the same shape."""
    pairs = [pair for pair in zip(before.args, after.args, strict=False) if pair[0] != pair[1]]
    is_inside = len(pairs) == 1 and len(before.args) == len(after.args) and isinstance(pairs[0][0], _COMPOUND)
    return _first_change(*pairs[0]) if is_inside else before


def _rules(line: Any) -> list[Rule]:
    if isinstance(line, TropicalExpr):
        return list(LAWS)
    symbols = tropical_symbols(line)
    solving = [solve_for(x) for x in symbols if name_of(x) in _LEVELS]
    solving += [make(x) for make in (isolate, state_consistency) for x in symbols]
    return [split_sum, join_bounds, drop_true, *LAWS, *solving]


def _outcomes(rule: Rule, line: Any) -> Iterator[tuple[Any, Iterable[Rewrite]]]:
    yield from _at_one_place(rule, line)
    trace = fixed_point(bottom_up(rule)).run(line, max_steps=_MOST_NODES // 10)
    yield trace.result, trace


def _at_one_place(rule: Rule, line: Any) -> Iterator[tuple[Any, Iterable[Rewrite]]]:
    for rewrite in rule.rewrites(line):
        yield rewrite.after, [rewrite]
    for index, part in enumerate(line.args):
        for new, rewrites in _at_one_place(rule, part) if isinstance(part, _COMPOUND) else ():
            yield line.unevaluated(*line.args[:index], new, *line.args[index + 1 :]), rewrites


def _shape(line: Any) -> Hashable:
    """The same for lines that differ only in brackets and in order."""
    if isinstance(line, TropicalAdd | TropicalMul | Conjunction | Disjunction):
        parts = list(map(_shape, _flattened(line)))
        return parts[0] if len(parts) == 1 else (line.func, frozenset(Counter(parts).items()))
    return (line.func, *map(_shape, line.args[1:])) if isinstance(line, _COMPOUND) else line


def _flattened(line: Any) -> Iterator[Any]:
    for part in line.args[1:]:
        yield from _flattened(part) if part.func is line.func else [part]


def _tidied(line: Any) -> Any:
    """With like terms and factors merged. Comparisons stay as they are."""
    if not isinstance(line, _COMPOUND):
        return line
    build = line.unevaluated if isinstance(line, Statement) else line.func
    return build(*map(_tidied, line.args))


def _drops_absorbed_terms(before: Any, after: Any) -> bool:
    """The rule drops all such terms at once, and a person may drop some."""
    if not isinstance(before, TropicalExpr):
        return False
    return set(terms_of(_tidied(after))) < set(terms_of(_tidied(before))) and before.equals(after)
