"""Work in hand, kept on disk so that it survives a crash, a power cut or signing out.

Each running copy holds the lock beside its own file. A file whose lock is free was left by one that ended.
"""

import json
import os
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file, try_lock
from bill_estimator.storage.places import home

# Each kind has a folder of this name.
ESTIMATE, RATES, SAVE = "unsaved", "unsaved-rates", "unfinished-saves"
VERSIONS = {ESTIMATE: 3, RATES: 1, SAVE: 1}  # each only adds to the one before, which reads as it is


class Recovery:
    def __init__(self, kind: str = ESTIMATE) -> None:
        self._folder, self._version = home() / kind, VERSIONS[kind]
        self._path = self._folder / f"{os.urandom(6).hex()}.json"
        self._lock: BinaryIO | None = None

    def keep(self, form: dict[str, Any]) -> None:
        """A failure is passed over: this is a safety net, and must not interrupt the clerk."""
        with suppress(Refused, OSError):
            make_folder(self._folder)
            self._lock = self._lock or self._take_lock(self._path)
            save_file(self._path, json.dumps({"version": self._version, "form": form}).encode())

    def discard(self) -> None:
        with suppress(OSError):
            self._path.unlink(missing_ok=True)
        if self._lock:
            self.release()
            with suppress(OSError):
                self._path.with_suffix(".lock").unlink()

    def release(self) -> None:
        """Leaves what is kept for the next copy that looks."""
        if self._lock:
            self._lock.close()
            self._lock = None

    def adopt(self) -> Any:
        """The newest form that an ended copy left, which becomes this copy's own. None if there is none."""
        with suppress(OSError):
            for path in sorted(self._folder.glob("*.json"), key=os.path.getmtime, reverse=True):
                if (form := self._form(path)) and (lock := self._take_lock(path)):
                    self._path, self._lock = path, lock
                    return form
        return None

    def _take_lock(self, path: Path) -> BinaryIO | None:
        if lock := try_lock(path.with_suffix(".lock")):
            weakref.finalize(self, lock.close)
        return lock

    def _form(self, path: Path) -> Any:
        with suppress(Refused, ValueError, LookupError, TypeError, RecursionError):
            data = json.loads(read_text(path, 10 * MEGABYTE))
            return data["form"] if data["version"] in range(1, self._version + 1) else None
        return None


def is_waiting(kind: str) -> bool:
    """Whether an ended copy has left work of this kind."""
    recovery = Recovery(kind)
    found = recovery.adopt()
    recovery.release()
    return found is not None
