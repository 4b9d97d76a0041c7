"""Each law keeps the solutions of a system, at the sizes 1 to 4 and with 𝟘 wherever its hypotheses allow."""

from collections import defaultdict
from functools import cache
from random import Random

import pytest
import sympy

from tests.general.grammar import SEMIFIELDS, indexed_problem, outcome, vector_problem
from tests.general.literature import THEOREMS, deviation, form, linear, polynomial, ratio, symbols_of
from tropsym import DivergenceError, InfeasibleError, Problem, derive, minimize
from tropsym.algebra.claims import parts_of
from tropsym.display.reports.general_proofs import _SENTENCES
from tropsym.general.checking import drawn
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import holds, names_in
from tropsym.general.givens import read_values, sizes_in
from tropsym.general.matrices import MatrixSymbol, TotalTrace
from tropsym.general.systems import hypotheses_of, inequalities_of

MORE = [
    lambda s: Problem(deviation(s), {s.x: (s.g, s.h)}),
    lambda s: Problem(ratio(s), {s.x: (s.g, s.h)}),
    lambda s: Problem(s.x.T @ s.q + (s.R @ s.x).conjugate() @ s.d, [s.x]),
    lambda s: Problem((s.R @ s.x).conjugate() @ s.d + s.x.conjugate() @ s.C @ s.x, [s.x]),
    lambda s: Problem((s.x.conjugate() @ s.A @ s.x) * (s.x.conjugate() @ s.B @ s.x), [s.x]),
    lambda s: Problem(polynomial(s), {s.X: (s.lo, s.hi)}, maximize=True),
    lambda s: Problem(linear(s) + s.x.conjugate() @ s.A @ s.x, {s.x: (s.g, s.h)}, maximize=True),
    lambda s: Problem(form(s.x, s.A, s.y) * form(s.y, s.B, s.x), [s.x, s.y]),
    lambda s: Problem(form(s.x, s.A, s.y) * form(s.y, s.B, s.x), [s.x, s.y], subject_to=[s.C @ s.y <= s.y]),
    lambda s: Problem(form(s.x, s.A, s.x) * form(s.y, s.B, s.y) + form(s.x, s.C, s.y), [s.x, s.y]),
]
USES_OF_A_LAW = 3


@cache
def uses_by_law():
    """The steps of some derivations, which take turns among the semifields."""
    makers = [make for make, _, _ in THEOREMS.values()] + MORE
    found = defaultdict(list)
    for count, make in enumerate(makers):
        theorem = derive(make(symbols_of(SEMIFIELDS[count % 4]))).solution
        # To describe all solutions the vectors are stacked, which takes one more law.
        stacked = [step for step in theorem.described.steps if step.rule.name == "separate the blocks"]
        for step in (*theorem.trace, *stacked):
            found[step.rule.name].append((theorem, step))
    return found


def is_solvable(system, evaluate):
    """By the solver for fixed sizes, in all symbols that have no value."""
    try:
        rows = [part for row in inequalities_of(system) for part in parts_of(evaluate(row))]
        minimize(system.semifield.one, subject_to=rows)
    except (InfeasibleError, DivergenceError):
        return False
    return True


def trials(theorem, step, size, random):
    """Values that meet the hypotheses, with λ at the optimum and on both sides of it."""
    T, problem = theorem.semifield, theorem.problem
    sizes = dict.fromkeys(sizes_in(*problem.parts), size)
    values = sizes | drawn(T, problem.parameters, problem.parts, sizes, random)
    evaluate = Evaluation(read_values(T, values.items(), problem.parts), entries=True)
    if any(evaluate(each) is sympy.false for each in hypotheses_of(step.after)):
        return
    try:
        best = (
            minimize(problem.subs(values)).optimum if not problem.maximizes else theorem.subs(values).optimum
        )
    except InfeasibleError:
        best = T.one
    x, traces = problem.unknowns[0], step.before.atoms(TotalTrace) | step.after.atoms(TotalTrace)
    if any(holds(each, names_in(x) - names_in(*sizes)) for each in traces) and isinstance(x, MatrixSymbol):
        # Such a step holds for each x, and a trace in the entries of x would be long.
        values[x] = [2 ** random.randint(0, 2) for _ in range(size)]
        evaluate = Evaluation(read_values(T, values.items(), problem.parts), entries=True)
    stays = [
        t for t in theorem.work.scalars if all(holds(side, names_in(t)) for side in (step.before, step.after))
    ]
    fixed = [] if step.rule.name.endswith(" end") else stays  # these two hold for some value, not for each
    unit = T(2 if T.is_multiplicative else 1)
    for shift in -1, 0, 20:
        trial = evaluate.also(
            theorem.work.level, (T.one if best in (None, T.zero) else best) * unit ** (shift * T.direction)
        )
        for t in fixed:
            trial = trial.also(t, unit ** random.randint(-4, 4))
        yield trial


@pytest.mark.parametrize("name", _SENTENCES)
def test_a_law_keeps_the_solutions(name):
    random, outcomes = Random(name), set()
    uses = uses_by_law()[name]
    for theorem, step in random.sample(uses, min(len(uses), USES_OF_A_LAW)):
        assert step.rule(step.before) == step.after
        for size in [1, 2, 3, 4] * (1 if len(uses) > 1 else 3):
            for trial in trials(theorem, step, size, random):
                before = is_solvable(step.before, trial)
                assert before == is_solvable(step.after, trial)
                outcomes.add(before)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("make", "seeds", "least"), [(vector_problem, range(12), 12), (indexed_problem, range(6, 14), 8)]
)
def test_random_problems_are_solved_and_agree_with_the_numeric_solver(make, seeds, least):
    theorems = [each for seed in seeds if not isinstance(each := outcome(make(seed)), str)]
    assert len(theorems) >= least
    assert all(theorem.verify() for theorem in theorems)
