"""`compact` gives the same function, never longer, and finds the forms that papers print."""

import pickle
import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.expressions import build, float_value, points, trees
from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes, TropicalSymbol, minimize
from tropsym.algebra.compacting import Lengths
from tropsym.algebra.printing.text import PlainPrinter

SEMIFIELDS = [MaxPlus, MinPlus, MaxTimes, MinTimes]
everywhere = pytest.mark.parametrize("T", SEMIFIELDS, ids=str)


def written(f):
    return sum(isinstance(node, TropicalSymbol) for node in sympy.preorder_traversal(f))


def span_problem(T=MaxPlus):
    """(1ᵀA x)(x⁻1) with g ≤ x ≤ h, for n = 3."""
    x, g, h = (T.symbols(f"{name}1:4") for name in "xgh")
    image = T.sum(T.symbols(f"a{i}{j + 1}") * x[j] for i in (1, 2, 3) for j in range(3))
    return minimize(image * T.sum(each**-1 for each in x), {x[j]: (g[j], h[j]) for j in range(3)})


def random_polynomial(T, rng, exponents):
    """Products of sums, multiplied out, with a few terms lost."""
    symbols = T.symbols("a b c d e f")

    def monomial():
        powers = [s ** rng.choice(exponents) for s in rng.sample(symbols, rng.choice([0, 1, 1, 1, 2]))]
        return T.product([*powers, rng.choice([T.one, T.one, T(2), T(3)])])

    terms = []
    for _ in range(rng.randint(1, 3)):
        sums = [[monomial() for _ in range(rng.randint(1, 3))] for _ in range(rng.randint(2, 3))]
        root = rng.choice([1, 1, Fraction(1, 2), Fraction(1, 3)])
        terms += [T.product(choice) ** root for choice in product(*sums) if rng.random() < 0.9]
    return T.sum([*terms, symbols[0]])


@everywhere
@pytest.mark.parametrize(
    "flat, short",
    [
        ("a x + a y + b x + b y", "(a + b)*(x + y)"),
        ("a^(1/3) b^(1/3) c^(-1/3)", "(a*b*c**(-1))**(1/3)"),
        ("a (x + y) + b x + b y", "(a + b)*(x + y)"),
        ("a/(x + y) + b/(x + y)", "(a + b)*(x + y)**(-1)"),
        ("(a x + a y)/(a z + a w)", "(w + z)**(-1)*(x + y)"),
        ("(a b)^(1/2) + (a c)^(1/2)", "(a*(b + c))**(1/2)"),
        ("a/b + b/a + a/c + c/a + b/c + c/b", "(a + b + c)*(a**(-1) + b**(-1) + c**(-1))"),
        ("a x + b", "a*x + b"),
        ("(x + y)^2", "(x + y)**2"),
    ],
)
def test_known_forms(T, flat, short):
    assert str(T.parse(flat).compact()) == short


def test_coefficients_are_factored_too():
    assert str(MaxPlus.parse("4 a x + 6 a y + 5 b x + 7 b y").compact()) == "(a + 1*b)*(4*x + 6*y)"


def test_a_term_may_be_written_twice():
    f = (MaxPlus.parse("(a + b + c)(x + y + z) + (c + d + e)(z + v + w)")).expand()
    assert (written(f), written(f.compact())) == (34, 12)


def test_the_minimum_of_the_span_problem():
    minimum = span_problem().minimum
    assert (written(minimum), written(minimum.compact())) == (63, 18)
    assert minimum.compact().equals(minimum)


def test_location_gets_its_textbook_formula():
    x, r, h = MaxPlus.symbols("x"), MaxPlus.symbols("r1:5"), MaxPlus.symbols("h1:5")
    far = MaxPlus.sum(w * point for w, point in zip(h, r, strict=True))
    near = MaxPlus.sum(w / point for w, point in zip(h, r, strict=True))
    short = minimize(far / x + near * x, [x]).minimum.compact()
    assert (short.base, short.exp) == (far * near, sympy.S.Half)


@everywhere
@pytest.mark.parametrize("seed", range(15))
def test_random_polynomials_and_quotients_keep_their_values(T, seed):
    rng = random.Random(seed)
    f = random_polynomial(T, rng, [1, 1, 1, -1, 2])
    if seed % 3 == 0:
        f /= random_polynomial(T, rng, [1])
    short = f.compact()
    assert Lengths()(short) <= Lengths()(f) and written(short) <= written(f)
    assert pickle.loads(pickle.dumps(short)) == short
    read = T.parse(str(short))
    ordinary = T.from_conventional(PlainPrinter({"notation": "conventional"}).doprint(short))
    for _ in range(4):
        point = {name: rng.choice([1, 2, 3, 8, Fraction(1, 2)]) for name in "abcdef"}
        assert short.subs(point) == read.subs(point) == ordinary.subs(point) == f.subs(point)
    if not T.is_multiplicative and seed % 3:
        assert short.equals(f)


@pytest.mark.parametrize("seed", range(20))
def test_a_symbol_that_could_be_zero_still_can(seed):
    rng = random.Random(seed)
    f = random_polynomial(MaxPlus, rng, [1, 2])
    point = {name: rng.choice([MaxPlus.zero, -1, 2, 5]) for name in "abcdef"}
    assert f.compact().subs(point) == f.subs(point)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(SEMIFIELDS), trees, points, st.booleans())
def test_any_tree_keeps_its_value(T, tree, point, evaluate):
    f = build(T, tree, evaluate)
    short = f.compact()
    assert Lengths()(short) <= Lengths()(f)
    assert float(short.subs(point)) == pytest.approx(float_value(T, tree, point))
    ordinary = short.conventional()
    value = ordinary.subs({s: point[s.name] for s in ordinary.free_symbols})
    assert float(value) == pytest.approx(float_value(T, tree, point))


@pytest.mark.parametrize("seed", range(25))
def test_symbolic_exponents_of_any_sign_keep_their_values(seed):
    rng = random.Random(seed)
    p, q, r = sympy.Symbol("p", positive=True), sympy.Symbol("q", negative=True), sympy.Symbol("r", real=True)
    f = random_polynomial(MaxPlus, rng, rng.sample([p, q, r, 1, p / (p - q), q / (p - q), 1 / r, p * r], 2))
    for sign in -1, 1:
        point = {name: rng.randint(-5, 5) for name in "abcdef"} | {"p": 2, "q": -3, "r": 5 * sign}
        assert f.compact().subs(point) == f.subs(point)


def test_only_a_positive_exponent_is_taken_out_of_a_sum():
    a, b = MaxPlus.symbols("a b")
    p, r = sympy.Symbol("p", positive=True), sympy.Symbol("r", real=True)
    assert (a**p + b**p).compact() == (a + b) ** p
    assert (a**r + b**r).compact() == a**r + b**r


def test_declarations_on_any_use_of_a_symbol_are_kept():
    a, x, y = MaxPlus.symbols("a x y")
    short = (a * x + MaxPlus.symbols("a", positive=True) * y).compact()
    assert short == a * (x + y)
    assert (x <= short).equals(sympy.true)


def test_a_long_deep_form_is_not_multiplied_out_again():
    rng = random.Random(0)
    symbols = MaxPlus.symbols("a1:21")
    f = MaxPlus.sum(MaxPlus.product(rng.sample(symbols, 7)) for _ in range(1500))
    short = f.compact()
    assert 2 * written(short) < written(f)
    assert pickle.loads(pickle.dumps(short)) == short
    assert short.expand() == f


def test_many_irrational_levels_keep_their_values():
    rng = random.Random(0)
    symbols = MaxTimes.symbols("a1:13")
    terms = (MaxTimes.product([rng.randint(1, 9), *rng.sample(symbols, 4)]) for _ in range(300))
    f = MaxTimes.sum(terms)
    assert written(f.compact()) < written(f)
    assert f.compact().expand() == f


def test_constraints_bounds_and_matrices():
    a, x, y = MaxPlus.symbols("a x y")
    flat, short = a * x + a * y, a * (x + y)
    assert (flat <= 1).compact() == (short <= 1)
    assert MaxPlus.matrix([[flat, 1]]).compact() == MaxPlus.matrix([[short, 1]])
    z = MaxPlus.symbols("z")
    assert tuple(minimize(z, {z: (flat, None)}).problem.bounds[z].compact()) == (short, None)
