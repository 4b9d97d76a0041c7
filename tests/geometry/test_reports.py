import subprocess
from random import Random

import pytest

from tests.geometry.samples import dense, polynomial
from tropsym import MaxPlus, MinTimes, export_latex, latex
from tropsym.geometry import curve, newton_polygon, roots, stable_intersection

x, y = MaxPlus.symbols("x y")


def results(T):
    x, y = T.symbols("x y")
    f = polynomial(T, dense(Random(5), 4))
    many = polynomial(T, {(i,): -i * i for i in range(1, 13)})
    return [
        *map(roots, [many, x]),
        *map(newton_polygon, [many, f, x + y, T.zero]),
        *map(curve, [f, x + y, x]),
        *curve(f).edges[:1],
        stable_intersection(f, x + y + 3),
        stable_intersection(x + y, x + y),
    ]


def test_every_report_names_its_semifield(T):
    for result in results(T):
        for text in repr(result), result._repr_markdown_(), latex(result, notation="conventional"):
            assert T.name in text


def test_a_report_says_that_the_zero_is_no_root():
    assert "factor x, but 𝟘 is not counted" in repr(roots(x**2 + x))


def test_long_tables_are_cut_on_screen_only():
    found = roots(MaxPlus.sum(-i * i * x**i for i in range(40)))
    assert "19 more roots" in repr(found)
    assert "77 & 1" in latex(found)


@pytest.mark.parametrize("T", [MaxPlus, MinTimes], ids=str)
def test_reports_compile_without_overfull_lines(T, tmp_path, require_tool):
    path = export_latex(T, tmp_path / "all.tex")
    body = "\n".join(map(latex, results(T)))
    path.write_text(path.read_text().replace(r"\end{document}", body + r"\end{document}"))
    command = [require_tool("pdflatex"), "-interaction=nonstopmode", path.name]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"Overfull" not in run.stdout
