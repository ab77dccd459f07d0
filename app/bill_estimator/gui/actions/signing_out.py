"""Windows signing out or restarting. It gives notice, then closes every window with nobody to ask."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.widgets.controls import finish_typing


class SigningOut(QObject):
    announced = Signal()  # the last sure chance to keep anything

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_under_way = False
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.commitDataRequest.connect(self._begin)

    def call_off(self) -> None:
        """Someone is working again, so another program has stopped it. Windows does not say so."""
        self.is_under_way = False

    def _begin(self) -> None:
        for window in QApplication.topLevelWidgets():
            finish_typing(window)
        self.is_under_way = True
        self.announced.emit()
