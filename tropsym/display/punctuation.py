"""Punctuate displays as parts of sentences. What follows a line decides how it ends."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from tropsym.display.blocks import Block, Formulas, Heading, Math, Paragraph, Remark, Sign, contents

# The display is the subject of these verbs, or it governs these words, so no comma comes between.
_BOUND_WORDS = re.compile(
    r"(is|are|has|have|holds?|gives?|yields?|equals?|becomes?|follows?|means?|shows?|implies|does|do|can"
    r"|must|takes?|reads?|bounds?|solves?|of|to|in|into|by|from|over|on(?! condition)|as|than)\b"
)
_CHAIN_SIGNS = tuple("=≈≤≥<>⪯⪰≺≻⊕⟺⟹")


def punctuated(blocks: Sequence[Block]) -> list[Block]:
    return [
        _display(block, _mark_before(following)) if isinstance(block, Formulas) else block
        for block, following in zip_longest(blocks, blocks[1:])
    ]


def _mark_before(following: Block | None) -> str:
    if isinstance(following, Formulas):
        return _mark_between(*following.lines[0]) if following.lines else ","
    if not isinstance(following, Paragraph) or isinstance(following, Heading):
        return "."
    words = next(iter(following.pieces), "")
    if not isinstance(words, str) or not (words[:1].islower() or words.startswith("…")):
        return "."
    return "" if _BOUND_WORDS.match(words) else ","


def _mark_between(label: Math | None, line: Math) -> str:
    """Nothing before a line that goes on with a chain of relations."""
    return "" if any(_spelled(_leaves(each)[:1]).startswith(_CHAIN_SIGNS) for each in (label, line)) else ","


def _display(block: Formulas, last: str) -> Formulas:
    marks = [*(_mark_between(*line) for line in block.lines[1:]), last]
    return block.with_formulas(
        _ended(line, mark) for (_, line), mark in zip(block.lines, marks, strict=False)
    )


def _ended(line: Math, mark: str) -> Math:
    if not mark or _spelled(_leaves(line)[-1:]).endswith(tuple(".,:;")):
        return line
    if not line.parts or not isinstance(line.parts[-1], Remark):
        return Math(line, Sign(mark, mark))
    return line.with_parts([*line.parts[:-1], Remark(line.parts[-1], Sign(mark, mark))])


def _leaves(formula: Math | None) -> list[Any]:
    return [part for part in contents(formula) if not isinstance(part, Math) or not part.parts]


def _spelled(parts: list[Any]) -> str:
    """The words and fixed signs among the parts, without spaces or marks for breaks around them."""
    texts = (part.text if isinstance(part, Sign) else part for part in parts)
    return "".join(text for text in texts if isinstance(text, str)).strip()
