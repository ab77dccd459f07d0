"""Messages, questions and file choosers. A launch shows none, so Qt's classes for them are imported late."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from bill_estimator.gui.widgets.sizing import px

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMessageBox

Icon = Literal["Warning", "Question", "Information"]

TITLE = "Bill Estimator"
_NARROWEST_TEXT = 340  # the least that Qt gives a message box's text
_AROUND_TEXT = 110  # its title bar, margins and buttons


def run_dialog(dialog: QDialog) -> bool:
    """Whether it was accepted. It can still be read until the caller returns to the event loop."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def tell(parent: QWidget | None, text: str, icon: Icon = "Warning") -> None:
    run_dialog(_box(parent, text, icon))


def ask(parent: QWidget, text: str, *answers: str, cancel: str = "Cancel") -> str | None:
    """The answer that was pressed, or None. Enter and Escape both cancel, so haste does no harm."""
    box = _box(parent, text, "Question")
    buttons = {box.addButton(answer, box.ButtonRole.AcceptRole): answer for answer in answers}
    box.setDefaultButton(box.addButton(cancel, box.ButtonRole.RejectRole))
    run_dialog(box)
    return next((answer for pressed, answer in buttons.items() if pressed is box.clickedButton()), None)


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    from PySide6.QtWidgets import QFileDialog

    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder(parent)), f"{kinds};;All files (*)")
    return _chosen(parent, name)


def file_to_save(parent: QWidget, title: str, stem: str, suffix: str) -> Path | None:
    from PySide6.QtWidgets import QFileDialog

    suggested = _folder(parent) / f"{safe_name(stem)}{suffix}"
    name, _ = QFileDialog.getSaveFileName(
        parent, title, str(suggested), f"{suffix[1:].upper()} files (*{suffix})"
    )
    if name and not name.lower().endswith(suffix):
        name += suffix
        # The chooser asked about the name without its ending.
        if Path(name).exists() and not ask(parent, f"Replace {Path(name).name}?", "Replace"):
            return None
    return _chosen(parent, name)


def safe_name(text: str) -> str:
    """A file name that Windows accepts, whatever the customer is called."""
    return " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", text).split())[:80].rstrip(". ")


def _folder(parent: QWidget) -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    usual = Path(documents) if Path(documents).is_dir() else Path.home()
    return Path(parent.window().property("last_folder") or usual)


def _chosen(parent: QWidget, name: str) -> Path | None:
    if not name:
        return None
    parent.window().setProperty("last_folder", str(Path(name).parent))
    return Path(name)


def _box(parent: QWidget | None, text: str, icon: Icon) -> "QMessageBox":
    from PySide6.QtWidgets import QMessageBox

    box = QMessageBox(parent)
    box.setWindowTitle(TITLE)
    box.setIcon(QMessageBox.Icon[icon])
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    _scroll_if_long(box)
    return box


def _scroll_if_long(box: "QMessageBox") -> None:
    """Qt would let a long message push the buttons off the screen."""
    from PySide6.QtWidgets import QPlainTextEdit

    screen, grid = box.screen().availableSize(), box.layout()
    room = screen.height() - px(_AROUND_TEXT)
    height = (
        box.fontMetrics()
        .boundingRect(0, 0, _NARROWEST_TEXT, 0, Qt.TextFlag.TextWordWrap, box.text())
        .height()
    )
    if height > room and (words := box.findChild(QLabel, "qt_msgbox_label")) and grid:
        whole = QPlainTextEdit(box.text(), readOnly=True, tabChangesFocus=True)
        whole.setAccessibleName("Message")
        whole.setFixedSize(min(px(620), screen.width() * 3 // 4), min(room, px(420)))
        grid.replaceWidget(words, whole)
        words.hide()
