"""A grid of number boxes whose members change with the estimate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from bill_estimator.gui.widgets import column, holder, label, put, set_role, swap, text_box


@dataclass(frozen=True)
class Box:
    label: str
    unit: str
    store: dict[str, str] | dict[str, str | bool]  # where what is typed goes, under `key`
    key: str
    placeholder: str = ""
    is_bad: bool = False


class BoxGrid(QWidget):
    """The widgets are made again only when the labels change, so typing keeps its place."""

    def __init__(self, edited: Callable[[], object], across: int, box_width: int = 96) -> None:
        super().__init__()
        self._edited, self._across, self._box_width = edited, across, box_width
        self.boxes: Sequence[Box] = ()
        self._edits: list[QLineEdit] = []
        self._grid = holder(QGridLayout())
        self._layout = column(self._grid)
        self.setLayout(self._layout)
        self.hide()

    def offer(self, boxes: Sequence[Box]) -> None:
        changed = [(box.label, box.unit) for box in boxes] != [(box.label, box.unit) for box in self.boxes]
        self.boxes = boxes
        if changed:
            self._rebuild()
        for box, edit in zip(boxes, self._edits, strict=True):
            put(edit, str(box.store.get(box.key, "")))
            edit.setPlaceholderText(box.placeholder)
            set_role(edit, "error" if box.is_bad else "")

    def _rebuild(self) -> None:
        grid = QGridLayout()
        grid.setSpacing(6)
        grid.setContentsMargins(0, 0, 0, 0)
        self._edits = []
        for at, box in enumerate(self.boxes):
            edit = text_box(box.label, partial(self._typed, at), self._box_width)
            line, place = divmod(at, self._across)
            for offset, widget in enumerate((label(box.label), edit, label(box.unit, "muted"))):
                grid.addWidget(widget, line, place * 3 + offset)
            self._edits.append(edit)
        for place in range(self._across):
            grid.setColumnStretch(place * 3 + 2, 1)
        old, self._grid = self._grid, holder(grid)
        swap(self._layout, old, self._grid)
        self.setVisible(bool(self.boxes))

    def _typed(self, at: int, text: str) -> None:
        self.boxes[at].store[self.boxes[at].key] = text
        self._edited()
