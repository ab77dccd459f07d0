"""Boxes in rows and columns, with the headings that they share."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from bill_estimator.gui.widgets.controls import discard, label, put, set_role, text_box
from bill_estimator.gui.widgets.sizing import px

_LEAST_WIDTH = 58
_PAST_THE_LAST = 6  # column: after the headings, the days and the four utilities


@dataclass(frozen=True)
class TableBox:
    name: str  # what a screen reader says
    row: str
    column: str
    store: dict[str, str]  # where what is typed goes, under `key`
    key: str
    placeholder: str
    field: str  # with `index`, how a `Problem` names it
    index: int = 0

    @property
    def text(self) -> str:
        return self.store.get(self.key, "")


class BoxTable(QWidget):
    def __init__(self, edited: Callable[[str], object], box_width: int) -> None:
        super().__init__()
        self._edited, self._box_width = edited, box_width
        self._offered: dict[str, TableBox] = {}
        self._boxes: dict[str, QLineEdit] = {}
        self._headings: list[QLabel] = []
        self._grid = QGridLayout(self)
        self._grid.setHorizontalSpacing(8)
        self._grid.setVerticalSpacing(3)
        self._grid.setContentsMargins(0, 0, 0, 0)

    @property
    def boxes(self) -> list[QLineEdit]:
        return list(self._boxes.values())

    def offer(self, boxes: Sequence[TableBox]) -> None:
        self._offered = {box.name: box for box in boxes}
        if list(self._offered) != list(self._boxes):
            self._arrange(boxes)
        for box in boxes:
            control = self._boxes[box.name]
            put(control, box.text)
            control.setPlaceholderText(box.placeholder)
            control.setMinimumWidth(px(_LEAST_WIDTH))
            control.setMaximumWidth(px(self._box_width))
        self.mark(())
        self.setVisible(bool(boxes))

    def mark(self, faults: Collection[tuple[str, int]]) -> None:
        for name, box in self._offered.items():
            set_role(self._boxes[name], "error" if (box.field, box.index) in faults else "")

    def _arrange(self, boxes: Sequence[TableBox]) -> None:
        for widget in (*self._boxes.values(), *self._headings):
            self._grid.removeWidget(widget)
            discard(widget)
        rows, columns = (
            list(dict.fromkeys(box.row for box in boxes)),
            list(dict.fromkeys(box.column for box in boxes)),
        )
        self._boxes = {box.name: text_box(box.name, partial(self._typed, box.name)) for box in boxes}
        headings = {(at, 0): label(text, wrap=True) for at, text in enumerate(rows, 1) if text}
        headings |= {(0, at): label(text, "muted") for at, text in enumerate(columns, 1)}
        self._headings = list(headings.values())
        places = {
            (rows.index(box.row) + 1, columns.index(box.column) + 1): self._boxes[box.name] for box in boxes
        }
        for (row, column), part in (*headings.items(), *places.items()):
            self._grid.addWidget(part, row, column)
            part.show()
        self._grid.setColumnStretch(_PAST_THE_LAST, 1)

    def _typed(self, name: str, text: str) -> None:
        box = self._offered[name]
        box.store[box.key] = text
        self._edited(text)
