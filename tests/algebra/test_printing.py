import pytest
import sympy
from hypothesis import given

from tests.expressions import build, trees
from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes, TropicalSymbol, latex
from tropsym.algebra.printing.latex import literal
from tropsym.algebra.printing.text import PlainPrinter, UnicodePrinter

every_semifield = pytest.mark.parametrize("T", [MaxPlus, MinPlus, MaxTimes, MinTimes], ids=str)
AWKWARD = [
    "cost_%",
    "a&b",
    r"\input{x}",
    "<b>",
    "two words",
    "pi",
    "oo",
    "max",
    "a`b",
    "x2y",
    "2",
    "größe",
    "e1",
]


def unicode(f):
    return sympy.pretty(f, use_unicode=True, wrap_line=False)


@pytest.mark.parametrize(
    ("text", "plain", "pretty", "tex"),
    [
        ("1 x", "1*x", "1 x", "1 x"),
        ("x ⊕ 𝟙", "x + 0", "x ⊕ 0", r"x \oplus 0"),
        ("𝟘", "-oo", "𝟘", r"\mathbb{O}"),
        ("(x ⊕ y)^2", "(x + y)**2", "(x ⊕ y)²", r"(x \oplus y)^{2}"),
        ("-2 x", "(-2)*x", "(-2) x", "(-2) x"),
        ("x^(-1/2)", "x**(-1/2)", "x^(-1/2)", "x^{-1/2}"),
        ("1/2 x", "(1/2)*x", "(1/2) x", r"\bigl(\tfrac{1}{2}\bigr) x"),
        ("[1 + √2] x", "[1 + sqrt(2)]*x", "[1 + √2] x", r"[1 + \sqrt{2}] x"),
        ("x10 ⊕ x2 ⊕ theta1", "x2 + x10 + theta1", "x₂ ⊕ x₁₀ ⊕ θ₁", r"x_{2} \oplus x_{10} \oplus \theta_{1}"),
        ("0 ⊕ 1 x ⊕ x^2", "x**2 + 1*x + 0", "x² ⊕ 1 x ⊕ 0", r"x^{2} \oplus 1 x \oplus 0"),
        ("1 x <= y", "1*x <= y", "1 x ≤ y", r"1 x \le y"),
    ],
)
def test_the_three_printers(text, plain, pretty, tex):
    f = MaxPlus.parse(text)
    assert (str(f), unicode(f), sympy.latex(f)) == (plain, pretty, tex)


@every_semifield
@given(trees)
def test_printed_text_reads_back(T, tree):
    f = build(T, tree)
    assert T.parse(str(f)) == T.parse(unicode(f)) == f
    raw = build(T, tree, evaluate=False)
    assert T.parse(str(raw), evaluate=False) == T.parse(unicode(raw), evaluate=False) == raw


@every_semifield
@given(trees)
def test_conventional_text_reads_back_as_the_same_function(T, tree):
    f = build(T, tree)
    for printer in PlainPrinter, UnicodePrinter:
        assert T.from_conventional(printer({"notation": "conventional"}).doprint(f)).equals(f)


@pytest.mark.parametrize("name", AWKWARD)
def test_any_name_reads_back(T, name):
    f = 2 * TropicalSymbol(T, name) ** 2 + T.zero + T.symbols("z")
    assert T.parse(str(f)) == T.parse(unicode(f)) == f
    assert T.from_conventional(UnicodePrinter({"notation": "conventional"}).doprint(f)) == f


def test_ordinary_symbols_in_coefficients_and_exponents_read_back(T):
    p, q = sympy.symbols("p q", positive=True)
    f = (p + 2 * q) * T.symbols("x") ** (p / (p + q)) + T.symbols("y") ** -p
    assert T.parse(str(f), symbols=[p, q]) == T.parse(unicode(f), symbols=[p, q]) == f


def test_a_multiple_of_a_sum_has_one_form():
    f = (MaxTimes(2) * (1 + sympy.sqrt(3))) ** -1
    assert MaxTimes.parse(unicode(f)) == MaxTimes(2 + 2 * sympy.sqrt(3)) ** -1 == f


def test_a_number_longer_than_python_prints_reads_back():
    f = MaxPlus(10**5000) * MaxPlus.symbols("x")
    assert MaxPlus.parse(str(f)) == f


def test_conventional_notation_shows_absolute_values_and_natural_order():
    f = MaxPlus.from_conventional("max(|2 x10 - x2 + 1|, 3 - x2)")
    assert UnicodePrinter({"notation": "conventional"}).doprint(f) == "max(|x₂ - 2x₁₀ - 1|, 3 - x₂)"


def test_the_reversed_order_has_a_sign_of_its_own():
    constraint = MinPlus.symbols("x") <= 2
    assert (str(constraint), sympy.latex(constraint)) == ("x ⪯ 2", r"x \preceq 2")
    assert latex(constraint, notation="conventional") == r"x \ge 2"
    assert MinPlus.parse(str(constraint)) == constraint


def test_an_unknown_setting_is_refused():
    with pytest.raises(TypeError, match="colour"):
        PlainPrinter({"colour": "red"})


def test_long_pretty_text_and_special_functions_read_back():
    x, gamma = MaxPlus.symbols("x gamma")
    f = MaxPlus.sum(i * x**i for i in range(40)) + sympy.gamma(sympy.Rational(1, 3)) * gamma
    assert MaxPlus.parse(sympy.pretty(f, use_unicode=True, num_columns=40)) == MaxPlus.parse(str(f)) == f


@pytest.mark.parametrize(
    ("name", "tex", "squared"),
    [
        (r"\alpha_1", r"\alpha_{1}", r"\alpha_{1}^{2}"),
        (r"\hat x", r"\hat{x}", r"\hat{x}^{2}"),
        ("a'", "a'", "(a')^{2}"),
        ("x^*", "x^{*}", r"\bigl(x^{*}\bigr)^{2}"),
        (r"\bar{θ}_{i,j}", r"\bar{\theta}_{i,j}", r"\bar{\theta}_{i,j}^{2}"),
        ("xy", r"\mathrm{xy}", r"\mathrm{xy}^{2}"),
    ],
)
def test_a_name_may_be_a_letter_in_latex(name, tex, squared):
    symbol = TropicalSymbol(MaxPlus, name)
    assert (latex(symbol), latex(symbol**2)) == (tex, squared)
    assert (symbol == TropicalSymbol(MaxPlus, tex)) == (name != "xy")


@pytest.mark.parametrize(
    "name", [r"\hat{\input}", r"\hat{x}}{{y}", r"x_{\def}", r"\alphabet", "x^2", "x^*^*"]
)
def test_any_other_latex_in_a_name_is_escaped(name):
    assert latex(TropicalSymbol(MaxPlus, name)) == rf"\mathrm{{{literal(name)}}}"
