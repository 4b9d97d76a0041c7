"""Values mean the same whether they come at once or in steps, and none is dropped or shifted."""

import pytest
import sympy

from tests.general.literature import M, symbols_of
from tropsym import InputError, MaxPlus, minimize

s, T = symbols_of(MaxPlus), MaxPlus
a, b, X = s.a, T.family("b"), s.X
i, k = sympy.symbols("i k", integer=True)
N = sympy.Symbol("N", integer=True, positive=True)


@pytest.mark.parametrize(("last", "values"), [(N, [10, 2]), (M, [10])])
def test_a_list_starts_with_the_inner_of_two_sums_with_one_index(last, values):
    theorem = minimize(T.sum(a[i] * X**i, (i, 0, M)) + T.sum(b[i] / X, (i, 1, last)), [X])
    assert theorem.minimum.subs({a: [0, 0], b: values}) == T(5)


@pytest.mark.parametrize("first", [0, -1])
def test_a_list_covers_the_members_of_a_sum_that_is_written_out(first):
    f = T.sum(a[i] * b[k], (i, first, M - 1), (k, 1, N)).subs({M: first + 2})
    assert f.subs({a: [9, 2], b: [0]}) == T(9)
    assert f.subs({a: b, b: a}).subs({b: [9, 2], a: [0]}) == T(9)
    with pytest.raises(InputError, match="No sum tells where the list for a starts"):
        f.subs({a: [9, 2, 1]})


def test_a_list_reaches_the_members_in_a_known_matrix():
    f = (s.q.conjugate() @ s.p).subs({s.p: [a[1], a[2]]})
    assert (
        f.subs({a: [1, 5], s.q: [0, 0]}).subs({a: [1, 5]}) == f.subs({a: [1, 5]}).subs({s.q: [0, 0]}) == T(5)
    )


@pytest.mark.parametrize(
    "f",
    [
        (T.sum(a[i], (i, 0, M)) + T.sum(a[i], (i, 1, N))).subs({M: 1}),
        a[0] + T.sum(a[i], (i, 1, M)),
        T.sum(a[i + 1], (i, 0, M)),
    ],
)
def test_a_list_with_two_possible_starts_is_refused(f):
    with pytest.raises(InputError, match=r"may start at \d, as its sums do, or at \d.*Give a dict"):
        f.subs({a: [9, 2]})


@pytest.mark.parametrize(
    ("f", "values"),
    [
        (T.sum(a[i], (i, 1, 2)), {a: [1, 2, 9]}),
        (T.sum(a[i], (i, 0, M - 1)), {a: [1, 2, 9], M: 2}),
        (T.sum(a[M - i], (i, 0, M)), {a: [1, 2, 9], M: 1}),
        (T.sum(a[i, k], (i, 1, M), (k, 1, M)), {a: [[1, 2, 9], [3, 4, 9]]}),
    ],
)
def test_no_entry_of_a_list_lies_beyond_the_sums(f, values):
    with pytest.raises(InputError, match="which no sum reaches"):
        f.subs(values)


def test_a_square_table_serves_a_triangle():
    assert T.sum(a[i, k], (i, 1, M), (k, 1, i - 1)).subs({a: [[9, 9], [2, 9]], M: 2}) == T(2)


def test_a_member_may_stand_beside_a_list_but_not_against_it():
    f = a[0] + T.sum(a[i] ** i, (i, 1, M))
    assert f.subs({a: [1, 4], a[0]: 5}) == T(8)
    with pytest.raises(InputError, match="a1 is given as 5, but the values of a have 1"):
        f.subs({a: [1, 4], a[0]: 5, a[1]: 5})
