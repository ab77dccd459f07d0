"""A row that goes on in the next line where the window is too narrow for it."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRect, QSize, Qt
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
        self._sizes: list[tuple[QLayoutItem, QSize]] | None = None  # Qt asks for them many times over
        self.setContentsMargins(0, 0, 0, 0)

    def invalidate(self) -> None:
        self._sizes = None
        super().invalidate()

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
        self._sizes = None

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem:
        self._sizes = None
        return self._items.pop(index)

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation.Horizontal

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((top + self._line for _, _, top, _ in self._placed(width)), default=0)

    def sizeHint(self) -> QSize:
        return QSize(sum(size.width() + self._gap for _, size in self._shown), self._line)

    def minimumSize(self) -> QSize:
        return QSize(max((size.width() for _, size in self._shown), default=0), self._line)

    def setGeometry(self, room: QRect) -> None:
        super().setGeometry(room)
        for item, left, top, width in self._placed(room.width()):
            item.setGeometry(QRect(room.left() + left, room.top() + top, width, self._line))

    @property
    def _shown(self) -> list[tuple[QLayoutItem, QSize]]:
        if self._sizes is None:
            self._sizes = [(item, item.sizeHint()) for item in self._items if not item.isEmpty()]
        return self._sizes

    @property
    def _line(self) -> int:
        return max((size.height() for _, size in self._shown), default=0)

    def _placed(self, room: int) -> Iterator[tuple[QLayoutItem, int, int, int]]:
        """Each item with its left, its top and its width."""
        left = top = 0
        for item, size in self._shown:
            if left and left + size.width() > room:
                left, top = 0, top + self._line + min(self._gap, 4)
            yield item, left, top, size.width()
            left += size.width() + self._gap
