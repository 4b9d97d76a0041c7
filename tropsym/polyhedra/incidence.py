"""Bitsets that say which items lie on which, and the combinatorial test for adjacency."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from tropsym.progress import tracked


def members(bitset: int) -> Iterator[int]:
    while bitset:
        top = bitset.bit_length() - 1
        yield top
        bitset ^= 1 << top


def transposed(bitsets: Sequence[int], width: int) -> list[int]:
    """For each of `width` bits, the bitset of the positions that have it."""
    columns = [bytearray(len(bitsets) // 8 + 1) for _ in range(width)]
    for position, bitset in enumerate(bitsets):
        byte, bit = position >> 3, 1 << (position & 7)
        for member in members(bitset):
            columns[member][byte] |= bit
    return [int.from_bytes(column, "little") for column in columns]


def sharing(common: int, columns: Sequence[int], everyone: int, expected: int) -> bool:
    """Whether only the `expected` items have all the bits of `common`."""
    while common and everyone != expected:
        top = common.bit_length() - 1
        everyone &= columns[top]
        common ^= 1 << top
    return everyone == expected


def adjacent_pairs(
    tight: Sequence[int], left: Sequence[int], right: Sequence[int], at_least: int
) -> Iterator[tuple[int, int]]:
    """The pairs of facets whose common tight set has `at_least` members and lies in no third facet."""
    columns = transposed(tight, max(tight, default=0).bit_length())
    everyone = (1 << len(tight)) - 1
    others = [(k, tight[k]) for k in right]
    for i in tracked(left, "pairing terms"):
        mine = tight[i]
        # A facet that lacks just one of my members blocks every other partner that lacks it.
        lacks = (mine & ~theirs for theirs in (() if at_least else tight))
        blocked = reduce(or_, (lack for lack in lacks if lack.bit_count() == 1), 0)
        for k, theirs in others:
            common = mine & theirs
            if blocked & ~theirs and (mine ^ common).bit_count() > 1:
                continue
            if common.bit_count() >= at_least and sharing(common, columns, everyone, 1 << i | 1 << k):
                yield i, k
