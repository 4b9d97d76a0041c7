from dataclasses import replace

import pytest
import sympy
from sympy import Eq, Rational

from tropsym import DataWarning, InputError, MaxPlus, MaxTimes, UndecidableError, minimize, prove, solve

x, y, a, b = MaxPlus.symbols("x y a b")


def test_laws_of_every_semifield(T):
    p, q, r = T.symbols("p q r")
    assert prove([Eq((p + q) ** 3, p**3 + q**3), (p <= q) >> (p * r <= q * r), (p <= q) | (q <= p)])
    assert not prove(Eq((p + q) ** -1, p**-1 + q**-1))


def test_a_counterexample_is_small_and_round():
    assert list(prove(a * b <= a + b).counterexample.values()) == [1, 1]
    assert prove(x <= 0, given=~(x >= Rational(1, 3))).counterexample == {x: Rational(1, 4)}
    t = MaxTimes.symbols("t")
    assert prove(t**2 <= 10).counterexample == {t: 4}


def test_a_product_of_many_sums_is_compared_without_all_its_cases():
    product = MaxPlus.product(x + k for k in range(25))
    verdict = prove(Eq(product, product.expand()))
    assert verdict and verdict.verify()


def test_a_verdict_on_another_claim_fails_its_check():
    true, false = prove(a * b <= a**2 + b**2), prove(a * b <= a + b)
    assert true.verify() and false.verify()
    assert not replace(true, claim=false.claim).verify()
    assert not replace(
        true, claim=false.claim, decision=replace(true.decision, claims=false.decision.claims)
    ).verify()
    assert not replace(false, claim=true.claim).verify()


def test_a_proof_by_the_sign_of_an_exponent_must_cover_each_sign():
    p = sympy.Symbol("p", real=True)
    verdict = prove((a + b) ** p <= a**p + b**p)
    assert verdict and verdict.verify()
    negative, zero, positive = verdict.decision.cases
    for cases in (negative, zero), (negative, zero, zero), (positive, zero, negative):
        assert not replace(verdict, decision=replace(verdict.decision, cases=cases)).verify()
    count = sum(case.count_cases() for case in (negative, zero, positive))
    assert count > negative.count_cases() and f"goes through {count} cases" in str(verdict)


def test_contradictory_assumptions_are_pointed_out():
    verdict = prove(x <= y, given=[a <= 0, a >= 1])
    assert verdict and verdict.is_vacuous and "only because" in str(verdict)


def test_claims_that_are_not_linear():
    s, p = sympy.Symbol("s", real=True), sympy.Symbol("p", positive=True)
    assert prove(x * sympy.sin(s) <= (x + y) * sympy.sin(s))
    assert prove(x**p <= y**p, given=x <= y)
    law = prove(Eq((x + y) ** p * x, x ** (p + 1) + x * y**p))
    assert law and law.verify()
    false = prove(x**p <= x)
    assert not false and false.verify()
    with pytest.raises(UndecidableError, match="not linear"):
        prove(x * sympy.sin(s) <= 1 * x)


def test_claims_that_python_or_sympy_has_decided():
    assert prove(x <= x) and not prove(MaxPlus(2) <= 1)
    with pytest.raises(InputError, match=r"sympy\.Eq"):
        prove(x == y)
    with pytest.raises(InputError, match="semifield"):
        prove("x <= y")


def test_the_true_of_pythons_not_equal_is_no_claim():
    for call in lambda: prove(x != y), lambda: solve([x != y, x <= y]):
        with pytest.raises(InputError, match=r"~sympy\.Eq"):
            call()
    with pytest.warns(DataWarning, match=r"~sympy\.Eq"):
        assert minimize(x + x**-1, subject_to=[x != 0]).value == 0
    assert not minimize(x + x**-1, subject_to=[~Eq(x, 0)]).attained


def test_a_nested_sum_on_both_sides_of_a_claim_cancels():
    a, b = MaxPlus.symbols("a b")
    q = ((a + b) ** -1 + 0) ** -1
    assert prove(q / b <= q / b + a * q / (1 * a + b) + b * q)
