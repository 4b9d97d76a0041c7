import subprocess
from math import inf

import numpy as np
import pytest
import sympy

from tropsym import MaxPlus, MinPlus, export_latex, latex

A = MaxPlus.matrix([[3, 7], [2, 4]])
LARGE = MaxPlus.matrix(np.arange(10_000, 11_200).reshape(30, 40))
GENERIC = MaxPlus.matrix([MaxPlus.symbols(f"a{i}(1:5)") for i in range(1, 5)])


def test_a_small_matrix_is_one_formula():
    assert repr(A).splitlines() == ["[3  7]", "[2  4]   (max-plus)"]
    assert latex(A) == r"\left(\begin{array}{cc} 3 & 7 \\[2pt] 2 & 4 \end{array}\right)"
    assert r"3 & 7 \\ 2 & 4" in sympy.latex(A)
    assert r"-\infty" in latex(A**0, notation="conventional")


def test_a_large_matrix_is_cut_on_screen_only():
    assert "10 more rows and" in repr(LARGE)
    assert "11199" not in LARGE._repr_markdown_()
    exported = latex(LARGE)
    assert all(str(entry) in exported for entry in range(10_000, 11_200))


def test_conditions_are_shown_in_every_format():
    star = MinPlus.matrix([["a", 1], [inf, 0]]).star()
    assert "on condition that\n  a ⪯ 0" in repr(star)
    assert all(r"a \preceq 0" in text for text in (latex(star), star._repr_latex_(), sympy.latex(star)))


def test_a_solution_says_whether_it_solves_the_equation():
    assert "It solves A x = b" in repr(A.solve([8, 6]))
    assert "It does not solve A x = b" in repr(A.solve([0, 6]))
    assert "is open" in repr(A.solve(["u", "v"]))


def test_eigenvectors_name_their_eigenvalue():
    assert "λ = 9/2" in repr(A.eigenvectors())


@pytest.mark.parametrize("obj", [LARGE, GENERIC.star(), LARGE.solve([0] * 30)], ids=["wide", "long", "tall"])
def test_exports_compile_without_an_overfull_line(obj, tmp_path, require_tool):
    export_latex(obj, tmp_path / "matrix.tex")
    command = [require_tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "matrix.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log
