"""Write integers as products over a pairwise coprime base, which needs gcds and no hard factoring."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd

from flint import fmpz

_SMALL_PRIME_BITS = 15


@lru_cache(maxsize=4096)
def small_factors(number: int) -> tuple[tuple[int, int], ...]:
    """The small primes of a positive integer and what is left, each with its multiplicity."""
    return tuple((int(base), int(count)) for base, count in fmpz(number).factor_smooth(_SMALL_PRIME_BITS))


def coprime_base(integers: Iterable[int]) -> list[int]:
    """Pairwise coprime integers above 1, of which each given integer is a product.

    >>> coprime_base([12, 18])
    [2, 3]
    """
    base: list[int] = []
    waiting = list(integers)
    while waiting:
        number = waiting.pop()
        if number == 1:
            continue
        partner = next((known for known in base if gcd(known, number) > 1), None)
        if partner is None:
            base.append(number)
        else:
            base.remove(partner)
            common = gcd(partner, number)
            waiting += [common, partner // common, number // common]
    return sorted(base)


def multiplicity(factor: int, number: int) -> int:
    """How many times `factor` divides `number`."""
    count = 0
    while number % factor == 0:
        number //= factor
        count += 1
    return count
