"""A question with its answer, which can check a student's."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.arguments import reusable, semifield_in, symbolic_parts
from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import MaxPlus, Semifield
from tropsym.byhand.feedback import Feedback, of_error
from tropsym.byhand.lines import doubts, symbols_in
from tropsym.course.answers import is_truth, normal_form, semifield_of
from tropsym.course.comparing import objection
from tropsym.course.typed import Setting, for_a_judge, is_collection, without_name
from tropsym.errors import InputError, TropsymError
from tropsym.typeset import Reported, Typeset


class Exercise(Reported):
    """A `question`, as text or as a list of text and formulas, and its `answer`.

    The answer is a value, a formula, a matrix, a solution set, a list or dictionary of those, or a function
    that judges: it returns True, False, or its objection as text. Answers are compared where `given` holds.
    `slips` maps likely wrong answers to what went wrong. `reason` explains the answer, and `code` finds it.

    >>> x = MaxPlus.symbols("x")
    >>> exercise = Exercise("Multiply out $(x ⊕ 1)^2$.", x**2 + 2)
    >>> exercise.check("x^2 ⊕ 1 x ⊕ 2")
    ✓ Right.
    >>> exercise.check(x**2 + 1)
    ✗ Not yet. That is a different function: at x = 0 yours is 1, and it should be 2.
    """

    semifield: Semifield | None = None
    """The one in which a student's text with a sign such as ⊕ is read; see `semifield_of`."""
    is_ordinary = False
    """Whether the answer was given with no tropical object in it."""

    def __init__(
        self,
        question: Any,
        answer: Any,
        *,
        hint: str | None = None,
        given: Any = (),
        slips: Mapping[Any, str] | None = None,
        reason: str | None = None,
        code: str | None = None,
    ) -> None:
        if not isinstance(slips, Mapping | None):
            raise InputError('slips maps wrong answers to words, as in slips={8: "Do not multiply."}.')
        texts = [("hint", hint), ("reason", reason), ("code", code)]
        for name, text in texts + [("slip", words) for words in (slips or {}).values()]:
            if not isinstance(text, str | None):
                raise InputError(f"The {name} is text, and this one is of type {type(text).__name__}.")
        self.question = tuple(question) if isinstance(question, list) else question
        if not all(isinstance(part, str | int | sympy.Expr | Typeset) for part in self.parts):
            raise InputError("A question is text, or a list of text and objects such as formulas.")
        self.answer: Any = reusable(answer)
        self.hint, self.reason, self.code = hint, reason, code
        given = reusable(given)
        self.semifield = semifield = semifield_of(self.answer, given, self.question)
        self.is_ordinary = not isinstance(answer, str) and semifield_in(self.answer) is None
        self.has_judge = callable(answer) and not hasattr(answer, "free_symbols")
        self.right = None if self.has_judge else normal_form(self.answer, semifield)
        """The answer in the form in which it is compared."""
        known = Assumptions.of(semifield or MaxPlus, given, symbols_in(*symbolic_parts(self.right)))
        if known.facts and not known.allow():
            raise InputError("No values meet all that is given, so every answer would be right.")
        self.given = known.facts
        self.slips = [(normal_form(slip, semifield), words) for slip, words in (slips or {}).items()]

    @property
    def parts(self) -> tuple[Any, ...]:
        """The pieces of the question."""
        return self.question if isinstance(self.question, tuple) else (self.question,)

    def check(self, answer: Any) -> Feedback:
        """Say whether an answer is right. `...` stands for no answer yet, and a wrong one raises no error."""
        if answer is ... or answer is None:
            return Feedback("Put your answer in place of the dots.")
        answer = self._without_name(answer) if isinstance(answer, str) and not self.has_judge else answer
        try:
            with doubts() as notes:
                ruling = self._judged(answer) if self.has_judge else self._compared(answer)
        except Exception as error:  # a teacher's judge need not foresee all that a student may pass
            if not (self.has_judge or isinstance(error, TropsymError)):
                raise
            return of_error(error, "answer")
        feedback = self._feedback(ruling, answer)
        return feedback if feedback.is_right or not notes else replace(feedback, listing="\n".join(notes))

    @property
    def _setting(self) -> Setting:
        return Setting(self.given, self.semifield, self.is_ordinary)

    def _without_name(self, text: str) -> str:
        """For a point or a solution set, "x = 1" says something of x, so only a list or set has a name."""
        right = self.right
        if isinstance(right, TropicalExpr | sympy.Expr | tuple | frozenset):
            return without_name(text, getattr(right, "free_symbols", ()))
        is_one_label = isinstance(right, dict) and [isinstance(k, str | sympy.Symbol) for k in right] == [
            True
        ]
        bare = without_name(text, getattr(right, "unknowns", ()))
        return bare if is_collection(bare) and not is_one_label else text

    def _judged(self, answer: Any) -> Any:
        answer = for_a_judge(answer, self.semifield) if isinstance(answer, str) else answer
        try:
            return self.answer(answer)
        except (TypeError, AttributeError) as error:
            if isinstance(error, TropsymError) or not isinstance(answer, str):
                raise
            raise InputError(
                "This exercise cannot read that text. Give a number or a formula, without quotes."
            ) from None

    def _compared(self, answer: Any) -> bool | str:
        # What is printed for a set, say, may be a sentence, and is the answer all the same.
        if isinstance(answer, str) and answer.split() == str(self.answer).split():
            return True
        return objection(self.right, answer, self._setting) or True

    def _feedback(self, ruling: Any, answer: Any) -> Feedback:
        if isinstance(ruling, Feedback):
            return ruling
        if not is_truth(ruling) and not isinstance(ruling, str):
            raise InputError(
                f"A function that judges returns True, False, or an objection as text, but not {ruling!r}."
            )
        if is_truth(ruling) and ruling:
            return Feedback(f"✓ Right. {self.reason or ''}".strip(), is_right=True)
        words = self._slip(answer) or (ruling if isinstance(ruling, str) else "")
        return Feedback(f"✗ Not yet. {words}".strip(), is_right=False)

    def _slip(self, answer: Any) -> str | None:
        for slip, words in self.slips:
            with suppress(TropsymError):
                if isinstance(self.right, TropicalExpr) and isinstance(slip, sympy.Expr):
                    slip = self.right.semifield(slip)  # so that text means the same for both
                if objection(slip, answer, self._setting) is None:
                    return words
        return None
