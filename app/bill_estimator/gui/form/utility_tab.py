"""The tab of one utility, with its symbol, its name and what it comes to."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.tariff.catalog import Utility

_LEFT = 11
_ROOMY_FORM = 520
_ICON_ROOM = theme.ICON_PIXELS + 5


class UtilityTab(QAbstractButton):
    def __init__(self, utility: Utility | None) -> None:
        name = (utility or "other").capitalize()
        super().__init__(text=name, checkable=True)
        self.setAccessibleName(name)
        self._utility, self._tone = utility, "muted"
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_status(self, status: str, tone: str) -> None:
        """`tone` is the name of a colour of the theme."""
        if (status, tone) != (self.accessibleDescription(), self._tone):
            self._tone = tone
            self.setAccessibleDescription(status)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(max(self._name_width + px(_ICON_ROOM), px(104) if self._utility else 0), px(54))

    def minimumSizeHint(self) -> QSize:
        """In a narrow form it does without its symbol."""
        return QSize(max(self._name_width, px(84) if self._utility else 0), px(54))

    @property
    def _name_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(self.text()) + px(2 * _LEFT + 5)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, box = theme.current(), self.rect()
        color, left = colors.color(self._utility), px(_LEFT)
        form = self.parentWidget()
        has_symbol = form is None or form.width() >= px(_ROOMY_FORM)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.isChecked() or self.underMouse():
                painter.setPen(
                    QPen(QColor(colors.accent), 2) if self.hasFocus() else QPen(QColor(colors.rule))
                )
                painter.setBrush(QColor(colors.paper))
                painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), 7, 7)
            if self.isChecked():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(color)
                painter.drawRect(QRect(left, box.bottom() - 3, box.width() - 2 * left, 3))
            if has_symbol:
                symbol = theme.symbol(self._utility or "other", color.name(), self.devicePixelRatioF())
                painter.drawPixmap(left, px(8), symbol)
            font = QFont(self.font())
            font.setBold(self.isChecked())
            painter.setFont(font)
            painter.setPen(QColor(colors.ink))
            painter.drawText(left + (px(_ICON_ROOM) if has_symbol else 0), px(22), self.text())
            painter.setFont(self.font())
            painter.setPen(QColor(getattr(colors, self._tone)))
            room = box.width() - left - 3
            status = self.fontMetrics().elidedText(
                self.accessibleDescription(), Qt.TextElideMode.ElideRight, room
            )
            painter.drawText(left, px(42), status)
