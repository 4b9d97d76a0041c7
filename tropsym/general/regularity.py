"""The hypotheses of the laws. Each says that something is free of 𝟘."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Set
from typing import Any, ClassVar

import sympy

from tropsym.algebra.anysize import has_any_size
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalMul, TropicalPow, is_zero
from tropsym.algebra.semifield import Semifield
from tropsym.general.formula import holds
from tropsym.general.matrices import (
    Blocks,
    Conjugate,
    GeneralStatement,
    Identity,
    Inner,
    Known,
    MatrixExpr,
    MatrixProduct,
    MatrixSum,
    MatrixSymbol,
    Ones,
    Scaled,
    Star,
    Transpose,
    Zeros,
    is_never_zero,
    plus,
    unscaled,
)


class Hypothesis(GeneralStatement):
    """A claim about where `subject` is 𝟘."""

    phrase: ClassVar[str]

    def __new__(cls, semifield: Semifield, subject: Any) -> Any:
        if isinstance(subject, Known):
            return sympy.true if cls._holds(subject.matrix) else sympy.false
        if isinstance(subject, Ones):
            return sympy.true
        return sympy.false if isinstance(subject, Zeros) else cls.unevaluated(semifield, subject)

    @staticmethod
    def _holds(matrix: Any) -> bool:
        raise NotImplementedError

    @property
    def subject(self) -> Any:
        return self.args[1]


class NotZero(Hypothesis):
    """A scalar is not 𝟘."""

    phrase = "is not"

    def __new__(cls, semifield: Semifield, subject: TropicalExpr) -> Any:
        if is_never_zero(subject) or not has_any_size(subject):
            return sympy.false if is_zero(subject) else sympy.true
        return cls.unevaluated(semifield, subject)


class Regular(Hypothesis):
    """No entry is 𝟘."""

    phrase = "has no entry"

    @staticmethod
    def _holds(matrix: Any) -> bool:
        return not any(map(is_zero, matrix))


class RowRegular(Hypothesis):
    """No row is all 𝟘."""

    phrase = "has no row of"

    @staticmethod
    def _holds(matrix: Any) -> bool:
        return not any(map(is_zero, matrix @ ([matrix.semifield.one] * matrix.shape[1])))


class ColumnRegular(Hypothesis):
    """No column is all 𝟘."""

    phrase = "has no column of"

    @staticmethod
    def _holds(matrix: Any) -> bool:
        return RowRegular._holds(matrix.transpose())


def not_zero(scalar: TropicalExpr, unknowns: Set[str], known: Collection[Any] = ()) -> list[Any]:
    """Hypotheses, beyond those `known`, under which a scalar is not 𝟘 whatever the unknowns are."""
    if is_never_zero(scalar):
        return []
    if isinstance(scalar, TropicalMul):
        return [each for factor in scalar.operands for each in not_zero(factor, unknowns, known)]
    if isinstance(scalar, TropicalPow):
        return not_zero(scalar.base, unknowns, known)
    if not holds(scalar, unknowns):
        return _needed(NotZero(scalar.semifield, scalar), known)
    if isinstance(scalar, TropicalAdd):
        return _fewest(not_zero(term, unknowns, known) for term in scalar.operands)
    return regular(scalar.matrix, unknowns, known) if isinstance(scalar, Inner) else [sympy.false]


def regular(vector: MatrixExpr, unknowns: Set[str], known: Collection[Any] = ()) -> list[Any]:
    """The same for a row or a column to have no 𝟘, as an unknown has none. They may include false."""
    return _filled(vector, int(vector.shape[1] != 1), unknowns, known)


def is_possible(hypotheses: Iterable[Any]) -> bool:
    return all(each is not sympy.false for each in hypotheses)


def _filled(matrix: MatrixExpr, axis: int, unknowns: Set[str], known: Collection[Any]) -> list[Any]:
    """Hypotheses under which no row (axis 0), or no column (axis 1), is all 𝟘."""
    parts = matrix.args[1:]

    def filled(part: MatrixExpr, axis: int = axis) -> list[Any]:
        return _filled(part, axis, unknowns, known)

    match matrix:
        case Identity() | Star() | Ones():
            return []
        case MatrixSymbol() if holds(matrix, unknowns):
            return []
        case Conjugate() | Transpose():
            return filled(parts[0], 1 - axis)
        case Scaled():
            return [*not_zero(parts[0], unknowns, known), *filled(parts[1])]
        case MatrixProduct():
            return [each for factor in parts for each in filled(factor)]
        case Blocks():
            lines = zip(*matrix.rows, strict=True) if axis else matrix.rows
            return [each for line in lines for each in _fewest(map(filled, line))]
        case MatrixSum() if len(layouts := {_layout(term) for term in parts}) == 1 and None not in layouts:
            cells = zip(
                *([c * block for block in body.args[2:]] for c, body in map(unscaled, parts)), strict=True
            )
            return filled(
                Blocks(matrix.semifield, unscaled(parts[0])[1].args[1], *(plus(*cell) for cell in cells))
            )
        case MatrixSum() if not (fewest := _fewest(map(filled, parts))) or holds(matrix, unknowns):
            return fewest
    if holds(matrix, unknowns):
        return [sympy.false]
    kind = Regular if matrix.shape[1 - axis] == 1 else (RowRegular, ColumnRegular)[axis]
    return _needed(kind(matrix.semifield, matrix), known)


def _layout(term: MatrixExpr) -> tuple[Any, ...] | None:
    body = unscaled(term)[1]
    return (body.args[1], *(block.shape for block in body.args[2:])) if isinstance(body, Blocks) else None


def _fewest(options: Iterable[list[Any]]) -> list[Any]:
    return min(options, key=lambda option: (not is_possible(option), len(option)))


def _needed(claim: Any, known: Collection[Any]) -> list[Any]:
    return [] if claim is sympy.true or claim in known else [claim]
