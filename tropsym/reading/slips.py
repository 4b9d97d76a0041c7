"""Text that has one reading, though probably not the one that was meant. It is read, with a warning."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from tropsym.algebra.names import GREEK, canonical, name_parts
from tropsym.algebra.vocabulary import FOREIGN_INFINITIES
from tropsym.errors import warn
from tropsym.reading.shapes import names_in
from tropsym.reading.syntax import Formula, Node
from tropsym.reading.tokens import QUOTED

_VARIABLES, _COEFFICIENTS = set("xyz") | set(GREEK.values()), set("abc")
_PIECE = re.compile("|".join([*sorted(GREEK, key=len, reverse=True), "."]))
_MOST_FACTORS = 4
_UNBRACKETED_CALL = re.compile("(sqrt|log|ln|exp|abs|sin|cos|tan)([0-9]+|[xyz][0-9]*)")
# Cyrillic and Greek letters that look like Latin ones.
_LOOKS_LIKE = str.maketrans("асеіорухАВСЕНКМОРТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aceiopyxABCEHKMOPTXoABEZHIKMNOPTYX")
_RAISED_INDEX = re.compile(r"\^\{\([A-Za-z0-9]+\)\}")
_MOST_SLIPS = 10

EPSILON_SLIP = r"\varepsilon is read as 𝟘. If it is a name, give it in symbols=."
OTHER_EPSILON_SLIP = r"\epsilon is read as a name. Write \mathbb{0} for 𝟘, or give epsilon in symbols=."


def likely_slips(trees: Iterable[Node], declared: Collection[str]) -> Iterator[str]:
    """What to say about the names in texts that belong together. `declared` names are meant as they are."""
    found = [node for tree in trees for node in names_in(tree)]
    known = {node.canonical_name for node in found} | set(declared)
    bare = dict.fromkeys(n.text for n in found if n.kind == "NAME" and n.canonical_name not in declared)
    shapes = Counter(map(_shape, known))
    spellings = {node.canonical_name: node for node in found if node.kind == "NAME"}
    for quoted in {node.text: node for node in found if node.kind == "QUOTED"}.values():
        other = spellings.setdefault(quoted.canonical_name, quoted)
        if other.unquoted != quoted.unquoted and not set(quoted.text).isdisjoint("[\\'^"):
            yield f"{quoted.text} and {other.text} are typeset alike, so they are read as one symbol."
    for name in bare:
        keep = f"Write `{name}` in backticks if the name is meant."
        if name in FOREIGN_INFINITIES:
            yield f"{name} is read as a name here. Write inf for infinity. {keep}"
        elif call := _UNBRACKETED_CALL.fullmatch(name):
            yield f"{name} is read as one name. For the function, write {call[1]}({call[2]}). {keep}"
        elif factors := _likely_factors(name, known):
            product = f"{' '.join(factors)} or {'*'.join(factors)}"
            yield f"{name} is read as one name. For the product, write {product}. {keep}"
        elif not name.isascii() and shapes[_shape(name)] > 1:
            letter = unicodedata.name(next(each for each in name if not each.isascii()), "unnamed").lower()
            yield f"{name}, with the character {letter}, looks like another name here, but is not the same."


def grouping_slip(value: Node, text: str, declared: Collection[str], *, is_latex: bool) -> Iterator[str]:
    """In tropical text, [x + y] is an ordinary value, though it may be meant as a bracket, as may $[x y]$."""
    undeclared = any(name.canonical_name not in declared for name in names_in(value))
    if undeclared and (is_latex or value.children[0].kind == "sum"):
        yield (
            f"In {text[value.start : value.end][:60]} the arithmetic is ordinary. "
            "For a tropical one use round brackets. If the value is meant, give its names in symbols=."
        )


def latex_slips(formula: Formula, declared: Collection[str]) -> Iterator[str]:
    """In a paper, c^T and x^{(k)} are seldom powers, and e is seldom a symbol unless d is one too."""
    if "T" not in declared and any(map(_is_transpose, formula.tree.walk())):
        yield "^T is read as a power, since every letter is a scalar. If that is meant, give T in symbols=."
    if formula.is_latex:
        names = {name.text for name in names_in(formula.tree)}
        if "e" in names and "d" not in names and "e" not in declared:
            yield (
                r"e is read as a symbol. Write \mathrm{e} for Euler's number and \mathbb{1} for 𝟙, "
                "or give e in symbols=."
            )
    elif index := _RAISED_INDEX.search(re.sub(QUOTED, "", formula.text)):
        yield f"{index[0]} is read as an exponent. If it is part of a name, put the formula between $ signs."


def warn_of(slips: Iterable[str]) -> None:
    """Issue a warning for each of the first few."""
    for slip in islice(slips, _MOST_SLIPS):
        warn(slip)


def _is_transpose(node: Node) -> bool:
    if node.kind != "power":
        return False
    exponent = node.children[1]
    exponent = exponent.children[0] if exponent.kind == "group" else exponent
    return exponent.kind == "NAME" and exponent.text == "T"


def _likely_factors(name: str, known: set[str]) -> list[str]:
    """Letters that are all but one in use as symbols, or that symbols usually have."""
    letters, index, rest = name_parts(name) or ("", "", "")
    factors = _PIECE.findall(letters)
    if not 1 < len(factors) <= _MOST_FACTORS:
        return []
    usual = [
        factor in _VARIABLES or not known.isdisjoint(map(canonical, (factor, factor + index + rest)))
        for factor in factors
    ]
    unusual = [factor for factor, is_usual in zip(factors, usual, strict=True) if not is_usual]
    if len(unusual) > 1 and not _COEFFICIENTS.issuperset(unusual):
        return []
    return [*factors[:-1], factors[-1] + index + rest]


def _shape(name: str) -> str:
    return canonical(unicodedata.normalize("NFKC", name).translate(_LOOKS_LIKE))
