"""Problems of any size, with their optimal values and conditions as papers print them."""

from types import SimpleNamespace

import sympy

from tropsym import Problem

n, m, M = sympy.symbols("n m M", integer=True, positive=True)


def symbols_of(T):
    s = SimpleNamespace(T=T, i=sympy.Symbol("i", integer=True), one=T.ones(n))
    s.A, s.B, s.C = (T.matrix_symbol(name, n, n) for name in "ABC")
    s.R, s.Q = (T.matrix_symbol(name, m, n) for name in "AB")
    s.x, s.y, s.p, s.q, s.g, s.h = (T.vector_symbol(name, n) for name in "xypqgh")
    s.d, s.pm, s.qm = (T.vector_symbol(name, m) for name in "dpq")
    s.X, s.Y, s.lo, s.hi, s.r = T.symbols("x y g h r")
    s.a, s.hs, s.rs, s.ss = map(T.family, "ahrs")
    s.e, s.f = (sympy.IndexedBase(name, real=True) for name in "pq")
    s.w = sympy.IndexedBase("w", positive=True)
    return s


def form(x, A, y):
    return x.conjugate() @ A @ y


def polynomial(s):
    return s.T.sum(s.a[s.i] * s.X ** s.e[s.i], (s.i, 1, M))


def distance(x, r):
    return x / r + r / x


def ratio(s):
    return form(s.qm, s.Q, s.x) * ((s.R @ s.x).conjugate() @ s.pm)


def deviation(s):
    return form(s.d, s.R, s.x) + (s.R @ s.x).conjugate() @ s.d


def location(s):
    return s.T.sum(s.hs[s.i] * distance(s.X, s.rs[s.i]) ** s.w[s.i], (s.i, 1, M))


def rectilinear(s):
    return s.T.sum(distance(s.X, s.rs[s.i]) * distance(s.Y, s.ss[s.i]), (s.i, 1, M))


def pair(s):
    return form(s.x, s.A, s.y) + form(s.y, s.B, s.x)


def linear(s):
    return s.x.conjugate() @ s.p + s.q.conjugate() @ s.x


THEOREMS = {
    "proposition 1": (
        lambda s: Problem(polynomial(s), {s.X: (s.lo, s.hi)}),
        "⨁[1 ≤ i, k ≤ M, pᵢ < 0, pₖ > 0] (aᵢ^pₖ aₖ^(-pᵢ))^(1/(pₖ - pᵢ))"
        " ⊕ ⨁[1 ≤ i ≤ M] aᵢ (h^(-pᵢ) ⊕ g^(-pᵢ))⁻¹",
        ["g ≤ h"],
    ),
    "location": (
        lambda s: Problem(location(s), [s.X]),
        "⨁[1 ≤ i, k ≤ M] (hᵢ^wₖ hₖ^wᵢ rᵢ^(-wᵢ wₖ) rₖ^(wᵢ wₖ))^(1/(wᵢ + wₖ))",
        [],
    ),
    "rectilinear": (
        lambda s: Problem(rectilinear(s), [s.X, s.Y]),
        "((⨁[1 ≤ i ≤ M] rᵢ⁻¹ sᵢ⁻¹) (⨁[1 ≤ i ≤ M] rᵢ sᵢ)"
        " ⊕ (⨁[1 ≤ i ≤ M] rᵢ⁻¹ sᵢ) (⨁[1 ≤ i ≤ M] rᵢ sᵢ⁻¹))^(1/2)",
        [],
    ),
    "linear": (lambda s: Problem(linear(s), [s.x]), "(q⁻ p)^(1/2)", []),
    "eigenvalue": (lambda s: Problem(form(s.x, s.A, s.x), [s.x]), "λ(A)", []),
    "constrained": (
        lambda s: Problem(form(s.x, s.A, s.x), [s.x], subject_to=[s.B @ s.x <= s.x]),
        "λ(A B*)",
        ["Tr(B) ≤ 0"],
    ),
    "box": (
        lambda s: Problem(form(s.x, s.A, s.x), {s.x: (None, s.h)}, subject_to=[s.B @ s.x + s.g <= s.x]),
        "λ(A (B ⊕ g h⁻)*)",
        ["Tr(B) ⊕ h⁻ B* g ≤ 0"],
    ),
    "extended": (
        lambda s: Problem(form(s.x, s.A, s.x) + linear(s) + s.r, [s.x]),
        "r ⊕ λ(A) ⊕ ⨁[0 ≤ k ≤ n - 1] (q⁻ A^k p)^(1/(k + 2))",
        [],
    ),
    "span": (
        lambda s: Problem((s.one.T @ s.A @ s.x) * (s.x.conjugate() @ s.one), {s.x: (s.g, s.h)}),
        "𝟏ᵀ A (I ⊕ g h⁻) 𝟏",
        ["g ≤ h"],
    ),
    "ratio": (lambda s: Problem(ratio(s), [s.x]), "(A (q⁻ B)⁻)⁻ p", []),
    "greatest ratio": (lambda s: Problem(ratio(s), [s.x], maximize=True), "q⁻ B A⁻ p", []),
    "chebyshev": (lambda s: Problem(deviation(s), [s.x]), "((A (d⁻ A)⁻)⁻ d)^(1/2)", []),
    "two vectors": (lambda s: Problem(pair(s), [s.x, s.y]), "λ(A B)^(1/2)", []),
    # The last two are in no book.
    "blocks": (
        lambda s: Problem(pair(s) + form(s.x, s.C, s.x), [s.x, s.y]),
        "λ([C, A; B, 𝟘])",
        [],
    ),
    "product": (
        lambda s: Problem(form(s.x, s.A, s.x) * (s.q.conjugate() @ s.x), {s.x: (s.g, None)}),
        "λ(A) q⁻ g ⊕ q⁻ A g ⊕ ⨁[2 ≤ k ≤ n] ((q⁻ A^k g) (q⁻ g)^(k - 1))^(1/k)",
        [],
    ),
}
