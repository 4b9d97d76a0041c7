"""The proof of a theorem of any size: each law in a sentence, with the lines that it changed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.display.blocks import AND, Block, Formulas, Inline, Math, Paragraph, Tag, cut, joined
from tropsym.display.pens import LatexPen
from tropsym.display.reports.algebra import at_most
from tropsym.display.style import Style
from tropsym.general.formula import fresh_names, holds, names_of
from tropsym.general.matrices import MatrixSymbol
from tropsym.general.solving import Work
from tropsym.general.systems import hypotheses_of, inequalities_of
from tropsym.rewriting.trace import Rewrite

# Inequalities share a line while they fill no more than this share of it.
_SHARED_LINE = 0.9

# How each law is told. {x} is the unknown at hand, and {level} stands above the objective.
_SENTENCES = {
    "multiply out and split": "Multiply out. A sum is below a bound exactly if each term is, which gives",
    "split by the sign of the exponent": "Split the sums by the sign of the exponent of {x}:",
    "isolate the unknown": "Solve for {x} or its inverse, and join the inequalities with a common side:",
    "pair the bounds": "These bounds leave a value for {x} if and only if",
    "solve for the minimum": "No exponent of {level} is positive. Solve for {level}, and join its bounds:",
    "join the three sums": "Within the box, a power of {x} is least at the upper side if its exponent is "
    "negative, and at the lower side if it is positive. So three of the sums join into one:",
    "absorb": "Some terms never exceed the sum of the others. Without them,",
    "take the best end": "Each monomial under the least term is best at the same bound of {x}, where",
    "transpose a scalar": "A scalar is its own transpose, so",
    "divide by an upper bound": "Multiply each upper bound by its conjugate, to get",
    "commute two scalars": "Scalars commute, so a product of two linear forms is one quadratic form:",
    "name a factor": "Put a new unknown above one factor of the product:",
    "clear the conjugate": "Take the conjugates to the right side, to get",
    "join the bounds": "Together, the inequalities for {x} are",
    "take the greatest solution": "A greater {x} only helps where it stands on the right. So put in there "
    "the greatest solution of the other inequalities, to get",
    "scale the vector up": "Nothing bounds {x} from above, and a great multiple of it meets the "
    "inequalities that only ask for it to be great. They drop out.",
    "apply the lemma on vectors": "So here {x} exists if and only if",
    "close the cycle": "One more arc closes the paths from a lower bound to an upper one into cycles. So "
    "their condition joins that on the trace, as",
    "open the cycle": "Opened at its arc of rank one, the condition on the cycles is",
    "turn the cycle": "A cycle through a column times a row is that row times the column, so",
    "separate the blocks": "No cycle passes through more than one of the diagonal blocks, so",
    "measure the cycles": "The trace meets its bound exactly if every cycle does. A cycle with unknowns on "
    "some arcs does so exactly if its mean weight per such arc does, and a greatest mean is a spectral "
    "radius. So the bound on the trace becomes",
    "expand the star": "Expand each star into powers:",
    "go entry by entry": "Entry by entry, for each row some column must do, so",
    "stack the vectors": "Stack the unknown vectors into one, {x}:",
    "take each term at an end": "Each term is greatest at one of the bounds of {x}, so",
    "take each term at its greatest": "A term that grows with {x} is greatest at the greatest solution, "
    "and one that falls at the least. One that ignores the scale of {x} is greatest where {x} is the "
    "conjugate of a row of its divisor. So",
}
_LEMMA = "apply the lemma on vectors"
_AGAIN = {
    "multiply out and split": "Multiplied out and split, this is",
    _LEMMA: "By the same lemma, {x} exists if and only if",
}


def listed(items: Iterable[Sequence[Inline]]) -> list[Inline]:
    """a, b and c."""
    *others, last = items
    pieces = [piece for item in others for piece in (*item, ", ")]
    return [*pieces[:-1], " and ", *last] if others else list(last)


def claims(rows: Iterable[Any]) -> list[Math]:
    """On the right of a formula of any size, the glyph 𝟙 says more than its value."""
    return [Math(row, neutral=isinstance(row, Constraint) and not row.lhs.is_Symbol) for row in rows]


def proof(
    work: Work,
    style: Style,
    value: Tag | None,
    solutions: Tag | None,
    *,
    mu: TropicalExpr,
    is_step: bool = False,
) -> list[Block]:
    """`value` and `solutions` are the displays of the statement that it arrives at."""
    level = Math(work.level)
    if work.reaches:
        opening: list[Inline] = ["The maximum is the greatest ", level]
    else:
        inverse = "To maximise the objective is to minimise its inverse. " * work.is_inverted
        opening = [f"{inverse}The minimum is the least ", level]
    blocks: list[Block] = [Paragraph(*opening, " for which this system has a solution:")]
    blocks += _display(inequalities_of(work.start), style, None)
    firsts = {stage.first_step: stage.variable for stage in work.stages}
    x, bounds, told = work.level, [], set[str]()
    for index, rewrite in enumerate(work.steps):
        x = firsts.get(index, x)
        rows = [row for row in inequalities_of(rewrite.after) if row not in rewrite.before.constraints]
        name = rewrite.rule.name
        tag = Tag() if name in ("isolate the unknown", "join the bounds") else None
        if tag is not None:
            rows = [row for row in inequalities_of(rewrite.after) if holds(row, names_of([x]))]
            bounds += [tag] if rows else []
        if name == _LEMMA and rows and name not in told:
            blocks.append(_lemma_on_vectors(work, x))
        sentence = _AGAIN[name] if name in told and name in _AGAIN else _SENTENCES[name]
        told |= {name} if rows else set()
        blocks += _step(rewrite, sentence, rows, {"x": Math(x), "level": level}, style, tag)
    return _run_on([*blocks, Paragraph(*_ending(work, value, solutions, bounds, Math(mu), is_step))])


def _run_on(blocks: Iterable[Block]) -> list[Block]:
    """Sentences with no display between them make one paragraph."""
    result: list[Block] = []
    for block in blocks:
        if result and isinstance(block, Paragraph) and isinstance(last := result[-1], Paragraph):
            result[-1] = Paragraph(*last.pieces, " ", *block.pieces)
        else:
            result.append(block)
    return result


def _lemma_on_vectors(work: Work, x: MatrixSymbol) -> Paragraph:
    """In letters that the problem does not use."""
    semifield, size, taken = x.semifield, x.shape[0], work.problem.names | work.unknowns
    shapes = {"C D E F": (size, size), "b c e": (size, 1), "r s w": (1, size), "u v": (size, 1)}
    matrix, lower, row, u = (
        MatrixSymbol(semifield, next(fresh_names(letters, taken)), *shape)
        for letters, shape in shapes.items()
    )
    solvable = matrix.total_trace() + row @ matrix.star() @ lower <= semifield.one
    first, second = claims([matrix @ x + lower <= x, row @ x <= semifield.one])
    ranges = joined([lower, u, (row @ matrix.star()).conjugate()], at_most(semifield))
    return Paragraph(
        "By the lemma on vectors, ", first, " and ", second, " have a solution if and only if ",
        *claims([solvable]), ", and the solutions are ", Math(matrix.star() @ u), " for ", ranges, ".",
    )  # fmt: skip


def _step(
    rewrite: Rewrite,
    sentence: str,
    rows: Sequence[Any],
    names: dict[str, Math],
    style: Style,
    tag: Tag | None,
) -> list[Block]:
    if not rows and not sentence.endswith("."):
        if rewrite.rule.name not in ("pair the bounds", _LEMMA):
            return []
        sentence = "No further condition is needed for {x} to exist."
    parts = sentence.replace("}", "{").split("{")
    pieces: list[Inline] = [names[part] if index % 2 else part for index, part in enumerate(parts)]
    needed = [each for each in hypotheses_of(rewrite.after) if each not in rewrite.before.constraints]
    lead = "since " if rows else "This uses that "
    after = [Paragraph(lead, *listed([Math(each)] for each in needed), ".")] if needed else []
    return [Paragraph(*pieces), *_display(rows, style, tag), *after]


def _display(rows: Sequence[Any], style: Style, tag: Tag | None) -> list[Block]:
    """Short inequalities share a line."""
    pen = LatexPen(style)
    lines: list[list[Math]] = []
    for claim in claims(rows):
        if lines and pen.width(pen.write(joined([*lines[-1], claim], AND))) <= _SHARED_LINE * style.room:
            lines[-1].append(claim)
        else:
            lines.append([claim])
    shown, rest = cut((joined(line, AND) for line in lines), len(lines), "line", style)
    return [Formulas(*shown, tag=tag), *rest] if shown else []


def _ending(
    work: Work, value: Tag | None, solutions: Tag | None, bounds: Sequence[Tag], mu: Math, is_step: bool
) -> list[Inline]:
    level = Math(work.level)
    if value is None:
        return ["Nothing bounds ", level, "."]
    best = "greatest" if work.reaches else "least"
    pieces: list[Inline] = [f"To find the {best} such " if is_step else f"The {best} such ", level]
    pieces += [" is problem " if is_step else " gives ", value, "."]
    if solutions is not None and bounds:
        inverse = ["the inverse of "] * (work.is_inverted and not is_step)
        pieces += [" With ", *inverse, mu, " for ", level, " in ", *listed([tag] for tag in bounds)]
        pieces += [", we obtain ", solutions, "."]
    return pieces
