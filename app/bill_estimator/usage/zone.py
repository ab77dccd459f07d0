"""Days in a provider's time zone, whatever the PC's. On Windows the zones come from tzdata."""

from datetime import date, datetime, tzinfo
from zoneinfo import ZoneInfo

from bill_estimator.tables.dates import DAY as DAY
from bill_estimator.tables.dates import HOUR as HOUR

ORANGEBURG = ZoneInfo("America/New_York")


def midnight(day: date, zone: tzinfo) -> int:
    """When `day` begins, in seconds since 1970."""
    return int(datetime(day.year, day.month, day.day, tzinfo=zone).timestamp())


def day_of(instant: int, zone: tzinfo) -> date:
    return datetime.fromtimestamp(instant, zone).date()


def nearest_day(instant: int, zone: tzinfo) -> date:
    """The day meant by a midnight, which in a file can be another zone's, or Greenwich's."""
    return day_of(instant + DAY // 2, zone)
