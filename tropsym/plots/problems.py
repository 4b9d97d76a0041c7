"""Choose the picture of an expression, a problem, a solution, a derivation, a step, a set or cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.exact import exact
from tropsym.display.blocks import CLOSE, OPEN, Math, joined
from tropsym.errors import InputError, NotTropicalError, UndecidableError
from tropsym.optimization.derivation import Derivation
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.phrases import counted
from tropsym.plots.cases import draw_cases, draw_solutions
from tropsym.plots.graph import draw_graph
from tropsym.plots.regions import draw_regions
from tropsym.plots.registry import draw
from tropsym.plots.sampled import draw_sampled
from tropsym.plots.scene import Scene, View
from tropsym.reasoning.cases import Cases
from tropsym.reasoning.sets import SolutionSet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Values = dict[sympy.Symbol, sympy.Expr]


@draw.register(TropicalExpr)
def _expression(
    f: TropicalExpr,
    ax: Axes | None,
    *,
    at: Any = None,
    xlim: Any = None,
    ylim: Any = None,
    optimum: bool = False,
    notation: str = "tropical",
) -> Axes:
    fixed = read_values(f.semifield, at, _symbols(f))
    f = f.subs(fixed)
    symbols = _symbols(f)
    if not symbols:
        raise InputError(f"{unicode_text(f)} is a constant, so there is nothing to draw it against.")
    if len(symbols) > 2:
        raise _too_many("symbols", symbols)
    if len(symbols) == 2 and (ordinary := [s for s in symbols if not isinstance(s, TropicalSymbol)]):
        raise InputError(
            f"{ordinary[0]} is no tropical symbol. Give it a value, as in {_example(ordinary[:1])}."
        )
    name = Math(sympy.Symbol("f"), OPEN, joined(symbols), CLOSE)
    view = replace(View.of(f.semifield, symbols, xlim, ylim, notation), fixed=fixed, height=(name,))
    try:
        return draw_problem(Problem(f, symbols), view, ax, optimum=optimum)
    except NotTropicalError:
        if optimum or len(symbols) > 1:
            raise
        return draw_sampled(f, symbols[0], view, ax)


@draw.register(Problem)
@draw.register(Solution)
@draw.register(Derivation)
@draw.register(Step)
def _problem(
    obj: Problem | Solution | Derivation | Step,
    ax: Axes | None,
    *,
    at: Any = None,
    xlim: Any = None,
    ylim: Any = None,
    optimum: bool = True,
    notation: str = "tropical",
) -> Axes:
    whole = obj if isinstance(obj, Problem) else obj.problem
    lead: tuple[Any, ...] = ()
    if isinstance(obj, Step):
        # The last step leaves no unknown to draw against.
        lead = (", after eliminating " if whole.unknowns else ", before eliminating ", obj.variable)
        whole = whole if whole.unknowns else obj.source
    fixed = read_values(whole.semifield, at, (*whole.unknowns, *whole.parameters))
    problem = fixing(whole, fixed) if fixed or isinstance(obj, Step) else whole
    view = View.of(problem.semifield, problem.parameters, xlim, ylim, notation)
    view = replace(view, lead=lead, fixed=fixed, is_slice=problem.unknowns != whole.unknowns)
    solved = obj.solution if isinstance(obj, Derivation) else obj
    known = solved if isinstance(solved, Solution) and problem is whole else None
    return draw_problem(problem, view, ax, optimum=optimum, solution=known)


@draw.register(SolutionSet)
def _solutions(
    solutions: SolutionSet,
    ax: Axes | None,
    *,
    at: Any = None,
    xlim: Any = None,
    ylim: Any = None,
    notation: str = "tropical",
) -> Axes:
    fixed = read_values(solutions.semifield, at, (*solutions.unknowns, *solutions.parameters))
    section = solutions.where(fixed) if fixed else solutions
    if section is None or section.is_empty:
        raise InputError(
            f"There is no solution{' at these values' * bool(fixed)}, so there is nothing to draw."
        )
    if section.parameters:
        raise InputError(
            f"A picture needs numbers. Fix the parameters, as in {_example(section.parameters)}."
        )
    if len(section.unknowns) > 2:
        raise _too_many("symbols", section.unknowns)
    if not section.unknowns:
        raise InputError("No unknown is left free, so there is nothing to draw against.")
    view = replace(View.of(section.semifield, section.unknowns, xlim, ylim, notation), fixed=fixed)
    return draw_solutions(section, view, ax)


@draw.register(Cases)
def _cases(
    cases: Cases, ax: Axes | None, *, xlim: Any = None, ylim: Any = None, notation: str = "tropical"
) -> Axes:
    symbols = _symbols(*(condition for case in cases for condition in case.conditions))
    solved = [case.result for case in cases if isinstance(case.result, Solution)]
    # μ may depend on a parameter that no condition holds.
    if len(everything := _symbols(*symbols, *(p for each in solved for p in each.parameters))) <= 2:
        symbols = everything
    if not 0 < len(symbols) <= 2:
        raise InputError(
            f"The cases depend on {counted(len(symbols), 'symbol')}, and a picture needs one or two. "
            + "Give the others values with subs, before you make the cases." * bool(symbols)
        )
    tropical = [symbol.semifield for symbol in symbols if isinstance(symbol, TropicalSymbol)]
    view = View.of(tropical[0] if tropical else MaxPlus, symbols, xlim, ylim, notation)
    return draw_cases(
        cases, symbols, replace(view, height=tuple(each.mu for each in solved[:1]) or ("μ",)), ax
    )


def draw_problem(
    problem: Problem, view: View, ax: Axes | None, *, optimum: bool = True, solution: Solution | None = None
) -> Axes:
    """μ over the parameters if there are any, and otherwise the objective over the unknowns."""
    if len(problem.parameters) > 2:
        raise _too_many("parameters", problem.parameters)
    if len(problem.parameters) == 2:
        return _over_parameters(solution or Solution(problem), view, ax)
    if problem.parameters:
        return _against_parameter(solution or Solution(problem), view, ax)
    if not problem.unknowns:
        raise InputError("No unknown and no parameter is left free, so there is nothing to draw against.")
    if len(problem.unknowns) > 2:
        raise _too_many("unknowns", problem.unknowns)
    # Solving also refuses a problem without a feasible point.
    solution = solution or Solution(problem)
    scene = Scene(problem, solution if optimum else None)
    if not scene.terms:
        raise InputError(f"The objective is 𝟘 = {problem.semifield.ends[0]} everywhere, which no axis shows.")
    return (draw_graph if len(problem.unknowns) == 1 else draw_regions)(scene, view, ax)


def _over_parameters(solution: Solution, view: View, ax: Axes | None) -> Axes:
    try:
        cases = solution.cases()
    except UndecidableError:
        raise InputError(
            "The regions of μ are not polygons, since a parameter stands in an exponent. "
            f"Fix one, as in {_example(solution.parameters[-1:])}."
        ) from None
    return draw_cases(cases, solution.parameters, view, ax, joined=True)


def _against_parameter(solution: Solution, view: View, ax: Axes | None) -> Axes:
    (parameter,) = solution.parameters
    view = replace(view, height=("optimum here",) if view.is_slice else (solution.mu,))
    if not solution.has_formula:
        return _over_parameters(solution, view, ax)
    optimum = solution.optimum
    if optimum is None or is_zero(optimum):
        raise InputError(
            f"For every {parameter} the optimal value is {'𝟘 = ' * (optimum is not None)}{solution.value}, "
            f"which no axis shows. To see the objective, give {parameter} a value, "
            f"as in {_example([parameter])}."
        )
    if isinstance(parameter, TropicalSymbol):
        with suppress(NotTropicalError):
            scene = Scene(Problem(optimum, [parameter], subject_to=solution.conditions))
            return draw_graph(scene, view, ax, outside="no feasible point")
    return draw_sampled(optimum, parameter, view, ax, solution.conditions)


def read_values(semifield: Semifield, given: Any, symbols: Sequence[sympy.Symbol]) -> Values:
    """The option `at`: some of the symbols, in their own order, with exact ordinary values."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(f"at maps symbols to numbers, as in at={{a: 1}}; it cannot be {given!r}.")
    values = {}
    for key, value in given.items():
        symbol = named(key, symbols, "at")
        tropical = isinstance(symbol, TropicalSymbol) or isinstance(value, str | TropicalExpr)
        values[symbol] = semifield(value).conventional() if tropical else exact(value)
        if not values[symbol].is_number:
            raise InputError(f"The value of {symbol} must be a number, not {value}.")
    return {symbol: values[symbol] for symbol in symbols if symbol in values}


def named(key: Any, symbols: Sequence[sympy.Symbol], option: str) -> sympy.Symbol:
    """The symbol that a key of an option stands for."""
    for symbol in symbols:
        if name_of(symbol) == name_of(key):
            return symbol
    raise InputError(
        f"{option} names {key}, but it can only name: {', '.join(map(str, symbols)) or 'nothing'}."
    )


def fixing(problem: Problem, values: Values) -> Problem:
    """The problem with values for some parameters and unknowns. A fixed unknown must meet its bounds."""
    free = {x: tuple(bounds) for x, bounds in problem.bounds.items() if x not in values}
    sides = [side for x, bounds in problem.bounds.items() if x in values for side in bounds.constraints]
    constraints = [*problem.constraints, *sides]
    return Problem(problem.objective, free, subject_to=constraints, maximize=problem.maximizes).subs(values)


def _symbols(*parts: sympy.Basic) -> list[sympy.Symbol]:
    return list(quantities(*parts).values())


def _example(symbols: Sequence[sympy.Symbol]) -> str:
    pairs = [f"{symbol.name!r}: 1" for symbol in symbols[:4]] + ["…"] * (len(symbols) > 4)
    return f"at={{{', '.join(pairs)}}}"


def _too_many(kind: str, symbols: Sequence[sympy.Symbol]) -> InputError:
    names = ", ".join([*map(str, symbols[:8]), *["…"] * (len(symbols) > 8)])
    message = f"There are {len(symbols)} free {kind} ({names}), and a picture has room for 2. "
    message += f"Fix the others, as in {_example(symbols[2:])}"
    if kind == "unknowns":
        message += f", or eliminate them, as in plot(problem.eliminate({symbols[-1].name!r}))"
    if kind == "parameters":
        message += ", to see μ over those left. Fix all to see the objective, or use explore"
    return InputError(message + ".")
