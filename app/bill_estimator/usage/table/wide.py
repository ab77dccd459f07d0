"""Tables with a column for each interval or each month, turned into a row for each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import month_number
from bill_estimator.tables.amounts import is_figure
from bill_estimator.tables.dates import stamps_in
from bill_estimator.tables.formats.rows import Row
from bill_estimator.tables.headings import USED_FIGURES, Heading, heading, topic_of
from bill_estimator.tables.limits import MAX_ROWS, TOO_MANY_CELLS
from bill_estimator.tables.messages import some
from bill_estimator.tables.roles import UNUSED
from bill_estimator.tables.units import words_of
from bill_estimator.usage.job import BadLine, Job
from bill_estimator.usage.zone import DAY, HOUR

NOT_IN_FILE = -1
TOO_MANY_IN_ROW = "has more cells than the header (a figure like 1,200 must be in quotes)"
_NOT_USAGE = ("money", "other", "reference", "days", "register")
FEWEST_SPREAD = 6  # a bill's own row can hold five dates
_LABEL = re.compile(
    r"(?P<before>[a-z ]{0,24}?)[ _#]*"
    r"(?P<time>\d[\d:]*(?: ?[ap]\.?m\.?)?(?: ?(?:-|–|to) ?\d[\d:]*(?: ?[ap]m)?)?)"
    r"[ _]*(?P<after>\(?[a-z ]{0,20}\)?)"
)


def spread_columns(header: Sequence[str]) -> list[int]:
    """The columns that are headed by times of day, months or years, and all hold the same figure."""
    return list(_intervals(header)) or _months(header) or years_across(header)


def shaped(
    header: list[str], rows: list[Row], said: Mapping[int, str], job: Job
) -> tuple[list[Heading], list[Row]]:
    """Such columns have one heading between them, and one role."""
    spread = spread_columns(header)
    headings = [_told(heading(at, text), said.get(at)) for at, text in enumerate(header) if at not in spread]
    if not spread:
        return headings, rows
    role = next((said[at] for at in spread if at in said), None)
    text = f"{header[spread[0]]} to {header[spread[-1]]}"
    if role == UNUSED or any(each.role in USED_FIGURES for each in headings):
        return [*headings, Heading(spread[0], spread[0], text, "", "other", said=True)], rows
    if len(rows) * len(spread) > MAX_ROWS:
        raise Refused(TOO_MANY_CELLS)
    # The row's total would otherwise compete with its parts as the usage.
    totals = [each for each in headings if each.topic in ("usage", "demand") and "date" not in each.words]
    when, labels, words = _across(header, spread)
    if when in ("month", "date"):
        headings, rows = [_as_service(each, rows) for each in headings], _less_costs(rows, job)
    rows = _long_rows(
        rows, len(header), [each.column for each in headings], dict(zip(spread, labels, strict=True)), job
    )
    figure = heading(len(headings) + 1, f"usage {words or (totals[0].words if len(totals) == 1 else '')}")
    return [
        *_side_by_side(headings, totals),
        replace(heading(len(headings), when), in_file=NOT_IN_FILE),
        _told(replace(figure, in_file=spread[0], text=text), role),
    ], rows


def _across(header: list[str], spread: list[int]) -> tuple[str, list[str], str]:
    """A heading for what runs across, each column's time or month, and what else their headings say."""
    if intervals := _intervals(header):
        return _times_of_day(intervals)
    labels = [header[at] for at in spread]
    return "year" if years_across(header) else "month" if month_number(labels[0]) else "date", labels, ""


def _side_by_side(headings: list[Heading], totals: list[Heading]) -> list[Heading]:
    """As the other columns stand once the spread ones have been taken out."""
    return [
        replace(each, column=at, topic="other" if each in totals else each.topic)
        for at, each in enumerate(headings)
    ]


def _told(heading: Heading, role: str | None) -> Heading:
    return replace(heading, role=role, said=True) if role else heading


def _intervals(header: Sequence[str]) -> dict[int, re.Match[str]]:
    """The columns that are headed by a time of day or an interval's number, if there are a day's worth."""
    if len(header) < 23:
        return {}
    labels = {
        column: match for column, text in enumerate(header) if (match := _LABEL.fullmatch(text.lower()))
    }
    if len(labels) < 23:
        return {}
    times = [match["time"] for match in labels.values()]
    if all(time.isdigit() for time in times):
        numbers = [int(time[:5]) for time in times]
        fits = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[-1] + 1))
    else:
        fits = all(stamps_in(time, "") for time in times)
    return labels if fits else {}


def _months(header: Sequence[str]) -> list[int]:
    if len(header) < FEWEST_SPREAD or any(is_figure(text) for text in header):
        return []
    found = [at for at, text in enumerate(header) if month_number(text) or _is_day(text)]
    return found if len(found) >= FEWEST_SPREAD and 2 * len(found) > sum(map(bool, header)) else []


def years_across(header: Sequence[str]) -> list[int]:
    """`Month, 2025, 2026`."""
    found = [at for at, text in enumerate(header) if re.fullmatch(r"(19|20)\d\d", text)]
    return found if header and words_of(header[0]) == "month" else []


def _is_day(text: str) -> bool:
    return any(stamp.day for order in ("mdy", "dmy") for stamp in stamps_in(text, order))


def _as_service(heading: Heading, rows: Sequence[Row]) -> Heading:
    """Where months run across, each row begins with what it is, or with its year."""
    if heading.column or heading.topic != "unknown":
        return heading
    if all(re.fullmatch(r"(19|20)\d\d", row.cell(0)) for row in rows):
        return replace(heading, words="year")
    return replace(heading, topic="kind")


def _less_costs(rows: list[Row], job: Job) -> list[Row]:
    others = [row for row in rows if topic_of(words_of(row.cell(0))) in _NOT_USAGE]
    if lines := [str(row.line) for row in others]:
        job.notice("left_out", f"Rows of something else, such as cost, are left out (line {some(lines)}).")
    left_out = {row.line for row in others}
    return [row for row in rows if row.line not in left_out]


def _times_of_day(labels: Mapping[int, re.Match[str]]) -> tuple[str, list[str], str]:
    """A heading for the times, each time, and what else their headings say."""
    said = {words_of(f"{label['before']} {label['after']}") for label in labels.values()}
    if len(said) > 1:
        raise Refused(
            "The columns for the times of day are not all headed alike, so they cannot be added up."
        )
    side, times = _times([label["time"] for label in labels.values()], words := said.pop())
    return (
        f"{side} time",
        times,
        re.sub(r"\b(he|hb|h|hr|hour|ending|beginning|interval)\b", "", words).strip(),
    )


def _times(labels: list[str], words: str) -> tuple[str, list[str]]:
    """Whether the labels are starts or ends, where that is known, and each as a time of day."""
    side = "end" if re.search(r"\b(he|ending)\b", words) else ""
    if not labels[0].isdigit():
        return side, [re.sub(r" ?[-–] ?", " to ", label) for label in labels]
    # A day of 25 hours has more columns than the others use.
    steps = [step for step in (HOUR, 1800, 900, 600, 300) if DAY <= step * len(labels) <= DAY + HOUR]
    if not steps:
        raise Refused(f"It has {len(labels)} numbered columns, which do not divide a day evenly.")
    first = int(labels[0])
    ends = [(int(label) - first + 1) * steps[0] for label in labels]
    return "end", [f"{end // HOUR}:{end % HOUR // 60:02}" for end in ends]


def _long_rows(rows: list[Row], width: int, kept: list[int], times: dict[int, str], job: Job) -> list[Row]:
    """Each has the `kept` cells, a time and its figure."""
    job.leave_out([BadLine(row.line, TOO_MANY_IN_ROW) for row in rows if any(row.cells[width:])], len(rows))
    found = []
    for row in job.each(rows):
        if not any(row.cells[width:]) and any(row.cell(column) for column in times):
            shared = [row.cell(column) for column in kept]
            found += [Row(row.line, [*shared, time, row.cell(column)]) for column, time in times.items()]
    return found
