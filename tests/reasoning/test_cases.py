import pickle
import random
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import pytest
import sympy

from tests.expressions import element
from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    MinTimes,
    NotTropicalError,
    Problem,
    UndecidableError,
    by_cases,
    curve,
    derive,
    factor,
    latex,
    minimize,
    newton_polygon,
    pareto,
    piecewise,
    prove,
    roots,
    stable_intersection,
)

x, y, a, b, c = MaxPlus.symbols("x y a b c")
p, q = sympy.symbols("p q", real=True)


def at(value, values):
    """Ordinary formulas, also within tuples, with numbers for the symbols of these names."""
    if isinstance(value, tuple | list):
        return tuple(at(each, values) for each in value)
    if not isinstance(value, sympy.Basic):
        return value
    value = value.conventional() if hasattr(value, "conventional") else value
    return value.subs({s: values[s.name] for s in value.free_symbols if s.name in values})


def holding(cases, values):
    found = [case for case in cases if all(at(case.conditions, values))]
    assert found, values
    return found


def samples(T, names, count):
    """So few levels that ties are common."""
    points = list(product((-1, 0, 1), repeat=len(names)))
    for levels in random.Random(0).sample(points, min(count, len(points))):
        yield {name: element(T, level).value for name, level in zip(names, levels, strict=True)}


def with_multiplicities(result, values):
    return Counter((at(point, values), count) for point, count in result.items())


def along_x(result, values):
    return [at(result, {**values, "x": sympy.Rational(n, 4)}) for n in (1, 2, 3, 4, 6, 8, 16)]


def edges(result, values):
    return Counter(at(result.vertices, values)), Counter((edge.dual, edge.weight) for edge in result.edges)


GEOMETRY = {
    "roots": (roots, ["a x^3 ⊕ b x^2 ⊕ x ⊕ c"], "x", with_multiplicities),
    "roots that meet": (roots, ["(x ⊕ a)(x ⊕ b) / (x ⊕ c)"], "x", with_multiplicities),
    "factor": (factor, ["a x^2 ⊕ b x ⊕ c"], "x", along_x),
    "piecewise": (piecewise, ["(x ⊕ a) / (x ⊕ b) ⊕ c"], "x", along_x),
    "diagram": (
        newton_polygon,
        ["(x ⊕ a)(x ⊕ b) ⊕ c"],
        "x",
        lambda found, values: at(found.vertices, values),
    ),
    "curve": (curve, ["a x y ⊕ x ⊕ y ⊕ b ⊕ c x^2"], "x y", edges),
    "intersection": (stable_intersection, ["x ⊕ y ⊕ c", "a x ⊕ y ⊕ b"], "x y", with_multiplicities),
}


@pytest.mark.parametrize("name", GEOMETRY)
def test_each_case_of_geometry_agrees_with_the_call_on_numbers(T, name):
    function, texts, variables, summary = GEOMETRY[name]
    expressions, variables = [T.parse(text) for text in texts], variables.split()
    cases = by_cases(function, *expressions, *variables)
    assert len(cases) > 1 and latex(cases) and repr(pickle.loads(pickle.dumps(cases))) == repr(cases)
    for values in samples(T, "abc", 7):
        expected = summary(function(*(f.subs(values) for f in expressions), *variables), {})
        assert all(summary(case.result, values) == expected for case in holding(cases, values)), values


def spectrum(matrix):
    vectors = matrix.eigenvectors()
    return vectors.eigenvalue, [list(vector) for vector in vectors], matrix.eigenvalues()


@pytest.mark.parametrize("rows", [["a b", "c 1"], ["a 1 .", ". b 1", ". . c"], [". a .", "1 . b", "c . 1"]])
def test_each_case_of_a_matrix_agrees_with_the_call_on_numbers(T, rows):
    matrix = T.matrix([[{".": T.zero, "1": T.one}.get(e, e) for e in row.split()] for row in rows])
    target = [T.one] * len(rows)
    spectra, best = by_cases(spectrum, matrix), by_cases(matrix.optimal_permutation)
    solvable = by_cases(lambda: matrix.solve(target).solves_equation)
    for values in samples(T, "abc", 14):
        numbers = matrix.subs(values)
        (case,) = holding(spectra, values)
        assert at(case.result, values) == at(spectrum(numbers), {})
        (case,) = holding(best, values)
        assert T.product(numbers[place] for place in enumerate(case.result)) == numbers.det()
        assert {case.result for case in holding(solvable, values)} == {numbers.solve(target).solves_equation}


@pytest.mark.parametrize(
    ("T", "way"),
    [(MaxTimes, "arguments"), (MinPlus, "problem"), (MinTimes, "lambda"), (MaxPlus, "derivation")],
)
def test_each_case_of_an_exponent_agrees_with_the_call_on_numbers(T, way):
    s, k = T.symbols("x a")
    f, box = k * s ** (p - q) + s**q, {s: (element(T, -1), element(T, 2))}
    problem = Problem(f, box)
    call = {
        "arguments": (minimize, f, box),
        "problem": (minimize, problem),
        "lambda": (lambda: minimize(problem),),
        "derivation": (partial(derive, f), box),
    }
    cases = pickle.loads(pickle.dumps(by_cases(*call[way])))
    assert latex(cases)
    for first, second, level in product((-1, 0, 1), (-1, 0, 1), [3]):
        values = {"p": first, "q": second, "a": element(T, level).value}
        (case,) = holding(cases, values)
        solution, expected = getattr(case.result, "solution", case.result), minimize(problem.subs(values))
        assert sympy.simplify(at(solution.value, values) - expected.value) == 0
        assert solution.subs(values).value == expected.value
        assert expected.contains([at(solution.point()[s], values)])
    with pytest.raises(UndecidableError, match="by_cases"):
        minimize(problem)


def test_the_roots_of_a_quadratic_are_two_or_one_twice():
    double, simple = by_cases(roots, a * x**2 + b * x + c, x)
    assert double.conditions == (b**2 <= a * c,) and str(simple.conditions) == "(a*c < b**2,)"
    assert dict(double.result) == {((c / a) ** sympy.S.Half).conventional(): 2}
    assert dict(simple.result) == {(c / b).conventional(): 1, (b / a).conventional(): 1}


def test_an_exponent_of_any_sign_gives_three_cases():
    below, zero, above = by_cases(minimize, a * x**p + x, {x: (0, 1)})
    assert [case.conditions for case in (below, zero, above)] == [(p < 0,), (sympy.Eq(p, 0),), (p > 0,)]
    assert zero.result.minimum == above.result.minimum == a + 0
    assert below.result.value.subs({p: -1, a.conventional(): 1}) == sympy.S.Half


def test_subs_takes_the_case_along_and_does_not_leave_it():
    below = by_cases(minimize, x ** (p - q) + x, {x: (-1, 1)})[0]
    assert below.conditions == (p < q,)
    assert below.result.subs({p: 3}).subs({q: 4}).value == 0
    assert below.result.subs({p: q, q: p}).subs({p: 1, q: 0}).value == 0
    with pytest.raises(InputError, match="outside the case"):
        below.result.subs({p: 2, q: 1})


def test_a_result_whose_statement_rests_on_its_case_gives_no_answer_outside_it():
    _, zero, positive = (case.result for case in by_cases(minimize, x**p, {x: (1, 2)}))
    front = by_cases(pareto, x, x**p + 0, {x: (1, 2)})[1].result
    assert zero.subs({p: 0}).value == 0 and positive.then_minimize(x).subs({p: 3}).value == 1
    for result in (
        zero,
        front,
        pickle.loads(pickle.dumps(front)),
        positive.optimal_set,
        positive.then_minimize(x),
    ):
        with pytest.raises(InputError, match="outside the case"):
            result.subs({p: -1})


def test_a_claim_with_an_exponent_is_proven_by_cases(T):
    s, t = T.symbols("x y")
    cases = pickle.loads(pickle.dumps(by_cases(prove, (s + t) ** p <= s**p + t**p)))
    assert cases and all(case.result and case.result.verify() for case in cases)


def test_a_method_gets_the_case_written_into_its_object():
    cases = by_cases(((x + 0) ** p).terms, x)
    assert [case.result for case in cases][1:] == [
        {(0,): MaxPlus.one},
        {(p,): MaxPlus.one, (0,): MaxPlus.one},
    ]


def test_a_case_without_an_answer_holds_the_error():
    below = by_cases(((x + 0) ** p).terms, x)[0]
    assert below.conditions == (p < 0,) and isinstance(below.result, NotTropicalError)
    assert "there is no answer" in repr(below)
    with pytest.raises(InfeasibleError):
        by_cases(minimize, x, {x: (2, 1)})


def test_a_case_that_is_not_linear_says_when_it_may_be_empty(T):
    s = T.symbols("x")
    cases = by_cases(roots, s ** (p**3 - 2) + T.one, s)
    assert [case.may_be_empty for case in cases] == [False, True, False]


def test_a_generic_matrix_has_one_case_for_each_permutation():
    matrix = MinPlus.matrix([[f"a{i}{j}" for j in range(3)] for i in range(3)])
    assert len({case.result for case in by_cases(matrix.optimal_permutation)}) == 6


def test_a_tie_that_a_declared_sign_allows_is_not_overlooked():
    d = MaxPlus.symbols("d", nonnegative=True)
    matrix = MaxPlus.matrix([[d, -1], [-1, 0]])
    assert sorted(len(case.result) for case in by_cases(matrix.eigenvectors)) == [1, 2]


@pytest.mark.parametrize(
    "call",
    [
        lambda: roots(a * x**2 + b * x + c, x),
        lambda: curve(a * x * y + x + y + b, x, y),
        lambda: piecewise((x + a) / (x + b), x),
        lambda: minimize(x**p + x, [x]),
        MaxPlus.matrix([[a, 0], [0, b]]).eigenvectors,
        MaxPlus.matrix([[a, 0], [MaxPlus.zero, b]]).eigenvalues,
        MaxPlus.matrix([[a, 0], [0, b]]).optimal_permutation,
        lambda: MaxPlus.matrix([[3, 7], [2, 4]]).solve([a, b]).solves_equation,
    ],
)
def test_each_error_points_to_by_cases_which_answers(call):
    with pytest.raises(UndecidableError, match="by_cases"):
        call()
    assert len(by_cases(call)) > 1


def test_a_stored_solution_still_knows_its_case():
    stored = pickle.loads((Path(__file__).parents[1] / "data" / "stored" / "by-cases.pickle").read_bytes())
    assert repr(stored) == repr(by_cases(minimize, x ** (p - q) + x, {x: (-1, 1)}))
    assert stored[0].conditions == (p < q,) and stored[0].result.point() == {x: 0}
