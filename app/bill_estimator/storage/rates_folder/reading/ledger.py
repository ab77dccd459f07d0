"""What the rates folder should hold: its values at some moment, brought up to date from the log."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.rates_folder.contents.office import OFFICE_VERSION, TABLES
from bill_estimator.storage.rates_folder.contents.values import Place, Values, is_office_file

MAX_ENTRY_BYTES = 100 * MEGABYTE
DAMAGE = (
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    RecursionError,
    OverflowError,
)  # in our own JSON

Step = tuple[str | None, str | None]  # a value before and after


@dataclass(frozen=True)
class LogEntry:
    """A change in the log, as far as values go."""

    steps: Mapping[Place, Step]
    time: datetime
    account: str = ""


@dataclass(frozen=True)
class Ledger:
    values: Values = field(default_factory=dict)
    log: frozenset[str] = frozenset()  # the names of the entries that `values` takes in
    replaced: frozenset[str] = frozenset()  # a digest of each value that one of them replaced
    latest: datetime | None = None  # when the last of them was made
    accepted: str = ""  # the last entry in which a supervisor took the whole folder as it stood

    def has_replaced(self, place: Place, value: str) -> bool:
        return _digest(place, value) in self.replaced

    def after(self, entries: Mapping[str, LogEntry], found: Values) -> "Ledger":
        """With those of `entries` that it has not taken in yet. `found` is what the folder holds now."""
        new = {name: entries[name] for name in sorted(entries.keys() - self.log)}
        steps: dict[Place, list[Step]] = {}
        for entry in new.values():
            for place, step in entry.steps.items():
                steps.setdefault(place, []).append(step)
        ends = {place: _end(self.values.get(place), made, found.get(place)) for place, made in steps.items()}
        replaced = {
            _digest(place, old) for place, made in steps.items() for old, _ in made if old is not None
        }
        times = [time for time in (self.latest, *(entry.time for entry in new.values())) if time]
        return Ledger(
            {place: value for place, value in {**self.values, **ends}.items() if value is not None},
            self.log.union(new),
            self.replaced | replaced,
            max(times, default=None),
            self.accepted,
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "values": [[*place, value] for place, value in sorted(self.values.items())],
            "log": sorted(self.log),
            "replaced": sorted(self.replaced),
            "latest": self.latest and self.latest.isoformat(),
            "accepted": self.accepted,
        }


def ledger_from(data: Mapping[str, Any]) -> Ledger:
    """Raises one of `DAMAGE` unless `data` is what `as_json` gives."""
    return Ledger(
        {_place(*row[:3]): checked_text(row[3]) for row in data["values"]},
        frozenset(map(checked_text, data["log"])),
        frozenset(map(checked_text, data["replaced"])),
        _time(data["latest"]) if data["latest"] else None,
        checked_text(data["accepted"]),
    )


def read_entries(log: Path, names: Iterable[str]) -> dict[str, LogEntry]:
    """Those that can be read. The Change log tab names the others."""
    entries = {}
    for name in names:
        try:
            data = json.loads(read_text(log / Path(name).name, MAX_ENTRY_BYTES))
            if data["version"] == OFFICE_VERSION:
                steps, account = dict(map(_step, data["edits"])), str(data.get("account", ""))
                entries[name] = LogEntry(steps, _time(data["time"]), account)
        except (Refused, *DAMAGE):
            continue
    return entries


def checked_text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    value.encode()  # JSON can spell half a character, which no file can hold
    return value


def _step(edit: Mapping[str, Any]) -> tuple[Place, Step]:
    old, new = (None if edit.get(side) is None else checked_text(edit[side]) for side in ("old", "new"))
    return _place(edit["file"], edit.get("section", ""), edit.get("key", "")), (old, new)


def _place(file: str, section: str, key: str) -> Place:
    place = Place(checked_text(file).lower(), checked_text(section), checked_text(key))
    if not is_office_file(place.file) or (place.file in TABLES) != bool(section or key):
        raise ValueError(place)
    return place


def _time(text: str) -> datetime:
    return datetime.fromisoformat(text).astimezone(UTC)


def _digest(place: Place, value: str) -> str:
    return hashlib.sha256(ascii((*place, value)).encode()).hexdigest()[:16]


def _end(start: str | None, steps: Sequence[Step], found: str | None) -> str | None:
    """Where the steps leave a value.

    1.0.0 names an entry by its own PC's clock, so the last by name need not be the last that was made. In any
    order, the end is the value that was reached more often than it was left.
    """
    last = steps[-1][1]
    if found == last:
        return last
    reached = Counter([start, *(new for _, new in steps)]) - Counter(old for old, _ in steps)
    return next((new for _, new in reversed(steps) if reached[new]), last)
