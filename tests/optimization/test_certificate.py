from dataclasses import replace

import pytest
import sympy
from sympy import Rational as Q

from tests import cases
from tropsym import MaxPlus, minimize

x1, x2, x3 = MaxPlus.symbols("x1:4")


@pytest.fixture(scope="module")
def certificate():
    return minimize(*cases.chebyshev(*cases.EXAMPLE_1)).certificate


def test_the_weighted_terms_add_up_to_the_minimum_in_ordinary_arithmetic(certificate):
    terms = [w * m.conventional() for m, w in zip(certificate.monomials, certificate.weights, strict=True)]
    for constraint, multiplier in zip(certificate.constraints, certificate.multipliers, strict=True):
        terms.append(multiplier * (constraint.lhs.conventional() - constraint.rhs.conventional()))
    assert sympy.expand(sum(terms)) == Q(3, 7)
    assert sum(certificate.weights) == 1
    assert certificate.verify()


TAMPERINGS = {
    "higher minimum": lambda c: {"minimum": c.minimum * Q(1, 10**40)},
    "lower minimum": lambda c: {"minimum": c.minimum * Q(-1, 10**40)},
    "minimum zero": lambda c: {"minimum": MaxPlus.zero},
    "other weights": lambda c: {
        "weights": (c.weights[0] + Q(1, 99), c.weights[1] - Q(1, 99), *c.weights[2:])
    },
    "all scaled": lambda c: {
        "weights": [2 * w for w in c.weights],
        "multipliers": [2 * w for w in c.multipliers],
    },
    "a weight too few": lambda c: {"weights": c.weights[1:]},
    "foreign monomial": lambda c: {
        "monomials": (c.minimum,),
        "weights": (1,),
        "constraints": (),
        "multipliers": (),
    },
    "foreign constraint": lambda c: {
        "constraints": (*c.constraints, x1 <= 0, x1**-1 <= 0),
        "multipliers": (*c.multipliers, 1, 1),
    },
    "negative multiplier": lambda c: {
        "constraints": (*c.constraints, *c.constraints),
        "multipliers": (*(2 * w for w in c.multipliers), *(-w for w in c.multipliers)),
    },
    "no constraints": lambda c: {"constraints": (), "multipliers": ()},
    "worse point": lambda c: {"point": {**c.point, x2: Q(1, 6)}},
    "half a point": lambda c: {"point": {x1: 0}},
}


@pytest.mark.parametrize("change", TAMPERINGS.values(), ids=TAMPERINGS)
def test_a_tampered_certificate_fails(certificate, change):
    assert not replace(certificate, **change(certificate)).verify()


def test_a_point_outside_the_box_fails_though_its_value_is_right():
    certificate = minimize(x1 + x1**-1, {x1: None, x2: (0, 1)}).certificate
    assert certificate.verify()
    assert not replace(certificate, point={x1: 0, x2: 2}).verify()


def test_a_solution_rejects_the_certificate_of_another_problem(certificate):
    solution = minimize(x1 + x1**-1)
    solution.certificate = certificate
    assert not solution.verify()


def test_an_infimum_of_zero_is_proven_by_a_direction(T):
    s, t = T.symbols("s t")
    certificate = minimize(s / t + s, {s: None, t: (None, 3)}).certificate
    assert certificate.verify()
    assert not replace(certificate, direction={s: -1, t: -1}).verify()
    assert not replace(certificate, direction={s: -1, t: 1}).verify()
