from itertools import permutations
from random import Random

import pytest
import sympy

from tests.convexity.samples import table, values
from tropsym import InputError, MaxPlus, UndecidableError, by_cases


def test_a_matrix_is_singular_unless_one_permutation_is_best(T):
    random = Random(T.name)
    for _ in range(80):
        size = random.randint(1, 5)
        rows = table(random, size, size)
        picks = ([row[j] for row, j in zip(rows, order, strict=True)] for order in permutations(range(size)))
        weights = [sum(pick) for pick in picks if None not in pick]
        assert T.matrix(values(T, rows)).is_singular() is (not weights or weights.count(max(weights)) > 1)


def test_a_large_matrix_becomes_singular_by_a_repeated_row():
    random = Random(1)
    rows = [random.sample(range(10**9), 60) for _ in range(60)]
    assert not MaxPlus.matrix(rows).is_singular()
    assert MaxPlus.matrix([[entry + 7 for entry in rows[1]], *rows[1:]]).is_singular()


def test_symbols_are_decided_for_all_values_or_by_cases():
    a, b = MaxPlus.symbols("a b")
    assert MaxPlus.matrix([[a, 1 * a], [b, 1 * b]]).is_singular()
    assert not MaxPlus.matrix([[a, 1 * a], [b, 2 * b]]).is_singular()
    assert not MaxPlus.matrix([[a, b], [MaxPlus.zero, a]]).is_singular()
    with pytest.raises(UndecidableError, match="singular only where"):
        MaxPlus.matrix([[sympy.Symbol("d", nonnegative=True), 0], [0, 0]]).is_singular()
    cases = by_cases(MaxPlus.matrix([[a, 1], [2, 0]]).is_singular)
    for value in 2, 3, 4:
        found = {case.result for case in cases if all(c.subs({a: value}) for c in case.conditions)}
        assert found == {value == 3}


def test_only_a_square_matrix_can_be_singular():
    with pytest.raises(InputError, match="square"):
        MaxPlus.matrix([[1, 2]]).is_singular()


def test_an_open_question_of_singularity_names_the_call_that_finds_the_tie():
    with pytest.raises(UndecidableError, match=r"by_cases\(A.is_singular\)"):
        MaxPlus.matrix([["a", "b"], [0, 0]]).is_singular()
