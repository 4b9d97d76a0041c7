"""Time tropsym beside its peers: python -m tests.benchmarks [WORD ...] [--seeds 1 2 3] [--timeout 60]

Each side runs in a process of its own, straight after the other. A time is the best of several runs with all
caches cleared, after one run that loads the libraries. Memory is the peak of the whole process.
The status is 1 if two sides disagree; a missed goal is only marked.
"""

import argparse
import gc
import json
import math
import os
import subprocess
import sys
import time
from collections import defaultdict
from dataclasses import replace

import sympy

from tests.benchmarks import convex, matrices, networks, piecewise, polynomials, surfaces, theorems
from tests.benchmarks.rows import Row, TimedOut
from tropsym.phrases import counted

SUBJECTS = convex, piecewise, polynomials, surfaces, matrices, networks, theorems
REPEATS = 15


def clear_caches():
    sympy.core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("tropsym") else ():
            if hasattr(type(value), "cache_clear"):
                value.cache_clear()
    gc.collect()


def measure(side):
    import resource

    times, ends = [], None
    while len(times) <= REPEATS and sum(times) < side.patience and ends is None:
        arguments = side.prepare()
        clear_caches()
        start = time.perf_counter()
        try:
            answer, ends = side.work(*arguments), None
        except TimedOut as stop:
            ends = stop.ends
        times.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    result = {"ends": ends} if ends else {"answer": side.digest(answer)}
    return {"seconds": min(times), "megabytes": peak, **result}


def in_own_process(title, side):
    command = [sys.executable, "-m", "tests.benchmarks", *sys.argv[1:], "--child", title, side]
    # The pivots of lpmin follow the order of a set, and in some orders it gives up.
    output = subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": "0"})
    return json.loads(output.splitlines()[-1])  # HiGHS can print lines of its own


def agree(row, answer, peer):
    if not isinstance(answer, float):
        return "ends" not in peer and answer == peer["answer"]
    low, high = peer.get("ends") or [peer["answer"]] * 2
    return math.isclose(answer, min(max(answer, low), high), rel_tol=row.tolerance)


def import_seconds():
    """The two imports take turns, so that both meet the same load."""
    script = "import time; start = time.perf_counter(); import {}; print(time.perf_counter() - start)"
    commands = [[sys.executable, "-c", script.format(name)] for name in ("tropsym", "sympy")]
    runs = [[float(subprocess.check_output(command)) for command in commands] for _ in range(REPEATS)]
    return [min(column) for column in zip(*runs, strict=True)]


def show(row, ours, peer):
    """One line, for the runs of a row or of all rows in a total. Each side is a list of results."""
    seconds, peer_seconds = (sum(run["seconds"] for run in side) for side in (ours, peer))
    peaks = [max(run.get("megabytes", 0) for run in side) for side in (ours, peer)]
    memory = " / ".join(f"{peak:.0f}" for peak in peaks[: 1 + bool(row.peer_name)] if peak)
    cells = [row.title, f"{seconds:.3g} s", "", "", "", memory]
    if row.peer_name:
        ratio, stopped = seconds / peer_seconds, sum("ends" in run for run in peer)
        cells[2] = f"{row.peer_name}, {'> ' * bool(stopped)}{peer_seconds:.3g} s"
        cells[2] += f" ({stopped} of {len(peer)} timed out)" * bool(stopped)
        cells[3] = f"{'< ' * bool(stopped)}{ratio:.2g}"
        if row.total is None:
            cells[4] = f"≤ {row.goal:.3g}" + (", not shown" if stopped else ", missed") * (ratio > row.goal)
    if row.megabytes and row.total is None:
        cells[4] += f"; under {row.megabytes} MB" + ", missed" * (peaks[0] >= row.megabytes)
    print("|", " | ".join(cells), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the rows whose title has one of these")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one search by a peer")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    piecewise.TIMEOUT = options.timeout
    table = {row.title: row for subject in SUBJECTS for row in subject.rows(options.seeds)}
    if options.child:
        title, side = options.child
        return print(json.dumps(measure(getattr(table[title], side))))

    def wanted(title):
        return not options.words or any(word in title for word in options.words)

    print("| Work | tropsym | Peer | Time ratio | Goal | Peak MB, ours / peer's |\n|---|--:|---|--:|---|--:|")
    agreed, totals = True, defaultdict(list)
    for row in (row for title, row in table.items() if wanted(title)):
        ours, peer = (in_own_process(row.title, side) for side in ("ours", "peer"))
        show(row, [ours], [peer])
        if row.total:
            totals[row.total].append((row, ours, peer))
        if row.compares and not agree(row, ours["answer"], peer):
            agreed = False
            print(f"The answers differ: {ours} and {peer}", file=sys.stderr)
    for title, runs in totals.items():
        rows, ours, peer = zip(*runs, strict=True)
        show(replace(rows[0], title=f"{title}, {counted(len(runs), 'seed')}", total=None), ours, peer)
    if wanted("import tropsym"):
        ours, peer = ([{"seconds": seconds}] for seconds in import_seconds())
        show(Row("import tropsym", None, None, "import sympy", 1.3), ours, peer)
    return not agreed


if __name__ == "__main__":
    sys.exit(main())
