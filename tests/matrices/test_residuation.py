import random
from math import inf

import pytest

from tests.matrices.samples import carried, samples, times, with_symbols
from tropsym import InputError, MaxPlus, UndecidableError


def test_each_entry_is_the_least_of_its_bounds(T):
    draw = random.Random(1)
    for seed, rows in enumerate(samples(50, largest=4, square=False)):
        b = [[draw.choice([-inf, 0, 0, 1, 1, 2, 3])] for _ in rows]
        columns = zip(*rows, strict=True)
        x = [
            [min((c - a for a, (c,) in zip(col, b, strict=True) if a > -inf), default=inf)] for col in columns
        ]
        if [inf] in x:
            with pytest.raises(InputError, match=f"Column {x.index([inf]) + 1} .* unconstrained"):
                carried(T, rows).solve(carried(T, b))
            continue
        solution = carried(T, rows).solve(list(carried(T, b)))
        assert solution == carried(T, x)
        assert solution.solves_equation == (times(rows, x) == b)
        symbolic, values = with_symbols(T, rows, seed)
        closed = symbolic.solve(carried(T, b))
        assert T.matrix(closed).subs(values) == closed.subs(values) == solution
        try:
            assert closed.solves_equation == solution.solves_equation
        except UndecidableError:
            assert closed.free_symbols or closed.image.free_symbols


def test_with_symbols_the_equation_holds_always_never_or_is_open():
    matrix = MaxPlus.matrix([[3, 7], [2, 4]])
    assert matrix.solve(matrix @ ["u", "v"]).solves_equation
    assert not matrix.solve(["u", "9 u"]).solves_equation
    open_case = matrix.solve(["u", "v"])
    with pytest.raises(UndecidableError, match="row 1"):
        _ = open_case.solves_equation
    assert open_case.subs({"u": 8, "v": 6}).solves_equation


def test_the_right_side_must_fit():
    with pytest.raises(InputError, match="column of length 2, but it is 3×1"):
        MaxPlus.matrix([[3, 7], [2, 4]]).solve([1, 2, 3])


def test_a_matrix_on_the_right_is_solved_column_by_column(T):
    A = carried(T, [[1, -inf, 2], [0, 3, -inf], [-inf, 1, 1]])
    B = carried(T, [[4, -inf, 0, 2], [2, 5, 1, -inf], [0, 3, 1, 1]])
    X = A.solve(B)
    assert T.blocks([[A.solve(B[:, j]) for j in range(4)]]) == X
    assert (X.solves_equation, A.solve(A @ X).solves_equation) == (False, True)
    assert "It does not solve" in repr(X)
    symbolic = T.matrix([["a", T.zero], [T.zero, "b"]])
    assert symbolic.solve(symbolic @ symbolic).solves_equation
    with pytest.raises(InputError, match="must have 3 rows, but it is 2×4"):
        A.solve(B[:2, :])
