"""The manual's pages, offline, and the About box."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtWidgets import QApplication, QDialog, QTextBrowser, QWidget

from bill_estimator import __version__
from bill_estimator.bundled import HELP
from bill_estimator.gui import theme
from bill_estimator.gui.widgets.controls import button, column, named, row
from bill_estimator.gui.widgets.dialogs import TITLE, tell
from bill_estimator.gui.widgets.sizing import USUAL_TEXT, open_at, px
from bill_estimator.storage.places import home


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openExternalLinks=True)
        self.document().setDocumentMargin(18)
        self.sourceChanged.connect(self._find_heading)
        theme.look.changed.connect(self._follow_text)
        self._follow_text()

    def _follow_text(self) -> None:
        """Qt spaces a page's paragraphs by a font's points, and the program's font has only pixels."""
        font = QApplication.font()
        font.setPointSizeF(px(USUAL_TEXT) * 72 / self.logicalDpiY())
        self.setFont(font)
        self.reload()

    def _find_heading(self, source: QUrl) -> None:
        """Qt gives Markdown's headings no anchors."""
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and anchor(block.text()) == source.fragment():
                QTimer.singleShot(0, self, partial(self._scroll_to, block.position()))
            block = block.next()

    def _scroll_to(self, position: int) -> None:
        cursor = self.textCursor()
        cursor.setPosition(position)
        self.setTextCursor(cursor)
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() + self.cursorRect().top())


def anchor(heading: str) -> str:
    """What follows the # in a link to it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def show_help(parent: QWidget, page: str) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(f"Help – {TITLE}")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    pages = named(_Pages(), "Help")
    pages.setTextInteractionFlags(
        pages.textInteractionFlags() | Qt.TextInteractionFlag.TextSelectableByKeyboard
    )
    back = button("&Back", pages.backward)
    back.setEnabled(False)
    pages.backwardAvailable.connect(back.setEnabled)
    pages.setSource(QUrl.fromLocalFile(HELP / page))
    buttons = row(back, None, button("Close", dialog.close), margins=(12, 0, 12, 8))
    dialog.setLayout(column(pages, buttons))
    open_at(dialog, 820, 680)
    dialog.show()


def show_about(parent: QWidget, rates_folder: Path) -> None:
    text = (
        f"{TITLE} {__version__}\n\n"
        "Estimates from the published rate ordinances. An estimate is not a bill.\n\n"
        f"Rates folder: {rates_folder}\nSettings and error log: {home()}\n\n"
        "Built on Qt and PySide6, which are used under the GNU LGPL, version 3."
    )
    tell(parent, text, "Information")
