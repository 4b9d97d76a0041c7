"""A surface beside polymake, and how the time of a plane curve grows."""

import shutil
import subprocess
from functools import cache
from itertools import product

import tropsym
from tests.benchmarks.polynomials import concave, curve
from tests.benchmarks.rows import Row, Side

# One process serves all runs, so that its start-up is not timed. A line holds the terms of a polynomial.
POLYMAKE = r"""
use application "tropical";
$| = 1;
while (my $line = <STDIN>) {
    my @terms = map { [map { 0 + $_ } split] } split /,/, $line;
    my @coefficients = map { pop @$_ } @terms;
    my $surface = new Hypersurface<Max>(MONOMIALS => \@terms, COEFFICIENTS => \@coefficients);
    my $vertices = $surface->VERTICES->rows - $surface->FAR_VERTICES->size;
    my $weight = 0;
    $weight += $_ for @{$surface->WEIGHTS};
    print join(" ", $vertices, $surface->MAXIMAL_POLYTOPES->rows, $weight), "\n";
}
"""


def rows(_):
    ours, title = Side(surface, lambda: (smooth(7),)), "surface of degree 7"
    if shutil.which("polymake"):
        yield Row(title, ours, Side(polymake_surface, lambda: (polymake(), smooth(7))), "polymake", 1)
    else:
        yield Row(title, ours, Side(counts, lambda: (7,)))
    large, small = Side(curve, lambda: (concave(100),)), Side(curve, lambda: (concave(50),))
    yield Row("curve of degree 100", large, small, "degree 50", 5, compares=False)


def smooth(degree):
    return {
        (i, j, k): -(7 * i * i + 11 * j * j + 13 * k * k + 5 * i * j + 3 * j * k + 2 * i * k)
        for i, j, k in product(range(degree + 1), repeat=3)
        if i + j + k <= degree
    }


def surface(table):
    found = tropsym.hypersurface(tropsym.MaxPlus.polynomial(table.values(), table, "x y z"))
    return [len(found.vertices), len(found.facets), int(sum(facet.weight for facet in found.facets))]


def counts(d):
    """The vertices, facets and total weight of a smooth surface of degree d."""
    facets = d * (d + 1) * (7 * d + 11) // 6
    return [d**3, facets, facets]


@cache
def polymake():
    """The process ends with its input, when this one does."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(["polymake", "--no-config", POLYMAKE], text=True, **pipes)
    polymake_surface(process, smooth(2))  # which loads its rules
    return process


def polymake_surface(process, table):
    degree = max(map(sum, table))
    terms = (" ".join(map(str, (degree - sum(p), *p, c))) for p, c in table.items())
    print(",".join(terms), file=process.stdin, flush=True)
    return [int(word) for word in process.stdout.readline().split()]
