"""The exponents of a monomial as one integer, so that monomials multiply by one addition (Kronecker)."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from math import lcm
from typing import Any

from tropsym.algebra.polynomial import Exponents
from tropsym.arithmetic.real import Scalar, divide, from_sympy, order_key, weighted_atoms, whole


class Packing:
    """For products of up to `factors` of some monomials in `width` bases.

    The integer has a signed digit for each base and each atom, such as 1 or √2, of that base's exponents.
    The first base has the highest digits.
    """

    def __init__(self, monomials: Collection[Exponents], width: int, factors: int) -> None:
        weights = {
            exponents: {
                (column, atom): weight
                for column, exponent in enumerate(exponents)
                if exponent
                for atom, weight in weighted_atoms(exponent).items()
            }
            for exponents in monomials
        }
        values = {weight for each in weights.values() for weight in each.values()}
        scale = lcm(*(int(weight.q) for weight in values))
        places = sorted({place for each in weights.values() for place in each}, key=lambda place: -place[0])
        self._width = width
        self._bits = (
            factors * max((abs(int(weight * scale)) for weight in values), default=0)
        ).bit_length() + 1
        self._units = [(column, divide(from_sympy(atom), scale)) for column, atom in places]
        self._is_rational = all(atom == 1 for _, atom in places)
        shifts = {place: index * self._bits for index, place in enumerate(places)}
        self._packed = {
            exponents: sum(int(weight * scale) << shifts[place] for place, weight in each.items())
            for exponents, each in weights.items()
        }

    def packed(self, terms: Mapping[Exponents, Scalar]) -> dict[int, Scalar]:
        return {self._packed[exponents]: level for exponents, level in terms.items()}

    def falling(self, monomials: Iterable[int]) -> Iterator[tuple[int, Exponents]]:
        """Each with its exponents, in falling lexicographic order of those."""
        pairs = ((packed, self._unpacked(packed)) for packed in sorted(monomials, reverse=True))
        if self._is_rational:
            return pairs
        return iter(sorted(pairs, key=lambda pair: [order_key(-exponent) for exponent in pair[1]]))

    def _unpacked(self, packed: int) -> Exponents:
        exponents: list[Any] = [0] * self._width
        half = 1 << self._bits - 1
        while packed:
            index = ((packed & -packed).bit_length() - 1) // self._bits
            digit = ((packed >> index * self._bits) + half) % (2 * half) - half
            packed -= digit << index * self._bits
            column, unit = self._units[index]
            exponents[column] = whole(exponents[column] + digit * unit)
        return tuple(exponents)
