"""Changing the rates folder: value by value, all or nothing, logged, and open to undo."""

import getpass
import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Record
from bill_estimator.parsing.records import as_data, check_version, load_json, validate
from bill_estimator.parsing.text import MEGABYTE, listed, read_text
from bill_estimator.storage.rates_folder.contents.differences import differences
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import LOG, OFFICE_VERSION, TABLES, Files, Office
from bill_estimator.storage.rates_folder.contents.values import (
    Place,
    Values,
    changed,
    is_office_file,
    values_of,
    with_values,
)
from bill_estimator.storage.rates_folder.reading.folder import Fetched, fetch, settle, stand
from bill_estimator.storage.rates_folder.reading.ledger import MAX_ENTRY_BYTES, Ledger, LogEntry
from bill_estimator.storage.rates_folder.reading.record import FLAG, Texts
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot, take_snapshot
from bill_estimator.storage.rates_folder.reading.usable_files import UsableFiles
from bill_estimator.storage.rates_folder.writing.cut_short import noted
from bill_estimator.storage.rates_folder.writing.saving import editing, save
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from bill_estimator.tariff.loading import by_file

MOST_LOG_ENTRIES = 500
_ENTRY_NAME = "%Y%m%d-%H%M%S-%f"


@dataclass(frozen=True)
class Edit(Record):
    """One value of a table, or with no `key` a whole book. None means that it is not there."""

    file: str
    section: str = ""
    key: str = ""
    old: str | None = None
    new: str | None = None

    @property
    def place(self) -> Place:
        return Place(self.file.lower(), self.section, self.key)


@dataclass(frozen=True)
class Detail(Record):
    """An edit as the log shows it."""

    what: str
    old: str
    new: str


@dataclass(frozen=True)
class Change(Record):
    summary: str
    edits: tuple[Edit, ...]
    details: tuple[Detail, ...]
    account: str = ""
    time: datetime | None = None
    # Every book as the user saw it, for a change that was worked out from them all. It is not logged.
    books_seen: dict[str, str] | None = None


class Conflict(Refused):
    """Someone else has changed the same values. Nothing is saved unless the user, shown both, insists."""

    def __init__(self, clashes: tuple[Detail, ...], theirs: Change | None, insisting: Change | None) -> None:
        what = clashes[0].what if len(clashes) == 1 else "More than one of these figures"
        super().__init__(f"Nothing was saved. {what} has been changed since: see the change log.")
        self.clashes = clashes  # `old` is the value now, and `new` the user's
        self.theirs = theirs  # None if it was edited by hand
        self.insisting = insisting  # None for books: the user's would take back the other's figures too


def edit(files: Files, file: str, section: str, key: str, new: str | None) -> Edit:
    """Remembers the value that the user saw, so that a change made meanwhile is never overwritten unseen."""
    place = Place(file.lower(), section, key)
    seen = values_of({place.file: files[place.file]}) if place.file in files else {}
    return Edit(*place, seen.get(place), new)


def undoing(change: Change) -> Change:
    return Change(
        f"Undo: {change.summary}",
        tuple(replace(each, old=each.new, new=each.old) for each in change.edits),
        tuple(replace(each, old=each.new, new=each.old) for each in change.details),
    )


def undoing_in(office: Office, change: Change) -> Change:
    """A book that is gone already was moved or undone, so taking it away would undo nothing."""
    now = values_of(office.files)
    gone = [each for each in change.edits if now.get(each.place) == each.old]
    if len(gone) == len(change.edits) or any(not each.key for each in gone):
        raise Refused("Nothing was undone. A later change has taken that one back or moved it: see the log.")
    return undoing(change)


def refuse_if_corrected_since(change: Change, log: list[Change], office: Office) -> None:
    """`log` is newest first. A book that one's own later change has rewritten is nobody else's doing."""
    now = values_of(office.files)
    for each in change.edits:
        if not each.key and now.get(each.place) not in (each.old, each.new):
            later = next((one for one in log if any(made.place == each.place for made in one.edits)), change)
            if later != change and later.account == this_account():
                raise Refused(
                    f"Nothing was undone. You have changed that ordinance since, in “{later.summary}”. "
                    "Undo that change first."
                )


def books_in(files: Files) -> dict[str, str]:
    return {name: text for name, text in files.items() if name not in TABLES}


def between(summary: str, office: Office, before: Values, after: Values) -> Change:
    details = tuple(Detail(*row) for row in differences(office.rates.catalog, before, after))
    return Change(summary, _edits(before, after), details)


def commit(folder: Path, change: Change) -> None:
    for each in change.edits:
        is_table = each.place.file in TABLES
        if (
            not is_office_file(each.place.file)
            or each.place.file == FLAG
            or is_table != bool(each.section or each.key)
        ):
            raise Refused(f"{each.file} is not a file of the rates folder.")
    with noted(folder, change.summary) as mark, editing(folder) as (fetched, snapshot):
        now = stand(folder, fetched, fetched.audit.lost)
        _refuse_if_unmended(folder, fetched, now, {each.place.file for each in change.edits})
        before = values_of(now.office.files)
        _refuse_if_changed_since(folder, now.office, before, change)
        if change.books_seen not in (None, books_in(now.office.files)):
            raise Refused(
                "Nothing was saved. Someone has saved an ordinance since your review: review yours again."
            )
        files = with_values(now.office.files, {each.place: each.new for each in change.edits})
        if edits := _edits(before, values_of(files)):
            texts = {each.file: files.get(each.file) for each in edits}
            check(files)
            ledger = replace(fetched.audit.ledger, values=before)
            write(snapshot, replace(change, edits=edits), texts, ledger, files, mark)


def check(files: Files) -> None:
    faults = dict(load_office(files).faults)
    for name, text in files.items():
        if len(text.encode()) > MAX_BOOK_BYTES:
            faults[name] = [f"it would pass the limit of {MAX_BOOK_BYTES // MEGABYTE} MB"]
    if faults:
        raise Refused(f"Nothing was saved.\n{listed(by_file(faults))}")


def write(
    snapshot: Snapshot,
    change: Change,
    texts: Texts,
    ledger: Ledger,
    files: Files,
    mark: str,
    *,
    accepts: bool = False,
) -> None:
    """Inside `editing`: saves `texts` and logs `change`, after which the folder should hold `files`."""
    now = datetime.now(UTC)
    name = _entry_name(now, ledger.log | snapshot.log, mark)
    entry = {
        "version": OFFICE_VERSION,
        **as_data(replace(change, account=this_account(), time=now, books_seen=None)),
    }
    steps = {each.place: (each.old, each.new) for each in change.edits}
    after = replace(ledger.after({name: LogEntry(steps, now)}, {}), values=values_of(files))
    if accepts:
        after = replace(after, accepted=name, latest=now)
    save(snapshot, texts, (name, json.dumps(entry, indent=1)), (ledger, after))
    settle(snapshot.folder, fetch(snapshot.folder))  # so that this PC's copy has it at once


def read_log(folder: Path) -> list[Change]:
    """Newest first. An entry that cannot be read is listed as such."""
    try:
        snapshot = take_snapshot(folder)
    except Refused as refusal:
        raise Refused(f"Could not read the log in {folder}: {refusal}.") from refusal
    names = sorted(snapshot.log, reverse=True)[:MOST_LOG_ENTRIES]
    return [_logged(snapshot.path(LOG) / name) for name in names]


def _edits(before: Values, after: Values) -> tuple[Edit, ...]:
    return tuple(Edit(*place, before.get(place), new) for place, new in changed(before, after).items())


def _refuse_if_unmended(folder: Path, fetched: Fetched, now: UsableFiles, touched: Collection[str]) -> None:
    """A save must neither put a loss back nor accept it. Books lean on each other, so count as one."""
    if fetched.trouble:
        raise Refused(f"Could not save to {folder}: {fetched.trouble}.")
    parts = {name.partition("/")[0] for name in touched}
    lost = {each.place.file: [each.cause] for each in fetched.audit.lost}
    causes = {name: found for name, found in lost.items() if name.partition("/")[0] in parts}
    causes |= {name: found for name, found in now.faults.items() if name in touched}
    if causes:
        raise Refused(
            "Nothing was saved, because a file must be mended first, under Backup and repair.\n"
            + listed(by_file(causes))
        )


def _refuse_if_changed_since(folder: Path, office: Office, now: Values, change: Change) -> None:
    clashing = [each for each in change.edits if now.get(each.place) not in (each.old, each.new)]
    if not clashing:
        return

    def against_now(edits: list[Edit]) -> Change:
        present = {each.place: now[each.place] for each in edits if each.place in now}
        wanted = {each.place: each.new for each in edits if each.new is not None}
        return between(change.summary, office, present, wanted)

    made = {(each.place, now.get(each.place)) for each in clashing}
    theirs = (each for each in read_log(folder) if any((one.place, one.new) in made for one in each.edits))
    insisting = against_now(list(change.edits)) if all(each.key for each in clashing) else None
    raise Conflict(against_now(clashing).details, next(theirs, None), insisting)


def _logged(path: Path) -> Change:
    try:
        data = load_json(read_text(path, MAX_ENTRY_BYTES))
        check_version(data, OFFICE_VERSION)
        return validate(Change, {key: value for key, value in data.items() if key != "version"})
    except Refused as refusal:
        return Change(f"Could not read {path.name}: {refusal}", (), ())


def _entry_name(now: datetime, taken: Iterable[str], mark: str) -> str:
    """A file for each change, named so as to sort last even if this PC's clock is behind."""
    times = [now]
    for name in taken:
        with suppress(ValueError, OverflowError):
            logged = datetime.strptime(name.rpartition("-")[0], _ENTRY_NAME).replace(tzinfo=UTC)
            times.append(logged + timedelta(microseconds=1))
    return f"{max(times):{_ENTRY_NAME}}-{mark}.json"


def this_account() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "unknown account"
