"""The window's link to the rates folder: it notices other counters' changes, and saves this one's."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.storage.rates_folder.reading.folder import (
    NO_ANSWER,
    PATIENCE_SECONDS,
    Fetched,
    fetch,
    fetch_patiently,
    settle,
    with_folder_unknown,
)
from bill_estimator.storage.rates_folder.writing.saving import tidy

if TYPE_CHECKING:
    from bill_estimator.storage.rates_folder.writing.changes import Change

# File watchers miss changes on network shares, so the folder is read again and again. It is small.
POLL_SECONDS = 2.0
_FIRST_WAIT_SECONDS = 0.3


class OfficeLink(QObject):
    changed = Signal()

    def __init__(self, folder: Path, *, is_guess: bool = False) -> None:
        super().__init__()
        self._latest = 0  # numbers the looks at the folder, so that a slow one never undoes a later one
        self._waiting = False
        self._patience = QTimer(self, singleShot=True, interval=round(PATIENCE_SECONDS * 1000))
        self._patience.timeout.connect(lambda: self._take(NO_ANSWER))
        self._poll = QTimer(self, interval=round(POLL_SECONDS * 1000))
        self._poll.timeout.connect(self._look_again)
        self.move_to(folder, is_guess=is_guess)
        self._poll.start()

    @property
    def office(self) -> Office:
        return self.loaded.office

    def move_to(self, folder: Path, *, is_guess: bool = False) -> None:
        """It is a guess when the settings that named the folder are lost."""
        self.folder, self._is_guess = folder, is_guess
        self._seen: tuple[Fetched, date] | None = None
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
        outdated: Callable[[], object] | None = None,
    ) -> None:
        """`change` may refuse too. If someone else has changed the same values, the user is shown both.

        `outdated` is called if the change cannot be insisted on, and has to be made afresh.
        """
        from bill_estimator.gui.rates.side_by_side import save_or_ask

        save_or_ask(self, owner, change, done, failed, outdated)

    def write(
        self,
        owner: QObject,
        act: Callable[[Path], object],
        done: Callable[[], object],
        refused: Callable[[Refused], object],
    ) -> None:
        """After `done` or `refused`, `office` is as the folder now stands."""
        folder = self.folder

        def work() -> tuple[Refused | None, Fetched]:
            try:
                act(folder)
            except Refused as refusal:
                return refusal, fetch(folder)
            return None, fetch(folder)

        def finish(result: tuple[Refused | None, Fetched]) -> None:
            refusal, fetched = result
            if folder == self.folder:
                self._latest += 1
                self._answered(self._latest, fetched)
            if refusal:
                refused(refusal)
            else:
                done()

        in_background(owner, work, finish)

    def _look_again(self) -> None:
        if not self._waiting:
            self._latest, self._waiting = self._latest + 1, True
            self._patience.start()
            in_background(self, partial(_fetch_and_tidy, self.folder), partial(self._answered, self._latest))

    def _answered(self, look: int, fetched: Fetched) -> None:
        if look == self._latest:
            self._waiting = False
            self._patience.stop()
            self._take(fetched)

    def _take(self, fetched: Fetched) -> None:
        if (seen := (fetched, date.today())) != self._seen:
            self._seen, loaded = seen, settle(self.folder, fetched)
            self.loaded = with_folder_unknown(loaded) if self._is_guess else loaded
            self.changed.emit()


def _fetch_and_tidy(folder: Path) -> Fetched:
    """Counters on 1.0.0 go by the files alone, so any window that may write keeps them in order."""
    fetched = fetch(folder)
    if fetched.is_untidy:
        tidy(folder)
    return fetched
