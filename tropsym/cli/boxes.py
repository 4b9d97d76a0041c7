"""The options by which `fit` and `locate` bound their unknowns, whose names may be any text."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy

from tropsym.arithmetic.exact import exact
from tropsym.errors import InfeasibleError, InputError
from tropsym.reading.tables.cells import sign_of_infinity, value_of
from tropsym.reading.tables.marks import given_mark
from tropsym.reading.tables.naming import find_name
from tropsym.reading.tables.wording import quoted

Sides = tuple[sympy.Expr, sympy.Expr]

_RELATION = re.compile("(<=|>=|==|[≤≥=])")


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


def read_box(arguments: argparse.Namespace, names: Sequence[str], noun: str) -> list[Sides]:
    """For each name, the tightest sides that the options give it."""
    mark = given_mark(arguments.decimal or ".").character
    texts = [text.strip() for text in arguments.bounds or ("-inf", "inf")]
    sides = [_number(text, mark) for text in texts]
    if None in sides:
        raise InputError(f"--bounds takes two numbers, not {quoted(texts[sides.index(None)])}.")
    box: list[Sides] = [(sides[0], sides[1])] * len(names)
    for text in arguments.bound:
        for name, (low, high) in _sides(text, mark):
            index = find_name(name, names, noun)
            box[index] = max(box[index][0], low), min(box[index][1], high)
            if box[index][0] > box[index][1]:
                raise InfeasibleError(
                    f"No value of {quoted(names[index])} meets {quoted(text.strip())} and its other bounds."
                )
    return box


def _sides(text: str, mark: str) -> Iterator[tuple[str, Sides]]:
    pieces = [piece.strip() for piece in _RELATION.split(text)]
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
        sides = (-sympy.oo, number) if is_upper else (number, sympy.oo)
        yield parts[numbers.index(None)], (number, number) if relation in ("=", "==") else sides


def _number(text: str, mark: str) -> sympy.Expr | None:
    """A point marks decimals, unless the table would read it otherwise. A comma needs `--decimal ,`."""
    if sign := sign_of_infinity(text):
        return sign * sympy.oo
    if "," in text:
        value = value_of(text, ",") if mark == "," else None
    elif (value := value_of(text, ".")) is not None and value_of(text, mark) not in (None, value):
        raise InputError(f"{quoted(text)} is ambiguous beside decimal commas. Write it without a point.")
    return None if value is None else exact(value)
