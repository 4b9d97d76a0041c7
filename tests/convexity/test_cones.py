from random import Random

import pytest
import sympy
import z3

from tests.convexity import samples
from tests.convexity.samples import at_most, is_possible, known, levels, table, terms, values
from tropsym import InputError, LimitError, MaxPlus, MinPlus, OperationError, cone, limits

A = [[None, None, 0], [0, None, None], [0, None, None], [None, None, 0]]
B = [[2, None, None], [None, 0, 0], [None, None, 2], [0, -1, None]]


def cone_of(T, left, right):
    return cone(T.matrix(values(T, left)), T.matrix(values(T, right)))


def solves(left, right, x):
    return z3.And([at_most(terms(a, x), terms(b, x)) for a, b in zip(left, right, strict=True)])


def test_a_cone_with_four_rays(T):
    assert cone_of(T, A, B).rays == tuple(values(T, [(None, 0, None), (0, None, 0), (0, 0, -2), (0, 3, 2)]))


def test_the_rays_generate_exactly_the_solutions_and_none_is_redundant(T):
    random = Random(T.name)
    for _ in range(12):
        height, width = random.randint(1, 4), random.randint(1, 4)
        left, right = table(random, height, width), table(random, height, width)
        found = cone_of(T, left, right)
        rays = levels(T, found.rays)
        x = samples.unknowns("x", width)
        assert not is_possible(solves(left, right, x) != samples.is_combination(rays, x))
        assert not any(samples.spans(rays[:k] + rays[k + 1 :], ray) for k, ray in enumerate(rays))
        for point in table(random, 2, width):
            assert (values(T, [point])[0] in found) == is_possible(solves(left, right, known(point)))


def test_rays_that_tie_alike_in_different_rows_are_both_kept():
    left = [[None, 1, 1, None], [-2, -1, 0, -1], [-1, None, 2, 2], [-1, 0, 0, 2]]
    right = [[None, 4, -5, None], [-2, -4, 4, None], [6, 4, None, -5], [8, 1, None, -9]]
    rays, x = levels(MaxPlus, cone_of(MaxPlus, left, right).rays), samples.unknowns("x", 4)
    assert not is_possible(solves(left, right, x) != samples.is_combination(rays, x))


def test_ties_between_irrational_entries_are_found_by_value():
    long, short, o = sympy.sqrt(3 + 2 * sympy.sqrt(2)), 1 + sympy.sqrt(2), MaxPlus.zero
    line = cone(MaxPlus.matrix([[0, o], [o, short]]), [[o, long], [0, o]])
    assert len(line.rays) == 1 and (short, 0) in line


def test_a_cone_can_be_everything_or_one_point(T):
    assert len(cone_of(T, [[1, 2, None]], [[1, 2, None]]).rays) == 3
    nothing = cone_of(T, [[1, 1]], [[0, 0]])
    assert nothing.rays == () and (T.zero, T.zero) in nothing and (1, 1) not in nothing


def test_bad_input_is_named():
    row = MaxPlus.matrix([[0, 1]])
    with pytest.raises(InputError, match="two tropical matrices"):
        cone([[0]], [[0]])
    with pytest.raises(InputError, match="1×2 and 2×1"):
        cone(row, row.T)
    with pytest.raises(InputError, match="Give a values"):
        cone(row, [["a", 0]])
    with pytest.raises(OperationError, match="Cannot mix"):
        cone(row, MinPlus.matrix([[0, 1]]))


def test_too_many_rays_stop_at_a_limit():
    random = Random(1)
    left, right = ([[random.randint(0, 99) for _ in range(40)] for _ in range(30)] for _ in range(2))
    with limits(terms=20_000), pytest.raises(LimitError, match="The rays would cost"):
        cone_of(MaxPlus, left, right)
