"""Reports of the proofs that a minimum in numbers is right."""

from __future__ import annotations

from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalMul, TropicalPow
from tropsym.display.blocks import (
    ALSO_EQUALS,
    AND,
    EQUALS,
    Block,
    Formulas,
    Math,
    Paragraph,
    Remark,
    joined,
    listing,
)
from tropsym.display.reports.algebra import point_formula
from tropsym.display.reports.registry import report
from tropsym.display.style import Style
from tropsym.optimization.certificate import Certificate, Proof
from tropsym.phrases import counted


@report.register
def _certificate(certificate: Certificate, style: Style) -> list[Block]:
    semifield = certificate.semifield
    lead = f"Certificate in {semifield.name}. "
    if certificate.direction is not None:
        t = fresh_symbol(semifield, "t", certificate.problem.unknowns)
        path = (
            Math(x, EQUALS, semifield(certificate.point[x]) * t**d) for x, d in certificate.direction.items()
        )
        growth = " grows in the order of the semifield, the objective tends to "
        return [
            Paragraph(lead + "As ", Math(t), growth, Math(semifield.zero), " on the feasible path"),
            Formulas(joined(path, AND)),
        ]
    monomials = list(zip(certificate.monomials, certificate.weights, strict=True))
    constraints = list(zip(certificate.constraints, certificate.multipliers, strict=True))
    blocks: list[Block] = [
        Paragraph(lead + "The objective is never better than a mean of its terms. Take"),
        *_weighted(monomials, style),
    ]
    if constraints:
        blocks += [
            Paragraph("The constraints that hold the optimum back enter with weights of their own:"),
            *_weighted(constraints, style),
        ]
    factors = [_raised(m, w) for m, w in monomials] + [_raised(c.lhs / c.rhs, w) for c, w in constraints]
    product = TropicalMul(semifield, *factors, evaluate=False)
    total = Math(product, ALSO_EQUALS) if style.is_tropical and product != certificate.minimum else Math()
    blocks.append(Paragraph("With these weights all unknowns cancel, so no feasible point does better than"))
    blocks.append(Formulas(Math(total, certificate.minimum)))
    if certificate.point:
        blocks += [Paragraph("That value is reached at"), Formulas(point_formula(certificate.point))]
    return blocks


@report.register
def _proof(proof: Proof, style: Style) -> list[Block]:
    lead = f"Proof in {proof.semifield.name}. "
    if proof.tree is None:
        lead += "The objective tends to its infimum along a ray of feasible points, which starts at"
        return [Paragraph(lead), Formulas(point_formula(proof.point))]
    lead += (
        f"Going through the terms that can be the greatest in a sum gives {counted(proof.cases, 'case')}. "
    )
    lead += "In each, a product of powers of its inequalities shows that no feasible point does better than"
    ending = (
        "Feasible points come as near to it as one likes, starting from"
        if proof.way
        else "That value is reached at"
    )
    blocks: list[Block] = [Paragraph(lead), Formulas(Math(proof.minimum))]
    return blocks + ([Paragraph(ending), Formulas(point_formula(proof.point))] if proof.point else [])


def _weighted(pairs: list[tuple[Any, sympy.Expr]], style: Style) -> list[Block]:
    lines = (Math(part, Remark("weight ", weight)) for part, weight in pairs)
    return listing(lines, len(pairs), "line", style)


def _raised(monomial: TropicalExpr, weight: sympy.Expr) -> TropicalExpr:
    return monomial if weight == 1 else TropicalPow(monomial.semifield, monomial, weight, evaluate=False)
