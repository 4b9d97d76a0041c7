"""Promises about the package as a whole."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

import tropsym

PACKAGE = Path(tropsym.__file__).parent
STORED = Path(__file__).parent / "data" / "stored"


def test_importing_and_solving_a_small_problem_load_no_heavy_library():
    script = """
import sys, tropsym
x = tropsym.MaxPlus.symbols("x")
print(tropsym.minimize(x + 2 / x, {x: (0, 5)}))
print(*sys.modules)
"""
    loaded = set(subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], text=True).split())
    assert "tropsym.display.writers" in loaded
    assert not loaded & {"numpy", "highspy", "scipy", "matplotlib", "ipywidgets", "openpyxl", "lark", "tqdm"}


def test_every_public_name_exists_and_is_documented():
    manual = "".join(page.read_text(encoding="utf-8") for page in (PACKAGE.parent / "docs").glob("*.md"))
    for name in tropsym.__all__:
        assert getattr(tropsym, name).__doc__
        assert name in manual
    assert tropsym.__getattr__("rewriting").rule is tropsym.rule
    with pytest.raises(AttributeError):
        _ = tropsym.no_such_name


def test_every_error_is_a_tropsym_error():
    errors = [getattr(tropsym, name) for name in tropsym.__all__ if name.endswith("Error")]
    assert len(errors) > 5
    assert all(issubclass(error, tropsym.TropsymError) for error in errors)


def test_a_pickle_of_version_0_1_opens():
    """This file is never made again: it stands for what users have stored."""
    stored = pickle.loads((STORED / "0.1.pickle").read_bytes())
    T = tropsym.MinTimes
    x, a = T.symbols("x a")
    assert stored["expression"] == sympy.sqrt(2) * x**-2 + (a + x) ** sympy.Rational(1, 3)
    assert stored["unevaluated"].operands == (x, x)
    assert stored["constraints"] == [x <= a, sympy.Eq(x, 2)]
    assert stored["matrix"] == T.matrix([[1, a], [T.zero, 3]])
    assert stored["problem"] == tropsym.Problem(a * x + 8 / x, {x: (4, None)}, subject_to=[x <= a])
    assert stored["solution"].minimum == stored["derivation"].solution.minimum
    assert stored["solution"].subs({a: 2}).value == 4
    assert (stored["derivation"].prune, len(stored["derivation"].steps)) == ("like", 1)
    assert stored["step"].objective == stored["derivation"].steps[0].objective
    assert stored["certificate"].verify()
    assert stored["fit"].value == sympy.Rational(1, 4)
    assert stored["location"].value == 5
    assert stored["rating"].value == 1


def test_pickled_results_of_version_0_1_equal_those_made_today():
    stored = pickle.loads((STORED / "0.1-results.pickle").read_bytes())
    T = tropsym.MaxPlus
    x, y, a = T.symbols("x y a")
    f, A = x**2 + 3 * x + 2, T.matrix([[1, 3], [0, -2]])
    today = {
        "roots": tropsym.roots(f),
        "curve": tropsym.curve(x**2 + 1 * x * y + y**2 + 1 * x + 1 * y + 0),
        "polygon": tropsym.newton_polygon(f),
        "intersection": tropsym.stable_intersection(
            tropsym.curve(x + y + 0), tropsym.curve(1 * x + 2 * y + 0)
        ),
        "eigenvectors": A.eigenvectors(),
        "greatest": A.solve([4, 5]),
        "star": T.matrix([[-1, a], [2, -1]]).star(),
        "times": tropsym.MaxTimes.matrix([[1, sympy.Rational(1, 3)], [3, 1]]),
        "conjunction": A @ T.matrix([x, y]) <= 0,
        "bounds": tropsym.minimize(a / x + x, [x]).bounds,
        "factor": tropsym.factor(f),
        "piecewise": tropsym.piecewise(f),
    }
    assert stored == today
    assert list(map(tropsym.latex, stored.values())) == list(map(tropsym.latex, today.values()))
