"""SymPy gives the tropical result on a tropical object, or an error that says what to use."""

import inspect
import warnings

import numpy as np
import pytest
import sympy
from sympy import And, Equivalent, Implies, Not, Or

from tropsym import (
    Constraint,
    InputError,
    LimitError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    OperationError,
    TropicalExpr,
    TropsymError,
    minimize,
)
from tropsym.algebra.border import REWRITERS

x, y, a, b = MaxPlus.symbols("x y a b")
X = sympy.Symbol("X")

# They start programs, open windows, write files or change global settings.
UNSAFE = {"doctest", "evaluate", "init_printing", "init_session", "interactive_traversal", "pager_print"}
UNSAFE |= {"preview", "print_gtk", "register_handler", "remove_handler", "test", "textplot", "var"}
UNSAFE |= {"pprint_try_use_unicode", "pprint_use_unicode"}
FUNCTIONS = {
    name: function
    for name in sympy.__all__
    if callable(function := getattr(sympy, name))
    and name not in UNSAFE
    and not name.startswith("plot")
    and not (inspect.isclass(function) and issubclass(function, Exception))
}
METHODS = {
    name: member
    for name in dir(sympy.Symbol)
    if name[0] != "_" and inspect.isroutine(member := getattr(sympy.Symbol, name))
}
# Their answers are checked one by one below, or tell of the structure alone.
ANSWERING = "N Pow cbrt coeff default_sort_key degree evalf n replace root sort_key sqrt subs"


def outcome(function, *arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return function(*arguments)
        except Exception as error:
            return error


def computed(result, given):
    """The parts of a result that are neither among those given, as functions, nor mere containers."""
    if isinstance(result, TropicalExpr):
        values = (part for part in given if isinstance(part, TropicalExpr | sympy.Integer))
        return [] if any(map(result.equals, values)) else [result]
    if isinstance(result, sympy.Number | sympy.Add | sympy.Mul | sympy.Pow | sympy.Function | sympy.Poly):
        return [] if result in given else [result]
    if isinstance(result, sympy.MatrixBase | sympy.NDimArray):
        return []  # their zeros and sizes are ordinary; their arithmetic is tested below
    if isinstance(result, dict):
        result = list(result.items())
    parts = result.args if isinstance(result, sympy.Basic) else result
    return (
        [each for part in parts for each in computed(part, given)]
        if type(parts) in (list, tuple, set)
        else []
    )


def calls_with(T):
    t, u = T.symbols("t u")
    f, g, two = t**2 + 3 * t + 4, 2 * t * u, sympy.Integer(2)
    firsts = [(f,), (t,), (T(3),), ([f, g],), (t <= 2,), (t <= 2, t)]
    return [*firsts, (f, t), (f, g), (f, two), (f, t, two), ([f, g], [t, u]), (f, (t, two, two))]


def test_no_function_or_method_of_sympy_computes_with_a_tropical_expression(capsys):
    def method(name):
        return lambda subject, *rest: getattr(subject, name)(*rest)

    everything = [*FUNCTIONS.items(), *((name, method(name)) for name in METHODS)]
    assert len(everything) > 800
    samples = calls_with(MaxPlus)
    computing = {
        name
        for name, function in everything
        for arguments in samples
        if computed(outcome(function, *arguments), list(sympy.preorder_traversal(arguments)))
    }
    assert computing == set(ANSWERING.split())


@pytest.mark.parametrize("t", [x, MinPlus.symbols("x_1", positive=True)], ids=str)
def test_a_tropical_symbol_on_an_ordinary_expression_is_its_ordinary_symbol_or_is_refused(t, capsys):
    e, differing = t.ordinary**2 + 3 * t.ordinary, set()
    shapes = [
        lambda v: (e, v),
        lambda v: (e, v, 2),
        lambda v: (e, [v]),
        lambda v: ([e], [v]),
        lambda v: (e, (v, 1, 2)),
        lambda v: (e, e + 1, v),
        lambda v: (e, {v: 2}),
    ]
    methods = {
        name: getattr(e, name).__func__ for name in METHODS if inspect.ismethod(getattr(e, name, None))
    }
    for name, function in [*FUNCTIONS.items(), *methods.items()]:
        for shape in shapes:
            found = outcome(function, *shape(t))
            if isinstance(found, Exception | Constraint) or " at 0x" in (text := str(outcome(str, found))):
                continue
            if text != str(outcome(str, outcome(function, *shape(t.ordinary)))):
                differing.add(name)
    # `atoms` takes a symbol for its class, and `compare` orders by class.
    assert differing == {"atoms", "compare"} | ({"xreplace"} if t.is_declared else set())


def test_collect_gives_one_term_for_each_power(T):
    t, u, c, d = T.symbols("t u c d")
    f = c * t + d * t + u
    assert sympy.collect(f, t) == sympy.collect(f, [t]) == f.collect("t") == (c + d) * t + u
    assert f.collect(t, evaluate=False) == {t: c + d, T.one: u}
    assert sympy.collect(t * (c + d) ** 2, t, sympy.simplify) == t * (c**2 + d**2)
    assert sympy.collect(t, t) == t
    with pytest.raises(OperationError, match=r"f\.collect"):
        sympy.collect(f, t, evaluate=False)


def test_coeff_and_degree(T):
    t, u = T.symbols("t u")
    f = t**2 + 3 * t + 4
    assert [f.coeff(t, n) for n in range(4)] == [T(4), T(3), T.one, T.zero]
    assert (f * u).coeff(t**2) == u
    assert (f * u).coeff(t * u) == T(3)
    assert sympy.degree(f) == sympy.degree(f * u, t) == sympy.degree(f, gen=t.ordinary) == f.degree() == 2
    assert [sympy.degree(g, t) for g in (t, u, t**-2, T.zero, f**1000)] == [1, 0, -2, -sympy.oo, 2000]
    assert (t**0.5 + 2).degree() == sympy.S.Half
    with pytest.raises(OperationError, match=r"f\.degree"):
        sympy.degree(t**0.5)
    with pytest.raises(InputError, match="in which symbol"):
        sympy.degree(t * u)


def test_factor_gives_linear_factors():
    f = (x + 1) * (x + 3)
    assert f.factor() == f.expand().factor() == sympy.factor(f.expand()) == f
    assert sympy.factor(a * x**2 + a * b**2, x) == a * (x + b) ** 2


def test_roots_and_approximations_are_tropical():
    assert (sympy.sqrt(x), sympy.cbrt(MaxPlus(6)), sympy.root(x, 4)) == (x**0.5, MaxPlus(2), x**0.25)
    assert sympy.N(2 * x) == (2 * x).n() == x.ordinary + 2.0
    assert sympy.Integer(MinPlus(3)) == 3
    assert (2 * x).replace(x, y) == 2 * y


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: sympy.Max(MinPlus(1), MinPlus(2)), "conventional"),
        (lambda: sympy.Max(MaxPlus(1), X), "conventional"),
        (lambda: sympy.Max(MaxPlus(1), MinPlus(2)), "mix"),
        (lambda: x in sympy.Interval(0, 1), "conventional"),
        (lambda: sympy.satisfiable(And(x <= 0, x >= 1)), "prove"),
        (lambda: sympy.satisfiable(And(x <= 0, x >= 1), algorithm="dpll"), "prove"),
        (lambda: sympy.singularities(1 / x, x), "conventional"),
        (lambda: Not(x + y), "joins constraints"),
        (lambda: Or(x, y <= 1), "joins constraints"),
        (lambda: sum([sympy.Piecewise((MinPlus(1), X > 0), (MinPlus(2), True))] * 2), "conventional"),
        (lambda: sympy.Piecewise((x, X > 0), (y, True)) ** 2, "conventional"),
        (lambda: (X**2).subs(X, MaxPlus(3)), "conventional"),
        (lambda: (X <= 10).subs(X, MinPlus(2)), "conventional"),
        (lambda: sympy.Max(X, 1).xreplace({X: MinPlus(3)}), "conventional"),
        (lambda: (X + 1).evalf(subs={X: MaxPlus(3)}), "conventional"),
        (lambda: (x * y).conventional().subs(x * y, 1), "conventional"),
        (lambda: sympy.Max(x, y), "from_conventional"),
        (lambda: sympy.prod([x, y]), "T.product"),
        (lambda: sympy.Pow(x, 0), "T.product"),
        (lambda: sympy.Poly(x + 1), "f.terms"),
        (lambda: sympy.Function("f")(x), "conventional"),
        (lambda: sympy.roots(x + 1), "tropsym.roots"),
        (lambda: sympy.Matrix([[x, 1], [y, a]]).det(), "conventional"),
        (lambda: sympy.Matrix([[x]]) * sympy.eye(1), "conventional"),
        (lambda: sympy.legendre(2, x), "conventional"),
        (lambda: (x + 1).diff(x), "conventional"),
        (lambda: (x <= 1).as_set(), "conventional"),
        (lambda: x % 2, "conventional"),
    ],
)
def test_ordinary_mathematics_is_refused_with_advice(call, advice):
    with pytest.raises(OperationError, match=advice):
        call()


def test_the_advice_survives_in_a_list():
    with pytest.raises(TropsymError, match="conventional"):
        sympy.gcd([x, y])


def test_dir_shows_only_what_has_a_meaning():
    class Later(TropicalExpr, sympy.Dummy):
        pass

    for tropical in x, x + 1, x <= 1, sympy.Expr.__new__(Later):
        assert {"subs", "args", "free_symbols"} <= set(dir(tropical))
        assert not {"diff", "series", "as_set", "is_positive", "is_Add", "as_dummy"} & set(dir(tropical))
    assert {"collect", "coeff", "degree", "factor"} <= set(dir(x))
    with pytest.raises(TropsymError):
        (x + 1).as_coeff_Add()


@pytest.mark.parametrize("name", ["a", "lambda", "theta1"])
def test_a_users_symbol_works_on_the_value(name):
    c = MaxPlus.symbols(name)
    value, point = minimize(c / x + b * x + -9, [x]).value, {c: 3, b: 0}
    assert value.subs(point) == value.xreplace(point) == sympy.Rational(3, 2)
    assert (
        value.subs(point, simultaneous=True) == sympy.Matrix([value]).subs(point)[0] == sympy.Rational(3, 2)
    )
    assert value.evalf(subs=point) == sympy.lambdify([c, b], value)(3, 0) == 1.5
    assert value.has(c)


def test_a_users_symbol_finds_the_ordinary_one_whatever_that_declares():
    declared = MaxPlus.symbols("x", positive=True)
    line = (declared**3).conventional()
    assert sympy.diff(line, x) == line.diff(x) == line.subs(x, 1) == 3
    assert sympy.solve(line - 6, x) == [2]
    assert line.evalf(subs={x: 1}) == 3.0
    with pytest.raises(InputError, match="could stand for"):
        (line + x.ordinary).subs(x, 1)


def test_a_tropical_symbol_is_not_equal_to_the_ordinary_one():
    assert len({x, x.ordinary, MinPlus.symbols("x")}) == 3
    assert sympy.Tuple(x).subs(y, 1) != sympy.Tuple(x.ordinary).subs(y, 1)


def test_lambdify_does_not_wrap_around_on_unsigned_arrays():
    one, two = np.array([1], "uint32"), np.array([2], "uint32")
    assert sympy.lambdify([x, y], x / y + y / x)(one, two).tolist() == [1]
    assert sympy.lambdify([x, y], x / y <= 0)(one, two).tolist() == [True]
    assert sympy.lambdify([x, y], (x + y) / y + (x + y) / x, cse=True)(one, two).tolist() == [1]


def test_logic_joins_constraints():
    c, d = x <= y, a <= 2
    claims = [And(c, d), Or(c, d), Not(c), Implies(c, d), Equivalent(c, d)]
    assert claims[:4] == [c & d, c | d, ~c, c >> d]
    assert [claim.subs({x: 1, y: 2, a: 3}) for claim in claims] == [False, True, False, False, False]
    assert [claim.subs({x: 3, y: 2, a: 3}) for claim in claims] == [False, False, True, True, True]
    assert (c >> d).free_symbols == {x, y, a}
    assert (c | d).subs({x: y, y: x}, simultaneous=True) == (y <= x) | d
    assert str(~c) == "~(x <= y)"
    with pytest.raises(OperationError, match="Strict"):
        _ = x < y


@pytest.mark.parametrize(
    "build",
    [
        lambda t: (t * y + a).subs(t * y + a, t),
        lambda t: (t * y * a + t).subs(y * a, b),
        lambda t: (y * a + 1).subs(y * a, t),
        lambda t: ~(t <= y),
        lambda t: (t <= y) >> (a <= 1),
        lambda t: Or(t <= y, a <= 1).subs(y, 2),
        lambda t: Or(x <= y, a <= 1).subs(x, t),
        lambda t: sympy.Tuple(t * y).subs(y, 2),
        lambda t: sympy.sqrt(t + y),
        lambda t: sympy.simplify(t * y + t),
        lambda t: MaxPlus.matrix([[t, y]]).subs(y, 2)[0, 0],
    ],
)
def test_no_cache_exchanges_the_declarations_of_a_symbol(build):
    for t in x, MaxPlus.symbols("x", positive=True), MaxPlus.symbols("x", negative=True), x:
        assert [s.ordinary for s in build(t).free_symbols if s == x] == [t.ordinary]


@pytest.mark.parametrize("name", sorted(REWRITERS))
def test_a_rewriting_function_gives_the_same_function(T, name):
    t, u = T.symbols("t u")
    for f in t, t * t, 1 / t + u, (t + u) / t, T(0.5), T(1), T.zero, T(1 + sympy.sqrt(2)) * t**0.5 + 3:
        for rewrite in filter(None, [getattr(sympy, name, None), getattr(type(f), name, None)]):
            assert isinstance(rewrite(f), TropicalExpr) and rewrite(f).equals(f)


def test_powers_and_membership(T):
    t = T.symbols("t")
    assert [sympy.Pow(t + 2, n) for n in (2, 1, -1)] == [(t + 2) ** n for n in (2, 1, -1)]
    assert T(2) in sympy.Interval(0, 10) and T(2) not in sympy.Interval(3, 10)
    assert T(2) in sympy.FiniteSet(T(2), T(3)) and T(4) not in sympy.FiniteSet(T(2), T(3))


@pytest.mark.parametrize("T", [MaxPlus, MaxTimes])
def test_the_extrema_of_numbers_stay_tropical(T):
    assert (sympy.Max(T(1), T(3), 2), sympy.Min(T(1), T(3))) == (T(3), T(1))


def test_the_advice_survives_in_a_matrix():
    with pytest.raises(TropsymError, match="conventional"):
        sympy.Matrix([x, y]) * 2


def test_runaway_requests_meet_a_limit():
    deep = X
    for _ in range(600):
        deep = sympy.Abs(sympy.Add(deep, -1, evaluate=False), evaluate=False)
    with pytest.raises(LimitError, match="nested"):
        MaxPlus.from_conventional(deep)
    for names in "x0:10000000", ["y", "x:9999(:9999)"]:
        with pytest.raises(LimitError, match="symbols"):
            MaxPlus.symbols(names)
    with pytest.raises(LimitError, match="digits"):
        (x / 3).evalf(10**8)
