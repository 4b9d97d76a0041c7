"""What a report is made of. A report is a list of blocks, which each writer renders in its own format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self, TypeAlias, TypeVar

from tropsym.algebra.printing.structure import CLAUSE_BREAK, RELATION_BREAK, TERM_BREAK
from tropsym.display.style import Style
from tropsym.phrases import counted

Item = TypeVar("Item")


@dataclass(frozen=True)
class Sign:
    """A fixed piece of mathematics in both spellings. Never put users' text in one: that is `Name`."""

    text: str
    latex: str


@dataclass(frozen=True)
class Name:
    """Users' text, such as the name of a column. It is shown literally in every format."""

    text: str


@dataclass(frozen=True)
class Law:
    """A formula that was written as Unicode text, such as the law of a rule."""

    text: str


@dataclass(frozen=True)
class Decimal:
    """The approximate value of an ordinary number."""

    value: Any


@dataclass(frozen=True)
class MatrixLayout:
    """A matrix in brackets, as rows of parts of `Math`."""

    rows: Sequence[Sequence[Any]]


class Math:
    """A formula, made of SymPy and tropical objects, ints, words, other formulas and the classes above.

    Keywords override the style for this formula: `notation`, and `neutral` to write the value of 𝟙 as 𝟙.
    """

    def __init__(self, *parts: Any, **settings: Any) -> None:
        self.parts = parts
        self.settings = settings

    def with_parts(self, parts: Iterable[Any]) -> Self:
        """Other parts, in a formula of the same kind and with the same settings."""
        changed = copy(self)
        changed.parts = tuple(parts)
        return changed


class Bracketed(Math):
    """In round brackets of a fitting size."""


class Derived(Math):
    """A result in a line of `Formulas`, which the writers may shorten; see `shortening`.

    No part of it is named by a letter that the report, or any of the expressions in `context`, uses.
    """

    def __init__(self, formula: Any, context: Iterable[Any] = ()) -> None:
        super().__init__(formula)
        self.context = tuple(context)

    @property
    def formula(self) -> Any:
        return self.parts[0]


class Tag(Math):
    """The number of a display. Give it to one `Formulas`, and cite it in a `Paragraph` or in `Math`.

    It is written in brackets, as (1). A display whose tag is never cited gets no number.
    """

    def __init__(self) -> None:
        super().__init__()


def infix(mark: str, text: str, latex: str | None = None) -> Sign:
    """A sign between spaces, with the mark of a place where a line may break before it."""
    return Sign(f" {mark}{text} ", f" {mark}{latex or text} ")


EQUALS = Sign(" = ", " = ")
ALSO_EQUALS = infix(RELATION_BREAK, "=")
"""An equals sign before which a line may break."""
ABOUT = infix(RELATION_BREAK, "≈", r"\approx")
AT_MOST = infix(RELATION_BREAK, "≤", r"\le")
PRECEDES = infix(RELATION_BREAK, "⪯", r"\preceq")
COMMA = Sign(f", {TERM_BREAK}", f", {TERM_BREAK}")
AND = Sign(f",   {CLAUSE_BREAK}", rf",\quad {CLAUSE_BREAK}")
GAP = Sign(f"   {CLAUSE_BREAK}", rf"\qquad {CLAUSE_BREAK}")
TO = infix(RELATION_BREAK, "→", r"\to")
OPEN, CLOSE = Sign("(", "("), Sign(")", ")")
NEGATIVE = Sign("-", "-")
ZERO, ONE = Sign("𝟘", "zero"), Sign("𝟙", "one")
"""The neutral elements, whose LaTeX glyphs the style chooses."""

Inline: TypeAlias = str | Math


class Paragraph:
    """Words, with formulas and `Name`s between them in `Math`. The writers escape the words."""

    starts_anew = False
    """Whether it is set off from a display before it."""

    def __init__(self, *pieces: Inline) -> None:
        self.pieces = pieces


class Heading(Paragraph):
    """The title of a part of a report."""


class NewParagraph(Paragraph):
    """The start of another subject."""

    starts_anew = True


class Begin(Heading):
    """The start of a "theorem" or a "proof"."""

    def __init__(self, environment: str) -> None:
        super().__init__(environment.capitalize())
        self.environment = environment


class End(Paragraph):
    """The end of what `Begin` started."""

    def __init__(self, environment: str) -> None:
        super().__init__(*[Math(Sign("∎", r"\square"))] * (environment == "proof"))
        self.environment = environment


class Formulas:
    """Displayed formulas, one below the other, each alone or as (label, formula). Long ones break.

    A formula's last part may be a `Remark`. Where all lines fit, the remarks stand in a column.
    """

    def __init__(self, *lines: Math | tuple[Inline, Math], tag: Tag | None = None) -> None:
        labelled = [line if isinstance(line, tuple) else ("", line) for line in lines]
        self.lines = [(Math(label) if label else None, formula) for label, formula in labelled]
        self.tag = tag

    def with_formulas(self, formulas: Iterable[Math]) -> Formulas:
        """Other formulas under the same labels and the same tag."""
        return Formulas(*zip((label or "" for label, _ in self.lines), formulas, strict=True), tag=self.tag)


class Remark(Math):
    """A comment at the end of a line of `Formulas`."""


@dataclass(frozen=True)
class Grid:
    """A table. Its first column names the rows, and is repeated where a wide table is split."""

    header: Sequence[Inline]
    rows: Sequence[Sequence[Inline]]


Block: TypeAlias = Paragraph | Formulas | Grid


def contents(whole: Any) -> Iterator[Any]:
    """All that a block or a formula holds, at any depth."""
    inner: list[Any]
    match whole:
        case Formulas():
            inner = [each for line in whole.lines for each in line]
        case Paragraph():
            inner = list(whole.pieces)
        case Grid():
            inner = [cell for row in (whole.header, *whole.rows) for cell in row]
        case Derived():
            inner = [*whole.parts, *whole.context]
        case Math():
            inner = list(whole.parts)
        case _:
            inner = []
    for part in inner:
        yield part
        yield from contents(part)


def replaced(whole: Any, change: Callable[[Any], Any]) -> Any:
    """A block or a formula with `change(part)` for each part. Where that is None, its parts are tried."""

    def each(parts: Iterable[Any]) -> list[Any]:
        return [replaced(part, change) if (new := change(part)) is None else new for part in parts]

    match whole:
        case Formulas():
            return whole.with_formulas(each(line for _, line in whole.lines))
        case Paragraph():
            paragraph = copy(whole)
            paragraph.pieces = tuple(each(whole.pieces))
            return paragraph
        case Grid():
            return Grid(whole.header, list(map(each, whole.rows)))
        case Math() if whole.parts:
            return whole.with_parts(each(whole.parts))
    return whole


def in_notation(block: Block, notation: str) -> Block:
    """The block with a notation of its own, whatever that of the document around it is."""

    def changed(piece: Inline) -> Inline:
        if isinstance(piece, str | Tag):
            return piece
        formula = copy(piece)
        formula.settings = {"notation": notation, **piece.settings}
        return formula

    return replaced(block, changed)


def joined(parts: Iterable[Any], separator: Any = COMMA) -> Math:
    return Math(*[piece for part in parts for piece in (separator, part)][1:])


def vector(parts: Iterable[Any]) -> Math:
    """(a, b, c), and a single entry without brackets."""
    entries = list(parts)
    return Math(*entries) if len(entries) == 1 else Bracketed(joined(entries))


def cut(items: Iterable[Item], count: int, noun: str, style: Style) -> tuple[list[Item], list[Block]]:
    """The first of `count` items that the style shows, and a paragraph on the rest if there are any."""
    if style.most_rows is None or count <= style.most_rows + 1:
        return list(items), []
    rest = Paragraph(f"… and {counted(count - style.most_rows, f'more {noun}')}.")
    return list(islice(items, style.most_rows)), [rest]


def led_in(lead: str, blocks: Sequence[Block]) -> list[Block]:
    """The blocks with some words before their first sentence, if they begin with one."""
    first, *rest = blocks
    if isinstance(first, Paragraph) and isinstance(words := first.pieces[0], str):
        first = Paragraph(f"{lead}{words[0].lower()}{words[1:]}", *first.pieces[1:])
    return [first, *rest]


def listing(lines: Iterable[Math | tuple[Inline, Math]], count: int, noun: str, style: Style) -> list[Block]:
    """A display of `count` lines, or nothing if there are none. Those that are cut are not asked for."""
    shown, rest = cut(lines, count, noun, style)
    return [Formulas(*shown), *rest] if shown else []


def side_by_side(formulas: Iterable[Any], count: int, noun: str, style: Style) -> list[Block]:
    """Like `listing`, with as many formulas on a line as fit."""
    shown, rest = cut(formulas, count, noun, style)
    return [Formulas(joined(shown, AND)), *rest] if shown else []


def table(header: Sequence[Inline], rows: Sequence[Sequence[Inline]], noun: str, style: Style) -> list[Block]:
    """A `Grid` of the rows that the style shows."""
    shown, rest = cut(rows, len(rows), noun, style)
    return [Grid(header, shown), *rest]
