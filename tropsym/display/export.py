"""LaTeX to paste, and whole documents as .tex, .md or .pdf. Nothing is ever cut here."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tropsym.display.blocks import Block, End, Formulas, Heading, NewParagraph, Paragraph, in_notation
from tropsym.display.documents import as_document, as_latex
from tropsym.display.reports import formula, report, usual_notation
from tropsym.display.reports.applications import subject
from tropsym.display.reports.theorems import theorem_blocks
from tropsym.display.style import Style, require_choice
from tropsym.display.tex import markdown_prose
from tropsym.display.writers import as_formula, as_markdown
from tropsym.errors import ExportError, InputError

_ENGINES = ("pdflatex", "xelatex", "lualatex")


def latex(
    obj: Any,
    notation: str | None = None,
    *,
    detail: str = "steps",
    explicit: bool | None = None,
    flat: bool = False,
    zero: str | None = None,
    one: str | None = None,
    times: str | None = None,
    plus: str | None = None,
    width: float | None = None,
    theorem: bool = False,
) -> str:
    r"""LaTeX to paste into a document that loads amsmath and amssymb.

    An expression, constraint or matrix gives mathematics, without delimiters. Anything else gives paragraphs.
    `notation` is "tropical", the default, or "conventional", the default for fits, locations and ratings.
    `detail` is "result", "steps" or "proof". `theorem` sets a result as a theorem with its proof.
    Lines fit `width`, in points. A report writes a long result in its compact form, with letters for
    repeated parts, unless `flat` is true.

    `times` and `plus` name other signs for ⊗ and ⊕, such as "odot" and "boxplus". `explicit` writes the sign
    between factors, and is true by default if `times` is given. `zero` and `one` are LaTeX for 𝟘 and 𝟙;
    given `one`, it stands wherever the value of 𝟙 would.

    >>> from tropsym import MaxPlus
    >>> f = MaxPlus.parse("2 x^-1 ⊕ y")
    >>> print(latex(f), latex(f, notation="conventional"), latex(f, times="odot"), sep="\n")
    2 x^{-1} \oplus y
    \max(2 - x, y)
    2 \odot x^{-1} \oplus y
    """
    glyphs = {"zero": zero, "one": one, "times": times, "plus": plus}
    style = _style(obj, notation, explicit, detail=detail, flat=flat, width=width, **glyphs)
    require_choice("theorem", theorem, (True, False))
    alone = None if theorem else formula(obj, style)
    return as_latex(_said_of(obj, style, theorem), style) if alone is None else as_formula(alone, style)


def export_latex(
    obj: Any,
    path: str | os.PathLike[str],
    *,
    notation: str | None = None,
    detail: str = "steps",
    explicit: bool | None = None,
    flat: bool = False,
    zero: str | None = None,
    one: str | None = None,
    times: str | None = None,
    plus: str | None = None,
    width: float | None = None,
    theorem: bool = False,
    title: str | None = None,
    layout: str = "article",
) -> Path:
    """Write a whole document: LaTeX for .tex, Markdown with math for .md, and a PDF for .pdf.

    `obj` is one object, or a list of objects and paragraphs. A paragraph is a string, and appears as it is
    typed. `layout` is "article", "twocolumn" or "beamer". The other options are those of `latex`.
    If anything fails, a file that was at the path stays as it was. Returns the path.

    >>> import pathlib, tempfile
    >>> from tropsym import MaxPlus, export_latex
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = export_latex(MaxPlus.parse("x ⊕ y"), pathlib.Path(folder, "sum.tex"))
    ...     "x \\\\oplus y" in path.read_text()
    True
    """
    glyphs = {"zero": zero, "one": one, "times": times, "plus": plus}
    style = _style(obj, notation, explicit, detail=detail, flat=flat, width=width, layout=layout, **glyphs)
    require_choice("theorem", theorem, (True, False))
    if not isinstance(title, str | None):
        raise InputError(f"title is a string, not {title!r}.")
    if type(obj) in (list, tuple):
        blocks: list[Block] = []
        for item in obj:
            marks = [block for block in blocks if isinstance(block, Heading | End)]
            is_in_section = bool(marks) and isinstance(marks[-1], Heading)
            blocks += _item(item, style, notation, theorem, needs_heading=is_in_section)
        if not blocks:
            raise InputError("There is nothing to export: put a result or a paragraph into the list.")
    else:
        blocks = _said_of(obj, style, theorem)
    return write_document(blocks, Path(path), style, title=title)


def _style(obj: Any, notation: str | None, explicit: bool | None, **options: Any) -> Style:
    """With the defaults that depend on the object, or on another option."""
    is_explicit = options["times"] is not None if explicit is None else explicit
    return Style(notation=notation or usual_notation(obj), explicit=is_explicit, **options)


def _said_of(obj: Any, style: Style, theorem: bool) -> list[Block]:
    blocks = theorem_blocks(obj, style) if theorem else report(obj, style)
    if blocks is None:
        raise InputError(
            f"This {type(obj).__name__} states no theorem. Give theorem=True a result, such as that of "
            "minimize, derive or prove."
        )
    return blocks


def _item(
    item: Any, style: Style, notation: str | None, theorem: bool, *, needs_heading: bool
) -> list[Block]:
    """One item of a list. A formula stands bare, as part of the sentences around it.

    After a report with headings, the next one needs its own, or it would seem to go on with the last.
    """
    if isinstance(item, str):
        paragraphs = filter(None, (" ".join(text.split()) for text in re.split(r"\n\s*\n", item)))
        return [Paragraph(text) if text[0].islower() else NewParagraph(text) for text in paragraphs]
    style = replace(style, notation=notation or usual_notation(item))
    if (alone := formula(item, style)) is not None:
        return [in_notation(Formulas(alone), style.notation)]
    first, *rest = (theorem and theorem_blocks(item, style)) or report(item, style)
    if needs_heading and not isinstance(first, Heading):
        first, rest = Heading(subject(item)), [first, *rest]
    first = NewParagraph(*first.pieces) if type(first) is Paragraph else first
    return [in_notation(block, style.notation) for block in (first, *rest)]


def write_document(blocks: Sequence[Block], path: Path, style: Style, *, title: str | None = None) -> Path:
    """Write a file of the kind that the ending of its name tells."""
    style = replace(style, layout=style.layout or "article")
    match path.suffix.lower():
        case ".tex":
            content = as_document(blocks, style, title).encode()
        case ".md":
            heading = f"# {markdown_prose(title)}\n\n" if title else ""
            content = f"{heading}{as_markdown(blocks, style)}\n".encode()
        case ".pdf":
            content = _compiled(as_document(blocks, style, title))
        case _:
            raise InputError(f"Cannot tell what to write to {path}: end its name with .tex, .md or .pdf.")
    replace_file(path, content)
    return path


def _compiled(document: str) -> bytes:
    engine = next(filter(None, map(shutil.which, _ENGINES)), None)
    if engine is None:
        raise ExportError(
            f"A PDF needs a TeX engine, and none of {', '.join(_ENGINES)} is on the PATH. "
            "Install TeX Live or MiKTeX, or export to .tex or .md."
        )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "document.tex").write_text(document, encoding="utf-8")
        command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
        # The numbers of displays are known from the second run on.
        for _ in range(1 + (r"\eqref" in document)):
            run = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False
            )
        result = Path(folder, "document.pdf")
        if run.returncode or not result.exists():
            lines = run.stdout.decode(errors="replace").splitlines()
            cause = next((line[2:] for line in lines if line.startswith("! ")), "it gave no reason.")
            raise ExportError(f"{Path(engine).name} failed: {cause} Export to .tex to see the source.")
        return result.read_bytes()


def replace_file(path: Path, content: bytes) -> None:
    """Write beside the file and then rename, so that it is either as it was or complete."""
    try:
        target = path.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".tropsym-") as folder:
            draft = Path(folder, "draft")
            draft.write_bytes(content)
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise ExportError(f"Cannot write {path}: {error.strerror}.") from None
