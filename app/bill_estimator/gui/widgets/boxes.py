"""A grid of number boxes whose members change with the estimate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from bill_estimator.gui.widgets.controls import discard, label, put, set_role, text_box


@dataclass(frozen=True)
class Box:
    label: str
    unit: str
    store: dict[str, str] | dict[str, str | bool]  # where what is typed goes, under `key`
    key: str
    placeholder: str = ""
    is_bad: bool = False


class BoxGrid(QWidget):
    """An answer can bring more questions, so a box that is being typed in outlives any change around it."""

    def __init__(self, edited: Callable[[], object], across: int, box_width: int = 96) -> None:
        super().__init__()
        self._edited, self._across, self._box_width = edited, across, box_width
        self.boxes: Sequence[Box] = ()
        self._rows: dict[str, tuple[QLabel, QLineEdit, QLabel]] = {}  # by label
        self._grid = QGridLayout(self)
        self._grid.setSpacing(6)
        self._grid.setContentsMargins(0, 0, 0, 0)
        for place in range(across):
            self._grid.setColumnStretch(place * 3 + 2, 1)
        self.hide()

    def offer(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes
        if list(self._rows) != [box.label for box in boxes]:
            self._arrange()
        for box in boxes:
            _, edit, unit = self._rows[box.label]
            put(edit, str(box.store.get(box.key, "")))
            edit.setPlaceholderText(box.placeholder)
            set_role(edit, "error" if box.is_bad else "")
            unit.setText(box.unit)

    def _arrange(self) -> None:
        old = self._rows
        for widget in chain(*old.values()):
            self._grid.removeWidget(widget)
        self._rows = {box.label: old.get(box.label) or self._new_row(box.label) for box in self.boxes}
        for widget in chain(*(old[text] for text in old.keys() - self._rows.keys())):
            discard(widget)
        for at, widgets in enumerate(self._rows.values()):
            line, place = divmod(at, self._across)
            for offset, widget in enumerate(widgets):
                self._grid.addWidget(widget, line, place * 3 + offset)
                widget.show()
        self.setVisible(bool(self.boxes))

    def _new_row(self, text: str) -> tuple[QLabel, QLineEdit, QLabel]:
        return label(text), text_box(text, partial(self._typed, text), self._box_width), label(role="muted")

    def _typed(self, name: str, text: str) -> None:
        box = next(each for each in self.boxes if each.label == name)
        box.store[box.key] = text
        self._edited()
