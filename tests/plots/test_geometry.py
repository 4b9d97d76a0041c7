import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from tropsym import InputError, MaxPlus, MaxTimes
from tropsym.geometry import curve, newton_polygon, roots, stable_intersection
from tropsym.plots import plot

x, y, a = MaxPlus.symbols("x y a")


def drawn(obj, **options):
    return plot(obj, ax=Figure().add_subplot(), **options)


def pieces(ax):
    return {tuple(map(tuple, piece.round(9))) for piece in ax.collections[0].get_segments()}


def dots(ax, name):
    return next(line.get_xydata().round(9).tolist() for line in ax.lines if line.get_label() == name)


def test_a_curve_stands_beside_its_subdivision():
    pyplot.switch_backend("agg")
    ax = plot(curve(x + y + 0))
    pyplot.close(ax.figure)
    assert ax is ax.figure.axes[0]
    assert pieces(ax.figure.axes[1]) == {((0, 0), (1, 0)), ((0, 0), (0, 1)), ((0, 1), (1, 0))}


def test_rays_run_to_the_edge_of_the_window():
    ax = drawn(curve(x + y + 0), xlim=(-2, 3), ylim=(-1, 5))
    assert pieces(ax) == {((0, 0), (-2, 0)), ((0, 0), (0, -1)), ((0, 0), (3, 3))}
    assert pieces(drawn(curve(x + y + 0), xlim=(1, 2), ylim=(-1, 5))) == {((1, 1), (2, 2))}


def test_a_times_curve_is_straight_on_log_axes():
    ax = drawn(curve(MaxTimes.parse("x^2 ⊕ y")), xlim=(1, 10), ylim=(1, 1000))
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    assert pieces(ax) == {((1, 1), (10, 100))}


def test_only_weights_other_than_1_are_written():
    assert [text.get_text() for text in drawn(curve(x**2 + y + 0)).texts] == ["$2$"]


def test_intersections_and_roots_are_marked():
    assert dots(drawn(stable_intersection(x + 1, y**2 + 4)), "stable intersection") == [[1, 2]]
    assert dots(drawn(roots(x**3 + 4 * x + 1)), "roots") == [[-3, 1], [2, 6]]


def test_terms_below_the_hull_are_set_apart():
    ax = drawn(newton_polygon(x**2 + -1 * x + 0))
    assert (dots(ax, "upper hull"), dots(ax, "terms that never matter")) == ([[0, 0], [2, 0]], [[1, -1]])


def test_degenerate_objects_render(T):
    x, y = T.symbols("x y")
    for obj in curve(x), roots(T(2)), newton_polygon(T.zero, x, y), stable_intersection(x + y, x + y):
        ax = drawn(obj)
        ax.figure.draw_without_rendering()
        assert T.name in ax.get_title()


def test_what_cannot_be_drawn_is_explained():
    with pytest.raises(InputError, match="Give a values"):
        drawn(curve(x + y + a, x, y))
    with pytest.raises(InputError, match="low < high"):
        drawn(curve(x + y), xlim=(1, 0))
    with pytest.raises(InputError, match="beyond the axes"):
        drawn(curve(x + y + 10**400))


@pytest.mark.parametrize(("make", "f"), [(curve, y), (newton_polygon, y), (newton_polygon, 0), (roots, 0)])
def test_an_exponent_that_no_float_holds_is_refused(make, f):
    with pytest.raises(InputError, match="beyond the axes"):
        drawn(make(x ** (10**400) + f))


@pytest.mark.parametrize("xlim", [(None, 2), "12", (0, 2), (1, float("inf"))], ids=str)
def test_a_wrong_window_is_explained_as_for_a_problem(xlim):
    with pytest.raises(InputError, match=r"xlim is a pair \(low, high\) of positive numbers"):
        drawn(curve(MaxTimes.parse("x ⊕ y ⊕ 1")), xlim=xlim)
