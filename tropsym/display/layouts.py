"""The pages that a whole document can have."""

from __future__ import annotations

from typing import NamedTuple


class Layout(NamedTuple):
    preamble: str
    room: float
    """The width of a display, in em."""
    tallest: int
    """The most lines in a box that cannot break."""


_ARTICLE = r"""\documentclass[10pt,fleqn]{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{46em}
\setlength{\oddsidemargin}{0pt}
\setlength{\textheight}{8.9in}
\setlength{\topmargin}{-0.5in}
\setlength{\mathindent}{2em}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
"""

_TWO_COLUMNS = r"""\documentclass[10pt,fleqn,twocolumn]{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{7in}
\setlength{\columnsep}{0.25in}
\setlength{\oddsidemargin}{-0.25in}
\setlength{\textheight}{8.9in}
\setlength{\topmargin}{-0.5in}
\setlength{\mathindent}{1em}
\raggedbottom
"""

_BEAMER = r"""\documentclass[10pt,fleqn,t]{beamer}
\usepackage{amsmath,amssymb}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{frametitle continuation}[from second]
\setlength{\mathindent}{1em}
% Else the lower half of a display would not count when a frame is broken into slides.
\setlength{\splitmaxdepth}{0pt}
"""

LAYOUTS = {
    "article": Layout(_ARTICLE, 42.0, 20),
    "twocolumn": Layout(_TWO_COLUMNS, 23.0, 20),
    "beamer": Layout(_BEAMER, 29.0, 8),
}
