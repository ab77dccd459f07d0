"""The tabs of an XLSX or XLS workbook, as the rows of text that a CSV of each would give."""

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from bill_estimator.errors import Refused
from bill_estimator.tables.formats.rows import Row, Tab, trimmer
from bill_estimator.tables.limits import HAS_ENTITIES, TOO_MANY_CELLS, Allowance
from bill_estimator.tables.progress import Cancelled, Progress

_DAMAGED = "The workbook is damaged. Open it in Excel, and save it again as XLSX or CSV."
_LOCKED = "The workbook has a password. Open it in Excel, and save it without one."
_REFERENCE = re.compile(rb"""\b(?:r|ref)\s*=\s*["'](?:[A-Za-z]+[0-9]+:)?([A-Za-z]*)([0-9]+)""")
_HUGE_COUNT = re.compile(rb"""[cC]ount\s*=\s*["'][0-9]{9}""")

Cell = int | float | str | bool | time | date | datetime | timedelta


def workbook_tabs(data: bytes, allowance: Allowance, progress: Progress) -> list[Tab]:
    tabs = []
    with _opened(data) as workbook:
        listed = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        for each, step in progress.shares(listed):
            rows = _rows(workbook.get_sheet_by_name(each.name), allowance, step)
            tabs.append(Tab(rows, each.name, hidden=each.visible != SheetVisibleEnum.Visible))
    return [tab for tab in tabs if tab.rows]


def check_parts(parts: Mapping[str, bytes], allowance: Allowance, progress: Progress) -> None:
    """calamine sets memory aside for all that a tab claims to span, and ends the program if it cannot."""
    cells = 0
    for part, step in progress.shares(list(parts.values())):
        if b"<!DOCTYPE" in part or b"<!ENTITY" in part:
            raise Refused(HAS_ENTITIES)
        if b"<sst" in part[:1000] and _HUGE_COUNT.search(part):
            raise Refused(TOO_MANY_CELLS)
        if b"sheetData" in part:
            allowance.check_table(part.count(b"</row>") - 1, 0)
            cells += _area(part, step)
    allowance.check_table(0, cells)


def _area(tab: bytes, progress: Progress) -> int:
    start, end = tab.find(b"sheetData"), tab.rfind(b"sheetData")
    widest, last = b"", 0
    for count, match in enumerate(_REFERENCE.finditer(tab, start, end)):
        if count % 50_000 == 0:
            progress.report(match.start() / end)
        letters = match[1][:8].upper()
        if (len(letters), letters) > (len(widest), widest):
            widest = letters
        last = max(last, int(match[2][:12]))
    columns = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(widest)))
    return max(columns, 1) * last


@contextmanager
def _opened(data: bytes) -> Iterator[CalamineWorkbook]:
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            yield workbook
    except (KeyboardInterrupt, SystemExit, MemoryError, Cancelled, Refused):
        raise
    except PasswordError:
        raise Refused(_LOCKED) from None
    except BaseException:  # a panic in calamine is no Exception, and its class cannot be imported
        raise Refused(_DAMAGED) from None


def _rows(tab: CalamineSheet, allowance: Allowance, progress: Progress) -> list[Row]:
    if tab.start is None:
        return []
    allowance.check_table(tab.height - 1, tab.height * tab.width)
    rows, trim = [], trimmer()
    margin = [""] * tab.start[1]  # calamine gives the empty rows above, but not the empty columns before
    for line, cells in enumerate(tab.iter_rows(), 1):
        if line % 2000 == 0:
            progress.report(line / tab.total_height)
        if any(texts := trim([_text(cell) for cell in cells])):
            rows.append(Row(line, margin + texts))
    return rows


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        # Excel keeps 15 digits. The exponent marks the point as a decimal point, whatever other cells use.
        text = f"{cell:.15g}" if abs(cell) >= 1e-6 else "0"
        return f"{text}e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(cell, datetime):
        # Times that are filled down a column drift by a millisecond.
        return str((cell + timedelta(milliseconds=500)).replace(microsecond=0))
    return str(cell)
