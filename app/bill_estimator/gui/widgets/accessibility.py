"""Telling a screen reader of what changes away from the cursor."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

PAUSE_MILLISECONDS = 700


def announce(widget: QWidget, text: str, *, urgent: bool = False) -> None:
    """An `urgent` text, such as a refusal, interrupts the reader. Any other waits its turn."""
    from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent  # a launch announces nothing

    if text:
        event, politeness = QAccessibleAnnouncementEvent(widget, text), QAccessible.AnnouncementPoliteness
        event.setPoliteness(politeness.Assertive if urgent else politeness.Polite)
        QAccessible.updateAccessibility(event)


class Announcer(QTimer):
    """For a text that follows the typing: it is announced once the typing pauses, and only if it is news."""

    def __init__(self, widget: QWidget, text: str = "") -> None:
        """`text` is what the widget says to begin with."""
        super().__init__(widget, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._widget, self._text, self._announced = widget, text, text
        self.timeout.connect(self._announce)

    def follow(self, text: str) -> None:
        self._text = text
        self.start()

    def _announce(self) -> None:
        if self._text != self._announced:
            self._announced = self._text
            announce(self._widget, self._text)
