"""Give numbers to the displays that a report refers to, and to no others."""

from __future__ import annotations

from collections.abc import Sequence

from tropsym.display.blocks import Block, Formulas, Tag, contents


def numbers(blocks: Sequence[Block]) -> dict[Tag, int]:
    """The number of each tag that is cited, in the order of the displays."""
    cited = {part for block in blocks for part in contents(block) if isinstance(part, Tag)}
    shown = [block.tag for block in blocks if isinstance(block, Formulas) and block.tag in cited]
    if len(shown) != len(cited) or set(shown) != cited:
        raise ValueError("A tag that a report cites must belong to exactly one of its displays.")
    return {tag: number for number, tag in enumerate(shown, 1) if tag}
