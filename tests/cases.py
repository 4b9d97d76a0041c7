"""Problems that several tests and the benchmark share.

Examples 1 and 2 are from N. Krivulin, Algebraic solution of tropical polynomial optimization problems,
Mathematics 9(19), 2472 (2021).
"""

import random
from fractions import Fraction

from tropsym import MaxPlus

EXAMPLE_1 = [[3, -1, 2], [1, -2, 1], [2, 3, -1], [0, 4, -1]], [2, 1, -1, 0], (0, 1)
EXAMPLE_1_AS_PRINTED_TROPICALLY = [[3, -1, 2], [1, -2, 1], [2, 3, 1], [0, 4, -1]], [2, 1, 1, 0], (0, 1)
EXAMPLE_2 = (
    [
        *([3, -1, 2], [1, 2, -2], [2, -3, 1], [0, 2, -1], [1, 2, -1]),
        *([3, 1, 0], [1, 1, -1], [1, 1, 2], [0, 3, 1], [2, 1, 0]),
    ],
    [-2, 1, -1, 0, -1, 1, -2, 0, -1, -3],
    (Fraction(-1, 4), Fraction(1, 4)),
)
EXAMPLE_2_FIRST_NINE = EXAMPLE_2[0][:9], EXAMPLE_2[1][:9], EXAMPLE_2[2]


def chebyshev(X, y, box, T=MaxPlus):
    """The objective ⊕ᵢ (mᵢ ⊕ mᵢ⁻¹) with mᵢ = yᵢ⁻¹ x^Xᵢ, and its bounds."""
    x = T.symbols(f"x1:{len(X[0]) + 1}")
    coefficients = [T(value) ** -1 for value in y] + list(y)
    return T.polynomial(coefficients, X + [[-p for p in row] for row in X], x), dict.fromkeys(x, box)


def family(K, N, seed=1):
    """The K×N benchmark family: a Chebyshev fit of random small integers in the box [-5, 5]."""
    r = random.Random(seed)
    X = [[r.randint(-9, 9) for _ in range(N)] for _ in range(K)]
    return X, [r.randint(-20, 20) for _ in range(K)], (-5, 5)


def spectral_radius(n, T=MaxPlus):
    """The objective ⊕ᵢⱼ aᵢⱼ xᵢ⁻¹ xⱼ and its unknowns."""
    x = T.symbols(f"x1:{n + 1}")
    return T.sum(T.symbols(f"a{i + 1}{j + 1}") * x[j] / x[i] for i in range(n) for j in range(n)), x


def disjunctive(N, m, seed=1):
    """The family N×m: an objective and m sums that are at least 0. A monomial is (exponents, coefficient)."""
    r = random.Random(seed)

    def monomials(count, highest):
        return [([r.randint(-3, 3) for _ in range(N)], r.randint(-20, highest)) for _ in range(count)]

    return monomials(2 * N, 20), [monomials(4, 0) for _ in range(m)], (-5, 5)
