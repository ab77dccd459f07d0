"""What a row's other cells say: its meter, utility, unit and length, and whether it is estimated."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import Utility
from bill_estimator.usage.series import Channel
from bill_estimator.usage.table.amounts import is_missing
from bill_estimator.usage.table.headings import NOT_BILLED, Heading, flow_in
from bill_estimator.usage.units import Unit, unit_in, utility_in, words_of
from bill_estimator.usage.zone import HOUR

_ESTIMATE = re.compile(r"(?i)^(e|est\.?)$|(?<!not )(?<!non-)\bestimat")
_YES = ("y", "yes", "true", "1", "x", "*")
_LENGTH = re.compile(
    r"(?P<count>[0-9]{1,5})(?:[.,]0*)?(?::(?P<minutes>[0-5][0-9])(?::00)?)? ?(?P<unit>[a-z]*)"
)
_SECONDS = {"s": 1, "m": 60, "h": HOUR}


class Label(NamedTuple):
    meter: tuple[str, ...]
    utility: Utility | None
    unit: Unit | None
    flow: Channel | None


def grouped(rows: Sequence[Row], headings: Sequence[Heading], job: Job) -> dict[Label, list[Row]]:
    """The rows of each meter, utility, unit and direction."""
    telling = [each for each in headings if each.role in ("kind", "unit") or _tells_meters_apart(each, rows)]
    labels: dict[tuple[str, ...], Label | None] = {}
    groups: dict[Label | None, list[Row]] = {}
    for row in job.each(rows):
        cells = tuple([row.cell(each.column) for each in telling])
        if cells not in labels:
            labels[cells] = _label(telling, cells)
        groups.setdefault(labels[cells], []).append(row)
    if others := groups.get(None):
        job.notice(
            "left_out", f"Rows of something else, such as sewer or kVAR, are left out: {len(others):,}."
        )
    return {label: group for label, group in groups.items() if label}


def _tells_meters_apart(heading: Heading, rows: Sequence[Row]) -> bool:
    """A column headed Meter that changes on every row is the meter's reading."""
    if heading.role != "meter":
        return False
    cells = [row.cell(heading.column) for row in rows]
    # A number that is written only once, beside the first row, would split that row from the rest.
    return all(cells) and (len(set(cells)) < len(cells) or heading.words != "meter")


def _label(headings: Sequence[Heading], cells: Sequence[str]) -> Label | None:
    pairs = list(zip(headings, cells, strict=True))
    words = " ".join(words_of(cell) for heading, cell in pairs if heading.role != "meter")
    if NOT_BILLED.search(words):
        return None
    meter = tuple(cell for heading, cell in pairs if heading.role == "meter")
    units = {unit_in(words_of(cell)) for heading, cell in pairs if heading.role != "meter"} - {None}
    return Label(meter, utility_in(words), units.pop() if len(units) == 1 else None, flow_in(words))


def estimates(rows: Sequence[Row], headings: Sequence[Heading]) -> list[bool]:
    marked = [False] * len(rows)
    for heading in (each for each in headings if each.role in ("quality", "kind", "unknown")):
        cells = [row.cell(heading.column) for row in rows]
        asks = heading.role == "quality" and re.search(r"\best", heading.words)
        yes = {cell for cell in set(cells) if _ESTIMATE.search(cell) or (asks and cell.lower() in _YES)}
        marked = [before or cell in yes for before, cell in zip(marked, cells, strict=True)]
    return marked


def stated_days(rows: Sequence[Row], headings: Sequence[Heading]) -> list[int | None]:
    heading = next((each for each in headings if each.role == "days"), None)
    return [_days(row, heading) if heading else None for row in rows]


def _days(row: Row, heading: Heading) -> int | None:
    cell = row.cell(heading.column)
    if match := re.fullmatch(r"([0-9]{1,3})([.,]0*)?( days?)?", cell.lower()):
        return int(match[1])
    if is_missing(cell):
        return None
    raise Refused(f"Line {row.line}, column {heading.letter}, is not a number of days.")


def stated_seconds(rows: Sequence[Row], headings: Sequence[Heading]) -> list[int | None]:
    heading = next((each for each in headings if each.role == "length"), None)
    if heading is None:
        return [None] * len(rows)
    cells = [row.cell(heading.column) for row in rows]
    seconds = {cell: _seconds(cell, heading) for cell in set(cells)}
    return [seconds[cell] for cell in cells]


def _seconds(cell: str, heading: Heading) -> int | None:
    """None where the length is not plain. The spacing of the rows then gives it."""
    match = _LENGTH.fullmatch(cell.lower())
    if not match:
        return None
    count = int(match["count"])
    if match["minutes"]:
        return count * HOUR + int(match["minutes"]) * 60
    named = re.search(r"\b(sec|min|hour|hr)", f"{match['unit']} {heading.words}")
    if named:
        return count * _SECONDS[named[1][0]]
    return count * 60 if count in (5, 10, 15, 30, 60) else count if count in (900, 1800, HOUR) else None
