"""What a file holds. Its kind is told by what is in it, since downloads are often misnamed."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.text import MEGABYTE, decode, marked_encoding, read_bytes
from bill_estimator.tables.formats.archives import unpacked
from bill_estimator.tables.formats.delimited import delimited_tab
from bill_estimator.tables.formats.pages import page_tabs
from bill_estimator.tables.formats.rows import Tab
from bill_estimator.tables.limits import MAX_BYTES, MAX_ROWS, Allowance
from bill_estimator.tables.messages import shown
from bill_estimator.tables.progress import Progress, never_falling

TOO_LITTLE_MEMORY = "This PC has too little memory free to read the file."

_DEEPEST_ZIP = 2
_PAGE = re.compile(r"(?i)<(!doctype html|html|body|table|(\w+:)?workbook)\b")
# What a Mac adds to a zip, and the style sheets that utilities send along.
_EXTRAS = re.compile(r"(?i)(^|/)(__MACOSX/|\.[^./])|\.(xslt?|xsd|css)$")


@dataclass(frozen=True, repr=False)
class Xml:
    data: bytes
    place: str = ""


@dataclass(frozen=True)
class Unreadable:
    """Not damaged, but of no kind that is read. Beside other files in a zip, it is passed over."""

    cause: str
    place: str = ""


Part = Tab | Xml | Unreadable


def tabs_of(
    path: Path, progress: Callable[[float], None] | None = None, most_rows: int = MAX_ROWS
) -> list[Tab]:
    """The file's tables, of which there is at least one. `progress` may raise `Cancelled`."""
    try:
        parts = parts_of(path, Allowance(most_rows=most_rows), Progress(never_falling(progress)))
    except MemoryError:
        raise Refused(TOO_LITTLE_MEMORY) from None
    if tabs := [part for part in parts if isinstance(part, Tab)]:
        return tabs
    raise Refused(parts[0].cause if isinstance(parts[0], Unreadable) else "It is XML, and not a table.")


def parts_of(path: Path, allowance: Allowance, progress: Progress) -> list[Part]:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise Refused(f"it is larger than the limit of {MAX_BYTES // MEGABYTE} MB")
        data = read_bytes(path, MAX_BYTES)
    except (OSError, Refused) as error:
        cause = describe(error) if isinstance(error, OSError) else error
        raise Refused(f"The file cannot be read: {cause}.") from None
    return _parts_in(data, allowance, 0, progress)


def _parts_in(data: bytes, allowance: Allowance, depth: int, progress: Progress) -> list[Part]:
    if data.startswith(b"%PDF"):
        return [Unreadable("It is a PDF, which cannot be read. Ask for it as CSV or XLSX.")]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _workbook_parts(data, {}, allowance, progress)
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return _zip_parts(data, allowance, depth, progress)
    head = data[:4000].decode(marked_encoding(data) or "utf-8", "replace")
    is_markup = re.match(r"[\ufeff\s]*<[?!\w]", head)
    if is_markup and not _is_page(head, data):
        return [Xml(data)]
    text = _decoded(data)
    if text is None:
        return [Unreadable("It is not a CSV, TSV, Excel, XML or zip file, or it is damaged.")]
    if not is_markup:
        return _placed([delimited_tab(text, allowance, progress)])
    if not re.search(r"(?i)<(\w+:)?table\b", text):
        return [Unreadable("It is a web page with no table. Download the figures as CSV or XLSX.")]
    return _placed(page_tabs(text, allowance, progress))


def _is_page(head: str, data: bytes) -> bool:
    """A page can open with a long style sheet, and a feed can hold a page."""
    if re.search(r"<(\w+:)?(feed|entry)\b", head):
        return False
    return bool(_PAGE.search(head) or re.search(rb"(?i)<table\b", data[:MEGABYTE]))


def _decoded(data: bytes) -> str | None:
    """Only names could be in some other code page, and they are not read."""
    with suppress(Refused):
        return decode(data, padded=True)
    with suppress(Refused):
        return None if marked_encoding(data) else decode(data.decode("latin-1").encode(), padded=True)
    return None


def _placed(tabs: list[Tab]) -> list[Part]:
    if len(tabs) > 1:
        return [replace(tab, place=f"Tab {shown(tab.name)}") for tab in tabs]
    return [replace(tab, hidden=False) for tab in tabs if tab.rows] or [Unreadable("It is empty.")]


def _zip_parts(data: bytes, allowance: Allowance, depth: int, progress: Progress) -> list[Part]:
    if depth > _DEEPEST_ZIP:
        raise Refused("It has zips within zips. Unpack it first, and open the file inside.")
    files = unpacked(data, allowance, progress.part(0, 0.05))
    if "xl/workbook.xml" not in files:
        return _members(files, allowance, depth, progress.part(0.05, 1))
    return _workbook_parts(data, files, allowance, progress)


def _workbook_parts(
    data: bytes, files: dict[str, bytes], allowance: Allowance, progress: Progress
) -> list[Part]:
    """`files` are those inside an XLSX. An XLS has none."""
    from bill_estimator.tables.formats.workbooks import check_parts, workbook_tabs

    check_parts(files, allowance, progress.part(0.05, 0.3))
    files.clear()  # calamine unpacks them again, and needs the room
    return _placed(workbook_tabs(data, allowance, progress.part(0.3, 1)))


def _members(files: Mapping[str, bytes], allowance: Allowance, depth: int, progress: Progress) -> list[Part]:
    """They go by number, since files are named after accounts."""
    contents = [content for name, content in files.items() if not _EXTRAS.search(name)]
    if len(contents) == 1:
        return _parts_in(contents[0], allowance, depth + 1, progress)
    parts: list[Part] = []
    for number, (content, step) in enumerate(progress.shares(contents), 1):
        place = f"File {number} of {len(contents)}"
        try:
            inside = _parts_in(content, allowance, depth + 1, step)
        except Refused as refusal:
            raise Refused(f"{place}: {refusal}") from None
        parts += [replace(part, place=f"{place}, {part.place}" if part.place else place) for part in inside]
        rows = [row for part in inside if isinstance(part, Tab) for row in part.rows]
        allowance.keep(len(rows), sum(len(row.cells) for row in rows))
    return parts or [Unreadable("The zip has no file that holds usage.")]
