"""Keep signs such as ⊕, 𝟘 and ✓ in the PDF that nbconvert makes of a notebook, whose fonts lack them."""

from __future__ import annotations

from tropsym.algebra.printing.structure import TERM_BREAK
from tropsym.display.tex import SYMBOLS

# Pandoc passes such a block on to LaTeX as it is, and a browser shows nothing of it. A raw cell would not do:
# it can name the export to LaTeX or the one to PDF, but not both without that to HTML.
_OPENING = (
    # Viewers strip one attribute or the other. One that strips both still folds the block.
    '\n\n<details hidden="hidden" style="display: none">\n\n'
    "```{=latex}\n% For the export to PDF: the signs that its fonts lack.\n"
)
_FOR_UNICODE_ENGINES = r"\ifdefined\Umathcode"
# Unlike the AMS fonts, that of unicode-math has these digits.
_DIGITS = {"𝟘": r"\mathbb{0}", "𝟙": r"\mathbb{1}"}
_CLOSING = "\n```\n\n</details>"
# Each sign becomes a command, and so works in prose, in code and in printed text alike. Where unicode-math
# has made it one already, as for ⨁, that meaning stays: \bigoplus leads back to it, and TeX would never end.
_DEFINITION = r"""\def\Sign#1#2{\begingroup\lccode`~="#1 \lowercase{\endgroup\SignAs~}{#1}{#2}\catcode"#1=13 }
\def\SignAs#1#2#3{\ifdefined#1\else\def#1{#3}\fi\expandafter\let\csname sign#2\endcsname#1%
\protected\def#1{\ensuremath{\csname sign#2\endcsname}}}"""


def with_pdf_signs(markdown: str) -> str:
    """The text of a notebook's first cell, ending in one hidden block that serves all cells after it."""
    signs = "".join(
        rf"\Sign{{{ord(sign):X}}}{{{latex.removeprefix(TERM_BREAK).strip()}}}"
        for sign, latex in (SYMBOLS | _DIGITS).items()
        if not sign.isascii()
    )
    block = f"{_FOR_UNICODE_ENGINES}\n{_DEFINITION}\n{signs}\\fi"
    return markdown.partition(_OPENING)[0].rstrip() + _OPENING + block + _CLOSING
