"""One meter's times of use or tiers, each a series of its own, as the whole that they make."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from bill_estimator.usage.job import Job
from bill_estimator.usage.periods.repeats import distinct
from bill_estimator.usage.series import Reading, Series, grain_of


def with_parts_added(found: Sequence[Series], job: Job) -> list[Series]:
    figures: dict[tuple[object, ...], list[Series]] = {}
    for series in found:
        figures.setdefault((series.place, series.meter, series.figure, series.unit), []).append(series)
    return [series for alike, step in job.shares(list(figures.values())) for series in _whole(alike, step)]


def _whole(alike: list[Series], job: Job) -> list[Series]:
    """Times of use add up to the whole, and so do tiers. Each time takes just one of the three."""
    wholes = [each for each in alike if not any(each.part)]
    if len(wholes) == len(alike):
        return wholes
    covered = {reading[:2] for each in wholes for reading in each.readings}
    is_demand = bool(alike[0].unit and alike[0].unit.measure == "power")
    readings: list[Reading] = []
    for parts in _families(alike):
        added = _added((distinct(each, grain_of(each), job) for each in parts.values()), is_demand)
        new = [reading for reading in added if reading[:2] not in covered]
        covered.update(reading[:2] for reading in new)
        readings += new
        if len(new) < len(added):
            job.notice(
                "left_out", "Readings by time of use or by tier are left out where their whole is given."
            )
        if new and not is_demand:
            text = f"{len(parts)} times of use or tiers are added together."
            job.notice(
                "column", text if len(parts) > 1 else "The readings are of one time of use or tier alone."
            )
    first = next(each for each in alike if any(each.part))
    return [*wholes, replace(first, readings=readings, part=("", ""))] if readings else wholes


def _families(alike: list[Series]) -> Iterable[dict[tuple[str, str], list[Reading]]]:
    """The readings of each time of use, apart from those of each tier, and from those that have both."""
    families: dict[tuple[bool, ...], dict[tuple[str, str], list[Reading]]] = {}
    for each in alike:
        if any(each.part):
            family = families.setdefault(tuple(map(bool, each.part)), {})
            family.setdefault(each.part, []).extend(each.readings)
    return families.values()


def _added(parts: Iterable[list[Reading]], is_demand: bool) -> list[Reading]:
    """The demand of the whole is its parts' greatest."""
    by_time: dict[tuple[int, int], Reading] = {}
    for reading in (reading for readings in parts for reading in readings):
        if before := by_time.get(reading[:2]):
            value = max(before.value, reading.value) if is_demand else before.value + reading.value
            reading = before._replace(value=value, estimated=before.estimated or reading.estimated)
        by_time[reading[:2]] = reading
    return list(by_time.values())
