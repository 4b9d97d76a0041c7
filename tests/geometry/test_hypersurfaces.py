import gc
from collections import defaultdict
from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from scipy.spatial import ConvexHull

from tests.geometry.samples import sparse, value
from tests.oracles import level_of, polyhedron
from tropsym import (
    InputError,
    LimitError,
    MaxPlus,
    MinPlus,
    NotTropicalError,
    UndecidableError,
    by_cases,
    curve,
    hypersurface,
    limits,
    roots,
)


def surface(T, levels):
    symbols = T.symbols(f"x1:{len(next(iter(levels))) + 1}")
    return hypersurface(
        T.polynomial([value(T, level) for level in levels.values()], levels, symbols), symbols
    )


def full(degree, variables=3):
    return [p for p in product(range(degree + 1), repeat=variables) if sum(p) <= degree]


def region(levels, *tying):
    """Where these terms give the value."""
    rows = [
        ([a - b for a, b in zip(p, q, strict=True)], levels[p] - levels[q]) for p in levels for q in tying
    ]
    return polyhedron(rows, len(tying[0]))


def generated(T, facet):
    ppl = pytest.importorskip("ppl")
    result = ppl.C_Polyhedron(len(facet.dual[0]), "empty")
    for point in facet.points:
        entries = [level_of(T, entry) for entry in point]
        scale = int(np.lcm.reduce([entry.denominator for entry in entries]))
        result.add_generator(ppl.point(ppl.Linear_Expression([int(e * scale) for e in entries], 0), scale))
    for kind, directions in (ppl.ray, facet.rays), (ppl.line, facet.lines):
        for direction in directions:
            result.add_generator(kind(ppl.Linear_Expression([int(e) * T.direction for e in direction], 0)))
    return result


def test_a_plane_has_one_vertex_and_six_facets():
    plane = hypersurface(MinPlus.parse("3x ⊕ 6y ⊕ 5z ⊕ 1"))
    assert plane.vertices == ((-2, -5, -4),)
    assert [facet.weight for facet in plane.facets] == [1] * 6
    assert (-2, -5, 0) in plane and (-2, -6, 0) not in plane and (-2, -5, sympy.oo) not in plane


@pytest.mark.parametrize(("degree", "vertices", "facets"), [(3, 27, 64), (5, 125, 230), (7, 343, 560)])
def test_smooth_surfaces_have_the_known_counts(degree, vertices, facets):
    form = np.array([[7, 5, 2], [0, 11, 3], [0, 0, 13]])
    found = surface(MaxPlus, {p: -int(p @ form @ p) for p in full(degree)})
    assert (len(found.vertices), len(found.facets)) == (vertices, facets)


def test_facets_are_those_that_ppl_finds(T):
    random = Random(T.name)
    for _ in range(30):
        count = random.randint(1, 4)
        levels = sparse(random, count, most=10)
        found = surface(T, levels)
        corners = sorted(p for p in levels if region(levels, p).affine_dimension() == count)
        assert {corner for cell in found.subdivision for corner in cell} == set(corners)
        ties = {(p, q): region(levels, p, q) for p in corners for q in corners if p < q}
        expected = {
            k: tie for k, tie in ties.items() if not tie.is_empty() and tie.affine_dimension() == count - 1
        }
        assert [facet.dual for facet in found.facets] == list(expected)
        assert all(generated(T, facet) == expected[facet.dual] for facet in found.facets)
        assert all(vertex in found for vertex in found.vertices[:2])


def test_the_subdivision_is_the_upper_hull_that_qhull_finds():
    random = Random(4)
    for degree, count in (4, 3), (2, 5), (9, 2):
        levels = {p: random.randrange(10**4) - 10**4 * sum(e * e for e in p) for p in full(degree, count)}
        points = list(levels)
        hull = ConvexHull([(*p, levels[p] / 10**4) for p in points])
        upper = hull.simplices[hull.equations[:, -2] > 1e-9]
        found = surface(MaxPlus, levels).subdivision
        assert set(map(frozenset, found)) == {frozenset(points[i] for i in simplex) for simplex in upper}


def test_surfaces_are_balanced_around_each_edge(T):
    """Seen along an edge, the facets leave in primitive directions, whose weighted sum is zero."""
    random, checked = Random(T.name), 0
    for _ in range(10):
        found = surface(T, {p: random.randint(-1, 1) for p in random.sample(full(3), 9)})
        around = defaultdict(list)
        for facet in found.facets:
            points = [np.array([T.direction * level_of(T, e) for e in p]) for p in facet.points]
            rays = [np.array(ray, int) for ray in facet.rays]
            inside = sum(points) / len(points) + sum(rays)
            normal = np.array([int((b - a) / facet.weight) for a, b in zip(*facet.dual, strict=True)])
            assert np.gcd.reduce(normal) == 1
            for p in points:
                for along in (*(q - p for q in points if any(q - p)), *rays):
                    side = np.cross(normal, along)
                    heights = [*(side @ (q - p) for q in points), *(side @ ray for ray in rays)]
                    if min(heights) >= 0 or max(heights) <= 0:
                        turn = 1 if side @ (inside - p) > 0 else -1
                        around[tuple(p), tuple(along)].append(turn * int(facet.weight) * normal)
        assert all(len(normals) > 2 and not any(sum(normals)) for normals in around.values())
        checked += len(around)
    assert checked > 100


def test_in_two_variables_it_is_the_curve_and_in_one_the_roots(T):
    random = Random(T.name)
    for _ in range(25):
        found = surface(T, sparse(random))
        flat = curve(found.polynomial, found.variables)
        assert (found.vertices, found.subdivision) == (flat.vertices, flat.subdivision)
        assert {(frozenset(f.dual), f.weight, frozenset(f.points), f.rays) for f in found.facets} == {
            (
                frozenset(e.dual),
                e.weight,
                frozenset({e.start, e.end} - {None}),
                (e.direction,) * (e.kind == "ray"),
            )
            for e in flat.edges
        }
        found = surface(T, sparse(random, 1))
        assert {f.points[0][0]: f.weight for f in found.facets} == roots(found.polynomial, found.variables)


def test_irrational_exponents_have_the_weights_of_the_curve():
    x, y = MaxPlus.symbols("x y")
    f = x ** sympy.sqrt(2) * y + 1 * x**3 + y**2 + 0
    weights = [
        {frozenset(e.dual): e.weight for e in each} for each in (hypersurface(f).facets, curve(f).edges)
    ]
    assert weights[0] == weights[1]


def test_heights_too_close_to_round_are_told_apart():
    x, y, z = MaxPlus.symbols("x y z")
    for unit in sympy.Rational(1, 10**60), sympy.sqrt(2) / 10**60:
        counts = [len(hypersurface(x + y + z + 0 + (k * unit) * x * y).vertices) for k in (-1, 0, 1)]
        assert counts == [2, 1, 2]


def test_parameters_give_what_their_values_give():
    random, d = Random(5), sympy.Symbol("d", positive=True)
    x, y, z, a = MaxPlus.symbols("x y z a")
    for _ in range(8):
        levels = sparse(random, 3)
        f = MaxPlus.polynomial([level * d for level in levels.values()], levels, [x, y, z])
        found, expected = hypersurface(f, x, y, z), surface(MaxPlus, levels)
        assert found.subdivision == expected.subdivision
        assert sympy.Tuple(*found.vertices).subs(d, 1) == expected.vertices
    with pytest.raises(UndecidableError):
        hypersurface(x + y + z + 0 + a * x * y, x, y, z)
    cases = by_cases(hypersurface, x + y + z + 0 + a * x * y, x, y, z)
    assert sorted(len(case.result.vertices) for case in cases) == [1, 2, 2]


def test_bad_input_is_named():
    x, y = MaxPlus.symbols("x y")
    assert hypersurface(3 * x * y).facets == hypersurface(MaxPlus(3)).facets == ()
    with pytest.raises(InputError, match="vanishes everywhere"):
        hypersurface(MaxPlus.zero)
    with pytest.raises(InputError, match="takes a tropical polynomial"):
        hypersurface("x + y")
    with pytest.raises(NotTropicalError, match="A quotient"):
        hypersurface(x / (x + y))
    with pytest.raises(InputError, match="tuple of 2 numbers"):
        _ = (1, 2, 3) in hypersurface(x + y)


def test_a_large_subdivision_stops_at_a_limit():
    random = Random(1)
    with limits(generators=2000), pytest.raises(LimitError, match="The subdivision would cost"):
        surface(MaxPlus, {tuple(random.sample(range(99), 12)): 0 for _ in range(60)})


def test_the_collector_of_cycles_is_left_as_it_was():
    with pytest.raises(InputError):
        hypersurface(MaxPlus.zero)
    assert gc.isenabled()
    gc.disable()
    try:
        curve(MaxPlus.parse("x ⊕ y ⊕ 0"))
        assert not gc.isenabled()
    finally:
        gc.enable()
