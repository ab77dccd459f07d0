"""The steps of the self-test: the real window is typed into, and every part that loads late is loaded."""

import pkgutil
import tomllib
from collections.abc import Callable
from datetime import datetime
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QImageReader, QKeyEvent
from PySide6.QtWidgets import QApplication

import bill_estimator
from bill_estimator.bundled import HELP, RESOURCES
from bill_estimator.document.drawing.paper import pdf_bytes
from bill_estimator.document.languages import translation
from bill_estimator.errors import Refused
from bill_estimator.gui.window import MainWindow
from bill_estimator.storage.files import save_file
from bill_estimator.usage.zone import ORANGEBURG

_LATE_LIBRARIES = ("tomlkit", "python_calamine", "zipfile", "pyexpat", "html.parser")


class SelfCheck:
    def __init__(self, folder: Path) -> None:
        self._folder, self._window = folder, MainWindow()

    def steps(self) -> list[tuple[str, Callable[[], str]]]:
        return [
            ("window", self._open),
            ("estimate", self._estimate),
            ("screenshot", self._screenshot),
            ("PDF", self._pdf),
            ("described home", self._home),
            ("print support", _print_support),
            ("time zone", _time_zone),
            ("other parts", _other_parts),
        ]

    def close(self) -> None:
        self._window.close()
        self._window.deleteLater()

    def _open(self) -> str:
        self._window.show()
        QApplication.processEvents()
        return f"{self._window.width()} × {self._window.height()} on {QApplication.platformName()}"

    def _estimate(self) -> str:
        known = tomllib.loads((RESOURCES / "self-test.toml").read_text(encoding="utf-8"))
        draft = self._window.session.draft
        draft.bill_date, draft.example = known["bill_date"], True
        self._window.session.refill()
        for key in known["keys"]:
            code = Qt.Key.Key_Return if key == "\n" else Qt.Key.Key_unknown
            event = QKeyEvent(QEvent.Type.KeyPress, code, Qt.KeyboardModifier.NoModifier, key.strip())
            QApplication.sendEvent(self._window.focusWidget(), event)
            QApplication.processEvents()
        if (shown := self._window.results.total_bar.total.text()) != known["total"]:
            raise Refused(f"the window shows {shown}, not {known['total']}")
        return f"four utilities come to {shown}"

    def _screenshot(self) -> str:
        if not self._window.grab().save(str(path := self._folder / "self-test.png")):
            raise Refused(f"could not write {path}")
        return str(path)

    def _pdf(self) -> str:
        if not (printout := self._window.handouts.printout()):
            raise Refused("there is no bill to print")
        save_file(path := self._folder / "self-test.pdf", pdf_bytes(printout))
        return str(path)

    def _home(self) -> str:
        session = self._window.session
        self._window.files.open(RESOURCES / "homes-example.estimate", as_file=False)
        if not (session.bill and session.bill.range):
            raise Refused("the example home has no range")
        return str(session.bill.range.text)


def _print_support() -> str:
    from PySide6.QtPrintSupport import QPrinterInfo

    return f"printers found: {len(QPrinterInfo.availablePrinterNames())}"


def _time_zone() -> str:
    winter, summer = (datetime(2026, month, 1, tzinfo=ORANGEBURG).tzname() for month in (1, 7))
    if winter == summer:
        raise Refused("it has no daylight saving time")
    return f"{ORANGEBURG}, {winter} and {summer}"


def _other_parts() -> str:
    modules = [each.name for each in pkgutil.walk_packages(bill_estimator.__path__, "bill_estimator.")]
    for name in (*_LATE_LIBRARIES, *(name for name in modules if not name.endswith("__main__"))):
        import_module(name)
    formats = {bytes(each.data()).decode() for each in QImageReader.supportedImageFormats()}
    if lacking := {"png", "jpeg", "svg"} - formats:
        raise Refused(f"Qt cannot read pictures in {', '.join(sorted(lacking))}")
    if not (HELP / "clerk.md").is_file() or not translation("es"):
        raise Refused("the help or the Spanish is missing")
    return f"{len(modules)} modules, the help, the Spanish and the picture formats"
