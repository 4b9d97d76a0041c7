"""What a node of the syntax tree looks like, before it has a meaning: a number, a name, tropical or not."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tropsym.algebra.vocabulary import is_constant_name
from tropsym.reading.syntax import Node
from tropsym.reading.tokens import PRODUCT_SIGNS, TROPICAL_CARET, TROPICAL_SIGNS


class Factor(NamedTuple):
    """An operand of a product, and the operator before it, if there is one."""

    operator: Node | None
    operand: Node

    @property
    def divides(self) -> bool:
        return self.operator is not None and self.operator.kind == "SLASH"


def factors_in(product: Node) -> Iterator[Factor]:
    operator = None
    for child in product.children:
        if child.kind in PRODUCT_SIGNS:
            operator = child
        else:
            yield Factor(operator, child)
            operator = None


def is_constant(node: Node) -> bool:
    """Whether the token is a number such as π, or an infinity."""
    return node.kind == "INFINITY" or (node.kind == "NAME" and is_constant_name(node.text))


def names_in(node: Node) -> Iterator[Node]:
    return (part for part in node.walk() if part.is_name and not is_constant(part))


def is_literal(node: Node) -> bool:
    """Whether the node is one value of the semifield, written in ordinary arithmetic."""
    if node.kind == "signed":
        return is_literal(node.children[1])
    if node.kind in ("root", "call"):
        return not any(names_in(node))
    return node.kind in ("NUMBER", "VULGAR", "value") or is_constant(node)


def is_plain_number(node: Node) -> bool:
    return unsigned(node).kind == "NUMBER"


def starts_with_number(node: Node) -> bool:
    return is_literal(node.children[0] if node.kind == "power" else node)


def unsigned(node: Node) -> Node:
    while node.kind == "signed":
        node = node.children[1]
    return node


def is_tropical_sign(node: Node) -> bool:
    return node.kind in TROPICAL_SIGNS or node.text == TROPICAL_CARET


def looks_ordinary(node: Node) -> bool:
    """Whether the node is a number with no tropical sign in it."""
    if starts_with_number(node):
        return True
    return not any(names_in(node)) and not any(part.kind in TROPICAL_SIGNS for part in node.walk())


def is_irrational_value(node: Node) -> bool:
    """Whether it is like 1 + √2 or 2π: numbers alone, one of them irrational, and no tropical sign."""
    parts = list(node.walk())
    if any(names_in(node)) or any(is_tropical_sign(part) or part.kind == "value" for part in parts):
        return False
    return any(part.kind in ("root", "call", "NAME") for part in parts)


def notation_of(tree: Node) -> str | None:
    """The notation that a formula gives away, if any.

    ⊕, ⊗, 𝟘 and 𝟙 are tropical; else max, min, |·| and subtraction are conventional; else powers are tropical.
    """
    if any(map(is_tropical_sign, tree.walk())):
        return "tropical"
    if _has_ordinary_operation(tree):
        return "conventional"
    return "tropical" if any(n.kind == "power" and not starts_with_number(n) for n in tree.walk()) else None


def _has_ordinary_operation(tree: Node) -> bool:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if is_literal(node) or (node.kind == "signed" and starts_with_number(node.children[1])):
            continue
        if node.kind in ("absolute", "call", "root", "MINUS"):
            return True
        # Exponents are ordinary in both notations.
        waiting += node.children[:1] if node.kind == "power" else node.children
    return False
