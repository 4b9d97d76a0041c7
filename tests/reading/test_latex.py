"""LaTeX is read as its author meant it, or refused; and all that `latex` writes is read back."""

import random
import warnings

import pytest
import sympy

from tropsym import (
    DataWarning,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    ParseError,
    TropicalSymbol,
    TropsymError,
    latex,
)
from tropsym.algebra.claims import both, compared, either
from tropsym.cli import main

SEMIFIELDS = [MaxPlus, MinPlus, MaxTimes, MinTimes]
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"$ax \oplus b$", "a x + b"),
        (r"\( 2 \odot x^{\odot 2} \oplus 3\otimes x^{\otimes -1} \)", "2 x^2 + 3 x^-1"),
        (r"\[ a_ix_1^2x^{-1/2}_{12} \oplus a_{ij} \oplus a_{i, j}. \]", "a_i x1^2 x12^(-1/2) + a_ij + a_i_j"),
        ("\\begin{equation}\\label{eq:f_1}\n x \\oplus 1, % why\n\\end{equation}", "x + 1"),
        (r"\begin{multline*} a \oplus \\ \oplus b \\[2pt] {}\oplus c \tag{3}\end{multline*}", "a + b + c"),
        (
            r"$$\left( a \oplus b \right)^{\frac12}\,\bigl[c\oplus d\bigr]\Big\{x\Big\}$$",
            "(a+b)^(1/2) (c+d) x",
        ),
        (
            r"-\tfrac{1}{2} x \oplus \frac{-3}{4} y \oplus \frac{x \oplus 1}{y z}",
            "-1/2 x + -3/4 y + (x+1)/(y z)",
        ),
        (r"\sqrt[3]{ab} \oplus \sqrt{(x \oplus 1) y} \oplus \sqrt2", "(a b)^(1/3) + ((x+1) y)^(1/2) + √2"),
        (r"\mathbb{1} \oplus \mathbb{0} x \oplus \mathbf 1 y \oplus (-\infty)", "0 + y"),
        (r"\varepsilon", "𝟘"),
        (r"\lambda^{-1}\theta_{1} \oplus \mu x_{\text{max}}", "theta1/lambda + mu x_max"),
        (r"\text{cost}_2 \oplus \hat x' \oplus \bm{y}", r"cost2 + `\hat{x}'` + `\boldsymbol{y}`"),
        (r"{x_1}^2 \oplus {(a \oplus b)}^{2} \oplus x^a_1 x^a", "x1^2 + (a+b)^2 + x1^a x^a"),
        (r"$1 + \sqrt{3}$", "[1 + √3]"),
        ("{-}14", "-14"),
        (r"x_\mathrm{max}^\frac12 y", "x_max^(1/2) y"),
        (r"\frac{c}\frac{a}{b} \oplus \frac\frac{x}{y}{z}", "c b/a + x/(y z)"),
        (r"x \mathbin{\hat{}} -12 \oplus y \mathbin{\hat{}} (1/2)", "x^-12 + y^(1/2)"),
        (r"x \le 1 \text{, } y \le 2 \text{.}", "x <= 1, y <= 2"),
        (r"x \le 1, \text{ and } y \le 2", "x <= 1, y <= 2"),
        (r"$2x + y$", "2x + y"),
        (r"x \vee 2", "x + 2"),
        (r"α₁ ⊕ \beta x²", "alpha1 + beta x^2"),
        (r"\mathrm{e}^{1/5} x \oplus \log 2", "exp(1/5) x + log(2)"),
        ("a' x^* + x_{i + 1}", "`a'` `x^*` + `x_{i+1}`"),
        (r"0 \le a\,b \leqslant 1", "0 <= a b <= 1"),
        (r"\begin{align} x &\le 1 \\ -2 y &\geq z, \nonumber \\ z &= 3. \end{align}", "x<=1, -2y>=z, z=3"),
        (r"\begin{aligned} x &\le y \\ &\le 2 \end{aligned}", "x <= y <= 2"),
        (r"\left\{\begin{array}{l} x \le 1; \\ y \le 2 \end{array}\right.", "x <= 1, y <= 2"),
        (r"x \le 1 \qquad y \le 2", "x <= 1, y <= 2"),
        (r"$x \le 1$ or $y \prec 2$", "x <= 1 or y < 2"),
    ],
)
def test_tropical_latex_means_what_its_plain_spelling_means(pasted, plain):
    assert MaxPlus.parse(pasted) == MaxPlus.parse(plain)


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"\max\{2 + x,\; \tfrac{1}{2}y, \frac{x - y}{3}\}.", "max(2 + x, y/2, (x - y)/3)"),
        (r"\lvert x - \left| y \right| \rvert + 2\big|z\big|", "abs(x - abs(y)) + 2 abs(z)"),
        (r"\operatorname{max}\left[x, -\min(y, \sqrt[3]{8})\right]", "max(x, -min(y, 2))"),
        (r"$max(x, 2 \cdot 10^{3})$", "max(x, 2000)"),
        (r"x + \varepsilon + \ln 2 + 3!", r"x + `\varepsilon` + log(2) + 6"),
        (r"\lfloor 2.7 \rfloor x + \left\lceil \sqrt{(2)!} \right\rceil + \sqrt{4}\,(3)!", "2x + 14"),
        (r"x \le 1 \\ -x \le 2", "x <= 1, -x <= 2"),
        (r"x &\le y \\ &- z \\ y &\le 2", "x <= y - z, y <= 2"),
    ],
)
def test_conventional_latex_means_what_its_plain_spelling_means(pasted, plain):
    assert MaxPlus.from_conventional(pasted) == MaxPlus.from_conventional(plain)


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        (r"x \oplus ‸\input{secret}", r"\\input is not known"),
        (r"‸\def\x{1} x", "not known"),
        (r"$x^‸12$", "ambiguous"),
        (r"$x_‸12$", "ambiguous"),
        (r"$a_‸ij$", "ambiguous"),
        (r"$x^‸-1$", "ambiguous"),
        (r"$x^1‸/2$", "ambiguous"),
        (r"$x^2‸^3$", "ambiguous"),
        (r"$x^{-1}{}‸^{2}$", "ambiguous"),
        (r"$(a b)^{2}\,‸^{3}$", "ambiguous"),
        (r"${x^2}{}‸^3$", "ambiguous"),
        (r"‸\|x\|", "norm"),
        (r"‸\sup\{x, 1\}", r"\\max"),
        (r"(A \oplus B)^‸+", "matrices"),
        (r"\sqrt‸12", "ambiguous"),
        (r"x‸1 \oplus x2", "ambiguous"),
        (r"1‸e-3 \oplus x", "ambiguous"),
        (r"$1‸{,}5$", "ambiguous"),
        (r"x \oplus ‸theta", r"\\theta"),
        (r"2‸\frac{1}{2}", "side by side"),
        (r"‸\frac{1}{0}", "zero"),
        (r"\sqrt{9}‸!", "factorial"),
        (r"\sqrt[3]{8}‸!", "factorial"),
        (r"\lfloor 2.7 ‸\rceil", "Did not expect"),
        (r"(2.7 ‸\rfloor", "Did not expect"),
        (r"c ‸{a \oplus b}", "ambiguous"),
        (r"$‸{a b}^2$", "ambiguous"),
        (r"\log ‸2 x", "ambiguous"),
        (r"x \oplus y \qquad ‸(3)", "ambiguous"),
        (r"x \\ ‸y", "ambiguous"),
        (r"x \le a ‸\vee b \le y", "ambiguous"),
        (r"0 \le x,\, ‸y \le 1", "ambiguous"),
        (r"a \oplus (b ‸+ c)", "ambiguous"),
        (r"x ‸\wedge y", "is min"),
        (r"x \oplus 50‸% y", "no meaning"),
        (r"x \le 1 ‸\text{ for all } y", "words"),
        (r"‸p(x, y) = x \oplus y", "follows the ="),
        (r"\frac‸{a) (b}{c}", "pair up"),
        (r"x^‸{2 \oplus y", "never closed"),
        (r"‸$x", "never closed"),
        (r"a \oplus ‸\cdots \oplus z", "Write out"),
        (r"‸\bigoplus_{i=1}^{n} a_i", "any size"),
        (r"\max‸_{i} a_i", "any size"),
        (r"$‸x^{-} A x$", "matrices"),
        (r"‸A^{\ast} b", "matrices"),
        (r"(A \oplus B)^‸{\ast}", "matrices"),
        (r"x^‸{\mathsf{T}} y", "matrices"),
        (r"‸\lambda(A \oplus B)", "matrices"),
        ("2 \\otimes ‸\theta", "raw string"),
        ("‸\frac{1}{2} x", "raw string"),
        (r"‸\mathrm{tr}(A B)", "matrices"),
        (r"‸\begin{pmatrix} 1 & 2 \end{pmatrix}", "list of rows"),
        (r"\left(‸\begin{array}{cc} 1 & -2 \end{array}\right)", "list of rows"),
    ],
)
def test_a_refusal_has_its_caret_at_the_cause(marked, reason):
    with pytest.raises(ParseError, match=reason) as caught:
        MaxPlus.parse(marked.replace("‸", ""))
    assert caught.value.position == marked.index("‸")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"x \vee y \vee 1", "max(x, y, 1)"),
        (r"(x + 1) \wedge 2y", "min(x + 1, 2y)"),
        ("(x-1)^+", "max(x - 1, 0)"),
        (r"2\left[x-1\right]^{+} + \min(x, y)^+", "2 max(x - 1, 0) + max(min(x, y), 0)"),
        (r"\boxed{x + y}", "x + y"),
    ],
)
def test_lattice_signs_positive_parts_and_boxes(text, plain):
    assert MaxPlus.from_conventional(text).equals(MaxPlus.from_conventional(plain))


@pytest.mark.parametrize("text", [r"x \vee y + 1", r"x \vee y \wedge z"])
def test_a_lattice_sign_beside_another_needs_brackets(text):
    with pytest.raises(ParseError, match="brackets"):
        MaxPlus.from_conventional(text)


def test_a_power_marked_as_tropical_is_not_read_as_an_ordinary_one():
    with pytest.raises(ParseError, match="tropical"):
        MaxTimes.from_conventional(r"x^{\otimes 2}")


@pytest.mark.parametrize(
    ("text", "plain", "slip"),
    [
        (r"x \oplus \varepsilon", "x", "read as 𝟘"),
        (r"x \oplus e", "x + e", "Euler"),
        (r"[a b] \oplus x", "[a b] + x", "ordinary"),
        ("x^{(2)}", "x^2", "exponent"),
        (r"x \oplus \epsilon", "x + epsilon", "read as a name"),
        (r"c^T x \oplus b", "c^(1 T) x + b", "read as a power"),
        (r"x' / x^{\prime}", "0", "typeset alike"),
        (r"y'' / y^{\prime\prime}", "0", "typeset alike"),
        (r"x^* / x^{\ast}", "0", "typeset alike"),
        ("c^T x", "c^(1 T) x", "read as a power"),
    ],
)
def test_doubtful_latex_is_read_with_a_warning(text, plain, slip):
    with pytest.warns(DataWarning, match=slip):
        assert MaxPlus.parse(text) == MaxPlus.parse(plain)


@pytest.mark.parametrize(
    "name", [r"\varepsilon", "e", "pi", "x^-", "A^*", "tr", r"\mathbb{O}", r"x_{\alpha}"]
)
def test_a_declared_name_is_a_name(name):
    f = TropicalSymbol(MaxPlus, name) + 1
    assert MaxPlus.parse(latex(f), symbols=[name]) == f


def test_plain_text_keeps_its_words_and_exponents():
    assert str(MaxPlus.parse(r"cost^{2} x^12 + `\alpha'`")) == r"`\alpha'` + cost**2*x**12"


def test_the_command_line_reads_latex(capsys):
    assert main(["solve", r"$x^{\odot 2} \oplus 6x^{-1}$", "--bound", r"0 \le x \le \frac{1}{2}"]) == 0
    assert "11/2" in capsys.readouterr().out


def test_matrix_cells_may_be_latex():
    assert MinPlus.matrix([[r"\varepsilon", r"\frac{1}{2}"]]) == MinPlus.matrix([["inf", "1/2"]])


def test_deep_braces_meet_the_limit():
    with pytest.raises(LimitError):
        MaxPlus.parse("$" + "{" * 5000 + "x" + "}" * 5000 + "$")


NAMES = r"x y x1 x12 a_ij a_1_2 x_max theta_1 Gamma lambda xy cost2 cost_max max inf and ö x_α αβ 2x"
NAMES += r" a' x^* \hat{x}_1 \varphi \ell_2 x_{i+1} \mathbf{v} cost_% a&b $ {x} a\b x^2 a-b ~ a`b <="
NAMES = [*NAMES.split(), "unit cost", 'say "x"', "it's"]
P = sympy.Symbol("p", positive=True)
VALUES = [1, 2, 7, 10**70 + 1, *map(sympy.Rational, ["1/2", "7/3"]), sympy.sqrt(2), 1 + sympy.sqrt(3)]
VALUES += [sympy.pi, sympy.log(3), sympy.cbrt(2), sympy.sqrt(6) / 2, sympy.E, sympy.exp(sympy.Rational(1, 5))]
EXPONENTS = [-2, -1, -1, 2, 12, *map(sympy.Rational, ["1/2", "-2/3"]), sympy.sqrt(2), P, 1 / (P + 1)]
OPTIONS = [{}, {"explicit": True}, {"zero": r"\mathbf{0}", "one": r"\mathbb{1}"}]
OPTIONS += [
    {"width": 60},
    {"width": 150},
    {"times": "odot", "plus": "boxplus"},
    {"times": "times", "width": 90},
]
OPTIONS += [{"times": "cdot"}, {"times": "boxtimes"}]


def grown(T, rng, symbols, depth):
    if not depth or rng.random() < 0.1:
        if rng.random() < 0.7:
            return rng.choice(symbols)
        return T(rng.choice(VALUES) * (1 if T.is_multiplicative else rng.choice([1, 1, -1, 0])))
    parts = [grown(T, rng, symbols, depth - 1) for _ in range(rng.randint(2, 3))]
    power = parts[0] ** rng.choice(EXPONENTS) if parts[0] in symbols else parts[0] ** rng.choice([-1, 2])
    return rng.choice([T.sum(parts), T.product(parts), power, parts[0] / parts[1]])


def samples(T, count, depth=3):
    for seed in range(count):
        rng = random.Random(seed)
        symbols = [TropicalSymbol(T, name) for name in rng.sample(NAMES, 4)]
        yield rng, symbols, grown(T, rng, symbols, depth)


@pytest.mark.parametrize("T", SEMIFIELDS)
def test_tropical_latex_is_read_back(T):
    for rng, _, f in samples(T, 60):
        for each in f, f.compact(), T.zero:
            text = latex(each, **rng.choice(OPTIONS))
            assert T.parse(text, symbols=[P]) == each, text


@pytest.mark.parametrize("T", SEMIFIELDS)
def test_conventional_latex_is_read_back_as_the_same_function(T):
    for rng, symbols, f in samples(T, 40, depth=2):
        text = latex(f, notation="conventional", **rng.choice(OPTIONS))
        point = {symbol: rng.randint(2, 9) for symbol in symbols} | {P: 3}
        read = T.from_conventional(text, symbols=[P])
        assert float(read.subs(point).evalf(30) - f.subs(point).evalf(30)) == pytest.approx(
            0, abs=1e-20 * max(1, abs(float(f.subs(point))))
        ), text


@pytest.mark.parametrize("T", SEMIFIELDS)
def test_a_lattice_sign_is_read_where_it_is_the_sum(T):
    claim = T.parse("x + 2 <= y + 3, x + y <= 5")
    assert T.parse(latex(claim, plus="vee" if T.addition == "max" else "wedge")) == claim


@pytest.mark.parametrize("T", SEMIFIELDS)
def test_claims_are_read_back(T):
    for rng, symbols, f in samples(T, 25, depth=2):
        a, b, c = (
            compared(side, grown(T, rng, symbols, 2), rng.choice([[-1], [-1, 0], [0]]))
            for side in (f, *symbols[:2])
        )
        for claim in a, both([a, b, c]), either([a, both([b, c])]), both([either([a, b]), c]):
            text = latex(claim, **rng.choice(OPTIONS))
            assert T.parse(text, symbols=[P]) == claim, text


@pytest.mark.parametrize(
    "value",
    [
        *(function(P) for function in (sympy.factorial, sympy.floor, sympy.gamma, sympy.asinh, sympy.sqrt)),
        *(sympy.sin(P) ** 2, sympy.log(3) ** 2, sympy.Max(P, 2), abs(P - 1), sympy.factorial(P + 1) / 2**P),
    ],
)
def test_ordinary_values_are_read_back(value):
    f = MaxPlus(value) * MaxPlus.symbols("x")
    assert MaxPlus.parse(latex(f), symbols=[P]) == f


COMMANDS = r"frac sqrt left right max log hat mathrm le \\"


@pytest.mark.parametrize("T", SEMIFIELDS)
def test_a_number_alone_is_read_back(T):
    for value in *VALUES, sympy.cbrt(4), sympy.pi**2, 7 + sympy.E:
        assert T.parse(latex(T(value))) == T(value)


def test_formulas_of_any_size_are_refused():
    n = sympy.Symbol("n", integer=True, positive=True)
    A, x = MaxPlus.matrix_symbol("A", n, n), MaxPlus.vector_symbol("x", n)
    for each in x.conjugate() @ A @ x, A.star() @ x, A.T, A.trace(), A.eigenvalue(), (A @ A + A).eigenvalue():
        with pytest.raises(ParseError):
            MaxPlus.parse(latex(each))


def test_damaged_latex_is_read_or_refused_with_an_error_of_ours():
    pieces = [*"[]{}^_|()&$'!%.,`2e\\", *map("\\{}".format, COMMANDS.split())]
    refused = 0
    for rng, _, f in samples(MaxPlus, 300, depth=1):
        text = latex(f)
        for _ in range(rng.randint(1, 3)):
            place = rng.randint(0, len(text))
            text = (
                text[:place]
                + rng.choice(pieces)
                + " " * rng.randint(0, 1)
                + text[place + rng.randint(0, 3) :]
            )
        try:
            with warnings.catch_warnings(action="ignore"):
                MaxPlus.parse(text)
        except TropsymError:
            refused += 1
    assert 100 < refused < 300
