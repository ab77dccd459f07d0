"""The whole form on one page: who and where, then each service, then what can be added."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QFrame, QWidget

from bill_estimator.gui.form.additions import Additions
from bill_estimator.gui.form.box_part import BoxPart
from bill_estimator.gui.form.box_row import BoxRow
from bill_estimator.gui.form.heading import Heading
from bill_estimator.gui.form.other_items import OtherItems
from bill_estimator.gui.form.service_form import ServiceForm
from bill_estimator.gui.state.boxes.charges import charge_boxes
from bill_estimator.gui.state.boxes.home import home_boxes
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.service_types import listing_of
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, discard, holder
from bill_estimator.gui.widgets.tab_order import focus, is_on_the_way, is_waiting, wants_a_figure
from bill_estimator.tariff.catalog import Utility

W = TypeVar("W", bound=QWidget)


class FormPane(QFrame):
    moved = Signal()  # the cursor came to another service
    finished = Signal()  # a choice has been made, and the form asks for nothing more
    unknown_code = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._session = session
        self._heading, self._items, self.additions = Heading(session), OtherItems(session), Additions(session)
        self._forms: dict[tuple[Utility, int], ServiceForm] = {}
        self._current: ServiceForm | None = None  # the one that has the cursor, or last had it
        self._has_charges = False
        self._parts: list[BoxPart] = []  # those that have been made
        self._services = column(spacing=0)
        self._middle = holder(self._services)
        self._layout = column(self._heading, self._middle, self._items, self.additions, None, spacing=0)
        self.setLayout(self._layout)
        self._connect()
        self._refresh()

    def _connect(self) -> None:
        self._heading.answered.connect(self.go_to_next_figure)
        self._items.answered.connect(self.go_to_next_figure)
        self.additions.description_wanted.connect(self.describe_home)
        self.additions.service_added.connect(self._service_added)
        self.additions.item_added.connect(self._item_added)
        self._session.cleared.connect(self._cleared)
        self._session.rated.connect(self._refresh)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._cursor_moved)

    @property
    def service(self) -> ServiceDraft | None:
        """The one that is being typed in."""
        return self._current.entry.draft if self._current else None

    def service_of(self, utility: Utility) -> ServiceDraft:
        service = self.service
        return service if service and service.utility == utility else self._session.draft.of(utility)[0]

    def go_to(self, utility: Utility) -> None:
        if form := self._forms.get((utility, 1)):
            focus(form.first_box())

    def go_to_start(self) -> None:
        """For an estimate that has just come into the form, wherever the cursor was for the last one."""
        self.window().setFocus()
        self.go_to_next_figure()

    def go_to_first_box(self) -> None:
        if self._in_order:  # a provider may have no usable book
            focus(self._in_order[0].first_box())

    def go_to_next_figure(self) -> None:
        if box := self.next_figure():
            focus(box)
        else:
            self.finished.emit()

    def next_figure(self) -> QWidget | None:
        """The box that the form is asking for. It is never one that holds a figure."""
        boxes, cursor = self._boxes, self.window().focusWidget()
        if waiting := next(filter(is_waiting, boxes), None):
            return waiting
        if cursor in boxes and wants_a_figure(cursor):
            return cursor
        stops = list(filter(is_on_the_way, boxes))
        last_filled = max((at for at, box in enumerate(stops) if not wants_a_figure(box)), default=-1)
        return next(iter(stops[last_filled + 1 :]), None)

    def box_meant(self) -> QWidget | None:
        """For a figure that is typed on a link or a list: an empty box, and within a service its own."""
        cursor = self.window().focusWidget()
        if self._current and self._current.isAncestorOf(cursor):
            return next(iter(self._current.boxes_to_fill()), None)
        box = self.next_figure()
        is_sure = box and (is_waiting(box) or self.isAncestorOf(cursor) or self._session.outcome.is_empty)
        return box if is_sure else None

    def show_types(self) -> None:
        if form := self._current or next(iter(self._in_order), None):
            form.show_types()

    def describe_home(self) -> None:
        if not self._session.outcome.customer.home:
            self._session.describe_home()
        focus(self._home.boxes.controls[0])

    def show_charges(self) -> None:
        self._has_charges = True
        self._refresh()
        if controls := self._charges.boxes.controls:
            focus(controls[0])

    @property
    def _in_order(self) -> list[ServiceForm]:
        return list(self._forms.values())

    @property
    def _boxes(self) -> list[QWidget]:
        """In the order on the page, which Qt has not laid out yet when a box has just appeared."""
        home = self._home.boxes.controls if self._session.outcome.customer.home else []
        services = [control for form in self._in_order for control in form.boxes.controls]
        return [*self._heading.boxes, *home, *services, *self._items.boxes]

    @cached_property
    def _home(self) -> BoxPart:
        return self._add_part("Describe the home", "Remove the description", self._remove_home, self._middle)

    @cached_property
    def _charges(self) -> BoxPart:
        return self._add_part("Current charges on this estimate", "Hide", self._hide_charges, self.additions)

    def _refresh(self) -> None:
        session, outcome = self._session, self._session.outcome
        self._heading.refresh()
        self._refresh_services()
        self._items.refresh()
        self.additions.refresh()
        wanted = []
        if outcome.customer.home and outcome.typed.home:
            self._home.boxes.offer(home_boxes(outcome.customer.home, outcome.typed.home, outcome))
            wanted.append(self._home)
        if self._has_charges or outcome.has_stray_charge_problem:
            self._charges.boxes.offer(charge_boxes(session.draft, outcome, session.rates), "This estimate")
            wanted.append(self._charges)
        for part in self._parts:
            part.setVisible(part in wanted)
            if part not in wanted:
                part.boxes.offer([])

    def _refresh_services(self) -> None:
        entries = self._session.outcome.entries
        counts, seen = Counter(entry.draft.utility for entry in entries), Counter[Utility]()
        old, self._forms = self._forms, {}
        for at, entry in enumerate(entries):
            utility = entry.draft.utility
            seen[utility] += 1
            if not (form := old.pop((utility, seen[utility]), None)):
                form = ServiceForm(self._session, entry)
                form.code_typed.connect(self._take_code)
                form.answered.connect(self.go_to_next_figure)
                self._services.insertWidget(at, form)
                form.show()
            self._forms[utility, seen[utility]] = form
            number = f" {seen[utility]}" if counts[utility] > 1 else ""
            form.refresh(entry, f"{utility.capitalize()}{number}", is_removable=counts[utility] > 1)
        for form in old.values():
            self._services.removeWidget(form)
            self._current = None if form is self._current else self._current
            discard(form)

    def _add_part(self, title: str, closing: str, close: Callable[[], None], before: QWidget) -> BoxPart:
        part = BoxPart(title, closing, close, self._session.edited)
        part.boxes.clicked.connect(self.go_to_next_figure)
        self._layout.insertWidget(self._layout.indexOf(before), part)
        self._parts.append(part)
        return part

    def _cursor_moved(self, old: QWidget | None, new: QWidget | None) -> None:
        """A hint is shown only for the box that has the cursor."""
        for control in (old, new):
            if control and self.isAncestorOf(control) and (boxes := _ancestor(control, BoxRow)):
                boxes.show_message()
        form = _ancestor(new, ServiceForm) if new and self.isAncestorOf(new) else None
        if form and form is not self._current:
            if self._current:
                self._current.set_current(False)
            self._current = form
            form.set_current(True)
            self.moved.emit()

    def _cleared(self) -> None:
        self._has_charges = False
        for form in self._in_order:
            form.close_more()

    def _remove_home(self) -> None:
        self._session.draft.home = None
        self._session.refill()
        self.go_to_next_figure()

    def _hide_charges(self) -> None:
        self._has_charges = False
        self._refresh()
        self.go_to_next_figure()

    def _service_added(self, service: ServiceDraft) -> None:
        focus(next(form for form in self._in_order if form.entry.draft is service).first_box())

    def _item_added(self, is_blank: bool) -> None:
        if is_blank:
            focus(self._items.boxes[-2])
        else:
            self.go_to_next_figure()

    def _take_code(self, code: str) -> None:
        for utility, types in self._session.outcome.menu.items():
            if listing := listing_of(code, types):
                service = self.service_of(utility)
                form = next(each for each in self._in_order if each.entry.draft is service)
                self._session.place_for(service, listing[1])
                form.take_code(listing[0], code)
                return
        self.unknown_code.emit(code)


def _ancestor(widget: QWidget, kind: type[W]) -> W | None:
    parent: QWidget | None = widget
    while parent and not isinstance(parent, kind):
        parent = parent.parentWidget()
    return parent if isinstance(parent, kind) else None
