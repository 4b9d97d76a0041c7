"""The errors that tropsym raises. All derive from `TropsymError`."""

from __future__ import annotations

import inspect
import unicodedata
import warnings
from typing import Any

from tropsym.streams import fitted

_CONTEXT = 60


class TropsymError(Exception):
    """The root of every error that tropsym raises."""

    def __str__(self) -> str:
        return fitted(super().__str__())


class InputError(TropsymError, ValueError):
    """An argument, a file or a cell cannot be used as given."""


class OperationError(TropsymError, TypeError):
    """The operation does not exist in tropical algebra, or its operands lie in different semifields."""


class NotTropicalError(InputError):
    """An expression is not of the tropical form that is needed. `part` is the offending piece."""

    def __init__(self, message: str, part: Any = None) -> None:
        super().__init__(message)
        self.part = part


class InfeasibleError(TropsymError):
    """No point meets the bounds and constraints. `constraints` is a small set of them that clash."""

    def __init__(self, message: str, constraints: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.constraints = constraints


class NotAttainedError(TropsymError):
    """A point is asked for, but the objective only tends to its infimum."""


class UndecidableError(TropsymError):
    """The answer depends on a sign or a comparison that cannot be decided.

    `question` is what would settle it, if anything: the sign of an ordinary expression, or the order of a
    pair of tropical ones. `by_cases` tries each answer.
    """

    def __init__(self, message: str, question: Any = None) -> None:
        super().__init__(message)
        self.question = question


class LimitError(TropsymError):
    """The work would pass one of the stated limits; see `tropsym.limits`.

    A search for an optimum leaves its best `point` and `value` so far, and a `bound` that none can beat.
    """

    point: Any = None
    value: Any = None
    bound: Any = None


class ExportError(TropsymError):
    """A document could not be made or written."""


class MissingExtraError(TropsymError, ImportError):
    """An optional package is not installed. The message has the command that installs it."""


class DataWarning(UserWarning):
    """The data can be used, but are probably not what was meant."""

    def __str__(self) -> str:
        return fitted(super().__str__())


def warn(message: str) -> None:
    """Issue a `DataWarning` from the line of the user's program that led here."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("tropsym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


class ParseError(InputError):
    """Text cannot be read. The message shows the text with a caret under `position`."""

    def __init__(self, reason: str, text: str, position: int) -> None:
        super().__init__(reason, text, position)
        self.reason = reason
        self.text = text
        self.position = position

    def __str__(self) -> str:
        before = self.text[: self.position].rpartition("\n")[2]
        after = self.text[self.position :].partition("\n")[0]
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        if len(after) > _CONTEXT:
            after = after[:_CONTEXT] + "…"
        before, after = fitted(before), fitted(after)
        line = "".join(c if c.isprintable() else " " for c in before + after)
        return f"{fitted(self.reason)}\n  {line}\n  {' ' * sum(map(_columns, before))}^"


def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
