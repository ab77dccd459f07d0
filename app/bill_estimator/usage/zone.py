"""Orangeburg's time zone, whatever the PC's. Windows has no zone files, so there they come from tzdata."""

from datetime import date, datetime, tzinfo
from zoneinfo import ZoneInfo

from bill_estimator.tables.dates import DAY as DAY
from bill_estimator.tables.dates import HOUR as HOUR

ORANGEBURG = ZoneInfo("America/New_York")


def midnight(day: date, zone: tzinfo = ORANGEBURG) -> int:
    """When `day` begins, in seconds since 1970."""
    return int(datetime(day.year, day.month, day.day, tzinfo=zone).timestamp())


def day_of(instant: int, zone: tzinfo = ORANGEBURG) -> date:
    return datetime.fromtimestamp(instant, zone).date()


def nearest_day(instant: int) -> date:
    """The day meant by a midnight, which in a file can be another zone's, or Greenwich's."""
    return day_of(instant + DAY // 2)
