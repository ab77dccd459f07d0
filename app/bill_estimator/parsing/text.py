"""Bytes to text, whichever way Notepad or a spreadsheet saved them."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from bill_estimator.errors import Refused, describe

MEGABYTE = 1_000_000
_MOST_LISTED = 20
_PIECE = 64 * 1024
_NOT_TEXT = "it is not a text file, or it is damaged"
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19]|\x1a[^\0]")

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes give away, by a byte-order mark or UTF-16's zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    # Zero bytes that only pad a cell fall on odd and even places alike.
    more_at_odd = sample[1::2].count(0) - sample[0::2].count(0)
    if abs(more_at_odd) <= len(sample) // 4:
        return None
    return "utf-16-le" if more_at_odd > 0 else "utf-16-be"


def decode(data: bytes, *, padded: bool = False) -> str:
    """The text of a file, with plain line ends. Unmarked bytes are UTF-8, or else Windows-1252.

    With `padded`, NULs among plain text are spaces: some billing systems fill out their cells with them.
    """
    try:
        text = data.decode(encoding) if (encoding := marked_encoding(data)) else _unmarked(data)
    except UnicodeError:
        raise Refused(_NOT_TEXT) from None
    if padded and "\0" in text and not _CONTROLS.search(text):
        text = text.replace("\0", " ")
    if "\0" in text:
        raise Refused(_NOT_TEXT)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str:
    """One stray byte, as pasting leaves, must not garble the accents in a file that is otherwise UTF-8."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    text = data.decode(errors="surrogateescape")
    strays = len(data) - len(data.decode(errors="ignore").encode())
    if len(text) - len(text.encode("ascii", "ignore")) < 2 * strays:
        return data.decode("cp1252")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) % 256]).decode("cp1252"), text)


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's bytes, refused past `limit` without reading the rest. The caller names the file."""
    try:
        with path.open("rb") as file:
            # In pieces, since one read would set aside memory for the whole limit, which is slow on Windows.
            data = bytearray()
            while len(data) <= limit and (piece := file.read(_PIECE)):
                data += piece
    except OSError as error:
        raise Refused(describe(error)) from error
    if len(data) > limit:
        raise Refused(f"it is larger than the limit of {limit / MEGABYTE:g} MB")
    return bytes(data)


def read_text(path: Path, limit: int) -> str:
    return decode(read_bytes(path, limit))


def listed(faults: Iterable[object]) -> str:
    """One fault to a line, and no more than a dialog can show."""
    lines = [str(fault) for fault in faults]
    rest = [f"and {len(lines) - _MOST_LISTED} more"] if len(lines) > _MOST_LISTED else []
    return "\n".join(lines[:_MOST_LISTED] + rest)


def quoted(value: object) -> str:
    """A user's value inside a message: in quotes, on one line, and cut short."""
    text = " ".join(str(value)[:200].encode("utf-8", "replace").decode().split())
    return f"“{text[:37]}…”" if len(text) > 40 else f"“{text}”"
