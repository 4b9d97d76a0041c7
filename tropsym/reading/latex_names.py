r"""Read a name in LaTeX, such as x_{12}, \hat{a}' or \mathrm{cost}. This undoes what the printer does."""

from __future__ import annotations

import re
import string
from collections.abc import Container

from tropsym.algebra.names import GREEK, LETTER, NAME, SUBSCRIPT_DIGITS, canonical, decorated, name_parts
from tropsym.algebra.printing.latex import EULER, literal
from tropsym.algebra.vocabulary import CONNECTIVES
from tropsym.reading.latex_source import COMMAND, Source, Span
from tropsym.reading.tokens import Token

EPSILON = r"\varepsilon"

_UPRIGHT = r"\\(?:mathrm|mathit|text|textrm|textit|mbox)(?![A-Za-z])"
_FONT_OF = {r"\bm": r"\boldsymbol"}
_HEAD = re.compile(f"{COMMAND}|{LETTER}")
_SCRIPT = re.compile(rf"\s*(?:(?P<sign>[_^])|(?P<primes>['′]+))|(?P<digits>[{SUBSCRIPT_DIGITS}]+)")
_SHOWN = {literal(sign): sign for sign in [*string.punctuation, *" ≤≥×·≈∞−", *GREEK.values()]}
_PIECE = re.compile("|".join([*map(re.escape, _SHOWN), r"\\text\{(.)\}", "[A-Za-z0-9]", LETTER]))
_MATRIX_OPERATION = re.compile(
    r".*\^\{-\}|(?:\\\w+\{)?[A-Z]\}?(?:_\{.*\})?\^\{(?:[*+]|\\ast|\\star)\}|tr|Tr|det"
)
_OF_MATRIX = re.compile(r"(?:\\left|\\[bB]igl)?\([^)]*?(?<![\\A-Za-z])[A-Z]")
_TRANSPOSE = re.compile(r"\s*(?:\\(?:mathsf|mathrm|text)\s*\{T\}|\\top|\\intercal)\s*")
NO_MATRICES = "Formulas with matrices or of any size are not read from text. Build them in Python."
ONE_EXPONENT = "Write (x^a)^b or x^{a^b}."


def starts_name(head: str) -> bool:
    """Whether a name can begin with this character or command."""
    head = _FONT_OF.get(head, head)
    if re.fullmatch(f"{LETTER}|{_UPRIGHT}", head):
        return True
    return head[0] == "\\" and bool(decorated(head) or decorated(head + "{x}"))


def name_at(source: Source, places: range, declared: Container[str]) -> tuple[Token, Span | None]:
    """The name at the start of these places, and its exponent, which may come first as in x^2_1."""
    start = places.start
    base, is_word, end = _base(source, start)
    index = marks = ""
    exponent = None
    place = end
    while script := _SCRIPT.match(source.tex, place, places.stop):
        place = script.end()
        if script["primes"]:
            marks += "'" * len(script["primes"])
        elif script["sign"] != "^":
            if index:
                source.fail(place - 1, "A name has only one subscript. Write both in it, as in a_{i,j}.")
            if script["sign"]:
                argument = source.script(place - 1)
                place = argument.end
            index = script["digits"] or source[argument.inside]
            if not index.strip():
                source.fail(place - 1, "The subscript is empty.")
        elif exponent:
            source.two_ways(place - 1, ONE_EXPONENT)
        else:
            argument = source.script(place - 1)
            place, raised = argument.end, f"^{{{_tight(source[argument.inside])}}}"
            if _TRANSPOSE.fullmatch(source[argument.inside]):
                source.fail(argument.start, NO_MATRICES)
            if not decorated("x" + raised):
                exponent = argument
                continue
            marks += raised
        end = place
    name = _joined(base, is_word, index, marks, declared)
    if name is None:
        source.fail(start, "This name cannot be read. Put it in backticks, or use a simpler one.")
    is_declared = canonical(name) in declared
    if _MATRIX_OPERATION.fullmatch(name) and not is_declared:
        source.two_ways(start, f"If {name} is a name, give it in symbols=. {NO_MATRICES}")
    if name == "lambda" and not is_declared and _OF_MATRIX.match(source.tex, end):
        source.two_ways(start, rf"For a product write \lambda \otimes (...). {NO_MATRICES}")
    is_bare = not is_word and re.fullmatch(NAME, name) and not (is_declared and canonical(name) == "π")
    if is_bare or (name in (EPSILON, EULER) and not is_declared):
        return Token("NAME", name, start, end), exponent
    return Token("QUOTED", f"`{name.replace('`', '``')}`", start, end), exponent


def _base(source: Source, start: int) -> tuple[str, bool, int]:
    """A letter with its marks, or else an upright word; whether it is a word; and its end."""
    match = _HEAD.match(source.tex, start)
    assert match is not None
    head = _FONT_OF.get(match[0], match[0])
    if head[0] != "\\" or decorated(head):
        return head, False, match.end()
    argument = source.argument(match.end())
    inside = source[argument.inside]
    is_text = not head.startswith(r"\math")
    if not re.fullmatch(_UPRIGHT, head) or (not is_text and re.fullmatch("[A-Za-z]", inside)):
        return f"{head}{{{_tight(inside)}}}", False, argument.end
    word = _word(inside.strip() if is_text else inside)
    if not word or (is_text and (word in CONNECTIVES or not re.fullmatch(NAME, word))):
        source.fail(start, "These words have no meaning in a formula. Leave them out.")
    return word, True, argument.end


def _word(shown: str) -> str | None:
    """The text that `literal` shows in this way, if there is one."""
    pieces = list(_PIECE.finditer(shown))
    if sum(len(piece[0]) for piece in pieces) < len(shown):
        return None
    return "".join(_SHOWN.get(piece[0]) or piece[1] or piece[0] for piece in pieces)


def _joined(base: str, is_word: bool, index: str, marks: str, declared: Container[str]) -> str | None:
    """The name with these parts: a declared one, else a plain one such as a_1_2, else one in LaTeX."""
    if is_word and not index + marks:
        return base
    typed, tight = (
        None if is_word else decorated(base + f"_{{{each}}}" * bool(index) + marks)
        for each in (index, _tight(index))
    )
    if typed and typed in declared:
        return typed
    letters = re.sub(rf"{_UPRIGHT}|[{{}}\s]", "", re.sub(r"\\([A-Za-z]+)", _greek, _tight(index)))
    stem = base[1:] if base[1:] in GREEK and base[0] == "\\" else base
    plain = "_".join([stem, *letters.split(",")]) if index else stem
    return plain if not marks and re.fullmatch(NAME, plain) and name_parts(plain) else tight


def _greek(command: re.Match[str]) -> str:
    return GREEK.get(command[1], command[0])


def _tight(latex: str) -> str:
    """Without spaces, but for one that ends a command before a letter."""
    return re.sub(r"(\\[A-Za-z]+ )\s*(?=[A-Za-z])|\\[,;:! ]|\s", lambda space: space[1] or "", latex)
