"""The sheets of an XLSX workbook, as the rows of text that a CSV of each would give."""

import io
import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bill_estimator.errors import Refused
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job
from bill_estimator.usage.limits import HAS_ENTITIES, MAX_CELLS, TOO_MANY_CELLS

_DAMAGED = "The workbook is damaged. Open it in Excel, and save it again as XLSX or CSV."
_REFERENCE = re.compile(rb"""\b(?:r|ref)\s*=\s*["'](?:[A-Za-z]+[0-9]+:)?([A-Za-z]*)([0-9]+)""")
_HUGE_COUNT = re.compile(rb"""[cC]ount\s*=\s*["'][0-9]{9}""")

Cell = int | float | str | bool | time | date | datetime | timedelta


def sheets_in(data: bytes, parts: Mapping[str, bytes], job: Job) -> list[list[Row]]:
    """`parts` are the files inside the workbook. Hidden sheets are passed over."""
    _check(parts, job.part(0, 0.2))
    sheets = job.part(0.6, 1).shares(_cells(data))
    return [_rows(cells, step) for cells, step in sheets]


def _check(parts: Mapping[str, bytes], job: Job) -> None:
    """calamine sets memory aside for all that a sheet claims to span, and ends the program if it cannot."""
    cells = 0
    for part, _ in job.shares(list(parts.values())):
        if b"<!DOCTYPE" in part or b"<!ENTITY" in part:
            raise Refused(HAS_ENTITIES)
        if b"<sst" in part[:1000] and _HUGE_COUNT.search(part):
            raise Refused(TOO_MANY_CELLS)
        if b"sheetData" in part:
            cells += _area(part[part.find(b"sheetData") : part.rfind(b"sheetData")], job)
    if cells > MAX_CELLS:
        raise Refused(TOO_MANY_CELLS)


def _area(sheet: bytes, job: Job) -> int:
    widest, last = b"", 0
    for count, match in enumerate(_REFERENCE.finditer(sheet)):
        if count % 50_000 == 0:
            job.report(0)
        letters = match[1][:8].upper()
        if (len(letters), letters) > (len(widest), widest):
            widest = letters
        last = max(last, int(match[2][:12]))
    columns = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(widest)))
    return max(columns, 1) * last


def _cells(data: bytes) -> list[list[list[Cell]]]:
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return [
                workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                for sheet in workbook.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            ]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception, and its class cannot be imported
        raise Refused(_DAMAGED) from None


def _rows(cells: list[list[Cell]], job: Job) -> list[Row]:
    rows = (Row(line, [_text(cell) for cell in row]) for line, row in enumerate(job.each(cells), 1))
    return [row for row in rows if any(row.cells)]


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        # Excel keeps 15 digits. The exponent marks the point as a decimal point, whatever other cells use.
        text = f"{cell:.15g}" if abs(cell) >= 1e-6 else "0"
        return f"{text}e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return " ".join(str(cell).split())
