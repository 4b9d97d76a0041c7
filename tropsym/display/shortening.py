"""Write the derived formulas of a report in their short forms, with "where" for repeated parts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy

from tropsym.algebra.compacting import Lengths, compact
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.printing.text import UnicodePrinter
from tropsym.display.blocks import EQUALS, Block, Derived, Formulas, Math, Paragraph, contents, replaced
from tropsym.display.naming import named_parts
from tropsym.display.style import Style

# The compact form is clearly shorter if it saves so many symbols, and this share of all.
_LEAST_SAVING, _LEAST_SHARE = 8, 0.25
# On screen a longer formula is shown flat, since that can be cut, and takes no time.
_LONGEST_ON_SCREEN = 600


def shortened(blocks: Sequence[Block], style: Style) -> Sequence[Block]:
    """A letter means one thing in the whole report, and is explained after the block that first uses it."""
    marked = [part for block in blocks for part in _derived(block)]
    if style.flat or not marked:
        return blocks
    length = Lengths()
    if style.most_terms is not None:
        marked = [part for part in marked if length(part.formula) <= _LONGEST_ON_SCREEN]
    # A result that is stated twice is no repeated part.
    results = list(dict.fromkeys(part.formula for part in marked))
    forms = [_clearly_shorter(formula, length, style) for formula in results]
    forms, definitions = named_parts(forms, _names(blocks))
    form_of = dict(zip(results, forms, strict=True))
    short = {part: Math(form_of[part.formula]) for part in marked}
    result: list[Block] = []
    for block in blocks:
        result.append(replaced(block, lambda part: short.get(part) if isinstance(part, Derived) else None))
        used = [form_of[part.formula] for part in _derived(block) if part in short]
        if definitions and (lines := _explained(used, definitions)):
            result += [Paragraph("where"), Formulas(*lines)]
    return result


def _derived(block: Block) -> list[Derived]:
    parts = contents(block) if isinstance(block, Formulas) else ()
    return [part for part in parts if isinstance(part, Derived)]


def _clearly_shorter(formula: sympy.Basic, length: Lengths, style: Style) -> sympy.Basic:
    if not isinstance(formula, TropicalExpr) or length(formula) <= _LEAST_SAVING:
        return formula
    short = compact(formula)
    saving = length(formula) - length(short)
    if saving < max(_LEAST_SAVING, _LEAST_SHARE * length(formula)):
        return formula
    if not style.is_tropical and length(formula) <= _LONGEST_ON_SCREEN:
        # Here two opposite terms are written once, as |t|, so the count overrates the flat form.
        write = UnicodePrinter({"notation": style.notation}).doprint
        return short if len(write(short)) <= (1 - _LEAST_SHARE) * len(write(formula)) else formula
    return short


def _explained(formulas: list[sympy.Basic], definitions: dict[sympy.Basic, sympy.Basic]) -> list[Math]:
    """The lines for the letters that the formulas need, which are taken out of `definitions`."""
    needed = {symbol for formula in formulas for symbol in formula.free_symbols}
    lines = []
    for letter in reversed(list(definitions)):
        if letter in needed:
            needed |= definitions[letter].free_symbols
            lines.append(Math(letter, EQUALS, definitions.pop(letter)))
    return lines[::-1]


def _names(blocks: Sequence[Block]) -> Iterator[str]:
    trees = {id(part): part for block in blocks for part in contents(block) if isinstance(part, sympy.Basic)}
    for tree in trees.values():
        yield from (node.name for node in sympy.preorder_traversal(tree) if node.is_symbol)
