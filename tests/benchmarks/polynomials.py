"""Curves, roots and products."""

import importlib.util
import random
from fractions import Fraction

import tropsym
from tests.benchmarks.rows import Row, Side, pair


def rows(_):
    yield pair("curve of degree 20", curve, triangles, lambda: (concave(20),))
    if importlib.util.find_spec("sage") and importlib.util.find_spec("sage.all__sagemath_categories"):
        squares = [-i * i for i in range(201)]
        yield pair("roots of degree 200", roots, sage_roots, lambda: (squares,), "Sage", 1 / 20)
        tables = dense(15, 1), dense(15, 2)
        ours = Side(product, lambda: polynomials(*tables), coefficients)
        theirs = Side(sage_product, lambda: sage_polynomials(*tables), coefficients)
        yield Row("product of degree 15", ours, theirs, "Sage", 2)


def _sage_ring(names):
    from sage.all__sagemath_categories import QQ, PolynomialRing, TropicalSemiring

    semiring = TropicalSemiring(QQ, use_min=False)
    return PolynomialRing(semiring, names)


def roots(coefficients):
    f = tropsym.MaxPlus.polynomial(coefficients, [[i] for i in range(len(coefficients))], "x")
    return sorted(float(root) for root, count in tropsym.roots(f).items() for _ in range(count))


def sage_roots(coefficients):
    return sorted(float(root) for root in _sage_ring("x")(coefficients).roots())


def dense(degree, seed):
    r = random.Random(seed)
    return {(i, j): r.randint(-99, 99) for i in range(degree + 1) for j in range(degree + 1 - i)}


def concave(degree):
    return {(i, j): -(i * i + i * j + j * j) for i, j in dense(degree, 0)}


def polynomials(*tables):
    return [tropsym.MaxPlus.polynomial(table.values(), table, "x y") for table in tables]


def sage_polynomials(*tables):
    return [_sage_ring("x,y")(table) for table in tables]


def product(f, g):
    return (f * g).expand()


def sage_product(f, g):
    return f * g


def coefficients(f):
    terms = f.terms().items() if isinstance(f, tropsym.TropicalExpr) else f.monomial_coefficients().items()
    return sorted([[int(p) for p in exponents], str(Fraction(str(value)))] for exponents, value in terms)


def curve(table):
    return len(tropsym.curve(*polynomials(table)).vertices)


def triangles(table):
    """A smooth curve of degree d has d² vertices."""
    return max(map(sum, table)) ** 2
