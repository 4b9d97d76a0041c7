"""`read_table`: the steps from a file to a `Table`."""

from __future__ import annotations

from tropsym.errors import InputError
from tropsym.pausing import collector_paused
from tropsym.reading.tables.block import squared
from tropsym.reading.tables.columns import Choice, choose_columns, columns_of, labels_of, split_labels
from tropsym.reading.tables.converting import convert
from tropsym.reading.tables.decoding import decode, lines_of
from tropsym.reading.tables.doubts import check_for_summary
from tropsym.reading.tables.excerpt import Excerpt, Skip, read_excerpt
from tropsym.reading.tables.grid import Grid
from tropsym.reading.tables.layout import find_layout
from tropsym.reading.tables.loading import Source, load
from tropsym.reading.tables.marks import DecimalMark, find_mark, given_mark
from tropsym.reading.tables.ranges import likely_ranges
from tropsym.reading.tables.splitting import split
from tropsym.reading.tables.table import Aside, Table
from tropsym.reading.tables.wording import listed, named, option
from tropsym.reading.tables.workbook import is_workbook, read_sheet


@collector_paused()
def read_table(
    source: Source,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    columns: Choice | None = None,
    labels: bool | str | int | None = None,
    skip: Skip = (),
    cells: str | None = None,
    missing: bool = False,
) -> Table:
    """Read a `Table` of exact numbers from a CSV, TSV, aligned text or xlsx file.

    `source` is a path, "-" for standard input, or an open file. Its form is worked out from the contents.
    Whatever is set aside or assumed is told in the table's `notes`. A cell that is not a number, or that can
    be read in two ways, raises an `InputError` that names its row and column. The options settle such cases:

    - `encoding`: such as "cp1251".
    - `delimiter`: one character, "tab", or "space" for aligned text.
    - `decimal`: "." or ",". The other one then separates thousands.
    - `header`: whether a row names the columns.
    - `sheet`: the name or the position of a workbook's sheet.
    - `columns`: the columns to read, in order, or a function from all names to those. The others may hold
      anything.
    - `labels`: the column that names the rows; True for the first, False for none.
    - `skip`: the rows to leave out, by the numbers that an editor shows, or in ranges such as "1-9".
    - `cells`: the part of the sheet or the file to read, such as "B4:E7".
    - `missing`: whether an empty cell, or a mark such as NA, is read as None, for `rate_alternatives`.

    Names match in any letter case. Positions count from 1, and -1 is the last.

    >>> from io import StringIO
    >>> table = read_table(StringIO("town;x;y\\nBern;0,1;1/3\\nChur;2;−4\\n"))
    >>> table.labels, table.columns, table.rows
    (('Bern', 'Chur'), ('x', 'y'), ((1/10, 1/3), (2, -4)))
    >>> print(*table.notes, sep="\\n")
    Took column 1 ("town") as the labels of the rows.
    Took the comma as the decimal mark, since row 2, column 2 ("x") has "0,1".
    """
    if header is not None and not isinstance(header, bool):
        raise InputError(
            f"header is True or False, not {header!r}. To leave out rows, give {option('skip')}."
        )
    mark = None if decimal is None else given_mark(decimal)
    notes: list[str] = []
    excerpt = read_excerpt(cells, skip, notes)
    grid = _grid(load(source), encoding, delimiter, sheet, excerpt, notes)
    try:
        return _table(squared(grid) if missing else grid, header, labels, columns, mark, missing, notes)
    except InputError as error:
        if cells is not None and not grid.rows:
            raise InputError(f"The cells {cells} are empty. Check them, and {option('sheet')}.") from None
        if grid.delimiter == " " or len(ranges := likely_ranges(grid)) < 2:
            raise
        raise InputError(
            f"{error} The numbers form several blocks, likely {listed(ranges)}. "
            f"To read one alone, give its range, as in {option('cells', ranges[0])}."
        ) from None


def _table(
    grid: Grid,
    header: bool | None,
    labels: bool | str | int | None,
    columns: Choice | None,
    mark: DecimalMark | None,
    missing: bool,
    notes: list[str],
) -> Table:
    labelled = labels is not None and labels is not False
    layout = find_layout(grid, header, labelled, missing, notes)
    every = columns_of(grid, layout, notes)
    check_for_summary(every, labelled, notes)
    label, data, placed = split_labels(every, labels, notes, has_choice=columns is not None)
    names = None if label is None else labels_of(label, notes)
    chosen = choose_columns(data, placed, label, columns, notes)
    if unnamed := [column.name for column in chosen if not column.is_named]:
        lack = "There is no header" if layout.header is None else "The header has gaps"
        start = layout.body[0].number
        notes.append(f"{lack}, so the data starts in row {start} with the made-up {named('name', unnamed)}.")

    if mark is None:
        taken = set(chosen)
        others = [column for column in data if column not in taken]
        mark = find_mark(chosen, others, grid.delimiter, notes)
    rows = convert(
        chosen,
        mark,
        notes,
        missing=missing,
        header_in_doubt=header is None and layout.header is None,
        labels_in_doubt=labels is None and chosen[0] is every[0],
    )
    # A column that counts the rows keeps its position among those that were read.
    kept = [] if columns is not None else [each for each in placed if each in chosen or each not in data]
    aside = tuple(Aside(i, each.name, tuple(each.cells)) for i, each in enumerate(kept) if each not in data)
    titles = tuple(column.name for column in chosen)
    return Table(titles, rows, names, tuple(notes), layout.header is not None, _aside=aside)


def _grid(
    contents: bytes | str,
    encoding: str | None,
    delimiter: str | None,
    sheet: str | int | None,
    excerpt: Excerpt,
    notes: list[str],
) -> Grid:
    if isinstance(contents, bytes) and is_workbook(contents):
        _note_unused("the file is a workbook", notes, encoding=encoding, delimiter=delimiter)
        return read_sheet(contents, sheet, excerpt, notes)
    _note_unused("the file is text", notes, sheet=sheet)
    if isinstance(contents, bytes):
        contents = decode(contents, encoding, notes)
    else:
        _note_unused("the file was opened as text", notes, encoding=encoding)
    return split(lines_of(contents), delimiter, excerpt, notes)


def _note_unused(reason: str, notes: list[str], **options: object) -> None:
    if given := [name for name, value in options.items() if value is not None]:
        notes.append(f"Ignored the {listed(given)} given, since {reason}.")
