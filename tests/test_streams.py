import io
import sys

import pytest
import sympy

import tropsym
from tropsym import MaxPlus, MaxTimes, MinPlus, TropicalSymbol, TropsymError, ascii_text
from tropsym.course.feedback import Feedback
from tropsym.rewriting import normal_form


def results():
    x, y, a = MinPlus.symbols("x y θ")
    problem = tropsym.Problem(a / x + x * y + 1 / y, {x: (5, 2)}, subject_to=[x <= y])
    derivation = tropsym.derive(problem)
    A = MinPlus.matrix([[MinPlus.zero, 1], [a, 3]])
    numeric = tropsym.minimize(MaxTimes.parse("2 x ⊕ 3/x"))
    yield from (
        problem,
        derivation,
        derivation.steps[0].proof,
        derivation.solution,
        derivation.solution.bounds,
    )
    yield from (numeric, numeric.certificate, A, [a], x <= a, [x <= a], Feedback("Not yet: μ ⊕ 𝟘", "x₁"))
    yield from (normal_form.run(MinPlus.parse("x (y ⊕ 𝟘)", evaluate=False)), tropsym.curve(x + y + 0))
    yield tropsym.roots(x**2 + 1)
    yield tropsym.chebyshev_fit([[1, 1], [1, 2], [1, 4]], [1, 2, 2], names=["Größe", "цена"])
    yield tropsym.read_table(io.StringIO("цена,y\n1,2\n3,4\n"))
    for mistake in lambda: x - 1, lambda: MinPlus.parse("x₁ ⊕ ⊕"):
        with pytest.raises(TropsymError) as caught:
            mistake()
        yield caught.value


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_every_result_prints_to_a_stream_without_tropical_signs(encoding, monkeypatch):
    shown = list(results())
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
        print(*shown, sep="\n", flush=True)
    text = stream.buffer.getvalue().decode(encoding)
    assert "mu = sqrt(6)" in text
    assert ("Größe" in text) == (encoding != "ascii")
    assert "\\u2" not in text, "a sign has no spelling"


def test_ascii_on_request_leaves_other_output_alone():
    solution = tropsym.minimize(MaxPlus.parse("x ⊕ 2/x"))
    assert "mu = 1" in ascii_text(solution)
    assert "μ = 1" in str(solution)
    assert all(ascii_text(each).isascii() for each in results())


def test_a_narrow_stream_changes_no_result(monkeypatch):
    theta = MaxPlus.symbols("θ")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert sympy.lambdify([theta], 2 * theta + 0)(1) == 3


def test_columns_and_carets_stay_in_line():
    rows = ascii_text(MaxPlus.matrix([["𝟘", "θ⁻¹"], [1, 2]])).splitlines()
    assert rows[0].index("]") == rows[1].index("]")
    with pytest.raises(TropsymError) as caught:
        MaxPlus.parse("θ ⊕ x ⊕ $")
    *_, line, caret = ascii_text(caught.value).splitlines()
    assert line.index("$") == caret.index("^")


@pytest.mark.parametrize(
    "name", ["größe", "цена", "µm ≥ 1", "αx", "x_α", "γ", "λ₁", "Ω", "ς", "𝑥", "a`b", "m²"]
)
@pytest.mark.filterwarnings("ignore::tropsym.DataWarning")
def test_ascii_text_reads_back(T, name):
    s, z = TropicalSymbol(T, name), T.symbols("z")
    f = (sympy.pi**2 / 6) * s * (z + sympy.sqrt(2)) ** -2 <= s
    assert T.parse(ascii_text(f)) == T.parse(ascii_text(sympy.pretty(f, use_unicode=True))) == f
