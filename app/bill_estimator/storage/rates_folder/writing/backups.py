"""One file that holds all of an office's rates, to keep somewhere else."""

import json
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Day, Record, Whole
from bill_estimator.parsing.records import check_version, load_json, validate
from bill_estimator.parsing.text import MEGABYTE, decode, listed, quoted, read_text
from bill_estimator.phrases import long_date
from bill_estimator.storage.files import save_file
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import Files, Office
from bill_estimator.storage.rates_folder.contents.values import is_office_file
from bill_estimator.storage.rates_folder.reading.record import FLAG
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from bill_estimator.tariff.loading import by_file

SUFFIX, BACKUP_VERSION = ".rates-backup", 1
MAX_BACKUP_BYTES, MOST_FILES = 20 * MEGABYTE, 500


@dataclass(frozen=True)
class Backup(Record):
    version: Whole
    made_on: Day
    files: dict[str, str]

    @property
    def name(self) -> str:
        return f"the backup of {long_date(self.made_on)}"


def write_backup(path: Path, office: Office) -> None:
    """Of the rates in use, so that one made while something is lost has the last good copy of it."""
    data = {"version": BACKUP_VERSION, "made_on": date.today().isoformat(), "files": office.files}
    save_file(path, json.dumps(data, indent=1).encode())


def read_backup(path: Path) -> Backup:
    try:
        data = load_json(read_text(path, MAX_BACKUP_BYTES))
        check_version(data, BACKUP_VERSION)
        if "files" not in data:
            raise Refused("it is not a backup of the rates")
        backup = validate(Backup, data)
        return Backup(backup.version, backup.made_on, _checked(backup.files))
    except Refused as refusal:
        raise Refused(f"Could not restore from {path.name}: {refusal}.") from refusal


def _checked(texts: Files) -> dict[str, str]:
    if len(texts) > MOST_FILES:
        raise Refused(f"it holds more than the limit of {MOST_FILES} files")
    files = {name.lower(): decode(text.encode(errors="replace")) for name, text in texts.items()}
    for name, text in files.items():
        if not is_office_file(name) or name == FLAG:
            raise Refused(f"{quoted(name)} is not a file of the rates folder")
        if len(text) > MAX_BOOK_BYTES:
            raise Refused(f"{quoted(name)} is larger than the limit of {MAX_BOOK_BYTES // MEGABYTE} MB")
    if faults := load_office(files).faults:
        raise Refused(listed(by_file(dict(faults))))
    return files
