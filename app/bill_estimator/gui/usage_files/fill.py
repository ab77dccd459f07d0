"""A usage file's periods into a service of the form. No Qt here."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from statistics import mode

from bill_estimator.figures import plain
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.parsing.dates import add_months, month_of
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.eligibility.notice import known_figure
from bill_estimator.tariff.schedule import Schedule
from bill_estimator.usage.model import Meter, Period

_WEEKDAY_PEAK, _YEAR_PEAK = "weekday_peak_kw", "year_peak_kw"


def by_month_billed(meter: Meter) -> Meter:
    """The form goes by bill dates, so days from December 16 to January 15 are January's there."""
    if mode(month_of(period.end) > period.month for period in meter.periods):
        return replace(
            meter, periods=tuple(replace(each, month=add_months(each.month, 1)) for each in meter.periods)
        )
    return meter


def beside(chosen: Meter, meters: Sequence[Meter]) -> list[Meter]:
    """The file's other utilities, where there is no doubt which meter is meant."""
    counts = Counter(meter.utility for meter in meters)
    return [each for each in meters if each.utility != chosen.utility and counts[each.utility] == 1]


def whole_months(meter: Meter) -> list[Period]:
    """Those of the latest twelve months, the later of any two that stand for one month."""
    whole = [period for period in meter.periods if period.whole]
    since = add_months(whole[-1].month, -11) if whole else date.max
    return list({period.month: period for period in whole if period.month >= since}.values())


def fill_bill(service: ServiceDraft, schedule: Schedule, meter: Meter, period: Period) -> None:
    """Figures that this schedule has no use for are kept too, so that Best rate needs no more typing."""
    catalog = schedule.catalog
    stale = [name for name, asked in catalog.inputs.items() if asked.monthly]
    service.values = {name: value for name, value in service.values.items() if name not in stale}
    service.values |= {name: plain(value) for name, value in _inputs(meter, period, schedule).items()}
    so_far = (
        each for each in meter.periods if each.month.year == period.month.year and each.month <= period.month
    )
    if peaks := [each.figures[_WEEKDAY_PEAK] for each in so_far if _WEEKDAY_PEAK in each.figures]:
        service.values[_YEAR_PEAK] = plain(max(peaks))
    service.part_month = None if period.whole else (period.start.isoformat(), period.end.isoformat())
    service.included, service.readings.in_use, service.origin = True, False, ""
    _tick_riders(service, schedule, [name for name, value in period.figures.items() if value])


def fill_year(service: ServiceDraft, schedule: Schedule, meter: Meter, bill_date: date) -> None:
    """Each month goes to the same month of the year ahead. The bill takes its own, or else the latest."""
    periods = whole_months(meter)
    fill_bill(
        service,
        schedule,
        meter,
        next((each for each in periods if each.month.month == bill_date.month), periods[-1]),
    )
    service.values.pop(_YEAR_PEAK, None)  # the twelve months settle it
    service.year = {}
    for period in periods:
        figures = _inputs(meter, period, schedule)
        figures |= {_YEAR_PEAK: period.figures[_WEEKDAY_PEAK]} if _WEEKDAY_PEAK in period.figures else {}
        for name, value in figures.items():
            service.year.setdefault(name, [""] * 12)[period.month.month - 1] = plain(value)
    _tick_riders(
        service, schedule, [name for name, months in service.year.items() if set(months) - {"", "0"}]
    )


def _inputs(meter: Meter, period: Period, schedule: Schedule) -> dict[str, Decimal]:
    """The input for a meter's usage is named after its unit."""
    catalog, figures = schedule.catalog, {meter.unit.lower(): period.usage, **period.figures}
    if meter.utility == "water":  # one provider's sheets can differ in their unit
        billed = "kgal" if "kgal" in schedule.inputs else "ccf" if "ccf" in schedule.inputs else meter.unit
        figures = {billed: parse_number(f"{plain(period.usage)} {meter.unit}", billed)}
    known = {name: known_figure(name, figures, catalog) for name in catalog.inputs}
    return {name: value for name, value in known.items() if value is not None}


def _tick_riders(service: ServiceDraft, schedule: Schedule, in_use: Collection[str]) -> None:
    for rider in schedule.riders:
        if any(name in in_use for name in rider.sheet.inputs):
            service.riders[rider.sheet.codes[0]] = True
