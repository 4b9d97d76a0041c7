from math import inf

import pytest

from tests import networks
from tests.plots.drawings import artists, captions, drawn, render
from tropsym import InputError, MaxPlus


def texts(ax, gid):
    return sorted(artist.get_text() for artist in artists(ax, gid))


def test_each_arc_is_drawn_with_its_weight_and_the_critical_ones_are_marked(T):
    A = T.matrix([[3, 7], [2, 4]])
    ax = drawn(A)
    render(ax)
    marked = len(A.critical_graph().arcs)
    assert (len(artists(ax, "critical")), len(artists(ax, "arc"))) == (marked, 4 - marked)
    assert (texts(ax, "weight"), texts(ax, "name")) == (["$2$", "$3$", "$4$", "$7$"], ["1", "2"])
    assert r"\lambda" in captions(ax)[0]


def test_an_arc_leads_from_its_row_to_its_column():
    ax = drawn(MaxPlus.from_arcs([(1, 0, 5)]))
    (arrow,), nodes = artists(ax, "arc"), [complex(*node.center) for node in artists(ax, "node")]
    start = complex(*arrow._path_original.vertices[0])
    assert abs(start - nodes[1]) < abs(start - nodes[0])
    assert ax.get_legend() is None


def test_names_are_text_and_symbols_leave_the_cycles_unmarked():
    ax = drawn(MaxPlus.matrix([["a", "b"], ["c", -inf]]), names=["cost $", r"\input"], weights=False)
    render(ax)
    assert (texts(ax, "name"), texts(ax, "weight")) == ([r"\input", r"cost \$"], [])
    assert "depends on the symbols" in ax.get_title()


def test_a_graph_too_large_to_draw_points_to_its_critical_graph():
    A = MaxPlus.from_arcs(networks.graph(1000))
    with pytest.raises(InputError, match=r"plot\(A.critical_graph\(\)\)"):
        drawn(A)
    graph = A.critical_graph()
    assert texts(drawn(graph), "name") == sorted(str(node + 1) for node in graph.nodes)


@pytest.mark.parametrize(
    ("rows", "options", "words"), [([[1, 2]], {}, "square"), ([[1]], {"names": "a b"}, "a name for each row")]
)
def test_what_cannot_be_drawn_is_refused(rows, options, words):
    with pytest.raises(InputError, match=words):
        drawn(MaxPlus.matrix(rows), **options)
