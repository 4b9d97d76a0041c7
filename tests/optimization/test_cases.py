"""Problems whose answers are known."""

from itertools import combinations, permutations

import pytest
import sympy
from sympy import Rational as Q

from tests import cases
from tests.cases import chebyshev
from tropsym import (
    InfeasibleError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    NotAttainedError,
    UndecidableError,
    derive,
    minimize,
)

x, y = MaxPlus.symbols("x y")

PAPER = [
    (cases.EXAMPLE_1, Q(3, 7), [0, Q(1, 7), 1], (8, 24, 124, 3040), (4, 4, 3, 1)),
    (cases.EXAMPLE_1_AS_PRINTED_TROPICALLY, Q(1, 4), [Q(1, 2), 0, Q(1, 4)], (8, 24, 124, 3040), (6, 5, 3, 1)),
    (cases.EXAMPLE_2, Q(9, 4), None, (20, 84, 1380, 416116), (2, 1, 1, 1)),
    (
        cases.EXAMPLE_2_FIRST_NINE,
        Q(13, 8),
        [Q(-1, 4), Q(1, 8), Q(1, 4)],
        (18, 82, 1307, 370971),
        (5, 4, 3, 1),
    ),
]


@pytest.mark.parametrize(("data", "minimum", "point", "unpruned", "pruned"), PAPER)
def test_the_examples_of_the_paper(data, minimum, point, unpruned, pruned):
    problem = chebyshev(*data)
    literal, full = derive(*problem, prune="none"), derive(*problem)
    assert (literal.sizes, full.sizes) == (unpruned, pruned)
    for solution in minimize(*problem), literal.solution, full.solution:
        assert solution.value == minimum
        assert solution.is_unique == (point is not None)
        assert point is None or list(solution.point().values()) == point


def test_example_2_as_printed_leaves_its_last_unknown_free():
    solution = minimize(*chebyshev(*cases.EXAMPLE_2))
    corner = sympy.FiniteSet(Q(-1, 4))
    assert [solution.interval(x) for x in solution.unknowns] == [
        corner,
        corner,
        sympy.Interval(-Q(1, 4), Q(1, 4)),
    ]


def test_without_pruning_the_objective_keeps_every_term_of_the_paper():
    derivation = derive(*chebyshev(*cases.EXAMPLE_1), prune="none")
    assert [len(step.objective.operands) for step in derivation.steps] == [24, 124, 3040]


@pytest.mark.parametrize(
    ("size", "rows", "minimum"),
    [
        ((20, 4), [36, 58, 46, 17, 1], Q(6769, 375)),
        ((30, 5), [58, 183, 173, 82, 17, 1], Q(1216387, 70735)),
        ((100, 5), [108, 274, 326, 144, 22, 1], Q(3466, 175)),
    ],
)
def test_the_benchmark_family_keeps_as_many_rows_as_ppl(size, rows, minimum):
    derivation = derive(*chebyshev(*cases.family(*size)))
    assert [
        count + 2 * left for count, left in zip(derivation.sizes, range(size[1], -1, -1), strict=True)
    ] == rows
    assert derivation.solution.value == minimize(derivation.problem).value == minimum


def test_proposition_1_in_symbols(T):
    x, a, b, g, h = T.symbols("x a b g h")
    solution = minimize(a / x + b * x, {x: (g, h)})
    mu = solution.mu
    assert solution.minimum == a ** Q(1, 2) * b ** Q(1, 2) + a / h + b * g
    assert solution.conditions == (g <= h,)
    assert tuple(solution.bounds[x]) == (a / mu + g, (b / mu + h**-1) ** -1)


def test_symbolic_exponents_of_known_sign(T):
    x, a, b = T.symbols("x a b")
    p, q = sympy.symbols("p q", positive=True)
    solution = minimize(a * x**-p + b * x**q, [x])
    assert solution.minimum == a ** (q / (p + q)) * b ** (p / (p + q))
    assert solution.minimum.subs({p: 1, q: 2}) == solution.subs({p: 1, q: 2}).minimum


def test_an_exponent_of_unknown_sign_is_named_with_the_remedy(T):
    x, a = T.symbols("x a")
    with pytest.raises(UndecidableError, match=r"sign of p\b.*positive=True"):
        minimize(a * x ** sympy.Symbol("p", real=True) + x, [x])


@pytest.mark.parametrize("n", range(2, 7))
def test_the_spectral_radius_has_one_term_for_each_cycle(T, n):
    def mean(cycle):
        arcs = zip(cycle, cycle[1:] + cycle[:1], strict=True)
        return T.product(T.symbols(f"a{i}{j}") for i, j in arcs) ** Q(1, len(cycle))

    walks = (walk for k in range(1, n + 1) for walk in permutations(range(1, n + 1), k))
    cycles = [mean(walk) for walk in walks if walk[0] == min(walk)]
    assert len(cycles) == [3, 8, 24, 89, 415][n - 2]
    assert minimize(*cases.spectral_radius(n, T)).minimum == T.sum(cycles)


def test_example_1_with_symbolic_observations(T):
    Y = T.symbols("Y1:5")
    m = (Y[0] ** 5 * Y[1] ** -17 * Y[2] * Y[3] ** -8) ** Q(1, 31)
    assert minimize(*chebyshev(cases.EXAMPLE_1[0], Y, None, T)).minimum == m + m**-1


@pytest.mark.parametrize(
    ("data", "terms", "minimum"), [(cases.EXAMPLE_1, 64, Q(3, 7)), (cases.EXAMPLE_2, 1208, Q(9, 4))]
)
def test_the_examples_with_symbolic_observations_and_their_box(data, terms, minimum):
    X, values, box = data
    Y = MaxPlus.symbols(f"Y1:{len(X) + 1}")
    closed_form = minimize(*chebyshev(X, Y, box)).minimum
    assert len(closed_form.terms()) == terms
    assert closed_form.subs(dict(zip(Y, values, strict=True))) == MaxPlus(minimum)


def test_a_line_through_symbolic_observations_has_two_terms_for_each_triple():
    Y = MaxPlus.symbols("Y1:25")
    gaps = [
        (Y[i] ** (k - j) * Y[j] ** (i - k) * Y[k] ** (j - i)) ** Q(1, 2 * (k - i))
        for i, j, k in combinations(range(24), 3)
    ]
    closed_form = minimize(*chebyshev([[1, t] for t in range(1, 25)], Y, None)).minimum
    assert len(closed_form.operands) == 4048
    assert closed_form == MaxPlus.sum(gaps + [gap**-1 for gap in gaps])


def both(*arguments, **options):
    return minimize(*arguments, **options), derive(*arguments, **options).solution


def test_an_infimum_that_is_not_attained():
    for solution in both(x):
        assert (solution.minimum, solution.value, solution.attained) == (MaxPlus.zero, -sympy.oo, False)
        assert not solution.is_unique
        assert not solution.contains([0])
        assert solution.interval(x) == sympy.EmptySet
        assert solution.bounds[x].upper == solution.mu
        with pytest.raises(NotAttainedError, match="tends to 𝟘"):
            solution.point()


def test_the_objective_zero_is_attained_everywhere():
    for solution in both(MaxPlus.zero, {x: (0, 1)}):
        assert (solution.minimum, solution.attained) == (MaxPlus.zero, True)
        assert solution.interval(x) == sympy.Interval(0, 1)
        assert solution.verify()


C = Q(1, 10**30)
ROOT = sympy.sqrt(2)
EDGES = [
    (x + 0, None, 0, [sympy.Interval(-sympy.oo, 0)]),
    (x**-1, {x: (None, 1)}, -1, [1]),
    (5, {x: (0, 1)}, 5, [sympy.Interval(0, 1)]),
    (x * y + x**-1 * y**-1, None, 0, [sympy.S.Reals, sympy.S.Reals]),
    (x * y + y**-1, {x: (2, 2), y: None}, 1, [2, -1]),
    (x**ROOT + 1 * x**-1, None, 2 - ROOT, [ROOT - 1]),
    (x + C * x**-1 + 0, None, C / 2, [C / 2]),
    (x + 10**400 / x, None, 5 * 10**399, [5 * 10**399]),
    (MinPlus.parse("2 x ⊕ 4 x^-1"), None, 3, [1]),
    (MaxTimes.parse("2 x ⊕ 3 x^-1"), None, sympy.sqrt(6), [sympy.sqrt(6) / 2]),
    (MaxTimes.parse("x ⊕ [10^40 + 1] x^-1 ⊕ 10^20"), None, sympy.sqrt(10**40 + 1), [sympy.sqrt(10**40 + 1)]),
    (MaxTimes.parse("x ⊕ 10^400 x^-1"), None, 10**200, [10**200]),
    (MaxTimes.parse("x ⊕ 2"), None, 2, [sympy.Interval.Lopen(0, 2)]),
    (MinTimes.parse("2 x ⊕ 8 x^-1"), None, 4, [2]),
    (MinTimes.parse("x ⊕ 2"), None, 2, [sympy.Interval(2, sympy.oo)]),
]


@pytest.mark.parametrize(("f", "bounds", "minimum", "sets"), EDGES, ids=range(len(EDGES)))
def test_edge_cases(f, bounds, minimum, sets):
    expected = [values if isinstance(values, sympy.Set) else sympy.FiniteSet(values) for values in sets]
    for solution in both(f, bounds):
        assert solution.value == minimum
        assert [solution.interval(unknown) for unknown in solution.unknowns] == expected
        assert solution.verify()


def test_a_line_of_solutions():
    for solution in both(x * y + x**-1 * y**-1):
        assert solution.interval(y, {x: 3}) == sympy.FiniteSet(-3)
        assert tuple(solution.bounds[y].subs(solution.mu, 0)) == (x**-1, x**-1)
        assert tuple(solution.bounds[x]) == (MaxPlus.zero, None)


def test_an_interval_narrower_than_a_float_can_tell():
    t = MaxTimes.symbols("t")
    n = 10**300
    for solution in both(t + n / t + sympy.sqrt(n + 1)):
        assert not solution.is_unique
        assert solution.interval(t).args[:2] == (n / sympy.sqrt(n + 1), sympy.sqrt(n + 1))


def test_a_tie_that_only_algebra_shows():
    hidden_one = sympy.sqrt(3 + 2 * ROOT) - ROOT
    for solution in both(x + 2 / x + hidden_one):
        assert solution.is_unique
        assert solution.minimum.equals(1)


def test_a_reversed_box_names_its_unknown():
    with pytest.raises(InfeasibleError, match="1 ≤ x ≤ 0"):
        minimize(x, {x: (1, 0)})


def test_a_constraint_moves_the_minimum():
    for solution in both(x + 3 / y, subject_to=[1 * y <= x]):
        assert (solution.value, solution.point()) == (2, {x: 2, y: 1})


@pytest.mark.parametrize("solve", [minimize, derive])
def test_clashing_constraints_are_shown_without_the_innocent(solve):
    with pytest.raises(InfeasibleError, match=r"1 x ≤ y\n  1 y ≤ x") as caught:
        solve(x + x**-1, {x: (0, 9), y: None}, subject_to=[y <= 20, 1 * x <= y, 1 * y <= x])
    assert caught.value.constraints == (1 * x <= y, 1 * y <= x)
