"""“Why is my bill so high?”: the two totals first, and the rest of the bills only if the customer has it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date

from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.high_bill.brought import Brought, Then, year_before
from bill_estimator.checking.one_bill import DAYS, TOTAL, read_paper_bill
from bill_estimator.document.model import Document
from bill_estimator.document.printouts.high_bill import high_bill_document
from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.results.questions.box_table import BoxTable, TableBox
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, column, row
from bill_estimator.parsing.dates import parse_date, us_date
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.rating.estimate import Service, given
from bill_estimator.rating.inputs.readings import is_gas_volume, metered_input, read_off
from bill_estimator.rating.problems import Problem, Unratable

_THIS, _EARLIER = "This bill", "Earlier bill"


class HighBill(Question):
    title = "Why is my bill so high?"
    before_a_bill = "Type this bill's date and usage in the form first."

    def __init__(self, session: Session, expanded: Callable[[], object]) -> None:
        super().__init__(session)
        self._expanded = expanded
        self._totals, self._details = BoxTable(session.edited, 112), BoxTable(session.edited, 96)
        self._more = button(
            "More from the bills: days, usage…", self._show_more, "link", "More from the bills"
        )
        self.setLayout(column(self._totals, row(self._more, None), self._details, spacing=6))

    def answer(self, bill: Bill) -> Document | str:
        session, draft = self.session, self.session.draft
        day, faults = self._earlier_day()
        details = [*self._amount_boxes(bill), *_usage_boxes(session), *_charge_boxes(session, bill, day)]
        shows_details = draft.then_differs or any(box.text for box in details)
        draft.then_differs = shows_details  # so that emptying the last box does not take them all away
        self._totals.offer(self._total_boxes())
        self._details.offer(details if shows_details else [])
        self._more.setHidden(shows_details)
        if session.before:
            return (
                "A bill is checked against the customer's own figures. Put theirs back first, or keep these."
            )
        if faults:
            raise Unratable(faults)
        brought = Brought(
            read_paper_bill(draft.billed, bill, _THIS),
            read_paper_bill(draft.then_billed, bill, _EARLIER),
            Then(
                day,
                _earlier_usage(session),
                {box.key: box.text for box in details if box.store is draft.then_charges},
            ),
            is_dated=bool(draft.then_date.strip()),
        )
        return high_bill_document(session.outcome.bills, bill, session.rates, brought) or (
            "Type what this bill came to, and an earlier one if they know it. Leave out past balances."
        )

    def mark(self, problems: Sequence[Problem]) -> None:
        for table in (self._totals, self._details):
            table.mark({(problem.field, problem.index) for problem in problems})

    def first_box(self) -> QWidget | None:
        """The first that is empty. The date seldom needs typing."""
        boxes = self._details.boxes or self._totals.boxes[:2]
        return next((box for box in boxes if not box.text()), self._totals.boxes[0])

    def _earlier_day(self) -> tuple[date, list[Problem]]:
        typed, usual = self.session.draft.then_date, year_before(self.session.outcome.day)
        try:
            return parse_date(typed) if typed.strip() else usual, []
        except Refused as refusal:
            return usual, [Problem("date", f"The earlier bill's date {refusal}.", part="estimate")]

    def _total_boxes(self) -> list[TableBox]:
        draft, usual = self.session.draft, us_date(year_before(self.session.outcome.day))
        dated = f"{_EARLIER}'s date"
        return [
            TableBox(_THIS, "", _THIS, draft.billed, TOTAL, "$", f"{_THIS}.{TOTAL}"),
            TableBox(_EARLIER, "", _EARLIER, draft.then_billed, TOTAL, "$", f"{_EARLIER}.{TOTAL}"),
            TableBox(dated, "", dated, vars(draft), "then_date", usual, "date"),
        ]

    def _amount_boxes(self, bill: Bill) -> Iterator[TableBox]:
        draft = self.session.draft
        for title, billed, store in (
            (_THIS, "Billed", draft.billed),
            (_EARLIER, "Billed earlier", draft.then_billed),
        ):
            yield TableBox(f"{title}'s days", title, "Days", store, DAYS, "", f"{title}.{DAYS}")
            for utility in dict.fromkeys(service.utility for service in bill.services):
                name = f"{billed} for {utility}"
                yield TableBox(name, title, utility.capitalize(), store, utility, "$", f"{title}.{utility}")

    def _show_more(self) -> None:
        self.session.draft.then_differs = True
        self._expanded()


def _usage_boxes(session: Session) -> Iterator[TableBox]:
    """Wastewater that follows water needs none."""
    count = Counter[str]()
    for index, entry in enumerate(session.outcome.rated):
        utility, store = entry.draft.utility, entry.draft.then
        count[utility] += 1
        which = f" {count[utility]}" if count[utility] > 1 else ""
        for name in entry.schedule.monthly:
            if name in session.outcome.estimate.services[index].inputs and (
                name in store or name not in entry.followed
            ):
                asked = entry.schedule.inputs[name]
                what = f"{asked.label.lower()}{which}"
                yield TableBox(
                    f"Earlier {utility} {what}",
                    f"Earlier {what}",
                    utility.capitalize(),
                    store,
                    name,
                    asked.unit,
                    name,
                    index,
                )


def _charge_boxes(session: Session, bill: Bill, day: date) -> Iterator[TableBox]:
    """An empty box shows the office's figure for that date. Each utility's first charge is on one row."""
    seen = set[str]()
    for charge in bill.charges:
        if utility := session.rates.catalog.charges[charge.name].utility:
            name = f"Earlier {charge.label}"
            is_supply = utility not in seen and charge.label.endswith("supply")
            title = "Earlier supply" if is_supply else charge.label
            seen.add(utility)
            stored = stored_charge(session.rates, charge.name, day).value
            usual = charge.unit if stored is None else number(stored)
            yield TableBox(
                name, title, utility.capitalize(), session.draft.then_charges, charge.name, usual, charge.name
            )


def _earlier_usage(session: Session) -> dict[int, dict[str, object]]:
    """Wastewater follows water on the earlier bill too."""
    usage = {}
    for index, entry in enumerate(session.outcome.rated):
        water = given(entry.water.draft.then) if entry.water else {}
        typed = {name: water[name] for name in entry.followed if name in water} | given(entry.draft.then)
        rated = session.outcome.estimate.services[index].inputs
        usage[index] = {name: value for name, value in typed.items() if name in rated}
        name = metered_input(entry.schedule)
        if entry.readings and is_gas_volume(typed.get(name), entry.schedule.inputs[name].unit):
            with suppress(Unratable):  # rating then marks the box
                volume = Service(entry.schedule.code, {name: typed[name]})
                usage[index][name] = read_off(volume, entry.schedule, entry.readings.heat_factor).inputs[name]
    return usage
