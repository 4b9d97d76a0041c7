"""Values that come after `at_size`. They join the earlier ones, and all go into the formulas at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tropsym.algebra.protocols import name_of
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import nodes_in
from tropsym.general.givens import Givens, is_entry, key_name, read_sizes, read_values, wholes_in
from tropsym.general.matrices import MatrixSymbol, as_matrix
from tropsym.general.sums import Named
from tropsym.matrices import TropicalMatrix
from tropsym.optimization.generators import GeneralSolution

Pairs = Sequence[tuple[Any, Any]]


def continued(givens: Givens, pairs: Pairs, about: Sequence[Any]) -> Givens:
    """With later values: for symbols that had none, for entries, and for symbols in the earlier values."""
    earlier, wholes = givens.copy(), wholes_in(*about)
    pairs = [(wholes.get(key_name(key), key) if isinstance(key, str) else key, each) for key, each in pairs]
    values = {key_name(key): value for key, value in pairs}
    for name, whole in wholes.items():
        if isinstance(whole, MatrixSymbol) and name not in values and any(is_entry(whole, n) for n in values):
            earlier.matrices[name] = Evaluation(givens, entries=True).formula(whole)
        elif (other := key_name(earlier.families.get(name))) and other in values:  # it was renamed
            del earlier.families[name]
            pairs.append((whole, values[other]))
    taken = {*earlier.scalars, *earlier.matrices, *earlier.families}
    later = read_values(givens.semifield, [p for p in pairs if key_name(p[0]) not in taken], about, earlier)
    # The sums have told what the lists for their families mean.
    read = {name for name in later.families.keys() - taken if name in wholes}
    inner = [(key, value) for key, value in pairs if key_name(key) not in read]
    inner += ((name, value) for name, value in later.scalars.items() if name not in taken)
    symbols = [symbol for value in earlier.values() for symbol in value.free_symbols]
    put = Evaluation(read_values(givens.semifield, inner, symbols)).formula
    later.scalars |= {name: put(value) for name, value in earlier.scalars.items()}
    later.matrices |= {name: put(value) for name, value in earlier.matrices.items()}
    later.parts |= {part: put(value) for part, value in earlier.parts.items()}
    for name, table in earlier.families.items():
        later.families[name] = {at: put(v) for at, v in table.items()} if isinstance(table, dict) else table
    return later


def solutions_at_size(solutions: GeneralSolution, sizes: Any) -> GeneralSolution:
    """The work of `GeneralSolution.at_size`."""
    givens = read_sizes(solutions.semifield, sizes, _formulas(solutions))
    return replace(_evaluated(solutions, Evaluation(givens, entries=True)), _origin=(solutions, givens))


def solutions_with(solutions: GeneralSolution, pairs: Pairs) -> GeneralSolution:
    """The work of `GeneralSolution.subs`. A list is read once, so that it starts alike in all parts."""
    if solutions._origin is None:
        return _evaluated(
            solutions, Evaluation(read_values(solutions.semifield, pairs, _formulas(solutions)))
        )
    whole, earlier = solutions._origin
    givens = continued(earlier, pairs, formulas := _formulas(whole))
    evaluate = Evaluation(givens, entries=True)
    named = dict.fromkeys(node for node in nodes_in(*formulas) if isinstance(node, Named))
    for node in sorted(named, key=lambda each: len(each.atoms(Named))):
        if name_of(node.symbol) not in givens.scalars:
            # Written out in the entries of a matrix, μ would swamp each entry that holds it.
            waits = any(_is_blank(each, evaluate) for each in node.atoms(MatrixSymbol))
            evaluate = evaluate.also(node.symbol, node.symbol if waits else evaluate(node.definition))
    return replace(_evaluated(whole, evaluate), unknowns=solutions.unknowns, _origin=(whole, givens))


def _is_blank(matrix: MatrixSymbol, evaluate: Evaluation) -> bool:
    """Whether one of its entries has no value yet."""
    return any(is_entry(matrix, name_of(symbol)) for symbol in evaluate(matrix).free_symbols)


def _formulas(solutions: GeneralSolution) -> list[Any]:
    return [_formula(part) for part in solutions._parts]


def _formula(part: Any) -> Any:
    return as_matrix(part.semifield, part) if isinstance(part, TropicalMatrix) else part


def _evaluated(solutions: GeneralSolution, evaluate: Evaluation) -> GeneralSolution:
    return solutions._changed(lambda part: evaluate(_formula(part)))
