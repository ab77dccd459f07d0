"""What the check found, and its ways out: as an estimate, on paper, as a PDF and for a spreadsheet."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from bill_estimator.checking.model import Checked
from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.office.export_check import REPEATED_ADVICE, check_document, in_dollars, sentence
from bill_estimator.document.office.export_check_results import check_csv
from bill_estimator.errors import Refused
from bill_estimator.gui.actions.printing import print_out
from bill_estimator.gui.checking.charges_page import ChargesPage
from bill_estimator.gui.checking.rows_page import (
    RowsPage,
    show_agreeing,
    show_differences,
    show_not_rated,
    show_repeated,
)
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.accessibility import announce
from bill_estimator.gui.widgets.controls import button, column, label, message_label, show_message
from bill_estimator.gui.widgets.dialogs import file_to_save
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.phrases import ENGLISH
from bill_estimator.storage.files import refuse_to_replace, save_file
from bill_estimator.tariff.catalog import Catalog

_STEM = "Check against real bills"


class ResultsPage(QWidget):
    opened = Signal(object)  # an Estimate

    def __init__(self, link: OfficeLink, *buttons: QWidget) -> None:
        """`buttons` are the window's own."""
        super().__init__()
        self._link, self._source = link, Path()
        self._checked = Checked("", {}, (), (), (), (), ())
        self._sentence = label(role="caption", wrap=True)
        self._dollars, self._remarks, self._advice, self._message = (message_label() for _ in range(4))
        self._differences = RowsPage("Groups of differences", "Rows that differ")
        self._charges = ChargesPage(link)
        self._not_rated = RowsPage("Reasons", "Rows not rated")
        self._agreeing = RowsPage("Groups that agree", "Rows that agree")
        self._repeated = RowsPage("Bills listed twice", "Rows of that bill", REPEATED_ADVICE)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Findings")
        for page in (self._differences, self._charges, self._not_rated, self._repeated, self._agreeing):
            self.tabs.addTab(page, "")
        self._open = button("&Open as estimate", self._open_row)
        for rows in (self._differences, self._not_rated, self._repeated, self._agreeing):
            rows.moved.connect(self._refresh)
            rows.chosen.connect(self._open_row)
        self.tabs.currentChanged.connect(self._refresh)
        self._charges.reported.connect(self.report)
        ways_out = (
            button(
                "&Export CSV…", lambda: self._save("Export CSV", ".csv", lambda: check_csv(self._checked))
            ),
            button("Save PD&F…", lambda: self._save("Save PDF", ".pdf", lambda: pdf_bytes(self._printout()))),
            button("&Print…", self._print),
        )
        layout = column(
            self._sentence, self._dollars, self._remarks, self.tabs, self._advice, self._message, spacing=6
        )
        layout.addLayout(flow(self._open, *ways_out, *buttons, spacing=8))
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.tabs)

    def show_checked(self, checked: Checked, catalog: Catalog, source: Path) -> None:
        self._checked, self._source = checked, source
        self._sentence.setText(sentence(checked))
        show_message(self._dollars, " ".join(in_dollars(checked)), "strong")
        show_message(self._remarks, " ".join(checked.remarks))
        show_differences(self._differences, checked)
        show_not_rated(self._not_rated, checked)
        show_repeated(self._repeated, checked)
        show_agreeing(self._agreeing, checked)
        self._charges.show_implied(checked.implied, catalog)
        counts = {
            "Differences": checked.differing,
            "Charges from the bills": len(checked.implied),
            "Not rated": len(checked.not_rated),
            "Listed twice": len(checked.repeated),
            "Agree": len(checked.agreeing),
        }
        # First, because Qt would otherwise keep the widths that the tabs had before.
        self.tabs.setTabVisible(self.tabs.indexOf(self._repeated), bool(checked.repeated))
        for at, (name, count) in enumerate(counts.items()):
            self.tabs.setTabText(at, f"{name} ({count:,})")
            self.tabs.setTabEnabled(at, bool(count))
        # Until the charges are right, the differences mostly repeat that they are not.
        if any(each.confirmed and len(each.charges) == 1 for each in checked.implied):
            self.tabs.setCurrentWidget(self._charges)
        else:
            self.tabs.setCurrentIndex(next((at for at, count in enumerate(counts.values()) if count), 0))
        self._refresh()

    def arrive(self) -> None:
        self.tabs.currentWidget().setFocus()
        announce(self._sentence, self._sentence.text())

    def forget(self) -> None:
        self.show_checked(Checked("", {}, (), (), (), (), ()), self._link.office.rates.catalog, Path())
        self.report("")

    def report(self, text: str, role: str = "muted") -> None:
        show_message(self._message, text, role)

    def _refresh(self) -> None:
        page = self.tabs.currentWidget()
        self._open.setEnabled(isinstance(page, RowsPage) and bool(page.estimate()))
        advice = page.advice() if isinstance(page, RowsPage) else ""
        show_message(self._advice, advice and f"What to do: {advice}", "")

    def _open_row(self) -> None:
        if isinstance(page := self.tabs.currentWidget(), RowsPage) and (estimate := page.estimate()):
            self.opened.emit(estimate)

    def _printout(self) -> Printout:
        office = self._link.office
        document = check_document(self._checked, office.rates.catalog)
        return Printout(
            document, office.letterhead(document.provider), date.today(), ENGLISH, is_estimate=False
        )

    def _print(self) -> None:
        if print_out(self, self._printout()):
            self.report("Sent to the printer.")

    def _save(self, title: str, suffix: str, content: Callable[[], bytes]) -> None:
        if not (path := file_to_save(self, title, _STEM, suffix)):
            return
        try:
            refuse_to_replace(path, self._source)
            save_file(path, content())
            self.report(f"Saved {path.name}.")
        except Refused as refusal:
            self.report(str(refusal), "error")
