"""`tropsym solve`: minimise a typed expression."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.algebra.semifield import SEMIFIELDS, Semifield
from tropsym.cli.output import add_output_options, emit
from tropsym.display.blocks import Block, Paragraph
from tropsym.display.records import problem_record
from tropsym.display.reports.solutions import problem_report, statement
from tropsym.display.style import Style
from tropsym.errors import InputError
from tropsym.optimization.solution import minimize
from tropsym.reading.problems import read_problem

_EXAMPLES = """examples:
  tropsym solve "max(|x - 1|, |2x + y|)" --bound "0 <= x <= 1" --bound "y >= -1"
  tropsym solve "a x^-1 + b x" --bound "g <= x <= h" --steps
  tropsym solve "2 x + 3 x^-1" --semifield max-times

The unknowns are the symbols that --bound names, in that order, and the others are parameters.
Without --bound, all symbols are unknowns. Here <= always compares ordinary values; ⪯ is the
semifield's order. In min-plus and min-times the result is an ordinary maximum.
"""


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "solve",
        help="minimise a tropical polynomial",
        description="Find the exact minimum of a tropical polynomial, and all points that attain it.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("expression", metavar="EXPRESSION", help="in tropical or in conventional notation")
    repeatable = {
        "--bound": ("BOUND", 'such as "0 <= x <= 1" or "x <= h", or just "x" for an unknown without bounds'),
        "--subject-to": ("CONSTRAINT", "polynomial <= monomial, or monomial = monomial"),
        "--positive": ("NAME", "a symbol in an exponent that is positive"),
        "--negative": ("NAME", "a symbol in an exponent that is negative"),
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
    for name in set(arguments.positive) & set(arguments.negative):
        raise InputError(f"{name} cannot be both --positive and --negative.")
    signed = [sympy.Symbol(name, positive=True) for name in arguments.positive]
    signed += [sympy.Symbol(name, negative=True) for name in arguments.negative]
    problem, notation = read_problem(
        arguments.semifield,
        arguments.expression,
        arguments.bound,
        arguments.subject_to,
        notation=arguments.notation,
        symbols=signed,
    )

    def reading(style: Style) -> list[Block]:
        other = "conventional" if style.is_tropical else "tropical"
        return [
            *problem_report(problem, style),
            Paragraph(f"The same in {other} notation (the input was read as {notation}):"),
            *statement(problem, replace(style, notation=other)),
        ]

    emit(
        arguments,
        minimize(problem),
        reading=reading,
        reading_record=lambda: {"problem": {"notation": notation, **problem_record(problem)}},
        notation=notation,
        states_problem=True,
    )


def _semifield(name: str) -> Semifield:
    letters = "".join(filter(str.isalpha, name.lower()))
    for semifield in SEMIFIELDS:
        if letters == semifield.name.replace("-", ""):
            return semifield
    raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(each.name for each in SEMIFIELDS)}")
