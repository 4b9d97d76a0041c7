"""Reports of fits, locations and ratings, for readers who need not know tropical algebra."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.columns import declared_sign
from tropsym.algebra.declarations import declared
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.printing.structure import RELATION_BREAK, TERM_BREAK
from tropsym.applications import FitSolution, LocationSolution, RatingSolution
from tropsym.applications.deviations import ModelSolution
from tropsym.applications.unknowns import name_unknowns
from tropsym.display.blocks import (
    ALSO_EQUALS,
    AND,
    EQUALS,
    NEGATIVE,
    Block,
    Decimal,
    Derived,
    Formulas,
    Grid,
    Inline,
    Math,
    Name,
    Paragraph,
    Sign,
    cut,
    infix,
    joined,
)
from tropsym.display.pens import TextPen
from tropsym.display.reports.algebra import with_decimal
from tropsym.display.reports.registry import report, usual_notation
from tropsym.display.reports.solutions import conditions_blocks, solution_bounds, symbols_of
from tropsym.display.style import Style
from tropsym.phrases import counted

# Up to this many rows are all listed. Of more, only the deciding ones are.
_LISTED_ROWS = 50
# Data in floats gives fractions of hundreds of digits, which the screen leaves out of tables.
_WIDEST_VALUE = 60
# The bounds of a set of solutions grow fast with its dimension. So they are shown only for a set with at
# most so many sides, by dimension.
_MOST_SIDES = {2: 1000, 3: 60, 4: 40, 5: 30}
# A fitted equation is exact if all its numerators and denominators stay below this.
_SHORT_BELOW = 1000

_ABOVE, _PLUS, _MINUS = infix(RELATION_BREAK, ">"), infix(TERM_BREAK, "+"), infix(TERM_BREAK, "-")
_BESIDE = Sign(" ", r"\,")
_OPEN_BAR, _CLOSE_BAR = Sign("|", r"\lvert "), Sign("|", r"\rvert ")
_OVER = Sign(" / ", " / ")


@report.register
def _fit(fit: FitSolution, style: Style) -> list[Block]:
    lead = f"Chebyshev fit to {counted(len(fit._model), 'observation')}, in max-plus. "
    return _fitted(fit, f"{lead}The largest {_residual(fit)} is at best", _regressors(fit), style)


def fit_as_theorem(fit: FitSolution, style: Style) -> tuple[list[Block], FitSolution]:
    """The problem with its data, and the result. The coefficients get letters other than their columns'."""
    columns, fit = _regressors(fit), _with_letters(fit)
    model = fit._model
    residual: list[Any] = [_response(fit)]
    for x, factor in zip(fit.unknowns, [None] * model.intercept + columns, strict=True):
        residual += [_MINUS, x, *([] if factor is None else [_BESIDE, factor])]
    scale = [] if model.weights is None else [Name("weight"), _BESIDE]
    aim = f" to minimise the largest {_residual(fit)}"
    blocks: list[Block] = [
        Paragraph("Consider the problem of choosing ", joined(fit.unknowns), aim),
        Formulas(Math(*scale, _OPEN_BAR, *residual, _CLOSE_BAR)),
    ]
    sides = [side for bounds in model.box for side in bounds.constraints]
    if sides := sides + [declared_sign(x) for x in fit.unknowns if declared_sign(x) is not sympy.true]:
        blocks += [Paragraph("subject to"), Formulas(joined(sides, AND))]
    return blocks + _observations(fit, columns) + _fitted(fit, "Its minimum is", columns, style), fit


def _with_letters(fit: FitSolution) -> FitSolution:
    """The same fit with θ₁, θ₂, … for its unknowns, which keep their declared signs."""
    model = fit._model
    if not model.is_named and not model.intercept:
        return fit
    names = [*(x.name for x in fit.unknowns), *(model.response.names or ())] if model.is_named else []
    letters = name_unknowns(fit.semifield, None, len(model.box), "theta", list(map(sympy.Symbol, names)))
    box = tuple(
        replace(old, variable=TropicalSymbol(fit.semifield, new.name, **declared(old.variable.ordinary)))
        for old, new in zip(model.box, letters, strict=True)
    )
    return FitSolution(replace(model, box=box, is_named=False))


def _observations(fit: FitSolution, columns: list[Math]) -> list[Block]:
    model = fit._model
    if len(model) > _LISTED_ROWS:
        return [Paragraph(f"over the {counted(len(model), 'observation')}.")]
    arrays = [each for each in (model.design, model.response, model.weights) if each is not None]
    header: list[Inline] = ["observation", *columns, _response(fit), *["weight"] * (len(arrays) > 2)]
    rows = [
        [_label(model.design.labels, i), *(Math(value) for each in arrays for value in each.values(i))]
        for i in range(len(model))
    ]
    return [Paragraph("over these observations:"), Grid(header, rows)]


def _residual(fit: FitSolution) -> str:
    return "residual" if fit._model.weights is None else "weighted residual"


def _response(fit: FitSolution) -> Math:
    names = fit._model.response.names
    return _variable(names[0] if names else "y")


def subject(result: Any) -> str:
    """A heading for the report of any result."""
    names = {FitSolution: "Chebyshev fit", LocationSolution: "Minimax location", RatingSolution: "Ratings"}
    return names.get(type(result), "Result")


def _fitted(fit: FitSolution, lead: str, columns: list[Math], style: Style) -> list[Block]:
    model = fit._model
    blocks = _minimum(fit, lead, style)
    if fit.parameters:
        return blocks + _all_solutions(fit, "The best coefficients are", style)
    blocks += _point(fit, "coefficient", style) + _equation(fit, columns)
    if fit.value == 0:
        blocks.append(Paragraph(f"The fit is exact: every {_residual(fit)} is 0."))
    else:
        shown = _shown_rows(len(model), fit.deciding_rows, style)
        levels = fit._levels
        residuals = {index: model.residual(index, levels) for index in shown}
        blocks += _rows(fit, model.design.labels, "observation", "residual", residuals, len(model), style)
    return blocks + _proof(fit, style)


def _regressors(fit: FitSolution) -> list[Math]:
    columns = _names(fit)[fit._model.intercept :]
    if fit._model.is_named:
        return columns
    return [Math(sympy.Symbol(f"x{j + 1}" if len(columns) > 1 else "x")) for j in range(len(columns))]


def _equation(fit: FitSolution, columns: list[Math]) -> list[Block]:
    """The fitted model: exact where its coefficients are short, and else in decimals."""
    model, values = fit._model, fit.coefficients
    # The command gives a fit without predictors a column of ones.
    factors = [None] * model.intercept + [None if _is_constant(fit) else column for column in columns]
    is_exact = all(value.is_Rational and max(abs(value.p), value.q) < _SHORT_BELOW for value in values)
    terms: list[Any] = []
    for value, factor in zip(values, factors, strict=True):
        if value == 0:
            continue
        terms.append((_MINUS if terms else NEGATIVE) if value < 0 else _PLUS if terms else "")
        if factor is None or abs(value) != 1:
            terms += [
                _small(abs(value), factor) if is_exact else Decimal(abs(value)),
                _BESIDE if factor else "",
            ]
        terms.append(factor or "")
    lead = "The fitted equation" if fit.is_unique else "With the values in the table, the fitted equation"
    return [
        Paragraph(lead, " is" if is_exact else " is, in decimals,"),
        Formulas(Math(_response(fit), EQUALS, *(terms or [0]))),
    ]


def _is_constant(fit: FitSolution) -> bool:
    design = fit._model.design
    return fit.unknowns[0].name == "intercept" and design.width == 1 and (design.floats == 1).all()


def _small(coefficient: sympy.Rational, factor: Math | None) -> Sign:
    if coefficient.is_Integer:
        return Sign(str(coefficient), str(coefficient))
    return Sign(
        f"({coefficient})" if factor else str(coefficient), rf"\tfrac{{{coefficient.p}}}{{{coefficient.q}}}"
    )


def _variable(name: str) -> Math:
    """A single letter is set in italics, as in any formula."""
    return Math(sympy.Symbol(name) if len(name) == 1 and name.isascii() and name.isalpha() else Name(name))


@report.register
def _location(location: LocationSolution, style: Style) -> list[Block]:
    model = location._model
    points = model.points
    metric = "Chebyshev" if location.metric == "chebyshev" else location.metric
    cost = "weighted " * (model.weights is not None) + f"{metric} distance"
    cost += " plus addend" * (model.addends is not None)
    lead = f"Minimax location among {counted(len(points), 'point')}, in max-plus. "
    blocks = _minimum(location, f"{lead}The largest {cost} is at best", style)
    if location.parameters:
        return blocks + _all_solutions(location, "The best places are", style)
    shown = _shown_rows(len(points), location.deciding_rows, style)
    levels = location._levels
    distances = {index: model.distance(index, levels) for index in shown}
    return [
        *blocks,
        *_point(location, "coordinate", style),
        *_rows(location, points.labels, "point", "distance", distances, len(points), style),
        *_proof(location, style),
    ]


@report.register
def _ratings(rated: RatingSolution, style: Style) -> list[Block]:
    lead = f"Ratings of {counted(len(rated.unknowns), 'alternative')}, in max-times. "
    if rated.uncompared:
        lead += f"There is no comparison for {counted(len(rated.uncompared), 'pair')}. "
    lead += "The largest error, as a factor, is at best"
    blocks = _minimum(rated, lead, style)
    if rated.parameters:
        return blocks + _all_solutions(rated, "The best ratings are", style)
    names = dict(zip(rated.alternatives, _names(rated), strict=True))
    header: list[Inline] = ["alternative", "rating", "decimal"]
    rows = list(map(_row, names.values(), rated.ratings))
    if rated.is_unique:
        blocks.append(Paragraph("The best ratings are unique up to scale. With the largest at 1, they are"))
    else:
        header += ["lowest", "highest"]
        rows = [[*row, *map(_decimal, ends)] for row, ends in zip(rows, rated.ranges, strict=True)]
        text = "The best ratings are not unique. These make the smaller errors least too; the largest is 1."
        blocks.append(Paragraph(text))
    ranking = joined((joined((names[name] for name in tied), ALSO_EQUALS) for tied in rated.ranking), _ABOVE)
    blocks += [*_grid(header, rows, "alternative", style), Paragraph("Their ranking is"), Formulas(ranking)]
    if rated.unsettled:
        pairs: list[list[Inline]] = [
            [Math(names[a], _OVER, names[b]), *map(_decimal, rated.ratio(a, b))] for a, b in rated.unsettled
        ]
        count = counted(len(pairs), "pair")
        blocks.append(
            Paragraph(f"The order of {count} differs between best ratings, as their ratio reaches 1:")
        )
        blocks += _grid(["ratio", "lowest", "highest"], pairs, "pair", style)
    elif not rated.is_unique:
        blocks.append(Paragraph("All best ratings give this ranking."))
    if not rated.is_unique:
        blocks += _all_solutions(rated, "The best ratings are", style)
    return blocks + _proof(rated, style)


@usual_notation.register
def _notation(solution: ModelSolution) -> str:  # type: ignore[type-arg]
    """The one that all readers know."""
    return "conventional"


def _minimum(solution: ModelSolution[Any], lead: str, style: Style) -> list[Block]:
    value = (
        Derived(solution.minimum, symbols_of(solution))
        if solution.parameters
        else with_decimal(solution.value)
    )
    return [Paragraph(lead), Formulas(Math(solution.mu, EQUALS, value)), *conditions_blocks(solution, style)]


def _all_solutions(solution: ModelSolution[Any], lead: str, style: Style) -> list[Block]:
    if not solution.parameters and not _has_short_bounds(solution):
        return [Paragraph(f"{lead} described in full by .bounds in Python, and by --json.")]
    return [Paragraph(f"{lead} exactly those with"), *solution_bounds(solution, style)]


def _has_short_bounds(solution: ModelSolution[Any]) -> bool:
    face = solution._face
    dimension = face.table.width - len(face.echelon.pivots)
    return dimension < 2 or len(face.rows) <= _MOST_SIDES.get(dimension, 2)


def _point(solution: ModelSolution[Any], noun: str, style: Style) -> list[Block]:
    """One optimal point, and where there are more, all of them."""
    header: list[Inline] = [noun, "value", "decimal"]
    rows = list(map(_row, _names(solution), solution.point().values()))
    if solution.is_unique:
        return [Paragraph("It is attained only at"), *_grid(header, rows, noun, style)]
    for row, x in zip(rows, solution.unknowns, strict=True):
        extent = solution.interval(x)
        row += map(_decimal, extent.args[:2] if extent.is_Interval else extent.args * 2)
    return [
        Paragraph("It is attained at many points. Here is one, and how far each value can move among them:"),
        *_grid([*header, "lowest", "highest"], rows, noun, style),
        *_all_solutions(solution, f"The best {noun}s are", style),
    ]


def _shown_rows(count: int, deciding: Sequence[int], style: Style) -> Sequence[int]:
    most = _LISTED_ROWS if style.most_rows is None else style.most_rows
    return range(count) if count <= most else deciding


def _rows(
    solution: FitSolution | LocationSolution,
    labels: Sequence[str] | None,
    noun: str,
    quantity: str,
    values: dict[int, sympy.Expr],
    count: int,
    style: Style,
) -> list[Block]:
    """A table of the rows in `values`, with a mark on those that decide."""
    deciding = set(solution.deciding_rows)
    header: list[Inline] = [noun, quantity, "decimal"]
    rows = [_row(_label(labels, index), value) for index, value in values.items()]
    verb = "decides" if len(deciding) == 1 else "decide"
    lead = f"{len(deciding)} of {counted(count, noun)} {verb} the result, by reaching "
    if len(deciding) < len(values):
        header.append("decides")
        rows = [[*row, "yes" if index in deciding else ""] for row, index in zip(rows, values, strict=True)]
    return [Paragraph(lead, Math(solution.mu), " in every solution:"), *_grid(header, rows, noun, style)]


def _grid(header: list[Inline], rows: list[list[Inline]], noun: str, style: Style) -> list[Block]:
    shown, rest = cut(rows, len(rows), noun, style)
    pen = TextPen(style)
    if (
        style.most_rows is not None
        and "decimal" in header
        and any(len(pen.write(Math(row[1]))) > _WIDEST_VALUE for row in shown)
    ):
        header, shown = [*header[:2], *header[3:]], [[row[0], *row[2:]] for row in shown]
        rest.append(Paragraph("These are decimals: the exact values are too long for this table."))
    return [Grid(header, shown), *rest]


def _names(solution: ModelSolution[Any]) -> list[Math]:
    return [_variable(x.name) if solution._model.is_named else Math(x) for x in solution.unknowns]


def _label(labels: Sequence[str] | None, index: int) -> Math:
    return Math(Name(labels[index]) if labels else index + 1)


def _row(name: Math, value: sympy.Expr) -> list[Inline]:
    return [name, Math(value), _decimal(value)]


def _decimal(value: sympy.Expr) -> Math:
    return Math(value if value.is_infinite else Decimal(value))


def _proof(solution: ModelSolution[Any], style: Style) -> list[Block]:
    return report(solution.certificate, style) if style.detail == "proof" else []
