"""One random formula in many spellings: all readings agree, with each other and with plain fractions."""

import math
import random
from fractions import Fraction

import pytest
import sympy

from tropsym import MaxPlus, MinPlus, ParseError, ascii_text

NAMES = {
    "x1": ["x1", "x_1", "x₁", "x[1]", "x_{1}", "`x1`"],
    "y": ["y", "`y`"],
    "theta": ["theta", "θ"],
    "a_1_2": ["a_1_2", "a_{1,2}", "a[1,2]", "a[1, 2]", "a[1][2]"],
}
NUMBERS = {
    Fraction(2): ["2", "2.0", "2e0"],
    Fraction(3): ["3", "3.", "30e-1"],
    Fraction(1, 2): ["0.5", "½", "(1/2)", "5e-1"],
    Fraction(1000): ["1000", "1e3"],
}
EXPONENTS = {
    2: ["^2", "**2", "²", "^{2}", " ^ (2)"],
    -1: ["^-1", "**-1", "⁻¹", "^{−1}", "**(-1)"],
    Fraction(1, 2): ["^(1/2)", "^0.5", "^½", "**(1/2)", "^{1/2}"],
}
SEEDS = range(40)


def grown(rng, operations, depth=3):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice([*NAMES, *NAMES, *NUMBERS])
    operation = rng.choice(operations)
    part = grown(rng, operations, depth - 1)
    if operation in ("power", "multiple"):
        return operation, part, rng.choice(list(EXPONENTS if operation == "power" else NUMBERS))
    return (operation, part) if operation == "abs" else (operation, part, grown(rng, operations, depth - 1))


def value(tree, point, T):
    if not isinstance(tree, tuple):
        return point.get(tree, tree)
    operation, first, *rest = tree
    a = value(first, point, T)
    if operation == "abs":
        return abs(a)
    if operation in ("power", "multiple"):
        return a ** rest[0] if T.is_multiplicative else a * rest[0]
    b = value(rest[0], point, T)
    results = {"max": max(a, b), "min": min(a, b), "plus": a + b, "minus": a - b, "times": a * b}
    return results[{"oplus": T.addition, "otimes": T.multiplication}.get(operation, operation)]


def spelled(tree, rng, inside=()):
    """`inside` has the operations that need brackets at this place."""
    if not isinstance(tree, tuple):
        return rng.choice({**NAMES, **NUMBERS}[tree])
    operation, first, *rest = tree
    sums = ("oplus", "plus", "minus")
    pick = rng.choice
    if operation == "abs":
        text = pick(["|{}|", "|{}|", "| {} |", "abs({})", "Abs({})"]).format(spelled(first, rng))
    elif operation in ("max", "min"):
        call = pick(["{}({}, {})", "{}{{{}, {}}}", "{} ( {} , {} )"])
        text = call.format(pick([operation, operation.title()]), spelled(first, rng), spelled(rest[0], rng))
    elif operation == "power":
        text = spelled(first, rng, (*sums, "otimes", "times", "power")) + pick(EXPONENTS[rest[0]])
    elif operation == "multiple":
        part = spelled(first, rng, (*sums, "multiple"))
        signs = ["*", " · "] + ["", " "] * (isinstance(first, str) or part[0] in "|(")
        text = pick(NUMBERS[rest[0]]) + pick(signs) + part
    else:
        left = spelled(first, rng, () if operation in sums else sums)
        right = spelled(rest[0], rng, sums if operation not in ("oplus", "plus") else ())
        beside = [" "] * isinstance(rest[0], str)
        signs = {
            "oplus": ["+", " ⊕ ", " (+) "],
            "otimes": ["*", " ⊗ ", "⊙", " (*) ", *beside],
            "times": ["*", " × ", "·", *beside],
            "plus": ["+", " + "],
            "minus": ["-", " - ", " − "],
        }
        text = left + pick(signs[operation]) + right
    return pick(["({})", "( {} )", "{{{}}}"]).format(text) if operation in inside else text


def assert_all_spellings_agree(read, T, operations, seed):
    rng = random.Random(seed)
    tree = grown(rng, operations)
    texts = [spelled(tree, rng) for _ in range(5)]
    f = read(texts[0])
    assert [read(text) for text in texts] == [f] * 5, texts
    assert T.parse(ascii_text(sympy.pretty(f, use_unicode=True))) == f
    for _ in range(2):
        point = {name: Fraction(rng.randint(1 if T.is_multiplicative else -9, 9), 2) for name in NAMES}
        assert math.isclose(float(f.subs(point)), value(tree, point, T), rel_tol=1e-9), texts


def test_tropical_text(T):
    for seed in SEEDS:
        assert_all_spellings_agree(T.parse, T, ["oplus", "otimes", "power"], seed)


def test_conventional_text(T):
    own = ["times", "power"] if T.is_multiplicative else ["plus", "minus", "multiple", "abs", "abs"]
    for seed in SEEDS:
        assert_all_spellings_agree(T.from_conventional, T, ["max", "min", *own], seed)


@pytest.mark.parametrize("T", [MaxPlus, MinPlus], ids=str)
def test_nested_bars_without_spaces_mean_what_abs_means_or_are_refused(T):
    def combination(rng, depth):
        terms = [
            rng.choice(["+", "-"])
            + rng.choice(["", "2", "3"])
            + (f"<{combination(rng, depth - 1)}>" if depth and rng.random() < 0.6 else rng.choice("xyz"))
            for _ in range(rng.randint(1, 2))
        ]
        return ("".join(terms) + rng.choice(["", "+1", "-4"])).removeprefix("+")

    refused = 0
    for seed in range(150):
        text = combination(random.Random(seed), 2)
        try:
            f = T.from_conventional(text.replace("<", "|").replace(">", "|"))
        except ParseError as error:
            assert "two ways" in error.reason
            refused += 1
        else:
            assert f == T.from_conventional(text.replace("<", "abs(").replace(">", ")")), text
    assert refused < 15


def test_comparisons_hold_at_the_same_points_as_in_python(T):
    rng = random.Random(1)
    signs = {"<=": Fraction.__le__, "≤": Fraction.__le__, ">=": Fraction.__ge__, "=": Fraction.__eq__}
    for _ in range(30):
        sides = [grown(rng, ["max", "min", T.multiplication], 1) for _ in range(3)]
        first, second = rng.choices(rng.choice([["<=", "≤", "="], [">=", "="]]), k=2)
        a, b, c = (spelled(side, rng) for side in sides)
        chain, listed = map(
            T.from_conventional, (f"{a} {first} {b} {second} {c}", f"{a}{first}{b}, {b}{second}{c}")
        )
        assert chain == listed
        point = {name: Fraction(rng.randint(1, 3)) for name in NAMES}
        u, v, w = (value(side, point, T) for side in sides)
        assert bool(chain.subs(point)) == (signs[first](u, v) and signs[second](v, w))
