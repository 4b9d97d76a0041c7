"""Read a line that a person proposes, as an object or as text, without merging or sorting anything."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy
from sympy.logic.boolalg import Boolean

from tropsym.algebra.assumptions import read_claims
from tropsym.algebra.claims import Claim, both, parts_of
from tropsym.algebra.constraints import Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.exact import is_value
from tropsym.errors import DataWarning, InputError, ParseError, warn
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.reasoning.sets import SolutionSet

Line: TypeAlias = TropicalExpr | Claim | Problem

_CONNECTIVE = re.compile(r"\A(\s*\$*)\s*(?:<=>|[⟺⇔=]|\\(?:iff|(?:L|Longl)eftrightarrow)(?![A-Za-z]))")
_VERB = re.compile(r"\s*(min|max)(?:imi[sz]e)?\s+(?=\S)", re.IGNORECASE)
_SUBJECT_TO = re.compile(
    r",?\s(?:subject\s+to|s\.\s?t\.|if|provided(?:\s+that)?|(?:attained\s+)?at(?=\s+\S+\s*=))(?:\s|\Z)",
    re.IGNORECASE,
)
_NO_SOLUTION = re.compile(
    r"\s*(?:no solutions?|infeasible|false|empty ?(?:set)?|∅|\{\s*\}|\\emptyset|\\varnothing)\.?\s*",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"\^\s*[({][^)}]*|`[^`]*`|(?<![\w.^/])([0-9]+) ?/ ?([0-9]+)(?![0-9.^])")
_TOP = re.compile(r"\s*(?:(?:μ|\\?mu)\s*=\s*)?(?:\+?(?P<minus>[-−])?(?:oo|∞|inf|\\infty)|(?P<zero>0))\s*")


@dataclass(frozen=True)
class Objective:
    """Text such as "minimise f", which leaves the constraints as they are."""

    expr: TropicalExpr
    maximizes: bool


def read_line(semifield: Semifield, line: Any, symbols: Sequence[sympy.Symbol]) -> TropicalExpr | Claim:
    """An expression or a system. The `symbols` lend their assumptions to the names in text."""
    if isinstance(line, str):
        text = without_connective(line)
        return sympy.false if says_no_solution(text) else _parsed(semifield, text, symbols)
    if line is False:
        warn("False says that there is no solution. If it came from f == g, write sympy.Eq(f, g).")
        return sympy.false
    if isinstance(line, SolutionSet):
        semifield.require_same(line.semifield)
        return both(line.constraints)
    if is_value(line) or hasattr(line, "as_scalar"):
        return semifield(line)
    if isinstance(line, Mapping | Boolean | bool):
        return both(read_claims(semifield, line, symbols))
    if isinstance(line, Iterable) and not isinstance(line, bytes | sympy.Basic):
        parts = [read_line(semifield, part, symbols) for part in line]
        if any(isinstance(part, TropicalExpr) for part in parts):
            raise InputError("A list holds constraints such as x <= y, and no bare expression.")
        return both(parts)
    raise InputError(f"An expression, constraints or their text is wanted, not this {type(line).__name__}.")


def read_in_problem(start: Problem, line: Any, symbols: Sequence[sympy.Symbol]) -> Line | Objective:
    """Beside what `read_line` takes: a problem, a step, or text such as "minimise f subject to g ≤ x"."""
    semifield = start.semifield
    if isinstance(line, Step | Problem):
        semifield.require_same(line.semifield)
        return line.problem if isinstance(line, Step) else line
    if not isinstance(line, str):
        return read_line(semifield, line, symbols)
    text = without_connective(line)
    if text.strip().lower() == "unbounded" or (start.maximizes and _is_top(semifield, text)):
        return Objective(semifield.zero, maximizes=False)
    verb = _VERB.match(text)
    head, *tail = _SUBJECT_TO.split(text[verb.end() if verb else 0 :], maxsplit=1)
    objective = read_line(semifield, head, symbols)
    if not verb and not tail:
        return objective
    if not verb and any(isinstance(part, Equation) for part in parts_of(objective)):
        return both([objective, read_line(semifield, tail, symbols)])
    if not isinstance(objective, TropicalExpr):
        raise InputError('An objective is an expression. Write "minimise f subject to g ≤ x, x ≤ h".')
    maximizes = verb[1].lower() == "max" if verb else start.maximizes
    if not tail:
        return Objective(objective, maximizes)
    constraints = read_line(semifield, tail, symbols)
    unknowns = unknowns_in(start, objective, constraints)
    if isinstance(objective, TropicalSymbol) and objective.name not in {symbol.name for symbol in symbols}:
        unknowns.insert(0, objective)
    return Problem(objective, unknowns, subject_to=constraints, maximize=maximizes)


def without_connective(text: str) -> str:
    """Without the = or ⟺ that joins a line to the one before."""
    return _CONNECTIVE.sub(r"\1", text)


def says_no_solution(text: str) -> bool:
    return bool(_NO_SOLUTION.fullmatch(text))


def fractions_read(semifield: Semifield, line: Any) -> list[str]:
    """A note on the first 2/3 outside an exponent, which may have been meant as a tropical quotient."""
    if not isinstance(line, str) or semifield.is_multiplicative:
        return []
    return [
        f"{found[0]} was read as the ordinary fraction. "
        f"The tropical quotient is the ordinary {found[1]} - {found[2]}."
        for found in _FRACTION.finditer(line)
        if found[1]
    ][:1]


def _is_top(semifield: Semifield, text: str) -> bool:
    """Whether the text is the value beyond all elements, such as ∞ in max-plus: the inverse of 𝟘."""
    top = _TOP.fullmatch(text)
    if top is None:
        return False
    if semifield.direction > 0:
        return not (top["minus"] or top["zero"])
    return bool(top["zero" if semifield.is_multiplicative else "minus"])


def _parsed(semifield: Semifield, text: str, symbols: Sequence[sympy.Symbol]) -> TropicalExpr | Claim:
    """T.parse refuses "g ≤ x, c ≤ λ", which may bound both x and c. A line is judged, so it can be tried."""
    try:
        return semifield.parse(text, symbols=symbols, evaluate=False)
    except ParseError as error:
        before, after = error.text[: error.position], error.text[error.position :]
        if not re.search(r",\s*\Z", before) or not after[:1].isalpha() or re.search(r"\bor\b", text):
            raise
        try:
            line = _parsed(semifield, f"{before.rstrip()[:-1]} and {after}", symbols)
        except ParseError:
            raise error from None
    warn("Each comma is read as 'and'.")
    return line


@contextmanager
def doubts() -> Iterator[list[str]]:
    """Collects what the reading of text warns of, since a student should see that beside the line."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        yield notes
    notes += dict.fromkeys(str(each.message) for each in caught if each.category is DataWarning)


def unknowns_in(problem: Problem, *parts: sympy.Basic) -> list[TropicalSymbol]:
    """Those unknowns of the problem that stand in the parts."""
    present = quantities(*parts).values()
    return [x for x in problem.unknowns if x in present]


def symbols_in(*lines: Line) -> list[sympy.Symbol]:
    """One symbol for each name, with all that is declared of it."""
    parts = ((*line.unknowns, *line.parameters) if isinstance(line, Problem) else (line,) for line in lines)
    return list(quantities(*(part for each in parts for part in each)).values())
