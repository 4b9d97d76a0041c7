import random
from itertools import product
from math import inf

import pytest
import sympy
from sympy import Eq

from tests.matrices.samples import carried, times
from tropsym import InputError, MaxPlus, MinPlus, OperationError, maximize, minimize, prove, solve

x = MaxPlus.matrix(MaxPlus.symbols("x1:3"))
A, B = MaxPlus.matrix([[1, 2], [0, 3]]), MaxPlus.matrix([[2, 0], [1, 1]])


def test_a_two_sided_system_has_the_solutions_that_arithmetic_finds(T):
    draw, unknowns, found = random.Random(1), T.matrix(T.symbols("x1:4")), 0
    for _ in range(8):
        left, right = ([draw.choices([-inf, 0, 0, 1], k=3) for _ in range(2)] for _ in range(2))
        equation = Eq(carried(T, left) @ unknowns, carried(T, right) @ unknowns)
        inside, outside = solve(equation, unknowns), solve(~equation, unknowns)
        for levels in product([0], [-1, 0, 1], [-1, 0, 1]):
            column = [[k] for k in levels]
            point = list(carried(T, column))
            holds = times(left, column) == times(right, column)
            assert (point in inside, point in outside) == (holds, not holds)
            found += holds
    assert found > 5


def test_a_scalar_on_either_side_stands_for_every_entry():
    c = MaxPlus.symbols("c")
    for scalar in 3, sympy.Rational(1, 2), c, 1 * c + 0:
        each = Eq(x[0], scalar) & Eq(x[1], scalar)
        assert Eq(x, scalar).equals(each)
        assert Eq(scalar, x).equals(each)
    assert solve(Eq(x, 1) | Eq(x, 2), x).contains([2, 2])
    assert not solve(Eq(x, 1) | Eq(x, 2), x).contains([1, 2])


def test_equations_of_matrices_are_decided():
    assert (Eq(A, A), Eq(A, B)) == (sympy.true, sympy.false)
    assert prove(Eq((A + B) @ x, A @ x + B @ x))
    assert not prove(Eq(A @ B @ x, B @ A @ x))


def test_a_matrix_of_one_entry_is_an_objective():
    equal = Eq(A @ x, B @ x)
    spread = (x.T @ [0, 0]) * (x.conjugate() @ [0, 0])
    assert minimize(spread, x, subject_to=Eq((A @ x)[:1], (B @ x)[:1])).value == 0
    assert solve(equal, x).is_empty
    assert maximize(x.T @ x, x, subject_to=x <= 2).then_minimize(x.T @ [0, 0]).value == 2


def test_what_is_no_equation_of_matrices_is_refused():
    with pytest.raises(InputError, match="2×2 matrix with a 2×1"):
        Eq(A, x)
    with pytest.raises(InputError, match="a matrix or a scalar"):
        Eq(A, sympy.Interval(0, 1))
    with pytest.raises(OperationError, match="Cannot mix"):
        Eq(x, MinPlus.matrix([0, 0]))
    for call in lambda: Eq(x, 1, evaluate=False), lambda: sympy.Ne(x, 1), lambda: sympy.Max(A[:1, :1], 1):
        with pytest.raises(sympy.SympifyError):
            call()
