"""Random problems of any size, for the tests and for measuring how many of them the laws solve.

`python -m tests.general.grammar 200 100` prints the shares, and checks each formula numerically.
"""

import signal
import sys
import time
from collections import Counter
from random import Random
from statistics import median
from string import ascii_lowercase

import sympy

from tropsym import InfeasibleError, LimitError, MaxPlus, MaxTimes, MinPlus, MinTimes, Problem, derive
from tropsym.general import DerivationError

SEMIFIELDS = MaxPlus, MinPlus, MaxTimes, MinTimes
n, m, M, N = sympy.symbols("n m M N", integer=True, positive=True)
i, j = sympy.symbols("i j", integer=True)


class Draw:
    """The random parts of one problem."""

    def __init__(self, seed):
        self.random, self.T, self.count = Random(seed), SEMIFIELDS[seed % 4], 0

    def chance(self, share):
        return self.random.random() < share

    def name(self, letter):
        self.count += 1
        return f"{letter}_{ascii_lowercase[self.count % 26]}{'z' * (self.count // 26)}"

    def number(self):
        level = self.random.choice([-2, -1, 1, 2])
        return self.T(sympy.Integer(2) ** level if self.T.is_multiplicative else level)

    def matrix(self, rows, columns):
        """Mostly a symbol, and else a sum, product, multiple, conjugate or transpose."""
        if self.chance(0.75):
            return self.T.matrix_symbol(self.name("p" if columns == 1 else "A"), rows, columns)
        inner = self.random.choice([n, m])
        kinds = [
            lambda: self.matrix(rows, columns) + self.matrix(rows, columns),
            lambda: self.matrix(rows, inner) @ self.matrix(inner, columns),
            lambda: self.number() * self.matrix(rows, columns),
        ]
        if columns == 1:
            return self.random.choice([*kinds, lambda: self.T.ones(rows)])()
        flipped = [lambda: self.matrix(columns, rows).conjugate(), lambda: self.matrix(columns, rows).T]
        return self.random.choice(kinds + flipped)()

    def atom(self, unknowns):
        """x⁻ A y, x⁻ p, q⁻ x or (A x)⁻ p."""
        x, y = self.random.choice(unknowns), self.random.choice(unknowns)
        kind, size = self.random.randrange(4), x.shape[0]
        if kind == 0:
            return x.conjugate() @ self.matrix(size, y.shape[0]) @ y
        if kind == 1:
            return x.conjugate() @ self.matrix(size, 1)
        if kind == 2:
            return self.matrix(size, 1).conjugate() @ x
        rows = self.random.choice([n, m])
        return (self.matrix(rows, size) @ x).conjugate() @ self.matrix(rows, 1)


def vector_problem(seed):
    """Up to three unknown vectors, three terms of one or two factors, two constraints, and boxes."""
    draw = Draw(seed)
    T, random = draw.T, draw.random
    unknowns = [
        T.vector_symbol(x, random.choice([n, n, m])) for x in "xyz"[: random.choice([1, 1, 1, 2, 2, 3])]
    ]
    terms = []
    for _ in range(random.randint(1, 3)):
        term = T.product(draw.atom(unknowns) for _ in range(1 + draw.chance(0.3)))
        terms.append(draw.number() * term if draw.chance(0.2) else term)
    constraints = []
    for _ in range(random.choice([0, 0, 1, 1, 2])):
        x, y = random.choice(unknowns), random.choice(unknowns)
        left = draw.matrix(y.shape[0], x.shape[0]) @ x
        constraints.append((left + draw.matrix(*y.shape) if draw.chance(0.5) else left) <= y)
    box = {x: [draw.matrix(*x.shape) if draw.chance(0.5) else None for _ in "gh"] for x in unknowns}
    return Problem(T.sum(terms), box, subject_to=constraints)


def indexed_problem(seed):
    """One or two unknowns, in sums, products and powers of indexed sums, with conditions and open sides."""
    draw = Draw(seed)
    T, random = draw.T, draw.random
    unknowns = T.symbols("x y")[: random.choice([1, 1, 2])]

    def exponent(index):
        declared = random.choice([{"real": True}, {"real": True}, {"positive": True}, None, None, None])
        if declared is None:
            return random.choice([-2, -1, 0, 1, sympy.Rational(1, 2)])
        return random.choice([1, -1]) * sympy.IndexedBase(draw.name("q"), **declared)[index]

    def total():
        index = random.choice([i, j])
        term = T.sum(
            T.family(draw.name("a"))[index] * T.product(x ** exponent(index) for x in unknowns)
            for _ in range(1 + draw.chance(0.25))
        )
        term = term ** sympy.IndexedBase(draw.name("w"), positive=True)[index] if draw.chance(0.15) else term
        where = random.choice(
            [index > 1, sympy.IndexedBase(draw.name("c"), real=True)[index] >= 0, *[None] * 6]
        )
        whole = T.sum(term, (index, random.choice([1, 1, 0]), random.choice([M, M, N])), where=where)
        return whole ** random.choice([2, sympy.Rational(1, 2)]) if draw.chance(0.2) else whole

    objective = T.sum(
        T.product(total() for _ in range(1 + draw.chance(0.25))) for _ in range(random.randint(1, 2))
    )
    constraints = [total() <= T.symbols("d")] if draw.chance(0.2) else []
    box = {x: [T.symbols(f"{side}_{x}") if draw.chance(0.6) else None for side in "gh"] for x in unknowns}
    return Problem(objective, box, subject_to=constraints)


def outcome(problem):
    """The theorem, or why there is none."""
    try:
        return derive(problem).solution
    except (DerivationError, LimitError, InfeasibleError) as error:
        return type(error).__name__


def checked(theorem):
    return "solved" if theorem.verify() else "WRONG"


def in_time(work, subject, otherwise="too slow"):
    """Give up after six seconds of processor time."""

    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, 6)
    try:
        return work(subject)
    except TimeoutError:
        return otherwise
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def measure(make, seeds):
    counts, seconds = Counter(), []
    for seed in seeds:
        problem, start = make(seed), time.process_time()
        theorem = in_time(outcome, problem)
        seconds.append(time.process_time() - start)
        kind = theorem if isinstance(theorem, str) else in_time(checked, theorem, "solved, unchecked")
        counts[kind] += 1
        if kind != "solved":
            print(make.__name__, seed, kind, flush=True)
    print(make.__name__, dict(counts), f"median {median(seconds):.2f} s, most {max(seconds):.2f} s,", end=" ")
    print(sum(each > 2 for each in seconds), "over 2 s")


if __name__ == "__main__":
    for make, count in zip((vector_problem, indexed_problem), sys.argv[1:], strict=False):
        measure(make, range(int(count)))
