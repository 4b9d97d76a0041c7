from collections import Counter
from itertools import product
from random import Random

import pytest
import sympy
from sympy import Rational

from tests.geometry.samples import dense, polynomial, sparse, value
from tropsym import MaxPlus, MaxTimes, MinPlus, OperationError, UndecidableError
from tropsym.geometry import curve, newton_polygon, stable_intersection

x, y, a, b = MaxPlus.symbols("x y a b")


def cross(u, v):
    return u[0] * v[1] - u[1] * v[0]


def holds(edge, step):
    if edge.kind == "segment":
        axis = 0 if edge.direction[0] else 1
        return 0 < step < (edge.end[axis] - edge.start[axis]) / edge.direction[axis]
    return edge.kind == "line" or step > 0


def crossings_after_a_shift(first, second):
    """The definition: move one curve a little, intersect edge by edge, and move back."""
    shift = Rational(1, 10**12), Rational(1, 10**18)
    found = Counter()
    for e, f in product(first.edges, second.edges):
        if determinant := cross(e.direction, f.direction):
            apart = [to - start for start, to in zip(e.start, f.start, strict=True)]
            moved = [u + v for u, v in zip(apart, shift, strict=True)]
            if holds(e, cross(moved, f.direction) / determinant) and holds(
                f, cross(moved, e.direction) / determinant
            ):
                step = cross(apart, f.direction) / determinant
                point = tuple(u + step * v for u, v in zip(e.start, e.direction, strict=True))
                found[point] += e.weight * f.weight * abs(determinant)
    return found


def test_it_is_the_limit_of_shifted_crossings(T):
    random = Random(7)
    for _ in range(30):
        pair = sparse(random), sparse(random)
        expected = crossings_after_a_shift(*(curve(polynomial(MaxPlus, levels)) for levels in pair))
        found = stable_intersection(*(polynomial(T, levels) for levels in pair))
        assert found == {(value(T, u), value(T, v)): count for (u, v), count in expected.items()}
        assert list(found) == sorted(found)


def test_bezout(T):
    random = Random(8)
    for d, e in product([1, 2, 3, 5], repeat=2):
        first, second = (curve(polynomial(T, dense(random, degree))) for degree in (d, e))
        found = stable_intersection(first, second)
        assert found.total == d * e
        assert all(point in first and point in second for point in found)


def test_bernstein():
    random = Random(9)
    for _ in range(30):
        f, g = (polynomial(MinPlus, sparse(random)) for _ in range(2))
        whole, first, second = (newton_polygon(each, "x", "y").area for each in (f * g, f, g))
        assert stable_intersection(f, g).total == whole - first - second


def test_a_curve_meets_itself_in_its_vertices(T):
    found = curve(polynomial(T, dense(Random(5), 4)))
    areas = [sympy.Polygon(*cell).area for cell in found.subdivision]
    assert stable_intersection(found, found) == {
        v: 2 * area for v, area in zip(found.vertices, areas, strict=True)
    }


def test_lines_that_share_a_ray_meet_at_its_end():
    assert stable_intersection(x + y + 0, x + y + 3) == {(3, 3): 1}


def test_parallel_and_empty_curves_do_not_meet():
    assert stable_intersection(x + y, x + y) == stable_intersection(x + y + 0, x * y) == {}


def test_both_curves_are_put_in_one_plane():
    assert stable_intersection(x + 1, y + 2) == stable_intersection(curve(a + 1), curve(b + 2)) == {(1, 2): 1}
    assert stable_intersection(curve(x + 1, y, x), curve(y + 2)) == {(2, 1): 1}
    assert stable_intersection(curve(a + 1), b + 2) == {(1, 2): 1}
    with pytest.raises(OperationError, match="Cannot mix"):
        stable_intersection(x + y, MinPlus.parse("x ⊕ y"))


def test_parameters():
    assert stable_intersection(curve(x + a, x, y), y + b) == {sympy.symbols("a b"): 1}
    with pytest.raises(UndecidableError, match="which of a and b"):
        stable_intersection(x + y + a, x + y + b, x, y)


def test_points_that_floats_cannot_tell_apart_come_from_left_to_right():
    (u, v), n = MaxTimes.symbols("u v"), 10**20
    meeting = stable_intersection((u + n) * (u + (n + 1)) * (u + (n + 2)), v + 1)
    assert list(meeting) == [(n, 1), (n + 1, 1), (n + 2, 1)]
