"""This PC's copy of a rates folder, which stands in for it and shows what it has lost."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.rates_folder.contents.office import OFFICE_VERSION, Files
from bill_estimator.storage.rates_folder.contents.values import is_office_file, values_of
from bill_estimator.storage.rates_folder.reading.ledger import DAMAGE, Ledger, checked_text, ledger_from

_MAX_COPY_BYTES = 100 * MEGABYTE


@dataclass(frozen=True)
class LastGood:
    files: Files = field(default_factory=dict)
    copied_on: date | None = None
    ledger: Ledger | None = None
    sound: str = ""  # a digest of the folder, if it had lost nothing: while that fits, no audit is needed


def read_copy(path: Path) -> LastGood:
    with suppress(Refused, *DAMAGE):
        data = json.loads(read_text(path, _MAX_COPY_BYTES))
        if data["version"] == OFFICE_VERSION:
            texts = {name.lower(): checked_text(text) for name, text in data["files"].items()}
            files = {name: text for name, text in texts.items() if is_office_file(name)}
            day = date.fromisoformat(data["copied_on"]) if data["copied_on"] else None
            # A copy that 1.0.0 made has only the files.
            ledger = ledger_from(data["ledger"]) if "ledger" in data else Ledger(values_of(files))
            return LastGood(files, day, ledger, checked_text(data.get("sound", "")))
    return LastGood()


def keep_copy(path: Path, copy: LastGood) -> None:
    data = {
        "version": OFFICE_VERSION,
        "copied_on": copy.copied_on and copy.copied_on.isoformat(),
        "files": copy.files,
        "ledger": (copy.ledger or Ledger()).as_json(),
        "sound": copy.sound,
    }
    with suppress(Refused):  # a full local disk must not stop the estimate
        make_folder(path.parent)
        save_file(path, json.dumps(data).encode())
