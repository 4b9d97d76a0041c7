"""Values mean the same whether they come at once or in steps, and none is dropped or shifted."""

import pickle
from random import Random

import pytest
import sympy

from tests.general.literature import THEOREMS, M, form, m, n, polynomial, symbols_of
from tropsym import InfeasibleError, InputError, MaxPlus, Problem, UndecidableError, latex, minimize
from tropsym.general import DerivationError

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


@pytest.mark.parametrize("key", [a[1], "a1", s.e[2], a[M], a[k]])
def test_one_member_of_an_open_sum_is_refused(key):
    theorem = minimize(polynomial(s), {X: (0, 1)})
    for whole in theorem, theorem.problem, theorem.minimum, theorem.bounds[X]:
        with pytest.raises(InputError, match=r"alone does not reach .* or use at_size first"):
            whole.subs({key: 5})


def test_one_member_takes_its_value_where_no_open_sum_hides_it():
    total = T.sum(a[i], (i, 1, M))
    assert total.subs({a[1]: 5, M: 2}) == total.at_size(2).subs({a[1]: 5}) == a[2] + 5
    assert (a[0] + total).subs({a[0]: 5}) == total + 5
    assert (T.sum(a[i] * b[k], (i, 1, 2), (k, 1, N))).subs({a[1]: 5}).subs({a[2]: 0, b: [1]}) == T(6)
    assert T.sum(X ** s.e[i], (i, -1, M)).subs({s.e[-1]: 2, s.e[0]: 3, M: 0}) == X**2 + X**3
    assert polynomial(s).subs({s.e[i]: 2}) == T.sum(a[i] * X**2, (i, 1, M))


@pytest.mark.parametrize("key", ["a12", s.A[0, 1]])
def test_one_entry_of_a_matrix_symbol_is_refused(key):
    with pytest.raises(InputError, match="alone does not reach A"):
        s.A.eigenvalue().subs({key: 5})
    assert (s.A[0, 1] * s.A[1, 0]).subs({s.A[0, 1]: 5}) == 5 * s.A[1, 0]


@pytest.mark.parametrize(("where", "value"), [(None, 5), (s.e[i] <= 1, -2)])
def test_a_solution_takes_values_while_the_signs_of_its_exponents_are_open(where, value):
    f = T.sum(a[i] * X ** s.e[i], (i, 1, M), where=where)
    solution = minimize(f, {X: (s.lo, s.hi)}).at_size(2).subs({s.lo: s.r}).subs({s.r: 0})
    assert solution.conditions == (T(0) <= s.hi,)
    assert solution.subs({s.hi: 3}).subs({a: [1, 5], s.e: [-1, 2]}).value == value
    assert solution.subs({a[1]: 1, s.e[1]: -1}).subs({a[2]: 5, s.hi: 3}).subs({s.e[2]: 2}).value == value
    assert solution.subs({a: b}).subs({b: [1, 5]}).subs({s.hi: 3, s.e: [-1, 2]}).value == value
    with pytest.raises(InfeasibleError):
        solution.subs({s.hi: -1})
    further = lambda: solution.then_minimize(X), lambda: solution.then_maximize(X)
    for tool in solution.verify, solution.cases, lambda: latex(solution, theorem=True), *further:
        with pytest.raises(UndecidableError, match="Cannot decide"):
            tool()


def test_a_solution_shows_its_value_while_its_point_is_open():
    limit = T.sum(b[i] * X ** s.w[i], (i, 1, M), where=s.w[i] <= 1) <= 0
    solution = minimize(T.sum(a[i], (i, 1, M)), [X], subject_to=[limit]).subs({a: [1, 5]})
    assert repr(solution).endswith("μ = 5")


def test_a_solution_remembers_where_its_lists_start():
    f = T.sum(a[i] * X, (i, 1, M), where=i > 1)
    solution = minimize(f, {X: (s.lo, None)}).at_size(3).subs({s.lo: 0})
    assert solution.subs({a: [9, 1, 2]}).value == solution.subs(a2=1).subs(a3=2).value == 2


def test_a_list_reaches_the_members_that_came_in_with_a_value():
    solution = minimize(form(s.x, s.A, s.x), [s.x]).subs({s.A: [[b[1], 0], [0, b[2]]]})
    assert solution.subs({b: [3, 7]}).value == 7


def test_a_general_solution_puts_in_the_optimal_value_after_at_size():
    theorem = minimize(form(s.x, s.A, s.x), {s.x: (s.g, s.h)}, subject_to=[s.B @ s.x <= s.x])
    rest = {s.B: [[-1, 0], [-2, 0]], s.g: [0, 0], s.h: [5, 5]}
    expected = theorem.general_solution.subs({s.A: [[1, 2], [7, 4]], **rest})
    assert expected.matrix == T.matrix([[0, 0], [0, 0]])
    for found in theorem.general_solution.at_size(2), theorem.at_size(2).general_solution:
        halfway = pickle.loads(pickle.dumps(found.subs(rest).subs(a11=1, a12=2)))
        assert theorem.mu in halfway.matrix.free_symbols
        for last in halfway.subs(a21=7, a22=4), found.subs({s.A: [[1, 2], [7, 4]], **rest}):
            assert (last.matrix, last.lower, last.upper) == (expected.matrix, expected.lower, expected.upper)
        assert halfway.subs(a21=7, a22=4, mu=9).matrix == T.matrix([[0, 0], [-2, 0]])


def test_values_that_break_a_hypothesis_may_come_first():
    with pytest.raises(InfeasibleError):
        minimize(form(s.x, s.A, s.x), {s.x: (s.g, s.h)}).subs({s.h: [T.zero, 1]})
    theorem = minimize(THEOREMS["chebyshev"][0](s))
    assert theorem.subs({s.R: [[0, T.zero], [1, T.zero]]}).subs({s.d: [0, 3]}).value == 1
    with pytest.raises(DerivationError, match=r"at_size\(\{m: 3\}\)"):
        minimize(form(s.d, s.R, s.x), {s.x: (s.g, s.h)}).subs({s.h: [T.zero, 1]})


def drawn_case(random):
    """A problem, its sizes, and values for all else."""

    def numbers(count, low=-4, high=4):
        return [random.randint(low, high) for _ in range(count)]

    if random.random() < 0.3:
        C = T.matrix_symbol("C", m, n)
        f = form(s.x, s.A, s.x) + s.r * form(s.d, C, s.x)
        values = {s.A: [numbers(2), numbers(2)], C: [numbers(2), numbers(2)], s.d: numbers(2)}
        values |= {s.g: numbers(2, -4, 0), s.r: random.randint(-4, 4)}
        return Problem(f, {s.x: (s.g, None)}), {n: 2, m: 2}, values
    first, second = numbers(2, -1, 2)
    sizes = {M: max(first, 0) + random.randint(1, 2), N: max(second, 0) + random.randint(1, 2)}
    count = sizes[M] - first + 1
    f = random.choice(
        [
            T.sum(a[i] * X ** s.e[i], (i, first, M)) + T.sum(b[i] / X, (i, second, N)),
            T.sum(a[i] * b[k] * X ** s.e[i], (i, first, M), (k, second, N)),
            T.sum(a[i] * X ** s.e[i] * T.sum(b[i], (i, second, N)), (i, first, M), where=s.e[i] <= 1),
        ]
    )
    values = {a: numbers(count), b: numbers(sizes[N] - second + 1), s.e: numbers(count, -2, 1)}
    return Problem(f, {X: (s.lo, 3)}), sizes, values | {s.lo: random.randint(-4, 0)}


@pytest.mark.parametrize("seed", range(20))
def test_values_in_steps_give_what_they_give_at_once(seed):
    random = Random(seed)
    problem, sizes, values = drawn_case(random)
    theorem, expected = minimize(problem), minimize(problem.subs(values | sizes)).minimum
    assert theorem.subs(values).minimum == theorem.minimum.subs(values) == expected
    for whole in theorem, theorem.minimum:
        steps = [*({key: value} for key, value in (values | sizes).items()), None]
        random.shuffle(steps)
        try:
            for step in steps:
                has_size = not hasattr(whole, "at_size")
                whole = whole.subs(step) if step else whole if has_size else whole.at_size(sizes)
        except InputError as error:
            assert "Give a dict" in str(error)
        else:
            assert getattr(whole, "minimum", whole) == expected
