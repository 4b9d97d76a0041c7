from fractions import Fraction
from itertools import combinations
from math import inf

import numpy as np
import pytest
import sympy

from tests.matrices.samples import carried, cycle_means, samples, series, value, with_symbols
from tropsym import InputError, MaxPlus, UndecidableError


def generic(T, size):
    return T.matrix([T.symbols(f"a{i + 1}(1:{size + 1})") for i in range(size)])


def test_the_example_of_baccelli_cohen_olsder_and_quadrat():
    matrix = MaxPlus.matrix([[3, 7], [2, 4]])
    assert matrix.eigenvalue() == MaxPlus(Fraction(9, 2))
    assert matrix.eigenvectors() == (MaxPlus.matrix([0, Fraction(-5, 2)]),)


def test_the_eigenvalue_is_the_greatest_cycle_mean(T):
    for seed, rows in enumerate(samples(40)):
        expected = T(value(T, max(cycle_means(rows).values(), default=-inf)))
        symbolic, values = with_symbols(T, rows, seed)
        assert carried(T, rows).eigenvalue() == expected
        assert seed % 3 or symbolic.eigenvalue().subs(values) == expected


def test_the_eigenvectors_are_the_critical_columns_without_multiples(T):
    for rows in samples(40):
        if means := cycle_means(rows):
            best = max(means.values())
            star = series([[w - best for w in row] for row in rows])
            critical = sorted({node for cycle, mean in means.items() if mean == best for node in cycle})
            firsts = [
                j for j in critical if not any(i < j and star[i][j] + star[j][i] == 0 for i in critical)
            ]
            assert carried(T, rows).eigenvectors() == tuple(carried(T, star)[:, j] for j in firsts)


def supported_eigenvalues(rows):
    """An eigenvector's support is closed under predecessors, and all of it leads to its heaviest cycles."""
    nodes, reach, means = range(len(rows)), series(rows), cycle_means(rows)
    found = {-inf for column in zip(*rows, strict=True) if max(column) == -inf}
    for support in (set(s) for size in nodes for s in combinations(nodes, size + 1)):
        inside = {cycle: mean for cycle, mean in means.items() if support >= set(cycle)}
        if inside and all(i in support for j in support for i in nodes if rows[i][j] > -inf):
            heaviest = [cycle[0] for cycle, mean in inside.items() if mean == max(inside.values())]
            if all(any(reach[i][j] > -inf for j in heaviest) for i in support):
                found.add(max(inside.values()))
    return sorted(found, reverse=True)


def test_a_reducible_matrix_has_all_its_eigenvalues(T):
    for rows in samples(40):
        matrix = carried(T, rows)
        assert matrix.eigenvalues() == tuple(T(value(T, w)) for w in supported_eigenvalues(rows))
        for eigenvalue in matrix.eigenvalues():
            vectors = matrix.eigenvectors(eigenvalue)
            assert vectors
            assert all(matrix @ v == eigenvalue * v and T.sum(v) != T.zero for v in vectors)


def test_without_a_cycle_the_eigenvectors_are_those_of_the_zero_columns():
    for entry in 1, "a":
        matrix = MaxPlus.matrix([[-inf, entry], [-inf, -inf]])
        assert (matrix.eigenvalue(), matrix.eigenvectors()) == (MaxPlus.zero, (MaxPlus.matrix([0, -inf]),))


def test_a_cycle_mean_that_is_no_eigenvalue_is_refused():
    with pytest.raises(InputError, match=r"1 is not an eigenvalue.* has 2\."):
        MaxPlus.matrix([[2, 0], [-inf, 1]]).eigenvectors(1)


def test_a_large_matrix_meets_its_eigenvalue_equation(T):
    matrix = T.matrix(np.random.default_rng(2).integers(1, 999, (30, 30)) / 10)
    (vector,) = matrix.eigenvectors()
    assert matrix @ vector == matrix.eigenvalue() * vector


@pytest.mark.parametrize(("size", "count"), [(2, 3), (3, 8), (4, 24), (5, 89), (6, 415)])
def test_the_generic_eigenvalue_has_a_term_for_each_cycle(size, count):
    assert len(generic(MaxPlus, size).eigenvalue().operands) == count


def test_symbolic_eigenvectors_are_given_where_the_critical_cycles_are_fixed(T):
    a, b, c = T.symbols("a b c")
    matrix = T.matrix([[T.zero, a, c], [b, T.zero, T.zero], [T.zero, T.zero, T.zero]])
    assert matrix.eigenvectors() == (T.matrix([T.one, (b / a) ** sympy.S.Half, T.zero]),)
    assert len(T.matrix([[a, b], [T.zero, a]]).eigenvectors()) == 2
    assert T.matrix([[a + b]]).eigenvectors() == (T.matrix([T.one]),)


def test_what_turns_on_the_symbols_is_undecidable():
    with pytest.raises(UndecidableError, match="cycle="):
        generic(MaxPlus, 2).eigenvectors()
    with pytest.raises(UndecidableError, match=r"which of . and . is greater"):
        MaxPlus.matrix([["a", 0], [-inf, "b"]]).eigenvalues()


def test_a_named_cycle_gives_a_closed_form_with_conditions(T):
    matrix = generic(T, 3)
    vector = matrix.eigenvector(cycle=[0, 1])
    assert len(vector.conditions) == 7
    assert (matrix @ vector).equals(matrix.eigenvalue() * vector)


@pytest.mark.parametrize(
    ("cycle", "words"),
    [([0], "not critical"), ([0, 1], "not a cycle"), ([0, 0], "distinct"), ([2], "0 to 1")],
)
def test_a_wrong_cycle_is_refused(cycle, words):
    with pytest.raises(InputError, match=words):
        MaxPlus.matrix([[1, 0], [-inf, 2]]).eigenvector(cycle=cycle)
