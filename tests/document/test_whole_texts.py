"""What the customer is handed, word for word. printouts.py says how to write the expected texts again."""

import re
from dataclasses import replace
from datetime import date

import pytest

from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.rating.bill import Quote
from bill_estimator.rating.engine import rate
from bill_estimator.storage.estimates import estimate_text, parse_estimate
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from tests.analysis.customers import customer
from tests.document.printouts import FOLDER, HOUSEHOLD, LANGUAGES, PRINTOUTS, RESTAURANT, path_of, text_of
from tests.support import RATES, pdf_text, with_stored


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", PRINTOUTS)
def test_the_whole_text(name, language):
    assert text_of(name, language) == path_of(name, language).read_text(encoding="utf-8")


def test_no_expected_text_is_left_over():
    assert set(FOLDER.iterdir()) == {path_of(name, language) for name in PRINTOUTS for language in LANGUAGES}


@pytest.mark.parametrize("name", PRINTOUTS)
def test_both_languages_give_the_same_dollars_and_leave_no_slot_open(name):
    texts = [text_of(name, language) for language in LANGUAGES]
    english, spanish = (sorted(re.findall(r"\$[\d.,]*\d", text)) for text in texts)
    assert english == spanish
    assert "{" not in "".join(texts)


@pytest.mark.parametrize("estimate", [RESTAURANT, customer("oversized-solar"), customer("bulk-water")])
def test_a_saved_quote_keeps_its_explanations_and_warnings(estimate):
    bill = rate(estimate, RATES)
    reopened = parse_estimate(estimate_text(estimate, Quote(date(2025, 11, 1), bill))).quote.bill
    assert as_text(bill_document(reopened)) == as_text(bill_document(bill))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_four_utility_home_fits_one_page_with_a_letterhead_and_every_usual_notice(qapp, language):
    """Its charges are carried forward, its ordinance is out of date, and its water passes the sewer cap."""
    services = [replace(each, inputs={**each.inputs, "ccf": 20}) for each in HOUSEHOLD.services[2:]]
    home = replace(
        HOUSEHOLD, bill_date=date(2026, 12, 15), services=(*HOUSEHOLD.services[:2], *services), charges={}
    )
    bill = rate(home, with_stored(m2026_10=HOUSEHOLD.charges))
    letterhead = Letterhead("Sample Office", "1 Sample Street\nSample City", "555-0100")
    printout = Printout(bill_document(bill), letterhead, bill.bill_date, translation(language))
    assert (len(bill.notices), len(pdf_text(pdf_bytes(printout)))) == (4, 1)
