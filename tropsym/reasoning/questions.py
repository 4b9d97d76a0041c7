"""The comparison behind an `UndecidableError`, and its answers as conditions that are easy to read."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, both, compared, denied, either
from tropsym.algebra.declarations import declared, relation_for
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, terms_of
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.sides import balanced, multiplied_out
from tropsym.arithmetic.logarithms import exponential
from tropsym.arithmetic.real import from_sympy, to_sympy, weighted_atoms
from tropsym.thinning import thinned


@dataclass(frozen=True)
class Question:
    """Is `first` below `second` (-1), at it (0), or above it (1)?"""

    first: TropicalExpr
    second: TropicalExpr

    @classmethod
    def of(cls, semifield: Semifield, asked: Any) -> Self:
        """From the `question` of an error. An ordinary expression is the level of a constant."""
        if isinstance(asked, tuple):
            return cls(*asked)
        return cls(TropicalConstant.at_level(semifield, from_sympy(asked)), semifield.one)

    @property
    def gap(self) -> sympy.Expr:
        """Between two constants, the difference of their levels."""
        return to_sympy((self.first / self.second).level)

    def claim(self, signs: Collection[int]) -> Claim:
        return compared(self.first, self.second, signs)

    def solved(self, tropical: Collection[str]) -> dict[sympy.Symbol, sympy.Expr]:
        """A value for an ordinary symbol that says that the sides are equal, if there is a plain one."""
        if not self.is_ordinary(tropical):
            return {}
        first, second = self._ordinary_sides()
        gap = first - second
        # A symbol with a declared sign must stay, or that sign would be forgotten.
        for symbol in sorted(gap.free_symbols, key=str, reverse=True):
            if (slope := gap.diff(symbol)).is_Rational and slope:
                value = sympy.expand(symbol - gap / slope)
                if value.is_number or not sympy.failing_assumptions(value, **declared(symbol)):
                    return {symbol: value}
        return {}

    def simplified(self, known: Assumptions, signs: Collection[int]) -> Self:
        """The question without the terms that make no difference to this answer, given what is known."""
        claim, total = self.claim(signs), known.semifield.sum

        def says_the_same(first: Sequence[TropicalExpr], second: Sequence[TropicalExpr]) -> bool:
            shorter = compared(total(first), total(second), signs)
            return not known.allow(either([both([claim, denied(shorter)]), both([shorter, denied(claim)])]))

        left, right = list(terms_of(self.first)), list(terms_of(self.second))
        left = thinned(left, lambda _, rest: bool(rest) and says_the_same(rest, right), from_last=True)
        right = thinned(right, lambda _, rest: bool(rest) and says_the_same(left, rest), from_last=True)
        return type(self)(total(left), total(right))

    def parts(self, known: Assumptions, signs: frozenset[int]) -> Iterator[tuple[Question, frozenset[int]]]:
        """The same answer as several: a sum lies below something if each of its terms does."""
        if not (self.first.has(TropicalAdd) or self.second.has(TropicalAdd)):
            yield self, signs
            return
        first, second = multiplied_out(self.first, self.second)
        if signs == {0}:
            signs |= {next((s for s in (-1, 1) if not known.allow(self.claim([s]))), 0)}
        if -1 in signs and 1 not in signs:
            yield from ((Question(term, second), signs) for term in terms_of(first))
        elif 1 in signs and -1 not in signs:
            yield from ((Question(first, term), signs) for term in terms_of(second))
        else:
            yield Question(first, second), signs

    def condition(self, signs: Collection[int], tropical: Collection[str]) -> Any:
        """An answer as a constraint on tropical symbols, or else as an ordinary relation."""
        if not self.is_ordinary(tropical):
            return self.claim(signs)
        sides = self._ordinary_sides()
        relation = sympy.Rel(*sides, relation_for(signs), evaluate=False)
        return relation.reversed if sides[0].is_number else relation

    def is_ordinary(self, tropical: Collection[str]) -> bool:
        sides = self.first, self.second
        names = {name_of(symbol) for side in sides for symbol in side.free_symbols}
        return all(isinstance(side, TropicalConstant) for side in sides) and names.isdisjoint(tropical)

    def _ordinary_sides(self) -> list[sympy.Expr]:
        """The gap of the levels, with each term on the side where it is positive, and without logarithms."""
        terms = sympy.Add.make_args(self.gap.as_content_primitive()[1])
        negative = -sympy.Add(*(term for term in terms if term.could_extract_minus_sign()))
        sides = [sympy.Add(*terms) + negative, negative]
        if all(isinstance(atom, sympy.log) for atom in weighted_atoms(from_sympy(self.gap))):
            return [exponential(from_sympy(side)) for side in sides]
        if not sides[1].free_symbols or not sides[0].free_symbols:
            number = sides[bool(sides[1].free_symbols)].as_coeff_Add()[0]
            return [side - number for side in sides]
        return sides


Answers = dict[Question, frozenset[int]]


def claims_of(answers: Answers) -> list[Claim]:
    return [question.claim(signs) for question, signs in answers.items()]


def plain(answers: Answers, outer: Assumptions) -> Answers:
    """Answers that say the same, with few sums, and with none that the others imply."""
    # Dropping a term can leave a product, which a second round takes apart.
    return _needed(_taken_apart(_taken_apart(answers, outer), outer), outer)


def _taken_apart(answers: Answers, outer: Assumptions) -> Answers:
    waiting, done = _needed(answers, outer), Answers()
    while waiting:
        question = next(iter(waiting))
        signs = waiting.pop(question)
        known = outer.also(*claims_of(done), *claims_of(waiting))
        for part, its_signs in question.parts(known, signs):
            shorter = part.simplified(known, its_signs)
            first, second = balanced(shorter.first, shorter.second)
            if Question(second, first) in done:
                first, second, its_signs = second, first, frozenset(-sign for sign in its_signs)
            done[Question(first, second)] = its_signs & done.get(Question(first, second), its_signs)
    return done


def _needed(answers: Answers, outer: Assumptions) -> Answers:
    """The answers that the others do not imply. The weakest are the first to go."""
    claims = {question: question.claim(signs) for question, signs in answers.items()}

    def follows(question: Question, others: list[Question]) -> bool:
        return not outer.allow(denied(claims[question]), *(claims[other] for other in others))

    kept = thinned(sorted(answers, key=lambda each: -len(answers[each])), follows)
    return {question: signs for question, signs in answers.items() if question in kept}
