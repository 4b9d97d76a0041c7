from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from matplotlib.path import Path

from tests.expressions import element, random_quotient
from tests.plots.drawings import artists, captions, drawn, levels, only, points, render
from tropsym import InputError, MaxPlus, by_cases, maximize, minimize, roots, solve

x, y, z, a, b = MaxPlus.symbols("x y z a b")


def test_the_graph_of_a_nested_quotient_is_its_function(T):
    s = T.symbols("s")
    for seed in range(6):
        f, level = random_quotient(T, Random(seed), [s])
        line = levels(T, only(drawn(minimize(f, {s: (element(T, -6), element(T, 6))})), "envelope"))
        across = np.linspace(-6, 6, 97)
        assert np.interp(across, *line.T) == pytest.approx(list(map(level, across)), abs=1e-9)


@pytest.mark.parametrize("solver", [minimize, maximize])
def test_the_regions_are_linear_and_the_optimal_set_holds_the_best_of_a_grid(T, solver):
    symbols = T.symbols("s t")
    for seed in range(2):
        f, level = random_quotient(T, Random(seed), symbols)
        solution = solver(f, dict.fromkeys(symbols, (element(T, -3), element(T, 3))))
        ax, area = drawn(solution), 0
        for region in artists(ax, "region"):
            corners = levels(T, points(region))
            for shares in np.random.default_rng(seed).dirichlet([1] * len(corners), 3):
                assert level(*shares @ corners) == pytest.approx(
                    shares @ [level(*c) for c in corners], abs=1e-9
                )
            u, v = corners.T
            area += abs(u @ np.roll(v, 1) - v @ np.roll(u, 1)) / 2
        assert area == pytest.approx(np.ptp(levels(T, ax.get_xlim())) * np.ptp(levels(T, ax.get_ylim())))
        best = levels(T, float(solution.value))
        shapes = [levels(T, points(each)) for each in artists(ax, "optimal")]
        assert all(level(*corner) == pytest.approx(best, abs=1e-9) for shape in shapes for corner in shape)
        for point in product(range(-3, 4), repeat=2):
            if abs(level(*point) - best) < 1e-9:
                assert any(
                    (s.min(0) - 1e-9 <= point).all() and (point <= s.max(0) + 1e-9).all() for s in shapes
                )


def test_a_maximum_has_all_its_pieces_also_in_a_slice():
    ax = drawn(maximize(x + y + x**-1 + z, {x: (-3, 3), y: (0, 1), z: (0, 1)}), at={z: 0})
    shapes = sorted(points(each).tolist() for each in artists(ax, "optimal"))
    assert shapes == [[[-3, 0], [-3, 1]], [[3, 0], [3, 1]]]
    assert "optimal set,\nmaximum here $ = 3$" in captions(ax)


def test_a_gap_in_the_feasible_set_breaks_the_graph():
    ax = drawn(minimize(x + x**-1, subject_to=[x + x**-1 >= 2]))
    assert len(artists(ax, "envelope")) == 2 and len(artists(ax, "infeasible")) == 1
    assert sorted(points(each)[0, 0] for each in artists(ax, "optimal")) == [-2, 2]


@pytest.mark.parametrize("solution", [maximize(x + y), minimize(x, subject_to=[~(x <= 2)]), maximize(x + 0)])
def test_an_optimum_that_is_only_approached_gets_an_arrow(solution):
    ax = drawn(solution)
    assert len(artists(ax, "onward")) == 1 and not artists(ax, "optimal")


def test_a_product_that_is_too_long_to_multiply_out_is_drawn():
    solution = minimize(MaxPlus.product(x / k + k / x for k in range(41)))
    assert not solution.problem.is_flat
    assert only(drawn(solution), "optimal") == pytest.approx(np.array([[20, 420]]))


def test_a_solution_set_on_a_line_shows_which_ends_belong_to_it():
    ax = drawn(solve((x <= 0) | sympy.Eq(x, 1) | (~(x <= 2) & (x <= 4))))
    assert sorted(points(end)[0, 0] for end in artists(ax, "end")) == [0, 4]
    assert only(ax, "open end")[0, 0] == 2 and len(artists(ax, "onward")) == 1


def test_a_solution_set_in_the_plane_covers_each_solution_once(T):
    s, t, k = T.symbols("s t k")
    solutions = solve([~(s + t <= T.one), s * t <= k], [s, t])
    ax = drawn(solutions, at={k: element(T, 3).value})
    render(ax)
    shapes = [Path(levels(T, points(each))) for each in artists(ax, "set")]
    for u, v in np.random.default_rng(0).uniform(-1.4, 4.4, (60, 2)):
        assert sum(shape.contains_point((u, v)) for shape in shapes) == (max(u, v) > 0 and u + v <= 3)
    assert {each.get_linestyle() for each in artists(ax, "border")} == {"-", "--"}


@pytest.mark.parametrize("as_cases", [False, True])
def test_each_region_of_two_parameters_is_labelled_with_its_optimum(T, as_cases):
    s, p, q = T.symbols("s p q")
    solution = minimize(p / s + q * s, {s: (T.one, element(T, 2))})
    texts = artists(drawn(solution.cases() if as_cases else solution, notation="conventional"), "term")
    assert len(texts) >= 2
    for text in texts:
        u, v = levels(T, text.get_position())
        holds = {name for name in "pq" if name in text.get_text().replace("sqrt", "")}
        assert holds == ({"q"} if u < v else {"p"} if u > v + 4 else {"p", "q"})


def test_cases_of_ordinary_symbols_are_drawn_with_their_borders(T):
    s, (p, q) = T.symbols("s"), sympy.symbols("p q", real=True)
    ax = drawn(by_cases(roots, s**p + s**q, s))
    render(ax)
    assert ax.get_xscale() == "linear" and ax.get_title("left") == T.name
    assert sorted(len(points(each)) > 2 for each in artists(ax, "set")) == [False, True, True]


def test_an_optimum_that_jumps_has_an_open_end():
    ax = drawn(minimize(x, [x], subject_to=[((a <= 0) & (x >= 1)) | (3 * a <= x)]))
    assert only(ax, "open end").tolist() == [[0, 3]]


def test_the_poles_of_a_quotient_are_hollow():
    ax = drawn(roots((x + 0) * (x + 2) / (x + 1) ** 2))
    dots = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert dots["roots"] == [[0, 0], [2, 0]] and dots["poles"] == [[1, 1]]


def test_what_cannot_be_drawn_says_why():
    p, q = sympy.symbols("p q", positive=True)
    for obj, message in [
        (solve([x <= 0, x >= 1]), "no solution"),
        (solve(x <= a, [x]), r"at=\{'a': 1\}"),
        (solve(x * y <= z), "3 free symbols"),
        (by_cases(roots, a * x**2 + b * x + z, x), "depend on 3 symbols"),
        (by_cases(roots, x ** (p**2 - q - 1) + 0, x), "not straight"),
        (maximize(a * x, [x]), "For every a the optimal value is oo"),
        (minimize(x**-p + 1 * x**q, {x: (-1, 1)}), "exponent|not straight"),
    ]:
        with pytest.raises(InputError, match=message):
            drawn(obj)
