"""Read what users give to `subs` and `at_size`. Sizes that are not given follow from the values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.names import canonical
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.general.declared import require_declared
from tropsym.general.formula import Formula, names_in, names_of, nodes_in, read_integer
from tropsym.general.matrices import (
    Entry,
    Identity,
    Known,
    MatrixExpr,
    MatrixSymbol,
    Ones,
    Zeros,
    as_matrix,
    shape_text,
)
from tropsym.general.sums import Family, IndexedSum, Limit, Member, member_index, member_name
from tropsym.matrices.containers import is_sequence, items_of

Index = tuple[int, ...]
Use = tuple[Sequence[sympy.Expr], Sequence[Limit]]
"""The indices of a member of a family, and the limits of the sums around it."""
_WHOLES = MatrixSymbol, Family, sympy.IndexedBase


@dataclass
class Givens:
    """Values by the names of their symbols."""

    semifield: Semifield
    scalars: dict[str, Any] = field(default_factory=dict)
    matrices: dict[str, MatrixExpr] = field(default_factory=dict)
    families: dict[str, Any] = field(default_factory=dict)
    """A table from indices to values, or another family."""
    parts: dict[Any, Any] = field(default_factory=dict)
    """Replacements for whole subexpressions."""

    def put_into(self, expr: sympy.Expr) -> sympy.Expr:
        """A size or a limit, with the values that its symbols have so far."""
        return expr.xreplace({s: self.scalars.get(name_of(s), s) for s in expr.free_symbols})

    def copy(self) -> Givens:
        return Givens(self.semifield, *map(dict, (self.scalars, self.matrices, self.families, self.parts)))

    def values(self) -> list[Any]:
        tables = [table for table in self.families.values() if isinstance(table, dict)]
        return [
            value for group in (self.scalars, self.matrices, self.parts, *tables) for value in group.values()
        ]

    def names_coming_in(self) -> set[str]:
        """Those of the symbols in the values."""
        return names_of(symbol for value in self.values() for symbol in value.free_symbols)


def read_values(
    semifield: Semifield,
    pairs: Iterable[tuple[Any, Any]],
    about: Sequence[Any],
    earlier: Givens | None = None,
) -> Givens:
    """The values for the symbols of the expressions `about`, beside some `earlier` ones."""
    givens, nodes = (earlier or Givens(semifield)).copy(), list(nodes_in(*about))
    own = wholes_in(*about)
    matrices, families, keys = [], [], []
    for key, value in pairs:
        keys.append(key)
        if isinstance(key, Formula):
            semifield.require_same(key.semifield)
        is_name = isinstance(key, str | sympy.Symbol)
        if isinstance(key := own.get(name_of(key), key) if is_name else key, MatrixSymbol):
            matrices.append((key, value))
        elif isinstance(key, Family | sympy.IndexedBase):
            families.append((key, value))
        elif name := key_name(key):
            givens.scalars[name] = _scalar(semifield, value)
        elif isinstance(key, MatrixExpr):
            givens.parts[key] = as_matrix(semifield, value)
        else:
            givens.parts[key] = _scalar(semifield, value)
    for key, value in matrices:
        _read_matrix(givens, key, value, own.get(canonical(key.name)), names_of(nodes))
    given = set(givens.scalars)
    for key, value in families:
        _read_family(givens, key, value, list(_uses(canonical(key.name), about)), given)
    # The keys count too: a result may rest on the sign of an exponent that it no longer holds.
    bases = [key.base if isinstance(key, sympy.Indexed) else key for key in keys]
    _require_declared(givens, [*nodes, *bases], sizes_in(*about))
    of_families = {*givens.families, *(name for name in own if not isinstance(own[name], MatrixSymbol))}
    for name, whole in own.items():
        if isinstance(whole, MatrixSymbol):
            _require_entries_apart(givens, whole, about, of_families)
        elif not isinstance(givens.families.get(name), dict):
            _require_members_apart(givens, whole, about)
    return givens


def key_name(key: Any) -> str:
    """The name under which the value of a key is kept. It is empty for a subexpression."""
    if isinstance(key, sympy.Indexed):
        is_numbered = all(index.is_Integer for index in key.indices)
        return canonical(member_name(key.base.name, key.indices)) if is_numbered else ""
    return name_of(key) if isinstance(key, (str, sympy.Symbol, *_WHOLES)) else ""


def wholes_in(*expressions: Any) -> dict[str, Any]:
    """The matrix symbols and the families, by their names."""
    return {name_of(node): node for node in nodes_in(*expressions) if isinstance(node, _WHOLES)}


def is_entry(matrix: MatrixSymbol, name: str) -> bool:
    """Whether `entry_names` has this name at some size."""
    if 1 in matrix.shape and not matrix.name[0].isupper():
        return len(member_index(name_of(matrix), name)) == 1
    index = member_index(canonical(matrix.name.lower()), name)
    return len(index) == 2 or (len(index) == 1 and bool(10 < index[0] < 100))


def read_sizes(semifield: Semifield, sizes: Any, about: Sequence[Any]) -> Givens:
    """A mapping from the symbols of sizes to integers, or one integer for all."""
    open_sizes = sizes_in(*about)
    pairs = sizes.items() if isinstance(sizes, Mapping) else ((size, sizes) for size in open_sizes)
    givens = Givens(semifield, {name_of(key): read_integer(size, f"The size {key}") for key, size in pairs})
    missing = [str(size) for size in open_sizes if not givens.scalars.get(name_of(size), size).is_Integer]
    if missing:
        raise InputError(f"at_size needs a number for {' and '.join(missing)}, as in {{{missing[0]}: 3}}.")
    _require_declared(givens, list(nodes_in(*about)), open_sizes)
    return givens


def _require_declared(givens: Givens, nodes: Sequence[Any], sizes: Sequence[sympy.Symbol]) -> None:
    """A size may be 0 whatever is declared, since any sum may be made empty."""
    empty = {name for name in names_of(sizes) if givens.scalars.get(name) == 0}
    scalars = {name: value for name, value in givens.scalars.items() if name not in empty}
    require_declared(givens.semifield, nodes, scalars, givens.families)


def _require_members_apart(givens: Givens, family: Any, about: Sequence[Any]) -> None:
    """A value for one member must not pass by a sum that holds it under another index."""
    name = canonical(family.name)
    numbered = [at for each in givens.scalars if (at := member_index(name, each))]
    unnumbered = [key.indices for key in givens.parts if _is_member(name, key) and names_in(*key.indices)]
    for indices, around in _uses(name, about) if numbered or unnumbered else ():
        if indices in unnumbered or not _running(sympy.Tuple(*indices), around):
            continue
        hidden = (at for at in numbered if _hides(givens, indices, around, at))
        if at := next(chain(unnumbered, hidden), ()):
            raise InputError(
                f"A value for {family}{list(at)} alone does not reach {family[tuple(indices)]} in a sum. "
                f"Give all values of {family} as a list, or use at_size first."
            )


def _hides(givens: Givens, indices: Sequence[sympy.Expr], around: Sequence[Limit], at: Sequence[Any]) -> bool:
    """Whether these indices stay open, and may be those of a member."""
    ends = sympy.Tuple(*indices)
    for i, first, last in reversed(around):
        ends = sympy.Tuple(ends.subs(i, first), ends.subs(i, last)) if ends.has(i) else ends
    left = {s for s in ends.free_symbols if isinstance(s, sympy.Symbol) and not givens.put_into(s).is_number}
    gaps = (
        givens.put_into(side * (place - _end(index, around, side)))
        for index, place in zip(indices, at, strict=False)
        for side in (-1, 1)
    )
    return bool(left) and len(indices) == len(at) and not any(gap.is_positive for gap in gaps)


def _require_entries_apart(
    givens: Givens, matrix: MatrixSymbol, about: Sequence[Any], families: set[str]
) -> None:
    """Nor must a value for one entry pass by the whole matrix."""
    stray = (name for name in givens.scalars if is_entry(matrix, name) and name not in names_in(*about))
    entries = [name for name in stray if not any(member_index(family, name) for family in families)]
    entries += (str(key) for key in givens.parts if isinstance(key, Entry) and key.args[1] == matrix)
    if not entries or name_of(matrix) in givens.matrices:
        return
    users = (node for node in nodes_in(*about) if matrix in node.args and node not in givens.parts)
    if matrix in about or any(not isinstance(node, Entry) or names_in(*node.args[2:]) for node in users):
        raise InputError(
            f"A value for {entries[0]} alone does not reach {matrix}. "
            f"Give all of {matrix}, with symbols for the other entries, or use at_size first."
        )


def sizes_in(*expressions: Any) -> list[sympy.Symbol]:
    """The free symbols in shapes and limits."""
    sides: list[Any] = []
    for node in nodes_in(*expressions):
        if isinstance(node, MatrixSymbol | Identity | Ones | Zeros):
            sides += node.shape
        elif isinstance(node, IndexedSum):
            sides += (end for _, *ends in node.limits for end in ends)
    free = names_in(*expressions)
    return sorted({s for side in sides for s in side.free_symbols if name_of(s) in free}, key=str)


def entry_names(name: str, height: int, width: int) -> list[list[str]]:
    """a11, a12, … for the matrix A, and x1, x2, … for the vector x."""

    def entry(row: int, column: int) -> str:
        if 1 in (height, width) and not name[0].isupper():
            return member_name(name, [row * column])
        return member_name(name.lower(), [f"{row}{column}"] if max(height, width) < 10 else [row, column])

    return [[entry(row, column) for column in range(1, width + 1)] for row in range(1, height + 1)]


def _scalar(semifield: Semifield, value: Any) -> Any:
    is_tropical = isinstance(value, str | TropicalExpr) or hasattr(value, "as_scalar")
    return semifield(value) if is_tropical else exact(value)


def _read_matrix(givens: Givens, key: MatrixSymbol, value: Any, own: Any, names: set[str]) -> None:
    matrix = as_matrix(givens.semifield, value)
    if key.shape[0] == 1 and matrix.shape[1] == 1 and isinstance(matrix, Known):
        matrix = matrix.transpose()
    for symbol in (key, own) if isinstance(own, MatrixSymbol) else (key,):
        for side, size in zip(symbol.shape, matrix.shape, strict=True):
            if not _fit(givens, side, size):
                values = ((s, givens.put_into(s)) for s in side.free_symbols)
                known = "".join(f" with {s} = {value}" for s, value in values if value != s)
                wanted = f"{shape_text(symbol)}{known}"
                raise InputError(f"{key} is {wanted}, but its value is {shape_text(matrix)}.")
    givens.matrices[canonical(key.name)] = matrix
    if own is None and isinstance(matrix, Known):  # after at_size, its entries stand for it
        for row, line in enumerate(entry_names(key.name, *matrix.matrix.shape)):
            found = ((canonical(name), column) for column, name in enumerate(line))
            givens.scalars |= {
                name: matrix.matrix[row, column]
                for name, column in found
                if name in names and name not in givens.scalars
            }


def _fit(givens: Givens, side: sympy.Expr, size: sympy.Expr) -> bool:
    """Whether `side` is `size`, if need be with a new value for the one symbol in it."""
    side = givens.put_into(side)
    if side == size or len(side.free_symbols) != 1:
        return bool(side == size)
    (symbol,) = side.free_symbols
    slope = side.diff(symbol)
    if not slope.is_Rational or not (value := (size - side.subs(symbol, 0)) / slope).is_integer:
        return False
    givens.scalars[name_of(symbol)] = value
    return True


def _is_member(name: str, node: Any) -> bool:
    return isinstance(node, Member | sympy.Indexed) and canonical(node.base.name) == name


def _uses(name: str, expressions: Iterable[Any], around: Sequence[Limit] = ()) -> Iterator[Use]:
    for node in expressions:
        if _is_member(name, node):
            yield node.indices, around
        elif node.is_Symbol and (index := member_index(name, name_of(node))):
            yield index, around
        parts = node.free_symbols if isinstance(node, Known) else node.args
        yield from _uses(name, parts, (*around, *node.limits) if isinstance(node, IndexedSum) else around)


def _running(index: sympy.Expr, around: Sequence[Limit]) -> list[Limit]:
    """The limits that an index runs with. Of two sums with one index, the inner one hides the outer."""
    return [limit for i, limit in {limit[0]: limit for limit in around}.items() if index.has(i)]


def _end(index: sympy.Expr, around: Sequence[Limit], side: int) -> sympy.Expr:
    """The least (-1) or the greatest (1) value of an index, as far as it is linear."""
    for i, first, last in reversed(around):
        if (slope := index.diff(i)).is_Rational:
            index = index.subs(i, last if slope * side > 0 else first)
    return index


def _read_family(givens: Givens, key: Any, value: Any, uses: Sequence[Use], given: set[str]) -> None:
    if isinstance(value, Family | sympy.IndexedBase) and type(value) is type(key):
        givens.families[canonical(key.name)] = value
        givens.parts |= {key[at]: value[at] for at, _ in uses if all(index.is_Integer for index in at)}
        return
    if isinstance(value, Mapping):
        table = {index if isinstance(index, tuple) else (index,): each for index, each in value.items()}
    elif not is_sequence(value):
        raise InputError(f"The value of the family {key} is a list or a dict, not {mentioned(value)}.")
    elif not uses:
        return
    else:
        table = dict(_cells(givens.semifield, value))
        if any(len(index) != len(indices) for index in table for indices, _ in uses):
            raise InputError(f"The lists for {key} must nest as deep as it has indices.")
        # A member with a value of its own does not say where the list starts, unless there is no sum.
        others = [use for use in uses if canonical(member_name(key.name, use[0])) not in given]
        others = others if any(_running(index, around) for at, around in uses for index in at) else list(uses)
        starts = [_start(givens, key, others, table, axis) for axis in range(len(uses[0][0]))]
        table = {tuple(map(sum, zip(index, starts, strict=True))): each for index, each in table.items()}
    table = {index: _scalar(givens.semifield, each) for index, each in table.items()}
    givens.families[canonical(key.name)] = table
    for index, each in table.items():
        name = member_name(key.name, index)
        other = givens.scalars.setdefault(canonical(name), each)
        if canonical(name) in given and other != each:
            raise InputError(
                f"{name} is given as {other}, but the values of {key} have {each}. Give it once."
            )
    _infer_limits(givens, key, uses, table, given)
    if not isinstance(value, Mapping):
        _require_all_used(givens, key, uses, table)


def _cells(semifield: Semifield, value: Any) -> Iterator[tuple[Index, Any]]:
    is_table = hasattr(value, "semifield") and 1 not in value.shape
    for place, item in enumerate(value.tolist() if is_table else items_of(value, semifield.zero)):
        inner = _cells(semifield, item) if is_sequence(item) else [((), item)]
        yield from (((place, *index), each) for index, each in inner)


def _start(givens: Givens, key: Any, uses: Sequence[Use], table: Mapping[Index, Any], axis: int) -> int:
    """The index of the first entry of a list: where the sums over it start, if its least member is there."""

    def numbers(ends: Iterable[sympy.Expr]) -> list[int]:
        return [int(end) for end in map(givens.put_into, ends) if end.is_Integer]

    running = [limit for indices, around in uses for limit in _running(indices[axis], around)]
    firsts = numbers(first for _, first, _ in running)
    places = numbers(_end(indices[axis], around, -1) for indices, around in uses)
    if firsts:
        if (first := min(firsts)) != (least := min(places, default=first)):
            raise InputError(
                f"The list for {key} may start at {first}, as its sums do, or at {least}, as its members do. "
                f"Give a dict, as in {{{least}: 5, {least + 1}: 7}}."
            )
        return first
    # Without a sum, a list is clear only if it just covers the members that occur.
    if places and not running and max(places) - min(places) == max((at[axis] for at in table), default=-1):
        return min(places)
    raise InputError(f"No sum tells where the list for {key} starts. Give a dict, as in {{1: 5, 2: 7}}.")


def _require_all_used(givens: Givens, key: Any, uses: Sequence[Use], table: Mapping[Index, Any]) -> None:
    """A list must not go on beyond its last member. A square table may serve a triangle."""
    for axis, end in enumerate(map(max, zip(*table, strict=True))):
        lasts = [_end(indices[axis], around, 1) for indices, around in uses]
        sizes = sorted({size for last in lasts for size in last.free_symbols}, key=str)
        tops = map(givens.put_into, [*lasts, *(sizes if len(uses[0][0]) > 1 else [])])
        if all(top.is_Integer and top < end for top in tops):
            known = " and ".join(f"{size} = {givens.put_into(size)}" for size in sizes)
            raise InputError(
                f"The list for {key} goes up to the index {end}, which no sum reaches"
                + (f" with {known}. Shorten it, or give other sizes." if sizes else ". Shorten it.")
            )


def _infer_limits(
    givens: Givens, key: Any, uses: Sequence[Use], table: Mapping[Index, Any], given: set[str]
) -> None:
    """An open upper limit is the greatest for which the table has all members."""
    found: dict[sympy.Symbol, sympy.Expr] = {}
    for indices, around in uses if table else ():
        for axis, index in enumerate(_end(each, around, 1) for each in indices):
            unset = [s for s in index.free_symbols if name_of(s) not in given]
            is_size = any(last.has(*unset) for _, _, last in around) if unset else False
            if is_size and len(index.free_symbols) == 1 and index.diff(unset[0]) == 1:
                size = max(each[axis] for each in table) - (index - unset[0])
                found[unset[0]] = min(size, found.get(unset[0], size))
    for symbol, size in found.items():
        if (other := givens.scalars.setdefault(name_of(symbol), size)) != size:
            raise InputError(f"The values of {key} give {symbol} = {size}, but other values give {other}.")
