"""Work that may be slow or may hang, kept off the window's thread."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from bill_estimator.errors import Refused

T = TypeVar("T")


class _Messenger(QObject):
    """Carries one result back. It belongs to whoever asked, so nothing is delivered after they are gone."""

    finished = Signal(object)

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner)
        self.finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        self.setParent(None)
        self.deleteLater()
        call()


def in_background(
    owner: QObject,
    work: Callable[[], T],
    done: Callable[[T], object],
    refused: Callable[[Any], object] | None = None,
) -> None:
    """`done` or `refused` is called on the window's thread. Any other error is raised there."""
    messenger = _Messenger(owner)

    def run() -> None:
        call: Callable[[], object]
        try:
            call = partial(done, work())
        except Exception as error:
            call = partial(refused if refused and isinstance(error, Refused) else _raise, error)
        with suppress(RuntimeError):  # the owner has been closed
            messenger.finished.emit(call)

    # A daemon, because a call into a dead share cannot be interrupted and must not hold up closing.
    threading.Thread(target=run, daemon=True).start()


def _raise(error: Exception) -> None:
    raise error
