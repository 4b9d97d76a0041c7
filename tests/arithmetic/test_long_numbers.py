"""Numbers that are longer than Python turns into text, and within the limit on digits."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import tropsym
from tropsym import DivergenceError, InfeasibleError, InputError, MaxPlus, MaxTimes, latex, minimize

N = 10**5000 + 7
DIGITS = str(Decimal(N))
x, u = MaxPlus.symbols("x"), MaxTimes.symbols("u")


def test_a_long_bound_is_printed_in_the_value_the_point_and_the_report():
    solution = minimize(x + 1 / x, {x: (N, None)})
    assert str(solution.value) == sympy.latex(solution.value) == DIGITS
    assert str(solution.point()) == f"{{x: {DIGITS}}}"
    assert DIGITS[:40] in latex(solution)
    assert str(MaxPlus(Fraction(-3, N)).value) == f"-3/{DIGITS}"
    assert pickle.loads(pickle.dumps(solution)).verify()


@pytest.mark.parametrize("expr", [N * x, x**N, Fraction(1, N) * x + 2, x <= -N], ids=range(4))
def test_text_srepr_and_pickles_read_back(expr):
    assert MaxPlus.parse(str(expr)) == pickle.loads(pickle.dumps(expr)) == expr
    assert (
        eval(sympy.srepr(expr), {**vars(sympy), **{n: getattr(tropsym, n) for n in tropsym.__all__}}) == expr
    )


def test_long_numbers_equal_sympys_own_inside_any_expression():
    ours, theirs = MaxPlus(N).value, sympy.Integer(N)
    for build in (sympy.FiniteSet, lambda n: sympy.Tuple(1 / n, n), lambda n: sympy.log(n, evaluate=False)):
        assert {build(ours)} == {build(theirs)}
        assert build(theirs) == build(ours) != build(theirs + 1)
    assert sympy.Tuple(MaxPlus(Fraction(1, N)).value) == sympy.Tuple(1 / theirs)
    root = MaxTimes(10**5000) ** sympy.S.Half * u
    assert root == 10**2500 * u == MaxTimes.parse(str(root))


def test_the_root_of_a_long_number_is_solved_and_shown():
    solution = minimize(u + N / u)
    assert solution.value**2 == N
    assert "2500" in str(solution)


def test_a_star_holds_long_numbers():
    assert MaxPlus.matrix([[0, N], [-N - 1, 0]]).star()[0, 1].value == N
    assert DIGITS in "".join(str(MaxTimes.matrix([[0, N], [0, 0]]).star()).split())


@pytest.mark.parametrize(
    ("work", "error"),
    [
        (lambda: MaxPlus.matrix([[0, N], [N, 0]]).star(), DivergenceError),
        (lambda: MaxPlus.matrix([[1, 2], N]), InputError),
        (lambda: MaxPlus.matrix([1, 2])[N], IndexError),
        (lambda: MaxPlus(sympy.I * N), InputError),
        (lambda: MaxTimes(-N), InputError),
        (lambda: minimize(x, {x: (N, 0)}), InfeasibleError),
    ],
)
def test_a_message_can_name_a_long_number(work, error):
    with pytest.raises(error, match="0000000000"):
        work()


def test_a_stored_long_number_opens():
    stored = pickle.loads(
        (Path(__file__).parents[1] / "data" / "stored" / "long-numbers.pickle").read_bytes()
    )
    assert stored == [MaxPlus(Fraction(1, 10**700)) * x, MaxTimes(10**700 + 7) ** sympy.S.Half]


def test_long_numbers_inside_irrational_and_symbolic_values_are_stored():
    names = {**vars(sympy), **{name: getattr(tropsym, name) for name in tropsym.__all__}}
    for expr in (
        MaxPlus(-N * sympy.Symbol("p")) * x + x ** (N * sympy.sqrt(2)),
        MaxTimes(N * 6) ** sympy.Rational(1, 3) * u,
    ):
        assert pickle.loads(pickle.dumps(expr)) == expr
    value = MaxPlus(-N * sympy.sqrt(2) + sympy.Rational(1, N))
    assert eval(sympy.srepr(value), names) == value
