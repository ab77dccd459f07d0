"""Dates, times and ranges of them, as they stand in a cell."""

import re
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.parsing.dates import FIRST_YEAR, LAST_YEAR, date_of, month_number

HOUR, DAY = 3600, 86_400
ORDERS = ("mdy", "dmy", "ymd")
EPOCH = date(1970, 1, 1)

_EARLIEST, _LATEST = ((day - EPOCH).days * DAY for day in (date(FIRST_YEAR, 1, 1), date(LAST_YEAR, 12, 31)))
_EXCEL_EPOCH = date(1899, 12, 30)
_ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5,
    "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip

_NAME, _YEAR, _DAY = r"(?P<m>[a-z]{3,9})\.?", r"'?(?P<y>\d{4}|\d\d)", r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_DATES = [
    re.compile(form, re.ASCII)
    for form in (
        r"(?P<y>\d{4})[-/. ](?P<m>\d\d?|[a-z]{3,9})[-/. ](?P<d>\d\d?)",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        rf"{_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}",
        rf"{_DAY}\.?[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
        rf"{_NAME},?[-/ ]?{_YEAR}",
        r"(?P<y>\d{4})[-/ ](?P<m>\d\d?|[a-z]{3,9})",
        r"(?P<m>\d\d?)[-/](?P<y>\d{4})",
    )
]
_NUMBERED = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)", re.ASCII)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(
    r"""(?:^|,?\ |(?<=\d)t) (?P<hour>\d\d?)
        (?: :(?P<minute>\d\d?) (?: :(?P<second>\d\d?)(?P<fraction>\.\d+)? )? | (?=\ ?[ap]\.?m) )
        (?: [\ :]?(?P<half>[ap])\.?(?:\ ?m\.?)? )?
        (?: \ ?(?P<zone>z|utc|gmt|[ecmp][sd]?t) )?
        (?: \ ?(?P<sign>[-+])(?P<hours>0\d|1[0-4]):?(?P<minutes>[0-5]\d)? )? $""",
    re.VERBOSE | re.ASCII,
)
# A time of 24:00 or more, as where hours are filled down a column, is to Excel a date early in 1900.
EXCEL_DAY_ZERO = re.compile(r"(?:(?:1899|190\d)-\d\d-\d\d|\d\d?/\d\d?/(?:1899|190\d))(?:[ t]|$)")
_SINCE_1970 = re.compile(r"([0-9]{9,10})(?:[0-9]{3}|\.[0-9]*)?")
_THROUGH = re.compile(r" (?:to|through|thru|until) | ?[-–—~] ?")


class Stamp(NamedTuple):
    day: date | None = None
    seconds: int | None = None  # on the clock, from midnight: 24:00 is a whole day's worth
    offset: int | None = None  # seconds ahead of UTC, where the cell says
    whole_month: bool = False


def stamps_in(cell: str, order: str) -> tuple[Stamp, ...]:
    """One stamp, two for a range, or none. `order` is that of dates such as 1/2/25."""
    text = cell.lower().rstrip("*")
    if len(text) > 90:
        return ()
    if overflow := EXCEL_DAY_ZERO.match(text):
        text = text[overflow.end() :] or "0:00"
    if stamp := _stamp(text, order):
        return (stamp,)
    for dash in _THROUGH.finditer(text):
        if (end := _stamp(text[dash.end() :], order)) and (start := _start(text[: dash.start()], end, order)):
            return start, end
    return ()


def is_stamp(cell: str) -> bool:
    return any(stamps_in(cell, order) for order in ORDERS)


def numbered_stamp(cell: str) -> Stamp | None:
    """Excel's count of days, or the count of seconds since 1970, in a column that is headed as a date."""
    if len(cell) > 8 and cell.isdigit() and (instant := instant_in(cell)):
        return Stamp(EPOCH + timedelta(instant // DAY), instant % DAY, 0)
    if re.fullmatch(r"[3-7][0-9]{4}([.,][0-9]{1,20})?", cell):
        days, minutes = divmod(round(Decimal(cell.replace(",", ".")) * 1440), 1440)
        day = _EXCEL_EPOCH + timedelta(days)
        return Stamp(day, minutes * 60 or None) if day.year >= FIRST_YEAR else None
    if re.fullmatch(r"(19|20)[0-9]{4}", cell):
        return _stamp(f"{cell[:4]}-{cell[4:]}", "ymd")
    return None


def instant_in(text: str) -> int | None:
    """Seconds since 1970, to the minute, from those, from milliseconds, or from a time with its offset."""
    if match := _SINCE_1970.fullmatch(text):
        instant = int(match[1])
    else:
        day, seconds, offset, _ = _stamp(text[:90].lower(), "") or Stamp()
        if day is None or seconds is None or offset is None:
            return None
        instant = (day - EPOCH).days * DAY + seconds - offset
    return (instant + 30) // 60 * 60 if _EARLIEST <= instant <= _LATEST else None


def numbered_date(first: str, second: str, third: str, order: str) -> date | None:
    if not order or (order == "ymd" and len(third) == 4):
        return None
    parts = dict(zip(order, (first, second, third), strict=True))
    return date_of(parts["y"], parts["m"], parts["d"])


def _start(text: str, end: Stamp, order: str) -> Stamp | None:
    """In `Dec 5 - Jan 4, 2025` the first date takes its year from the second."""
    if end.day and not end.whole_month and re.fullmatch(r"[a-z]{3,9}\.? \d\d?", text):
        tried = (_stamp(f"{text} {year}", order) for year in (end.day.year, end.day.year - 1))
        return next((start for start in tried if start and start.day and start.day <= end.day), None)
    return _stamp(text, order)


def _stamp(text: str, order: str) -> Stamp | None:
    clock = _CLOCK.search(text)
    if not clock:
        return _date(text, order) if any(map(str.isdigit, text)) else None
    seconds = _seconds(clock)
    dated = _date(text[: clock.start()], order) if clock.start() else Stamp()
    if seconds is None or dated is None or dated.whole_month:
        return None
    if seconds == DAY and clock["fraction"] and clock["minute"] == "59":
        # A spreadsheet's midnight can fall a millisecond short.
        return Stamp(dated.day and dated.day + timedelta(1), 0, _offset(clock))
    return Stamp(dated.day, seconds, _offset(clock))


def _date(text: str, order: str) -> Stamp | None:
    text = _WEEKDAY.sub("", text).removesuffix(" at")
    if match := _NUMBERED.fullmatch(text):
        day = numbered_date(match[1], match[2], match[3], order)
        return Stamp(day) if day else None
    for form in _DATES:
        if match := form.fullmatch(text):
            day = date_of(match["y"], match["m"], match.groupdict().get("d", "1"))
            return Stamp(day, whole_month="d" not in form.groupindex) if day else None
    return None


def _seconds(clock: re.Match[str]) -> int | None:
    hour, minute, second = int(clock["hour"]), int(clock["minute"] or 0), int(clock["second"] or 0)
    if minute > 59 or second > 59 or (clock["half"] == "a" and hour > 12):
        return None
    if clock["half"] and hour <= 12:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    seconds = hour * HOUR + (minute + (second >= 30)) * 60
    return seconds if seconds <= DAY + HOUR else None


def _offset(clock: re.Match[str]) -> int | None:
    if clock["sign"]:
        size = int(clock["hours"]) * HOUR + int(clock["minutes"] or 0) * 60
        return -size if clock["sign"] == "-" else size
    return _ZONES[clock["zone"]] * HOUR if clock["zone"] in _ZONES else None


def named_month(cell: str) -> int | None:
    """`Jan`, and `26-Jan`, which is what a spreadsheet can make of `Jan 26`."""
    match = re.fullmatch(r"(?:\d\d?-)?([A-Za-z]+)\.?", cell)
    return month_number(match[1]) if match else None
