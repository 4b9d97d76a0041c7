import pytest
from sympy import Symbol, symbols

from tropsym import chebyshev_fit, minimax_location, rate_alternatives

p, q = Symbol("p", positive=True), Symbol("q", negative=True)


@pytest.mark.parametrize(
    "solve",
    [
        lambda p, q: chebyshev_fit([1, 2, 3], [p, 2, 3], weights=[p, 1, 1]),
        lambda p, q: chebyshev_fit([1, 1], [q, 5], bounds=(None, p)),
        lambda p, q: minimax_location([(p, 0), (q, 1)], weights=[p, 1], addends=[q, 0]),
        lambda p, q: rate_alternatives([[1, p, 1], [None, 1, q**2], [None, None, 1]]),
    ],
)
def test_the_users_own_symbols_stand_in_the_result(solve):
    general, values = solve(p, q), {p: 3, q: -2}
    assert general.value.free_symbols <= {p, q}
    assert general.value.subs(values).equals(solve(3, -2).value)
    assert general.subs(values).value == solve(3, -2).value


def test_the_sign_of_an_unknown_is_a_bound():
    t = Symbol("t", nonnegative=True)
    for fit in (
        chebyshev_fit([1, 1], [-3, -1], names=[t]),
        chebyshev_fit({"t": [1, 1]}, [-3, -1], bounds={t: (None, 5)}),
        minimax_location([-3, -1], names=[t], bounds=(None, 5)),
    ):
        assert (fit.value, fit.point()["t"], fit.deciding_rows) == (3, 0, (0,))


def test_positive_alternatives_are_rated_as_any_others():
    A = [[1, 3, 1, 1], [None, 1, 3, 1], [None, None, 1, 1], [None] * 4]
    declared, plain = (rate_alternatives(A, names=n) for n in (symbols("a:d", positive=True), "a b c d"))
    assert (declared.ratings, declared.ranges) == (plain.ratings, plain.ranges)
