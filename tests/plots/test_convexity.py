from itertools import product

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.path import Path

from tests.convexity.samples import values
from tests.convexity.test_cones import A, B, cone_of
from tests.convexity.test_polytopes import POINTS
from tests.geometry.test_hypersurfaces import surface
from tests.plots.drawings import artists, captions, drawn, levels, only, points, render
from tropsym import InputError, MaxPlus, curve, hypersurface, plot, polytope


def in_space(obj, **options):
    return plot(obj, ax=Figure().add_subplot(projection="3d"), **options)


def test_the_shaded_area_is_the_polytope_or_the_cone(T):
    for shape in polytope(T, values(T, POINTS)), cone_of(T, A, B):
        render(ax := drawn(shape))
        areas = [Path(levels(T, points(area))) for area in artists(ax, "area")]
        for x, y in product(np.arange(-1.5, 5), np.arange(-2.25, 3.5)):
            assert any(a.contains_point((x, y)) for a in areas) == (values(T, [(0, x, y)])[0] in shape)


def test_vertices_are_marked_or_named_in_the_legend(T):
    ax = drawn(cone_of(T, A, B))
    assert np.allclose(levels(T, only(ax, "vertices")), [(0, -2), (3, 2)])
    assert sum("at infinity" in caption for caption in captions(ax)) == 2


def test_a_whole_line_crosses_the_window():
    ax = drawn(polytope(MaxPlus, values(MaxPlus, [(0, None, None), (None, 0, 20)])), xlim=(-11, -9))
    assert np.allclose(sorted(map(tuple, only(ax, "edge"))), [(-11, 9), (-9, 11)])


def test_a_cone_without_a_ray_says_so():
    assert "without a ray" in drawn(cone_of(MaxPlus, [[1, 1, 1]], [[0, 0, 0]])).get_title()


@pytest.mark.parametrize(
    "terms",
    [{(0, 0, 0): 1, (2, 0, 0): 0, (0, 2, 0): 0, (0, 0, 1): 2, (1, 1, 1): -1}, {(1, 0, 0): 0, (0, -1, 2): 1}],
)
def test_each_corner_of_a_drawn_facet_lies_on_the_surface(T, terms, monkeypatch):
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    polygons, set_verts = [], Poly3DCollection.set_verts
    monkeypatch.setattr(
        Poly3DCollection, "set_verts", lambda s, v, *a: (polygons.extend(v), set_verts(s, v, *a))
    )
    found = surface(T, terms)
    render(in_space(found))
    assert len(polygons) == len(found.facets)
    corners = np.concatenate(polygons) * T.direction / (np.log(2) if T.is_multiplicative else 1)
    heights = np.sort(corners @ np.array(list(terms)).T + list(terms.values()))
    assert np.allclose(heights[:, -1], heights[:, -2], atol=1e-6)


def test_a_surface_gets_axes_in_space_and_a_curve_does_not():
    ax = plot(hypersurface(MaxPlus.parse("x^2 ⊕ y ⊕ z ⊕ 0")), zlim=(-1, 5))
    pyplot.close(ax.figure)
    assert (ax.name, ax.get_zlim(), captions(ax)) == ("3d", (-1, 5), ["weight $2$"])
    assert "curve" in drawn(hypersurface(MaxPlus.parse("x ⊕ y ⊕ 0"))).get_title()
    assert "roots" in drawn(hypersurface(MaxPlus.parse("x ⊕ 0"))).get_title()


def test_what_cannot_be_drawn_is_named():
    plane = hypersurface(MaxPlus.parse("x ⊕ y ⊕ z ⊕ 0"))
    for attempt, message in [
        (lambda: drawn(plane), "axes in space"),
        (lambda: in_space(plane, colour="red"), "no option colour"),
        (lambda: in_space(hypersurface(MaxPlus.parse("x ⊕ y ⊕ z ⊕ a"), "x", "y", "z")), "Give a values"),
        (lambda: drawn(hypersurface(MaxPlus.parse("w ⊕ x ⊕ y ⊕ z"))), "three variables, not 4"),
        (lambda: drawn(polytope(MaxPlus, [(0, 1)])), "three coordinates"),
    ]:
        with pytest.raises(InputError, match=message):
            attempt()


def test_a_line_that_no_float_reaches_is_refused():
    with pytest.raises(InputError, match="beyond the axes"):
        drawn(polytope(MaxPlus, values(MaxPlus, [(0, None, None), (None, 0, 10**400)])))


def flat_pictures():
    line = curve(MaxPlus.parse("x + y + 0"))
    return [polytope(MaxPlus, POINTS), line, line.newton_polygon, hypersurface(line.polynomial)]


@pytest.mark.parametrize("color", ["nocolor", 3, (2, 0, 0), ["red", "blue"]])
def test_what_is_no_colour_is_refused_before_a_figure_is_made(color):
    before = pyplot.get_fignums()
    for obj in *flat_pictures(), hypersurface(MaxPlus.parse("x + y + z + 0")):
        with pytest.raises(InputError, match="color is one colour"):
            plot(obj, color=color)
    assert pyplot.get_fignums() == before


@pytest.mark.parametrize("color", [None, "C1", (1, 0, 0, 0.5)])
def test_a_colour_is_given_in_any_way_that_matplotlib_knows(color):
    render(drawn(polytope(MaxPlus, POINTS), color=color))
    render(in_space(hypersurface(MaxPlus.parse("x + y + z + 0")), color=color))


@pytest.mark.parametrize("projection", ["3d", "polar"])
def test_a_flat_picture_leaves_other_axes_as_they_are(projection):
    ax = Figure().add_subplot(projection=projection)
    before = ax.get_children()
    for obj in *flat_pictures(), MaxPlus.parse("x + 0"), MaxPlus.parse("x + y"), MaxPlus.matrix([[1]]):
        with pytest.raises(InputError, match=f'flat, and ax has projection="{projection}"'):
            plot(obj, ax=ax)
    assert ax.get_children() == before
