"""A grid of boxes whose members change with the estimate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import discard, label, put, set_role, text_box
from bill_estimator.gui.widgets.sizing import fix_width, px
from bill_estimator.gui.widgets.tab_order import always_stop_at

_ROOM_FOR_ONE = 340


@dataclass(frozen=True)
class Box:
    label: str
    unit: str
    store: dict[str, str] | dict[str, str | bool]  # where what is typed goes, under `key`
    key: str
    placeholder: str = ""
    is_bad: bool = False
    choices: dict[str, str] = field(default_factory=dict)  # with these it is a list
    hint: str = ""


class BoxGrid(QWidget):
    """An answer can bring more questions, so a box that is being typed in outlives any change around it."""

    def __init__(self, edited: Callable[[str | None], object], most_across: int, box_width: int = 96) -> None:
        super().__init__()
        self._edited, self._most_across, self._across, self._box_width = edited, most_across, 1, box_width
        self.boxes: Sequence[Box] = ()
        self._rows: dict[str, tuple[QLabel, QLineEdit | Choice, QLabel]] = {}  # by label
        self._grid = QGridLayout(self)
        self._grid.setSpacing(6)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.hide()

    def offer(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes
        if list(self._rows) != [box.label for box in boxes]:
            self._arrange()
        for box in boxes:
            caption, control, unit = self._rows[box.label]
            if isinstance(control, Choice):
                control.offer({"": "Don't know", **box.choices}, str(box.store.get(box.key, "")))
            else:
                put(control, str(box.store.get(box.key, "")))
                control.setPlaceholderText(box.placeholder)
            set_role(control, "error" if box.is_bad else "")
            unit.setText(box.unit)
            for widget in (caption, control):
                widget.setToolTip(box.hint)

    def fit(self, width: int) -> None:
        """As many across as that width has room for."""
        if (across := max(1, min(self._most_across, width // px(_ROOM_FOR_ONE)))) != self._across:
            self._across = across
            self._arrange()

    def _arrange(self) -> None:
        old = self._rows
        for widget in chain(*old.values()):
            self._grid.removeWidget(widget)
        self._rows = {box.label: old.get(box.label) or self._new_row(box) for box in self.boxes}
        for widget in chain(*(old[text] for text in old.keys() - self._rows.keys())):
            discard(widget)
        for place in range(self._most_across):
            self._grid.setColumnStretch(place * 3 + 2, 1 if place < self._across else 0)
        for at, widgets in enumerate(self._rows.values()):
            line, place = divmod(at, self._across)
            for offset, widget in enumerate(widgets):
                self._grid.addWidget(widget, line, place * 3 + offset)
                widget.show()
        self.setVisible(bool(self.boxes))

    def _new_row(self, box: Box) -> tuple[QLabel, QLineEdit | Choice, QLabel]:
        control: QLineEdit | Choice
        if box.choices:
            control = Choice(box.label, partial(self._typed, box.label))
            fix_width(control, self._box_width + 30)
            always_stop_at(control)
        else:
            control = text_box(box.label, partial(self._typed, box.label), self._box_width)
        return label(box.label), control, label(role="muted")

    def _typed(self, name: str, text: str) -> None:
        box = next(each for each in self.boxes if each.label == name)
        box.store[box.key] = text
        self._edited(None if box.choices else text)
