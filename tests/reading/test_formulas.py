import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational as Q

from tropsym import MaxPlus, MaxTimes, ParseError, TropsymError

x, y, x1, x2, theta1 = MaxPlus.symbols("x y x1 x2 theta1")


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["x ⊕ y", "x+y", " x +\n y "], x + y),
        (["2 ⊗ x", "2 ⊙ x", "2*x", "2x", "2 x", "x 2", "2·x", "2(x)"], 2 * x),
        (["x^-1", "x**-1", "x^(-1)", "x^{-1}", "x⁻¹", "x^−1", "𝟙/x"], x**-1),
        (["x_1 x_2", "x₁x₂", "x1x2", "x_{1}x_{2}"], x1 * x2),
        (["θ1", "θ₁", "theta_1"], theta1),
        (["1/2 x", "0.5x", "½x", "(1/2) x", "5e-1 x", ".5 x"], Q(1, 2) * x),
        (["−2 x", "-2x", "(-2) ⊗ x", "x * -2", "x/2", "2^-1 x"], -2 * x),
        (["x^(1/2)", "x^0.5", "x^½"], x ** Q(1, 2)),
        (["x^√2", "x^sqrt(2)"], x ** sympy.sqrt(2)),
        (["x^2y", "x²y"], x**2 * y),
        (["x^2^3"], x**8),
        (["𝟘", "-oo", "−∞", "-inf x"], MaxPlus.zero),
        (["1^{1/7}", "3^(1/21)"], MaxPlus(Q(1, 7))),
    ],
)
def test_the_ways_to_write_one_thing(texts, expected):
    assert [MaxPlus.parse(text) for text in texts] == [expected] * len(texts)


@pytest.mark.parametrize(
    ("text", "tropical"),
    [
        ("max(|3x - y + 2|, 1)", "2 x^3 y^-1 ⊕ (-2) x^-3 y ⊕ 1"),
        ("2|x| + 1", "1 x^2 ⊕ 1 x^-2"),
        ("|x| + |y|", "(x ⊕ x^-1)(y ⊕ y^-1)"),
        ("Max{abs(x/2), −y}", "x^(1/2) ⊕ x^(-1/2) ⊕ y^-1"),
        ("0.1 + 0.2 - (x - y)/3", "0.3 x^(-1/3) y^(1/3)"),
    ],
)
def test_conventional_text(text, tropical):
    assert MaxPlus.from_conventional(text) == MaxPlus.parse(tropical)


def test_nested_bars():
    assert MaxPlus.from_conventional("||x| - 3|").subs(x, -1) == MaxPlus(2)


@pytest.mark.parametrize(
    ("read", "text", "place", "reason"),
    [
        (MaxPlus.parse, "", 0, "empty"),
        (MaxPlus.parse, "x ⊕", 3, "ends where"),
        (MaxPlus.parse, "x ⊕ ⊕ y", 4, "Did not expect"),
        (MaxPlus.parse, "2 (x ⊕ y", 2, "never closed"),
        (MaxPlus.parse, "x)", 1, "Did not expect"),
        (MaxPlus.parse, "x @ y", 2, "no meaning"),
        (MaxPlus.parse, "x - 2", 2, "no subtraction"),
        (MaxPlus.parse, "y ⊕ -x", 4, "no negation"),
        (MaxPlus.parse, "1,5 x", 1, "decimals with a point"),
        (MaxPlus.parse, "1 000 x", 2, "side by side"),
        (MaxPlus.parse, "x^1/2", 3, "two ways"),
        (MaxPlus.parse, "√6/2", 2, "two ways"),
        (MaxPlus.parse, "x ⊕ max(x, y)", 4, "from_conventional"),
        (MaxPlus.parse, "sqrt(x)", 5, r"x\^\(1/2\)"),
        (MaxPlus.parse, "cosec(2)", 0, "no function"),
        (MaxPlus.parse, "x1.5", 2, "point cannot follow"),
        (MaxPlus.parse, "xⁿ", 1, "no meaning"),
        (MaxPlus.parse, "x ⊕ 1/0", 6, "Division by zero"),
        (MaxPlus.parse, "x < 1, y < 2 or x = y", 0, "two ways"),
        (MaxTimes.parse, "x ⊕ -1", 4, "not an element"),
        (MaxPlus.from_conventional, "max(1, 2 + x*y)", 11, "no form in max-plus"),
        (MaxPlus.from_conventional, "max(x, sin(y))", 7, "no form in max-plus"),
        (MaxPlus.from_conventional, "x ⊕ y", 2, "is tropical"),
        (MaxPlus.from_conventional, "max(|x, y)", 6, "comma"),
        (MaxPlus.from_conventional, "x + log(-1)", 4, "not a real number"),
    ],
)
def test_a_mistake_gets_a_caret_under_its_place(read, text, place, reason):
    with pytest.raises(ParseError, match=reason) as caught:
        read(text)
    *_, line, caret = str(caught.value).split("\n")
    assert caught.value.position == place
    assert (line, caret) == ("  " + text, "  " + " " * place + "^")


def test_text_is_never_run(tmp_path):
    for read in MaxPlus.parse, MaxPlus.from_conventional, MaxPlus:
        with pytest.raises(ParseError):
            read(f"__import__('pathlib').Path({str(tmp_path / 'made')!r}).touch()")
    assert not list(tmp_path.iterdir())


def test_names_that_sympy_reserves_are_plain_symbols():
    assert {s.name for s in MaxPlus.from_conventional("max(E, I, N, S, lambda)").free_symbols} == {
        *"EINS",
        "lambda",
    }


PIECES = [*"xy120()[]|^*/+-,. ⊕⊗√²⁻𝟘𝟙∞=≤", "max(", "log(", "exp(", "oo", "pi", "1e9", "`"]


@pytest.mark.filterwarnings("ignore::tropsym.DataWarning")
@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join), st.sampled_from([MaxPlus, MaxTimes]))
def test_any_text_gives_a_result_or_an_error_of_ours(text, T):
    for read in T.parse, T.from_conventional:
        try:
            result = read(text)
        except TropsymError as error:
            assert str(error)
        else:
            assert result in (sympy.true, sympy.false) or result.semifield is T
