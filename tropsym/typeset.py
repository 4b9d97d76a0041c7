"""The hooks by which IPython and Jupyter find an object's typeset form."""

from __future__ import annotations

from typing import Any

from tropsym.streams import fitted


class Typeset:
    """Shows itself as a cell's result, through the report that `tropsym.display` writes for it."""

    __slots__ = ()

    def __str__(self) -> str:
        text = super().__str__()
        # lambdify takes the str of a symbol for its name, so that must not depend on a stream.
        return text if getattr(self, "is_Symbol", False) else fitted(text)

    def __repr__(self) -> str:
        return fitted(super().__repr__())

    def _repr_latex_(self) -> str | None:
        from tropsym.display.notebook import notebook_latex

        return notebook_latex(self)

    def _repr_markdown_(self) -> str | None:
        from tropsym.display.notebook import notebook_markdown

        return notebook_markdown(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        from tropsym.display.notebook import screen_text

        is_inside_a_container = len(printer.stack) > 1
        printer.text(screen_text(self, tagged=not is_inside_a_container))


class Reported(Typeset):
    """A result whose plain-text form is its report too."""

    __slots__ = ()

    def __repr__(self) -> str:
        from tropsym.display.notebook import screen_text

        return screen_text(self)
