"""Cut LaTeX into the tokens of the grammar. No command is run or expanded: each is looked up, or refused."""

from __future__ import annotations

import re
from collections.abc import Container
from itertools import accumulate

from tropsym.algebra.names import GREEK, canonical
from tropsym.algebra.printing.latex import EULER
from tropsym.algebra.vocabulary import FUNCTIONS, is_word
from tropsym.errors import LimitError
from tropsym.reading.latex_layout import CONTINUED, without_layout
from tropsym.reading.latex_names import NO_MATRICES, ONE_EXPONENT, name_at, starts_name
from tropsym.reading.latex_source import COMMAND, Source, Span
from tropsym.reading.tokens import (
    ATOMS,
    CLOSING,
    ENDS_OPERAND,
    OPENING,
    PRODUCT_SIGNS,
    STARTS_OPERAND,
    SUM_SIGNS,
    TOO_DEEP,
    TROPICAL_CARET,
    TROPICAL_SIGNS,
    Token,
    check_nesting,
    token_at,
)

_SIGNS = {
    ("OPLUS", "⊕"): r"\oplus \boxplus",
    ("OPLUS", "∨"): r"\vee",
    ("OPLUS", "∧"): r"\wedge",
    ("OTIMES", "⊗"): r"\otimes \odot \boxtimes",
    ("TIMES", "×"): r"\cdot \times",
    ("TIMES", "*"): r"\ast",
    ("SLASH", "/"): r"\div",
    ("INFINITY", "∞"): r"\infty",
    ("RELATION", "<="): r"\le \leq \leqslant \leqq",
    ("RELATION", ">="): r"\ge \geq \geqslant \geqq",
    ("RELATION", "<"): r"\lt",
    ("RELATION", ">"): r"\gt",
    ("RELATION", "⪯"): r"\preceq \preccurlyeq",
    ("RELATION", "⪰"): r"\succeq \succcurlyeq",
    ("RELATION", "≺"): r"\prec",
    ("RELATION", "≻"): r"\succ",
    ("AND", "∧"): r"\land",
    ("OR", "∨"): r"\lor",
    ("COMMA", ","): ";",
    ("STOP", "."): ".",
    ("BAR", "|"): r"\vert |",
    ("OPEN_BAR", "|"): r"\lvert",
    ("CLOSE_BAR", "|"): r"\rvert",
    ("OPEN", "("): "(",
    ("CLOSE", ")"): ")",
    ("OPEN", "⌊"): r"\lfloor",
    ("CLOSE", "⌋"): r"\rfloor",
    ("OPEN", "⌈"): r"\lceil",
    ("CLOSE", "⌉"): r"\rceil",
    ("OPEN_BRACE", "{"): r"\{ \lbrace",
    ("CLOSE_BRACE", "}"): r"\} \rbrace",
    ("OPEN_SQUARE", "["): r"[ \lbrack",
    ("CLOSE_SQUARE", "]"): r"] \rbrack",
}
_MEANINGS = {spelling: meaning for meaning, spellings in _SIGNS.items() for spelling in spellings.split()}
_ROUNDING = {r"\lfloor": "floor", r"\lceil": "ceiling"}
_FUNCTION_OF = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "Gamma": "gamma"}
_FUNCTION = "|".join(sorted({*FUNCTIONS, *_FUNCTION_OF} - GREEK.keys(), key=len, reverse=True))

_END = "(?![A-Za-z])"
_SIZE = rf"\\(?:left|right|[bB]igg?[lr]?){_END}"
_BRACKET = rf"\s*(?:{_SIZE}\s*)?(?:\(|\\\{{)"
_LENGTH = r"\s*-?[0-9.]+\s*(?:pt|mu|em|ex|mm|cm)\s*"
_DISPLAYS = "equation|displaymath|math|align|aligned|alignat|flalign|gather|gathered|multline|split|eqnarray"
_BOLD = "mathbb|mathbbm|mathds|mathbf|boldsymbol|bm"
_STYLES = "displaystyle|textstyle|scriptstyle|scriptscriptstyle|nonumber|notag|allowbreak|thinspace|enspace"
_PATTERNS = {
    "space": rf"[\s~\u200b\ufeff]+|\\[,;:!>\s]|\\(?:{_STYLES}){_END}|\\m?kern{_LENGTH}"
    r"|\\boxed(?=\s*\{)"
    rf"|\\(?:left|right)\s*\.|{_SIZE}\s*\\\{{(?=\s*\\begin)|\\math(?:bin|rel|op){_END}(?!\{{\\hat)",
    "unseen": rf"\\(?:label|tag\*?|[hv]?phantom){_END}",
    "gap": rf"\\\\\*?(?:\[{_LENGTH}\])?|[&$]|\\[][()]|\\q?quad{_END}|\\hspace\*?\{{{_LENGTH}\}}"
    rf"|\\(?:begin\{{align(?:ed)?at\*?\}}\{{[0-9]\}}|(?:begin|end)\{{(?:{_DISPLAYS})\*?\}})",
    "system": r"\\begin\{array\}\{[lcr ]+\}|\\end\{array\}|\\(?:begin|end)\{cases\}",
    "connective": rf"\\(?:text|textrm|mbox)\s*\{{\s*(?:and|or)\s*\}}|(?:and|or){_END}",
    "punctuation": r"\\(?:text|mbox)\{\s*[.,;]?\s*\}",
    "neutral": rf"\{{1\\mkern{_LENGTH}\\mathrm\{{l\}}\}}|\\(?:{_BOLD})\s*(?:\{{[01]\}}|[01])|\\mathbb\{{O\}}",
    "number": rf"(?:[0-9]{{10,}}{CONTINUED}(?=[0-9])|[0-9]+{CONTINUED}(?=[0-9]{{10}}))*"
    r"(?:[0-9]*\.[0-9]+|[0-9]+)",
    "fraction": rf"\\(?:[tdcs]|nice)?frac{_END}",
    "root": rf"\\sqrt{_END}",
    "function": rf"\\(?:{_FUNCTION}){_END}|\\operatorname\*?\s*\{{(?:{_FUNCTION})\}}"
    r"|\\(?:Gamma|zeta)(?=\\left\()"
    rf"|(?:\\(?:mathrm|text)\{{(?:{_FUNCTION})\}}|{_FUNCTION})(?={_BRACKET})",
    "long_power": r"\\mathbin\{\\hat\{\}\}",
    "power": r"\^",
    "factorial": "!(?![=!])",
    "group": r"\{",
    "letters": "[A-Za-z]{2,}",
    "sign": rf"(?:{_SIZE}\s*)?(?:{COMMAND}|.)",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.DOTALL)
_DEFINITION = re.compile(r"[^\s(]+?(?:\\left)?\((?:[\w\s,{}]|\\[A-Za-z]+)+\)[\s&]*(?::?=|\\coloneqq)")
_TROPICAL_EXPONENT = re.compile(rf"\s*(?:\\otimes{_END}|\\odot{_END}|[⊗⊙])")
_RELATION = re.compile(rf"[<=>≤≥]|\\(?:[lg]eq?|[lg]eqslant|preceq|succeq){_END}")
_ARGUMENT = re.compile(_BRACKET + r"|\s*(?:\\left\s*)?\[")
_ADVICE = {
    **dict.fromkeys([r"\bigoplus", r"\bigotimes", r"\bigodot", r"\bigwedge", r"\bigvee"], NO_MATRICES),
    **dict.fromkeys([r"\sum", r"\prod", r"\det", r"\operatorname"], NO_MATRICES),
    **dict.fromkeys([r"\dots", r"\cdots", r"\ldots"], "Write out all the terms."),
    **dict.fromkeys([r"\ne", r"\neq"], "There is no constraint 'not equal'."),
    r"\begin": "Give a matrix as a list of rows, to T.matrix.",
    r"\in": r"Write an interval as 0 \le x \le 1.",
    **dict.fromkeys([r"\|", r"\Vert", r"\lVert", r"\rVert"], r"Write a norm out, as in \max(|x|, |y|)."),
    r"\sup": r"Write \max(a, b) for the greatest of a few terms.",
    r"\inf": r"Write \min(a, b) for the least of a few terms, and \infty for infinity.",
    **dict.fromkeys([r"\pm", r"\mp"], "Give one formula for each sign."),
    **dict.fromkeys([r"\color", r"\textcolor", r"\underbrace", r"\overbrace"], "Give the bare formula."),
    r"\not": r"Write the opposite comparison, as in x > y.",
    r"\oslash": r"Write a \otimes b^{-1}.",
}


def latex_tokens(text: str, declared: Container[str]) -> list[Token]:
    """The tokens of LaTeX. A bar that does not say which way it faces is still a BAR."""
    source = Source(text)
    dollars = [match.start() for match in re.finditer(r"\\.|`[^`]*`|\$", source.tex) if match[0] == "$"]
    if len(dollars) % 2:
        source.fail(dollars[-1], "This '$' is never closed.")
    try:
        tokens = without_layout(_Cutter(source, declared, range(len(text))).tokens, source)
    except RecursionError:
        raise LimitError(TOO_DEEP) from None
    is_call = [token.kind for token in tokens[:2]] == ["NAME", "OPEN"] and tokens[0].end == tokens[1].start
    if is_call and _DEFINITION.match(source.tex, tokens[0].start):
        source.fail(tokens[0].start, "This defines a function. Give only what follows the = sign.")
    return _with_square_groups(tokens)


class _Cutter:
    """The `tokens` of one stretch of the source.

    Each key of `_PATTERNS` names the method that reads such a match, and returns the place where it ends.
    """

    def __init__(self, source: Source, declared: Container[str], places: range, depth: int = 0) -> None:
        check_nesting(depth)
        self._source, self._declared, self._stop, self._depth = source, declared, places.stop, depth
        self.tokens: list[Token] = []
        place = places.start
        while place < self._stop:
            place = self._next(place)
        if place > self._stop:
            source.fail(places.start, "Put braces around all of this argument.")

    def _next(self, place: int) -> int:
        match = _TOKEN.match(self._source.tex, place, self._stop)
        assert match is not None
        end: int = getattr(self, f"_{match.lastgroup}")(match)
        return end

    def _add(self, kind: str, text: str, start: int, end: int) -> int:
        self.tokens.append(Token(kind, text, start, end))
        return end

    def _inside(self, places: range) -> list[Token]:
        return _Cutter(self._source, self._declared, places, self._depth + 1).tokens

    def _enclose(self, tokens: list[Token], start: int, end: int) -> int:
        """Add an argument in brackets. No bracket in it may pair with those."""
        depths = _depths(tokens)
        if not tokens:
            self._source.fail(start, "This argument is empty.")
        if min(depths) < 0 or depths[-1]:
            self._source.fail(start, "The brackets in this argument do not pair up.")
        self.tokens += [Token("OPEN", "(", start, start + 1), *tokens, Token("CLOSE", ")", end - 1, end)]
        return end

    def _space(self, match: re.Match[str]) -> int:
        return match.end()

    def _unseen(self, match: re.Match[str]) -> int:
        return self._source.argument(match.end()).end

    def _gap(self, match: re.Match[str]) -> int:
        return self._add("GAP", "", *match.span())

    def _system(self, match: re.Match[str]) -> int:
        """Rows are read only as comparisons that make up the whole text."""
        has_begun = "begin" in match[0] and any(token.kind != "GAP" for token in self.tokens)
        if has_begun or not _RELATION.search(self._source.tex):
            self._source.fail(match.start(), "Give a matrix as a list of rows, and cases one by one.")
        return self._gap(match)

    def _connective(self, match: re.Match[str]) -> int:
        return self._add("AND" if "and" in match[0] else "OR", match[0], *match.span())

    def _punctuation(self, match: re.Match[str]) -> int:
        sign = match[0].partition("{")[2].strip(" }")
        return self._add("STOP" if sign == "." else "COMMA", ",", *match.span()) if sign else match.end()

    def _neutral(self, match: re.Match[str]) -> int:
        if match[0] in self._declared:
            return self._name(match.start())
        return self._add("NEUTRAL", "𝟙" if "1" in match[0] else "𝟘", *match.span())

    def _number(self, match: re.Match[str]) -> int:
        source = self._source
        if re.match(r"[eE][-+]?[0-9]|\{,\}[0-9]", source.tex[match.end() : match.end() + 4]):
            source.two_ways(match.end(), "Write the number with digits and a point only, as in 0.001.")
        last = self.tokens[-1] if self.tokens else None
        if last and last.kind == "NAME" and last.end == match.start() and source.tex[last.end - 1].isalpha():
            source.two_ways(match.start(), "Write an index as x_{1}, and a product with a sign.")
        return self._add("NUMBER", re.sub(CONTINUED, "", match[0]), *match.span())

    def _fraction(self, match: re.Match[str]) -> int:
        above = self._source.argument(match.end())
        below = self._source.argument(above.end)
        top, bottom = self._inside(above.inside), self._inside(below.inside)
        are_numbers = _is_number(top) and _is_number(bottom)
        if are_numbers and len(top + bottom) == 2:
            return self._add("VULGAR", f"{top[0].text}⁄{bottom[0].text}", match.start(), below.end)
        self._add("OPEN", "(", *match.span())
        slash = Token("SLASH", "/", above.end, above.end)
        if are_numbers:  # brackets around each would make the quotient tropical
            self.tokens += [*top, slash, *bottom]
        else:
            self._enclose(top, above.start, above.end)
            self.tokens.append(slash)
            self._enclose(bottom, below.start, below.end)
        return self._add("CLOSE", ")", below.end - 1, below.end)

    def _root(self, match: re.Match[str]) -> int:
        source = self._source
        self._add("ROOT", "√", *match.span())
        self._add("DEGREE", "", *match.span())
        place = source.after_space(match.end())
        if source.tex.startswith("[", place):
            closing = source.tex.find("]", place, self._stop)
            if closing < 0:
                source.fail(place, "This '[' is never closed.")
            place = self._enclose(self._inside(range(place + 1, closing)), place, closing + 1)
        else:
            self._add("NUMBER", "2", *match.span())
        radicand = source.script(place - 1)
        return self._enclose(self._inside(radicand.inside), radicand.start, radicand.end)

    def _function(self, match: re.Match[str]) -> int:
        source = self._source
        word = re.findall("[A-Za-z]+", match[0])[-1]
        if word in self._declared and match[0].startswith(r"\mathrm"):
            return self._name(match.start())
        self._add("FUNCTION", _FUNCTION_OF.get(word, word), *match.span())
        place = source.after_space(match.end())
        exponent = source.script(place) if source.tex.startswith("^", place) else None
        if exponent and not source[exponent.inside].isdecimal():
            source.two_ways(place, "Put the exponent after the argument.")
        place = self._after_spacing(exponent.end if exponent else place)
        if source.tex.startswith(("_", r"\limits"), place):
            ranging = f"Give only the formula after {word}, or list its arguments. {NO_MATRICES}"
            source.fail(place, ranging if word in ("max", "min") else r"Write a base as \log(x)/\log(2).")
        if not exponent and _ARGUMENT.match(source.tex, place):
            return place
        end = self._argument(place, word)
        return self._raise(exponent._replace(end=end)) if exponent else end

    def _argument(self, start: int, function: str) -> int:
        r"""What a function takes: a group, or one number or name as in \log 2."""
        source, first = self._source, len(self.tokens)
        if source.tex.startswith("{", start):
            span = source.argument(start)
            tokens = self._inside(span.inside)
            if not _is_bracketed(tokens):
                return self._enclose(tokens, span.start, span.end)
            self.tokens += tokens
            return span.end
        end = self._next(start) if start < self._stop else start
        tokens, self.tokens[first:] = self.tokens[first:], []
        if len(tokens) != 1 or tokens[0].kind not in ATOMS or function in ("max", "min"):
            source.fail(start, f"Put the argument of {function} in brackets.")
        if self._factor_follows(end, STARTS_OPERAND - {"FUNCTION"} | {"CARET"}):
            source.two_ways(start, f"Put the argument of {function} in brackets.")
        return self._enclose(tokens, start, end)

    def _after_spacing(self, place: int) -> int:
        while (match := _TOKEN.match(self._source.tex, place, self._stop)) and match.lastgroup == "space":
            place = match.end()
        return place

    def _factor_follows(self, place: int, kinds: set[str]) -> bool:
        """Whether the next token is of one of these kinds, judged by how it begins."""
        match = _TOKEN.match(self._source.tex, self._after_spacing(place), self._stop)
        if not match:
            return False
        if match.lastgroup != "sign":
            kind = {"power": "CARET", "factorial": "CARET", "function": "FUNCTION"}.get(str(match.lastgroup))
            is_layout = match.lastgroup in ("unseen", "gap", "system", "connective", "punctuation")
            return not is_layout and (kind or "NAME") in kinds
        sign = re.sub(rf"^{_SIZE}\s*", "", match[0])
        default = {"*": "TIMES", "/": "SLASH"}.get(sign, "NAME" if starts_name(sign) else "")
        return _MEANINGS.get(sign, (default,))[0] in kinds and not match[0].startswith(r"\right")

    def _long_power(self, match: re.Match[str]) -> int:
        """An exponent too long to be raised. If it is a number, all of it follows with no brackets."""
        self._add("CARET", "^", *match.span())
        digits = rf"[0-9](?:[0-9]|{CONTINUED}(?=[0-9]))*"
        number = re.compile(rf"\s*(-?{digits})").match(self._source.tex, match.end(), self._stop)
        if not number:
            return match.end()
        return self._enclose(self._inside(range(*number.span(1))), *number.span(1))

    def _power(self, match: re.Match[str]) -> int:
        return self._raise(self._source.script(match.start()))

    def _raise(self, exponent: Span) -> int:
        source = self._source
        if source.tex.startswith("^", source.after_space(exponent.end)):
            source.two_ways(exponent.end, ONE_EXPONENT)
        first = _last_operand(self.tokens, len(self.tokens))
        if first and self.tokens[first - 1].kind == "CARET":  # as in x^a{}^b, which prints as x^{ab}
            source.two_ways(exponent.start - 1, ONE_EXPONENT)
        if source[exponent.inside].strip() == "+" and _is_ordinary_bracket(self.tokens[first:]):
            return self._positive_part(first, exponent)
        if re.fullmatch(r"\s*(?:[-+*]|\\ast|\\star|\\top|\\math(?:sf|rm)\{T\})\s*", source[exponent.inside]):
            source.fail(exponent.start, NO_MATRICES)
        sign = _TROPICAL_EXPONENT.match(source.tex, exponent.inside.start, exponent.inside.stop)
        self._add("CARET", TROPICAL_CARET if sign else "^", exponent.start - 1, exponent.start)
        tokens = self._inside(range(sign.end(), exponent.inside.stop) if sign else exponent.inside)
        if exponent.inside.start == exponent.start and source.tex.startswith("/", exponent.end):
            self.tokens += tokens  # x^1/2 is as ambiguous as in plain text
            return exponent.end
        return self._enclose(tokens, exponent.start, exponent.end)

    def _positive_part(self, first: int, plus: Span) -> int:
        """(x)^+ is max(x, 0)."""
        first -= bool(first) and self.tokens[first - 1].kind == "FUNCTION"
        operand, self.tokens[first:] = self.tokens[first:], []
        self._add("FUNCTION", "max", operand[0].start, operand[0].start)
        zero = [Token("COMMA", ",", plus.start, plus.start), Token("NUMBER", "0", plus.start, plus.end)]
        return self._enclose(operand + zero, operand[0].start, plus.end)

    def _factorial(self, match: re.Match[str]) -> int:
        tokens = self.tokens
        first = _last_operand(tokens, len(tokens))
        if not tokens or tokens[-1].kind not in ENDS_OPERAND - {"SUPERSCRIPT"} or _is_argument(tokens, first):
            self._source.fail(match.start(), "Put brackets around the argument of this factorial.")
        operand, tokens[first:] = tokens[first:], []
        self._add("FUNCTION", "factorial", operand[0].start, operand[0].start)
        return self._enclose(operand, operand[0].start, match.end())

    def _group(self, match: re.Match[str]) -> int:
        """Braces do not show in print, so they count only where it makes no difference."""
        span = self._source.argument(match.start())
        tokens = self._inside(span.inside)
        outer = [token.kind for token, depth in zip(tokens, _depths(tokens), strict=True) if not depth]
        is_sum = len(outer) > 1 and not SUM_SIGNS.isdisjoint(outer[1:])
        before = self.tokens[-1].kind if self.tokens else ""
        is_factor = before in {*ENDS_OPERAND, *PRODUCT_SIGNS, "CARET", "MINUS"}
        is_factor |= self._factor_follows(span.end, {*STARTS_OPERAND, *PRODUCT_SIGNS, "CARET"})
        is_bound = before == "SLASH" or self._factor_follows(span.end, {"CARET"})
        if (is_sum and is_factor) or (len(outer) > 1 and is_bound):
            self._source.two_ways(span.start, "Braces do not show in print. Write round brackets.")
        self.tokens += tokens
        return span.end

    def _letters(self, match: re.Match[str]) -> int:
        """Letters in a row are a product, unless they spell what plain text would take for one thing."""
        word = match[0]
        if is_word(word) or word in GREEK or canonical(word) in self._declared:
            spelling = f"\\{word}" if word in GREEK or word in FUNCTIONS else rf"\mathrm{{{word}}}"
            spelling = r"\infty" if word.lower() in ("inf", "oo", "infty") else spelling
            self._source.two_ways(match.start(), f"Write {spelling}, or {' '.join(word)} for the product.")
        for place in range(match.start(), match.end() - 1):
            self._add("NAME", self._source.tex[place], place, place + 1)
        return self._name(match.end() - 1)

    def _name(self, start: int) -> int:
        name, exponent = name_at(self._source, range(start, self._stop), self._declared)
        if name.text == EULER:
            self._add("FUNCTION", "exp", start, name.end)
            if exponent:
                return self._enclose(self._inside(exponent.inside), exponent.start, exponent.end)
            return self._enclose([Token("NUMBER", "1", start, name.end)], start, name.end)
        self.tokens.append(name)
        return self._raise(exponent._replace(end=max(exponent.end, name.end))) if exponent else name.end

    def _sign(self, match: re.Match[str]) -> int:
        source = self._source
        sign = re.sub(rf"^{_SIZE}\s*", "", match[0]) or match[0]
        size = match[0].removesuffix(sign).strip()
        if sign in _ROUNDING:
            self._add("FUNCTION", _ROUNDING[sign], *match.span())
        if sign in _MEANINGS:
            kind, text = _MEANINGS[sign]
            if kind == "BAR" and size.endswith(("left", "right", "l", "r")):
                kind = "OPEN_BAR" if size.endswith(("left", "l")) else "CLOSE_BAR"
            return self._add(kind, text, *match.span())
        start = match.end() - len(sign)
        if starts_name(sign):
            return self._name(start)
        if sign[0] == "\\":
            advice = _ADVICE.get(sign, "If it is a macro of your own, write what it stands for.")
            source.fail(start, f"The command {sign} is not known here. {advice}")
        if source.tex.startswith(":=", start):
            source.fail(start, "This is a definition. Give only what follows the = sign.")
        self.tokens.append(token_at(source.text, start))
        return self.tokens[-1].end


def _depths(tokens: list[Token]) -> list[int]:
    """How many brackets are open after each token."""
    return list(accumulate((token.kind in OPENING) - (token.kind in CLOSING) for token in tokens))


def _last_operand(tokens: list[Token], stop: int) -> int:
    """The index of the last token before `stop`, or of the bracket that it closes."""
    first, depth = stop, 0
    while first and (depth or first == stop):
        first -= 1
        depth += (tokens[first].kind in CLOSING) - (tokens[first].kind in OPENING)
    return first


def _is_argument(tokens: list[Token], first: int) -> bool:
    """Whether the operand at this index belongs to a function, a power or a root."""
    if first and tokens[first - 1].kind in ("FUNCTION", "CARET", "ROOT"):
        return True
    degree = _last_operand(tokens, first)
    return degree > 0 and tokens[degree - 1].kind == "DEGREE"


def _is_bracketed(tokens: list[Token]) -> bool:
    return len(tokens) > 1 and tokens[0].kind in ("OPEN", "OPEN_BRACE") and all(_depths(tokens)[:-1])


def _is_ordinary_bracket(tokens: list[Token]) -> bool:
    """Whether it is a bracket with no tropical sign and no capital, which could be a matrix."""
    is_tropical = any(token.text in ("⊕", "⊗") or token.text[:1].isupper() for token in tokens)
    return bool(tokens) and tokens[0].kind in ("OPEN", "OPEN_SQUARE") and not is_tropical


def _is_number(tokens: list[Token]) -> bool:
    return [token.kind for token in tokens] in (["NUMBER"], ["MINUS", "NUMBER"])


def _with_square_groups(tokens: list[Token]) -> list[Token]:
    """Square brackets hold an ordinary value, unless they hold a tropical sign or a function's arguments."""
    unclosed: list[int] = []
    last_tropical = -1
    for place, token in enumerate(tokens):
        if token.kind in TROPICAL_SIGNS or token.text == TROPICAL_CARET:
            last_tropical = place
        elif token.kind == "OPEN_SQUARE":
            unclosed.append(place)
        elif token.kind == "CLOSE_SQUARE" and unclosed:
            first = unclosed.pop()
            if last_tropical > first or (first and tokens[first - 1].kind == "FUNCTION"):
                tokens[first] = tokens[first]._replace(kind="OPEN")
                tokens[place] = token._replace(kind="CLOSE")
    return tokens
