"""Give letters to the parts that formulas repeat. This works on any SymPy tree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import singledispatch
from itertools import count, filterfalse
from typing import Any

import sympy

from tropsym.algebra.compacting import Lengths, is_leaf
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical, name_parts
from tropsym.algebra.nodes import TropicalSymbol

_LETTERS = "uvwstzcdefk"
_LOOKS_LIKE = str.maketrans("νυωκτ", "vuwkt")
# A letter costs the reader a look elsewhere, so it must save this many symbols.
_LEAST_SAVING = 4
_SHORTEST_PART = 3


@singledispatch
def stand_in(part: Any, name: str) -> sympy.Basic | None:
    """The symbol that can take the place of a part, or None if parts of its kind get no name."""
    return None


@stand_in.register
def _scalar(part: TropicalExpr, name: str) -> sympy.Basic | None:
    return TropicalSymbol(part.semifield, name)


def named_parts(
    trees: Sequence[sympy.Basic], taken: Iterable[str]
) -> tuple[list[sympy.Basic], dict[sympy.Basic, sympy.Basic]]:
    """The trees with letters for their repeated parts, and what each letter stands for.

    A definition uses only letters that come before it. No letter is among the names `taken`, in either
    case, or looks like one, as v does like ν.
    A part that holds the index of a sum around it keeps its place.
    """
    repeated = _worth_naming(trees)
    if not repeated:
        return list(trees), {}
    names = _fresh_names(len(repeated), set(taken))
    definitions: dict[sympy.Basic, sympy.Basic] = {}
    done: dict[sympy.Basic, sympy.Basic] = {}

    def renamed(node: sympy.Basic) -> sympy.Basic:
        if is_leaf(node):
            return node
        if node not in done:
            args = [renamed(arg) for arg in node.args]
            is_same = all(new is old for new, old in zip(args, node.args, strict=True))
            # Nothing is evaluated or sorted again, where the class has a way to avoid that.
            rebuild = getattr(node, "restored", None) or getattr(node, "unevaluated", node.func)
            done[node] = node if is_same else rebuild(*args)
            if node in repeated:
                letter = stand_in(node, next(names))
                definitions[letter], done[node] = done[node], letter
        return done[node]

    return [renamed(tree) for tree in trees], definitions


def _worth_naming(trees: Sequence[sympy.Basic]) -> set[sympy.Basic]:
    """From the top down, since the parts of a named part are written only once."""
    parts: dict[sympy.Basic, None] = {}

    def visit(node: sympy.Basic) -> None:
        if not is_leaf(node) and node not in parts:
            for arg in node.args:
                visit(arg)
            parts[node] = None

    for tree in trees:
        visit(tree)
    indices = {index for part in parts for index in getattr(part, "bound_symbols", ())}
    uses, length, chosen = Counter(filterfalse(is_leaf, trees)), Lengths(), set()
    for part in reversed(parts):
        times, size = uses[part], length(part)
        pays = size >= _SHORTEST_PART and (times - 1) * size - times - 1 >= _LEAST_SAVING
        if pays and stand_in(part, "u") is not None and not (indices and indices & part.free_symbols):
            chosen.add(part)
            times = 1
        for arg in filterfalse(is_leaf, part.args):
            uses[arg] += times
    return chosen


def _fresh_names(needed: int, taken: Collection[str]) -> Iterator[str]:
    """Single letters for a few parts, and else one letter with an index."""
    stems = {parts[0].lower().translate(_LOOKS_LIKE) for name in taken if (parts := name_parts(name))}
    free = [letter for letter in _LETTERS if letter not in stems]
    if needed <= min(len(free), 3):
        return iter(free)
    used = {canonical(name).lower() for name in taken}
    names = (f"{(free or _LETTERS)[0]}{index}" for index in count(1))
    return (name for name in names if name not in used)
