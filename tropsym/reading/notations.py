"""Tell from a formula's signs which notation it is in."""

from __future__ import annotations

from tropsym.reading.ambiguities import is_literal, is_tropical_sign, starts_with_number
from tropsym.reading.syntax import Node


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
