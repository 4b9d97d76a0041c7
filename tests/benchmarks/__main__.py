"""Time tropsym beside its peers: python -m tests.benchmarks [--seeds 1 2 3] [WORD ...]

Each side runs in a process of its own, straight after the other. A time is the best of several runs with all
caches cleared, after one run that loads the libraries. Memory is the peak of the whole process.
The status is 1 if two sides disagree; a missed goal is only marked.
"""

import argparse
import gc
import importlib.util
import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import sympy

from tests import cases
from tests.benchmarks import workloads as w
from tropsym import MaxPlus, MaxTimes

REPEATS, PATIENCE = 15, 3.0


@dataclass
class Side:
    """`prepare` makes the arguments and `digest` a comparable answer; neither is timed."""

    work: Callable
    prepare: Callable
    digest: Callable = lambda answer: answer


@dataclass
class Row:
    """`goal` bounds our time over that of the peer. A peer without a name only supplies the answer."""

    title: str
    ours: Side
    peer: Side
    peer_name: str | None = None
    goal: float | None = None
    compares: bool = True


def pair(title, ours, peer, prepare, *more):
    return Row(title, Side(ours, prepare), Side(peer, prepare), *more)


def rows(seeds):
    for name, data in ("1", cases.EXAMPLE_1), ("2", cases.EXAMPLE_2):
        yield pair(f"minimize, Example {name}", w.minimize, w.lpmin, lambda data=data: data, "lpmin", 1 / 10)
    for seed in seeds:
        for K in 30, 100:
            data = lambda K=K, seed=seed: cases.family(K, 5, seed)  # noqa: E731
            yield pair(f"derive {K}×5, seed {seed}", w.derive, w.ppl_projection, data, "PPL", 1 / 10)
        for kind, make in ("random y", cases.family), ("y = Xθ + noise", w.noisy):
            small, large = (lambda K=K, make=make, seed=seed: make(K, 20, seed) for K in (5000, 50000))
            yield pair(f"fit 5000×20, {kind}, seed {seed}", w.fit, w.linprog, small, "linprog", 1.5)
            title = f"fit 50000×20, {kind}, seed {seed}"
            yield Row(title, Side(w.fit, large), Side(w.fit, small), "5000×20", 15, compares=False)
    example = lambda: cases.EXAMPLE_2  # noqa: E731
    yield pair("closed form of Example 2", w.closed_form, w.ppl_closed_form, example, "PPL", 1 / 5)
    for n in 6, 7:
        yield pair(f"spectral radius, n = {n}", w.spectral_radius, w.cycles, lambda n=n: (n,))
    line = [[1, t] for t in range(1, 25)], None, None
    yield pair("line through 24 symbols", w.closed_form, w.triples, lambda: line)
    yield pair("curve of degree 20", w.curve, w.triangles, lambda: (w.concave(20),))
    square = lambda: (w.square(100, 1, 10**6),)  # noqa: E731
    yield pair("det, 100×100", w.determinant, w.assignment, square)
    yield pair("star, 100×100", w.star, w.shortest_paths, square)
    for kind, T, low in (
        ("max-plus", MaxPlus, 1),
        ("max-times", MaxTimes, 1),
        ("max-times near 10⁴⁰", MaxTimes, 10**40),
    ):
        data = lambda T=T, low=low: (T, w.square(100, low, low + 10**6))  # noqa: E731
        yield pair(f"eigenvectors, 100×100, {kind}", w.eigenvectors, w.cycle_mean, data)
    yield pair("rate 15 alternatives", w.rate, w.cycle_mean, lambda: (MaxTimes, w.comparisons(15)))
    if importlib.util.find_spec("sage") and importlib.util.find_spec("sage.all__sagemath_categories"):
        squares = [-i * i for i in range(201)]
        yield pair("roots of degree 200", w.roots, w.sage_roots, lambda: (squares,), "Sage", 1 / 20)
        tables = w.dense(15, 1), w.dense(15, 2)
        ours = Side(w.product, lambda: w.polynomials(*tables), w.coefficients)
        theirs = Side(w.sage_product, lambda: w.sage_polynomials(*tables), w.coefficients)
        yield Row("product of degree 15", ours, theirs, "Sage", 2)


def clear_caches():
    sympy.core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("tropsym") else ():
            if hasattr(type(value), "cache_clear"):
                value.cache_clear()
    gc.collect()


def measure(side):
    import resource

    times = []
    while len(times) <= REPEATS and sum(times) < PATIENCE:
        arguments = side.prepare()
        clear_caches()
        start = time.perf_counter()
        answer = side.work(*arguments)
        times.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": min(times), "megabytes": peak, "answer": side.digest(answer)}


def in_own_process(title, side, seeds):
    command = [sys.executable, "-m", "tests.benchmarks", "--seeds", *map(str, seeds), "--child", title, side]
    # The pivots of lpmin follow the order of a set, and in some orders it gives up.
    return json.loads(subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": "0"}))


def import_seconds():
    """The two imports take turns, so that both meet the same load."""
    script = "import time; start = time.perf_counter(); import {}; print(time.perf_counter() - start)"
    commands = [[sys.executable, "-c", script.format(name)] for name in ("tropsym", "sympy")]
    runs = [[float(subprocess.check_output(command)) for command in commands] for _ in range(REPEATS)]
    return [min(column) for column in zip(*runs, strict=True)]


def show(title, seconds, peer_name=None, peer_seconds=None, goal=None, memory=""):
    cells = [title, f"{seconds:.3g} s", "", "", ""]
    if peer_name:
        ratio = seconds / peer_seconds
        verdict = f"≤ {goal:.3g}" + ("" if ratio <= goal else ", missed")
        cells[2:] = f"{peer_name}, {peer_seconds:.3g} s", f"{ratio:.2g}", verdict
    print("|", " | ".join([*cells, memory]), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the rows whose title has one of these")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    table = {row.title: row for row in rows(options.seeds)}
    if options.child:
        title, side = options.child
        return print(json.dumps(measure(getattr(table[title], side))))

    def wanted(title):
        return not options.words or any(word in title for word in options.words)

    print("| Work | tropsym | Peer | Time ratio | Goal | Peak MB, ours / peer's |\n|---|--:|---|--:|---|--:|")
    agreed = True
    for row in (row for title, row in table.items() if wanted(title)):
        ours, peer = (in_own_process(row.title, side, options.seeds) for side in ("ours", "peer"))
        memory = f"{ours['megabytes']:.0f}" + f" / {peer['megabytes']:.0f}" * bool(row.peer_name)
        show(row.title, ours["seconds"], row.peer_name, peer["seconds"], row.goal, memory)
        a, b = ours["answer"], peer["answer"]
        if row.compares and not (math.isclose(a, b, rel_tol=1e-7) if isinstance(a, float) else a == b):
            agreed = False
            print(f"The answers differ: {a} and {b}", file=sys.stderr)
    if wanted("import tropsym"):
        ours, peer = import_seconds()
        show("import tropsym", ours, "import sympy", peer, 1.3)
    return not agreed


if __name__ == "__main__":
    sys.exit(main())
