"""A read-only table that words a row only when it comes into view, so that its length costs nothing."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.sizing import px

Index = QModelIndex | QPersistentModelIndex

_TOP = QModelIndex()
_ROW_HEIGHT = 24
_FEWEST_ROWS = 4  # with the headings
_PADDING = 20
_MEASURED = 30  # rows that settle the widths of the columns
_LONGEST_CELL = 300


class ListColumn(NamedTuple):
    heading: str
    text: Callable[[Any], str]
    figure: bool = False
    widest: int = 420


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.columns: Sequence[ListColumn] = ()
        self.items: Sequence[Any] = ()
        self.ticks: dict[int, bool] = {}  # by row, for those that have a box

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(section)
        return self.columns[section].heading if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> object:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Qt.ItemDataRole.ToolTipRole and len(text := self.text(index.row(), index.column())) > 30:
            return f"<p>{escape(text)}</p>"
        if role == Qt.ItemDataRole.CheckStateRole and self._has_box(index):
            return Qt.CheckState.Checked if self.ticks[index.row()] else Qt.CheckState.Unchecked
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsUserCheckable if self._has_box(index) else usual

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        if role != Qt.ItemDataRole.CheckStateRole or not self._has_box(index):
            return False
        self.ticks[index.row()] = Qt.CheckState(value) == Qt.CheckState.Checked
        self.dataChanged.emit(index, index)
        return True

    def text(self, row: int, column: int) -> str:
        return self.columns[column].text(self.items[row])[:_LONGEST_CELL]

    def _has_box(self, index: Index) -> bool:
        return index.column() == 0 and index.row() in self.ticks

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.columns[column].figure else Qt.AlignmentFlag.AlignLeft
        return Qt.AlignmentFlag.AlignVCenter | side


class Listing(QTableView):
    moved = Signal()  # another row is the current one
    chosen = Signal()  # by Enter or a double click
    ticked = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.setStyleSheet("QTableView::item { padding: 0 4px; }")
        self.selectionModel().currentRowChanged.connect(self.moved)
        self.doubleClicked.connect(self.chosen)
        self._model.dataChanged.connect(self.ticked)
        theme.look.changed.connect(self._fit)

    def show_items(
        self, columns: Sequence[ListColumn], items: Sequence[Any], ticks: dict[int, bool] | None = None
    ) -> None:
        model = self._model
        model.beginResetModel()
        model.columns, model.items, model.ticks = columns, items, ticks or {}
        model.endResetModel()
        self._fit()
        if items:
            self.setCurrentIndex(model.index(0, 0))
        else:
            self.moved.emit()

    @property
    def current(self) -> Any:
        return self._model.items[self.currentIndex().row()] if self.currentIndex().isValid() else None

    @property
    def ticked_items(self) -> list[Any]:
        return [self._model.items[row] for row, on in self._model.ticks.items() if on]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentIndex().row()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
        elif event.key() == Qt.Key.Key_Space and row in self._model.ticks:
            state = Qt.CheckState.Unchecked if self._model.ticks[row] else Qt.CheckState.Checked
            self._model.setData(self._model.index(row, 0), state, Qt.ItemDataRole.CheckStateRole)
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt would word every row in search of the letter typed."""

    def minimumSizeHint(self) -> QSize:
        return QSize(px(200), px(_ROW_HEIGHT) * _FEWEST_ROWS)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def _fit(self) -> None:
        model, width = self._model, self.fontMetrics().horizontalAdvance
        self.verticalHeader().setMinimumSectionSize(px(_ROW_HEIGHT))
        self.verticalHeader().setDefaultSectionSize(px(_ROW_HEIGHT))
        count = len(model.items)
        rows = [*range(0, count, count // _MEASURED + 1), *range(count)[-1:]]
        for at, column in enumerate(model.columns):
            texts = [column.heading, *(model.text(row, at) for row in rows)]
            box = px(_ROW_HEIGHT) if at == 0 and model.ticks else 0
            self.setColumnWidth(at, min(max(map(width, texts)), px(column.widest)) + px(_PADDING) + box)
