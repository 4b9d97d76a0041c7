"""The exercises of notebook 6."""

from __future__ import annotations

from tropsym.course.exercise import Exercise

EXERCISES = {
    "6.1": Exercise(
        "What is the exact error of the fit, with an intercept, if the acid concentration is left out?",
        "239/49",
        hint="Select two columns, and keep the intercept. The result has an `error`.",
        reason="The error rises only from 4.74 to 4.88, so the acid concentration adds little to this fit.",
        code='answer = chebyshev_fit(plant.select(["air_flow", "water_temp"]), loss, intercept=True).error',
    ),
    "6.2": Exercise(
        "What is the error of the fit if day 1 is left out?",
        "19705/4154",
        hint="Is day 1 among the days that decide the fit?",
        reason="Nothing changes. The five deciding days force this error, and day 1 is not among them.",
        code="answer = chebyshev_fit(settings.rows[1:], loss[1:], intercept=True).error",
    ),
    "6.3": Exercise(
        "For the points (1, 1), (6, 1), (6, 6) and (3, 4), give the least longest rectilinear walk, and the"
        " lowest and the highest $x$ of a best place.",
        {"the longest walk": 5, "the lowest x": "7/2", "the highest x": "11/2"},
        hint="Two of the points are 10 apart. Which places are halfway between them, and near the others?",
        reason="(1, 1) and (6, 6) force 5, and x + y = 7. The other two points then allow 7/2 ≤ x ≤ 11/2.",
        code=(
            'best = minimax_location([(1, 1), (6, 1), (6, 6), (3, 4)], metric="rectilinear", names="x y")\n'
            'answer = (best.value, best.interval("x").inf, best.interval("x").sup)'
        ),
    ),
    "6.4": Exercise(
        "Back in Soho, rooms are to be had only in the east, where $x ≥ 14$. How far is the farthest pump "
        "then?",
        "11.57",
        slips={"10.1": "That is the distance without the bound."},
        hint='Pass `bounds={"x": (14, None)}`, and keep the metric.',
        reason="The two western corners, Oxford Market and Vigo St, are then both 11.57 away.",
        code='answer = minimax_location(pumps, metric="rectilinear", bounds={"x": (14, None)}).value',
    ),
    "6.5": Exercise(
        "The first thing is 3 times the second, the second 9 times the third, and the third equal to the "
        "first. What is the least error?",
        3,
        slips={27: "That is the product round the cycle. The error is shared among its three steps."},
        hint="Multiply the judgements round the cycle 1 → 2 → 3 → 1. Consistent ones would give 1.",
        reason="The cycle has the product 3·9·1 = 27, so its geometric mean is 3.",
        code="answer = rate_alternatives([[1, 3, 1], [1 / 3, 1, 9], [1, 1 / 9, 1]]).error",
    ),
}
