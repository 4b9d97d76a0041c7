"""Each cited law, with values for its letters, is the change that it is cited for."""

import re
from itertools import product

import pytest
import sympy
from hypothesis import given

from tests.expressions import build, trees
from tests.oracles import draw, polyhedron
from tropsym import MaxPlus, TropicalAdd, TropicalMul, TropicalPow, derive, prove, rewriting
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.nodes import base_and_exponent, factors_of, terms_of
from tropsym.rewriting import normal_form


def instance(T, formula, values):
    """A side of a law, read from its text, with values in it and multiplied out."""
    exponents = re.sub("[rs]", lambda letter: f"({values[letter[0]]})", formula)
    expr = T.parse(exponents)
    return flat(expr.subs({s: values[s.name] for s in expr.free_symbols}, simultaneous=True))


def flat(expr):
    if isinstance(expr, TropicalAdd):
        return expr.semifield.sum(map(flat, expr.operands))
    if isinstance(expr, TropicalMul):
        return sympy.expand(expr.semifield.product(map(flat, expr.operands)))
    return sympy.expand(flat(expr.base) ** expr.exp) if isinstance(expr, TropicalPow) else expr


def lines(T, text, values):
    return [[instance(T, side, values) for side in line.split(" ≤ ")] for line in text.split(", ")]


def sides(constraints):
    return [[flat(c.lhs), flat(c.rhs)] for c in constraints]


def apart(expr, x):
    """u and r for which the monomial is u x^r."""
    exponent = dict(map(base_and_exponent, factors_of(flat(expr)))).get(x, 0)
    return flat(expr) / x ** sympy.Rational(str(exponent)), sympy.Rational(str(exponent))


def in_two(T, constraints):
    """A law for two terms serves for more: all but the first count as one."""
    first, *rest = constraints
    return [first, Constraint.unevaluated(T, T.sum(c.lhs for c in rest), first.rhs)]


def check(T, rewrite, change, unknown):
    law, _, condition = change.law.partition(" for ")
    premise, conclusion = re.split(" [⟺⟹] ", law)
    before, after, name = change.before, change.after, rewrite.rule.name
    if name in ("split a sum", "join bounds"):
        pair = in_two(T, after if name == "split a sum" else before)
        assert len({c.rhs for c in (*before, *after)}) == 1
        before, after = (before, pair) if name == "split a sum" else (pair, after)
        choices = [{"u": pair[0].lhs, "v": pair[1].lhs, "w": pair[0].rhs}]
    elif name == "state consistency":
        choices = [{"u": before[0].lhs, "v": v, "w": unknown} for v in (before[1].lhs, before[1].rhs)]
    else:
        (u, r), (v, s) = apart(before[0].lhs, unknown), apart(before[0].rhs, unknown)
        choices = [{"u": u, "v": v, "w": unknown, "r": each, "s": s} for each in (r, -r, s, -s)]
    if condition:
        greater, less = condition.split(" > ")
        choices = [values for values in choices if values[greater] > values.get(less, 0)]
    assert any(
        lines(T, premise, values) == sides(before) and lines(T, conclusion, values) == sides(after)
        for values in choices
    ), change


def test_each_law_of_a_proof_is_its_step(T):
    cited = set()
    for number in range(14):
        drawn = draw(f"{T} {number}", most_terms=5, constrained=number % 2)
        if polyhedron(drawn.rows(), len(drawn.box) + 1).is_empty():
            continue
        for step in derive(drawn.problem(T)).steps:
            for rewrite in step.proof:
                assert rewrite.changes
                for change in rewrite.changes:
                    cited.add(change.law)
                    (old, *_), new = change.before, change.after
                    if not change.law:
                        assert all(prove(each) or each in new for each in change.before)
                    elif " if " in change.law:
                        assert set(terms_of(new[0].lhs)) <= set(terms_of(old.lhs))
                        assert prove(old.lhs <= new[0].lhs, given=step.problem.all_constraints)
                    elif rewrite.rule.name == "distributivity":
                        check_identity(T, change)
                    else:
                        check(T, rewrite, change, step.level if "λ" in rewrite.rule.name else step.variable)
    assert len(cited) >= 10


@pytest.mark.parametrize(("p", "q"), list(product([-2, 0, 1, 3], repeat=2)))
def test_the_law_that_isolates_fits_wherever_the_unknown_stands(T, p, q):
    t, c, d = T.symbols("t c d")
    for left, right in product((c, T.one), (d, T.one)):
        trace = rewriting.isolate(t).run(Constraint.unevaluated(T, left * t**p, right * t**q))
        assert trace.steps or p == q or right * t**q in (t, t**-1)
        for rewrite in trace:
            check(T, rewrite, *rewrite.changes, t)


def check_identity(T, change):
    """The law is true, and has the outer operations of the change."""
    left, right = (T.parse(side, evaluate=False) for side in change.law.split(" for ")[0].split(" = "))
    values = {s: 2 for s in (left.free_symbols | right.free_symbols) if s.name in "rs"}
    assert prove(sympy.Eq(left.subs(values), right.subs(values)))
    (before,) = change.before
    assert before.func is left.func
    if change.law.startswith("(") and isinstance(left, TropicalPow):
        assert before.base.func is left.base.func
    if isinstance(left, TropicalMul) and isinstance(right, TropicalAdd):
        in_law, in_step = ([isinstance(f, TropicalAdd) for f in each.operands] for each in (left, before))
        assert in_law == in_step or len(in_step) > 2
        assert flat(change.after[0]) == flat(before)


@given(trees)
def test_the_law_of_an_expression_is_the_one_clause_that_fits(tree):
    for rewrite in normal_form.run(build(MaxPlus, tree, evaluate=False)):
        (change,) = rewrite.changes
        assert change.before == (rewrite.part,) and change.after == (rewrite.rule(rewrite.part),)
        if change.law and " if " not in change.law:
            check_identity(MaxPlus, change)
