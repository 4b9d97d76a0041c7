"""Bytes to lines of text."""

from __future__ import annotations

import codecs
import re
import unicodedata

from tropsym.errors import InputError
from tropsym.reading.tables.wording import option, quoted

# The little-endian mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or a workbook with a password",
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "compressed with gzip",
}
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1259)), "cp874", "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE = 1 << 16

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_UNDECODED = re.compile("[\udc80-\udcff]")
_FOREIGN_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]+\w*")
# Western text has its accents one or two at a time, and no signs in the middle of words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[£¥³¹¼¾¯][^\W\d]|[a-z][£¥¹¼¾¿¯]")
_LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text of a file. A guess at a code page is added to `notes`."""
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"The file is {kind}. Save the table as plain .xlsx or CSV.")
    encoding = encoding or _wide_encoding(data)
    if encoding:
        return _decode_as(data, encoding)
    text = data.decode("utf-8", "surrogateescape")
    if len(_CONTROL.findall(text[:_SAMPLE])) > len(text[:_SAMPLE]) / 20 + 1 and _UNDECODED.search(text):
        raise InputError(
            f"The file is neither text nor an .xlsx workbook. If it is text, give {option('encoding')}."
        )
    stray = _UNDECODED.search(text)
    if stray is None:
        return text
    row = len(_LINE_END.findall(text, 0, stray.start())) + 1
    if _is_mostly_utf8(text):
        notes.append(
            f"The file is UTF-8 but for some bytes, the first in row {row}, which were read as cp1252."
        )
        return _UNDECODED.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    encoding = _code_page(data)
    if encoding is None:
        raise InputError(
            f"Row {row} is not UTF-8, and its encoding cannot be guessed. Give {option('encoding')}."
        )
    text = _decode_as(data, encoding)
    word = _FOREIGN_WORD.search(text)
    notes.append(
        f"The file is not UTF-8 and was read as {encoding}. "
        f"If {quoted(word[0] if word else text)} is misspelt, give {option('encoding')}."
    )
    return text


def lines_of(text: str) -> list[str]:
    """The lines that an editor shows, without the marks that only say where a file starts and ends."""
    text = unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a\x00"))
    # Fixed-width exports pad their fields with NUL.
    text = text.replace("\x00", " ")
    return _LINE_END.split(text) if "\n" in text or "\r" in text else text.splitlines()


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, digits in UTF-16 still show as a zero in every second byte.
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        row = len(_LINE_END.findall(data[: error.start].decode(encoding, "replace"))) + 1
        raise InputError(
            f"Row {row} is not valid {encoding} (byte 0x{data[error.start]:02x}). "
            f"Give the file's encoding with {option('encoding')}."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is not a text encoding. Common ones are utf-8, utf-16, cp1252 and cp1251."
        ) from None


def _is_mostly_utf8(text: str) -> bool:
    """Whether whole words are valid UTF-8, which in a code page happens only by rare chance."""
    words = re.findall(r"[^\x00-\x7f]+", text)
    broken = [word for word in words if _UNDECODED.search(word)]
    return 2 * len(broken) <= len(words) and all(len(word) <= 2 for word in broken)


def _code_page(data: bytes) -> str | None:
    # Digits say nothing about the language, and would drown the few words that do.
    words = b" ".join(word for word in re.split(rb"[\r\n\t,;]+", data) if not word.isascii())
    if len(words) > _SAMPLE:
        words = words[:_SAMPLE].rpartition(b" ")[0]
    western = words.decode("cp1252", "replace")
    # Statistics on a few accented letters favour exotic pages over the commonest one.
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"

    from charset_normalizer import from_bytes

    guesses = list(from_bytes(words, cp_isolation=_CODE_PAGES))
    # Almost any bytes pass for half-width katakana, which hardly anyone types.
    guesses.sort(key=lambda guess: bool(re.search("[\uff61-\uff9f]{2}", str(guess))))
    return guesses[0].encoding if guesses else None
