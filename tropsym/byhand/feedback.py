"""What a student is told."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tropsym.errors import LimitError, TropsymError, UndecidableError
from tropsym.streams import fitted

_CODE_OR_MARKUP = re.compile(r"(?<!`)(`[^`]+`)(?!`)|[\\`*_\[\]<>&$~#|]")


@dataclass(frozen=True, repr=False)
class Feedback:
    """A `message`, and a `listing` that is shown literally. `is_right` is None if nothing was judged.

    A right line may have the name of a `law`, and a wrong one has a `counterexample` in ordinary numbers.

    >>> from tropsym import MaxPlus, Worksheet
    >>> feedback = Worksheet(MaxPlus.parse("x ⊕ 0")).then("x")
    >>> feedback.is_right, feedback.counterexample
    (False, {x: -1})
    """

    message: str
    listing: str = ""
    is_right: bool | None = field(default=None, kw_only=True)
    law: str | None = field(default=None, kw_only=True)
    counterexample: Mapping[Any, Any] | None = field(default=None, kw_only=True, hash=False)

    def __repr__(self) -> str:
        return self._above_the_listing(self.message)

    def _repr_markdown_(self) -> str:
        """The message may hold users' names, so only code in backticks keeps its meaning as Markdown."""
        return self._above_the_listing(_CODE_OR_MARKUP.sub(_escaped, " ".join(self.message.split())))

    def _above_the_listing(self, message: str) -> str:
        code = "".join(f"\n    {line}" for line in self.listing.splitlines())
        return fitted(f"{message}\n{code}" if code else message)


def of_error(error: Exception, noun: str, if_unjudged: str = "") -> Feedback:
    """For a "line" or an "answer" whose check raised an error. One that is too hard is not called wrong."""
    if isinstance(error, UndecidableError | LimitError):
        return Feedback(f"That {noun} could not be judged{if_unjudged}:", str(error))
    cause = str(error) if isinstance(error, TropsymError) else f"{type(error).__name__}: {error}"
    return Feedback(f"✗ Not yet. That {noun} could not be read:", cause, is_right=False)


def _escaped(found: re.Match[str]) -> str:
    # MathJax looks for dollar signs after Markdown is rendered, but not inside code.
    return found[1] or ("`$`" if found[0] == "$" else f"&#{ord(found[0])};")
