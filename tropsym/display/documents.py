"""Write the blocks of a report as LaTeX: paragraphs to paste, or a whole article or talk."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from hashlib import sha256

from tropsym.display.alignment import COLUMN_GAP, aligned, arrays, batches, display_rows, stacked
from tropsym.display.blocks import Begin, Block, End, Formulas, Grid, Heading, Paragraph
from tropsym.display.layouts import LAYOUTS
from tropsym.display.numbering import numbers
from tropsym.display.pens import LatexPen
from tropsym.display.punctuation import punctuated
from tropsym.display.shortening import shortened
from tropsym.display.style import Style
from tropsym.display.tex import is_typesettable, latex_prose

# A display of a few lines stays in one piece. TeX holds a whole environment, and a whole frame, in memory.
_LINES_KEPT_TOGETHER, _LINES_PER_ALIGN, _LINES_PER_FRAME = 4, 200, 300
# Stands for the digest of the text in a label, until the text is complete.
_DIGEST = "\x00"
# A line of prose is set loose sooner than too long.
_SETTINGS = r"\allowdisplaybreaks\sloppy\emergencystretch=\hsize"
# For a document that does not have these environments already, from amsthm or from its class.
_ENVIRONMENTS = {
    "theorem": r"\ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi",
    "proof": r"\ifdefined\proof\else\newenvironment{proof}{\par\noindent\textit{Proof.}}"
    r"{\nobreak\hfill$\square$\par\medskip}\fi",
}


def as_latex(blocks: Sequence[Block], style: Style) -> str:
    """Paragraphs for the body of a document."""
    pen, blocks = _prepared(blocks, style)
    body = f"\\begingroup{_SETTINGS}\n{''.join(_paragraphs(blocks, pen, style)).strip()}\n\\par\\endgroup"
    needed = dict.fromkeys(block.environment for block in blocks if isinstance(block, Begin))
    return _signed("".join(f"{_ENVIRONMENTS[name]}\n" for name in needed) + body)


def as_document(blocks: Sequence[Block], style: Style, title: str | None) -> str:
    """A whole document, in the layout of the style."""
    is_talk = style.layout == "beamer"
    body = _frames(blocks, style, latex_prose(title or "Result")) if is_talk else as_latex(blocks, style)
    preamble = LAYOUTS[style.layout or "article"].preamble
    if title:
        preamble += f"\\title{{{latex_prose(title)}}}\n\\author{{}}\n\\date{{}}\n"
        body = ("\\begin{frame}[c]\n\\titlepage\n\\end{frame}\n\n" if is_talk else "\\maketitle\n") + body
    return f"{preamble}{_fallbacks(preamble + body)}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def _prepared(blocks: Sequence[Block], style: Style) -> tuple[LatexPen, list[Block]]:
    pen = LatexPen(style)
    pen.citations = {tag: rf"\eqref{{eq:{_DIGEST}-{number}}}" for tag, number in numbers(blocks).items()}
    return pen, punctuated(shortened(blocks, style))


def _signed(text: str) -> str:
    """The labels of two different texts differ, so that both can go into one paper."""
    return text.replace(_DIGEST, sha256(text.encode()).hexdigest()[:10])


def _paragraphs(blocks: Sequence[Block], pen: LatexPen, style: Style) -> Iterator[str]:
    """The text of each block. Words after a display or a heading go on with its paragraph."""
    previous, is_open = None, False
    for block in blocks:
        font = r"\emph{" if is_open else r"\textbf{\boldmath "
        if isinstance(block, Begin):
            yield f"\n\n\\begin{{{block.environment}}}"
            is_open = True
        elif isinstance(block, End) and not is_open:
            yield "\n\\nobreak\\hfill$\\square$" * bool(block.pieces)
        elif isinstance(block, End):
            yield f"\n\\end{{{block.environment}}}"
            is_open = False
        elif isinstance(block, Heading):
            words = pen.inline(block.pieces, latex_prose)
            start = "\n" if isinstance(previous, Heading) else "\n\n\\medskip\\noindent"
            yield f"{start}{font}{words}{'' if words.endswith(tuple('.:?!')) else '.'}}}"
        elif isinstance(block, Paragraph):
            goes_on = isinstance(previous, Heading | Formulas | Grid) and not block.starts_anew
            start = "\n\\noindent " if goes_on and isinstance(previous, Grid) else "\n" if goes_on else "\n\n"
            yield start + pen.inline(block.pieces, latex_prose)
        elif isinstance(block, Formulas):
            yield from _displays(block, pen, style)
        else:
            start = r"\par\nopagebreak" if isinstance(previous, Paragraph) else r"\par"
            gap = rf"\arraycolsep={COLUMN_GAP / 2}em"
            for table in arrays(block, pen, style):
                yield f"\n{start}\\medskip\\centerline{{{gap}$\n{table}\n$}}\\medskip"
                start = r"\par"
        previous = block


def _displays(block: Formulas, pen: LatexPen, style: Style) -> Iterator[str]:
    rows = display_rows(block, pen, style.room)
    label = pen.citations[block.tag].replace(r"\eqref", r"\label") if block.tag in pen.citations else ""
    # A row with a matrix in it is as tall as several.
    if len(rows) == 1 or (len(rows) <= _LINES_KEPT_TOGETHER and r"\begin" not in "".join(rows)):
        name = "equation" if label else "equation*"
        yield f"\n\\begin{{{name}}}{label}\n{aligned(rows)}\n\\end{{{name}}}"
        return
    for index, part in enumerate(batches(rows, _LINES_PER_ALIGN)):
        name = "alignat*"
        if label and not index:
            name, part = "alignat", [f"{part[0]} {label}", *(rf"{row} \notag" for row in part[1:])]
        yield f"\n\\begin{{{name}}}{{2}}\n{stacked(part, _continuations(part, pen))}\n\\end{{{name}}}"


def _continuations(rows: Sequence[str], pen: LatexPen) -> set[int]:
    """The rows that go on with a formula, and are near enough to stay on the page where it starts."""
    starts = [index for index, row in enumerate(rows) if not row.startswith(f"& {pen.indent}")]
    return {start + offset for start in starts for offset in range(1, _LINES_KEPT_TOGETHER)} - set(starts)


def _frames(blocks: Sequence[Block], style: Style, untitled: str) -> str:
    """A frame for each heading, which Beamer breaks into slides. Its theorem environment could not break."""
    pen, blocks = _prepared(blocks, style)
    sections: list[tuple[str, list[Block]]] = [("", [])]
    proof = ""
    for block in blocks:
        if isinstance(block, Heading):
            words = pen.inline(block.pieces, latex_prose)
            sections.append((words if isinstance(block, Begin) else proof + words, []))
            if isinstance(block, Begin):
                proof = f"{words}. " * (block.environment == "proof")
        elif isinstance(block, End):
            sections[-1][1].append(block)
            sections.append(("", []))
            proof = ""
        else:
            sections[-1][1].append(block)
    frames = []
    for title, section in sections:
        bodies = [""]
        for text in _paragraphs(section, pen, style):
            if bodies[-1].count("\n") > _LINES_PER_FRAME:
                bodies.append("")
            bodies[-1] += text
        heading = f"\\frametitle{{{title or untitled}}}\n"
        frames += [
            f"\\begin{{frame}}[allowframebreaks]\n{heading}{_SETTINGS}\n{body.strip()}\n\\end{{frame}}"
            for body in bodies
            if body.strip()
        ]
    return _signed("\n\n".join(frames))


def _fallbacks(text: str) -> str:
    """pdflatex stops at a character that it has no glyph for; its code point shows which one it was."""
    codes = [f"{ord(character):04X}" for character in sorted(set(text)) if not is_typesettable(character)]
    lines = "".join(f"\\DeclareUnicodeCharacter{{{code}}}{{\\texttt{{[U+{code}]}}}}\n" for code in codes)
    return lines and f"\\ifdefined\\DeclareUnicodeCharacter\n{lines}\\fi\n"
