"""The links at the foot of the form, which add to the estimate."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from bill_estimator.figures import money
from bill_estimator.gui.state.draft import ItemDraft, ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import MenuChoice
from bill_estimator.gui.widgets.controls import link, set_role
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.homes.services import can_describe
from bill_estimator.rating.estimate import MAX_OTHER_ITEMS, MAX_SERVICES
from bill_estimator.storage.rates_folder.contents.office import Fee


def _menu(text: str, name: str, chosen: Callable[[str], object]) -> MenuChoice:
    """A list that looks like a link, and keeps its words whatever is picked."""
    choice = MenuChoice(name, chosen)
    choice.setPlaceholderText(text)
    choice.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    set_role(choice, "link")
    return choice


class Additions(QFrame):
    description_wanted = Signal()
    service_added = Signal(object)
    item_added = Signal(bool)  # whether it is still to be typed
    start_wanted = Signal(str)  # the name of a starting point

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "part")
        self._session = session
        self._describe = link("Describe the home", self.description_wanted.emit)
        self._meters = _menu("+ Another meter", "Another meter", self._add_service)
        self._item = link("+ Deposit or fee", self._add_item, "Deposit or fee")
        self._fees = _menu("+ Deposit or fee", "Deposit or fee", self._add_item)
        self._starts = _menu("Start from", "Start from", self.start_wanted.emit)
        layout = flow(self._describe, self._meters, self._item, self._fees, self._starts, spacing=14)
        self.setLayout(layout)
        self.setContentsMargins(12, 6, 12, 6)

    def refresh(self) -> None:
        session, draft = self._session, self._session.draft
        customer = session.outcome.customer
        is_home = customer.kind == "home" and can_describe(draft.provider, session.rates)
        self._describe.setVisible(is_home and not customer.home)
        self._meters.offer({utility: utility.capitalize() for utility in session.outcome.menu}, "")
        self._meters.setEnabled(len(draft.services) < MAX_SERVICES)
        fees = {str(at): f"{fee.label}, {money(fee.amount)}" for at, fee in enumerate(self._office_fees)}
        self._fees.offer({**fees, "other": "Something else…"}, "")
        for control, is_shown in ((self._fees, bool(fees)), (self._item, not fees)):
            control.setVisible(is_shown)
            control.setEnabled(len(draft.items) < MAX_OTHER_ITEMS)
        points = session.office.starting_points.get(draft.provider, {})
        self._starts.offer({name: name for name in points}, "")
        self._starts.setVisible(bool(points))

    @property
    def _office_fees(self) -> tuple[Fee, ...]:
        return self._session.office.fees.get(self._session.draft.provider, ())

    def _add_service(self, key: str) -> None:
        service = ServiceDraft(next(utility for utility in self._session.outcome.menu if utility == key))
        self._session.draft.services.append(service)
        self._session.edited()
        self.service_added.emit(service)

    def _add_item(self, key: str = "") -> None:
        fee = self._office_fees[int(key)] if key.isdigit() else None
        item = ItemDraft(fee.label, f"{fee.amount:f}", fee.one_time) if fee else ItemDraft()
        self._session.draft.items.append(item)
        self._session.edited()
        self.item_added.emit(fee is None)
