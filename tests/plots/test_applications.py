import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure

from tropsym import InputError
from tropsym.applications import chebyshev_fit, minimax_location, rate_alternatives
from tropsym.plots import plot

POINTS = [(1, 1), (6, 1), (6, 6), (3, 4)]


def drawn(solution, **options):
    """The axes, and their artists by name."""
    ax = Figure().add_subplot()
    assert plot(solution, ax=ax, **options) is ax
    ax.figure.draw_without_rendering()
    return ax, {artist.get_gid(): artist for artist in ax.get_children()}


def test_the_band_of_a_line_touches_the_deciding_observations():
    ax, parts = drawn(chebyshev_fit({"cost_%$": [0, 1, 2, 3]}, [0, 2, 1, 2], intercept=True), xlim=(-1, 4))
    assert parts["fit"].get_xydata()[[0, -1]].tolist() == [[0, 0.75], [3, 2.25]]
    assert parts["band"].get_paths()[0].get_extents().extents.tolist() == [0, 0, 3, 3]
    assert parts["deciding"].get_xydata().tolist() == [[0, 0], [1, 2], [2, 1]]
    assert (ax.get_xlabel(), ax.get_xlim()) == (r"cost_%\$", (-1, 4))


def test_a_polynomial_is_drawn_as_a_curve():
    _, parts = drawn(chebyshev_fit([[t * t, 1, 2 * t] for t in range(-2, 3)], [9, 4, 1, 0, 1]))
    twice, height = parts["fit"].get_data()
    assert height == pytest.approx((twice / 2 - 1) ** 2)


def test_several_predictors_are_drawn_against_the_fitted_value():
    ax, parts = drawn(chebyshev_fit([[0, 0], [1, 0], [0, 1], [1, 1]], [0, 0, 0, 4], intercept=True))
    assert ax.get_xlabel() == "fitted value"
    assert parts["data"].get_xydata().tolist() == [[-1, 0], [1, 0], [1, 0], [3, 4]]


def test_weights_give_each_observation_its_own_band():
    _, parts = drawn(chebyshev_fit([0, 1, 2, 3], [0, 2, 0, 9], intercept=True, weights=[1, 3, 1, 0]))
    assert [np.ptp(segment[:, 1]) for segment in parts["band"].get_segments()] == [3, 1, 3]


@pytest.mark.parametrize(
    ("options", "corners"),
    [
        ({"metric": "rectilinear"}, {(3.5, 3.5), (5.5, 1.5)}),
        ({}, {(3.5, 3.5)}),
        ({"weights": [1, 2, 1, 1], "bounds": [(None, 4), (0, 5)]}, {(4, 2), (4, 3)}),
        ({"weights": [1, 1, 1, 0], "addends": [0, 0, 0, 4]}, {(2, 2), (5, 2), (5, 5), (2, 5)}),
    ],
)
def test_the_optimal_set_of_a_location_has_its_corners(options, corners):
    _, parts = drawn(minimax_location(POINTS, **options))
    assert set(map(tuple, parts["optimal"].get_path().vertices.tolist())) == corners
    assert ("box" in parts) == ("bounds" in options)


def test_ratings_are_drawn_best_first():
    ax, _ = drawn(rate_alternatives([[1, 1 / 4], [4, 1]], names="tea milk"))
    assert [tick.get_text() for tick in ax.get_yticklabels()] == ["milk", "tea"]
    assert [bar.get_width() for bar in ax.patches] == [1, 0.25]


def test_a_symbolic_fit_is_drawn_against_its_parameter():
    ax, _ = drawn(chebyshev_fit([1, 1], [0, sympy.Symbol("a")]))
    assert ax.get_xlabel() == "$a$"


def test_numbers_beyond_floats_are_refused():
    with pytest.raises(InputError, match="too large"):
        drawn(chebyshev_fit([1, 2], [1, 10**400]))


def test_the_open_side_of_a_box_stays_outside_a_wide_window():
    _, parts = drawn(minimax_location(POINTS, bounds=[(None, 4), (0, 5)]), xlim=(-100, 100))
    left, right = sorted(set(parts["box"].get_xdata()))
    assert left < -100 and right == 4
