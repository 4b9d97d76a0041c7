import pytest
from matplotlib.figure import Figure

from tests.oracles import carried
from tropsym import InputError, MaxPlus, pareto, plot

x, a = MaxPlus.symbols("x a")


def drawn(front, **options):
    ax = plot(front, ax=Figure().add_subplot(), **options)
    return ax, {line.get_gid(): line.get_xydata().ravel().tolist() for line in ax.lines}


def test_the_frontier_runs_through_its_vertices_and_dominates_the_worse_side(T):
    t = T.symbols("t")
    ax, lines = drawn(pareto(t, t**-2 + t**-1, {t: (carried(T, -1), carried(T, 2))}))
    expected = [float(carried(T, level)) for level in (-1, 2, 0, 0, 2, -2)]
    assert lines["frontier"] == lines["vertices"] == pytest.approx(expected)
    inside = ax.patches[0].get_path().contains_point
    assert [inside([float(carried(T, level))] * 2) for level in (1, -1)] == [True, False]


def test_an_open_end_runs_to_the_edge_with_an_arrow():
    ax, lines = drawn(pareto(x, a / x, {x: (0, None)}), at={a: 2}, xlim=(-1, 5))
    assert lines == {"frontier": [0, 2, 5, -3], "vertices": [0, 2]}
    assert [each.get_gid() for each in ax.patches].count("onward") == 1


def test_a_single_point_has_no_line():
    assert drawn(pareto(x + 1, x + 2))[1] == {"vertices": [1, 2]}


def test_parameters_need_values():
    with pytest.raises(InputError, match=r"at=\{a: 1\}"):
        drawn(pareto(x, a / x, [x]))
