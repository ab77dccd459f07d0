"""A part of the form that is there only when it is wanted: a title, a link that closes it, and boxes."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from bill_estimator.gui.form.box_row import BoxRow
from bill_estimator.gui.widgets.controls import column, label, link, row


class BoxPart(QFrame):
    def __init__(
        self, title: str, closing: str, close: Callable[[], None], edited: Callable[[str | None], None]
    ) -> None:
        super().__init__()
        self.setProperty("role", "part")
        self.boxes = BoxRow(edited)
        head = row(label(title, "strong"), None, link(closing, close))
        self.setLayout(column(head, self.boxes, spacing=2, margins=(14, 4, 12, 4)))
