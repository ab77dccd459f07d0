"""Writing several files and a log entry so that every reader sees all of them or none.

1. The record notes the save, with each file's text before and after. Readers now use the texts before.
2. The flag goes up, which makes 1.0.0 warn.
3. The files are replaced, and the entry is written.
4. The record is written without the note. This one step makes the save.
5. The flag comes down.

If a step fails, or the next writer finds the note, the files are put back.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.storage.files import MANY_TRIES, STAGED, locked, make_folder, save_files
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.office import BOOKS, LOG, NAMED_FILES, TABLES
from bill_estimator.storage.rates_folder.contents.values import EMPTY_TABLE
from bill_estimator.storage.rates_folder.reading.folder import Fetched, fetch
from bill_estimator.storage.rates_folder.reading.ledger import Ledger
from bill_estimator.storage.rates_folder.reading.record import (
    FLAG,
    RECORD,
    UNSETTLED,
    FolderRecord,
    Texts,
    Unfinished,
    flag_text,
    record_text,
)
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot


@contextmanager
def editing(folder: Path) -> Iterator[tuple[Fetched, Snapshot]]:
    """The folder under its lock, with no save unfinished."""
    if folder == local_rates_folder():
        make_folder(folder)
    with locked(folder):
        fetched, snapshot = _fetch(folder)
        if snapshot.unfinished:
            _put_back(snapshot, snapshot.unfinished)
            fetched, snapshot = _fetch(folder)
        if _respell(snapshot):
            fetched, snapshot = _fetch(folder)
        yield fetched, snapshot


def tidy(folder: Path) -> None:
    """Takes back a save that was cut short and sets the flag, if this account may and nobody is saving."""
    with suppress(Refused), locked(folder, wait=False):
        _tidy(folder)


def save(snapshot: Snapshot, texts: Texts, entry: tuple[str, str], ledgers: tuple[Ledger, Ledger]) -> None:
    """`ledgers` are the folder's before and after."""
    name, content = entry
    # A table is emptied and never removed: 1.0.0 would miss it, and put its own copy back.
    before = {file: snapshot.files.get(file, EMPTY_TABLE if file in TABLES else None) for file in texts}
    unfinished = Unfinished(name, before, texts)
    _write(snapshot.path(RECORD), record_text(FolderRecord(ledgers[0], unfinished)))
    try:
        _write(snapshot.path(FLAG), flag_text(unfinished))
        _replace(snapshot, texts)
        _write(snapshot.path(LOG) / name, content)
        _write(snapshot.path(RECORD), record_text(FolderRecord(ledgers[1])))
        _sweep(snapshot)
    finally:
        with suppress(Refused):  # readers do not depend on it, and the next writer tries again
            _tidy(snapshot.folder)
        known = {*texts, *(place.file for place in ledgers[0].values)}
        if BOOKS not in snapshot.spelled and known <= set(NAMED_FILES):
            with suppress(OSError):
                snapshot.path(BOOKS).rmdir()  # it was made only for the flag


def _fetch(folder: Path) -> tuple[Fetched, Snapshot]:
    fetched = fetch(folder)
    if not fetched.snapshot:
        raise Refused(f"Could not save to {folder}: {fetched.trouble}.")
    return fetched, fetched.snapshot


def _tidy(folder: Path) -> None:
    fetched, snapshot = _fetch(folder)
    if snapshot.unfinished:
        _put_back(snapshot, snapshot.unfinished)
    if fetched.is_untidy:
        _write(snapshot.path(FLAG), UNSETTLED if fetched.audit.is_recorded else None)


def _put_back(snapshot: Snapshot, unfinished: Unfinished) -> None:
    if held := sorted(snapshot.held & unfinished.before.keys()):
        raise Refused(f"Could not save {snapshot.path(held[0])}: {snapshot.unreadable[held[0]]}.")
    _write(snapshot.path(LOG) / Path(unfinished.entry).name, None)
    written = (name for name in unfinished.before if snapshot.on_disk.get(name) != snapshot.files.get(name))
    _replace(snapshot, {name: snapshot.files.get(name) for name in written})
    if snapshot.record:
        _write(snapshot.path(RECORD), record_text(FolderRecord(snapshot.record.ledger)))
    else:
        _write(snapshot.path(FLAG), UNSETTLED)


def _replace(snapshot: Snapshot, texts: Texts) -> None:
    """A 1.0.0 counter whose listing is ten seconds old has no flag in it.

    So where there are several files, one that it does list holds the flag's text until the rest are written.
    """
    listed = [name for name in texts if name in snapshot.on_disk] if len(texts) > 1 else []
    last = min(listed, key=lambda name: (snapshot.on_disk[name] != UNSETTLED, name), default=None)
    if last:
        _write(snapshot.path(last), UNSETTLED)
    for name in sorted(texts, key=lambda name: name == last):
        _write(snapshot.path(name), texts[name])


def _write(path: Path, text: str | None) -> None:
    """A virus scanner may hold a file that has just been written for some seconds."""
    if text is not None and path.parent.name.lower() in (BOOKS, LOG):
        make_folder(path.parent)
    save_files({path: None if text is None else text.encode()}, MANY_TRIES)


def _respell(snapshot: Snapshot) -> bool:
    """Whether anything was renamed. 1.0.0 finds these names only in lower case."""
    names = [name for name in (*NAMED_FILES, BOOKS, LOG) if snapshot.spelled.get(name, name) != name]
    for name in names:
        with suppress(OSError):
            snapshot.path(name).rename(snapshot.folder / name)
    return bool(names)


def _sweep(snapshot: Snapshot) -> None:
    """What killed saves left half written. Every save holds the lock, so none of it is in use."""
    for folder in (snapshot.folder, snapshot.path(BOOKS), snapshot.path(LOG)):
        with suppress(OSError):
            for path in folder.glob(f"{STAGED}*"):
                path.unlink()
