"""Changing the rates folder: under a lock, one value at a time, logged, and open to undo."""

import getpass
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import tomlkit

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.fields import Record
from bill_estimator.parsing.records import as_data, check_version, load_json, validate
from bill_estimator.parsing.text import MEGABYTE, listed, read_text
from bill_estimator.storage.files import locked, make_folder, save_files
from bill_estimator.storage.office import BOOKS, LOG, OFFICE_VERSION, TABLES, Files
from bill_estimator.storage.office_loading import load_office, sections
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder import fetch
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from bill_estimator.tariff.loading import by_file

MOST_LOG_ENTRIES = 500


@dataclass(frozen=True)
class Edit(Record):
    """One value of a table, or with no `key` a whole book. None means that it is not there."""

    file: str
    section: str = ""
    key: str = ""
    old: str | None = None
    new: str | None = None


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


def edit(files: Files, file: str, section: str, key: str, new: str | None) -> Edit:
    """Remembers the value that the user saw, so that a change made meanwhile is never overwritten unseen."""
    proposed = Edit(file, section, key, new=new)
    return replace(proposed, old=_value(files, proposed))


def undoing(change: Change) -> Change:
    return Change(
        f"Undo: {change.summary}",
        tuple(replace(each, old=each.new, new=each.old) for each in change.edits),
        tuple(replace(each, old=each.new, new=each.old) for each in change.details),
    )


def commit(folder: Path, change: Change) -> None:
    if folder == local_rates_folder():
        make_folder(folder)
    with locked(folder):
        fetched = fetch(folder)
        if fetched.files is None:
            raise Refused(f"Could not save to {folder}: {fetched.trouble}.")
        touched = dict.fromkeys(each.file for each in change.edits)
        if broken := {name: faults for name, faults in fetched.unreadable.items() if name in touched}:
            raise Refused(
                f"Nothing was saved, because a file must be mended first.\n{listed(by_file(broken))}"
            )
        before = {**fetched.lost, **fetched.files}
        after = _applied(before, change)
        _check(before, after, touched)
        touched |= dict.fromkeys(fetched.lost)  # any save puts back what has gone missing
        contents = {folder / name: after[name].encode() if name in after else None for name in touched}
        contents |= _log_entry(folder, change)
        for path in contents:
            make_folder(path.parent)
        save_files(contents)


def read_log(folder: Path) -> list[Change]:
    """Newest first. An entry that cannot be read is listed as such."""
    try:
        paths = sorted((folder / LOG).glob("*.json"), reverse=True)[:MOST_LOG_ENTRIES]
    except OSError as error:
        raise Refused(f"Could not read the log in {folder}: {describe(error)}.") from error
    return [_logged(path) for path in paths]


def _logged(path: Path) -> Change:
    try:
        data = load_json(read_text(path, 20 * MEGABYTE))
        check_version(data, OFFICE_VERSION)
        return validate(Change, {key: value for key, value in data.items() if key != "version"})
    except Refused as refusal:
        return Change(f"Could not read {path.name}: {refusal}", (), ())


def _log_entry(folder: Path, change: Change) -> dict[Path, bytes | None]:
    """A file for each change, so that no counter ever rewrites another's entry."""
    now = datetime.now(UTC)
    entry = {"version": OFFICE_VERSION, **as_data(replace(change, account=_account(), time=now))}
    return {
        folder / LOG / f"{now:%Y%m%d-%H%M%S-%f}-{os.urandom(2).hex()}.json": json.dumps(
            entry, indent=1
        ).encode()
    }


def _account() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return "unknown account"


def _value(files: Files, wanted: Edit) -> str | None:
    if not wanted.key or wanted.file not in files:
        return files.get(wanted.file)
    try:
        value = sections(files[wanted.file]).get(wanted.section, {}).get(wanted.key)
    except Refused as refusal:
        raise Refused(
            f"Nothing was saved, because {wanted.file} must be mended first: {refusal}"
        ) from refusal
    return None if value is None else str(value)


def _applied(before: Files, change: Change) -> dict[str, str]:
    files = dict(before)
    for each in change.edits:
        if each.file not in TABLES and each.file != f"{BOOKS}/{Path(each.file).name}":
            raise Refused(f"{each.file} is not a file of the rates folder.")
        if _value(before, each) not in (each.old, each.new):
            what = change.details[0].what if len(change.details) == 1 else "One of these figures"
            raise Refused(f"Nothing was saved. {what} has been changed since: see the change log.")
        if each.key:
            files[each.file] = _with_value(files.get(each.file, f"version = {OFFICE_VERSION}\n"), each)
        elif each.new is None:
            files.pop(each.file, None)
        else:
            files[each.file] = each.new
    return files


def _with_value(text: str, wanted: Edit) -> str:
    """tomlkit keeps whatever comments the office has written in the file."""
    document = tomlkit.parse(text)
    section = document.setdefault(wanted.section, tomlkit.table())
    if wanted.new is None:
        section.pop(wanted.key, None)
    else:
        section[wanted.key] = wanted.new
    return tomlkit.dumps(document)


def _check(before: Files, after: Files, touched: Iterable[str]) -> None:
    """A change may not leave a fault in its own files or cause one in another."""
    known = load_office(before).faults.keys() - set(touched)
    faults = {name: found for name, found in load_office(after).faults.items() if name not in known}
    for name in touched:
        if len(after.get(name, "").encode()) > MAX_BOOK_BYTES:
            faults[name] = [f"it would pass the limit of {MAX_BOOK_BYTES // MEGABYTE} MB"]
    if faults:
        raise Refused(f"Nothing was saved.\n{listed(by_file(faults))}")
