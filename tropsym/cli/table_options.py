"""The options by which `fit`, `locate` and `rate` read their file and choose its columns."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tropsym.errors import InputError
from tropsym.reading.tables import Table, read_table
from tropsym.reading.tables.naming import find_name, find_names, folded
from tropsym.reading.tables.wording import quoted


class _Words(argparse.Action):
    """An option that takes any number of words, and so takes FILE too if that comes right after it."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, [*(getattr(namespace, self.dest) or ()), *values])
        if len(values) > (self.nargs == "+"):
            namespace.may_hold_file = self.dest


def add_file_options(parser: argparse.ArgumentParser, columns: str) -> None:
    """The file, and the options of `read_table`. `columns` says what that option chooses."""
    file = parser.add_argument(
        "file", metavar="FILE", help="CSV, TSV, aligned text or xlsx; - for standard input"
    )
    file.required = False
    parser.set_defaults(may_hold_file=None)
    parser.add_argument(
        "--columns", nargs="+", action=_Words, metavar="NAME", help=f"{columns}, by name or position"
    )
    group = parser.add_argument_group("reading the file, where its form cannot be worked out")
    group.add_argument("--encoding", help="such as cp1251")
    group.add_argument("--delimiter", help="one character, tab, or space for aligned text")
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    group.add_argument("--sheet", help="the name or position of a workbook's sheet")
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether a row names the columns"
    )
    group.add_argument(
        "--labels",
        nargs="?",
        const=True,
        metavar="NAME",
        help="the column that names the rows; alone, the first",
    )
    group.add_argument("--no-labels", dest="labels", action="store_const", const=False, help="no column does")
    group.add_argument(
        "--skip", nargs="+", action=_Words, metavar="N", help="the rows to leave out, such as 3 or 1-9"
    )
    group.add_argument(
        "--cells", metavar="RANGE", help="the part of the sheet or file to read, such as B4:E7"
    )


@dataclass(frozen=True)
class Selection:
    """A table, the columns that options gave a role such as "weights", and the others that are used."""

    table: Table
    roles: dict[str, str]
    others: tuple[str, ...]

    def column(self, role: str) -> Sequence[Any] | None:
        return self.table.column(self.roles[role]) if role in self.roles else None


def read_selection(arguments: argparse.Namespace, *roles: str, missing: bool = False) -> Selection:
    """Read the file. Each role is an option that names a column, which --columns then need not list."""
    _find_file(arguments)
    given = {role: getattr(arguments, role) for role in roles}
    found: dict[str, str] = {}

    def choose(names: Sequence[str]) -> list[int]:
        places = _places(given, names)
        found.update({role: names[index] for role, index in places.items()})
        listed = find_names(_names(arguments.columns, names), names) if arguments.columns else []
        return [index + 1 for index in dict.fromkeys([*listed, *places.values()])]

    table = read_table(
        arguments.file,
        encoding=arguments.encoding,
        delimiter=arguments.delimiter,
        decimal=arguments.decimal,
        header=arguments.header,
        sheet=arguments.sheet,
        columns=choose if arguments.columns else None,
        labels=arguments.labels,
        skip=arguments.skip or (),
        cells=arguments.cells,
        missing=missing,
    )
    if not arguments.columns:
        choose(table.positions)
    return Selection(table, found, tuple(name for name in table.columns if name not in found.values()))


def _find_file(arguments: argparse.Namespace) -> None:
    if arguments.file is None and arguments.may_hold_file:
        arguments.file = getattr(arguments, arguments.may_hold_file).pop()
    if arguments.file is None and isinstance(arguments.labels, str):
        arguments.file, arguments.labels = arguments.labels, True
    if arguments.file is None:
        raise InputError("Give the FILE to read, or - for standard input.")


def _places(given: dict[str, str | None], names: Sequence[str]) -> dict[str, int]:
    """The column of each role. The response, unless it is named, is the last one without a role."""
    places: dict[str, int] = {}
    for role, name in given.items():
        if name is not None:
            index = find_name(name, names)
            if other := next((each for each in places if places[each] == index), None):
                raise InputError(f"--{other} and --{role} both name the column {quoted(names[index])}.")
            places[role] = index
    if "response" in given and "response" not in places:
        free = [index for index in range(len(names)) if index not in places.values()]
        if not free:
            raise InputError("No column is left for the response.")
        places["response"] = free[-1]
    return places


def _names(words: Sequence[str], names: Sequence[str]) -> list[str]:
    """Commas separate names too, except inside the name of a column."""
    known = set(map(folded, names))
    parts = ([word] if folded(word) in known else word.split(",") for word in words)
    return [name for part in parts for name in part if name.strip()]
