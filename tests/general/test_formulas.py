"""Matrix symbols and indexed sums: their normal form, their values, and how they are written."""

import pickle
import subprocess
import sys
from itertools import product
from random import Random

import pytest
import sympy

from tests.general.literature import M, m, n, polynomial, symbols_of
from tropsym import (
    DivergenceError,
    InputError,
    MaxPlus,
    OperationError,
    ParseError,
    TropsymError,
    UndecidableError,
    latex,
    prove,
    roots,
    solve,
)
from tropsym.algebra.printing.text import unicode_text
from tropsym.general.matrices import Shuffle
from tropsym.general.ranges import may_hold, rows_of
from tropsym.general.signs import lowest_terms, signs_under

s = symbols_of(MaxPlus)
i, k = sympy.symbols("i k", integer=True)

OPERATIONS = [
    lambda T, A, B, p: A + B,
    lambda T, A, B, p: A @ B @ A,
    lambda T, A, B, p: A @ A @ A**2,
    lambda T, A, B, p: 2 * A + 4 * A,
    lambda T, A, B, p: (A / 2).conjugate(),
    lambda T, A, B, p: A.conjugate().conjugate().T,
    lambda T, A, B, p: (A @ B.conjugate()).T,
    lambda T, A, B, p: (p @ p.conjugate() + A**0).T,
    lambda T, A, B, p: A.star() @ A.star(),
    lambda T, A, B, p: (p.conjugate() @ A @ p) * B,
    lambda T, A, B, p: (2 * p @ p.conjugate() @ A).eigenvalue() * B,
    lambda T, A, B, p: (p @ p.T @ A).trace() * B + A.det() * A,
    lambda T, A, B, p: T.blocks([[A, p], [None, 2]]).conjugate(),
]


def random_matrix(T, random, rows, columns):
    def entry():
        level = random.randint(-4, 1) * T.direction
        return (
            T.zero if random.random() < 0.25 else sympy.Integer(2) ** level if T.is_multiplicative else level
        )

    return T.matrix([[entry() for _ in range(columns)] for _ in range(rows)])


@pytest.mark.parametrize("operation", OPERATIONS)
def test_the_normal_form_has_the_value_that_matrices_give(T, operation):
    t, random = symbols_of(T), Random(0)
    formula = operation(T, t.A, t.B, t.p)
    for size in 1, 2, 3, 4:
        A, B, p = (random_matrix(T, random, size, width) for width in (size, size, 1))
        try:
            expected = operation(T, A, B, p)
        except DivergenceError:
            with pytest.raises(DivergenceError):
                formula.subs({t.A: A})
        else:
            assert formula.subs({t.A: A, t.B: B, t.p: p}).equals(expected)


def test_tr_and_the_shuffle_are_their_sums_of_products(T):
    t, random = symbols_of(T), Random(1)
    for size in 1, 2, 3, 4:
        A, B = (random_matrix(T, random, size, size) for _ in "AB")
        assert t.A.total_trace().subs(t.A, A) == T.sum((A**power).trace() for power in range(1, size + 1))
        assert Shuffle(T, t.A, 2, t.B, 1).subs({t.A: A, t.B: B}).equals(A @ A @ B + A @ B @ A + B @ A @ A)


def test_at_size_names_the_entries():
    f = s.x.conjugate() @ s.A @ s.x
    assert f.at_size({n: 2}) == MaxPlus.parse("a11 + a22 + a12 x2 / x1 + a21 x1 / x2")
    assert f.at_size(2).subs({s.A: [[1, 2], [3, 4]], s.x: [0, -2]}) == MaxPlus(5)
    assert len(s.A.at_size({n: 11}).free_symbols) == 121
    assert MaxPlus.ones(2) == MaxPlus.matrix([0, 0])


def test_lists_start_at_the_first_index_and_give_the_size():
    assert MaxPlus.sum(s.a[i] ** i, (i, 0, M - 1)).subs(s.a, [9, 7, 1]) == MaxPlus(7)
    assert MaxPlus.sum(s.a[i, k], (i, 1, M), (k, 1, i)).subs(s.a, [[1, 9], [2, 3]]) == MaxPlus(3)
    assert MaxPlus.sum(s.a[i], (i, 1, M), where=s.e[i] > 0).subs({s.a: [1, 5], s.e: [1, -1]}) == MaxPlus(1)
    assert MaxPlus.sum(s.a[i], (i, 1, M)).subs(M, 0) == MaxPlus.zero
    assert MaxPlus.sum([1, 2]) == MaxPlus(2)


def test_a_condition_that_is_still_open_stays_with_its_term():
    f = MaxPlus.sum(s.a[i] * s.a[k], (i, 1, M), (k, 1, M), where=[s.e[i] < 0, s.e[k] > 0]).at_size({M: 2})
    assert unicode_text(f) == "⨁[p₁ < 0, p₂ > 0] a₁ a₂ ⊕ ⨁[p₂ < 0, p₁ > 0] a₁ a₂"
    assert unicode_text(s.p[1]) == "p[1]"
    assert f.subs({s.a: [1, 5], s.e: [-1, 2]}) == MaxPlus(6)


def test_an_index_is_never_captured_or_replaced():
    f = MaxPlus.sum(s.a[i] * s.X, (i, 1, M))
    assert f.subs(s.X, s.a[i]) == f.xreplace({s.X: s.a[i]}) == MaxPlus.sum(s.a[i] * s.a[k], (k, 1, M))
    assert f.subs(i, 3) == f
    square = (f * MaxPlus.sum(s.a[i] ** -1 * s.X ** s.e[i], (i, 1, M))).expand()
    assert square.subs({s.a: [1, 5], s.e: [0, 0], s.X: 0}) == MaxPlus(4)


def test_signs_follow_from_conditions_and_limits():
    p, q = s.e[i], s.e[k]
    signs = signs_under(((i, sympy.S.One, M), (k, sympy.S.Zero, i)), (p < 0, q > 0))
    assert [signs.of(e) for e in (1 / p - 1 / q, p + q, i - k, k - M - 1, p**2)] == [
        {-1},
        {-1, 0, 1},
        {0, 1},
        {-1},
        {1},
    ]
    assert lowest_terms((p**2 - q**2) / (p - q)) == p + q


def test_ranges_are_called_empty_only_if_no_integers_lie_in_them():
    random, empty = Random(0), 0
    for _ in range(150):
        gaps = [
            random.randint(-2, 2) * i + random.randint(1, 2) * k + random.randint(-4, 4) for _ in range(2)
        ]
        where = [random.choice([sympy.Lt, sympy.Eq, sympy.Ge])(gap, 0, evaluate=False) for gap in gaps]
        if not may_hold(rows_of([(i, sympy.S.Zero, sympy.S(3)), (k, sympy.S.One, sympy.S(2))], where)):
            empty += 1
            assert not any(all(c.subs({i: a, k: b}) for c in where) for a, b in product(range(4), (1, 2)))
    assert empty > 30


FORMULAS = {
    r"\lambda\bigl(A B^{\ast}\bigr)": (s.A @ s.B.star()).eigenvalue(),
    r"A \oplus B": s.A + s.B,
    r"2 A^{\mathsf{T}} x \le p": 2 * s.A.T @ s.x <= s.p,
    r"g \le h": s.g <= s.h,
    r"\bigoplus_{i = 1}^{M} a_{i} x^{p_{i}}": polynomial(s),
}


@pytest.mark.parametrize(("written", "formula"), FORMULAS.items())
def test_a_formula_typesets_and_pickles_and_never_reads_back_as_another(written, formula):
    assert latex(formula) == sympy.latex(formula) == written
    assert written in formula._repr_latex_()
    assert pickle.loads(pickle.dumps(formula)) == formula
    with pytest.raises(ParseError):
        MaxPlus.parse(str(formula))


@pytest.mark.parametrize(
    ("slip", "error", "message"),
    [
        (lambda: s.A @ s.d, InputError, r"Cannot multiply A \(n×n\) by d \(m×1\)"),
        (lambda: s.A + s.x, InputError, "Cannot add"),
        (lambda: s.R.star(), InputError, "needs a square matrix"),
        (lambda: s.A * s.B, OperationError, "write A @ B"),
        (lambda: s.g <= s.x <= s.h, OperationError, "cannot chain"),
        (lambda: MaxPlus.vector_symbol("x", 2.5), InputError, "is an integer"),
        (lambda: MaxPlus.sum(s.a[i], (i, M)), InputError, r"written \(i, 1, M\)"),
        (lambda: MaxPlus.sum(s.a[i], (i, 1, M), where=i != 2), InputError, "sympy.Ne"),
        (lambda: (s.A @ s.x).subs({s.A: [[1]], s.x: [1, 2]}), InputError, "with n = 1, but its value is 2×1"),
        (
            lambda: polynomial(s).subs({s.a: [1, 2], s.e: [1]}),
            InputError,
            "give M = 1, but other values give 2",
        ),
        (lambda: polynomial(s).subs({M: 3, s.a: [1, 2]}), InputError, r"none for a\[3\]"),
        (lambda: (s.R @ s.x).at_size({n: 2}), InputError, "needs a number for m"),
        (lambda: (s.a[1] * MaxPlus.vector_symbol("a", m)).at_size(2), InputError, "a1 would stand for both"),
    ],
)
def test_a_slip_is_named(slip, error, message):
    with pytest.raises(error, match=message):
        slip()


@pytest.mark.parametrize(
    "tool",
    [
        sympy.N,
        sympy.factor,
        sympy.Poly,
        roots,
        lambda f: sympy.diff(f, s.X),
        lambda f: solve(f <= 1),
        lambda f: f.terms(s.X),
    ],
)
def test_a_tool_for_fixed_sizes_refuses(tool):
    with pytest.raises(TropsymError, match=r"at_size|conventional"):
        tool(polynomial(s))


def test_prove_checks_small_sizes_and_says_so(T):
    t = symbols_of(T)
    verdict = prove(sympy.Eq((t.A @ t.B).trace(), (t.B @ t.A).trace()))
    assert verdict
    assert verdict.sizes == [{n: 1}, {n: 2}, {n: 3}]
    assert "no proof for every size" in " ".join(repr(verdict).split())
    assert prove(t.A @ t.A.star() <= t.A.star())
    assert prove(t.x.conjugate() @ t.p <= T.one, given=[t.p <= t.x])


def test_a_counterexample_names_its_size(T):
    t = symbols_of(T)
    claim = t.A.eigenvalue() <= t.A.trace()
    verdict = prove(claim)
    assert (bool(verdict), verdict.verify(), verdict.counterexample[n]) == (False, True, 2)
    assert claim.at_size(2).subs(verdict.counterexample) is sympy.false
    assert "It fails at n = 2" in repr(verdict)


def test_sympy_expands_and_simplifies_tropically():
    assert sympy.expand(s.A @ (s.B + s.C)) == s.A @ s.B + s.A @ s.C
    first, second = s.A.trace(), s.B.trace()
    assert sympy.simplify(first + second + sympy.sqrt(first * second)) == first + second
    with pytest.raises(InputError, match="at_size"):
        s.A.eigenvectors()


def test_equals_is_true_only_with_a_proof():
    assert (s.x.conjugate() @ (s.A + s.B) @ s.x).equals(
        s.x.conjugate() @ s.A @ s.x + s.x.conjugate() @ s.B @ s.x
    )
    assert not (s.A @ s.B).equals(s.B @ s.A)
    with pytest.raises(UndecidableError, match="agree at small sizes"):
        (s.A @ s.B).trace().equals((s.B @ s.A).trace())


def test_problems_of_fixed_size_do_not_load_this_part():
    script = "import sys, tropsym as t; print(repr(t.derive(t.MaxPlus.parse('x + 1/x'))), *sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], text=True).split()
    assert "tropsym.display.writers" in loaded
    assert "tropsym.general" not in loaded
