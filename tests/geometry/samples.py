"""Random polynomials, written once in max-plus and carried to each semifield."""

import sympy


def value(T, level):
    """The ordinary value that plays in T the part of `level` in max-plus."""
    signed = sympy.Rational(level) * T.direction
    return 2**signed if T.is_multiplicative else signed


def polynomial(T, levels):
    """From exponents → level, in x or in x and y."""
    symbols = T.symbols("x y")[: len(next(iter(levels)))]
    return T.polynomial([value(T, level) for level in levels.values()], levels, symbols)


def sparse(random, variables=2, *, most=9):
    """Few distinct levels, so that ties are common. Some have negative or fractional exponents."""
    unit, shift = sympy.Rational(1, random.choice([1, 1, 2, 3])), random.choice([0, 2])
    spread = random.choice([0, 1, 2, 9])
    return {
        tuple((random.randint(0, 8 // variables) - shift) * unit for _ in range(variables)): random.randint(
            -spread, spread
        )
        for _ in range(random.randint(1, most))
    }


def dense(random, degree):
    spread = random.choice([0, 1, 9])
    return {(i, j): random.randint(-spread, spread) for i in range(degree + 1) for j in range(degree + 1 - i)}
