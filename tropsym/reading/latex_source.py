"""LaTeX as TeX sees it: comments, groups, and the argument of a command."""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from tropsym.errors import ParseError
from tropsym.reading.tokens import AMBIGUOUS, QUOTED

COMMAND = r"\\[A-Za-z]+|\\[^A-Za-z]"

_ONLY_LATEX = re.compile(r"[\\$]|^\s*\{-\}")
_DECORATION = re.compile(r"[A-Za-z}]['!](?!=)|\^\*|\^\{[-+*]+\}|_\{[^{}]*[-+ ]|[)\]]\^\+(?!\s*[\w(.\[])")
_SPACE = re.compile(r"\s*")
_ONE_TOKEN = re.compile(rf"{COMMAND}|[^\s}}^_$&]")
_FONT = re.compile(r"\\(?:math(?:rm|it|sf|bf|bb|cal)|text)")
_EATEN = re.compile(
    "(?:\alpha|\beta|\bar|\begin|\big[glr]?|\boldsymbol|\frac|\nonumber|\rho|\right|\rvert|\tau|\text|\tfrac"
    "|\theta|\tilde|\times|\varepsilon|\varphi|\vee|\vert)(?![A-Za-z])"
)
"""Commands whose backslash Python has taken for an escape, as it does in this pattern."""
_RUNS_ON = re.compile(r"[0-9]\.?[0-9]|[-+]\s*[0-9A-Za-z]|[ijk][ijk](?![A-Za-z_])")


class Span(NamedTuple):
    """An argument from `start` to `end`, and what it holds without its braces."""

    start: int
    end: int
    inside: range


def check_backslashes(text: str) -> None:
    """Refuse LaTeX from a Python string without its r, where a tab and the letters heta stand for θ."""
    if eaten := _EATEN.search(re.sub(QUOTED, lambda name: " " * len(name[0]), text)):
        reason = 'Python has taken a backslash here for an escape. Write LaTeX in a raw string, as in r"...".'
        raise ParseError(reason, text, eaten.start())


def is_latex(text: str) -> bool:
    """Whether the text has what plain text cannot have: a command, a $, or a name such as a' or x^*."""
    text = re.sub(QUOTED, " ", text)
    if _ONLY_LATEX.search(text):
        return True
    # A word would fall apart into letters, which so slight a sign cannot justify.
    return bool(_DECORATION.search(text)) and not re.search("[A-Za-z]{2}", re.sub(r"_\{[^{}]*\}", "", text))


class Source:
    """A text in LaTeX. In `tex` its comments are blank, so that all else keeps its place."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tex = re.sub(rf"(?s:\\.)|{QUOTED}|(?<![0-9])(%.*)", _blanked, text)
        self._closing: dict[int, int] = {}
        unclosed = []
        for match in re.finditer(rf"(?s:\\.)|{QUOTED}|[{{}}]", self.tex):
            if match[0] == "{":
                unclosed.append(match.start())
            elif match[0] == "}":
                if not unclosed:
                    self.fail(match.start(), "This '}' closes nothing.")
                self._closing[unclosed.pop()] = match.start()
        if unclosed:
            self.fail(unclosed[-1], "This '{' is never closed.")

    def __getitem__(self, places: range) -> str:
        return self.tex[places.start : places.stop]

    def after_space(self, place: int) -> int:
        space = _SPACE.match(self.tex, place)
        return space.end() if space else place

    def argument(self, place: int) -> Span:
        """What follows a command: a group, or else one character or command."""
        start = self.after_space(place)
        if start in self._closing:
            return Span(start, self._closing[start] + 1, range(start + 1, self._closing[start]))
        token = _ONE_TOKEN.match(self.tex, start)
        if not token:
            self.fail(start, "An argument in braces should follow here.")
        end = token.end()
        for _ in range(2 if token[0].endswith("frac") else bool(_FONT.fullmatch(token[0]))):
            end = self.argument(end).end  # as in x^\frac12 and x_\mathrm{max}
        return Span(start, end, range(start, end))

    def script(self, place: int) -> Span:
        """The argument of a sign at this place. In x^12, TeX raises only the 1, which few intend."""
        argument = self.argument(place + 1)
        if run := _RUNS_ON.match(self.tex, argument.start):
            self.two_ways(
                argument.start, f"TeX takes only the {run[0][0]} here. Put braces around all of it."
            )
        return argument

    def two_ways(self, place: int, advice: str) -> NoReturn:
        self.fail(place, f"{AMBIGUOUS} {advice}")

    def fail(self, place: int, reason: str) -> NoReturn:
        raise ParseError(reason, self.text, place)


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0]) if match[1] else match[0]
