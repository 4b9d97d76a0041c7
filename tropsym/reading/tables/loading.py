"""The contents of a path, of standard input or of an open file, within the size limit."""

from __future__ import annotations

import os
import sys
from typing import IO, TypeAlias

from tropsym.errors import InputError
from tropsym.limiting import check_limit, limit
from tropsym.reading.tables.wording import printable, quoted

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_CHUNK = 1 << 20


def load(source: Source) -> bytes | str:
    """Everything in the source: text if it is an open text file, and bytes otherwise."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("Standard input is closed. Give the path of a file.")
        return _drain(getattr(sys.stdin, "buffer", sys.stdin))
    if isinstance(source, str | os.PathLike):
        return _read_path(os.fspath(source))
    if not hasattr(source, "read"):
        raise InputError(
            f'A table is read from a path, from "-" or from an open file, not from {type(source).__name__}.'
        )
    return _drain(source)


def _read_path(path: str) -> bytes | str:
    try:
        with open(path, "rb") as file:
            check_limit("file_bytes", os.fstat(file.fileno()).st_size, "The file has {} bytes")
            return _drain(file)
    except (OSError, ValueError) as error:
        if "\n" in path:
            raise InputError(
                f"{quoted(path)} is not a path. To read a table from a string, wrap it in io.StringIO."
            ) from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f'Cannot read "{printable(path)}": {reason}.') from None


def _drain(file: IO[bytes] | IO[str]) -> bytes | str:
    """Read in pieces, since a pipe has no size to ask for and may never end."""
    texts: list[str] = []
    blocks: list[bytes] = []
    size = 0
    try:
        while piece := file.read(min(_CHUNK, limit("file_bytes") + 1 - size)):
            size += len(piece)
            check_limit("file_bytes", size, "The input has at least {} bytes")
            if isinstance(piece, str):
                texts.append(piece)
            else:
                blocks.append(piece)
    except UnicodeError:
        raise InputError(
            'The file is not in the encoding that it was opened with. Give its path, or open it in mode "rb".'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the open file: {error}.") from None
    return "".join(texts) if texts else b"".join(blocks)
