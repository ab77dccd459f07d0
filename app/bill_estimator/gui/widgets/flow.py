"""A row that goes on in the next line where the window is too narrow for it."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget


def flow(*widgets: QWidget, spacing: int = 12) -> QLayout:
    layout = Flow(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


class Flow(QLayout):
    def __init__(self, gap: int) -> None:
        super().__init__()
        self._gap = gap
        self._items: list[QLayoutItem] = []
        self.setContentsMargins(0, 0, 0, 0)

    def arrange(self, widgets: Sequence[QWidget]) -> None:
        """These, in this order, and no others."""
        for widget in widgets:
            if self.indexOf(widget) < 0:
                self.addWidget(widget)
                widget.show()
        items = {item.widget(): item for item in self._items}
        self._items = [items[widget] for widget in widgets]
        self.invalidate()

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem:
        return self._items.pop(index)

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation.Horizontal

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((box.bottom() + 1 for _, box in self._placed(width)), default=0)

    def sizeHint(self) -> QSize:
        width = sum(item.sizeHint().width() + self._gap for item in self._shown)
        return QSize(width, self.heightForWidth(width))

    def minimumSize(self) -> QSize:
        size = QSize(0, 0)
        for item in self._shown:
            size = size.expandedTo(item.sizeHint())
        return size

    def setGeometry(self, room: QRect) -> None:
        super().setGeometry(room)
        for item, box in self._placed(room.width()):
            item.setGeometry(box.translated(room.topLeft()))

    @property
    def _shown(self) -> list[QLayoutItem]:
        return [item for item in self._items if not item.isEmpty()]

    def _placed(self, width: int) -> list[tuple[QLayoutItem, QRect]]:
        placed, corner, line = [], QPoint(), self.minimumSize().height()
        for item in self._shown:
            size = item.sizeHint()
            if corner.x() and corner.x() + size.width() > width:
                corner = QPoint(0, corner.y() + line + min(self._gap, 4))
            placed.append((item, QRect(corner, QSize(size.width(), line))))
            corner = corner + QPoint(size.width() + self._gap, 0)
        return placed
