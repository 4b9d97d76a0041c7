"""Keep signs such as ⊕, 𝟘 and ✓ in the PDF that nbconvert makes of a notebook, whose fonts lack them."""

from __future__ import annotations

from tropsym.algebra.printing.structure import TERM_BREAK
from tropsym.display.tex import SYMBOLS

# Pandoc passes such a block on to LaTeX as it is, and a browser shows nothing of it. A raw cell would not do:
# it can name the export to LaTeX or the one to PDF, but not both without that to HTML.
_OPENING = "\n\n<div hidden>\n\n```{=latex}\n% For the export to PDF: the signs that its fonts lack.\n"
_CLOSING = "\n```\n\n</div>"
# Each sign becomes a command, and so works in prose, in code and in printed text alike.
_DEFINITION = (
    r'\def\Sign#1#2{\begingroup\lccode`~="#1 \lowercase{\endgroup\protected\def~}{\ensuremath{#2}}'
    r'\catcode"#1=13 }'
)


def with_pdf_signs(markdown: str) -> str:
    """The text of a notebook's first cell, ending in one hidden block that serves all cells after it."""
    signs = "".join(
        rf"\Sign{{{ord(sign):X}}}{{{latex.removeprefix(TERM_BREAK).strip()}}}"
        for sign, latex in SYMBOLS.items()
        if not sign.isascii()
    )
    return f"{markdown.partition(_OPENING)[0].rstrip()}{_OPENING}{_DEFINITION}\n{signs}{_CLOSING}"
