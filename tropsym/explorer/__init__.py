"""A problem, a curve or a worksheet to play with in Jupyter, on ipywidgets."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.byhand.worksheet import Worksheet
from tropsym.display.style import SCREEN
from tropsym.errors import InputError
from tropsym.extras import require_extra
from tropsym.geometry import Curve, NewtonPolygon
from tropsym.geometry.variables import variables_of
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution

__all__ = ["explore"]


def explore(
    obj: Any, *, at: Any = None, ranges: Any = None, notation: str = "tropical", curve: Any = None
) -> Any:
    """A widget for a `Problem`, or for the problem of a solution, a derivation, a step or an expression.

    It has a slider for each parameter, which μ, its deciding term and the plot follow; a slider for each
    unknown, to pick it within its bounds; and buttons to eliminate the unknowns in any order.

    A `Curve` gets a slider for each coefficient. So does a polynomial, which may have parameters, if
    `curve=(x, y)` names its variables. A `Worksheet` gets a text box for its next line.

    `at` maps parameters to their first values, and `ranges` to (low, high) or (low, high, step).
    For a curve, a monomial or "constant" there stands for its coefficient.

    >>> from tropsym import MaxPlus, Problem
    >>> x, a = MaxPlus.symbols("x a")
    >>> widget = explore(Problem(a / x + x, {x: (0, 1)}), at={a: 3}, ranges={a: (0, 4, 0.25)})
    >>> type(widget).__name__
    'VBox'
    """
    require_extra("explore", "ipywidgets", "matplotlib")
    from tropsym.explorer.board import Board
    from tropsym.explorer.curves import CurveBoard
    from tropsym.explorer.writing import Desk

    style = replace(SCREEN, notation=notation)
    if isinstance(obj, Curve | NewtonPolygon):
        obj, curve = obj.polynomial, obj.variables if curve is None else curve
    if curve is not None:
        variables = variables_of([obj], () if curve is True else [curve], [2], "curve")
        return CurveBoard(obj, variables, at=at, ranges=ranges, style=style).widget
    if isinstance(obj, Worksheet):
        if at is not None or ranges is not None:
            raise InputError("A worksheet has no sliders, so it takes neither at nor ranges.")
        return Desk(obj, style).widget
    prune = obj.prune if isinstance(obj, Derivation | Step) else "full"
    if isinstance(obj, Solution | Derivation):
        problem = obj.problem
    elif isinstance(obj, Step):
        problem = obj.source
    elif isinstance(obj, Problem):
        problem = obj
    elif isinstance(obj, TropicalExpr):
        problem = Problem(obj)
    else:
        raise InputError(
            "explore takes a Problem, a Solution, a Derivation, a Curve or a Worksheet, "
            f"not a {type(obj).__name__}. Write explore(Problem(f, bounds))."
        )
    return Board(problem, prune=prune, at=at, ranges=ranges, style=style).widget
