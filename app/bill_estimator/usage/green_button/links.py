"""Green Button (ESPI) entries as series: each block of readings is followed to its type and its meter."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.usage import units
from bill_estimator.usage.green_button.feed import Entry, Fields, entries_in
from bill_estimator.usage.job import Job, NoUsage
from bill_estimator.usage.model import Utility
from bill_estimator.usage.series import Channel, Reading, Series, lengths_between, only_rises

# The codes are ESPI's.
_UNITS = {
    "72": units.WH,
    "38": units.KW.times(Decimal("0.001")),
    "169": units.THERM,
    "132": units.THERM.times(Decimal("0.00001")),
    "119": units.CUBIC_FOOT,
    "42": units.CUBIC_METER,
    "128": units.GALLON,
}
_NO_UNIT = ("", "0")
_FLOWS: dict[str, Channel] = {"": "usage", "0": "usage", "1": "usage", "4": "net", "19": "kwh_exported"}
_SERVICES: dict[str, Utility] = {"0": "electric", "1": "gas", "2": "water"}
_COMMODITIES: dict[str, Utility] = {"1": "electric", "2": "electric", "7": "gas", "9": "water"}
_REGISTERS = ("1", "2", "3", "9")


def green_button_series(data: bytes, job: Job) -> list[Series]:
    entries = entries_in(data, job.part(0, 0.95))
    types, owners, points = (_Index(entries, name) for name in ("ReadingType", "MeterReading", "UsagePoint"))
    blocks: dict[tuple[str, ...], list[Entry]] = {}
    for block in job.part(0.95, 1).each([entry for entry in entries if entry.readings]):
        owner = owners.above(block)
        own = block.resources.get("IntervalBlock", {})
        path = owner.link("self") if owner else _before(block, "/IntervalBlock")
        key = (path, own.get("servicePointId", ""), own.get("unitOfMeasure", ""))
        blocks.setdefault((*key, str(id(types.of(block, owner)))), []).append(block)
    if not blocks:
        raise NoUsage("It is XML, but holds no Green Button readings.")
    found = [_series(group, types, owners, points) for group in blocks.values()]
    if not any(found):
        raise NoUsage("Its readings are not of electricity, gas or water used, in a unit that is billed.")
    if not all(found):
        job.notice("left_out", "Readings of something other than usage, such as voltage, are left out.")
    return [series for series in found if series]


class _Index:
    """The entries that hold one kind of resource, by every link that can lead to them."""

    def __init__(self, entries: Sequence[Entry], name: str) -> None:
        self._name = name
        self._all = [entry for entry in entries if name in entry.resources]
        self._by_self = {_tail(entry.link("self")): entry for entry in self._all if entry.link("self")}
        self._by_related = {
            _tail(href): entry for entry in self._all for href in entry.links.get("related", [])
        }

    def above(self, entry: Entry) -> Entry | None:
        """The one that `entry` belongs to."""
        if self._name in entry.resources:
            return entry
        for path in _ancestry(entry):
            if found := self._by_self.get(path) or self._by_related.get(path):
                return found
        return self._all[0] if len(self._all) == 1 and not entry.link("up") else None

    def of(self, block: Entry, owner: Entry | None) -> Fields | None:
        """The fields of the one that a block, or its owner, links to."""
        links = []
        for entry in filter(None, (block, owner)):
            if self._name in entry.resources:
                return entry.resources[self._name]
            links += [_tail(href) for href in entry.links.get("related", []) if self._name in href]
        linked = [self._by_self.get(href) for href in links]
        linked.append(self._by_related.get(_tail(owner.link("self"))) if owner else None)
        if found := next(filter(None, linked), None):
            return found.resources[self._name]
        # With no link at all, there is still nothing to choose between if the file has only one.
        return self._all[0].resources[self._name] if len(self._all) == 1 and not links else None


def _tail(href: str) -> str:
    """One file can give the same address both in full and from the server's root."""
    return re.sub(r"^(https?://[^/]*)?(.*/resource)?/?", "", href[:2000])


def _ancestry(entry: Entry) -> Iterator[str]:
    for href in (entry.link("self"), entry.link("up")):
        path = _tail(href)
        while path:
            yield path
            path = path.rpartition("/")[0]


def _before(entry: Entry, step: str) -> str:
    href = entry.link("self") or entry.link("up")
    return _tail(href.partition(step)[0]) if step in href else ""


def _series(blocks: list[Entry], types: _Index, owners: _Index, points: _Index) -> Series | None:
    owner = owners.above(blocks[0])
    point = points.above(owner or blocks[0])
    kind = types.of(blocks[0], owner) or {}
    own = blocks[0].resources.get("IntervalBlock", {})
    service = point.resources["UsagePoint"].get("kind", "") if point else ""
    figure, uom = _FLOWS.get(kind.get("flowDirection", "")), kind.get("uom", "")
    if not figure or uom not in (*_UNITS, *_NO_UNIT) or service not in (*_SERVICES, ""):
        return None
    stated_length = kind.get("intervalLength") or own.get("secondsPerInterval", "")
    readings = _with_lengths([each for block in blocks for each in block.readings], stated_length)
    if kind.get("accumulationBehaviour") in _REGISTERS and only_rises([each.value for each in readings]):
        return None
    if power := _power(kind):
        readings = [each._replace(value=each.value.scaleb(power)) for each in readings]
    meter = _tail(point.link("self")) if point else _before(owner or blocks[0], "/MeterReading")
    return Series(
        meter=(meter, own.get("servicePointId", "")),
        figure=figure,
        unit=_UNITS.get(uom) or units.unit_in(units.words_of(own.get("unitOfMeasure", ""))),
        utility=_SERVICES.get(service)
        or _COMMODITIES.get(kind.get("commodity", ""))
        or units.utility_in(units.words_of(own.get("serviceType", ""))),
        readings=readings,
    )


def _power(kind: Fields) -> int:
    text = kind.get("powerOfTenMultiplier") or "0"
    if not re.fullmatch(r"[-+]?(1[0-2]|[0-9])", text):
        raise Refused("Its ReadingType has a powerOfTenMultiplier that is not a whole number from −12 to 12.")
    return int(text)


def _with_lengths(readings: list[Reading], stated: str) -> list[Reading]:
    if all(each.end > each.start for each in readings):
        return readings
    starts = [each.start for each in readings]
    # A month has no one length, whatever the file states.
    if re.fullmatch(r"[1-9][0-9]{1,4}", stated):
        lengths = dict.fromkeys(starts, int(stated))
    else:
        lengths = lengths_between(starts)
    return [
        each if each.end > each.start else each._replace(end=each.start + lengths[each.start])
        for each in readings
    ]
