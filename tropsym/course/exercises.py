"""The answers. They are kept out of the notebooks, so that nobody reads one by accident.

Students keep their copies of the notebooks, so a number never passes to another exercise.
"""

from __future__ import annotations

from dataclasses import dataclass

from tropsym.course import constructions
from tropsym.course.judges import Judge, function, multiplicities, number, numbers


@dataclass(frozen=True)
class Exercise:
    """`reason` explains the answer. `code` finds it, with the names that the notebook has defined by then."""

    judge: Judge
    hint: str
    reason: str
    code: str


EXERCISES = {
    "1.1": Exercise(
        number(6, {8: "A tropical power is a repeated ⊗, so 2³ is 2 + 2 + 2.", 5: "Do not forget the 2³."}),
        hint="Turn ⊕ into max and ⊗ into +. An exponent becomes a factor.",
        reason="It is max(max(3, 7) − 2, 3·2) = max(5, 6) = 6.",
        code="answer = (T(3) + 7) / 2 + T(2) ** 3",
    ),
    "1.2": Exercise(
        function("(-3) x ⊕ 3 x^-1"),
        hint="An absolute value is the greater of two things, and −x is the tropical inverse of x.",
        reason="|x − 3| is max(x − 3, 3 − x): a monomial ⊕ its inverse.",
        code="answer = x / 3 + 3 / x",
    ),
    "1.3": Exercise(
        function("x y / (x ⊕ y)"),
        hint="What is the ordinary sum of the smaller and the greater of two numbers?",
        reason="min(x, y) = x + y − max(x, y). So min needs a division, and is not a polynomial.",
        code="answer = x * y / (x + y)",
    ),
    "1.4": Exercise(
        function("x^3 ⊕ 3 x ⊕ 2", terms=3),
        hint="Draw the four lines. One of them never gets to the top.",
        reason="1 + 2x is below the mean of 3x and 3 + x, and so below the greater of them.",
        code="answer = (x**3 + 1 * x**2 + 3 * x + 2).simplify()",
    ),
    "1.5": Exercise(
        numbers({"max-plus": 7, "min-plus": 6, "max-times": 10, "min-times": 9}),
        hint="Work out the two terms with ⊗ = +, and then with ⊗ = ×.",
        reason="The terms are 7 and 6 where ⊗ is +, and 10 and 9 where it is ×. Then ⊕ picks one.",
        code="answer = [S(2) * 5 + S(3) ** 2 for S in (MaxPlus, MinPlus, MaxTimes, MinTimes)]",
    ),
    "2.1": Exercise(
        multiplicities({-3: 1, 2: 2}),
        hint="The graph is max(3x, 4 + x, 1). Where does it bend, and by how much does the slope jump?",
        reason="The slope goes from 0 to 1 where 1 = 4 + x, and from 1 to 3 where 4 + x = 3x.",
        code="answer = roots(x**3 + 4 * x + 1)",
    ),
    "2.2": Exercise(
        constructions.has_the_roots,
        hint="The factor x ⊕ r has the root r.",
        reason="Graphs add under ⊗, so a product bends wherever one of its factors does.",
        code="answer = (x + -1) * (x + 4) ** 2",
    ),
    "2.3": Exercise(
        multiplicities({1: 2, 3: 1}),
        hint="Count how often 3 divides each coefficient. Those counts are a min-plus polynomial.",
        reason="The tropicalization is z³ ⊕ 1 z² ⊕ 2 z ⊕ 5, which is (z ⊕ 1)² (z ⊕ 3) in min-plus.",
        code="answer = roots(tropicalize(z**3 + 6 * z**2 + 9 * z + 243, MinPlus, 3))",
    ),
    "2.4": Exercise(
        constructions.is_the_line,
        hint="At the vertex all three terms have the same value.",
        reason="The three terms of max(x − 2, y + 1, 0) tie at (2, −1). Its multiples have the same curve.",
        code="answer = -2 * x + 1 * y + 0",
    ),
    "2.5": Exercise(
        constructions.is_a_smooth_conic,
        hint="All six terms must matter. Lift the three in the middle of the sides above the corners.",
        reason="All six lattice points are corners, of four triangles of area 1/2.",
        code="answer = x**2 + y**2 + 0 + 1 * (x * y + x + y)",
    ),
    "3.1": Exercise(
        numbers({"μ": 4, "x": 2}),
        hint="One term is 6 − x and the other is 2x. The minimum is where they cross.",
        reason="The pair gives 6^(2/3) ⊗ 0^(1/3) = 4, and both bounds on x are then 2.",
        code="best = minimize(6 / x + x**2)\nanswer = (best.value, best.point()[x])",
    ),
    "3.2": Exercise(
        function("a^(1/3) b^(2/3) ⊕ c"),
        hint="Find weights that add up to 1 and cancel the exponents −2 and 1. A term without x stays.",
        reason="The weights 1/3 and 2/3 cancel x, and no choice of x changes c.",
        code="answer = minimize(a / x**2 + b * x + c, [x]).minimum",
    ),
    "3.3": Exercise(
        numbers({"the lowest x": 5, "the highest x": 6}),
        hint="First find μ. Then every term must be at most μ, and x must stay in its box.",
        reason="The constant decides: μ = 5. The other terms allow 5 ≤ x ≤ 7, and the box ends at 6.",
        code="best = minimize(10 / x + x / 2 + 5, {x: (0, 6)}).interval(x)\nanswer = (best.inf, best.sup)",
    ),
    "3.4": Exercise(
        number("√6", {"[√6/2]": "That is the best x. What is the minimum?", "5/2": "That is max-plus."}),
        hint="The formula a^(1/2) b^(1/2) holds in every semifield. What does it mean where ⊗ is ×?",
        reason="In max-times a^(1/2) b^(1/2) is the geometric mean, here √6.",
        code='answer = minimize(MaxTimes.parse("2 x + 3 x^-1")).value',
    ),
    "4.1": Exercise(
        function("2 x^(-1/3) ⊕ x"),
        hint="The exponents of y are 2 and −1. Treat x and 3 x⁻¹ as their coefficients.",
        reason="The one pair gives x^(1/3) (3 x⁻¹)^(2/3) = 2 x^(−1/3), and the term x stays.",
        code="answer = Problem(x * y**2 + 3 / (x * y) + x).eliminate(y).objective",
    ),
    "4.2": Exercise(
        numbers({"μ": "3/2", "x": "3/2", "y": 0}),
        hint="Minimise max(2 − x/3, x). Then put μ and x into x + 2y ≤ μ and 3 − x − y ≤ μ.",
        reason="The two lines cross at x = 3/2, at the height 3/2. Then y ≤ 0 and y ≥ 0.",
        code="best = minimize(x * y**2 + 3 / (x * y) + x)\nanswer = (best.value, *best.point().values())",
    ),
    "4.3": Exercise(
        number(
            25, {15: "Those are the pairs of terms. There is more.", 17: "The sides of the box pair up too."}
        ),
        hint="Count the pairs of terms, the pairs of a term and a side of the box, and the terms that stay.",
        reason="There are 5·3 pairs of terms, 5 + 3 pairs with a side of the box, and 2 terms that stay.",
        code="answer = 5 * 3 + 5 + 3 + 2",
    ),
    "4.4": Exercise(
        numbers({"the first weight": "1/4", "the second weight": "1/2", "the third weight": "1/4"}),
        hint="Write three linear equations: the exponents of x cancel, those of y cancel, and the sum is 1.",
        reason="(x y²)^(1/4) (3 x⁻¹ y⁻¹)^(1/2) x^(1/4) = 3/2, so the greatest term is never below 3/2.",
        code="answer = (1 / 4, 1 / 2, 1 / 4)",
    ),
    "4.5": Exercise(
        number("21/10", {"3/2": "The tenth residual alone could get that low, but not with the others."}),
        hint="The objective `second` stays as it is. Only the box changes.",
        reason="The tenth residual can now fall to 3/2, but others rise on the way, and 21/10 is the best.",
        code="answer = minimize(second, dict.fromkeys(unknowns, (-1 / 2, 1 / 2))).value",
    ),
    "5.1": Exercise(
        numbers({"station 1": 8, "station 2": 6}),
        hint="Each entry is the greater of two sums: a row of A, added to the vector.",
        reason="They are max(3 + 4, 7 + 1) = 8 and max(2 + 4, 4 + 1) = 6.",
        code="answer = A @ [4, 1]",
    ),
    "5.2": Exercise(
        number(
            4, {12: "That is the weight of a cycle. Divide by its length.", 3: "A longer cycle beats that."}
        ),
        hint="There are five cycles: three loops, one of length 2 and one of length 3. Compare their means.",
        reason="The cycle 1 → 2 → 3 → 1 has the mean (5 + 4 + 3)/3 = 4. The others have 1, 2, 1 and 3.",
        code="answer = B.eigenvalue()",
    ),
    "5.3": Exercise(
        constructions.is_an_eigenvector,
        hint="Set v₁ = 0, and go round the best cycle: on each of its arcs, bᵢⱼ + vⱼ = λ + vᵢ.",
        reason="(0, −1, −1) is one. Adding the same number to every entry gives the others.",
        code="answer = B.eigenvectors()[0]",
    ),
    "5.4": Exercise(
        numbers({"station 1": 17, "station 2": 13}),
        hint="Each departure must be early enough for both rows. Take the tighter of the two limits.",
        reason="They are min(20 − 3, 20 − 2) and min(20 − 7, 20 − 4). Station 2 is then ready at 19.",
        code="answer = A.solve([20, 20])",
    ),
    "5.5": Exercise(
        function("5 p ⊕ 7"),
        hint="Put p for the 3, and 2 for d, both among the lags and among the durations.",
        reason="The way through the paint takes 4 + p + 1 days, and the way through the lights 4 + 2 + 1.",
        code=(
            "waits = T.matrix([[o, o, o, o], [4, o, o, o], [4, o, o, -5], [o, p, 2, o]])\n"
            "answer = minimize(T.matrix([4, p, 2, 1]).T @ s, starts, subject_to=waits @ s <= s).minimum"
        ),
    ),
    "6.1": Exercise(
        number("239/49"),
        hint="Select two columns, and keep the intercept. The result has an `error`.",
        reason="The error rises only from 4.74 to 4.88, so the acid concentration adds little to this fit.",
        code='answer = chebyshev_fit(plant.select(["air_flow", "water_temp"]), loss, intercept=True).error',
    ),
    "6.2": Exercise(
        number("19705/4154"),
        hint="Is day 1 among the days that decide the fit?",
        reason="Nothing changes. The five deciding days force this error, and day 1 is not among them.",
        code="answer = chebyshev_fit(settings.rows[1:], loss[1:], intercept=True).error",
    ),
    "6.3": Exercise(
        numbers({"the longest walk": 5, "the lowest x": "7/2", "the highest x": "11/2"}),
        hint="Two of the points are 10 apart. Which places are halfway between them, and near the others?",
        reason="(1, 1) and (6, 6) force 5, and x + y = 7. The other two points then allow 7/2 ≤ x ≤ 11/2.",
        code=(
            'best = minimax_location([(1, 1), (6, 1), (6, 6), (3, 4)], metric="rectilinear", names="x y")\n'
            'answer = (best.value, best.interval("x").inf, best.interval("x").sup)'
        ),
    ),
    "6.4": Exercise(
        number("11.57", {"10.1": "That is the distance without the bound."}),
        hint='Pass `bounds={"x": (14, None)}`, and keep the metric.',
        reason="The two western corners, Oxford Market and Vigo St, are then both 11.57 away.",
        code='answer = minimax_location(pumps, metric="rectilinear", bounds={"x": (14, None)}).value',
    ),
    "6.5": Exercise(
        number(3, {27: "That is the product round the cycle. The error is shared among its three steps."}),
        hint="Multiply the judgements round the cycle 1 → 2 → 3 → 1. Consistent ones would give 1.",
        reason="The cycle has the product 3·9·1 = 27, so its geometric mean is 3.",
        code="answer = rate_alternatives([[1, 3, 1], [1 / 3, 1, 9], [1, 1 / 9, 1]]).error",
    ),
    "7.1": Exercise(
        function("y1^(1/3) y2^(-1/2) y3^(1/6) ⊕ y1^(-1/3) y2^(1/2) y3^(-1/6)"),
        hint="Build the objective as above with other times, minimise over u and v, and take `minimum`.",
        reason="It is |2y₁ − 3y₂ + y₃|/6: half the gap between the middle point and the chord.",
        code="answer = minimize(largest_residual([0, 1, 3]), [u, v]).minimum",
    ),
    "7.2": Exercise(
        constructions.is_the_conventional_latex,
        hint="Pass the `minimum` of the solution to `latex`, with a `notation`.",
        reason="An expression gives bare mathematics, to go between your own dollar signs.",
        code='answer = latex(minimize(a / x + b * x + c, [x]).minimum, notation="conventional")',
    ),
    "7.3": Exercise(
        constructions.refutes_the_power_rule,
        hint="In max-plus the law says r·max(x, y) = max(r x, r y). Which r upset the order?",
        reason="A negative power reverses the order, so the greater of two numbers becomes the smaller.",
        code="answer = (0, 1, -1)",
    ),
    "7.4": Exercise(
        constructions.brings_to_a_common_denominator,
        hint="Check that there are two `operands`, each a `TropicalPow` whose `exp` is −1. Use their `base`.",
        reason="The law needs only distributivity, so it holds here just as it does for ordinary fractions.",
        code=(
            '@rule("common denominator", law="x^-1 ⊕ y^-1 = (x ⊕ y) / (x y)")\n'
            "def answer(expr: TropicalAdd):\n"
            "    terms = expr.operands\n"
            "    if len(terms) == 2 and all(isinstance(t, TropicalPow) and t.exp == -1 for t in terms):\n"
            "        first, second = (t.base for t in terms)\n"
            "        return (first + second) / (first * second)\n"
            "    return None"
        ),
    ),
}
