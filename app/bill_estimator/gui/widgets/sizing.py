"""Lengths that follow the size of the text, and windows that fit the screen."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication, QWidget

USUAL_TEXT = 14  # every length in the window is written for text of this many pixels
_FRAME = QSize(16, 40)  # a window's border and title bar
_WIDTH, _HEIGHT = "usual_width", "usual_height"  # the properties in which a widget keeps what was asked


def px(length: float) -> int:
    """That length at the text's present size."""
    text = QApplication.font().pixelSize()  # negative until a theme is applied
    return round(length * text / USUAL_TEXT if text > 0 else length)


def fix_width(widget: QWidget, length: int) -> None:
    """It keeps in step with the text from now on."""
    widget.setProperty(_WIDTH, length)
    widget.setFixedWidth(px(length))


def fix_height(widget: QWidget, length: int) -> None:
    """It keeps in step with the text from now on."""
    widget.setProperty(_HEIGHT, length)
    widget.setFixedHeight(px(length))


def follow_text() -> None:
    """Gives each fixed width and height again, after the text has changed size."""
    for widget in QApplication.allWidgets():
        if width := widget.property(_WIDTH):
            fix_width(widget, width)
        if height := widget.property(_HEIGHT):
            fix_height(widget, height)


def open_at(window: QWidget, width: int, height: int) -> None:
    """That size, or as much of it as the screen has."""
    window.resize(QSize(px(width), px(height)).boundedTo(window.screen().availableSize() - _FRAME))
