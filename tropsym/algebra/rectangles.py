"""Factor a sum of monomials greedily, as logic synthesis does.

A *literal* is a base with its exponent, and a *cube* is a product of literals and a number. A *rectangle* is
a set of rows and a set of columns such that each row times each column is a term of the sum. Those terms are
then written (⊕ rows)(⊕ columns). Since x ⊕ x = x, rectangles may overlap, and may hold a product that is no
term but is never above the sum. No literal is inverted, so a symbol that could be 𝟘 still can.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import chain
from typing import NamedTuple, TypeAlias

from tropsym.arithmetic.real import Scalar, divide, whole

Cube: TypeAlias = "tuple[frozenset[int], Scalar]"
"""The numbers of its literals, and the level of its coefficient."""

# A row is tried against the columns that it lacks only if they are this few.
_MOST_HOLES = 2
# In a longer sum, the search for other rows may look at only so many terms for each term of the kernel.
_SHORT_SUM, _LOOKS_PER_TERM = 200, 4


class Literals:
    """Numbers the literals. The bases are numbered by the caller, who also says how long each is."""

    def __init__(self) -> None:
        self.powers: list[tuple[int, Scalar]] = []
        self._lengths: list[int] = []
        self._numbers: dict[tuple[int, Scalar], int] = {}

    def number(self, base: int, exponent: Scalar, length: int) -> int:
        if (base, exponent) not in self._numbers:
            self._numbers[base, exponent] = len(self.powers)
            self.powers.append((base, exponent))
            self._lengths.append(length)
        return self._numbers[base, exponent]

    def length(self, cube: Cube) -> int:
        return sum(map(self._lengths.__getitem__, cube[0])) + bool(cube[1]) or 1

    def product(self, left: frozenset[int], right: frozenset[int]) -> frozenset[int] | None:
        """With the exponents of a common base added. None if that makes a literal which nothing holds."""
        exponents = dict(map(self.powers.__getitem__, left))
        for base, exponent in map(self.powers.__getitem__, right):
            exponents[base] = whole(exponents[base] + exponent) if base in exponents else exponent
        return self._known(exponents.items())

    def inverse(self, literals: frozenset[int]) -> frozenset[int] | None:
        return self._known((base, -exponent) for base, exponent in map(self.powers.__getitem__, literals))

    def _known(self, powers: Iterable[tuple[int, Scalar]]) -> frozenset[int] | None:
        numbers = frozenset(self._numbers.get(power, -1) for power in powers if power[1])
        return None if -1 in numbers else numbers


class Rectangle(NamedTuple):
    rows: list[Cube]
    columns: list[Cube]
    covered: set[Cube]
    """The terms that it is the first to write."""
    saving: int


def cover(cubes: Collection[Cube], literals: Literals) -> tuple[list[Rectangle], list[Cube]]:
    """Rectangles that save something, and the terms that they leave. No two cubes may be like terms."""
    search = _Search(cubes, literals)
    return list(search.rectangles()), [cube for cube in cubes if cube in search.waiting]


class _Search:
    def __init__(self, cubes: Collection[Cube], literals: Literals) -> None:
        self._literals = literals
        self._levels = dict(cubes)
        self.waiting = {cube: literals.length(cube) for cube in cubes}
        self._holders: dict[int, set[Cube]] = defaultdict(set)
        for cube in cubes:
            for literal in cube[0]:
                self._holders[literal].add(cube)
        self._may_cancel = len({literals.powers[each][0] for each in self._holders}) < len(self._holders)

    def rectangles(self) -> Iterator[Rectangle]:
        """Again and again, the best rectangle that is found from the commonest literal."""
        queue = [(-len(cubes), literal) for literal, cubes in self._holders.items() if len(cubes) > 1]
        heapify(queue)
        while queue and self.waiting:
            count, literal = heappop(queue)
            cubes = [cube for cube in self._holders[literal] if cube in self.waiting]
            if len(cubes) == -count:
                best = max(self._candidates(cubes), key=lambda each: each.saving)
                if best.saving <= 0:
                    continue
                for cube in best.covered:
                    del self.waiting[cube]
                yield best
            if len(cubes) > 1:
                heappush(queue, (-len(cubes), literal))

    def _candidates(self, cubes: list[Cube]) -> Iterator[Rectangle]:
        """The common factor taken out; then each kernel on the way down, with all that multiplies it."""
        common, kernel = _divided(cubes)
        yield self._rectangle([common], kernel, cubes)
        looks = len(cubes) * _LOOKS_PER_TERM if len(self._levels) > _SHORT_SUM else None
        while True:
            if (found := self._widened(kernel, looks)) and len(found.rows) > 1:
                yield found
                yield self._widened(found.rows, None) or found
            counts = Counter(chain.from_iterable(literals for literals, _ in kernel)).most_common(1)
            if not counts or counts[0][1] < 2:
                return
            kernel = _divided([cube for cube in kernel if counts[0][0] in cube[0]])[1]

    def _widened(self, columns: list[Cube], looks: int | None) -> Rectangle | None:
        """A good rectangle on some of these columns. Rows join it for as long as that pays."""
        length, waiting = self._literals.length, self.waiting
        table = self._table(columns, looks)
        gains = {row: {c: waiting.get(cube, 0) for c, cube in cells.items()} for row, cells in table.items()}
        rows: list[Cube] = []
        worth: dict[Cube, int] = {}
        for row in sorted(gains, key=lambda row: length(row) - sum(gains[row].values())):
            gain = gains[row]
            if not rows:
                worth = {column: -length(column) for column in gain}
            kept = {column: worth[column] + gain[column] for column in gain if column in worth}
            if len(kept) > 1 and (not rows or sum(kept.values()) - length(row) > sum(worth.values())):
                rows.append(row)
                worth = kept
        columns = [column for column in worth if worth[column] >= 0]
        if len(columns) < 2:
            return None
        return self._rectangle(rows, columns, (table[row][column] for row in rows for column in columns))

    def _table(self, columns: list[Cube], looks: int | None) -> dict[Cube, dict[Cube, Cube]]:
        """For each row that goes with several of the columns, its products with them."""
        holders = {column: self._holding(column[0]) for column in columns if column[0]}
        if looks is not None and not _is_promising(holders, looks):
            return {}
        table: dict[Cube, dict[Cube, Cube]] = defaultdict(dict)
        for column, cubes in holders.items():
            literals, level = column
            for cube in cubes:
                table[cube[0] - literals, cube[1] - level][column] = cube
        numbers = [column for column in columns if not column[0]]
        for row, cells in table.items():
            has_holes = self._may_cancel and len(columns) - len(cells) <= _MOST_HOLES
            for column in columns if has_holes else numbers:
                if column not in cells and (product := self._harmless_product(row, column)):
                    cells[column] = product
        return {row: cells for row, cells in table.items() if len(cells) > 1}

    def _holding(self, literals: frozenset[int]) -> set[Cube]:
        first, *rest = sorted((self._holders[literal] for literal in literals), key=len)
        return first.intersection(*rest) if rest else first

    def _harmless_product(self, row: Cube, column: Cube) -> Cube | None:
        """Their product, if it is plainly never above the sum."""
        literals = self._literals.product(row[0], column[0]) if column[0] else row[0]
        if literals is None:
            return None
        level = row[1] + column[1]
        ceiling = self._levels.get(literals) if literals else self._least_value
        return (literals, level) if ceiling is not None and level <= ceiling else None

    @cached_property
    def _least_value(self) -> Scalar | None:
        """A level that the sum is never below, by its constant term or by a m ⊕ b m⁻¹ ≥ (a b)^½."""
        levels = self._levels
        opposites = ((level, self._literals.inverse(literals)) for literals, level in levels.items())
        return max((divide(a + levels[other], 2) for a, other in opposites if other in levels), default=None)

    def _rectangle(self, rows: list[Cube], columns: list[Cube], products: Iterable[Cube]) -> Rectangle:
        covered = {cube for cube in products if cube in self.waiting}
        saving = sum(map(self.waiting.__getitem__, covered)) - sum(map(self._literals.length, rows + columns))
        return Rectangle(rows, columns, covered, saving)


def _divided(cubes: list[Cube]) -> tuple[Cube, list[Cube]]:
    """The common factor of some cubes, and the *kernel* that it leaves."""
    common = frozenset.intersection(*(literals for literals, _ in cubes))
    number = cubes[0][1] if all(level == cubes[0][1] for _, level in cubes) else 0
    return (common, number), [(literals - common, level - number) for literals, level in cubes]


def _is_promising(holders: dict[Cube, set[Cube]], looks: int) -> bool:
    """Whether the terms to look at are few, or else most rows of one column go with another too."""
    if sum(map(len, holders.values())) <= looks or len(holders) < 2:
        return True
    (first, some), (second, others) = sorted(holders.items(), key=lambda pair: len(pair[1]))[:2]
    rows = (((literals - first[0]) | second[0], level - first[1] + second[1]) for literals, level in some)
    return 2 * sum(cube in others for cube in rows) > len(some)
