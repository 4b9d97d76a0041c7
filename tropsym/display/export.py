"""LaTeX to paste, and whole documents as .tex, .md or .pdf. Nothing is ever cut here."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tropsym.display.blocks import Block, Formulas
from tropsym.display.reports import formula, report, usual_notation
from tropsym.display.style import Style
from tropsym.display.tex import is_typesettable
from tropsym.display.writers import NARROW, WIDE, as_latex, as_markdown, as_math
from tropsym.errors import ExportError, InputError

_ENGINES = ("pdflatex", "xelatex", "lualatex")

_PREAMBLE = r"""\documentclass[10pt,fleqn]{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{46em}
\setlength{\oddsidemargin}{0pt}
\setlength{\textheight}{8.9in}
\setlength{\topmargin}{-0.5in}
\setlength{\mathindent}{2em}
\setlength{\parskip}{0.5ex}
"""


def latex(
    obj: Any,
    notation: str | None = None,
    *,
    detail: str = "steps",
    explicit: bool = False,
    flat: bool = False,
    zero: str | None = None,
    one: str | None = None,
) -> str:
    r"""LaTeX to paste into a document that loads amsmath and amssymb.

    An expression, constraint or matrix gives mathematics, without delimiters. Anything else gives paragraphs.
    `notation` is "tropical", the default, or "conventional", the default for fits, locations and ratings.
    `detail` is "result", "steps" or "proof". `explicit` writes ⊗ between factors. `zero` and `one` are LaTeX
    for 𝟘 and 𝟙; given `one`, it stands wherever the value of 𝟙 would. A report writes a long result in its
    compact form, with letters for repeated parts, unless `flat` is true.

    >>> from tropsym import MaxPlus
    >>> f = MaxPlus.parse("2 x^-1 ⊕ y")
    >>> print(latex(f), latex(f, notation="conventional"), sep="\n")
    2 x^{-1} \oplus y
    \max(2 - x, y)
    """
    style = Style(
        notation=notation or usual_notation(obj),
        detail=detail,
        explicit=explicit,
        flat=flat,
        zero=zero,
        one=one,
    )
    alone = formula(obj, style)
    return (
        as_latex(report(obj, style), style, NARROW)
        if alone is None
        else as_math([Formulas(alone)], style, NARROW)
    )


def export_latex(
    obj: Any,
    path: str | os.PathLike[str],
    *,
    notation: str | None = None,
    detail: str = "steps",
    explicit: bool = False,
    flat: bool = False,
    zero: str | None = None,
    one: str | None = None,
) -> Path:
    """Write a whole document: LaTeX for .tex, Markdown with math for .md, and a PDF for .pdf.

    The options are those of `latex`. If anything fails, a file that was at the path stays as it was.
    """
    style = Style(
        notation=notation or usual_notation(obj),
        detail=detail,
        explicit=explicit,
        flat=flat,
        zero=zero,
        one=one,
    )
    return write_document(report(obj, style), Path(path), style)


def write_document(blocks: Sequence[Block], path: Path, style: Style) -> Path:
    match path.suffix.lower():
        case ".tex":
            content = _document(blocks, style).encode()
        case ".md":
            content = (as_markdown(blocks, style) + "\n").encode()
        case ".pdf":
            content = _compiled(_document(blocks, style))
        case _:
            raise InputError(f"Cannot tell what to write to {path}: end its name with .tex, .md or .pdf.")
    _replace(path, content)
    return path


def _document(blocks: Sequence[Block], style: Style) -> str:
    body = as_latex(blocks, style, WIDE)
    # pdflatex stops at a character that it has no glyph for; its code point shows which one it was.
    codes = [f"{ord(character):04X}" for character in sorted(set(body)) if not is_typesettable(character)]
    fallbacks = "".join(f"\\DeclareUnicodeCharacter{{{code}}}{{\\texttt{{[U+{code}]}}}}\n" for code in codes)
    if fallbacks:
        fallbacks = f"\\ifdefined\\DeclareUnicodeCharacter\n{fallbacks}\\fi\n"
    return f"{_PREAMBLE}{fallbacks}\\begin{{document}}\n{body}\n\\end{{document}}\n"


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
        run = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        result = Path(folder, "document.pdf")
        if run.returncode or not result.exists():
            lines = run.stdout.decode(errors="replace").splitlines()
            cause = next((line[2:] for line in lines if line.startswith("! ")), "it gave no reason.")
            raise ExportError(f"{Path(engine).name} failed: {cause} Export to .tex to see the source.")
        return result.read_bytes()


def _replace(path: Path, content: bytes) -> None:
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
