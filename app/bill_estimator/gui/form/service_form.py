"""One service's part of the form: its name and type, and its boxes."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QWidget

from bill_estimator.gui import theme
from bill_estimator.gui.form.box_row import BoxRow
from bill_estimator.gui.form.type_choice import TypeChoice
from bill_estimator.gui.state.boxes.service import ServiceBoxes
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.gui.state.service_types import sheet_in
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import press_at_once
from bill_estimator.gui.widgets.controls import column, label, link, row, set_role
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.gui.widgets.tab_order import focus, is_box, wants_a_figure
from bill_estimator.parsing.fields import is_numbered
from bill_estimator.tariff.book import Sheet

_BY_FIGURES = ""  # the key, among the types, that gives the choice back to the form
INDENT = theme.ICON_PIXELS + 8


class ServiceForm(QFrame):
    code_typed = Signal(str)
    answered = Signal()  # a choice has been made, so the cursor should go to the next figure

    def __init__(self, session: Session, entry: FormService) -> None:
        super().__init__()
        self.setProperty("role", "part")
        self._session, self.entry = session, entry
        self._has_more = self._is_current = False
        self._shown: object = None
        self._symbol, self._name = label(), label(role="strong")
        fix_width(self._name, 100)
        self._types = TypeChoice(self._choose_type, self.code_typed.emit)
        set_role(self._types, "quiet")
        self._types.settled.connect(self._ask_for_a_figure)
        self._readings, self._more = link("", self._switch_readings), link("More…", self._switch_more)
        set_role(self._readings, "small-link")
        self._remove: QPushButton | None = None
        self.boxes = BoxRow(session.edited, self._readings)
        self.boxes.setContentsMargins(INDENT, 0, 0, 0)
        self.boxes.clicked.connect(self.answered)
        self._head = row(self._symbol, self._name, self._types, None, self._more)
        self.setLayout(column(self._head, self.boxes, spacing=2, margins=(14, 4, 12, 4)))
        self._draw_symbol()
        theme.look.changed.connect(self._draw_symbol)

    def first_box(self) -> QWidget:
        return next(filter(is_box, self.boxes.controls), self._types)

    def show_types(self) -> None:
        focus(self._types)

    def close_more(self) -> None:
        self._has_more = False

    def set_current(self, is_current: bool) -> None:
        """Only the service that is being typed in offers meter readings, which keeps the page calm."""
        self._is_current = is_current
        in_use = self.entry.draft.readings.in_use
        self._readings.setText("Type the usa&ge" if in_use else "Meter readin&gs")
        press_at_once(self._readings)
        self._readings.setVisible(is_current and bool(self.entry.metered) and not self.entry.water)
        self.boxes.show_message()

    def refresh(self, entry: FormService, title: str, *, is_removable: bool) -> None:
        self.entry = entry
        boxes = ServiceBoxes(entry, self._session.outcome)
        self.boxes.offer(boxes.shown(with_more=self._has_more), title, boxes.remark)
        types = self._session.outcome.menu[entry.draft.utility]
        state = (entry.schedule, entry.type, entry.area, entry.is_picked, entry.why)
        shown = (*state, entry.draft.readings.in_use, entry.water is None, id(types), title, self._has_more)
        if shown != self._shown:
            self._shown = shown
            self._show_head(title)
            self._show_type(types)
        self._show_remove(is_removable, title)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        focus(self.first_box())

    def _show_head(self, title: str) -> None:
        self._name.setText(title)
        self._more.setText("Less" if self._has_more else "More…")
        self.setAccessibleName(title)
        self._types.setAccessibleName(f"{title}, Service type")
        self._readings.setAccessibleName(f"{title}, Meter readings")
        self._more.setAccessibleName(f"{title}, More")
        self.set_current(self._is_current)

    def _show_type(self, types: dict[str, list[Sheet]]) -> None:
        entry = self.entry
        options = {_BY_FIGURES: "Go by the customer and the figures"} if entry.is_picked else {}
        options |= {name: _type_label(name, sheets, entry) for name, sheets in types.items()}
        self._types.offer(options, entry.type)
        self._types.setAccessibleDescription(entry.why or entry.schedule.sheet.summary)
        self._types.setToolTip(f"{entry.schedule.sheet.summary}\nChoose another, or type its code.".strip())

    def _show_remove(self, is_removable: bool, title: str) -> None:
        if is_removable and not self._remove:
            self._remove = link("Remove", self._remove_service)
            self._head.insertWidget(self._head.indexOf(self._more), self._remove)
        if self._remove:
            self._remove.setAccessibleName(f"{title}, Remove")
            self._remove.setVisible(is_removable)

    def _draw_symbol(self) -> None:
        utility = self.entry.draft.utility
        color = theme.current().color(utility).name()
        self._symbol.setPixmap(theme.symbol(utility, color, self.devicePixelRatioF()))
        self._symbol.setAlignment(Qt.AlignmentFlag.AlignVCenter)

    def _ask_for_a_figure(self) -> None:
        """The first box of this service that is empty. One that holds a figure would lose it."""
        if empty := self.boxes_to_fill():
            focus(empty[0])
        else:
            self.answered.emit()

    def boxes_to_fill(self) -> list[QWidget]:
        return [each for each in self.boxes.controls if wants_a_figure(each)]

    def _choose_type(self, name: str) -> None:
        if name == _BY_FIGURES:
            self.entry.draft.choose("", "")
        else:
            sheets = self._session.outcome.menu[self.entry.draft.utility][name]
            self.entry.pick(name, (sheet_in(sheets, self.entry.area) or sheets[0]).codes[0])
        self._session.edited()

    def take_code(self, type_name: str, code: str) -> None:
        self.entry.pick(type_name, code)
        self._session.edited()
        self._ask_for_a_figure()

    def _switch_more(self) -> None:
        before, self._has_more = self.boxes.controls, not self._has_more
        self.refresh(
            self.entry, self._name.text(), is_removable=bool(self._remove and self._remove.isVisible())
        )
        opened = [each for each in self.boxes.controls if each not in before]
        if opened and (isinstance(opened[0], QLineEdit) or self._more.hasFocus()):
            focus(opened[0])
        elif not self._more.hasFocus():
            self._ask_for_a_figure()

    def _switch_readings(self) -> None:
        readings = self.entry.draft.readings
        readings.in_use = not readings.in_use
        self._session.edited()
        focus(self.first_box())

    def _remove_service(self) -> None:
        self._session.draft.services.remove(self.entry.draft)
        self._session.edited()
        self.answered.emit()


def _type_label(name: str, sheets: list[Sheet], entry: FormService) -> str:
    sheet = sheet_in(sheets, entry.area)
    if not sheet:
        return f"{name} (no rate here)"
    code = entry.schedule.code if name == entry.type else sheet.codes[0]
    return f"{name} ({code})" if is_numbered(code) else name
