"""Work that may be slow or may hang, kept off the window's thread."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from bill_estimator.errors import Refused

T = TypeVar("T")


_LOOK_EVERY_MS = 10


def in_background(
    owner: QObject,
    work: Callable[[], T],
    done: Callable[[T], object],
    refused: Callable[[Any], object] | None = None,
) -> None:
    """`done` or `refused` is called on the window's thread. Any other error is raised there."""
    # The thread touches nothing of Qt's, since its owner may be closed and freed at any moment.
    results: list[Callable[[], object]] = []
    timer = QTimer(owner, interval=_LOOK_EVERY_MS)

    def run() -> None:
        try:
            results.append(partial(done, work()))
        except Exception as error:
            results.append(partial(refused if refused and isinstance(error, Refused) else _raise, error))

    def deliver() -> None:
        if results:
            timer.stop()
            timer.deleteLater()
            results.pop()()

    timer.timeout.connect(deliver)
    timer.start()
    # A daemon, because a call into a dead share cannot be interrupted and must not hold up closing.
    threading.Thread(target=run, daemon=True).start()


def _raise(error: Exception) -> None:
    raise error
