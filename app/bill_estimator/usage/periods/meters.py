"""Series of readings as meters with their periods."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, plain, rounded
from bill_estimator.tables.headings import Channel
from bill_estimator.tables.messages import counted, some
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.job import BadLine, Job
from bill_estimator.usage.model import Meter, Period
from bill_estimator.usage.periods.bills import bill_periods
from bill_estimator.usage.periods.channels import Channels, as_energy, gather
from bill_estimator.usage.periods.corrections import corrected
from bill_estimator.usage.periods.exchanges import with_exchanges_joined
from bill_estimator.usage.periods.intervals import interval_periods
from bill_estimator.usage.periods.repeats import distinct
from bill_estimator.usage.series import Reading, Series

_BILLED_IN = {"electric": "kWh", "gas": "therms"}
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
    if len(usable) > 1:
        usable = with_exchanges_joined(usable, job)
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
    places = channels.places
    return Meter(
        utility=channels.utility,
        unit=_BILLED_IN.get(channels.utility, job.water_unit),
        total=_trimmed(sum((period.usage for period in periods), ZERO), places),
        periods=tuple(_rounded(period, places) for period in periods),
        from_intervals=channels.grain != "bills",
    )


def _climbs(usage: Sequence[Reading]) -> bool:
    return len(usage) >= _TOO_LONG_A_CLIMB and all(one.value < two.value for one, two in pairwise(usage))


def _checked(channels: Channels, job: Job) -> Readings:
    """The usage, and whatever goes with it, in order and with nothing negative."""
    source = channels.usage_figure or "usage"
    may_be_net = channels.utility == "electric" and (
        source == "net" or "kwh_exported" not in channels.readings
    )
    given = _after_corrections(channels, source, may_be_net, job)
    usage = distinct(given[source], channels.grain, job.part(0, 0.6))
    if source == "kw":
        usage = as_energy(usage)
        job.notice("from_demand", "The file gives only kW. Each is taken as the average of its interval.")
    readings: Readings = {}
    used = [source]
    if given.get("kw") and channels.grain == "bills":
        used.append("kw")
        readings["kw"] = _not_negative(distinct(given["kw"], "bills", job.part(0.6, 0.6)), "demand", job)
    if may_be_net and (source == "net" or any(reading.value < 0 for reading in usage)):
        readings |= _net_apart(usage, source != "net" and channels.grain == "bills", job)
    else:
        readings["usage"] = _not_negative(usage, "usage", job)
        if sent := _exports(channels, job):
            used.append(sent)
            readings["kwh_exported"] = _unsigned(distinct(given[sent], channels.grain, job.part(0.6, 1)), job)
    for figure, name in channels.sources.items():
        if figure not in used:
            job.notice("left_out", f"Not used: {name}. {_WHY_UNUSED[figure]}")
    return readings


def _after_corrections(channels: Channels, source: Channel, may_be_net: bool, job: Job) -> Readings:
    """The readings, once any bills that were cancelled or corrected have been settled."""
    if channels.grain != "bills":
        return channels.readings
    bills, void = corrected(channels.readings[source], job, may_be_net=may_be_net)
    if not bills:
        raise Refused(f"{job.prefix}Every bill in it is cancelled.")
    # The files of a zip have lines of the same numbers.
    rows = {(bill.line, bill.start) for bill in channels.readings[source] if bill.line in void} - {
        (bill.line, bill.start) for bill in bills
    }
    others = {
        figure: [each for each in readings if (each.line, each.start) not in rows]
        for figure, readings in channels.readings.items()
    }
    return {**others, source: bills}


def _net_apart(net: list[Reading], could_be_corrections: bool, job: Job) -> Readings:
    """Net usage has the exports taken off already, so no other column of them is credited."""
    text = "The usage is taken as net of generation, so what is below zero counts as sent to the grid."
    if could_be_corrections:
        lines = some([str(reading.line) for reading in net if reading.value < 0])
        text += f" If line {lines} corrects a bill instead, give it that bill's dates."
    job.notice("net", text)
    return {
        "usage": [each._replace(value=max(ZERO, each.value)) for each in net],
        "kwh_exported": [each._replace(value=max(ZERO, -each.value)) for each in net],
    }


def _exports(channels: Channels, job: Job) -> Channel | None:
    if "kwh_exported" in channels.readings:
        return "kwh_exported"
    if "generated" not in channels.readings:
        return None
    job.notice("generation", "All of the generation is taken as energy sent to the grid.")
    return "generated"


def _unsigned(exported: list[Reading], job: Job) -> list[Reading]:
    """Some utilities write every export with a minus sign."""
    if all(reading.value <= 0 for reading in exported):
        return [reading._replace(value=abs(reading.value)) for reading in exported]
    return _not_negative(exported, "generation", job)


def _not_negative(readings: list[Reading], name: str, job: Job) -> list[Reading]:
    bad = [BadLine(reading.line, f"has negative {name}") for reading in readings if reading.value < 0]
    job.leave_out(bad, len(readings))
    return [reading for reading in readings if reading.value >= 0] if bad else readings


def _rounded(period: Period, places: int) -> Period:
    figures = {name: _trimmed(value, places) for name, value in period.figures.items()}
    return replace(period, usage=_trimmed(period.usage, places), figures=figures)


def _trimmed(value: Decimal, places: int) -> Decimal:
    return Decimal(plain(rounded(value, places)))
