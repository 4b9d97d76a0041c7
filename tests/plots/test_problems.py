import random
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
import sympy
from matplotlib import pyplot
from scipy.optimize import linprog

from tests.expressions import element
from tests.plots.drawings import artists, captions, drawn, levels, only, points, render
from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    MaxTimes,
    Problem,
    TropicalSymbol,
    derive,
    explore,
    minimize,
    plot,
)
from tropsym.errors import MissingExtraError

x, y, z, a, b = MaxPlus.symbols("x y z a b")


def random_problem(T, seed, count):
    """With small integers, so that ties make segments and polygons of some optimal sets."""
    r = random.Random(seed)
    slopes = [[r.randint(-1, 1) * r.randint(1, 2) for _ in range(count)] for _ in range(5)]
    constants = [r.randint(-2, 2) for _ in slopes]
    symbols = T.symbols("x y")[:count]
    box = [(r.randint(-3, -1), r.randint(0, 3)) for _ in symbols]
    f = T.polynomial([element(T, c) for c in constants], slopes, symbols)
    bounds = {s: (element(T, g), element(T, h)) for s, (g, h) in zip(symbols, box, strict=True)}
    return Problem(f, bounds), np.array(slopes), np.array(constants), box


@pytest.mark.parametrize("count", [1, 2])
def test_the_optimal_set_drawn_is_that_of_scipy(T, count):
    shapes = set()
    for seed in range(5):
        problem, slopes, constants, box = random_problem(T, seed, count)
        lifted = np.c_[slopes, -np.ones(len(slopes))]
        mu = linprog([0] * count + [1], lifted, -constants, bounds=[*box, (None, None)]).fun
        corners = levels(T, only(drawn(problem), "optimal"))
        shapes.add(len(corners))
        for direction in np.random.default_rng(seed).normal(size=(6, count)):
            extreme = linprog(direction, slopes, mu - constants + 1e-9, bounds=box).fun
            assert (corners[:, :count] @ direction).min() == pytest.approx(extreme, abs=1e-6)
        assert count == 2 or corners[:, 1] == pytest.approx(mu)
    assert len(shapes) > 1


def test_the_envelope_is_the_objective_on_the_box(T):
    for seed in range(4):
        problem, slopes, constants, box = random_problem(T, seed, 1)
        line = levels(T, only(drawn(problem), "envelope"))
        across = np.linspace(*box[0], 50)
        assert line[[0, -1], 0] == pytest.approx(box[0])
        assert np.interp(across, *line.T) == pytest.approx((slopes * across + constants[:, None]).max(axis=0))


def test_one_term_leads_in_each_region_and_they_fill_the_window(T):
    for seed in range(2):
        problem, slopes, constants, _ = random_problem(T, seed, 2)
        ax = drawn(problem)
        area = 0
        for region in artists(ax, "region"):
            corners = levels(T, points(region))
            values = corners @ slopes.T + constants
            assert np.isclose(values, values.max(axis=1, keepdims=True)).all(axis=0).any()
            u, v = corners.T
            area += abs(u @ np.roll(v, 1) - v @ np.roll(u, 1)) / 2
        assert area == pytest.approx(np.ptp(levels(T, ax.get_xlim())) * np.ptp(levels(T, ax.get_ylim())))


def test_level_lines_lie_at_their_level(T):
    problem, slopes, constants, _ = random_problem(T, 1, 2)
    (lines,) = artists(drawn(problem), "levels")
    assert len(lines.levels) > 2
    for level, path in zip(lines.levels, lines.get_paths(), strict=True):
        heights = (levels(T, path.vertices) @ slopes.T + constants).max(axis=1)
        assert heights == pytest.approx(
            T.direction * level / (np.log(2) if T.is_multiplicative else 1), abs=0.1
        )


def test_a_term_is_written_where_it_leads():
    leaders = {"$1 x$": 0, "$y$": 1, "$2$": 2}
    texts = artists(drawn(1 * x + y + 2), "term")
    assert {text.get_text() for text in texts} == set(leaders)
    for text in texts:
        u, v = text.get_position()
        assert np.argmax([1 + u, v, 2]) == leaders[text.get_text()]


def test_only_the_times_semifields_have_log_axes(T):
    for text in "2 x ⊕ 3 x^-1", "2 x ⊕ 3 y ⊕ x^-1 y^-1":
        ax = drawn(minimize(T.parse(text)))
        render(ax)
        assert {ax.get_xscale(), ax.get_yscale()} == {"log" if T.is_multiplicative else "linear"}
        assert ax.get_title("left") == T.name


@pytest.mark.parametrize(
    ("f", "corners", "arrows"),
    [
        (x + 0, 2, 1),
        (x * y + (x * y) ** -1, 2, 2),
        (x + x**-1 + y, 2, 1),
        (x + y + 0, 4, 0),
        (x + y + (x * y) ** -1, 1, 0),
    ],
    ids=["half-line", "line", "ray", "quadrant", "point"],
)
def test_an_optimal_set_has_an_arrow_at_each_open_end(f, corners, arrows):
    ax = drawn(minimize(f))
    assert (len(only(ax, "optimal")), len(artists(ax, "onward"))) == (corners, arrows)


def test_a_near_tie_is_one_point_and_no_interval():
    ax = drawn(minimize(x + sympy.Rational(1, 10**30) / x + 0))
    assert only(ax, "optimal") == pytest.approx(np.array([[5e-31, 5e-31]]), abs=0)


def test_an_equation_with_irrational_constants_keeps_its_segment():
    s, t = MaxTimes.symbols("s t")
    ax = drawn(minimize(s + 1 / s + 3, [s, t], subject_to=sympy.Eq(t, 7 * s)))
    assert np.sort(only(ax, "optimal"), axis=0) == pytest.approx(np.array([[1 / 3, 7 / 3], [3, 21]]))
    assert "$t = 7 s$" in captions(ax)


@pytest.mark.parametrize("text", ["x ⊕ 2 x^2", "x ⊕ y"])
def test_an_infimum_that_is_not_attained_gets_an_arrow_and_no_optimal_set(T, text):
    ax = drawn(minimize(T.parse(text)))
    render(ax)
    assert len(artists(ax, "onward")) == 1 and not artists(ax, "optimal")
    assert any(
        caption.startswith(f"no {'min' if T.direction > 0 else 'max'}imum") for caption in captions(ax)
    )


def test_mu_against_a_parameter_agrees_with_solving_and_stops_at_its_condition(T):
    s, p = T.symbols("s p")
    solution = minimize(p / s + s, {s: (T.one, element(T, 2))}, subject_to=p * s <= element(T, 6))
    ax = drawn(solution)
    line = levels(T, only(ax, "envelope"))
    assert line[-1, 0] == pytest.approx(6) and "no feasible point" in captions(ax)
    for level in range(6):
        expected = levels(T, float(solution.subs({p: element(T, level)}).value))
        assert np.interp(level, *line.T) == pytest.approx(expected)


def test_mu_against_an_exponent_keeps_to_its_declared_sign():
    p = sympy.Symbol("p", positive=True)
    across, mu = only(drawn(minimize(3 * x**-p + x, [x]), xlim=(-1, 4)), "envelope").T
    assert np.isnan(mu[across <= 0]).all()
    assert mu[across > 0] == pytest.approx(3 / (1 + across[across > 0]))


def test_a_quotient_is_drawn_with_all_its_corners():
    across, values = only(drawn((x + 0) * (x + 30) / (x + 1) ** 2), "envelope").T
    assert across[0] < 0 and across[-1] > 30
    assert values == pytest.approx(np.maximum(across, 0) + np.maximum(across, 30) - 2 * np.maximum(across, 1))
    assert artists(drawn((x + y + 0) / (x * y + 2)), "levels")


def test_a_derivation_is_drawn_as_its_problem_and_a_step_as_what_remains():
    derivation = derive(x + 4 / y + y / x)
    assert only(drawn(derivation), "optimal") == pytest.approx(np.array([[4 / 3, 8 / 3]]))
    for step, word in zip(derivation.steps, ("after eliminating $y$", "before eliminating $x$"), strict=True):
        ax = drawn(step)
        assert only(ax, "optimal") == pytest.approx(np.array([[4 / 3, 4 / 3]]))
        assert word in ax.get_title("left")


def test_the_optimum_of_a_slice_is_not_called_mu():
    problem = Problem(x + a / x + z, {x: None, z: (0, 9)})
    ax = drawn(problem, at={"a": 2, z: 5})
    assert only(ax, "optimal") == pytest.approx(np.array([[-3, 5], [5, 5]]))
    assert "minimum here $ = 5$" in captions(ax) and "$z = 5$, $a = 2$" in ax.get_title("left")
    with pytest.raises(InfeasibleError):
        drawn(problem, at={a: 2, z: 10})


def test_options_set_the_window_the_notation_and_the_optimum():
    f = 2 * x + x**-1
    ax = drawn(Problem(f), xlim=(3, 4), ylim=(0, 9), notation="conventional", optimum=False)
    assert (ax.get_xlim(), ax.get_ylim()) == ((3, 4), (0, 9))
    assert captions(ax) == ["objective", "$x + 2$", "$- x$"]
    assert not artists(drawn(f), "optimal") and artists(drawn(f, optimum=True), "optimal")


@pytest.mark.parametrize("f", [x + x**-1 + 1, x + y + (x * y) ** -1, x * y + (x * y) ** -1, x + y + 0])
def test_a_window_beside_the_optimal_set_shows_none_of_it(f):
    ax = drawn(minimize(f, {x: (-5, 5), y: None} if f.has(y) else {x: (-5, 5)}), xlim=(7, 8), ylim=(7, 8))
    render(ax)
    assert all(not points(each).size for each in artists(ax, "optimal")) and not artists(ax, "onward")


def test_many_terms_do_not_swamp_the_legend():
    parabola = MaxPlus.sum(MaxPlus(-k * k) * x**k for k in range(-20, 21))
    assert captions(drawn(parabola)) == ["$f(x)$", "41 terms"]
    bowl = MaxPlus.sum(MaxPlus(-i * i - j * j) * x**i * y**j for i in range(-3, 4) for j in range(-3, 4))
    ax = drawn(bowl)
    assert len(artists(ax, "region")) == 49 and len(captions(ax)) <= 8


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["cost_%", "a$b", "$a$", r"\input{x}", "_a", "a&b#^~{", "x\\"])
def test_awkward_names_are_typeset(name):
    s = TropicalSymbol(MaxPlus, name)
    for ax in drawn(minimize(s + 2 / s)), drawn((s + y) / (s + 1), at={y: 2}):
        render(ax)
        assert ax.get_xlabel().startswith(r"$\mathrm{")


@pytest.mark.parametrize(
    ("obj", "options", "message"),
    [
        (x + y + z, {}, r"3 free symbols \(x, y, z\).*at=\{'z': 1\}"),
        (Problem(x + y + z), {}, r"3 free unknowns.*eliminate\('z'\)"),
        (Problem(a * x + b / x + z, [x]), {}, r"3 free parameters \(a, b, z\).*at=\{'z': 1\}"),
        (Problem(a * x, [x]), {}, "For every a the optimal value is 𝟘"),
        (Problem(MaxPlus.zero, [x]), {}, "𝟘 = -oo everywhere"),
        (MaxPlus(3), {}, "is a constant"),
        (Problem(x), {"at": {x: 1}}, "nothing to draw against"),
        (x, {"at": {y: 1}}, "at names y, but it can only name: x"),
        (x + y, {"at": {y: z}}, "must be a number"),
        (x, {"at": 3}, "at maps symbols to numbers"),
        (x, {"xlim": (2, 1)}, "low < high"),
        (MaxTimes.symbols("s"), {"xlim": (0, 1)}, "logarithmic"),
        (x + 10**400, {}, "beyond the range of floats"),
        (x, {"notation": "usual"}, "tropical, conventional"),
        (x, {"colour": 1}, "no option colour; it takes ax, at"),
        (x, {"ax": [1]}, "one matplotlib Axes"),
        (sympy.Symbol("x"), {}, "from_conventional"),
    ],
)
def test_what_cannot_be_drawn_is_explained_and_leaves_no_figure(obj, options, message):
    before = pyplot.get_fignums()
    with pytest.raises(InputError, match=message):
        plot(obj, **options)
    assert pyplot.get_fignums() == before


def test_plot_makes_a_figure_or_uses_the_given_axes_and_changes_no_setting():
    pyplot.switch_backend("agg")
    settings = dict(matplotlib.rcParams)
    ax = plot(x + 0)
    assert pyplot.fignum_exists(ax.figure.number) and plot(x + 1, ax=ax) is ax
    pyplot.close(ax.figure)
    assert dict(matplotlib.rcParams) == settings


def test_a_missing_widget_package_gets_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(MissingExtraError, match=r'ipywidgets.*pip install "\.\[notebook\]"'):
        explore(Problem(x))


def test_plot_can_be_imported_without_matplotlib_and_says_how_to_get_it():
    code = "import sys; sys.modules['matplotlib'] = None; import tropsym as t; t.plot(t.MaxPlus.symbols('x'))"
    last = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr.splitlines()[
        -1
    ]
    assert "MissingExtraError" in last and 'pip install ".[notebook]"' in last


def test_a_sampled_minimum_is_drawn_only_where_its_tropical_parameter_is_declared_to_be():
    p = MaxPlus.symbols("p", positive=True)
    ax = drawn(Problem(p * x ** p.conventional() + 1 / x, [x]), xlim=(-2, 2))
    steps, values = only(ax, "envelope").T
    assert np.isnan(values[steps <= 0]).all()
    assert np.allclose(values[steps > 0], (2 * steps / (1 + np.abs(steps)))[steps > 0])


def test_an_ordinary_symbol_is_drawn_against_where_the_function_is_piecewise_linear_in_it():
    q = sympy.Symbol("q")
    ax = drawn(MaxPlus(2 * q + 2) + 0, xlim=(-3, 1))
    assert only(ax, "envelope").tolist() == [[-3, 0], [-1, 0], [1, 4]]
