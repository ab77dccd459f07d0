"""Groups of rows above, and the rows of the current group below."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter

from bill_estimator.checking.export.roles import ACCOUNT, AMOUNT, CODE, DATE
from bill_estimator.checking.model import Billed, Checked, DifferingBill, NotRated, Source, places
from bill_estimator.document.office.export_check import by_reason, cause_text, causes_text, what_to_do
from bill_estimator.figures import money, signed_money
from bill_estimator.gui.checking.listing import ListColumn, Listing
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.inputs.values import facts, read_inputs
from bill_estimator.tables.messages import counted


class RowsPage(QSplitter):
    moved = Signal()
    chosen = Signal()

    def __init__(self, groups_name: str, rows_name: str, advice: str = "") -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._advice = advice
        self.setChildrenCollapsible(False)
        self._groups, self._rows = Listing(groups_name), Listing(rows_name)
        self._row_columns: Sequence[ListColumn] = ()
        self._rows_of: Callable[[Any], Sequence[Any]] = list
        self.addWidget(self._groups)
        self.addWidget(self._rows)
        self._groups.moved.connect(self._show_rows)
        self._groups.chosen.connect(self._rows.setFocus)
        self._rows.moved.connect(self.moved)
        self._rows.chosen.connect(self.chosen)
        self.setFocusProxy(self._groups)

    def show_groups(
        self,
        columns: Sequence[ListColumn],
        groups: Sequence[Any],
        row_columns: Sequence[ListColumn],
        rows_of: Callable[[Any], Sequence[Any]],
    ) -> None:
        self._row_columns, self._rows_of = row_columns, rows_of
        self._groups.show_items(columns, groups)

    def estimate(self) -> Estimate | None:
        """Of the current row, if enough of it could be read."""
        row: Billed | DifferingBill | NotRated | None = self._rows.current
        return row.estimate() if row else None

    def advice(self) -> str:
        """What to do about the current row."""
        row = self._rows.current
        return what_to_do(row.cause) if isinstance(row, DifferingBill) else self._advice

    def _show_rows(self) -> None:
        group = self._groups.current
        self._rows.show_items(self._row_columns, self._rows_of(group) if group else ())


def show_differences(page: RowsPage, checked: Checked) -> None:
    columns = [
        ListColumn("Code", lambda group: group.code),
        ListColumn("Month", lambda group: str(month_and_year(group.month))),
        ListColumn("Rows", lambda group: f"{len(group.differences):,}", figure=True),
        ListColumn("Billed over", lambda group: money(group.dollars.over), figure=True),
        ListColumn("Billed under", lambda group: money(group.dollars.under), figure=True),
        ListColumn("Likely cause", causes_text),
    ]
    row_columns = [
        *_places(checked, lambda each: each.billed.source),
        ListColumn("Bill date", lambda each: us_date(each.billed.rated_service.pricer.day)),
        ListColumn("Billed", lambda each: money(each.billed.amount), figure=True),
        ListColumn("Estimated", lambda each: money(each.estimated), figure=True),
        ListColumn("Difference", lambda each: signed_money(each.amount), figure=True),
        ListColumn("Likely cause", lambda each: cause_text(each.cause)),
        ListColumn("Rated on", lambda each: _rated_on(each.billed)),
    ]
    page.show_groups(columns, checked.groups, row_columns, lambda group: group.differences)


def show_not_rated(page: RowsPage, checked: Checked) -> None:
    columns = [
        ListColumn("Rows", lambda group: f"{len(group[1]):,}", figure=True),
        ListColumn("Reason", lambda group: group[0]),
    ]
    row_columns = [
        *_places(checked, lambda each: each.source),
        ListColumn("Bill date", lambda each: checked.cell(each.source, DATE)),
        ListColumn("Code", lambda each: checked.cell(each.source, CODE)),
        ListColumn("Billed", lambda each: checked.cell(each.source, AMOUNT), figure=True),
        ListColumn("Its other cells", lambda each: _other_cells(checked, each.source)),
    ]
    page.show_groups(columns, by_reason(checked.not_rated), row_columns, lambda group: group[1])


def show_repeated(page: RowsPage, checked: Checked) -> None:
    columns = [
        ListColumn("Code", lambda same: same[0].code),
        ListColumn("Billed", lambda same: money(same[0].amount), figure=True),
        ListColumn("Listed on", lambda same: places([bill.source for bill in same])),
    ]
    page.show_groups(columns, checked.repeated, _bill_columns(checked), lambda same: same)


def show_agreeing(page: RowsPage, checked: Checked) -> None:
    groups: dict[tuple[str, date], list[Billed]] = {}
    for bill in checked.agreeing:
        pricer = bill.rated_service.pricer
        groups.setdefault((pricer.schedule.code, pricer.month), []).append(bill)
    columns = [
        ListColumn("Code", lambda group: group[0][0]),
        ListColumn("Month", lambda group: str(month_and_year(group[0][1]))),
        ListColumn("Rows", lambda group: f"{len(group[1]):,}", figure=True),
        ListColumn("Schedule", lambda group: group[1][0].rated_service.pricer.schedule.sheet.name),
    ]
    in_order = sorted(groups.items(), key=lambda each: each[0])
    page.show_groups(columns, in_order, _bill_columns(checked), lambda group: group[1])


def _bill_columns(checked: Checked) -> list[ListColumn]:
    return [
        *_places(checked, lambda each: each.source),
        ListColumn("Bill date", lambda each: us_date(each.rated_service.pricer.day)),
        ListColumn("Billed", lambda each: money(each.amount), figure=True),
        ListColumn("Rated on", _rated_on),
    ]


def _places(checked: Checked, source_of: Callable[[Any], Source]) -> list[ListColumn]:
    line = ListColumn("Line", lambda each: source_of(each).place.removeprefix("Line "), figure=True)
    account = ListColumn("Account", lambda each: checked.cell(source_of(each), ACCOUNT))
    return [line, account] if ACCOUNT in checked.columns else [line]


def _other_cells(checked: Checked, source: Source) -> str:
    """As the file has them."""
    roles = (role for role in checked.columns if role not in (ACCOUNT, AMOUNT, CODE, DATE))
    cells = ((checked.heading(role) or role, checked.cell(source, role)) for role in roles)
    return ", ".join(f"{heading}: {cell}" for heading, cell in cells if cell)


def _rated_on(bill: Billed) -> str:
    pricer = bill.rated_service.pricer
    told = facts(pricer.schedule, read_inputs(pricer.schedule, bill.rated_service.inputs))
    return ", ".join([*map(str, told), *([counted(pricer.days, "day")] if pricer.days else [])])
