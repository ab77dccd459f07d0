import re
from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader

from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.languages import translation
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.homes.bills import rate_home
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from bill_estimator.storage.settings import change_settings
from tests.document.printouts import DESCRIBED, HOUSEHOLD, LANGUAGES, PRINTOUTS
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, bill_of, pdf_text, python, write_estimate

LETTERHEAD = Letterhead("Sample Office", "1 Sample Street\nSample City", "555-0100")

SAVE_FROM_THE_WINDOW = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from bill_estimator.commands.window import open_window
from bill_estimator.gui.actions import printing
from tests.gui.clerk import Clerk

printing.QPrinter = printing.QPrinterInfo = None
application = QApplication([])
Clerk(open_window(Path(sys.argv[1]))).save_pdf(sys.argv[2])
"""


@pytest.fixture
def pages(qapp):
    def printed(*services, **keys):
        bill = bill_of(*services, **keys)
        return pdf_text(pdf_bytes(Printout(bill_document(bill), LETTERHEAD, bill.bill_date, {})))

    return printed


def test_a_household_is_one_page_with_all_that_a_customer_needs(pages):
    deposit = {"label": "Deposit", "amount": 150, "one_time": True}
    (page,) = pages(*HOME, charges=HOME_CHARGES, customer={"name": "<b>Zoë & Sons"}, other_items=[deposit])
    for text in (
        "Sample Office 1 Sample Street Sample City 555-0100",
        "Estimate, not a bill",
        "November 15, 2025",
        "<b>Zoë & Sons",
        "Your bill for November would be $302.01",
        "Electric $182.79 Gas $68.94 Water $18.66 Wastewater $31.62",
        "Electric, home (2A) 1,200 kWh $182.79",
        "Distribution, first 500 kWh delivering it 500 kWh × $0.04743 $23.72",
        "Inside city, 6 ccf (748 gallons each), Tap size ¾″",
        "Total $302.01 One-time charges $150.00",
        "Normal weather is assumed",
        "Ordinance 2025-12",
    ):
        assert text in page
    assert "Page" not in page


@pytest.mark.parametrize("large_print", [False, True])
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_total_is_within_the_first_45_words(qapp, language, large_print):
    document = replace(PRINTOUTS["bill-home"](), number="1221-K7F")
    printout = Printout(document, LETTERHEAD, date(2026, 12, 21), translation(language), large_print)
    words = pdf_text(pdf_bytes(printout))[0].split()
    assert "$302.01" in words[:45]
    assert next(word for word in words if "$" in word) == "$302.01"


@pytest.mark.parametrize("estimate", [HOUSEHOLD, DESCRIBED], ids=["typed", "described"])
def test_a_households_printout_has_at_most_200_words(qapp, estimate):
    """Even when the ordinance is out of date. Figures and the office's letterhead are not counted."""
    day = date(2026, 12, 21)
    document = bill_document(rate_home(replace(estimate, bill_date=day), RATES))
    (page,) = pdf_text(pdf_bytes(Printout(document, Letterhead(), day, translation("en"))))
    assert len([word for word in page.split() if re.search("[a-z]", word, re.IGNORECASE)]) <= 200


def test_thirty_services_break_between_services_and_every_page_says_that_it_is_no_bill(pages):
    services = [{"code": "2E", "kwh": 9000 + at, "kw": 180, "power_factor": 82} for at in range(30)]
    printed = pages(*services, charges=ALL_CHARGES)
    assert len(printed) > 3
    for number, page in enumerate(printed, 1):
        assert f"Page {number} of {len(printed)}" in page
        assert page.count("Estimate, not a bill") == 1
        assert page.count("200 kW (2E)") == page.count("Supply demand")
    assert sum(page.count("200 kW (2E)") for page in printed) == 30
    assert "Electric 30" in next(page for page in printed if "Total $" in page)


def test_the_longest_texts_wrap_and_lose_nothing(pages):
    items = [{"label": "W" * 200, "amount": 1}] * 100
    printed = "".join(pages(HOME[2], customer={"name": "M" * 200, "address": "a\n" * 100}, other_items=items))
    assert printed.replace(" ", "").count("W" * 200) == 100
    assert "M" * 200 in printed.replace(" ", "")


def test_the_pdf_is_the_same_in_a_dark_theme_and_at_150_percent_and_needs_no_printer(tmp_path):
    estimate, drawn = write_estimate(tmp_path / "a.estimate", *HOME, charges=HOME_CHARGES), []
    for theme, scale in (("light", "1"), ("dark", "1.5")):
        change_settings(theme=theme)
        unnumbered = {"QT_SCALE_FACTOR": scale, "BILL_ESTIMATOR_KEEP_RECENT": "0"}
        run = python("-c", SAVE_FROM_THE_WINDOW, estimate, tmp_path / "a.pdf", **unnumbered)
        (page,) = PdfReader(tmp_path / "a.pdf").pages
        assert run.returncode == 0, run.stderr
        assert (page.mediabox.width, page.mediabox.height) == (612, 792)
        drawn.append(page.get_contents().get_data())
    assert drawn[0] == drawn[1]
