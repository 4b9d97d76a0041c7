"""What is declared or given about a symbol is never dropped."""

import pickle

import pytest
import sympy
from sympy import Eq, Interval, Max, Rational, Symbol, oo

import tropsym
from tropsym import (
    InfeasibleError,
    InputError,
    MaxPlus,
    MaxTimes,
    MinPlus,
    NotAttainedError,
    NotTropicalError,
    UndecidableError,
    derive,
    minimize,
    prove,
    solve,
)

c = MaxPlus.from_conventional
x, y, a, b = MaxPlus.symbols("x y a b")
s, t = sympy.symbols("s t")
u, v = sympy.symbols("u v", nonnegative=True)
w = Symbol("w", positive=True)


def test_a_sign_on_an_unknown_is_a_bound():
    solution = minimize(c(u + 2 * v), {u: (None, 4), v: (None, 4)}, subject_to=[c(u + v) >= 1])
    assert (solution.value, list(solution.point().values())) == (1, [1, 0])
    assert solution.verify()
    assert derive(solution.problem).solution.value == 1


@pytest.mark.parametrize(
    "problem",
    [
        lambda: minimize(c(u), ["u"]),
        lambda: minimize(MaxPlus.symbols("u"), [u]),
        lambda: minimize(MaxPlus.symbols("u"), subject_to=[c(u) <= 5]),
        lambda: minimize(MaxPlus(u), [MaxPlus.symbols("u")]),
        lambda: minimize(MaxPlus.symbols("u") + c(u)),
        lambda: minimize(c(u) * MaxPlus.symbols("u")),
        lambda: minimize(MaxPlus.symbols("u", nonnegative=True)),
        lambda: minimize(c("u", symbols=[u])),
        lambda: minimize(MinPlus.from_conventional(-u)),
        lambda: minimize(c(u) * a, [u]).subs({a: 0}),
        lambda: pickle.loads(pickle.dumps(minimize(c(u)))),
    ],
)
def test_a_sign_counts_wherever_it_was_declared(problem):
    assert problem().value == 0
    assert problem().attained


def test_a_strict_sign_is_an_open_bound():
    inside = minimize(c(Max(w - 1, 0)))
    assert inside.interval(w) == Interval.Lopen(0, 1)
    assert inside.contains([1]) and not inside.contains([0]) and inside.point()[w] > 0
    edge = minimize(c(w))
    assert (edge.value, edge.attained, edge.verify()) == (0, False, True)
    with pytest.raises(NotAttainedError, match="nonnegative"):
        edge.point()
    with pytest.raises(InfeasibleError, match="0 < w"):
        minimize(c(w), {w: (None, 0)})
    assert minimize(x, {w: (None, a), x: (0, 1)}).conditions[0].equals(~(a <= 0))


def test_a_sign_on_a_parameter_is_assumed_and_not_repeated():
    solution = minimize(x + 0, {x: (c(u), None)})
    assert (solution.value, solution.conditions) == (u, ())
    assert minimize(x, {x: (0, c(u))}).conditions == ()
    with pytest.raises(InfeasibleError):
        minimize(x, {x: (c(w), 0)})


@pytest.mark.parametrize(
    "declaration", [{"integer": True}, {"rational": True}, {"even": True, "positive": True}]
)
def test_what_cannot_be_honoured_on_an_unknown_is_refused(declaration):
    n = Symbol("n", **declaration)
    for call in lambda: minimize(c(abs(2 * n - 1))), lambda: solve(c(2 * n) <= 1):
        with pytest.raises(InputError, match=f"n is declared with {next(iter(declaration))}=True"):
            call()
    assert minimize(x + c(n) / x, [x]).value == n / 2


def test_an_integer_symbol_gets_no_fractional_counterexample():
    n = c(Symbol("n", integer=True))
    assert prove(n <= 3).counterexample[n].is_Integer
    with pytest.raises(UndecidableError):
        prove((n <= 0) | (n >= 1))


def test_a_negative_symbol_is_no_element_of_a_times_semifield():
    q = Symbol("q", negative=True)
    f = MaxTimes.from_conventional(Max(q**2 * t, 1 / t))
    assert minimize(f, ["t"]).value == -q
    with pytest.raises(InputError, match="cannot be a symbol of max-times"):
        minimize(f, ["q"])


def test_declarations_come_back_in_conventional_form(T):
    f = T.from_conventional(w) * T.symbols("w") ** w
    assert f.conventional().free_symbols == {w}
    for copy in pickle.loads(pickle.dumps(f)), eval(sympy.srepr(f), vars(sympy) | vars(tropsym)):
        assert copy.conventional() == f.conventional()
    assert T.from_conventional(w) == T.symbols("w")


def test_contradictory_declarations_of_one_name_are_refused():
    with pytest.raises(InputError, match="contradict each other"):
        minimize(c(w) + 1 / c(Symbol("w", negative=True)))


def test_constraints_are_equal_if_they_have_the_same_solutions(T):
    p, q, r = T.symbols("p q r")
    assert (p / q <= r).equals(p / r <= q)
    assert not (p <= q).equals(q <= p)
    assert (p + q <= r).equals([p <= r, q <= r]) and (r <= p + q).equals((r <= p) | (r <= q))
    assert Eq(p, q).equals(p <= q, given=q <= p) and not Eq(p, q).equals(p <= q)
    assert tropsym.Conjunction(T, p <= r, q <= r).equals("p + q <= r")


@pytest.mark.parametrize(
    "given",
    [a <= b, [a <= b], "a <= b", {a: (None, b)}, {a: (0, 1), b: (1, 2)}, Symbol("a") <= Symbol("b")],
    ids=str,
)
def test_what_is_given_takes_many_forms(given):
    assert (a + b).equals(b, given=given) and not (a + b).equals(b)
    assert (a * x + b * x).simplify(given=given) == b * x
    assert (a * x <= b * x).simplify(given=given) is sympy.true
    assert MaxPlus.matrix([a + b]).equals(MaxPlus.matrix([b]), given=given)


def test_what_is_given_settles_the_sign_of_an_exponent(T):
    p, (f, g) = Symbol("p", real=True), T.symbols("f g")
    assert ((f + g) ** p).equals(f**p + g**p, given=p > 0)
    assert not ((f + g) ** p).equals(f**p + g**p, given=p < 0)
    assert ((f + g) ** p).simplify(given=[p > 0, f <= g]) == g**p


def test_declared_signs_count_beside_the_conditions_of_a_star():
    star = MaxPlus.matrix([[-1, a], [c(u), -1]]).star()
    assert prove(a <= 0, given=star.conditions)
    with pytest.raises(tropsym.DivergenceError):
        MaxPlus.matrix([[c(w)]]).star()


def test_a_condition_does_not_speak_of_zero():
    solution = minimize(x, {x: (1, 2)}, subject_to=[a * x <= a * b])
    assert solution.subs({a: -oo, b: 0}).value == 1


def test_an_ordinary_relation_is_read_in_the_ordinary_sense(T):
    f = T.from_conventional(s)
    assert minimize(f + 1 / f, subject_to=[s >= 3]).point()[s] == 3
    claim = T.from_conventional((s >= 2) & ~Eq(s, 3) & (s < 5))
    assert solve(claim).as_set() == Interval.Ropen(2, 3) | Interval.open(3, 5)


def test_ordinary_relations_in_the_times_semifields():
    read = MaxTimes.from_conventional
    assert read(s >= 0) is read(s > -1) is sympy.true
    assert read(s + t <= 0) is sympy.false
    assert read(2 * s - t >= 0).equals("t <= 2 s")
    with pytest.raises(NotTropicalError):
        read(s + t <= 1)


def test_a_relation_on_an_ordinary_parameter_leaves_it_a_parameter():
    solution = minimize(x + MaxPlus(s) / x + 0, subject_to=[s >= Rational(1, 2)])
    assert (solution.unknowns, solution.value) == ((x,), s / 2)


def test_the_same_claim_with_other_signs_is_another_claim():
    plain = MaxPlus.symbols("u")
    assert prove((c(u) <= 1) >> (c(u) >= 0))
    assert not prove((plain <= 1) >> (plain >= 0))


def test_a_number_of_the_wrong_sign_is_refused_where_the_sign_was_used():
    q = Symbol("q", negative=True)
    for result, values in (
        (minimize(c(w * abs(s)), {s: (-2, 3)}), {w: -1}),
        (minimize(c(abs(s - u) + abs(u)), [s]), {u: -5}),
        (solve(x <= c(u), [x]), {"u": -5}),
        (MinPlus.matrix([[0, -q], [-q, 0]]).star(), {q: 5}),
    ):
        with pytest.raises(InputError, match=r"is declared with \w+=True"):
            result.subs(values)
    assert minimize(x + c(u) / x + 1, [x]).subs({u: -oo}).value == 1


def test_a_declared_sign_is_no_condition():
    assert minimize(x**w + MaxPlus(u) / x, [x]).conditions == ()
    assert MinPlus.matrix([[u, w], [w, u]]).star().conditions == ()


def test_the_conditions_of_a_star_go_with_it():
    star, X = MaxPlus.matrix([[-1, a], [b, -1]]).star(), MaxPlus.matrix([x, y])
    assert minimize(X.conjugate() @ star @ X, [x, y]).conditions == (a * b <= 0,)
    assert tropsym.maximize(MaxPlus.matrix([[b]]).star() * b, {b: (-5, 5)}).value == 0
    assert prove(star @ star <= star) and prove(Eq(star @ star, star)).verify()
    assert not prove(star <= 0)


def test_an_unknown_that_enters_as_an_ordinary_symbol_is_verified():
    assert minimize(x * s, {x: (0, 1), s: (0, 1)}).verify() and minimize(x + MaxPlus(u), [x, u]).verify()


def test_conditions_on_a_sum_that_cannot_hold_are_infeasible():
    with pytest.raises(InfeasibleError):
        minimize(x, [x], subject_to=[1 * a + 1 * b <= a + b])


def test_a_deep_claim_stops_at_the_limit():
    claim = s <= 0
    for k in range(120):
        claim = sympy.And(sympy.Or(claim, s >= k, evaluate=False), t <= k, evaluate=False)
    with pytest.raises(tropsym.LimitError, match="nested"):
        prove(claim)


def test_joined_constraints_lose_the_parts_that_are_decided():
    either, both = MaxPlus.parse("x <= 3 or a <= 0"), MaxPlus.parse("x <= 3 and a <= 0")
    assert either.simplify(given=a >= 1) == both.simplify(given=a <= -1) == (x <= 3)
    assert either.simplify(given=a <= -1) is both.simplify(given=[a <= -1, x <= 0]) is sympy.true
    assert both.simplify(given=a >= 1) is sympy.false


@pytest.mark.parametrize(
    ("part", "value"),
    [
        (Max(s, sympy.sqrt(s)), -1),
        (Max(s, 1 / s), 0),
        (sympy.Mod(1, s), 0),
        (sympy.Piecewise((1, sympy.sqrt(s) > 0), (2, True)), -1),
    ],
)
def test_a_value_outside_the_domain_of_an_ordinary_part_is_refused(part, value):
    for expr in MaxPlus(part) * x, x**part:
        with pytest.raises(InputError, match=f"not a real number for s = {value}"):
            expr.subs(s, value)
