"""A table that is typed in like a spreadsheet. Its owner keeps the values, and tells it what to show."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.controls import starts_a_figure
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.tables.pasted.clipboard import copied_rows

Typed = list[tuple[int, int, str]]  # row, column and text

_MOST_PASTED = 200_000  # characters


class Cell(NamedTuple):
    text: str
    tone: str = "ink"  # the name of a colour of the theme
    editable: bool = False
    left: bool = False
    bold: bool = False
    italic: bool = False


class _Delegate(QStyledItemDelegate):
    typed = Signal(list)

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            self.typed.emit([(index.row(), index.column(), editor.text().strip())])


class Grid(QTableWidget):
    typed = Signal(list)
    pasted = Signal(list)  # rows of texts; the owner may place them, or else call `place`

    def __init__(self, name: str, row_height: int = 26) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.horizontalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        delegate = _Delegate(self)
        delegate.typed.connect(self.typed)
        self.setItemDelegate(delegate)
        self._headings: object = None
        self._shown: dict[tuple[int, int], tuple[Cell, theme.Theme]] = {}
        self._row_height, self._widths = row_height, tuple[int, ...]()
        self._follow_look()
        theme.look.changed.connect(self._follow_look)

    def show_cells(self, headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        """Only the cells that differ are touched, so the selection and an open editor stay."""
        if (len(rows), len(headings)) != (self.rowCount(), self.columnCount()):
            self._shown.clear()
            self.setRowCount(len(rows))
            self.setColumnCount(len(headings))
        if (headings, bool(rows)) != self._headings:
            self._headings = headings, bool(rows)
            for column, text in enumerate(headings):
                item = QTableWidgetItem(text)
                item.setTextAlignment(_alignment(left=rows[0][column].left if rows else True))
                self.setHorizontalHeaderItem(column, item)
        colors = theme.current()
        for number, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if self._shown.get((number, column)) != (cell, colors):
                    self._show(number, column, cell, colors)

    def size_columns(self, *widths: int) -> None:
        """A width of 0 shares out what is left."""
        header, self._widths = self.horizontalHeader(), widths
        for column, width in enumerate(widths[: self.columnCount()]):
            header.setSectionResizeMode(
                column, QHeaderView.ResizeMode.Fixed if width else QHeaderView.ResizeMode.Stretch
            )
            if width:
                header.resizeSection(column, px(width))

    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def place(self, rows: Sequence[Sequence[str]]) -> bool:
        """Types a block from the current cell on. Unless all of it fits, none is typed and it is False."""
        top, left = self.currentRow(), self.currentColumn()
        typed = [
            (top + down, left + across, text)
            for down, texts in enumerate(rows)
            for across, text in enumerate(texts)
        ]
        if len(typed) == 1:
            typed = self._selection_as(typed[0][2]) or typed
        if fits := all(self._is_editable(row, column) for row, column, _ in typed):
            self.typed.emit(typed)
        return fits

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            text = QGuiApplication.clipboard().text()[:_MOST_PASTED].rstrip("\r\n")
            self.pasted.emit(copied_rows(text) if text else [])
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.typed.emit(self._selection_as(""))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != QTableWidget.State.EditingState:
                self.step_down()
        elif starts_a_figure(event) and not self._is_editable(self.currentRow(), self.currentColumn()):
            event.ignore()  # the window says that it was not taken
        else:
            super().keyPressEvent(event)
            if self.state() == QTableWidget.State.EditingState:
                event.accept()  # Qt leaves the key that opened the editor looking unused

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """Qt opens the cell's editor for an input method's first character, but does not hand it on."""
        super().inputMethodEvent(event)
        if (
            isinstance(editor := self.focusWidget(), QLineEdit)
            and self.state() == QTableWidget.State.EditingState
        ):
            QApplication.sendEvent(editor, event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes through the cells that can be typed in, and then on."""
        return (self.hasFocus() and self._step_along(forward)) or super().focusNextPrevChild(forward)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        is_tab = hint in (hints.EditNextItem, hints.EditPreviousItem)
        super().closeEditor(editor, hints.NoHint if is_tab else hint)
        if is_tab:
            self._step_along(hint == hints.EditNextItem)
        elif hint == hints.SubmitModelCache:  # Enter
            self.step_down()

    def _step_along(self, forward: bool) -> bool:
        here = self.currentRow(), self.currentColumn()
        cells = sorted((place for place in self._shown if self._is_editable(*place)), reverse=not forward)
        further = [place for place in cells if (place > here if forward else place < here)]
        if further:
            self.setCurrentCell(*further[0])
        return bool(further)

    def _follow_look(self) -> None:
        self.verticalHeader().setMinimumSectionSize(px(self._row_height))
        self.verticalHeader().setDefaultSectionSize(px(self._row_height))
        self.size_columns(*self._widths)
        shown, self._shown = self._shown, {}
        for (row, column), (cell, _) in shown.items():
            self._show(row, column, cell, theme.current())

    def step_down(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())

    def _is_editable(self, row: int, column: int) -> bool:
        return (row, column) in self._shown and self._shown[row, column][0].editable

    def _selection_as(self, text: str) -> Typed:
        places = ((index.row(), index.column()) for index in self.selectedIndexes())
        return [(*place, text) for place in places if self._is_editable(*place)]

    def _copy(self) -> None:
        rows: dict[int, list[str]] = {}
        for row, column in sorted((index.row(), index.column()) for index in self.selectedIndexes()):
            rows.setdefault(row, []).append(self._shown[row, column][0].text)
        QGuiApplication.clipboard().setText("\n".join("\t".join(texts) for texts in rows.values()))

    def _show(self, row: int, column: int, cell: Cell, colors: theme.Theme) -> None:
        before, self._shown[row, column] = self._shown.get((row, column)), (cell, colors)
        item = self.item(row, column)
        if item is None:
            self.setItem(row, column, item := QTableWidgetItem())
        item.setText(cell.text)
        if not before or (before[0][1:], before[1]) != (cell[1:], colors):
            flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if cell.editable else flags)
            item.setForeground(QColor(getattr(colors, cell.tone)))
            item.setBackground(QColor(colors.paper if cell.editable else colors.sunken))
            item.setTextAlignment(_alignment(left=cell.left))
            font = self.font()
            font.setBold(cell.bold)
            font.setItalic(cell.italic)
            item.setFont(font)


def _alignment(*, left: bool) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignVCenter | (
        Qt.AlignmentFlag.AlignLeft if left else Qt.AlignmentFlag.AlignRight
    )
