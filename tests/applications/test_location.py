import pickle
import random
from itertools import product

import pytest
import sympy
from sympy import Rational as R

from tropsym import InputError, LimitError, MaxPlus, derive
from tropsym.applications import minimax_location

NORMS = {"chebyshev": max, "rectilinear": sum}


def test_the_rectilinear_centre_is_the_published_segment():
    centre = minimax_location([(1, 1), (6, 1), (6, 6), (3, 4)], metric="rectilinear")
    assert centre.value == 5 == derive(centre.problem).solution.value
    assert centre.interval("x1") == sympy.Interval(R(7, 2), R(11, 2))
    assert centre.contains([R(7, 2), R(7, 2)]) and centre.contains([R(11, 2), R(3, 2)])
    assert not centre.contains([4, 4])
    assert centre.deciding_rows == (0, 2)


@pytest.mark.parametrize("metric", NORMS)
@pytest.mark.parametrize("seed", range(9))
def test_no_point_of_a_grid_is_better_and_the_best_are_contained(metric, seed):
    r, dimension = random.Random(seed), seed % 3 + 1
    points = [[r.randint(-1, 4) for _ in range(dimension)] for _ in range(4)]
    weights, addends = ([r.randint(low, 2) for _ in points] for low in (0, -2))
    centre = minimax_location(points, metric=metric, weights=weights, addends=addends, bounds=(0, 2))

    def distances(place):
        return [NORMS[metric](abs(x - p) for x, p in zip(place, point, strict=True)) for point in points]

    def costs(place):
        return [w * d + c for w, d, c in zip(weights, distances(place), addends, strict=True)]

    best = list(centre.point().values())
    assert list(centre.distances) == distances(best)
    assert max(costs(best)) == centre.value and centre.verify()
    for place in product([R(k, 2) for k in range(5)], repeat=dimension):
        assert max(costs(place)) >= centre.value
        assert centre.contains(place) == (max(costs(place)) == centre.value)
        assert not centre.contains(place) or all(
            costs(place)[i] == centre.value for i in centre.deciding_rows
        )


def test_two_symbolic_points_are_half_their_distance_from_the_centre():
    x1, y1, x2, y2 = sympy.symbols("x1 y1 x2 y2")
    centre = minimax_location([(x1, y1), (x2, y2)], metric="rectilinear")
    assert [x.name for x in centre.unknowns] == ["u1", "u2"]
    assert centre.minimum.equals(MaxPlus.from_conventional((abs(x1 - x2) + abs(y1 - y2)) / 2))
    placed = pickle.loads(pickle.dumps(centre)).subs({x1: 0, y1: 0, x2: 2, y2: 4})
    assert (placed.metric, placed.distances) == ("rectilinear", (3, 3))


def test_a_symbolic_box_has_its_condition():
    centre = minimax_location([0, 4], bounds=sympy.symbols("g h"))
    g, h = MaxPlus.symbols("g h")
    assert centre.conditions == (g <= h,)
    assert centre.subs({g: 3, h: 5}).distances == (3, 1)


def test_irrational_coordinates_stay_exact():
    assert minimax_location([0, sympy.sqrt(2)]).distances == (sympy.sqrt(2) / 2,) * 2


def test_another_metric_is_refused():
    with pytest.raises(InputError, match="'chebyshev' or 'rectilinear'"):
        minimax_location([(0, 0)], metric="euclidean")


def test_rectilinear_distance_in_many_dimensions_meets_the_limit():
    with pytest.raises(LimitError, match="rectilinear"):
        minimax_location([[0] * 60], metric="rectilinear")
