import pytest
import sympy
from sympy import Abs, Max, Min

from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes, NotTropicalError

x, y = sympy.symbols("x y")
p = sympy.Symbol("p", positive=True)


@pytest.mark.parametrize(
    ("T", "ordinary", "tropical"),
    [
        (MaxPlus, Max(Abs(3 * x - y + 2), 1), "2 x^3 y^-1 ⊕ (-2) x^-3 y ⊕ 1"),
        (MaxPlus, 2 * Abs(x - 1) + y, "(-2) x^2 y ⊕ 2 x^-2 y"),
        (MaxPlus, Min(x, y), "(x^-1 ⊕ y^-1)^-1"),
        (MaxPlus, 0.1 * x + sympy.sqrt(2), "√2 x^(1/10)"),
        (MaxPlus, p * x, "x^p"),
        (MinPlus, Min(x + 2, -Abs(y)), "2 x ⊕ y ⊕ y^-1"),
        (MaxTimes, Max(2 * x / y, sympy.sqrt(x)), "2 x y^-1 ⊕ x^(1/2)"),
        (MinTimes, 3 * Min(x, y) ** p, "3 x^p ⊕ 3 y^p"),
    ],
)
def test_ordinary_expressions_become_tropical(T, ordinary, tropical):
    assert T.from_conventional(ordinary) == T.parse(tropical, symbols=[p])


@pytest.mark.parametrize(
    ("T", "part"),
    [
        (MaxPlus, x * y),
        (MaxPlus, x**2),
        (MinPlus, sympy.sin(x)),
        (MaxTimes, x + y),
        (MaxTimes, 2**x),
        (MinTimes, x**y),
    ],
)
def test_what_is_not_tropical_is_pointed_at(T, part):
    with pytest.raises(NotTropicalError, match=T.name) as caught:
        T.from_conventional(Max(3, part, evaluate=False))
    assert caught.value.part == part
    assert str(part) in str(caught.value)


def test_the_conventional_form_has_ordinary_symbols_of_the_same_names():
    assert MaxPlus.parse("2 x^-1 y ⊕ 0").conventional() == Max(2 - x + y, 0)
    assert MinTimes.parse("(2 x ⊕ y)^-1").conventional() == Max(1 / (2 * x), 1 / y)


@pytest.mark.parametrize(
    ("text", "same"), [("||x| + 1|", "|x| + 1"), ("|min(x, -2)|", "max(-x, 2)"), ("|||x|||", "|x|")]
)
def test_the_absolute_value_of_a_polynomial_of_one_sign_is_a_polynomial(text, same):
    assert MaxPlus.from_conventional(text) == MaxPlus.from_conventional(same)
    assert MinPlus.from_conventional(f"-{text}") == MinPlus.from_conventional(f"-({same})")
