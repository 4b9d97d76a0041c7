"""Text that could be taken for something else is read as meant, refused, or read with a warning."""

import pytest
import sympy
from sympy import Rational as Q

from tropsym import (
    Conjunction,
    DataWarning,
    Equation,
    InputError,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    ParseError,
    TropicalSymbol,
    TropsymError,
    ascii_text,
    limits,
)
from tropsym.algebra.claims import both, denied, either
from tropsym.display.records import exact_text

pytestmark = pytest.mark.filterwarnings("error")

x, y, x1, x2 = MaxPlus.symbols("x y x1 x2")
c = MaxPlus.from_conventional
p = sympy.Symbol("p", positive=True)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("|2|x| + 1|", "2 abs(x) + 1"),
        ("|2|x| - 1|", "abs(2 abs(x) - 1)"),
        ("|1 - 2|x| - 3|", "abs(-2 - 2 abs(x))"),
        ("|x - 1| - 2|y|", "abs(x - 1) - 2 abs(y)"),
        ("|x - 2|y + 3| - z|", "abs(x - 2 abs(y + 3) - z)"),
        ("|-2| + 3|x|", "2 + 3 abs(x)"),
        ("|-2||x|", "2 abs(x)"),
        ("|x|2", "2 abs(x)"),
        ("max(x[1] - x[2], 0)", "max(x1 - x2, 0)"),
        ("max(0,2x)", "max(0, 2x)"),
        ("max(x+1,100)", "max(x + 1, 100)"),
        ("max(x,1,2)", "max(x, 2)"),
        ("1/2x + 3/2|y|", "x/2 + 3 abs(y)/2"),
        ("max(x, -Inf)", "x"),
        ("pi**2/6 + x", "x + (pi^2)/6"),
    ],
)
def test_conventional_text_is_read_as_meant(text, meant):
    assert c(text).equals(c(meant))


def test_a_long_sum_of_absolute_values_has_one_pairing():
    terms = [f"{i}<x{i} - 1>" for i in range(2, 150)]
    text = "<-2> - " + " - ".join(terms)
    assert c(text.replace("<", "|").replace(">", "|")) == c(text.replace("<", "abs(").replace(">", ")"))


def test_an_index_in_square_brackets_is_part_of_the_name():
    assert MaxPlus.parse("x[1] + x[2]") == x1 + x2
    assert (x1 + x2).subs({"x[1]": 3, "x[2]": 1}) == MaxPlus(3)
    assert MaxPlus.parse("x[1 + √2]") == (1 + sympy.sqrt(2)) * x


@pytest.mark.parametrize(
    ("read", "texts"),
    [
        (c, ["|x - 2|-y + 3|-z|", "|x|y|z|", "|2|x|3|"]),
        (c, ["max(x, 1,000)", "max(x,1,500)", "max(x, 0,5)", "max(x,1,05)", "max(x, 1,000,000)"]),
        (c, ["x(1) + x(2)", "x[i]", "x[i + 1]", "x [1]", "x/2pi", "3/2pi x", "2e-1 + e", "2e1 + e2"]),
        (c, ["0 <= x <= 1,500 <= y", "0 <= x, y <= 1", "x <= 1\ny <= 2", "x <= 1 y >= 2", "x >= 0 y >= 0"]),
        (MaxTimes.from_conventional, ["max(x^1/2, 1/x)", "x^-1/2", "x**1/2", "x^2/3", "-x^1/2"]),
        (MaxTimes.from_conventional, ["1/2x", "a/2x", "a / b c", "x^(1/2p)"]),
        (MaxTimes.parse, ["3/2x", "x^p/2", "x**2/3", "x^√2/2", "x{1}", "x[-1]"]),
        (MaxPlus.parse, ["2√3", "2pi", "(1 + √5)/2", "(-1)/2", "1/(2)", "1.5×10^3", "1.5*10^-3", "x/2y"]),
        (lambda text: MaxPlus.parse(text, symbols=[p]), ["x^2p", "x^1/p"]),
    ],
)
def test_two_readings_are_refused(read, texts):
    for text in texts:
        with pytest.raises(ParseError, match="two ways"):
            read(text)


@pytest.mark.parametrize("text", ["f(x)", "x mod 2", "x <= y and z", "nan x", "x <= 1,5", "|(x|)"])
def test_words_and_commas_are_never_taken_for_factors(T, text):
    for read in T.parse, T.from_conventional:
        with pytest.raises(ParseError):
            read(text)


def test_cells_and_values_as_other_programs_write_them():
    for word in "Inf", "inf", "+Inf", "Infinity", " INF ", "∞":
        assert MinPlus.matrix([[word, 1], [2, word]]) == MinPlus.matrix([[sympy.oo, 1], [2, sympy.oo]])
        assert MaxPlus(f"-{word}") == MaxPlus.zero
    for word in "NaN", "nan", "NA", "N/A", "None", "null", "True", "", "-", "1,5", "1 000", "-Inf":
        with pytest.raises(InputError, match="Row 1, column 2"):
            MinPlus.matrix([[0, word]])


@pytest.mark.parametrize("name", ["Inf", "NaN", "NA", "or", "x[1]", r"\pi", r"\u00f6", r"a\u005cb"])
def test_a_symbol_may_still_have_such_a_name(T, name):
    symbol = TropicalSymbol(T, name)
    for f in symbol, 2 * symbol * T.symbols("z"):
        assert T.parse(str(f)) == T.parse(sympy.pretty(f, use_unicode=True)) == f


def test_stored_text_with_the_name_inf_reads_back():
    with pytest.warns(DataWarning, match="Write inf for infinity"):
        assert MinPlus.parse("2*Inf + Inf**2 + Inf").free_symbols == {MinPlus.symbols("Inf")}
    assert MinPlus.parse("Inf", symbols=["Inf"]) == MinPlus.symbols("Inf")


def test_what_has_no_text_does_not_read_back_as_something_else(T):
    f, log = sympy.symbols("f log", cls=sympy.Function, positive=True)
    values = f(p), f(p + 1), log(p), sympy.Dummy("d", positive=True)
    for expr in (each for v in values for each in (T(v) * T.symbols("x"), T.symbols("x") ** v)):
        for text in str(expr), sympy.pretty(expr, use_unicode=True):
            with pytest.raises(ParseError):
                T.parse(text)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("x + xy + 0", r"x y or x\*y"),
        ("ax^2 + 1", "a x"),
        ("abx", "a b x"),
        ("kt + t", "k t"),
        ("λx_1", "λ x1"),
        ("lambdax", "lambda x"),
        ("sqrt2 x", r"sqrt\(2\)"),
        ("x + х", "cyrillic"),
        ("x + 𝑥", "italic"),
        ("2[x + y]", "round brackets"),
        ("`x[1]` + x1", "one symbol"),
    ],
)
def test_a_likely_slip_is_named_at_the_line_that_made_it(text, advice):
    with pytest.warns(DataWarning, match=advice) as caught:
        MaxPlus(text)
    assert caught[0].filename == __file__


def test_names_that_are_meant_get_no_warning():
    assert len(MaxPlus.parse("cost + tax + mu + theta_1 + lo + `xy` + x + цена").free_symbols) == 8
    assert MaxPlus.parse("xy + x", symbols=sympy.symbols("xy,")) == MaxPlus.symbols("xy") + x


def test_conventional_comparisons_have_their_ordinary_sense(T):
    u, v = sympy.symbols("u v")
    first, second = T.from_conventional("2 <= u <= v").constraints
    assert [first.conventional().canonical, second.conventional().canonical] == [u >= 2, u <= v]
    assert T.from_conventional("u = v") == Equation(T, *T.symbols("u v"))
    assert T.from_conventional("2 <= u <= inf") == Conjunction(T, first)
    assert T.parse(str(both := Conjunction(T, first, second))) == both


def test_comparisons_with_one_reading_are_not_refused():
    assert c("0 <= x and y <= 1").constraints == (x >= 0, y <= 1)
    assert c("0 <= x, x <= 1") == c("0 <= x <= 1")
    assert c("0 <= 2 x <= 1").constraints == (x**2 >= 0, x**2 <= 1)


def test_claims_read_back(T):
    a, b, d = T.symbols("a b d")
    first, second, third = a <= 2, sympy.Eq(b, d), 3 * d <= a + b
    for claim in (
        denied(first),
        denied(second),
        both([first, either([second, denied(third)])]),
        either([first, both([second, third])]),
    ):
        for text in str(claim), sympy.pretty(claim, use_unicode=True), ascii_text(claim):
            assert T.parse(text) == claim
        assert T.from_conventional(exact_text(claim)).equals(claim)
    assert T.parse("a <= 2 or b = d and 3 d <= a + b") == either([first, both([second, third])])


def test_a_side_of_an_ordinary_comparison_need_not_be_an_element():
    read = MaxTimes.from_conventional
    assert read("x - 2y <= 0") == read("x <= 2y")
    assert (read("-x <= 0"), c("x <= Inf")) == (sympy.true, sympy.true)
    with pytest.raises(ParseError, match="no form in max-times"):
        read("x + y <= 1")


def test_declared_names_keep_their_assumptions_wherever_they_stand(T):
    for f in T.parse("p ⊕ x", symbols=[p]), T.from_conventional("max(p, x)", symbols=p):
        assert p in f.conventional().free_symbols
    assert p in T.parse("x^p", symbols=[T.symbols("p", positive=True)]).free_symbols
    with pytest.raises(InputError, match="list of symbols"):
        T.parse("x", symbols=[3])


@pytest.mark.parametrize(
    "turn",
    [
        lambda f, i: f * x + i % 7,
        lambda f, i: (f * x + 1) ** -1,
        lambda f, i: -2 * (f + (p + 1)) ** Q(-1, 2),
    ],
)
def test_the_deepest_expression_reads_back(turn):
    f = x
    for i in range(49):
        f = turn(f, i)
    for text in str(f), sympy.pretty(f, use_unicode=True):
        assert MaxPlus.parse(text, symbols=[p]) == f


def test_brackets_are_as_deep_as_the_limit_allows():
    text = "(" * 3000 + "x" + ")" * 3000
    with limits(nesting=3000):
        assert MaxPlus.parse(text) == x
        with pytest.raises(LimitError):
            c(text)


@pytest.mark.parametrize(
    "text",
    [
        *("exp(exp(exp(100))) + 1", "factorial(1e9)", "zeta(10^4)", "pi^pi^pi^pi^pi", "2^(10^100 √2)"),
        *(
            "sqrt((10^19999 + 1)/7)",
            "erf(10^9)",
            "sin(10^5000) + 1",
            "log(-1e5000)",
            "1e5000 x y sin(x)",
            "max(sqrt(-1), 1)",
        ),
        *("2^-" * 40 + "2", "(" * 5000, "-" * 5000 + "x", "x^" * 5000 + "2", "√" * 5000 + "2"),
        *("|" * 2000 + "x" + "|" * 2000, "|" * 2001, "|2" * 500 + "|", "1e19999*" * 200 + "x sin(x)"),
        "[" + "+".join(f"1/(10^9000 + {i})" for i in range(50)) + "]",
    ],
    ids=lambda text: text[:20],
)
def test_huge_text_gets_an_error_of_ours(text):
    for read in MaxPlus.from_conventional, MaxTimes.from_conventional:
        with pytest.raises(TropsymError) as caught:
            read(text)
        assert str(caught.value)


@pytest.mark.parametrize("text", ["(1+√5)/2", "2/(1 + sqrt(5))", "(1 + 2)/3", "(1+√5)²/4"])
def test_an_ordinary_quotient_is_refused_in_every_semifield(T, text):
    with pytest.raises(ParseError, match="ordinary quotient"):
        T.matrix([[text]])


def test_a_sum_with_a_root_is_tropical_with_a_warning():
    with pytest.warns(DataWarning, match=r"\[1 \+ √5\]"):
        assert MaxTimes("1 + √5") == MaxTimes("1 ⊕ √5") == MaxTimes("√5")
    assert MaxTimes("[(1+√5)/2]").conventional() == (1 + sympy.sqrt(5)) / 2


@pytest.mark.parametrize(
    ("T", "zero", "end"),
    [
        (MaxTimes, "1 - 1", "0"),
        (MaxTimes, "x - x", "0"),
        (MaxPlus, "(-inf)", "-inf"),
        (MinPlus, "(inf)", "inf"),
    ],
)
def test_a_side_that_comes_to_zero_is_not_beyond_it(T, zero, end):
    for sign in "<>":
        assert T.from_conventional(f"{zero} {sign} {end}") == T.parse("𝟘 ≺ 𝟘")
    assert T.from_conventional(f"{end} {'>=' if T is MinPlus else '<='} {zero}") is sympy.true


def test_a_declared_name_may_hold_a_backtick(recwarn):
    name = sympy.Symbol("a`b")
    assert MaxPlus.parse("`a``b`(x)", symbols=[name]) == MaxPlus.parse("`a``b` x")
    assert MaxPlus.parse("[`a``b` + 1]", symbols=[name]) == MaxPlus(name + 1)
    assert not recwarn
