"""The manual's pages, offline, and the About box."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

from bill_estimator import __version__
from bill_estimator.bundled import HELP
from bill_estimator.gui.widgets.controls import column, named
from bill_estimator.gui.widgets.dialogs import TITLE, tell
from bill_estimator.storage.places import home


def show_help(parent: QWidget, page: str) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(f"Help – {TITLE}")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    browser = named(QTextBrowser(), "Help")
    browser.document().setDocumentMargin(18)
    browser.setSource(QUrl.fromLocalFile(HELP / page))
    dialog.setLayout(column(browser))
    dialog.resize(760, min(640, parent.height()))
    dialog.show()


def show_about(parent: QWidget, rates_folder: Path) -> None:
    text = (
        f"{TITLE} {__version__}\n\n"
        "Estimates from the published rate ordinances. An estimate is not a bill.\n\n"
        f"Rates folder: {rates_folder}\nSettings and error log: {home()}\n\n"
        "Built on Qt and PySide6, which are used under the GNU LGPL, version 3."
    )
    tell(parent, text, QMessageBox.Icon.Information)
