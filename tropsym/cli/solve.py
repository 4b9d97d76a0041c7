"""`tropsym solve`: minimise or maximise a typed expression."""

from __future__ import annotations

import argparse
import re
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.names import NAME, spelled_out
from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import SEMIFIELDS, Semifield
from tropsym.cli.output import add_output_options, emit
from tropsym.display.blocks import Block, Math, Name, Paragraph
from tropsym.display.records import problem_record
from tropsym.display.reports.solutions import problem_report, statement
from tropsym.display.style import Style
from tropsym.errors import InputError, TropsymError
from tropsym.optimization.solution import Solution
from tropsym.reading.problems import ProblemText

_EXAMPLES = """examples:
  tropsym solve "max(|x - 1|, |2x + y|)" --bound "0 <= x <= 1" --bound "y >= -1"
  tropsym solve "a x^-1 + b x" --bound "g <= x <= h" --steps
  tropsym solve "2 x + 3 x^-1" --semifield max-times
  tropsym solve "|x - 1| - |x|" --maximize --subject-to "x <= -1 or x >= 2"

The unknowns are the symbols that --bound names, in that order, and the others are parameters.
Without --bound, all symbols are unknowns. Here <= always compares ordinary values; ⪯ is the
semifield's order. In min-plus and min-times the minimum is an ordinary maximum, and --maximize
finds an ordinary minimum.
"""


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "solve",
        help="minimise or maximise a tropical expression",
        description="Find the exact optimum of a tropical expression, and all points that attain it.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("expression", metavar="EXPRESSION", help="in tropical or in conventional notation")
    parser.add_argument("--maximize", action="store_true", help="find the maximum, not the minimum")
    repeatable = {
        "--bound": ("BOUND", 'such as "0 <= x <= 1" or "x <= h", or just "x" for an unknown without bounds'),
        "--subject-to": ("CONSTRAINT", 'inequalities and equations, which "and" and "or" may join'),
        "--positive": ("NAME", "a symbol whose ordinary value is positive"),
        "--negative": ("NAME", "a symbol whose ordinary value is negative"),
    }
    for option, (metavar, text) in repeatable.items():
        parser.add_argument(option, action="append", default=[], metavar=metavar, help=text)
    names = ", ".join(semifield.name for semifield in SEMIFIELDS)
    parser.add_argument(
        "--semifield", type=_semifield, default="max-plus", help=f"{names}; the first by default"
    )
    parser.add_argument("--notation", choices=NOTATIONS, help="of the input; by default its signs decide")
    add_output_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    text = ProblemText(
        arguments.semifield,
        arguments.expression,
        arguments.bound,
        arguments.subject_to,
        notation=arguments.notation,
        symbols=_signed_symbols(arguments),
    )
    try:
        _solve(arguments, text)
    except TropsymError as error:
        for note in text.notes():
            error.add_note(note)
        raise


def _signed_symbols(arguments: argparse.Namespace) -> list[sympy.Symbol]:
    found: dict[str, sympy.Symbol] = {}
    for sign in "positive", "negative":
        for name in (each for given in getattr(arguments, sign) for each in _names(given)):
            symbol = sympy.Symbol(name, **{sign: True})
            if found.setdefault(name_of(symbol), symbol).is_positive != symbol.is_positive:
                raise InputError(f"{name} cannot be both --positive and --negative.")
    return list(found.values())


def _names(given: str) -> list[str]:
    """Several plain names, as in "p, q", or else one name of any kind."""
    is_list = re.fullmatch(rf"\s*{NAME}(?:[\s,]+{NAME})*\s*", given)
    return list(map(spelled_out, re.findall(NAME, given))) if is_list else [given.strip("`")]


def _solve(arguments: argparse.Namespace, text: ProblemText) -> None:
    problem, notation, notes = text.problem(), text.notation, text.notes()
    if arguments.maximize:
        problem = problem.changed(maximize=True)

    def reading(style: Style) -> list[Block]:
        other = "conventional" if style.is_tropical else "tropical"
        return [
            *problem_report(problem, style),
            Paragraph(f"The same in {other} notation (the input was read as {notation}):"),
            *statement(problem, replace(style, notation=other)),
            *(Paragraph("Note: ", Math(Name(note))) for note in notes),
        ]

    emit(
        arguments,
        Solution(problem),
        reading=reading,
        reading_record=lambda: {"problem": {"notation": notation, **problem_record(problem), "notes": notes}},
        notation=notation,
        states_problem=True,
    )


def _semifield(name: str) -> Semifield:
    letters = "".join(filter(str.isalpha, name.lower()))
    for semifield in SEMIFIELDS:
        if letters == semifield.name.replace("-", ""):
            return semifield
    raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(each.name for each in SEMIFIELDS)}")
