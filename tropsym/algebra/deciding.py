"""Can some claims hold together? The answer is an example in round numbers, or a proof that there is none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, count, islice
from random import Random
from typing import TYPE_CHECKING

import sympy

from tropsym.algebra.claims import Claim
from tropsym.algebra.columns import symbol_of
from tropsym.algebra.declarations import admits, beyond_signs
from tropsym.algebra.encoding import Encoding, encode
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import ordinary_symbol, quantities
from tropsym.arithmetic.real import Scalar, sign
from tropsym.errors import InputError, UndecidableError
from tropsym.polyhedra.refutation import Refutation, count_cases, refutes
from tropsym.polyhedra.rounding import round_point
from tropsym.polyhedra.search import example
from tropsym.polyhedra.systems import Fact, all_of

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield

Values = dict[sympy.Symbol, sympy.Expr]

_SAMPLES = 24
_POOL = sorted(
    {sympy.Rational(n, d) for n in range(-12, 13) for d in (1, 2, 5)}, key=lambda v: (v.q, abs(v), -v)
)


@dataclass(frozen=True)
class Decision:
    """Either a `refutation` of the claims, or a convex `piece` of their solutions."""

    claims: tuple[Claim, ...]
    encoding: Encoding
    refutation: Refutation | None
    piece: tuple[Fact, ...] = ()
    sampled: Mapping[str, sympy.Expr] = field(default_factory=dict)
    """Values that were put in before the search."""
    is_blind: bool = False
    """Whether the refutation takes powers with symbolic exponents for free symbols."""

    @cached_property
    def example(self) -> Values | None:
        """An ordinary number for each symbol."""
        if self.refutation is not None:
            return None
        values = {**round_values(self.encoding, self.piece), **self.sampled}
        one = self.encoding.frame.semifield.one.value
        return {
            symbol: values[name] if name in values else next(_admitted(symbol, [one, *_POOL]), one)
            for name, symbol in quantities(*self.claims).items()
        }

    def count_cases(self) -> int:
        """The number of cases that the refutation goes through."""
        return 0 if self.refutation is None else count_cases(self.refutation)

    def verify(self) -> bool:
        """Check the example by substitution, or the refutation against a new encoding of the claims."""
        if self.refutation is None:
            return holds_at(self.claims, self.example or {})
        anew = encode(self.encoding.frame.semifield, self.claims, blindly=self.is_blind)
        return refutes(self.refutation, anew.system)


def decide(semifield: Semifield, claims: Iterable[Claim]) -> Decision:
    """Raises `UndecidableError` only where symbols stand in exponents, in functions, or must be integers.

    Rows take sin(c) for a free symbol. That can refute the claims, but only values can bear them out.
    """
    claims = tuple(claims)
    symbols = quantities(*claims)
    hard = {name for name, symbol in symbols.items() if beyond_signs(ordinary_symbol(symbol))}
    guess: Values = {}
    try:
        relaxed = relaxed_decision(semifield, claims)
        hard |= relaxed.encoding.opaque
        if relaxed.refutation is not None or not hard or relaxed.verify():
            return relaxed
        guess, question = relaxed.example or {}, None
    except UndecidableError as error:
        question = error.question
        hard |= {name for name, symbol in symbols.items() if not isinstance(symbol, TropicalSymbol)}
        hard |= {name_of(symbol) for symbol in getattr(question, "free_symbols", ())} & symbols.keys()
        if not hard:
            raise
    for sample in _samples([symbols[name] for name in sorted(hard)], guess, claims, semifield):
        with suppress(InputError):
            found = decide(semifield, (claim.subs(sample) for claim in claims))
            if found.refutation is None:
                sampled = {**found.sampled, **{name_of(s): value for s, value in sample.items()}}
                return Decision(claims, found.encoding, None, found.piece, sampled)
    advice = "" if question is None else " Or take each sign in turn with by_cases."
    is_discrete = all(beyond_signs(ordinary_symbol(symbols[name])) for name in hard)
    obstacle = "proofs range over all real values" if is_discrete else "it is not linear in them"
    names = ", ".join(str(symbols[name]) for name in sorted(hard))
    raise UndecidableError(
        f"Cannot decide this for all {names}: {obstacle}. No counterexample was found among "
        f"{_SAMPLES} samples. Give them values or signs.{advice}",
        question=question,
    )


def relaxed_decision(semifield: Semifield, claims: Iterable[Claim]) -> Decision:
    """The decision by rows alone. A refutation is final, but a piece may rest on an opaque part."""
    claims = tuple(claims)
    try:
        encoding = encode(semifield, claims)
        outcome = example(encoding.system, encoding.frame.width)
    except UndecidableError:
        encoding = encode(semifield, claims, blindly=True)
        outcome = example(encoding.system, encoding.frame.width)
        if outcome.proof is None:
            raise
        return Decision(claims, encoding, outcome.proof, is_blind=True)
    return Decision(claims, encoding, outcome.proof, outcome.best.piece if outcome.best else ())


def holds_at(claims: Iterable[Claim], values: Mapping[sympy.Symbol, sympy.Expr]) -> bool:
    """Whether ordinary numbers are as their symbols are declared, and meet the claims."""
    with suppress(InputError):
        declared = all(admits(ordinary_symbol(symbol), value) for symbol, value in values.items())
        return declared and all(claim.subs(values) for claim in claims)
    return False


def round_values(encoding: Encoding, piece: Sequence[Fact]) -> dict[str, sympy.Expr]:
    """A point of a convex piece in small numbers: the ordinary value of each symbol, by its name."""
    frame = encoding.frame
    names = {
        column: name_of(s) for column, base in enumerate(frame.bases) if (s := symbol_of(base)) is not None
    }
    levels = round_point(all_of(piece), frame.width, names, partial(_round_levels, frame.semifield))
    return {names[column]: frame.semifield.value_at(level) for column, level in levels.items()}


def _round_levels(semifield: Semifield, low: Scalar | None, high: Scalar | None) -> Iterator[Scalar]:
    """The levels of the values between the ends that are nearest to 𝟙, by growing denominators."""
    ends = [None if level is None else semifield.value_at(level) for level in (low, high)]
    start, end = ends[:: semifield.direction]
    for denominator in chain(range(1, 13), (10 ** (2**k) for k in count(1))):
        nearest = semifield.one.value * denominator
        nearest = nearest if start is None else max(nearest, _truncated(start * denominator))
        nearest = nearest if end is None else min(nearest, _truncated(end * denominator))
        for step in 0, 1, -1, 2, -2:
            value = (nearest + step) / denominator
            if value > 0 or not semifield.is_multiplicative:
                level = semifield.level_of(value) or 0
                if (low is None or sign(level - low) >= 0) and (high is None or sign(high - level) >= 0):
                    yield level


def _truncated(value: sympy.Expr) -> sympy.Integer:
    """An integer within 2 of the number. SymPy's floor fails where it cannot tell which is right."""
    if value.is_Rational:
        return sympy.Integer(value.p // value.q)
    digits = 20 + int(sympy.log(abs(value.evalf(5)) + 1))
    return sympy.Integer(value.evalf(digits, maxn=10 * digits + 10_000))


def _samples(
    symbols: list[sympy.Symbol], guess: Values, claims: Sequence[Claim], semifield: Semifield
) -> Iterator[Values]:
    """Values as the symbols are declared: near those that the claims on them alone allow, then at random."""
    names = set(map(name_of, symbols))
    with suppress(UndecidableError):
        own = (claim for claim in claims if names.issuperset(map(name_of, claim.free_symbols)))
        guess = {**(relaxed_decision(semifield, own).example or {}), **guess}
    guessed = {name_of(symbol): value for symbol, value in guess.items()}
    pools = []
    for symbol in symbols:
        centre = _truncated(guessed.get(name_of(symbol), sympy.S.Zero))
        pools.append(list(_admitted(symbol, dict.fromkeys(chain(*((centre + v, v) for v in _POOL))))))
    random = Random(0)
    draws = chain(
        islice(zip(*pools, strict=False), _SAMPLES // 3), ([*map(random.choice, pools)] for _ in count())
    )
    for values in islice(draws, _SAMPLES if all(pools) else 0):
        yield dict(zip(symbols, values, strict=True))


def _admitted(symbol: sympy.Symbol, values: Iterable[sympy.Expr]) -> Iterator[sympy.Expr]:
    is_positive = isinstance(symbol, TropicalSymbol) and symbol.semifield.is_multiplicative
    return (
        value for value in values if admits(ordinary_symbol(symbol), value) and (value > 0 or not is_positive)
    )
