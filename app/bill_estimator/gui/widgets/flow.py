"""A row that goes on in the next line where the window is too narrow for it."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget


def flow(*widgets: QWidget, spacing: int = 12) -> QLayout:
    layout = Flow(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


class _Lines:
    """The items that are shown, measured once: Qt asks for a layout's sizes many times over."""

    def __init__(self, items: Sequence[QLayoutItem], gap: int) -> None:
        sizes = [(item, item.sizeHint()) for item in items if not item.isEmpty()]
        self._widths, self._gap = [(item, size.width()) for item, size in sizes], gap
        self._line = max((size.height() for _, size in sizes), default=0)
        self._places: dict[int, list[tuple[QLayoutItem, QRect]]] = {}
        self.one_line = QSize(sum(width + gap for _, width in self._widths), self._line)
        self.least = QSize(max((width for _, width in self._widths), default=0), self._line)

    def placed_in(self, room: int) -> list[tuple[QLayoutItem, QRect]]:
        if room not in self._places:
            self._places[room] = list(self._placed(room))
        return self._places[room]

    def _placed(self, room: int) -> Iterator[tuple[QLayoutItem, QRect]]:
        left = top = 0
        for item, width in self._widths:
            if left and left + width > room:
                left, top = 0, top + self._line + min(self._gap, 4)
            yield item, QRect(left, top, width, self._line)
            left += width + self._gap


class Flow(QLayout):
    def __init__(self, gap: int) -> None:
        super().__init__()
        self._gap = gap
        self._items: list[QLayoutItem] = []
        self._measured: _Lines | None = None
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

    def invalidate(self) -> None:
        self._measured = None
        super().invalidate()

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)
        self._measured = None

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem:
        self._measured = None
        return self._items.pop(index)

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation.Horizontal

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        placed = self._lines().placed_in(width)
        return placed[-1][1].bottom() + 1 if placed else 0

    def sizeHint(self) -> QSize:
        return self._lines().one_line

    def minimumSize(self) -> QSize:
        return self._lines().least

    def setGeometry(self, room: QRect) -> None:
        super().setGeometry(room)
        for item, box in self._lines().placed_in(room.width()):
            item.setGeometry(box.translated(room.topLeft()))

    def _lines(self) -> _Lines:
        self._measured = self._measured or _Lines(self._items, self._gap)
        return self._measured
