"""The two files that make a save all or nothing: the folder's record, and the flag that warns 1.0.0."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.contents.office import BOOKS
from bill_estimator.storage.rates_folder.contents.values import is_office_file
from bill_estimator.storage.rates_folder.reading.ledger import DAMAGE, Ledger, checked_text, ledger_from

RECORD, RECORD_VERSION = "record.json", 1

# 1.0.0 reads no record, but it warns on every bill for as long as it finds a book of a later version.
# The text is part of the format: a file that holds it is known to be in the middle of a save.
FLAG = f"{BOOKS}/_unsettled.toml"
UNSETTLED = (
    "# A save is under way or was cut short, or something has gone missing from this folder.\n"
    "# This file makes Bill Estimator 1.0.0 warn. A supervisor's newer release removes it.\n"
    "version = 2\n"
)

Texts = Mapping[str, str | None]  # by file; None where there is no such file


@dataclass(frozen=True)
class Unfinished:
    """A save that has begun. Until it ends, the folder counts as it was `before`."""

    entry: str
    before: Texts
    after: Texts


@dataclass(frozen=True)
class FolderRecord:
    ledger: Ledger  # as the last save left it
    unfinished: Unfinished | None = None


def record_text(record: FolderRecord) -> str:
    """The stamp makes every writing differ, so that a reader can tell that a save came in between."""
    unfinished = record.unfinished and asdict(record.unfinished)
    data = {"version": RECORD_VERSION, "stamp": os.urandom(8).hex(), "unfinished": unfinished}
    return json.dumps(data | record.ledger.as_json(), indent=1)


def parse_record(text: str) -> FolderRecord | None:
    """None if it is damaged. The log then stands in for it, as in a folder that only 1.0.0 has written."""
    try:
        data = json.loads(text)
        if data["version"] > RECORD_VERSION:
            raise Refused("a newer Bill Estimator saved it. Update this one to open it")
        return FolderRecord(
            ledger_from(data), _unfinished(data["unfinished"]) if data["unfinished"] else None
        )
    except DAMAGE:
        return None


def flag_text(unfinished: Unfinished) -> str:
    """It repeats the record's note of the save, should the record be lost before the save is taken back."""
    return f"{UNSETTLED}# {json.dumps(asdict(unfinished))}\n"


def parse_flag(text: str) -> Unfinished | None:
    try:
        return _unfinished(json.loads(text.removeprefix(f"{UNSETTLED}# ")))
    except DAMAGE:
        return None


def _unfinished(data: Mapping[str, Any]) -> Unfinished:
    before, after = (
        {name: None if text is None else checked_text(text) for name, text in data[side].items()}
        for side in ("before", "after")
    )
    if before.keys() != after.keys() or not all(map(is_office_file, before)):
        raise ValueError(data)
    return Unfinished(checked_text(data["entry"]), before, after)
