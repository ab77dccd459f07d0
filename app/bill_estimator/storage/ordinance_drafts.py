"""Ordinances that are not finished, kept on this PC at every keystroke. No counter ever bills from one."""

import json
import os
from contextlib import suppress
from datetime import date
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.records import as_data, check_version, load_json, validate
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.places import home
from bill_estimator.tariff.ordinance.additions import PERCENT
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft

DRAFT_VERSION = 2


def _folder() -> Path:
    return home() / "ordinance-drafts"


def drafted(provider: str) -> list[date | None]:
    """What each of the provider's drafts corrects, the latest first. None is the new ordinance."""
    found: list[date | None] = []
    with suppress(OSError):
        for path in sorted(_folder().glob(f"{provider}-*.json"), key=os.path.getmtime, reverse=True):
            about = path.stem.removeprefix(f"{provider}-")
            with suppress(ValueError):
                found.append(None if about == "new" else date.fromisoformat(about))
    return found


def _least_version(draft: OrdinanceDraft) -> int:
    return 2 if draft.reshaped or any(rider.per == PERCENT for rider in draft.riders) else 1


class DraftFile:
    """A provider has one draft of a new ordinance, and one for each saved one that is being corrected."""

    def __init__(self, provider: str, corrects: date | None) -> None:
        self._about = provider, corrects
        self.path = _folder() / f"{provider}-{corrects or 'new'}.json"

    def load(self) -> OrdinanceDraft | None:
        """One that cannot be read gets another name, so that the next draft does not replace it."""
        if not self.path.exists():
            return None
        try:
            data = load_json(read_text(self.path, MEGABYTE))
            check_version(data, DRAFT_VERSION)
            draft = validate(OrdinanceDraft, {key: value for key, value in data.items() if key != "version"})
            if (draft.provider, draft.corrects) != self._about:
                raise Refused("it is another ordinance's")
        except Refused as refusal:
            kept = self.path
            with suppress(OSError):
                kept = self.path.rename(self.path.with_suffix(f".unreadable-{os.urandom(3).hex()}"))
            cause = str(refusal).partition("\n")[0]
            raise Refused(f"The draft could not be read: {cause}. It is kept as {kept}.") from refusal
        return draft

    def keep(self, draft: OrdinanceDraft) -> None:
        make_folder(self.path.parent)
        save_file(
            self.path, json.dumps({"version": _least_version(draft), **as_data(draft)}, indent=1).encode()
        )

    def remove(self) -> None:
        try:
            self.path.unlink(missing_ok=True)
        except OSError as error:
            raise Refused(f"Could not remove the draft {self.path}: {describe(error)}.") from error
