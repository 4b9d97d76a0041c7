"""What a student is told."""

from __future__ import annotations

from dataclasses import dataclass, field
from textwrap import indent

from tropsym.streams import fitted


@dataclass(frozen=True, repr=False)
class Feedback:
    """A `message`, and a `listing` that is shown literally. `is_right` is None if nothing was judged."""

    message: str
    listing: str = ""
    is_right: bool | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return fitted(f"{self.message}\n\n{indent(self.listing, '    ')}" if self.listing else self.message)

    def _repr_markdown_(self) -> str:
        # The message is our own words. What a student typed gets only into the listing, a code block.
        return repr(self)
