"""From starting the process to a painted window, and on to the first digit's bill."""

import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tests.benchmarks import releases
from tests.benchmarks.result import Result, megabytes

ROUNDS = 25

# Each runs the real event loop, and speaks up once its window has been painted and again after a digit.
_REPORT = """
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

def type_a_digit(window):
    box = window.focusWidget() or window
    print(type(box).__name__, flush=True)
    QApplication.sendEvent(box, QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_1, Qt.KeyboardModifier(0), "1"))
    QApplication.processEvents()  # the layout,
    QApplication.processEvents()  # then the painting that it asks for
    print(hasattr(window, "session") and window.session.bill is not None, flush=True)

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, lambda: type_a_digit(watched))
        return False

def watched_exec(application, run=QApplication.exec):
    watch = Watch()
    next(each for each in application.topLevelWidgets() if each.isVisible()).installEventFilter(watch)
    return run()

QApplication.exec = watched_exec
"""
_PLAIN = """
from PySide6.QtWidgets import QLineEdit, QMainWindow
application, window = QApplication([]), QMainWindow()
{}
window.resize(1340, 700)
window.show()
application.exec()
"""
_EMPTY, _ONE_BOX = _PLAIN.format(""), _PLAIN.format("QLineEdit(window).setFocus()")
_OURS = """
import platformdirs  # which a launch loads, unless its home has been moved as it is here
from bill_estimator.cli import main
main([])
"""


@dataclass(frozen=True)
class Launch:
    painted: float  # milliseconds
    first_digit: float
    megabytes: float


def measure(folder: Path) -> Iterator[Result]:
    earlier = (_OURS, folder / "earlier", releases.earlier(folder))
    _launch(_OURS, folder / "usual")
    _launch(*earlier)
    rounds = [
        (
            _launch(_EMPTY, folder),
            _launch(_ONE_BOX, folder),
            _launch(_OURS, folder / "usual"),
            _launch(*earlier),
            _launch(_OURS, folder / f"first {number}"),
        )
        for number in range(ROUNDS)
    ]
    empty, _, usual, _, first = ([each.painted for each in kind] for kind in zip(*rounds, strict=True))
    _, one_box, ours, theirs, _ = ([each.first_digit for each in kind] for kind in zip(*rounds, strict=True))
    memory = max(launches[at].megabytes for launches in rounds for at in (2, 4))
    yield Result("launch of an empty PySide6 window", f"{median(empty):.0f} ms")
    yield Result("launch, ready for typing", _beside(usual, empty), "2.5 ×", _ratio(usual, empty) <= 2.5)
    yield Result("the first launch after installing", _beside(first, empty))
    yield Result("launch to a digit in a PySide6 window with one box", f"{median(one_box):.0f} ms")
    yield Result(f"launch to the first digit's bill, in {releases.EARLIER}", _beside(theirs, one_box))
    yield Result(
        "launch to the first digit's bill",
        f"{_beside(ours, one_box)}, which is {_ratio(ours, theirs):.2f} × {releases.EARLIER}'s",
        f"1 × {releases.EARLIER}'s",
        _ratio(ours, theirs) <= 1,
    )
    yield Result("memory at launch, the most of any", f"{memory:.0f} MB", "120 MB", memory < 120)


def _ratio(times: list[float], others: list[float]) -> float:
    return median(one / other for one, other in zip(times, others, strict=True))


def _beside(times: list[float], plain: list[float]) -> str:
    return f"{median(times):.0f} ms, {_ratio(times, plain):.2f} ×"


def _launch(script: str, home: Path, root: Path = releases.THIS) -> Launch:
    command, environment = [sys.executable, "-P", "-c", _REPORT + script], releases.environment(root, home)
    start = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, **pipes) as process:
        focus, painted = process.stdout.readline().strip(), time.perf_counter() - start
        has_bill, typed = process.stdout.readline().strip(), time.perf_counter() - start
        memory = megabytes(process.pid) if has_bill else 0
        process.kill()
        complaint = process.stderr.read().decode(errors="replace")
    if not has_bill:
        raise RuntimeError(f"the window did not open:\n{complaint}")
    if script is _OURS and has_bill != b"True":
        raise RuntimeError(f"the first digit, typed in a {focus.decode()}, gave no bill")
    return Launch(painted * 1000, typed * 1000, memory)
