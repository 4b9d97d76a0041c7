"""The output options that all solving commands share."""

from __future__ import annotations

import argparse
import io
import json
import sys
from collections.abc import Callable
from pathlib import Path

from tropsym.algebra.printing.structure import NOTATIONS
from tropsym.display.blocks import Block, Heading
from tropsym.display.documents import as_latex
from tropsym.display.export import write_document
from tropsym.display.layouts import LAYOUTS
from tropsym.display.records import Record, derivation_record, record
from tropsym.display.reports import report
from tropsym.display.reports.derivations import working
from tropsym.display.reports.theorems import theorem_blocks
from tropsym.display.style import SIGNS, Style
from tropsym.display.writers import as_text
from tropsym.errors import InputError, LimitError
from tropsym.optimization.derivation import derive
from tropsym.optimization.solution import Solution
from tropsym.optimization.tableau import PRUNE_LEVELS
from tropsym.streams import narrow_encoding, written_in


def add_output_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--steps", action="store_true", help="show the derivation")
    group.add_argument("--proof", action="store_true", help="show it with the proof of each step")
    group.add_argument(
        "--prune", choices=list(PRUNE_LEVELS), default="full", help="what the derivation drops"
    )
    group.add_argument("--show", choices=NOTATIONS, help="the notation of the results")
    group.add_argument("--explicit", action="store_true", help="write ⊗ between factors")
    group.add_argument("--flat", action="store_true", help="write results without short forms")
    group.add_argument("--theorem", action="store_true", help="set the result as a theorem with its proof")
    group.add_argument("--ascii", action="store_true", help="spell all signs in ASCII, as (+) for ⊕")
    form = group.add_mutually_exclusive_group()
    form.add_argument("--latex", action="store_true", help="print LaTeX to paste")
    form.add_argument("--json", action="store_true", help="print JSON")
    group.add_argument("--output", type=Path, metavar="FILE", help="also write a .tex, .md or .pdf document")
    group = parser.add_argument_group("LaTeX, with --latex or --output")
    group.add_argument("--width", type=float, metavar="POINTS", help="the width of a line")
    for operation, signs in SIGNS.items():
        group.add_argument(f"--{operation}", metavar="SIGN", help=f"one of {', '.join(signs)}")
    group.add_argument("--layout", choices=list(LAYOUTS), help="the page of the document")
    group.add_argument("--title", help="the title of the document")
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        type=_limit,
        metavar="NAME=N",
        help="raise a limit, such as terms",
    )


def emit(
    arguments: argparse.Namespace,
    solution: Solution,
    *,
    reading: Callable[[Style], list[Block]],
    reading_record: Callable[[], Record],
    notation: str,
    states_problem: bool = False,
) -> None:
    """Print how the input was read, the derivation if it was asked for, and the solution.

    `notation` is the one to use unless --show names another. `states_problem` says that the reading
    shows the tropical problem, so that the derivation need not.
    """
    if arguments.output and arguments.output.suffix.lower() not in (".tex", ".md", ".pdf"):
        raise InputError(f"--output takes a .tex, .md or .pdf file, not {arguments.output}.")
    style = _style(arguments, notation)
    try:
        wanted = arguments.steps or arguments.proof
        derivation = derive(solution.problem, prune=arguments.prune) if wanted else None
    except LimitError as error:
        error.add_note("Only the derivation is too long. Leave out --steps and --proof to see the solution.")
        raise
    blocks: list[Block] = []
    if arguments.theorem:
        blocks = [Heading("As read"), *reading(style)] * (not states_problem)
        blocks += theorem_blocks(derivation or solution, style) or []
    elif arguments.output or not arguments.json:
        blocks = [Heading("As read"), *reading(style)]
        if derivation:
            blocks += working(derivation, style) if states_problem else report(derivation, style)
        # With parameters, the derivation of a minimum ends in the same formulas.
        if not (derivation and solution.parameters) or solution.problem.maximizes:
            blocks += [Heading("Solution"), *report(solution, style)]
    if arguments.json:
        with written_in("utf-8"):
            steps = derivation_record(derivation) if derivation else {}
            records = {**record(solution), **reading_record(), **steps}
        print(json.dumps(records, indent=2, ensure_ascii=narrow_encoding() is not None))
    elif arguments.latex:
        # TeX reads UTF-8, whatever the encoding of the system is.
        if narrow_encoding() and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        print(as_latex(blocks, style))
    else:
        print(as_text(blocks, style))
    if arguments.output:
        write_document(blocks, arguments.output, style, title=arguments.title)


def _style(arguments: argparse.Namespace, notation: str) -> Style:
    if not arguments.output:
        idle = ("title",) if arguments.latex else ("title", "layout", "width", *SIGNS)
        for name in idle:
            if getattr(arguments, name) is not None:
                remedy = "--output FILE" if name == "title" else "--latex or --output FILE"
                raise InputError(f"--{name} has no effect on this output. Add {remedy}.")
    return Style(
        notation=arguments.show or notation,
        detail="proof" if arguments.proof else "steps",
        explicit=arguments.explicit or arguments.times is not None,
        flat=arguments.flat,
        times=arguments.times,
        plus=arguments.plus,
        width=arguments.width,
        layout=arguments.layout,
    )


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if not value.replace("_", "").isdecimal():
        raise argparse.ArgumentTypeError(
            f"write a name and a whole number, as in terms=5000000, not {text!r}"
        )
    return name, int(value.replace("_", ""))
