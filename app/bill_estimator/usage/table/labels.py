"""What a row's other cells say: its meter, utility, unit and length, and whether it is estimated."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.units import Unit, Utility
from bill_estimator.tables.amounts import is_figure, is_missing
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.headings import (
    IMPORT,
    NOT_BILLED,
    TIERS,
    TIMES_OF_USE,
    USAGE,
    WORDS,
    Channel,
    Heading,
    flow_in,
)
from bill_estimator.tables.limits import MAX_SERIES, TOO_MANY_METERS
from bill_estimator.tables.messages import counted
from bill_estimator.tables.roles import UNUSED
from bill_estimator.tables.units import unit_in, utility_in, without_unit, words_of
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.zone import HOUR

_ESTIMATE = re.compile(r"(?i)^(e|est\.?)$|(?<!not )(?<!non-)\bestimat")
_YES = ("y", "yes", "true", "1", "x", "*")
_LENGTH = re.compile(
    r"(?P<count>[0-9]{1,5})(?:[.,]0*)?(?::(?P<minutes>[0-5][0-9])(?::00)?)? ?(?P<unit>[a-z]*)"
)
_DAYS = re.compile(r"(?i)([0-9]{1,3})([.,]0*)?( days?)?")
_MOST_CHANNELS = 12
_ROLES = {"days": "days", "length": "length", "quality": "estimated", "kind": "service", "meter": "meter"}
_SECONDS = {"s": 1, "m": 60, "h": HOUR}


class Label(NamedTuple):
    meter: tuple[str, ...]
    utility: Utility | None
    unit: Unit | None  # where a column of services names it
    units: tuple[tuple[int, Unit | str], ...]  # by column of units. Text is a unit that is not known
    flow: Channel | None
    part: tuple[str, str]


Key = tuple[str, ...]
Groups = dict[Label, list[Row]]


def with_label_roles(headings: Sequence[Heading], rows: Sequence[Row]) -> list[Heading]:
    return [
        each if each.said or each.role != UNUSED else replace(each, role=_guess(each, rows))
        for each in headings
    ]


def _guess(heading: Heading, rows: Sequence[Row]) -> str:
    if heading.topic not in ("unknown", *_ROLES):
        return UNUSED
    cells = set(column_of(rows, heading.column))
    if heading.topic in ("unknown", "quality") and _name_channels(cells):
        return "service"
    if heading.topic == "unknown":
        return "estimated" if any(map(_ESTIMATE.search, cells)) else UNUSED
    # A column headed Meter that changes on every row is the meter's reading.
    is_reading = heading.words == "meter" and len(cells) == len(rows) and all(map(is_figure, cells))
    return UNUSED if is_reading or not any(cells) else _ROLES[heading.topic]


def _name_channels(cells: set[str]) -> bool:
    """Whether they say what each row measures, as `kWh Delivered` and `Received` do."""
    if len(cells) > _MOST_CHANNELS:
        return False
    said = [words_of(cell) for cell in cells]
    rest = (WORDS["exported"].sub("", IMPORT.sub("", USAGE.sub("", without_unit(each)))) for each in said)
    # A status of "Received" on every row is no direction.
    telling = all(map(unit_in, said)) or len(set(map(flow_in, said))) > 1
    return telling and all(said) and not any(each.strip() for each in rest)


def grouped(rows: list[Row], headings: Sequence[Heading], dates: Sequence[int], job: Job) -> Groups:
    """The rows of each meter, utility, unit and direction. `dates` are the columns that say when."""
    telling = [each for each in headings if each.role in ("meter", "service", "unit")]
    keys = list(zip(*(_filled(each, rows) for each in telling), strict=True)) or [()] * len(rows)
    labels = {key: _label(telling, key) for key in dict.fromkeys(keys)}
    if len(set(labels.values())) > MAX_SERIES:
        raise Refused(TOO_MANY_METERS)
    labels |= _without_parts(labels, keys, rows, dates)
    if len(alike := set(labels.values())) == 1 and (only := alike.pop()):
        return {only: rows}
    groups: dict[Label | None, list[Row]] = {label: [] for label in labels.values()}
    homes = {key: groups[label] for key, label in labels.items()}
    for row, key in zip(job.each(rows), keys, strict=True):
        homes[key].append(row)
    if others := groups.get(None):
        text = f"{counted(len(others), 'row')}, the first on line {others[0].line}"
        job.notice("left_out", f"Rows of something else, such as sewer, steam or kVAR, are left out: {text}.")
    return {label: group for label, group in groups.items() if label}


def _filled(heading: Heading, rows: Sequence[Row]) -> list[str]:
    """A meter's number is often written only beside its first row, and a unit only beside a figure."""
    cells = column_of(rows, heading.column)
    given = {cell for cell in set(cells) if not is_missing(cell)}
    if len(given) == 1 and heading.role != "service":
        return [given.pop()] * len(cells)
    if heading.role == "meter":
        for index in range(1, len(cells)):
            cells[index] = cells[index] or cells[index - 1]
    return cells


def _label(headings: Sequence[Heading], cells: Sequence[str]) -> Label | None:
    by_role: dict[str, list[str]] = {"meter": [], "service": [], "unit": []}
    units = []
    for heading, cell in zip(headings, cells, strict=True):
        by_role[heading.role].append(words_of(cell))
        if heading.role == "unit" and not is_missing(cell):
            units.append((heading.column, unit_in(words_of(cell)) or cell))
    words = " ".join([*by_role["service"], *by_role["unit"]])
    if NOT_BILLED.search(words):
        return None
    # `Meter 12 - On-peak` and `Meter 12 - Off-peak` are one meter.
    names = " ".join(each for each in by_role["meter"] if re.search(r"\d.*(peak|shoulder)", each))
    meter = tuple(TIMES_OF_USE.sub("", each).strip() if each in names else each for each in by_role["meter"])
    times, tiers = (pattern.search(f"{words} {names}") for pattern in (TIMES_OF_USE, TIERS))
    part = times[0] if times else "", tiers[0] if tiers else ""
    named = {unit_in(each) for each in by_role["service"]} - {None}
    unit = named.pop() if len(named) == 1 else None
    return Label(meter, utility_in(words), unit, tuple(units), flow_in(words), part)


def _without_parts(
    labels: dict[Key, Label | None], keys: Sequence[Key], rows: Sequence[Row], dates: Sequence[int]
) -> dict[Key, Label]:
    """Where each interval has just one time of use, that only describes it. The rows then stay together."""
    if not any(label and any(label.part) for label in labels.values()):
        return {}
    wholes = {key: label._replace(part=("", "")) for key, label in labels.items() if label}
    numbers = {label: number for number, label in enumerate(wholes.values())}
    number_of = {key: numbers[label] for key, label in wholes.items()}
    parts: dict[tuple[object, ...], Key] = {}
    shared = 0
    for key, *when in zip(keys, *(column_of(rows, column) for column in dates), strict=True):
        first = parts.setdefault((number_of.get(key), *when), key)
        shared += labels[first] != labels[key]
    return {} if shared else wholes


def estimates(rows: Sequence[Row], headings: Sequence[Heading]) -> list[bool]:
    marked = [False] * len(rows)
    for heading in (each for each in headings if each.role in ("estimated", "service")):
        cells = column_of(rows, heading.column)
        asks = heading.role == "estimated" and (
            heading.topic != "quality" or re.search(r"\best", heading.words)
        )
        if yes := {cell for cell in set(cells) if _ESTIMATE.search(cell) or (asks and cell.lower() in _YES)}:
            marked = [before or cell in yes for before, cell in zip(marked, cells, strict=True)]
    return marked


def stated_days(rows: Sequence[Row], headings: Sequence[Heading]) -> list[int | None]:
    heading = next((each for each in headings if each.role == "days"), None)
    if heading is None:
        return [None] * len(rows)
    cells = {row.line: cell for row in rows if not is_missing(cell := row.cell(heading.column))}
    days = {line: int(match[1]) for line, cell in cells.items() if (match := _DAYS.fullmatch(cell))}
    fault = f"has no number of days in column {heading.letter}"
    if bad := [BadLine(line, fault) for line in cells if line not in days]:
        raise BadLines(bad)
    return [days.get(row.line) for row in rows]


def stated_seconds(rows: Sequence[Row], headings: Sequence[Heading]) -> list[int | None]:
    heading = next((each for each in headings if each.role == "length"), None)
    if heading is None:
        return [None] * len(rows)
    cells = column_of(rows, heading.column)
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
