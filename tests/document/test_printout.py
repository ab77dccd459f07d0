import pytest
from pypdf import PdfReader

from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from bill_estimator.storage.settings import change_settings
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, bill_of, pdf_text, python, write_estimate

LETTERHEAD = Letterhead("Sample Office", "1 Sample Street\nSample City", "555-0100")

SAVE_FROM_THE_WINDOW = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from bill_estimator.commands.window import open_window

application = QApplication([])
open_window(Path(sys.argv[1])).handouts.write_pdf(Path(sys.argv[2]))
print("PySide6.QtPrintSupport" in sys.modules)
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
        "Assumed: Usage 6 ccf, Tap size ¾″",
        "Distribution, first 500 kWh 500 kWh × $0.04743 $23.72",
        "Electric subtotal $182.79",
        "Estimated monthly bill $302.01",
        "One-time total $150.00",
        "Normal weather is assumed",
        "Ordinance 2025-12",
    ):
        assert text in page
    assert "Page" not in page


def test_an_incomplete_sheet_says_what_it_leaves_out_and_has_no_total(pages):
    (page,) = pages(*HOME)
    assert "It leaves out what is not set: Small general supply, Gas supply" in page
    assert "Priced so far $151.11" in page
    assert "Estimated monthly bill" not in page


def test_thirty_services_break_between_services_and_repeat_the_headings(pages):
    services = [{"code": "2E", "kwh": 9000 + at, "kw": 180, "power_factor": 82} for at in range(30)]
    printed = pages(*services, charges=ALL_CHARGES)
    assert len(printed) > 3
    for number, page in enumerate(printed, 1):
        assert f"Page {number} of {len(printed)}" in page
        assert page.count("Small Demand Service") == page.count(" subtotal")
        assert ("Charge Quantity Rate Amount" in page) == (" subtotal" in page)
    assert sum(page.count(" subtotal") for page in printed) == 30
    assert "Electric 30 subtotal" in next(page for page in printed if "Estimated monthly bill" in page)


def test_the_longest_texts_wrap_and_lose_nothing(pages):
    items = [{"label": "W" * 200, "amount": 1}] * 100
    printed = "".join(pages(HOME[2], customer={"name": "M" * 200, "address": "a\n" * 100}, other_items=items))
    assert printed.replace(" ", "").count("W" * 200) == 100
    assert "M" * 200 in printed.replace(" ", "")


def test_the_pdf_is_the_same_in_a_dark_theme_and_at_150_percent_and_needs_no_printer(tmp_path):
    estimate, drawn = write_estimate(tmp_path / "a.estimate", *HOME, charges=HOME_CHARGES), []
    for theme, scale in (("light", "1"), ("dark", "1.5")):
        change_settings(theme=theme)
        run = python("-c", SAVE_FROM_THE_WINDOW, estimate, tmp_path / "a.pdf", QT_SCALE_FACTOR=scale)
        (page,) = PdfReader(tmp_path / "a.pdf").pages
        assert run.stdout == "False\n"
        assert (page.mediabox.width, page.mediabox.height) == (612, 792)
        drawn.append(page.get_contents().get_data())
    assert drawn[0] == drawn[1]
