"""One whole reading of the rates folder, in which a save that has not ended has not happened."""

import re
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.text import read_text
from bill_estimator.storage.files import STAGED, patiently
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.office import BOOKS, LOG, NAMED_FILES, TABLES
from bill_estimator.storage.rates_folder.contents.values import (
    Place,
    changed,
    is_book,
    is_well_formed,
    values_of,
    with_values,
)
from bill_estimator.storage.rates_folder.reading.ledger import MAX_ENTRY_BYTES, read_entries
from bill_estimator.storage.rates_folder.reading.record import (
    FLAG,
    RECORD,
    UNSETTLED,
    FolderRecord,
    Unfinished,
    parse_flag,
    parse_record,
)
from bill_estimator.tariff.book import MAX_BOOK_BYTES

_TRIES, _PAUSE_SECONDS = 20, 0.02


@dataclass
class Snapshot:
    """Files go by their names in lower case, since Windows takes `Books` and `books` for one name."""

    folder: Path
    spelled: dict[str, str] = field(default_factory=dict)  # each name as the folder has it
    on_disk: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # the same, less an unfinished save
    unreadable: dict[str, str] = field(default_factory=dict)  # with the cause
    held: set[str] = field(default_factory=set)  # those of them that could not even be opened
    conflict_copies: dict[str, tuple[str, str]] = field(default_factory=dict)  # each one's original and text
    log: set[str] = field(default_factory=set)
    staged: set[str] = field(default_factory=set)  # entries that were written and never put in place
    record_text: str | None = None
    record: FolderRecord | None = None
    flag: str | None = None
    unfinished: Unfinished | None = None

    def path(self, name: str) -> Path:
        parent, _, last = name.rpartition("/")
        return self.folder / (self.spelled.get(name) or Path(self.spelled.get(parent, parent), last))


def is_conflict_copy(name: str, original: str) -> bool:
    """Where two PCs have saved one file at once, OneDrive keeps the loser as `original-PCNAME.toml`."""
    stem, _, suffix = original.rpartition(".")
    return bool(re.fullmatch(rf"{re.escape(stem)}-[^/]+\.{suffix}", name))


def take_snapshot(folder: Path) -> Snapshot:
    """Readers take no lock. A save rewrites the record first and last, so they read it before and after."""
    for _ in range(_TRIES):
        snapshot = Snapshot(folder)
        try:
            if folder == local_rates_folder() and not folder.exists():  # nothing has been saved yet
                return snapshot
            _read(snapshot)
        except OSError as error:
            raise Refused(describe(error)) from error
        if _record_text(snapshot) == snapshot.record_text:
            return snapshot
        time.sleep(_PAUSE_SECONDS)
    raise Refused("it is being changed")


def _read(snapshot: Snapshot) -> None:
    _list(snapshot, "")
    snapshot.record_text = _record_text(snapshot)
    try:
        snapshot.record = record = parse_record(snapshot.record_text or "")
    except Refused as refusal:
        raise Refused(f"{RECORD}: {refusal}") from refusal
    _read_log(snapshot)
    _list(snapshot, BOOKS)
    # A share's listing may be ten seconds old. Asking by name is sometimes fresher, though not always.
    recorded = (place.file for place in record.ledger.values) if record else ()
    books = {name for name in (*snapshot.spelled, *recorded) if name.startswith(f"{BOOKS}/")} - {FLAG}
    for name in (*NAMED_FILES, *sorted(books)):
        _read_file(snapshot, name)
    _read_conflict_copies(snapshot)
    with suppress(Refused):
        snapshot.flag = _text(snapshot.path(FLAG), MAX_ENTRY_BYTES)
    snapshot.files = dict(snapshot.on_disk)
    if unfinished := _unfinished(snapshot):
        snapshot.unfinished = unfinished
        snapshot.log.discard(unfinished.entry)
        _take_back(snapshot, unfinished)


def _list(snapshot: Snapshot, parent: str) -> None:
    # Of two spellings the lower-case one sorts last, and it is the one that the program writes.
    for path in sorted(_listing(snapshot, parent), key=str, reverse=True):
        spelled = path.relative_to(snapshot.folder).as_posix()
        name = spelled.lower()
        is_file = is_book(path.name) if parent else name in NAMED_FILES
        if is_file and name in snapshot.spelled:
            snapshot.unreadable[spelled] = f"it is a stray, with the same name as {snapshot.spelled[name]}"
            snapshot.spelled[spelled] = spelled
        elif is_file or not parent:
            snapshot.spelled.setdefault(name, spelled)


def _listing(snapshot: Snapshot, parent: str) -> Iterator[Path]:
    if not parent:
        yield from snapshot.folder.iterdir()
        return
    spellings = {path.name for path in snapshot.folder.iterdir() if path.name.lower() == parent}
    for spelled in spellings or {parent}:
        with suppress(FileNotFoundError):
            yield from (snapshot.folder / spelled).iterdir()


def _read_log(snapshot: Snapshot) -> None:
    """An account that may not list the log can still be priced for."""
    with suppress(PermissionError, NotADirectoryError):
        for path in _listing(snapshot, LOG):
            if path.name.startswith(STAGED):
                snapshot.staged.add(path.name)
            elif path.suffix.lower() == ".json":
                snapshot.log.add(path.name)


def _read_file(snapshot: Snapshot, name: str) -> None:
    try:
        if (
            name not in snapshot.unreadable
            and (text := _text(snapshot.path(name), MAX_BOOK_BYTES)) is not None
        ):
            snapshot.on_disk[name] = text
    except Refused as refusal:
        snapshot.unreadable[name] = str(refusal)
        if isinstance(refusal.__cause__, OSError):
            snapshot.held.add(name)


def _read_conflict_copies(snapshot: Snapshot) -> None:
    for name in snapshot.spelled:
        for table in NAMED_FILES:
            if is_conflict_copy(name, table):
                with suppress(Refused):
                    snapshot.conflict_copies[name] = table, read_text(snapshot.path(name), MAX_BOOK_BYTES)


def _record_text(snapshot: Snapshot) -> str | None:
    try:
        return _text(snapshot.path(RECORD), MAX_ENTRY_BYTES)
    except Refused as refusal:
        if isinstance(refusal.__cause__, OSError):
            raise Refused(f"{RECORD}: {refusal}") from refusal
        return ""


def _text(path: Path, limit: int) -> str | None:
    with suppress(OSError):  # waits out another counter's save; `read_text` names any lasting fault
        patiently(partial(path.open, "rb")).close()
    try:
        return read_text(path, limit)
    except Refused as refusal:
        if isinstance(refusal.__cause__, FileNotFoundError):
            return None
        raise


def _unfinished(snapshot: Snapshot) -> Unfinished | None:
    if snapshot.record:
        return snapshot.record.unfinished
    flagged = parse_flag(snapshot.flag or "")
    return flagged if flagged and flagged.entry not in snapshot.log else None  # the entry follows the files


def _take_back(snapshot: Snapshot, save: Unfinished) -> None:
    """Makes `files` what they were before the save. What 1.0.0 or Notepad has changed since is kept."""
    saved_since = _saved_since(snapshot, save)
    for name, before in save.before.items():
        found, after = snapshot.files.get(name), save.after[name]
        is_as_the_save_left_it = found == after and all(place.file != name for place in saved_since)
        if found == UNSETTLED or is_as_the_save_left_it:
            snapshot.files.pop(name, None)
            if before is not None:
                snapshot.files[name] = before
        elif name in TABLES and found and is_well_formed(name, found):
            old, new, now = (values_of({name: text or ""}) for text in (before, after, found))
            written = {place for place, value in changed(old, new).items() if now.get(place) == value}
            snapshot.files = with_values(
                snapshot.files, {place: old.get(place) for place in sorted(written - saved_since)}
            )


def _saved_since(snapshot: Snapshot, save: Unfinished) -> set[Place]:
    """The values that 1.0.0, which knows nothing of unfinished saves, has changed since this one began."""
    if snapshot.record:
        later = snapshot.log - snapshot.record.ledger.log
    else:
        later = {name for name in snapshot.log if name > save.entry}
    return {place for entry in read_entries(snapshot.path(LOG), later).values() for place in entry.steps}
