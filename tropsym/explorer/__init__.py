"""A problem to play with in Jupyter, on ipywidgets."""

from __future__ import annotations

from typing import Any

from tropsym.algebra.expression import TropicalExpr
from tropsym.errors import InputError
from tropsym.extras import require_extra
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution

__all__ = ["explore"]


def explore(obj: Any, *, at: Any = None, ranges: Any = None, notation: str = "tropical") -> Any:
    """A widget for a `Problem`, or for the problem of a solution, a derivation, a step or an expression.

    It has a slider for each parameter, which μ, its deciding term and the plot follow; a slider for each
    unknown, to pick it within its bounds; and buttons to eliminate the unknowns in any order.

    `at` maps parameters to their first values, and `ranges` to (low, high) or (low, high, step).

    >>> from tropsym import MaxPlus, Problem
    >>> x, a = MaxPlus.symbols("x a")
    >>> widget = explore(Problem(a / x + x, {x: (0, 1)}), at={a: 3}, ranges={a: (0, 4, 0.25)})
    >>> type(widget).__name__
    'VBox'
    """
    require_extra("explore", "ipywidgets", "matplotlib")
    from tropsym.explorer.board import Board

    prune = obj.prune if isinstance(obj, Derivation | Step) else "full"
    if isinstance(obj, Solution | Derivation):
        problem = obj.problem
    elif isinstance(obj, Step):
        problem = obj.source
    elif isinstance(obj, Problem | TropicalExpr):
        problem = obj if isinstance(obj, Problem) else Problem(obj)
    else:
        raise InputError(
            f"explore takes a Problem, a Solution or a Derivation, not a {type(obj).__name__}. "
            "Write explore(Problem(f, bounds))."
        )
    return Board(problem, prune=prune, at=at, ranges=ranges, notation=notation).widget
