"""Reading the rates folder, which may be a share that is missing, hanging or holding a broken file."""

import hashlib
import json
import os
import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.phrases import Phrase, long_date, say
from bill_estimator.storage.files import make_folder, patiently, save_file
from bill_estimator.storage.office import BOOKS, LOG, OFFICE_VERSION, TABLES, Files, Office
from bill_estimator.storage.office_cache import checked_office
from bill_estimator.storage.places import home, local_rates_folder
from bill_estimator.tariff.book import MAX_BOOK_BYTES

PATIENCE_SECONDS = 4.0
_MAX_COPY_BYTES = 100 * MEGABYTE


@dataclass(frozen=True)
class Fetched:
    """What one look at the folder found. `files` is None when there was no answer or no folder."""

    files: Files | None
    trouble: str = ""
    unreadable: dict[str, list[str]] = field(default_factory=dict)
    lost: Files = field(default_factory=dict)  # what has gone missing, as it last was


NO_ANSWER = Fetched(None, "it is not answering")


@dataclass(frozen=True)
class LoadedOffice:
    office: Office
    trouble: str = ""  # for the clerk; the bill carries a shorter notice of its own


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
    is_local, good = folder == local_rates_folder(), _last_good(folder)[0]
    try:
        listing = {path.name for path in folder.iterdir()} if not is_local or folder.exists() else set()
        books = sorted((folder / BOOKS).iterdir()) if BOOKS in listing else []
    except OSError as error:
        return Fetched(None, describe(error))
    wanted = [name for name in TABLES if name in listing]
    wanted += [f"{BOOKS}/{path.name}" for path in books if _is_book(path)]
    if good and not wanted and LOG not in listing and not is_local:
        return Fetched(None, "it is empty, and was not before")  # as a share that is not mounted looks
    # Undo removes single books. Nothing here removes a table, or the folder of books.
    lost = {name: text for name, text in good.items() if name.partition("/")[0] not in listing}
    files, unreadable = {}, {}
    for name in wanted:
        try:
            files[name] = _text(folder / name)
        except Refused as refusal:
            unreadable[name] = [str(refusal)]
    return Fetched(files, "", unreadable, lost)


def _is_book(path: Path) -> bool:
    return path.suffix.lower() == ".toml" and not path.name.startswith((".", "~"))


def _text(path: Path) -> str:
    with suppress(OSError):  # waits out another counter's save; `read_text` names any lasting fault
        patiently(partial(path.open, "rb")).close()
    return read_text(path, MAX_BOOK_BYTES)


def settle(folder: Path, fetched: Fetched) -> LoadedOffice:
    """The office as fetched, with the last good copy standing in for whatever could not be used."""
    good, copied_on = _last_good(folder)
    if fetched.files is None:
        return _fallen_back(checked_office(good), copied_on, f"Could not read {folder}: {fetched.trouble}.")
    office = checked_office(fetched.files)
    faults = {**office.faults, **fetched.unreadable, **{name: ["it is missing"] for name in fetched.lost}}
    if not faults:
        _keep(folder, office.files, date.today(), (good, copied_on))
        return LoadedOffice(office)
    mended = {name: text for name, text in fetched.files.items() if name not in faults}
    office = checked_office(mended | {name: good[name] for name in faults if name in good})
    if office.faults:
        office = checked_office(good)
    _keep(folder, office.files, copied_on, (good, copied_on))
    name, found = next(iter(faults.items()))
    return _fallen_back(office, copied_on, f"Could not use {folder / name}: {found[0]}.")


def _fallen_back(office: Office, copied_on: date | None, cause: str) -> LoadedOffice:
    caution: Phrase
    if copied_on:
        caution = say(
            "The office's rates could not be read, so the last good copy, from {day}, is used.",
            day=long_date(copied_on),
        )
        remedy = f"The last good copy, from {long_date(copied_on)}, is in use."
    else:
        caution = say("The office's rates could not be read, so newer rates or charges may be left out.")
        remedy = "This PC has no earlier copy, so newer rates or charges may be left out."
    return LoadedOffice(replace(office, rates=replace(office.rates, caution=caution)), f"{cause} {remedy}")


def _copy_path(folder: Path) -> Path:
    return home() / "last-good" / f"{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}.json"


def _last_good(folder: Path) -> tuple[Files, date | None]:
    with suppress(Refused, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        copy = json.loads(read_text(_copy_path(folder), _MAX_COPY_BYTES))
        if copy["version"] == OFFICE_VERSION:
            day = date.fromisoformat(copy["copied_on"]) if copy["copied_on"] else None
            return {name: str(text) for name, text in copy["files"].items()}, day
    return {}, None


def _keep(folder: Path, files: Files, day: date | None, kept: tuple[Files, date | None]) -> None:
    if (files, day) != kept and (files or kept[0] or folder != local_rates_folder()):
        copy = {"version": OFFICE_VERSION, "copied_on": day and day.isoformat(), "files": files}
        with suppress(Refused):  # a full local disk must not stop the estimate
            make_folder(_copy_path(folder).parent)
            save_file(_copy_path(folder), json.dumps(copy).encode())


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
