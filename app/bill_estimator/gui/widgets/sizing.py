"""Lengths that follow the size of the text, and windows that fit the screen."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QFontInfo
from PySide6.QtWidgets import QApplication, QWidget

USUAL_TEXT = 14  # every length in the window is written for text of this many pixels
_FRAME = QSize(16, 40)  # a window's border and title bar


def px(length: float) -> int:
    return round(length * QFontInfo(QApplication.font()).pixelSize() / USUAL_TEXT)


def fix_width(widget: QWidget, length: int) -> None:
    widget.setFixedWidth(px(length))


def open_at(window: QWidget, width: int, height: int) -> None:
    """That size, or as much of it as the screen has."""
    window.resize(QSize(px(width), px(height)).boundedTo(window.screen().availableSize() - _FRAME))
