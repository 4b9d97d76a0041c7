import pickle
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy.optimize import linprog
from sympy import Rational as R

from tropsym import InfeasibleError, InputError, MaxPlus, UndecidableError, derive, minimize, read_table
from tropsym.applications import FitSolution, chebyshev_fit

STACK_LOSS = Path(__file__).parents[2] / "notebooks" / "data" / "stackloss.csv"


def family(rows, columns, seed, size=9):
    r = random.Random(seed)
    X = [[r.randint(-size, size) for _ in range(columns)] for _ in range(rows)]
    return X, [r.randint(-20, 20) for _ in range(rows)]


def float_error(X, y, bounds, weights=None):
    w = np.ones(len(y)) if weights is None else np.array(weights, float)
    A, b, level = np.array(X, float) * w[:, None], np.array(y, float) * w, -np.ones((len(y), 1))
    sides = [bounds] * A.shape[1] + [(None, None)]
    return linprog(
        [0] * A.shape[1] + [1], np.block([[A, level], [-A, level]]), np.r_[b, -b], bounds=sides
    ).fun


def test_stack_loss_has_its_published_fit():
    table = read_table(STACK_LOSS)
    fit = chebyshev_fit(table.select([1, 2, 3]), table.column(-1), intercept=True)
    assert fit.error == R(19705, 4154)
    assert fit.coefficients == (R(-112887, 4154), R(1198, 2077), R(3860, 2077), R(-699, 2077))
    assert [x.name for x in fit.unknowns] == ["intercept", "air_flow", "water_temp", "acid_conc"]
    assert fit.deciding_rows == tuple(i for i, r in enumerate(fit.residuals) if abs(r) == fit.error)
    assert fit.is_unique and fit.verify()


@pytest.mark.parametrize(
    ("rows", "columns", "error"), [(20, 4, R(6769, 375)), (30, 5, R(1216387, 70735)), (100, 5, R(3466, 175))]
)
def test_the_benchmark_family_has_its_known_minima(rows, columns, error):
    assert chebyshev_fit(*family(rows, columns, 1), bounds=(-5, 5)).error == error


@pytest.mark.parametrize("seed", range(30))
def test_error_and_deciding_rows_agree_with_scipy_on_problems_with_ties(seed):
    r = random.Random(seed)
    X, y = family(r.randint(1, 8), r.randint(1, 3), seed, size=1)
    y, weights = [value % 3 for value in y], [r.randint(0, 2) for _ in y]
    bounds = r.choice([(None, None), (0, None), (-1, 1)])
    fit = chebyshev_fit(X, y, weights=weights, bounds=bounds)
    assert float(fit.error) == pytest.approx(float_error(X, y, bounds, weights), abs=1e-9)
    assert list(fit.residuals) == list(sympy.Matrix(y) - sympy.Matrix(X) * sympy.Matrix(fit.coefficients))
    assert fit.verify()

    A, b, mu = np.array(X) * np.array(weights)[:, None], np.multiply(y, weights), float(fit.error)

    def least(row, constant):
        return linprog(row, np.r_[A, -A], np.r_[b + mu, mu - b], bounds=bounds).fun + constant

    held = [i for i in range(len(y)) if max(least(A[i], -b[i]), least(-A[i], b[i])) > mu - 1e-7]
    assert fit.deciding_rows == tuple(i for i in held if weights[i])


def test_a_row_that_is_tight_at_just_some_solutions_does_not_decide():
    fit = chebyshev_fit([[1, 0], [1, 0], [0, 1]], [0, 2, 5])
    assert fit.deciding_rows == (0, 1)
    assert fit.interval("theta2") == sympy.Interval(4, 6)


@pytest.mark.parametrize("kind", [np.int8, np.float32, np.float64])
def test_a_large_weighted_fit_agrees_with_scipy(kind):
    X, y = family(400, 6, 2)
    X = np.array(X, kind) if kind is np.int8 else (np.array(X) / 10).astype(kind)
    weights = [i % 3 for i in range(400)]
    fit = chebyshev_fit(X, y, weights=weights, bounds=(-5, 5), intercept=True)
    assert float(fit.error) == pytest.approx(float_error(np.c_[np.ones(400), X], y, (-5, 5), weights))
    assert max(w * abs(r) for w, r in zip(weights, fit.residuals, strict=True)) == fit.error


def test_a_tie_closer_than_floats_can_tell_is_decided_exactly():
    y = [Fraction(0)] * 500 + [Fraction(2)] * 500
    y[700] += Fraction(1, 10**30)
    fit = chebyshev_fit([1] * 1000, y)
    assert fit.error == 1 + R(1, 2 * 10**30)
    assert fit.deciding_rows == (*range(500), 700)


@pytest.mark.parametrize("scale", [10**400, Fraction(1, 10**400)])
def test_numbers_beyond_floats_scale_the_error(scale):
    X, y = family(80, 3, 3)
    error = chebyshev_fit(X, y).error
    assert chebyshev_fit(X, [scale * value for value in y]).error == scale * error
    assert chebyshev_fit(X, y, weights=[scale] * 80).error == scale * error


def test_dependent_columns_leave_a_line_of_solutions():
    fit = chebyshev_fit([[1, 2], [2, 4], [3, 6]], [1, 3, 2])
    assert fit.error == 1 and not fit.is_unique
    assert fit.contains([1, 0]) and fit.contains([-1, 1]) and not fit.contains([0, 0])


def test_fewer_rows_than_columns_fit_exactly():
    fit = chebyshev_fit(*family(3, 8, 1))
    assert fit.residuals == (0, 0, 0)
    assert sum(each.upper is None for each in fit.bounds.values()) == 5


def test_irrational_entries_stay_exact():
    e = sympy.exp(R(1, 5))
    assert chebyshev_fit([0, 1, 2], [1, e, e**2], intercept=True).error.equals((e - 1) ** 2 / 4)
    assert chebyshev_fit([1, e], [1, 0]).error.equals(e / (1 + e))


def test_symbolic_observations_give_the_closed_form_of_the_expression():
    Y = sympy.symbols("Y1:5")
    fit = chebyshev_fit([0, 1, 2, 4], Y, intercept=True, names=["b"])
    f = MaxPlus.from_conventional("max(|a - Y1|, |a + b - Y2|, |a + 2b - Y3|, |a + 4b - Y4|)")
    assert fit.parameters == MaxPlus.symbols("Y1:5")
    assert fit.minimum == minimize(f, ["a", "b"]).minimum == derive(fit.problem).solution.minimum


@pytest.mark.parametrize("seed", range(4))
def test_the_closed_form_agrees_with_the_numeric_fit(seed):
    a, b, h = sympy.symbols("a b h")
    fit = chebyshev_fit([1, 2, 3], [2 * a + 1, a**2, sympy.sqrt(2) * b], bounds=(None, h), weights=[1, 2, 3])
    values = dict(zip((a, b, h), random.Random(seed).sample(range(-4, 5), 3), strict=True))
    numeric = fit.subs(values)
    assert isinstance(numeric, FitSolution) and len(numeric.residuals) == 3
    assert float(fit.minimum.subs(values)) == pytest.approx(float(numeric.error))


def test_symbols_that_cancel_leave_a_numeric_fit():
    fit = chebyshev_fit([1, 1, 1], [sympy.Symbol("a"), 0, 2], weights=[0, 1, 1])
    assert (fit.error, fit.deciding_rows) == (1, (1, 2))
    assert fit.subs("a", 5).residuals == (4, -1, 1)


def test_a_symbolic_weight_needs_a_sign():
    w = sympy.Symbol("w", positive=True)
    assert chebyshev_fit([1, 1], [0, 1], weights=[1, w]).error.equals(w / (w + 1))
    with pytest.raises(UndecidableError, match="entry 2 of weights"):
        chebyshev_fit([1, 1], [0, 1], weights=[1, sympy.Symbol("w")])


def test_pickling_keeps_the_residuals():
    fit = chebyshev_fit(np.arange(4), [0, 2, 1, 2], intercept=True, bounds=(0, 1))
    copy = pickle.loads(pickle.dumps(fit))
    assert (copy.residuals, copy.problem) == (fit.residuals, fit.problem)


def test_the_problem_can_be_derived():
    fit = chebyshev_fit(*family(8, 2, 1), bounds=(-5, 5))
    assert derive(fit.problem).solution.value == fit.error
    assert derive(fit.problem, prune="none").sizes[0] == 16


@pytest.mark.parametrize(
    "bounds",
    [[(None, None), (0, 1)], [None, (0, 1)], {"t": (0, 1)}, [(-np.inf, np.inf), sympy.Interval(0, 1)]],
)
def test_each_form_of_bounds_holds_the_slope(bounds):
    fit = chebyshev_fit(pd.DataFrame({"t": [0, 1]}), [0, 3], intercept=True, bounds=bounds)
    assert fit.coefficients == (1, 1)


def test_faulty_bounds_are_named():
    with pytest.raises(InputError, match="3 entries for 2 unknowns"):
        chebyshev_fit([[1, 2]], [1], bounds=[(0, 1)] * 3)
    with pytest.raises(InfeasibleError, match="from 1 to 0"):
        chebyshev_fit([[1, 2]], [1], bounds=(1, 0))
    with pytest.raises(InputError, match="'z', which is not an unknown"):
        chebyshev_fit([[1, 2]], [1], bounds={"z": (0, 1)})


def test_columns_may_be_called_mu_and_intercept():
    fit = chebyshev_fit({"mu": [0, 1, 0, 1], "intercept": [0, 0, 1, 1]}, [0, 0, 0, 4], intercept=True)
    assert [x.name for x in (*fit.unknowns, fit.mu)] == ["intercept0", "mu", "intercept", "mu0"]
    assert fit.coefficients == (-1, 2, 2)


def test_names_that_are_typeset_alike_are_refused():
    with pytest.raises(InputError, match="'x1' and 'x_1' are typeset alike"):
        chebyshev_fit({"x1": [1], "x_1": [2]}, [1])
    with pytest.raises(InputError, match="both an unknown and a symbol"):
        chebyshev_fit({"a": [1]}, [sympy.Symbol("a")])


def test_made_up_names_avoid_the_parameters():
    assert chebyshev_fit([1, 2], sympy.symbols("theta1:3")).unknowns == (MaxPlus.symbols("u1"),)


def test_each_case_of_a_symbolic_fit_shows_itself_and_is_verified():
    cases = chebyshev_fit([[1], [2]], [sympy.Symbol("a"), 1]).cases()
    assert len(cases) == 2
    assert all("minimum is" in str(case.result) and case.result.verify() for case in cases)
