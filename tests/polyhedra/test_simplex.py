import random

import pytest
from flint import fmpq

from tests.oracles import least, polyhedron
from tropsym.polyhedra import highs
from tropsym.polyhedra.simplex import Infeasible, Optimal, Unbounded, solve
from tropsym.polyhedra.table import RowTable

WIDTH = 4
COST = [0, 0, 0, 1]


def region(rows):
    return polyhedron([(row[:-1], row[-1]) for row in rows], WIDTH)


def check(rows):
    result, expected = solve(RowTable(rows, WIDTH), COST), region(rows)
    if expected.is_empty():
        assert isinstance(result, Infeasible)
        clash = [rows[index] for index in result.rows]
        assert region(clash).is_empty()
        assert not any(region(clash[:k] + clash[k + 1 :]).is_empty() for k in range(len(clash)))
        return
    assert all(sum(a * z for a, z in zip(row, [*result.point, 1], strict=True)) <= 0 for row in rows)
    minimum = least(expected, WIDTH - 1)
    assert isinstance(result, Unbounded if minimum is None else Optimal)
    assert minimum is None or str(result.point[-1]) == str(minimum)


def drawn(seed, count, constant):
    r = random.Random(seed)
    return [(*(r.randint(-2, 2) for _ in range(WIDTH)), constant(r)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(60))
def test_small_programs_agree_with_ppl(seed):
    check(drawn(seed, 2 + seed % 12, lambda r: r.randint(-2, 1)))


CONSTANTS = {
    "all tied": lambda r: -1,
    "closer than floats": lambda r: -1 - fmpq(r.randint(0, 9), 10**30),
    "overflowing": lambda r: -(10**400) - r.randint(0, 9),
    "underflowing": lambda r: fmpq(-r.randint(1, 9), 10**400),
    "mixed sizes": lambda r: -(10 ** r.randint(0, 40)),
    "barely infeasible": lambda r: fmpq(r.randint(0, 1), 10**25),
}


@pytest.mark.parametrize("constant", CONSTANTS.values(), ids=CONSTANTS)
@pytest.mark.parametrize("seed", range(3))
def test_large_programs_are_exact_where_floats_fail(seed, constant):
    check(drawn(seed, 130, constant))


@pytest.mark.parametrize("seed", range(20))
def test_any_wrong_guess_is_repaired(seed, monkeypatch):
    r = random.Random(seed)
    free = r.sample(range(WIDTH), seed % 3)
    guess = highs.Guess(r.sample(range(130), WIDTH - len(free)), free)
    monkeypatch.setattr(highs, "guess_basis", lambda *_: guess)
    check(drawn(seed, 130, lambda r: r.randint(-9, 0)))


def test_a_program_on_which_the_greedy_rule_is_known_to_cycle():
    # The dual of Beale's example (1955).
    columns = [
        (fmpq(1, 4), fmpq(1, 2), 0, fmpq(3, 4)),
        (-8, -12, 0, -20),
        (-1, fmpq(-1, 2), 1, fmpq(1, 2)),
        (9, 3, 0, -6),
    ]
    rows = [(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), *columns]
    assert solve(RowTable(rows, 3), [0, 0, -1]).point[-1] == fmpq(-5, 4)
