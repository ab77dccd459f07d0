"""Following a Green Button file's links, from each block of readings to its type and its meter."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bill_estimator.usage.green_button.feed import FeedEntry, Fields
from bill_estimator.usage.job import Job


@dataclass(frozen=True, repr=False)
class MeterReading:
    """The blocks of one kind of reading of one meter."""

    blocks: list[FeedEntry]
    kind: Fields  # of its ReadingType
    own: Fields  # what the blocks say themselves
    service: str
    meter: tuple[str, ...]


def meter_readings(entries: Sequence[FeedEntry], job: Job) -> list[MeterReading]:
    types, owners, points = (_Index(entries, name) for name in ("ReadingType", "MeterReading", "UsagePoint"))
    found: dict[tuple[object, ...], MeterReading] = {}
    for block in job.each([entry for entry in entries if entry.readings or entry.runs]):
        owner, own = owners.above(block), block.resources.get("IntervalBlock", {})
        kind = types.of(block, owner)
        path = owner.link("self") if owner else _before(block, "/IntervalBlock")
        key = path, own.get("servicePointId"), own.get("unitOfMeasure"), id(kind)
        if key not in found:
            point = points.above(owner or block)
            service = point.resources["UsagePoint"].get("kind", "") if point else ""
            meter = _tail(point.link("self")) if point else _before(owner or block, "/MeterReading")
            found[key] = MeterReading([], kind or {}, own, service, (meter, own.get("servicePointId", "")))
        found[key].blocks.append(block)
    return list(found.values())


class _Index:
    """The entries that hold one kind of resource, by every link that can lead to them."""

    def __init__(self, entries: Sequence[FeedEntry], name: str) -> None:
        self._name = name
        self._all = [entry for entry in entries if name in entry.resources]
        self._by_self = {_tail(entry.link("self")): entry for entry in self._all if entry.link("self")}
        self._by_related = {
            _tail(href): entry for entry in self._all for href in entry.links.get("related", [])
        }

    def above(self, entry: FeedEntry) -> FeedEntry | None:
        """The one that `entry` belongs to."""
        if self._name in entry.resources:
            return entry
        for path in _ancestry(entry):
            if found := self._by_self.get(path) or self._by_related.get(path):
                return found
        return self._all[0] if len(self._all) == 1 and not entry.link("up") else None

    def of(self, block: FeedEntry, owner: FeedEntry | None) -> Fields | None:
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


def _ancestry(entry: FeedEntry) -> Iterator[str]:
    for href in (entry.link("self"), entry.link("up")):
        path = _tail(href)
        while path:
            yield path
            path = path.rpartition("/")[0]


def _before(entry: FeedEntry, step: str) -> str:
    href = entry.link("self") or entry.link("up")
    return _tail(href.partition(step)[0]) if step in href else ""
