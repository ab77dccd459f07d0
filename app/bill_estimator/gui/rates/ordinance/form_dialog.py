"""What the ordinance's small dialogs share: labelled rows, and a refusal that keeps the dialog open."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    label,
    message_label,
    row,
    scrolling,
    show_message,
)
from bill_estimator.gui.widgets.sizing import open_at, px
from bill_estimator.tariff.ordinance.prices import sheet_title
from bill_estimator.tariff.schedule import Edition


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, hint: str, answer: str, height: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout()
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.form.addRow(label(hint, wrap=True))
        self._message = message_label()
        ok = button(answer, self.accept, "primary")
        ok.setDefault(True)
        buttons = row(None, button("Cancel", self.reject), ok)
        self.setLayout(column(scrolling(self.form), self._message, buttons, margins=(16, 14, 16, 14)))
        open_at(self, 620, height)

    def add(self, control: QWidget) -> None:
        self.form.addRow(label(control.accessibleName()), control)

    def check(self) -> None:
        """Refuses what cannot be taken."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.check()
        except Refused as refusal:
            show_message(self._message, str(refusal), "error")
        else:
            super().accept()


class CodeList(QListWidget):
    """Codes to tick, with the mouse or the space bar."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(px(110))
        self._codes: list[str] = []

    def offer(self, editions: Mapping[str, Edition], ticked: Collection[str]) -> None:
        self.clear()
        self._codes = sorted(editions)
        for code in self._codes:
            self.addItem(item := QListWidgetItem(code_title(code, editions[code])))
            item.setCheckState(Qt.CheckState.Checked if code in ticked else Qt.CheckState.Unchecked)

    @property
    def ticked(self) -> tuple[str, ...]:
        states = (self.item(at).checkState() for at in range(self.count()))
        return tuple(
            code for code, state in zip(self._codes, states, strict=True) if state == Qt.CheckState.Checked
        )


def code_title(code: str, edition: Edition) -> str:
    return sheet_title(edition, code)
