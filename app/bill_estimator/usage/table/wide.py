"""Tables with a row for each day and a column for each interval, turned into a row for each interval."""

import re
from collections.abc import Iterator, Sequence

from bill_estimator.errors import Refused
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job
from bill_estimator.usage.limits import MAX_ROWS, TOO_MANY_CELLS
from bill_estimator.usage.table.dates.date_cells import stamps_in
from bill_estimator.usage.table.headings import heading
from bill_estimator.usage.units import words_of
from bill_estimator.usage.zone import DAY, HOUR

_LABEL = re.compile(
    r"(?P<before>[a-z ]{0,24}?)[ _#]*"
    r"(?P<time>\d[\d:]*(?: ?[ap]\.?m\.?)?(?: ?(?:-|–|to) ?\d[\d:]*(?: ?[ap]m)?)?)"
    r"[ _]*(?P<after>\(?[a-z ]{0,20}\)?)"
)


def interval_columns(header: Sequence[str]) -> dict[int, re.Match[str]]:
    """The columns that are headed by a time of day or an interval's number, if there are a day's worth."""
    labels = {
        column: match for column, text in enumerate(header) if (match := _LABEL.fullmatch(text.lower()))
    }
    times = [match["time"] for match in labels.values()]
    if all(time.isdigit() for time in times):
        numbers = [int(time[:5]) for time in times]
        fits = len(numbers) > 1 and numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[-1] + 1))
    else:
        fits = all(stamps_in(time, "") for time in times)
    return labels if fits and len(labels) >= 23 else {}


def lengthened(header: list[str], rows: list[Row], job: Job) -> tuple[list[str], list[Row]]:
    labels = interval_columns(header)
    if not labels:
        return header, rows
    if len(rows) * len(labels) > MAX_ROWS:
        raise Refused(TOO_MANY_CELLS)
    # The day's total would otherwise compete with the intervals as the usage.
    others = [heading(column, text) for column, text in enumerate(header) if column not in labels]
    totals = [each for each in others if each.role in ("usage", "demand") and "date" not in each.words]
    kept = [each.column for each in others if each not in totals and each.words != "total"]
    words = {words_of(f"{label['before']} {label['after']}") for label in labels.values()}
    if len(words) > 1:
        raise Refused(
            "The columns for the times of day are not all headed alike, so they cannot be added up."
        )
    side, times = _times([label["time"] for label in labels.values()], said := words.pop())
    usage = re.sub(r"\b(he|hb|h|hr|hour|ending|beginning|interval)\b", "", said)
    if not usage.strip() and len(totals) == 1:
        usage = totals[0].words
    columns = dict(zip(labels, times, strict=True))
    long_header = [*(header[column] for column in kept), f"{side} time", f"usage {usage}"]
    return long_header, [each for row in job.each(rows) for each in _spread(row, len(header), kept, columns)]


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


def _spread(row: Row, width: int, kept: list[int], times: dict[int, str]) -> Iterator[Row]:
    shared = [row.cell(column) for column in kept]
    if any(row.cells[width:]):
        raise Refused(f"Line {row.line} has more cells than the header has.")
    if any(row.cell(column) for column in times):
        for column, time in times.items():
            yield Row(row.line, [*shared, time, row.cell(column)])
