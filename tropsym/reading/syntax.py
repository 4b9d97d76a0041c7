"""The grammar of formulas. It serves both notations, which differ only in what the tree means.

The grammar sees only tokens, so another way to write formulas needs only another way to make them.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from tropsym.algebra.names import SUPERSCRIPT_DIGITS, canonical
from tropsym.errors import InputError, ParseError
from tropsym.limiting import check_limit
from tropsym.reading.bars import paired
from tropsym.reading.latex_names import NO_MATRICES
from tropsym.reading.latex_source import check_backslashes, is_latex
from tropsym.reading.latex_tokens import latex_tokens
from tropsym.reading.tokens import (
    AMBIGUOUS,
    CLOSING,
    OPENING,
    PRODUCT_SIGNS,
    SUM_SIGNS,
    Token,
    check_nesting,
    tokens_of,
    with_words,
)
from tropsym.streams import unescaped

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = """
?start: either | sum
?either: system (OR system)*
?system: claim ((COMMA | AND) claim)*
?claim: chain | clause
clause: OPEN either CLOSE
chain: sum (RELATION sum)+
?sum: product ((PLUS | MINUS | OPLUS) product)*
?product: signed ((TIMES | SLASH | OTIMES) signed | power)*
?signed: (MINUS | PLUS) signed | power
?power: atom | atom SUPERSCRIPT | atom CARET signed
?atom: NUMBER | VULGAR | NAME | QUOTED | NEUTRAL | INFINITY | group | value | absolute | root | call
group: OPEN sum CLOSE | OPEN_BRACE sum CLOSE_BRACE
value: OPEN_SQUARE sum CLOSE_SQUARE
absolute: OPEN_BAR sum CLOSE_BAR
root: ROOT atom | ROOT DEGREE atom atom
call: FUNCTION (OPEN sum (COMMA sum)* CLOSE | OPEN_BRACE sum (COMMA sum)* CLOSE_BRACE)

%declare NUMBER VULGAR NAME QUOTED NEUTRAL INFINITY FUNCTION SUPERSCRIPT ROOT DEGREE
%declare RELATION PLUS MINUS OPLUS TIMES SLASH OTIMES CARET COMMA AND OR
%declare OPEN CLOSE OPEN_BRACE CLOSE_BRACE OPEN_SQUARE CLOSE_SQUARE OPEN_BAR CLOSE_BAR
"""

_PUNCTUATION = {*OPENING, *CLOSING, "COMMA", "CARET", "AND", "OR", "DEGREE"}
_BRACKETS = {"()", "{}", "[]", "||", "⌊⌋", "⌈⌉"}
_AWAITS_OPERAND = {*SUM_SIGNS, *PRODUCT_SIGNS, "CARET", "COMMA"}
_LONE_MINUS = re.compile(rf"`[^`]*`|([\^ˆ](?:[-−–](?=\s)|\{{\s*[-−–]\s*\}})|⁻(?![{SUPERSCRIPT_DIGITS}]))")
_LAST_NAME = re.compile(r"\\?[^\W\d](?:_\{\w+\}|\w)*\Z")
_NESTING = {"clause", "group", "value", "absolute", "root", "call"}
_COMMAS = "A comma only separates comparisons, and the arguments of max and min. Write decimals with a point."


class Node(NamedTuple):
    """A token, whose kind is in capitals, or a rule with its children, from `start` to `end` in the text.

    Brackets and separators are no children. The `text` of a rule is its first caret or comma.
    """

    kind: str
    start: int
    end: int
    text: str = ""
    children: tuple[Node, ...] = ()
    depth: int = 0

    @property
    def is_claim(self) -> bool:
        """Whether it is made of comparisons."""
        return self.kind in ("chain", "system", "either", "clause")

    @property
    def is_name(self) -> bool:
        return self.kind in ("NAME", "QUOTED")

    @property
    def unquoted(self) -> str:
        """The name that a token spells."""
        return self.text[1:-1].replace("``", "`") if self.kind == "QUOTED" else self.text

    @property
    def canonical_name(self) -> str:
        return canonical(self.unquoted)

    def walk(self) -> Iterator[Node]:
        """The node and all below it, in the order of the text."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.children[::-1]

    @classmethod
    def over(cls, kind: str, *children: Node) -> Node:
        return cls(kind, children[0].start, children[-1].end, children=children)


class Formula(NamedTuple):
    """A text and its syntax tree."""

    text: str
    tree: Node
    is_latex: bool


def parse(text: str, declared: Container[str] = ()) -> Formula:
    """The syntax of a formula, or a `ParseError` that points at the mistake. `declared` words are names."""
    if not isinstance(text, str):
        raise InputError(f"Expected the text of a formula, not {type(text).__name__}.")
    check_limit("text", len(text), "The formula has {} characters")
    text = unescaped(text)
    check_backslashes(text)
    in_latex = is_latex(text)
    minus = next((found for found in _LONE_MINUS.finditer(text) if found[1]), None)
    if minus and not in_latex:
        raise _lone_minus(minus, minus.start())
    try:
        tokens = latex_tokens(text, declared) if in_latex else with_words(list(tokens_of(text)), declared)
    except ParseError as error:
        # In LaTeX, x^{-} may be a declared name, so it is at fault only if the reading stops at it.
        if minus and minus.start() - len(_name_before(minus)) <= error.position < minus.end():
            raise _lone_minus(minus, error.position, error.reason) from None
        raise
    return Formula(text, _tree(paired(tokens, text), text), in_latex)


def _name_before(minus: re.Match[str]) -> str:
    found = _LAST_NAME.search(minus.string[: minus.start()][-40:])
    return found[0] if found else ""


def _lone_minus(minus: re.Match[str], position: int, reason: str = "") -> ParseError:
    """q^- p is a paper's product with a conjugate, and would be read as a power with the exponent -p."""
    text, name = minus.string, _name_before(minus) or "x"
    needs_braces = is_latex(_LONE_MINUS.sub(lambda found: "" if found[1] else found[0], text))
    advice = f"For the inverse write {name}^{'{-1}' if needs_braces else '-1'}."
    if not (needs_braces and NO_MATRICES in reason):
        reason = AMBIGUOUS
        advice += f" For a negative exponent write {name}^{'{-k}' if needs_braces else '(-k)'}."
    return ParseError(f"{reason} {advice}", text, position)


def _tree(tokens: list[Token], text: str) -> Node:
    import lark

    parser: Any = _parser().parse_interactive()
    unclosed: list[Token] = []
    for token in tokens:
        try:
            parser.feed_token(lark.Token(token.kind, token.text, token.start, end_pos=token.end))
        except lark.UnexpectedToken:
            raise _unexpected(token, unclosed, text) from None
        if token.kind in OPENING:
            unclosed.append(token)
        elif token.kind in CLOSING and unclosed.pop().text + token.text not in _BRACKETS:
            raise _unexpected(token, [], text)
    try:
        return _node(parser.feed_eof())
    except lark.UnexpectedToken:
        raise _unfinished(tokens, unclosed, text) from None


def _unexpected(token: Token, unclosed: list[Token], text: str) -> ParseError:
    reason = f"Did not expect {text[token.start : token.end]!r} here."
    if token.kind == "COMMA":
        reason = _COMMAS
    elif token.kind in CLOSING and unclosed and unclosed[-1].kind == "OPEN_BAR" and token.kind != "CLOSE_BAR":
        return ParseError("This '|' is never closed.", text, unclosed[-1].start)
    return ParseError(reason, text, token.start)


def _unfinished(tokens: list[Token], unclosed: list[Token], text: str) -> ParseError:
    if not tokens:
        return ParseError("The formula is empty.", text, 0)
    if tokens[-1].kind not in _AWAITS_OPERAND:
        if unclosed:
            return ParseError(f"This {unclosed[-1].text!r} is never closed.", text, unclosed[-1].start)
        last = next((token for token in reversed(tokens) if token.kind in ("COMMA", "RELATION")), None)
        if last and last.kind == "COMMA" and tokens[-1].kind != "ROOT":
            return ParseError(_COMMAS, text, last.start)
    return ParseError("The formula ends where a number or a symbol should follow.", text, tokens[-1].end)


def _node(item: Any) -> Node:
    return item if isinstance(item, Node) else Node(item.type, item.start_pos, item.end_pos, item.value)


def _is_level(rule: str, last: Node) -> bool:
    """Brackets are levels, and so are signs and powers that pile up without them, as in --x and x^-2^2."""
    if rule == "power" and last.kind == "signed":
        last = last.children[1]
    return rule in _NESTING or (rule in ("signed", "power") and last.kind == rule)


class _Builder:
    """Builds nodes while the parser runs, so that no depth of text can overflow Python's stack."""

    def __default__(self, rule: str, items: list[Any], meta: Any) -> Any:
        if rule.startswith("_"):
            import lark

            return lark.Tree(rule, items)  # spliced into its parent
        parts = list(map(_node, items))
        depth = max(part.depth for part in parts) + _is_level(rule, parts[-1])
        check_nesting(depth)
        children = tuple(part for part in parts if part.kind not in _PUNCTUATION)
        sign = next((part.text for part in parts if part.kind in ("CARET", "COMMA")), "")
        return Node(str(rule), parts[0].start, parts[-1].end, sign, children, depth)


@cache
def _parser() -> Lark:
    from lark import Lark
    from lark.lexer import Lexer

    class Fed(Lexer):
        """Lark asks for a lexer, though it is fed with tokens."""

        def __init__(self, settings: Any) -> None: ...

        def lex(self, *state: Any) -> Iterator[Any]:
            return iter(())

    return Lark(_GRAMMAR, parser="lalr", lexer=Fed, transformer=_Builder())
