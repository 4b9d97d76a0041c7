import pickle
from fractions import Fraction as F
from pathlib import Path

import pytest
import sympy

from tests import oracles
from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    NotAttainedError,
    NotTropicalError,
    latex,
    pareto,
)

x, y, a, b = MaxPlus.symbols("x y a b")


def two_criteria():
    A = [[1, 3, 4, 2], [F(1, 3), 1, F(1, 2), F(1, 3)], [F(1, 4), 2, 1, 4], [F(1, 2), 3, F(1, 4), 1]]
    B = [[1, 2, 4, 2], [F(1, 2), 1, F(1, 3), F(1, 2)], [F(1, 4), 3, 1, 4], [F(1, 2), 2, F(1, 4), 1]]
    x = MaxTimes.matrix(MaxTimes.symbols("x1:5"))
    return pareto(*(x.conjugate() @ MaxTimes.matrix(each) @ x for each in (A, B)), x)


def test_ratings_by_two_criteria():
    front, root = two_criteria(), sympy.root(8, 4) * sympy.root(3, 4)
    alpha = front.alpha
    assert front.frontier.equals(24 * alpha**-3 + (24 / alpha) ** F(1, 3))
    assert tuple(front.span) == (MaxTimes(2), MaxTimes(3))
    assert front.vertices == ((2, 3), (root, root), (3, 2))
    point = front.at(root).point()
    assert [each.subs(point).conventional() for each in front.objectives] == [root, root]
    assert all(part in str(front) for part in ("2 ≤ α ≤ 3", "≈ 2.21336"))
    assert r"2 \le \alpha \le 3" in latex(front)
    assert r"\beta" in front._repr_markdown_()


def images(first, second):
    """By PPL, the pairs (α, β) of levels with f ≤ α and g ≤ β at some feasible point."""
    rows = [([slopes[-1], 0, *slopes[:-1]], c) for slopes, c in first.rows()]
    rows += [([0, slopes[-1], *slopes[:-1]], c) for slopes, c in second.rows()]
    region = oracles.polyhedron(rows, 2 + len(first.box))
    region.remove_higher_space_dimensions(2)
    return region


def test_random_frontiers_are_the_sloping_sides_of_a_projection_by_ppl(T):
    kinds = set()
    for seed in range(60):
        first = oracles.draw(seed, constrained=seed % 3 == 0)
        other = oracles.draw(seed + 1000)
        size = len(first.box)
        second = oracles.Drawn([((p * size)[:size], c) for p, c in other.monomials], first.box, first.limits)
        region, problem = images(first, second), first.problem(T)
        arguments = problem.objective, second.problem(T).objective, problem.bounds
        sides = [
            [*map(int, c.coefficients()), int(c.inhomogeneous_term())] for c in region.minimized_constraints()
        ]
        sloping = {(F(-p, q), F(-c, q)) for p, q, c in sides if p and q}
        if region.is_empty() or (not sloping and len(sides) < 2):
            with pytest.raises(InfeasibleError if region.is_empty() else NotAttainedError):
                pareto(*arguments, subject_to=problem.constraints)
            kinds.add("none")
            continue
        front = pareto(*arguments, subject_to=problem.constraints)
        points = [each for each in region.minimized_generators() if each.is_point() and len(sides) > 1]
        corners = [
            tuple(oracles.carried(T, F(int(c), int(p.divisor()))) for c in p.coefficients()) for p in points
        ]
        assert list(front.vertices) == sorted(corners)
        assert front.is_point == (not sloping)
        assert (front.span.upper is None) == all(p for p, _, _ in sides)
        assert (front.span.lower == T.zero) == all(q for _, q, _ in sides)
        if sloping:
            terms = front.frontier.terms(front.alpha).items()
            assert {(F(p), oracles.level_of(T, c.conventional())) for (p,), c in terms} == sloping
        assert all(front.at(alpha).value == beta for alpha, beta in front.vertices)
        kinds.add(min(len(corners), 3))
        shift = T.symbols("shift")
        general = pareto(arguments[0], shift * arguments[1], problem.bounds, subject_to=problem.constraints)
        assert general.is_point == front.is_point
        assert general.frontier.equals(shift * front.frontier, given=front.span.constraints)
    assert kinds >= {"none", 1, 2, 3}


def test_a_single_point_and_frontiers_without_end():
    point = pareto(x + 1 / x, x**2 + 3)
    assert (point.vertices, point.frontier) == (((F(1, 2), 3),), MaxPlus(3))
    assert "the one point" in str(point)
    line = pareto(x, 2 / x)
    assert (line.vertices, line.frontier, tuple(line.span)) == ((), 2 / line.alpha, (MaxPlus.zero, None))
    assert pareto(x, 2 / x, {x: (None, 5)}).vertices == ((5, -3),)


def test_sums_of_absolute_values_are_convex():
    f, g = map(MaxPlus.from_conventional, ["|x| + |y| + |x - y|", "|x - 2| + |y - 3|"])
    assert pareto(f, g).vertices == ((0, 5), (4, 1), (6, 0))


def test_many_unknowns_are_not_eliminated():
    """Each unknown that moves from 0 to 1 adds 1 to f, and takes its weight from g."""
    f, g = (" + ".join(form.format(k) for k in range(1, 26)) for form in ("|x{0}|", "{0} |x{0} - 1|"))
    front = pareto(*map(MaxPlus.from_conventional, (f, g)))
    assert front.vertices == tuple((k, sum(range(26 - k))) for k in range(26))


def test_irrational_exponents():
    root = sympy.sqrt(2)
    assert pareto(x, x**-root + x**-1, {x: (-1, 1)}).vertices == ((-1, root), (0, 0), (1, -1))
    assert pareto(x**root, x**-1).frontier.terms() == {(-root / 2,): MaxPlus.one}


def test_parameters_stay_in_the_closed_form():
    front = pareto(x / a + a / x, x / b + b / x, [x])
    assert front.frontier.equals((a / b + b / a) / front.alpha + 0)
    assert front.span.upper.equals(a / b + b / a)
    assert front.subs({a: 1, b: 4}).vertices == ((0, 3), (3, 0))
    assert front.subs({a: 1, b: 1}).is_point
    assert "a ≤ b" in str(pareto(x, 1 / x, {x: (a, b)}))
    with pytest.raises(InputError, match="parameters a, b"):
        _ = front.vertices


def test_the_names_of_the_two_values_are_new():
    alpha, beta = MaxPlus.symbols("alpha beta")
    front = pareto(alpha, beta / alpha, {alpha: (0, 1)})
    assert not {front.alpha, front.beta} & {alpha, beta}
    assert front.subs({beta: 2}).vertices == ((0, 2), (1, 1))


@pytest.mark.parametrize(
    ("call", "error", "reason"),
    [
        (lambda: pareto(x, 1 / (x + y)), NotTropicalError, "convex"),
        (lambda: pareto(x, 1 / x, subject_to=(x <= 0) | (x >= 1)), NotTropicalError, "convex"),
        (lambda: pareto(x, 1 / x, subject_to=~(x <= 0)), InputError, "strict"),
        (lambda: pareto(x, y + 0), NotAttainedError, "first objective tends"),
        (lambda: pareto(x + 0, y), NotAttainedError, "second objective tends"),
        (lambda: pareto(x, {x: (0, 1)}), InputError, "two expressions"),
        (lambda: pareto(x, MaxPlus.zero), InputError, "other than 𝟘"),
        (lambda: pareto(1, 2), InputError, "Neither"),
        (lambda: pareto(x, MinPlus.symbols("x")), TypeError, "Cannot mix"),
        (lambda: pareto(x + 0, 1 / x).at(-1), InfeasibleError, "starts at 0"),
        (lambda: pareto(x + 0, 1 / x).at(x), InputError, "unknown"),
    ],
)
def test_what_has_no_frontier_is_refused(call, error, reason):
    with pytest.raises(error, match=reason):
        call()


def test_a_stored_frontier_opens():
    stored = pickle.loads((Path(__file__).parents[1] / "data" / "stored" / "pareto.pickle").read_bytes())
    for front in stored, pickle.loads(pickle.dumps(stored)):
        assert front.objectives == (x + y, a / x)
        assert front.subs({a: 5}).vertices == ((0, 5), (2, 3))
