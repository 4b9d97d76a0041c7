"""`tropsym fit`, `tropsym locate` and `tropsym rate`."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import MaxPlus
from tropsym.applications import chebyshev_fit, minimax_location, rate_alternatives
from tropsym.applications.location import METRICS
from tropsym.cli.boxes import add_box_options, read_box
from tropsym.cli.output import add_output_options, emit
from tropsym.cli.table_options import Selection, add_file_options, read_selection
from tropsym.display.blocks import Block, Formulas, Math, Name, Paragraph, joined
from tropsym.display.reports.solutions import double_inequality
from tropsym.display.style import Style
from tropsym.errors import DataWarning, InputError
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted
from tropsym.reading.tables import Table
from tropsym.reading.tables.wording import quoted

_FIT = """examples:
  tropsym fit plant.csv
  tropsym fit plant.xlsx --response loss --columns air temperature --bound "air >= 0"
"""
_LOCATE = """examples:
  tropsym locate towns.csv --metric rectilinear
  tropsym locate towns.csv --columns x y --weights people --bound "0 <= x <= 10"
"""
_RATE = """The cell in row i and column j says how many times i is preferred to j, such as 3 or 1/3.
An empty cell is a comparison that was not made, so one triangle is enough.

example:
  tropsym rate comparisons.csv
"""


def add_commands(commands: Any) -> None:
    def command(name: str, summary: str, epilog: str, columns: str, run: Callable[..., None]) -> Any:
        parser = commands.add_parser(
            name,
            help=summary,
            description=f"{summary.capitalize()}, exactly.",
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        add_file_options(parser, columns)
        parser.set_defaults(run=run)
        return parser

    fit = command("fit", "fit a linear model with the least largest residual", _FIT, "the predictors", _fit)
    fit.add_argument("--response", metavar="NAME", help="the column to fit; by default the last")
    fit.add_argument("--no-intercept", dest="intercept", action="store_false", help="add no constant term")
    fit.add_argument("--weights", metavar="NAME", help="a column that multiplies the residuals")
    add_box_options(fit, "coefficient")

    locate = command(
        "locate", "find the place nearest to the farthest point", _LOCATE, "the coordinates", _locate
    )
    locate.add_argument(
        "--metric", choices=METRICS, type=str.lower, default=METRICS[0], help="the first by default"
    )
    locate.add_argument("--weights", metavar="NAME", help="a column that multiplies the distances")
    locate.add_argument("--addends", metavar="NAME", help="a column that is added to the weighted distances")
    add_box_options(locate, "coordinate")

    rate = command("rate", "rate alternatives from pairwise comparisons", _RATE, "the comparisons", _rate)
    for parser in fit, locate, rate:
        add_output_options(parser)


def _fit(arguments: argparse.Namespace) -> None:
    selection = read_selection(arguments, "response", "weights")
    table, predictors = selection.table, selection.others
    if not predictors and not arguments.intercept:
        raise InputError("Only the response is left, so with --no-intercept there is nothing to fit.")
    symbols = [TropicalSymbol(MaxPlus, name) for name in predictors]
    constant = [fresh_symbol(MaxPlus, "intercept", symbols).name] * arguments.intercept
    box = read_box(arguments, [*constant, *predictors], "coefficient")
    notes = _role_notes(selection, "predictor", "weights")
    if not predictors:
        notes.append("No column is left as a predictor, so only a constant is fitted.")
    if arguments.intercept and len(table.rows) > 1:
        same = [name for name in predictors if len(set(table.column(name))) == 1 and table.column(name)[0]]
        notes += [
            f"Column {quoted(name)} is constant, like the intercept; see --no-intercept." for name in same
        ]

    def solve() -> Solution:
        # Without a predictor the intercept is the one column.
        X = (
            table.select(predictors)
            if predictors
            else Table(tuple(constant), ((1,),) * len(table.rows), table.labels)
        )
        return chebyshev_fit(
            X,
            selection.column("response"),
            bounds=box,
            weights=selection.column("weights"),
            intercept=arguments.intercept and bool(predictors),
            names=X.columns,
        )

    _run(arguments, selection, "predictors", solve, notes, intercept=arguments.intercept)


def _locate(arguments: argparse.Namespace) -> None:
    selection = read_selection(arguments, "weights", "addends")
    if not selection.others:
        raise InputError("No column is left for the coordinates.")
    box = read_box(arguments, selection.others, "coordinate")

    def solve() -> Solution:
        return minimax_location(
            selection.table.select(selection.others),
            metric=arguments.metric,
            weights=selection.column("weights"),
            addends=selection.column("addends"),
            bounds=box,
            names=selection.others,
        )

    _run(
        arguments, selection, "coordinates", solve, _role_notes(selection, "coordinate", "weights", "addends")
    )


def _rate(arguments: argparse.Namespace) -> None:
    selection = read_selection(arguments, missing=True)
    table = selection.table
    height, width = len(table.rows), len(table.columns)
    if height == width + 1 and not table.has_header:
        raise InputError(
            "There is one row more than columns. If the first names the alternatives, give --header."
        )
    if height != width:
        raise InputError(
            f"The comparisons form a table of {height} by {width}, which is not square. Choose its part with "
            "--cells, such as B4:E7. If it has gaps, name its rows and columns, or put ones on its diagonal."
        )
    _run(arguments, selection, "comparisons", lambda: rate_alternatives(table), [])


def _role_notes(selection: Selection, noun: str, *roles: str) -> list[str]:
    """A word on each column that is named like an option which was not given."""
    return [
        f"Took column {quoted(name)} as a {noun}; if it holds the {role}, name it with --{role}."
        for name in selection.others
        for role in roles
        if role not in selection.roles and name.casefold() in (role, role[:-1])
    ]


def _run(
    arguments: argparse.Namespace,
    selection: Selection,
    noun: str,
    solve: Callable[[], Solution],
    remarks: Sequence[str],
    **settings: bool,
) -> None:
    """Solve, and print the solution after an account of what was used. `noun` is for the other columns."""
    table = selection.table
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", DataWarning)
        solution = solve()
    notes = [*table.notes, *remarks, *(str(warning.message) for warning in caught)]
    used = {role: [name] for role, name in selection.roles.items()} | {noun: list(selection.others)}

    def reading(style: Style) -> list[Block]:
        lines = [(f"{role}:", joined(map(Name, names))) for role, names in used.items() if names]
        lines += [(f"{name}:", Math("yes" if value else "no")) for name, value in settings.items()]
        box = [
            double_inequality(each, style) for each in solution.problem.bounds.values() if each.constraints
        ]
        lines += [("" if index else "bounds:", line) for index, line in enumerate(box)]
        return [
            Paragraph(f"Used {counted(len(table.rows), 'row')} and {counted(len(table.columns), 'column')}."),
            Formulas(*lines),
            *(Paragraph("Note: ", Math(Name(note))) for note in notes),
        ]

    account = {"rows": len(table.rows), **selection.roles, noun: used[noun], **settings}
    account |= {"labels": table.labels, "notes": notes}
    emit(
        arguments,
        solution,
        reading=reading,
        reading_record=lambda: {"input": account},
        notation="conventional",
    )
