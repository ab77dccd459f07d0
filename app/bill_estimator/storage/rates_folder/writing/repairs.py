"""A supervisor's ways out of a loss: put back what was last known, accept the folder, or restore a backup."""

import shutil
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.storage.files import make_folder
from bill_estimator.storage.rates_folder.contents.office import SET_ASIDE, TABLES, Files
from bill_estimator.storage.rates_folder.contents.values import EMPTY_TABLE, is_office_file, values_of
from bill_estimator.storage.rates_folder.reading.folder import Fetched, stand
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot
from bill_estimator.storage.rates_folder.reading.usable_files import UsableFiles
from bill_estimator.storage.rates_folder.writing.backups import Backup
from bill_estimator.storage.rates_folder.writing.changes import between, check, write
from bill_estimator.storage.rates_folder.writing.cut_short import noted
from bill_estimator.storage.rates_folder.writing.saving import editing


def put_back(folder: Path, shown: Fetched) -> None:
    """Makes the folder hold what the counters have been pricing with. `shown` is what the supervisor saw."""
    with noted(folder, "Put back the last good copy") as mark, editing(folder) as (fetched, snapshot):
        now = _as_shown(folder, fetched, shown)
        found, wanted = values_of(snapshot.files), values_of(now.office.files)
        is_mended = fetched.audit.lost or now.faults.keys() - now.strays
        change = between(
            "Put back the last good copy" if is_mended else "Set a stray aside", now.office, found, wanted
        )
        texts = _rewriting(snapshot, now, now.office.files)
        write(snapshot, change, texts, replace(fetched.audit.ledger, values=wanted), now.office.files, mark)


def accept(folder: Path, shown: Fetched) -> None:
    """Takes the folder as it stands, for every PC. A damaged file cannot be used, so its warning stays."""
    with noted(folder, "Accept the folder as it is") as mark, editing(folder) as (fetched, snapshot):
        now, accepted = _as_shown(folder, fetched, shown), stand(folder, fetched, ())
        before, after = values_of(now.office.files), values_of(accepted.office.files)
        change = between("Accepted the folder as it stood", now.office, before, after)
        # 1.0.0 warns for as long as a table that it has seen is not there.
        gone = now.office.files.keys() - snapshot.files.keys() - snapshot.unreadable.keys()
        texts = {name: EMPTY_TABLE for name in TABLES if name in gone}
        ledger = replace(fetched.audit.ledger, values=before)
        write(snapshot, change, texts, ledger, accepted.office.files, mark, accepts=True)


def restore(folder: Path, shown: Fetched, backup: Backup) -> None:
    """One more change in the log, so that it can be undone like any other."""
    with noted(folder, f"Restore {backup.name}") as mark, editing(folder) as (fetched, snapshot):
        now = _as_shown(folder, fetched, shown)
        check(backup.files)
        before = values_of(now.office.files)
        change = between(f"Restored {backup.name}", now.office, before, values_of(backup.files))
        texts, ledger = _rewriting(snapshot, now, backup.files), replace(fetched.audit.ledger, values=before)
        write(snapshot, change, texts, ledger, backup.files, mark, accepts=True)


def _as_shown(folder: Path, fetched: Fetched, shown: Fetched) -> UsableFiles:
    def state(each: Fetched) -> object:
        return values_of(each.files or {}), each.unreadable.keys(), set(each.audit.lost)

    if state(fetched) != state(shown):
        raise Refused("Nothing was saved, because the folder has just changed. Look at it again.")
    return stand(folder, fetched, fetched.audit.lost)


def _rewriting(snapshot: Snapshot, now: UsableFiles, wanted: Files) -> dict[str, str | None]:
    """The texts to write. Whatever is replaced without having been in use is copied aside first."""
    texts: dict[str, str | None] = {}
    for name in sorted({*wanted, *snapshot.files, *snapshot.unreadable}):
        text = wanted.get(name, EMPTY_TABLE if name in TABLES else None)
        if any("a newer Bill Estimator" in fault for fault in now.faults.get(name, ())):
            raise Refused(f"Nothing was saved. {snapshot.path(name)}: {now.faults[name][0]}.")
        if name in snapshot.unreadable or snapshot.files.get(name) != text:
            texts[name] = text
    for name in texts:
        if name in snapshot.unreadable or snapshot.files.get(name) not in (None, now.office.files.get(name)):
            _copy_aside(snapshot, name)
    for name in snapshot.conflict_copies.keys() & now.strays:
        _copy_aside(snapshot, name)
    return {name: text for name, text in texts.items() if name == name.lower()}


def _copy_aside(snapshot: Snapshot, name: str) -> None:
    path = snapshot.path(name)
    aside = make_folder(snapshot.path(SET_ASIDE)) / f"{datetime.now():%Y-%m-%d %H%M%S} {path.name}"
    try:
        shutil.copyfile(path, aside)
        # No save would remove a conflict copy, or a second spelling of a name on a Linux share.
        if name != name.lower() or not is_office_file(name):
            path.unlink()
    except OSError as error:
        raise Refused(f"Nothing was saved. Could not set {path} aside: {describe(error)}.") from error
