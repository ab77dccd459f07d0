"""A few words that float over the top of a window and fade, so that they take none of its room."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from bill_estimator.gui.widgets.accessibility import announce
from bill_estimator.gui.widgets.controls import set_role
from bill_estimator.gui.widgets.sizing import px

_SECONDS, _WARNING_SECONDS = 3, 8


class Toast(QLabel):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, textFormat=Qt.TextFormat.PlainText)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._fade = QTimer(self, singleShot=True)
        self._fade.timeout.connect(self.hide)
        self.setProperty("role", "toast")  # a label takes its padding from the look that it starts with
        self.hide()

    def confirm(self, text: str) -> None:
        self._show(text, "toast", _SECONDS)
        announce(self, text)

    def warn(self, text: str) -> None:
        """With a beep, since a clerk who is typing may be looking at the customer's paper."""
        self._show(text, "toast-warning", _WARNING_SECONDS)
        announce(self, text, urgent=True)
        QApplication.beep()

    def _show(self, text: str, role: str, seconds: int) -> None:
        self.setText(text)
        set_role(self, role)
        self.adjustSize()
        self.move(max(0, self.window().width() - self.width() - px(16)), px(48))
        self.show()
        self.raise_()
        self._fade.start(seconds * 1000)
