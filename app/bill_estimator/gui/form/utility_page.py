"""One utility's page of the form: its services, one at a time."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from bill_estimator.gui.form.fields import Field, labelled
from bill_estimator.gui.form.inputs_form import InputsForm, shape
from bill_estimator.gui.form.type_choice import TypeChoice
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.draft_to_estimate import FormService
from bill_estimator.gui.state.service_types import sheet_in
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import Choice, button, check_box, column, row, scrolling, swap
from bill_estimator.gui.widgets.tab_order import focus
from bill_estimator.parsing.fields import is_numbered
from bill_estimator.rating.estimate import MAX_SERVICES
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import AREAS, LOCATIONS, Utility


class UtilityPage(QWidget):
    code_typed = Signal(str)
    shown = Signal()  # another service came to the front
    description_wanted = Signal()

    def __init__(self, session: Session, utility: Utility) -> None:
        super().__init__()
        self._session, self.utility = session, utility
        self.service = session.draft.of(utility)[0]
        self._which = Choice(
            f"Which {utility} service", lambda key: self.show_service(self._services[int(key)])
        )
        self._remove = button("Remove", self._remove_service, "link", f"Remove this {utility} service")
        self._which.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._several = Field(self._which, labelled("Showing", self._which, self._remove), "")
        self._included = check_box(f"I&nclude {utility}", self._include)
        self._included.setAccessibleName(f"Include {utility} on this estimate")
        self._types = TypeChoice(self._choose_type, self.code_typed.emit)
        self._types.settled.connect(self._focus_first)
        self._which.activated.connect(self._focus_first)
        self._type = Field(self._types, labelled("Service &type", self._types), "")
        name = "Sewer system" if utility == "wastewater" else "Location"
        self._areas = Choice(name, self._choose_area)
        self._area = Field(self._areas, labelled(name, self._areas), "")
        self._add = button(f"+ &Add another {utility} service", self._add_service, "link")
        self.form = self._new_form()
        self._body = column(
            self._several, self._type, self._area, self.form, None, spacing=7, margins=(16, 2, 16, 4)
        )
        head = row(self._included, None, self._add, margins=(16, 8, 14, 0))
        self.setLayout(column(head, scrolling(self._body), spacing=6))
        self.show_service(self.service)

    @property
    def _services(self) -> list[ServiceDraft]:
        return self._session.draft.of(self.utility)

    def _entry(self) -> FormService:
        return self._session.outcome.entry(self.service)

    def _new_form(self) -> InputsForm:
        return InputsForm(self._session, self._entry, self._edited, self.description_wanted.emit)

    def first_box(self) -> QWidget:
        return self.form.first_box()

    def show_service(self, service: ServiceDraft) -> None:
        self.service = service
        self.refresh()
        self.form.open_what_is_filled()
        self.shown.emit()

    def refresh(self) -> None:
        if self.service not in self._services:
            self.show_service(self._services[0])
            return
        entry = self._entry()
        if shape(entry.schedule) != self.form.shape:
            old, self.form = self.form, self._new_form()
            swap(self._body, old, self.form)
            self.form.open_what_is_filled()
        self._included.setChecked(entry.included)
        self._add.setEnabled(len(self._session.draft.services) < MAX_SERVICES)
        self._show_services()
        self._show_type(entry)
        self._show_area(entry)
        self.form.refresh()

    def _show_services(self) -> None:
        entries = [each for each in self._session.outcome.entries if each.draft.utility == self.utility]
        self._several.setVisible(len(entries) > 1)
        if len(entries) > 1:
            options = {
                str(at): f"{at + 1} of {len(entries)}: {_summary(each)}" for at, each in enumerate(entries)
            }
            self._which.offer(options, str(self._services.index(self.service)))

    def _show_type(self, entry: FormService) -> None:
        types = self._session.outcome.menu[self.utility]
        self._types.offer(
            {name: _type_label(name, sheets, entry) for name, sheets in types.items()}, entry.type
        )
        problem = next((each for each in entry.problems if each.field == "code"), None)
        self._type.mark(problem, entry.schedule.sheet.summary)

    def _show_area(self, entry: FormService) -> None:
        """Only wastewater, or a service that is somewhere else than the rest, has an area of its own."""
        sheets = self._session.outcome.menu[self.utility][entry.type]
        areas = [area for area in AREAS if any(area in sheet.areas for sheet in sheets)]
        self._area.setVisible(bool(self.service.area or not entry.offered or set(areas) - set(LOCATIONS)))
        location = self._session.draft.location
        options: dict[str, str] = {area: AREAS[area] for area in AREAS if area in (*areas, self.service.area)}
        options = {"": f"{AREAS[location]}, as above", **options}
        self._areas.offer(options, self.service.area or "")
        problem = next((each for each in entry.problems if each.field == "area"), None)
        if problem and self.utility == "wastewater":
            problem = replace(problem, message=f"{problem.message} If it is on a sewer, choose the system.")
        self._area.mark(problem)

    def _edited(self, typed: str | None = None) -> None:
        """Typing in a service puts it on the estimate, unless it is there already by going with water."""
        if not (self._entry().included and self._entry().water):
            self.service.included = True
        self._session.edited(typed)

    def _include(self, included: bool) -> None:
        self.service.included = included
        self._session.edited()
        self._focus_first()

    def _focus_first(self) -> None:
        """After a choice, the next thing typed is a figure, and must not be lost on a button or a list."""
        focus(self.form.first_box())

    def _choose_type(self, name: str) -> None:
        sheets = self._session.outcome.menu[self.utility][name]
        self.service.choose(name, (sheet_in(sheets, self._entry().area) or sheets[0]).codes[0])
        self.service.included = True
        self._session.edited()

    def _choose_area(self, key: str) -> None:
        self.service.area = next((area for area in AREAS if area == key), None)
        self._edited()

    def take_code(self, type_name: str, sheet: Sheet, code: str) -> None:
        """A code of another location moves the whole form there, unless other services fix the location."""
        draft = self._session.draft
        self.service.choose(type_name, code)
        self.service.included = True
        if sheet.areas and draft.location not in sheet.areas:
            others = [each for each in self._session.outcome.included if each.draft is not self.service]
            settled = any(each.schedule.sheet.areas and each.draft.included for each in others)
            if sheet.areas[0] in LOCATIONS and not settled:
                draft.location = sheet.areas[0]
        self.service.area = sheet.areas[0] if sheet.areas and draft.location not in sheet.areas else None
        self._session.edited()
        self._focus_first()

    def _add_service(self) -> None:
        self.service = ServiceDraft(self.utility, included=True)
        self._session.draft.services.append(self.service)
        self._session.edited()
        self.show_service(self.service)
        self._focus_first()

    def _remove_service(self) -> None:
        self._session.draft.services.remove(self.service)
        self._session.edited()
        self._focus_first()


def _summary(entry: FormService) -> str:
    return f"{entry.type} (not finished)" if entry.included and entry.problems else entry.type


def _type_label(name: str, sheets: list[Sheet], entry: FormService) -> str:
    sheet = sheet_in(sheets, entry.area)
    if not sheet:
        return f"{name} (no rate here)"
    code = entry.schedule.code if name == entry.type else sheet.codes[0]
    return f"{name} ({code})" if is_numbered(code) else name
