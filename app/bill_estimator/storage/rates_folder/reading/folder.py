"""Reading the rates folder, which may be a share that is missing, hanging or holding a broken file."""

import hashlib
import os
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.phrases import Phrase, long_date, say
from bill_estimator.storage.places import home, local_rates_folder, rates_folder
from bill_estimator.storage.rates_folder.contents.cache import checked_office
from bill_estimator.storage.rates_folder.contents.office import BOOKS, LOG, NAMED_FILES, Files, Office
from bill_estimator.storage.rates_folder.contents.values import values_of, with_values
from bill_estimator.storage.rates_folder.reading.last_good import LastGood, keep_copy, read_copy
from bill_estimator.storage.rates_folder.reading.ledger import Ledger, read_entries
from bill_estimator.storage.rates_folder.reading.losses import (
    Audit,
    Loss,
    audit,
    looks_like_a_copy,
    unsettled_conflicts,
)
from bill_estimator.storage.rates_folder.reading.record import RECORD, UNSETTLED
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot, is_conflict_copy, take_snapshot
from bill_estimator.storage.rates_folder.reading.usable_files import UsableFiles, usable_files
from bill_estimator.storage.settings import load_settings

PATIENCE_SECONDS = 4.0
CLOCK_TOLERANCE = timedelta(minutes=5)  # what a Windows domain allows
# A share's cache can hide a new file for ten seconds. The PC that dated the save may have a clock of its own.
NEW_FILE_GRACE = CLOCK_TOLERANCE


@dataclass(frozen=True)
class Fetched:
    """What one look at the folder found. `files` is None when there was no answer or no folder."""

    files: Files | None
    trouble: str = ""  # with the folder as a whole
    unreadable: dict[str, list[str]] = field(default_factory=dict)
    audit: Audit = field(default_factory=lambda: Audit(Ledger()))
    snapshot: Snapshot | None = None
    clock: str = ""  # says so, if this PC's is behind the log
    conflicts: dict[str, list[str]] = field(default_factory=dict)  # conflict copies that need a supervisor
    is_early: bool = False  # `files` has some that were saved so lately that the share does not show them yet

    @property
    def is_untidy(self) -> bool:
        """A save was cut short, or the flag for 1.0.0 is not as it should be."""
        if not (snapshot := self.snapshot) or self.is_early:
            return False
        # A folder of books made only for the flag would be in the way of putting the old one back.
        lacks_books = BOOKS not in snapshot.spelled and any(
            each.place.file.startswith(BOOKS) for each in self.audit.lost
        )
        wants_flag = self.audit.is_recorded and not lacks_books
        return bool(snapshot.unfinished) or snapshot.flag != (UNSETTLED if wants_flag else None)


NO_ANSWER = Fetched(None, "it is not answering")


@dataclass(frozen=True)
class LoadedOffice:
    office: Office
    trouble: str = ""  # for the clerk; the bill carries a shorter notice of its own
    causes: Mapping[str, list[str]] = field(default_factory=dict)  # by file, as the folder spells it
    fetched: Fetched = NO_ANSWER
    awaits_choice: bool = False  # the trouble is an ordinance that both the office and the release have
    has_only_strays: bool = False
    folder: Path = field(default_factory=Path)
    is_folder_unknown: bool = False  # the settings that named it are lost

    @property
    def harmless(self) -> str:
        """What is amiss but changes no bill, for a supervisor who is looking."""
        if not (snapshot := self.fetched.snapshot):
            return ""
        notes = []
        strays = (name for name in sorted(snapshot.spelled) if _is_stray(name))
        if copies := [snapshot.spelled[name] for name in strays if name not in self.fetched.conflicts]:
            notes.append(f"Strays, which no counter reads: {', '.join(copies)}.")
        if gone := self.fetched.audit.ledger.log - snapshot.log:
            notes.append(f"Entries that the change log no longer has: {len(gone)}.")
        return " ".join(notes)


def _is_stray(name: str) -> bool:
    """Among the tables. A stray book is known by its sheets, whatever it is called."""
    is_conflict = any(is_conflict_copy(name, original) for original in (*NAMED_FILES, RECORD))
    return "/" not in name and (is_conflict or looks_like_a_copy(name))


def this_pcs_office() -> LoadedOffice:
    """From the folder that the settings name. `trouble` also tells of any damage to them."""
    settings, damage = load_settings()
    loaded = read_office(rates_folder(settings.rates_folder))
    if settings.rates_folder is None:
        loaded = with_folder_unknown(loaded)
    return replace(loaded, trouble=f"{damage} {loaded.trouble}".strip())


def with_folder_unknown(loaded: LoadedOffice) -> LoadedOffice:
    caution = say("This PC's settings were damaged, so these may not be the office's current rates.")
    trouble = (
        f"This PC's settings were damaged, so it cannot tell which rates folder is the office's. It prices "
        f"from {loaded.folder}, and every bill warns, until someone chooses the folder under File, Settings."
    )
    return replace(loaded, office=_cautioned(loaded.office, caution), trouble=trouble, is_folder_unknown=True)


def read_office(folder: Path) -> LoadedOffice:
    return settle(folder, fetch_patiently(folder))


def fetch_patiently(folder: Path, seconds: float = PATIENCE_SECONDS) -> Fetched:
    """A call into a dead share cannot be interrupted, so it gets a thread that nothing has to wait for."""
    found: list[Fetched] = []
    thread = threading.Thread(target=lambda: found.append(fetch(folder)), daemon=True)
    thread.start()
    thread.join(seconds)
    return found[0] if found else NO_ANSWER


def fetch(folder: Path) -> Fetched:
    copy = read_copy(_copy_path(folder))
    try:
        snapshot = take_snapshot(folder)
    except Refused as refusal:
        return Fetched(None, str(refusal))
    if copy.ledger and copy.sound == _digest(snapshot):
        found = Audit(copy.ledger)
    else:
        found = audit(snapshot, copy.ledger)
    if hidden := _hidden_by_the_share(snapshot, found, copy):
        snapshot.files = with_values(snapshot.files, {loss.place: loss.expected for loss in hidden})
        found = audit(snapshot, copy.ledger)
    has_nothing = not (snapshot.files or snapshot.unreadable or snapshot.record or LOG in snapshot.spelled)
    looks_unmounted = has_nothing and found.lost and folder != local_rates_folder()
    trouble = "it is empty, and was not before" if looks_unmounted else ""
    unreadable = {name: [cause] for name, cause in snapshot.unreadable.items()}
    clock, conflicts = _clock(found.ledger.latest), unsettled_conflicts(snapshot, found.ledger)
    return Fetched(snapshot.files, trouble, unreadable, found, snapshot, clock, conflicts, bool(hidden))


def _hidden_by_the_share(snapshot: Snapshot, found: Audit, copy: LastGood) -> list[Loss]:
    """Windows remembers for some seconds that a share had no such file, even when it is asked by name.

    So a file that has only just been saved, and that this PC has never seen, is no loss yet. It is read from
    the folder's record meanwhile.
    """
    latest = found.ledger.latest
    if not copy.ledger or not latest or abs(datetime.now(UTC) - latest) >= NEW_FILE_GRACE:
        return []
    if snapshot.staged:  # 1.0.0 was cut short, and the file was never written
        return []
    known = {*snapshot.files, *copy.files}
    return [loss for loss in found.lost if loss.place.file not in known]


def stand(folder: Path, fetched: Fetched, lost: tuple[Loss, ...]) -> UsableFiles:
    good = read_copy(_copy_path(folder)).files
    now = usable_files(fetched.files or {}, fetched.unreadable, lost, fetched.audit.ledger.values, good)
    return replace(
        now, faults={**now.faults, **fetched.conflicts}, strays=now.strays.union(fetched.conflicts)
    )


def settle(folder: Path, fetched: Fetched) -> LoadedOffice:
    """The office as fetched, with the last good copy standing in for whatever could not be used."""
    return replace(_settled(folder, fetched), folder=folder)


def _settled(folder: Path, fetched: Fetched) -> LoadedOffice:
    copy, lost = read_copy(_copy_path(folder)), fetched.audit.lost
    if not (snapshot := fetched.snapshot):
        caution, remedy = _unreadable(copy.copied_on)
        trouble = f"Could not read {folder}: {fetched.trouble}. {remedy}"
        return LoadedOffice(_cautioned(checked_office(copy.files), caution), trouble, {}, fetched)
    now = stand(folder, fetched, lost)
    causes = dict(now.faults)
    for loss in lost:
        causes.setdefault(loss.place.file, [loss.cause])
    if not fetched.is_early:
        _keep(folder, copy, fetched, now.office.files, is_sound=not causes)
    if not causes:
        return _sound(now.office, fetched)

    causes = {snapshot.spelled.get(name, name): found for name, found in causes.items()}
    latest = fetched.audit.ledger.latest
    day = max(filter(None, (copy.copied_on, latest and latest.astimezone().date())), default=None)
    caution, remedy = _unreadable(day)
    has_only_strays = not lost and now.faults.keys() == now.strays
    if has_only_strays:
        caution, remedy = say("A stray file among the office's rates is left out."), "It is not used."
    elif day and lost and not now.faults and not fetched.trouble:
        caution = say(
            "Some of the office's rates have gone missing, so the last good copy, from {day}, is used.",
            day=long_date(day),
        )
    trouble = f"{_cause(folder, fetched, causes)} {remedy} {fetched.clock}".strip()
    return LoadedOffice(
        _cautioned(now.office, caution), trouble, causes, fetched, has_only_strays=has_only_strays
    )


def _sound(office: Office, fetched: Fetched) -> LoadedOffice:
    if office.rates.own:
        from bill_estimator.tariff.ordinance.duplicates import duplicate_caution, duplicate_trouble

        if caution := duplicate_caution(office.rates, office.choices):
            trouble = f"{duplicate_trouble(office.rates, office.choices)} {fetched.clock}".strip()
            return LoadedOffice(_cautioned(office, caution), trouble, {}, fetched, awaits_choice=True)
    return LoadedOffice(office, fetched.clock, {}, fetched)


def _cause(folder: Path, fetched: Fetched, causes: Mapping[str, list[str]]) -> str:
    if fetched.trouble:
        return f"Could not read {folder}: {fetched.trouble}."
    name, found = next(iter(causes.items()))
    others = f" (and {len(causes) - 1} more)" if len(causes) > 1 else ""
    older = " An older copy of the folder may have been put back." if fetched.audit.is_older else ""
    return f"Could not use {folder / name}{others}: {found[0]}.{older}"


def _unreadable(copied_on: date | None) -> tuple[Phrase, str]:
    """The words for the bill, and for the clerk."""
    if not copied_on:
        return (
            say("The office's rates could not be read, so newer rates or charges may be left out."),
            "This PC has no earlier copy, so newer rates or charges may be left out.",
        )
    day = long_date(copied_on)
    return (
        say("The office's rates could not be read, so the last good copy, from {day}, is used.", day=day),
        f"The last good copy, from {day}, is in use.",
    )


def _cautioned(office: Office, caution: Phrase) -> Office:
    return replace(office, rates=replace(office.rates, caution=caution))


def _clock(latest: datetime | None) -> str:
    if not latest or latest - datetime.now(UTC) <= CLOCK_TOLERANCE:
        return ""
    return (
        f"This PC's clock is behind the change log, whose last change is dated "
        f"{long_date(latest.astimezone().date())}, at {latest.astimezone():%H:%M}. Check the bill date."
    )


def _copy_path(folder: Path) -> Path:
    return home() / "last-good" / f"{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}.json"


def _digest(snapshot: Snapshot) -> str:
    log = sorted(snapshot.log | snapshot.staged)
    seen = (sorted(snapshot.files.items()), sorted(snapshot.unreadable), log, snapshot.record_text)
    return hashlib.sha256(ascii(seen).encode()).hexdigest()


def _keep(folder: Path, kept: LastGood, fetched: Fetched, files: Files, *, is_sound: bool) -> None:
    digest = _digest(fetched.snapshot) if fetched.snapshot and is_sound and fetched.audit.read_all else ""
    values = kept.ledger.values if kept.ledger and kept.files == files else values_of(files)
    day = date.today() if is_sound else kept.copied_on
    copy = LastGood(files, day, replace(fetched.audit.ledger, values=values), digest)
    if copy != kept and (files or kept.files or folder != local_rates_folder()):
        keep_copy(_copy_path(folder), copy)


def whom_to_ask(folder: Path, fetched: Fetched) -> str:
    """Nobody, if this account may change the rates itself."""
    if not fetched.snapshot or not why_read_only(folder):
        return ""
    latest = read_entries(fetched.snapshot.path(LOG), sorted(fetched.snapshot.log)[-1:]).values()
    account = next((entry.account for entry in latest), "")
    return f"your supervisor (the last change was made by {account[:60]})" if account else "your supervisor"


def why_read_only(folder: Path) -> str:
    """Nothing, if this account may change the rates. Only trying tells: a share has rules of its own."""
    probe = folder / f".probe-{os.urandom(6).hex()}"
    try:
        if folder == local_rates_folder():
            folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except PermissionError:
        return f"Your account has no permission to write in {folder}. Ask IT for it, or ask a supervisor."
    except OSError as error:
        return f"Could not write in {folder}: {describe(error)}."
    return ""
