"""A derivation that a person writes, one judged line at a time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import sympy

from tropsym.algebra.arguments import reusable, semifield_in
from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, both, parts_of
from tropsym.algebra.constraints import Equation, Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.byhand import hints
from tropsym.byhand.differences import (
    NO_OPTIMUM,
    between_points,
    between_solutions,
    between_values,
    listed,
    reaching,
)
from tropsym.byhand.feedback import Feedback, of_error
from tropsym.byhand.lines import (
    Line,
    Objective,
    doubts,
    fractions_read,
    read_in_problem,
    read_line,
    symbols_in,
    unknowns_in,
)
from tropsym.byhand.naming import Citation, law_between
from tropsym.byhand.optima import Optimum, is_point, judge_optimum, optima_in
from tropsym.byhand.smaller import Judged, judge_smaller, level_in
from tropsym.errors import InputError, TropsymError
from tropsym.optimization.problem import Problem
from tropsym.typeset import Reported

LEMMA = "the elimination lemma"


@dataclass(frozen=True)
class Entry:
    """A right line, with the `law` that led to it, those `forms` of it that fit, and the unknowns it lost."""

    line: Line
    law: str | None = None
    forms: tuple[str, ...] = ()
    eliminated: tuple[TropicalSymbol, ...] = ()
    goes_back: bool = False
    """Whether it holds an unknown that the line before had lost, and so follows from the start."""
    points: Claim | None = None
    """Where the line says that the optimum is attained. They may be all of the line."""


class Worksheet(Reported):
    """Work on an expression, on constraints or on a `Problem` by hand, and have each line judged.

    >>> from tropsym import MaxPlus
    >>> sheet = Worksheet(MaxPlus.parse("(x ⊕ y)^2"))
    >>> sheet.then("x^2 y^2")
    ✗ Not yet: at x = 1, y = 1 yours is 4, and it should be 2.
    >>> sheet.then("x^2 ⊕ y^2").law
    'power of a sum'
    """

    def __init__(self, start: Any, *, given: Any = ()) -> None:
        start, given = reusable(start), reusable(given)
        semifield = semifield_in(start, given)
        if semifield is None:
            raise InputError(
                "A worksheet starts from a tropical expression, constraints or a Problem. Text does not tell "
                "its semifield, so write Worksheet(MaxPlus.parse(text)), or the like."
            )
        first = start if isinstance(start, Problem) else read_line(semifield, start, ())
        stars = () if isinstance(start, sympy.Basic | Problem) else getattr(start, "conditions", ())
        known = Assumptions.of(semifield, given, symbols_in(first))
        known = known.also(*stars) if isinstance(first, TropicalExpr) else known
        if not known.allow():
            raise InputError("No values meet all that is given, so every line would be right.")
        if isinstance(first, Problem) and (bound := unknowns_in(first, *known.facts)):
            raise InputError(f"given speaks of parameters. Put what binds {listed(bound)} into the Problem.")
        self.semifield, self.given = semifield, known.facts
        self.entries: tuple[Entry, ...] = (Entry(first),)

    @property
    def lines(self) -> tuple[Line, ...]:
        """The start, and then each line that was right."""
        return tuple(entry.line for entry in self.entries)

    def then(self, line: Any) -> Feedback:
        """Judge a line, and keep it if it is right. One that cannot be read raises no error."""
        if line is ... or line is None:
            return Feedback("Put your line in place of the dots.")
        try:
            with doubts() as notes:
                (whole, difference), stated = self._judged(self.read(line))
        except TropsymError as error:
            return of_error(error, "line", ", and is not kept")
        if difference is not None:
            message = f"✗ Not yet: {difference}.{self._strangers(whole)}"
            notes += fractions_read(self.semifield, line)
            return Feedback(message, "\n".join(notes), is_right=False, counterexample=difference.point)
        entry = self._entry(whole)
        if stated is not None and stated.points:
            entry = replace(entry, points=both(stated.points))
        self.entries += (entry,)
        return Feedback(self._praise(entry, stated), is_right=True, law=entry.law)

    def read(self, line: Any) -> Line | Objective:
        """A line as it is understood, without judging it."""
        start = self.lines[0]
        symbols = symbols_in(start, *self.given)
        if isinstance(start, Problem):
            return read_in_problem(start, line, symbols)
        return read_line(self.semifield, line, symbols)

    def hint(self) -> Feedback:
        """A step that could follow the last line, without its result."""
        start, last = self.lines[0], self._last
        if last is sympy.false:
            return Feedback("There is no solution, so nothing is left to do.")
        try:
            if isinstance(last, Problem):
                return Feedback(hints.for_problem(last, self._known))
            if isinstance(last, TropicalExpr):
                return Feedback(hints.for_expression(last, self._known))
            if not isinstance(start, Problem):
                return Feedback(hints.for_system(last, self._known))
            if unknowns := unknowns_in(start, last):
                return Feedback(hints.for_elimination(last, hints.next_unknown(start, unknowns)))
            level = unicode_text(level_in(start, last, self._known))
            return Feedback(f"No unknown is left. Solve for {level}: its best value is the optimum.")
        except TropsymError as error:
            return Feedback("There is no hint for this line:", str(error))

    def undo(self) -> Feedback:
        """Take back the last line. The start stays."""
        if len(self.entries) == 1:
            return Feedback("Only the start is left, so there is nothing to take back.")
        self.entries = self.entries[:-1]
        return Feedback("The last line is taken back.")

    def widget(self) -> Any:
        """For Jupyter: the lines so far, and a text box with a live preview. It writes on this worksheet."""
        from tropsym.explorer import explore

        return explore(self)

    @property
    def _known(self) -> Assumptions:
        return Assumptions(self.semifield, self.given)

    @property
    def _last(self) -> Line:
        """The line that the next one follows from. A point is none."""
        return next(entry.line for entry in reversed(self.entries) if entry.line != entry.points)

    def _judged(self, line: Line | Objective) -> tuple[Judged, Optimum | None]:
        problems, known = [each for each in self.lines if isinstance(each, Problem)], self._known
        if not problems:
            return self._compared(line), None
        if isinstance(line, Statement) and is_point(problems[0], line, known):
            is_feasible = known.allow(*problems[0].all_constraints)
            return (line, between_points(line, problems[0], known) if is_feasible else NO_OPTIMUM), None
        readings = optima_in(problems[0], line, known) if isinstance(line, Statement) else ()
        if judged := [(judge_optimum(problems, each, known), each) for each in readings]:
            return min(judged, key=lambda each: each[0][1] is not None)
        return judge_smaller(problems, line, known), None

    def _compared(self, line: Line) -> Judged:
        last = self._last
        if not isinstance(last, TropicalExpr):
            if isinstance(line, TropicalExpr):
                raise InputError("The line before is a system, so write constraints, such as x ≤ y, y ≤ 2.")
            return line, between_solutions(line, last, self._known)
        sides = [line] if isinstance(line, TropicalExpr) else _chain(line)
        differences = (between_values(side, last, self._known) for side in sides)
        return sides[-1], next(filter(None, differences), None)

    def _entry(self, line: Line) -> Entry:
        start, last = self.lines[0], self._last
        if line is sympy.false:
            return Entry(line)
        if isinstance(start, Problem):
            if isinstance(line, Statement) and is_point(start, line, self._known):
                return Entry(line, points=line)
            had, has = (unknowns_in(start, *symbols_in(each)) for each in (last, line))
            goes_back = not set(has) <= set(had)
            gone = tuple(x for x in (start.unknowns if goes_back else had) if x not in has)
            if gone or goes_back:
                law = LEMMA if gone and start.is_flat else None
                return Entry(line, law, eliminated=gone, goes_back=goes_back)
        pair = last, line
        if isinstance(last, Problem) and isinstance(line, Problem):
            pair = last.objective, line.objective
        elif isinstance(last, Problem):
            pair = reaching(last, level_in(start, line, self._known)), line
        cited = None if isinstance(pair[1], Problem) else law_between(*pair)
        return Entry(line) if cited is None else Entry(line, *cited)

    def _praise(self, entry: Entry, stated: Optimum | None) -> str:
        start, law = self.lines[0], entry.law
        if law and law != LEMMA:
            law = Citation(law, entry.forms).words(self.semifield, symbols_in(*self.lines, *self.given))
        words = f"✓ Right, by {law}." if law else "✓ Right."
        words += f" That eliminates {listed(entry.eliminated)}." * bool(entry.eliminated)
        if stated is not None and (left := unknowns_in(start, *stated.values[-1:], *stated.conditions)):
            letter = unicode_text(stated.letter)
            words += f" But that is only the objective: to find {letter}, eliminate {listed(left)}."
        if isinstance(start, Problem) and entry.line is not sympy.false:
            words += " But no point is feasible." * (not self._known.allow(*start.all_constraints))
        return words

    def _strangers(self, line: Line) -> str:
        """A new name is most often a slip, such as xy for x y."""
        old = set(map(name_of, symbols_in(*self.lines, *self.given, *getattr(line, "unknowns", ()))))
        new = [symbol for symbol in symbols_in(line) if name_of(symbol) not in old]
        has_level = isinstance(self.lines[0], Problem) and not isinstance(line, Problem)
        return f" The lines before have no {listed(new)}." if new and not has_level else ""


def _chain(claim: Claim) -> list[TropicalExpr]:
    """The sides of f = g = h."""
    parts = parts_of(claim)
    if not parts or not all(isinstance(part, Equation) for part in parts):
        raise InputError("The line before is an expression, so write one that equals it.")
    return [side for part in parts for side in (part.lhs, part.rhs)]
