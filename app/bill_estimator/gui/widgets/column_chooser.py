"""A table's first rows, with a list over each column for saying what it holds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from textwrap import wrap

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QLabel, QScrollArea, QSizePolicy, QWidget

from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import column, holder, label, row, set_role
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.tables.roles import UNUSED, SeenColumn

_NARROWEST, _WIDEST = 104, 270
_HEADING_LETTERS = 34
_AROUND_A_ROLE = 46  # the list's padding and its arrow


class ColumnChooser(QScrollArea):
    changed = Signal()

    def __init__(self, roles: Mapping[str, str], once: Collection[str] = ()) -> None:
        """`roles` are labels by key. Choosing one of `once` takes it from any column that had it."""
        super().__init__()
        self.setAccessibleName("Columns of the file")
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self._roles, self._once = {UNUSED: "Not used", **roles}, once
        self._columns: list[SeenColumn] = []
        self._strips: dict[int, _Strip] = {}

    def show_columns(self, columns: Sequence[SeenColumn]) -> None:
        """If only their roles differ from those on show, the cursor and the scrolling stay as they are."""
        if [replace(each, role="") for each in columns] != self._columns:
            self._columns = [replace(each, role="") for each in columns]
            headings = _whole_headings(columns)
            self._strips = {each.index: _Strip(each, headings[each.index], self._roles) for each in columns}
            for index, strip in self._strips.items():
                strip.chosen.connect(partial(self._chosen, index))
            margins = (px(8),) * 4
            self.setWidget(holder(row(*self._strips.values(), None, spacing=px(6), margins=margins), "card"))
            self.updateGeometry()
        for each in columns:
            self._strips[each.index].set(each.role)

    def roles(self) -> dict[int, str]:
        return {index: strip.role for index, strip in self._strips.items()}

    def sizeHint(self) -> QSize:
        inside = self.widget().sizeHint().height() if self._strips else 0
        return QSize(px(400), inside + self.horizontalScrollBar().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(px(200), min(self.sizeHint().height(), px(110)))

    def _chosen(self, index: int, role: str) -> None:
        if role == self._strips[index].role:
            return
        for strip in self._strips.values():
            if strip.role == role and role in self._once:
                strip.set(UNUSED)
        self._strips[index].set(role)
        self.changed.emit()


def _whole_headings(columns: Sequence[SeenColumn]) -> dict[int, str]:
    """Wrapped, since two can differ by one word. All have as many lines, so that rows stay level."""
    lines = {each.index: wrap(f"{each.letter}  {each.heading[:200]}", _HEADING_LETTERS) for each in columns}
    most = max(map(len, lines.values()), default=1)
    return {index: "\n".join(each + [" "] * (most - len(each))) for index, each in lines.items()}


class _Strip(QWidget):
    """One column: its list, its heading and its cells."""

    chosen = Signal(str)

    def __init__(self, shown: SeenColumn, heading: str, roles: dict[str, str]) -> None:
        super().__init__()
        self.role, self._roles = shown.role, roles
        self._list = Choice(f"Column {shown.letter}", self.chosen.emit)
        self._list.setAccessibleDescription(", ".join(filter(None, (shown.heading, *shown.cells[:2]))))
        longest = max(map(self.fontMetrics().horizontalAdvance, roles.values()))
        self._list.view().setMinimumWidth(longest + px(_AROUND_A_ROLE))
        self._heading = label(heading, "strong")
        self._heading.setContentsMargins(px(8), px(2), px(4), px(2))
        self._cells = [self._cell(text) for text in shown.cells]
        self.setLayout(column(self._list, self._heading, *self._cells, None, spacing=px(2)))

    def set(self, role: str) -> None:
        self.role = role
        self._list.offer(self._roles, role)
        needed = self.fontMetrics().horizontalAdvance(self._list.currentText()) + px(_AROUND_A_ROLE)
        self._list.setMinimumWidth(max(needed, px(_NARROWEST)))
        set_role(self._heading, "muted" if role == UNUSED else "strong")
        for cell in self._cells:
            set_role(cell, "muted" if role == UNUSED else "")

    def _cell(self, text: str) -> QLabel:
        short = self.fontMetrics().elidedText(text[:400], Qt.TextElideMode.ElideRight, px(_WIDEST))
        cell = label(short or " ")
        cell.setContentsMargins(px(8), 0, px(4), 0)
        if short != text:
            cell.setToolTip(f"<p>{escape(text[:400])}</p>")
        return cell
