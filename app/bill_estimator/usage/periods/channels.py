"""Which series belong to one meter, whichever columns, links or files they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta, tzinfo
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.parsing.units import Unit, Utility
from bill_estimator.tables.headings import Channel
from bill_estimator.tables.limits import MAX_METERS, MAX_SERIES, TOO_MANY_METERS
from bill_estimator.usage.job import Job
from bill_estimator.usage.periods.billed_units import PLACES, in_water_unit, settle
from bill_estimator.usage.periods.parts import with_parts_added
from bill_estimator.usage.series import Grain, Reading, Series, grain_of
from bill_estimator.usage.zone import DAY, HOUR, midnight, nearest_day


@dataclass
class Channels:
    """The readings of one meter, in kWh, kW, therms, or the unit that water is billed in."""

    meter: tuple[str, ...] = field(repr=False)
    utility: Utility
    grain: Grain
    zone: tzinfo
    place: str
    readings: dict[Channel, list[Reading]] = field(repr=False)
    sources: dict[Channel, str]  # for messages
    places: int  # the decimal places that its figures are rounded to
    by_clock: bool

    @property
    def usage_figure(self) -> Channel | None:
        choices: list[Channel] = ["usage", "net", "kw"] if self.grain == "hours" else ["usage", "net"]
        return next((figure for figure in choices if figure in self.readings), None)

    def same_meter(self, other: "Channels") -> bool:
        mine = (self.meter, self.utility, self.grain, self.zone)
        return mine == (other.meter, other.utility, other.grain, other.zone)

    def contradicts(self, other: "Channels") -> bool:
        """Two downloads of one meter agree where they overlap, and two meters do not."""
        for figure in self.readings.keys() & other.readings.keys():
            theirs = {each.start: each.value for each in other.readings[figure]}
            shared = [each for each in self.readings[figure] if each.start in theirs]
            shared = [each for each in shared if each.value or theirs[each.start]]
            if 2 * sum(each.value != theirs[each.start] for each in shared) > len(shared):
                return True
        return False

    def take(self, other: "Channels") -> None:
        self.places = min(self.places, other.places)
        self.by_clock |= other.by_clock
        self.sources = other.sources | self.sources
        for figure, readings in other.readings.items():
            self.readings.setdefault(figure, []).extend(readings)


def gather(found: Sequence[Series], job: Job) -> list[Channels]:
    if len(found) > MAX_SERIES:
        raise Refused(TOO_MANY_METERS)
    # A file's own figures are put together first, so that its exports stay with its usage.
    parts: list[Channels] = []
    for series, step in job.shares(with_parts_added(found, job.part(0, 0))):
        part = _channels(series, step)
        mates = (each for each in reversed(parts) if each.place == part.place and each.same_meter(part))
        mate = next(mates, None)
        if mate and series.figure not in mate.readings:
            mate.take(part)
        else:
            parts.append(part)
    return _with_strays(_joined(parts, job.part(1, 1)))


def _joined(parts: Sequence[Channels], job: Job) -> list[Channels]:
    meters: list[Channels] = []
    for part, _ in job.shares(parts):
        if mate := next(
            (each for each in meters if each.same_meter(part) and not each.contradicts(part)), None
        ):
            mate.take(part)
        else:
            meters.append(part)
        if len(meters) > MAX_METERS:
            raise Refused(TOO_MANY_METERS)
    return meters


def _with_strays(meters: list[Channels]) -> list[Channels]:
    """Exports and demand belong to the file's only meter, unless they name another."""
    owners = [each for each in meters if each.usage_figure and each.utility == "electric"]
    if len(owners) != 1:
        return meters
    owner, kept = owners[0], []
    for each in meters:
        fits = (each.utility, each.grain) == ("electric", owner.grain) and not (
            any(each.meter) and any(owner.meter)
        )
        if fits and not each.readings.keys() & owner.readings.keys():
            owner.take(each)
        else:
            kept.append(each)
    return kept


def _channels(series: Series, job: Job) -> Channels:
    utility, unit = settle(series, job)
    unit, places = in_water_unit(unit, job) if utility == "water" else (unit, PLACES)
    grain, readings, figure = grain_of(series.readings), series.readings, series.figure
    if grain != "hours" or unit.size != 1:
        readings = [_converted(reading, unit, grain, job.zone) for reading in job.each(readings)]
    if unit.measure == "power" and figure in ("kwh_exported", "generated"):
        readings = as_energy(readings)
    elif unit.measure == "power":
        figure = "kw"
    return Channels(
        series.meter,
        utility,
        grain,
        series.zone,
        series.place,
        {figure: list(readings)},
        {figure: series.source},
        places=places,
        by_clock=series.by_clock,
    )


def _converted(reading: Reading, unit: Unit, grain: Grain, zone: tzinfo) -> Reading:
    start, end = reading.start, reading.end
    if grain == "bills" or (grain == "days" and end - start >= DAY - HOUR):
        first = nearest_day(start, zone)
        start, end = midnight(first, zone), midnight(max(nearest_day(end, zone), first + timedelta(1)), zone)
    return Reading(start, end, reading.value * unit.size, *reading[3:])


def as_energy(readings: Sequence[Reading]) -> list[Reading]:
    """The kWh of readings that are each an interval's average kW."""
    return [each._replace(value=each.value * (each.end - each.start) / Decimal(HOUR)) for each in readings]
