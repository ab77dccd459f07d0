"""From starting the process to a painted window with the cursor in a box, beside an empty PySide6 window."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from tests.benchmarks.result import Result, megabytes

ROUNDS = 25

# Both run the real event loop, and speak up once their window has been painted.
_REPORT = """
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, lambda: print(type(watched.focusWidget()).__name__, flush=True))
        return False

def watched_exec(application, run=QApplication.exec):
    watch = Watch()
    next(each for each in application.topLevelWidgets() if each.isVisible()).installEventFilter(watch)
    return run()

QApplication.exec = watched_exec
"""
_EMPTY = """
from PySide6.QtWidgets import QMainWindow
application, window = QApplication([]), QMainWindow()
window.resize(1340, 700)
window.show()
application.exec()
"""
_OURS = """
import platformdirs  # which a launch loads, unless its home has been moved as it is here
from bill_estimator.cli import main
main([])
"""


def measure(folder: Path) -> Iterator[Result]:
    _launch(_OURS, folder / "usual")
    rounds = [
        (
            _launch(_EMPTY, folder),
            _launch(_OURS, folder / "usual"),
            _launch(_OURS, folder / f"first {number}"),
        )
        for number in range(ROUNDS)
    ]
    empty, usual, first = (median(seconds for seconds, _ in each) for each in zip(*rounds, strict=True))
    usual_ratio, first_ratio = (median(each[at][0] / each[0][0] for each in rounds) for at in (1, 2))
    memory = max(size for launches in rounds for _, size in launches[1:])
    yield Result("launch of an empty PySide6 window", f"{empty * 1000:.0f} ms")
    yield Result(
        "launch, ready for typing",
        f"{usual * 1000:.0f} ms, {usual_ratio:.2f} ×",
        "2.5 ×",
        usual_ratio <= 2.5,
    )
    yield Result("the first launch after installing", f"{first * 1000:.0f} ms, {first_ratio:.2f} ×")
    yield Result("memory at launch, the most of any", f"{memory:.0f} MB", "120 MB", memory < 120)


def _launch(script: str, home: Path) -> tuple[float, float]:
    environment = {**os.environ, "BILL_ESTIMATOR_HOME": str(home)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled already
    start = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", _REPORT + script], env=environment, **pipes) as process:
        focus = process.stdout.readline().strip()
        measured = time.perf_counter() - start, megabytes(process.pid)
        process.kill()
        complaint = process.stderr.read().decode(errors="replace")
    if not focus:
        raise RuntimeError(f"the window did not open:\n{complaint}")
    if script is _OURS and focus != b"QLineEdit":
        raise RuntimeError("the window did not open with the cursor in a box")
    return measured
