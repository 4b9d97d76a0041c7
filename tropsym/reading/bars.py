"""Decide which bars of |x| open, and which close.

A bar after an operand can do either: |2|x| + 1| is 2|x| + 1 between bars, but also |2| x |+1|. So all
pairings are weighed. One is odd if it has bars around a bare number, a plus sign after an opening bar, or a
factor right after a closing one. The least odd pairing is taken, and the text is refused if two are as good.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from tropsym.algebra.vocabulary import is_constant_name
from tropsym.errors import ParseError
from tropsym.limiting import limit
from tropsym.reading.tokens import CLOSING, ENDS_OPERAND, FREE_DEPTH, OPENING, STARTS_OPERAND, Token

_ODD = 1
_TOO_ODD = 10**9
"""A factor after a closing bar, as in |x|2, passes only where there is no other pairing."""
_MOST_STEPS = 200_000
_USE_ABS = "Write abs(...) for each absolute value."


class _Bar(NamedTuple):
    """A bar's place among the tokens, the kinds of its neighbours, and whether a symbol precedes it."""

    place: int
    before: str
    after: str
    after_symbol: bool
    """Whether a symbol stands between the last bar and this one."""


class _State(NamedTuple):
    open_bars: int = 0
    without_symbol: int = 0
    """How many of the open bars have had no symbol yet."""
    has_closed: bool = False


_Choices: TypeAlias = "tuple[bool, _Choices] | None"
"""Whether each bar so far closes, the last one first."""


class _Pairing(NamedTuple):
    oddity: int
    choices: _Choices
    rival: float = math.inf
    """The oddity of the next best pairing that leads to the same state."""


def paired(tokens: list[Token], text: str) -> list[Token]:
    """The tokens, with OPEN_BAR or CLOSE_BAR for each BAR."""
    result = list(tokens)
    for bars in _runs(tokens):
        start = tokens[bars[0].place].start
        # Most texts have a pairing that is not odd at all, and the search for those is far quicker.
        best = next(filter(None, (_best(bars, most, text, start) for most in (0, 2 * _ODD, math.inf))), None)
        if best and best.rival < math.inf and (best.rival == best.oddity or best.oddity >= _TOO_ODD):
            raise ParseError(f"These bars can be paired in two ways. {_USE_ABS}", text, start)
        choices = best.choices if best else _first_chance(bars)
        for bar in reversed(bars):
            assert choices is not None
            closes, choices = choices
            result[bar.place] = tokens[bar.place]._replace(kind="CLOSE_BAR" if closes else "OPEN_BAR")
    return result


def _runs(tokens: list[Token]) -> Iterator[list[_Bar]]:
    """The bars that pair with each other: those in one bracket, with no comma or relation between them."""
    kinds = ["", *(token.kind for token in tokens), ""]
    brackets: list[list[_Bar]] = [[]]
    last_symbol = -1
    for place, token in enumerate(tokens):
        if token.kind == "BAR":
            after_symbol = bool(brackets[-1]) and last_symbol > brackets[-1][-1].place
            brackets[-1].append(_Bar(place, kinds[place], kinds[place + 2], after_symbol))
        elif token.kind == "QUOTED" or (token.kind == "NAME" and not is_constant_name(token.text)):
            last_symbol = place
        elif token.kind in OPENING:
            brackets.append([])
        elif token.kind in CLOSING or token.kind in ("COMMA", "RELATION", "AND", "OR"):
            if bars := brackets.pop():
                yield bars
            if token.kind not in CLOSING or not brackets:
                brackets.append([])
    yield from filter(None, brackets)


def _best(bars: list[_Bar], most: float, text: str, start: int) -> _Pairing | None:
    """The least odd pairing in which no single bar is odder than `most`."""
    closing = [
        any(target.has_closed and added <= most for target, added in _moves(_State(1, 0, True), bar))
        for bar in bars
    ]
    to_close = sum(1 if can_close else -1 for can_close in closing)
    deepest = limit("nesting") + FREE_DEPTH + 1
    pairings = {_State(): _Pairing(0, None)}
    steps = 0
    for bar, can_close in zip(bars, closing, strict=True):
        to_close -= 1 if can_close else -1
        steps += max(len(pairings) - 2, 0)
        if steps > _MOST_STEPS:
            raise ParseError(f"These bars can be paired in too many ways. {_USE_ABS}", text, start)
        following: dict[_State, _Pairing] = {}
        for state, (oddity, choices, rival) in pairings.items():
            for target, added in _moves(state, bar):
                if added > most or target.open_bars > min(to_close, deepest):
                    continue
                best = _Pairing(oddity + added, (target.has_closed, choices), rival + added)
                if target in following:
                    best, other = sorted((following[target], best), key=lambda pairing: pairing.oddity)
                    best = best._replace(rival=min(best.rival, other.oddity))
                following[target] = best
        pairings = following
    return pairings.get(_State(has_closed=True))


def _moves(state: _State, bar: _Bar) -> Iterator[tuple[_State, int]]:
    """The states after the bar opens or closes, as far as it can, each with what is odd about it."""
    without_symbol = 0 if bar.after_symbol else state.without_symbol
    if bar.after in STARTS_OPERAND or bar.after in ("BAR", "PLUS", "MINUS"):
        twins = bar.before == "BAR" and state.has_closed
        yield _State(state.open_bars + 1, without_symbol + 1), _ODD * (bar.after == "PLUS") + _TOO_ODD * twins
    if state.open_bars and (state.has_closed if bar.before == "BAR" else bar.before in ENDS_OPERAND):
        oddity = _ODD * bool(without_symbol) + _TOO_ODD * (bar.after in STARTS_OPERAND)
        yield _State(state.open_bars - 1, max(without_symbol - 1, 0), has_closed=True), oddity


def _first_chance(bars: list[_Bar]) -> _Choices:
    """Where no pairing exists, close each bar as soon as possible, so that the parser finds the mistake."""
    state = _State()
    choices: _Choices = None
    for bar in bars:
        opened = _State(state.open_bars + 1)
        state = next((target for target, _ in _moves(state, bar) if target.has_closed), opened)
        choices = state.has_closed, choices
    return choices
