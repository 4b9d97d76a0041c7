"""The options by which `fit` and `locate` bound their unknowns, whose names may be any text."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from tropsym.errors import InfeasibleError, InputError
from tropsym.reading.tables.cells import value_of
from tropsym.reading.tables.marks import given_mark
from tropsym.reading.tables.naming import find_name
from tropsym.reading.tables.wording import quoted

Side = Fraction | float

_RELATION = re.compile("(<=|>=|==|[≤≥=])")
_INFINITY = re.compile(r"([-−+]?)(?:inf|infinity|oo|∞)", re.IGNORECASE)


def add_box_options(parser: argparse.ArgumentParser, noun: str) -> None:
    parser.add_argument(
        "--bounds", nargs=2, metavar=("LOW", "HIGH"), help=f"for every {noun}; -inf and inf are open sides"
    )
    parser.add_argument(
        "--bound",
        action="append",
        default=[],
        help=f'for one {noun}: "0 <= NAME <= 1/2", "NAME >= 0" or "NAME = 1"',
    )


def read_box(arguments: argparse.Namespace, names: Sequence[str], noun: str) -> list[tuple[Side, Side]]:
    """For each name, the tightest sides that the options give it."""
    mark = given_mark(arguments.decimal or ".").character
    sides = [_number(text, mark) for text in arguments.bounds or ("-inf", "inf")]
    low, high = sides
    if low is None or high is None:
        raise InputError(
            f"--bounds takes two numbers, not {quoted(arguments.bounds[sides.index(None)].strip())}."
        )
    box = [(low, high)] * len(names)
    for text in arguments.bound:
        for name, (low, high) in _sides(text, mark):
            index = find_name(name, names, noun)
            box[index] = max(box[index][0], low), min(box[index][1], high)
            if box[index][0] > box[index][1]:
                raise InfeasibleError(
                    f"No value of {quoted(names[index])} meets {quoted(text.strip())} and its other bounds."
                )
    return box


def _sides(text: str, mark: str) -> Iterator[tuple[str, tuple[Side, Side]]]:
    pieces = _RELATION.split(text)
    parts, relations = pieces[::2], pieces[1::2]
    numbers = [_number(part, mark) for part in parts]
    if len(parts) not in (2, 3) or numbers.count(None) != 1 or (len(parts) == 3 and numbers[1] is not None):
        raise InputError(
            '--bound takes one name and numbers, as in "0 <= x <= 1/2" or "x >= 0", '
            f"not {quoted(text.strip())}."
        )
    for relation, (left, right) in zip(relations, pairwise(numbers), strict=True):
        number = right if left is None else left
        assert number is not None
        is_upper = (relation in ("<=", "≤")) == (left is None)
        sides = (-math.inf, number) if is_upper else (number, math.inf)
        yield parts[numbers.index(None)].strip(), (number, number) if relation in ("=", "==") else sides


def _number(text: str, mark: str) -> Side | None:
    if infinite := _INFINITY.fullmatch(text.strip()):
        return math.inf if infinite[1] in ("", "+") else -math.inf
    # A lone comma could be meant as a decimal mark or to separate thousands, so it is read as neither.
    return value_of(text.strip(), mark if "," in text else ".") if mark == "," or "," not in text else None
