"""Green Button (ESPI) readings as series. Whatever is left out is named."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bill_estimator.errors import Refused
from bill_estimator.parsing import units
from bill_estimator.tables.limits import MAX_SERIES, TOO_MANY_METERS
from bill_estimator.tables.messages import shown
from bill_estimator.tables.units import unit_in, utility_in, words_of
from bill_estimator.usage.green_button import codes
from bill_estimator.usage.green_button.feed import (
    ESTIMATES,
    LONGEST_READING,
    Fields,
    Marks,
    Run,
    entries_in,
    part_of,
)
from bill_estimator.usage.green_button.links import MeterReading, meter_readings
from bill_estimator.usage.job import Job, NoUsage
from bill_estimator.usage.series import Reading, Series, grain_of, lengths_between, only_rises
from bill_estimator.usage.zone import DAY, HOUR

_NAMES = {"usage": "usage", "net": "net usage", "kwh_exported": "exports"}


def green_button_series(data: bytes, job: Job) -> list[Series]:
    found = meter_readings(entries_in(data, job.part(0, 0.95)), job.part(0.95, 1))
    if not found:
        raise NoUsage("It is XML, but holds no Green Button readings.")
    if len(found) > MAX_SERIES:
        raise Refused(TOO_MANY_METERS)
    causes = [_why_not(each) for each in found]
    wanted = [each for each, cause in zip(found, causes, strict=True) if not cause]
    series = []
    for each, _ in job.part(1, 1).shares(wanted):
        parts = list(_series(each, job))
        if cause := _why_passed_over(each, parts[0], wanted):
            causes.append(cause)
        else:
            series += parts
    left_out = "; ".join(dict.fromkeys(filter(None, causes)))
    if not series:
        raise NoUsage(f"It has no readings of usage, only {left_out}.")
    if left_out:
        job.notice("left_out", f"These are left out: {left_out}.")
    return series


def _why_not(reading: MeterReading) -> str:
    kind = reading.kind
    if kind.get("uom") in codes.NOT_USAGE:
        return f"readings of {codes.NOT_USAGE[kind['uom']]}"
    if reading.service not in ("", *codes.SERVICES) or (
        not reading.service and kind.get("commodity", "") not in ("", "0", *codes.COMMODITIES)
    ):
        return "readings of something other than electricity, gas or water"
    if kind.get("accumulationBehaviour") in codes.DIALS:
        return "the numbers on the meter's dials"
    if kind.get("flowDirection", "") not in codes.FLOWS:
        return f"readings in flow direction {shown(kind['flowDirection'][:9])}"
    if kind.get("dataQualifier", "") not in (*codes.PLAIN, codes.AVERAGE, codes.MAXIMUM):
        return "minimums, thresholds or lesser peaks"
    return ""


def _why_passed_over(reading: MeterReading, series: Series, wanted: Sequence[MeterReading]) -> str:
    """Blank, unless the meter has a better series than this, or its figures prove to be no usage."""
    kind = reading.kind
    uom, flow = kind.get("uom", ""), kind.get("flowDirection")
    if uom not in (*codes.UNITS, *codes.NO_UNIT) and any(
        each.kind.get("uom") in codes.UNITS for each in wanted
    ):
        return f"readings in {series.unit_text}, which is not known"
    kinds = [each.kind for each in wanted if each.meter == reading.meter]
    alike = [each for each in kinds if each.get("uom", "") == uom]
    if flow in codes.BOTH_WAYS and any(each.get("flowDirection") not in codes.BOTH_WAYS for each in alike):
        return "the total of both directions"
    beside = {each.get("dataQualifier", "") for each in alike if each.get("flowDirection") == flow}
    return (_why_not_demand if series.unit == units.WATT else _why_not_usage)(kind, series, beside)


def _why_not_usage(kind: Fields, series: Series, beside: set[str]) -> str:
    """`beside` are the qualifiers of the meter's series of the same unit and direction."""
    could_be_dials = kind.get("accumulationBehaviour") in codes.MOMENTARY and len(series.readings) > 2
    if could_be_dials and only_rises([each.value for each in series.readings]):
        return "the numbers on the meter's dials"
    is_lesser = kind.get("dataQualifier", "") not in codes.PLAIN and beside & {*codes.PLAIN}
    return "averages or peaks of usage" if is_lesser else ""


def _why_not_demand(kind: Fields, series: Series, beside: set[str]) -> str:
    """A bill's demand is its greatest. An interval's kW stand in for usage, so the average serves."""
    qualifier = kind.get("dataQualifier", "")
    if grain_of(series.readings) == "hours":
        return "each interval's peak demand" if qualifier == codes.MAXIMUM and beside - {qualifier} else ""
    if qualifier == codes.AVERAGE or (qualifier != codes.MAXIMUM and codes.MAXIMUM in beside):
        return "demand other than the greatest"
    return ""


def _series(reading: MeterReading, job: Job) -> Iterator[Series]:
    kind, own = reading.kind, reading.own
    uom, flow, named = kind.get("uom", ""), kind.get("flowDirection", ""), own.get("unitOfMeasure", "")
    unit = codes.UNITS.get(uom) or unit_in(words_of(named))
    unknown = shown(named[:40]) if named else "" if uom in codes.NO_UNIT else f"unit code {shown(uom[:9])}"
    whole = Series(
        meter=reading.meter,
        figure=codes.FLOWS[flow],
        unit=unit,
        utility=codes.SERVICES.get(reading.service)
        or codes.COMMODITIES.get(kind.get("commodity", ""))
        or utility_in(words_of(own.get("serviceType", ""))),
        readings=[],
        zone=job.zone,
        source=f"the readings of {'demand' if unit == units.WATT else _NAMES[codes.FLOWS[flow]]}",
        unit_text=unknown,
    )
    time, tier = part_of(kind)
    tier = f"{tier} quadrant {flow}" if flow in codes.QUADRANTS else tier
    for part, readings in _readings(reading, job).items():
        yield replace(whole, readings=readings, part=(part[0] or time, part[1] or tier))


def _readings(reading: MeterReading, job: Job) -> dict[tuple[str, str], list[Reading]]:
    """By time of use and tier, each with its length, its size and its quality."""
    stated = reading.kind.get("intervalLength") or reading.own.get("secondsPerInterval", "")
    # A month has no one length, whatever the file states.
    length = int(stated) if re.fullmatch(r"[1-9][0-9]{1,4}", stated) else 0
    marked: dict[Marks, list[Reading]] = {}
    for block in reading.blocks:
        for marks, readings in block.readings.items():
            marked.setdefault(marks, []).extend(readings)
        for marks, each in (each for run in block.runs for each in _in_turn(run, length, job)):
            marked.setdefault(marks, []).append(each)
    lengths = _lengths([each for readings in marked.values() for each in readings], length)
    power, by_default = _power(reading.kind), reading.kind.get("defaultQuality") in ESTIMATES
    parts: dict[tuple[str, str], list[Reading]] = {}
    for marks, readings in marked.items():
        if lengths:
            readings = [
                each._replace(end=max(each.end, each.start + lengths.get(each.start, 0))) for each in readings
            ]
        if power:
            readings = [each._replace(value=each.value.scaleb(power)) for each in readings]
        if by_default and not marks.has_quality:
            readings = [each._replace(estimated=True) for each in readings]
        parts.setdefault(marks.part, []).extend(readings)
    return parts


def _in_turn(run: Run, stated: int, job: Job) -> Iterator[tuple[Marks, Reading]]:
    length = stated or run.duration // run.count
    line = run.readings[0][2].line
    if (
        not 0 < length <= LONGEST_READING
        or length * run.count > (run.duration or 10 * LONGEST_READING) + HOUR
    ):
        raise Refused(f"The readings from line {line} have no times, and their block does not give them any.")
    if run.count > 1 and length > DAY + HOUR:
        job.notice("assumed_length", "Bills with no dates of their own are taken to be of equal length.")
    for position, marks, reading in run.readings:
        start = run.start + position * length
        yield marks, reading._replace(start=start, end=start + length)


def _lengths(readings: Sequence[Reading], stated: int) -> dict[int, int]:
    """By start, for those that give none."""
    lacking = [each.start for each in readings if each.end == each.start]
    if stated or not lacking:
        return dict.fromkeys(lacking, stated)
    spacing = lengths_between(each.start for each in readings)
    return {start: spacing[start] for start in lacking}


def _power(kind: Fields) -> int:
    text = kind.get("powerOfTenMultiplier") or "0"
    if not re.fullmatch(r"[-+]?(1[0-2]|[0-9])", text):
        raise Refused("Its ReadingType has a powerOfTenMultiplier that is not a whole number from −12 to 12.")
    return int(text)
