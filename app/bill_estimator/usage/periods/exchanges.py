"""A meter that is exchanged for another, whose readings go on from its own."""

from operator import attrgetter

from bill_estimator.parsing.dates import us_date
from bill_estimator.tables.bill_months import MONTH_LONG, SLACK
from bill_estimator.usage.job import Job
from bill_estimator.usage.periods.channels import Channels
from bill_estimator.usage.series import Reading
from bill_estimator.usage.zone import DAY, day_of

_WHEN = attrgetter("start", "end")


def with_exchanges_joined(meters: list[Channels], job: Job) -> list[Channels]:
    """Only where one meter ends and just one begins. Meters that run side by side stay apart."""
    first = {id(each): min(_usage(each), key=_WHEN) for each in meters}
    last = {id(each): max(_usage(each), key=_WHEN) for each in meters}
    pairs = [
        (old, new)
        for old in meters
        for new in meters
        if _is_alike(old, new) and _follows(first[id(new)], last[id(old)], old, new)
    ]
    sure = [(old, new) for old, new in pairs if sum(one is old or other is new for one, other in pairs) == 1]
    # The latest first, so that a meter which was exchanged twice ends up whole.
    for old, new in sorted(sure, key=lambda pair: first[id(pair[1])], reverse=True):
        day = us_date(day_of(first[id(new)].start, job.zone))
        job.notice(
            "meter_exchange", f"One meter's readings end where another's begin, on {day}. They are joined."
        )
        if old.grain == "bills":
            _join_split_bill(old, new)
        old.take(new)
    return [each for each in meters if not any(each is new for _, new in sure)]


def _usage(meter: Channels) -> list[Reading]:
    return meter.readings[meter.usage_figure or "usage"]


def _is_alike(old: Channels, new: Channels) -> bool:
    same = (old.utility, old.grain, old.zone, old.usage_figure) == (
        new.utility,
        new.grain,
        new.zone,
        new.usage_figure,
    )
    return same and old.meter != new.meter


def _follows(first: Reading, last: Reading, old: Channels, new: Channels) -> bool:
    if old.grain != "bills":
        return 0 <= first.start - last.end <= SLACK * DAY
    # The bill in which the exchange fell can have a row for each meter.
    shares_a_bill = first[:2] == last[:2] and min(len(_usage(old)), len(_usage(new))) > 1
    return shares_a_bill or (first.start > last.start and abs(first.start - last.end) <= SLACK * DAY)


def _join_split_bill(old: Channels, new: Channels) -> None:
    """The old meter's last row and the new one's first are one bill, if together they are a month at most."""
    start, end = max(_usage(old), key=_WHEN).start, min(_usage(new), key=_WHEN).end
    if round((end - start) / DAY) > MONTH_LONG[-1]:
        return
    for figure in old.readings.keys() & new.readings.keys():
        before, after = max(old.readings[figure], key=_WHEN), min(new.readings[figure], key=_WHEN)
        if (before.start, after.end) == (start, end):
            old.readings[figure].remove(before)
            new.readings[figure].remove(after)
            value = max(before.value, after.value) if figure == "kw" else before.value + after.value
            estimated = before.estimated or after.estimated
            old.readings[figure].append(before._replace(end=end, value=value, estimated=estimated))
