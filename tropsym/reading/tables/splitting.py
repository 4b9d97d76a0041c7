"""Lines of text to rows of cells, by the delimiter that makes the best table of them."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tropsym.errors import InputError
from tropsym.reading.tables.block import densest_run
from tropsym.reading.tables.cells import is_number, is_word
from tropsym.reading.tables.excerpt import Excerpt
from tropsym.reading.tables.grid import Grid, Row
from tropsym.reading.tables.wording import named, option, quoted

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 50_000

_DECLARATION = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_RULE = re.compile(r"\s*+(?:```\w*\s*|[|+: ]*[-=─]{3}[-=─|+: ]*)")
_WORD = re.compile(r'"([^"]*)"(?![^ \t])|([^ \t]+)')
_QUOTED = re.compile(r'"([^"]*)"')
_LEAD_IN = re.compile(r"^\s*(?:[#%!]+|[#%! ]*(?:data|columns|fields|variables):)\s", re.IGNORECASE)
_GAP = re.compile(r"[ \t]{2,}|\t")


def split(lines: list[str], delimiter: str | None, excerpt: Excerpt, notes: list[str]) -> Grid:
    """The cells of the lines that are in the excerpt."""
    delimiter = None if delimiter is None else _checked(delimiter)
    ignored = excerpt.omitted(len(lines))
    lines = ["" if number in ignored else line for number, line in enumerate(lines, 1)]
    if lines and (declared := _DECLARATION.fullmatch(lines[0])):
        delimiter = delimiter or declared[1]
        notes.append(f"Set aside row 1, {quoted(lines[0])}, which names the delimiter.")
        lines[0] = ""
        ignored.add(1)
    if rules := [number for number, line in enumerate(lines, 1) if _RULE.fullmatch(line)]:
        notes.append(f"Set aside the ruled lines or code fences in {named('row', rules)}.")
        ignored.update(rules)
        for number in rules:
            lines[number - 1] = ""

    start, sample = _sample(lines)
    delimiter = delimiter or _best_delimiter(sample)
    rows = (
        _aligned(lines, start, sample) if delimiter == " " else _delimited(lines, delimiter, ignored, notes)
    )
    left, right = excerpt.columns.start - 1, excerpt.columns.stop - 1
    rows = (
        row if not left and len(row.cells) <= right else Row(row.number, row.cells[left:right])
        for row in rows
    )
    return Grid([row for row in rows if any(row.cells)], delimiter, excerpt.columns, frozenset(ignored))


def _checked(delimiter: str) -> str:
    character = _DELIMITER_NAMES.get(str(delimiter).lower(), str(delimiter))
    if len(character) != 1 or character.isalnum() or character in '"\r\n':
        raise InputError(
            f"{quoted(character)} cannot be a delimiter. Give one character such as ; or the word tab "
            "or space."
        )
    return character


def _sample(lines: list[str]) -> tuple[int, list[str]]:
    """The number of the line where the block of numbers starts, and lines from the one above it."""
    filled = [number for number, line in enumerate(lines, 1) if line.strip()]
    first = densest_run(lines[number - 1] for number in filled).start
    sample: list[str] = []
    size = 0
    for line in (lines[number - 1] for number in filled[max(first - 1, 0) : first + _SAMPLE_LINES]):
        if size > _SAMPLE_CHARACTERS and len(sample) > 5:
            break
        sample.append(line[:_SAMPLE_CHARACTERS])
        size += len(line)
    return filled[first] if filled else 0, sample


@dataclass(frozen=True)
class _Trial:
    """How well one way of splitting suits the sample."""

    width: int
    """The usual number of cells in a row with numbers."""
    regular: int
    """The rows of that width, a header among them."""
    ragged: int
    """The rows with numbers that have another width."""
    digits: int
    """The digits that end up in numbers."""


def _try(sample: list[str], cut: Callable[[str], list[str]]) -> _Trial:
    rows = [cut(line) for line in sample]
    digits = [sum(sum(map(str.isdigit, cell)) for cell in row if is_number(cell)) for row in rows]
    widths = Counter(len(row) for row, count in zip(rows, digits, strict=True) if count)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    regular = sum(len(row) == width for row in rows)
    return _Trial(width, regular, widths.total() - widths[width], sum(digits))


def _best_delimiter(sample: list[str]) -> str:
    trials = {mark: _try(sample, _cutter(mark)) for mark in "\t;|,"}
    comma, aligned = trials[","], _try(sample, _best_aligned(sample))
    # These never occur inside a number, so where they split the rows they are meant to.
    mark = max("\t;|", key=lambda mark: (trials[mark].width > 1, trials[mark].digits))
    if trials[mark].width > 1 and trials[mark].digits >= comma.digits:
        padded_with_tabs = mark == "\t" and trials[mark].ragged and not _try(sample, _by_gaps).ragged
        return " " if padded_with_tabs and any("\t\t" in line for line in sample) else mark
    if comma.width > 1 and aligned.width > 1:
        if all(map(_has_spaced_numbers, sample[len(sample) // 2 :])) and not _has_comma_header(sample):
            return " "
        return " " if (aligned.regular, aligned.digits) > (comma.regular, comma.digits) else ","
    if aligned.width > 1:
        return " "
    if comma.width:
        return ","
    # With no number anywhere, the right delimiter still gives the clearest message.
    return max(",\t;|", key=lambda mark: sum(mark in line for line in sample))


def _has_spaced_numbers(line: str) -> bool:
    """Whether spaces separate numbers in the line, and every comma lies inside one of them."""
    words = _by_words(line)
    with_commas = [word for word in words if "," in word]
    return sum(map(is_number, words)) > 1 and all(
        is_number(word) and word == word.strip(",") for word in with_commas
    )


def _has_comma_header(sample: list[str]) -> bool:
    return any(re.search(r"[^\d\s],[^\d\s]", line) for line in sample)


def _cutter(delimiter: str) -> Callable[[str], list[str]]:
    def cut(line: str) -> list[str]:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]

    return cut


def _delimited(lines: list[str], delimiter: str, ignored: set[int], notes: list[str]) -> Iterator[Row]:
    after_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    # Without strict, a quote that is never closed would swallow the rest of the file.
    reader = csv.reader(
        (after_quote.sub('"', line) + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    broken = []
    while (number := reader.line_num + 1) <= len(lines):
        try:
            cells = next(reader)
        except csv.Error as error:
            line = lines[number - 1]
            if '"' not in line:
                raise InputError(
                    f"Row {number} cannot be split into cells: {error}. Check {option('delimiter')}."
                ) from None
            if line.count('"') % 2 or reader.line_num > number:
                raise InputError(
                    f"Row {number} opens a quotation mark that is not closed at the end of a cell. "
                    "Close it or remove it."
                ) from None
            # The quotes are a part of the text, as in: "Big" Jim,1,2
            cells = line.split(delimiter)
        if reader.line_num > number:
            broken.append(number)
            ignored.update(range(number + 1, reader.line_num + 1))
        yield Row(number, list(map(str.strip, cells)))
    if broken:
        notes.append(f"A cell in quotes runs over several lines in {named('row', broken)}.")


def _by_words(line: str) -> list[str]:
    if '"' not in line and line.isascii():
        return line.split()
    return [(inside or bare).strip() for inside, bare in _WORD.findall(line)]


def _by_gaps(line: str) -> list[str]:
    """Split at two or more spaces, so that names may have single ones."""
    cells = [cell.strip() for cell in _GAP.split(line.strip())]
    if '"' not in line:
        return cells
    return [match[1].strip() if (match := _QUOTED.fullmatch(cell)) else cell for cell in cells]


def _by_words_after_label(line: str) -> list[str]:
    words = _by_words(line)
    count = next((i for i, word in enumerate(words) if not is_word(word)), 0)
    return [" ".join(words[:count]), *words[count:]] if count and not words[0].endswith(":") else words


def _best_aligned(sample: list[str]) -> Callable[[str], list[str]]:
    words, gaps, labelled = (_try(sample, cut) for cut in (_by_words, _by_gaps, _by_words_after_label))
    if gaps.width > 1:
        cells = [cell for line in sample for cell in _by_gaps(line)]
        joins_numbers = any(" " in cell and all(map(is_number, cell.split())) for cell in cells)
        if gaps.regular > words.regular or (gaps.regular == words.regular and not joins_numbers):
            return _by_gaps
    return _by_words_after_label if labelled.ragged < words.ragged else _by_words


def _aligned(lines: list[str], start: int, sample: list[str]) -> Iterator[Row]:
    cut = _best_aligned(sample)
    width = _try(sample, cut).width
    above_data = True
    for number, line in enumerate(lines, 1):
        cells = cut(line)
        if above_data and line.strip():
            above_data = number < start or len(cells) != width or not any(map(is_number, cells))
            if not any(map(is_number, _by_gaps(line) + cells)):
                cells = _names(line, width, cut)
        yield Row(number, cells)


def _names(line: str, width: int, cut: Callable[[str], list[str]]) -> list[str]:
    """Split a line above the data, whose spacing need not be that of the numbers."""
    # NumPy writes its header as a comment.
    bare = line.removeprefix("# ")
    ways = [_by_gaps(bare), _by_words(bare)]
    if line[0].isspace():
        corner = [["", *cells] for cells in ways]
        ways = [ways[0], corner[0], ways[1], corner[1]] if len(ways[0]) > 1 else ways + corner
    introduced = _LEAD_IN.sub("", line)
    fitting = [cells for cells in (*ways, _by_gaps(introduced), _by_words(introduced)) if len(cells) == width]
    if fitting:
        return fitting[0]
    return ways[0] if cut is _by_gaps and len(_by_words(line)) != width - 1 else _by_words(line)
