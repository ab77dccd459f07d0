"""Work in the background, with its progress and a way to stop it."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, label, named, row
from bill_estimator.tables.progress import Cancelled

T = TypeVar("T")
Progress = Callable[[float], None]

_STEPS = 1000


@dataclass
class _Run:
    stopped: threading.Event = field(default_factory=threading.Event)
    share: float = 0

    def report(self, share: float) -> None:
        self.share = share
        if self.stopped.is_set():
            raise Cancelled


class ProgressPage(QWidget):
    def __init__(self, cancel: Callable[[], object]) -> None:
        super().__init__()
        self._run = _Run()
        self._caption = label(role="caption", wrap=True)
        self._bar = named(QProgressBar(textVisible=False, maximum=_STEPS), "Progress")
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(lambda: self._bar.setValue(round(self._run.share * _STEPS)))
        stop = button("Cancel", cancel)
        self.setLayout(column(None, self._caption, self._bar, row(None, stop), None))
        self.setFocusProxy(stop)

    def run(
        self,
        caption: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        refused: Callable[[Refused], object],
    ) -> None:
        """It takes the place of any work that is still going on."""
        self.stop()
        run = self._run = _Run()
        self._caption.setText(caption)
        self._bar.setValue(0)
        self._timer.start()

        def in_thread() -> Callable[[], object]:
            with suppress(Cancelled):
                try:
                    return partial(done, work(run.report))
                except Refused as refusal:
                    return partial(refused, refusal)
            return lambda: None

        def finish(deliver: Callable[[], object]) -> None:
            if not run.stopped.is_set():
                self.stop()
                deliver()

        in_background(self, in_thread, finish)

    def stop(self) -> None:
        self._run.stopped.set()
        self._timer.stop()
