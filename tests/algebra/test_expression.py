import copy
import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given
from sympy import Rational as Q

import tropsym
from tests.expressions import NAMES, build, float_value, points, trees
from tropsym import (
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    NotTropicalError,
    OperationError,
    TropicalAdd,
    UndecidableError,
)

x, y, a, b = MaxPlus.symbols("x y a b")
every_semifield = pytest.mark.parametrize("T", [MaxPlus, MinPlus, MaxTimes, MinTimes], ids=str)


@every_semifield
@given(trees, points)
def test_every_form_of_an_expression_has_its_value(T, tree, point):
    f, expected = build(T, tree), pytest.approx(float_value(T, tree, point), abs=1e-9)
    for form in f, build(T, tree, evaluate=False), sympy.expand(f), sympy.simplify(f):
        assert float(form.subs(point)) == expected
    assert (
        float(f.conventional().xreplace({sympy.Symbol(n): sympy.Rational(v) for n, v in point.items()}))
        == expected
    )
    assert sympy.lambdify(T.symbols(NAMES), f, "math")(*(float(point[name]) for name in NAMES)) == expected
    assert float(T.from_conventional(f.conventional()).subs(point)) == expected


@every_semifield
@given(trees)
def test_an_expression_survives_being_taken_apart(T, tree):
    f = build(T, tree)
    assert all(node.func(*node.args) == node for node in sympy.preorder_traversal(f) if node.args)
    for form in f, build(T, tree, evaluate=False):
        assert pickle.loads(pickle.dumps(form)) == copy.deepcopy(form) == form
        assert hash(pickle.loads(pickle.dumps(form))) == hash(form)


@every_semifield
@given(trees)
def test_expanding_and_simplifying_keep_the_function(T, tree):
    f = build(T, tree)
    assert f.equals(f.expand())
    assert f.equals(f.simplify())
    assert not f.equals(f * 5)


def test_srepr_is_the_code_that_builds_the_expression(T):
    f = T.parse("2 x^-1 (y ⊕ 3)^(1/2) ⊕ [1 + √2]")
    assert eval(sympy.srepr(f), {**vars(sympy), **vars(tropsym)}) == f


def test_a_plain_number_is_a_value_of_the_semifield():
    assert [f.subs(x, 2).conventional() for f in (0 * x, 1 * x, MaxPlus.zero * x)] == [2, 3, -sympy.oo]
    assert 0 * x == x != 1 * x
    assert (0 + x).conventional() == sympy.Max(0, sympy.Symbol("x"))
    assert Q(1, 2) * x == np.float64(0.5) * x == x * 0.5
    assert MaxPlus(0.1) * 0.2 * x == 0.3 * x
    assert x ** (1 / 3) == x ** Q(1, 3)


def test_a_bare_symbol_stays_tropical_when_it_is_replaced(T):
    t = T.symbols("t")
    assert t.subs(t, 2) == t.subs({t: 2}) == t.xreplace({t: 2}) == sympy.Tuple(t).subs(t, 2)[0] == T(2)


def test_a_sum_of_symbols_stays_and_commutes():
    assert isinstance(a + b, TropicalAdd)
    assert a + b == b + a != a * b


def test_equals_is_about_functions():
    assert ((x + 0) ** 2).equals(x**2 + 0)
    assert (x + 0) ** 2 != x**2 + 0
    assert not ((x + 0) ** 2).equals(x**2 + 1 * x + 0)
    assert (x * y / (x + y)).equals((x**-1 + y**-1) ** -1)
    assert not (x + Q(1, 10**30) * x ** Q(1, 2) + 0).equals(x + 0)


def test_equals_with_ordinary_symbols_proves_refutes_or_says_that_it_cannot():
    c, p = sympy.Symbol("a"), sympy.Symbol("p", positive=True)
    assert (x * sympy.Max(c, 1)).equals(a * x + 1 * x)
    assert ((x + y) ** p).equals(x**p + y**p)
    assert ((x + 3 / p) ** p).equals(x**p + 3)
    assert not (x**p).equals(x ** (2 * p))
    with pytest.raises(UndecidableError):
        (MaxPlus(sympy.sin(c)) + 1).equals(1)


def test_simplify_drops_what_never_matters(T):
    assert T.parse("a ⊕ b ⊕ a^(1/2) b^(1/2)").simplify() == T.parse("a ⊕ b")
    assert sympy.simplify(T.parse("(x ⊕ y ⊕ z)^1000000")) == T.parse("x^1000000 ⊕ y^1000000 ⊕ z^1000000")


def test_expand_is_formal():
    assert sympy.expand((x + 0) ** 2) == x**2 + x + 0
    assert ((x + y) ** Q(1, 2)).expand() == x ** Q(1, 2) + y ** Q(1, 2)


def test_powers_of_zero(T):
    assert T.zero**0 == T.one
    assert T.zero**2 == T.zero
    with pytest.raises(InputError, match="no inverse"):
        T.zero**-1


def test_terms_by_all_symbols_or_by_some():
    x2, x10 = MaxPlus.symbols("x2 x10")
    assert (3 * x10 + x2**-1).terms() == {(0, 1): MaxPlus(3), (-1, 0): MaxPlus(0)}
    assert (a * x + b * x + y / (a + b)).terms(x) == {(1,): a + b, (0,): y / (a + b)}
    assert MaxPlus.zero.terms() == {}
    with pytest.raises(NotTropicalError, match="divides by the sum x ⊕ y"):
        ((x + y) ** -1).terms()


def test_lambdify_works_on_arrays_and_awkward_names():
    assert sympy.lambdify(x, 3 + x)(np.array([1, 5])).tolist() == [3, 5]
    keyword, t = MinTimes.symbols("lambda t")
    assert sympy.lambdify([keyword, t], 4 / keyword + t**2)(np.array([1, 8]), 1).tolist() == [1, 0.5]


def test_substitution_goes_by_name_and_never_evaluates_text():
    f = 2 * x / y
    assert f.subs(sympy.Symbol("x"), 1) == f.subs("x", "1") == 3 / y
    assert f.subs({x: y, y: x}, simultaneous=True) == 2 * y / x
    assert f.subs(x, a + b) == 2 * (a + b) / y
    assert (sympy.Symbol("c") * f).subs("c", a + b) == f * (a + b)
    with pytest.raises(tropsym.ParseError):
        f.subs(x, "__import__('os')")


def test_spellings_that_are_typeset_alike_are_one_symbol():
    assert MaxPlus.symbols("x1") == MaxPlus.symbols("x_1") == MaxPlus.symbols("x₁") != MaxPlus.symbols("x01")
    assert MaxPlus.symbols("theta1") == MaxPlus.symbols("θ_1")
    with pytest.raises(InputError, match="typeset alike"):
        MaxPlus.from_conventional(sympy.Symbol("x1") + sympy.Symbol("x_1"))


def test_approximations():
    assert float(MaxTimes(2) ** Q(1, 2)) == 2**0.5
    assert f"{MaxPlus(Q(3, 7)):.3f}" == "0.429"
    assert sympy.N(Q(1, 4) * x) == sympy.Symbol("x") + 0.25


@pytest.mark.parametrize("mix", [lambda t: x + t, lambda t: x * t, lambda t: x <= t, lambda t: x.subs(x, t)])
def test_mixing_semifields_names_both(mix):
    assert MinPlus.symbols("x") != x
    with pytest.raises(OperationError, match=r"MaxPlus.*MinPlus"):
        mix(MinPlus.symbols("x"))


@pytest.mark.parametrize(
    ("operation", "reason"),
    [
        (lambda: x - y, "no subtraction"),
        (lambda: 1 - x, "no subtraction"),
        (lambda: -x, "no negation"),
        (lambda: abs(x), "ordinary arithmetic"),
        (lambda: y * sympy.Expr(x), "ordinary function"),
        (lambda: x**y, "exponent is an ordinary"),
        (lambda: x < y, "Strict"),
        (lambda: 0 <= x <= 1, "cannot chain"),
        (lambda: sympy.Add(x, x), "ordinary arithmetic"),
        (lambda: sympy.Mul(2, x), "ordinary arithmetic"),
    ],
)
def test_what_does_not_exist_is_explained(operation, reason):
    with pytest.raises(OperationError, match=reason):
        operation()


@pytest.mark.parametrize(
    ("T", "value"), [(MaxTimes, -1), (MaxTimes, 1 - sympy.sqrt(2)), (MinTimes, 0), (MaxPlus, sympy.oo)]
)
def test_a_value_outside_the_semifield_is_refused(T, value):
    with pytest.raises(InputError, match=f"not an element of the semifield {T.name}"):
        value * T.symbols("x")


def test_constraints_follow_the_order_of_the_semifield(T):
    t = T.symbols("t")
    assert bool((t <= 3).subs(t, 2)) == (T.addition == "max") == bool((t <= 3).conventional().subs("t", 2))
    assert (Q(1, 2) <= t) == (t >= 0.5) == (T(0.5) <= t)
    assert T.zero <= T(2)
    assert isinstance(sympy.Eq(t, 2), tropsym.Equation)


def test_polynomial_checks_its_table():
    with pytest.raises(InputError, match="Row 2 has 1 exponents for 2 symbols"):
        MaxPlus.polynomial([1, 2], [[1, 0], [1]], [x, y])
    assert MaxPlus.polynomial(np.array([1.5, 2]), np.array([[1, 0], [0, -1]]), [x, y]) == 1.5 * x + 2 / y


def test_lambdify_does_not_wrap_around_on_integer_arrays():
    t = MaxTimes.symbols("t")
    assert sympy.lambdify(t, t**19 + 2)(np.array([10])).tolist() == [1e19]


def test_substitution_finds_part_of_a_sum_or_a_product():
    assert (2 * x * y * a + x).subs(x * y, b) == 2 * a * b + x
    assert (x + y + a).subs(x + y, b) == a + b


@pytest.mark.parametrize("text", ["(𝟘 ⊕ 3)^0", "(𝟘 x)^0", "(𝟘 x ⊕ 2)^-1", "𝟘 x^-1 ⊕ 2"])
def test_zero_in_an_unevaluated_expression_has_its_conventional_form(T, text):
    assert T.parse(text, evaluate=False).conventional() == T.parse(text).value
