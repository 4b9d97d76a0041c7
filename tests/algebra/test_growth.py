"""Expressions that are built in a loop: deep ones and long ones."""

import copy
import pickle
from functools import reduce
from operator import add, mul
from random import Random

import pytest
import sympy

import tropsym
from tropsym import LimitError, MaxPlus, TropicalAdd, TropicalMul, TropicalPow

x, y, a = MaxPlus.symbols("x y a")
HALF = sympy.S.Half

# One turn of a loop on expressions, and the same turn on ordinary numbers at x = 2, y = -3, a = 1.
FLATTENED = {
    "Horner": (lambda f, i: f * x + i % 7, lambda v, i: max(v + 2, i % 7)),
    "with a sum": (lambda f, i: (f + i % 5) * (y + a), lambda v, i: max(v, i % 5) + 1),
    "used twice": (lambda f, i: f * x + f * (i % 3), lambda v, i: v + 2),
    "unevaluated sums": (lambda f, i: TropicalAdd(MaxPlus, f, i, evaluate=False), max),
    "unevaluated products": (lambda f, i: TropicalMul(MaxPlus, f, y, evaluate=False), lambda v, i: v - 3),
}
UNFLATTENED = {
    "continued fraction": (lambda f, i: (f * x + i % 7) ** -1, lambda v, i: -max(v + 2, i % 7)),
    "roots": (lambda f, i: -2 * (f + y) ** -HALF + a, lambda v, i: max(-2 - max(v, -3) * HALF, 1)),
    "unevaluated powers": (lambda f, i: TropicalPow(MaxPlus, f, -1, evaluate=False), lambda v, i: -v),
}


def check_every_walk(f, value):
    point = {"x": 2, "y": -3, "a": 1}
    assert f.subs(point) == MaxPlus(value)
    assert f.conventional().xreplace({sympy.Symbol(n): sympy.S(v) for n, v in point.items()}) == value
    assert sympy.lambdify([x, y, a], f)(2, -3, 1) == pytest.approx(float(value))
    for twin in pickle.loads(pickle.dumps(f)), copy.deepcopy(f):
        assert twin == f
        assert hash(twin) == hash(f)
    assert MaxPlus.parse(str(f)) == MaxPlus.parse(sympy.pretty(f)) == f.doit()
    for text in (
        sympy.srepr(f),
        tropsym.latex(f),
        tropsym.latex(f, "conventional"),
        sympy.latex(f.conventional()),
    ):
        assert "x" in text


@pytest.mark.parametrize("turns", [50, 150])
@pytest.mark.parametrize("shape", FLATTENED)
def test_a_deep_polynomial_is_multiplied_out_and_keeps_its_value(shape, turns):
    step, ordinary_step = FLATTENED[shape]
    check_every_walk(reduce(step, range(turns), x), reduce(ordinary_step, range(turns), 2))


def test_horners_scheme_keeps_every_coefficient(T):
    t, coefficients = T.symbols("t"), [i % 7 + 1 for i in range(200)]
    f = reduce(lambda f, c: f * t + c, coefficients, T.zero)
    flat = T.polynomial(coefficients, range(199, -1, -1), t)
    assert f.expand() == flat
    assert dict(tropsym.roots(f)) == dict(tropsym.roots(flat))


@pytest.mark.parametrize("shape", UNFLATTENED)
def test_what_cannot_be_multiplied_out_works_up_to_the_limit(shape):
    step, ordinary_step = UNFLATTENED[shape]
    check_every_walk(reduce(step, range(50), x), reduce(ordinary_step, range(50), sympy.S(2)))
    with pytest.raises(LimitError, match="51 levels of brackets"):
        reduce(step, range(1000), x)
    with tropsym.limits(nesting=5000), pytest.raises(LimitError, match="setrecursionlimit"):
        reduce(step, range(1000), x)


def test_an_expression_that_doubles_at_each_turn_is_refused():
    with pytest.raises(LimitError, match="Written out"):
        reduce(lambda f, _: (f + x) ** -1 + (f + y) ** -1, range(40), a)


@pytest.mark.parametrize("seed", range(5))
def test_a_sum_or_product_built_in_a_loop_is_the_one_built_at_once(T, seed):
    random, symbols, p = Random(seed), T.symbols("t:9"), sympy.Symbol("p", positive=True)

    def monomial():
        coefficient = random.choice([1, 2, 3, p, 2 * p, p + 1])
        return T.product([coefficient, *(s ** random.randint(-1, 2) for s in random.sample(symbols, 2))])

    parts = [monomial() + random.choice([T.zero, monomial()]) for _ in range(60)]
    for operator, at_once in (add, T.sum), (mul, T.product):
        left = right = parts[0]
        for count, part in enumerate(parts[1:], 2):
            left, right = operator(left, part), operator(part, right)
            assert left == at_once(parts[:count])
        assert set(right.operands) == set(left.operands)


def test_a_long_sum_is_unchanged_by_the_sums_that_grow_from_it():
    f = reduce(add, (x**i for i in range(20)))
    assert [f + y, f + a, f + 5 * x] == [MaxPlus.sum([*f.operands, term]) for term in (y, a, 5 * x)]
    assert len(f.operands) == 20


def test_a_product_built_in_a_loop_can_cancel_and_vanish():
    symbols = MaxPlus.symbols("t:20")
    f = reduce(mul, symbols) * 3
    assert f / symbols[4] * -3 == MaxPlus.product(symbols[:4] + symbols[5:])
    assert f * MaxPlus.zero == MaxPlus.zero
