import sympy

from tropsym import Bounds, MaxPlus, MinPlus, minimize


def test_get_finds_an_unknown_as_brackets_do():
    x = MaxPlus.symbols("x1")
    point = minimize(x + 4 / x).point()
    assert [point.get(key) for key in (x, "x_1", sympy.Symbol("x1"))] == [2, 2, 2]
    assert [point.get(key, "none") for key in ("y", 0, MinPlus.symbols("x1"))] == ["none"] * 3


def test_bounds_that_are_built_on_demand_come_out_as_bounds():
    xs = MaxPlus.symbols("x1:13")
    bounds = minimize(MaxPlus.sum(xs), dict.fromkeys(xs, (0, 3))).bounds
    taken = [bounds.setdefault(xs[0]), bounds.pop(xs[1]), bounds.get("x3"), bounds.popitem()[1]]
    assert all(isinstance(each, Bounds) for each in taken)
    assert [each.variable for each in taken] == [*xs[:3], xs[-1]]
