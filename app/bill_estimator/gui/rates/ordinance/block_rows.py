"""The blocks of one price, a row for each, with room to add and remove them."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QLineEdit, QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import number, singular
from bill_estimator.gui.widgets.controls import button, column, holder, label, row, text_box
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.parsing.fields import parse_amount
from bill_estimator.tariff.ordinance.reshaping import Step


class BlockRows(QWidget):
    def __init__(self, after: QWidget) -> None:
        """Tab reaches its rows from `after`."""
        super().__init__()
        self._after = after
        self._unit, self._count = "", 1
        self._rows: list[_BlockRow] = []
        self._column = column(spacing=4)
        self._add = button("Add a block", self._add_block, "link")
        self.setLayout(column(self._column, row(self._add, None), spacing=4))

    def show_steps(self, steps: Sequence[Step], unit: str, *, may_add: bool) -> None:
        self._unit = unit
        self._add.setVisible(may_add)
        self._show([("" if each.up_to is None else number(each.up_to), f"{each.rate:f}") for each in steps])

    def steps(self) -> tuple[Step, ...]:
        *first, last = self._rows[: self._count]
        per = f"$/{singular(self._unit)}"
        steps = [Step(_read(each.price, per), _read(each.end, self._unit)) for each in first]
        return (*steps, Step(_read(last.price, per)))

    def _texts(self) -> list[tuple[str, str]]:
        return [(each.end.text(), each.price.text()) for each in self._rows[: self._count]]

    def _show(self, texts: Sequence[tuple[str, str]]) -> None:
        self._count = len(texts)
        for at in range(len(self._rows), self._count):
            self._rows.append(new := _BlockRow(at + 1, partial(self._remove, at)))
            self._column.addWidget(new.frame)
        for at, each in enumerate(self._rows):
            each.frame.setVisible(at < self._count)
            if at < self._count:
                each.show(*texts[at], self._unit, is_last=at == self._count - 1, is_only=self._count == 1)
        stops = [self._after, *(stop for each in self._rows for stop in each.stops), self._add]
        for one, other in pairwise(stops):
            QWidget.setTabOrder(one, other)

    def _add_block(self) -> None:
        self._show([*self._texts(), ("", "")])
        self._rows[self._count - 2].end.setFocus()

    def _remove(self, at: int) -> None:
        texts = self._texts()
        self._show([*texts[:at], *texts[at + 1 :]])
        self._rows[min(at, self._count - 1)].price.setFocus()


class _BlockRow:
    def __init__(self, count: int, remove: Callable[[], object]) -> None:
        self._lead, self._per = label(), label()
        self.end = text_box(f"End of block {count}", width=90)
        self.price = text_box(f"Price of block {count}", width=90)
        self._remove = button("Remove", remove, "link", f"Remove block {count}")
        self.stops: tuple[QWidget, ...] = (self.end, self.price, self._remove)
        self._span = holder(row(self._lead, self.end, None))
        fix_width(self._span, 150)
        self.frame = holder(row(self._span, label("$"), self.price, self._per, self._remove, None, spacing=6))

    def show(self, end: str, price: str, unit: str, *, is_last: bool, is_only: bool) -> None:
        self._lead.setText("All the rest" if is_last else "Up to")
        self.end.setText("" if is_last else end)
        self.end.setPlaceholderText(unit)
        self.end.setVisible(not is_last)
        self.price.setText(price)
        self._per.setText(f"per {singular(unit)}" if unit else "")
        for widget in (self._span, self._remove):
            widget.setVisible(not is_only)


def _read(box: QLineEdit, unit: str) -> Decimal:
    name = box.accessibleName().lower()
    try:
        return parse_amount(box.text(), unit)
    except Refused as refusal:
        box.setFocus()
        raise Refused(f"The {name} {refusal}." if box.text() else f"Type the {name}.") from refusal
