import pytest
from sympy import Symbol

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
