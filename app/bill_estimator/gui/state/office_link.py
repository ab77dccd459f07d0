"""The window's link to the rates folder: it notices other counters' changes, and saves this one's."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.storage.office import Office
from bill_estimator.storage.rates_folder import (
    NO_ANSWER,
    PATIENCE_SECONDS,
    Fetched,
    fetch,
    fetch_patiently,
    settle,
)

if TYPE_CHECKING:
    from bill_estimator.storage.changes import Change

# File watchers miss changes on network shares, so the folder is read again and again. It is small.
POLL_SECONDS = 2.0
_FIRST_WAIT_SECONDS = 0.3


class OfficeLink(QObject):
    changed = Signal()

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._latest = 0  # numbers the looks at the folder, so that a slow one never undoes a later one
        self._waiting = False
        self._patience = QTimer(self, singleShot=True, interval=round(PATIENCE_SECONDS * 1000))
        self._patience.timeout.connect(lambda: self._take(NO_ANSWER))
        self._poll = QTimer(self, interval=round(POLL_SECONDS * 1000))
        self._poll.timeout.connect(self._look_again)
        self._seen: tuple[Path, Fetched, date] | None = None
        self.move_to(folder)
        self._poll.start()

    @property
    def office(self) -> Office:
        return self.loaded.office

    def move_to(self, folder: Path) -> None:
        self.folder = folder
        self._latest, self._waiting = self._latest + 1, False
        self._patience.stop()
        self._take(fetched := fetch_patiently(folder, _FIRST_WAIT_SECONDS))
        if fetched is NO_ANSWER:  # perhaps only slow
            self._look_again()

    def stop(self) -> None:
        self._latest += 1
        self._poll.stop()
        self._patience.stop()

    def save(
        self,
        owner: QObject,
        change: Callable[[], "Change"],
        done: Callable[[], object],
        failed: Callable[[str], object],
    ) -> None:
        """`change` may refuse too. After `done` or `failed`, `office` is as the folder now stands."""
        from bill_estimator.storage.changes import commit

        folder = self.folder

        def work() -> tuple[str, Fetched]:
            try:
                commit(folder, change())
            except Refused as refusal:
                return str(refusal), fetch(folder)
            return "", fetch(folder)

        def finish(result: tuple[str, Fetched]) -> None:
            if folder == self.folder:
                self._latest += 1
                self._answered(self._latest, result[1])
            if result[0]:
                failed(result[0])
            else:
                done()

        in_background(owner, work, finish)

    def _look_again(self) -> None:
        if not self._waiting:
            self._latest, self._waiting = self._latest + 1, True
            self._patience.start()
            in_background(self, partial(fetch, self.folder), partial(self._answered, self._latest))

    def _answered(self, look: int, fetched: Fetched) -> None:
        if look == self._latest:
            self._waiting = False
            self._patience.stop()
            self._take(fetched)

    def _take(self, fetched: Fetched) -> None:
        if (seen := (self.folder, fetched, date.today())) != self._seen:
            self._seen, self.loaded = seen, settle(self.folder, fetched)
            self.changed.emit()
