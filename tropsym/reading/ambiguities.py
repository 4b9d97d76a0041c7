"""Spellings that the grammar accepts, but that people use for two different things. They are refused."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cached_property
from itertools import pairwise
from typing import NoReturn

from tropsym.algebra.vocabulary import CONNECTIVES, NO_NUMBERS, NO_VALUES
from tropsym.errors import ParseError
from tropsym.reading.shapes import (
    Factor,
    factors_in,
    is_constant,
    is_literal,
    is_plain_number,
    looks_ordinary,
    names_in,
    starts_with_number,
    unsigned,
)
from tropsym.reading.syntax import Formula, Node
from tropsym.reading.tokens import AMBIGUOUS

_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")
_INDEX_KINDS = {"value", "sum", "signed", "PLUS", "MINUS", "NUMBER", "NAME"}


class Ambiguities:
    """The checks on one formula. `declared` has the canonical names that are known to be symbols."""

    def __init__(self, formula: Formula, declared: Container[str]) -> None:
        self._text, self._tree, self._is_latex = formula
        self._declared = declared

    def check_words_and_numbers(self) -> None:
        """What is ambiguous in either notation, wherever it stands."""
        whole = self._text.strip()
        if (whole in NO_VALUES and whole not in self._declared) or whole in ("N/A", "n/a"):
            self._refuse(
                self._tree, f"{whole} is no value. Write 𝟘 for an absent entry, and backticks around a name."
            )
        nodes = list(self._tree.walk())
        names = {node.text for node in nodes if node.kind == "NAME"}
        stems = {name[0] + "1" * (len(name) > 1) for name in names if re.fullmatch("[eE][0-9]*", name)}
        for node in nodes:
            if node.kind == "NAME" and node.text in NO_NUMBERS and node.text not in self._declared:
                self._refuse(node, f"{node.text} is not a number. Write 𝟘 for an absent entry.")
            elif node.kind == "NUMBER" and stems:
                self._check_scientific(node, stems)
            elif node.text == ",":
                self._check_commas(node.children[node.kind == "call" :])
                self._check_shared_sides(node.children)
            elif node.kind == "chain":
                self._check_run_on(node.children)
            elif node.kind == "either" and any(part.text == "," for part in node.children):
                self._two_ways(
                    node,
                    "Put brackets around the comparisons that belong together, "
                    "as in (x <= a or x <= b), (c <= x or d <= x).",
                )

    def check_product(self, product: Node, *, tropical: bool, linear: bool) -> None:
        """`linear` says that symbols are only added, so that 1/2x can only be half of x."""
        factors = list(factors_in(product))
        for index, ((_, previous), (operator, operand)) in enumerate(pairwise(factors), 1):
            if operator is None:
                self._check_side_by_side(previous, operand, tropical)
                if index + 1 < len(factors) and operand.kind == "NAME" and operand.text in CONNECTIVES:
                    self._refuse(
                        operand,
                        f"The word {operand.text} has no meaning here. If it is a name, put it in backticks.",
                    )
                if factors[index - 1].divides:
                    self._check_after_divisor(factors[index - 2].operand, previous, operand, linear)
            elif operator.kind == "SLASH":
                self._check_divided_power(unsigned(previous), operator, operand, tropical)
            if tropical and linear:
                self._check_number_in_parts(factors[index - 1], factors[index])
            if tropical and factors[index].divides:
                self._check_quotient(factors[index - 1], factors[index], linear)

    @cached_property
    def _has_oplus(self) -> bool:
        return any(node.kind == "OPLUS" for node in self._tree.walk())

    def check_sum(self, tropical_sum: Node) -> None:
        """A paper that writes ⊕ means the ordinary sum by +."""
        plus = next((sign for sign in tropical_sum.children[1::2] if sign.kind == "PLUS"), None)
        if plus and self._is_latex and self._has_oplus:
            self._two_ways(plus, r"Write \oplus for the tropical sum, and put an ordinary one in [ ].")

    def _check_scientific(self, number: Node, stems: set[str]) -> None:
        """In a text that has the symbol e, 2e-1 could be 2e minus 1."""
        match = re.search("([eE])([-+]?)", number.text)
        if match and match[1] + "1" * (not match[2]) in stems:
            self._two_ways(number, f"Write the number as a decimal, or a * before the symbol {match[1]}.")

    def _check_commas(self, parts: tuple[Node, ...]) -> None:
        """A comma between digits could be part of a number, as in 1,000 or 0,5."""
        others_are_spaced = any(second.start > first.end + 1 for first, second in pairwise(parts))
        for first, second in pairwise(parts):
            left, right = _edge(first, -1), _edge(second, 0)
            if left.end + 1 != right.start or not (left.text.isdecimal() and right.kind == "NUMBER"):
                continue
            # Of only two arguments one would remain, and a maximum of one argument is not meant.
            could_join = len(parts) > 2 or first.is_claim
            thousands = _THOUSANDS.match(self._text, left.start)
            if re.match("0[0-9]", right.text) or (could_join and (thousands or others_are_spaced)):
                self._two_ways(
                    right._replace(start=left.end),
                    "Put a space after a comma that separates. Write numbers without one, as 1000 or 0.5.",
                )

    def _check_shared_sides(self, claims: tuple[Node, ...]) -> None:
        """0 ≤ x, y ≤ 1 often means that both symbols lie between the numbers."""
        for first, second in pairwise(claims):
            between = re.sub(r"\\[,;: ]|[\s~]", "", self._text[first.end : second.start])
            if first.kind == second.kind == "chain" and between == ",":
                (low, before, x), (y, after, high) = first.children[-3:], second.children[:3]
                is_between = is_literal(low) and is_literal(high) and before.text[0] == after.text[0] != "="
                if is_between and x.is_name and y.is_name and x.canonical_name != y.canonical_name:
                    self._two_ways(y, "Give each symbol both of its sides, or write and for the comma.")

    def _check_run_on(self, chain: tuple[Node, ...]) -> None:
        """Two comparisons with only space between them look like a chain with a product in its middle."""
        for before, middle, after in zip(chain[1::2], chain[2::2], chain[3::2], strict=False):
            turns = {before.text[0], after.text[0]} == {"<", ">"}
            for product in (part for part in middle.walk() if part.kind == "product"):
                for (_, previous), (operator, operand) in pairwise(factors_in(product)):
                    gap = "" if operator else self._text[previous.end : operand.start]
                    is_wide = gap != " " and ("\n" in gap or not self._is_latex)
                    if gap and (is_wide or turns or previous.text == "0"):
                        self._two_ways(operand, "Put a comma between comparisons, and * between factors.")

    def _check_side_by_side(self, previous: Node, operand: Node, tropical: bool) -> None:
        if _is_numeral(previous, -1) and _is_numeral(operand, 0):
            self._refuse(operand, "Two numbers stand side by side. Put an operator between them.")
        last, first = _edge(previous, -1), _edge(operand, 0)
        touches = last.end == first.start
        if touches and first.text.startswith(".") and self._text[last.end - 1].isalnum():
            self._refuse(operand, "A point cannot follow a name. Put an operator before the number.")
        if touches and _bare_exponent(unsigned(previous)) and self._is_declared(first):
            self._two_ways(operand, "Write x^(2p) for one exponent, or x^2*p for a product.")
        if not last.is_name or is_constant(last):
            return
        if first.kind == "value":
            is_index = touches and all(part.kind in _INDEX_KINDS for part in first.walk())
            if is_index or first.children[0].text.isdecimal():
                self._two_ways(
                    first, f"Write an index as {last.text}[1] or {last.text}_i, and a product with *."
                )
        elif first.kind == "group" and touches:
            is_index = first.children[0].text.isdecimal()
            is_argument = not tropical or first.children[0].kind in ("NAME", "QUOTED", "NUMBER")
            is_word = last.kind == "NAME" and len(last.text) > 1 and last.text[:2].isalpha()
            if is_index and not is_word:
                self._two_ways(first, f"Write an index as {last.text}[1], and a product with *.")
            if (is_argument or is_word) and not self._is_declared(last):
                self._refuse(
                    last, f"There is no function {last.text}. For a product write {last.text}*(...)."
                )

    def _check_after_divisor(self, dividend: Node, divisor: Node, operand: Node, linear: bool) -> None:
        """In a/2x, is x above or below the line? Spaces can tell, as in a/2 x."""
        if divisor.start == dividend.end + 1 and operand.start > divisor.end:
            return
        is_variable = not all(map(self._is_declared, names_in(operand)))
        if not (linear and is_variable and is_plain_number(dividend) and is_plain_number(divisor)):
            self._two_ways(operand, "Write a/(2x) to divide by both, or (a/2)x to divide by the first.")

    def _check_divided_power(self, dividend: Node, slash: Node, divisor: Node, tropical: bool) -> None:
        """In x^1/2, the slash could continue the exponent."""
        exponent = _bare_exponent(dividend)
        if exponent is None or not (starts_with_number(divisor) or self._is_declared(divisor)):
            return
        # Ordinary arithmetic is printed as in pi**2/6 or q^p/2, and has to be read back.
        is_printed = exponent.kind != "signed" and exponent.text != "1"
        is_printed &= dividend.text == "**" or not is_plain_number(exponent)
        if tropical or not is_printed:
            self._two_ways(slash, "Write x^(1/2) for a root, or (x^1)/2 for a quotient.")

    def _check_number_in_parts(self, first: Factor, second: Factor) -> None:
        """Where ⊗ is +, 2√3 and 1.5×10^3 look like ordinary numbers, but would be computed tropically."""
        (_, previous), (operator, operand) = first, second
        if operator is None:
            irrational = operand.kind in ("root", "call") or (operand.kind == "NAME" and is_constant(operand))
            if irrational and is_literal(previous) and is_literal(operand):
                self._two_ways(operand, "Put an ordinary product in [ ], as in [2√3], or write 2 ⊗ √3.")
        elif operator.kind == "TIMES" and operand.kind == "power" and is_plain_number(previous):
            is_mantissa = operator.text == "×" or "." in unsigned(previous).text
            if is_mantissa and operand.children[0].text == "10":
                self._two_ways(operator, "Write an ordinary number as 1.5e3, and a tropical product with ⊗.")

    def _check_quotient(self, first: Factor, second: Factor, linear: bool) -> None:
        """(1 + √5)/2 looks like an ordinary number. So does √6/2, which is none if ⊗ is +."""
        sides = first.operand, second.operand
        if not all(map(looks_ordinary, sides)) or (not first.divides and all(map(is_plain_number, sides))):
            return
        if linear or any(_has_tropical_plus(side) for side in sides):
            self._two_ways(
                second.operator or second.operand, "Put an ordinary quotient in [ ], as in [√6/2]."
            )

    def _is_declared(self, node: Node) -> bool:
        return node.is_name and node.canonical_name in self._declared

    def _two_ways(self, node: Node, advice: str) -> NoReturn:
        self._refuse(node, f"{AMBIGUOUS} {advice}")

    def _refuse(self, node: Node, reason: str) -> NoReturn:
        raise ParseError(reason, self._text, node.start)


def _edge(node: Node, end: int) -> Node:
    """The first (end 0) or last (end -1) token of a node, or the bracket that stands there."""
    while node.kind in ("chain", "sum", "product", "signed", "power", "root"):
        node = node.children[end]
    return node


def _bare_exponent(node: Node) -> Node | None:
    """The exponent of a power, if neither a bracket nor its raised position shows where it ends."""
    if node.kind != "power" or unsigned(node.children[1]).kind in ("group", "value", "SUPERSCRIPT"):
        return None
    return node.children[1]


def _is_numeral(node: Node, end: int) -> bool:
    """Whether the operand starts (end 0) or ends (end -1) with a number that is no exponent."""
    if node.kind == "signed" or (node.kind == "power" and end == 0):
        return _is_numeral(node.children[end], end)
    return node.kind in ("NUMBER", "VULGAR")


def _has_tropical_plus(node: Node) -> bool:
    """Whether a + stands outside exponents and ordinary values."""
    if node.kind == "sum" or is_literal(node):
        return node.kind == "sum"
    return any(map(_has_tropical_plus, node.children[:1] if node.kind == "power" else node.children))
