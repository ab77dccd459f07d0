"""Unsaved typing, kept on disk so that it survives a crash.

Each running copy holds the lock beside its own file. A file whose lock is free was left by a copy that died.
"""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file, try_lock
from bill_estimator.storage.places import home

RECOVERY_VERSION = 2  # it only adds to version 1, which reads as it is


class Recovery:
    def __init__(self) -> None:
        self._folder = home() / "unsaved"
        self._path = self._folder / f"{os.urandom(6).hex()}.json"
        self._lock: BinaryIO | None = None

    def keep(self, form: dict[str, Any]) -> None:
        """A failure is passed over: this is a safety net, and must not interrupt the clerk."""
        with suppress(Refused, OSError):
            make_folder(self._folder)
            self._lock = self._lock or try_lock(self._path.with_suffix(".lock"))
            save_file(self._path, json.dumps({"version": RECOVERY_VERSION, "form": form}).encode())

    def discard(self) -> None:
        with suppress(OSError):
            self._path.unlink(missing_ok=True)
        if self._lock:
            self._lock.close()
            self._lock = None
            with suppress(OSError):
                self._path.with_suffix(".lock").unlink()

    def adopt(self) -> Any:
        """The newest form that a dead copy left, which becomes this copy's own. None if there is none."""
        with suppress(OSError):
            for path in sorted(self._folder.glob("*.json"), key=os.path.getmtime, reverse=True):
                if (form := _form(path)) and (lock := try_lock(path.with_suffix(".lock"))):
                    self._path, self._lock = path, lock
                    return form
        return None


def _form(path: Path) -> Any:
    with suppress(Refused, ValueError, LookupError, TypeError, RecursionError):
        data = json.loads(read_text(path, 10 * MEGABYTE))
        return data["form"] if data["version"] in (1, RECOVERY_VERSION) else None
    return None
