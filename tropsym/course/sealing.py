"""Answers as compressed JSON, so that a notebook can check them without showing them.

This hides them from a glance, and is no encryption. Formulas are text for `T.parse`, so nothing is ever run.
"""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Callable, Mapping
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction, Disjunction
from tropsym.algebra.constraints import Constraint, Equation, Statement, StrictInequality
from tropsym.algebra.declarations import declared
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import PlainPrinter
from tropsym.algebra.semifield import SEMIFIELDS, MaxPlus
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.byhand.lines import doubts
from tropsym.course.exercise import Exercise
from tropsym.errors import ExportError, InputError
from tropsym.matrices import TropicalMatrix
from tropsym.reasoning.sets import SolutionSet

FORMAT = 1
"""Students keep their notebooks, so a later version must go on reading this one."""

_MOST_BYTES = 50_000_000
_SEMIFIELDS = {semifield.name: semifield for semifield in SEMIFIELDS}
_CLAIMS: dict[str, Any] = {
    "<=": Constraint,
    "=": Equation,
    "<": StrictInequality,
    "and": Conjunction,
    "or": Disjunction,
}
_SIGNS = {kind: name for name, kind in _CLAIMS.items()}


def sealed_exercises(exercises: Mapping[str, Exercise]) -> str:
    """All that checking needs. The questions, the reasons and the code stay out."""
    entries = {}
    for number, exercise in exercises.items():
        stars = exercise.right.conditions if isinstance(exercise.right, TropicalMatrix) else ()
        entries[number] = {
            "answer": None if exercise.has_judge else to_data(exercise.right),
            "given": [to_data(fact) for fact in (*exercise.given, *stars)],
            "hint": exercise.hint,
            "semifield": None if exercise.semifield is None else exercise.semifield.name,
            "ordinary": exercise.is_ordinary,
            "slips": [[to_data(slip), words] for slip, words in exercise.slips],
        }
    text = json.dumps({"format": FORMAT, "exercises": entries})
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def unsealed_exercises(sealed: str, judges: Mapping[str, Callable[[Any], Any]]) -> dict[str, Exercise]:
    try:
        stream = zlib.decompressobj()
        content = json.loads(stream.decompress(base64.b64decode(sealed), _MOST_BYTES))
        if stream.eof and content["format"] == FORMAT:
            return {
                number: _exercise(each, judges.get(number)) for number, each in content["exercises"].items()
            }
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error):
        pass
    raise InputError(
        "The sealed answers cannot be read. If this cell was changed, take it from a fresh copy of the "
        "notebook. If it was not, install the version of tropsym that your teacher uses."
    )


def to_data(value: Any) -> Any:
    """JSON for an answer in its normal form, or for a constraint."""
    match value:
        case bool() | str():
            return value
        case tuple():
            return ["list", [to_data(entry) for entry in value]]
        case frozenset():
            return ["set", sorted(map(to_data, value), key=str)]
        case dict():
            return ["dictionary", [to_data(pair) for pair in value.items()]]
        case TropicalMatrix():
            rows = tuple(tuple(value[i, j] for j in range(value.shape[1])) for i in range(value.shape[0]))
            return ["matrix", value.semifield.name, to_data(rows)]
        case SolutionSet():
            return ["solutions", value.semifield.name, to_data(value.constraints), to_data(value.unknowns)]
        case Statement():
            return [_SIGNS[type(value)], value.semifield.name, to_data(value.args[1:])]
        case sympy.true | sympy.false:
            return ["truth", bool(value)]
        case TropicalExpr():
            return _formula("tropical", value)
    return ["infinity", bool(value > 0)] if value.is_infinite else _formula("ordinary", MaxPlus(value))


def from_data(data: Any) -> Any:
    """The inverse of `to_data`. The files of judges that students keep name this function."""
    match data:
        case bool() | str():
            return data
        case ["list", entries]:
            return tuple(map(from_data, entries))
        case ["set", members]:
            return frozenset(map(from_data, members))
        case ["dictionary", pairs]:
            return dict(map(from_data, pairs))
        case ["matrix", name, rows]:
            return _SEMIFIELDS[name].matrix(from_data(rows))
        case ["solutions", name, constraints, unknowns]:
            return SolutionSet(_SEMIFIELDS[name], from_data(constraints), from_data(unknowns))
        case ["truth", is_true]:
            return sympy.true if is_true else sympy.false
        case ["infinity", is_positive]:
            return sympy.oo if is_positive else -sympy.oo
        case ["tropical" | "ordinary" as kind, name, text, signs]:
            with doubts():
                expr = _SEMIFIELDS[name].parse(text, symbols=[sympy.Symbol(s, **signs[s]) for s in signs])
            return expr if kind == "tropical" else expr.conventional()
    sign, name, parts = data
    return _CLAIMS[sign].unevaluated(_SEMIFIELDS[name], *from_data(parts))


def _formula(kind: str, expr: TropicalExpr) -> list[Any]:
    signs = {s.name: declared(ordinary_symbol(s)) for s in sorted(expr.free_symbols, key=str)}
    data = [kind, expr.semifield.name, PlainPrinter({}).doprint(expr), signs]
    try:
        from_data(data)
    except InputError:
        raise ExportError(
            f"{expr} has no text that tropsym reads back, so a notebook cannot hold it."
        ) from None
    return data


def _exercise(entry: Mapping[str, Any], judge: Callable[[Any], Any] | None) -> Exercise:
    answer = judge if entry["answer"] is None else from_data(entry["answer"])
    exercise = Exercise("", answer, hint=entry["hint"], given=[from_data(fact) for fact in entry["given"]])
    exercise.slips = [(from_data(slip), words) for slip, words in entry["slips"]]
    if "semifield" in entry:
        exercise.semifield = entry["semifield"] and _SEMIFIELDS[entry["semifield"]]
        exercise.is_ordinary = bool(entry["ordinary"])
    return exercise
