"""Lines that state an optimum, a point or that there is none, and the laws that are cited."""

import pytest
import sympy

from tropsym import MaxPlus, MinPlus, Problem, Worksheet, maximize

x, y, a, b, g, h = MaxPlus.symbols("x y a b g h")
BOXED = Problem(a / x + b * x, {x: (g, h)})
HELD = Problem(a / x + x, {x: None}, subject_to=[x <= b, g <= x])
NUMBERS = Problem(2 / x + x, {x: (0, 5)})
FLAT = Problem(2 / x + x + y + 3, {x: (0, 5), y: (0, None)})
CLASHING = Problem(x, {x: (0, 1)}, subject_to=[x >= 2])
RATIO = Problem(x / y, {x: (0, 2), y: (0, 3)}, maximize=True)
MU, HELD_MU = "μ = (a b)^(1/2)+a/h+b g", "μ = a^(1/2)+a/b+g"

CASES = {
    "box": (BOXED, [f"{MU}, g<=h", f"g<=h, {MU}", f"{MU} if g<=h"], [f"{MU}, h<=g", f"{MU}+a, g<=h"]),
    "condition": (HELD, [f"{HELD_MU}, g<=b", f"{HELD_MU} subject to g<=b"], [HELD_MU, f"{HELD_MU}, g<=a"]),
    "equation": (Problem(a + x, [x], subject_to=[x <= a, sympy.Eq(a, b)]), ["μ = a, a = b"], ["μ = a = 1"]),
    "numbers": (
        NUMBERS,
        ["μ = 2^(1/2) = 1", "μ=1, x=1", "x=1", "μ = 1 at x = 1", "1 = μ", "μ=1, 0<=5"],
        ["μ = 2 = 1", "μ = 1 = 2", "μ=1, x=2", "μ=2, x=2", "x=7", "μ=1, x=1, x=2", "infeasible", "unbounded"],
    ),
    "many points": (FLAT, ["x=0, y=3", "x=2", "μ=3, 0<=x<=3"], ["x=4", "x=0, y=4", "μ=3, 0<=x<=4"]),
    "symbolic point": (Problem(a / x + x, [x]), ["μ=a^(1/2), x=a^(1/2)"], ["μ=a^(1/2), x=a"]),
    "not attained": (Problem(x, subject_to=~(x <= 0)), ["μ=0"], ["μ=0, x=0", "x=1"]),
    "infeasible": (CLASHING, ["infeasible", "no solution", False], ["μ=42", 42, "42<=λ", "x=1", "μ=x"]),
    "maximum": (RATIO, ["μ=2, x=2, y=0"], ["μ=oo", "x=0, y=3"]),
    "unbounded": (
        Problem(x, {x: (0, None)}, maximize=True),
        ["μ=oo", r"\mu = +\infty", "unbounded"],
        ["μ=5"],
    ),
    "sum": (MaxPlus.parse("2 ⊕ 3", evaluate=False), ["3"], ["5"]),
    "power": (MaxPlus.parse("(1 ⊕ 2)^3", evaluate=False), ["6", "2^3"], ["8"]),
    "constant": (MaxPlus(5), ["2*3"], ["2*3+6"]),
    "empty": ([sympy.Eq(x + 2, 1)], ["no solution", "infeasible", "∅", "false", False], ["x<=1"]),
    "system": ([a * x + b <= y], [r"\iff ax\le y, b\le y", r"$\Leftrightarrow ax\le y, b\le y$"], [False]),
}


@pytest.mark.parametrize("case", CASES)
def test_true_lines_are_right_and_false_ones_get_a_reason(case):
    start, rights, wrongs = CASES[case]
    for line in rights:
        sheet = Worksheet(start)
        assert sheet.then(line).is_right, line
        assert repr(sheet) != repr(Worksheet(start)) and sheet.hint().message
    for line in wrongs:
        feedback = Worksheet(start).then(line)
        assert feedback.is_right is False and feedback.counterexample is not None, line


def test_an_objective_that_is_only_copied_is_called_so():
    assert "to find μ, eliminate x" in Worksheet(NUMBERS).then("μ = 2/x+x").message
    assert "no point is feasible" in Worksheet(CLASHING).then("x <= λ").message


def test_mu_stays_the_maximum_after_a_turn_to_the_inverse():
    sheet = Worksheet(RATIO)
    assert sheet.then("minimise y/x").is_right and sheet.then("ν=-2").is_right
    assert "yours is -2, and the best choice of x, y gives 2" in sheet.then("μ=-2").message
    assert sheet.then(f"μ={maximize(RATIO).value}").is_right and sheet.then("x=2, y=0").is_right
    assert all(words in repr(sheet) for words in ("ν = -2", "μ = 2", "attained where"))


def test_a_cited_law_fits_and_has_its_own_letters_and_the_order_of_the_semifield():
    u, v, w = MinPlus.symbols("u v w")
    sheet = Worksheet(u + v <= w)
    for words in sheet.hint().message.partition("use")[2], sheet.then("u <= w, v <= w").message, repr(sheet):
        assert "z ⊕ t ⪯ s" in words and "≤" not in words
    assert "≤ w for r > 0" in Worksheet(a * x <= b).then("x<=b/a").message
    assert "u v = v u" in Worksheet(MaxPlus.parse("a ⊕ x y", evaluate=False)).then("a ⊕ y x").message
    assert "two inequalities" in Worksheet(sympy.Eq(x**2 + 2, 3 * x + 2)).hint().message
    assert "'or'" in Worksheet(x**2 <= 3 * x + 2).hint().message
    assert "split a sum" in Worksheet([a * x + b <= y]).hint().message
