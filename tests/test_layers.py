"""Imports point down the layers, stand at the top of a file, and form no circle."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import tropsym

PACKAGE = Path(tropsym.__file__).parent

# From the top down. A part imports only from its own layer and those below.
LAYERS = [
    ["__init__", "__main__"],
    ["cli", "course"],
    ["explorer"],
    ["plots"],
    ["display"],
    ["byhand", "reading"],
    ["convexity", "general"],
    ["applications", "geometry", "matrices"],
    ["optimization"],
    ["reasoning"],
    ["rewriting"],
    ["algebra"],
    ["graphs", "polyhedra"],
    ["arithmetic"],
    ["errors", "extras", "limiting", "pausing", "phrases", "progress", "streams", "thinning", "typeset"],
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}

# The methods that reach upward by an import inside them, as (from, to).
DOORS = {
    # An object shows itself.
    ("typeset", "display.notebook"),
    ("algebra.protocols", "algebra.printing.latex"),
    ("algebra.protocols", "algebra.printing.text"),
    # Formulas of any size, and their reports, load on first use.
    ("algebra.anysize", "general.doors"),
    ("display.reports.registry", "display.reports.general"),
    ("byhand.worksheet", "explorer"),
    # T.parse, T.from_conventional and T.matrix
    ("algebra.semifield", "reading.formulas"),
    ("algebra.semifield", "matrices"),
    ("algebra.semifield", "matrices.blocks"),
    ("algebra.semifield", "matrices.matrix"),
    # expand and its kin, compact, simplify and equals, and factor
    ("algebra.expression", "algebra.compacting"),
    ("algebra.constraints", "algebra.compacting"),
    ("algebra.expression", "algebra.collecting"),
    ("algebra.expression", "algebra.functions"),
    ("algebra.constraints", "algebra.functions"),
    ("algebra.expression", "geometry.univariate"),
}
# These load on first use, and so does a module that imports one of them at its top.
HEAVY = {
    "charset_normalizer",
    "highspy",
    "ipywidgets",
    "lark",
    "matplotlib",
    "mpl_toolkits",
    "networkx",
    "numpy",
    "openpyxl",
    "scipy",
    "tqdm",
}

PATHS = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imports_in(node, is_local=False):
    """Each module that is imported when the code runs, and whether that is inside a function."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, is_local) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "imports are absolute"
        for alias in node.names:
            whole = f"{node.module}.{alias.name}"
            yield whole if whole.removeprefix("tropsym.") in PATHS else node.module, is_local
    elif isinstance(node, ast.If) and ast.unparse(node.test).lstrip("_") == "TYPE_CHECKING":
        for child in node.orelse:
            yield from imports_in(child, is_local)
    else:
        for child in ast.iter_child_nodes(node):
            yield from imports_in(child, is_local or isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef))


IMPORTS = {
    (module, "__init__" if target == "tropsym" else target.removeprefix("tropsym."), is_local)
    for module, path in PATHS.items()
    for target, is_local in imports_in(ast.parse(path.read_text(encoding="utf-8")))
}
# The command reads the package's version, which ties nothing: the package never imports the command.
LINKS = {(module, target) for module, target, _ in IMPORTS if target in PATHS} - {("cli", "__init__")}


def is_heavy(name):
    at_top = (target for module, target, is_local in IMPORTS if module == name and not is_local)
    return any(each.partition(".")[0] in HEAVY for each in (name, *at_top))


def test_imports_point_down():
    def depth(module):
        return DEPTH[module.partition(".")[0]]

    assert {(module, target) for module, target in LINKS - DOORS if depth(target) < depth(module)} == set()


def test_only_doors_and_heavy_libraries_are_imported_inside_functions():
    assert {(module, target) for module, target, local in IMPORTS if local and not is_heavy(target)} == DOORS


def test_without_the_doors_there_is_no_circle():
    sorter = TopologicalSorter()
    for module, target in LINKS - DOORS:
        sorter.add(module, target)
    assert len(list(sorter.static_order())) > len(PATHS) / 2  # a circle raises CycleError, which names it
