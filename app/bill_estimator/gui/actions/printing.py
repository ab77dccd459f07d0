"""Print, print preview and Save PDF, all from one layout.

No QPrinter exists until the clerk prints, since an offline default printer can stall making one for half a
minute. The PDF needs none.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget
from shiboken6 import delete

from bill_estimator.document.drawing.paper import Printout, print_on
from bill_estimator.document.drawing.paper_area import letter_page
from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.dialogs import tell
from bill_estimator.gui.widgets.sizing import open_at

_ADVICE = "Nothing typed is lost, and Save PDF works without a printer."
_MOST_PAGES = 9999


def print_out(parent: QWidget, printout: Printout) -> bool:
    with _waiting():
        printer = _printer(printout) if QPrinterInfo.availablePrinterNames() else None
    if not printer:
        tell(parent, f"No printer is set up on this PC. {_ADVICE}")
        return False
    dialog = QPrintDialog(printer, parent)
    accepted = dialog.exec()
    delete(dialog)
    return bool(accepted) and send(parent, printer, printout)


def preview(parent: QWidget, printout: Printout) -> bool:
    """Whether the clerk printed from it."""
    with _waiting():
        printer = _printer(printout)
        dialog = QPrintPreviewDialog(printer, parent)
    dialog.paintRequested.connect(lambda device: send(dialog, device, printout))
    open_at(dialog, 1100, 800)
    printed = dialog.exec()
    delete(dialog)  # at once, since it must not outlive the printer that it points to
    return bool(printed)


def send(parent: QWidget, printer: QPrinter, printout: Printout) -> bool:
    ranges = printer.pageRanges()
    wanted = {page for page in range(1, min(ranges.lastPage(), _MOST_PAGES) + 1) if ranges.contains(page)}
    try:
        print_on(printer, printout, None if ranges.isEmpty() else wanted)
        if printer.printerState() == QPrinter.PrinterState.Error:
            raise Refused("The printer reported a fault.")
    except Refused as refusal:
        tell(parent, f"{refusal} {_ADVICE}")
        return False
    return True


def _printer(printout: Printout) -> QPrinter:
    """With the paper that the printer is set up for."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(printout.document.title.render(printout.translation))
    if not printer.printerName():  # a preview with no printer, for which Qt would take A4
        printer.setPageSize(letter_page().pageSize())
    printer.setFullPage(True)
    return printer


@contextmanager
def _waiting() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()
