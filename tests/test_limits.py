"""Limits, the progress bar and Ctrl-C."""

import asyncio
import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context
from threading import Barrier

import pytest

from tests import cases
from tropsym import InputError, LimitError, MaxPlus, MaxTimes, derive, limiting, limits, minimize, progress
from tropsym.polyhedra import projection

RUNAWAYS = {
    "generators": "derive(*chebyshev(*family(200, 15)))",
    "generators in bounds": "minimize(*chebyshev(*family(10, 20))).bounds",
    "terms in a determinant": "generic(9).det()",
    "terms in an outer product": "MaxPlus.matrix([1] * 20_000) @ [[1] * 20_000]",
    "terms in a power of a matrix": "MaxPlus.matrix([[1] * 30] * 30) ** 10**3000",
    "terms in a star": "generic(9).star()",
    "terms in a wide determinant": "generic(30).det()",
    "terms": "derive(*chebyshev(*family(20, 5)), prune='none')",
    "terms in a power": "MaxPlus.parse('(x ⊕ y ⊕ z)^1000000').expand()",
    "digits": "MaxTimes.parse('9^9^9^9')",
    "digits in a power": "MaxTimes(9) ** 10**12",
    "digits in a root": "MaxTimes.parse('(2^(1/3) x)^1e15')",
    "terms in a value": "MaxPlus.parse('[(a + b + c + d)^5000]')",
    "terms in a product": "MaxPlus.parse('[' + ''.join(f'(p{i} + 1)' for i in range(30)) + ']')",
    "terms in bars": "MaxPlus.from_conventional('|' * 40 + 'x' + '-1|' * 40)",
    "digits in a factorial": "MaxPlus.parse('factorial(10^9)')",
    "text": "MaxPlus.parse('x + ' * 10**6)",
    "nesting": "MaxPlus.parse('(' * 10**5 + 'x' + ')' * 10**5)",
    "nesting of signs": "MaxPlus.from_conventional('-' * 10**5 + 'x')",
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is set in Linux's way")
def test_runaway_work_stops_with_advice_under_a_cap_of_2_gb(pytestconfig):
    script = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))\n"
    script += (
        "from tropsym import LimitError, MaxPlus, MaxTimes, derive, minimize\nfrom tests.cases import *\n"
    )
    script += "generic = lambda n: MaxPlus.matrix([MaxPlus.symbols(f'a{i}_:{n}') for i in range(n)])\n"
    script += "".join(
        f"try: {work}\nexcept LimitError as error: print(error)\n" for work in RUNAWAYS.values()
    )
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=pytestconfig.rootpath
    )
    assert (run.returncode, run.stderr) == (0, "")
    for name, message in zip(RUNAWAYS, run.stdout.splitlines(), strict=True):
        assert f"tropsym.limits({name.split()[0]}=" in message


def test_a_limit_holds_for_its_block_and_can_be_raised():
    with pytest.raises(LimitError, match="digits"):
        MaxTimes.parse("10^30000")
    with limits(digits=40_000):
        assert MaxTimes.parse("10^30000").value == 10**30000
    problem = cases.chebyshev(*cases.family(20, 4))
    with limits(generators=10), pytest.raises(LimitError, match="minimize need no elimination"):
        derive(*problem)
    assert derive(*problem).solution.minimum == minimize(*problem).minimum
    with pytest.raises(InputError, match="The limits are terms"):
        limits(speed=1)
    for value in 0, -(10**5000), 2.5, "9":
        with pytest.raises(InputError, match="must be a positive integer"):
            limits(terms=value)


def test_bounds_that_shrink_again_in_time_are_not_refused_on_a_forecast():
    assert len(minimize(*cases.chebyshev(*cases.family(8, 16))).bounds) == 16


def terms():
    return limits().current.terms


def test_overlapping_threads_each_have_their_own_limit():
    barrier = Barrier(2, timeout=30)

    def work(own):
        with limits(terms=own):
            barrier.wait()
            inside = terms()
            barrier.wait()
        return inside, terms()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(work, [5, 7])) == [(5, 10**6), (7, 10**6)]
    assert terms() == 10**6


def test_a_block_that_is_about_to_begin_is_not_seen_by_other_threads(monkeypatch):
    monkeypatch.setattr(limiting, "_PATIENCE", 30)
    with ThreadPoolExecutor(1) as pool:
        block = limits(terms=5)
        seen = pool.submit(terms)
        with block:
            assert (seen.result(), terms()) == (10**6, 5)


def test_overlapping_tasks_each_have_their_own_limit_which_ends_with_the_block():
    async def later():
        return terms()

    async def work(own):
        with limits(terms=own):
            await asyncio.sleep(0)
            inside, child, outliving = (
                terms(),
                await asyncio.create_task(later()),
                asyncio.create_task(later()),
            )
        return inside, child, await outliving

    async def both():
        return await asyncio.gather(work(5), work(7))

    assert asyncio.run(both()) == [(5, 5, 10**6), (7, 7, 10**6)]


def test_a_limit_without_a_block_holds_for_later_cells_and_threads():
    try:
        Context().run(limits, terms=77)
        with ThreadPoolExecutor(1) as pool:
            assert terms() == Context().run(terms) == pool.submit(terms).result() == 77
        with limits(digits=9):
            limits(terms=3)
            assert terms() == 3
        assert terms() == 77
    finally:
        limits(terms=10**6)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "delay", "shown"), [(Terminal, 0, True), (Terminal, 1e9, False), (io.StringIO, 0, False)]
)
def test_a_bar_shows_only_for_long_work_on_a_terminal(monkeypatch, stream, delay, shown):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "DELAY", delay)
    assert derive(*cases.chebyshev(*cases.EXAMPLE_1)).sizes == (4, 4, 3, 1)
    assert ("finding generators" in sys.stderr.getvalue()) == shown


def test_an_interrupted_problem_can_be_solved_again(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    problem = minimize(MaxPlus.parse("x y ⊕ 2 y^-1 ⊕ x^-1")).problem
    with monkeypatch.context() as patch:
        patch.setattr(projection, "combined", interrupt)
        with pytest.raises(KeyboardInterrupt):
            derive(problem)
    assert derive(problem).solution.minimum == minimize(problem).minimum
