import pickle
import subprocess
from pathlib import Path

import pytest
import sympy

from tests.convexity.samples import values
from tests.convexity.test_cones import A, B, cone_of
from tests.convexity.test_polytopes import POINTS
from tests.geometry.test_hypersurfaces import full, surface
from tropsym import MaxPlus, MinTimes, export_latex, latex, polytope

STORED = Path(__file__).parents[1] / "data" / "stored"


def results(T):
    hull = polytope(T, values(T, [*POINTS, (None, 0, 1)]))
    quadric = surface(T, {p: -(sum(p) ** 2) - p[0] ** 2 for p in full(2)})
    prism = surface(T, {(0, 0, 0): 1, (2, 0, 0): 0, (0, 2, 2): 0})
    return [
        *(hull, hull.cells[0], hull.cells[-1]),
        *(cone_of(T, A, B), cone_of(T, [[1]], [[0]]), cone_of(T, [[1, 0]] * 25, [[0, 1]] * 25)),
        *(quadric, quadric.facets[0], prism, prism.facets[0], surface(T, {(1, 1, 1): 0})),
    ]


def test_every_result_typesets_and_pickles(T):
    for result in results(T):
        for text in repr(result), result._repr_markdown_(), latex(result, notation="conventional"):
            assert T.name in text
        assert pickle.loads(pickle.dumps(result)) == result


def test_the_zero_is_written_in_the_chosen_notation():
    found = polytope(MaxPlus, [(MaxPlus.zero, 3)])
    assert "(𝟘, 0)" in repr(found) and r"-\infty" in latex(found, notation="conventional")


def test_stored_results_open():
    stored = pickle.loads((STORED / "convexity.pickle").read_bytes())
    assert stored["polytope"].project((0, 7, -1)) == (0, 2, 0)
    assert stored["cell"] == stored["polytope"].cells[0]
    assert stored["cone"] == cone_of(MinTimes, A, B) and (sympy.oo, 1, sympy.oo) in stored["cone"]
    assert stored["hypersurface"].vertices == stored["facet"].vertices == ((-2, -5, -4),)
    assert (0, 0, -4) in stored["hypersurface"]


@pytest.mark.parametrize("T", [MaxPlus, MinTimes], ids=str)
def test_reports_compile_without_overfull_lines(T, tmp_path, require_tool):
    path = export_latex(T, tmp_path / "all.tex")
    body = "\n".join(map(latex, results(T)))
    path.write_text(path.read_text().replace(r"\end{document}", body + r"\end{document}"))
    command = [require_tool("pdflatex"), "-interaction=nonstopmode", path.name]
    assert b"Overfull" not in subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
