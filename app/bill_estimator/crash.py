"""An unexpected error goes to a log and a plain dialog. The windowed program has no console to show it in."""

import faulthandler
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, TextIO

from bill_estimator import __version__
from bill_estimator.storage.places import home

_MAX_LOG_BYTES = 1_000_000

_hard_crash_log: TextIO | None = None  # held open, since a fault in Qt leaves no chance to open a file
_showing = threading.Lock()


def log_path() -> Path:
    return home() / "errors.log"


def install() -> None:
    global _hard_crash_log
    sys.excepthook = report
    threading.excepthook = lambda thread: _log(thread.exc_type, thread.exc_value, thread.exc_traceback)
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        if log_path().exists() and log_path().stat().st_size > _MAX_LOG_BYTES:
            log_path().replace(log_path().with_suffix(".old.log"))
        _hard_crash_log = log_path().open("a", encoding="utf-8")
        _log_hard_crashes(_hard_crash_log)


if sys.platform == "win32":
    import ctypes

    def _unhandled(pointers: Any) -> int:
        """The first of the exception's pointers leads to its code."""
        if _hard_crash_log:
            print(
                f"{_heading()}Windows fatal exception {pointers[0][0]:#x}", file=_hard_crash_log, flush=True
            )
            faulthandler.dump_traceback(_hard_crash_log)
        return 0  # Windows goes on to report it as it would have

    _FILTER = ctypes.WINFUNCTYPE(ctypes.c_long, ctypes.POINTER(ctypes.POINTER(ctypes.c_ulong)))(_unhandled)

    def _log_hard_crashes(log: TextIO) -> None:
        """`faulthandler.enable` would log even those that a file chooser or a printer handles itself."""
        ctypes.windll.kernel32.SetUnhandledExceptionFilter(_FILTER)

else:

    def _log_hard_crashes(log: TextIO) -> None:
        faulthandler.enable(log)


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if issubclass(kind, KeyboardInterrupt):
        return
    where = f"The details are in {log_path()}." if _log(kind, error, trace) else f"({kind.__name__})"
    text = f"Something went wrong in Bill Estimator. Check the estimate before you print it.\n\n{where}"
    if _showing.acquire(blocking=False):  # an error while painting would otherwise open dialogs without end
        try:
            show(text)
        finally:
            _showing.release()


def show(text: str) -> None:
    """By whatever means is left."""
    if sys.stderr:
        print(text, file=sys.stderr)
    widgets = sys.modules.get("PySide6.QtWidgets")
    if widgets and widgets.QApplication.instance():
        from bill_estimator.gui.widgets.dialogs import tell

        tell(widgets.QApplication.activeWindow(), text)
    elif sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "Bill Estimator", 0x10)


def _heading() -> str:
    return f"{time.strftime('%Y-%m-%d %H:%M:%S')} version {__version__}\n"


def _log(kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> bool:
    """A message that could quote a customer's file or name is left out."""
    cause = f": {error}" if isinstance(error, ImportError | AttributeError | TypeError | NameError) else ""
    entry = _heading() + "".join(traceback.format_tb(trace))
    try:
        with log_path().open("a", encoding="utf-8") as log:
            log.write(f"{entry}{kind.__name__}{cause}\n\n")
    except OSError:
        return False
    return True
