"""The report of one step of elimination, which follows the paper's proof of Proposition 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, is_zero
from tropsym.algebra.printing.structure import CLAUSE_BREAK
from tropsym.display.blocks import (
    AT_MOST,
    COMMA,
    Block,
    Formulas,
    Heading,
    Inline,
    Math,
    Paragraph,
    Remark,
    Sign,
    joined,
    listing,
    side_by_side,
)
from tropsym.display.reports.laws import IFF
from tropsym.display.reports.registry import report
from tropsym.display.reports.rewriting import changes
from tropsym.display.reports.solutions import double_inequality
from tropsym.display.style import Style
from tropsym.optimization.elimination import Fate, Pair, Step
from tropsym.optimization.reasons import Reason
from tropsym.phrases import counted
from tropsym.rewriting.letters import stems

# A longer list shows only its results, and what is dropped from it is counted instead of explained.
_MOST_IN_FULL = 16
_DROPPED: dict[Fate, str] = {
    "like": "for a like term that prevails",
    "redundant": "as redundant beside the others",
    "true": "as always true",
}
_COLON = Sign(":", "{:}")
_ALSO = Math(" and ", Sign(CLAUSE_BREAK, CLAUSE_BREAK))
_LABELS = ("LU", "AB", "PQ", "FG", "MN")


@report.register
def _step(step: Step, style: Style) -> list[Block]:
    return [
        Heading("Eliminate ", Math(step.variable), f" in {step.semifield.name}"),
        *step_blocks(step, style),
    ]


def step_blocks(step: Step, style: Style) -> list[Block]:
    """Objective ≤ λ solved for the unknown, the pairs, the new objective and the double inequality."""
    return _StepReport(step, style).blocks()


class _StepReport:
    def __init__(self, step: Step, style: Style) -> None:
        self.step, self.style = step, style
        self.x, self.level = Math(step.variable), Math(step.level)
        self.terms = {sign: step.terms(sign) for sign in (-1, 0, 1)} if style.detail != "result" else {}
        bases = *step.source.parameters, *step.source.tableau.frame.bases
        self.symbols = {symbol for each in bases for symbol in each.free_symbols}
        # In ordinary terms, the order of a min semifield turns its lower bounds into upper ones.
        self.direction = 1 if style.is_tropical else step.semifield.direction
        used = stems(self.symbols)
        self.letters = next((pair for pair in _LABELS if used.isdisjoint(pair)), ("lower", "upper"))

    def blocks(self) -> list[Block]:
        if self.style.detail == "result":
            return self._result()
        way = self._by_laws() if self.style.detail == "proof" else self._bounds() + self._pairs()
        return [*self._above_the_objective(), *way, *self._result()]

    def _above_the_objective(self) -> list[Block]:
        step = self.step
        count, reasons = step.dropped_before(_MOST_IN_FULL)
        objective = (step.source.pruned(step.prune) if count else step.source).objective
        blocks = self._redundant(reasons, [""] * len(reasons))
        if count and not reasons:
            blocks.append(Paragraph(f"First drop the {count} terms and constraints that the others imply."))
        if is_zero(objective):
            return [*blocks, Paragraph("The objective has no terms left, so only the constraints count.")]
        lead = "Without what is redundant, the" if count else "The"
        best = "least" if self.direction > 0 else "greatest"
        return [
            *blocks,
            Paragraph(f"{lead} problem is to find the {best} ", self.level, " with"),
            Formulas(Math(self._at_most(objective, step.level))),
        ]

    def _bounds(self) -> list[Block]:
        terms = [term for group in self.terms.values() for term in group if isinstance(term, TropicalExpr)]
        lead: list[Inline] = ["This must hold for each term. "] if len(terms) > 1 else []
        blocks: list[Block] = []
        sides = [sign for sign in (-self.direction, self.direction) if self.terms[sign]]
        for sign in sides:
            count = len(self.terms[sign])
            noun = f"the {self._side(sign)} bound{'s' * (count > 1)}"
            lines = ((Math(self._label(sign, i), _COLON), self._solved(sign, i)) for i in range(count))
            if blocks:  # a list that was cut has ended its sentence
                lead = [f"It also gives {noun}" if isinstance(blocks[-1], Paragraph) else f"and {noun}"]
            else:
                given = any(isinstance(term, Constraint) for each in sides for term in self.terms[each])
                lead += [
                    "With the constraints, solving for " if given else "Solving for ",
                    self.x,
                    f" gives {noun}",
                ]
            blocks += [Paragraph(*lead), *listing(lines, count, "bound", self.style)]
        blocks += self._open_side()
        if sides and (neutral := [term for term in self.terms[0] if isinstance(term, TropicalExpr)]):
            total = TropicalAdd(self.step.semifield, *neutral, evaluate=False)
            blocks += [
                Paragraph("The terms without ", self.x, " give"),
                Formulas(Math(self._at_most(total, self.step.level))),
            ]
        return blocks

    def _open_side(self) -> list[Block]:
        missing = [sign for sign in (-1, 1) if not self.terms[sign]]
        if not missing:
            return []
        where = "" if missing[1:] else " from below" if missing[0] * self.direction < 0 else " from above"
        return [Paragraph("Nothing bounds ", self.x, f"{where}, so there are no pairs to compare.")]

    def _solved(self, sign: int, index: int) -> Math:
        """An inequality, and the bound that it is equivalent to."""
        step, term = self.step, self.terms[sign][index]
        given = term if isinstance(term, Constraint) else self._at_most(term, step.level)
        sides = (step.bound(sign, index), step.variable)[::-sign]
        if (given.lhs, given.rhs) == sides or len(self.terms[sign]) > _MOST_IN_FULL:
            return self._ordered(*sides)
        return Math(given, IFF, self._ordered(*sides))

    def _pairs(self) -> list[Block]:
        step = self.step
        fates = Counter(fate for *_, fate in step.fates())
        total = fates.total()
        if not total:
            return []
        in_full = self._is_small
        listed = total if in_full else fates["kept"]
        lead: list[Inline] = ["A value of ", self.x, " exists exactly if "]
        lead.append("its two bounds are in order" if total == 1 else "no lower bound exceeds an upper bound")
        dropped = [f"{fates[fate]} {why}" for fate, why in _DROPPED.items() if fates[fate]]
        if dropped and not in_full:
            lead.append(f". Of the {total} pairs, these are dropped: {', '.join(dropped)}")
            lead.append(f". That leaves {counted(listed, 'pair')}" + (":" if listed else "."))
        else:
            lead.append(":" if total == 1 else f". The {total} pairs give")
        pairs = step.pairs(kept_only=not in_full)
        lines = (self._pair(pair, with_bounds=listed <= _MOST_IN_FULL) for pair in pairs)
        return [Paragraph(*lead), *listing(lines, listed, "pair", self.style), *self._dropped(labelled=True)]

    def _pair(self, pair: Pair, *, with_bounds: bool) -> tuple[Inline, Math]:
        """Lower bound ≤ upper bound, and what that says."""
        step, label = self.step, self._pair_label(pair)
        result = (
            pair.result if isinstance(pair.result, Constraint) else self._at_most(pair.result, step.level)
        )
        if not with_bounds:
            return label, Math(result)
        sides = step.bound(-1, pair.lower), step.bound(1, pair.upper)
        if pair.fate == "true":
            return label, Math(self._ordered(*sides), ", which always holds")
        if (result.lhs, result.rhs) == sides:
            return label, self._ordered(*sides)
        return label, Math(self._ordered(*sides), IFF, result)

    def _redundant(self, reasons: Sequence[Reason], labels: Sequence[Inline]) -> list[Block]:
        """A dropped term below a mean of terms that stay, and a dropped constraint with its premises."""
        if not reasons:
            return []
        terms = [each for each in reasons if not isinstance(each.dropped, Constraint)]
        counts = (len(terms), "term"), (len(reasons) - len(terms), "constraint")
        what = " and ".join(counted(count, noun) for count, noun in counts if count)
        lead = f"Here {what} {'is' if len(reasons) == 1 else 'are'} redundant"
        if any(len(each.terms) > 1 for each in terms):
            mean = "exceeds the greatest" if self.direction > 0 else "is below the least"
            lead += f", since a weighted mean of other terms never {mean} of them"
        lines = zip(labels, map(self._why, reasons), strict=True)
        return [Paragraph(lead + ":"), Formulas(*lines)]

    def _why(self, reason: Reason) -> Math:
        dropped, semifield = reason.dropped, self.step.semifield
        if not reason.terms and not reason.constraints:
            return Math(dropped, Remark("by the others together"))
        if (*(term for term, _ in reason.terms), *reason.constraints) == (dropped,):
            return Math(dropped, Remark("occurs twice"))
        if reason.terms:
            factors = (
                term if weight == 1 else TropicalPow(semifield, term, weight, evaluate=False)
                for term, weight in reason.terms
            )
            dropped = self._at_most(dropped, TropicalMul(semifield, *factors, evaluate=False))
        premises = joined((self._ordered(each.lhs, each.rhs) for each in reason.constraints), _ALSO)
        return Math(dropped, Remark("given ", premises)) if reason.constraints else Math(dropped)

    def _result(self) -> list[Block]:
        step, style = self.step, self.style
        blocks: list[Block] = [Paragraph("The new objective is"), Formulas(Math(step.objective))]
        if constraints := step.problem.constraints:
            blocks.append(Paragraph("under the constraint" + "s" * (len(constraints) > 1)))
            blocks += listing(map(Math, constraints), len(constraints), "constraint", style)
        mu = Math(step.source.tableau.frame.mu)
        value: list[Inline] = (
            [mu, " for the optimal value"]
            if style.detail == "result"
            else ["the optimal value ", mu, " for ", self.level]
        )
        return [
            *blocks,
            Paragraph("With ", *value, ", the bounds of ", self.x, " are"),
            Formulas(double_inequality(step.bounds, style)),
        ]

    def _by_laws(self) -> list[Block]:
        """The way to the same result by the rules of the proof, in place of the lists of bounds and pairs."""
        step = self.step
        if not self.terms[-1] and not self.terms[1]:
            return self._bounds()
        blocks: list[Block] = []
        if constraints := step.proof.start.constraints[1:]:
            blocks.append(Paragraph("The constraints on ", self.x, " are"))
            blocks += side_by_side(constraints, len(constraints), "constraint", self.style)
        blocks.append(Paragraph("Proof of this step, one law at a time."))
        blocks += changes(step.proof, self.style, self.symbols)
        return blocks + self._open_side() + self._dropped(labelled=False)

    def _dropped(self, *, labelled: bool) -> list[Block]:
        """Why the results of pairs, or inequalities without the unknown, are not in the smaller problem."""
        step = self.step
        needless = (
            [each for each in step.pairs() if each.fate in ("like", "redundant")] if self._is_small else []
        )
        count, older = step.dropped_after(_MOST_IN_FULL)
        labels: list[Inline] = [self._pair_label(pair) if labelled else "" for pair in needless]
        blocks = self._redundant([*map(step.why_dropped, needless), *older], labels + [""] * len(older))
        if count and not older:
            blocks.append(Paragraph("Of the inequalities without ", self.x, f", {count} are now redundant."))
        return blocks

    @property
    def _is_small(self) -> bool:
        return len(self.terms[-1]) * len(self.terms[1]) <= _MOST_IN_FULL

    def _side(self, sign: int) -> str:
        return "lower" if sign * self.direction < 0 else "upper"

    def _label(self, sign: int, index: int) -> sympy.Symbol:
        return sympy.Symbol(f"{self.letters[sign * self.direction > 0]}{index + 1}")

    def _pair_label(self, pair: Pair) -> Math:
        labels = self._label(-1, pair.lower), self._label(1, pair.upper)
        return Math(joined(labels[:: self.direction], COMMA), _COLON)

    def _at_most(self, lhs: Any, rhs: Any) -> Constraint:
        return Constraint.unevaluated(self.step.semifield, lhs, rhs)

    def _ordered(self, lhs: TropicalExpr, rhs: TropicalExpr) -> Math:
        """lhs ≤ rhs in the semifield's order, with what the reader takes for the lesser side on the left."""
        return Math(self._at_most(lhs, rhs)) if self.direction > 0 else Math(rhs, AT_MOST, lhs)
