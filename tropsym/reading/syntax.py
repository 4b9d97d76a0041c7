"""The grammar of formula text. It serves both notations, which differ only in what the tree means."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from tropsym.algebra.names import NAME, SUPERSCRIPT_DIGITS
from tropsym.algebra.vocabulary import FUNCTIONS
from tropsym.errors import InputError, ParseError
from tropsym.limiting import check_limit

if TYPE_CHECKING:
    from lark import Lark, Token

_GRAMMAR = rf"""
?chain: sum (RELATION sum)*
?sum: product ((PLUS | MINUS | OPLUS) product)*
?product: signed ((TIMES | SLASH | OTIMES) signed | power)*
?signed: (MINUS | PLUS) signed | power
?power: atom | atom SUPERSCRIPT | atom _CARET signed
?atom: NUMBER | VULGAR | NAME | QUOTED | NEUTRAL | INFINITY | group | value | absolute | root | call
group: OPEN sum _CLOSE | OPEN_BRACE sum _CLOSE_BRACE
value: OPEN_SQUARE sum _CLOSE_SQUARE
absolute: OPEN_BAR sum _CLOSE_BAR
root: ROOT atom
call: FUNCTION (_arguments_in_brackets | _arguments_in_braces)
_arguments_in_brackets: OPEN sum (_COMMA sum)* _CLOSE
_arguments_in_braces: OPEN_BRACE sum (_COMMA sum)* _CLOSE_BRACE

NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
VULGAR: /[¼-¾⅐-⅞]/
NAME: /{NAME}/
QUOTED: /`([^`]|``)+`/
FUNCTION.2: /(?i:{"|".join(FUNCTIONS)})(?=\s*[({{])/
NEUTRAL: "𝟘" | "𝟙"
INFINITY: "∞"
SUPERSCRIPT: /[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+/
RELATION: /<=|>=|==?|[≤⩽≥⩾⪯⪰<>]/
OPLUS: "⊕"
OTIMES: "⊗" | "⊙"
PLUS: "+"
MINUS: "-" | "−" | "–"
TIMES: "*" | "·" | "⋅" | "×"
SLASH: "/"
ROOT: "√"
BAR: "|"
OPEN: "("
OPEN_BRACE: "{{"
OPEN_SQUARE: "["
_CARET.2: "**" | "^"
_CLOSE: ")"
_CLOSE_BRACE: "}}"
_CLOSE_SQUARE: "]"
_COMMA: ","
%declare OPEN_BAR _CLOSE_BAR
%ignore /[\s\u200b\ufeff]+/
"""

_OPENING = {"OPEN", "OPEN_BRACE", "OPEN_SQUARE", "OPEN_BAR"}
_CLOSING = {"_CLOSE", "_CLOSE_BRACE", "_CLOSE_SQUARE", "_CLOSE_BAR"}
_ENDS_OPERAND = {"NUMBER", "VULGAR", "NAME", "QUOTED", "NEUTRAL", "INFINITY", "SUPERSCRIPT", *_CLOSING}
_NESTING = {"signed", "power", "group", "value", "absolute", "root", "call"}


@dataclass(frozen=True)
class Node:
    """A token, whose kind is in capitals, or a rule with its children. `start` is its place in the text."""

    kind: str
    start: int
    text: str = ""
    children: tuple[Node, ...] = ()
    depth: int = 0

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()


def parse(text: str) -> Node:
    """The syntax tree of a formula, or a `ParseError` that points at the mistake."""
    from lark import UnexpectedCharacters, UnexpectedToken

    if not isinstance(text, str):
        raise InputError(f"Expected the text of a formula, not {type(text).__name__}.")
    check_limit("text", len(text), "The formula has {} characters")
    parser: Any = _parser().parse_interactive(text)
    unclosed: list[Token] = []
    try:
        for token in parser.iter_parse():
            if token.type in _OPENING:
                unclosed.append(token)
            elif token.type in _CLOSING and unclosed:
                unclosed.pop()
        return _node(parser.feed_eof())
    except UnexpectedCharacters as error:
        raise ParseError(
            f"The character {error.char!r} has no meaning here.", text, error.pos_in_stream or 0
        ) from None
    except UnexpectedToken as error:
        raise _explain(text, error.token, unclosed) from None


def _explain(text: str, token: Token, unclosed: list[Token]) -> ParseError:
    if token.type == "_COMMA":
        reason = "A comma only separates the arguments of max and min. Write decimals with a point."
    elif token.type != "$END":
        reason = f"Did not expect {str(token)!r} here."
    elif not text.strip():
        reason = "The formula is empty."
    elif unclosed and not re.search(r"[-−+*/^⊕⊗⊙,]\s*$", text):
        return ParseError(f"This {str(unclosed[-1])!r} is never closed.", text, unclosed[-1].start_pos or 0)
    else:
        reason = "The formula ends where a number or a symbol should follow."
    return ParseError(reason, text, len(text.rstrip()) if token.type == "$END" else token.start_pos or 0)


def _node(item: Any) -> Node:
    return item if isinstance(item, Node) else Node(item.type, item.start_pos, str(item))


class _Builder:
    """Builds nodes while the parser runs, so that no depth of text can overflow Python's stack."""

    def __default__(self, rule: str, items: list[Any], meta: Any) -> Any:
        from lark import Tree

        if rule.startswith("_"):
            return Tree(rule, items)  # spliced into its parent
        children = tuple(map(_node, items))
        depth = max(child.depth for child in children) + (rule in _NESTING)
        check_limit("nesting", depth, "The formula is nested {} levels deep")
        kept = tuple(child for child in children if child.kind not in _OPENING)
        return Node(str(rule), children[0].start, children=kept, depth=depth)


class _Bars:
    """Tells the two bars of |x| apart: one closes if it follows an operand and a bar is open."""

    always_accept = ("BAR",)

    def process(self, tokens: Iterator[Token]) -> Iterator[Token]:
        unclosed: list[str] = []
        previous = ""
        for token in tokens:
            if token.type == "BAR":
                closes = previous in _ENDS_OPERAND and unclosed[-1:] == ["OPEN_BAR"]
                token = token.update(type="_CLOSE_BAR" if closes else "OPEN_BAR")
            if token.type in _OPENING:
                unclosed.append(token.type)
            elif token.type in _CLOSING:
                unclosed = unclosed[:-1]
            previous = token.type
            yield token


@cache
def _parser() -> Lark:
    from lark import Lark

    return Lark(
        _GRAMMAR, start="chain", parser="lalr", lexer="basic", postlex=_Bars(), transformer=_Builder()
    )
