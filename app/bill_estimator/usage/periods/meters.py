"""Series of readings as meters with their periods."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, plain, rounded
from bill_estimator.tables.headings import Channel
from bill_estimator.tables.messages import counted, some
from bill_estimator.tables.units import BILLED_IN
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import Meter, Period
from bill_estimator.usage.periods.bills import bill_periods
from bill_estimator.usage.periods.channels import Channels, as_energy, gather
from bill_estimator.usage.periods.intervals import interval_periods
from bill_estimator.usage.periods.repeats import distinct
from bill_estimator.usage.series import Reading, Series

_PLACES = 6
_PLACES_FROM_GALLONS = 2  # as when a clerk types gallons
_TOO_LONG_A_CLIMB = 10  # real usage turns down within a year, or within a day
_WHY_UNUSED: dict[Channel, str] = {
    "net": "The energy delivered is used, and not the net.",
    "kwh_exported": "The usage is net, with the exports taken off already.",
    "generated": "The file says how much of it was sent to the grid.",
    "kw": "Outside a billing history, demand is worked out from each clock hour's usage.",
}

Readings = dict[Channel, list[Reading]]


def meters_of(found: Sequence[Series], rates: Rates, job: Job) -> tuple[Meter, ...]:
    gathered = gather(found, job.part(0, 0.4))
    usable = [channels for channels in gathered if channels.usage_figure]
    if not usable:
        raise Refused("It holds demand or generation, but no usage.")
    for stray in (channels for channels in gathered if not channels.usage_figure):
        sources = " and ".join(stray.sources.values())
        job.notice(
            "left_out", f"Demand or generation that goes with no meter's usage is left out: {sources}."
        )
    if len({channels.utility for channels in usable}) < len(usable):
        job.notice("several_meters", f"The file holds {len(usable)} sets of readings, which are kept apart.")
    meters = []
    for number, (channels, step) in enumerate(job.part(0.4, 1).shares(usable), 1):
        prefix = f"Meter {number} ({channels.utility}): " if len(usable) > 1 else ""
        meters.append(_meter(channels, rates, replace(step, prefix=prefix)))
    return tuple(meters)


def _meter(channels: Channels, rates: Rates, job: Job) -> Meter:
    readings = _checked(channels, job.part(0, 0.5))
    if channels.grain == "bills":
        periods = bill_periods(readings, job.part(0.5, 1))
    else:
        periods = interval_periods(readings, channels, rates, job.part(0.5, 1))
    if estimated := sum(reading.estimated for reading in readings["usage"]):
        job.notice("estimated", f"The file marks {counted(estimated, 'reading')} as estimated.")
    if _climbs(readings["usage"]):
        job.notice("rising", "Every figure is above the one before. Check that they are not meter readings.")
    places = _PLACES_FROM_GALLONS if channels.from_gallons else _PLACES
    return Meter(
        utility=channels.utility,
        unit=BILLED_IN[channels.utility],
        total=_trimmed(sum((period.usage for period in periods), ZERO), places),
        periods=tuple(_rounded(period, places) for period in periods),
        from_intervals=channels.grain != "bills",
    )


def _climbs(usage: Sequence[Reading]) -> bool:
    return len(usage) >= _TOO_LONG_A_CLIMB and all(one.value < two.value for one, two in pairwise(usage))


def _checked(channels: Channels, job: Job) -> Readings:
    """The usage, and whatever goes with it, in order and with nothing negative."""
    source = channels.usage_figure or "usage"
    usage = distinct(channels.readings[source], channels.grain, job.part(0, 0.6))
    if source == "kw":
        usage = as_energy(usage)
        job.notice("from_demand", "The file gives only kW. Each is taken as the average of its interval.")
    readings: Readings = {"usage": usage}
    used = [source]
    if "kw" in channels.readings and channels.grain == "bills":
        used.append("kw")
        readings["kw"] = distinct(channels.readings["kw"], channels.grain, job.part(0.6, 0.6))
        _refuse_negative(readings["kw"], "demand", job)
    has_negatives = any(reading.value < 0 for reading in usage)
    if sent := _exports(channels, source == "net", has_negatives, job):
        used.append(sent)
        exported = distinct(channels.readings[sent], channels.grain, job.part(0.6, 1))
        readings["kwh_exported"] = _unsigned(exported, job)
    if channels.utility != "electric" or sent:
        _refuse_negative(usage, "usage", job)
    elif source == "net" or has_negatives:
        text = "The usage is taken as net of generation, so what is below zero counts as sent to the grid."
        if source != "net" and channels.grain == "bills":
            lines = some([str(reading.line) for reading in usage if reading.value < 0])
            text += f" If line {lines} cancels a bill instead, remove it and that bill from the file."
        job.notice("net", text)
        readings["usage"] = [each._replace(value=max(ZERO, each.value)) for each in usage]
        readings["kwh_exported"] = [each._replace(value=max(ZERO, -each.value)) for each in usage]
    for figure, name in channels.sources.items():
        if figure not in used:
            job.notice("left_out", f"Not used: {name}. {_WHY_UNUSED[figure]}")
    return readings


def _exports(channels: Channels, is_net: bool, has_negatives: bool, job: Job) -> Channel | None:
    """Net usage has the exports taken off already, and they must not be credited twice."""
    if is_net:
        return None
    if "kwh_exported" in channels.readings:
        return "kwh_exported"
    if "generated" not in channels.readings or has_negatives:
        return None
    job.notice("generation", "All of the generation is taken as energy sent to the grid.")
    return "generated"


def _unsigned(exported: list[Reading], job: Job) -> list[Reading]:
    """Some utilities write every export with a minus sign."""
    if all(reading.value <= 0 for reading in exported):
        return [reading._replace(value=abs(reading.value)) for reading in exported]
    _refuse_negative(exported, "generation", job)
    return exported


def _refuse_negative(readings: Sequence[Reading], name: str, job: Job) -> None:
    for reading in readings:
        if reading.value < 0:
            raise Refused(f"{job.prefix}Line {reading.line} has negative {name}. Correct it, or remove it.")


def _rounded(period: Period, places: int) -> Period:
    figures = {name: _trimmed(value, places) for name, value in period.figures.items()}
    return replace(period, usage=_trimmed(period.usage, places), figures=figures)


def _trimmed(value: Decimal, places: int) -> Decimal:
    return Decimal(plain(rounded(value, places)))
