from math import gcd
from random import Random

import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational, sqrt

from tests.geometry.samples import dense, polynomial, sparse, value
from tropsym import InputError, MaxPlus, MaxTimes, MinPlus, UndecidableError
from tropsym.geometry import curve, hypersurface, newton_polygon

x, y, a, b, c = MaxPlus.symbols("x y a b c")


def honeycomb(degree):
    return {(i, j): -(i * i + i * j + j * j) for i in range(degree + 1) for j in range(degree + 1 - i)}


def leaving(found, vertex):
    """Weight times direction, of each edge at a vertex."""
    ends = [(edge, 1) for edge in found.edges if edge.start == vertex]
    ends += [(edge, -1) for edge in found.edges if edge.end == vertex]
    return [sense * edge.weight * Matrix(edge.direction) for edge, sense in ends]


def test_the_tropical_line(T):
    x, y = T.symbols("x y")
    line = curve(x + y + T.one)
    assert line.vertices == ((T.one.value, T.one.value),)
    assert [edge.weight for edge in line.edges] == [1, 1, 1]
    inward = {(1, 0), (0, 1), (-1, -1)}
    assert {ray.direction for ray in line.rays} == {(-T.direction * u, -T.direction * v) for u, v in inward}


def test_a_binomial_gives_a_whole_line_and_a_monomial_nothing(T):
    x, y = T.symbols("x y")
    diagonal = curve(x + y)
    (line,) = diagonal.edges
    assert (diagonal.vertices, line.kind, line.direction, line.weight) == ((), "line", (1, 1), 1)
    assert line.start[0] == line.start[1]
    for monomial in 3 * x * y**2, x, T(2):
        assert curve(monomial).vertices == curve(monomial).edges == ()


def test_the_zero_has_no_curve(T):
    with pytest.raises(InputError, match="whole plane"):
        curve(T.zero)


def test_collinear_terms_give_parallel_lines_with_weights():
    found = curve((x * y + 1) ** 2 * (x * y + 5) * x**-3)
    assert [(e.start, e.direction, e.weight) for e in found.lines] == [
        ((0, 1), (1, -1), 2),
        ((0, 5), (1, -1), 1),
    ]


def test_an_absent_variable_gives_lines_along_its_axis():
    assert [(e.start, e.direction) for e in curve(x + 2).edges] == [((2, 0), (0, 1))]
    assert [(e.start, e.direction) for e in curve(y + 2).edges] == [((0, 2), (1, 0))]
    assert curve(x + 2, y, x).edges[0].start == curve(a + 2, ["x", "a"]).edges[0].start == (0, 2)


def test_terms_on_a_face_make_no_vertex():
    found = curve(((x + 0) ** 2 * (y + 0) ** 2).expand())
    assert found.subdivision == (((0, 0), (2, 0), (2, 2), (0, 2)),)
    assert [edge.weight for edge in found.edges] == [2, 2, 2, 2]
    assert not found.is_smooth


def test_vertices_are_those_that_ppl_finds(T):
    ppl = pytest.importorskip("ppl")
    random = Random(2)
    u, v, top = map(ppl.Variable, range(3))
    for _ in range(60):
        levels = sparse(random, most=14)
        above = ppl.C_Polyhedron(3)
        for (i, j), level in levels.items():
            above.add_constraint(int(6 * i) * u + int(6 * j) * v + 6 * level <= 6 * top)
        generators = list(above.minimized_generators())
        expected = [
            tuple(value(T, Rational(int(entry), int(each.divisor()))) for entry in each.coefficients()[:2])
            for each in generators
            if each.is_point() and not any(other.is_line() for other in generators)
        ]
        assert sorted(curve(polynomial(T, levels)).vertices) == sorted(expected)


def test_every_vertex_is_balanced(T):
    random = Random(3)
    for _ in range(25):
        found = curve(polynomial(T, sparse(random)))
        for vertex in found.vertices:
            edges = leaving(found, vertex)
            assert len(edges) >= 3
            assert sum(edges, Matrix([0, 0])).is_zero_matrix
        assert all(gcd(*edge.direction) == 1 and edge.weight > 0 for edge in found.edges)


@pytest.mark.parametrize("T", [MaxPlus, MinPlus], ids=str)
def test_the_dual_terms_tie_for_the_lead_along_each_edge(T):
    random = Random(4)
    for _ in range(40):
        levels = sparse(random)
        found = curve(polynomial(T, levels))
        for edge in found.edges:
            start, direction = Matrix(edge.start), Matrix(edge.direction)
            reach = (Matrix(edge.end) - start).dot(direction) / direction.dot(direction) if edge.end else 999
            assert reach > 0
            for step in (-reach if edge.kind == "line" else 0), reach:
                u, v = (start + step * direction) * T.direction
                values = {(i, j): level + i * u + j * v for (i, j), level in levels.items()}
                assert values[edge.dual[0]] == values[edge.dual[1]] == max(values.values())
            assert not edge.end or start + reach * direction == Matrix(edge.end)


def test_the_times_semifields_have_the_same_edges_on_log_axes(T):
    levels = dense(Random(5), 4)
    plus = MaxPlus if T.direction > 0 else MinPlus
    shapes = [
        [(e.kind, e.direction, e.weight) for e in curve(polynomial(S, levels)).edges] for S in (T, plus)
    ]
    assert shapes[0] == shapes[1]


def test_the_cells_fill_the_polygon_that_scipy_finds():
    from scipy.spatial import ConvexHull

    random = Random(6)
    for _ in range(30):
        levels = sparse(random, most=14) | {(0, 0): 0, (1, 0): 0, (0, 1): 0}
        polygon = newton_polygon(polynomial(MaxPlus, levels))
        hull = ConvexHull(list(levels))
        assert set(polygon.vertices) == {list(levels)[index] for index in hull.vertices}
        assert float(polygon.area) == pytest.approx(hull.volume)
        assert sum(ConvexHull(cell).volume for cell in polygon.subdivision) == pytest.approx(hull.volume)


def test_the_honeycomb_of_degree_20_is_smooth(T):
    found = curve(polynomial(T, honeycomb(20)))
    assert (len(found.vertices), len(found.rays), found.genus, found.is_smooth) == (400, 60, 171, True)


@pytest.mark.parametrize("tiny", [Rational(1, 10**40), sqrt(2) / 10**40])
def test_an_edge_too_short_for_floats_is_kept(tiny):
    assert set(curve(tiny * x * y + x + y + 0).vertices) == {(0, -tiny), (-tiny, 0)}
    assert set(curve(-tiny * x * y + x + y + 0).vertices) == {(0, 0), (tiny, tiny)}


def test_irrational_coefficients_tie_exactly():
    assert len(curve((sqrt(3 + 2 * sqrt(2))) * x * y + 1 * x + sqrt(2) * y + 0).vertices) == 1
    assert curve(MaxTimes.parse("6 x y ⊕ 2 x ⊕ 3 y ⊕ 1")).vertices == ((Rational(1, 2), Rational(1, 3)),)


def test_irrational_exponents_balance_too():
    found = curve(x ** sqrt(2) + y + 2)
    assert found.vertices == ((sqrt(2), 2),)
    assert sum(leaving(found, found.vertices[0]), Matrix([0, 0])).is_zero_matrix


def test_parameters_work_where_they_cannot_change_the_shape():
    A, B, C = sympy.symbols("a b c")
    d = sympy.Symbol("d", positive=True)
    assert curve(a * x + b * y + c, x, y).vertices == ((C - A, C - B),)
    assert set(curve(d * x * y + x + y + 0).vertices) == {(0, -d), (-d, 0)}
    with pytest.raises(UndecidableError, match="which of 0 and a is greater"):
        curve(a * x * y + x + y + 0, x, y)
    with pytest.raises(InputError, match=r"curve\(f, x, y\)"):
        curve(a * x + y)


def test_membership_is_exact(T):
    found = curve(polynomial(T, {(1, 0): 0, (0, 1): 0, (0, 0): 0}))
    inside = [(value(T, u), value(T, v)) in found for u, v in [(0, 0), (3, 3), (0, -2), (0, 2), (-1, -1)]]
    assert inside == [True, True, True, False, False]


def test_exponents_with_symbols_are_compared_only_where_the_polygon_needs_it():
    x, y = MaxPlus.symbols("x y")
    p = sympy.Symbol("p", positive=True)
    triangle = curve(x * y ** (p + 1) + x**3 + x**3 * y**2, x, y)
    assert triangle.subdivision == (((1, p + 1), (3, 0), (3, 2)),)
    assert len(curve(0 + x**3 * y + 1 * x**3 * y**3 + y ** (p + 1) + x**3 * y**2, x, y).rays) == 4


@pytest.mark.parametrize("make", [curve, hypersurface])
def test_curves_and_hypersurfaces_read_a_point_alike(make):
    line = make(x + y + 0)
    assert np.array([1, 1]) in line
    assert np.array([1, 2]) not in line
    for point in "11", b"11", (1, 1, 1), 1:
        with pytest.raises(InputError, match="tuple of 2 numbers, for x, y"):
            _ = point in line
